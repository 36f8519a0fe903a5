"""Our own blade file: a table of stations, zones and webs. docs/blade-file.md is its reference."""

from dataclasses import replace
from pathlib import Path
from typing import Any

import numpy as np

from ..arrays import Floats
from ..errors import InputError, choices
from ..files.schema import at, check_format, validate
from ..materials.entry import define, find, library
from ..materials.material import Materials
from ..materials.stacking import parse_stack
from . import airfoil, polar
from .airfoil_files import read_airfoil
from .curve import Curve
from .definition import Blade, Course, Layer, Web
from .entries import FORMAT, AirfoilEntry, BladeEntry, Points, WallEntry, WebEntry, ZoneEntry
from .masses import added_masses
from .placing import along_span, arcs_at, chord_extents, scale_over
from .polar_files import read_polar
from .shape import AirfoilStation, Shape
from .unit_checks import refuse_impossible_shape, refuse_many_plies, refuse_too_many


def read_blade_file(data: dict[str, Any], path: Path | None) -> Blade:
    """`path` is None for a blade that lives in a FreeCAD document."""
    check_format(data, path, FORMAT)
    refuse_too_many(data, path or "the blade")
    entry = validate(BladeEntry, data, path)
    materials, shape = define(entry.materials, {}, path), shape_of(entry, path)
    with at(path, "stations"):
        refuse_impossible_shape(shape)
    zones, web_entries = ([_with_defaults(wall, entry) for wall in walls] for walls in (entry.zones, entry.webs))
    webs, layers = list[Web](), list[Layer]()
    for index, web in enumerate(web_entries):
        with at(path, "webs", index):
            if web.name in (known.name for known in webs):
                raise InputError(f"two webs are called '{web.name}'")
            webs.append(_web(web, shape))
            if web.layup:
                layers.append(Layer(web.name, _courses(web, materials, shape), web=web.name))
    layers += zone_layers(zones, materials, shape, webs, path)
    layers.sort(key=lambda layer: layer.web is not None)
    name = entry.name or (path.stem if path else "Blade")
    masses = tuple(added_masses(entry.masses, shape, webs, path))
    blade = Blade(name, shape, tuple(layers), tuple(webs), materials, entry.rotor, masses=masses, site=entry.site)
    return replace(blade, warnings=tuple(entry.warnings))


def zone_layers(
    zones: list[ZoneEntry], materials: Materials, shape: Shape, webs: list[Web], path: Path | None
) -> list[Layer]:
    refuse_too_many({"zones": zones}, path or "the blade")
    layers = []
    for index, zone in enumerate(zones):
        with at(path, "zones", index):
            if zone.web is not None and zone.web not in (names := [web.name for web in webs]):
                raise InputError(f"the web '{zone.web}' is not defined. {choices(zone.web, names)}")
            if not zone.layup and not zone.add:
                raise InputError("the key 'layup' is missing")
            courses = _courses(zone, materials, shape)
            marks = None if courses else _positions(zone, shape)
            laid = zone.web, not zone.add, zone.helical, marks, zone.knock_down
            layers += [Layer(zone.name, courses, start, end, *laid) for start, end in _extents(zone, shape)]
            refuse_many_plies(sum(len(layer.courses) for layer in layers))
    return layers


def _with_defaults(wall: Any, entry: BladeEntry) -> Any:
    return wall.model_copy(update={"ply": wall.ply or entry.ply, "core": wall.core or entry.core})


def shape_of(entry: BladeEntry, path: Path | None) -> Shape:
    tip, stations = entry.stations[-1].span, []
    for index, row in enumerate(entry.stations):
        with at(path, "stations", index):
            if (row.span <= entry.stations[index - 1].span) if index else (row.span != 0):
                raise InputError("spans must start at 0, the root, and rise from station to station")
            if index in (0, len(entry.stations) - 1) and (row.chord is None or row.airfoil is None):
                raise InputError("the first and the last station need a chord and an airfoil")
            if row.chord is None and row.model_fields_set - {"span", "airfoil"}:
                raise InputError("a station without a chord only places an airfoil")
            if row.airfoil is not None:
                name = row.airfoil if isinstance(row.airfoil, str) else f"station {index + 1}"
                given = entry.airfoils.get(name) or AirfoilEntry(shape=row.airfoil)
                outline = read_shape(given.shape, entry, path.parent if path else Path())
                stations.append(AirfoilStation(row.span / max(tip, 1e-9), name, outline, _polar(given, outline, path)))
    rows = [row for row in entry.stations if row.chord is not None]
    grid, chords = np.array([row.span / tip for row in rows]), np.array([row.chord for row in rows])

    def curve(values: Any, smooth: bool = entry.smooth) -> Curve:
        return Curve(grid, np.array(values), smooth)

    thickness: Floats = np.interp(grid, [s.position for s in stations], [s.airfoil.thickness for s in stations])
    usual_axes: Floats = np.interp(thickness, [0.4, 1.0], [0.25, 0.5])
    pitch_axes = [usual if r.pitch_axis is None else r.pitch_axis for r, usual in zip(rows, usual_axes, strict=True)]
    given_thickness = [row.thickness or blended for row, blended in zip(rows, thickness, strict=True)]
    return Shape(
        (curve([-r.prebend for r in rows], True), curve([r.sweep for r in rows], True), curve([r.span for r in rows])),
        curve(chords),
        curve([r.twist for r in rows]),
        curve(chords * pitch_axes),
        curve([r.offset for r in rows]),
        tuple(stations),
        curve(given_thickness) if any(row.thickness for row in rows) else None,
    )


