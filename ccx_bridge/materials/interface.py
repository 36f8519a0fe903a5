"""An interface that can crack: as users write it, in a study or on a card of its own."""

import math
from pathlib import Path
from typing import Annotated, Literal, Self

from pydantic import Discriminator, Field, Tag, model_validator

from ..arrays import Floats
from ..errors import InputError
from ..files.schema import Entry, check_format, validate
from ..files.units import (
    Fraction,
    NotNegative,
    Number,
    Penalty,
    PositiveLength,
    PositiveNumber,
    PositiveStress,
    Toughness,
)
from ..files.yaml_file import read_yaml
from ..notes import Notes
from .material import Material, Materials

CARD_FORMAT = 1
PLAUSIBLE_TOUGHNESS = (10, 20_000)  # J/m²
Ratio = Annotated[Number, Field(ge=-1, lt=1)]


class Paris(Entry):
    """da/dN = C (G / Gc)^m at the load ratio R. D1 and D2 round the curve off at the threshold and at Gc.

    Of the part of a cycle that lies beyond zero load, `reversed_share` counts towards its range."""

    C: PositiveLength
    m: PositiveNumber
    threshold: Annotated[Toughness, NotNegative] = 0.0
    R: Ratio = 0.1
    D1: PositiveNumber | None = None
    D2: PositiveNumber | None = None
    reversed_share: Fraction = 1.0


# Fitted to the cracked laps of Hexion EP135G3 in the SNL/MSU/DOE database (verification/adhesives.py). They show no
# threshold down to G / Gc = 0.07.
MEASURED_PARIS = Paris(C=0.388e-3, m=4.07, reversed_share=0.207)


class CohesiveFatigue(Entry):
    """The constants of CF20. The defaults are Dávila's, for carbon/epoxy."""

    gamma: PositiveNumber = 1e7
    epsilon: Annotated[Number, Field(gt=0, lt=1)] = 0.2
    eta: PositiveNumber = 0.95
    p_offset: Annotated[Number, Field(ge=-3, le=10)] = 0.0


class Spring(Entry):
    GIc: Annotated[Toughness, Field(gt=0)]
    GIIc: Annotated[Toughness, Field(gt=0)] | None = None
    eta: PositiveNumber = 2.0
    normal_strength: PositiveStress | None = None
    shear_strength: PositiveStress | None = None
    stiffness: Annotated[Penalty, Field(gt=0)] | None = None

    @property
    def shear_toughness(self) -> float:
        return self.GIIc or self.GIc

    @property
    def strengths(self) -> tuple[float, float]:
        """Normal and shear, in Pa; NaN where they are not known. Without its own, shear follows Turon's relation."""
        normal = self.normal_strength or math.nan
        return normal, self.shear_strength or normal * math.sqrt(self.shear_toughness / self.GIc)

    def toughness(self, mix: Floats | float) -> Floats | float:
        """Gc in J/m², by Benzeggagh and Kenane, where `mix` is (GII + GIII) / G."""
        return self.GIc + (self.shear_toughness - self.GIc) * mix**self.eta

    @model_validator(mode="after")
    def _softens(self) -> Self:
        if self.stiffness and self.normal_strength and self.normal_strength**2 >= 2 * self.stiffness * self.GIc:
            meant = f". Is '{self.stiffness:g} N/mm^3' meant?" if self.stiffness < 1e9 else ""
            raise ValueError(f"the stiffness is so low that GIc is stored before the normal strength is reached{meant}")
        return self


class InterfaceEntry(Spring):
    source: str | None = None
    law: Literal["bilinear", "exponential"] = "bilinear"
    bridging: Spring | None = None
    fatigue: CohesiveFatigue = CohesiveFatigue()
    paris: Paris | None = None

    @model_validator(mode="after")
    def _parts_fit(self) -> Self:
        if self.bridging and not self.bridging.normal_strength:
            raise ValueError("bridging needs its normal_strength")
        if self.law == "exponential" and self.stiffness:
            raise ValueError("the exponential law takes no stiffness: its strength and toughness fix it")
        if self.paris and self.paris.threshold >= self.GIc:
            raise ValueError("the Paris threshold must be below GIc")
        return self


InterfaceOrCard = Annotated[
    Annotated[InterfaceEntry, Tag("keys")] | Annotated[str, Tag("card")],
    Discriminator(lambda given: "card" if isinstance(given, str) else "keys"),
]


class InterfaceCard(Entry):
    format: int
    interface: InterfaceEntry


def read_interface(given: InterfaceEntry | str, folder: Path, notes: Notes, name: str = "interface") -> InterfaceEntry:
    """The interface itself, or the one on the card that it names, with its defaults and doubts noted."""
    if isinstance(given, str):
        data = read_yaml(path := folder / given)
        check_format(data, path, CARD_FORMAT)
        given = validate(InterfaceCard, data, path).interface
    for label, spring in ((name, given), (f"{name}, bridging", given.bridging)):
        if spring:
            _name_defaults(label, spring, notes)
    low, high = PLAUSIBLE_TOUGHNESS
    for key, toughness in (("GIc", given.GIc), ("GIIc", given.GIIc)):
        if toughness and not low <= toughness <= high:
            meant = f" Is '{toughness:g} N/mm' meant?" if toughness < low else ""
            notes.warn(f"{name}: a {key} of {toughness:g} J/m² is implausible ({low} to {high:,}).{meant}")
    if given.source:
        notes.assume(f"{name}: {given.source.rstrip('.')}.")
    return given


def named_material(given: InterfaceEntry | str, materials: Materials) -> InterfaceEntry | str:
    """The interface of the material of that name, with its toughness and its strengths. Anything else is as given."""
    if not (isinstance(given, str) and isinstance(material := materials.get(given), Material)):
        return given
    if not material.GIc:
        raise InputError(f"the material '{given}' has no GIc: give it one, or give the interface's own keys")
    values = {"GIc": material.GIc, "GIIc": material.GIIc, "normal_strength": material.Yt, "shear_strength": material.S}
    source = f"the toughness of {given}, with its strengths across the fibres and in shear"
    return validate(InterfaceEntry, {key: value for key, value in values.items() if value} | {"source": source}, None)


def _name_defaults(name: str, spring: Spring, notes: Notes) -> None:
    if spring.GIIc is None:
        notes.assume(f"{name}: GIIc is not given, so GIc stands for it. That is on the safe side in shear.")
    elif "eta" not in spring.model_fields_set:
        notes.assume(f"{name}: the Benzeggagh-Kenane exponent eta is not given; {spring.eta:g} is used.")
    if spring.normal_strength and not spring.shear_strength:
        notes.assume(f"{name}: shear_strength = normal_strength x sqrt(GIIc / GIc).")


def require_strengths(interface: InterfaceEntry) -> None:
    if not interface.normal_strength:
        raise InputError("cohesive elements need the interface's normal_strength, and should have its shear_strength")
