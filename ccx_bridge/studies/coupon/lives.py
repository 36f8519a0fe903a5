"""Tests at constant amplitude: S-N curves ratio by ratio, and M-N curves."""

from typing import Annotated, Any, Literal, NamedTuple

import numpy as np
from pydantic import Field

from ...arrays import Flags, Floats
from ...coupons.life_curves import CurveFit, RatioSeries, fit_curve, slope_through
from ...coupons.stress_ratios import angle_of, gathered, mean_and_amplitude, same_ratio
from ...errors import InputError, located
from ...files.schema import Listed
from ...files.units import Moment, Number, Positive, PositiveNumber
from ...report.outcome import Chart, rounded
from ..findings import Finding, as_rows
from ..records import Data, Records, joined
from ..unit_checks import refuse_bare_stresses
from ..wording import counted
from .draft import DirectedTest, Draft, Test

LARGEST_RATIO = 1000.0  # stands for a cycle from zero into compression
STATIC_WORDS = ("*", "static")
STATIC_CYCLES = (0.25, 0.5, 1)
RATE_GAIN = 1.3
LOG_NORMAL = "Lives scatter log-normally and equally at every load. A run-out counts as a least life."


class _Lives(NamedTuple):
    """Each fatigue test, and its place in the records."""

    peak: Floats
    ratio: Floats
    life: Floats
    run_out: Flags
    place: Any


