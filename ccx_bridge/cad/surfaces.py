"""B-spline surfaces of the mould line and the webs. Each has a parameter u across it and v, the position, along it."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from itertools import pairwise
from typing import Any

import numpy as np
from scipy.interpolate import BSpline, PchipInterpolator, make_interp_spline

from ..arrays import Floats
from ..blade.shape import Section
from ..mesh.blade_mesh import BladeMesh
from ..mesh.columns import tail_corners

POINTS_ROUND, POINTS_ALONG = 70, 60


@dataclass(frozen=True)
class Surface:
    """`poles` is u x v x 3. The knots are repeated by their multiplicity."""

    poles: Floats
    u_knots: Floats
    v_knots: Floats

    @property
    def u_degree(self) -> int:
        return len(self.u_knots) - len(self.poles) - 1

    def at(self, u: float, v: float) -> Floats:
        return BSpline(self.v_knots, BSpline(self.u_knots, self.poles, self.u_degree)(u), 3)(v)

    def as_json(self) -> dict[str, Any]:
        knots = [[part.tolist() for part in np.unique(k, return_counts=True)] for k in (self.u_knots, self.v_knots)]
        return {"poles": self.poles.round(9).tolist(), "u": knots[0], "v": knots[1], "u_degree": self.u_degree}


def _fitted(pieces: Sequence[Floats], sample: Callable[[Floats], Floats]) -> tuple[Floats, Floats]:
    """Knots and poles of one cubic spline that is smooth within each piece and may kink between them."""
    splines = [make_interp_spline(piece, sample(piece), k=3) for piece in pieces]
    knots = np.concatenate([splines[0].t[:4], *(spline.t[4:-1] for spline in splines), splines[-1].t[-1:]])
    return knots, np.concatenate([splines[0].c[:1], *(spline.c[1:] for spline in splines)])


def _ruled(first: Floats, second: Floats, v_knots: Floats) -> Surface:
    return Surface(np.array([first, second]), np.array([0.0, 0, 1, 1]), v_knots)


class MouldLine:
    """The skin runs from one corner of the trailing edge (u = 0) round the leading edge to the other (u = 1).
    A ruled strip closes it, as in the mesh. Corners and the leading edge keep one u along the span."""

    def __init__(self, mesh: BladeMesh) -> None:
        self._mesh, shape = mesh, mesh.blade.shape
        middle = shape.section(0.5)
        order = np.sort([*middle.corner_points, middle.nose])
        self._marks = order[(middle.arcs[order] > 0.01) & (middle.arcs[order] < 0.99)]
        first, last = tail_corners(middle)
        self._mark_u = np.concatenate([[0], (middle.arcs[self._marks] - first) / (last - first), [1]])
        nose = float(self._mark_u[1:-1][self._marks == middle.nose][0])
        bent = np.linspace(-1, 1, POINTS_ROUND)
        bent = 0.12 * bent + 0.88 * bent * np.abs(bent)  # dense at the leading edge
        wanted = nose + bent * np.where(bent < 0, nose, 1 - nose)
        kinks = [u for u in self._mark_u if u != nose]
        self._u_pieces = [
            np.interp(np.linspace(*at, max(4, round(at[1] - at[0]) + 1)), np.arange(POINTS_ROUND), wanted)
            for at in pairwise(np.interp(kinks, wanted, np.arange(POINTS_ROUND)))
        ]
        breaks = (
            [0.0, 1.0] if shape.chord.smooth else np.union1d(shape.chord.grid, [s.position for s in shape.stations])
        )
        v_pieces = [np.linspace(a, b, max(4, round((b - a) * POINTS_ALONG) + 1)) for a, b in pairwise(breaks)]
        v_pieces[-1] = np.union1d(v_pieces[-1], np.linspace(v_pieces[-1][-3], 1, 9)[1::2])  # tips round off quickly
        u_knots = _fitted(self._u_pieces, lambda u: u)[0]
        v_knots, poles = _fitted(v_pieces, lambda positions: np.array([self._ring(v) for v in positions]))
        self.skin = Surface(poles.swapaxes(0, 1), u_knots, v_knots)
        self.tail = _ruled(self.skin.poles[-1], self.skin.poles[0], v_knots)
        self.line_u = np.array(
            [self._u_of(shape.section(v), arcs) for v, arcs in zip(mesh.positions, mesh.arcs, strict=True)]
        )

    def _arc_of(self, section: Section) -> Any:
        first, last = tail_corners(section)
        return PchipInterpolator(self._mark_u, [first, *section.arcs[self._marks], last])

    def _u_of(self, section: Section, arcs: Floats) -> Floats:
        u = np.linspace(0, 1, 2001)
        return np.interp(arcs, self._arc_of(section)(u), u)

    def _ring(self, position: float) -> Floats:
        section = self._mesh.blade.shape.section(position)
        arc_of = self._arc_of(section)
        return _fitted(self._u_pieces, lambda u: section.in_space(section.at(arc_of(u))))[1]

    def web(self, name: str) -> Surface:
        """From its foot on the suction side (u = 0) to that on the pressure side."""
        positions = self._mesh.positions
        feet = [
            [self.skin.at(u, v) for u, v in zip(self.line_u[:, line], positions, strict=True)]
            for line in self._mesh.lines.web_feet[name]
        ]
        v_knots, poles = _fitted([positions], lambda _: np.swapaxes(feet, 0, 1))
        return _ruled(poles[:, 0], poles[:, 1], v_knots)
