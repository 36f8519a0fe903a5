"""Choosing a few records of wind that do the damage of many.

A record's damage goes with about the tenth power of its largest gusts, so a few draws at random miss the mean by far.
Many are drawn, and rated by the flapwise moment that they would give on a rotor without inertia. They are ranked, and
parted into strata of equal damage. Each stratum is stood for by the draw that is nearest to its mean.
"""

from dataclasses import dataclass

import numpy as np
from scipy.interpolate import RegularGridInterpolator

from ..arrays import Floats
from .cycles import Cycles
from .rotor import OperatingCurve, Rotor

CANDIDATES, STRATA = 96, 3
SLOPE = 10
LEADS = np.linspace(-9, 9, 7)  # m/s by which the wind may be ahead of the one that the controller has followed


@dataclass(frozen=True)
class Draw:
    """The draw `number` stands for this `share` of its class's time. `rating` is its rated damage over the class's
    mean, and `error` is the standard error of that mean, relative."""

    number: int
    share: float
    rating: float = 1.0
    error: float = 0.0


def at_random(count: int) -> list[Draw]:
    return [Draw(number, 1 / count) for number in range(count)]


class Rating:
    """The damage of a record, from a table of the root's flapwise moment in steady wind."""

    def __init__(self, rotor: Rotor, curve: OperatingCurve) -> None:
        felt = np.linspace(curve.wind[0], curve.wind[-1], round(curve.wind[-1]))[:, None]
        speed = np.interp(felt, curve.wind, curve.speed)
        pitch = np.interp(felt, curve.wind, curve.pitch)
        moments = rotor.steady((felt + LEADS).clip(0.1), speed, pitch)["root_flap_moment_nm"]
        moments /= np.abs(moments).max()
        self._table = RegularGridInterpolator((felt[:, 0], LEADS), moments, bounds_error=False, fill_value=None)

    def moments(self, wind: Floats, felt: Floats) -> Floats:
        """Over the table's largest. `felt` is the wind that speed and pitch have followed."""
        return np.asarray(self._table((felt, wind - felt)))

    def of(self, wind: Floats, felt: Floats) -> Floats:
        """Each record's damage, DEL^m. Both winds are records x instants, in m/s."""
        dels = np.array([Cycles.of(own).damage_equivalent_load(SLOPE, 1) for own in self.moments(wind, felt)])
        return dels**SLOPE


def stratified(damages: Floats) -> list[Draw]:
    """The shares are set so that the chosen draws have each stratum's rated damage, and then add up to 1."""
    if not damages.any():
        return at_random(STRATA)
    ratings = damages / damages.mean()
    order = np.argsort(damages, kind="stable")
    equal_parts = len(order) * np.arange(1, STRATA) / STRATA  # of the ratings' sum
    ends = np.searchsorted(np.cumsum(ratings[order]), equal_parts)
    ends = np.clip(ends, np.arange(1, STRATA), len(order) - 2 * np.arange(STRATA - 1, 0, -1))
    ends = np.maximum.accumulate(ends - np.arange(STRATA - 1)) + np.arange(STRATA - 1)  # no stratum is empty
    strata = np.split(order, ends)
    chosen = [int(own[np.abs(ratings[own] - ratings[own].mean()).argmin()]) for own in strata]
    shares = np.array([ratings[own].sum() / ratings[number] for own, number in zip(strata, chosen, strict=True)])
    error = float(ratings.std(ddof=1) / np.sqrt(len(ratings)))
    return [
        Draw(number, float(share), float(ratings[number]), error)
        for number, share in zip(chosen, shares / shares.sum(), strict=True)
    ]


def sampling_error(classes: list[list[tuple[Draw, float]]], is_rated: bool = True) -> float | None:
    """The standard error of a DEL, relative. `classes` holds each one's draws, with the damage that they do in a year.

    It adds the error of each class's mean rating to that of the ratings, which shows in how the damages of its draws
    differ from them. A load that was not rated has only the scatter of its draws. None if a class has one draw.
    """
    total = sum(damage for own in classes for _, damage in own)
    variance = 0.0
    if not total or any(len(own) < 2 for own in classes):
        return None
    for own in classes:
        damages = np.array([damage for _, damage in own])
        expected = np.array([draw.share * (draw.rating if is_rated else 1) for draw, _ in own])
        if (ratios := damages / expected).any():
            variance += (damages**2).sum() * (ratios / ratios.mean()).var(ddof=1)
            variance += (damages.sum() * own[0][0].error) ** 2 * is_rated
    return float(np.sqrt(variance) / total / SLOPE)  # DEL ~ D^(1 / m), so δDEL / DEL = δD / (m D)
