"""Progressive failure under a rising static load."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass, field
from functools import partial

import numpy as np

from ..arrays import Floats
from ..materials.laws import failed_modes, new_states
from ..solver.results import Increment
from .failures import Failures
from .structure import Structure


@dataclass
class ProgressiveFailure:
    """`history` has a row for each load factor that the blade was taken to."""

    states: Floats
    failures: Failures
    collapse: str | None = None
    history: list[dict[str, float]] = field(default_factory=list)

    @classmethod
    def new(cls, points: int) -> "ProgressiveFailure":
        return cls(new_states(points), Failures.none(points))


def load_to_failure(
    structure: Structure, limit: float, step: float, report: Callable[[float], None]
) -> ProgressiveFailure:
    """Small deflections. The load factor goes straight to the next failure, but rises by the share `step` at least,
    up to `limit`."""
    result = ProgressiveFailure.new(structure.mesh.point_count)
    tip = structure.mesh.station_nodes(len(structure.mesh.spans) - 1)
    factor = 0.0
    # The largest failure index under the factor 1.
    worst = float(structure.new.points.hashin(np.ones((1, 1)), structure.new.points.all, result.states).max())
    while factor < limit and not result.collapse:
        next_failure = (1 + 1e-5) / max(worst, 1e-12)
        factor = min(limit, max(factor * (1 + step), next_failure))
        on_failure = partial(result.failures.add, when=factor)
        response, indices = structure.redistribute(result.states, np.array([[factor]]), on_failure)
        worst = float(indices.max()) / factor
        result.collapse = structure.collapse(response)
        deflection = factor * np.linalg.norm(response.solution.displacements[0, tip].mean(axis=0))
        result.history.append(_row(factor, float(deflection)) | structure.record(response, result.states))
        report(factor)
    return result


def follow_increments(structure: Structure, increments: Iterable[Increment], limit: float) -> ProgressiveFailure:
    """Large deflections: the UMAT has failed the plies in CalculiX's increments, up to the factor `limit`."""
    result = ProgressiveFailure.new(structure.mesh.point_count)
    tip = structure.mesh.station_nodes(len(structure.mesh.spans) - 1)
    for increment in increments:
        factor = increment.time * limit
        response = structure.response(increment.states)
        result.failures.add(2.0 * failed_modes(increment.states), factor)
        result.states = increment.states
        result.collapse = structure.collapse(response)
        deflection = np.linalg.norm(increment.displacements[tip].mean(axis=0))
        result.history.append(_row(factor, float(deflection)) | structure.record(response, result.states))
        if result.collapse:
            break
    return result


def _row(factor: float, deflection: float) -> dict[str, float]:
    return {"load_factor": factor, "tip_deflection_m": deflection}
