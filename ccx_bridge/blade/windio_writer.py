"""A blade as a windIO 2 turbine."""

import math
from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from functools import cache
from itertools import groupby, pairwise
from typing import Any

import numpy as np

from ..arrays import Floats, midpoints
from ..materials.material import Fabric, FabricPly, Goodman, Material, SNCurves
from ..notes import Notes
from .curve import Curve
from .definition import Blade, Course, Layer
from .layup import segments
from .shape import AirfoilStation, Shape

FINE = np.linspace(0, 1, 101)
SLIVER = 1e-5  # of the length: ends of layers that lie closer differ by round-off
NOMINAL_REYNOLDS = 1e6


def to_windio(blade: Blade, notes: Notes) -> dict[str, Any]:
    """`blade` must be checked. windIO has no room for our fatigue constants beyond one slope."""
    notes.assume(
        f"windIO asks for values that the model lacks: Re = {NOMINAL_REYNOLDS:g}, nu13 = nu12, and nu23 = 0.3."
    )
    if any(any(m.strength_loss) or any(m.stiffness_loss) or len(set(m.life)) > 1 for m in blade.plain_materials):
        notes.warn("windIO holds one S-N slope for each material; the other fatigue constants are left out.")
    if any(min(layer.knock_down) < 1 for layer in blade.layers):
        notes.warn("windIO has no room for the zones' knock-down factors; they are left out.")
    if blade.masses:
        notes.warn("windIO has no room for masses without stiffness; they are left out.")
    anchors = [{"name": f"web_{k}", **_arcs(web.suction, web.pressure)} for k, web in enumerate(blade.webs)]
    webs = [{"name": web.name, **_references(f"web_{k}"), "anchors": []} for k, web in enumerate(blade.webs)]
    layers: list[dict[str, Any]] = []
    for number, layer in enumerate(_added_layers(blade)):
        owner = next((web["anchors"] for web in webs if web["name"] == layer.web), anchors)
        owner.append({"name": f"layer_{number}", **_arcs(layer.start, layer.end)})
        for course in _opened(blade, layer):
            taken = any(known["name"] == layer.name for known in layers)
            layers.append(
                {"name": f"{layer.name}_{len(layers)}" if taken else layer.name, "material": course.material}
                | {"thickness": _straight(course.thickness.grid, course.thickness.values.clip(0))}
                | {"fiber_orientation": _straight(course.angle.grid, course.angle.values)}
                | _references(f"layer_{number}")
                | ({"web": layer.web} if layer.web else {})
            )
    shape = blade.shape
    airfoils = {station.name: _airfoil(station) for station in shape.stations}
    components = {
        "reference_axis": {key: _smooth(curve) for key, curve in zip("xyz", shape.axis, strict=True)},
        "outer_shape": _outer_shape(shape),
        "structure": {"anchors": anchors, "webs": webs, "layers": layers},
    }
    turbine = _turbine(blade)
    turbine["components"]["blade"] = components
    materials = [_material(material) for material in blade.plain_materials]
    return {
        "windIO_version": "2.0",
        "name": blade.name,
        **turbine,
        "airfoils": [*airfoils.values()],
        "materials": materials,
    }


def _table(grid: Floats, values: Floats) -> dict[str, Any]:
    return {"grid": grid.tolist(), "values": np.asarray(values, float).tolist()}


def _straight(grid: Floats, values: Floats) -> dict[str, Any]:
    """A table with its two ends alone, where one value holds all along."""
    return _table(grid, values) if np.ptp(values) else _table(grid[[0, -1]], values[[0, -1]])


def _smooth(curve: Curve) -> dict[str, Any]:
    """windIO's readers pass a spline through the points, so straight lines need many."""
    grid = curve.grid if curve.smooth or len(curve.grid) == 2 else np.union1d(FINE.round(9), curve.grid.round(9))
    return _table(grid, curve(grid))


def _arcs(start: Curve, end: Curve) -> dict[str, Any]:
    wrapped = np.where(end.values > 1, end.values - 1, end.values)
    return {"start_nd_arc": _straight(start.grid, start.values), "end_nd_arc": _straight(end.grid, wrapped)}


def _references(anchor: str) -> dict[str, Any]:
    return {key: {"anchor": {"name": anchor, "handle": key}} for key in ("start_nd_arc", "end_nd_arc")}