class SN(DirectedTest, Data):
    stage = 2
    reads = ("cycles", "run_out", "R", "max_stress", "min_stress", "stress", "amplitude", "range", "modulus")
    type: Literal["sn"]
    R: Number | None = None
    least_cycles: PositiveNumber = 1
    leave_out: Annotated[list[Number], Listed] = Field(default_factory=list)

    def kind(self) -> str:
        return "S-N"

    def reduce(self, draft: Draft, name: str) -> Finding:
        parts = self.records(draft.folder)
        cycled = [rest for records in parts if len(rest := self._without_static(records, draft))]
        read = [self._read(records) for records in cycled]
        if not any(len(lives.life) for lives in read):
            raise InputError(f"{parts[0].place}: no fatigue test of at least {self.least_cycles:g} cycles is left")
        lives = _Lives(*map(np.concatenate, zip(*read, strict=True)))
        lives = lives._replace(ratio=gathered(lives.ratio))
        ratios = sorted(set(lives.ratio.tolist()), key=lambda ratio: -angle_of(ratio))
        if unknown := [ratio for ratio in self.leave_out if not same_ratio(lives.ratio, ratio).any()]:
            raise InputError(f"leave_out: no test has R = {unknown[0]:g}, only {', '.join(f'{r:g}' for r in ratios)}")
        found = [self._series(lives, ratio, draft) for ratio in ratios]
        draft.lives[self.axis.directions] += found
        draft.notes.assume(LOG_NORMAL)
        self.state_direction(draft, name)
        self._doubt_peaks(lives, draft, name)
        return _sn_finding(name, found, draft)

    def _series(self, lives: _Lives, ratio: float, draft: Draft) -> RatioSeries:
        own = _Lives(*(column[lives.ratio == ratio] for column in lives))
        left_out = bool(same_ratio(np.array(self.leave_out), ratio).any())
        try:
            fit = fit_curve(own.peak, own.life, own.run_out, draft.wanted)
        except InputError as error:
            if draft.life_model == "curves" and not left_out:
                raise InputError(f"{own.place[0]} (R = {ratio:g}): {error}. Add tests, or use 'leave_out'") from None
            fit = None
        return RatioSeries(ratio, own.peak, own.life, own.run_out, fit, left_out)

    def _doubt_peaks(self, lives: _Lives, draft: Draft, name: str) -> None:
        """A quick cycle may reach a little more than a slow static test does."""
        ply = draft.ply()
        tension, compression = (getattr(ply, key) or np.inf for key in self.axis.strengths)
        if beyond := int((lives.peak > RATE_GAIN * np.where(np.abs(lives.ratio) > 1, compression, tension)).sum()):
            draft.notes.warn(
                f"{name}: the peak lies far above the static strength in {counted(beyond, 'test')}. "
                "Check the 'direction', the units and the material."
            )

    def _without_static(self, records: Records, draft: Draft) -> Records:
        """Static tests and moduli go to the card."""
        words = np.char.lower(records.texts("R") if records.has("R") else [""] * len(records))
        one_stress = np.isnan(records.optional("max_stress", "Pa") + records.optional("min_stress", "Pa"))
        one_cycle = np.isin(records.optional("cycles", ""), STATIC_CYCLES)
        static = np.isin(words, STATIC_WORDS) | (one_cycle & (words == "") & one_stress)
        if records.has("modulus") and self.axis.scale == 1:
            moduli = records.positive("modulus", "Pa", True)
            draft.material.add(self.axis.modulus, moduli[np.isfinite(moduli)])
        if static.any():
            self._add_strengths(records.select(static), draft)
        return records.select(~static)

    def _add_strengths(self, records: Records, draft: Draft) -> None:
        high, low = records.optional("stress", "Pa"), records.optional("min_stress", "Pa")
        stress = self.axis.scale * np.where(np.nan_to_num(np.abs(high)) >= np.nan_to_num(np.abs(low)), high, low)
        stress = -np.abs(stress) if abs(self.R or 0) > 1 else stress
        records.refuse(~(np.abs(stress) > 0), "a static test needs its stress, negative in compression")
        for key, values in zip(self.axis.strengths, (stress[stress > 0], -stress[stress < 0]), strict=True):
            draft.material.add(key, values)

    def _read(self, records: Records) -> _Lives:
        life, (high, low) = records.positive("cycles", ""), self._peaks(records)
        records.refuse(~(high > low), "the maximum stress must be above the minimum")
        if self.axis.is_shear:  # shear has no sign
            high, low = np.where(high < -low, (-low, -high), (high, low))
        peak = np.maximum(high, -low)
        refuse_bare_stresses(records, peak)
        with np.errstate(divide="ignore"):
            ratio = (low / high).clip(-LARGEST_RATIO, LARGEST_RATIO)
        places = np.array([records.table.place(row) for row in range(len(records))])
        columns: tuple[Any, ...] = self.axis.scale * peak, ratio, life, records.flags("run_out"), places
        return _Lives(*(column[life >= self.least_cycles] for column in columns))

    def _peaks(self, records: Records) -> tuple[Floats, Floats]:
        """From both peaks, or from R and one of: either peak, the larger peak's magnitude, the amplitude, the range."""
        high, low = records.optional("max_stress", "Pa"), records.optional("min_stress", "Pa")
        if np.isfinite(high + low).all():
            return high, low
        ratio = records.optional("R", "")
        ratio = np.where(np.isnan(ratio), np.nan if self.R is None else self.R, ratio)
        both = np.isfinite(high + low)
        records.refuse(np.isnan(ratio) & ~both, "give 'R', as a key or as a column, or both max_stress and min_stress")
        records.refuse(ratio == 1, "R = 1 is no cycle")
        records.refuse(
            (ratio > 1) & (high > 0) & ~both, "with R above 1, max_stress is negative; call a magnitude 'stress'"
        )
        mean, amplitude = mean_and_amplitude(np.ones(len(ratio)), ratio)
        shares = {"max_stress": mean + amplitude, "min_stress": mean - amplitude, "stress": np.ones(len(ratio))}
        peak = np.full(len(ratio), np.nan)
        for column, share in (shares | {"amplitude": amplitude, "range": 2 * amplitude}).items():
            with np.errstate(divide="ignore", invalid="ignore"):
                peak = np.where(np.isfinite(peak), peak, np.abs(records.optional(column, "Pa") / share))
        records.refuse(~np.isfinite(peak) & ~both, "give max_stress, min_stress, stress, amplitude or range")
        return np.where(both, high, peak * (mean + amplitude)), np.where(both, low, peak * (mean - amplitude))


