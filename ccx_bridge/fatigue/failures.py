"""When each point failed, in each mode. 'When' is a year in a life study and a load factor in a static one."""

from dataclasses import dataclass

import numpy as np

from ..arrays import Floats
from ..materials.material import MODES


@dataclass
class Failures:
    """`when` is points x modes, NaN while intact. `first` is the point and the mode that failed first."""

    when: Floats
    first: tuple[int, int] | None = None

    @classmethod
    def none(cls, points: int) -> "Failures":
        return cls(np.full((points, len(MODES)), np.nan))

    def add(self, severity: Floats, when: Floats | float) -> None:
        """Record the modes whose severity is above 1. Of several at once, the most severe counts as the first."""
        new = (severity > 1) & np.isnan(self.when)
        if not new.any():
            return
        self.when = np.where(new, np.reshape(when, (-1, 1)), self.when)
        if self.first is None:
            earliest = self.when == np.nanmin(self.when)
            point, mode = np.unravel_index(np.where(earliest, severity, 0).argmax(), severity.shape)
            self.first = int(point), int(mode)

    @property
    def first_when(self) -> float | None:
        return float(self.when[self.first]) if self.first else None
