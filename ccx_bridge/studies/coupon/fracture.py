"""Fracture tests: the toughness from DCB, ENF and SLB records."""

import math
from abc import abstractmethod
from dataclasses import replace
from typing import Annotated, Any, ClassVar, Literal

import numpy as np
from pydantic import BeforeValidator, Field

from ...arrays import Floats
from ...coupons import toughness as lab
from ...coupons.scatter import Sample, fit_line
from ...errors import InputError, located
from ...files.schema import Entry
from ...files.units import Modulus, Number, quantity
from ...materials.entry import with_card
from ...report.outcome import Chart
from ..findings import Finding, as_rows, thinned
from ..records import Data, Records
from ..specimen.entries import NamedMaterial
from ..unit_checks import SmallDistance, SpecimenDistance, SpecimenLength, Thickness
from ..wording import counted
from .draft import Draft, Test, as_material, in_words

METHODS = {
    "beam": "beam theory",
    "corrected_beam": "corrected beam theory",
    "compliance": "compliance calibration",
    "foundation": "the elastic foundation",
    "modulus": "beam theory with E1",
    "shear": "beam theory with E1 and shear",
    "cbbm": "CBBM",
    "j": "the J integral",
}
NEEDS = {"j": "a column 'rotation'", "foundation": "crack lengths, E1, and E2 or a 'layer'"}
NEEDS |= {"modulus": "crack lengths and E1", "shear": "crack lengths, E1 and G12"}
SPREAD = 1.2  # between methods, above which they are said to disagree
MODULUS_SPREAD = 2.0  # between the arms' modulus by their compliance and E1, above which the geometry is doubted


class MeasuredGeometry(Entry):
    """As in a specimen study. A column of the same name gives each specimen its own."""

    width: SpecimenLength | None = None
    arm: Thickness | None = None
    crack: SpecimenLength | None = None
    length: SpecimenLength | None = None
    span: SpecimenLength | None = None

    def size(self, key: str, records: Records) -> float:
        if not (getattr(self, key) or records.has(key)):
            raise InputError(f"give '{key}', under 'geometry' or as a column")
        return records.dimension(key, "m", getattr(self, key))


class SpecimenLayer(Entry):
    thickness: Thickness
    modulus: Modulus


class EndBlocks(Entry):
    pin: SmallDistance = 0
    length: SmallDistance = 0


