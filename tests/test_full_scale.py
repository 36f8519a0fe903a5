"""Test studies: records as labs keep them, planning, root motion and the fit, against statics and beam theory."""

import csv

import numpy as np
import openpyxl
import pytest
import rainflow
from conftest import EXAMPLES

from ccx_bridge import InputError, SolverError, run_study
from ccx_bridge.files.yaml_file import read_yaml
from ccx_bridge.hand_methods.equivalent_load import MomentSpectrum, counted_classes
from ccx_bridge.rig.stiffness_fit import fit_stiffness
from ccx_bridge.verification.beams import DENSITY, ISOTROPIC, E, G
from ccx_bridge.verification.models import beam_file
from ccx_bridge.verification.rigs import SQUARE

LENGTH, FORCE = 20.0, 2e3
AREA, STIFFNESS = 0.5**2 - 0.46**2, E * (0.5**4 - 0.46**4) / 12
WEIGHT = DENSITY * AREA * 9.80665  # per length
PULL = {"direction": "PTS", "saddles": [{"span": LENGTH, "force": FORCE}]}


def deflection(span):
    return FORCE * span**2 * (3 * LENGTH - span) / (6 * STIFFNESS) + FORCE * span / (G * 2 * 0.46 * 0.02)


def strain(span):
    return FORCE * (LENGTH - span) * 0.25 / STIFFNESS


@pytest.fixture
def statics(write, tmp_path):
    """Runs a test study without a blade."""
    return lambda **keys: run_study(write("study.yaml", {"format": 1, "analysis": "test"} | keys), tmp_path / "out")


@pytest.fixture
def box(write, statics):
    """Runs a test study of a square box, by default with small deflections."""
    write("box.yaml", beam_file(LENGTH, 0.5, SQUARE, ISOTROPIC, layup="[m:20mm]"))
    usual = {"blade": "box.yaml", "mesh": {"elements": 200}, "large_deflection": False, "cases": [PULL]}
    return lambda **keys: statics(**usual | keys)


def test_long_wide_and_listed_records_give_the_same_readings(box, write, tmp_path):
    tip, gauge = deflection(LENGTH), strain(5)
    write(
        "sensors.csv",
        "Sensor;Quantity;Span (m);Side;Chord (%)\nDW1;deflection;20;;\nSG1;strain;5;PS;50\nSG2;strain;9;LE;",
    )
    write("listed.csv", f"sensor,value,unit\nDW1,{tip / 0.0254},in\nSG1,{1e6 * gauge},µε\n")
    write(
        "long.csv", f"case,sensor,deflection_mm,strain [%],note\npts,DW1,{1e3 * tip},,fine\nPTS,SG1,,{100 * gauge},\n"
    )
    book = openpyxl.Workbook()
    sheet = book.create_sheet("Steps")
    for row in (["Load [%]", "DW1 [mm]", "SG1 [µm/m]"], *([k, 10 * k * tip, 1e4 * k * gauge] for k in (0, 50, 100))):
        sheet.append(row)
    book.save(tmp_path / "wide.xlsx")
    files = ["sensors.csv", "listed.csv", "long.csv", {"file": "wide.xlsx", "sheet": "steps"}]
    summary = box(measurements=files, tolerance="2 %")
    *read, unread = summary["readings"]
    assert [each["level"] for each in read] == [1, 1, 1, 1, 0, 0, 0.5, 0.5, 1, 1]
    assert [r["measured"] for r in read] == pytest.approx(
        [r["level"] * {"DW1": tip, "SG1": gauge}[r["sensor"]] for r in read]
    )
    assert (summary["agrees"], summary["contradictions"]) == (True, [])
    assert (unread["sensor"], unread["measured"], unread["predicted"]) == ("SG2", None, pytest.approx(0, abs=1e-8))
    assert any("'note' is not read" in text for text in summary["warnings"])


