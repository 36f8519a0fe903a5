"""Reading windIO turbine files, versions 1 and 2. Their stated beam properties are never used."""

from dataclasses import replace
from importlib.util import find_spec
from itertools import pairwise
from pathlib import Path
from typing import Any

import numpy as np

from ...errors import InputError, choices
from ...materials.entry import library
from ...materials.material import Material
from ...notes import Notes
from ..curve import Curve
from ..definition import THINNEST, AddedMass, Blade, Course, Layer, Web
from ..masses import point_mass
from ..shape import Shape
from ..unit_checks import refuse_impossible_shape, refuse_too_many
from .arcs import END, START, Edges, Placer
from .curves import read_angles, read_curve
from .materials import read_material
from .nodes import Node
from .rotor import read_site, read_turbine, to_rotor_diameter
from .shape import shape_of_version_1, shape_of_version_2
from .unused import name_unused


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
    is_old = "outer_shape_bem" in blade or "internal_structure_2d_fem" in blade
    structure = blade["internal_structure_2d_fem" if is_old else "structure"]
    for section in (structure, blade.find("outer_shape") or blade):
        refuse_too_many(section.data, path)
    used = dict.fromkeys(layer["material"].text() for layer in structure["layers"])
    if not used:
        raise structure["layers"].error("the blade has no layers")
    defined = {node["name"].text(): node for node in root.each("materials")}
    undefined = [name for name in used if name not in defined]
    materials = {name: read_material(node, notes) for name, node in defined.items() if name in used or undefined}
    try:
        shape = shape_of_version_1(root, notes) if is_old else shape_of_version_2(root)
    except InputError as error:  # a study can supply materials, so by themselves they are refused later
        also = f"\n{path}: these materials of its layers are not defined either: {', '.join(undefined)}"
        raise InputError(f"{error}{also * bool(undefined)}") from None
    shape = to_rotor_diameter(root, shape, is_old, notes)
    with blade.blamed():
        refuse_impossible_shape(shape)
    for name in library().keys() & undefined:
        notes.warn(f"The file does not define the material '{name}'. Unless a study does, the library's is used.")
    anchors = [anchor for part in [structure, *structure.each("webs")] for anchor in part.each("anchors")]
    placer = Placer(shape, *((list(structure["layers"]), "layer") if is_old else (anchors, "anchor")), notes)
    webs = _webs(structure, placer, is_old)
    layers: list[Layer] = []
    for node in structure["layers"]:
        name, web = node["name"].text(), node["web"].text() if "web" in node else None
        if web is not None and web not in webs:
            raise node["web"].error(f"the web '{web}' is not defined. {choices(web, webs)}")
        if is_old:
            start, end = placer.layer(node) if web is None else (Curve.line(0.0), Curve.line(1.0))
        else:
            start, end = (placer.edge_of(node, key, sum(k.name == name for k in layers)) for key in (START, END))
        layers.append(Layer(name, (_course(node, materials, is_old, notes),), start, end, web))
    name_unused(root, structure, [node for name, node in defined.items() if name in used], notes)
    return Blade(
        root["name"].text() if "name" in root else path.stem,
        shape,
        tuple(layers),
        tuple(_trusted(name, feet, layers) for name, feet in webs.items()),
        dict(materials),
        read_turbine(root, float(shape.span(1.0)), is_old, notes),
        masses=_joint(structure, shape, notes),
        site=read_site(root, notes),
    )


def _webs(structure: Node, placer: Placer, is_old: bool) -> dict[str, Edges]:
    webs = {}
    for node in structure.each("webs"):
        if (name := node["name"].text()) in webs:
            raise node["name"].error(f"two webs are called '{name}'")
        webs[name] = placer.web(node) if is_old else (placer.edge_of(node, START), placer.edge_of(node, END))
    return webs


def _trusted(name: str, feet: Edges, layers: list[Layer]) -> Web:
    """Where a web has no thickness, files fill its arcs with placeholders. It keeps its last true place instead."""
    curves = [layer.courses[0].thickness for layer in layers if layer.web == name]
    thick = [position for curve in curves for position in curve.grid[curve.values > THINNEST]]
    if not thick:
        return Web(name, *feet)
    grids = (np.unique(foot.grid.clip(min(thick), max(thick))) for foot in feet)
    return Web(name, *(Curve(grid, foot(grid)) for foot, grid in zip(feet, grids, strict=True)))


def _course(node: Node, materials: dict[str, Material], is_old: bool, notes: Notes) -> Course:
    """A thickness of version 1 follows a monotone cubic, as in WISDEM, whose files give it at few stations."""
    material = node["material"].text()
    if "thickness" not in node and "n_plies" in node and material in materials and materials[material].thickness:
        count = read_curve(node["n_plies"])
        thickness = replace(count, values=count.values * (materials[material].thickness or 0))
    else:
        thickness = read_curve(node["thickness"])
    if thickness.values.min() < -1e-6:
        raise node.error("a thickness is negative")
    first, last = node.number("start_nd_grid") or 0.0, node.number("end_nd_grid") or 1.0
    if is_old and len(thickness.grid) > 2:
        pieces = [np.linspace(a, b, 1 + int((b - a) / 0.025), endpoint=False) for a, b in pairwise(thickness.grid)]
        fine = np.concatenate([*pieces, thickness.grid[-1:]])
        thickness = Curve(fine, replace(thickness, smooth=True)(fine))
    grid = np.unique(thickness.grid.clip(first, last))
    turned = node.find("fiber_orientation")
    angle = read_angles(turned, is_old, notes) if turned else Curve.line(0.0)
    return Course(material, Curve(grid, thickness(grid)), angle)


def _joint(structure: Node, shape: Shape, notes: Notes) -> tuple[AddedMass, ...]:
    if (mass := structure.number("joint", "mass") or 0) <= 0:
        return ()
    notes.warn(
        f"The file's spanwise joint counts as a mass of {mass:g} kg. Its bolts and its stiffness are not modelled."
    )
    return (point_mass("joint", structure.number("joint", "position") or 0.0, mass, shape),)