def _added_layers(blade: Blade) -> Iterator[Layer]:
    """windIO's layers only add up and mirror their angles, so any others are cut into their visible pieces."""
    noses = cache(lambda position: blade.shape.section(position).leading_edge)
    for index, layer in enumerate(blade.layers):
        over = [other for other in blade.layers[index + 1 :] if other.replaces and other.web == layer.web]
        if layer.courses and (over or layer.helical):
            yield from _pieces(replace(blade, layers=(layer, *over)), noses)
        elif layer.courses:
            yield layer


def _stations(layers: Sequence[Layer]) -> Floats:
    """Between two of these no layer starts or stops, and the first one's thickness and angles run straight."""
    ends = np.unique([0, 1, *(end for layer in layers for end in layer.span_ends)])
    ends = np.array([0, *ends[1:][(np.diff(ends) > SLIVER) & (ends[1:] < 1 - SLIVER)], 1])
    kinks = [curve.grid for course in layers[0].courses for curve in (course.thickness, course.angle)]
    inner = np.unique(np.concatenate([FINE, *kinks]).round(9))
    return np.union1d(ends, inner[np.abs(inner[:, None] - ends).min(axis=1) > SLIVER])


def _pieces(blade: Blade, noses: Callable[[float], float]) -> Iterator[Layer]:
    """What shows of the blade's first layer. A piece runs on along the span while it has the same two borders."""
    layer, grid = blade.layers[0], _stations(blade.layers)
    nose = np.array([noses(position) if layer.helical and not layer.web else 0 for position in grid.tolist()])
    extents = [np.array([each.extent(position) for position in grid]).T for each in blade.layers]
    edges = (edge for start, width in extents for edge in (start, start + width - (start + width > 1 + 1e-9)))
    borders = np.array([0 * grid, 0 * grid + 1, nose, *edges])
    runs: dict[tuple[int, int], list[list[int]]] = defaultdict(list)
    for step, middle in enumerate(midpoints(grid)):
        arcs = borders[:, step : step + 2].mean(axis=1)
        for start, end in _visible(blade, middle, arcs[2]):
            own = runs[int(np.abs(arcs - start).argmin()), int(np.abs(arcs - end).argmin())]
            if own and own[-1][-1] == step:
                own[-1].append(step + 1)
            else:
                own.append([step, step + 1])
    for (start, end), stretches in runs.items():
        for steps in stretches:
            at = grid[steps]
            sign = -1 if nose.any() and borders[start, steps].mean() >= nose[steps].mean() - 1e-9 else 1
            courses = [
                Course(c.material, Curve(at, c.thickness(at)), Curve(at, sign * c.angle(at))) for c in layer.courses
            ]
            sides = Curve(at, borders[start, steps]), Curve(at, borders[end, steps])
            yield replace(layer, courses=tuple(courses), start=sides[0], end=sides[1])


def _visible(blade: Blade, position: float, cut: float) -> Iterator[tuple[float, float]]:
    """The stretches of arc over which the blade's first layer shows, parted at the arc `cut`."""
    layer = blade.layers[0]
    for shows, group in groupby(segments(blade, position, layer.web), lambda segment: layer in segment.layers):
        if shows:
            start, end = (parts := list(group))[0].start, parts[-1].end
            yield from pairwise([start, cut, end] if start + 1e-6 < cut < end - 1e-6 else [start, end])


def _opened(blade: Blade, layer: Layer) -> list[Course]:
    """With fabrics opened into their plies, and neighbours of one material and angle as one."""
    courses: list[Course] = []
    for course in layer.courses:
        material = blade.materials[course.material]
        for ply in material.plies if isinstance(material, Fabric) else [FabricPly(material.name, 0.0, 1.0)]:
            thickness = replace(course.thickness, values=ply.share * course.thickness.values)
            new = Course(ply.material, thickness, replace(course.angle, values=course.angle.values + ply.angle))
            if courses and _alike(courses[-1], new):
                new = replace(
                    new, thickness=replace(thickness, values=thickness.values + courses.pop().thickness.values)
                )
            courses.append(new)
    return courses


def _alike(first: Course, second: Course) -> bool:
    pairs = [(first.thickness.grid, second.thickness.grid), (first.angle.grid, second.angle.grid)]
    pairs.append((first.angle.values, second.angle.values))
    return first.material == second.material and all(np.array_equal(*pair) for pair in pairs)