def test_the_verdict_follows_each_quantitys_tolerance_and_names_a_wrong_sign(box):
    rows = [
        {"span": LENGTH, "deflection": deflection(LENGTH) / 1.08},
        {"sensor": "SG", "span": 5, "side": "suction", "chord": 0.5, "strain": -strain(5) / 1.08},
        {"sensor": "turned", "span": 9, "side": "suction", "chord": 0.5, "strain": strain(9)},
    ]
    summary = box(measurements=rows, tolerance={"deflection": "5 %"}, synthetic=True)
    assert [each["within_tolerance"] for each in summary["readings"]] == [False, True, False]
    assert [each["error"] for each in summary["readings"]] == pytest.approx([0.08, 0.08, -2], abs=0.015)
    assert summary["agrees"] is False
    assert "synthetic" in summary["verdict"][0]
    assert any(text.startswith("'turned' would agree with the opposite sign") for text in summary["warnings"])


def test_a_loggers_file_needs_no_column_but_its_sensors_and_a_lost_unit_is_named(statics, write):
    write("log.csv", f"M1 (root) [kNm],M2 [Nm]\n{FORCE * LENGTH / 1e3},{FORCE * 10 / 1e3}\n")
    sensors = [{"sensor": name, "quantity": "moment", "span": span} for name, span in (("M1 (root)", 0), ("M2", 10))]
    summary = statics(cases=[PULL], measurements=[*sensors, "log.csv"])
    assert [each["within_tolerance"] for each in summary["readings"]] == [True, False]
    assert any(text.startswith("'M2' would agree at a thousand times") for text in summary["warnings"])


@pytest.mark.parametrize("known_by", ["sensor", "rotation", "stiffness"])
def test_root_rotation_is_taken_out_of_the_measurements(box, known_by):
    turn = 0.004
    rows = [{"span": span, "deflection": deflection(span) + turn * span} for span in (8, 20)]
    keys = {
        "sensor": {"measurements": [*rows, {"span": 0, "slope": f"{turn} rad"}]},
        "rotation": {"cases": [PULL | {"root_rotation": f"{turn} rad"}]},
        "stiffness": {"root_stiffness": f"{FORCE * LENGTH / np.degrees(turn) / 1e3} kN*m/deg"},
    }[known_by]
    readings = box(**{"measurements": rows} | keys)["readings"]
    assert [each["root_correction"] for each in readings] == pytest.approx([8 * turn, 20 * turn])
    assert [each["error"] for each in readings] == pytest.approx([0, 0], abs=0.015)


def test_untared_sensors_feel_the_weight_from_the_side_that_is_up(box):
    sag, sensors = WEIGHT * LENGTH**4 / (8 * STIFFNESS), [{"quantity": "deflection", "span": 20, "direction": "PTS"}]
    cases = [
        PULL | {"name": "down"},
        PULL | {"name": "up", "up": "suction side"},
        PULL | {"name": "tilted", "tilt": 30},
        {"direction": "TTL", "up": "pressure", "saddles": [{"span": 20, "force": 1, "mass": f"{FORCE / 9.80665} kg"}]},
    ]
    found = [each["predicted"] for each in box(cases=cases, tare=False, measurements=sensors)["readings"]]
    tip = deflection(LENGTH)
    assert found == pytest.approx([tip + sag, tip - sag, (tip + sag) * np.cos(np.pi / 6), tip + sag], rel=0.015)


def test_mass_and_frequencies_are_compared_and_fitted(box, write):
    first = 1.87510**2 / (2 * np.pi * LENGTH**2) * np.sqrt(STIFFNESS / (DENSITY * AREA))
    soft = [0.9 * first, 0.9 * first * 6.2669 * 0.985]  # shear and rotary inertia take about 1.5 % off the second
    write("modes.csv", f"mode,frequency [Hz]\n1,{soft[0]}\nmode 2,{soft[0]}\n3,{soft[1]}\n")
    rows = ["modes.csv", {"mass": f"{DENSITY * AREA * LENGTH / 1e3} t", "centre_of_gravity": 10}]
    summary = box(cases=[], measurements=rows, fit={"zones": ["wall"]})
    assert [each["error"] for each in summary["readings"]] == pytest.approx([1 / 0.9 - 1] * 3 + [0, 0], abs=0.02)
    assert summary["fit"]["zones"][0]["factor"] == pytest.approx(0.81, rel=0.02)


