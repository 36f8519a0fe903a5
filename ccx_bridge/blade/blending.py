"""Blending airfoils along the span, by straight lines or without a crease.

An outline is points x 2, and every airfoil has as many points. A fair blend is a shape-preserving cubic (PCHIP) of each
point's place on the mean line and of its half distance from the other side. Neither overshoots, so the two sides
never cross, and a stretch between like airfoils stays prismatic.
"""

from itertools import groupby

import numpy as np
from scipy.interpolate import PchipInterpolator

from ..arrays import Floats


def straight_slopes(outlines: Floats) -> Floats:
    """pairs x 2 ends x points x 2: the change of the outline with the weight of the second airfoil."""
    steps = np.diff(outlines, axis=0)
    return np.stack([steps, steps], axis=1)


def fair_slopes(outlines: Floats, steps: Floats) -> Floats:
    """As `straight_slopes`. `steps` is the change, from each airfoil to the next, of what the blend follows: position
    or relative thickness. Where it stands still, the blend starts and ends flat."""
    other_side = outlines[:, ::-1]
    parts = np.stack([outlines + other_side, outlines - other_side], axis=1) / 2
    slopes = np.zeros((len(steps), 2, *outlines.shape[1:]))
    for sign, run in groupby(range(len(steps)), key=lambda pair: np.sign(steps[pair])):
        if not sign:
            continue
        pairs = np.array(list(run))
        sizes = np.abs(steps[pairs])
        knots = np.concatenate([[0], np.cumsum(sizes)])
        at_knots = PchipInterpolator(knots, parts[pairs[0] : pairs[-1] + 2])(knots, nu=1).sum(axis=1)
        slopes[pairs, 0] = at_knots[:-1] * sizes[:, None, None]
        slopes[pairs, 1] = at_knots[1:] * sizes[:, None, None]
    return slopes


def blended(outlines: Floats, slopes: Floats, pair: int, weight: float) -> Floats:
    """Hermite's cubic between two airfoils, as the straight blend and what the slopes at its ends add to it."""
    step = outlines[pair + 1] - outlines[pair]
    straight = (1 - weight) * outlines[pair] + weight * outlines[pair + 1]
    start, end = slopes[pair] - step
    return straight + weight * (1 - weight) * ((1 - weight) * start - weight * end)
