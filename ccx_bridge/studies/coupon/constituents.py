"""The fibre fraction from a burn-off, and a ply from its fibres and matrix."""

import math
from typing import Annotated, Any, Literal, Self

import numpy as np
from pydantic import Field, model_validator

from ...coupons import micromechanics as micro
from ...errors import InputError
from ...files.schema import Entry
from ...files.units import Angle, Modulus, Number, PositiveNumber, PositiveStress
from ...materials.laminate import Laminate, Ply
from ...materials.material import Material
from ...report.outcome import Chart
from ..findings import Finding, as_rows
from ..records import Data
from ..unit_checks import SolidDensity
from ..wording import counted
from .draft import RESISTANCES, UNITS, Draft, Test, values_in_words

RULES = {"mixtures": "the rule of mixtures", "halpin_tsai": "Halpin-Tsai", "chamis": "Chamis's rules"}


class BurnOff(Test, Data):
    reads = ("mass", "residue", "crucible", "volume", "density")
    type: Literal["burn_off"]
    fibre_density: SolidDensity
    matrix_density: SolidDensity

    def kind(self) -> str:
        return "Burn-off"

    def reduce(self, draft: Draft, name: str) -> Finding:
        rows = []
        for records in self.records(draft.folder):
            crucible = records.numbers("crucible", "kg") if records.has("crucible") else 0
            mass, residue = records.positive("mass", "kg") - crucible, records.positive("residue", "kg") - crucible
            records.refuse(
                (residue <= 0) | (residue >= mass), "the residue must weigh something, and less than the mass"
            )
            density = records.positive("density", "kg/m^3") if records.has("density") else None
            density = mass / records.positive("volume", "m^3") if records.has("volume") else density
            shares = micro.burn_off(residue / mass, self.fibre_density, self.matrix_density, density)
            records.refuse(shares["fibre_fraction"] >= 1, "the fibres would fill more than the specimen")
            if density is None:
                draft.notes.assume(f"{name}: without a volume or a density, the laminate is taken to have no voids.")
            elif shares["void_fraction"].min() < -0.01:
                draft.notes.warn(f"{name}: a specimen is denser than its fibres and matrix allow. Check the densities.")
            shares["density_kg_m3"] = shares.pop("density")
            names = records.texts("specimen") if records.has("specimen") else records.table.row_numbers
            rows += as_rows(specimen=names, **shares)
        draft.fibre_fractions += [row["fibre_fraction"] for row in rows]
        draft.material.add("density", [row["density_kg_m3"] for row in rows])
        means = {key: float(np.mean([row[key] for row in rows])) for key in ("fibre_fraction", "fibre_mass_fraction")}
        by_volume, by_mass = (f"{100 * share:.1f} %" for share in means.values())
        verdict = f"{name}: {by_volume} fibre by volume and {by_mass} by mass, from {counted(len(rows), 'specimen')}."
        return Finding(name, verdict, means, rows)


class ConstituentEntry(Entry):
    """E2, G and G23 default to those of an isotropic material."""

    E: Modulus
    nu: Annotated[Number, Field(gt=-1, le=0.5)]
    E2: Modulus | None = None
    G: Modulus | None = None
    G23: Modulus | None = None
    density: SolidDensity | None = None
    Xt: PositiveStress | None = None
    Xc: PositiveStress | None = None
    S: PositiveStress | None = None

    @model_validator(mode="after")
    def _is_complete(self) -> Self:
        if self.E2 and not (self.G and self.G23):
            raise ValueError("a fibre with a modulus E2 of its own needs G and G23 too")
        return self

    def build(self) -> micro.Constituent:
        shear = self.G or self.E / (2 + 2 * self.nu)
        others = {key: getattr(self, key) or math.nan for key in ("density", "Xt", "Xc", "S")}
        return micro.Constituent(self.E, self.E2 or self.E, shear, self.G23 or shear, self.nu, **others)


