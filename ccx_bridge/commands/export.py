"""Writing a blade in other forms."""

import filecmp
import re
import shutil
import tempfile
from pathlib import Path
from typing import Any

from ..beam.exports import SIGNATURE, WRITERS, BeamProperties
from ..beam.modes import DAMPING
from ..beam.thin_walled import BeamMesh, ThinWalledBeam
from ..blade.blade_writer import self_contained
from ..blade.definition import Blade
from ..blade.reading import blade_path, load_blade
from ..cad.freecad import export_with_freecad
from ..cad.model_export import YAML, export_model
from ..errors import InputError, located
from ..files.inputs import recording, refuse_input
from ..files.text import read_text
from ..files.writing import next_earlier, replacing, write_text
from ..files.yaml_file import read_yaml, to_yaml
from ..mesh.mesher import mesh_blade
from ..notes import Notes
from ..studies.study import Run

CAD = (".step", ".stp", ".fcstd")


@recording()
def export(
    name: str, path: Path, elements: int, windio: bool, program: str | None = None, version: int = 4
) -> dict[str, Any]:
    kind = path.suffix.lower()
    program = program or _program_of(path)
    if not program and kind not in (".inp", ".vtu", *CAD, *YAML):
        raise InputError(
            f"{path}: cannot export a '{kind}' file. Choose .inp, .vtu, .step, .FCStd, .yaml, .dat or .st."
        )
    if _is_study(name):
        return _export_study(Path(name), path)
    blade = load_blade(name, notes := Notes())
    if path.exists() and path.samefile(blade_path(name)):
        raise InputError(f"{path}: this is the blade's own file, so choose another name")
    refuse_input(path)
    with tempfile.TemporaryDirectory(prefix="bladelife-") as folder:
        draft = Path(folder, path.name)
        if program:
            with located(name):
                _export_beam(blade, draft, elements, program, version, notes)
        elif kind in CAD:
            export_with_freecad(self_contained(blade_path(name), notes), draft, elements)
        elif kind in YAML and not windio:
            write_text(draft, to_yaml(self_contained(blade_path(name), notes)))
        else:
            with located(name):
                export_model(blade, draft, elements, notes)
        files = _placed(sorted(Path(folder).iterdir(), key=lambda file: file != draft), path, notes)
    return {"file": str(path), "files": list(map(str, files)), **vars(notes)}


def _is_study(name: str) -> bool:
    path = Path(name)
    return (
        path.suffix.lower() in YAML
        and path.is_file()
        and bool(re.search(r"\banalysis[\"']? *:", read_text(path)))
        and "analysis" in read_yaml(path)
    )


def _export_study(study: Path, path: Path) -> dict[str, Any]:
    from ..studies.life.ageing_deck import ageing_deck

    if path.suffix.lower() != ".inp":
        raise InputError(f"{study} is a study, which can only be written as a .inp deck. Export its blade instead.")
    notes = Notes()
    with tempfile.TemporaryDirectory(prefix="bladelife-") as folder:
        text, program = ageing_deck(Run(study, notes), Path(folder))
        refuse_input(path)
        write_text(draft := Path(folder, "export", path.name), text)
        files = _placed([draft], path, notes)
    return {"file": str(path), "files": list(map(str, files)), **program, **vars(notes)}


def _placed(drafts: list[Path], asked: Path, notes: Notes) -> list[Path]:
    """Of the files that are there already, one that was not named and is not ours stops the export. A copy of any
    other is kept, unless it stays the same."""
    targets = {asked.with_name(draft.name): draft for draft in drafts}
    try:
        lost = [path for path, draft in targets.items() if path.is_file() and not filecmp.cmp(path, draft, False)]
        for path in lost:
            refuse_input(path)
            if path != asked and SIGNATURE.encode() not in path.read_bytes():
                raise InputError(
                    f"{path} would be written beside {asked.name}, but is there already: choose another name"
                )
        earlier = next_earlier(asked.parent) if lost else asked.parent
        for path in lost:
            shutil.copy2(path, earlier)
            notes.warn(f"{path} was there already. It is kept in {earlier}.")
    except OSError as error:
        raise InputError(f"{error.filename}: cannot be kept: {error.strerror}") from None
    for path, draft in targets.items():
        with replacing(path) as new:
            shutil.copyfile(draft, new)
    return list(targets)


def _program_of(path: Path) -> str | None:
    if path.suffix.lower() not in (".dat", ".st"):
        return None
    named = [program for program in WRITERS if program in path.name.lower()]
    if path.suffix.lower() == ".dat" and len(named) != 1:
        raise InputError(f"{path}: say which program it is for, with --to beamdyn, elastodyn or hawc2")
    return named[0] if path.suffix.lower() == ".dat" else "hawc2"


def _export_beam(blade: Blade, path: Path, elements: int, program: str, version: int, notes: Notes) -> None:
    if program != "hawc2":
        notes.assume(f"The first modes have {100 * DAMPING:g} % of critical damping.")
    if program == "elastodyn":
        notes.assume("ElastoDyn has no shear or torsion. AdjFlSt and AdjEdSt give it the beam's first frequencies.")
    if program == "beamdyn":
        other = (
            "'--openfast 5' writes them for version 5" if version < 5 else "'--openfast 4' writes them for version 4"
        )
        notes.assume(f"The files are for OpenFAST {version}; {other}.")
    properties = ThinWalledBeam(BeamMesh.of(mesh_blade(blade, elements))).properties()
    for name, text in WRITERS[program](BeamProperties.of(properties, "new", DAMPING, version), path.name).items():
        write_text(path.with_name(name), text)
