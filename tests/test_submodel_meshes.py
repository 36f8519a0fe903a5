"""The meshes of sub-models, their driving, and their criteria."""

from dataclasses import replace

import numpy as np
import pytest
from conftest import EXAMPLES

from ccx_bridge.blade.blade_file import read_blade_file
from ccx_bridge.blade.checking import checked
from ccx_bridge.blade.layup import plies_of, segments
from ccx_bridge.blade.reading import load_blade
from ccx_bridge.errors import InputError
from ccx_bridge.materials.entry import library
from ccx_bridge.materials.laminate import Laminate, Ply
from ccx_bridge.mesh.mesher import mesh_blade
from ccx_bridge.notes import Notes
from ccx_bridge.strength.tractions import onset_index
from ccx_bridge.submodel.criteria import Plies, resin_index
from ccx_bridge.submodel.driving import corner_rotations, end_motion
from ccx_bridge.submodel.flaw import critical_length, growth_curve
from ccx_bridge.submodel.joints import Bonding, Joint
from ccx_bridge.submodel.loft import lofted
from ccx_bridge.submodel.section import Plan, solid_section
from ccx_bridge.submodel.stacks import MOST_PLIES, aligned, gathered, peeled

GLASS, EPOXY, FOAM = (library()[name] for name in ("glass_epoxy_ud", "epoxy", "pvc_foam_h80"))


def section_of(blade, position, focus=None, **sizes):
    chord = float(blade.shape.chord(position))
    bonding = Bonding(EPOXY, **{"thickness": 0.002, "overhang": chord / 100, "tail_width": chord / 30} | sizes)
    return solid_section(Plan(blade, position, bonding, max(0.002, chord / 500), focus))


def built(data):
    return checked(read_blade_file(data, None), Notes())


def free_edge_loops(profile):
    """By Euler's formula: the outside, and each cell of the section."""
    sides = np.sort(np.stack([profile.cells, np.roll(profile.cells, -1, axis=1)], axis=2).reshape(-1, 2), axis=1)
    return 2 - len(profile.points) + len(np.unique(sides[sides[:, 0] != sides[:, 1]], axis=0)) - len(profile.cells)


@pytest.mark.parametrize("name", [str(EXAMPLES / "small-blade.yaml"), "windio:IEA-22-280-RWT"])
def test_sections_from_root_to_tip_are_joined_up_and_hold_their_fibres(name):
    blade, kinds = load_blade(name, Notes()), set()
    for position in (0.01, 0.15, 0.4, 0.9):
        webs = [web for web in blade.webs if blade.has_web(web, position)]
        perimeter = blade.shape.section(position).perimeter
        wanted = sum(
            (zone.end - zone.start) * perimeter * ply.thickness * ply.material.E1
            for zone in segments(blade, position)
            for layer in zone.layers
            for ply in plies_of(blade, layer, [position], True)
        )
        for focus in (Joint(), Joint(webs[0].name, False) if webs else None):
            section = section_of(blade, position, focus)
            profile = section.profile
            in_skin = np.char.endswith(profile.bodies, "skin") * [ply.material.E1 for ply in profile.plies]
            assert in_skin @ profile.areas == pytest.approx(0.97 * wanted, rel=0.035)  # inner plies are shorter
            assert free_edge_loops(profile) == 2 + len(webs)
            kinds.add(section.tail.thin)
        assert (lofted(section, position + np.array([-0.005, 0, 0.005])).mesh.volumes > 0).all()
    assert kinds == {True, False}


def test_divided_profile_keeps_its_area_and_its_joins(small_blade):
    small_blade["zones"].append({"name": "patch", "web": "web", "arc": [0.3, 0.6], "layup": "[±45/0_3]s"})
    profile = section_of(built(small_blade), 0.4, Joint("web")).profile
    divided, weights = profile.divided(3)
    assert divided.areas.reshape(-1, 9).sum(axis=1) == pytest.approx(profile.areas)
    assert free_edge_loops(divided) == free_edge_loops(profile) == 3
    assert weights.sum(axis=1) == pytest.approx(1)
    assert any(ply.label.startswith("patch") for ply in profile.plies)


@pytest.mark.parametrize(
    ("zone", "sizes", "cause"),
    [
        ({"chord": [0.2, 0.44], "layup": "[0:110mm]"}, {}, "leave web 'web' no height"),
        ({"chord": [0.5, 0.6], "layup": "[0:110mm]"}, {}, "would overlap|no room|too thick"),
        (None, {"overhang": 0.7}, "bond of the .* overlaps the bond of the"),
        (None, {"tail_width": 0.8}, "bond of the trailing edge"),
    ],
)
def test_impossible_section_is_refused_by_name(small_blade, zone, sizes, cause):
    small_blade["zones"] += [{"name": "thick", **zone}] if zone else []
    with pytest.raises(InputError, match=rf"at 4\.8 m span: .*({cause})"):
        section_of(built(small_blade), 0.4, **sizes)


