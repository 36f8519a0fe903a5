"""Predicted coupons against closed forms. With slope 10, Goodman's life is N = ((X - mean) / amplitude)^10."""

import math

import numpy as np
import pytest

from ccx_bridge import InputError, run_study
from ccx_bridge.coupons.outliers import odd_tests

X = 600e6
BAR = {"Xt": X, "Xc": X, "fatigue": {"slope": 10, "law": "goodman"}, "damage_rule": "linear"}
PLY = BAR | {"E1": 40e9, "E2": 10e9, "G12": 4e9, "nu12": 0, "Yt": 40e6, "Yc": 120e6, "S": 60e6}


def goodman(peak, ratio=0.0, strength=X):
    return ((strength - peak * (1 + ratio) / 2) / (peak * (1 - ratio) / 2)) ** 10


@pytest.fixture
def predict(write, tmp_path):
    def predict(material=BAR, tests=(), **entry):
        keys = {"format": 1, "analysis": "coupon", "material": material, "tests": list(tests), "predict": [entry]}
        summary = run_study(write("coupon.yaml", keys), tmp_path / "out")
        return summary["predictions"][0] | {"warnings": summary["warnings"]}

    return predict


def lives(prediction):
    return [row["life_cycles"] for row in prediction["results"]]


@pytest.mark.parametrize(("ratio", "like"), [(0.1, 0.1), (-1, -1), (10, 0.1)])
def test_constant_amplitude(predict, ratio, like):
    expected = [goodman(peak, like) for peak in (200e6, 400e6)]
    assert lives(predict(R=ratio, stress=["200 MPa", "400 MPa"])) == pytest.approx(expected, rel=2e-3)


@pytest.mark.parametrize(("first", "second"), [(400e6, 300e6), (300e6, 400e6)])
def test_two_blocks_follow_the_residual_strength(predict, first, second):
    """The first takes (X - S1) n / N1 of the strength, and the second goes on until that has fallen to S2."""
    count = 0.3 * goodman(first)
    expected = count + goodman(second) * (1 - 0.3 * (X - first) / (X - second))
    found = predict(blocks=[{"stress": first, "R": 0, "cycles": count}, {"stress": second, "R": 0}])
    assert lives(found) == pytest.approx([expected], rel=2e-3)


def test_sequence_and_repeated_blocks_agree_with_the_sum(predict, write):
    per_pass = (X - 300e6) / goodman(300e6) + 20 * (X - 200e6) / goodman(200e6)
    expected = 21 * (X - 300e6) / per_pass
    write("levels.csv", "level\n" + "".join(f"{level}\n" for level in [5, 35, *[5, 25] * 20]))
    sequence = predict(sequence={"file": "levels.csv", "zero": 5}, stress=300e6)
    blocks = predict(blocks=[{"stress": 300e6, "R": 0, "cycles": 1}, {"stress": 200e6, "R": 0, "cycles": 20}])
    assert lives(sequence) + lives(blocks) == pytest.approx([expected] * 2, rel=2e-3)


def test_cross_ply_cracks_first_and_its_fibres_then_take_the_load(predict):
    stress = 80e6
    cracking = goodman(stress * 10 / 25, strength=40e6)
    before, after = stress * 40 / 25, stress * 40 / 20.05
    rest = goodman(after) * (1 - cracking / goodman(before) * (X - before) / (X - after))
    (row,) = predict(PLY, layup="[0/90]s", R=0, stress=stress)["results"]
    assert (row["first_mode"], row["first_ply"]) == ("matrix_tension", 2)
    assert (row["first_failure_cycles"], row["life_cycles"]) == pytest.approx((cracking, cracking + rest), rel=5e-3)


def test_residual_strength_and_stiffness_against_tests(predict):
    """Shokrieh and Lessard: E / E0 = S / X + (1 - S / X) (1 - x^λ)^(1 / γ), with x = log(4 n) / log(4 N)."""
    life = goodman(300e6)
    stiffness = 0.5 + 0.5 * (1 - math.log(2 * life, 4 * life) ** 8) ** (1 / 2)
    rows = [{"cycles": life / 2, "residual_strength": 500e6, "stiffness": stiffness}, {"cycles": life / 4}]
    rows += [{"cycles": 2 * life, "residual_strength": 400e6}, {"cycles": 10, "run_out": "yes"}]
    material = BAR | {"E1": 40e9, "stiffness_loss": {"fibre": {"lambda": 8, "gamma": 2}}}
    found = predict(material, R=0, stress=300e6, measured={"rows": rows})
    assert (found["median_strength_error"], found["median_stiffness_error"]) == pytest.approx((-0.1, 0), abs=2e-3)
    assert (found["failures"], found["median_life_ratio"]) == (1, pytest.approx(4, rel=2e-3))
    assert found["broken_before_strength"] == 1


def test_card_that_the_study_fits_is_the_one_that_predicts(predict):
    rows = [{"stress": 900e6 * n**-0.125, "cycles": n * k} for n in (1e3, 1e5, 1e7) for k in (0.8, 1.25)]
    found = predict({"Xt": 900e6, "Xc": 700e6}, [{"type": "sn", "R": 0.1, "rows": rows}], R=0.1, stress=300e6)
    assert lives(found) == pytest.approx([3**8], rel=0.01)


def test_odd_tests_are_flagged_and_sound_ones_are_not(predict):
    stress = np.repeat([250e6, 300e6, 350e6], 8)
    life = goodman(stress) * np.tile([0.6, 0.8, 0.9, 1, 1, 1.1, 1.3, 1.6], 3)
    frequency = np.full(24, 5.0)
    assert not np.any(odd_tests(stress, life, frequency))
    life[[3, 12]], frequency[3] = life[[3, 12]] * [0.1, 30], 30
    rows = [{"stress": s, "cycles": n, "frequency": f} for s, n, f in np.transpose([stress, life, frequency]).tolist()]
    said = " ".join(predict(R=0, measured={"rows": rows})["warnings"])
    assert "1 test may be overheated, first rows, row 4" in said
    assert "1 test may be of another population, first rows, row 13" in said


@pytest.mark.parametrize(
    ("material", "entry", "said"),
    [
        (BAR, {"stress": 1e8}, "give one of 'R'"),
        (BAR, {"R": 0.1}, "give 'stress'"),
        (BAR, {"R": 0.1, "stress": 300}, "MPa"),
        (BAR, {"R": 0.1, "stress": 1e8, "layup": "[0/90]"}, "E1 is missing"),
        ({"Xt": X}, {"R": 0.1, "stress": 1e8}, "needs the strengths"),
        (PLY, {"R": 0.1, "stress": 1e8, "layup": "[0/90:1mm]"}, "every ply a thickness"),
    ],
)
def test_wrong_predictions_are_refused(predict, material, entry, said):
    with pytest.raises(InputError, match=rf"predict\[1\].*{said}"):
        predict(material, **entry)
