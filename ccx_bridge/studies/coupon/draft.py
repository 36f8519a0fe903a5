"""The cards as the tests fill them in, and what every test has."""

from abc import abstractmethod
from collections import defaultdict
from dataclasses import dataclass, field
from pathlib import Path
from typing import Annotated, Any, ClassVar, Literal

from pydantic import BeforeValidator

from ...coupons.life_curves import RatioSeries
from ...coupons.scatter import Reliability, Sample
from ...errors import InputError
from ...files.schema import Entry
from ...materials.entry import MaterialEntry, defined, merged
from ...materials.material import Material
from ...notes import Notes
from ..findings import Finding
from ..unit_checks import wrong_density_unit, wrong_stress_unit

_SPELLINGS = {"0": "fibre", "fiber": "fibre", "90": "transverse", "45": "±45", "+-45": "±45"}
Direction = Annotated[
    Literal["fibre", "transverse", "shear", "±45", "isotropic"],
    BeforeValidator(lambda word: _SPELLINGS.get(str(word).removesuffix("°"), word)),
]
STRESS_KEYS = ("E", "G", "E1", "E2", "E3", "G12", "G13", "G23", "Xt", "Xc", "Yt", "Yc", "S")
UNITS = dict.fromkeys(STRESS_KEYS, "Pa") | dict.fromkeys(("nu", "nu12", "nu23"), "") | {"density": "kg/m^3"}
INTERFACE_UNITS = dict.fromkeys(("GIc", "GIIc"), "J/m^2") | dict.fromkeys(("normal_strength", "shear_strength"), "Pa")
CARD_UNITS = UNITS | INTERFACE_UNITS
RESISTANCES = ("Xt", "Xc", "Yt", "Yc", "S", *INTERFACE_UNITS)


@dataclass(frozen=True)
class Axis:
    """What a direction of loading means on a card. `scale` takes a coupon's stress to the ply's."""

    modulus: str
    strengths: tuple[str, str]
    directions: tuple[str, ...]
    scale: float = 1.0

    @property
    def is_shear(self) -> bool:
        return self.directions == ("shear",)


AXES = {
    "fibre": Axis("E1", ("Xt", "Xc"), ("fibre",)),
    "transverse": Axis("E2", ("Yt", "Yc"), ("transverse",)),
    "shear": Axis("G12", ("S", "S"), ("shear",)),
    "±45": Axis("G12", ("S", "S"), ("shear",), 0.5),
    "isotropic": Axis("E", ("Xt", "Xc"), ("fibre", "transverse")),
}


@dataclass
class Card:
    """Measured and fitted values stand above those that the study gives, and those above estimates."""

    given: dict[str, Any]
    estimates: dict[str, Any] = field(default_factory=dict)
    samples: dict[str, Sample] = field(default_factory=dict)
    fitted: dict[str, Any] = field(default_factory=dict)

    @property
    def is_filled(self) -> bool:
        return bool(self.estimates or self.samples or self.fitted)

    def add(self, key: str, values: Any) -> None:
        """A Sample, or any number of values."""
        if not isinstance(values, Sample) and not len(values):
            return
        sample = values if isinstance(values, Sample) else Sample.of(values)
        doubts = {"Pa": wrong_stress_unit(sample.mean, is_modulus(key)), "kg/m^3": wrong_density_unit(sample.mean)}
        if cause := doubts.get(CARD_UNITS[key]):
            raise InputError(f"{key}: {cause}")
        self.samples[key] = self.samples[key].pooled(sample) if key in self.samples else sample

    def fit(self, section: str, key: str, constants: Any) -> None:
        if key in self.fitted.setdefault(section, {}):
            raise InputError(f"another test has set {section}.{key} already: list all their files in one test")
        self.fitted[section][key] = constants

    def values(self, wanted: Reliability | None = None) -> dict[str, Any]:
        """With means, or with the characteristic values of strengths and toughnesses."""
        measured = {}
        for key, sample in self.samples.items():
            measured[key] = value = sample.characteristic(wanted) if wanted and key in RESISTANCES else sample.mean
            if value is None:
                raise InputError(f"a characteristic value of {key} needs at least 3 specimens, not {sample.count}")
            if key in RESISTANCES and value <= 0:
                raise InputError(f"{key} scatters so widely that its characteristic value is not above zero")
        return merged(self.estimates | self.given, measured | self.fitted)