def test_the_fit_names_what_the_readings_cannot_identify():
    shares = np.array([[1, 0, 0, 0], [1, 0.5, 0.5, 0], [0.5, 1, 1, 0]] * 3)  # of each zone in each reading

    def errors(factors):
        return (shares @ (1 / factors) / (shares @ [1 / 0.7, 1, 1, 1]) - 1) / 0.01

    fit, names = fit_stiffness(lambda factors: (errors(factors), errors), 4, np.zeros(9, int)), list("abcd")
    assert fit.factors[0] == pytest.approx(0.7, rel=2e-3)
    reasons = [fit.obstacle(zone, names) for zone in range(4)]
    assert reasons[:3] == [None, "the readings cannot tell it from 'c'", "the readings cannot tell it from 'b'"]
    assert "too little" in reasons[3]


def test_planning_finds_shahs_loads_from_his_target_moments(statics):
    study = read_yaml(EXAMPLES / "shah-test.yaml")
    cases = [case | {"saddles": [{"span": saddle["span"]} for saddle in case["saddles"]]} for case in study["cases"]]
    planned = statics(cases=cases, measurements=str(EXAMPLES / study["measurements"]))["cases"]
    assert [s["force_n"] / 1e3 for s in planned[0]["saddles"]] == pytest.approx(
        [11.2, 17.2, 25.3, 27.4, 22.7], abs=0.11
    )
    assert [s["force_n"] / 1e3 for s in planned[2]["saddles"]] == pytest.approx([24.9, 23.9], abs=0.01)


def test_a_plan_covers_a_curved_target_or_says_that_it_cannot(statics):
    spans = np.arange(0, 31.0)
    target = [{"span": span, "moment": -1e3 * (30 - span) ** 2} for span in spans.tolist()]
    free = {"direction": "STP", "factor": 1.1, "target": target, "saddles": [{"span": s} for s in (10, 18, 24, 29)]}
    weak = free | {"name": "weak", "saddles": [{"span": 29, "max_force": "10 kN"}], "target_span": [0, 10]}
    enough, short = statics(cases=[free, weak])["cases"]
    moments = sum(s["force_n"] * (s["span_m"] - spans[:27]).clip(0) for s in enough["saddles"])
    assert (moments / (1.1e3 * (30 - spans[:27]) ** 2)).min() == pytest.approx(1)
    assert (enough["target"]["met"], short["target"]["met"]) == (True, False)
    assert enough["target"]["highest"] == pytest.approx(36 / 5 * 2.9 / 15.3)  # one saddle serves 24 to 26.1 m
    assert short["saddles"][0]["force_n"] == pytest.approx(1e4)


def test_a_plan_allows_for_weight_cables_and_the_bent_shape(box):
    wanted, pulley = 900e3, np.array([15.0, 16.0])
    saddle = {"span": 20, "pulley": {"distance": 15, "along": -4}}
    case = {"direction": "PTS", "saddles": [saddle], "target": [{"span": 0, "moment": wanted}]}
    sensors = [{"quantity": "deflection", "span": span} for span in np.linspace(0.5, 20, 40).tolist()]
    summary = box(cases=[case], large_deflection=True, tare=False, measurements=sensors)
    across = np.array([0, *(each["predicted"] for each in summary["readings"])])
    along = np.concatenate([[0], np.cumsum(np.sqrt(0.25 - np.diff(across) ** 2))])
    cable = pulley - [across[-1], along[-1]]
    arm = (along[-1] * cable[0] - across[-1] * cable[1]) / np.linalg.norm(cable)
    assert across[-1] > 3
    moment = summary["cases"][0]["saddles"][0]["force_n"] * arm + WEIGHT * np.trapezoid(along, dx=0.5)
    assert moment == pytest.approx(wanted, rel=3e-3)


