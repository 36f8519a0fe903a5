"""The keys of a specimen study, and the specimen that they describe."""

from typing import Annotated, Any, Literal, Self

import numpy as np
from pydantic import BeforeValidator, Field, model_validator

from ...arrays import Floats
from ...errors import InputError
from ...files.schema import Entry, Listed, at
from ...files.units import Force, Length, NotNegative, Positive, PositiveLength, PositiveNumber
from ...fracture.specimens import LoadBlock
from ...materials.audit import elastic_only
from ...materials.elasticity import averaged, for_solids, turned_stiffness
from ...materials.entry import MaterialEntry, define, defined, find
from ...materials.interface import InterfaceOrCard, Ratio, read_interface, require_strengths
from ...materials.material import Fabric, FabricPly, Materials
from ...materials.stacking import StackItem, parse_stack
from ...mesh.specimen import ADHESIVE, Kind, Lamina, Specimen
from ...notes import Notes
from ..study import Run, Study

OWN_KEYS = {"dcb": (), "enf": ("span",), "slb": ("span",), "mmb": ("span", "lever"), "lap_joint": ("overlap",)}
MOST_SLENDER = 2000  # length over the thinner arm

NamedMaterial = Annotated[MaterialEntry, BeforeValidator(lambda v: {"from": v} if isinstance(v, str) else v)]
Lowered = BeforeValidator(lambda v: v.lower().replace(" ", "_").replace("-", "_") if isinstance(v, str) else v)


def _as_stack(value: Any) -> Any:
    return "/".join(map(str, value)) if isinstance(value, list) else value


class SpecimenGeometry(Entry):
    length: PositiveLength | None = None
    span: PositiveLength | None = None
    width: PositiveLength
    arm: PositiveLength
    lower_arm: PositiveLength | None = None
    crack: Annotated[Length, NotNegative] = 0.0
    lever: PositiveLength | None = None
    overlap: PositiveLength | None = None
    adhesive: PositiveLength | None = None
    core: PositiveLength | None = None


class LoadBlockEntry(Entry):
    load: Annotated[Force, Positive] | None = None
    displacement: PositiveLength | None = None
    R: Ratio = 0.1
    cycles: PositiveNumber

    @model_validator(mode="after")
    def _one_peak(self) -> Self:
        if (self.load is None) == (self.displacement is None):
            raise ValueError("give the peak of the cycles as either 'load' or 'displacement'")
        return self

    def build(self) -> LoadBlock:
        return LoadBlock(self.load or self.displacement or 0, self.load is not None, self.R, self.cycles)


class SpecimenMesh(Entry):
    size: PositiveLength | None = None
    across: Annotated[int, Field(ge=1, le=40)] | None = None


class Settings(Study):
    type: Annotated[Kind, Lowered]
    method: Annotated[Literal["cohesive", "vcct"], Lowered] = "cohesive"
    geometry: SpecimenGeometry
    ply: NamedMaterial
    layup: Annotated[str, BeforeValidator(_as_stack)] | None = None
    crack_after_ply: Annotated[int, Field(ge=1)] | None = None
    adhesive: NamedMaterial | None = None
    core: NamedMaterial | None = None
    interface: InterfaceOrCard
    growth: PositiveLength | None = None
    fatigue: Annotated[list[LoadBlockEntry], Listed] = Field(default_factory=list)
    mesh: SpecimenMesh = SpecimenMesh()
    materials: dict[str, MaterialEntry] = Field(default_factory=dict)


def specimen_of(study: Settings, run: Run) -> Specimen:
    with at(run.path, "interface"):
        interface = read_interface(study.interface, run.path.parent, run.notes)
        if study.method == "cohesive":
            require_strengths(interface)
        if study.fatigue and study.method == "vcct" and not interface.paris:
            raise InputError("fatigue by VCCT needs the Paris law: give 'paris' with C and m")
        if study.fatigue and study.method == "cohesive" and interface.law != "bilinear":
            raise InputError("cohesive fatigue (CF20) is defined for the bilinear law only")
    g, (upper, lower) = study.geometry, _arms(study, run)
    length, span = _lengths(study, run)
    specimen = Specimen(
        study.type, upper, lower, interface, length, g.width, g.crack, span, g.lever or 0, g.overlap or 0
    )
    _refuse_impossible(study, specimen, run)
    return specimen


def _lengths(study: Settings, run: Run) -> tuple[float, float]:
    g, own = study.geometry, OWN_KEYS[study.type]
    for key in ("span", "lever", "overlap"):
        if getattr(g, key) and key not in own:
            run.notes.warn(f"geometry.{key} is not used by a specimen of type {study.type}.")
    length, span = g.length or (g.span if "span" in own else None), g.span or g.length
    for key, value in {"length": length, **{key: getattr(g, key) for key in own if key != "span"}}.items():
        if not value:
            with at(run.path, "geometry"):
                raise InputError(f"the key '{key}' is missing: a specimen of type {study.type} needs it")
    if "span" in own and not g.span:
        run.notes.assume("The span is not given, so the supports stand at the specimen's ends.")
    return length or 0, span or 0


