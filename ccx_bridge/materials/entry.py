"""Materials as users write them: in blade files, as overrides in studies, in cards and in the library."""

from dataclasses import replace
from functools import cache
from pathlib import Path
from typing import Annotated, Any, Literal, Self

from pydantic import Field, model_validator

from ..errors import InputError, choices
from ..files.schema import Entry, at, check_format, validate
from ..files.units import (
    Angle,
    Density,
    Number,
    PositiveLength,
    PositiveNumber,
    PositiveStress,
    Strength,
    Stress,
    Toughness,
)
from ..files.yaml_file import read_yaml
from . import material as model
from .material import DIRECTIONS, MODES, Fabric, Material, Materials

CARD_FORMAT = 1
MOST_CURVES = 10
MOST_SCATTER = 5.0  # of log10 of a life
MOST_FABRIC_PLIES = 100
Slope = Annotated[Number, Field(ge=1)]


class CurveEntry(Entry):
    R: Number
    strength: PositiveStress
    slope: Slope


class LifeEntry(Entry):
    slope: Slope | None = None
    A: Number | None = None
    B: PositiveNumber | None = None
    f: PositiveNumber = 1.06
    curves: Annotated[list[CurveEntry], Field(min_length=1, max_length=MOST_CURVES)] | None = None
    scatter: Annotated[Number, Field(ge=0, le=MOST_SCATTER)] | None = None

    @model_validator(mode="after")
    def _one_model(self) -> Self:
        given = {key for key in ("slope", "A", "B", "curves") if getattr(self, key) is not None}
        if given not in ({"slope"}, {"A", "B"}, {"curves"}):
            raise ValueError("give one of: 'slope' (Goodman), 'A' and 'B' (Harris), or 'curves' (S-N)")
        ratios = [curve.R for curve in self.curves or ()]
        if 1 in ratios or len(set(ratios)) < len(ratios):
            raise ValueError("each curve needs a ratio R of its own, other than 1")
        return self

    def build(self) -> model.LifeModel:
        if self.curves:
            return model.SNCurves(tuple(model.SNCurve(c.R, c.strength, c.slope) for c in self.curves))
        if self.A is not None and self.B is not None:
            return model.Harris(self.A, self.B, self.f)
        assert self.slope is not None
        return model.Goodman(self.slope)


class FatigueEntry(Entry):
    slope: Slope | None = None
    law: Literal["measured", "goodman"] | None = None
    fibre: LifeEntry | None = None
    transverse: LifeEntry | None = None
    shear: LifeEntry | None = None

    @model_validator(mode="after")
    def _shear_has_no_sign(self) -> Self:
        if self.shear and any(abs(curve.R) > 1 for curve in self.shear.curves or ()):
            raise ValueError("shear has no sign, so give its curves with R from -1 to 1")
        if self.law == "goodman" and not self.slope:
            raise ValueError("'law: goodman' needs a 'slope'")
        return self

    def over(self, base: Material) -> dict[str, Any]:
        """The material's fields. A slope or a law for all directions takes the place of the base's laws."""
        starts_anew = bool(self.slope or self.law)
        general = model.Goodman(self.slope) if self.slope and self.law == "goodman" else None
        life = _by_key(self, DIRECTIONS, (general,) * len(DIRECTIONS) if starts_anew else base.life)
        scatter = [
            own.scatter if (own := getattr(self, key)) else None if starts_anew else old
            for key, old in zip(DIRECTIONS, base.scatter, strict=True)
        ]
        return {"life": life, "scatter": tuple(scatter), "slope": self.slope or base.slope}


class StrengthCurveEntry(Entry):
    alpha: PositiveNumber
    beta: PositiveNumber

    def build(self) -> model.StrengthLoss:
        return model.StrengthLoss(self.alpha, self.beta)


