"""The keys of a test study, and of the rows of its tables."""

import re
from functools import partial
from typing import Annotated, Any, Literal, Self, TypeVar

from pydantic import AfterValidator, BeforeValidator, Discriminator, Field, Tag, model_validator

from ...errors import choices
from ...files.schema import Entry, Listed
from ...files.units import (
    Angle,
    Force,
    Fraction,
    Length,
    Moment,
    NotNegative,
    Number,
    Positive,
    PositiveLength,
    PositiveNumber,
    quantity,
)
from ...rig.sensors import SIDES
from ...rig.statics import LOAD_DIRECTIONS
from ..blade_study import BladeStudy
from ..damage_views import COLLAPSE_STIFFNESS, CollapseStiffness

LARGEST_STRAIN = 0.2
_SIDE_SPELLINGS = dict(zip(("ss", "ps", "le", "te"), SIDES, strict=True)) | {side: side for side in SIDES}


def _direction(given: Any) -> float:
    if isinstance(given, str) and not re.search(r"\d", given):
        if given.upper() not in LOAD_DIRECTIONS:
            raise ValueError(f"'{given}' is no direction. {choices('', LOAD_DIRECTIONS)} Or give an angle.")
        return LOAD_DIRECTIONS[given.upper()]
    return quantity(given, "deg")


def _side(given: Any) -> Any:
    return _SIDE_SPELLINGS.get(str(given).lower().replace("_", " ").removesuffix(" side"), given)


def _load_ratio(ratio: float) -> float:
    if not -1 <= ratio < 1:
        raise ValueError(f"R must be from -1 to below 1, not {ratio:g}. For 1 / R, turn the case's direction round")
    return ratio


def _strain(value: float) -> float:
    if abs(value) >= LARGEST_STRAIN:
        unit = "%" if abs(value) < 5 else "µε"
        raise ValueError(f"a strain of {100 * value:g} % cannot be meant: check the unit, or write '{value:g} {unit}'")
    return value


def _moment_or_sources(given: Any) -> Any:
    is_file = str(given).lower().endswith((".csv", ".txt", ".xlsx", ".xlsm"))
    return given if is_file or isinstance(given, list | dict) else {"moment": given}


def _source_kind(given: Any) -> str:
    return "a path" if isinstance(given, str) else "a file" if isinstance(given, dict) and "file" in given else "a row"


Mass = Annotated[float, BeforeValidator(partial(quantity, unit="kg"))]
Frequency = Annotated[float, BeforeValidator(partial(quantity, unit="Hz"))]
TurningStiffness = Annotated[float, BeforeValidator(partial(quantity, unit="N*m/rad"))]
Direction = Annotated[float, BeforeValidator(_direction)]
Side = Annotated[str, BeforeValidator(_side)]
Share = Annotated[Number, Field(gt=0, le=1)]
Quantity = Literal["deflection", "slope", "twist", "strain", "moment"]


class TableEntry(Entry):
    file: str
    sheet: str | None = None


Row = TypeVar("Row", bound=Entry)
Source = Annotated[
    Annotated[str, Tag("a path")] | Annotated[TableEntry, Tag("a file")] | Annotated[Row, Tag("a row")],
    Discriminator(_source_kind),
]
Sources = Annotated[list[Source[Row]], Listed]


class RecordRow(Entry):
    """A place on the blade, and what was read there."""

    case: str | None = None
    level: Annotated[Number, Field(ge=0, le=5)] = 1.0
    sensor: str | None = None
    quantity: Annotated[Quantity, BeforeValidator(lambda given: str(given).lower())] | None = None
    span: Length | None = None
    side: Side | None = None
    chord: Fraction | None = None
    arc: Fraction | None = None
    angle: Angle = 0.0
    surface: Literal["outer", "inner"] = "outer"
    direction: Direction | None = None
    mode: str | None = None
    deflection: Length | None = None
    slope: Angle | None = None
    twist: Angle | None = None
    strain: Annotated[Number, AfterValidator(_strain)] | None = None
    moment: Moment | None = None
    target_moment: Moment | None = None
    mass: Annotated[Mass, Positive] | None = None
    centre_of_gravity: PositiveLength | None = None
    frequency: Annotated[Frequency, Positive] | None = None


class SpectrumRow(Entry):
    span: Length = 0.0
    amplitude: Annotated[Moment, NotNegative] | None = None
    range: Annotated[Moment, NotNegative] | None = None
    mean: Moment = 0.0
    cycles: Annotated[Number, NotNegative]

    @model_validator(mode="after")
    def _has_one_size(self) -> Self:
        if (self.amplitude is None) == (self.range is None):
            raise ValueError("give either 'amplitude' or 'range'")
        return self


class MomentRow(Entry):
    span: Length = 0.0
    moment: Moment


class PulleyEntry(Entry):
    distance: PositiveLength
    along: Length = 0.0


