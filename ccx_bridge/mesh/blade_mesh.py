"""The shell mesh of a blade: rows of elements between stations, columns between the lines of columns.py."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import pairwise

import numpy as np

from ..arrays import Flags, Floats, Ints, midpoints
from ..blade.definition import Blade, Layer
from ..blade.layup import plies_of, segments, stacked, zone_name
from ..blade.sections import uncovered
from ..blade.shape import Section
from ..materials.laminate import Laminate
from .columns import Columns, lay_columns
from .midsurface import mid_surface
from .shell import ShellMesh, with_midside_nodes

FEWEST_COLUMNS = 24
AREA_MISSED = 0.01  # share of the mould line's area by which a row may miss it before it is split
SLENDER = 9.0  # length over width of a typical element, unless buckles must be resolved


@dataclass(frozen=True, eq=False)
class BladeMesh(ShellMesh):
    """Each element has a row, a wall (0 for the skin, then the webs in order), a column in that wall, and a zone.

    Its first edge lies on the station towards the root.
    """

    blade: Blade
    positions: Floats
    lines: Columns
    row: Ints
    wall: Ints
    column: Ints
    zones: tuple[str, ...]

    @property
    def arcs(self) -> Floats:
        """stations x lines of the skin"""
        return self.lines.arcs

    @property
    def leading_edge(self) -> int:
        return self.lines.leading_edge

    @cached_property
    def spans(self) -> Floats:
        """Of the stations."""
        return np.asarray(self.blade.shape.span(self.positions))

    @cached_property
    def closing_strip(self) -> Flags:
        """The elements that join the two sides at the trailing edge."""
        return (self.wall == 0) & ((self.column < self.lines.tail[0]) | (self.column >= self.lines.tail[1]))

    @cached_property
    def solid_tail(self) -> Flags:
        """Those of them that are narrower than thick, and so are no shells."""
        widths = self.areas / np.linalg.norm(self.along, axis=1)
        return self.closing_strip & (widths < [laminate.thickness for laminate in self.laminates])

    def station_nodes(self, station: int) -> Ints:
        ahead, behind = self.elements[self.row == station], self.elements[self.row == station - 1]
        return np.union1d(ahead[:, [0, 4, 1]], behind[:, [3, 6, 2]])

    def side(self, element: int) -> str:
        if self.wall[element]:
            return f"web '{self.blade.webs[self.wall[element] - 1].name}'"
        if self.closing_strip[element]:
            return "trailing edge"
        return "suction side" if self.column[element] < self.leading_edge else "pressure side"

    def place(self, element: int) -> dict[str, float | int | str]:
        row, column = self.row[element], self.column[element]
        section = self.blade.shape.section(float(self.positions[row : row + 2].mean()))
        place: dict[str, float | int | str] = {
            "element": int(element) + 1,
            "span_m": float(self.spans[row : row + 2].mean()),
            "side": self.side(element),
            "zone": self.zones[element],
        }
        if not self.wall[element]:
            arc = self.arcs[row : row + 2, column : column + 2].mean()
            place["chord_share"] = float(np.interp(arc, section.arcs, section.chordwise))
        return place

    def point_place(self, point: int) -> dict[str, float | int | str]:
        ply = point // self.points_per_ply
        return self.place(self.element_of_ply[ply]) | {
            "ply": self.plies[ply].label,
            "material": self.plies[ply].material.name,
        }


@dataclass(frozen=True)
class _Cell:
    row: int
    wall: int
    column: int
    laminate: Laminate
    zone: str


def mesh_blade(blade: Blade, elements: int, slenderness: float = SLENDER, stations: Sequence[float] = ()) -> BladeMesh:
    """About `elements` elements, with a station at each position in `stations` and wherever a layer starts or stops."""
    girth = np.mean([blade.shape.section(at).perimeter for at in np.linspace(0, 1, 11)])
    wanted = max(FEWEST_COLUMNS, round(np.sqrt(elements * slenderness * girth / blade.shape.length)))
    wanted = min(wanted, max(FEWEST_COLUMNS, elements // 8))
    across_web, rows = max(2, round(wanted / 13)), elements / wanted
    splits = 2 if elements >= 1500 else 0  # a coarser mesh has no rows to spare
    for _ in range(2):  # the first pass shows how many elements a row really has
        planned = _stations(blade, rows, stations)
        positions = np.array([*(at for ends in pairwise(planned) for at in _row_starts(blade, *ends, splits)), 1.0])
        sections = [blade.shape.section(at) for at in positions]
        columns = lay_columns(blade, positions, sections, wanted)
        webs = sum(np.mean([blade.has_web(web, at) for at in midpoints(positions)]) for web in blade.webs)
        rows = elements / (columns.arcs.shape[1] - 1 + across_web * webs) - (len(positions) - len(planned))
    cells = [cell for row in range(len(positions) - 1) for cell in _row(blade, positions, columns, row, across_web)]
    corners, walls = _corner_nodes(blade, sections, columns, cells, across_web)
    quads = np.array([walls[c.wall][c.row : c.row + 2, c.column : c.column + 2].ravel()[[0, 1, 3, 2]] for c in cells])
    row, wall, column = np.array([(cell.row, cell.wall, cell.column) for cell in cells]).T
    return BladeMesh(
        *with_midside_nodes(corners, quads),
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


def _stations(blade: Blade, rows: float, asked: Sequence[float]) -> Floats:
    rows = max(rows, 4)
    fixed = [0.0, 1.0]
    layer_ends = [end for layer in sorted(blade.layers, key=lambda each: each.web is None) for end in layer.span_ends]
    kinks = blade.shape.chord.grid.tolist() if len(blade.shape.chord.grid) < rows / 2 else []
    for candidates, closest in ((asked, 1e-3), (layer_ends, min(0.004, 0.2 / rows)), (kinks, 0.4 / rows)):
        for position in candidates:
            if min(abs(position - known) for known in fixed) > closest:
                fixed.append(position)
    stretches = [np.linspace(a, b, max(1, round((b - a) * rows)), endpoint=False) for a, b in pairwise(sorted(fixed))]
    return np.concatenate([*stretches, [1.0]])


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


def _row(blade: Blade, positions: Floats, columns: Columns, row: int, across_web: int) -> list[_Cell]:
    first, last = positions[row : row + 2]
    middle, samples = (first + last) / 2, midpoints(np.linspace(first, last, 7)).tolist()
    walls: list[tuple[int, str | None, Floats]] = [(0, None, columns.arcs[row : row + 2].mean(axis=0))]
    for number, web in enumerate(blade.webs, 1):
        if blade.has_web(web, middle):
            walls.append((number, web.name, np.linspace(0, 1, across_web + 1)))
    cells = []
    for wall, name, edges in walls:
        built: dict[tuple[tuple[Layer, ...], bool], Laminate] = {}
        members, scales = _members(blade, middle, name, edges)
        for column, layers in enumerate(members):
            key = layers, column < columns.leading_edge
            if key not in built:
                plies = [(ply, scales[layer]) for layer in layers for ply in plies_of(blade, layer, samples, key[1])]
                built[key] = stacked([replace(ply, thickness=ply.thickness * scale) for ply, scale in plies], layers)
            if not built[key].plies:
                raise uncovered(blade, middle, edges[column], edges[column + 1])
            cells.append(_Cell(row, wall, column, built[key], zone_name(layers)))
    return cells


def _members(
    blade: Blade, position: float, web: str | None, edges: Floats
) -> tuple[list[tuple[Layer, ...]], dict[Layer, float]]:
    """The layers of each column, and the factor on each layer's thickness that keeps its cross-section.

    The factor is 1 where the lines follow the layer's edges. A column takes the layers of its widest segment.
    """
    found = segments(blade, position, web)
    starts, ends = np.array([(segment.start, segment.end) for segment in found]).T
    overlaps = (np.minimum(ends[:, None], edges[1:]) - np.maximum(starts[:, None], edges[:-1])).clip(0)
    members = [set(found[index].layers) for index in overlaps.argmax(axis=0)]
    scales = {}
    for layer in blade.layers:
        covered = overlaps[[layer in segment.layers for segment in found]].sum(axis=0)
        if covered.sum() > 1e-4 and not layer.replaces and not any(layer in column for column in members):
            members[int(covered.argmax())].add(layer)
        meshed = np.diff(edges)[[layer in column for column in members]].sum()
        scale = covered.sum() / meshed if meshed else 1.0
        scales[layer] = 1.0 if abs(scale - 1) < 2e-3 else float(min(scale, 1.5))
    return [tuple(layer for layer in blade.layers if layer in column) for column in members], scales


def _corner_nodes(
    blade: Blade, sections: list[Section], columns: Columns, cells: list[_Cell], across_web: int
) -> tuple[Floats, dict[int, Ints]]:
    """The corner nodes, and for each wall their numbers as stations x lines."""
    count = columns.arcs.shape[1] - 1
    skin = np.array([(c.laminate.thickness / 2, c.laminate.abd[0, 0]) for c in cells if not c.wall])
    depth, stiffness = np.pad(skin.reshape(-1, count, 2), ((1, 1), (0, 0), (0, 0))).transpose(2, 0, 1)
    weights = stiffness[1:] + stiffness[:-1]
    depths = ((depth * stiffness)[1:] + (depth * stiffness)[:-1]) / weights
    rings = np.array(
        [
            section.in_space(mid_surface(section.at(arcs[:-1]), depths[i], weights[i], section.chord))
            for i, (section, arcs) in enumerate(zip(sections, columns.arcs, strict=True))
        ]
    )
    ring_numbers = np.arange(len(sections) * count).reshape(-1, count)
    nodes, walls = [rings.reshape(-1, 3)], {0: np.column_stack([ring_numbers, ring_numbers[:, 0]])}
    for number, web in enumerate(blade.webs, 1):
        if web.name in columns.web_feet:
            top, bottom = columns.web_feet[web.name]
            inner = np.linspace(rings[:, top], rings[:, bottom], across_web + 1, axis=1)[:, 1:-1]
            numbers = sum(map(len, nodes)) + np.arange(inner.size // 3).reshape(inner.shape[:2])
            walls[number] = np.column_stack([ring_numbers[:, top], numbers, ring_numbers[:, bottom]])
            nodes.append(inner.reshape(-1, 3))
    return np.concatenate(nodes), walls
