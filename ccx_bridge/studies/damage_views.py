"""Showing progressive damage, the same way for a life and for a rising load."""

from typing import Annotated, Any

import numpy as np
from pydantic import Field

from ..fatigue.failures import Failures
from ..fatigue.structure import STIFFNESSES
from ..files.units import Number
from ..materials.material import MODES
from ..mesh.blade_mesh import BladeMesh
from ..notes import Notes
from ..report import outcome as show
from .wording import readable

COLLAPSE_STIFFNESS = 0.5
CollapseStiffness = Annotated[Number, Field(ge=0.001, le=0.999)]


def state_collapse(share: float, notes: Notes) -> None:
    notes.assume(
        f"The blade has collapsed once its flap, edge or torsion stiffness, or the stiffness of the fibres in any "
        f"section, is below {100 * share:g} % of the new one's."
    )


def failure_field(mesh: BladeMesh, failures: Failures, name: str) -> show.Field:
    earliest = np.fmin.reduce(mesh.by_ply(failures.when), axis=1)
    return show.Field(name, earliest, readable(MODES), worst="min", blank="intact")


def failure_place(mesh: BladeMesh, failures: Failures, clock: str) -> dict[str, Any] | None:
    if not failures.first:
        return None
    point, mode = failures.first
    return {clock: failures.first_when, **mesh.point_place(point), "mode": MODES[mode]}


def stiffness_chart(history: show.Table, clock: str, label: str) -> show.Chart:
    series = {name: (history[clock], 100 * np.array(history[f"{name}_stiffness"])) for name in STIFFNESSES}
    return show.Chart("Stiffness", label, "Stiffness (% of the new blade's)", series, style="lines+markers")
