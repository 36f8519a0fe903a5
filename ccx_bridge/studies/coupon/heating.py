"""Step tests: the endurance limit from self-heating, and Shah's law for the rate of damage."""

import math
from typing import Annotated, Literal, Self

import numpy as np
from pydantic import Field, model_validator

from ...arrays import Floats, Ints
from ...coupons.scatter import fit_line
from ...coupons.self_heating import endurance_limit, steady_rate
from ...errors import InputError, located
from ...files.units import Number
from ...report.outcome import Chart
from ..findings import Finding, as_rows
from ..records import Data, Records
from ..unit_checks import refuse_bare_stresses
from .draft import DirectedTest, Draft, Test

SETTLED = 0.2  # the last share of a step, over which its temperature is averaged
SAME_STEP = 0.02  # a measured stress wavers by less
LARGEST_RISE = 10.0  # K


def _stresses(records: Records) -> Floats:
    stress = np.abs(records.upright("stress", "Pa"))
    refuse_bare_stresses(records, stress * (stress == stress.max()))
    return stress


def _steps(stress: Floats) -> list[Ints]:
    """The rows of each run of one stress."""
    return np.split(np.arange(len(stress)), np.flatnonzero(np.abs(np.diff(stress)) > SAME_STEP * stress[1:]) + 1)


class SelfHeating(DirectedTest, Data):
    stage = 3
    reads = ("stress", "temperature_rise", "temperature", "upper_grip", "lower_grip")
    type: Literal["self_heating"]
    method: Literal["two_lines", "tangent"] = "two_lines"
    R: Annotated[Number, Field(ge=-1, lt=1)] | None = None
    life: Annotated[Number, Field(ge=1000)] | None = None

    @model_validator(mode="after")
    def _curve_is_whole(self) -> Self:
        if self.life and self.R is None:
            raise ValueError("an S-N curve through the endurance limit needs 'R' as well as 'life'")
        return self

    def title(self) -> str:
        return self.name or "Self-heating"

    def reduce(self, draft: Draft, name: str) -> Finding:
        specimens = self.specimens(draft.folder, draft.notes)
        stress, rise = np.concatenate([_rises(records, draft, name) for records in specimens], axis=1)
        with located(self.records(draft.folder)[0].place):
            found = endurance_limit(stress, rise)
        if rise.max() > LARGEST_RISE:
            draft.notes.warn(f"{name}: the coupon warmed by {rise.max():.3g} K, which may itself have softened it.")
        limits = {"two_lines_pa": found.two_lines, "upper_line_pa": found.upper_line, "tangent_pa": found.tangent}
        limit = limits[f"{self.method}_pa"]
        grid = np.linspace(stress.min(), stress.max(), 50)
        series = {"tests": (stress / 1e6, rise), "parabola": (grid / 1e6, found.parabola(grid))}
        if found.two_lines and found.tangent and limit:
            corners, ends = np.array([grid[0], found.two_lines, grid[-1]]), np.array([found.tangent, grid[-1]])
            series["two lines"] = corners / 1e6, np.maximum(found.lower(corners), found.upper(corners))
            series["tangent"] = ends / 1e6, np.array([0, found.parabola(grid[-1])])
            verdict = (
                f"{name}: the endurance limit is {found.two_lines / 1e6:.4g} MPa where two lines meet, and "
                f"{found.tangent / 1e6:.4g} MPa by the parabola's tangent."
            )
            self._curve_through(limit, draft, name)
        else:
            verdict = f"{name}: the temperature rise has no knee, so it gives no endurance limit."
        chart = Chart(name, "Maximum stress (MPa)", "Temperature rise (K)", series, dots=("tests",))
        summary = {"knee": found.knee, "endurance_limit_pa": limit}
        points = as_rows(stress_pa=stress, temperature_rise_k=rise)
        return Finding(name, verdict, summary, [{"knee": found.knee} | limits], points, [chart])

    def _curve_through(self, limit: float, draft: Draft, name: str) -> None:
        if not self.life:
            return
        axis = self.axis
        strength, limit = draft.strength(axis.strengths[0]), axis.scale * limit
        if not strength / self.life < limit < strength:
            raise InputError(f"the endurance limit does not lie below the static strength, {strength / 1e6:.4g} MPa")
        slope = math.log(self.life) / math.log(strength / limit)
        strength = draft.material.values(draft.bound).get(axis.strengths[0], strength)
        self.state_direction(draft, name)
        for direction in axis.directions:
            draft.material.fit("fatigue", direction, {"curves": [{"R": self.R, "strength": strength, "slope": slope}]})
        draft.notes.assume(
            f"{name}: the {self.direction} S-N curve starts at the static strength, with the slope {slope:.3g} that "
            f"reaches the endurance limit at {self.life:g} cycles. It is an estimate, and goes on falling beyond."
        )


