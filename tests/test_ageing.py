"""The quick sums over many points, against the laws applied one class of cycles at a time."""

import numpy as np
import pytest

from ccx_bridge.fatigue.counting import CycleCounter
from ccx_bridge.loads.unit_cases import UnitCases
from ccx_bridge.materials.card import card
from ccx_bridge.materials.laws import FAILED, after_cycles, cycles_to_failure, new_states
from ccx_bridge.materials.material import Goodman, Material
from ccx_bridge.materials.points import StressedPoints

ELASTIC = {"E1": 40e9, "E2": 10e9, "E3": 10e9, "G12": 4e9, "G13": 4e9, "G23": 3e9, "nu12": 0.3}
PLY = Material("ply", **ELASTIC, Xt=900e6, Xc=600e6, Yt=40e6, Yc=140e6, S=60e6, life=(Goodman(9.5),) * 3)


@pytest.fixture
def loaded():
    """Forty points, from hardly stressed to overloaded, under three load cases."""
    random = np.random.default_rng(1)
    cases = UnitCases(np.empty((3, 0, 3)), random.normal(0.3, 1, (600, 3)), np.array([0, 600]), np.array([50.0]))
    sizes = np.geomspace(0.003, 0.2, 40)[:, None, None] * np.array([600e6, 40e6, 60e6, 0, 0])[:, None]
    points = StressedPoints(card(PLY)[None], np.zeros(40, int), sizes * random.normal(size=(40, 5, 3)))
    return points, CycleCounter(cases, np.tile(PLY.strengths, (40, 1))).spectra(points.stress), cases.factors


def test_sums_equal_the_laws_class_by_class(loaded):
    points, spectra, _ = loaded
    states, miner = new_states(40), np.zeros((40, 3))
    for point, direction in np.ndindex(40, 3):
        for cycles, *factors in spectra.classes(spectra.count_of[point, direction]):
            mean, amplitude = np.reshape(factors, (2, 3)) @ points.stress[point, direction]
            miner[point, direction] += cycles / cycles_to_failure(card(PLY), direction, mean, abs(amplitude))
            states[point] = after_cycles(card(PLY), states[point], direction, mean, abs(amplitude), 2 * cycles)
    assert 0 < np.count_nonzero(states[:, FAILED]) < 20
    assert points.miner_rates(spectra) == pytest.approx(miner, rel=1e-4, abs=1e-20)
    assert points.aged(spectra, points.all, new_states(40), 2.0) == pytest.approx(states, rel=1e-4, abs=1e-20)


@pytest.mark.parametrize("factor", [0.1, 1, 3])
def test_skipping_points_keeps_the_largest_index_and_all_failures(loaded, factor):
    points, _, instants = loaded
    whole = points.hashin(factor * instants, points.all, new_states(40))
    leading = points.leading_indices(factor * instants, new_states(40))
    assert leading.max() == whole.max()
    assert ((leading > 1) == (whole > 1)).all()
    assert not leading[:10].any()


def test_counter_that_has_dropped_counts_answers_as_a_new_one():
    random = np.random.default_rng(2)
    cases = UnitCases(np.empty((4, 0, 3)), random.normal(size=(300, 4)), np.array([0, 300]), np.array([50.0]))
    used, new = (CycleCounter(cases, np.tile(PLY.strengths, (40, 1))) for _ in range(2))
    stress = 1e7 * random.normal(size=(40, 5, 4))
    for changed in (slice(0, 20), slice(10, 30), slice(0, 40, 2)):
        stress[changed] = 1e7 * random.normal(size=(20, 5, 4))
        spectra = used.spectra(stress)
    points = StressedPoints(card(PLY)[None], np.zeros(40, int), stress)
    assert np.array_equal(points.miner_rates(spectra), points.miner_rates(fresh := new.spectra(stress)))
    assert spectra.ranges.max() == fresh.ranges.max()
