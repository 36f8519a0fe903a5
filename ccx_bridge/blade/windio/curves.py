"""windIO's tables along the span, and its angles."""

from dataclasses import replace

import numpy as np

from ...notes import Notes
from ..curve import Curve
from .nodes import Node

STEP = 1e-6  # the length given to a jump, which a file writes as a repeated grid point


def read_curve(node: Node, smooth: bool = False) -> Curve:
    grid, values = node["grid"].numbers(), node["values"].numbers()
    if len(grid) != len(values) or len(grid) < 2:
        raise node.error(f"grid and values need the same length, 2 or more, but have {len(grid)} and {len(values)}")
    if (np.diff(grid) < 0).any() or grid[0] < -1e-4 or grid[-1] > 1 + 1e-4 or np.ptp(grid.clip(0, 1)) < STEP:
        raise node["grid"].error("the grid must rise from 0 or more to 1 or less, as a share of the blade's length")
    grid = grid.clip(0, 1)
    grid[1:] += STEP * (np.diff(grid) == 0)
    kept = np.concatenate([[True], grid[1:] > np.maximum.accumulate(grid)[:-1]]) & (grid <= 1)
    return Curve(grid[kept], values[kept], smooth)


def read_angles(node: Node, in_radians: bool, notes: Notes, smooth: bool = False) -> Curve:
    """In degrees. windIO 1 asks for radians, but no twist or fibre angle goes beyond a right angle."""
    curve = read_curve(node, smooth)
    if in_radians and (largest := np.abs(curve.values).max()) > 1.6:
        notes.warn(f"{node.key_path} reaches {largest:.3g}, so it is read as degrees, although windIO 1 has radians.")
        return curve
    return replace(curve, values=np.degrees(curve.values)) if in_radians else curve
