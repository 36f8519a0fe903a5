"""What the workbench asks of the bridge. A blade travels as the keys of a self-contained blade file."""

import json
import os
from collections.abc import Callable
from pathlib import Path
from typing import Any

import numpy as np

from ..blade.blade_file import read_blade_file
from ..blade.blade_writer import self_contained
from ..blade.checking import checked
from ..blade.definition import Blade
from ..blade.reading import blade_path
from ..errors import InputError, choices
from ..files.references import with_paths
from ..files.schema import validate
from ..files.writing import write_text
from ..files.yaml_file import to_yaml
from ..materials.entry import library
from ..materials.material import STRENGTH_KEYS, Fabric
from ..mesh.blade_mesh import BladeMesh
from ..mesh.mesher import mesh_blade
from ..notes import Notes
from ..report.colours import scale_for
from ..shipped import shipped
from .bonds import bond_lines
from .faces import faces
from .slicing import stations_from
from .study_keys import keys_of, nested
from .surfaces import MouldLine
from .walls import mould_areas, mould_walls, on_mid_surface

TEMPLATE = "small-blade.yaml"
BRICK_FACES = [(0, 3, 2, 1), (4, 5, 6, 7), (0, 1, 5, 4), (1, 2, 6, 5), (2, 3, 7, 6), (3, 0, 4, 7)]
SHORTEST_IMPORT, LONGEST_IMPORT = 0.2, 200.0  # m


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


def from_sections(sections: list[dict[str, Any]], name: str) -> dict[str, Any]:
    """The shape of the sections, with the template's layup scaled to its length, and no rotor."""
    template, notes = load(None)["definition"], Notes()
    shape = stations_from(sections, notes)
    length = shape["stations"][-1]["span"]
    if not SHORTEST_IMPORT <= length <= LONGEST_IMPORT:
        hint = (
            "metres were read as millimetres, scale it by 1000"
            if length < 1
            else "millimetres were read as metres, scale it by 0.001"
        )
        raise InputError(f"the shape is {length:.4g} m long, which is no blade's size. If its {hint}.")
    factor = length / template["stations"][-1]["span"]
    for wall in (*template["zones"], *template["webs"]):
        wall["scale"] = [round(factor * end, 3) for end in wall.get("scale", [1, 1])]
        if "span" in wall:
            wall["span"] = [min(round(factor * end, 5), length) for end in wall["span"]]
    notes.warn("The layup is the template's, scaled to this length. Replace it with the blade's own.")
    kept = [f"From the CAD import: {text}" for text in notes.warnings]
    return {"definition": template | shape | {"name": name, "rotor": {}, "warnings": kept}, **vars(notes)}


def model(definition: dict[str, Any], elements: int, mid_surface: bool, bond_width: float) -> dict[str, Any]:
    """All that the workbench draws: surfaces, faces, the mesh and its laminates."""
    mesh = mesh_blade(_blade(definition, notes := Notes()), elements)
    mould = MouldLine(mesh)
    walls = list(mould_walls(mesh, mould, bond_lines(mesh, mould.sections, bond_width)))
    if mid_surface:
        walls = [on_mid_surface(mesh, wall) for wall in walls]
    areas = mesh.areas if mid_surface else mould_areas(mesh)
    summary = {"name": mesh.blade.name, "mass": mesh.mass, "length": mesh.blade.shape.length, **vars(notes)}
    return summary | {
        "surfaces": [wall.surface.as_json() for wall in walls],
        "faces": [face | {"surface": number} for number, wall in enumerate(walls) for face in faces(mesh, wall)],
        "areas": {zone: float(areas[np.array(mesh.zones) == zone].sum()) for zone in dict.fromkeys(mesh.zones)},
        "mesh": _mesh(mesh),
    }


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
    from .model_export import YAML, export_model

    blade = _blade(definition, notes := Notes())
    if Path(path).suffix.lower() in YAML and not windio:
        write_text(Path(path), to_yaml(definition))
    else:
        export_model(blade, Path(path), elements, notes)
    return vars(notes)


def analyses() -> dict[str, Any]:
    """Every analysis, with its dotted keys."""
    from ..studies.runner import ANALYSES, analysis_module

    return {name: [vars(key) for key in keys_of(analysis_module(name).Settings)] for name in ANALYSES}


def forms() -> dict[str, Any]:
    """Every analysis, as its form shows it."""
    from ..studies.runner import ANALYSES, analysis_module
    from .forms import form_of

    return {name: form_of(name, analysis_module(name).Settings) for name in ANALYSES}


