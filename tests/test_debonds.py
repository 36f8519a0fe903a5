"""Bond lines that age, debonds that grow, and the life that is left after an inspection."""

import csv
import json
import signal

import numpy as np
import pytest
from conftest import EXAMPLES
from test_life import start

from ccx_bridge import InputError, run_study
from ccx_bridge.blade.reading import load_blade
from ccx_bridge.fracture.debond_growth import running
from ccx_bridge.loads.nodal import resultant, stiffness_probes
from ccx_bridge.materials.interface import InterfaceEntry
from ccx_bridge.mesh.bond_rows import bond_rows
from ccx_bridge.mesh.mesher import mesh_blade
from ccx_bridge.mesh.parting import parted_round
from ccx_bridge.notes import Notes
from ccx_bridge.solver.deck import Model
from ccx_bridge.strength.bond_stresses import PLANES, joints_of
from ccx_bridge.verification.beams import ISOTROPIC, tip_loads
from ccx_bridge.verification.check import Bench
from ccx_bridge.verification.debonds import BOND, RADIUS, slit_tube_keys, slit_tube_rate
from ccx_bridge.verification.models import beam, solved

TAIL = {"line": "trailing edge", "span": [4, 5]}


@pytest.fixture
def tube(write, tmp_path):
    """A life of the slit tube, with some keys changed."""

    def tube(torque=45.0, cycles=2e4, **keys):
        usual = slit_tube_keys(Bench(tmp_path), torque, cycles) | {"mesh": {"elements": 300}, "blocks": {"longest": 4}}
        keys["bonds"] = usual["bonds"] | keys.get("bonds", {})
        return write("life.yaml", {"format": 1} | usual | keys)

    return tube


def rows_of(path):
    with path.open(encoding="utf-8") as file:
        return list(csv.DictReader(file))


def test_the_finer_mesh_is_the_same_blade_under_the_same_loads():
    mesh = mesh_blade(load_blade(str(EXAMPLES / "small-blade.yaml"), Notes()), 300)
    parting = parted_round(mesh, [("web, suction side", 0.6, 0.9), ("trailing edge", 11.5, 12.0)])
    forces = stiffness_probes(mesh)
    fine = parting.subdivision.fine_forces(forces)
    assert parting.mesh.mass == pytest.approx(mesh.mass - mesh.added_per_area @ mesh.areas, rel=1e-3)
    assert resultant(parting.mesh.nodes, fine) == pytest.approx(resultant(mesh.nodes, forces), rel=1e-6, abs=1e-6)
    assert (parting.pairs[parting.path] >= 0).sum() == 3 * parting.path.sum() - 2  # each is open to its line's end


