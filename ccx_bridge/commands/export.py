"""Writing a blade in other forms."""

from pathlib import Path
from typing import Any

from ..beam.exports import WRITERS, Sheet
from ..beam.modes import DAMPING
from ..beam.thin_walled import BeamMesh, ThinWalledBeam
from ..blade.blade_writer import self_contained
from ..blade.definition import Blade
from ..blade.reading import blade_path, load_blade
from ..blade.windio_writer import to_windio
from ..cad.freecad import export_with_freecad
from ..errors import InputError, located
from ..files.writing import write_text
from ..files.yaml_file import to_yaml
from ..loads.nodal import LoadCase, stiffness_probes
from ..mesh.mesher import mesh_blade
from ..notes import Notes
from ..report.paraview import write_vtu
from ..solver.deck import FIELD_OUTPUT, Model, deck, linear_step

LINE_LOAD = 100.0  # N/m
CAD, YAML = (".step", ".stp", ".fcstd"), (".yaml", ".yml")


def export(name: str, path: Path, elements: int, windio: bool, program: str | None = None) -> dict[str, Any]:
    kind = path.suffix.lower()
    program = program or _program_of(path)
    if not program and kind not in (".inp", ".vtu", *CAD, *YAML):
        raise InputError(
            f"{path}: cannot export a '{kind}' file. Choose .inp, .vtu, .step, .FCStd, .yaml, .dat or .st."
        )
    blade = load_blade(name, notes := Notes())
    if path.exists() and path.samefile(blade_path(name)):
        raise InputError(f"{path}: this is the blade's own file, so choose another name")
    files = [path]
    if program:
        with located(name):
            files = _export_beam(blade, path, elements, program, notes)
    elif kind in CAD:
        export_with_freecad(self_contained(blade_path(name), notes), path, elements)
    elif kind in YAML and not windio:
        write_text(path, to_yaml(self_contained(blade_path(name), notes)))
    else:
        with located(name):
            export_model(blade, path, elements, notes)
    return {"file": str(path), "files": list(map(str, files)), **vars(notes)}


def _program_of(path: Path) -> str | None:
    if path.suffix.lower() not in (".dat", ".st"):
        return None
    named = [program for program in WRITERS if program in path.name.lower()]
    if path.suffix.lower() == ".dat" and len(named) != 1:
        raise InputError(f"{path}: say which program it is for, with --to beamdyn, elastodyn or hawc2")
    return named[0] if path.suffix.lower() == ".dat" else "hawc2"


def _export_beam(blade: Blade, path: Path, elements: int, program: str, notes: Notes) -> list[Path]:
    if program != "hawc2":
        notes.assume(f"The first modes have {100 * DAMPING:g} % of critical damping.")
    properties = ThinWalledBeam(BeamMesh.of(mesh_blade(blade, elements))).properties()
    texts = WRITERS[program](Sheet.of(properties, "new", DAMPING), path.name)
    for name, text in texts.items():
        write_text(path.with_name(name), text)
    return [path.with_name(name) for name in texts]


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
