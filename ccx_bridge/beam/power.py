"""A flexible rotor's power curve, its Cp-λ curve and its annual energy."""

from dataclasses import dataclass

import numpy as np

from ..arrays import Floats, midpoints
from ..loads.rotor import OperatingCurve
from ..loads.site import Climate
from ..loads.unit_cases import HOURS_PER_YEAR
from .flexible_rotor import FlexibleRotor

RATIOS = np.arange(2, 14.25, 0.5)


@dataclass(frozen=True)
class Power:
    """`electric` is in watts at each `wind`, and `coefficients` at each of RATIOS. `energy` is in kWh a year."""

    wind: Floats
    electric: Floats
    coefficients: Floats
    energy: float


def power_of(
    flexible: FlexibleRotor,
    curve: OperatingCurve,
    climate: Climate,
    running: tuple[float, float],
    efficiency: float,
    speed: float,
    pitch: float,
) -> Power:
    """`running` is the cut-in and the cut-out wind in m/s. The Cp-λ curve is at `speed` in rad/s and `pitch` in rad."""
    rotor = flexible.rotor
    edges = np.linspace(*running, 201)
    electric = efficiency * np.interp(midpoints(edges), curve.wind, curve.power).clip(0)
    winds = speed * rotor.radius / RATIOS  # λ = Ω R / V
    power = flexible.steady(winds, np.full(len(winds), speed), np.full(len(winds), pitch)).power
    mean_power = float(climate.shares(edges) @ electric)
    energy = mean_power * HOURS_PER_YEAR / 1e3
    coefficients = power / (rotor.dynamic_force(1.0) * winds**3)  # Cp = P / (ρ A V³ / 2)
    return Power(midpoints(edges), electric, coefficients, energy)