def _refuse_impossible(study: Settings, s: Specimen, run: Run) -> None:
    def mm(length: float) -> str:
        return f"{1e3 * length:.5g} mm"

    bends, thickness = "span" in OWN_KEYS[s.kind], sum(s.arms)
    room = s.ligament + s.crack if not bends else s.span / 2
    end = "the middle load" if bends else "the specimen's end" if s.kind == "dcb" else "the middle of the overlap"
    faults = [
        ("span", bends and s.span > s.length, f"the span ({mm(s.span)}) exceeds the length ({mm(s.length)})"),
        ("overlap", s.overlap >= s.length, "the overlap must be shorter than the length between the grips"),
        ("crack", s.crack >= 0.98 * room, f"the crack ({mm(s.crack)}) must end before {end} ({mm(room)})"),
        ("crack", not s.crack and (s.kind != "lap_joint" or study.method == "vcct"), "a starter crack is needed"),
        ("arm", thickness >= s.length / 2, f"the specimen is {mm(thickness)} thick but only {mm(s.length)} long"),
        ("arm", s.length > MOST_SLENDER * min(s.arms), f"an arm of {mm(min(s.arms))} is a foil at {mm(s.length)} long"),
        (
            "width",
            not 1e-3 < s.width / s.length < 10,
            f"a width of {mm(s.width)} does not fit {mm(s.length)} of length",
        ),
        ("lever", s.lever > 50 * s.span, f"a lever of {mm(s.lever)} does not fit a span of {mm(s.span)}"),
    ]
    for key, is_wrong, cause in faults:
        if is_wrong:
            with at(run.path, "geometry", key):
                raise InputError(f"{cause}. A bare number is in metres." if "mm" in cause else cause)
    if study.growth and study.growth > 0.97 * s.ligament:
        with at(run.path, "growth"):
            raise InputError(f"the crack can grow {mm(0.97 * s.ligament)} at most")
    if s.kind == "mmb" and s.lever < s.span / 6:
        run.notes.warn("The lever is shorter than a sixth of the span, so the crack stays shut: this is an ENF test.")
    if s.length > 5:
        run.notes.warn(f"A specimen of {s.length:g} m is implausible. A bare number is in metres; write '150 mm'.")


def _arms(study: Settings, run: Run) -> tuple[tuple[Lamina, ...], tuple[Lamina, ...]]:
    """A bond cracks in the middle of its adhesive, and a sandwich under its upper face."""
    g, materials = study.geometry, define(study.materials, {}, run.path)
    for key in ("ply", "adhesive", "core"):
        entry, thickness = getattr(study, key), key == "ply" or getattr(g, key)
        if bool(entry) != bool(thickness):
            with at(run.path, *([key] if entry else ["geometry", key])):
                raise InputError(f"give both the material '{key}' and its thickness 'geometry.{key}'")
        if entry:
            with at(run.path, key):
                materials[key] = defined(key, entry, materials, run.path)
    if g.core and (g.adhesive or study.type == "lap_joint"):
        with at(run.path, "core"):
            raise InputError("a specimen with a core can be neither bonded nor a lap joint")
    with at(run.path, "layup"):
        items = parse_stack(study.layup or "0/0", frozenset(materials))
        items = items * 2 if len(items) == 1 else items
    count = study.crack_after_ply or len(items) // 2
    if count >= len(items) or (len(items) % 2 and not study.crack_after_ply):
        with at(run.path, "crack_after_ply"):
            raise InputError(f"the layup has {len(items)} plies: name one from 1 to {len(items) - 1} above the crack")
    if not study.layup:
        run.notes.assume("No layup is given, so the ply's first axis lies along the specimen.")
    with at(run.path):
        upper = _laminate(items[:count][::-1], g.arm, materials, run.notes)
        lower = _laminate(items[count:], g.lower_arm or g.arm, materials, run.notes)
        if g.adhesive:
            half = Lamina(ADHESIVE, _stiffness("adhesive", 0, materials, run.notes), g.adhesive / 2)
            return (half, *upper), (half, *lower)
        if g.core:
            return upper, (Lamina("core", _stiffness("core", 0, materials, run.notes), g.core), *lower)
    return upper, lower


def _laminate(items: list[StackItem], thickness: float, materials: Materials, notes: Notes) -> tuple[Lamina, ...]:
    """Plies without a thickness of their own share what the others leave of the arm."""
    given, unknown = sum(item.thickness or 0 for item in items), sum(not item.thickness for item in items)
    if given >= thickness if unknown else abs(given / thickness - 1) > 0.01:
        raise InputError(f"layup: its plies take {1e3 * given:.4g} mm of an arm of {1e3 * thickness:.4g} mm")
    sheets = []
    for item in items:
        stiffness = _stiffness(item.material or "ply", item.angle, materials, notes)
        part = f"{item.material} in the arm" if item.material else "ply"
        sheets.append(Lamina(part, stiffness, item.thickness or (thickness - given) / unknown))
    return tuple(sheets)


def _stiffness(name: str, angle: float, materials: Materials, notes: Notes) -> Floats:
    """A fabric counts as one solid."""
    material, stiffnesses = find(name, materials), []
    plies = material.plies if isinstance(material, Fabric) else (FabricPly(name, 0, 1),)
    for ply in plies:
        if isinstance(plain := find(ply.material, materials), Fabric):
            raise InputError(f"the fabric '{name}' holds another fabric, '{ply.material}'")
        if plain.source:
            notes.assume(f"{plain.name}: {plain.source.rstrip('.')}.")
        stiffnesses.append(turned_stiffness(for_solids(elastic_only(plain, notes), notes), angle + ply.angle))
    return averaged(np.array(stiffnesses), np.array([ply.share for ply in plies]))
