"""What the workbench asks of the bridge. A blade travels as the keys of a self-contained blade file."""

import json
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import Any

import numpy as np
from pydantic import BaseModel

from ..blade.blade_file import read_blade_file
from ..blade.blade_writer import self_contained
from ..blade.definition import Blade, checked
from ..blade.reading import blade_path
from ..errors import InputError, choices
from ..files.schema import validate
from ..files.writing import write_text
from ..files.yaml_file import parse_yaml, to_yaml
from ..mesh.blade_mesh import BladeMesh, mesh_blade
from ..notes import Notes
from ..shipped import shipped
from . import faces
from .slicing import stations_from
from .surfaces import MouldLine

TEMPLATE = "small-blade.yaml"


def answer(question: str, request: bytes) -> str:
    if question not in QUESTIONS:
        raise InputError(f"unknown question '{question}'. {choices(question, QUESTIONS)} Install the workbench again.")
    try:
        arguments = json.loads(request)
    except ValueError as error:
        raise InputError(f"the request is not JSON: {error}") from None
    return json.dumps(QUESTIONS[question](**arguments))


def _blade(definition: dict[str, Any], notes: Notes) -> Blade:
    return checked(read_blade_file(definition, None), notes)


def load(source: str | None) -> dict[str, Any]:
    path = blade_path(source) if source else shipped("examples") / TEMPLATE
    return {"definition": self_contained(path, notes := Notes()), **vars(notes)}


def from_sections(loops: list[list[list[float]]], name: str) -> dict[str, Any]:
    """The shape of the sections, with the template's layup scaled to its length, and no rotor."""
    template, notes = load(None)["definition"], Notes()
    shape = stations_from(loops, notes)
    length = shape["stations"][-1]["span"]
    factor = length / template["stations"][-1]["span"]
    for wall in (*template["zones"], *template["webs"]):
        wall["scale"] = [round(factor * end, 3) for end in wall.get("scale", [1, 1])]
        if "span" in wall:
            wall["span"] = [min(round(factor * end, 5), length) for end in wall["span"]]
    notes.warn("The layup is the template's, scaled to this length. Replace it with the blade's own.")
    return {"definition": template | shape | {"name": name, "rotor": {}}, **vars(notes)}


def model(definition: dict[str, Any], elements: int) -> dict[str, Any]:
    """All that the workbench draws: surfaces, faces, bond lines, the mesh and its laminates."""
    mesh = mesh_blade(_blade(definition, notes := Notes()), elements)
    mould, areas = MouldLine(mesh), faces.mould_areas(mesh)
    surfaces, found = [], []
    for wall in faces.walls(mesh, mould):
        surfaces.append(wall.surface.as_json())
        for face in faces.faces(mesh, wall):
            own = face["elements"]
            found.append(
                face
                | {
                    "surface": len(surfaces) - 1,
                    "kind": wall.kind,
                    "zone": mesh.zones[own[0]],
                    "extents": faces.extents(mesh, own),
                }
                | {"mesh_area": float(mesh.areas[own].sum()), "mould_area": float(areas[own].sum())}
            )
    summary = {"name": mesh.blade.name, "mass": mesh.mass, "length": mesh.blade.shape.length, **vars(notes)}
    return summary | {"surfaces": surfaces, "faces": found, "bonds": faces.bond_lines(mesh, mould), "mesh": _mesh(mesh)}


def _mesh(mesh: BladeMesh) -> dict[str, Any]:
    corners, quads = np.unique(mesh.elements[:, :4], return_inverse=True)
    stacks = {id(laminate): laminate for laminate in mesh.laminates}
    number = {key: index for index, key in enumerate(stacks)}
    sections = [mesh.blade.shape.section(position) for position in mesh.positions]
    chordwise = [
        np.interp(arcs, s.arcs, s.chordwise).round(4).tolist() for s, arcs in zip(sections, mesh.arcs, strict=True)
    ]
    return {
        "nodes": mesh.nodes[corners].round(5).tolist(),
        "quads": quads.reshape(-1, 4).tolist(),
        "spans": mesh.spans.tolist(),
        "arcs": mesh.arcs.round(6).tolist(),
        "chordwise": chordwise,
        "side": [mesh.side(element) for element in range(len(mesh.elements))],
        **{key: getattr(mesh, key).tolist() for key in ("row", "wall", "column")},
        "stack": [number[id(laminate)] for laminate in mesh.laminates],
        "stacks": [
            [[ply.label, ply.material.kind, round(ply.thickness, 8)] for ply in s.plies] for s in stacks.values()
        ],
    }


def export(definition: dict[str, Any], path: str, elements: int, windio: bool) -> dict[str, Any]:
    from ..commands.export import YAML, export_model

    blade = _blade(definition, notes := Notes())
    if Path(path).suffix.lower() in YAML and not windio:
        write_text(Path(path), to_yaml(definition))
    else:
        export_model(blade, Path(path), elements, notes)
    return vars(notes)


def analyses() -> dict[str, Any]:
    """Every analysis, with its dotted keys and their defaults."""
    from ..studies.runner import ANALYSES, analysis_module

    def keys(settings: type[BaseModel], prefix: str = "") -> Iterator[tuple[str, str]]:
        for name, field in settings.model_fields.items():
            default = "needed" if field.is_required() else field.get_default(call_default_factory=True)
            if isinstance(default, BaseModel):
                yield from keys(type(default), f"{prefix}{name}.")
            elif prefix or name not in ("format", "analysis", "blade"):
                yield prefix + name, "" if default in (None, [], {}) else str(default).lower().removesuffix(".0")

    def own_first(item: tuple[str, str]) -> bool:
        return item[0].split(".")[0] in ("title", "materials", "zones", "rotor")

    return {name: sorted(keys(analysis_module(name).Settings), key=own_first) for name in ANALYSES}


def study(analysis: str, values: dict[str, Any], blade: str, path: str | None) -> dict[str, Any]:
    """Checks a study given as dotted keys, whose values may be YAML text, and writes it if there is a path."""
    from ..studies.common import FORMAT
    from ..studies.runner import ANALYSES, analysis_module

    if analysis not in ANALYSES:
        raise InputError(f"analysis: unknown analysis '{analysis}'. {choices(analysis, ANALYSES)}")
    data: dict[str, Any] = {"format": FORMAT, "analysis": analysis, "blade": blade}
    for key, value in values.items():
        *parents, last = key.split(".")
        section = data
        for parent in parents:
            section = section.setdefault(parent, {})
        section[last] = parse_yaml(value, key) if isinstance(value, str) and key != "title" else value
    validate(analysis_module(analysis).Settings, data, None)
    if path:
        write_text(Path(path), to_yaml(data))
    return {}


QUESTIONS: dict[str, Callable[..., dict[str, Any]]] = {
    question.__name__: question for question in (load, from_sections, model, export, analyses, study)
}
