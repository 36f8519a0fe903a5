"""Submodel studies of small blades, and the knock-down that other studies take from them."""

import json
from dataclasses import replace

import numpy as np
import pytest
import rainflow
from conftest import EXAMPLES

from ccx_bridge import InputError, run_study
from ccx_bridge.files.yaml_file import read_yaml
from ccx_bridge.loads.unit_cases import UnitCases
from ccx_bridge.materials.card import card
from ccx_bridge.materials.entry import library
from ccx_bridge.materials.interface import InterfaceEntry
from ccx_bridge.materials.knock_down import knocked_down
from ccx_bridge.materials.laws import cycles_to_failure
from ccx_bridge.materials.material import Goodman, SNCurve, SNCurves
from ccx_bridge.studies.submodel import Settings
from ccx_bridge.submodel.ageing import AgeingPlies
from ccx_bridge.submodel.flaw import debonded
from ccx_bridge.submodel.joints import Joint
from ccx_bridge.verification.beams import ISOTROPIC
from ccx_bridge.verification.check import Bench
from ccx_bridge.verification.models import beam
from ccx_bridge.verification.submodels import SQUARE, Cutting

PUSH = [{"type": "point", "span": 9, "force": [5000, 0, 0]}]
GLUE = {"GIc": 300, "normal_strength": "2.5 MPa", "shear_strength": "25 MPa"}
WIND = {"bin_width": 11, "duration": 60}


def test_web_joint_at_the_worst_place_of_a_static_run(study, small_blade, write, tmp_path):
    """With names that a deck, a spreadsheet or a page could take for their own words."""
    small_blade["webs"][0]["name"], small_blade["zones"][3]["name"] = "=1+1 <script>x", "*STEP " + "x" * 200
    blade = {"blade": str(write("blade.yaml", small_blade)), "mesh": {"elements": 150}}
    static = run_study(study("static", loads=PUSH, **blade), tmp_path / "static")
    keys = {"place": "static", "detail": "web_joint", "interface": GLUE, "solid": {"refinement": 1}}
    keys |= blade | {"materials": {"USER1\n*STEP": {"from": "epoxy"}}, "joints": {"adhesive": "USER1\n*STEP"}}
    summary = run_study(study("submodel", loads=PUSH, **keys), tmp_path / "out")
    assert summary["place"]["span_m"] == pytest.approx(static["failure_indices"]["hashin"]["span_m"], abs=1e-3)
    assert summary["strain_mismatch"] < 0.05
    by_name = {row["interface"]: row for row in summary["interfaces"]}
    bond = by_name["adhesive / flange"]
    shear = np.hypot(bond["shear_across_pa"], bond["shear_along_pa"])
    assert (
        1 / np.hypot(bond["normal_pa"] / 2.5e6, shear / 25e6) <= bond["onset_load_factor"] <= 2.5e6 / bond["normal_pa"]
    )
    assert summary["onset_load_factor"] == min(row["onset_load_factor"] for row in by_name.values())
    assert any("pvc_foam" in name and row["shear_strength_pa"] == 1.15e6 for name, row in by_name.items())
    assert {"section.vtu", "joint.vtu", "joint.inp", "sections.csv", "tractions.csv"} <= set(summary["files"])
    assert "COHESIVE" in (deck := (tmp_path / "out/joint.inp").read_text())
    assert deck.count("\n*STEP") == 1
    assert "<script>x" in summary["joint"]["name"]
    assert "<script>x" not in (tmp_path / "out/report.html").read_text(encoding="utf-8")


def test_ply_drop_in_service_gives_a_zone_that_weakens_the_blade(study, tmp_path):
    keys = {"site": WIND, "mesh": {"elements": 120}, "load_factor": 2.2, "solid": {"refinement": 1}}
    summary = run_study(study("submodel", ply_drop={"plies": 2}, place={"chord": 0.3}, **keys), tmp_path / "out")
    zone, factors = summary["ply_drop"]["zone"], [row["load_factor"] for row in summary["history"]]
    assert [row["years"] for row in summary["history"]] == [0, 4, 12, 16, 20]
    assert factors == sorted(factors, reverse=True) and factors[-1] < factors[0]
    assert summary["knock_down_factor"] == pytest.approx(min(zone["knock_down"]), abs=1e-3)
    assert summary["knock_down_factor"] < 0.9
    assert any("knock_down" in line for line in json.loads((tmp_path / "out/summary.json").read_text())["verdict"])
    weakened = run_study(study("static", loads=PUSH, zones=[zone], mesh={"elements": 120}), tmp_path / "static")
    assert any("ply drop" in line and "multiplied" in line for line in weakened["assumptions"])
    assert f"ud x {zone['knock_down'][0]:g}" in (tmp_path / "static/materials.csv").read_text()


def test_life_under_a_knock_down_is_that_under_a_larger_load(study, tmp_path):
    """With Goodman's slope of 10, and a core that is not assessed."""
    keys = {"site": WIND, "mesh": {"elements": 120}, "years": 0.01, "blocks": {"longest": 1, "fixed": True}}
    keys |= {"materials": {"pvc_foam_h80": {"from": "pvc_foam_h80", "assess": False}}}
    zones = [
        {"name": "drops", "add": True, "knock_down": 0.8},
        {"name": "w", "add": True, "web": "web", "knock_down": 0.8},
    ]
    weak = run_study(study("life", zones=zones, **keys), tmp_path / "weak")
    loaded = run_study(study("life", load_factor=1.25, **keys), tmp_path / "loaded")
    assert weak["max_miner_damage"] == pytest.approx(loaded["max_miner_damage"], rel=0.02)


