"""A quantity along the span."""

from bisect import bisect_right
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
from scipy.interpolate import PchipInterpolator

from ..arrays import Floats


@dataclass(frozen=True, eq=False)
class Curve:
    """Values on a rising grid from root (0) to tip (1). Beyond the grid, the end values hold."""

    grid: Floats
    values: Floats
    smooth: bool = False

    @classmethod
    def line(cls, first: float, last: float | None = None, over: tuple[float, float] = (0.0, 1.0)) -> "Curve":
        return cls(np.array(over), np.array([first, first if last is None else last]))

    @cached_property
    def _spline(self) -> Any:
        return PchipInterpolator(self.grid, self.values)

    @cached_property
    def _pieces(self) -> tuple[list[float], list[list[float]]]:
        return self.grid.tolist(), self._spline.c.T.tolist()

    def _at(self, position: float) -> np.float64:
        """The spline at one position, in a twentieth of the time that SciPy takes."""
        grid, cubics = self._pieces
        position = min(max(position, grid[0]), grid[-1])
        piece = min(bisect_right(grid, position), len(cubics)) - 1
        (a, b, c, d), s = cubics[piece], position - grid[piece]
        return np.float64(d + c * s + b * (s * s) + a * (s * s * s))

    def __call__(self, position: Any) -> Any:
        if self.smooth and isinstance(position, float):
            return self._at(float(position))
        if self.smooth:
            return self._spline(np.clip(position, self.grid[0], self.grid[-1]))[()]
        return np.interp(position, self.grid, self.values)
