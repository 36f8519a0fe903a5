"""Reading windIO 2 turbine files. Their stated beam properties are never used."""

import math
from dataclasses import replace
from importlib.util import find_spec
from pathlib import Path
from typing import Any

import numpy as np

from ..errors import InputError, choices
from ..files.schema import validate
from ..files.tree import Node
from ..materials.material import Goodman, Kind, Material, SNCurve, SNCurves
from ..notes import Notes
from . import airfoil, polar
from .curve import Curve
from .definition import THINNEST, Blade, Course, Layer, Web
from .shape import AirfoilStation, Shape
from .turbine import Turbine


def example_path(name: str) -> Path:
    """A turbine that ships with the windIO package."""
    spec = find_spec("windIO")
    assert spec and spec.origin
    examples = {path.stem: path for path in (Path(spec.origin).parent / "examples/turbine").glob("*.yaml")}
    if (stem := name.removesuffix(".yaml")) not in examples:
        raise InputError(f"windIO has no example '{name}'. {choices(name, sorted(examples))}")
    return examples[stem]


def read_windio(data: dict[str, Any], path: Path, notes: Notes) -> Blade:
    root = Node(data, path)
    blade = root["components"]["blade"]
    if "outer_shape_bem" in blade:
        raise InputError(f"{path}: this is a windIO 1 file. Convert it to version 2 with windIO's converter.")
    structure = blade["structure"]
    anchors = {a["name"].text(): a for part in [structure, *structure.each("webs")] for a in part.each("anchors")}
    webs = tuple(
        Web(web["name"].text(), _arc(web["start_nd_arc"], anchors), _arc(web["end_nd_arc"], anchors))
        for web in structure.each("webs")
    )
    defined = {node["name"].text(): node for node in root.each("materials")}
    used = {layer["material"].text() for layer in structure["layers"]}
    materials = {name: _material(node) for name, node in defined.items() if name in used}
    layers = tuple(_layer(node, anchors, webs, materials) for node in structure["layers"])
    webs = tuple(_trusted(web, layers) for web in webs)
    if "trailing_edge_adhesive" in structure or any("flanges" in web for web in structure.each("webs")):
        notes.warn("The file's web flanges and trailing-edge adhesive are not modelled, and their mass is left out.")
    name = root["name"].text() if "name" in root else path.stem
    return Blade(name, _shape(blade, root), layers, webs, dict(materials), _turbine(root))


def _curve(node: Node, smooth: bool = False) -> Curve:
    grid, values = node["grid"].numbers(), node["values"].numbers()
    if len(grid) != len(values) or len(grid) < 2:
        raise node.error(f"grid and values need the same length, 2 or more, but have {len(grid)} and {len(values)}")
    if (np.diff(grid) <= 0).any() or grid[0] < -1e-6 or grid[-1] > 1 + 1e-6:
        raise node["grid"].error("the grid must rise from 0 or more to 1 or less")
    return Curve(grid.clip(0, 1), values, smooth)


def _arc(node: Node, anchors: dict[str, Node]) -> Curve:
    for _ in range(len(anchors) * 3 + 1):
        if "anchor" not in node:
            return _curve(node)
        name = node["anchor"]["name"]
        if name.text() not in anchors:
            raise name.error(f"the anchor '{name.text()}' is not defined. {choices(name.text(), anchors)}")
        node = anchors[name.text()][node["anchor"]["handle"].text()]
    raise node.error("these anchors refer to each other in a circle")


def _trusted(web: Web, layers: tuple[Layer, ...]) -> Web:
    """Where a web has no thickness, files fill its arcs with placeholders. It keeps its last true place instead."""
    curves = [layer.courses[0].thickness for layer in layers if layer.web == web.name]
    thick = [position for curve in curves for position in curve.grid[curve.values > THINNEST]]
    if not thick:
        return web
    suction, pressure = (np.unique(foot.grid.clip(min(thick), max(thick))) for foot in (web.suction, web.pressure))
    return Web(web.name, Curve(suction, web.suction(suction)), Curve(pressure, web.pressure(pressure)))