def test_a_pulley_that_the_blade_would_pass_gives_no_result(box, tmp_path):
    saddle = {"span": 20, "force": "30 kN", "pulley": {"distance": 0.5}}
    with pytest.raises(SolverError, match=r"no equilibrium under STP.* pulley"):
        box(cases=[PULL, {"direction": "STP", "saddles": [saddle]}], large_deflection=True)
    assert not (tmp_path / "out" / "summary.json").exists()


def test_equivalent_loads_along_the_span_from_a_table_of_ranges(statics, write):
    write("spectrum.csv", "span [m],range [kNm],cycles\n0,200,1e8\n0,400,1e5\n10,100,1e8\nTotal,,2e8\n")
    case = {"direction": "LTT", "fatigue": {"cycles": 2e6, "spectrum": "spectrum.csv", "slope": 9}}
    loads = statics(cases=[case])["cases"][0]["fatigue"]["equivalent_loads"]
    expected = [((1e8 * 1e5**9 + 1e5 * 2e5**9) / 2e6) ** (1 / 9), 5e4 * 50 ** (1 / 9)]
    assert [(each["amplitude_nm"], each["mean_nm"]) for each in loads] == [(pytest.approx(a), 0) for a in expected]


def test_counted_classes_keep_the_damage_of_every_cycle():
    series = 3 + np.random.default_rng(0).standard_normal(3000).cumsum() / 30
    damage = sum(n * (size / 2 / (20 - abs(mean))) ** 10 for size, mean, n, *_ in rainflow.extract_cycles(series))
    assert MomentSpectrum(0, *counted_classes(series, 10).T, ultimate=20).damage(10) == pytest.approx(damage, rel=1e-3)


def test_a_life_study_gives_the_spectrum_of_its_own_gravity_cycles(statics, write):
    """At a fixed speed and with hardly any air, the root's edgewise moment swings by the blade's weight once a turn."""
    rotor = {"max_rpm": 10, "cut_in": 0.1, "cut_out": 30, "tilt": 0}
    write("box.yaml", beam_file(LENGTH, 0.5, SQUARE, ISOTROPIC, layup="[m:20mm]") | {"rotor": rotor})
    site = {"air_density": 1e-4, "duration": 120, "bin_width": 10}
    life = {"format": 1, "analysis": "life", "blade": "box.yaml", "mesh": {"elements": 200}, "site": site}
    write("life.yaml", life | {"aeroelastic": False})
    case = {"direction": "TTL", "fatigue": {"cycles": 1e6, "service": "life.yaml"}}
    root = statics(cases=[case])["cases"][0]["fatigue"]["equivalent_loads"][0]
    turns = 10 * 60 * 24 * 365.25 * 20
    assert root["amplitude_nm"] == pytest.approx(WEIGHT * LENGTH**2 / 2 * (turns / 1e6) ** 0.1, rel=0.02)


@pytest.mark.parametrize(
    ("kind", "rows"),
    [
        ("repeated", [{"span": 10, "deflection": 0.1}, {"span": 10, "deflection": 0.12}]),
        ("along_span", [{"span": 10, "deflection": -0.1}, {"span": 15, "deflection": -0.08}]),
        ("load_steps", [{"span": 10, "level": 0.6, "twist": 1}, {"span": 10, "level": 0.8, "twist": 0.9}]),
        ("equilibrium", [{"span": 10, "moment": 1.2 * FORCE * 10}]),
        ("target", [{"span": 0, "target_moment": 41e3}, {"span": 10, "target_moment": 20.5e3}]),
        (None, [{"span": 0, "target_moment": 38e3}, {"span": 10, "target_moment": 12e3}]),  # a design curve
        (None, [{"span": 10, "deflection": 0.1}, {"span": 10, "deflection": 0.101}, {"span": 15, "deflection": 0.2}]),
    ],
)
def test_contradictions(statics, kind, rows):
    assert [each["kind"] for each in statics(cases=[PULL], measurements=rows)["contradictions"]] == [kind] * bool(kind)


