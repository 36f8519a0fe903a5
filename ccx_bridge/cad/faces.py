"""One face for each connected layup zone. The zones are the mesh's, so CAD shows what is solved."""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import groupby
from typing import Any

import numpy as np
import shapely
from scipy import ndimage

from ..arrays import Floats, Ints
from ..mesh.blade_mesh import BladeMesh
from .surfaces import MouldLine, Surface


@dataclass(frozen=True)
class Wall:
    """`elements` is rows x columns, -1 where there is none. `u` is stations x lines."""

    kind: str
    surface: Surface
    elements: Ints
    u: Floats


def _across_tail(mesh: BladeMesh) -> Floats:
    """stations x lines of the closing strip, from 0 at its pressure side to 1 at its suction side."""
    first, last = mesh.lines.tail
    across = np.column_stack([mesh.arcs[:, last:] - 1, mesh.arcs[:, 1 : first + 1]])
    return (across - across[:, :1]) / np.ptp(across, axis=1)[:, None]


def walls(mesh: BladeMesh, mould: MouldLine) -> Iterator[Wall]:
    def grid(wall: int) -> Ints:
        own = np.flatnonzero(mesh.wall == wall)
        elements = np.full((len(mesh.positions) - 1, mesh.column[own].max() + 1), -1)
        elements[mesh.row[own], mesh.column[own]] = own
        return elements

    (first, last), skin = mesh.lines.tail, grid(0)
    u = mould.line_u[:, first : last + 1].copy()
    u[:, [0, -1]] = 0, 1
    yield Wall("skin", mould.skin, skin[:, first:last], u)
    yield Wall("skin", mould.tail, np.column_stack([skin[:, last:], skin[:, :first]]), _across_tail(mesh))
    for number, web in enumerate(mesh.blade.webs, 1):
        if web.name in mesh.lines.web_feet:
            elements = grid(number)
            yield Wall(
                "web", mould.web(web.name), elements, np.tile(np.linspace(0, 1, elements.shape[1] + 1), (len(u), 1))
            )


def faces(mesh: BladeMesh, wall: Wall) -> Iterator[dict[str, Any]]:
    """Each face's elements, and its loops in (u, v): the outer one first, then any holes."""
    zones = np.where(wall.elements >= 0, np.unique(mesh.zones, return_inverse=True)[1][wall.elements], -1)
    regions = np.zeros(zones.shape, int)
    for zone in np.unique(zones[zones >= 0]):
        labels = ndimage.label(zones == zone)[0]
        regions += np.where(labels, labels + regions.max(), 0)
    padded = np.pad(regions, 1)
    around = np.sort([padded[:-1, :-1], padded[1:, :-1], padded[:-1, 1:], padded[1:, 1:]], axis=0)
    junctions = (np.diff(around, axis=0) > 0).sum(axis=0) > 1
    for region in range(1, regions.max() + 1):
        rows, columns = np.nonzero(regions == region)
        outline = shapely.orient_polygons(shapely.union_all(shapely.box(columns, rows, columns + 1, rows + 1)))
        loops = []
        for ring in (outline.exterior, *outline.interiors):
            line, station = np.array(shapely.segmentize(ring, 1).coords).round().astype(int)[:-1].T
            points = np.column_stack([wall.u[station, line], mesh.positions[station]])
            before, after = points - np.roll(points, 1, axis=0), np.roll(points, -1, axis=0) - points
            bends = np.abs(before[:, 0] * after[:, 1] - before[:, 1] * after[:, 0]) > 1e-13
            loops.append(points[bends | junctions[station, line]].tolist())
        yield {"loops": loops, "elements": wall.elements[rows, columns].tolist()}


def extents(mesh: BladeMesh, elements: list[int]) -> list[dict[str, Any]]:
    """Zone entries, without name or layup, that together cover these elements of one wall."""
    wall = int(mesh.wall[elements[0]])
    count = mesh.column[mesh.wall == wall].max() + 1
    arcs = np.tile(np.linspace(0, 1, count + 1), (len(mesh.spans), 1)) if wall else mesh.arcs
    runs = []
    for row in np.unique(mesh.row[elements]):
        columns = np.sort(mesh.column[elements][mesh.row[elements] == row])
        runs += [(part[0], part[-1] + 1, row) for part in np.split(columns, np.flatnonzero(np.diff(columns) > 1) + 1)]
    entries = []
    for (start, end, _), group in groupby(enumerate(sorted(runs)), lambda item: (*item[1][:2], item[1][2] - item[0])):
        rows = [run[2] for _, run in group]
        stations = slice(rows[0], rows[-1] + 2)
        spans = mesh.spans[stations].tolist()
        edges = [arcs[stations, line].round(7).tolist() for line in (start, end)]
        entry = {
            "span": [spans[0], spans[-1]],
            "arc": [e[0] if len(set(e)) == 1 else {"span": spans, "values": e} for e in edges],
        }
        entries.append(entry | ({"web": mesh.blade.webs[wall - 1].name} if wall else {}))
    return entries


def bond_lines(mesh: BladeMesh, mould: MouldLine) -> list[dict[str, Any]]:
    """Where parts are glued: the mould's split at both edges, and the web feet."""

    def on_skin(line: int, stations: Any) -> list[list[float]]:
        return [mould.skin.at(mould.line_u[k, line], mesh.positions[k]).tolist() for k in stations]

    lines = [
        {"name": "leading edge", "points": on_skin(mesh.leading_edge, range(len(mesh.positions)))},
        {"name": "trailing edge", "points": [mould.tail.at(0.5, position).tolist() for position in mesh.positions]},
    ]
    for number, web in enumerate(mesh.blade.webs, 1):
        rows = np.unique(mesh.row[mesh.wall == number])
        for stretch in np.split(rows, np.flatnonzero(np.diff(rows) > 1) + 1) if len(rows) else ():
            for side, line in zip(("suction", "pressure"), mesh.lines.web_feet[web.name], strict=True):
                lines.append(
                    {"name": f"{web.name}, {side} side", "points": on_skin(line, range(stretch[0], stretch[-1] + 2))}
                )
    return lines


def mould_areas(mesh: BladeMesh) -> Floats:
    """Each element's area once its nodes are moved back from the mid-surface to the mould line."""
    sections = [mesh.blade.shape.section(position) for position in mesh.positions]
    rings = np.array([section.in_space(section.at(arcs)) for section, arcs in zip(sections, mesh.arcs, strict=True)])
    first, last = mesh.lines.tail  # between them, the strip that closes the trailing edge is flat
    strip = rings[:, last, None] + _across_tail(mesh)[..., None] * (rings[:, first] - rings[:, last])[:, None]
    rings[:, last:], rings[:, : first + 1] = strip[:, :-first], strip[:, -first - 1 :]
    areas = np.zeros(len(mesh.elements))
    for wall, name in enumerate([None, *(web.name for web in mesh.blade.webs)]):
        if (own := mesh.wall == wall).any():
            nodes = rings
            if name is not None:
                top, bottom = mesh.lines.web_feet[name]
                nodes = np.linspace(rings[:, top], rings[:, bottom], mesh.column[own].max() + 2, axis=1)
            doubled = np.cross(nodes[1:, 1:] - nodes[:-1, :-1], nodes[1:, :-1] - nodes[:-1, 1:])
            areas[own] = np.linalg.norm(doubled, axis=2)[mesh.row[own], mesh.column[own]] / 2
    return areas
