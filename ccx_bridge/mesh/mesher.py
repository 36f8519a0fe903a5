"""Meshing a blade: rows between the stations of rows.py, and columns between the lines of columns.py."""

from collections.abc import Sequence
from dataclasses import replace
from functools import partial
from itertools import pairwise

import numpy as np

from ..arrays import Floats, Ints, midpoints, path_length
from ..blade.definition import Blade
from ..blade.shape import Section
from . import rows as spanwise
from .blade_mesh import BladeMesh
from .cells import Cell, row_cells
from .columns import Columns, lay_columns
from .mending import sound_mesh
from .midsurface import mid_surface, tapered
from .shell import with_midside_nodes
from .trailing_edge import bond_ends, bond_laminate, bond_widths, gap_over_width

FEWEST_COLUMNS = 24
AREA_MISSED = 0.01  # share of the mould line's area by which a row may miss it before it is split
SLENDER = 9.0  # length over width of a typical element, unless buckles must be resolved


def mesh_blade(
    blade: Blade,
    elements: int,
    slenderness: float = SLENDER,
    stations: Sequence[float] = (),
    spacing: spanwise.Spacing | None = None,
) -> BladeMesh:
    """About `elements` elements, with a station at each position in `stations` and wherever a layer starts or stops.

    Raises InputError where a laminate is too thick for its place.
    """
    girth = np.mean([blade.shape.section(at).perimeter for at in np.linspace(0, 1, 11)])
    wanted = max(FEWEST_COLUMNS, round(np.sqrt(elements * slenderness * girth / blade.shape.length)))
    wanted = min(wanted, max(FEWEST_COLUMNS, elements // 8))
    across_web, rows = max(2, round(wanted / 7)), elements / wanted
    splits = 2 if elements >= 1500 else 0  # a coarser mesh has no rows to spare
    for _ in range(2):  # the first pass shows how many elements a row really has
        planned = spanwise.stations(blade, rows, spacing or spanwise.usual_spacing(blade), stations, bond_ends(blade))
        positions = np.array([*(at for ends in pairwise(planned) for at in _row_starts(blade, *ends, splits)), 1.0])
        sections = [blade.shape.section(at) for at in positions]
        columns = lay_columns(blade, positions, sections, wanted)
        webs = sum(np.mean([blade.has_web(web, at) for at in midpoints(positions)]) for web in blade.webs)
        rows = elements / (columns.arcs.shape[1] - 1 + across_web * webs) - (len(positions) - len(planned))
    closed = (gap_over_width(blade, midpoints(positions)) < 1).tolist()
    laid = [row_cells(blade, positions, columns, row, across_web, is_bonded) for row, is_bonded in enumerate(closed)]
    cells, misfits = [cell for own, _ in laid for cell in own], tuple(misfit for _, own in laid for misfit in own)
    assemble = partial(
        _assembled, blade, positions, sections, columns, _bonded(blade, positions, columns, cells, closed)
    )
    return replace(
        sound_mesh(assemble, _mid_surfaces(sections, columns, cells)), misfits=misfits, asked=tuple(stations)
    )


def _row_starts(blade: Blade, first: float, last: float, splits: int) -> list[float]:
    """Splits a row that would miss the area of the mould line, as at a rounded tip, where its edges stray farthest."""
    if not splits:
        return [first]
    places, arcs = np.linspace(first, last, 7), np.linspace(0, 1, 25)
    rings = np.array([section.in_space(section.at(arcs)) for section in map(blade.shape.section, places)])
    curved, straight = (
        np.linalg.norm(np.cross(grid[1:, 1:] - grid[:-1, :-1], grid[1:, :-1] - grid[:-1, 1:]), axis=2).sum(axis=0)
        for grid in (rings, rings[[0, -1]])
    )
    if np.abs(curved - straight).sum() < AREA_MISSED * curved.sum():
        return [first]
    strays = np.linalg.norm(np.cross(rings - rings[0], rings[-1] - rings[0]), axis=2).sum(axis=1)
    worst = places[1 + strays[1:-1].argmax()]
    return _row_starts(blade, first, worst, splits - 1) + _row_starts(blade, worst, last, splits - 1)


def _mid_surfaces(sections: list[Section], columns: Columns, cells: list[Cell]) -> Floats:
    """stations x (the trailing edge's middle, then the lines of the sides) x 2, in the sections' planes.

    A station between unlike rows follows the stiffer one.
    """
    count, (first, last) = columns.arcs.shape[1] - 1, columns.tail
    lines, edges = np.r_[0, first : last + 1], np.arange(first - 1, last + 1)
    skin = np.array([(c.laminate.thickness / 2, c.laminate.abd[0, 0]) for c in cells if not c.wall])
    depth, stiffness = np.pad(skin.reshape(-1, count, 2), ((1, 1), (0, 0), (0, 0))).transpose(2, 0, 1)
    weights = stiffness[1:] + stiffness[:-1]
    spans = path_length(np.array([section.origin for section in sections]))
    depths = tapered(((depth * stiffness)[1:] + (depth * stiffness)[:-1]) / weights, spans)
    return np.array(
        [
            mid_surface(section.at(arcs[lines]), depths[i, edges], weights[i, edges], section.chord)
            for i, (section, arcs) in enumerate(zip(sections, columns.arcs, strict=True))
        ]
    )


def _bonded(blade: Blade, positions: Floats, columns: Columns, cells: list[Cell], closed: list[bool]) -> list[Cell]:
    """With adhesive between the ends of the two sides, in the rows where they meet."""
    widths = bond_widths(blade, midpoints(positions), blade.tail_bond)
    bonds = [bond_laminate(blade, float(width)) for width in widths]
    first, last = columns.tail
    return [
        replace(cell, laminate=bonds[cell.row])
        if closed[cell.row] and not cell.wall and not first <= cell.column < last
        else cell
        for cell in cells
    ]


def _assembled(
    blade: Blade, positions: Floats, sections: list[Section], columns: Columns, cells: list[Cell], rings: Floats
) -> BladeMesh:
    row, wall, column = np.array([(cell.row, cell.wall, cell.column) for cell in cells]).T
    whole = _with_tail_lines(rings, columns)
    in_space = np.array([section.in_space(ring) for section, ring in zip(sections, whole, strict=True)])
    corners, grids = _corner_nodes(blade, in_space, columns, int(column[wall > 0].max(initial=0)) + 1)
    quads = [grids[c.wall][c.row : c.row + 2, c.column : c.column + 2].ravel()[[0, 1, 3, 2]] for c in cells]
    return BladeMesh(
        *with_midside_nodes(corners, np.array(quads)),
        laminates=tuple(cell.laminate for cell in cells),
        along=np.diff(blade.shape.axis_point(positions), axis=0)[row],
        blade=blade,
        positions=positions,
        lines=columns,
        row=row,
        wall=wall,
        column=column,
        zones=tuple(cell.zone for cell in cells),
    )


def _with_tail_lines(rings: Floats, columns: Columns) -> Floats:
    """stations x lines x 2. The trailing edge is flat, and its lines keep their shares of it, short of any sliver."""
    first, last = columns.tail
    halves = []
    for start, end, arcs in ((0, 1, columns.arcs[:, : first + 1]), (-1, 0, columns.arcs[:, last:])):
        own = (arcs - arcs[:, :1]) / np.maximum(arcs[:, -1:] - arcs[:, :1], 1e-300)
        shares = (0.9 * own + 0.1 * np.linspace(0, 1, arcs.shape[1]))[:, :-1, None]
        halves.append((1 - shares) * rings[:, [start]] + shares * rings[:, [end]])
    return np.concatenate([halves[0], rings[:, 1:-1], halves[1]], axis=1)


def _corner_nodes(blade: Blade, rings: Floats, columns: Columns, across_web: int) -> tuple[Floats, dict[int, Ints]]:
    """The corner nodes, and for each wall their numbers as stations x lines."""
    ring_numbers = np.arange(rings.size // 3).reshape(rings.shape[:2])
    nodes, walls = [rings.reshape(-1, 3)], {0: np.column_stack([ring_numbers, ring_numbers[:, 0]])}
    for number, web in enumerate(blade.webs, 1):
        if web.name in columns.web_feet:
            top, bottom = columns.web_feet[web.name]
            inner = np.linspace(rings[:, top], rings[:, bottom], across_web + 1, axis=1)[:, 1:-1]
            numbers = sum(map(len, nodes)) + np.arange(inner.size // 3).reshape(inner.shape[:2])
            walls[number] = np.column_stack([ring_numbers[:, top], numbers, ring_numbers[:, bottom]])
            nodes.append(inner.reshape(-1, 3))
    return np.concatenate(nodes), walls