def test_the_box_beam_example_agrees_with_its_measurements(write, tmp_path):
    study = read_yaml(EXAMPLES / "box-beam-test.yaml") | {"blade": str(EXAMPLES / "box-beam.yaml")}
    assert run_study(write("study.yaml", study | {"mesh": {"elements": 200}}), tmp_path / "out")["agrees"]
    with (tmp_path / "out" / "readings.csv").open(encoding="utf-8") as file:
        assert [row["verdict"] for row in csv.DictReader(file)] == ["within"] * 8


@pytest.mark.parametrize(
    ("table", "keys", "message"),
    [
        ("span [m],deflection [mm]\n5,1\n21,9", {}, r"m.csv, row 3: the sensor .* at 21 m is off the blade.* to 20 m"),
        ("DW1 [mm]\n5", {}, r"m.csv, row 1: no column is a listed sensor"),
        ("span [m],side,strain [-]\n5,LE,300", {}, r"row 2: strain: .* write '300 µε'"),
        ("span [m],deflection\n5,1", {}, r"m.csv, row 1: the column 'deflection' has no unit"),
        ("span [m],side,strain\n5,LE,100", {}, r"row 1: the column 'strain' has no unit"),
        ("span [m],deflection [kN]\n5,1", {}, r"row 1: the column 'deflection' has a wrong unit"),
        ("span [m],side,chord,strain [µε]\n5,SS,1.4,100", {}, r"row 2: chord: should be less than or equal to 1"),
        ("span [m],side,strain [µε]\n5,suction,100", {}, r"row 2: a place on the skin needs both 'side' and 'chord'"),
        ("span [m],side,strain [µε]\n5,spar,100", {}, r"row 2: 'spar' is neither a side nor a web"),
        ("case,span [m],twist [deg]\nSTP,5,1", {}, r"row 2: the study has no case 'STP'"),
        ("sensor,twist [deg]\nT1,1", {}, r"row 2: the twist has no 'span', and no row gives one for the sensor 'T1'"),
        ("quantity,span [m],value\ntwist,5,1", {}, r"row 2: the value has no unit"),
        ("mode,frequency [Hz]\nwobble,1", {}, r"row 2: a frequency needs a 'mode'"),
        ("span [m],deflection [mm]\n5,1\n9,3", {"fit": True}, r"too few points for a fit.* 4 zones, but has 2 .*row 2"),
        ("span [m],twist [deg]\n5,1", {"fit": {"zones": ["wal"]}}, r"fit.zones\[1\]: .* Did you mean 'wall'"),
        (
            "mass [kg]\n5",
            {"cases": [PULL | {"saddles": [{"span": 25, "force": 1}]}]},
            r"saddles\[1\]: .* off the blade",
        ),
        ("mass [kg]\n5", {"cases": [PULL | {"saddles": [{"span": 5}]}]}, r"no 'force', and the case no 'target'"),
        ("mass [kg]\n5", {"cases": [PULL | {"direction": "up"}]}, r"'up' is no direction. Choose from: PTS"),
        ("mass [kg]\n5", {"cases": [PULL, PULL]}, r"two cases are called 'PTS'"),
        ("mass [kg]\n5", {"cases": [PULL | {"fatigue": {"cycles": 1, "R": 10}}]}, r"fatigue.R: R must be from -1"),
    ],
)
def test_bad_input_names_the_place_and_the_cause(box, write, tmp_path, table, keys, message):
    write("m.csv", table)
    with pytest.raises(InputError, match=message):
        box(measurements="m.csv", **keys)
    assert not (tmp_path / "out").exists()