def sections_of(analysis: str, values: dict[str, Any]) -> dict[str, Any]:
    """A stored study's nested keys."""
    from ..studies.runner import analysis_module

    return json.loads(json.dumps(nested(values, keys_of(analysis_module(analysis).Settings)), default=str))


def values_of(analysis: str, data: dict[str, Any]) -> dict[str, Any]:
    """The other way round. A text that would be read as YAML is quoted."""
    from ..studies.runner import analysis_module

    plain = {key.name for key in keys_of(analysis_module(analysis).Settings) if key.form == "text"}
    return {
        name: json.dumps(value, ensure_ascii=False) if isinstance(value, str) and name not in plain else value
        for name, value in data.items()
    }


def marks(data: dict[str, Any], length: float) -> dict[str, Any]:
    from .marks import marks_of

    return {"marks": list(marks_of(data, length))}


def materials() -> dict[str, Any]:
    """The library's values, in the units of their names."""
    scales = {"density (kg/m³)": 1.0, "thickness (mm)": 1e-3, "nu12": 1.0}
    scales |= {f"{key} (GPa)": 1e9 for key in ("E1", "E2", "G12")} | {f"{key} (MPa)": 1e6 for key in STRENGTH_KEYS}
    found = {}
    for name, material in library().items():
        values = {key: getattr(material, key.split()[0], None) for key in scales}
        found[name] = {key: f"{own / scales[key]:.4g}" for key, own in values.items() if own and not np.isnan(own)}
        if isinstance(material, Fabric):
            found[name]["plies"] = ", ".join(
                f"{100 * p.share:.0f} % {p.material} at {p.angle:g}°" for p in material.plies
            )
        found[name]["source"] = material.source
    return found


def solid(path: str) -> dict[str, Any]:
    """The outer faces of a sub-model's bricks, with the stress along the fibres of each."""
    import meshio

    mesh = meshio.read(path)
    faces = mesh.cells[0].data[:, BRICK_FACES].reshape(-1, 4)
    _, first, uses = np.unique(np.sort(faces), axis=0, return_index=True, return_counts=True)
    outer = first[uses == 1]
    nodes, quads = np.unique(faces[outer], return_inverse=True)
    stress = mesh.cell_data["stress in material axes"][0][outer // len(BRICK_FACES), 0] / 1e6
    scale = vars(scale_for(stress, None))
    return {"nodes": mesh.points[nodes].round(5).tolist(), "quads": quads.reshape(-1, 4).tolist()} | {
        "values": stress.round(2).tolist(),
        "scale": scale,
    }


def study(
    analysis: str, values: dict[str, Any], blade: dict[str, Any] | None, folder: str, path: str | None
) -> dict[str, Any]:
    """Checks a study given as dotted keys, and writes it if there is a path. Its own paths start from `folder`.

    `blade` has a `definition` and `elements`. It is written beside a study that takes a blade, unless that
    names another, or `none`.
    """
    from ..studies.runner import ANALYSES, analysis_module
    from ..studies.study import FORMAT

    if analysis not in ANALYSES:
        raise InputError(f"analysis: unknown analysis '{analysis}'. {choices(analysis, ANALYSES)}")
    settings, file = analysis_module(analysis).Settings, Path(path or "study.yaml")
    keys, blade_file = keys_of(settings), file.with_name(f"{file.stem}-blade.yaml")

    def from_file(name: str) -> str:
        return (
            name
            if name.startswith(("/", "~"))
            else os.path.relpath(Path(folder, name).resolve(), file.resolve().parent)
        )

    data = {"format": FORMAT, "analysis": analysis, **with_paths(nested(values, keys), Path(folder), from_file)}
    blade = blade if "blade" in settings.model_fields and "blade" not in data else None
    if data.get("blade", "") in (None, "none"):
        del data["blade"]
    if blade:
        data["blade"] = blade_file.name
        has_mesh = any(key.name == "mesh.elements" for key in keys) and isinstance(data.setdefault("mesh", {}), dict)
        if has_mesh and "accuracy" not in data["mesh"]:
            data["mesh"].setdefault("elements", blade["elements"])
    try:
        validate(settings, data, None)
    except InputError as error:  # without a file's name, a missing key of the study itself has no place
        raise InputError("\n".join(line.removeprefix(": ") for line in str(error).splitlines())) from None
    if path and blade:
        write_text(blade_file, to_yaml(blade["definition"]))
    if path:
        write_text(file, to_yaml(data))
    return {}


QUESTIONS: dict[str, Callable[..., dict[str, Any]]] = {
    question.__name__: question
    for question in (
        *(load, from_sections, model, export, solid),
        *(analyses, forms, sections_of, values_of, marks, materials, study),
    )
}