def _layer(node: Node, anchors: dict[str, Node], webs: tuple[Web, ...], materials: dict[str, Material]) -> Layer:
    material, web = node["material"].text(), node["web"].text() if "web" in node else None
    if web is not None and web not in (names := [known.name for known in webs]):
        raise node["web"].error(f"the web '{web}' is not defined. {choices(web, names)}")
    if "thickness" not in node and "n_plies" in node and material in materials and materials[material].thickness:
        count = _curve(node["n_plies"])
        thickness = replace(count, values=count.values * (materials[material].thickness or 0))
    else:
        thickness = _curve(node["thickness"])
    if thickness.values.min() < -1e-6:
        raise node["thickness"].error("a thickness is negative")
    first, last = node.number("start_nd_grid") or 0.0, node.number("end_nd_grid") or 1.0
    grid = np.unique(thickness.grid.clip(first, last))
    angle = _curve(node["fiber_orientation"]) if "fiber_orientation" in node else Curve.line(0.0)
    course = Course(material, Curve(grid, thickness(grid)), angle)
    return Layer(
        node["name"].text(), (course,), _arc(node["start_nd_arc"], anchors), _arc(node["end_nd_arc"], anchors), web
    )


def _shape(blade: Node, root: Node) -> Shape:
    outer = blade["outer_shape"]
    x, y, z = (_curve(blade["reference_axis"][key], smooth=True) for key in "xyz")
    chord = _curve(outer["chord"], smooth=True)
    if (np.diff(z.values) <= 0).any():
        raise blade["reference_axis"]["z"].error("z must rise from root to tip")
    if chord.values.min() <= 0:
        raise outer["chord"].error("every chord must be above zero")
    defined = {node["name"].text(): node for node in root["airfoils"]}
    stations = sorted((_station(node, defined) for node in outer["airfoils"]), key=lambda s: s.position)
    if len(stations) < 2:
        raise outer["airfoils"].error("a blade needs two airfoil stations or more")
    return Shape(
        (x, y, z),
        chord,
        _curve(outer["twist"], smooth=True),
        _curve(outer["section_offset_y"], smooth=True),
        _curve(outer["section_offset_x"], smooth=True) if "section_offset_x" in outer else Curve.line(0.0),
        tuple(stations),
        _curve(outer["rthick"], smooth=True) if "rthick" in outer else None,
    )


def _station(node: Node, defined: dict[str, Node]) -> AirfoilStation:
    name = node["name"].text()
    if name not in defined:
        raise node["name"].error(f"the airfoil '{name}' is not defined. {choices(name, defined)}")
    coordinates = defined[name]["coordinates"]
    x, y = coordinates["x"].numbers(), coordinates["y"].numbers()
    if len(x) != len(y):
        raise coordinates.error(f"x has {len(x)} values and y has {len(y)}")
    with coordinates.blamed():
        shape = airfoil.from_points(np.stack([x, y], axis=1))
    position = float(node["spanwise_position"].numbers()[0])
    sets = {entry["configuration"].text(): entry for entry in defined[name].each("polars")}
    if not sets:
        return AirfoilStation(position, name, shape, polar.estimated(shape))
    wanted = [entry.text() for entry in node.each("configuration")] or [next(iter(sets))]
    if missing := [key for key in wanted if key not in sets]:
        raise node.error(f"the airfoil '{name}' has no polar '{missing[0]}'. {choices(missing[0], sets)}")
    polars = [_polar(sets[key]) for key in wanted]
    weights = node["weight"].numbers() if "weight" in node else np.ones(len(wanted))
    if len(weights) != len(wanted) or weights.sum() <= 0:
        raise node["weight"].error("give one weight for each configuration")
    mixed = np.average([each.coefficients for each in polars], axis=0, weights=weights)
    return AirfoilStation(position, name, shape, polar.Polar(mixed, polars[0].assumption))


def _polar(node: Node) -> polar.Polar:
    sets = sorted(node["re_sets"], key=lambda entry: entry.number("re") or 0)
    if not sets:
        raise node["re_sets"].error("the list is empty")
    tables = [(sets[-1][key]["grid"].numbers(), sets[-1][key]["values"].numbers()) for key in ("cl", "cd", "cm")]
    if any(len(grid) != len(values) or not len(grid) for grid, values in tables):
        raise sets[-1].error("a grid and its values differ in length")
    angles = np.unique(np.concatenate([grid for grid, _ in tables]))
    with node.blamed():
        result = polar.from_table(np.stack([angles, *(np.interp(angles, *table) for table in tables)], axis=1))
    return replace(result, assumption="the polar of the highest Reynolds number is used") if len(sets) > 1 else result


