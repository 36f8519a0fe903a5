"""Where a blade mesh's bond lines run: the trailing edge, and both feet of each web."""

from dataclasses import dataclass
from functools import cached_property, lru_cache
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ..arrays import Flags, Floats, Ints, midpoints
from .blade_mesh import BladeMesh
from .trailing_edge import bond_widths

TRAILING_EDGE = "trailing edge"
EDGE_NODES = {-1: [0, 7, 3], 1: [1, 5, 2]}  # of a shell's two lengthwise edges, by their xi, from the root outwards


def foot_name(web: str, side: str) -> str:
    return f"{web}, {side} side"


@dataclass(frozen=True)
class BondRows:
    """A piece is one row of one line. They are in order along each line, and lie between the spans `starts` and `ends`.

    A piece joins the edge xi = -1 of the skin's element `first` to the edge `second_edge` of the element `second`.
    """

    line: NDArray[Any]
    row: Ints
    first: Ints
    second: Ints
    second_edge: Ints
    starts: Floats
    ends: Floats
    widths: Floats

    def __len__(self) -> int:
        return len(self.row)

    @property
    def spans(self) -> Floats:
        return (self.starts + self.ends) / 2

    @property
    def at_tail(self) -> Flags:
        return np.asarray(self.line == TRAILING_EDGE)

    @cached_property
    def run(self) -> Ints:
        """Pieces with one number follow each other without a gap."""
        goes_on = (self.line[1:] == self.line[:-1]) & (np.diff(self.row) == 1)
        return np.concatenate([[0], np.cumsum(~goes_on)])

    def piece_at(self, line: str, span: float) -> int:
        """The nearest of that line."""
        outside = np.maximum(self.starts - span, span - self.ends)
        return int(np.where(self.line == line, outside, np.inf).argmin())

    def extent(self, line: str, span: float) -> tuple[float, float]:
        """The spans between which the line runs on from this one."""
        own = self.run == self.run[self.piece_at(line, span)]
        return float(self.starts[own][0]), float(self.ends[own][-1])


@lru_cache(maxsize=3)
def bond_rows(mesh: BladeMesh) -> BondRows:
    def column(wall: int, number: int) -> Ints:
        """Its elements, row by row."""
        return np.flatnonzero((mesh.wall == wall) & (mesh.column == number))

    def last_column(wall: int) -> Ints:
        return column(wall, int(mesh.column[mesh.wall == wall].max()))

    lines = {TRAILING_EDGE: (column(0, 0), last_column(0), 1)}
    for wall, web in enumerate(mesh.blade.webs, 1):
        if len(upper := column(wall, 0)):
            top, bottom = (column(0, line)[mesh.row[upper]] for line in mesh.lines.web_feet[web.name])
            lines[foot_name(web.name, "suction")] = top, upper, -1
            lines[foot_name(web.name, "pressure")] = bottom, last_column(wall), 1
    firsts, seconds, edges = zip(*lines.values(), strict=True)
    counts = [len(own) for own in firsts]
    names, first = np.repeat(list(lines), counts), np.concatenate(firsts)
    row, blade = mesh.row[first], mesh.blade
    at_tail, at_feet = (
        bond_widths(blade, midpoints(mesh.positions), own) for own in (blade.tail_bond, blade.foot_bond)
    )
    widths = np.where(names == TRAILING_EDGE, at_tail[row], at_feet[row])
    spans = mesh.spans[row], mesh.spans[row + 1]
    return BondRows(names, row, first, np.concatenate(seconds), np.repeat(edges, counts), *spans, widths)
