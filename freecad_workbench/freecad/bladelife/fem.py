"""A blade's mesh and a study's results as objects of FreeCAD's FEM workbench, for its filters and clipping planes."""

from __future__ import annotations

import tempfile
from base64 import b64encode
from pathlib import Path
from types import SimpleNamespace
from typing import Any
from xml.sax.saxutils import quoteattr

import numpy as np

from . import maps
from .proxy import model_of
from .shapes import MM

VTK_QUAD = 9


def add_mesh(blade: Any) -> Any:
    import Fem

    given, mesh = model_of(blade)["mesh"], Fem.FemMesh()
    for number, node in enumerate(MM * np.array(given["nodes"]), 1):
        mesh.addNode(*node.tolist(), number)
    for number, quad in enumerate(np.array(given["quads"]) + 1, 1):
        mesh.addFace(quad.tolist(), number)
    feature = blade.Document.addObject("Fem::FemMeshObject", "FemMesh")
    feature.FemMesh, feature.Placement = mesh, blade.Placement
    return feature


def add_pipeline(results: Any) -> Any:
    """Pipelines colour by points, so each element gets its own four, with the worst value of its plies."""
    data, chosen = (
        maps.data_of(results),
        {"Data": results.Data, "Year": results.Year, "Ply": maps.ALL, "Mode": maps.ALL},
    )
    maps.field_of(results)  # refuses results without a map
    arrays = {
        field["name"]: np.repeat(maps.element_values(SimpleNamespace(Field=field["name"], **chosen)), 4)
        for field in data["fields"]
    }
    for name, shape in data["shapes"]:
        arrays[f"Displacement, {name}"] = MM * np.reshape(shape, (-1, 3))[data["quads"]]
    feature = results.Document.addObject("Fem::FemPostPipeline", "FemResults")
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "results.vtu")
        path.write_text(_grid(MM * np.reshape(data["nodes"], (-1, 3))[data["quads"]], arrays), encoding="utf-8")
        feature.read(str(path))
    return feature


def _array(name: str, values: Any, kind: str = "Float64") -> str:
    """In binary, as VTK reads no NaN from text."""
    head = f'type="{kind}" Name={quoteattr(name)} NumberOfComponents="{values[0].size}" format="binary"'
    data = values.astype("<f8" if kind == "Float64" else "<i4").tobytes()
    return f"<DataArray {head}>{b64encode(len(data).to_bytes(4, 'little') + data).decode()}</DataArray>"


def _grid(points: Any, arrays: dict[str, Any]) -> str:
    count = len(points) // 4
    cells = {"connectivity": np.arange(4 * count), "offsets": 4 * np.arange(1, count + 1)}
    cells["types"] = np.full(count, VTK_QUAD)
    return (
        '<VTKFile type="UnstructuredGrid" version="0.1" byte_order="LittleEndian"><UnstructuredGrid>'
        f'<Piece NumberOfPoints="{len(points)}" NumberOfCells="{count}"><Points>{_array("points", points)}</Points>'
        f"<Cells>{''.join(_array(name, values, 'Int32') for name, values in cells.items())}</Cells>"
        f"<PointData>{''.join(_array(name, values) for name, values in arrays.items())}</PointData>"
        "</Piece></UnstructuredGrid></VTKFile>"
    )