def test_rigid_motion_of_the_shells_strains_nothing(small_blade):
    blade, turn = built(small_blade), np.array([0.3, -0.2, 0.1])
    mesh, section = mesh_blade(blade, 200, stations=[0.36, 0.44]), section_of(blade, 0.4)
    rigid = (np.array([1, 2, 3]) + np.cross(turn, mesh.nodes))[None]
    assert np.abs(corner_rotations(mesh, rigid, np.flatnonzero(mesh.row == 2)) - turn).max() < 1e-9
    assert np.abs(end_motion(mesh, rigid, section, lofted(section, np.array([0.36, 0.4, 0.44])))).max() < 1e-9


def test_unlike_stacks_share_their_common_plies():
    face, cap, core = Ply(GLASS, 1.0, 45, "face"), Ply(GLASS, 9.0, 0, "cap"), Ply(FOAM, 4.0, 0, "core")
    assert aligned((face, cap, face), (face, core, face)) == [(face, face), (None, core), (cap, None), (face, face)]


def test_many_plies_are_gathered_with_the_same_membrane_stiffness():
    plies = [Ply(GLASS, 0.001, angle, f"ply {k}") for k, angle in enumerate([45, 0, -45] * 40)]
    assert len(gathered(plies)) <= MOST_PLIES
    exact = Laminate(tuple(plies)).abd[:3, :3]
    assert Laminate(gathered(plies)).abd[:3, :3] == pytest.approx(exact, abs=1e-9 * exact.max())
    course = Ply(replace(GLASS, thickness=0.001), 0.02, 0, "cap")
    assert [ply.thickness for ply in peeled([course], 2)] == pytest.approx([0.018, 0.001, 0.001])


@pytest.mark.parametrize("delta", [0, 2e-25])
def test_criteria_follow_the_papers_equations(delta):
    """Raeis Hosseiny and Jakobsen's equations 1 to 5 written out, at both columns of their Table 5."""
    m, between = replace(GLASS, G13=4e9), (30e6, 50e6)

    def shear(stress, strength, modulus):
        return (stress**2 / 2 / modulus + 0.75 * delta * stress**4) / (
            strength**2 / 2 / modulus + 0.75 * delta * strength**4
        )

    def squares(xx, yy, zz, xy, xz, yz):
        in_plane, across, other = shear(xy, m.S, m.G12), shear(xz, 50e6, m.G13), (yz / 50e6) ** 2
        return [
            (xx > 0) * ((xx / m.Xt) ** 2 + in_plane + across),
            (xx < 0) * (xx / m.Xc) ** 2,
            (xx < 0) * ((xx / m.Xc) ** 2 + in_plane + across),
            (yy > 0) * ((yy / m.Yt) ** 2 + in_plane + other),
            (yy < 0) * ((yy / m.Yc) ** 2 + in_plane + other),
            (max(zz, 0) / 30e6) ** 2 + across + other,
        ]

    table = 1e6 * np.array([(-83, -31.3, 29.8, -27, -12.6, -2), (224, -45, 41.06, 7, -24.4, -45)])
    for stress in (*table, *-table):
        (index,), (factors,) = Plies.of([m], between, delta).assess(stress[None, None])
        assert index**2 == pytest.approx(squares(*stress))
        assert all(squares(*factors[k] * stress)[k] == pytest.approx(1) for k in np.flatnonzero(index))


def test_what_has_no_strength_is_not_assessed():
    index = Plies.of([replace(GLASS, G13=4e9, Yt=0, S=None), FOAM]).assess(np.full((1, 2, 6), 1e6))[0]
    assert np.isnan(index).tolist() == [[False, False, False, True, False, True], [True] * 6]
    onset = onset_index(np.array([(3.0, 0, 8), (-3, 6, 8), (1, 1, 1)]), np.array([(5.0, 10), (5, 20), (0, 0)]))
    assert onset == pytest.approx([1, 0.5, np.nan], nan_ok=True)
    assert resin_index(EPOXY, np.array([0, 0, 0, 0, 25e6, 0])) == pytest.approx(1 / 3)


def test_growth_between_a_few_sizes_follows_a_power_law():
    lengths = np.array([0.1, 0.2, 0.4])
    assert critical_length(lengths, lengths / 0.3) == pytest.approx(0.3)
    assert critical_length(lengths, lengths) is None
    assert growth_curve(lengths, lengths**3, 0.3)[1][-1] == pytest.approx((0.1**-2 - 0.3**-2) / 2, rel=1e-3)
    assert growth_curve(lengths, np.array([1.0, 0, 1]), 0.4)[1][-1] == np.inf
