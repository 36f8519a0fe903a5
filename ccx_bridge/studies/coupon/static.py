"""Static tests: records of coupons and sandwich beams, and results that were reduced already."""

import re
from collections import defaultdict
from typing import Annotated, Any, Literal, Self

import numpy as np
from pydantic import Field, model_validator

from ...arrays import Floats
from ...coupons import static_records as static
from ...coupons.scatter import Sample, fit_line
from ...errors import InputError, choices
from ...files.units import Modulus, NotNegative, Number, quantity
from ...report.outcome import Chart
from ..findings import Finding, thinned
from ..records import Data, Records
from ..unit_checks import SpecimenDistance, SpecimenLength, Thickness
from ..wording import counted
from .draft import CARD_UNITS, DirectedTest, Draft, Test, in_words, means_in_words, values_in_words

FROM_CROSSHEAD = (
    "the strain comes from a travel. If that is the crosshead's, the frame and the grips lower the modulus."
)
BRITTLE_STRAIN = 1.2  # times the end of the window for the modulus


class Coupons(DirectedTest, Data):
    reads = ("load", "stress", "strain", "extension", "transverse_strain", "width", "thickness", "gauge_length")
    spare = ("load", "extension", "displacement", "axial_displacement", "position")
    type: Literal["tension", "compression"]
    width: SpecimenLength | None = None
    thickness: Thickness | None = None
    gauge_length: SpecimenLength | None = None
    strains: tuple[Annotated[Number, NotNegative], Annotated[Number, Field(gt=0, lt=1)]] | None = None

    @model_validator(mode="after")
    def _strains_rise(self) -> Self:
        if self.strains and self.strains[0] >= self.strains[1]:
            raise ValueError("'strains' must rise, as in [0.1 %, 0.3 %]")
        return self

    def reduce(self, draft: Draft, name: str) -> Finding:
        axis, rows, curves = self.axis, list[dict[str, Any]](), {}
        self.state_direction(draft, name)
        for records in self.specimens(draft.folder, draft.notes):
            with records.fitting():
                stress, (strain, across) = self._stress(records), self._strains(records, draft, name)
                rows.append({"specimen": records.name} | self._constants(stress, strain, across, draft, name))
            if np.isfinite(strain).any():
                curves[records.name] = thinned(100 * strain, stress / 1e6)
        keys = {axis.modulus: "modulus_pa", axis.strengths[self.type == "compression"]: "strength_pa"}
        keys |= {"fibre": {"nu12": "poisson_ratio"}, "isotropic": {"nu": "poisson_ratio"}}.get(self.direction, {})
        found = {key: [row[column] for row in rows if column in row] for key, column in keys.items()}
        if found[axis.modulus] and axis.modulus in draft.material.samples:
            draft.notes.assume(f"{axis.modulus} is one mean over all tests that measure it, in tension or compression.")
        for key, values in found.items():
            draft.material.add(key, values)
        labels = ("Shear strain (%)", "Shear stress (MPa)") if axis.is_shear else ("Strain (%)", "Stress (MPa)")
        verdict = f"{name}: {means_in_words(found)}, from {counted(len(rows), 'specimen')}."
        return Finding(name, verdict, rows=rows, charts=[Chart(name, *labels, curves)] * bool(curves))

    def _stress(self, records: Records) -> Floats:
        if records.has("stress"):
            return self.axis.scale * records.upright("stress", "Pa")
        load = records.upright("load", "N")
        width, thickness = (records.dimension(key, "m", getattr(self, key)) for key in ("width", "thickness"))
        return self.axis.scale * load / (width * thickness)

    def _strains(self, records: Records, draft: Draft, name: str) -> tuple[Floats, Floats]:
        """Along the load, or in shear, and across the load. NaN where they were not measured."""
        missing = np.full(len(records), np.nan)
        across = records.strains("transverse_strain") if records.has("transverse_strain") else missing
        if records.has("strain"):
            along = records.strains("strain")
            if re.search(r"\((?:displacement|extension|crosshead)\)", records.heading("strain"), re.IGNORECASE):
                draft.notes.warn(f"{name}: {FROM_CROSSHEAD}")
        elif records.has("extension"):
            draft.notes.warn(f"{name}: {FROM_CROSSHEAD}")
            along = records.optional("extension", "m") / records.dimension("gauge_length", "m", self.gauge_length)
        else:
            along = missing
        if self.direction == "±45":
            along, across = along - across, missing
        if not np.isfinite(along).any():
            needed = "'strain' and 'transverse_strain'" if self.direction == "±45" else "'strain' or 'extension'"
            draft.notes.warn(f"{name}: without the columns {needed}, the modulus is not assessed.")
            return missing, missing
        sign = np.sign(np.nanmedian(along))
        return sign * along, sign * across

    def _constants(self, stress: Floats, strain: Floats, across: Floats, draft: Draft, name: str) -> dict[str, float]:
        shear = self.axis.is_shear
        found = {"strength_pa": static.shear_strength(stress, strain) if shear else float(stress.max())}
        if not np.isfinite(strain).any():
            return found
        window = self.strains or (static.SHEAR_MODULUS_STRAINS if shear else static.MODULUS_STRAINS)
        at_peak = strain[stress.argmax()]
        if not self.strains and at_peak < BRITTLE_STRAIN * window[1]:
            window = (at_peak / 4, at_peak / 2)
            draft.notes.assume(f"{name}: a coupon that fails early gives its modulus from 25 to 50 % of its strain.")
        elif not self.strains:
            draft.notes.assume(f"{name}: moduli are fitted from {100 * window[0]:g} to {100 * window[1]:g} % strain.")
        if shear:
            draft.notes.assume(f"{name}: the shear strength is the largest stress up to 5 % shear strain.")
        rows = static.modulus_rows(stress, strain, window)
        found |= {"modulus_pa": fit_line(strain[rows], stress[rows]).slope, "strain_at_peak": float(at_peak)}
        if found["modulus_pa"] <= 0:
            raise InputError("the stress does not grow with the strain")
        if (rows := rows & np.isfinite(across)).sum() > 2:
            found["poisson_ratio"] = abs(fit_line(strain[rows], across[rows]).slope)
        return found