def _rises(records: Records, draft: Draft, name: str) -> Floats:
    """Stresses and rises: as tabulated, or from a record of temperatures less the warming of the grips (Shah's 6-2)."""
    stress = _stresses(records)
    if not records.has("temperature"):
        return np.array([stress, records.rises("temperature_rise")])
    columns = ["temperature", *filter(records.has, ("upper_grip", "lower_grip"))]
    specimen, *grips = ((values := records.rises(column)) - values[0] for column in columns)
    rise = specimen - (np.mean(grips, axis=0) if grips else 0)
    draft.notes.assume(f"{name}: a rise counts from the first row, and is the mean of the last fifth of its step.")
    steps = [rows for rows in _steps(stress) if stress[rows[0]]]
    return np.array([(stress[rows].mean(), rise[rows[-math.ceil(SETTLED * len(rows)) :]].mean()) for rows in steps]).T


class DamageRate(Test, Data):
    reads = ("stress", "rate", "cycles", "modulus", "damage")
    type: Literal["damage_rate"]

    def reduce(self, draft: Draft, name: str) -> Finding:
        specimens = self.specimens(draft.folder, draft.notes)
        stress, rate = np.concatenate([_rates(records, draft, name) for records in specimens], axis=1)
        if not (growing := rate > 0).all():
            draft.notes.warn(f"{name}: {(~growing).sum()} steps show no growth of damage, and are left out.")
        with located(self.records(draft.folder)[0].place):
            line = fit_line(stress[growing], np.log(rate[growing]))
        row = {
            "alpha": math.exp(line.intercept),
            "beta_per_pa": line.slope,
            "scatter_factor": math.exp(line.standard_deviation),
        }
        ends = np.array([stress.min(), stress.max()])
        series = {"tests": (stress[growing] / 1e6, rate[growing]), "fit": (ends / 1e6, np.exp(line.at(ends)))}
        chart = Chart(name, "Maximum stress (MPa)", "Damage per cycle", series, log_y=True, dots=("tests",))
        verdict = f"{name}: dD/dN = {row['alpha']:.4g} exp({1e6 * line.slope:.4g} σ), with σ in MPa."
        return Finding(name, verdict, {}, [row], as_rows(stress_pa=stress, rate=rate), [chart])


def _rates(records: Records, draft: Draft, name: str) -> Floats:
    stress = _stresses(records)
    if records.has("rate"):
        return np.array([stress, records.numbers("rate", "")])
    cycles = records.numbers("cycles", "")
    if records.has("damage"):
        damage = records.numbers("damage", "")
    else:
        damage = 1 - (modulus := records.positive("modulus", "Pa")) / modulus[0]
        draft.notes.assume(f"{name}: damage is the share of the first row's modulus that is lost.")
    found = []
    for rows in _steps(stress):
        with located(records.table.place(int(rows[0]))):
            found.append((stress[rows].mean(), steady_rate(cycles[rows], damage[rows])))
    return np.array(found).T