class StrengthLossEntry(Entry):
    fibre_tension: StrengthCurveEntry | None = None
    fibre_compression: StrengthCurveEntry | None = None
    matrix_tension: StrengthCurveEntry | None = None
    matrix_compression: StrengthCurveEntry | None = None
    shear: StrengthCurveEntry | None = None


class StiffnessCurveEntry(Entry):
    lambda_: PositiveNumber = Field(alias="lambda")
    gamma: PositiveNumber
    failure_strain: PositiveNumber | None = None

    def build(self) -> model.StiffnessLoss:
        return model.StiffnessLoss(self.lambda_, self.gamma, self.failure_strain)


class StiffnessLossEntry(Entry):
    fibre: StiffnessCurveEntry | None = None
    transverse: StiffnessCurveEntry | None = None
    shear: StiffnessCurveEntry | None = None


class FabricPlyEntry(Entry):
    material: str
    angle: Angle = 0
    share: PositiveNumber = 1


class MaterialEntry(Entry):
    base: str | None = Field(None, alias="from")
    card: str | None = None
    source: str | None = None
    kind: model.Kind | None = None
    fibre: model.Fibre | None = None
    construction: model.Construction | None = None
    thickness: PositiveLength | None = None
    plies: Annotated[list[FabricPlyEntry], Field(min_length=1, max_length=MOST_FABRIC_PLIES)] | None = None
    density: Density | None = None
    E: Stress | None = None
    G: Stress | None = None
    nu: Number | None = None
    E1: Stress | None = None
    E2: Stress | None = None
    E3: Stress | None = None
    G12: Stress | None = None
    G13: Stress | None = None
    G23: Stress | None = None
    nu12: Number | None = None
    nu23: Number | None = None
    Xt: Strength | None = None
    Xc: Strength | None = None
    Yt: Strength | None = None
    Yc: Strength | None = None
    S: Strength | None = None
    GIc: Annotated[Toughness, Field(gt=0)] | None = None
    GIIc: Annotated[Toughness, Field(gt=0)] | None = None
    fatigue: FatigueEntry | None = None
    damage_rule: model.DamageRule | None = None
    strength_loss: StrengthLossEntry | None = None
    stiffness_loss: StiffnessLossEntry | None = None
    failed_stiffness: Annotated[Number, Field(ge=1e-4, le=1)] | None = None
    assess: bool | None = None

    @model_validator(mode="before")
    @classmethod
    def _name_of_a_card(cls, data: Any) -> Any:
        def is_file(name: object) -> bool:
            return isinstance(name, str) and name.lower().endswith((".yaml", ".yml"))

        if isinstance(data, dict) and is_file(data.get("from")) and "card" not in data:
            return {"card" if key == "from" else key: value for key, value in data.items()}
        return {"card": data} if is_file(data) else data

    def given(self) -> dict[str, Any]:
        return {key: value for key, value in self if value is not None and key not in ("base", "card", "source")}

    def written(self) -> dict[str, Any]:
        """As a file holds it, in bare SI numbers."""
        return self.model_dump(mode="json", by_alias=True, exclude_unset=True, exclude_none=True)


class MaterialCard(Entry):
    format: int
    title: str | None = None
    material: MaterialEntry


def with_card(entry: MaterialEntry, path: Path | None) -> MaterialEntry:
    """The entry with the values of the card that it names, under its own. `path` is the file that holds the entry."""
    if entry.card is None:
        return entry
    file = (path.parent if path else Path()) / entry.card
    data = read_yaml(file)
    if "material" not in data or "analysis" in data:
        raise InputError(f"{file}: this is not a material card, which has the keys 'format' and 'material'")
    check_format(data, file, CARD_FORMAT)
    card = validate(MaterialCard, data, file).material
    if card.card:
        raise InputError(f"{file}: a card cannot name another card")
    source = "; ".join(filter(None, [card.source or file.name, entry.source]))
    return MaterialEntry.model_validate(merged(card.written(), entry.written()) | {"card": None, "source": source})


