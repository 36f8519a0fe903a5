"""The fatigue cases, one after another on the same blade, through the progressive model."""

from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from ...ageing.block_rule import BlockRule
from ...ageing.life import Ageing
from ...ageing.stages import Stage, in_order, live_under
from ...ageing.state import Life
from ...arrays import Floats
from ...fatigue.structure import STIFFNESSES, Structure
from ...loads.unit_cases import cycle_cases
from ...materials.audit import state_sudden_loss
from ...materials.material import DIRECTIONS
from ...mesh.blade_mesh import BladeMesh
from ...report import outcome as show
from ...solver.session import Session
from ..damage_views import failure_place, state_collapse, stiffness_chart
from ..life.results import damage_fields
from ..mesh_views import worst_by_row
from ..study import Run
from .settings import Settings

LONGEST_BLOCK = 4  # as a share of the test, in multiples of the stiffness change


@dataclass(frozen=True)
class Cycling:
    """So many cycles between two sets of nodal forces."""

    name: str
    peak: Floats
    valley: Floats
    cycles: float


def run_fatigue(study: Settings, mesh: BladeMesh, session: Session, blocks: list[Cycling], run: Run) -> show.Outcome:
    """The life loop's clock runs from 0 to 1 over the whole test."""
    forces, ends = (
        np.array([f for block in blocks for f in (block.peak, block.valley)]),
        np.cumsum([b.cycles for b in blocks]),
    )
    total, pairs = float(ends[-1]), np.eye(len(forces)).reshape(len(blocks), 2, 1, -1)
    stages = [
        Stage(cycle_cases(forces, pair[0], pair[1], np.array([total])), end / total)
        for pair, end in zip(pairs, ends, strict=True)
    ]
    structure = Structure(mesh, session, forces, study.collapse_stiffness)
    rule = BlockRule(LONGEST_BLOCK * study.stiffness_change, study.stiffness_change)
    ageings, new = [Ageing.under(structure, stage.cases, rule) for stage in stages], structure.new.points
    rates = [new.miner_rates(ageing.counter.spectra(new.stress)) for ageing in ageings]
    life = Life.new(mesh.point_count, rule)
    for _ in live_under(in_order(stages), ageings[0], life, 1.0):
        run.progress(f"Cycling: {total * life.years:,.0f} cycles", 0.7 + 0.25 * life.years)
    state_sudden_loss(mesh.materials, run.notes)
    state_collapse(study.collapse_stiffness, run.notes)
    run.notes.assume(
        "Fatigue cases run in their order on one blade, with the materials as given and no safety factors. Cycles are "
        "quasi-static, between the section loads of the new blade at peak and valley. Heating is not assessed."
    )
    miner = np.tensordot([block.cycles / total for block in blocks], rates, 1)
    return _outcome(structure, life, miner, dict(zip((block.name for block in blocks), ends.tolist(), strict=True)))


def _outcome(structure: Structure, life: Life, miner: Floats, ends: dict[str, float]) -> show.Outcome:
    mesh, total = structure.mesh, max(ends.values())
    assessed = np.array([[model is not None for model in m.life] for m in mesh.materials])[mesh.material_of_point]
    miner = np.where(assessed, miner, np.nan)
    in_cycles = replace(life, failures=replace(life.failures, when=total * life.failures.when))

    def during(cycles: float) -> str:
        return next(name for name, end in ends.items() if cycles <= end * (1 + 1e-9))

    history = [
        {"cycles": total * row["years"], "case": during(total * row["years"])}
        | {key: value for key, value in row.items() if key != "years"}
        for row in life.history
    ]
    first, done = failure_place(mesh, in_cycles.failures, "cycles"), total * life.years
    summary: dict[str, Any] = {
        "cycles": total,
        "first_failure_cycles": first and first["cycles"],
        "first_failure": first and first | {"case": during(first["cycles"])},
        "collapse_cycles": done if life.collapse else None,
        "collapse": {"cycles": done, "case": during(done), "reason": life.collapse} if life.collapse else None,
        "max_miner_damage": float(np.nanmax(miner)) if assessed.any() else None,
        "history": history,
    }
    failure, *losses = damage_fields(structure, in_cycles)
    sums = show.Field("Miner sum of the test", mesh.by_ply(miner).max(axis=1), DIRECTIONS, log=True, limit=1)
    fields = [replace(failure, name="Cycles at failure"), sums, *losses]
    along = {name: worst_by_row(mesh, sums.values[:, k]) for k, name in enumerate(DIRECTIONS)}
    return show.Outcome(
        {"fatigue_test": summary},
        _verdict(summary),
        {"First failure": f"{first['cycles']:,.0f} cycles" if first else "none" if assessed.any() else "not assessed"},
        tables={"history": show.as_columns(history)},
        charts=[
            stiffness_chart(show.as_columns(history), "cycles", "Cycles"),
            show.Chart("Largest Miner sum of the test", "Span (m)", "Miner sum", along, log_y=True),
        ],
        blade_map=show.BladeMap(mesh, fields if first else [*fields[1:], fields[0]]),
    )


def _verdict(test: dict[str, Any]) -> list[str]:
    first, collapse, last = test["first_failure"], test["collapse"], test["history"][-1]
    if test["max_miner_damage"] is None and not first:
        return ["The fatigue test is not assessed: no material has strengths."]
    if collapse:
        lines = [
            f"The blade collapses after {collapse['cycles']:,.0f} cycles, in {collapse['case']}: {collapse['reason']}."
        ]
    else:
        state = f"{100 * last['failed_fraction']:.2g} % of its mass failed" if first else "no assessed ply failed"
        left = ", ".join(f"{name} {100 * last[f'{name}_stiffness']:.2f} %" for name in STIFFNESSES)
        lines = [f"The blade survives {test['cycles']:,.0f} cycles with {state}. Stiffness left: {left}."]
    if first:
        when = f"after {first['cycles']:,.0f} cycles" if first["cycles"] else "under the first peak load"
        lines.append(f"First failure {when}, in {first['case']}: {show.in_words(first)}.")
    return lines
