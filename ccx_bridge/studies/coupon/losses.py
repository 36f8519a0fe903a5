"""Fits of the gradual loss of strength and of stiffness, from coupons that were cycled for part of their lives."""

from dataclasses import dataclass
from typing import Literal

import numpy as np

from ...arrays import Floats
from ...coupons.degradation_fit import LossFit, fit_loss, life_share, remaining
from ...coupons.stress_ratios import mean_and_amplitude
from ...errors import InputError, located
from ...files.units import Number, PositiveNumber
from ...materials.material import DIRECTIONS, MODES, MODES_OF_DIRECTION
from ...report.outcome import Chart
from ..findings import Finding, as_rows, thinned
from ..records import Data, Records
from ..unit_checks import refuse_bare_stresses
from .diagrams import diagram_of, life_model
from .draft import DirectedTest, Draft

LOOSE = 3.0  # the factor of uncertainty above which an exponent is doubted


@dataclass(frozen=True)
class Loss:
    """`left` runs from 1 in a new coupon to 0 at the end of its life."""

    x: Floats
    left: Floats


class Cycled(DirectedTest, Data):
    stage = 3
    R: Number | None = None

    @property
    def compressive(self) -> bool:
        return self.R is not None and abs(self.R) > 1

    def history(self, records: Records, draft: Draft) -> tuple[Floats, Floats]:
        """Each row's peak stress, and its share x of the life."""
        peak = self.axis.scale * np.abs(records.numbers("stress", "Pa"))
        cycles = records.numbers("cycles", "")
        records.refuse((cycles < 0) | (peak == 0), "the cycles cannot be negative, nor the stress zero")
        refuse_bare_stresses(records, peak)
        life = records.positive("life", "") if records.has("life") else self._lives(peak, draft)
        records.refuse(life <= 1, "the life must be above one cycle")
        return peak, life_share(cycles, life)

    def _lives(self, peak: Floats, draft: Draft) -> Floats:
        directions = self.axis.directions
        diagram, series = diagram_of(directions, draft), draft.lives.get(directions, [])
        if own := [s.fit for s in series if s.fit and s.ratio == self.R]:
            return own[0].median.life(peak)
        model = diagram and (life_model(series, diagram, draft) if series else draft.ply().life[diagram.direction])
        if diagram and model and self.R is not None:
            return 10 ** diagram.log_lives(model, *mean_and_amplitude(peak, self.R))
        raise InputError("give each coupon's life in a column 'life', or give 'R' and add an sn test in this direction")

    def finding(
        self, parts: list[Loss], place: str, keys: tuple[str, str], draft: Draft, name: str
    ) -> tuple[LossFit, Finding]:
        x, left = np.concatenate([part.x for part in parts]), np.concatenate([part.left for part in parts])
        with located(place):
            fit = fit_loss(x, left)
        self.state_direction(draft, name)
        if (x >= 1).any():
            draft.notes.warn(f"{name}: {(x >= 1).sum()} points lie at or beyond the end of the life, and are left out.")
        if fit.spread > LOOSE:
            draft.notes.warn(f"{name}: the points do not fix {' and '.join(keys)}; other pairs fit about as well.")
        row = dict(zip(keys, (fit.inner, fit.outer), strict=True)) | {"points": len(x), "rms_error": fit.error}
        grid = 1 - np.linspace(1, 0, 200) ** 2
        series = {"tests": thinned(x, left), "fit": (grid, remaining(grid, fit.inner, fit.outer))}
        chart = Chart(
            name, "Share of the life, log 4n / log 4N", "Share of the loss still to come", series, dots=("tests",)
        )
        verdict = f"{name}: {keys[0]} = {fit.inner:.4g} and {keys[1]} = {fit.outer:.4g}, from {len(x)} points."
        return fit, Finding(name, verdict, {}, [row], as_rows(x=x, remaining=left), [chart])


class StrengthLossTest(Cycled):
    reads = ("stress", "cycles", "residual_strength", "life")
    type: Literal["strength_loss"]

    def reduce(self, draft: Draft, name: str) -> Finding:
        axis, parts, files = self.axis, [], self.records(draft.folder)
        signed = [records.numbers("residual_strength", "Pa") for records in files]
        compressive = self.compressive or all((values < 0).all() for values in signed)
        new = draft.strength(axis.strengths[compressive])
        for records, residual in zip(files, signed, strict=True):
            peak, x = self.history(records, draft)
            records.refuse(peak >= new, f"the stress is not below the static strength, {new / 1e6:.4g} MPa")
            parts.append(Loss(x, (axis.scale * np.abs(residual) - peak) / (new - peak)))
        fit, finding = self.finding(parts, files[0].place, ("beta", "alpha"), draft, name)
        for direction in axis.directions:
            mode = MODES[MODES_OF_DIRECTION[DIRECTIONS.index(direction)][compressive]]
            draft.material.fit("strength_loss", mode, {"alpha": fit.outer, "beta": fit.inner})
        return finding


class StiffnessLossTest(Cycled):
    reads = ("stress", "cycles", "modulus", "life")
    type: Literal["stiffness_loss"]
    failure_strain: PositiveNumber | None = None

    def reduce(self, draft: Draft, name: str) -> Finding:
        axis, parts, specimens = self.axis, [], self.specimens(draft.folder, draft.notes)
        nominal = getattr(draft.ply(), "E1" if axis.modulus == "E" else axis.modulus)
        if np.isnan(nominal):
            raise InputError(f"this needs the modulus {axis.modulus}: test it, or give it under 'material'")
        strain = self.failure_strain or draft.strength(axis.strengths[self.compressive]) / nominal
        if not self.failure_strain:
            draft.notes.assume(f"{name}: the strain to failure is the strength over the modulus, {100 * strain:.3g} %.")
        draft.notes.assume(f"{name}: a coupon's modulus when new is that at 0 cycles, or else the material's.")
        for records in specimens:
            (peak, x), modulus = self.history(records, draft), records.positive("modulus", "Pa")
            if axis.scale != 1 and not (x == 0).any():
                raise InputError(f"{records.place}: a ±45° coupon needs its modulus at 0 cycles")
            final = peak / strain / nominal
            records.refuse(final >= 1, "the stress means a strain beyond the strain to failure")
            new = modulus[x == 0].mean() if (x == 0).any() else nominal
            parts.append(Loss(x, (modulus / new - final) / (1 - final)))
        fit, finding = self.finding(parts, specimens[0].place, ("lambda", "gamma"), draft, name)
        constants = {"lambda": fit.inner, "gamma": fit.outer} | (
            {"failure_strain": strain} if self.failure_strain else {}
        )
        for direction in axis.directions:
            draft.material.fit("stiffness_loss", direction, constants)
        return finding
