"""Moving a station's nodes from the mould line to the mid-surface of the laminates inside it."""

import numpy as np

from ..arrays import Floats, unit

THINNEST_TAIL = 0.002  # share of the chord: the least width of the strip that closes the trailing edge


def mid_surface(ring: Floats, depths: Floats, weights: Floats, chord: float) -> Floats:
    """`ring` runs clockwise from the middle of the trailing edge; edge k leaves node k, and has a depth and a weight.

    A node between unlike laminates follows the stiffer one, so that a spar cap keeps its lever arm. Where there is no
    room, as in a thin trailing edge, laminates overlap instead of passing through each other.
    """
    ring = _with_open_tail(ring, chord)
    edges = np.roll(ring, -1, axis=0) - ring
    after = unit(edges)[:, ::-1] * [1, -1]
    before = np.roll(after, 1, axis=0)
    depth = (depths * weights + np.roll(depths * weights, 1)) / (weights + np.roll(weights, 1))
    cosine = (before * after).sum(axis=1, keepdims=True)
    mitre = (before + after) / np.maximum(1 + cosine, 0.5)
    reach = np.linalg.norm(mitre, axis=1)
    depth = np.minimum(depth, 0.4 * _room(ring, edges, unit(mitre)) / reach)
    for _ in range(200):
        moved = ring + depth[:, None] * mitre
        moved[0] = (moved[1] + moved[-1]) / 2
        kept = ((np.roll(moved, -1, axis=0) - moved) * edges).sum(axis=1) / (edges**2).sum(axis=1)
        if not (squeezed := kept < 0.4).any():
            break
        depth[squeezed | np.roll(squeezed, 1)] *= 0.9
    return moved


def _with_open_tail(ring: Floats, chord: float) -> Floats:
    """Makes the closing strip flat, and no narrower than THINNEST_TAIL."""
    ring = ring.copy()
    middle, half = (ring[1] + ring[-1]) / 2, (ring[1] - ring[-1]) / 2
    if np.linalg.norm(half) < THINNEST_TAIL * chord / 2:
        forwards = unit((ring[2] + ring[-2]) / 2 - middle)
        half = THINNEST_TAIL * chord / 2 * np.array([-forwards[1], forwards[0]])
    ring[[0, 1, -1]] = middle, middle + half, middle - half
    return ring


def _room(ring: Floats, edges: Floats, directions: Floats) -> Floats:
    """How far each node can go along its direction before it meets another wall."""

    def cross(a: Floats, b: Floats) -> Floats:
        return a[..., 0] * b[..., 1] - a[..., 1] * b[..., 0]

    offsets, facing = ring[None] - ring[:, None], cross(directions[:, None], edges[None])
    with np.errstate(divide="ignore", invalid="ignore"):
        distance, along = cross(offsets, edges[None]) / facing, cross(offsets, directions[:, None]) / facing
    own = np.eye(len(ring), dtype=bool)
    hit = (along >= -1e-9) & (along <= 1 + 1e-9) & (distance > 0) & ~own & ~np.roll(own, -1, axis=1)
    return np.where(hit, distance, np.inf).min(axis=1)
