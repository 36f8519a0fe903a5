"""The stack of plies at any place round a section's skin, or over a web's height."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from ..arrays import Floats
from ..blade.definition import Blade
from ..blade.layup import Segment, plies_of, segments
from ..blade.sections import uncovered
from ..materials.laminate import Ply
from ..mesh.columns import NARROWEST
from .stacks import Stack, blended, unlikeness

SCARF = 0.5  # a scarf's width over the thickness that ends or begins in it
NEAR_END = 0.1  # this near to a scarf's end, as a share of its width, a place has that end's stack


@dataclass(frozen=True)
class ScarfedWall:
    """Zones side by side, joined by scarfs. `scarfs` is borders x (start, end), in metres along the wall."""

    stacks: list[Stack]
    scarfs: Floats

    def stack_at(self, place: float) -> Stack:
        index = int(np.searchsorted(self.scarfs.ravel(), place, "right"))
        if index % 2 == 0:
            return self.stacks[index // 2]
        left, right = self.stacks[index // 2 : index // 2 + 2]
        share = float(np.interp(place, self.scarfs[index // 2], [0, 1]))
        if share < NEAR_END:
            return left
        if share > 1 - NEAR_END:
            return right
        return blended(left, right, share)


def segment_plies(blade: Blade, position: float, segment: Segment, on_suction_side: bool) -> list[Ply]:
    plies = [ply for layer in segment.layers for ply in plies_of(blade, layer, [position], on_suction_side)]
    if not plies:
        raise uncovered(blade, position, segment.start, segment.end)
    return plies


def wall_of(
    blade: Blade, position: float, web: str | None, length: float, meshed: Callable[[Sequence[Ply], Floats], Stack]
) -> ScarfedWall:
    """`meshed` turns a zone's plies, given its start and end, into a stack of cells. Very narrow zones are left out."""
    nose = blade.shape.section(position).leading_edge if web is None else 1.0
    wide = [segment for segment in segments(blade, position, web) if segment.end - segment.start > NARROWEST]
    edges = np.array([0, *((left.end + right.start) / 2 for left, right in pairwise(wide)), 1])
    stacks, borders = [], [0.0]
    for segment, (start, end) in zip(wide, pairwise(edges), strict=True):
        for last in [nose, end] if start + NARROWEST < nose < end - NARROWEST else [end]:
            plies = segment_plies(blade, position, segment, (borders[-1] + last) / 2 < nose)
            stacks.append(meshed(plies, length * np.array([start, end])))
            borders.append(last)
    widths = length * np.diff(borders)
    wanted = np.array([SCARF * unlikeness(left, right) / 2 for left, right in pairwise(stacks)])
    widened = np.where(wanted > 0, wanted.clip(NARROWEST * length / 2), 0)
    room = 0.4 * np.minimum(widths[1:], widths[:-1])
    halves = np.minimum(widened, room)  # of each scarf's width
    return ScarfedWall(stacks, length * np.array(borders[1:-1])[:, None] + halves[:, None] * [-1, 1])
