"""Sub-models of an aged blade and of a web's end, and ply drops that are judged by their energy."""

import re
from dataclasses import replace

import numpy as np
import pytest

from ccx_bridge import run_study
from ccx_bridge.blade.reading import load_blade
from ccx_bridge.materials.defaults import with_fatigue_defaults
from ccx_bridge.notes import Notes
from ccx_bridge.studies.ply_drops import PlyDrops, with_ply_drops
from ccx_bridge.verification.models import beam_file

PUSH = [{"type": "point", "span": 9, "force": [5000, 0, 0]}]
WIND = {"bin_width": 11, "duration": 60}
QUICK = {"mesh": {"elements": 150}, "solid": {"refinement": 1}}


def test_the_end_of_a_web_loads_its_bond_more_than_the_joint_beyond(study, tmp_path):
    """The place is written as a life's verdict offers it."""
    end = run_study(study("submodel", loads=PUSH, place={"span": 0.7, "side": "web 'web'"}, **QUICK), tmp_path / "end")
    assert (end["detail"], end["place"]["span_m"]) == ("web_end", pytest.approx(0.6, abs=1e-3))
    assert "void" in (tmp_path / "end/joint.inp").read_text()
    # Within the web, the shear flow is the force over its height, on a bond of its thickness and two overhangs.
    assert max(row["shear_along_pa"] for row in end["interfaces"]) > 5000 / 0.55 / 0.05


def test_a_section_of_the_aged_blade_has_its_shells_strains(study, tmp_path):
    keys = QUICK | {"site": WIND | {"records_per_bin": 1, "slow_cycles": False}, "aeroelastic": False}
    keys |= {"detail": "section", "place": {"span": 3.5}, "load_factor": 2, "age": 0.02}
    summary = run_study(study("submodel", **keys), tmp_path / "out")
    assert summary["strain_mismatch"] < 0.05
    left = np.array(re.findall(r"ud, with (\d+) (\d+) (\d+)", (tmp_path / "out/section.inp").read_text()), int)
    assert left.min() < 100 == left[:, 0].min()  # the matrix softens, and the fibres hardly


def test_a_thick_ply_delaminates_sooner_than_a_thin_one(study, tmp_path):
    keys = QUICK | {"loads": PUSH, "place": {"span": 3, "side": "pressure", "chord": 0.3}}
    thin, thick = (
        run_study(study("submodel", ply_drop={"ply_thickness": size}, **keys), tmp_path / name)["ply_drop"]["energy"]
        for name, size in (("thin", 0.0005), ("thick", 0.002))
    )
    assert 3.3 < thick["G_j_m2"] / thin["G_j_m2"] < 4  # four times, less the thick side's greater stiffness
    assert thick["knock_down"] < thin["knock_down"]


@pytest.mark.parametrize(("thickest", "dropped"), [(None, 0.004), (0.002, 0.002)])
def test_the_end_of_a_layer_knocks_the_fibres_down_to_its_critical_strain(write, thickest, dropped):
    """4 mm end on 4 mm: ε = sqrt(4 Gc (1 / A_thin + 1 / A_dropped)). The slope of 5 makes that worse than fatigue."""
    ply = {"E1": 40e9, "E2": 10e9, "G12": 4e9, "nu12": 0, "density": 1900, "Xt": 800e6, "Xc": 600e6, "GIIc": 2000}
    blade = beam_file(10, 1, "circle", ply | {"fatigue": {"slope": 5, "law": "goodman"}}, layup="[0:4mm]")
    blade["zones"].append({"name": "sleeve", "add": True, "span": [0, 5], "layup": "[0:4mm]"})
    plain = load_blade(str(write("tube.yaml", blade)), Notes())
    plain = replace(plain, materials={"m": with_fatigue_defaults(plain.materials["m"], Notes())})
    (added,) = with_ply_drops(plain, PlyDrops(thickest=thickest), Notes()).layers[len(plain.layers) :]
    strain = np.sqrt(4 * 2000 * (1 / 160e6 + 1 / (40e9 * dropped)))
    assert added.marks == pytest.approx((0.475, 0.525), abs=1e-3)
    assert 0 <= strain / 0.02 - added.knock_down[0] + 1e-9 < 0.05


def test_a_life_takes_knock_downs_from_the_drops_of_its_layup(study, tmp_path):
    keys = {"site": WIND, "model": "beam", "aeroelastic": False, "years": 1, "ply_drops": True}
    summary = run_study(study("life", **keys), tmp_path / "out")
    assert any(text.startswith("The ply drops of 'root' from 1.04 to 1.36 m") for text in summary["assumptions"])
    assert "ud x 0." in (tmp_path / "out/materials.csv").read_text()
