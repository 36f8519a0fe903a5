"""Records are made from closed forms, or by the material laws themselves, and reduced back."""

import numpy as np
import pytest
from conftest import EXAMPLES
from scipy import integrate, optimize, stats

import ccx_bridge
from ccx_bridge.coupons.scatter import Reliability, Sample, fit_line
from ccx_bridge.coupons.self_heating import endurance_limit
from ccx_bridge.coupons.toughness import foundation_correction
from ccx_bridge.errors import InputError
from ccx_bridge.files.writing import write_csv
from ccx_bridge.materials import laws
from ccx_bridge.materials.card import card
from ccx_bridge.materials.entry import MaterialEntry, define, library
from ccx_bridge.materials.interface import read_interface
from ccx_bridge.notes import Notes

approx = pytest.approx
B, H, E, G13 = 0.025, 0.002, 40e9, 4e9
ARMS = {"width": B, "arm": H}


@pytest.fixture
def table(tmp_path):
    def table(columns, name="t.csv"):
        write_csv(tmp_path / name, dict(zip(columns, np.broadcast_arrays(*columns.values()), strict=True)))
        return name

    return table


@pytest.fixture
def coupon(write, tmp_path):
    def coupon(*tests, **keys):
        path = write("coupon.yaml", {"format": 1, "analysis": "coupon", "tests": list(tests)} | keys)
        return ccx_bridge.run_study(path, tmp_path / "out")

    return coupon


def by_method(test, key="propagation_j_m2"):
    return {row["method"]: row[key] for row in test["results"]}


def test_tolerance_factor_is_that_of_the_tables():
    assert Reliability().tolerance_factor(10, 9) == approx(2.911, abs=1e-3)
    assert Reliability(0.9, 0.95).tolerance_factor(5, 4) == approx(3.407, abs=1e-3)


def test_samples_pool_as_their_values_do():
    assert vars(Sample.of([1, 2, 6]).pooled(Sample.of([4]))) == approx(vars(Sample.of([1, 2, 6, 4])))


def test_run_outs_are_fitted_as_scipy_fits_censored_data():
    """With both levels holding the same residuals, the line's fit is that of one censored normal sample."""
    residuals = np.random.default_rng(1).normal(0, 0.3, 40)
    over = residuals > 0.1
    mean, deviation = stats.norm.fit(stats.CensoredData.right_censored(residuals.clip(max=0.1), over))
    x = np.repeat([2.0, 2.5], 40)
    line = fit_line(x, 30 - 10 * x + np.tile(residuals.clip(max=0.1), 2), np.tile(over, 2))
    assert (line.slope, line.intercept) == approx((-10, 30 + mean), abs=1e-3)
    assert line.standard_deviation == approx(deviation * np.sqrt((line.freedom + 2) / line.freedom), rel=1e-3)


def test_survival_bound_holds_as_often_as_it_claims():
    random, x, held = np.random.default_rng(2), np.repeat([0.0, 1, 2, 3], 4), 0
    for _ in range(300):
        line = fit_line(x, np.minimum(y := random.normal(-x, 0.5), 0), y > 0)
        held += line.at(3) - line.margin(x, Reliability()) < -3 - 1.645 * 0.5
    assert 0.91 < held / 300 < 0.99


def test_tensile_records_give_moduli_and_strengths(table, coupon):
    strain = np.linspace(0, 0.02, 201)
    along = {
        "Force [kN]": E * strain * B * H / 1e3,
        "strain [%]": 100 * strain,
        "transverse strain [µε]": -0.3e6 * strain,
    }
    shear = np.linspace(0, 0.08, 401)
    stress = 2 * np.minimum(G13 * shear, 38e6 + 2e8 * shear)
    bias = {"stress [Pa]": stress, "strain [-]": 0.6 * shear, "transverse strain [-]": -0.4 * shear}
    pressed = {"load [N]": -1e10 * strain * B * H, "extension [mm]": -50 * strain}
    size = {"width": B, "thickness": H}
    found = coupon(
        {"type": "tension", "file": table(along), **size},
        {"type": "tension", "direction": 45, "file": table(bias, "bias.csv")},
        {
            "type": "compression",
            "direction": "transverse",
            "file": table(pressed, "c.csv"),
            "gauge_length": 0.05,
            **size,
        },
    )["cards"]["material"]
    expected = {"E1": E, "Xt": 800e6, "nu12": 0.3, "G12": G13, "S": 48e6, "E2": 1e10, "Yc": 200e6}
    assert {key: found[key] for key in expected} == approx(expected, rel=1e-4)


