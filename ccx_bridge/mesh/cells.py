"""The laminate of every element of a blade's mesh."""

from dataclasses import dataclass, replace

import numpy as np

from ..arrays import Flags, Floats, midpoints
from ..blade.definition import Blade, Layer
from ..blade.layup import plies_of, segments, stacked, zone_name
from ..blade.sections import uncovered
from ..materials.laminate import Laminate
from .columns import Columns

LARGEST_SCALE = 1.5  # a layer that would be made thicker than this is laid on further columns, if it can be
SLIGHT, NARROW = 1e-4, 0.25  # shares of a wall's width


@dataclass(frozen=True)
class Cell:
    row: int
    wall: int
    column: int
    laminate: Laminate
    zone: str


@dataclass(frozen=True)
class Misfit:
    """A layer that is too narrow for the columns of a row. Its thickness is multiplied by `scale`; 0 leaves it out."""

    layer: str
    row: int
    scale: float


def row_cells(
    blade: Blade, positions: Floats, columns: Columns, row: int, across_web: int, is_bonded: bool
) -> tuple[list[Cell], list[Misfit]]:
    """Where the row `is_bonded`, its columns at the trailing edge will be adhesive."""
    first, last = positions[row : row + 2]
    middle, samples = (first + last) / 2, midpoints(np.linspace(first, last, 7)).tolist()
    walls: list[tuple[int, str | None, Floats]] = [(0, None, columns.arcs[row : row + 2].mean(axis=0))]
    for number, web in enumerate(blade.webs, 1):
        if blade.has_web(web, middle):
            walls.append((number, web.name, np.linspace(0, 1, across_web + 1)))
    cells, misfits = [], []
    for wall, name, edges in walls:
        built: dict[tuple[tuple[Layer, ...], bool], Laminate] = {}
        numbers = np.arange(len(edges) - 1)
        in_bond = ((numbers < columns.tail[0]) | (numbers >= columns.tail[1])) & (is_bonded and not wall)
        members, scales = _members(blade, middle, name, edges, in_bond)
        misfits += [Misfit(layer.name, row, scale) for layer, scale in scales.items() if not 0 < scale <= LARGEST_SCALE]
        for column, layers in enumerate(members):
            key = layers, column < columns.leading_edge
            if key not in built:
                plies = [(ply, scales[layer]) for layer in layers for ply in plies_of(blade, layer, samples, key[1])]
                built[key] = stacked([replace(ply, thickness=ply.thickness * scale) for ply, scale in plies], layers)
            if not built[key].plies:
                raise uncovered(blade, middle, edges[column], edges[column + 1])
            cells.append(Cell(row, wall, column, built[key], zone_name(layers)))
    return cells, misfits


def _members(
    blade: Blade, position: float, web: str | None, edges: Floats, in_bond: Flags
) -> tuple[list[tuple[Layer, ...]], dict[Layer, float]]:
    """The layers of each column, and the factor on each layer's thickness that keeps its cross-section.

    The factor is 1 where the lines follow the layer's edges. A column takes the layers of its widest segment. What a
    narrow layer has in the bond's columns goes to its others.
    """
    found = segments(blade, position, web)
    starts, ends = np.array([(segment.start, segment.end) for segment in found]).T
    overlaps = (np.minimum(ends[:, None], edges[1:]) - np.maximum(starts[:, None], edges[:-1])).clip(0)
    widest = overlaps.argmax(axis=0)
    empty = overlaps.max(axis=0) <= 0  # a column without width takes the segment that it lies in
    widest[empty] = np.searchsorted(ends, edges[:-1][empty]).clip(max=len(found) - 1)
    members = [set(found[index].layers) for index in widest]
    scales = {}
    for layer in blade.layers:
        covered = overlaps[[layer in segment.layers for segment in found]].sum(axis=0)
        has_it = np.array([layer in column for column in members])
        if covered.sum() <= SLIGHT:
            scales[layer] = 1.0
            continue
        widths = np.where(in_bond & (covered.sum() < NARROW), 0, np.diff(edges))
        for column in [] if layer.replaces else np.argsort(-covered, kind="stable")[: np.count_nonzero(covered)]:
            if covered.sum() <= LARGEST_SCALE * widths[has_it].sum():
                break
            has_it[column] = True
            members[column].add(layer)
        scale = float(covered.sum() / widths[has_it].sum()) if widths[has_it].sum() > 0 else float(has_it.any())
        scales[layer] = 1.0 if abs(scale - 1) < 2e-3 else scale
    return [tuple(layer for layer in blade.layers if layer in column) for column in members], scales
