"""Moving a station's nodes from the mould line to the mid-surface of the laminates inside it."""

import numpy as np

from ..arrays import Floats, unit

THINNEST_TAIL = 0.002  # share of the chord: the least gap that the trailing edge's bond spans
STEEPEST = 0.35  # the mid-surface's slope against the mould line, across a zone's border
TAPER = 1 / 20  # and its slope along the span, where a layer ends
LEAST_KEPT = 0.4  # share of its width on the mould line that an element keeps


def mid_surface(ring: Floats, depths: Floats, weights: Floats, chord: float) -> Floats:
    """`ring` is nodes x 2, in m, as is the result. It runs clockwise from the middle of the trailing edge; edge k
    leaves node k, and has a depth and a weight.

    A node between unlike laminates follows the stiffer one, so that a spar cap keeps its lever arm. Where there is no
    room, as in a thin trailing edge, laminates overlap instead of passing through each other.
    """
    ring = _with_open_tail(ring, chord)
    edges = np.roll(ring, -1, axis=0) - ring
    after = unit(edges)[:, ::-1] * [1, -1]  # the inward normal of the edge that leaves each node
    before = np.roll(after, 1, axis=0)
    depth = (depths * weights + np.roll(depths * weights, 1)) / (weights + np.roll(weights, 1))
    cosine = (before * after).sum(axis=1, keepdims=True)
    mitre = (before + after) / np.maximum(1 + cosine, 0.5)  # m · n = 1 for both normals, but at a sharp corner
    reach = np.linalg.norm(mitre, axis=1)
    depth = np.minimum(depth, 0.4 * _room(ring, edges, unit(mitre)) / reach)
    depth *= _allowed(edges, depth[:, None] * mitre)
    moved = ring + depth[:, None] * mitre
    kept = ((np.roll(moved, -1, axis=0) - moved) * unit(edges)).sum(axis=1)  # of each edge's length
    distances = np.concatenate([[0], np.cumsum(kept[1:-1].clip(0))])
    depth[1:] = _below(depth[1:], STEEPEST * distances)
    moved = ring + depth[:, None] * mitre
    moved[0] = (moved[1] + moved[-1]) / 2
    return moved


def _below(depths: Floats, rise: Floats) -> Floats:
    """The largest depths, up to these, that change along the first axis by no more than `rise` does."""
    forwards = np.minimum.accumulate(depths - rise) + rise
    backwards = np.minimum.accumulate((depths + rise)[::-1])[::-1] - rise
    return np.minimum(forwards, backwards)


def tapered(depths: Floats, spans: Floats) -> Floats:
    """stations x columns, with each step along the span drawn out to TAPER, as plies and cores are run out.

    The mid-surface then keeps one shape however short the rows are.
    """
    rise = 2 * TAPER * spans[:, None]
    return (_below(depths, rise) - _below(-depths, rise)) / 2


def _allowed(edges: Floats, moves: Floats) -> Floats:
    """The share of its move that each node may make, so that no edge shrinks below LEAST_KEPT.

    Only the ends that move towards each other count, so holding one node back never squeezes another edge.
    """
    squares = (edges**2).sum(axis=1)
    from_start = (moves * edges).sum(axis=1) / squares
    from_end = -(np.roll(moves, -1, axis=0) * edges).sum(axis=1) / squares
    lost = from_start.clip(0) + from_end.clip(0)
    lost[[0, -1]] = (from_end[0].clip(0) + from_start[-1].clip(0)) / 2  # the tail's middle node follows its corners
    shares = (1 - LEAST_KEPT) / np.maximum(lost, 1 - LEAST_KEPT)
    return np.minimum(shares, np.roll(shares, 1))


def _with_open_tail(ring: Floats, chord: float) -> Floats:
    """Makes the trailing edge flat, and no lower than THINNEST_TAIL."""
    ring = ring.copy()
    middle = (ring[1] + ring[-1]) / 2
    half = (ring[1] - ring[-1]) / 2
    if np.linalg.norm(half) < THINNEST_TAIL * chord / 2:
        forwards = unit((ring[2] + ring[-2]) / 2 - middle)
        half = THINNEST_TAIL * chord / 2 * np.array([-forwards[1], forwards[0]])
    ring[[0, 1, -1]] = middle, middle + half, middle - half
    return ring


def _room(ring: Floats, edges: Floats, directions: Floats) -> Floats:
    """How far each node can go along its direction before it meets another wall."""

    def cross(a: Floats, b: Floats) -> Floats:
        return a[..., 0] * b[..., 1] - a[..., 1] * b[..., 0]

    # nodes x edges: the ray p + distance d meets the edge q + along e.
    offsets = ring[None] - ring[:, None]  # q - p
    facing = cross(directions[:, None], edges[None])  # d × e
    with np.errstate(divide="ignore", invalid="ignore"):
        distance = cross(offsets, edges[None]) / facing
        along = cross(offsets, directions[:, None]) / facing
    own = np.eye(len(ring), dtype=bool)
    hit = (along >= -1e-9) & (along <= 1 + 1e-9) & (distance > 0) & ~own & ~np.roll(own, -1, axis=1)
    return np.where(hit, distance, np.inf).min(axis=1)