@pytest.mark.parametrize("load_span", [0, 0.1])
def test_sandwich_beams_of_two_spans_give_both_moduli(load_span, table, coupon):
    load, span = np.tile(np.linspace(0, 1000, 21), 2), np.repeat([0.2, 0.6], 21)
    rigidity, shear = 20e9 * 0.05 * (0.022**3 - 0.02**3) / 12, 30e6 * 0.05 * 0.021**2 / 0.02

    def compliance(length):  # by the unit load method
        x, reach = np.linspace(0, length / 2, 4001), (length - load_span) / 2
        return np.trapezoid(np.minimum(x, reach) * x / 2, x) / rigidity + reach / 2 / shear

    columns = {"specimen": np.repeat(["short", "long"], 21), "span [m]": span, "load [N]": load}
    columns["deflection [m]"] = load * [compliance(length) for length in span]
    sizes = {"width": 0.05, "face": 0.001, "core": 0.02, "load_span": load_span}
    summary = coupon({"type": "sandwich", "file": table(columns), **sizes}, core={"from": "pvc_foam_h80"})
    assert summary["tests"][0]["face_modulus_pa"] == approx(20e9, rel=1e-4)
    assert (summary["cards"]["core"]["G"], summary["cards"]["core"]["S"]) == approx(
        (30e6, 500 / 0.05 / 0.021), rel=1e-4
    )


def test_burn_off_finds_fibres_and_voids_and_feeds_the_micromechanics(coupon):
    row = {"mass": f"{10 + 0.5 * 2.5 + 0.48 * 1.2} g", "residue": "11.25 g", "crucible": "10 g", "volume": "1 cm^3"}
    burn = {"type": "burn_off", "rows": [row], "fibre_density": 2500, "matrix_density": 1200}
    mix = {"type": "micromechanics", "fibre": {"E": 76e9, "nu": 0.2}, "matrix": {"E": 4e9, "nu": 0.35}}
    summary = coupon(mix, burn)
    assert summary["tests"][1]["results"][0]["void_fraction"] == approx(0.02)
    assert (summary["cards"]["material"]["E1"], summary["cards"]["material"]["density"]) == approx((40e9, 1826))


def test_dcb_methods_agree_on_arms_with_a_root_rotation(table, coupon):
    crack = np.r_[np.full(20, 0.05), np.linspace(0.051, 0.09, 30)]
    lever = crack + 0.003
    load = np.sqrt(500 * E * B**2 * H**3 / 12) / lever * np.r_[np.linspace(0, 1, 20), np.ones(30)]
    columns = {"load [N]": load, "displacement [m]": 0.0005 + load * 8 * lever**3 / (E * B * H**3), "crack [m]": crack}
    columns["rotation [rad]"] = load * 12 * lever**2 / (E * B * H**3)
    summary = coupon({"type": "dcb", "file": table(columns), "geometry": ARMS, "large_displacement": False})
    (test,) = summary["tests"]
    assert test["specimens"][0]["crack_correction_m"] == approx(0.003, rel=1e-3)
    found = by_method(test)
    assert (found["corrected_beam"], found["compliance"], found["j"]) == approx((500,) * 3, rel=0.005)
    assert found["beam"] == approx(500 * np.mean(lever[20:] / crack[20:]), rel=1e-3)
    assert summary["cards"]["interface"]["GIc"] == approx(500, rel=1e-4)


