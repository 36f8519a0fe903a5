"""Small models that several cases share."""

from pathlib import Path
from typing import Any

import numpy as np

from ..arrays import Floats, Ints
from ..blade.blade_file import read_blade_file
from ..blade.checking import checked
from ..blade.definition import Blade
from ..files.writing import write_text
from ..files.yaml_file import read_yaml, to_yaml
from ..loads.operation import Operation
from ..loads.unit_cases import LoadHistory, UnitCases
from ..materials.laws import new_states
from ..mesh.blade_mesh import BladeMesh
from ..mesh.shell import ShellMesh
from ..notes import Notes
from ..shipped import shipped
from ..solver.deck import Model
from ..solver.session import Solution, open_session
from ..studies import life, runner
from ..studies.life.loads import prepare
from ..studies.study import Run
from .check import Bench


def beam_file(length: float, chord: float, outline: Any, material: dict[str, Any], **zone: Any) -> dict[str, Any]:
    """The blade file of a straight beam with one laminate all over."""
    stations = [{"span": span, "chord": chord, "airfoil": outline, "pitch_axis": 0.5} for span in (0, length)]
    return {
        "format": 1,
        "materials": {"m": material},
        "ply": "m",
        "stations": stations,
        "zones": [{"name": "wall", **zone}],
    }


def beam(length: float, chord: float, outline: Any, material: dict[str, Any], **zone: Any) -> Blade:
    return checked(read_blade_file(beam_file(length, chord, outline, material, **zone), Path("beam.yaml")), Notes())


def solved(model: Model, forces: Floats, bench: Bench) -> Solution:
    with open_session(model, bench.folder / "session.inp") as session:
        return session.solve(new_states(model.mesh.point_count), forces)


def nodes_at(mesh: ShellMesh, x: float | None = None, y: float | None = None) -> Ints:
    on_line = [np.abs(mesh.nodes[:, axis] - value) < 1e-9 for axis, value in enumerate((x, y)) if value is not None]
    return np.flatnonzero(np.all(on_line, axis=0))


def edge_forces(mesh: ShellMesh, nodes: Ints, per_length: Any) -> Floats:
    """The consistent forces of an even load on the straight line through `nodes`."""
    nodes = nodes[np.argsort(mesh.nodes[nodes].sum(axis=1))]
    forces = np.zeros_like(mesh.nodes)
    for start in range(0, len(nodes) - 1, 2):
        edge = nodes[start : start + 3]
        forces[edge] += np.outer([1, 4, 1], per_length) * np.linalg.norm(mesh.nodes[edge[2]] - mesh.nodes[edge[0]]) / 6
    return forces


def example_life(name: str, **changes: Any) -> tuple[life.Settings, BladeMesh, LoadHistory, UnitCases]:
    """An example's study, mesh and loads, with some of its keys changed."""
    path = shipped("examples") / name
    study = life.Settings.model_validate(read_yaml(path) | changes)
    return study, *prepare(study, Run(path, Notes()))


def rigid_example(name: str, **changes: Any) -> tuple[life.Settings, BladeMesh, Operation, UnitCases]:
    """The same on the rigid rotor, with one record for each wind bin and nothing else."""
    site = (read_yaml(shipped("examples") / name) | changes).get("site", {})
    plain = {"aeroelastic": False, "site": {"records_per_bin": 1, "slow_cycles": False} | site}
    study, mesh, operation, cases = example_life(name, **changes | plain)
    assert isinstance(operation, Operation)
    return study, mesh, operation, cases


def study_summary(bench: Bench, **keys: Any) -> dict[str, Any]:
    """No remedy is sought, unless the keys ask for one."""
    if "remedy" in runner.analysis_module(keys["analysis"]).Settings.model_fields:
        keys = {"remedy": False} | keys
    write_text(path := bench.folder / "study.yaml", to_yaml({"format": 1} | keys))
    return runner.run(path, bench.folder / "results")


def example_summary(name: str, bench: Bench, **changes: Any) -> dict[str, Any]:
    """Runs an example with some of its keys changed."""
    keys = read_yaml(shipped("examples") / name)
    if not keys["blade"].startswith("windio:"):
        keys["blade"] = str(shipped("examples") / keys["blade"])
    return study_summary(bench, **keys | changes)
