"""Gathering the cells of fatigue/counting.py round a few of them, which are counted for all."""

import numpy as np

from ..arrays import Floats, Ints

CHUNK = 512
_MIXING = np.random.default_rng(0).integers(1, 2**31, 64)  # gives each cell a rank that no other cell affects


def _directions(cells: Ints) -> Floats:
    directions = cells.astype(np.float32)
    sizes = np.linalg.norm(directions, axis=1, keepdims=True)
    return np.where(sizes > 0, directions / np.maximum(sizes, 1), np.eye(1, cells.shape[1], dtype=np.float32))


def with_leaders(given: Ints, cells: Ints, reach: Floats) -> tuple[Ints, Ints]:
    """The cells that lead, of which the `given` come first, and each cell's number among them. Only cells that have
    none of the given within their reach get new ones."""
    known = _directions(given).T
    leader_of = np.zeros(len(cells), np.int64)
    nearness = np.zeros(len(cells))  # |cos| of the angle to that leader
    for start in range(0, len(cells) if len(given) else 0, CHUNK):
        some = slice(start, start + CHUNK)
        cosines = np.abs(_directions(cells[some]) @ known)
        leader_of[some] = cosines.argmax(axis=1)
        nearness[some] = cosines[np.arange(len(cosines)), leader_of[some]]
    free = np.flatnonzero(nearness < np.cos(reach))
    if not len(free):
        return given, leader_of
    leaders, own = leaders_of(cells[free], reach[free])
    leader_of[free] = len(given) + own
    return np.concatenate([given, cells[free[leaders]]]), leader_of


def leaders_of(cells: Ints, reach: Floats) -> tuple[Ints, Ints]:
    """The cells that lead, and each cell's nearest among them, which is at most its `reach` away, in radians.

    A cell leads unless one of a better rank does so within its reach. Those with a short reach rank first, and then the
    order is a fixed shuffle. So a few new cells change few leaders, and the counts that are kept go on serving.
    """
    directions = _directions(cells)
    mixed = cells.astype(np.int64) @ _MIXING[: cells.shape[1]]
    shuffled = mixed * 48271 % (2**31 - 1)
    order = np.lexsort((mixed, shuffled, reach))
    least_cosine = np.cos(reach)
    leaders = np.empty(0, np.int64)
    for some in np.split(order, range(CHUNK, len(order), CHUNK)):
        nearness = np.abs(directions[some] @ directions[leaders].T).max(axis=1, initial=0)
        free = some[nearness < least_cosine[some]]
        is_near = np.abs(directions[free] @ directions[free].T) >= least_cosine[free]
        leads = np.ones(len(free), bool)
        for k in range(len(free)):
            if leads[k]:
                leads[k + 1 :] &= ~is_near[k, k + 1 :]
        leaders = np.concatenate([leaders, free[leads]])
    chunks = np.split(directions, range(CHUNK, len(cells), CHUNK))
    return leaders, np.concatenate([np.abs(chunk @ directions[leaders].T).argmax(axis=1) for chunk in chunks])
