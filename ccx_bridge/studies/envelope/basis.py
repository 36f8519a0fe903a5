"""What a blade is checked against: a wind class, load cases, partial factors and limits."""

import re
from typing import Annotated, Any, Literal, Self

import numpy as np
from pydantic import AfterValidator, BeforeValidator, Field, model_validator

from ...blade.definition import Blade
from ...blade.turbine import REFERENCE_WIND, DesignSite
from ...design.cases import CASES, GROUPS, SHAH_RUNNING_WIND, TO_FAILURE, Situations, instants_of
from ...design.envelope import Resistance
from ...design.instants import Instants
from ...design.partial_factors import Factors, plain_factors
from ...errors import InputError, choices
from ...files.schema import Entry
from ...files.units import Angle, Density, Number, Positive, PositiveLength, PositiveNumber, Speed
from ...loads.iec import Conditions
from ...loads.rotor import AIR_DENSITY, NORMAL_SHEAR, Rotor
from ...loads.wind import REFERENCE_INTENSITY
from ...notes import Notes
from ...strength.failure_indices import Criterion
from ..partial_factors import NamedSet, on_loads, own_factor, refuse_both, state_set
from ..study import state_defaults

Factor = Annotated[Number, Field(ge=0.5, le=10)]
USUAL_SOURCE = "after IEC 61400-1, without allowance for ageing or manufacture"
_CLASS = re.compile(r"(I{1,3}|[123]) ?(A\+|[ABC])")


def _wind_class(name: str) -> str:
    if not (found := _CLASS.fullmatch(name.strip().upper())):
        hint = ". For class S, give 'reference_wind' and 'intensity' instead" * (name.strip().upper() == "S")
        raise ValueError(f"should be I, II or III followed by A+, A, B or C, as in IB, not {name!r:.40}{hint}")
    return ("I" * int(found[1]) if found[1].isdigit() else found[1]) + found[2]


def _case_names(given: Any) -> list[str]:
    known = {name.lower(): [name] for name in CASES} | {name.lower(): names for name, names in GROUPS.items()}
    known |= {number: [name] for name, case in CASES.items() for number in re.findall(r"\d\.\d", case.about)}
    names = []
    for name in map(str, given if isinstance(given, list) else [given]):
        if not (found := known.get(name.lower().removeprefix("dlc").strip())):
            raise ValueError(f"unknown load case '{name:.40}'. {choices(name, [*GROUPS, *CASES])}")
        names += found
    return list(dict.fromkeys(names))


class WindEntry(Entry):
    wind_class: Annotated[str, AfterValidator(_wind_class)] = Field(default="IB", alias="class")
    reference_wind: Annotated[Speed, Field(ge=20, le=100)] | None = None
    intensity: Annotated[Number, Field(gt=0, le=0.6)] | None = None
    shear: Annotated[Number, Field(ge=-0.5, le=1)] = NORMAL_SHEAR
    air_density: Annotated[Density, Positive] = AIR_DENSITY
    seed: Annotated[int, Field(ge=0)] = 1
    running_storm: Annotated[Speed, Field(gt=0, le=100)] = SHAH_RUNNING_WIND


class SafetyEntry(Entry):
    normal: Factor = 1.35
    abnormal: Factor = 1.1
    strength: Factor = 1.3
    buckling: Factor = 1.2
    deflection: Factor = 1.1


class LimitsEntry(Entry):
    tip_deflection: PositiveLength | None = None
    tower_clearance: PositiveLength | None = None