class Fracture(Test, Data):
    """The card gets its `key` by the first of the `usual_methods` that the records allow."""

    stage = 3
    reads = ("load", "displacement", "crack", "rotation", "width", "arm", "span")
    key: ClassVar[str] = "GIIc"
    usual_methods: ClassVar[tuple[str, ...]] = ("cbbm",)
    geometry: MeasuredGeometry = MeasuredGeometry()
    ply: NamedMaterial | None = None
    method: str | None = None
    toughness: Literal["propagation", "initiation"] = "propagation"
    plateau: SpecimenDistance = 0

    def kind(self) -> str:
        return self.type.upper()

    @abstractmethod
    def reduction(self, records: Records, arms: lab.Arms, growth: lab.Growth) -> lab.Reduction:
        """One specimen's energy release rates, by every method."""

    def enter(self, values: list[float], draft: Draft, name: str) -> tuple[str, dict[str, Any]]:
        """Puts the toughnesses on the card. Returns words and figures for the result."""
        draft.interface.add(self.key, values)
        return f"{self.key} = {np.mean(values):.4g} J/m²", {}

    def reduce(self, draft: Draft, name: str) -> Finding:
        rows, points, constants, curves, resistances = [], [], [], {}, {}
        for records in self.specimens(draft.folder, draft.notes):
            with records.fitting():
                load, moved = records.upright("load", "N"), records.upright("displacement", "m")
                crack = records.positive("crack", "m", True) if records.has("crack") else np.full(len(load), np.nan)
                arms = self._arms(records, crack, draft, name)
                growth = lab.growth_of(load, moved, crack, arms.crack)
                found = self.reduction(records, arms, growth)
            _note(name, records.name, arms, growth, found, draft)
            rates = {method: values for method, values in found.rates.items() if np.isfinite(values).any()}
            length = np.where(np.isnan(growth.crack), found.equivalent_crack, growth.crack)
            for method, values in rates.items():
                rows.append({"specimen": records.name, "method": method} | self._levels(values, length - arms.crack))
            columns = {"load_n": growth.load, "displacement_m": growth.displacement, "crack_m": growth.crack}
            columns |= {"equivalent_crack_m": found.equivalent_crack} | {f"{m}_j_m2": v for m, v in rates.items()}
            points += as_rows(specimen=records.name, **columns)
            curves[records.name], resistances[records.name] = thinned(1e3 * moved, load), (1e3 * length, rates)
            constants.append({"specimen": records.name, "peak_load_n": float(load.max())} | found.constants)
        method = self._method(rows, len(constants), draft, name)
        chosen = [self._toughness(row, draft, name) for row in rows if row["method"] == method]
        words, figures = self.enter(chosen, draft, name)
        summary = {"method": method, "toughness_j_m2": float(np.mean(chosen)), "specimens": constants} | figures
        charts = [Chart(name, "Displacement (mm)", "Load (N)", curves), *_resistance_charts(name, resistances, method)]
        verdict = f"{name}: {words} by {METHODS[method]}, from {counted(len(chosen), 'specimen')}."
        return Finding(name, verdict, summary, rows, points, charts)

    def _arms(self, records: Records, crack: Floats, draft: Draft, name: str) -> lab.Arms:
        sizes = [self.geometry.size(key, records) for key in ("width", "arm")]
        if not self.geometry.crack and np.isnan(crack).all():
            raise InputError("give the first crack's length, as geometry.crack or in a column 'crack'")
        start = float(crack[0]) if np.isfinite(crack[0]) else self.geometry.crack or float(np.nanmin(crack))
        ply = as_material(with_card(self.ply, draft.path).written()) if self.ply else draft.ply()
        across, shear = (
            first if math.isfinite(first) else other for first, other in ((ply.E3, ply.E2), (ply.G13, ply.G12))
        )
        if ply.isotropic and math.isnan(shear):
            shear = ply.E1 / (2 + 2 * ply.nu12)
        if math.isnan(across + shear):
            draft.notes.assume(
                f"{name}: without E2 and G12 under 'ply', CBBM leaves out the arms' shear and root rotation."
            )
        return lab.Arms(sizes[0], sizes[1], start, ply.E1, across, shear)

    def _levels(self, rates: Floats, grown: Floats) -> dict[str, Any]:
        later = rates[1:][np.isfinite(rates[1:]) & (grown[1:] >= self.plateau)]
        sample = Sample.of(later) if len(later) else Sample(math.nan, math.nan, 0)
        levels = {"initiation_j_m2": float(rates[0]), "propagation_j_m2": sample.mean}
        return levels | {"deviation_j_m2": sample.standard_deviation, "points": sample.count}

    def _method(self, rows: list[dict[str, Any]], specimens: int, draft: Draft, name: str) -> str:
        possible = [method for method in METHODS if sum(row["method"] == method for row in rows) == specimens]
        if self.method and self.method not in possible:
            raise InputError(f"the method '{self.method}' needs {NEEDS.get(self.method, 'at least 3 crack lengths')}")
        method = self.method or next((usual for usual in self.usual_methods if usual in possible), "cbbm")
        draft.notes.assume(f"{name}: the card takes the toughness at {self.toughness}, by {METHODS[method]}.")
        means = [np.mean([row["propagation_j_m2"] for row in rows if row["method"] == m]) for m in possible]
        if len(means := [mean for mean in means if np.isfinite(mean)]) and max(means) > SPREAD * min(means):
            draft.notes.warn(f"{name}: the methods disagree, from {min(means):.4g} to {max(means):.4g} J/m².")
        return method

    def _toughness(self, row: dict[str, Any], draft: Draft, name: str) -> float:
        if self.toughness == "propagation" and not row["points"]:
            draft.notes.warn(f"{name}: {row['specimen']} shows no stable growth, so its value at initiation is used.")
        value = float(row[f"{self.toughness if row['points'] else 'initiation'}_j_m2"])
        if not value > 0:
            raise InputError(f"{row['specimen']} gives no toughness by {METHODS[row['method']]}: a reading is missing")
        return value


def _note(name: str, specimen: str, arms: lab.Arms, growth: lab.Growth, found: lab.Reduction, draft: Draft) -> None:
    if growth.slack:
        draft.notes.assume(
            f"{name}: {1e3 * growth.slack:.3g} mm of slack is taken off the displacements of {specimen}."
        )
    if found.constants.get("crack_correction_m", 0) < 0:
        draft.notes.warn(
            f"{name}: the compliance of {specimen} gives a negative crack correction, "
            f"{1e3 * found.constants['crack_correction_m']:.3g} mm, so none is used. Check the crack lengths."
        )
    bending = found.constants.get("flexural_modulus_pa", math.nan)
    if bending > MODULUS_SPREAD * arms.E1 or MODULUS_SPREAD * bending < arms.E1:
        draft.notes.warn(
            f"{name}: {specimen} bends as if its modulus were {in_words('E1', bending, 3)}, not "
            f"{in_words('E1', arms.E1, 3)}. Check 'ply', and that 'arm' is the thickness of one arm."
        )


def _resistance_charts(name: str, found: dict[str, tuple[Any, dict[str, Floats]]], method: str) -> list[Chart]:
    first, (length, rates) = next(iter(found.items()))
    views = {
        f"{name}: R-curve of {first}, by each method": {
            METHODS[m].removeprefix("the "): (length, v) for m, v in rates.items()
        }
    }
    if len(found) > 1:
        views[f"{name}: R-curves by {METHODS[method]}"] = {
            specimen: (a, rates[method]) for specimen, (a, rates) in found.items()
        }
    return [
        Chart(
            title, "Crack length (mm)", "G (J/m²)", {k: thinned(*v) for k, v in series.items()}, style="lines+markers"
        )
        for title, series in views.items()
    ]


