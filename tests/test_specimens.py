"""Specimen studies as users run them. The figures of the benchmarks are in the verification cases."""

import json
from itertools import islice

import numpy as np
import pytest

from ccx_bridge import InputError, SolverError
from ccx_bridge.fracture import paris, path_following
from ccx_bridge.materials.cohesive import CohesivePoints, cohesive_card
from ccx_bridge.materials.interface import InterfaceEntry
from ccx_bridge.studies import runner

GEOMETRY = {"length": "80 mm", "width": "20 mm", "arm": "2 mm", "crack": "20 mm"}
GLUE = {"GIc": "0.3 N/mm", "GIIc": "0.9 kJ/m^2", "normal_strength": "20 MPa", "shear_strength": "35 MPa"}


@pytest.fixture
def run(write, tmp_path):
    def run(geometry=(), **keys):
        usual = {"format": 1, "analysis": "specimen", "type": "dcb", "ply": {"E": "70 GPa", "nu": 0}, "interface": GLUE}
        study = usual | {"geometry": GEOMETRY | dict(geometry), "mesh": {"across": 1}, "growth": "4 mm"} | keys
        return runner.run(write("study.yaml", study), tmp_path / "out")

    return run


def test_both_methods_give_the_load_of_beam_theory(run, write, tmp_path):
    """P = b sqrt(E h³ Gc / 12) / (a + 0.673 h), with the root rotation of an isotropic arm."""
    write("glue.yaml", {"format": 1, "interface": GLUE | {"normal_strength": "80 MPa"}})
    exact = 0.02 * np.sqrt(70e9 * 8e-9 * 300 / 12) / (0.02 + 0.673 * 0.002)
    assert run(method="vcct")["peak_load_n"] == pytest.approx(exact, rel=0.02)
    summary = run(interface="glue.yaml")
    assert summary["peak_load_n"] == pytest.approx(exact, rel=0.05)
    assert summary["stabilisation_energy_j"] < 0.01 * summary["dissipated_energy_j"]
    assert not summary["warnings"]
    assert {"curve.csv", "model.inp", "specimen.vtu", "report.html"} <= set(summary["files"])
    assert "USER_I0" in (tmp_path / "out/model.inp").read_text()


def test_coarse_mesh_is_named_and_still_gets_through(run):
    summary = run(interface=GLUE | {"normal_strength": "150 MPa"}, mesh={"size": "1 mm", "across": 2})
    assert summary["complete"]
    assert any("too coarse" in warning for warning in summary["warnings"])


def test_long_lap_joint_against_the_energy_of_its_plates(run):
    """Long plates bend with Goland and Reissner's least moment, and then G = P² / (4 E h b²)."""
    geometry = {"length": "300 mm", "overlap": "60 mm", "crack": "5 mm", "arm": "0.5 mm"}
    summary = run(geometry, type="lap_joint", method="vcct", growth="1 mm", mesh={"across": 1, "size": "0.25 mm"})
    toughness = 300 + 600 * summary["mode_mix"] ** 2
    assert summary["peak_load_n"] == pytest.approx(0.02 * np.sqrt(4 * 70e9 * 5e-4 * toughness), rel=0.05)


@pytest.mark.parametrize(("load", "passes"), [("40 N", True), ("80 N", False)])
def test_no_growth_check(run, load, passes):
    glue = GLUE | {"paris": {"C": "0.01 mm", "m": 5, "threshold": 60}}
    summary = run(method="vcct", interface=glue, fatigue={"load": load, "cycles": 1e7})
    assert summary["no_growth"] is passes
    assert summary["fatigue_growth_m"] == pytest.approx(0 if passes else 0.004, abs=1e-9)
    assert (summary["cycles_to_failure"] is None) is passes


def test_cohesive_fatigue_is_slower_under_a_lower_load(run):
    lives = [run(growth="2 mm", fatigue={"load": load, "cycles": 1e9})["cycles_to_failure"] for load in (60, 75)]
    assert lives[0] > 5 * lives[1] > 0


def test_a_mesh_too_large_for_the_memory_is_refused_beforehand(run, monkeypatch, tmp_path):
    monkeypatch.setattr("ccx_bridge.solver.solid_session.usable_memory", lambda: 1e6)
    with pytest.raises(InputError, match=r"mesh: a solid of .* bricks needs .* GB"):
        run()
    assert not (tmp_path / "out").exists()


