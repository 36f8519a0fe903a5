"""Array types and the small vector helpers that several packages share."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.floating[Any]]
Ints = NDArray[np.integer[Any]]
Flags = NDArray[np.bool_]


def unit(vectors: Floats) -> Floats:
    """Vectors along the last axis, scaled to length 1. A zero vector stays zero."""
    return vectors / np.maximum(np.linalg.norm(vectors, axis=-1, keepdims=True), 1e-300)


def path_length(points: Floats) -> Floats:
    """The distance along a polyline from its first point to each of its points."""
    return np.concatenate([[0.0], np.cumsum(np.linalg.norm(np.diff(points, axis=0), axis=1))])


def interpolate_points(at: Floats, grid: Floats, points: Floats) -> Floats:
    """np.interp for each column of `points`."""
    return np.stack([np.interp(at, grid, column) for column in points.T], axis=-1)


def midpoints(values: Floats) -> Floats:
    return (values[1:] + values[:-1]) / 2
