"""The wind classes and wind conditions of IEC 61400-1 (third and fourth edition)."""

from dataclasses import dataclass

import numpy as np

from ..arrays import Floats
from .rotor import NORMAL_SHEAR
from .wind import normal_turbulence

STORM_SHEAR = 0.11


@dataclass(frozen=True)
class Inflow:
    """Horizontal wind from `direction` radians off the shaft. Each field is one figure, or one for each instant.

    V = mean (z / hub height)^exponent + gust + vertical (z - hub height) + horizontal y
    """

    mean: Floats | float
    gust: Floats | float = 0.0
    direction: Floats | float = 0.0
    vertical: Floats | float = 0.0
    horizontal: Floats | float = 0.0
    exponent: float = NORMAL_SHEAR


@dataclass(frozen=True)
class Conditions:
    """What a class means for one rotor. `wind` is the mean at the hub in m/s, and `time` counts in s from a
    transient's start. `intensity` is the reference turbulence intensity."""

    reference_wind: float
    intensity: float
    diameter: float
    hub_height: float
    shear: float = NORMAL_SHEAR

    @property
    def annual_mean(self) -> float:
        return 0.2 * self.reference_wind

    @property
    def gust_50_years(self) -> float:
        return 1.4 * self.reference_wind

    @property
    def gust_1_year(self) -> float:
        return 0.8 * self.gust_50_years

    @property
    def size(self) -> float:
        """The diameter over the turbulence scale Λ1."""
        return self.diameter / (0.7 * min(self.hub_height, 60))

    def normal_turbulence(self, wind: float) -> float:
        """NTM's standard deviation, σ1."""
        return normal_turbulence(wind, self.intensity)

    def extreme_turbulence(self, wind: float) -> float:
        """ETM's standard deviation."""
        return 2 * self.intensity * (0.072 * (self.annual_mean / 2 + 3) * (wind / 2 - 4) + 10)

    def operating_gust(self, wind: float, time: Floats) -> Inflow:
        """EOG, which lasts 10.5 s."""
        to_extreme = 1.35 * (self.gust_1_year - wind)  # 1.35 (Ve1 - Vhub)
        by_turbulence = 3.3 * self.normal_turbulence(wind) / (1 + 0.1 * self.size)  # 3.3 σ1 / (1 + 0.1 D / Λ1)
        amplitude = min(to_extreme, by_turbulence)
        phase = np.pi * np.clip(time / 10.5, 0, 1)  # π t / T
        gust = -0.37 * amplitude * np.sin(3 * phase) * (1 - np.cos(2 * phase))
        return Inflow(wind, gust, exponent=self.shear)

    def direction_change(self, wind: float, time: Floats, sign: int) -> Inflow:
        """EDC, which takes 6 s."""
        tangent = self.normal_turbulence(wind) / (wind * (1 + 0.1 * self.size))  # σ1 / (Vhub (1 + 0.1 D / Λ1))
        angle = min(4 * np.arctan(tangent), np.pi)
        return Inflow(wind, direction=sign * angle * _rise(time / 6), exponent=self.shear)

    def coherent_gust(self, wind: float, time: Floats, sign: int) -> Inflow:
        """ECD: 15 m/s more within 10 s, while the wind turns."""
        angle = np.radians(720 / max(wind, 4))
        return Inflow(wind, 15 * _rise(time / 10), sign * angle * _rise(time / 10), exponent=self.shear)

    def wind_shear(self, wind: float, time: Floats, sign: int, vertical: bool) -> Inflow:
        """EWS, which lasts 12 s."""
        across = 2.5 + 0.2 * 6.4 * self.normal_turbulence(wind) * self.size**0.25  # 2.5 + 0.2 β σ1 (D / Λ1)^(1/4)
        phase = 2 * np.pi * np.clip(time / 12, 0, 1)  # 2 π t / T
        slope = sign * across / self.diameter * (1 - np.cos(phase))
        return Inflow(wind, vertical=slope * vertical, horizontal=slope * (not vertical), exponent=self.shear)


def _rise(share: Floats) -> Floats:
    return (1 - np.cos(np.pi * np.clip(share, 0, 1))) / 2