def test_knock_down_scales_measured_curves_by_direction():
    curves = SNCurves((SNCurve(0.1, 800e6, 9),))
    new = replace(library()["glass_epoxy_ud"], life=(curves, Goodman(10), Goodman(10)))
    weak = card(knocked_down(new, 0.5, 0.8))
    assert cycles_to_failure(weak, 0, 110e6, 90e6) == pytest.approx((400 / 200) ** 9)
    assert cycles_to_failure(weak, 1, 0, 8.2e6) == pytest.approx((0.8 * 41 / 8.2) ** 10)


def test_strengths_between_plies_fall_with_their_own_stresses():
    """Linear loss: from the static strength to the peak stress, over Goodman's life."""
    ply, stress = replace(library()["glass_epoxy_ud"], life=(Goodman(10),) * 3), np.array([[[0, 0, 10e6, 0, 0, 20e6]]])
    cycles = UnitCases(np.zeros((1, 1, 3)), np.array([[0.0], [1], [0]]), np.array([0, 3]), np.ones(1))
    ageing = AgeingPlies([ply], stress, cycles, (30e6, 50e6), 0)
    lives = ((30 - 5) / 5) ** 10, ((50 - 10) / 10) ** 10
    left = ageing.after(lives[1] / 2).strengths[0] / 1e6
    assert left == pytest.approx([904, 646, 41, 110, 62, 30 - 20 * lives[1] / lives[0] / 2, 50, 35], rel=1e-4)
    assert ageing.damage_rates()[0] == pytest.approx([0, 0, 1 / lives[1]], rel=1e-4, abs=1e-30)
    assert ageing.knock_down_for(1 / 3**10, np.ones((1, 3), bool)) == pytest.approx(0.8, abs=1e-3)


def test_flaw_grows_as_the_sum_over_its_counted_cycles(tmp_path):
    """Against the rainflow package, for a torque that wanders about a mean and so keeps the flaw in one mode."""
    cutting = Cutting.of(beam(6, 1, SQUARE, ISOTROPIC, layup="[m:2mm]"), 0.5, 120, Bench(tmp_path))
    torque = 2e4 + 3e3 * np.random.default_rng(1).standard_normal(2000)
    cases = UnitCases(cutting.shells.forces, np.outer(torque, [0, 0, 0, 1]), np.array([0, 2000]), np.full(1, 7.0))
    glue, ends = InterfaceEntry(GIc=2000, paris={"C": 1e-4, "m": 4, "R": 0.1}), 0.5 + cutting.half * np.array([-1, 1])
    section = cutting.section((0.002, 0.01, 0.01), Joint())
    with debonded(cutting.shells, section, ends, 0.2, 1, glue, tmp_path / "flaw.inp") as debond:
        growth, cycles = debond.growth(glue, cases, cases.factors[:1])
        per_square = debond.rates(np.array([0, 0, 0, 1.0])).sum(axis=1)
    ranges, counts = np.array(rainflow.count_cycles(torque)).T
    assert cycles == pytest.approx(7 * counts.sum())
    assert growth == pytest.approx(
        7e-4 * (counts @ (np.outer((ranges / 0.9) ** 2, per_square) / 2000) ** 4).sum(), rel=0.03
    )


@pytest.mark.parametrize(
    ("keys", "cause"),
    [
        ({"place": {"span": 13}}, "place.*span 13 m is not on the blade"),
        ({"place": {"side": "sucton"}}, "unknown side 'sucton'. Did you mean 'suction'"),
        ({"place": {"side": "web 'aft'"}}, "web 'aft' is not defined"),
        ({"place": "nowhere"}, "nowhere: no such file"),
        ({"place": {"span": 0.3}, "detail": "web_joint"}, "no web at 0.3 m span"),
        ({"place": {"span": 11.9}, "flaw": {"length": 0.5}, "interface": GLUE}, "as the flaw needs it, does not fit"),
        ({"flaw": {"length": 0.1}}, "a flaw needs the bond's 'interface'"),
        ({"flaw": {"length": 0.1, "critical_length": 0.05}, "interface": GLUE}, "must be above its length"),
        ({"years": 5}, "'years' does not go with it"),
        ({"ply_drop": {}, "detail": "web_joint"}, "'ply_drop' does not go with the detail 'web_joint'"),
        ({"ply_drop": {"taper": 0.1}}, "taper.*greater than or equal to 1"),
        ({"ply_drop": {"plies": 500}, "place": {"span": 4}}, r"ply_drop.*dropped plies \(250 mm\) are thicker"),
        ({"joints": {"adhesive": "glue"}}, "material 'glue' is not defined"),
    ],
)
def test_bad_input_is_refused_and_leaves_nothing(study, tmp_path, keys, cause):
    with pytest.raises(InputError, match=cause):
        run_study(study("submodel", loads=PUSH, **{"mesh": {"elements": 60}} | keys), tmp_path / "out")
    assert [path.name for path in (tmp_path / "out").glob("*") if path.name != ".lock"] == []


@pytest.mark.parametrize("name", ["iea15-ply-drop", "iea15-web-joint", "iea15-trailing-edge-flaw"])
def test_examples_have_valid_keys(name):
    assert Settings.model_validate(read_yaml(EXAMPLES / f"{name}.yaml")).detail
