"""The wind at a site: how often each mean speed blows, and turbulent series around it."""

import math

import numpy as np

from ..arrays import Floats

REFERENCE_INTENSITY = {"A+": 0.18, "A": 0.16, "B": 0.14, "C": 0.12}
MOST_STEPS = 2000


def weibull_shares(edges: Floats, mean: float, shape: float) -> Floats:
    """The share of the time that the 10-minute mean lies between each pair of edges."""
    over_scale = edges * math.gamma(1 + 1 / shape) / mean  # V / A, with the scale A = mean / Γ(1 + 1 / k)
    exceedance = np.exp(-(over_scale**shape))
    return -np.diff(exceedance)


def normal_turbulence(mean: float, reference_intensity: float) -> float:
    """The standard deviation in IEC 61400-1's normal turbulence model. It and the mean wind are in m/s."""
    return reference_intensity * (0.75 * mean + 5.6)


def kaimal_length(hub_height: float) -> float:
    """In m: L = 8.1 Λ1, with the turbulence scale Λ1 = 0.7 min(hub height, 60 m)."""
    return 8.1 * 0.7 * min(hub_height, 60)


def kaimal_series(
    mean: float, deviation: float, length: float, duration: float, samples: int, random: np.random.Generator
) -> Floats:
    """A periodic series with exactly this mean and standard deviation, in m/s: random phases on
    S(f) ~ (1 + 6 f L / U)^(-5/3). `length` is L in m, and `duration` is in s."""
    frequencies = np.fft.rfftfreq(samples, duration / samples)
    amplitudes = (1 + 6 * frequencies * length / mean) ** (-5 / 6)  # √S
    spectrum = amplitudes * np.exp(2j * np.pi * random.random(len(frequencies)))
    spectrum[0] = 0
    series = np.fft.irfft(spectrum, samples)
    return mean + deviation * series / series.std()


def lagged(series: Floats, time_constant: float, duration: float) -> Floats:
    """A periodic series through a first-order lag, 1 / (1 + 2 π i f τ). Both times are in s."""
    frequencies = np.fft.rfftfreq(len(series), duration / len(series))
    return np.fft.irfft(np.fft.rfft(series) / (1 + 2j * np.pi * frequencies * time_constant), len(series))


def constrained(series: Floats, gust: float | None, lull: float | None) -> Floats:
    """A periodic series with its mean and spectrum kept, and its extremes brought to the gust and the lull.

    An extreme at t0 that falls short is raised by (target - U(t0)) κ(t - t0), where κ is the autocorrelation
    (Cárdenas, eq. 13; the term in dU/dt vanishes at an extreme). What overshoots is cut off. Both change the spectrum,
    so its amplitudes are put back under the new phases, and all is repeated.
    """
    mean, standard_deviation = series.mean(), series.std()
    targets = [(sign, target) for sign, target in ((1, gust), (-1, lull)) if target is not None]
    if standard_deviation < 1e-9 or not targets:
        return series
    amplitudes = np.abs(np.fft.rfft(series - mean))
    correlation = np.fft.irfft(amplitudes**2, len(series))
    for _ in range(MOST_STEPS):
        for sign, target in targets:
            peak = (sign * series).argmax()
            short = sign * max(sign * (target - series[peak]), 0)
            raised = short * np.roll(correlation, peak) / correlation[0]
            overshoot = (sign * (series - target)).clip(0)
            series = series + raised - 2 * sign * overshoot
        phases = np.angle(np.fft.rfft(series))
        series = mean + np.fft.irfft(amplitudes * np.exp(1j * phases), len(series))
        if all(abs((sign * series).max() - sign * target) < 1e-4 * standard_deviation for sign, target in targets):
            break
    return series
