"""A fair surface, graded rows, bricks that keep their volume, and the averaging over the stress length."""

from dataclasses import replace

import numpy as np
import pytest
from conftest import EXAMPLES

from ccx_bridge.blade.blade_file import read_blade_file
from ccx_bridge.blade.checking import checked
from ccx_bridge.blade.details import details_of
from ccx_bridge.blade.reading import load_blade
from ccx_bridge.blade.sections import mass_properties
from ccx_bridge.errors import InputError, SolverError
from ccx_bridge.loads.nodal import stiffness_probes
from ccx_bridge.materials.card import card
from ccx_bridge.materials.laws import mark_failed, new_states, plane_stiffnesses
from ccx_bridge.materials.material import Material
from ccx_bridge.materials.points import StressedPoints
from ccx_bridge.mesh import mending
from ccx_bridge.mesh.averaging import line_weights
from ccx_bridge.mesh.bricks import LEAST_JACOBIAN, jacobian_ratios
from ccx_bridge.mesh.mesher import mesh_blade
from ccx_bridge.mesh.midsurface import LEAST_KEPT, mid_surface
from ccx_bridge.notes import Notes
from ccx_bridge.solver.deck import Model
from ccx_bridge.strength.stresses import assessed_stress
from ccx_bridge.studies.meshing import state_mesh
from ccx_bridge.verification.check import Bench
from ccx_bridge.verification.models import beam, beam_file, solved
from ccx_bridge.verification.seeded_blades import seeded_blade

PLY = {"E1": 40e9, "E2": 10e9, "G12": 4e9, "nu12": 0.3, "density": 1900}


def built(data):
    return checked(read_blade_file(data, None), Notes())


def kink(shape, position):
    """The largest angle between the surface's lengthwise lines just before and just after a position, in degrees."""
    rings = np.array([s.in_space(s.outline) for s in map(shape.section, position + np.array([-3e-4, 0, 3e-4]))])
    before, after = np.diff(rings, axis=0)
    return np.degrees(np.arctan2(np.linalg.norm(np.cross(before, after), axis=1), (before * after).sum(axis=1))).max()


@pytest.mark.parametrize("name", [str(EXAMPLES / "small-blade.yaml"), "windio:IEA-15-240-RWT"])
def test_a_smooth_blade_has_no_crease_and_its_sides_never_cross(name):
    shape = load_blade(name, Notes()).shape
    assert max(kink(shape, s.position) for s in shape.stations if 0.02 < s.position < 0.98) < 0.5
    for section in map(shape.section, np.linspace(0, 1, 101)):
        assert (section.off_chord - section.off_chord[::-1])[: section.nose].min() > -1e-9


def test_a_blade_of_straight_lines_keeps_them(small_blade):
    blade = built(small_blade | {"smooth": False})
    first, middle, last = (blade.shape.section(span / 12).off_chord for span in (0.6, 1.6, 2.6))
    assert middle == pytest.approx((first + last) / 2)
    assert [12 * d.position for d in details_of(blade) if d.kind == "crease"][:2] == pytest.approx([0.6, 2.6], abs=2.01)
    assert not [d for d in details_of(built(small_blade)) if d.kind == "crease"]


NEAR_ROOT = pytest.mark.xfail(strict=True, reason="a known miss: about 0.45 of the longest row")


@pytest.mark.parametrize("span", [pytest.param(0.6, marks=NEAR_ROOT), pytest.param(1.2, marks=NEAR_ROOT), 10])
def test_rows_are_graded_towards_the_ends_of_webs_and_layers(small_blade, span):
    mesh = mesh_blade(built(small_blade), 2000)
    rows = np.diff(mesh.spans)
    station = np.abs(mesh.spans - span).argmin()
    assert mesh.spans[station] == pytest.approx(span, abs=1e-3)
    assert rows[station - 1 : station + 1].max() < 0.4 * rows.max()


