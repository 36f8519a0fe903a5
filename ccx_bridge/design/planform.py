"""The chord and twist that take most power from the wind at one tip-speed ratio."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal

import numpy as np
from scipy.interpolate import CubicHermiteSpline

from ..arrays import Floats
from ..blade.polar import ANGLES
from ..blade.shape import AirfoilStation
from ..errors import InputError

Theory = Literal["glauert", "betz"]
# Shares of the span: where the cylinder ends, where the optimum chord begins, and where the depth is the airfoil's.
ROOT_END, SHOULDER, FAIRED = 0.04, 0.2, 0.4
POSITIONS = np.array([0, ROOT_END, 0.12, SHOULDER, 0.3, FAIRED, 0.5, 0.6, 0.7, 0.8, 0.9, 0.95, 1])
STALL_MARGIN = 0.8
LAST_RADIUS = 0.98  # the optimum chord vanishes at the tip, which gets that of this share of the radius


@dataclass(frozen=True)
class DesignPoint:
    """Where an airfoil stands, as a share of the span, and how it works there. `attack` is in degrees."""

    position: float
    thickness: float
    attack: float
    lift: float
    drag: float


def design_point(position: float, station: AirfoilStation, attack: float | None) -> DesignPoint:
    """At the given angle, or else at the best glide ratio within 80 % of the largest lift (Shah 2014, 2.2.1)."""
    lift, drag, _ = station.polar.coefficients.T
    if attack is None:
        usual = np.flatnonzero(np.abs(ANGLES - 5) <= 15)
        attached = usual[: lift[usual].argmax() + 1]
        glide = np.where(lift <= STALL_MARGIN * lift[attached[-1]], lift / np.maximum(drag, 1e-6), -np.inf)
        attack = float(ANGLES[attached[glide[attached].argmax()]])
    coefficients = (float(np.interp(attack, ANGLES, values)) for values in (lift, drag))
    point = DesignPoint(position, station.airfoil.thickness, attack, *coefficients)
    if point.lift < 0.2:
        raise InputError(f"the airfoil's lift coefficient is {point.lift:.2g} at {attack:g}°: too little for a rotor")
    return point


def optimum(radius: Floats, ratio: float, blades: int, theory: Theory) -> tuple[Floats, Floats]:
    """Chord times lift coefficient, and the inflow angle φ. Lengths are over the tip's radius; λr = ratio x radius.

    betz, as Shah's eq. 2-16 and 2-17:          tan φ = 2 / (3 λr)        c Cl = 8 π r sin φ / (3 B λr)
    glauert, with swirl and Prandtl's loss F:   φ = 2/3 atan(1 / λr)      c Cl = 8 π r F (1 - cos φ) / B
    """
    local = ratio * radius
    if theory == "betz":
        inflow = np.arctan(2 / (3 * local))
        return 8 * np.pi * radius * np.sin(inflow) / (3 * blades * local), inflow
    inflow = 2 / 3 * np.arctan(1 / local)
    inside = np.minimum(radius, LAST_RADIUS)
    exponent = -blades * (1 - inside) / (2 * inside * np.sin(inflow))
    loss = 2 / np.pi * np.arccos(np.exp(exponent))  # F = 2/π acos(exp(-B (1 - r) / (2 r sin φ)))
    return 8 * np.pi * radius * loss * (1 - np.cos(inflow)) / blades, inflow


@dataclass(frozen=True)
class Planform:
    """At POSITIONS, in metres and degrees. `thickness` is over the chord. `ideal_chord` is NaN at the root."""

    span: Floats
    chord: Floats
    twist: Floats
    thickness: Floats
    ideal_chord: Floats


def planform(
    points: Sequence[DesignPoint],
    radii: tuple[float, float],
    ratio: float,
    blades: int,
    theory: Theory,
    root_diameter: float,
    max_chord: float,
) -> Planform:
    """The optimum between the hub's and the tip's radius, cut to `max_chord`, on a cylindrical root.

    The depth falls smoothly from the root's to the airfoil's, because a kink in the spar would crush the webs.
    """
    span = POSITIONS * (radii[1] - radii[0])
    outer = POSITIONS >= SHOULDER
    radius = (radii[0] + np.maximum(span, span[outer][0])) / radii[1]  # r / R; the root takes the shoulder's
    loading, inflow = optimum(radius, ratio, blades, theory)
    places, *columns = np.array([(point.position, point.attack, point.lift, point.thickness) for point in points]).T
    attack, lift, thickness = (np.interp(POSITIONS, places, column) for column in columns)
    ideal = radii[1] * loading / lift  # c = R (c Cl / R) / Cl
    blend = np.interp(POSITIONS, [ROOT_END, SHOULDER], [0, 1])
    chord = root_diameter + (np.minimum(ideal, max_chord) - root_diameter) * blend
    depth = thickness * chord
    joint = int(np.searchsorted(POSITIONS, FAIRED))
    slopes = [0, np.gradient(depth, POSITIONS)[joint]]
    fairing = CubicHermiteSpline([ROOT_END, FAIRED], [root_diameter, depth[joint]], slopes)
    faired = fairing(POSITIONS.clip(ROOT_END))
    thickness[:joint] = np.clip(faired / chord, thickness, 1)[:joint]
    twist = np.degrees(inflow) - attack  # θ = φ - α
    return Planform(span, chord, twist, thickness, np.where(outer, ideal, np.nan))