def test_large_displacements_are_corrected_as_the_elastica_has_it(table, coupon):
    rigidity, toughness, rows = E * B * 0.001**3 / 12, 1000, []

    def arm(load, crack):  # from the pin, with the end slope that J = 2 P sin(θ) / b gives
        slope = np.arcsin(toughness * B / (2 * load))
        bend = lambda _, y: [-load * y[1] / rigidity, np.cos(y[0]), np.sin(y[0])]  # noqa: E731
        return slope, integrate.solve_ivp(bend, (0, crack), [slope, 0, 0], rtol=1e-9, atol=1e-12).y[:, -1]

    for crack in np.linspace(0.04, 0.07, 7):
        guess = np.sqrt(toughness * B * rigidity) / crack
        load = optimize.brentq(lambda p, crack=crack: arm(p, crack)[1][0], guess, 1.3 * guess)
        slope, (_, _, rise) = arm(load, crack)
        rows.append((load, 2 * rise, crack, 2 * slope))
    file = table(dict(zip(("load [N]", "opening [m]", "crack [m]", "rotation [rad]"), np.array(rows).T, strict=True)))
    found = by_method(coupon({"type": "dcb", "file": file, "geometry": {"width": B, "arm": 0.001}})["tests"][0])
    assert rows[-1][1] / rows[-1][2] > 0.6
    assert found["j"] == approx(toughness, rel=1e-5)
    assert found["corrected_beam"] == approx(toughness, rel=0.01)


@pytest.mark.parametrize("ligament", [0.01, 0.1])
def test_foundation_correction_solves_the_beam_equation(ligament):
    crack, decay = 0.04, 150.0
    roots = decay * np.array([1 + 1j, 1 - 1j, -1 + 1j, -1 - 1j])
    ends = np.array([roots**2, roots**3, roots**2 * np.exp(roots * ligament), roots**3 * np.exp(roots * ligament)])
    weights = np.linalg.solve(ends, [crack, 1, 0, 0])  # for P / EI = 1
    deflection = (weights.sum() - crack * weights @ roots).real + crack**3 / 3
    assert (crack + foundation_correction(crack, ligament, decay)) ** 3 / 3 == approx(deflection)


def bend_record(table, ratio, toughness, name):
    """Beam theory for a 100 mm span, by integrating M² / EI."""
    rigidity, crack = E * B * (2 * H) ** 3 / 12, np.r_[np.full(20, 0.036), np.linspace(0.0365, 0.044, 16)]
    compliance = (2 * 0.05**3 / 12 + (ratio - 1) * crack**3 / 12) / rigidity
    load = np.sqrt(2 * B * toughness * rigidity / (ratio - 1)) * 2 / crack * np.r_[np.linspace(0, 1, 20), np.ones(16)]
    if ratio == 8:  # this much of a crack is stable in an SLB too
        assert (np.diff(load * compliance) > 0).all()
    return table({"load [N]": load, "displacement [m]": load * compliance, "crack [m]": crack}, name)


def test_enf_and_slb_complete_an_interface_card(table, coupon, tmp_path):
    geometry, mixed = ARMS | {"span": 0.1}, 200 + 600 * (3 / 7) ** 2.5
    summary = coupon(
        {"type": "slb", "file": bend_record(table, 8, mixed, "slb.csv"), "geometry": geometry},
        {"type": "enf", "file": bend_record(table, 4, 800, "enf.csv"), "geometry": geometry, "ply": {"E1": E}},
        interface={"GIc": "0.2 N/mm", "normal_strength": "30 MPa"},
    )
    assert by_method(summary["tests"][1]) == approx(
        dict.fromkeys(("beam", "corrected_beam", "compliance", "cbbm", "modulus"), 800), rel=1e-3
    )
    made = read_interface("interface.yaml", tmp_path / "out", Notes())
    assert (made.GIc, made.GIIc, made.eta, made.normal_strength) == approx((200, 800, 2.5, 30e6), rel=1e-3)


