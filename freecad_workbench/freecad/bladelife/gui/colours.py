"""Colours for zones, plies and values, as (r, g, b) from 0 to 1."""

from __future__ import annotations

import colorsys
from dataclasses import dataclass
from typing import Any

import numpy as np

BLANK = (0.84, 0.86, 0.88)
KINDS = {"ply": (0.56, 0.76, 0.92), "core": (0.95, 0.84, 0.54), "adhesive": (0.6, 0.8, 0.6)}
HEAT = np.array([(255, 243, 176), (253, 184, 99), (232, 86, 42), (165, 20, 46), (74, 12, 54)]) / 255


def distinct(index: int) -> tuple[float, float, float]:
    return colorsys.hsv_to_rgb((0.58 + 0.618 * index) % 1, (0.5, 0.3, 0.7)[index % 3], (0.92, 0.8)[index % 2])


@dataclass(frozen=True)
class Scale:
    """From 0 to `top`, or over the six decades below it. With `reverse`, low values are the dark ones."""

    top: float
    log: bool = False
    reverse: bool = False

    @classmethod
    def over(cls, values: Any, log: bool = False, reverse: bool = False) -> Scale:
        top = float(np.nan_to_num(values).max()) or 1.0
        if log and reverse:  # the least values are the ones to tell apart
            return cls(1e6 * 10 ** np.floor(np.log10(np.min(values[values > 0], initial=top))), log, reverse)
        return cls(10 ** np.ceil(np.log10(top)) if log else top, log, reverse)

    def ticks(self) -> Any:
        return self.top * (np.logspace(0, -6, 7) if self.log else np.linspace(1, 0, 6))

    def colours(self, values: Any) -> Any:
        shares = 1 + np.log10(np.maximum(values / self.top, 1e-6)) / 6 if self.log else values / self.top
        shares = np.nan_to_num(1 - shares if self.reverse else shares)
        found = np.stack([np.interp(shares, np.linspace(0, 1, len(HEAT)), part) for part in HEAT.T], axis=1)
        return np.where(np.isnan(values)[:, None], BLANK, found)

    def legend(self) -> list[tuple[Any, str]]:
        return [(colour, f"{tick:.3g}") for colour, tick in zip(self.colours(self.ticks()), self.ticks())]
