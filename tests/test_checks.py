"""Checks, their errors and the verdict; the stress length and the trailing edge's bond, from study files."""

import csv
from types import SimpleNamespace

import numpy as np
import pytest

from ccx_bridge import InputError, run_study
from ccx_bridge.blade.reading import load_blade
from ccx_bridge.mesh.mesher import mesh_blade
from ccx_bridge.notes import Notes
from ccx_bridge.shipped import shipped
from ccx_bridge.studies.checks import Check, passes, verdict
from ccx_bridge.studies.life.assessment import aged_errors
from ccx_bridge.studies.refinement import _compared
from ccx_bridge.verification.models import beam_file

LENGTH, RADIUS, WALL = 10.0, 0.5, 0.004
PLY = {"E1": 40e9, "E2": 10e9, "G12": 4e9, "nu12": 0, "density": 1900}
PLY |= {"Xt": 600e6, "Xc": 600e6, "Yt": 40e6, "Yc": 120e6, "S": 50e6}
AREA = np.pi * (2 * RADIUS - WALL) * WALL
GUST = [{"type": "aerodynamic", "wind": 16, "rpm": 52}]


def named(summary):
    return {check["name"]: check for check in summary["checks"]}


@pytest.mark.parametrize(
    ("figures", "expected"),
    [
        ([(0.5, 0.1), (0.9, 0.05)], True),
        ([(0.5, 0.1), (0.97, 0.05)], None),
        ([(0.5, 0.1), (1.03, 0.05)], None),
        ([(0.99, 0.05), (1.2, 0.05)], False),
        ([(0.5, 0.1), (None, None)], True),
        ([(None, None)], None),
    ],
)
def test_a_check_within_its_error_of_the_limit_leaves_the_verdict_open(figures, expected):
    assert passes([Check("buckling", utilisation, error=error) for utilisation, error in figures]) is expected


def test_an_open_verdict_says_what_would_settle_it():
    lines = verdict([Check("fibre_ultimate", 0.9, error=0.2)], "The blade", 500)
    assert lines[0] == "This mesh cannot tell whether the blade passes."
    assert "accuracy: 0.05" in lines[-1]
    assert "2,000 elements" in lines[-1]


def test_fibres_and_matrix_apart_on_a_mesh_that_is_refined_by_default(write, study, tmp_path):
    write("tube.yaml", beam_file(LENGTH, 2 * RADIUS, "circle", PLY, layup="[0:4mm]"))
    enclosed = np.pi * (RADIUS - WALL / 2) ** 2
    loads = [{"type": "point", "force": [0, 0, 120e6 * AREA], "moment": [0, 0, 2 * enclosed * WALL * 30e6]}]
    summary = run_study(study("static", blade="tube.yaml", loads=loads, mesh={}), tmp_path / "out")
    checks = named(summary)
    # Shear is the larger term, so Hashin's fibre criterion counts for the matrix, and the fibres keep their own term.
    assert checks["fibre_ultimate"]["utilisation"] == pytest.approx(0.2, rel=0.01)
    assert checks["matrix_ultimate"]["utilisation"] == pytest.approx(np.hypot(0.2, 0.6), rel=0.01)
    assert all(check["error"] <= 0.05 for check in checks.values())
    assert (summary["passes"], summary["elements"]) == (True, summary["refinement"][-1]["elements"])
    assert len(summary["refinement"]) == 2


def test_a_coarse_mesh_near_the_limit_gives_no_verdict(study, tmp_path):
    first = run_study(study("static", loads=GUST), tmp_path / "out")
    worst = max(first["checks"], key=lambda check: check["utilisation"])
    summary = run_study(study("static", loads=GUST, load_factor=0.97 / worst["utilisation"]), tmp_path / "out")
    assert (summary["passes"], named(summary)[worst["name"]]["passes"]) == (None, None)
    assert any("To settle it" in line for line in summary["verdict"])
    assert any("Leave out 'mesh.elements'" in text for text in summary["warnings"])


def test_the_stress_length_can_be_set_and_the_raw_peak_stays(study, tmp_path):
    usual, short = (
        run_study(study("static", loads=GUST, mesh={"elements": 600}, **keys), tmp_path / "out")
        for keys in ({}, {"stress_length": "20 mm"})
    )
    ours, theirs = named(usual)["matrix_ultimate"], named(short)["matrix_ultimate"]
    assert ours["utilisation"] < theirs["utilisation"]
    assert ours["raw_utilisation"] == pytest.approx(theirs["raw_utilisation"])
    assert "mean radius" in " ".join(usual["assumptions"])
    assert "It is 0.02 m" in " ".join(short["assumptions"])
    with (tmp_path / "out/plies.csv").open() as file:
        raw = [float(row["raw_hashin"]) for row in csv.DictReader(file) if row["raw_hashin"] not in ("", "nan")]
    assert max(raw) == pytest.approx(ours["raw_utilisation"], rel=1e-3)
    with pytest.raises(InputError, match=r"stress_length.*'200 mm' meant"):
        run_study(study("static", loads=GUST, stress_length=200), tmp_path / "out")