class FabricShare(Entry):
    angle: Angle
    share: PositiveNumber = 1


class Micromechanics(Test):
    stage = 1
    type: Literal["micromechanics"]
    fibre: ConstituentEntry
    matrix: ConstituentEntry
    fibre_fraction: Annotated[Number, Field(gt=0, le=0.91)] | None = None
    rule: Literal["mixtures", "halpin_tsai", "chamis"] = "chamis"
    xi: tuple[PositiveNumber, PositiveNumber] = (2, 1)
    fabrics: dict[str, Annotated[list[FabricShare], Field(min_length=1)]] = Field(default_factory=dict)

    def reduce(self, draft: Draft, name: str) -> Finding:
        if not (self.fibre_fraction or draft.fibre_fractions):
            raise InputError("give 'fibre_fraction', or add a burn_off test")
        share = self.fibre_fraction or float(np.mean(draft.fibre_fractions))
        plies = self._plies(share)
        chosen = {key: value for key, value in plies[self.rule].items() if math.isfinite(value)}
        if "xi" not in self.model_fields_set:
            draft.notes.assume(f"{name}: Halpin-Tsai takes ξ = 2 for E2 and ξ = 1 for G12.")
        if estimated := [key for key in chosen if key not in draft.material.given | draft.material.samples]:
            rough = " Such strengths are rough, and often too high." * any(key in RESISTANCES for key in estimated)
            draft.notes.assume(f"{name}: {', '.join(estimated)} are estimated by {RULES[self.rule]}.{rough}")
        draft.material.estimates |= chosen
        rows = [{"rule": rule} | _keyed_by_unit(ply) for rule, ply in plies.items()]
        measured = {key: sample.mean for key, sample in draft.material.samples.items() if key in plies["chamis"]}
        rows += [{"rule": "measured"} | _keyed_by_unit(measured)] * bool(measured)
        rows += [
            {"rule": f"{fabric} ({self.rule})"} | _laminated(chosen, shares) for fabric, shares in self.fabrics.items()
        ]
        words = values_in_words({key: chosen[key] for key in ("E1", "E2", "G12", "nu12")})
        verdict = f"{name}: at {100 * share:.1f} % fibre, by {RULES[self.rule]}, {words}."
        charts = [self._chart(name, key, share, measured) for key in ("E2", "G12")]
        return Finding(name, verdict, {"fibre_fraction": share}, rows, charts=charts)

    def _plies(self, share: float) -> dict[str, dict[str, float]]:
        mix = self.fibre.build(), self.matrix.build(), share
        plies = micro.rule_of_mixtures(*mix), micro.halpin_tsai(*mix, self.xi), micro.chamis(*mix)
        return dict(zip(RULES, plies, strict=True))

    def _chart(self, name: str, key: str, share: float, measured: dict[str, float]) -> Chart:
        shares = np.linspace(0.3, 0.75, 19)
        series: dict[str, Any] = {
            words.removeprefix("the "): (100 * shares, [self._plies(at)[rule][key] / 1e9 for at in shares])
            for rule, words in RULES.items()
        }
        if key in measured:
            series["measured"] = [100 * share], [measured[key] / 1e9]
        return Chart(f"{name}: {key}", "Fibre by volume (%)", f"{key} (GPa)", series, dots=("measured",))


def _keyed_by_unit(ply: dict[str, float]) -> dict[str, float]:
    return {
        key + {"Pa": "_pa", "kg/m^3": "_kg_m3", "": ""}[unit]: ply[key] for key, unit in UNITS.items() if key in ply
    }


def _laminated(ply: dict[str, Any], shares: list[FabricShare]) -> dict[str, float]:
    material = Material("ply", **ply)
    constants = Laminate(tuple(Ply(material, part.share, part.angle) for part in shares)).in_plane_constants()
    return _keyed_by_unit(dict(zip(("E1", "E2", "G12", "nu12"), constants.values(), strict=True)))
