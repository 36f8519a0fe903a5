"""Stacks of plies for a solid mesh: matching unlike ones side by side, and dividing them near a bond."""

from collections.abc import Sequence
from dataclasses import replace
from itertools import groupby, pairwise

import numpy as np

from ..arrays import Floats
from ..blade.layup import stacked
from ..materials.laminate import Ply

Stack = tuple[Ply, ...]
Pair = tuple[Ply | None, Ply | None]
MOST_PLIES = 14  # beyond this, a wall's inner plies are gathered by kind
KEPT_PLIES = 3  # on either face of such a wall
GROWTH = 2.5  # of cells through the thickness, away from a bond


def heights(stack: Sequence[Ply]) -> Floats:
    """Of the ply boundaries, from the first face."""
    return np.cumsum([0.0, *(ply.thickness for ply in stack)])


def thickness(stack: Sequence[Ply]) -> float:
    return sum(ply.thickness for ply in stack)


def _kind(ply: Ply) -> tuple[str, float]:
    """Angles change their sign at the leading edge."""
    return ply.material.name, abs(ply.angle)


def aligned(left: Stack, right: Stack) -> list[Pair]:
    """The plies of two neighbours in order, paired so that the greatest thickness runs on. The rest pair with None."""
    if [ply.label for ply in left] == [ply.label for ply in right]:
        return list(zip(left, right, strict=True))
    best = np.zeros((len(left) + 1, len(right) + 1))
    for i, j in np.ndindex(len(left), len(right)):
        preference = 2 if left[i].label == right[j].label else 1
        shared = min(left[i].thickness, right[j].thickness) * preference
        gain = shared if _kind(left[i]) == _kind(right[j]) else 0.0
        best[i + 1, j + 1] = max(best[i, j + 1], best[i + 1, j], best[i, j] + gain)
    pairs: list[Pair] = []
    i, j = len(left), len(right)
    while i or j:
        if i and best[i, j] == best[i - 1, j]:
            i -= 1
            pairs.append((left[i], None))
        elif j and best[i, j] == best[i, j - 1]:
            j -= 1
            pairs.append((None, right[j]))
        else:
            i, j = i - 1, j - 1
            pairs.append((left[i], right[j]))
    return pairs[::-1]


def _thicknesses(pair: Pair) -> list[float]:
    return [ply.thickness if ply else 0.0 for ply in pair]


def unlikeness(left: Stack, right: Stack) -> float:
    """The thickness that ends or begins between two stacks."""
    return sum(abs(first - second) for first, second in map(_thicknesses, aligned(left, right)))


def blended(left: Stack, right: Stack, share: float) -> Stack:
    """The stack part of the way through a scarf from one to the other."""
    return tuple(
        replace(ply, thickness=float(np.interp(share, [0, 1], _thicknesses(pair))))
        for pair in aligned(left, right)
        if (ply := pair[1] or pair[0])
    )


def gathered(plies: Sequence[Ply]) -> Stack:
    """A wall's plies with like neighbours merged. If very many remain, those deep inside are sorted into blocks."""
    merged = stacked(plies).plies
    if len(merged) <= MOST_PLIES:
        return merged
    inside: list[Ply] = []
    for _, run in groupby(merged[KEPT_PLIES:-KEPT_PLIES], lambda ply: ply.material.kind):
        inside += stacked(sorted(run, key=lambda ply: (*_kind(ply), ply.angle))).plies
    return (*merged[:KEPT_PLIES], *inside, *merged[-KEPT_PLIES:])


def peeled(plies: Sequence[Ply], count: int) -> Stack:
    """As `gathered`, but the last `count` plies stay apart, with a thick course cut into its material's plies."""
    rest, apart = list(plies), list[Ply]()
    while rest and len(apart) < count and rest[-1].material.kind == "ply":
        course = rest.pop()
        number = max(1, round(course.thickness / (course.material.thickness or course.thickness)))
        taken = min(number, count - len(apart))
        each = course.thickness / number
        labels = [f"{course.label}, sheet {number - k}" for k in range(taken)] if number > 1 else [course.label]
        apart += [replace(course, thickness=each, label=label) for label in labels]
        if number > taken:
            rest.append(replace(course, thickness=each * (number - taken)))
    return (*gathered(rest), *apart[::-1])


def graded(stack: Stack, size: float, fine_at: Sequence[float]) -> Stack:
    """The stack with thick plies divided into cells of about `size` at the heights `fine_at`, and larger ones away."""
    cells: list[Ply] = []
    for ply, (low, high) in zip(stack, pairwise(heights(stack)), strict=True):
        edges = spaced(np.array([low, high]), np.array(fine_at), size, np.inf, np.log(GROWTH))
        cells += [replace(ply, thickness=float(part)) for part in np.diff(edges)]
    return tuple(cells)


def spaced(
    fixed: Floats, fine_at: Floats, size: float, largest: float | tuple[Floats, Floats], growth: float
) -> Floats:
    """The rising places `fixed`, with more between them. The spacing is `size` beside the places `fine_at`. It grows
    by `growth` times the distance from those, up to `largest`: one length, or a table of places and lengths."""
    for place in (fine_at[:, None] + [-size, size]).ravel():
        if fixed[0] < place < fixed[-1] and np.abs(fixed - place).min() > 0.4 * size:
            fixed = np.sort(np.append(fixed, place))
    places = [fixed[:1]]
    for start, end in pairwise(fixed):
        at = start + (end - start) * (1 - np.cos(np.linspace(0, np.pi, 200))) / 2
        spacing = size + growth * np.abs(at[:, None] - fine_at).min(axis=1, initial=np.inf)
        density = 1 / np.minimum(spacing, np.interp(at, *largest) if isinstance(largest, tuple) else largest)
        cells = np.cumsum([0, *(np.diff(at) * (density[1:] + density[:-1]) / 2)])  # n = ∫ ds / spacing, by trapezoids
        count = max(1, round(cells[-1]))
        between = np.interp(cells[-1] * np.arange(1, count) / count, cells, at)  # at equal steps of n
        places.append(np.append(between, end))
    return np.concatenate(places)
