"""A blade as a windIO file, a mesh or a deck, for the command line and the workbench alike."""

from pathlib import Path

from ..blade.definition import Blade
from ..blade.windio_writer import to_windio
from ..files.writing import write_text
from ..files.yaml_file import to_yaml
from ..loads.nodal import LoadCase, stiffness_probes
from ..mesh.mesher import mesh_blade
from ..notes import Notes
from ..report.paraview import write_vtu
from ..solver.deck import FIELD_OUTPUT, Model, deck, linear_step

LINE_LOAD = 100.0  # N/m
YAML = (".yaml", ".yml")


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