def test_sandwich_slb_gives_shahs_difference(table, coupon):
    ratio = (E * (0.014**3 - 0.01**3) + 1e8 * 0.01**3) / (E * H**3)
    test = {"type": "slb", "file": bend_record(table, ratio, 1100, "slb.csv"), "geometry": ARMS | {"span": 0.1}}
    summary = coupon(test | {"ply": {"E1": E}, "core": {"thickness": 0.01, "modulus": 1e8}}, interface={"GIc": 600})
    assert summary["cards"]["interface"]["GIIc"] == approx(500, rel=1e-3)


def test_paris_constants_from_a_dcb_at_constant_opening(table, coupon):
    crack, opening = np.linspace(0.05, 0.065, 61), 0.004
    fine = np.linspace(0.05, 0.065, 6001)
    release = 3 * E * H**3 * opening**2 / (16 * fine**4)
    cycles = integrate.cumulative_trapezoid(1 / (2e-4 * (release / 300) ** 6), fine, initial=0)[::100]
    columns = {"cycles": cycles, "crack [m]": crack, "load [N]": opening * E * B * H**3 / (8 * crack**3)}
    test = {"type": "paris", "file": table(columns | {"displacement [m]": opening}), "geometry": {"width": B}}
    law = coupon(test, interface={"GIc": 300, "paris": {"threshold": 40}})["cards"]["interface"]["paris"]
    assert law == approx({"C": 2e-4, "m": 6, "R": 0.1, "threshold": 40}, rel=2e-3)


def test_a_crack_that_stands_gives_the_threshold(coupon):
    rows = [{"G": g, "rate": 1e-4 * (g / 800) ** 4 * (g > 120)} for g in (100, 120, 200, 300, 400)]
    summary = coupon({"type": "paris", "mode": "II", "rows": rows}, interface={"GIc": 200, "GIIc": 800})
    assert summary["cards"]["interface"]["paris"] == approx({"C": 1e-4, "m": 4, "R": 0.1, "threshold": 30})


@pytest.mark.parametrize(
    ("model", "constants"), [("goodman", {"slope": 11}), ("harris", {"A": 1.3, "B": 0.2, "f": 1.06})]
)
def test_life_models_are_recovered(model, constants, table, coupon):
    mean, amplitude = np.meshgrid([-1.2, 0, 1.2], [0.12, 0.15, 0.18, 0.21])
    q, a = (mean * amplitude).ravel(), amplitude.ravel()
    if model == "goodman":
        life = ((1.6 - np.abs(2 * q - 0.4)) / (2 * a)) ** 11
    else:
        life = 10 ** ((np.log(a / 1.06) / np.log((1 - q) * (0.6 + q)) - 1.3) / 0.2)
    file = table({"max_stress_MPa": 1e3 * (q + a), "min_stress_MPa": 1e3 * (q - a), "cycles": life})
    summary = coupon({"type": "sn", "file": file}, material={"Xt": 1e9, "Xc": 6e8}, life_model=model)
    assert summary["cards"]["material"]["fatigue"]["fibre"] == approx(constants | {"scatter": 0}, rel=1e-4)


def test_a_ratio_is_left_out_and_predicted_between_its_neighbours(table, coupon):
    """With one slope, the lines of constant life are straight: 1/peak at R = -0.5 follows from the other two."""
    life, tests = np.array([1e3, 1e4, 1e5, 1e6]), []
    for ratio, strength in ((0, 900), (-1, 600), (-0.5, 720)):
        file = table({"amplitude [MPa]": strength * life**-0.1 * (1 - ratio) / 2, "cycles": life}, f"{ratio}.csv")
        tests.append({"type": "sn", "file": file, "R": ratio, "leave_out": [-0.5] * (ratio == -0.5)})
    summary = coupon(*tests, material={"Xt": 1e9, "Xc": 7e8})
    curves = summary["cards"]["material"]["fatigue"]["fibre"]["curves"]
    assert curves == [approx({"R": 0, "strength": 9e8, "slope": 10}), approx({"R": -1, "strength": 6e8, "slope": 10})]
    assert summary["diagrams"][0]["results"][2]["left_out_rms_error"] < 1e-4