def test_run_that_stops_keeps_its_curve(run, monkeypatch, tmp_path):
    def short_path(*arguments, whole=path_following.path):
        yield from islice(whole(*arguments), 5)
        raise path_following.NoEquilibrium("no equilibrium was found")

    monkeypatch.setattr(path_following, "path", short_path)
    with pytest.raises(SolverError, match=r"INCOMPLETE.* crack of 20.* mm.*no equilibrium") as failure:
        run()
    summary = json.loads((tmp_path / "out/summary.json").read_text())
    assert (failure.value.exit_status, summary["complete"], summary["peak_load_n"]) == (3, False, None)
    assert len((tmp_path / "out/curve.csv").read_text().splitlines()) == 8


@pytest.mark.parametrize(
    ("geometry", "keys", "said"),
    [
        ({"crack": "90 mm"}, {}, r"geometry\.crack.*specimen's end"),
        ({"crack": "45 mm"}, {"type": "enf"}, r"geometry\.crack.*middle load"),
        ({"span": "100 mm"}, {"type": "enf"}, r"geometry\.span.*exceeds"),
        ({}, {"type": "mmb"}, "'lever' is missing"),
        ({"arm": 2}, {}, r"geometry\.arm.*metres"),
        ({"crack": 0}, {}, "starter crack"),
        ({"overlap": "90 mm"}, {"type": "lap_joint"}, r"geometry\.overlap"),
        ({"core": "10 mm"}, {}, "both the material 'core'"),
        ({}, {"growth": "70 mm"}, "growth.*at most"),
        ({}, {"layup": "[0/90/0]"}, "crack_after_ply"),
        ({}, {"interface": {"GIc": 300}}, "normal_strength"),
        ({}, {"interface": {"GIc": -1}}, r"interface\.GIc"),
        ({}, {"interface": "none.yaml"}, "no such file"),
        ({}, {"method": "vcct", "fatigue": {"load": 1, "cycles": 1}}, "Paris"),
        ({}, {"ply": {"E1": "100 GPa"}}, "E2 is missing"),
        ({}, {"ply": "glas_epoxy_ud"}, "Did you mean"),
    ],
)
def test_impossible_specimen_is_refused_by_name(run, geometry, keys, said, tmp_path):
    with pytest.raises(InputError, match=said):
        run(geometry, **keys)
    assert not (tmp_path / "out").exists()


@pytest.mark.parametrize("law", ["bilinear", "exponential"])
def test_laws_unload_to_the_origin_and_close_stiffly(law):
    points = CohesivePoints(cohesive_card(InterfaceEntry(**GLUE, law=law))[None], np.zeros(1, int))
    jump, new = np.array([[8e-6, 3e-6, 1e-5]]), points.new_states()
    torn = points.response(new, jump)
    assert points.response(torn.states, jump / 2).traction == pytest.approx(torn.traction / 2)
    pressed = [points.response(states, -jump).traction[0, 2] for states in (new, torn.states)]
    assert pressed[0] == pressed[1] < -torn.traction[0, 2]
    slopes = [(points.response(new, jump + nudge).traction - torn.traction)[0] / 1e-10 for nudge in 1e-10 * np.eye(3)]
    assert torn.tangent[0] == pytest.approx(np.transpose(slopes), rel=1e-3)


def test_paris_law_rounds_off_and_follows_the_load_ratio():
    glue = InterfaceEntry(GIc=200, paris={"C": 1e-4, "m": 4, "threshold": 50, "R": 0, "D1": 2, "D2": 3})
    assert paris.growth_rate(glue, np.array([0.2, 0.5, 1]), 0) == pytest.approx([0, 1e-4 / 16 * 0.75 / 0.875, np.inf])
    assert paris.growth_rate(glue, np.array([0.9]), 0.5) == 0
    assert paris.cycles_along(np.arange(4.0), np.array([1, 1, 0, 1])) == pytest.approx([0, 1, np.inf, np.inf])


def test_the_default_mesh_resolves_the_short_zone_of_a_tough_interface(run):
    ply = {"E1": "139.4 GPa", "E2": "10.16 GPa", "G12": "4.6 GPa", "G23": "3.54 GPa", "nu12": 0.3, "nu23": 0.436}
    interface = {"GIc": 970, "GIIc": 1719, "normal_strength": "80 MPa", "shear_strength": "100 MPa"}
    keys = {"ply": ply, "interface": interface, "growth": "8 mm"}
    assert not run({"arm": "1.56 mm", "crack": "30 mm"}, **keys)["warnings"]
    coarse = run({"arm": "1.56 mm", "crack": "30 mm"}, **keys, mesh={"across": 1, "size": "0.8 mm"})
    assert "too coarse for the process zone" in coarse["warnings"][0]
