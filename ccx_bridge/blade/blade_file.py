"""Our own blade file: a table of stations, zones and webs. docs/blade-file.md is its reference."""

from pathlib import Path
from typing import Annotated, Any, Literal

import numpy as np
from pydantic import BeforeValidator, Field

from ..errors import InputError, choices
from ..files.schema import Entry, at, check_format, validate
from ..files.units import Angle, Fraction, Length, NotNegative, Number, PositiveLength
from ..materials.entry import MaterialEntry, define, find, library
from ..materials.material import Materials
from ..materials.stacking import parse_stack
from . import airfoil, polar
from .airfoil_files import read_airfoil, read_polar
from .curve import Curve
from .definition import Blade, Course, Layer, Web
from .shape import AirfoilStation, Shape
from .turbine import Turbine

FORMAT = 1
Points = list[tuple[Number, Number]]
Share = Annotated[Number, NotNegative]
_one_or_two = BeforeValidator(lambda value: value if isinstance(value, list) else [value, value])
# Without quotes, YAML reads [0/90] as a list of one text, and [0, 90] as two numbers.
Layup = Annotated[str, BeforeValidator(lambda v: f"[{'/'.join(map(str, v))}]" if isinstance(v, list) else v)]


class AirfoilEntry(Entry):
    shape: str | Points
    polar: str | list[Annotated[list[Number], Field(min_length=3, max_length=4)]] | None = None


class StationEntry(Entry):
    span: Annotated[Length, NotNegative]
    chord: PositiveLength
    airfoil: str | Points
    twist: Annotated[Angle, Field(ge=-180, le=180)] = 0
    pitch_axis: Number | None = None
    prebend: Length = 0
    sweep: Length = 0


class CoreEntry(Entry):
    material: str
    thickness: PositiveLength


class WallEntry(Entry):
    name: str
    layup: Layup
    span: tuple[Length, Length] | None = None
    ply: str | None = None
    core: CoreEntry | None = None
    scale: Annotated[tuple[Share, Share], _one_or_two] = (1, 1)


class ZoneEntry(WallEntry):
    side: Literal["both", "suction", "pressure"] = "both"
    chord: tuple[Fraction, Fraction] = (0, 1)
    arc: tuple[Fraction, Fraction] | None = None
    add: bool = False
    helical: bool = False


class WebEntry(WallEntry):
    chord: Annotated[tuple[Number, Number], _one_or_two]


class BladeEntry(Entry):
    format: int
    name: str | None = None
    smooth: bool = False
    ply: str | None = None
    core: CoreEntry | None = None
    materials: dict[str, MaterialEntry] = Field(default_factory=dict)
    airfoils: dict[str, AirfoilEntry] = Field(default_factory=dict)
    stations: Annotated[list[StationEntry], Field(min_length=2)]
    zones: Annotated[list[ZoneEntry], Field(min_length=1)]
    webs: list[WebEntry] = Field(default_factory=list)
    rotor: Turbine = Field(default_factory=Turbine)


def read_blade_file(data: dict[str, Any], path: Path) -> Blade:
    check_format(data, path, FORMAT)
    entry = validate(BladeEntry, data, path)
    materials, shape = define(entry.materials, {}, path), _shape(entry, path)
    zones, web_entries = ([_with_defaults(wall, entry) for wall in walls] for walls in (entry.zones, entry.webs))
    layers, webs = zone_layers(zones, materials, shape, path), list[Web]()
    for index, web in enumerate(web_entries):
        with at(path, "webs", index):
            if web.name in (known.name for known in webs):
                raise InputError(f"two webs are called '{web.name}'")
            if not all(0 < share < 1 for share in web.chord):
                raise InputError(f"web '{web.name}' lies outside the section: 'chord' must be between 0 and 1")
            place = Curve.line(web.chord[0], web.chord[1], over=_positions(web, shape))
            webs.append(Web(web.name, _arcs(shape, place, suction=True), _arcs(shape, place, suction=False)))
            layers.append(Layer(web.name, _courses(web, materials, shape), web=web.name))
    return Blade(entry.name or path.stem, shape, tuple(layers), tuple(webs), materials, entry.rotor)


def zone_layers(zones: list[ZoneEntry], materials: Materials, shape: Shape, path: Path | None) -> list[Layer]:
    layers = []
    for index, zone in enumerate(zones):
        with at(path, "zones", index):
            courses = _courses(zone, materials, shape)
            for ends in _extents(zone, shape):
                layers.append(Layer(zone.name, courses, *ends, replaces=not zone.add, helical=zone.helical))
    return layers


def _with_defaults(wall: Any, entry: BladeEntry) -> Any:
    return wall.model_copy(update={"ply": wall.ply or entry.ply, "core": wall.core or entry.core})