class SaddleEntry(Entry):
    name: str | None = None
    span: PositiveLength
    force: Force | None = None
    max_force: Annotated[Force, Positive] | None = None
    axial: Force = 0.0
    torque: Moment = 0.0
    offset: tuple[Length, Length] = (0.0, 0.0)
    mass: Annotated[Mass, NotNegative] = 0.0
    pulley: PulleyEntry | None = None


class FatigueTestEntry(Entry):
    R: Annotated[Number, AfterValidator(_load_ratio)] = -1.0
    cycles: Annotated[Number, Field(ge=1, le=1e12)]
    spectrum: Sources[SpectrumRow] = Field(default_factory=list)
    service: str | None = None
    slope: Annotated[Number, Field(ge=1, le=100)] = 10.0
    ultimate_moment: Annotated[Sources[MomentRow], BeforeValidator(_moment_or_sources)] = Field(default_factory=list)
    progressive: bool = True

    @model_validator(mode="after")
    def _has_one_spectrum(self) -> Self:
        if self.spectrum and self.service:
            raise ValueError("give either 'spectrum' or 'service'")
        return self


class CaseEntry(Entry):
    name: str | None = None
    direction: Direction
    saddles: list[SaddleEntry] = Field(default_factory=list)
    factor: PositiveNumber = 1.0
    up: Annotated[Literal["suction", "pressure", "leading edge", "trailing edge"], BeforeValidator(_side)] | None = None
    tilt: Annotated[Angle, Field(ge=-45, le=45)] = 0.0
    root_rotation: Angle | None = None
    measurements: Sources[RecordRow] = Field(default_factory=list)
    target: Sources[MomentRow] = Field(default_factory=list)
    target_span: tuple[Length, Length] | None = None
    fatigue: FatigueTestEntry | None = None

    @property
    def label(self) -> str:
        named = {angle: name for name, angle in LOAD_DIRECTIONS.items()}.get(self.direction % 360)
        return self.name or (named or f"{self.direction:g}°") + " fatigue" * bool(self.fatigue)


class Tolerance(Entry):
    default: Share = 0.1
    deflection: Share | None = None
    slope: Share | None = None
    twist: Share | None = None
    strain: Share | None = None
    moment: Share | None = None
    mass: Share | None = None
    centre_of_gravity: Share | None = None
    frequency: Share | None = None

    def of(self, name: str) -> float:
        return getattr(self, name, None) or self.default


class Accuracy(Entry):
    """A reading's standard uncertainty: a share of it, and a part in its own unit."""

    share: Share = 0.01
    deflection: Annotated[Length, NotNegative] = 0.0
    slope: Annotated[Angle, NotNegative] = 0.0
    twist: Annotated[Angle, NotNegative] = 0.0
    strain: Annotated[Number, NotNegative] = 0.0
    moment: Annotated[Moment, NotNegative] = 0.0

    def of(self, name: str) -> float:
        return getattr(self, name, 0.0)


class FitZone(Entry):
    name: str | None = None
    zone: str | None = None
    span: tuple[Length, Length] | None = None
    side: Side | None = None
    material: str | None = None

    @property
    def label(self) -> str:
        span = self.span and f"{self.span[0]:.4g} to {self.span[1]:.4g} m"
        return self.name or ", ".join(filter(None, (self.zone, self.side, self.material, span))) or "whole blade"


class Fit(Entry):
    zones: list[Annotated[FitZone, BeforeValidator(lambda v: {"zone": v} if isinstance(v, str) else v)]] = Field(
        default_factory=list
    )


class Settings(BladeStudy):
    blade: str = ""
    length: PositiveLength | None = None
    cases: list[CaseEntry] = Field(default_factory=list)
    measurements: Sources[RecordRow] = Field(default_factory=list)
    synthetic: bool = False
    magnitudes: bool = False
    tolerance: Annotated[Tolerance, BeforeValidator(lambda v: v if isinstance(v, dict) else {"default": v})] = (
        Tolerance()
    )
    accuracy: Accuracy = Accuracy()
    large_deflection: bool = True
    own_weight: bool = True
    tare: bool = True
    root_stiffness: Annotated[TurningStiffness, Positive] | None = None
    fit: Annotated[Fit | None, BeforeValidator(lambda v: {} if v is True else None if v is False else v)] = None
    stiffness_change: Annotated[Number, Field(ge=1e-4, le=0.25)] = 0.01
    collapse_stiffness: CollapseStiffness = COLLAPSE_STIFFNESS

    @model_validator(mode="after")
    def _is_whole(self) -> Self:
        labels = [case.label.casefold() for case in self.cases]
        if twice := [case.label for case in self.cases if labels.count(case.label.casefold()) > 1]:
            raise ValueError(f"two cases are called '{twice[0]}': give each its own 'name'")
        if not self.cases and not self.measurements:
            raise ValueError("a test needs 'cases' with saddles, or 'measurements' of mass and frequencies")
        if self.blade and self.length:
            raise ValueError("'length' is for a test without a 'blade'")
        if self.fit and not self.blade:
            raise ValueError("a 'fit' needs a 'blade'")
        return self
