"""Miner's rule for a program of blocks that is repeated until failure (Yousif, Al-Fattal and Sadkhan)."""

import math
from dataclasses import dataclass

import numpy as np
from scipy.optimize import brentq

from ..arrays import Floats
from ..coupons.life_curves import PowerCurve


@dataclass(frozen=True)
class BlockProgram:
    """Blocks of `cycles` at `amplitudes` about `means`, in the order in which they are applied."""

    amplitudes: Floats
    means: Floats
    cycles: Floats

    def scaled(self, factor: float) -> "BlockProgram":
        return BlockProgram(factor * self.amplitudes, factor * self.means, self.cycles)

    def rates(self, curve: PowerCurve, magnification: float) -> Floats:
        """The damage per cycle of each block, at most 1. A mean lowers the curve along Goodman's line."""
        room = np.maximum(1 - magnification * np.abs(self.means) / curve.strength, 1e-12)
        reversed_amplitudes = magnification * self.amplitudes / room  # Sa / (1 - |Sm| / Su)
        return 1 / np.maximum(curve.life(reversed_amplitudes), 1)

    def _sums(self, curve: PowerCurve, magnification: float) -> tuple[Floats, Floats]:
        """The cycles and the damage at the ends of the blocks of one program."""
        cycles = np.r_[0, np.cumsum(self.cycles)]
        damage = np.r_[0, np.cumsum(self.cycles * self.rates(curve, magnification))]  # D = Σ n / N
        return cycles, damage

    def damage(self, curve: PowerCurve, after: Floats | float, magnification: float = 1.0) -> Floats:
        """Miner's sum `after` so many cycles."""
        cycles, damage = self._sums(curve, magnification)
        whole, rest = np.divmod(after, cycles[-1])
        return whole * damage[-1] + np.interp(rest, cycles, damage)

    def life(self, curve: PowerCurve, magnification: float = 1.0, limit: float = 1.0) -> float:
        """The cycles at which the damage reaches `limit`."""
        cycles, damage = self._sums(curve, magnification)
        if damage[-1] < 1e-280:
            return math.inf
        whole, rest = divmod(limit, damage[-1])
        return float(whole * cycles[-1] + np.interp(rest, damage, cycles))

    def magnification_for(self, curve: PowerCurve, failed_after: float, limit: float = 1.0) -> float | None:
        """The factor on every load that makes the life what was observed, if there is one."""

        def excess(log: float) -> float:
            return float(self.damage(curve, failed_after, math.exp(log))) - limit

        return math.exp(brentq(excess, -20, 20)) if excess(-20) < 0 < excess(20) else None
