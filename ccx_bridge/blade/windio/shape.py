"""A windIO blade's outer shape, with its airfoils and their polars."""

from dataclasses import replace

import numpy as np

from ...errors import choices
from ...notes import Notes
from .. import airfoil, polar
from ..curve import Curve
from ..shape import AirfoilStation, Shape
from ..unit_checks import refuse_too_many
from .curves import read_angles, read_curve
from .nodes import Node

HIGHEST = "the polar of the highest Reynolds number is used"


def shape_of_version_2(root: Node) -> Shape:
    blade = root["components"]["blade"]
    outer = blade["outer_shape"]
    axis, chord = _axis(blade["reference_axis"]), _chord(outer["chord"])
    stations = []
    for node in outer["airfoils"]:
        defined = _defined(node["name"], root)
        outline = _outline(defined)
        lift = _mixed_polar(node, defined) or polar.estimated(outline)
        stations.append(AirfoilStation(node.required("spanwise_position"), node["name"].text(), outline, lift))
    return Shape(
        axis,
        chord,
        read_curve(outer["twist"], smooth=True),
        read_curve(outer["section_offset_y"], smooth=True),
        read_curve(outer["section_offset_x"], smooth=True) if "section_offset_x" in outer else Curve.line(0.0),
        _in_order(stations, outer["airfoils"]),
        read_curve(outer["rthick"], smooth=True) if "rthick" in outer else None,
    )


def shape_of_version_1(root: Node, notes: Notes) -> Shape:
    outer = root["components"]["blade"]["outer_shape_bem"]
    axis, chord = _axis(outer["reference_axis"]), _chord(outer["chord"])
    places = outer["airfoil_position"]
    positions, labels = places["grid"].numbers().tolist(), list(places["labels"])
    refuse_too_many({"airfoils": labels}, root.path)
    if len(positions) != len(labels):
        raise places.error(f"the grid has {len(positions)} values, but there are {len(labels)} labels")
    found = []
    for position, label in zip(positions, labels, strict=True):
        defined = _defined(label, root)
        outline = _outline(defined)
        found.append(AirfoilStation(position, label.text(), outline, _first_polar(defined) or polar.estimated(outline)))
    stations = _in_order(found, places)
    thicknesses = {station.position: station.airfoil.thickness for station in stations}
    blended = Curve(np.array(list(thicknesses)), np.array(list(thicknesses.values())), smooth=True)
    pitch_axis = read_curve(outer["pitch_axis"], smooth=True)
    grid = np.unique(np.concatenate([chord.grid, pitch_axis.grid]).round(6))
    return Shape(
        axis,
        chord,
        read_angles(outer["twist"], True, notes, smooth=True),
        Curve(grid, pitch_axis(grid) * chord(grid), smooth=True),
        Curve.line(0.0),
        stations,
        read_curve(outer["rthick"], smooth=True) if "rthick" in outer else blended,
    )


def _axis(node: Node) -> tuple[Curve, Curve, Curve]:
    x, y, z = (read_curve(node[key], smooth=True) for key in "xyz")
    if (np.diff(z.values) <= 0).any() or z.grid[0] > 1e-4 or z.grid[-1] < 1 - 1e-4:
        raise node["z"].error("z must rise from root to tip, on a grid from 0 to 1")
    return x, y, z


def _chord(node: Node) -> Curve:
    chord = read_curve(node, smooth=True)
    if chord.values.min() <= 0:
        raise node.error("every chord must be above zero")
    return chord


def _in_order(stations: list[AirfoilStation], node: Node) -> tuple[AirfoilStation, ...]:
    positions = {station.position for station in stations}
    if len(positions) < 2 or min(positions) < -1e-4 or max(positions) > 1 + 1e-4:
        raise node.error("a blade needs airfoils at two positions or more, between 0 and 1")
    return tuple(sorted(stations, key=lambda station: station.position))


def _defined(name: Node, root: Node) -> Node:
    defined = {node["name"].text(): node for node in root["airfoils"]}
    if name.text() not in defined:
        raise name.error(f"the airfoil '{name.text()}' is not defined. {choices(name.text(), defined)}")
    return defined[name.text()]


def _outline(defined: Node) -> airfoil.Airfoil:
    coordinates = defined["coordinates"]
    x, y = coordinates["x"].numbers(), coordinates["y"].numbers()
    if len(x) != len(y):
        raise coordinates.error(f"x has {len(x)} values and y has {len(y)}")
    with coordinates.blamed():
        return airfoil.from_points(np.stack([x, y], axis=1))


def _mixed_polar(station: Node, defined: Node) -> polar.Polar | None:
    """Version 2: a station weighs its airfoil's configurations."""
    sets = {entry["configuration"].text(): entry for entry in defined.each("polars")}
    if not sets:
        return None
    wanted = [entry.text() for entry in station.each("configuration")] or [next(iter(sets))]
    if missing := [key for key in wanted if key not in sets]:
        name = defined["name"].text()
        raise station.error(f"the airfoil '{name}' has no polar '{missing[0]}'. {choices(missing[0], sets)}")
    if empty := [key for key in wanted if not sets[key].each("re_sets")]:
        raise sets[empty[0]].error("there is no table under 're_sets'")
    polars = [_polar(sets[key].each("re_sets"), ("cl", "cd", "cm")) for key in wanted]
    weights = station["weight"].numbers() if "weight" in station else np.ones(len(wanted))
    if len(weights) != len(wanted) or weights.sum() <= 0:
        raise station["weight"].error("give one weight for each configuration")
    mixed = np.average([each.coefficients for each in polars], axis=0, weights=weights)
    return polar.Polar(mixed, polars[0].assumption, doubt=polars[0].doubt)


def _first_polar(defined: Node) -> polar.Polar | None:
    """Version 1: the first configuration counts."""
    sets: dict[str, list[Node]] = {}
    for entry in defined.each("polars"):
        sets.setdefault(entry["configuration"].text() if "configuration" in entry else "", []).append(entry)
    if not sets:
        return None
    found = _polar(next(iter(sets.values())), ("c_l", "c_d", "c_m"), in_radians=True)
    first = "the polar of the first configuration is used" * (len(sets) > 1)
    return replace(found, doubt="; ".join(filter(None, [first, found.doubt])))


def _polar(by_reynolds_number: list[Node], keys: tuple[str, ...], in_radians: bool = False) -> polar.Polar:
    node = sorted(by_reynolds_number, key=lambda entry: entry.number("re") or 0)[-1]
    tables = [(node[key]["grid"].numbers(), node[key]["values"].numbers()) for key in keys]
    if any(len(grid) != len(values) or not len(grid) for grid, values in tables):
        raise node.error("a grid and its values differ in length")
    angles = np.unique(np.concatenate([grid for grid, _ in tables]))
    coefficients = [np.interp(angles, *table) for table in tables]
    if in_radians and np.abs(angles).max() < 3.2:  # early files have degrees
        angles = np.degrees(angles)
    with node.blamed():
        result = polar.from_table(np.stack([angles, *coefficients], axis=1))
    if len(by_reynolds_number) > 1:
        return replace(result, assumption=HIGHEST, doubt=HIGHEST)
    return result
