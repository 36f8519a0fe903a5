"""Sizes that no blade has: limits, and the wrong units that are their likely cause."""

import numpy as np

from ..errors import InputError
from ..materials.material import Fabric
from ..notes import Notes
from .definition import Blade, Layer
from .shape import Shape
from .turbine import Turbine

LONGEST, SHORTEST, WIDEST = 500.0, 0.01, 50.0  # m
MOST_PLIES = 20_000  # in all the layers together
MOST_PARTS = {
    "stations": 2000,
    "zones": 1000,
    "layers": 10_000,
    "anchors": 20_000,
    "airfoils": 500,
    "webs": 20,
    "masses": 1000,
}
IN_MILLIMETRES = "A bare number is in metres: if millimetres are meant, write them as in '{:g} mm'"
_USUAL_RADIANS = np.radians([30, 45, 60, 90])


def refuse_too_many(section: object, origin: object) -> None:
    """For a part of a file as it was parsed, before any work is spent on it."""
    for key, most in MOST_PARTS.items():
        if isinstance(section, dict) and isinstance(parts := section.get(key), list | dict) and len(parts) > most:
            raise InputError(f"{origin}: a blade may have {most:,} {key} at most, not {len(parts):,}")


def refuse_many_plies(count: int) -> None:
    if count > MOST_PLIES:
        raise InputError(f"a blade's layers may have {MOST_PLIES:,} plies at most, all together")


def check_sizes(blade: Blade, notes: Notes) -> None:
    """Refuses what cannot be, and warns of what is unlikely, there or in the planform and the rotor."""
    _doubt_shape(blade.shape, notes)
    plies = 0
    for layer in blade.layers:
        materials = [blade.materials.get(course.material) for course in layer.courses]
        plies += sum(len(material.plies) if isinstance(material, Fabric) else 1 for material in materials)
        refuse_many_plies(plies)
        _check_layer(layer, float(blade.shape.chord.values.max()), notes)
    _doubt_rotor(blade.turbine, float(blade.shape.span(1.0)), notes)


def refuse_impossible_shape(shape: Shape) -> None:
    """To be called before any section is cut."""
    span, chord = float(shape.span(1.0)), float(shape.chord.values.max())
    for name, value, most in (("length", span, LONGEST), ("chord", chord, WIDEST)):
        if value > most:
            raise InputError(
                f"a {name} of {value:g} m is beyond the limit of {most:g} m. {IN_MILLIMETRES.format(value)}"
            )
    if span < SHORTEST or chord < 1e-4 * span:
        raise InputError(f"a blade of {span:g} m with a chord of {chord:g} m is too small to be one. Check their units")
    for name, curve, most in (
        ("prebend", shape.axis[0], span),
        ("sweep", shape.axis[1], span),
        ("offset", shape.camber_offset, max(span, chord)),
    ):
        if (value := float(np.abs(curve.values).max())) > most:
            raise InputError(f"a {name} of {value:g} m is more than the blade's length. {IN_MILLIMETRES.format(value)}")
    if (share := np.abs(shape.nose_offset.values).max() / chord) > 5:
        raise InputError(f"the pitch axis lies {share:.3g} chords from the leading edge. Is it in per cent, or in mm?")
    if shape.chord.values.min() < 1e-6 * chord:
        raise InputError(f"a chord of {shape.chord.values.min():g} m is too small to be meshed")


def _doubt_shape(shape: Shape, notes: Notes) -> None:
    span, chord = float(shape.span(1.0)), float(shape.chord.values.max())
    if chord > 2 * span:
        notes.warn(f"The chord, {chord:g} m, is far more than the length. {IN_MILLIMETRES.format(chord)}.")
    if 0.05 < np.ptp(shape.twist.values) < 0.8 and (twist := np.abs(shape.twist.values).max()) < 0.8:
        notes.warn(
            f"The twist is {twist:.3g}° at most. If it is in radians, give it in degrees: {np.degrees(twist):.3g}."
        )


def _check_layer(layer: Layer, chord: float, notes: Notes) -> None:
    thicknesses = [float(course.thickness.values.max()) for course in layer.courses]
    said = f"the layer '{layer.name}' is {sum(thicknesses):g} m thick, where the largest chord is {chord:g} m. "
    said += IN_MILLIMETRES.format(max(thicknesses, default=0))
    if sum(thicknesses) > chord / 2:
        raise InputError(said)
    if sum(thicknesses) > chord / 8:
        notes.warn(f"T{said[1:]}.")
    angles = np.array([np.abs(course.angle.values).max() for course in layer.courses])
    if (like := np.abs(angles[:, None] - _USUAL_RADIANS) < 0.006).any() and angles.max() < 3.2:
        angle = angles[like.any(axis=1)][0]
        notes.warn(
            f"The layer '{layer.name}' has a ply at {angle:.4g}°. If that is in radians, give {np.degrees(angle):.0f}."
        )


def _doubt_rotor(rotor: Turbine, span: float, notes: Notes) -> None:
    radius = span + (rotor.hub_radius or 0)
    for name, value, most in (("hub_radius", rotor.hub_radius, 2 * span), ("hub_height", rotor.hub_height, LONGEST)):
        if value and value > most:
            notes.warn(f"The rotor's {name} of {value:g} m is implausible. {IN_MILLIMETRES.format(value)}.")
    for name, angle in (("cone", rotor.cone), ("tilt", rotor.tilt)):
        if angle and abs(angle) < 0.2:
            notes.warn(f"The rotor's {name} is {angle:.3g}°. If that is in radians, give {np.degrees(angle):.3g}.")
    if rotor.max_rpm and (speed := rotor.max_rpm * np.pi / 30 * radius) < 15:
        notes.warn(f"At max_rpm the tip moves at {speed:.2g} m/s. If rad/s are meant, write '{rotor.max_rpm:g} rad/s'.")
    if rotor.rated_power and rotor.rated_power < 5 * np.pi * radius**2:
        unit = "kW" if rotor.rated_power > 0.005 * np.pi * radius**2 else "MW"
        power = f"{rotor.rated_power:g}"
        notes.warn(f"A rated_power of {power} W is implausible for this rotor. Is '{power} {unit}' meant?")
