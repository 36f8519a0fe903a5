"""The keys of our blade file."""

from itertools import pairwise
from typing import Annotated, Any, Literal, Self

from pydantic import BeforeValidator, Discriminator, Field, Tag, model_validator

from ..files.schema import Entry
from ..files.units import (
    Angle,
    Fraction,
    Length,
    Mass,
    MassPerArea,
    MassPerLength,
    NotNegative,
    Number,
    Positive,
    PositiveLength,
)
from ..materials.entry import MaterialEntry
from .turbine import DesignSite, Turbine

FORMAT = 1
Points = list[tuple[Number, Number]]
Share = Annotated[Number, NotNegative]
Factor = Annotated[Number, Field(gt=0, le=1)]
_one_or_two = BeforeValidator(lambda value: value if isinstance(value, list | tuple) else [value, value])
# Without quotes, YAML reads [0/90] as a list of one text, and [0, 90] as two numbers.
Layup = Annotated[str, BeforeValidator(lambda v: f"[{'/'.join(map(str, v))}]" if isinstance(v, list) else v)]


class SpanwiseValue(Entry):
    """A value that varies along the span, in straight lines."""

    span: Annotated[list[Annotated[Length, NotNegative]], Field(min_length=2)]
    values: list[Number]

    @model_validator(mode="after")
    def _rises(self) -> Self:
        if len(self.span) != len(self.values) or any(a >= b for a, b in pairwise(self.span)):
            raise ValueError("'span' must rise, and have one entry for each of 'values'")
        return self


def _form(value: Any) -> str:
    return "table" if isinstance(value, dict | SpanwiseValue) else "plain"


Table = Annotated[SpanwiseValue, Tag("table")]
Arc = Annotated[Annotated[Fraction, Tag("plain")] | Table, Discriminator(_form)]
Scale = Annotated[Annotated[tuple[Share, Share], _one_or_two, Tag("plain")] | Table, Discriminator(_form)]
Turn = Annotated[Annotated[Angle, Tag("plain")] | Table, Discriminator(_form)]


class AirfoilEntry(Entry):
    shape: str | Points
    polar: str | list[Annotated[list[Number], Field(min_length=3, max_length=4)]] | None = None
    table: Annotated[int, Field(ge=1)] | None = None


class StationEntry(Entry):
    span: Annotated[Length, NotNegative]
    chord: PositiveLength | None = None
    airfoil: str | Points | None = None
    twist: Annotated[Angle, Field(ge=-180, le=180)] = 0
    thickness: Annotated[Number, Field(gt=0, le=2)] | None = None
    pitch_axis: Number | None = None
    offset: Length = 0
    prebend: Length = 0
    sweep: Length = 0


class CoreEntry(Entry):
    material: str
    thickness: PositiveLength


class WallEntry(Entry):
    name: str
    layup: Layup | None = None
    span: tuple[Length, Length] | None = None
    arc: tuple[Arc, Arc] | None = None
    ply: str | None = None
    core: CoreEntry | None = None
    scale: Scale = (1, 1)
    turn: Turn = 0.0


class ZoneEntry(WallEntry):
    side: Literal["both", "suction", "pressure"] = "both"
    chord: tuple[Fraction, Fraction] = (0, 1)
    web: str | None = None
    add: bool = False
    helical: bool = False
    knock_down: Annotated[tuple[Factor, Factor], _one_or_two] = (1.0, 1.0)


class WebEntry(WallEntry):
    chord: Annotated[tuple[Number, Number], _one_or_two] | None = None


class MassEntry(Entry):
    """Mass without stiffness. One span makes a point, and two a line or an area; likewise across the wall."""

    name: str | None = None
    span: Annotated[tuple[Length, Length], _one_or_two] | None = None
    mass: Annotated[Mass, Positive] | None = None
    per_length: Annotated[MassPerLength, Positive] | None = None
    per_area: Annotated[MassPerArea, Positive] | None = None
    scale: Scale = (1, 1)
    side: Literal["both", "suction", "pressure"] = "both"
    chord: Annotated[tuple[Fraction, Fraction], _one_or_two] = (0, 1)
    arc: Annotated[tuple[Arc, Arc], _one_or_two] | None = None
    web: str | None = None

    @model_validator(mode="after")
    def _has_one_amount(self) -> Self:
        if sum(getattr(self, key) is not None for key in ("mass", "per_length", "per_area")) != 1:
            raise ValueError("give one of 'mass' (the whole), 'per_length' or 'per_area'")
        if self.span and self.span[0] == self.span[1] and (not self.mass or "scale" in self.model_fields_set):
            raise ValueError("a point takes 'mass' alone. For a line or an area, give 'span' a start and an end")
        if self.per_area and (self.chord[0] == self.chord[1] or (self.arc and self.arc[0] == self.arc[1])):
            raise ValueError("'per_area' needs a width: give 'chord' or 'arc' a start and an end")
        return self


class BladeEntry(Entry):
    format: int
    name: str | None = None
    smooth: bool = False
    ply: str | None = None
    core: CoreEntry | None = None
    materials: dict[str, MaterialEntry] = Field(default_factory=dict)
    airfoils: dict[str, AirfoilEntry] = Field(default_factory=dict)
    stations: Annotated[list[StationEntry], Field(min_length=2)]
    zones: Annotated[list[ZoneEntry], Field(min_length=1)]
    webs: list[WebEntry] = Field(default_factory=list)
    rotor: Turbine = Field(default_factory=Turbine)
    masses: list[MassEntry] = Field(default_factory=list)
    site: DesignSite = Field(default_factory=DesignSite)
    warnings: list[str] = Field(default_factory=list)