def read_shape(given: str | Points, entry: BladeEntry, folder: Path) -> airfoil.Airfoil:
    if not isinstance(given, str):
        return airfoil.from_points(np.array(given))
    if given.lower() == "circle":
        return airfoil.circle()
    if digits := airfoil.naca_digits(given):
        return airfoil.naca(digits)
    if not Path(given).suffix:
        hint = choices(given, [*entry.airfoils, "circle", "NACA 4412"])
        raise InputError(f"the airfoil '{given}' is no NACA code, no file and not under 'airfoils'. {hint}")
    return read_airfoil(folder / given)


def _polar(given: AirfoilEntry, outline: airfoil.Airfoil, path: Path | None) -> polar.Polar:
    if isinstance(given.polar, str):
        return read_polar((path.parent if path else Path()) / given.polar, given.table)
    if given.polar:
        return polar.from_table(np.array([[*row, 0][:4] for row in given.polar]))
    return polar.estimated(outline)


def _positions(wall: WallEntry, shape: Shape) -> tuple[float, float]:
    tip = float(shape.span(1.0))
    first, last = wall.span or (0.0, tip)
    if not 0 <= first < last <= tip * (1 + 1e-9):
        raise InputError(f"the span from {first:g} m to {last:g} m must rise and lie on the blade, 0 to {tip:g} m")
    return first / tip, 1.0 if last > tip * (1 - 1e-6) else last / tip


def _courses(wall: WallEntry, materials: Materials, shape: Shape) -> tuple[Course, ...]:
    scale, turn, core = scale_over(wall.scale, _positions(wall, shape), shape), along_span(wall.turn, shape), wall.core
    courses = []
    for item in parse_stack(wall.layup, frozenset([*materials, *library()])) if wall.layup else ():
        name, thickness = item.material or wall.ply, item.thickness
        if name is None:
            raise InputError(f"the layup '{wall.layup}' has a bare angle, so name its material with 'ply'")
        if name == "core" and core:
            name, thickness = core.material, thickness or core.thickness
        material = find(name, materials)
        if (thickness := thickness or material.thickness) is None:
            raise InputError(f"'{name}' has no thickness: give the material one, or write {name}:1mm in the layup")
        courses.append(
            Course(name, Curve(scale.grid, thickness * scale.values), Curve(turn.grid, turn.values + item.angle))
        )
    return tuple(courses)


def _web(web: WebEntry, shape: Shape) -> Web:
    if web.arc and not web.chord:
        return Web(web.name, along_span(web.arc[0], shape), along_span(web.arc[1], shape))
    if web.arc or not web.chord:
        raise InputError("place a web by either 'chord' or 'arc'")
    if not all(0 < share < 1 for share in web.chord):
        raise InputError(f"web '{web.name}' lies outside the section: 'chord' must be between 0 and 1")
    place = Curve.line(web.chord[0], web.chord[1], over=_positions(web, shape))
    return Web(web.name, arcs_at(shape, place, suction=True), arcs_at(shape, place, suction=False))


def _extents(zone: ZoneEntry, shape: Shape) -> list[tuple[Curve, Curve]]:
    if zone.arc or zone.web:
        if zone.model_fields_set & {"side", "chord"}:
            raise InputError("'side' and 'chord' go with neither 'arc' nor 'web'")
        start, end = zone.arc or (0.0, 1.0)
        if isinstance(start, float) and isinstance(end, float) and end < start:
            end += 1
        return [(along_span(start, shape), along_span(end, shape))]
    if zone.chord[0] >= zone.chord[1]:
        raise InputError("'chord' must rise, from the leading edge (0) towards the trailing edge (1)")
    return chord_extents(zone.chord, zone.side, shape)