class DcbTest(Fracture):
    key = "GIc"
    usual_methods = ("corrected_beam", "cbbm")
    type: Literal["dcb"]
    method: Literal["beam", "corrected_beam", "compliance", "foundation", "cbbm", "j"] | None = None
    large_displacement: bool = True
    blocks: EndBlocks = EndBlocks()
    layer: SpecimenLayer | None = None

    def reduce(self, draft: Draft, name: str) -> Finding:
        if self.large_displacement and "blocks" not in self.model_fields_set:
            draft.notes.assume(f"{name}: large displacements are corrected as for hinges on the arms' mid-planes.")
        return super().reduce(draft, name)

    def reduction(self, records: Records, arms: lab.Arms, growth: lab.Growth) -> lab.Reduction:
        length = self.geometry.length or math.inf
        records.refuse(records.optional("crack", "m") >= length, "the crack is longer than the specimen")
        blocks = (self.blocks.pin, self.blocks.length) if self.large_displacement else None
        specimen = lab.Dcb(arms, length, blocks, self.layer.thickness / self.layer.modulus if self.layer else 0.0)
        return specimen.reduce(growth, np.radians(np.abs(records.optional("rotation", "deg")))[growth.rows])


class Calibration(Entry):
    crack: SpecimenLength
    compliance: Annotated[float, BeforeValidator(lambda value: quantity(value, "m/N")), Field(gt=0)]


class Bend(Fracture):
    calibration: list[Calibration] = Field(default_factory=list)

    def specimen(self, arms: lab.Arms, span: float) -> lab.BendTest:
        return lab.BendTest(arms, span)

    def reduction(self, records: Records, arms: lab.Arms, growth: lab.Growth) -> lab.Reduction:
        specimen = self.specimen(arms, self.geometry.size("span", records))
        if arms.crack >= specimen.span / 2:
            raise InputError("the crack must end between the support and the load, within half the span")
        if self.calibration:
            crack, compliance = np.array([(run.crack, run.compliance) for run in self.calibration]).T
            with located("calibration"):
                specimen = replace(specimen, calibration=fit_line(crack**3, compliance).slope)
                if specimen.calibration <= 0:
                    raise InputError("the compliance does not grow with the crack length")
        return specimen.reduce(growth)


class Enf(Bend):
    type: Literal["enf"]
    method: Literal["beam", "corrected_beam", "compliance", "modulus", "shear", "cbbm"] | None = None


class Slb(Bend):
    stage = 4
    type: Literal["slb"]
    method: Literal["beam", "corrected_beam", "compliance", "cbbm"] | None = None
    core: SpecimenLayer | None = None
    mode_mix: Annotated[Number, Field(gt=0, lt=1)] | None = None

    def specimen(self, arms: lab.Arms, span: float) -> lab.BendTest:
        if self.core and math.isnan(arms.E1):
            raise InputError("a sandwich needs the modulus E1 of its faces, under 'ply'")
        return lab.single_leg(arms, span, *((self.core.thickness, self.core.modulus) if self.core else ()))

    def enter(self, values: list[float], draft: Draft, name: str) -> tuple[str, dict[str, Any]]:
        known, total = draft.interface.values(), float(np.mean(values))
        mix = self.mode_mix or (None if self.core else lab.SLB_SHEAR_SHARE)
        words, figures = f"G = {total:.4g} J/m²" + (f" at {100 * mix:.0f} % mode II" if mix else ""), {"mode_mix": mix}
        if self.core:
            draft.notes.assume(f"{name}: as in Shah's reduction, the core's shear is left out of the compliance.")
        elif not self.mode_mix:
            draft.notes.assume(f"{name}: mode II has 3/7 of the energy release rate, as beam theory has it.")
        if "GIc" not in known:
            draft.notes.warn(f"{name}: without GIc, the mixed-mode toughness sets nothing on the card.")
            return words, figures
        figures["beyond_mode_one_j_m2"] = beyond = total - known["GIc"]
        if mix and "GIIc" in known and (eta := lab.mixed_mode_exponent(known["GIc"], known["GIIc"], total, mix)):
            draft.interface.fitted["eta"] = figures["eta"] = eta
            return f"{words}, which means eta = {eta:.3g},", figures
        if "GIIc" in known or beyond <= 0:
            why = "does not lie between GIc and GIIc" if mix or beyond <= 0 else "has no 'mode_mix'"
            draft.notes.warn(f"{name}: the mixed-mode toughness {why}, so it sets nothing on the card.")
        elif mix and "eta" in known:
            draft.interface.estimates["GIIc"] = known["GIc"] + beyond / mix ** known["eta"]
            draft.notes.assume(f"{name}: GIIc follows from this test, GIc and eta by Benzeggagh and Kenane's rule.")
        else:
            draft.interface.estimates["GIIc"] = beyond
            draft.notes.assume(f"{name}: GIIc is this test's G less GIc, as Shah takes it. That is on the safe side.")
        return words, figures
