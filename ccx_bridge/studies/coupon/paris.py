"""The Paris constants from a crack that grew in fatigue."""

from typing import Any, Literal, Self

import numpy as np
from pydantic import model_validator

from ...arrays import Flags, Floats, midpoints
from ...coupons.scatter import fit_line
from ...coupons.toughness import release_by_compliance
from ...errors import InputError, located
from ...files.units import PositiveLength
from ...materials.interface import Ratio
from ...report.outcome import Chart
from ..findings import Finding, as_rows
from ..records import Data, Records
from .draft import Draft, Test
from .fracture import MeasuredGeometry

SLOWEST = 1e-10  # m per cycle: a crack that grows no faster counts as standing


class CrackGrowthTest(Test, Data):
    stage = 5
    reads = ("G", "rate", "cycles", "crack", "load", "displacement", "width")
    type: Literal["paris"]
    mode: Literal["I", "II"] = "I"
    R: Ratio = 0.1
    rates: tuple[PositiveLength, PositiveLength] = (SLOWEST, 1e-3)
    geometry: MeasuredGeometry = MeasuredGeometry()

    @model_validator(mode="after")
    def _rates_rise(self) -> Self:
        if self.rates[0] >= self.rates[1]:
            raise ValueError("'rates' must rise, as in [1e-10, 1e-3]")
        return self

    def kind(self) -> str:
        return "Paris law"

    def reduce(self, draft: Draft, name: str) -> Finding:
        known, key = draft.interface.values(draft.bound), f"G{self.mode}c"
        if key not in known:
            raise InputError(f"the Paris law takes G over {key}: test that, or give it under 'interface'")
        if "paris" in draft.interface.fitted:
            raise InputError("a card holds one Paris law: list all the files in one test")
        release, rate = np.concatenate(
            [self._growth(records) for records in self.specimens(draft.folder, draft.notes)], axis=1
        )
        if release.min() > known[key]:
            raise InputError(f"every G is above {key}, which is {known[key]:.4g} J/m²: check the units")
        used = (rate > self.rates[0]) & (rate <= self.rates[1])
        x = np.log10(release[used] / known[key])
        with located(
            f"{self.records(draft.folder)[0].place}, between {self.rates[0]:g} and {self.rates[1]:g} m per cycle"
        ):
            line = fit_line(x, np.log10(rate[used]))
            if line.slope <= 0:
                raise InputError("the crack does not grow faster as G rises")
        median, bound = 10**line.intercept, 10 ** (line.intercept + line.margin(x, draft.wanted))
        law = draft.interface.given.get("paris", {}) | {"C": bound if draft.characteristic else median}
        law |= {"m": line.slope, "R": self.R} | self._threshold(release, rate, used, known, draft, name)
        draft.interface.fitted["paris"] = law
        if "R" not in self.model_fields_set:
            draft.notes.assume(f"{name}: the load ratio is not given; R = {self.R:g} is used.")
        row = {"C_m": median, "m": line.slope, "m_error": line.slope_error, "log_rate_scatter": line.standard_deviation}
        row |= {"bound_C_m": bound, "threshold_j_m2": law.get("threshold"), "points": int(used.sum())}
        ends = np.array([release[used].min(), release[used].max()])
        series = {"tests": (release[rate > 0], rate[rate > 0])}
        for label, constant in (("median", median), (draft.bound_name, bound)):
            series[label] = ends, constant * (ends / known[key]) ** line.slope
        labels = "Largest G of the cycle (J/m²)", "Growth da/dN (m per cycle)"
        chart = Chart(name, *labels, series, log_x=True, log_y=True, dots=("tests",))
        verdict = (
            f"{name}: da/dN = {median:.4g} m × (G / {known[key]:.4g} J/m²)^{line.slope:.3g}, from {used.sum()} points."
        )
        return Finding(name, verdict, {}, [row], as_rows(G_j_m2=release, rate_m=rate), [chart])

    def _threshold(
        self, release: Floats, rate: Floats, used: Flags, known: dict[str, Any], draft: Draft, name: str
    ) -> dict[str, float]:
        """The largest G at which the crack stood, below all at which it grew; scaled to mode I."""
        standing = release[(rate <= SLOWEST) & (release < release[used].min())]
        if len(standing) and "GIc" in known:
            return {"threshold": float(standing.max()) * known["GIc"] / known[f"G{self.mode}c"]}
        if "threshold" not in draft.interface.given.get("paris", {}):
            draft.notes.assume(f"{name}: the crack never stood still, so the card has no threshold.")
        return {}

    def _growth(self, records: Records) -> Floats:
        """The largest G and the growth per cycle: as tabulated, or between each two readings of the crack."""
        if records.has("rate"):
            return np.array([records.positive("G", "J/m^2"), records.numbers("rate", "m")])
        cycles, crack = records.numbers("cycles", ""), records.positive("crack", "m")
        records.refuse(np.r_[False, np.diff(cycles) <= 0], "the cycles must rise from row to row")
        release = records.positive("G", "J/m^2") if records.has("G") else self._release(records, crack)
        return np.array([np.exp(midpoints(np.log(release))), np.diff(crack) / np.diff(cycles)])

    def _release(self, records: Records, crack: Floats) -> Floats:
        """From the peak load and displacement of a DCB or an ENF, by a fit of the compliance."""
        load, moved = records.upright("load", "N"), records.upright("displacement", "m")
        records.refuse((load <= 0) | (moved <= 0), "the peak load and displacement must be above zero")
        with records.fitting():
            return release_by_compliance(load, moved, crack, self.geometry.size("width", records), self.mode == "I")