def _material(node: Node) -> Material:
    def listed(key: str, index: int = 0) -> float | None:
        values = node[key].numbers() if key in node else ()
        return float(values[min(index, len(values) - 1)]) if len(values) else None

    def elastic(key: str, index: int = 0) -> float:
        return math.nan if (value := listed(key, index)) is None else value

    def strength(key: str, index: int = 0) -> float | None:
        return None if (value := listed(key, index)) is None else abs(value)

    name, isotropic, density = node["name"].text(), not node.number("orth"), elastic("rho")
    kind: Kind = "core" if density < 500 else "ply" if not isotropic else "resin"
    if kind == "resin":
        kind = "adhesive" if "adhes" in name.lower() else "coating" if "coat" in name.lower() else kind
    return Material(
        name,
        kind,
        isotropic,
        density=density,
        E1=elastic("E"),
        E2=elastic("E", 1),
        E3=elastic("E", 2),
        G12=elastic("G"),
        G13=elastic("G", 1),
        G23=elastic("G", 2),
        nu12=elastic("nu"),
        Xt=strength("Xt"),
        Xc=strength("Xc"),
        Yt=strength("Xt", 1),
        Yc=strength("Xc", 1),
        S=strength("S"),
        thickness=listed("ply_t") or None,
        life=_life(node),
        source="the windIO file",
    )


def _life(node: Node) -> tuple[Goodman | SNCurves | None, ...]:
    """windIO's curves S = A N^(-1/m) hold along the fibres; the other directions take their mean slope."""
    slopes, strengths, ratios = (node[key].numbers() if key in node else np.empty(0) for key in "mAR")
    if not len(slopes) or slopes.min() < 1:
        return (None, None, None)
    general = Goodman(float(slopes.mean()))
    if len(slopes) == len(strengths) == len(set(ratios) - {1}) <= 10 and len(slopes) > 1 and strengths.min() > 0:
        curves = tuple(SNCurve(*map(float, row)) for row in zip(ratios, strengths, slopes, strict=True))
        return (SNCurves(curves), general, general)
    return (general, general, general)


def _turbine(root: Node) -> Turbine:
    """The control section comes in two layouts, before and since windIO 2.1."""

    def first(*paths: str) -> float | None:
        return next((value for path in paths if (value := root.number(*path.split("."))) is not None), None)

    assembly, control = root.data.get("assembly") or {}, root.data.get("control") or {}
    side = -1 if str(assembly.get("rotor_orientation", "")).lower() == "downwind" else 1
    hub, cone = first("components.hub.diameter"), first("components.hub.cone_angle")
    tilt = first("components.drivetrain.outer_shape.uptilt")
    values: dict[str, Any] = {
        "blades": first("assembly.number_of_blades"),
        "hub_radius": hub and hub / 2,
        "hub_height": first("assembly.hub_height"),
        "cone": cone and side * cone,
        "tilt": tilt and side * tilt,
        "rated_power": first("assembly.rated_power", "control.rated_power"),
        "min_rpm": first("control.min_rotor_speed", "control.torque.VS_minspd"),
        "max_rpm": first("control.rated_rotor_speed", "control.torque.VS_maxspd"),
        "tip_speed_ratio": first("control.optimal_tsr", "control.torque.tsr"),
        "fine_pitch": first("control.fine_pitch", "control.pitch.min_pitch"),
        "cut_in": first("assembly.cut_in_wind_speed", "control.supervisory.Vin"),
        "cut_out": first("assembly.cut_out_wind_speed", "control.supervisory.Vout"),
    }
    if "min_pitch_table" in control:
        table = root["control"]["min_pitch_table"]
        values["min_pitch"] = list(zip(table["wind_speed"].numbers(), table["min_pitch"].numbers(), strict=False))
    with root.blamed():
        return validate(Turbine, values, None, ["rotor"])