def _curve_row(fit: CurveFit, key: str, run_out: Flags) -> dict[str, Any]:
    row = {"failures": int((~run_out).sum()), "run_outs": int(run_out.sum()), key: fit.median.strength}
    row |= {
        "slope": fit.median.slope,
        "slope_error": fit.line.slope_error,
        "log_life_scatter": fit.line.standard_deviation,
    }
    return row | {f"bound_{key}": fit.bound.strength}


def _curve_series(load: Floats, life: Floats, run_out: Flags, fit: CurveFit, draft: Draft) -> dict[str, Any]:
    ends = np.geomspace(life.min(), life.max(), 30)
    series = {"failures": (life[~run_out], load[~run_out]), "median": (ends, fit.median.load(ends))}
    series[draft.bound_name] = ends, fit.bound.load(ends)
    return series | ({"run-outs": (life[run_out], load[run_out])} if run_out.any() else {})


def _curve_chart(title: str, label: str, series: dict[str, Any], scale: float = 1.0) -> Chart:
    scaled = {name: (life, scale * load) for name, (life, load) in series.items()}
    return Chart(title, "Cycles", label, scaled, log_x=True, dots=("failures", "run-outs"))


def _sn_finding(name: str, found: list[RatioSeries], draft: Draft) -> Finding:
    rows, charts = [], []
    for each in found:
        if each.fit:
            rows.append({"R": each.ratio} | _curve_row(each.fit, "strength_pa", each.run_out))
            label = "Peak stress in compression (MPa)" if abs(each.ratio) > 1 else "Peak stress (MPa)"
            series = _curve_series(each.peak, each.life, each.run_out, each.fit, draft)
            charts.append(_curve_chart(f"{name}: R = {each.ratio:g}", label, series, 1e-6))
    points = [row for s in found for row in as_rows(R=s.ratio, peak_pa=s.peak, cycles=s.life, run_out=s.run_out * 1)]
    slopes = ", ".join(f"{row['slope']:.3g} at R = {row['R']:g}" for row in rows)
    words = f"the slope is {slopes}" if rows else "no R has enough for a curve of its own"
    return Finding(name, f"{name}: from {counted(len(points), 'test')}, {words}.", {}, rows, points, charts)


class MN(Test, Data):
    reads = ("moment", "cycles", "run_out")
    type: Literal["mn"]
    ultimate: Annotated[Moment, Positive] | None = None

    def kind(self) -> str:
        return "M-N"

    def reduce(self, draft: Draft, name: str) -> Finding:
        parts = self.records(draft.folder)
        moment, life = joined(parts, "moment", "N*m"), joined(parts, "cycles", "")
        run_out = np.concatenate([records.flags("run_out") for records in parts])
        with located(parts[0].place):
            fit = fit_curve(moment, life, run_out, draft.wanted)
        if draft.mn_curve:
            raise InputError("a study fits one M-N curve: list all the files in one test")
        curve = fit.bound if draft.characteristic else fit.median
        draft.mn_curve |= {"moment": curve.strength, "slope": curve.slope}
        draft.notes.assume(LOG_NORMAL)
        row = _curve_row(fit, "moment_nm", run_out)
        verdict = f"{name}: M = {rounded(fit.median.strength, 5)} N·m × N^(-1/{fit.median.slope:.4g})."
        if self.ultimate:
            if self.ultimate <= moment.max():
                raise InputError(
                    f"'ultimate' is {self.ultimate:g} N·m, but the tests reach {moment.max():g} N·m: check the units"
                )
            row["slope_from_ultimate"] = slope_through(self.ultimate, moment, life, run_out)
            verdict += f" From the ultimate moment, the best slope is {row['slope_from_ultimate']:.3g}."
        chart = _curve_chart(name, "Moment amplitude (N·m)", _curve_series(moment, life, run_out, fit, draft))
        return Finding(name, verdict, rows=[row], charts=[chart])