def merged(under: dict[str, Any], over: dict[str, Any]) -> dict[str, Any]:
    """Two entries as files hold them, one laid over the other. Fatigue constants go direction by direction."""
    result = under | over
    for key in {"fatigue", "strength_loss", "stiffness_loss"} & under.keys() & over.keys():
        if not over[key].keys() & {"slope", "law"}:
            result[key] = under[key] | over[key]
    return result


def define(entries: dict[str, MaterialEntry], known: Materials, path: Path | None) -> Materials:
    """`known` with each entry laid over its namesake, or over the material that it names in `from`."""
    materials = dict(known)
    for name, entry in entries.items():
        with at(path, "materials", name):
            materials[name] = defined(name, entry, materials, path)
    return materials


def defined(name: str, entry: MaterialEntry, materials: Materials, path: Path | None) -> Material | Fabric:
    """One entry of the file at `path`, among the materials that are known so far."""
    entry = with_card(entry, path)
    base = find(entry.base, materials) if entry.base else materials.get(name, Material(name))
    return replace(_overlay(base, entry), name=name, source="; ".join(filter(None, [base.source, entry.source])))


def find(name: str, materials: Materials) -> Material | Fabric:
    """A material of the blade, or else of the library."""
    if name in materials:
        return materials[name]
    if name in library():
        return library()[name]
    raise InputError(f"the material '{name}' is not defined. {choices(name, [*materials, *library()])}")


@cache
def library() -> Materials:
    path = Path(__file__).with_name("library.yaml")
    entries = {name: validate(MaterialEntry, data, path, [name]) for name, data in read_yaml(path).items()}
    return define(entries, {}, path)


def _overlay(base: Material | Fabric, entry: MaterialEntry) -> Material | Fabric:
    given = entry.given()
    if entry.plies or isinstance(base, Fabric):
        if extra := sorted(set(given) - {"plies", "thickness"}):
            raise InputError(f"a fabric takes its properties from its plies, so '{extra[0]}' belongs to those")
        if entry.plies:
            total = sum(ply.share for ply in entry.plies)
            plies = tuple(model.FabricPly(ply.material, ply.angle, ply.share / total) for ply in entry.plies)
            base = Fabric(base.name, plies, base.thickness)
        return replace(base, thickness=entry.thickness or base.thickness)

    if given.keys() & {"E", "G", "nu"} and given.keys() & {"E1", "E2", "G12", "nu12"}:
        raise InputError("give either E, G and nu (isotropic) or E1, E2, G12 and nu12, not both")
    isotropic = "E" in given or (base.isotropic and not given.keys() & {"E1", "E2"})
    if isotropic:
        spread = {"E": ("E1", "E2", "E3"), "G": ("G12", "G13", "G23"), "nu": ("nu12", "nu23")}
        for key, targets in (spread | {"Xt": ("Xt", "Yt"), "Xc": ("Xc", "Yc")}).items():
            given = (dict.fromkeys(targets, given.pop(key)) if key in given else {}) | given
        given.setdefault("kind", "resin" if base.kind == "ply" else base.kind)
    elif given.keys() & {"G", "nu"}:
        raise InputError("G and nu belong to an isotropic material, which needs E; a ply takes G12 and nu12")
    if fatigue := given.pop("fatigue", None):
        given |= fatigue.over(base)
    if entry.strength_loss:
        given["strength_loss"] = _by_key(entry.strength_loss, MODES, base.strength_loss)
    if entry.stiffness_loss:
        given["stiffness_loss"] = _by_key(entry.stiffness_loss, DIRECTIONS, base.stiffness_loss)
    return replace(base, isotropic=isotropic, **given)


def _by_key(entry: Entry, keys: tuple[str, ...], otherwise: tuple[Any, ...]) -> tuple[Any, ...]:
    parts = [getattr(entry, key) for key in keys]
    return tuple(part.build() if part else old for part, old in zip(parts, otherwise, strict=True))