def test_degradation_constants_are_those_that_the_laws_were_run_with(table, coupon):
    entry = {"from": "cardenas_ply", "density": 1600, "nu12": 0.3}
    ply = define({"ply": MaterialEntry.model_validate(entry)}, {}, None)["ply"]
    constants, peak = card(ply), 600e6
    life = laws.cycles_to_failure(constants, 0, 0.55 * peak, 0.45 * peak)
    cycles = np.geomspace(1, 0.95 * life, 12)
    states = np.array(
        [laws.after_cycles(constants, laws.new_states(1)[0], 0, 0.55 * peak, 0.45 * peak, n - 0.25) for n in cycles]
    )
    columns = {"stress [Pa]": peak, "cycles": cycles, "residual strength [Pa]": ply.Xt * (1 - states[:, 0])}
    file = table(columns | {"modulus [Pa]": ply.E1 * (1 - states[:, 5])})
    tests = [{"type": kind, "file": file, "R": 0.1} for kind in ("strength_loss", "stiffness_loss")]
    found = coupon(*tests, material=entry)["cards"]["material"]
    assert found["strength_loss"]["fibre_tension"] == approx(vars(library()["cardenas_ply"].strength_loss[0]), rel=1e-3)
    assert found["stiffness_loss"]["fibre"] == approx({"lambda": 14.57, "gamma": 0.3024}, rel=1e-3)


def test_self_heating_finds_a_planted_knee_in_a_record_with_warming_grips(table, coupon):
    levels = np.arange(10, 61, 5.0)
    settled = 0.02 * levels + 0.3 * np.maximum(levels - 33, 0)
    rise = np.r_[0, np.outer(settled, np.minimum(np.arange(1, 11) / 5, 1)).ravel()]
    grips = np.linspace(0, 2, len(rise))
    columns = {"stress [MPa]": np.r_[0, np.repeat(levels, 10)], "temperature [°C]": 21 + rise + grips}
    file = table(columns | {"upper grip [°C]": 20 + 1.5 * grips, "lower grip [°C]": 22 + 0.5 * grips})
    summary = coupon({"type": "self_heating", "file": file, "R": 0.1, "life": 1e6}, material={"Xt": 110e6})
    (row,), (a, b, c) = summary["tests"][0]["results"], np.polyfit(levels, settled, 2)
    assert (row["two_lines_pa"], row["upper_line_pa"]) == approx((33e6, 0.3 * 33e6 / 0.32), rel=1e-4)
    assert row["tangent_pa"] == approx(1e6 * (a * 60**2 - c) / (2 * a * 60 + b), rel=1e-4)
    (curve,) = summary["cards"]["material"]["fatigue"]["fibre"]["curves"]
    assert curve["strength"] * 1e6 ** (-1 / curve["slope"]) == approx(33e6, rel=1e-4)


def test_noise_on_a_straight_line_is_seldom_a_knee():
    random, stress = np.random.default_rng(3), np.linspace(10e6, 50e6, 9)
    assert sum(endurance_limit(stress, 4e-8 * stress + random.normal(0, 0.1, 9)).knee for _ in range(100)) <= 5


def test_damage_rate_law_from_falling_moduli(table, coupon):
    stress = np.repeat([30, 35, 40, 45], 11)
    damage = np.cumsum(1000 * 1e-9 * np.exp(0.15 * stress))
    columns = {"stress [MPa]": stress, "cycles": 1000 * np.arange(44), "modulus [GPa]": 19 * (1 - damage + damage[0])}
    (row,) = coupon({"type": "damage_rate", "file": table(columns)})["tests"][0]["results"]
    assert (row["alpha"], row["beta_per_pa"]) == approx((1e-9, 0.15e-6), rel=2e-3)


