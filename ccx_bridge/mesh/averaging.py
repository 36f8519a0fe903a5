"""Averaging over the stress length, within one ply and one wall, and at each level through the ply.

    mean(x) = ∫ w(s - x) f(s) dV / ∫ w(s - x) dV,   w(r) = (1 - r² / l²)² within the length l

It is taken along the span and then across the wall, with l = the stress length and ACROSS of it. In each element, f is
a straight line, and the integrals are exact. The two lengthwise points of a long S8R element disagree beside any
disturbance, so there the line takes the slope of the neighbours' means. At a ply's edge the weight is mirrored, which
would flatten a gradient; so the mean is carried on to the point along the slope of a wider window. The points next to
an edge are assessed on it, so that a peak there does not depend on the size of their element.
"""

from dataclasses import dataclass
from itertools import pairwise

import numpy as np
from scipy.sparse import coo_array, csr_array, eye_array, kron

from ..arrays import Floats, Ints
from ..machine import in_threads, thread_count
from ..materials.c_calls import call
from .shell import ShellMesh

ACROSS = 1 / 3  # the most that leaves a round tube's bending stress within 1 %
LONG, NEEDLE = 1.0, 50  # an element's own slope fades from this many stress lengths, or widths, to twice as many
SLOPE_WINDOW, FAR_WINDOW = 3, 2  # in stress lengths
_GAUSS = 1 / np.sqrt(3)
_NODES, _WEIGHTS = np.polynomial.legendre.leggauss(4)  # exact for the weight times a cubic


