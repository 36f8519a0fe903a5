"""The keys of a life study."""

from typing import Annotated, Literal

from pydantic import Field

from ...damage.life import BlockRule
from ...files.schema import Entry
from ...files.units import Fraction, NotNegative, Number, Positive, PositiveNumber, Stress, Years
from ...materials.points import Thresholds
from ..damage_views import COLLAPSE_STIFFNESS, CollapseStiffness
from .loads import ServiceStudy

# The partial factors on mean and amplitude in NuMAD's example of the shifted Goodman rule.
USUAL_FACTORS = {"carbon": (1.71, 1.78)}
GLASS_FACTORS = (1.88, 1.96)
SHELL_BLOCKS, BEAM_BLOCKS = 20, 10  # the fewest blocks in a life


class Blocks(Entry):
    longest: Annotated[Years, Positive] | None = None
    stiffness_change: Annotated[Number, Field(ge=1e-5, le=0.5)] = 0.01
    fixed: bool = False

    def rule(self, years: float, fewest: int = SHELL_BLOCKS) -> BlockRule:
        return BlockRule(self.longest or years / fewest, self.stiffness_change, self.fixed)


class Safety(Entry):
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
    blocks: Blocks = Blocks()
    thresholds: ThresholdsEntry = ThresholdsEntry()
    collapse_stiffness: CollapseStiffness = COLLAPSE_STIFFNESS
    safety: Safety = Safety()

    @property
    def on_beam(self) -> bool:
        return self.model == "beam"
