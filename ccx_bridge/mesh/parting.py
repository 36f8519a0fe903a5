"""A blade mesh for debonds: cut finer round them, and parted along the paths that they may take."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import pairwise

import numpy as np
from scipy.integrate import cumulative_trapezoid

from ..arrays import Flags, Floats, Ints
from .blade_mesh import BladeMesh
from .bond_rows import EDGE_NODES, TRAILING_EDGE, BondRows, bond_rows
from .bricks import LEAST_JACOBIAN, jacobian_ratios
from .subdivision import Cuts, Subdivision, subdivided

Stretch = tuple[str, float, float]  # a bond line, and two spans on it

ROWS_IN_DEBOND = 12  # at a fineness of 1
ROWS_AHEAD = 3  # at the least
AHEAD = 0.5  # of a debond's length: how far each of its fronts may go on this mesh
LEFT_WHOLE = 0.5  # of a line's whole part, so that no web is left loose
GROWTH = 0.4  # by which the rows lengthen, over their distance from a path
WIDEST = 1.5  # the columns beside a line, over the rows in its debond
MOST_HALVINGS = 3


@dataclass(frozen=True)
class Parting:
    """On the `path`, a flag for each of the fine mesh's pieces, the walls have nodes of their own, in pairs.

    `pairs` is pieces x 3: those at its start, middle and end, or -1 where the walls share the node. `whole` is
    the same mesh before it was parted.
    """

    whole: Subdivision
    subdivision: Subdivision
    rows: BondRows
    path: Flags
    pairs: Ints

    @property
    def mesh(self) -> BladeMesh:
        return self.subdivision.fine

    def open_pairs(self, debonded: Flags) -> Flags:
        """Those that no whole piece holds."""
        is_open = np.ones(self.pairs.max() + 2, bool)
        is_open[self.pairs[~debonded]] = False
        return is_open[:-1]


def parted_round(mesh: BladeMesh, debonds: Sequence[Stretch], fineness: float = 1.0) -> Parting:
    """`fineness` multiplies the elements along and across each debond."""
    rows = bond_rows(mesh)
    sizes = [
        min((own[2] - own[1]) / ROWS_IN_DEBOND / fineness, _ahead(rows, own, debonds) / ROWS_AHEAD) for own in debonds
    ]
    paths = [path_of(rows, debond, debonds) for debond in debonds]
    positions = _stations(mesh, paths, sizes)
    subdivision = subdivided(mesh, positions, _cuts(mesh, paths, sizes))
    if jacobian_ratios(subdivision.fine).min() < LEAST_JACOBIAN / 2:  # a narrow brick folds beside a sharp corner
        subdivision = subdivided(mesh, positions, {})
    rows = bond_rows(subdivision.fine)
    path = np.any([on_stretch(rows, own) for own in paths], axis=0)
    fine, pairs = parted(subdivision.fine, path)
    return Parting(subdivision, subdivision.with_fine(fine), rows, path, pairs)


def on_stretch(rows: BondRows, stretch: Stretch) -> Flags:
    """The pieces whose middles lie on it."""
    line, start, end = stretch
    return np.asarray((rows.line == line) & (start < rows.spans) & (rows.spans < end))


def parted(mesh: BladeMesh, path: Flags) -> tuple[BladeMesh, Ints]:
    """The mesh with twin nodes where the pieces of `path` meet no whole one, and their pairs (see Parting).

    The nodes at the root stay shared, because they are held.
    """
    rows = bond_rows(mesh)
    corners = np.array([EDGE_NODES[edge] for edge in rows.second_edge])
    nodes = mesh.elements[rows.second[:, None], corners]
    whole = np.union1d(nodes[~path], mesh.station_nodes(0))
    twinned = np.array(list(dict.fromkeys(nodes[~np.isin(nodes, whole)].tolist())), int)  # in order along the lines
    pair_of_node = np.full(len(mesh.nodes), -1)
    pair_of_node[twinned] = np.arange(len(twinned))
    pairs = pair_of_node[nodes]
    elements = mesh.elements.copy()
    elements[rows.second[:, None], corners] = np.where(pairs < 0, nodes, len(mesh.nodes) + pairs)
    return replace(mesh, nodes=np.concatenate([mesh.nodes, mesh.nodes[twinned]]), elements=elements), pairs


def path_of(rows: BondRows, debond: Stretch, debonds: Sequence[Stretch]) -> Stretch:
    """How far one of the debonds may grow on their mesh."""
    (line, start, end), ahead = debond, _ahead(rows, debond, debonds)
    first, last = rows.extent(line, (start + end) / 2)
    return line, max(start - ahead, first), min(end + ahead, last)


def _ahead(rows: BondRows, debond: Stretch, debonds: Sequence[Stretch]) -> float:
    line, start, end = debond
    first, last = rows.extent(line, (start + end) / 2)
    lengths = [own[2] - own[1] for own in debonds if own[0] == line and first < own[2] and own[1] < last]
    spare = (1 - LEFT_WHOLE) * (last - first - sum(lengths)) / (2 * len(lengths))
    return min(AHEAD * (end - start), np.inf if line == TRAILING_EDGE else spare)


def _stations(mesh: BladeMesh, paths: Sequence[Stretch], sizes: Sequence[float]) -> Floats:
    """Each row is cut into equal shares of ∫ ds / h, where h is the length that the nearest path asks for."""
    positions = []
    for (first, last), spans in zip(pairwise(mesh.positions), pairwise(mesh.spans), strict=True):
        along = np.linspace(*spans, 400)
        away = np.array([np.maximum(start - along, along - end).clip(0) for _, start, end in paths])
        asked = (np.array(sizes)[:, None] + GROWTH * away).min(axis=0)
        measure = cumulative_trapezoid(1 / asked, along, initial=0)
        shares = np.linspace(0, measure[-1], max(round(measure[-1] + 0.2), 1) + 1)[1:-1]
        positions += [first, *np.interp(shares, measure, np.linspace(first, last, len(along)))]
    return np.array([*positions, 1.0])


def _cuts(mesh: BladeMesh, paths: Sequence[Stretch], sizes: Sequence[float]) -> Cuts:
    """The columns beside each line are halved towards it, but left wider than they are thick."""
    rows, skin = bond_rows(mesh), mesh.wall == 0
    cuts: dict[tuple[int, int], Floats] = {}
    for (line, start, end), size in zip(paths, sizes, strict=True):
        piece = rows.piece_at(line, (start + end) / 2)
        first, second = rows.first[piece], rows.second[piece]
        if line != TRAILING_EDGE:
            beside = [(first, -1), (first - 1, 1), (second, rows.second_edge[piece])]
        else:
            in_row = np.flatnonzero(skin & (mesh.row == rows.row[piece]))
            beside = [(first, -1), (second, 1), (in_row[mesh.lines.tail[0]], -1), (in_row[mesh.lines.tail[1] - 1], 1)]
        for element, edge in beside:
            width = float(np.linalg.norm(np.diff(mesh.nodes[mesh.elements[element, [7, 5]]], axis=0)))
            wanted = np.ceil(np.log2(width / (WIDEST * size)))
            possible = np.floor(np.log2(width / mesh.laminates[element].thickness))
            shares = 0.5 ** np.arange(1, min(wanted, possible, MOST_HALVINGS) + 1)
            key = int(mesh.wall[element]), int(mesh.column[element])
            cuts[key] = np.union1d(cuts.get(key, []), shares if edge < 0 else 1 - shares)
    return cuts
