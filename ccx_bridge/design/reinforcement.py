"""Thickening the zones in which the shell model fails."""

from dataclasses import replace

import numpy as np

from ..arrays import Floats
from ..mesh.blade_mesh import BladeMesh
from ..mesh.motion import element_motion
from .envelope import GoverningBuckle
from .layouts import AXIAL, BIAS, CORE, THICKEST_CORE, THICKEST_WALL, WallPlan

MARGIN = 1.05  # on what a failing zone lacks, so that it need not be thickened twice
LARGEST_STEP = 1.6


def reinforced(
    walls: WallPlan,
    depths: Floats,
    times: Floats,
    mesh: BladeMesh,
    index: Floats,
    buckles: list[GoverningBuckle],
    deflection: float,
) -> WallPlan:
    """`index` is each ply's failure index, `deflection` is over its limit, and `depths` are the bays'. `times`
    counts how often each wall has been thickened: one whose strain is forced on it needs ever bolder steps.

    A failing ply thickens its zone's plies, and a failing core the core. A buckle thickens the cores of the zones
    that it moves, or their plies where there is no room for that. Too much deflection thickens the spar. A wall that
    fills its share of the depth stays as it is.
    """
    needs = np.ones(walls.thickness.shape)
    most_core = THICKEST_CORE * depths

    def need(zone: str, parts: list[int], factor: float) -> None:
        place = (*walls.places[zone], parts)
        needs[place] = np.maximum(needs[place], min(factor, LARGEST_STEP))

    for ply in np.flatnonzero(index > 1):
        parts = [CORE] if mesh.plies[ply].material.name == walls.stock.core.name else [BIAS, AXIAL]
        zone = mesh.zones[mesh.element_of_ply[ply]]
        boldness = 1 + times[walls.places[zone]] / 2
        need(zone, parts, (MARGIN * index[ply]) ** boldness)
    for mode in (buckle.mode for buckle in buckles if buckle.mode.value < MARGIN):
        sizes = element_motion(mesh, mode.shape)
        for zone in {mesh.zones[element] for element in np.flatnonzero(sizes > 0.5 * sizes.max())}:
            bay, wall = walls.places[zone]
            if 0 < walls.thickness[bay, wall, CORE] < most_core[bay]:
                need(zone, [CORE], MARGIN**2 / mode.value)
            else:
                need(zone, [BIAS, AXIAL], (MARGIN**2 / mode.value) ** 0.5)
    for zone, (bay, wall) in walls.places.items():
        if deflection > 1 and walls.of_bay(bay)[wall].spar:
            need(zone, [AXIAL], (1.005 * deflection) ** 1.5)
    is_full = walls.thickness.sum(axis=2) > THICKEST_WALL * depths[:, None]
    needs[is_full] = 1
    return replace(walls, thickness=_grown(walls.thickness, needs, walls.stock.steps))


def _grown(thickness: Floats, needs: Floats, steps: Floats) -> Floats:
    """By the nearest whole number of steps; but a wall in need gets one at least, in the part that is nearest to it."""
    more = thickness * (needs - 1) / steps
    nearest = (more > 0) & (more == more.max(axis=2, keepdims=True))
    return thickness + steps * np.maximum(np.round(more), nearest)