@pytest.mark.parametrize("width", [0.02, 0.04])
def test_the_trailing_edge_bond_carries_bredts_shear_flow(write, study, tmp_path, width):
    """τ = T / (2 A w). NACA's four-digit sections enclose 0.685 t c."""
    write("wing.yaml", beam_file(LENGTH, 1.0, "NACA 0024", PLY, layup="[45:0.5mm/-45:0.5mm]s"))
    keys = {"trailing_edge": {"width": width, "adhesive": "glue"}, "mesh": {"elements": 900}}
    keys["materials"] = {"glue": {"from": "epoxy", "S": "10 MPa", "Xt": "1 GPa", "Xc": "1 GPa"}}
    loads = [{"type": "point", "span": 8, "moment": [0, 0, 1e3]}]
    summary = run_study(study("static", blade="wing.yaml", loads=loads, **keys), tmp_path / "out")
    with (tmp_path / "out/plies.csv").open() as file:
        rows = [row for row in csv.DictReader(file) if row["ply"] == "trailing edge bond"]
    middle = [abs(float(row["s12_pa"])) for row in rows if 3 < float(row["span_m"]) < 5]
    shear = 1e3 / (2 * 0.685 * 0.24 * width)
    assert np.mean(middle) == pytest.approx(shear, rel=0.05)
    # The largest is at the clamp or at the load, where warping is held.
    assert 0.95 < named(summary)["bond_ultimate"]["utilisation"] / (shear / 10e6) < 1.5
    assert f"a bond of glue, {1e3 * width:g} mm wide" in " ".join(summary["assumptions"])


def test_a_crease_that_governs_is_named(write, study, tmp_path):
    blade = beam_file(LENGTH, 1.0, "circle", PLY, layup="[0:4mm]")
    blade["stations"].insert(1, {"span": 1.5, "chord": 0.5, "airfoil": "circle", "pitch_axis": 0.5})
    blade["stations"][-1]["chord"] = 0.5
    write("tube.yaml", blade)
    summary = run_study(study("static", blade="tube.yaml", loads=[{"type": "point", "force": [0, 0, 1e5]}]), tmp_path)
    angle = np.degrees(np.arctan(0.25 / 1.5))
    assert named(summary)["fibre_ultimate"]["place"]["detail"] == f"a crease of {angle:.2g}° in the surface"
    assert any("smooth: true" in line for line in summary["verdict"])


def test_twist_goes_on_rising_to_an_open_tip(study, tmp_path):
    loads = [{"type": "point", "moment": [0, 0, "10 kN*m"]}]
    keys = {"blade": "windio:IEA-15-240-RWT", "mesh": {"elements": 1500}}
    summary = run_study(study("static", loads=loads, **keys), tmp_path / "out")
    with (tmp_path / "out/deflection.csv").open() as file:
        twist = np.array([float(row["twist_deg"]) for row in csv.DictReader(file)])
    assert summary["tip_twist_deg"] == pytest.approx(twist[-1])
    assert (np.diff(twist[1:]) < 0).all()


def test_a_sandwich_tube_crimps_at_its_shear_stiffness(write, study, tmp_path):
    """N = G d² / c, for thin faces whose middles are d apart on a core of thickness c."""
    face = {"E": 20e9, "nu": 0.3, "density": 1800}
    blade = beam_file(2.0, 2 * RADIUS, "circle", face, layup="[m:1mm/foam:20mm/m:1mm]")
    blade["materials"]["foam"] = {"kind": "core", "E": 26e6, "nu": 0.3, "density": 60}
    write("tube.yaml", blade)
    crimping = 10e6 * 0.021**2 / 0.02 * 2 * np.pi * (RADIUS - 0.011)
    keys = {"blade": "tube.yaml", "loads": [{"type": "point", "force": [0, 0, -crimping / 2]}], "modes": 2}
    summary = run_study(study("buckling", **keys), tmp_path / "out")
    assert summary["crimping_factor"] == pytest.approx(2, rel=0.03)
    assert summary["buckling_factor"] == min(summary["crimping_factor"], summary["eigenvalue_factor"])
    assert named(summary)["buckling"]["utilisation"] == pytest.approx(1 / summary["buckling_factor"])


@pytest.mark.parametrize(("coarser", "expected"), [(0.4, None), (0.79, True)])
def test_an_eigenvalue_that_rises_behind_crimping_leaves_the_verdict_open(coarser, expected):
    blade = load_blade(str(shipped("examples") / "small-blade.yaml"), Notes())
    levels = []
    for elements, eigen in ((300, coarser), (600, 0.8)):
        mesh = mesh_blade(blade, elements)
        rows = np.ones(len(mesh.spans) - 1)
        rising = Check("buckling", eigen, by_row=rows, is_local=False)
        levels.append(_compared(mesh, [Check("buckling", 0.85, by_row=rows, is_local=False, rising=rising)], levels))
    assert levels[-1].checks[0].passes is expected


@pytest.mark.parametrize(("failed_at", "error"), [(0.5, 0.02), (0.9, np.hypot(0.02, 0.6))])
def test_a_failure_late_in_the_life_leaves_its_aged_check_in_doubt(failed_at, error):
    """2 % in stress is a factor of 1.22 in time at a slope of 10. The failure has added 0.6 of the utilisation."""
    study = SimpleNamespace(factors={"core": SimpleNamespace(value=1)}, ultimate=SimpleNamespace(loads=[], factor=1.35))
    new = [Check("core_ultimate", 0.54, error=0.02), Check("core_fatigue", 2, error=0.02)]
    [aged] = aged_errors([Check("core_ultimate_aged", 1.35)], new, 10, study, {"core": failed_at})
    assert aged.error == pytest.approx(error)