@dataclass
class Draft:
    """`characteristic` is whether the cards get bounds instead of means."""

    path: Path
    notes: Notes
    wanted: Reliability
    characteristic: bool
    life_model: str
    material: Card
    core: Card
    interface: Card
    fibre_fractions: list[float] = field(default_factory=list)
    lives: dict[tuple[str, ...], list[RatioSeries]] = field(default_factory=lambda: defaultdict(list))
    mn_curve: dict[str, float] = field(default_factory=dict)

    @property
    def folder(self) -> Path:
        return self.path.parent

    @property
    def bound(self) -> Reliability | None:
        """That of the values on the cards, or None for means."""
        return self.wanted if self.characteristic else None

    @property
    def bound_name(self) -> str:
        return f"{100 * self.wanted.survival:g}/{100 * self.wanted.confidence:g} bound"

    @property
    def cards(self) -> dict[str, Card]:
        return {"material": self.material, "core": self.core, "interface": self.interface}

    def card_for(self, key: str, of: str) -> Card:
        return self.cards["interface" if key in INTERFACE_UNITS else of]

    def ply(self) -> Material:
        """The material as far as it is known, with mean values."""
        return as_material(self.material.values())

    def strength(self, key: str) -> float:
        if not (value := getattr(self.ply(), key)):
            raise InputError(f"this needs the static strength {key}: test it, or give it under 'material'")
        return float(value)


def as_material(values: dict[str, Any]) -> Material:
    material = defined("card", MaterialEntry.model_validate(values), {}, None)
    if not isinstance(material, Material):
        raise InputError("coupons give the values of one ply or laminate, so the material cannot be a fabric")
    return material


class Test(Entry):
    """Tests are reduced stage by stage, as later ones use what earlier ones found."""

    stage: ClassVar[int] = 0
    type: str
    name: str | None = None

    def kind(self) -> str:
        return self.type.replace("_", " ").capitalize()

    def title(self) -> str:
        return self.name or self.kind()

    @abstractmethod
    def reduce(self, draft: Draft, name: str) -> Finding:
        """Enters what the records give into the draft, and tells it under `name`."""


class DirectedTest(Test):
    """Of a ply that is loaded in one direction."""

    direction: Direction = "fibre"

    @property
    def axis(self) -> Axis:
        return AXES[self.direction]

    def title(self) -> str:
        return self.name or f"{self.kind()}, {self.direction}"

    def state_direction(self, draft: Draft, name: str) -> None:
        if "direction" not in self.model_fields_set:
            draft.notes.assume(f"{name}: no direction is given, so the load is taken to lie along the fibres.")


def is_modulus(key: str) -> bool:
    return key in STRESS_KEYS and key[0] in "EG"


def usual_unit(key: str, value: float) -> tuple[str, float]:
    """The unit in which people read a key of a card, and its size."""
    if CARD_UNITS[key] == "Pa":
        return ("GPa", 1e9) if is_modulus(key) and value >= 1e9 else ("MPa", 1e6)
    return CARD_UNITS[key].replace("^2", "²").replace("^3", "³"), 1.0


def in_words(key: str, value: float, digits: int = 4) -> str:
    unit, size = usual_unit(key, value)
    return f"{value / size:.{digits}g} {unit}".strip()


def values_in_words(values: dict[str, float]) -> str:
    return ", ".join(f"{key.replace('_', ' ')} = {in_words(key, value)}" for key, value in values.items())


def means_in_words(values: dict[str, list[float]]) -> str:
    return values_in_words({key: Sample.of(found).mean for key, found in values.items() if found})
