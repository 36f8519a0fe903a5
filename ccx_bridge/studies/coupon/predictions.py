"""A coupon's life, residual strength and stiffness by the card's laws, beside the user's own tests."""

from dataclasses import dataclass, replace
from functools import cache
from typing import Any, Self

import numpy as np
from pydantic import model_validator

from ...arrays import Flags, Floats
from ...coupons.outliers import odd_tests
from ...errors import InputError
from ...fatigue.coupon import ENDLESS, Aged, Coupon, CycleBlock
from ...materials.material import MODES
from ...notes import Notes
from ...report.outcome import Chart, rounded
from ..findings import Finding, as_rows
from ..records import Data, Records
from ..unit_checks import refuse_bare_stresses
from ..wording import counted
from .draft import Draft, as_material
from .programs import CouponLoadEntry

SHARES_OF_LIFE = np.array([0, 0.001, 0.01, *np.linspace(0.05, 0.95, 19), 0.99])
METHOD = (
    "A predicted coupon is held flat, with free edges and no delamination. It breaks when it has lost nine tenths of "
    "its modulus. A sequence acts mixed, and so do blocks if it lasts more than 200 of them."
)


class Measured(Data):
    reads = ("stress", "cycles", "run_out", "residual_strength", "stiffness", "frequency")


class Prediction(CouponLoadEntry):
    name: str | None = None
    measured: Measured | None = None

    @model_validator(mode="after")
    def _has_a_stress(self) -> Self:
        if not (self.stresses or self.measured):
            raise ValueError("give 'stress', the largest size of the load, or tests under 'measured'")
        return self

    def title(self) -> str:
        load = "sequence" if self.sequence else "blocks" if self.blocks else f"R = {self.R:g}"
        return self.name or f"Prediction, {load}"


@dataclass(frozen=True)
class _Tests:
    """A test with a `strength` or a `stiffness` was stopped after its cycles to measure that."""

    stress: Floats
    cycles: Floats
    run_out: Flags
    strength: Floats
    stiffness: Floats
    frequency: Floats
    place: Any

    @property
    def is_life(self) -> Flags:
        return np.isnan(self.strength) & np.isnan(self.stiffness)


def _read(records: Records, usual: list[float]) -> tuple[Any, ...]:
    has_own = records.has("stress") or len(usual) != 1
    stress = np.abs(records.numbers("stress", "Pa")) if has_own else np.full(len(records), usual[0])
    records.refuse(stress == 0, "'stress' must not be zero")
    refuse_bare_stresses(records, stress)
    stiffness = records.optional("stiffness", "")
    records.refuse(stiffness > 1.5, "'stiffness' is a share of the new coupon's")
    others = records.optional("residual_strength", "Pa"), stiffness, records.optional("frequency", "Hz")
    places = np.array([records.table.place(row) for row in range(len(records))])
    return stress, records.positive("cycles", ""), records.flags("run_out"), *others, places


class _Model:
    """One coupon under one program, at any stress."""

    def __init__(self, coupon: Coupon, program: list[CycleBlock]) -> None:
        self.coupon, self._program = coupon, program
        self.after = cache(self._after)

    def _after(self, stress: float, cycles: float = ENDLESS) -> Aged:
        return self.coupon.after([block.scaled(stress) for block in self._program], cycles)

    def life(self, stress: float) -> float:
        """One cycle at least; infinite if it does not break."""
        return max(aged.cycles, 1.0) if (aged := self.after(stress)).is_broken else np.inf

    def left(self, stress: float, cycles: float) -> tuple[float, float, float]:
        """Its strengths in tension and in compression, and its share of the modulus. NaN once it has broken."""
        if (aged := self.after(stress, cycles)).is_broken:
            return np.nan, np.nan, np.nan
        pull, push = (self.coupon.strength(aged.states, sign) for sign in (1, -1))
        return pull, push, self.coupon.stiffness(aged.states)


def predicted(entry: Prediction, draft: Draft, name: str) -> Finding:
    laminate = entry.laminate(replace(as_material(draft.material.values(draft.bound)), name="material"), draft.notes)
    if not any(ply.material.has_strengths(direction) for ply in laminate.plies for direction in range(3)):
        raise InputError("a prediction needs the strengths in tension and compression: test them, or give 'material'")
    model = _Model(Coupon(laminate), entry.unit_program(draft.folder, draft.notes))
    draft.notes.assume(METHOD)
    tests = None
    if entry.measured:
        parts = (_read(records, entry.stresses) for records in entry.measured.records(draft.folder))
        tests = _Tests(*map(np.concatenate, zip(*parts, strict=True)))
    stresses = entry.stresses or [float(np.median(tests.stress if tests else []))]
    rows = [_row(model, stress) for stress in stresses]
    lives = ", ".join(f"{_in_cycles(row['life_cycles'])} at {row['stress_pa'] / 1e6:.4g} MPa" for row in rows)
    charts = [_life_chart(name, model, stresses, tests), *_decline_charts(name, model, stresses[0], tests)]
    finding = Finding(name, f"{name}: {lives}.", {}, rows, charts=charts)
    return _compared(finding, model, tests, draft.notes) if tests else finding


def _in_cycles(life: float) -> str:
    return f"{rounded(life, 3)} cycles" if np.isfinite(life) else "no assessed mode breaks it"


