"""The C laws at a material point, against the formulas of their sources."""

import math
from dataclasses import replace
from itertools import pairwise

import numpy as np
import pytest
import rainflow as independent
from hypothesis import given, settings
from hypothesis import strategies as st

from ccx_bridge.materials import criteria, laws
from ccx_bridge.materials.card import card
from ccx_bridge.materials.material import MODES, Goodman, SNCurve, SNCurves
from ccx_bridge.materials.points import StressedPoints
from ccx_bridge.verification.one_element import cardenas_ply

PLY = cardenas_ply()
LINEAR = replace(PLY, life=(Goodman(10),) * 3, strength_loss=(None,) * 5, stiffness_loss=(None,) * 3)
NEW = laws.new_states(1)[0]


def life(material, direction, high, low):
    return laws.cycles_to_failure(card(material), direction, (high + low) / 2, (high - low) / 2)


def hashin(stress, material=PLY, state=NEW):
    points = StressedPoints(card(material)[None], np.zeros(1), np.array([*stress, 0, 0]).reshape(1, 5, 1))
    return points.hashin(np.ones((1, 1)), points.all, state[None].copy())[0]


def test_card_has_the_size_of_its_c_structure():
    assert laws.call("card_size") == len(card(PLY))


def test_transverse_life_is_normalised_by_the_compressive_strength():
    assert math.log10(life(PLY, 1, 27e6, 2.7e6)) == pytest.approx(6.5, abs=0.05)


def test_reversed_shear_counts_as_two_cycles_from_zero():
    assert life(PLY, 2, 70e6, -70e6) == pytest.approx(life(PLY, 2, 70e6, 0) / 2)
    assert life(PLY, 2, 70e6, -1) == pytest.approx(life(PLY, 2, 70e6, 0), rel=1e-6)
    assert life(PLY, 2, -7e6, -70e6) == life(PLY, 2, 70e6, 7e6)


@pytest.mark.parametrize(("mean", "amplitude"), [(0, 100e6), (300e6, 150e6), (-200e6, 60e6)])
def test_shifted_goodman(mean, amplitude):
    expected = ((820e6 + 450e6 - abs(2 * mean - 820e6 + 450e6)) / (2 * amplitude)) ** 10
    assert life(LINEAR, 0, mean + amplitude, mean - amplitude) == pytest.approx(expected)


CURVES = SNCurve(0.1, 900e6, 8), SNCurve(10, 460e6, 18), SNCurve(-1, 500e6, 11)
BY_CURVES = replace(LINEAR, life=(SNCurves(CURVES), None, None))


def on_curve(curve, cycles):
    peak = curve.strength * cycles ** (-1 / curve.slope)
    return np.array([peak, peak * curve.R] if curve.R < 1 else [-peak / curve.R, -peak])


@pytest.mark.parametrize("curve", CURVES)
def test_sn_curves_are_met_at_their_own_ratios(curve):
    assert life(BY_CURVES, 0, *on_curve(curve, 1e6)) == pytest.approx(1e6, rel=1e-6)


def test_lines_of_constant_life_are_straight_between_curves_and_end_at_the_strengths():
    corners = [np.full(2, 820e6), *(on_curve(CURVES[k], 1e5) for k in (0, 2, 1)), np.full(2, -450e6)]
    for first, second in pairwise(corners):
        assert life(BY_CURVES, 0, *(0.3 * first + 0.7 * second)) == pytest.approx(1e5, rel=1e-6)


def test_linear_strength_loss_meets_the_peak_at_the_life():
    cycles = life(LINEAR, 0, 400e6, 40e6)
    half = laws.after_cycles(card(LINEAR), NEW, 0, 220e6, 180e6, cycles / 2)
    assert 820e6 * (1 - half[0]) == pytest.approx((820e6 + 400e6) / 2)
    assert not laws.failed_modes(half).any()
    spent = laws.after_cycles(card(LINEAR), half, 0, 220e6, 180e6, 0.501 * cycles)
    assert laws.failed_modes(spent).tolist() == [True, False, False, False, False]


@pytest.mark.parametrize(("direction", "mean", "amplitude"), [(0, 330e6, 270e6), (1, -50e6, 40e6), (2, 40e6, 33e6)])
def test_splitting_a_block_changes_nothing(direction, mean, amplitude):
    cycles, state = 0.5 * laws.cycles_to_failure(card(PLY), direction, mean, amplitude), NEW
    for _ in range(100):
        state = laws.after_cycles(card(PLY), state, direction, mean, amplitude, cycles / 100)
    assert state.any()
    assert state == pytest.approx(laws.after_cycles(card(PLY), NEW, direction, mean, amplitude, cycles), rel=1e-6)