def _shape(entry: BladeEntry, path: Path) -> Shape:
    rows, stations = entry.stations, []
    for index, row in enumerate(rows):
        with at(path, "stations", index):
            if (row.span <= rows[index - 1].span) if index else (row.span != 0):
                raise InputError("spans must start at 0, the root, and rise from station to station")
            name = row.airfoil if isinstance(row.airfoil, str) else f"station {index + 1}"
            given = entry.airfoils.get(name) or AirfoilEntry(shape=row.airfoil)
            outline = _airfoil(given.shape, entry, path)
            stations.append(AirfoilStation(row.span / rows[-1].span, name, outline, _polar(given, outline, path)))
    grid = np.array([station.position for station in stations])

    def curve(values: list[float], smooth: bool = entry.smooth) -> Curve:
        return Curve(grid, np.array(values), smooth)

    usual_axes = np.interp([station.airfoil.thickness for station in stations], [0.4, 1.0], [0.25, 0.5])
    pitch_axes = [usual if r.pitch_axis is None else r.pitch_axis for r, usual in zip(rows, usual_axes, strict=True)]
    return Shape(
        (curve([-r.prebend for r in rows], True), curve([r.sweep for r in rows], True), curve([r.span for r in rows])),
        curve([r.chord for r in rows]),
        curve([r.twist for r in rows]),
        curve([r.chord * share for r, share in zip(rows, pitch_axes, strict=True)]),
        Curve.line(0.0),
        tuple(stations),
    )


def _airfoil(given: str | Points, entry: BladeEntry, path: Path) -> airfoil.Airfoil:
    if not isinstance(given, str):
        return airfoil.from_points(np.array(given))
    if given.lower() == "circle":
        return airfoil.circle()
    if digits := airfoil.naca_digits(given):
        return airfoil.naca(digits)
    if not Path(given).suffix:
        hint = choices(given, [*entry.airfoils, "circle", "NACA 4412"])
        raise InputError(f"the airfoil '{given}' is no NACA code, no file and not under 'airfoils'. {hint}")
    return read_airfoil(path.parent / given)


def _polar(given: AirfoilEntry, outline: airfoil.Airfoil, path: Path) -> polar.Polar:
    if isinstance(given.polar, str):
        return read_polar(path.parent / given.polar)
    if given.polar:
        return polar.from_table(np.array([[*row, 0][:4] for row in given.polar]))
    return polar.estimated(outline)


def _positions(wall: WallEntry, shape: Shape) -> tuple[float, float]:
    tip = float(shape.span(1.0))
    first, last = wall.span or (0.0, tip)
    if not 0 <= first < last <= tip * (1 + 1e-9):
        raise InputError(f"the span from {first:g} m to {last:g} m must rise and lie on the blade, 0 to {tip:g} m")
    return first / tip, min(last / tip, 1.0)


def _courses(wall: WallEntry, materials: Materials, shape: Shape) -> tuple[Course, ...]:
    over, core = _positions(wall, shape), wall.core
    courses = []
    for item in parse_stack(wall.layup, frozenset([*materials, *library()])):
        name, thickness = item.material or wall.ply, item.thickness
        if name is None:
            raise InputError(f"the layup '{wall.layup}' has a bare angle, so name its material with 'ply'")
        if name == "core" and core:
            name, thickness = core.material, thickness or core.thickness
        material = find(name, materials)
        if (thickness := thickness or material.thickness) is None:
            raise InputError(f"'{name}' has no thickness: give the material one, or write {name}:1mm in the layup")
        tapered = Curve.line(thickness * wall.scale[0], thickness * wall.scale[1], over)
        courses.append(Course(name, tapered, Curve.line(item.angle)))
    return tuple(courses)


def _extents(zone: ZoneEntry, shape: Shape) -> list[tuple[Curve, Curve]]:
    if zone.arc:
        if zone.model_fields_set & {"side", "chord"}:
            raise InputError("give either 'arc', or 'side' and 'chord'")
        return [(Curve.line(zone.arc[0]), Curve.line(zone.arc[1] + (zone.arc[1] < zone.arc[0])))]
    if zone.chord[0] >= zone.chord[1]:
        raise InputError("'chord' must rise, from the leading edge (0) towards the trailing edge (1)")
    front, back = (Curve.line(share) for share in zone.chord)
    suction = _arcs(shape, back, suction=True), _arcs(shape, front, suction=True)
    pressure = _arcs(shape, front, suction=False), _arcs(shape, back, suction=False)
    if zone.side == "both":
        return [(suction[0], pressure[1])] if zone.chord[0] == 0 else [suction, pressure]
    return [suction if zone.side == "suction" else pressure]


def _arcs(shape: Shape, share_of_chord: Curve, suction: bool) -> Curve:
    grid = np.union1d(np.linspace(0, 1, 41), [*shape.chord.grid, *share_of_chord.grid])
    return Curve(grid, np.array([shape.section(at).arc_at(share_of_chord(at), suction) for at in grid]))
