"""The wind at a site: how often each mean speed blows, and turbulent series around it."""

import math

import numpy as np

from ..arrays import Floats

REFERENCE_INTENSITY = {"A+": 0.18, "A": 0.16, "B": 0.14, "C": 0.12}


def weibull_shares(edges: Floats, mean: float, shape: float) -> Floats:
    """The share of the time that the 10-minute mean lies between each pair of edges."""
    return -np.diff(np.exp(-((edges * math.gamma(1 + 1 / shape) / mean) ** shape)))


def normal_turbulence(mean: float, reference_intensity: float) -> float:
    """The standard deviation in IEC 61400-1's normal turbulence model."""
    return reference_intensity * (0.75 * mean + 5.6)


def kaimal_length(hub_height: float) -> float:
    return 8.1 * 0.7 * min(hub_height, 60)


def kaimal_series(
    mean: float, deviation: float, length: float, duration: float, samples: int, random: np.random.Generator
) -> Floats:
    """A periodic series with exactly this mean and deviation: random phases on S(f) ~ (1 + 6 f L / U)^(-5/3)."""
    frequencies = np.fft.rfftfreq(samples, duration / samples)
    spectrum = (1 + 6 * frequencies * length / mean) ** (-5 / 6) * np.exp(2j * np.pi * random.random(len(frequencies)))
    spectrum[0] = 0
    series = np.fft.irfft(spectrum, samples)
    return mean + deviation * series / series.std()


def lagged(series: Floats, time_constant: float, duration: float) -> Floats:
    """A periodic series through a first-order lag."""
    frequencies = np.fft.rfftfreq(len(series), duration / len(series))
    return np.fft.irfft(np.fft.rfft(series) / (1 + 2j * np.pi * frequencies * time_constant), len(series))