class Sandwich(Test, Data):
    reads = ("load", "displacement", "span", "width", "face", "core")
    type: Literal["sandwich"]
    span: SpecimenLength | None = None
    load_span: SpecimenDistance = 0
    width: SpecimenLength | None = None
    face: Thickness | None = None
    core: Thickness | None = None
    face_modulus: Modulus | None = None
    failure: Literal["core", "face", "none"] = "core"

    def reduce(self, draft: Draft, name: str) -> Finding:
        specimens = self.specimens(draft.folder, draft.notes)
        beams, compliances, peaks, curves = [], [], [], {}
        for records in specimens:
            with records.fitting():
                load, deflection = records.upright("load", "N"), records.upright("displacement", "m")
                beams.append(self._beam(records))
                compliances.append(static.initial_line(load, deflection).slope)
            peaks.append(float(load.max()))
            curves[records.name] = thinned(1e3 * deflection, load)
        face_modulus = self.face_modulus or static.face_modulus_of(beams, np.array(compliances))
        rows: list[dict[str, Any]] = []
        for records, beam, compliance, peak in zip(specimens, beams, compliances, peaks, strict=True):
            with records.fitting():
                apparent = beam.apparent_core_modulus(compliance, face_modulus)
                rows.append(
                    {"specimen": records.name, "stiffness_n_m": 1 / compliance, "peak_load_n": peak}
                    | {"core_shear_modulus_pa": beam.core_shear_modulus(compliance, face_modulus)}
                    | {"core_shear_stress_pa": beam.core_shear_stress(peak), "face_stress_pa": beam.face_stress(peak)}
                    | {"apparent_core_modulus_pa": apparent if apparent > 0 else None}
                )
        found = {"G": [row["core_shear_modulus_pa"] for row in rows]}
        found["S"] = [row["core_shear_stress_pa"] for row in rows if self.failure == "core"]
        for key, values in found.items():
            draft.core.add(key, values)
        draft.core.estimates["kind"] = "core"
        draft.notes.assume(f"{name}: the faces carry the bending and the core the shear; nothing is indented.")
        if "failure" not in self.model_fields_set:
            draft.notes.assume(f"{name}: the peak load is taken for a shear failure of the core (failure: core).")
        faces = f"faces of {in_words('E', face_modulus)}"
        verdict = f"{name}: the core has {means_in_words(found)}, from {counted(len(rows), 'beam')} with {faces}."
        chart = Chart(name, "Deflection (mm)", "Load (N)", curves)
        return Finding(name, verdict, {"face_modulus_pa": face_modulus}, rows, charts=[chart])

    def _beam(self, records: Records) -> static.SandwichBeam:
        sizes = {key: records.dimension(key, "m", getattr(self, key)) for key in ("span", "width", "face", "core")}
        if self.load_span >= sizes["span"]:
            raise InputError("the load_span must be shorter than the span")
        return static.SandwichBeam(**sizes, load_span=self.load_span)


class Values(Test, Data):
    """A row for each specimen, and a column for each key of a card."""

    reads = tuple(CARD_UNITS)
    type: Literal["values"]
    of: Literal["material", "core"] = "material"

    def reduce(self, draft: Draft, name: str) -> Finding:
        found = defaultdict[str, list[float]](list)
        for records in self.records(draft.folder):
            if not any(map(records.has, CARD_UNITS)):
                raise InputError(f"{records.table.origin}: name the columns as keys of a card: {', '.join(CARD_UNITS)}")
            for key in filter(records.has, CARD_UNITS):
                values = np.abs(records.optional(key, CARD_UNITS[key]))
                records.refuse(values == 0, f"'{key}' is zero: leave the cell blank if it was not measured")
                found[key] += values[np.isfinite(values)].tolist()
        if not any(found.values()):
            raise InputError(f"{records.place}: there is no value of {', '.join(found)}")
        for key, measured in found.items():
            draft.card_for(key, self.of).add(key, measured)
        return Finding(name, f"{name}: {means_in_words(found)}.")


class Statistics(Test):
    """What is left of a series: its mean, its standard deviation (which may be in % of the mean) and its count."""

    type: Literal["statistics"]
    of: Literal["material", "core"] = "material"
    key: str
    mean: float | str
    deviation: float | str
    count: Annotated[int, Field(ge=1)]

    @model_validator(mode="after")
    def _is_a_sample(self) -> Self:
        if self.key not in CARD_UNITS:
            raise ValueError(f"'{self.key}' is no key of a card. {choices(self.key, CARD_UNITS)}")
        if self.sample().mean <= 0 or self.sample().standard_deviation < 0:
            raise ValueError("the mean and the deviation must be positive")
        return self

    def sample(self) -> Sample:
        mean, relative = quantity(self.mean, CARD_UNITS[self.key]), str(self.deviation).rstrip().endswith("%")
        deviation = mean * quantity(self.deviation, "") if relative else quantity(self.deviation, CARD_UNITS[self.key])
        return Sample(mean, deviation, self.count)

    def reduce(self, draft: Draft, name: str) -> Finding:
        draft.card_for(self.key, self.of).add(self.key, sample := self.sample())
        words = values_in_words({self.key: sample.mean})
        return Finding(name, f"{name}: {words}, from {counted(self.count, 'specimen')}.")