def test_an_mn_card_serves_a_screening_study(coupon, write, tmp_path):
    rows = [{"moment": 20 * life**-0.1, "cycles": life} for life in (1e4, 1e5, 1e6)]
    assert coupon({"type": "mn", "rows": rows, "ultimate": 20})["tests"][0]["results"][0][
        "slope_from_ultimate"
    ] == approx(10)
    study = {"curve": "out/curve.yaml", "programs": [{"blocks": [{"moment": 5, "cycles": 1000}]}]}
    summary = ccx_bridge.run_study(write("s.yaml", {"format": 1, "analysis": "screening"} | study), tmp_path / "s")
    assert summary["programs"][0]["life_cycles"] == approx(4**10)


def test_the_examples_card_runs_in_a_study_as_it_is(study, tmp_path):
    made = ccx_bridge.run_study(EXAMPLES / "synthetic-coupons.yaml", tmp_path / "coupons")["cards"]["material"]
    loads = [{"type": "point", "force": [1000, 0, 0]}]
    summary = ccx_bridge.run_study(
        study("static", materials={"ud": "coupons/material.yaml"}, loads=loads), tmp_path / "s"
    )
    assert any("ud: the study sets" in line and "Synthetic" in line for line in summary["assumptions"])
    assert f"{made['Xt'] / 1e6:g}" in (tmp_path / "s" / "materials.csv").read_text()


LIVES = "stress [MPa],cycles,runout\n"


@pytest.mark.parametrize(
    ("test", "text", "message"),
    [
        ({"type": "sn", "R": 0.1}, LIVES + "300,1e4,\n200,1e6,\n", r"t.csv, row 2 \(R = 0.1\): a fit needs at least 3"),
        ({"type": "sn", "R": 0.1}, LIVES + "300,1e4,\n200,1e6,\n99,1e7,yes\n", "3 points that are no run-outs, not 2"),
        ({"type": "sn", "R": 0.1}, LIVES + "300,1e4,\n300,2e4,\n300,3e4,\n", "two levels"),
        ({"type": "sn", "R": 0.1}, LIVES + "300,1e4,\n200,-5,\n", "row 3: 'cycles' must be above zero"),
        ({"type": "sn", "R": 0.1}, LIVES + "300,1e4,\n200,1e5,maybe\n", "row 3: 'run_out' must be yes, no or blank"),
        ({"type": "sn"}, LIVES + "300,1e4,\n", "row 2: give 'R'"),
        ({"type": "sn", "R": 0.1}, "stress,cycles\n300,1e4\n", "row 1: the column 'stress' has no unit"),
        ({"type": "sn", "where": {"runout": "y"}}, LIVES + "300,1e4,\n", "no row has runout = y"),
        ({"type": "tension"}, "stress [MPa],strain\n1,0.1\n", "row 1: the column 'strain' has no unit"),
        ({"type": "tension"}, "stress [MPa],strain [%]\n0,0\n800,2\n", "rows 2 to 3: the modulus needs at least 3"),
        ({"type": "tension"}, "load [N],strain [%]\n0,0\n800,2\n", "give 'width'"),
        ({"type": "dcb", "geometry": ARMS}, "load [N],displacement [mm]\n1,2\n", "first crack's length"),
        ({"type": "dcb", "geometry": ARMS, "method": "j"}, "load [N],opening [mm],crack [mm]\n9,2,40\n", "'rotation'"),
        ({"type": "self_heating"}, "stress [MPa],temperature rise [K]\n1,2\n2,3\n", "rows 2 to 3: .* 5 stress levels"),
        ({"type": "paris"}, "G [J/m2],rate [mm/cycle]\n1,2\n", "G over GIc"),
        ({"type": "strength_loss"}, "stress [MPa],cycles,residual_strength [MPa]\n1,2,3\n", "static strength Xt"),
        ({"type": "values"}, "specimen,Xt [MPa]\nA,\n", "there is no value of Xt"),
        ({"type": "values"}, "E1 [Pa]\n40\n", "E1: 40 Pa is too small.* '40 GPa'"),
        ({"type": "sn", "R": 0.1}, "stress [Pa],cycles\n300,1e4\n", "row 2: 300 Pa is too small.* '300 MPa'"),
        ({"type": "mn", "ultimate": 22}, "moment [kNm],cycles\n9,1e3\n8,1e4\n7,1e5\n", "the tests reach 9000 N·m"),
        ({"type": "dcb"}, "load [N],opening [mm],crack [mm]\n9,2,40\n", "'width', under 'geometry'"),
        ({"type": "values"}, "strength [MPa]\n1\n", "name the columns as keys of a card"),
    ],
)
def test_bad_records_are_refused_with_the_row_and_the_cause(test, text, message, write, coupon, tmp_path):
    write("t.csv", text)
    with pytest.raises(InputError, match=rf"tests\[1\]: .*{message}"):
        coupon(test | {"file": "t.csv"})
    assert not (tmp_path / "out").exists()