def _outer_shape(shape: Shape) -> dict[str, Any]:
    places, thicknesses = np.array([(station.position, station.airfoil.thickness) for station in shape.stations]).T
    curves = {"chord": shape.chord, "twist": shape.twist, "section_offset_y": shape.nose_offset}
    curves |= {"section_offset_x": shape.camber_offset}
    is_fair = shape.smooth and bool(np.diff(places).all())
    curves |= {"rthick": shape.relative_thickness or Curve(places, thicknesses.clip(0, 1), is_fair)}
    stations = [
        {
            "name": station.name,
            "spanwise_position": float(station.position),
            "configuration": ["default"],
            "weight": [1.0],
        }
        for station in shape.stations
    ]
    return {key: _smooth(curve) for key, curve in curves.items()} | {"airfoils": stations}


def _airfoil(station: AirfoilStation) -> dict[str, Any]:
    x, y = station.airfoil.points.T
    entry = {"name": station.name, "rthick": min(station.airfoil.thickness, 1.0), "aerodynamic_center": 0.25}
    entry |= {"coordinates": {"x": x.clip(0, 1).tolist(), "y": y.tolist()}}
    if station.polar.is_guess:
        return entry
    angles, *columns = station.polar.table().round(6).T
    tables = {key: _table(angles, column) for key, column in zip(("cl", "cd", "cm"), columns, strict=True)}
    return entry | {"polars": [{"configuration": "default", "re_sets": [{"re": NOMINAL_REYNOLDS, **tables}]}]}


def _material(m: Material) -> dict[str, Any]:
    entry: dict[str, Any] = {"name": m.name, "orth": int(not m.isotropic), "rho": m.density}
    if m.isotropic:
        entry |= {"E": m.E1, "G": m.G12, "nu": m.nu12} | _given({"Xt": m.Xt, "Xc": m.Xc, "S": m.S})
    else:
        entry |= {"E": [m.E1, m.E2, m.E3], "G": [m.G12, m.G13, m.G23]}
        entry |= {"nu": [m.nu12, m.nu12, 0.3 if math.isnan(m.nu23) else m.nu23]}
        entry |= {"Xt": [m.Xt or 0, m.Yt or 0, 0], "Xc": [m.Xc or 0, m.Yc or 0, 0], "S": [m.S or 0, 0, 0]}
    slope = m.life[0].slope if isinstance(m.life[0], Goodman) else m.slope
    if isinstance(m.life[0], SNCurves):
        curves, slope = m.life[0].curves, None
        entry |= {
            key: [getattr(c, name) for c in curves] for key, name in (("A", "strength"), ("m", "slope"), ("R", "R"))
        }
    return entry | _given({"m": slope, "GIc": m.GIc, "GIIc": m.GIIc, "ply_t": m.thickness, "source": m.source or None})


def _given(values: dict[str, Any]) -> dict[str, Any]:
    return {key: value for key, value in values.items() if value is not None}


def _turbine(blade: Blade) -> dict[str, Any]:
    t, site = blade.turbine, blade.site
    downwind = (t.cone or 0) < 0 or (t.tilt or 0) < 0
    assembly: dict[str, Any] = {"number_of_blades": t.blades, "hub_height": t.hub_height, "rated_power": t.rated_power}
    assembly |= {"cut_in_wind_speed": t.cut_in, "cut_out_wind_speed": t.cut_out}
    assembly |= {"turbine_class": site.wind_class, "turbulence_class": site.turbulence, "lifetime": site.years}
    control: dict[str, Any] = {"min_rotor_speed": t.min_rpm, "rated_rotor_speed": t.max_rpm}
    control |= {"optimal_tsr": t.tip_speed_ratio, "fine_pitch": t.fine_pitch}
    if t.min_pitch:
        control["min_pitch_table"] = dict(
            zip(("wind_speed", "min_pitch"), np.transpose(t.min_pitch).tolist(), strict=True)
        )
    hub = {"diameter": 2 * (t.hub_radius or 0), "cone_angle": abs(t.cone or 0), "cd": 0.0}
    return {
        "assembly": _given(assembly) | {"rotor_orientation": "Downwind" if downwind else "Upwind"},
        "control": _given(control),
        "components": {"hub": hub, "drivetrain": {"outer_shape": {"uptilt": abs(t.tilt or 0)}}},
    }