def test_the_adhesive_has_bredts_shear_and_the_blades_strain_on_its_planes(tmp_path):
    mesh = mesh_blade(beam(10, 1.0, "circle", ISOTROPIC, layup="[m:20mm]"), 300)
    solution = solved(Model.clamped(mesh), np.concatenate([tip_loads(mesh, 5), tip_loads(mesh, 2)]), Bench(tmp_path))
    joints = joints_of(mesh, solution.stress, None, solution.displacements)
    own = joints.points.stress[joints.piece == len(bond_rows(mesh)) // 2][: 1 + len(PLANES)]
    shear, axial = 1 / (2 * np.pi * 0.49**2) / 0.03, 3.9e9 / (ISOTROPIC["E"] * np.pi * 0.98 * 0.02)
    assert abs(own[0, 2, 0]) == pytest.approx(shear, rel=0.02)
    assert np.abs(own[1:, 1, 0]) == pytest.approx(shear * np.abs(np.sin(2 * PLANES)), abs=0.02 * shear)
    assert own[1:, 1, 1] == pytest.approx(axial * np.sin(PLANES) ** 2, abs=0.02 * axial)


def test_a_debond_starts_where_the_bonds_life_ends(tube, tmp_path):
    """By Bredt's shear on the library's curve for R = 0.1, 26.5 MPa N^(-1 / 8.1)."""
    shear, cycles = 8e6, 1e4
    path = tube(shear * 2 * np.pi * RADIUS**2 * BOND, cycles, years=3, bonds={"debonds": []}, mesh={"elements": 600})
    summary = run_study(path, tmp_path / "out")
    first, crack = summary["first_bond_failure"], summary["cracks"][0]
    assert first["years"] == pytest.approx((26.5e6 / shear) ** 8.1 / cycles, rel=0.2)
    assert (crack["origin"], crack["line"]) == ("started", "trailing edge")
    assert crack["since_years"] == pytest.approx(first["years"], rel=0.03)
    assert summary["history"][-1]["max_bond_miner_sum"] == pytest.approx(1, abs=0.05)
    assert summary["end_of_life"]["years"] == pytest.approx(first["years"], rel=0.03)
    assert "Year of debonding" in (tmp_path / "out/map.json").read_text()


def test_an_inspection_gives_the_time_to_the_critical_size_and_what_would_lengthen_it(tube, tmp_path):
    """The ultimate load runs the slit at G = GIIc, which Vlasov puts at 5 m. Derating leaves that load alone."""
    found = {"age": 2, "debonds": [{"line": "trailing edge", "span": [4, 7.5]}], "derating": 0.9}
    ultimate = {"factor": float(np.sqrt(1500 / slit_tube_rate(45, 5)))}
    keys = {
        "inspection": found,
        "ultimate": ultimate,
        "collapse_stiffness": 0.001,
        "years": 12,
        "mesh": {"elements": 600},
    }
    summary = run_study(tube(cycles=4e4, bonds={"debonds": []}, **keys), tmp_path / "out")
    left, crack = summary["inspection"], summary["cracks"][0]
    assert slit_tube_rate(45, crack["critical_length_m"]) == pytest.approx(slit_tube_rate(45, 5), rel=0.05)
    lengths = np.linspace(3.5, crack["critical_length_m"], 50)
    expected = np.trapezoid([1 / (2 * 4e4 * 1e-4 * (slit_tube_rate(45, a) / 1500) ** 3) for a in lengths], lengths)
    assert left["remaining_years"] == crack["years_to_critical"] == pytest.approx(expected, rel=0.2)
    assert left["interval_years"] == pytest.approx(left["remaining_years"] / 3)
    assert left["derated"]["remaining_years"] == pytest.approx(left["remaining_years"] / 0.9**6, rel=0.02)
    assert left["repaired"]["remaining_years"] is None
    assert left["critical_length_m"] == pytest.approx(crack["critical_length_m"], rel=0.05)
    assert 2 < left["largest_lasting_flaw_m"] < 3.5
    assert summary["passes"] is False
    assert summary["verdict"][0].startswith("As found in year 2, the blade may run for")


def test_a_debond_runs_before_its_panel_buckles():
    """In pure opening, s² G / (1 - s u)² = Gc gives 1 / s = u + sqrt(G / Gc). Sliding is not amplified."""
    interface = InterfaceEntry(GIc=400, GIIc=1600)
    assert running(interface, np.array([[100.0, 0, 0]]), 0.3) == pytest.approx(0.8)
    assert running(interface, np.array([[0, 400.0, 0]]), 0.3) == pytest.approx(0.5)
    assert running(interface, np.array([[0, 400.0, 0]]), 0.7) == pytest.approx(0.7)


def test_a_killed_run_resumes_with_its_cracks(tube, bladelife, tmp_path):
    path = tube(years=6, blocks={"longest": 0.5})
    whole = run_study(path, tmp_path / "whole")
    assert whole["cracks"][0]["final_length_m"] > 6
    with start(path, tmp_path / "killed") as process:
        process.send_signal(signal.SIGKILL)
    resumed = bladelife("run", path, "--out", "killed", "--json")
    assert "Resuming from year" in resumed.stderr
    assert json.loads(resumed.stdout) == whole


def test_debonds_that_meet_become_one(tube, tmp_path):
    debonds = [{"line": "trailing edge", "span": span} for span in ([2, 5], [5.8, 8.8])]
    path = tube(years=4, cycles=6e4, bonds={"debonds": debonds}, collapse_stiffness=0.05)
    first, second = run_study(path, tmp_path / "out")["cracks"]
    assert (first["joined"], second["joined"]) == (None, 1)
    assert first["final_length_m"] == second["final_length_m"] > 6.5


def test_a_debond_of_the_release_without_a_paris_law_is_held_and_says_so(tube, tmp_path):
    bonds = {"adhesive": "norpol_adhesive", "thickness": "3 mm", "interface": {"GIc": 500, "GIIc": 1500}}
    summary = run_study(tube(years=4, bonds=bonds), tmp_path / "out")
    assert summary["cracks"][0]["final_length_m"] == 5
    assert any("growth of debonds is not assessed" in line for line in summary["verdict"])


def test_a_delamination_grows_at_its_steady_rate_until_it_buckles(write, tmp_path):
    """A tube is pushed to a strain of 0.3 %, with 1 mm of its 5 mm ending under 1 mm."""
    ply = {"E1": 40e9, "E2": 10e9, "G12": 4e9, "nu12": 0, "density": 1900, "Xt": 2e9, "Xc": 2e9}
    stations = [{"span": span, "chord": 1, "airfoil": "circle", "pitch_axis": 0.5} for span in (0, 20)]
    blade = {"materials": {"m": ply}, "ply": "m", "stations": stations, "zones": [{"name": "wall", "layup": "[0:4mm]"}]}
    write("tube.yaml", {"format": 1} | blade)
    write("push.csv", f"max [N],min [N],count\n0,{-0.003 * 40e9 * np.pi * 0.996 * 0.004},2000\n")
    recorded = {"files": [{"path": "push.csv", "type": "blocks", "component": "axial", "span": 2, "repeats": 100}]}
    flaw = {"layer": "wall", "span": 2, "side": "suction", "length": "10 mm", "dropped": "1 mm", "cover": "1 mm"}
    flaw["interface"] = {"GIc": 300, "GIIc": 1500, "paris": {"C": 1e-4, "m": 3, "R": 0}}
    study = {"format": 1, "analysis": "life", "blade": "tube.yaml", "mesh": {"elements": 600}, "recorded": recorded}
    study |= {"ultimate": {"factor": 1}, "inspection": {"age": 1, "delaminations": [flaw]}, "blocks": {"longest": 10}}
    summary = run_study(write("life.yaml", study), tmp_path / "out")
    rate, critical = 0.003**2 * 160e6 * 40e6 / (4 * 200e6), np.pi * 0.001 / np.sqrt(3 * 0.003)
    crack, left = summary["cracks"][0], summary["inspection"]
    assert (crack["critical_because"], crack["critical_length_m"]) == ("buckles", pytest.approx(critical, rel=0.02))
    assert left["remaining_years"] == crack["years_to_critical"]
    assert crack["years_to_critical"] == pytest.approx((critical - 0.01) / (2e5 * 1e-4 * (rate / 1500) ** 3), rel=0.1)
    assert left["repaired"]["remaining_years"] is None


def test_a_cracked_patch_softens_the_blade_from_the_inspection_on(study, tmp_path):
    patch = {"span": [3, 3.6], "side": "pressure", "chord": [0.2, 0.44], "broken": "fibres"}
    found = {"age": 5, "cracked": [patch], "derating": None}
    keys = {"site": {"bin_width": 11, "duration": 60}, "load_factor": 0.3, "blocks": {"longest": 20}, "years": 6}
    summary = run_study(study("life", inspection=found, **keys), tmp_path / "out")
    before, after = (row for row in summary["history"] if row["years"] == 5)
    assert before["flap_stiffness"] > 0.9999 > 0.99 > after["flap_stiffness"]
    failed = [row for row in rows_of(tmp_path / "out/plies.csv") if row["year_of_failure_fibre_tension"]]
    assert {row["side"] for row in failed} == {"pressure side"}
    assert all(3 < float(row["span_m"]) < 3.6 for row in failed)


@pytest.mark.parametrize(
    ("keys", "said"),
    [
        (
            {"bonds": {"debonds": [{"line": "web", "span": [0.1, 0.5]}]}},
            r"debonds\[1\].*'web, suction side' has no bond",
        ),
        ({"bonds": {"debonds": [{"line": "tail", "span": [1, 2]}]}}, "no bond line 'tail'"),
        ({"bonds": {"debonds": [TAIL | {"span": [11, 13]}]}}, "end on the blade"),
        ({"bonds": {"debonds": [TAIL | {"span": [4, 4.001]}]}}, "no debond shorter than"),
        ({"bonds": {"debonds": [TAIL, TAIL | {"span": [4.9, 6]}]}}, r"debonds\[2\].*overlaps debond 1"),
        ({"bonds": {"debonds": [TAIL], "grow": True, "interface": {"GIc": 500}}}, "interface.*without 'paris'"),
        ({"bonds": {"interface": {"GIc": 500}}, "inspection": {"age": 1, "debonds": [TAIL]}}, "without 'paris'"),
        ({"inspection": {"age": 30, "debonds": [TAIL]}}, "'age' must be below"),
        ({"inspection": {"age": 3}}, "say what was found"),
        ({"inspection": {"age": 3, "cracked": [{"span": [1, 2], "side": "top"}]}}, "no side or web 'top'"),
    ],
)
def test_impossible_flaws_are_refused_before_anything_is_written(study, keys, said, tmp_path):
    with pytest.raises(InputError, match=said):
        run_study(
            study("life", site={"bin_width": 22, "duration": 20}, mesh={"elements": 120}, **keys), tmp_path / "out"
        )
    assert not (tmp_path / "out").exists()