class Basis(Entry):
    wind: WindEntry = WindEntry()
    cases: Annotated[list[str], Field(min_length=1), BeforeValidator(_case_names)] = GROUPS["iec"]
    parked_pitch: Annotated[Angle, Field(ge=-180, le=180)] | None = None
    safety: SafetyEntry = SafetyEntry()
    limits: LimitsEntry = LimitsEntry()
    criterion: Criterion = "hashin"
    buckling: Literal["governing", "every_case", "none"] = "governing"
    load_factor: PositiveNumber = 1.0
    partial_factors: NamedSet = None

    @model_validator(mode="after")
    def _has_one_set(self) -> Self:
        refuse_both(self.partial_factors, self.safety, ("strength", "buckling"))
        return self

    @property
    def resistance(self) -> Resistance:
        if self.partial_factors:
            factors = self.partial_factors.factors(all_directions=True)
        else:
            factors = plain_factors(*(own_factor(self.safety, key, USUAL_SOURCE) for key in ("strength", "buckling")))
        return Resistance(self.criterion, factors, self.safety.deflection)

    @property
    def on_loads(self) -> Factors:
        keys = {"normal loads": "normal", "abnormal loads": "abnormal", "deflection": "deflection"}
        return on_loads(self.load_factor) | {on: own_factor(self.safety, key, USUAL_SOURCE) for on, key in keys.items()}


def _at_design_site(wind: WindEntry, design: DesignSite, notes: Notes) -> WindEntry:
    """With what the blade's file says in place of the usual defaults. The standard sets the shear."""
    given: dict[str, Any] = {"air_density": design.air_density} if design.air_density else {}
    if design.wind_class or design.turbulence:
        given["wind_class"] = (design.wind_class or "I") + (design.turbulence or "B")
    if taken := {key: value for key, value in given.items() if key not in wind.model_fields_set}:
        notes.assume(f"From the blade's file: {', '.join(f'{key} = {value}' for key, value in taken.items())}.")
    return wind.model_copy(update=taken)


def situations_of(basis: Basis, blade: Blade, notes: Notes) -> Situations:
    wind = _at_design_site(basis.wind, blade.site, notes)
    rotor = Rotor.of(blade, notes, wind.air_density, wind.shear)
    speed_class = wind.wind_class.rstrip("ABC+")
    reference = wind.reference_wind or REFERENCE_WIND[speed_class]
    intensity = wind.intensity or REFERENCE_INTENSITY[wind.wind_class.removeprefix(speed_class)]
    conditions = Conditions(reference, intensity, 2 * rotor.radius, rotor.hub_height, wind.shear)
    usual = wind.wind_class if "wind_class" in wind.model_fields_set else f"{wind.wind_class}, by default"
    notes.assume(
        f"The wind is of IEC 61400-1's class {'S' if wind.reference_wind or wind.intensity else usual}: a reference "
        f"wind of {reference:g} m/s, a reference intensity of {intensity:g} and a 50-year gust of "
        f"{conditions.gust_50_years:g} m/s."
    )
    state_defaults(wind, "wind", notes, {"shear": "", "air_density": " kg/m³"})
    parked = None if basis.parked_pitch is None else float(np.radians(basis.parked_pitch))
    return Situations(rotor, conditions, notes, wind.seed, parked, wind.running_storm)


def checked_instants(basis: Basis, situations: Situations) -> Instants:
    """Those of the cases that the blade must pass. Shah's seventh goes to failure, from the loads of his sixth."""
    safety, names = basis.safety, list(dict.fromkeys("shah-6" if name == TO_FAILURE else name for name in basis.cases))
    on_resistance = f", {safety.strength:g} on strength, {safety.buckling:g} on buckling" * (not basis.partial_factors)
    situations.notes.assume(
        f"Partial factors: {safety.normal:g} on normal and {safety.abnormal:g} on abnormal loads{on_resistance} and "
        f"{safety.deflection:g} on deflection. Every figure includes them."
        + " They are the defaults, and allow for neither ageing nor manufacture."
        * (not safety.model_fields_set and not basis.partial_factors)
    )
    if basis.partial_factors:
        state_set(basis.partial_factors, basis.resistance.factors, situations.notes)
    for key, limit in basis.limits:
        if limit and limit > situations.rotor.radius:
            raise InputError(f"limits.{key} is longer than the blade. A bare number is in m: is '{limit:g} mm' meant?")
    instants = instants_of(situations, names, basis.load_factor * safety.normal, basis.load_factor * safety.abnormal)
    if basis.limits.tower_clearance and not instants.passes_tower.any():
        raise InputError("limits.tower_clearance needs a case in which the blade passes the tower: one of IEC's")
    return instants