def _row(model: _Model, stress: float) -> dict[str, Any]:
    row = {"stress_pa": stress, "life_cycles": model.life(stress)}
    if first := model.after(stress).first_failure:
        return row | {"first_failure_cycles": first[0], "first_ply": first[1] + 1, "first_mode": MODES[first[2]]}
    return row


def _life_chart(name: str, model: _Model, stresses: list[float], tests: _Tests | None) -> Chart:
    known = np.concatenate([stresses, tests.stress if tests else []])
    levels = np.geomspace(0.8 * known.min(), 1.1 * known.max(), 12)
    lives = np.array([model.life(level) for level in levels.tolist()])
    series = {"predicted": (lives[np.isfinite(lives)], levels[np.isfinite(lives)] / 1e6)}
    if tests:
        kinds = {"failures": tests.is_life & ~tests.run_out, "run-outs": tests.is_life & tests.run_out}
        series |= {kind: (tests.cycles[own], tests.stress[own] / 1e6) for kind, own in kinds.items() if own.any()}
    return Chart(f"{name}: life", "Cycles", "Largest stress (MPa)", series, log_x=True, dots=("failures", "run-outs"))


def _decline_charts(name: str, model: _Model, stress: float, tests: _Tests | None) -> list[Chart]:
    """At one stress, with the tests that were run within 2 % of it."""
    if not 1 < (life := model.life(stress)) < np.inf:
        return []
    cycles = life * SHARES_OF_LIFE
    pull, push, stiffness = np.array([model.left(stress, count) for count in cycles.tolist()]).T
    sides = {"tension": pull, "compression": push}
    strengths = {side: (cycles, own / 1e6) for side, own in sides.items() if np.isfinite(own).any()}
    stiffnesses = {"predicted": (cycles, stiffness)}
    if tests:
        for series, values in ((strengths, np.abs(tests.strength) / 1e6), (stiffnesses, tests.stiffness)):
            if (own := np.isfinite(values) & (np.abs(tests.stress / stress - 1) < 0.02)).any():
                series["measured"] = tests.cycles[own], values[own]
    at, dots = f"at {stress / 1e6:.4g} MPa", ("measured",)
    charts = [Chart(f"{name}: strength {at}", "Cycles", "Residual strength (MPa)", strengths, dots=dots)]
    if len(stiffnesses) > 1 or np.nanmin(stiffness) < 0.999:
        charts.append(Chart(f"{name}: stiffness {at}", "Cycles", "Modulus over the new one", stiffnesses, dots=dots))
    return charts


def _compared(finding: Finding, model: _Model, tests: _Tests, notes: Notes) -> Finding:
    lives = np.array([model.life(stress) for stress in tests.stress.tolist()])
    left = np.full((len(lives), 3), np.nan)
    for index in np.flatnonzero(~tests.is_life):
        left[index] = model.left(float(tests.stress[index]), float(tests.cycles[index]))
    strength = np.where(tests.strength < 0, -left[:, 1], left[:, 0])
    summary, lines, failed = dict[str, Any](), [finding.verdict], tests.is_life & ~tests.run_out
    if failed.any():
        ratios = lives[failed] / tests.cycles[failed]
        median, within = float(np.median(ratios)), float(((ratios >= 1 / 3) & (ratios <= 3)).mean())
        summary |= {"failures": int(failed.sum()), "median_life_ratio": median, "share_within_3": within}
        lines.append(
            f"Against {counted(len(ratios), 'failure')}, the median predicted life is {median:.3g} times the measured, "
            f"and {100 * within:.0f} % lie within a factor of 3."
        )
    for key, ours, theirs in (("strength", strength, tests.strength), ("stiffness", left[:, 2], tests.stiffness)):
        if (own := np.isfinite(theirs)).any():
            errors = (ours / theirs - 1)[own & np.isfinite(ours)]
            error, broken = float(np.median(errors)) if len(errors) else np.nan, int(np.isnan(ours[own]).sum())
            summary |= {f"median_{key}_error": error, f"broken_before_{key}": broken}
            if len(errors):
                lines.append(
                    f"The {key} left is {100 * error:+.1f} % off, as the median of {counted(len(errors), 'test')}."
                )
            if broken:
                lines.append(f"In {counted(broken, 'test')} of {key}, the predicted coupon has broken by then.")
    points = as_rows(
        stress_pa=tests.stress,
        cycles=tests.cycles,
        run_out=tests.run_out * 1,
        predicted_life_cycles=lives,
        strength_pa=tests.strength,
        predicted_strength_pa=np.where(np.isnan(tests.strength), np.nan, strength),
        stiffness=tests.stiffness,
        predicted_stiffness=left[:, 2],
        doubt=_doubts(finding.name, tests, failed, notes),
    )
    return replace(finding, verdict="\n".join(lines), summary=summary, points=points)


def _doubts(name: str, tests: _Tests, failed: Flags, notes: Notes) -> Any:
    doubts = np.full(len(failed), "", dtype=object)
    flags = odd_tests(tests.stress[failed], tests.cycles[failed], tests.frequency[failed])
    for doubt, own in zip(("overheated", "of another population"), flags, strict=True):
        if len(rows := np.flatnonzero(failed)[own]):
            doubts[rows] = doubt
            notes.warn(
                f"{name}: {counted(len(rows), 'test')} may be {doubt}, first {tests.place[rows[0]]}. They still count; "
                "'where' can leave them out."
            )
    return doubts
