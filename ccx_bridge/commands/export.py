"""Writing a blade in other forms."""

from pathlib import Path
from typing import Any

from ..blade.blade_writer import self_contained
from ..blade.definition import Blade
from ..blade.reading import blade_path, load_blade
from ..blade.windio_writer import to_windio
from ..cad.freecad import export_with_freecad
from ..errors import InputError, located
from ..files.writing import write_text
from ..files.yaml_file import to_yaml
from ..loads.nodal import LoadCase, stiffness_probes
from ..mesh.blade_mesh import mesh_blade
from ..notes import Notes
from ..report.paraview import write_vtu
from ..solver.deck import FIELD_OUTPUT, Model, deck, linear_step

LINE_LOAD = 100.0  # N/m
CAD, YAML = (".step", ".stp", ".fcstd"), (".yaml", ".yml")


def export(name: str, path: Path, elements: int, windio: bool) -> dict[str, Any]:
    kind = path.suffix.lower()
    if kind not in (".inp", ".vtu", *CAD, *YAML):
        raise InputError(f"{path}: cannot export a '{kind}' file. Choose .inp, .vtu, .step, .FCStd or .yaml.")
    blade = load_blade(name, notes := Notes())
    if path.exists() and path.samefile(blade_path(name)):
        raise InputError(f"{path}: this is the blade's own file, so choose another name")
    if kind in CAD:
        export_with_freecad(self_contained(blade_path(name), notes), path, elements)
    elif kind in YAML and not windio:
        write_text(path, to_yaml(self_contained(blade_path(name), notes)))
    else:
        with located(name):
            export_model(blade, path, elements, notes)
    return {"file": str(path), **vars(notes)}


def export_model(blade: Blade, path: Path, elements: int, notes: Notes) -> None:
    """As windIO, as a mesh, or as a deck with one flapwise load case."""
    if path.suffix.lower() in YAML:
        write_text(path, to_yaml(to_windio(blade, notes)))
    elif path.suffix.lower() == ".vtu":
        write_vtu(path, mesh_blade(blade, elements), [])
    else:
        mesh = mesh_blade(blade, elements)
        case = LoadCase(LINE_LOAD * stiffness_probes(mesh)[0])
        step = linear_step(case, f"{FIELD_OUTPUT}\n*NODE PRINT, NSET=ROOT, TOTALS=ONLY\nRF")
        write_text(path, deck(Model.clamped(mesh), [f"** A flapwise line load of {LINE_LOAD:g} N/m", step]))
