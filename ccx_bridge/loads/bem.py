"""Blade element momentum theory, as one equation in the inflow angle (Ning 2014).

It has Prandtl's tip and hub loss, and Buhl's correction for high induction.
"""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy.optimize.elementwise import find_root

from ..arrays import Floats, Ints
from ..blade.polar import ANGLES

STALL_LAG = 4  # chords that the air travels while separation follows the angle of attack (Øye)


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

    @cached_property
    def _table(self) -> Floats:
        """(value, rise to the next angle) x (cl, cd, cm) x (stations x ANGLES)"""
        values = self.polars.reshape(-1, 3).T
        return np.array([values, np.diff(values, append=0)])

    def coefficients(self, station: Ints, attack: Floats) -> Floats:
        """(cl, cd, cm) x ..., at angles of attack in rad."""
        turns = attack / (2 * np.pi) + 0.5
        place = (turns - np.floor(turns)) * (len(ANGLES) - 1)
        index = place.astype(int)
        values, rises = self._table.take(station * len(ANGLES) + index, axis=2)
        return values + (place - index) * rises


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
    return _balance(annuli, station, np.sin(inflow), np.cos(inflow), lift, drag)


def _balance(
    annuli: Annuli, station: Ints, sin: Floats, cos: Floats, lift: Floats, drag: Floats
) -> tuple[Floats, Floats]:
    """As `_induction`, from the sine and cosine of the inflow angle φ, and the coefficients cl and cd."""
    radius = annuli.radius[station]
    loss = np.ones_like(sin)
    to_tip = (annuli.tip_radius - radius) / radius
    to_hub = (radius - annuli.hub_radius) / max(annuli.hub_radius, 1e-9)
    for distance in (to_tip, to_hub):  # Prandtl: F = Π (2 / π) arccos exp(-B d / (2 sin φ))
        loss *= 2 / np.pi * np.arccos(np.exp(-annuli.blades / 2 * distance / sin))
    solidity = annuli.blades * annuli.chord[station] / (2 * np.pi * radius)  # σ = B c / (2 π r)
    loading = solidity / (4 * loss * sin)
    k = loading * (lift * cos + drag * sin) / sin  # σ cn / (4 F sin² φ)
    thrust = 2 * loss * np.maximum(k, 2 / 3)
    root = np.sqrt(thrust - loss * (4 / 3 - loss))
    buhl = (thrust - 4 / 9) / (thrust - 10 / 9 + loss + root)  # the root of Buhl's quadratic, free of its 0 / 0
    momentum = k / np.where(k == -1, 1e-12, 1 + k)  # a = k / (1 + k), up to a = 0.4
    swirl = loading * (lift * sin - drag * cos)  # k' cos φ = σ ct / (4 F sin φ)
    return np.where(k <= 2 / 3, momentum, buhl), swirl


def solve_flow(annuli: Annuli, axial: Floats, tangential: Floats, pitch: Floats, induced: bool = True) -> Flow:
    """`axial` is the wind through the rotor and `tangential` the speed at which each station meets the air, both as
    instants x stations in m/s. `pitch` is in rad, and broadcasts to them."""
    station = np.broadcast_to(np.arange(len(annuli.radius)), axial.shape)
    pitch = np.broadcast_to(pitch, axial.shape)
    inflow = np.arctan2(axial, tangential)
    speed = np.hypot(axial, tangential)
    turning = (axial > 0) & (tangential > 0) & induced
    unbalanced = 0.0

    def residual(angle: Floats, station: Floats, pitch: Floats, ratio: Floats) -> Floats:
        """sin φ / (1 - a) - cos φ (1 - k') / λr, for the local speed ratio λr (Ning 2014)."""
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


class UnsteadyFlow:
    """The flow at cases x stations, a time step at a time. The induced velocities follow the momentum balance with the
    time constant `wake_lag`, and the lift that stall takes away follows the polar with STALL_LAG."""

    def __init__(self, annuli: Annuli, step: float, wake_lag: Floats) -> None:
        self._annuli = annuli
        self._stations = np.arange(len(annuli.radius))
        self._step = step
        self._wake_rate = np.minimum(-np.expm1(-step / wake_lag), 0.1)  # 1 - exp(-Δt / τ)
        low, high = (annuli.coefficients(self._stations, np.radians(0 * annuli.chord + at))[0] for at in (-2, 4))
        self.lift_slope = ((high - low) / np.radians(6)).clip(0)  # dcl/dα per rad, between -2° and 4°
        self._axial = self._swirl = self._lost = np.zeros(1)

    def settle(self, axial: Floats, tangential: Floats, pitch: Floats) -> None:
        for _ in range(150):
            self.advanced(axial, tangential, pitch, settling=True)

    def advanced(self, axial: Floats, tangential: Floats, pitch: Floats, settling: bool = False) -> Flow:
        """One step on. The arguments are as for `solve_flow`."""
        annuli = self._annuli
        through = axial - self._axial
        along = tangential + self._swirl
        speed = np.sqrt(through**2 + along**2) + 1e-9
        sin, cos = through / speed, along / speed
        attack = np.arctan2(through, along) - annuli.twist - pitch  # α = φ - twist - pitch
        lift, drag, moment = annuli.coefficients(self._stations, attack)
        attached = self.lift_slope * np.sin(attack)
        # Dynamic stall (Øye): the lost lift lags by τ = STALL_LAG c / W, so a step holds exp(-Δt / τ) of it.
        held = 0 if settling else np.exp(-self._step / STALL_LAG * speed / annuli.chord)
        self._lost = held * self._lost + (1 - held) * (attached - lift)
        lift = attached - self._lost
        a, swirl = _balance(annuli, self._stations, np.maximum(sin, 1e-3), cos, lift, drag)
        rate = 0.05 if settling else self._wake_rate
        balanced_axial = np.maximum(np.minimum(a, 1), -1) * axial
        balanced_swirl = np.maximum(np.minimum(swirl, 0.5), -0.5) * speed
        self._axial = self._axial + rate * (balanced_axial - self._axial)
        self._swirl = self._swirl + rate * (balanced_swirl - self._swirl)
        pressure = annuli.chord * speed**2 / 2
        return Flow(
            pressure * (lift * cos + drag * sin),
            pressure * (lift * sin - drag * cos),
            pressure * moment * annuli.chord,
            0.0,
        )
