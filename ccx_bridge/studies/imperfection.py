"""The key `imperfection`: a blade with its first buckle built in, loaded past that buckle under large deflection."""

from dataclasses import dataclass, replace
from pathlib import Path
from typing import Annotated, Any

import numpy as np
from pydantic import BeforeValidator, Field
from scipy.spatial.transform import Rotation

from ..arrays import Floats
from ..errors import InputError
from ..files.schema import Entry, at
from ..files.units import PositiveLength, PositiveNumber
from ..loads.nodal import LoadCase
from ..mesh.blade_mesh import BladeMesh
from ..report import outcome as show
from ..solver.deck import Model
from ..solver.eigen import Mode
from ..solver.imperfect import ImperfectionMode, imperfect_path
from ..strength.crimping import crimping_indices
from ..strength.stresses import assessed_stress
from ..strength.utilisation import STATIC_MODES, under_one_load
from ..strength.wrinkling import wrinkling_indices
from .checks import Check
from .study import Run

NAME = "buckling_imperfect"
USUAL_SIZE = 1 / 400  # of the buckle's wavelength
USUAL_REACH = 1.3  # of the first eigenvalue


class Imperfection(Entry):
    size: PositiveLength | None = None
    up_to: PositiveNumber | None = None
    steps: Annotated[int, Field(ge=2, le=200)] = 13


SwitchedImperfection = Annotated[
    Imperfection | None, BeforeValidator(lambda value: {} if value is True else None if value is False else value)
]


@dataclass(frozen=True)
class Postbuckling:
    """`rows` holds the increments with equilibrium. `failure` is the place of the first, with its `load_factor`."""

    size: float
    eigenvalue: float
    rows: list[dict[str, float]]
    failure: dict[str, Any] | None
    is_whole: bool
    shape: Floats

    @property
    def reached(self) -> float:
        return self.rows[-1]["load_factor"]

    def check(self, factor: float, error: float | None) -> Check:
        """Without a failure, the load that was reached bounds the utilisation, if it is enough."""
        if self.failure:
            return Check(NAME, factor / self.failure["load_factor"], self.failure, error=error)
        if self.reached < factor:
            return Check(NAME, None)
        return Check(NAME, factor / self.reached, {"kind": "upper bound"}, error=0.0)


def postbuckling(
    entry: Imperfection, mesh: BladeMesh, case: LoadCase, mode: Mode, criterion: str, path: Path, run: Run
) -> Postbuckling | None:
    """`mode` is the first eigenmode under the `case`, without partial factors."""
    if mode.kind != "eigenmode":
        run.notes.warn("No panel buckles before a sandwich crimps, so there is no shape for an imperfection.")
        return None
    buckle = ImperfectionMode.of(mesh, mode.shape)
    size, limit = entry.size or USUAL_SIZE * buckle.wavelength, entry.up_to or USUAL_REACH * mode.value
    if size > buckle.wavelength / 10:
        with at(run.path, "imperfection", "size"):
            raise InputError(
                f"{size:g} m is too much for a buckle whose wave is {buckle.wavelength:.2g} m long. A bare number is "
                f"in m: is '{size:g} mm' meant?"
            )
    usual = f", which is 1/{1 / USUAL_SIZE:g} of its wavelength" * (not entry.size)
    run.notes.assume(
        f"The imperfection is the first buckle, pointing inwards and {1e3 * size:.3g} mm deep{usual}. The load rises "
        f"to {limit:.3g} times, with large deflection, and keeps its direction. Plies stay whole; the blade fails at "
        "the first ply, core or face that would. A snap-through is not followed."
    )
    run.progress(f"Loading the imperfect blade, up to load factor {limit:.3g}", 0.8)
    steps, error = imperfect_path(Model.clamped(mesh), size * buckle.shape, case.scaled(limit), entry.steps, path)
    rows = [{"load_factor": 0.0, "buckle_depth_m": size, "tip_deflection_m": 0.0, "failure_index": 0.0}]
    tip, failure, shape = mesh.station_nodes(len(mesh.spans) - 1), None, 0 * mesh.nodes
    for step in steps:
        index, place = _worst(mesh, assessed_stress(mesh, step.stress), criterion)
        row = {"load_factor": step.time * limit, "buckle_depth_m": size + _depth(mesh, buckle, step.displacements)}
        row |= {"tip_deflection_m": float(np.linalg.norm(step.displacements[tip].mean(axis=0))), "failure_index": index}
        if index >= 1 and not failure:
            indices, factors = ([rows[-1][key], row[key]] for key in ("failure_index", "load_factor"))
            failure = place | {"load_factor": float(np.interp(1, indices, factors))}
        rows.append(row)
        shape = step.displacements
    if error and len(rows) == 1:
        raise error
    return Postbuckling(size, mode.value, rows, failure, error is None, shape)


