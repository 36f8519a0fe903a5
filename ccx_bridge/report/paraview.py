"""Files for ParaView."""

from pathlib import Path
from typing import Any
from xml.sax.saxutils import escape, quoteattr

import numpy as np

from ..arrays import Floats
from ..files.writing import replacing, write_text
from ..mesh.blade_mesh import BladeMesh
from .outcome import Field


def on_elements(mesh: BladeMesh, field: Field) -> dict[str, Floats]:
    """Each part of a field, as the worst value among each element's plies."""
    values = field.values.reshape(len(field.values), -1)
    if field.per == "ply":
        starts = np.searchsorted(mesh.element_of_ply, np.arange(len(mesh.elements)))
        values = (np.fmax if field.worst == "max" else np.fmin).reduceat(values, starts)
    names = [f"{field.name}: {part}" for part in field.parts] or [field.name]
    return dict(zip(names, values.T, strict=True))


def write_vtu(path: Path, mesh: BladeMesh, fields: list[Field], vectors: dict[str, Floats] | None = None) -> None:
    import meshio

    cells = {
        "thickness": np.array([laminate.thickness for laminate in mesh.laminates]),
        "zone": np.unique(mesh.zones, return_inverse=True)[1],
        "wall": mesh.wall,
    }
    for field in fields:
        cells |= {name: values.astype(np.float32) for name, values in on_elements(mesh, field).items()}
    on_nodes = {_as_attribute(name): values for name, values in (vectors or {}).items()}
    on_cells = {_as_attribute(name): [values] for name, values in cells.items()}
    grid = meshio.Mesh(mesh.nodes, [("quad8", mesh.elements)], on_nodes, on_cells)
    with replacing(path) as draft:
        grid.write(draft, "vtu")


def _as_attribute(name: str) -> str:
    """meshio writes an array's name into the XML as it is."""
    return escape(name, {'"': "&quot;"}).encode("ascii", "xmlcharrefreplace").decode()


def write_ply_values(path: Path, fields: list[Field]) -> None:
    """What a .vtu leaves out: each ply's own values, by the name of their field."""
    arrays: dict[str, Any] = {field.name: field.values.astype(np.float16) for field in fields}
    with replacing(path) as draft, draft.open("wb") as file:
        np.savez_compressed(file, **arrays)


def write_series(path: Path, files: dict[str, float]) -> None:
    """A .pvd collection of files, each with its time."""
    sets = "".join(f'<DataSet timestep="{time!r}" file={quoteattr(name)}/>\n' for name, time in files.items())
    write_text(
        path, f'<?xml version="1.0"?>\n<VTKFile type="Collection">\n<Collection>\n{sets}</Collection>\n</VTKFile>\n'
    )