@pytest.mark.parametrize("seed", range(24))
def test_no_brick_of_a_hard_blade_folds(seed):
    mesh = mesh_blade(built(seeded_blade(seed)), (300, 1000, 3000)[seed // 8])
    assert jacobian_ratios(mesh).min() >= LEAST_JACOBIAN


def test_calculix_refuses_the_bricks_that_the_check_refuses(tmp_path):
    """A polygon's faces fold once its wall is twice as thick as its radius."""
    mesh = mesh_blade(beam(1.0, 0.1, "circle", PLY, layup="[0:1mm]"), 100)

    def walled(thickness):
        laminate = replace(mesh.laminates[0], plies=(replace(mesh.laminates[0].plies[0], thickness=thickness),))
        return replace(mesh, laminates=(laminate,) * len(mesh.laminates))

    assert jacobian_ratios(walled(0.02)).min() > 0 > jacobian_ratios(walled(0.3)).min()
    assert solved(Model.clamped(walled(0.02)), stiffness_probes(mesh), Bench(tmp_path)).imbalance < 1e-3
    with pytest.raises(SolverError, match=r"(?i)jacobian"):
        solved(Model.clamped(walled(0.3)), stiffness_probes(mesh), Bench(tmp_path))


def test_a_laminate_without_room_is_thinned_aloud_or_refused(monkeypatch):
    blade, notes = built(seeded_blade(23)), Notes()
    state_mesh(mesh_blade(blade, 5000), notes)
    assert any("no room for its laminates" in text for text in notes.warnings)
    monkeypatch.setattr(mending, "THINNEST", 0.99)
    with pytest.raises(InputError, match=r"at [\d.]+ m span \(.*, zone '.*'\), a laminate .* does not fit"):
        mesh_blade(blade, 5000)


@pytest.mark.parametrize(("seed", "elements"), [(47, 6000), (71, 14000)])
def test_a_finer_mesh_refuses_no_tip_that_a_coarse_one_takes(seed, elements):
    mesh = mesh_blade(built(seeded_blade(seed)), elements)
    assert jacobian_ratios(mesh).min() >= 0.1
    volumes = mesh.areas * [laminate.thickness for laminate in mesh.laminates]
    assert sum(volumes[at] * (1 / share - 1) for at, share in mesh.thinned.items()) < 1e-3 * volumes.sum()


def test_a_laminate_that_fills_its_section_is_refused():
    file = seeded_blade(0)
    file["materials"]["ud"]["thickness"] *= 40
    with pytest.raises(InputError, match=r"zone 'skin \+ cap'.*does not fit"):
        mesh_blade(built(file), 3000)


def test_a_layer_between_converging_borders_keeps_its_mass():
    data = beam_file(10, 1.0, "NACA 4421", PLY, layup="[0:3mm]")
    data["materials"]["strip"] = PLY
    for number in range(3):
        start = 0.55 + 0.1 * number
        edges = [{"span": [0, 10], "values": values} for values in ([start, 0.5], [start + 0.08, 0.5001])]
        data["zones"].append({"name": f"strip {number}", "add": True, "arc": edges, "layup": "[strip:1mm]"})
    blade = built(data)
    mesh = mesh_blade(blade, 400)
    meshed = np.bincount(mesh.material_of_point, mesh.point_volumes * mesh.at_points("density"))
    strip = [material.name for material in mesh.materials].index("strip")
    assert meshed[strip] == pytest.approx(mass_properties(blade).by_material["strip"], rel=0.04)
    assert not mesh.misfits


def test_the_mid_surface_never_squeezes_an_edge_however_deep():
    section = beam(1, 1.0, "NACA 0012", PLY, layup="[0:1mm]").shape.section(0.5)
    ring = section.outline[[0, *range(3, len(section.outline) - 3, 2)]]
    moved = mid_surface(ring, np.full(len(ring), 10.0), np.ones(len(ring)), 1.0)
    before, after = np.diff(ring[2:-1], axis=0), np.diff(moved[2:-1], axis=0)
    assert ((after * before).sum(axis=1) / (before**2).sum(axis=1)).min() >= LEAST_KEPT - 1e-9


def gauss_places(sizes):
    return ((np.cumsum(sizes) - sizes / 2)[:, None] + np.outer(sizes, [-1, 1]) / np.sqrt(12)).ravel()


@pytest.mark.parametrize("length", [0.02, 0.5, 30])
def test_averaging_keeps_a_straight_line_on_any_mesh_and_stays_within_a_run(length):
    sizes, thickness = np.random.default_rng(0).uniform(0.05, 0.6, (2, 30))
    run, x = np.repeat([0, 1, 2], [20, 1, 9]), gauss_places(sizes)
    at = x.copy()
    at[[0, 39, 40, 41, 42, 59]] = np.append(0, np.cumsum(sizes))[[0, 20, 20, 21, 21, 30]]
    jumps = 100 * np.repeat(run, 2)
    weights = line_weights(sizes, thickness, run, np.full(30, length))
    assert weights @ (3 * x + jumps) == pytest.approx(3 * at + jumps, abs=3e-3 * min(length, 10) + 1e-6)


def test_averaging_a_wave_gives_the_closed_form():
    """The weight's Fourier transform is 15 ((3 - q²) sin q - 3 q cos q) / q⁵, at q = wave number x length."""
    sizes, q = np.full(200, 0.05), 2.5
    x = gauss_places(sizes)
    averaged = line_weights(sizes, sizes, np.zeros(200, int), np.ones(200)) @ np.cos(q * x)
    kept = 15 * ((3 - q**2) * np.sin(q) - 3 * q * np.cos(q)) / q**5
    assert averaged[60:-60] == pytest.approx(kept * np.cos(q * x[60:-60]), abs=1e-4)


def test_an_open_crack_does_not_strain_its_neighbours():
    mesh = mesh_blade(beam(5.0, 1.0, "circle", PLY, layup="[0:4mm]"), 1000)
    states, cracked = new_states(mesh.point_count), np.repeat(mesh.row == 10, 8)
    mark_failed(states, np.outer(cracked, np.eye(5, dtype=bool)[2]))
    stiffness = plane_stiffnesses(card(mesh.materials[0])[None], mesh.material_of_point, states)
    strains = np.where(cracked[:, None], [1e-3, 0.05, 1e-3], 1e-3)
    raw = np.pad(np.einsum("pij,pj->pi", stiffness, strains), ((0, 0), (0, 2)))
    assert assessed_stress(mesh, raw, states) == pytest.approx(raw, rel=1e-4)


def test_each_mode_keeps_its_own_worst_instant():
    strengths = {"Xt": 1000.0, "Xc": 500.0, "Yt": 40.0, "Yc": 100.0, "S": 60.0}
    moduli = {"E3": 10e9, "G13": 4e9, "G23": 4e9}
    points = StressedPoints(card(Material("m", **PLY, **strengths, **moduli))[None], np.zeros(1, int), np.eye(5)[None])
    instants = np.zeros((4, 5))
    instants[:, :3] = [[700, 0, 0], [100, 0, 45], [-100, 8, 0], [0, -90, 0]]
    indices = points.hashin(instants, points.all, new_states(1))[0]
    assert indices == pytest.approx([0.7, 0.2, 0.2, 0.9, np.hypot(0.1, 0.75)])