def _worst(mesh: BladeMesh, stress: Floats, criterion: str) -> tuple[float, dict[str, Any]]:
    in_plies = np.nan_to_num(under_one_load(mesh, stress, criterion).values)
    in_faces = np.nan_to_num(wrinkling_indices(mesh, stress)).max(axis=1)
    in_sandwiches = {"wrinkling": in_faces, "crimping": np.nan_to_num(crimping_indices(mesh, stress))}
    name, indices = max(in_sandwiches.items(), key=lambda item: item[1].max())
    if indices.max() > in_plies.max():
        return float(indices.max()), mesh.place(int(indices.argmax())) | {"mode": name}
    ply, mode = np.unravel_index(in_plies.argmax(), in_plies.shape)
    return float(in_plies.max()), mesh.point_place(int(ply) * mesh.points_per_ply) | {"mode": STATIC_MODES[mode]}


def _depth(mesh: BladeMesh, buckle: ImperfectionMode, displacements: Floats) -> float:
    """How far the buckle's deepest node has moved along its normal, beyond the rigid motion of its row."""
    row = mesh.row[(mesh.elements == buckle.node).any(axis=1)][0]
    nodes = np.unique(mesh.elements[mesh.row == row])
    before, after = mesh.nodes[nodes], (mesh.nodes + displacements)[nodes]
    before, after = before - before.mean(axis=0), after - after.mean(axis=0)
    back = Rotation.align_vectors(before, after)[0]
    return float((back.apply(after) - before)[np.searchsorted(nodes, buckle.node)] @ buckle.normal)


def with_postbuckling(outcome: show.Outcome, found: Postbuckling) -> show.Outcome:
    assert outcome.blade_map
    start = f"With an imperfection of {1e3 * found.size:.2g} mm"
    if found.failure:
        said = f"{start}, it first fails at {found.failure['load_factor']:.3g} times the load: "
        said += f"{show.in_words(found.failure)}."
    else:
        said = f"{start}, nothing that is assessed fails up to {found.reached:.3g} times the load."
    if not found.is_whole:
        said += f" Beyond {found.reached:.3g} times, no equilibrium was found: it may snap through or collapse there."
    table = show.as_columns(found.rows)
    depths, factors = 1e3 * np.array(table["buckle_depth_m"]), table["load_factor"]
    series = {"imperfect": (depths, factors), "first eigenvalue": ([min(depths), max(depths)], [found.eigenvalue] * 2)}
    indices = {"": (factors, table["failure_index"])}
    charts = [
        show.Chart("Path of the imperfect blade", "Depth of the buckle (mm)", "Load factor", series),
        show.Chart("Failure index of the imperfect blade", "Load factor", "Failure index", indices, limit=1),
    ]
    summary = {"size_m": found.size, "first_failure": found.failure, "reached_load_factor": found.reached}
    shapes = outcome.blade_map.shapes | {f"Imperfect, at load factor {found.reached:.3g}": found.shape}
    return replace(
        outcome,
        summary=outcome.summary | {"imperfection": summary | {"history": found.rows}},
        verdict=[*outcome.verdict, said],
        tables=outcome.tables | {"postbuckling": table},
        charts=[*charts, *outcome.charts],
        blade_map=replace(outcome.blade_map, shapes=shapes),
    )