@dataclass(frozen=True)
class Averaging:
    """The passes along and across. Each is a sparse matrix over the plies' pairs of points on a line, and serves the
    four such pairs of a ply. A ply's point is 4 level + 2 eta + xi."""

    passes: tuple[csr_array, ...] = ()

    def __call__(self, values: Floats, overwrite: bool = False) -> Floats:
        """`values` has the points along its first axis. The means are in single precision."""
        if not self.passes:
            return values
        along, across = self.passes
        means = np.array(values, np.float32, order="C", copy=None if overwrite else True)
        by_ply = means.reshape(along.shape[0] // 2, 2, 2, 2, -1)  # plies x level x eta x xi x values
        halfway = np.empty_like(by_ply[:, 0])
        for level in range(2):
            _multiply(along, by_ply[:, level], halfway)
            for eta in range(2):
                _multiply(across, halfway[:, eta], by_ply[:, level, eta])
        return means


def _multiply(weights: csr_array, values: Floats, result: Floats) -> None:
    """`values` and `result` are plies x 2 x ..., and may have gaps between their plies."""
    matrix, width = (weights.indptr, weights.indices, weights.data), values[0, 0].size
    views = [part for own in (values, result) for part in (own, own.strides[0] // own.itemsize)]
    cuts = np.linspace(0, weights.shape[0], 4 * thread_count() + 1).astype(int).tolist()
    in_threads(lambda rows: call("sparse_product", *rows, *matrix, width, *views), pairwise(cuts))


def averaging_over(mesh: ShellMesh, sheet: Ints, zone: Ints, row: Ints, column: Ints, lengths: Floats) -> Averaging:
    """`sheet` numbers, for each ply of each element, the ply and wall that it belongs to. The others are given for
    each element: a zone within which its stresses have no step or kink, its place in its wall's grid (rows along
    eta, columns along xi), and the stress length."""
    thickness = np.array([ply.thickness for ply in mesh.plies])
    owners = mesh.element_of_ply
    long, wide = _sizes(mesh)

    plies, run = _lined_up(sheet, column[owners], row[owners])
    at = owners[plies]
    stretch = run + np.concatenate([[0], np.cumsum(np.diff(zone[at]) != 0)])
    slenderness = np.maximum(long / lengths / LONG, long**2 / mesh.areas / NEEDLE)
    trust = (2 - slenderness).clip(0, 1)
    slopes = _with_neighbours_slopes(long[at], stretch, trust[at])
    along = _by_ply(line_weights(long[at], thickness[plies], run, lengths[at]) @ slopes, plies)

    plies, run = _lined_up(sheet, row[owners], column[owners])
    across = line_weights(wide[owners[plies]], thickness[plies], run, ACROSS * lengths[owners[plies]])
    return Averaging((along, _by_ply(across, plies)))


@dataclass(frozen=True)
class ShearAveraging:
    """`along` takes a shear force on the two halves across each element to the points of the cores. `across` takes
    values at those points to their means."""

    along: csr_array
    across: csr_array


def shear_averaging_over(
    mesh: ShellMesh, sheet: Ints, wall: Ints, row: Ints, column: Ints, lengths: Floats
) -> ShearAveraging:
    """A wall's shear force runs on through the end of a core, so along the span it is averaged over the whole wall.

    Across, it has steps, and stays within the core. Beside a core's edge it also has a boundary layer, about as wide
    as the wall is thick. So its slope is taken from beyond the first window.
    """
    long, wide = _sizes(mesh)
    owners = mesh.element_of_ply
    cores = np.flatnonzero(mesh.in_core[:: mesh.points_per_ply])
    if not len(cores):
        return ShearAveraging(csr_array((0, 2 * len(long))), csr_array((0, 0)))
    elements, run = _lined_up(wall, column, row)
    weights = line_weights(long[elements], np.ones(len(long)), run, lengths[elements], beyond=True)
    to_lines = coo_array((np.ones(2 * len(long)), (np.arange(2 * len(long)), np.repeat(elements, 2))))
    line_points = 2 * np.argsort(elements)[owners[cores], None] + [0, 1, 0, 1]  # by level and eta
    along = kron((weights @ to_lines).tocsr()[line_points.ravel()], eye_array(2), format="csr")

    order, run = _lined_up(sheet[cores], row[owners[cores]], column[owners[cores]])
    at = owners[cores[order]]
    thickness = np.array([mesh.plies[ply].thickness for ply in cores[order]])
    across = line_weights(wide[at], thickness, run, ACROSS * lengths[at], beyond=True)
    return ShearAveraging(csr_array(along, dtype=np.float32), _on_all_points(_by_ply(across, order)))


def _sizes(mesh: ShellMesh) -> tuple[Floats, Floats]:
    """The elements' lengths and widths."""
    corners = mesh.nodes[mesh.elements[:, :4]]
    along = corners[:, [2, 3]] - corners[:, [0, 1]]
    across = corners[:, [1, 2]] - corners[:, [0, 3]]
    return np.linalg.norm(along.mean(axis=1), axis=1), np.linalg.norm(across.mean(axis=1), axis=1)


def _lined_up(sheet: Ints, line: Ints, step: Ints) -> tuple[Ints, Ints]:
    """The order of some pieces along their lines, and in that order the number of each unbroken run."""
    order = np.lexsort((step, line, sheet))
    goes_on = (np.diff(sheet[order]) == 0) & (np.diff(line[order]) == 0) & (np.diff(step[order]) == 1)
    return order, np.concatenate([[0], np.cumsum(~goes_on)])


def _with_neighbours_slopes(sizes: Floats, stretch: Ints, trust: Floats) -> csr_array:
    """Turns each element's two values about their mean, to the slope between the means on either side of it in its
    stretch. It keeps the share `trust` of its own slope, and all of it if it is alone."""
    own = np.arange(len(sizes))
    middles = np.cumsum(sizes) - sizes / 2
    before = np.maximum(own - 1, np.searchsorted(stretch, stretch))
    after = np.minimum(own + 1, np.searchsorted(stretch, stretch, "right") - 1)
    alone = before == after
    kept = np.where(alone, 1, trust)
    # f± = kept f± + (1 - kept) mean ± lever (mean after - mean before), at the Gauss points ±size / (2 √3)
    lever = (1 - kept) * _GAUSS * sizes / 2 / np.where(alone, 1, middles[after] - middles[before])
    entries = []
    for to, sign in ((0, -1), (1, 1)):
        for source in (0, 1):
            entries.append((kept * (to == source) + (1 - kept) / 2, 2 * own + to, 2 * own + source))
            entries.append((sign * lever / 2, 2 * own + to, 2 * after + source))
            entries.append((-sign * lever / 2, 2 * own + to, 2 * before + source))
    values, rows, columns = (np.concatenate(part) for part in zip(*entries, strict=True))
    return csr_array((values, (rows, columns)), shape=(2 * len(sizes),) * 2)


def _by_ply(weights: csr_array, plies: Ints) -> csr_array:
    """From the order of these plies along their lines to that of their numbers, and in single precision."""
    entries = weights.tocoo()
    to, source = ((2 * plies[index // 2] + index % 2).astype(np.int32) for index in entries.coords)
    return csr_array((entries.data.astype(np.float32), (to, source)), shape=weights.shape)


def _on_all_points(across: csr_array) -> csr_array:
    """The same pass for each of a ply's four pairs of points."""
    entries = across.tocoo()
    pairs = 2 * np.arange(4, dtype=np.int32)[:, None]
    to, source = ((8 * (index // 2) + index % 2 + pairs).ravel() for index in entries.coords)
    return csr_array((np.tile(entries.data, 4), (to, source)), shape=(4 * across.shape[0],) * 2)


def line_weights(sizes: Floats, thickness: Floats, run: Ints, lengths: Floats, beyond: bool = False) -> csr_array:
    """For elements that lie end to end in numbered runs: the matrix from the values at their two Gauss points each to
    the averages there. With `beyond`, the slope at an edge is taken farther in, and fades in a short run."""
    edges = np.concatenate([[0], np.cumsum(sizes)])
    first = np.repeat(np.searchsorted(run, run), 2)
    last = np.repeat(np.searchsorted(run, run, "right"), 2)
    x = (edges[:-1, None] + sizes[:, None] * (1 + np.array([-_GAUSS, _GAUSS])) / 2).ravel()  # of the Gauss points
    reach = np.repeat(lengths, 2)
    everywhere = np.arange(len(x))
    # A run's first and last points are assessed on its edges.
    at = np.select([everywhere == 2 * first, everywhere == 2 * last - 1], [edges[first], edges[last]], x)

    def window(points: Ints, centres: Floats, radii: Floats, power: int = 0) -> csr_array:
        per_area = _integrals(edges, points, first[points], last[points], centres, radii, power)
        return csr_array(per_area.multiply(np.repeat(thickness, 2)))

    mean = window(everywhere, at, reach)
    for end in (edges[first], edges[last]):
        mean += window(everywhere, 2 * end - at, reach)  # mirrored
    mean = mean.multiply(1 / mean.sum(axis=1)[:, None]).tocsr()
    # Least squares in the wider window: slope = ∫ w (s - c) f ds / ∫ w (s - c)² ds, about the window's centroid c.
    offset = at - mean @ x
    centres, radii = at, SLOPE_WINDOW * reach
    if beyond:
        centres = at - np.sign(offset) * FAR_WINDOW * reach
        radii = FAR_WINDOW * reach
        offset *= ((edges[last] - edges[first]) / reach - 1).clip(0, 1)
    near_end = np.flatnonzero(np.abs(offset) > 1e-3 * reach)
    wide, moment = (window(near_end, centres[near_end], radii[near_end], power) for power in (0, 1))
    centroid = moment.sum(axis=1) / np.maximum(wide.sum(axis=1), 1e-300)
    slope = (moment - wide.multiply(centroid[:, None])).tocoo()  # the weights on f in ∫ w (s - c) f ds
    spread = np.bincount(slope.row, slope.data * (x[slope.col] - at[slope.row]), len(x))  # ∫ w (s - c)² ds
    carried = coo_array((slope.data * offset[slope.row] / spread[slope.row], slope.coords), shape=mean.shape)
    return csr_array(mean + carried)


def _integrals(
    edges: Floats, points: Ints, first: Ints, last: Ints, centres: Floats, radii: Floats, power: int
) -> csr_array:
    """∫ w (s - centre)^power N ds in the rows `points`, for the straight lines N of the elements `first` to `last`."""
    start = np.maximum(np.searchsorted(edges, centres - radii, "right") - 1, first)
    counts = (np.minimum(np.searchsorted(edges, centres + radii), last) - start).clip(0)
    # One entry for each point and each element in its window
    own = np.repeat(np.arange(len(points)), counts)
    element = start[own] + np.arange(len(own)) - (np.cumsum(counts) - counts)[own]
    left = edges[element] - centres[own]
    right = edges[element + 1] - centres[own]
    # Gauss's rule over the part of the element that lies in the window, with r = s - centre
    low = np.maximum(left, -radii[own])
    high = np.minimum(right, radii[own])
    r = ((low + high) / 2)[:, None] + ((high - low) / 2)[:, None] * _NODES
    weighted = ((high - low) / 2)[:, None] * _WEIGHTS * (1 - (r / radii[own, None]) ** 2) ** 2 * r**power
    # N = (1 ∓ √3 ξ) / 2, for the element's natural coordinate ξ
    natural = (2 * r - (left + right)[:, None]) / (right - left)[:, None]
    whole = weighted.sum(axis=1)
    tilted = (weighted * natural).sum(axis=1) / _GAUSS
    values = np.column_stack([whole - tilted, whole + tilted]).ravel() / 2
    indices = np.repeat(points[own], 2), (2 * element[:, None] + [0, 1]).ravel()
    return csr_array((values, indices), shape=(2 * len(edges) - 2,) * 2)