stresses = st.floats(-1, 1)
blocks = st.lists(st.tuples(st.integers(0, 2), stresses, st.floats(0, 1), st.floats(0, 9)), min_size=1, max_size=8)


@settings(derandomize=True, deadline=None)
@given(blocks, st.sampled_from([PLY, LINEAR, BY_CURVES]))
def test_damage_never_heals(history, material):
    state = NEW
    for direction, mean, amplitude, decades in history:
        scale = material.strengths[2 * direction]
        aged = laws.after_cycles(card(material), state, direction, mean * scale, amplitude * scale, 10**decades)
        assert (aged >= state - 1e-12).all()
        assert (aged[: laws.FAILED] <= 1).all()
        state = aged


@pytest.mark.parametrize("mode", range(5))
def test_hashin_reaches_one_at_each_strength_and_in_that_mode_alone(mode):
    stress = np.eye(3)[mode // 2] * PLY.strengths[mode] * (-1) ** mode
    assert hashin(stress) == pytest.approx(np.eye(5)[mode], abs=1e-6)


def test_hashin_adds_shear_to_the_larger_term():
    assert hashin([0.8 * 820e6, 0, 0.6 * 137e6])[MODES.index("fibre_tension")] == pytest.approx(1)
    indices = hashin([0.6 * 820e6, 0, 0.8 * 137e6])
    assert (indices[0], indices[4]) == pytest.approx((0.6, 1))


def test_hashin_uses_residual_strengths():
    state = NEW.copy()
    state[MODES.index("matrix_tension")] = 0.5
    assert hashin([0, 22.5e6, 0], state=state)[2] == pytest.approx(1)


@pytest.mark.parametrize(("mode", "lost"), [(0, [0, 1, 2]), (1, [0, 1, 2]), (2, [1]), (3, [1]), (4, [2])])
def test_sudden_loss(mode, lost):
    state = laws.new_states(1)
    laws.mark_failed(state, np.eye(5, dtype=bool)[mode])
    assert laws.stiffness_shares(card(PLY)[None], np.zeros(1), state)[0].tolist() == [
        0.01 if k in lost else 1 for k in range(3)
    ]


def test_static_criteria():
    strengths = np.array([PLY.strengths] * 5)
    at_strengths = np.array([np.eye(3)[mode // 2] * PLY.strengths[mode] * (-1) ** mode for mode in range(5)])
    for criterion in (criteria.tsai_wu, criteria.tsai_hill, criteria.max_stress):
        assert criterion(at_strengths, strengths) == pytest.approx(1)
    stress, (xt, xc, yt, yc, s) = np.array([[400e6, -60e6, 50e6]]), PLY.strengths
    s1, s2, shear = stress[0] / criteria.tsai_wu(stress, strengths[:1])
    linear = (1 / xt - 1 / xc) * s1 + (1 / yt - 1 / yc) * s2
    assert linear + s1**2 / (xt * xc) + s2**2 / (yt * yc) + (shear / s) ** 2 - s1 * s2 / (
        xt * xc * yt * yc
    ) ** 0.5 == pytest.approx(1)
    s1, s2, shear = stress[0] / criteria.tsai_hill(stress, strengths[:1])
    assert (s1**2 - s1 * s2) / xt**2 + (s2 / yc) ** 2 + (shear / s) ** 2 == pytest.approx(1)
    assert criteria.max_strain(stress, strengths[:1], 0.3, 0.018) == pytest.approx((400e6 + 0.3 * 60e6) / xt)


def test_rainflow_of_the_standard_history():
    ranges, _, counts = laws.rainflow(np.array([-2, 1, -3, 5, -1, 3, -4, 4, -2]))
    assert {size: counts[ranges == size].sum() for size in set(ranges)} == {3: 0.5, 4: 1.5, 6: 0.5, 8: 1, 9: 0.5}


@settings(derandomize=True, deadline=None)
@given(st.lists(st.integers(-9, 9), min_size=3, max_size=60).filter(lambda values: len(set(values)) > 1))
def test_rainflow_agrees_with_the_rainflow_package(values):
    theirs = sorted(cycle[:3] for cycle in independent.extract_cycles(values) if cycle[0])
    assert sorted(zip(*laws.rainflow(np.array(values)), strict=True)) == theirs
