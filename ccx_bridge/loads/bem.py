"""Blade element momentum theory, as one equation in the inflow angle (Ning 2014).

It has Prandtl's tip and hub loss, and Buhl's correction for high induction.
"""

from dataclasses import dataclass

import numpy as np
from scipy.optimize.elementwise import find_root

from ..arrays import Floats, Ints
from ..blade.polar import ANGLES


@dataclass(frozen=True)
class Annuli:
    """Per station. `polars` is stations x ANGLES x (cl, cd, cm); `twist` is in radians."""

    radius: Floats
    chord: Floats
    twist: Floats
    polars: Floats
    blades: int
    hub_radius: float
    tip_radius: float

    def coefficients(self, station: Ints, attack: Floats) -> Floats:
        place = (np.degrees(attack) + 180) % 360 / (ANGLES[1] - ANGLES[0])
        index = np.minimum(place.astype(int), len(ANGLES) - 2)
        share = (place - index)[..., None]
        return np.moveaxis((1 - share) * self.polars[station, index] + share * self.polars[station, index + 1], -1, 0)


@dataclass(frozen=True)
class Flow:
    """Per length, over the air's density: forces downwind and in the sense of rotation, and the nose-up moment about
    the quarter chord. `unbalanced` is the share of turning stations where no momentum balance exists."""

    normal: Floats
    tangential: Floats
    moment: Floats
    unbalanced: float


def _induction(annuli: Annuli, inflow: Floats, station: Ints, pitch: Floats) -> tuple[Floats, Floats]:
    """The axial induction a, and k' cos(inflow), where a' = k' / (1 - k')."""
    lift, drag, _ = annuli.coefficients(station, inflow - annuli.twist[station] - pitch)
    sin, cos, radius = np.sin(inflow), np.cos(inflow), annuli.radius[station]
    loss = np.ones_like(inflow)
    for distance in (
        (annuli.tip_radius - radius) / radius,
        (radius - annuli.hub_radius) / max(annuli.hub_radius, 1e-9),
    ):
        loss *= 2 / np.pi * np.arccos(np.exp(-annuli.blades / 2 * distance / sin))
    loading = annuli.blades * annuli.chord[station] / (2 * np.pi * radius) / (4 * loss * sin)
    k = loading * (lift * cos + drag * sin) / sin
    thrust = 2 * loss * np.maximum(k, 2 / 3)
    root = np.sqrt(thrust - loss * (4 / 3 - loss))
    buhl = (thrust - 4 / 9) / (thrust - 10 / 9 + loss + root)  # the root of Buhl's quadratic, free of its 0 / 0
    return np.where(k <= 2 / 3, k / np.where(k == -1, 1e-12, 1 + k), buhl), loading * (lift * sin - drag * cos)


def solve_flow(annuli: Annuli, axial: Floats, tangential: Floats, pitch: Floats, induced: bool = True) -> Flow:
    """The wind through the rotor and the speed at which each station meets the air, as instants x stations."""
    station = np.broadcast_to(np.arange(len(annuli.radius)), axial.shape)
    pitch = np.broadcast_to(pitch, axial.shape)
    inflow, speed = np.arctan2(axial, tangential), np.hypot(axial, tangential)
    turning = (axial > 0) & (tangential > 0) & induced
    unbalanced = 0.0

    def residual(angle: Floats, station: Floats, pitch: Floats, ratio: Floats) -> Floats:
        a, swirl = _induction(annuli, angle, station.astype(int), pitch)
        return np.sin(angle) / (1 - a) - (np.cos(angle) - swirl) / ratio

    if turning.any():
        given = station[turning], pitch[turning], tangential[turning] / axial[turning]
        found = find_root(residual, (1e-5, 0.75 * np.pi), args=given, tolerances={"xatol": 1e-7})
        angle = np.where(found.success, found.x, 1.0)
        a, _ = _induction(annuli, angle, *given[:2])
        inflow[turning] = np.where(found.success, angle, inflow[turning])
        speed[turning] = np.where(found.success, axial[turning] * (1 - a) / np.sin(angle), speed[turning])
        unbalanced = float(1 - found.success.mean())
    lift, drag, moment = annuli.coefficients(station, inflow - annuli.twist - pitch) * annuli.chord * speed**2 / 2
    sin, cos = np.sin(inflow), np.cos(inflow)
    return Flow(lift * cos + drag * sin, lift * sin - drag * cos, moment * annuli.chord, unbalanced)
