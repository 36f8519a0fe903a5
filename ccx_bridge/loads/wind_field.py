"""Turbulence over the rotor's disc, as a turning blade samples it.

On rings about the hub, the wind is a Fourier series in the azimuth. The coherence depends on distance alone, so the
harmonics are independent, and each needs only a small covariance matrix between the rings.
"""

from dataclasses import dataclass

import numpy as np

from ..arrays import Floats

RINGS, HARMONICS = 8, 12
BANDS = 100  # of frequency, each with one coherence


def coherence(distance: Floats, frequency: Floats, mean: float, length: float) -> Floats:
    """IEC 61400-1's exponential model, exp(-12 √((f r / V)² + (0.12 r / L)²)), in m, Hz and m/s."""
    return np.exp(-12 * distance * np.hypot(frequency / mean, 0.12 / length))


@dataclass(frozen=True)
class WindField:
    """`waves` is instants x (cosine, sine) x harmonics x radii. The first radius is the hub's."""

    radii: Floats
    waves: Floats

    @classmethod
    def around(
        cls, hub: Floats, duration: float, radius: float, length: float, random: np.random.Generator
    ) -> "WindField":
        """Every point has the spectrum of the periodic series `hub`, and the centre has that very series."""
        radii = np.linspace(0, radius, RINGS + 1)
        mean = float(hub.mean())
        spectrum = np.fft.rfft(hub - mean)
        frequencies = np.fft.rfftfreq(len(hub), duration / len(hub))
        bands = np.geomspace(frequencies[1], frequencies[-1], BANDS)
        band_edges = np.sqrt(bands[1:] * bands[:-1])
        band_of = np.searchsorted(band_edges, frequencies)
        sources = np.abs(spectrum) * np.exp(2j * np.pi * random.random((2, HARMONICS + 1, len(radii), len(spectrum))))
        sources[0, 0, 0] = spectrum
        for band, mixing in enumerate(_mixing(radii, bands, mean, length)):
            sources[..., band_of == band] = mixing @ sources[..., band_of == band]
        waves = np.fft.irfft(sources, len(hub))
        waves[0, 0] += mean
        return cls(radii, np.moveaxis(waves, -1, 0))

    @property
    def disc_mean(self) -> Floats:
        """Per instant: ∫ V r dr / ∫ r dr of the rings' means, by the trapezoidal rule."""
        areas = self.radii * np.where(self.radii < self.radii[-1], 1, 0.5)
        return self.waves[:, 0, 0] @ areas / areas.sum()

    def sampled(self, instants: np.ndarray, azimuth: Floats, radii: Floats) -> Floats:
        """instants x radii, along a blade at each instant's azimuth."""
        angles = np.outer(azimuth, np.arange(HARMONICS + 1))
        rings = np.einsum("tkmr,ktm->tr", self.waves[instants], np.array([np.cos(angles), np.sin(angles)]))
        interpolation = np.array([np.interp(radii, self.radii, own) for own in np.eye(len(self.radii))])
        return rings @ interpolation


def _mixing(radii: Floats, frequencies: Floats, mean: float, length: float) -> Floats:
    """frequencies x harmonics x radii x radii: Cholesky's factors of each harmonic's share of the coherence."""
    turn = np.exp(1j * np.pi * np.arange(2 * HARMONICS) / HARMONICS)[:, None, None]
    distances = np.abs(radii[:, None] - radii * turn)
    shares = np.fft.rfft(coherence(distances, frequencies[:, None, None, None], mean, length), axis=1).real / HARMONICS
    shares[:, [0, -1]] /= 2
    return np.linalg.cholesky(shares + 1e-12 * np.eye(len(radii)))
