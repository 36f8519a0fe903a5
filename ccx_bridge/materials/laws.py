"""The C material laws of umat/laws, called through ctypes: the same code that runs inside CalculiX."""

import math
from typing import Any

import numpy as np

from ..arrays import Flags, Floats, Ints
from .c_calls import call
from .material import DIRECTIONS, MODES

# The columns of a state: `State` in umat/laws/laws.h.
STRENGTH_LOSS = slice(0, 5)
STIFFNESS_LOSS = slice(5, 8)
FAILED = 8
STATE_SIZE = 9
PLY_STRESSES = ("s11", "s22", "s12", "s13", "s23")


def new_states(count: int) -> Floats:
    return np.zeros((count, STATE_SIZE))


def failed_modes(states: Floats) -> Any:
    """points x modes: which have failed."""
    # Bit k of the column FAILED stands for mode k.
    return ((states[..., FAILED, None].astype(np.int64) >> np.arange(len(MODES))) & 1).astype(bool)


def mark_failed(states: Floats, modes: Any) -> None:
    """Adds the failed `modes` (points x modes, as flags) to the states, in place."""
    bit_of_mode = 1 << np.arange(len(MODES))
    states[:, FAILED] = states[:, FAILED].astype(np.int64) | (modes @ bit_of_mode)


def cycles_to_failure(card: Floats, direction: int, mean: float, amplitude: float) -> float:
    """N, for a mean and an amplitude in Pa, in one of DIRECTIONS."""
    return math.exp(call("log_life", card, direction, float(mean), float(amplitude)))


def after_cycles(card: Floats, state: Floats, direction: int, mean: float, amplitude: float, cycles: float) -> Floats:
    """One point's state after so many more cycles, of a mean and an amplitude in Pa."""
    state = state.copy()
    call("apply_cycles", card, state, direction, float(mean), float(amplitude), float(cycles))
    return state


def stiffness_shares(cards: Floats, card_of: Ints, states: Floats) -> Floats:
    """points x (E1, E2, G12), each over its new value."""
    shares = np.empty((len(states), len(DIRECTIONS)))
    call("stiffness_shares", cards, np.ascontiguousarray(card_of, np.int64), len(states), states, shares)
    return shares


def lost_directions(cards: Floats, card_of: Ints, states: Floats) -> Flags:
    """points x directions: those that carry no load any more."""
    lost = np.empty((len(states), len(DIRECTIONS)), np.bool_)
    call("lost_directions", cards, np.ascontiguousarray(card_of, np.int64), len(states), states, lost)
    return lost


def plane_stiffnesses(cards: Floats, card_of: Ints, states: Floats) -> Floats:
    """points x 3 x 3: each ply's Q in its own axes, in Pa."""
    terms = np.empty((len(states), 4))  # Q11, Q22, Q12, Q66
    stiffness = np.zeros((len(states), 3, 3))
    call("plane_stiffnesses", cards, np.ascontiguousarray(card_of, np.int64), len(states), states, terms)
    stiffness[:, [0, 1, 0, 1, 2], [0, 1, 1, 0, 2]] = terms[:, [0, 1, 2, 2, 3]]
    return stiffness


def rainflow(series: Floats) -> tuple[Floats, Floats, Floats]:
    """The ranges, means and counts of a series' cycles, with the residue as half cycles."""
    series = np.ascontiguousarray(series, np.float64)
    stack, first, second = np.empty((3, len(series)), np.int64)
    counts = np.empty(len(series))
    found = call("rainflow", series, len(series), stack, first, second, counts)
    start, end = series[first[:found]], series[second[:found]]
    return np.abs(end - start), (start + end) / 2, counts[:found]
