"""The keys of a life study."""

from typing import Annotated, Literal, Self

import numpy as np
from pydantic import Field, model_validator

from ...ageing.block_rule import BlockRule
from ...arrays import Floats
from ...blade.definition import Blade
from ...design.partial_factors import Factors
from ...files.schema import Entry
from ...files.units import Fraction, NotNegative, Number, Positive, PositiveNumber, Stress, Years
from ...materials.classes import fibre_of
from ...materials.material import Material
from ...materials.points import Thresholds
from ...mesh.blade_mesh import BladeMesh
from ...notes import Notes
from ...strength.utilisation import PARTS
from ..damage_views import COLLAPSE_STIFFNESS, CollapseStiffness
from ..partial_factors import NamedSet, own_factor, refuse_both
from ..ply_drops import SwitchedDrops, with_ply_drops
from .findings import Inspection
from .service_study import ServiceStudy

# The partial factors on mean and amplitude in NuMAD's example of the shifted Goodman rule.
USUAL_FACTORS = {"carbon": (1.71, 1.78)}
GLASS_FACTORS = (1.88, 1.96)
SHELL_BLOCKS, BEAM_BLOCKS = 20, 10  # the fewest blocks in a life


class BlockRuleEntry(Entry):
    longest: Annotated[Years, Positive] | None = None
    stiffness_change: Annotated[Number, Field(ge=1e-5, le=0.5)] = 0.01
    fixed: bool = False

    def rule(self, years: float, fewest: int = SHELL_BLOCKS) -> BlockRule:
        return BlockRule(self.longest or years / fewest, self.stiffness_change, self.fixed, years)


class FatigueSafety(Entry):
    mean: PositiveNumber | None = None
    amplitude: PositiveNumber | None = None
    strength: PositiveNumber = 1.0


class ThresholdsEntry(Entry):
    amplitude: Annotated[Stress, NotNegative] = 0.0
    mean: Annotated[Stress, NotNegative] = 0.0
    share: Fraction = 0.0

    def as_given(self) -> Thresholds:
        return Thresholds(self.amplitude, self.mean, self.share)


class Settings(ServiceStudy):
    model: Literal["shell", "beam"] = "shell"
    blocks: BlockRuleEntry = BlockRuleEntry()
    thresholds: ThresholdsEntry = ThresholdsEntry()
    collapse_stiffness: CollapseStiffness = COLLAPSE_STIFFNESS
    safety: FatigueSafety = FatigueSafety()
    inspection: Inspection | None = None
    ply_drops: SwitchedDrops = None
    partial_factors: NamedSet = None
    remedy: bool = True

    @model_validator(mode="after")
    def _has_one_set(self) -> Self:
        refuse_both(self.partial_factors, self.safety, ("mean", "amplitude", "strength"))
        return self

    @property
    def factors(self) -> Factors:
        """Without a named set, those of fatigue depend on the material, and are not among them."""
        if self.partial_factors:
            return self.partial_factors.factors(all_directions=not self.ultimate.loads)
        return dict.fromkeys(PARTS, own_factor(self.safety, "strength", "with no allowance for the materials"))

    def fatigue_factors(self, materials: list[Material]) -> Floats:
        """materials x (on the mean, on the amplitude)"""
        if self.partial_factors:
            names = ["bond_fatigue" if material.kind == "adhesive" else "laminate_fatigue" for material in materials]
            return np.array([[self.factors[name].value] * 2 for name in names])
        usual = [USUAL_FACTORS.get(str(fibre_of(material)), GLASS_FACTORS) for material in materials]
        return np.array([(self.safety.mean or mean, self.safety.amplitude or amplitude) for mean, amplitude in usual])

    @model_validator(mode="after")
    def _inspection_fits(self) -> Self:
        if self.inspection and self.on_beam:
            raise ValueError("the beam holds no flaws: leave out 'inspection', or take 'model: shell'")
        if self.inspection and self.inspection.age >= self.years:
            raise ValueError(f"the inspection's 'age' must be below the life's 'years', {self.years:g}")
        return self

    @property
    def bond_bricks(self) -> None:
        """A life parts its shells where they debond."""

    def in_service(self, blade: Blade, notes: Notes) -> Blade:
        return with_ply_drops(blade, self.ply_drops, notes) if self.ply_drops else blade

    def stations(self, blade: Blade) -> list[float]:
        return super().stations(blade) + (self.inspection.stations(blade) if self.inspection else [])

    def state_model(self, mesh: BladeMesh, notes: Notes) -> None:
        if self.on_beam:
            return super().state_model(mesh, notes)
        left_out = "Bolts are" if self.ply_drops else "Ply drops (see 'ply_drops') and bolts are"
        notes.assume(
            f"The blade is {len(mesh.elements)} layered shells in plane stress, held at the root. "
            f"{left_out} not assessed."
        )

    @property
    def on_beam(self) -> bool:
        return self.model == "beam"