@pytest.mark.parametrize(
    ("test", "message"),
    [
        ({"type": "tension", "file": "t.csv", "width": 25}, "width: 25 m is too large.* '25 mm'"),
        ({"type": "dcb", "file": "t.csv", "geometry": {"arm": 2}}, "arm: 2 m is too large"),
        ({"type": "micromechanics", "fibre": {"E": 74, "nu": 0.2}, "matrix": {"E": 3e9, "nu": 0.3}}, "'74 GPa'"),
        ({"type": "burn_off", "file": "t.csv", "fibre_density": 2.56, "matrix_density": 1150}, "'2.56 g/cm3'"),
        ({"type": "values", "rows": [{"Xt": 9e8, "Xcc": 6e8}]}, "unknown key 'Xcc'. Did you mean 'Xc'"),
    ],
)
def test_slips_in_a_tests_keys_are_refused_with_a_suggestion(test, message, coupon):
    with pytest.raises(InputError, match=message):
        coupon(test)


def test_records_that_contradict_the_material_are_doubted(table, coupon):
    lives = [{"stress": 9e8 * life**-0.1, "cycles": life} for life in (1e3, 1e4, 1e5)]
    whole = {
        "type": "enf",
        "file": bend_record(table, 4, 800, "enf.csv"),
        "geometry": ARMS | {"span": 0.1, "arm": 2 * H},
    }
    summary = coupon({"type": "sn", "direction": 90, "R": 0.1, "rows": lives}, whole, material="glass_epoxy_ud")
    assert any("far above the static strength in 3 tests" in text for text in summary["warnings"])
    assert any("the thickness of one arm" in text for text in summary["warnings"])


def test_a_deviation_may_be_a_share_of_the_mean(coupon):
    (row,) = coupon({"type": "statistics", "key": "Xt", "mean": "900 MPa", "deviation": "5 %", "count": 5})[
        "properties"
    ]
    assert row["deviation"] == approx(45e6)


def test_a_characteristic_value_needs_three_specimens(coupon):
    with pytest.raises(InputError, match="Xt needs at least 3 specimens, not 2"):
        coupon({"type": "values", "rows": [{"Xt": 8e8}, {"Xt": 9e8}]}, basis="characteristic")


def test_the_rows_that_sum_a_table_up_are_no_specimens(write, coupon):
    write("t.csv", "specimen;Xt [MPa]\nA;800\nB;900\n;\nMean;850\nStd. dev;70,7\n")
    (row,) = coupon({"type": "values", "file": "t.csv"})["properties"]
    assert (row["count"], row["mean"]) == (2, 850e6)
