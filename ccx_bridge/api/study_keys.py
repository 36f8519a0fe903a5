"""The keywords of `StudyPlan.of`, for editors. Written by scripts/python_reference.py from each analysis's keys."""

from pathlib import Path
from typing import Any, Literal, Required, SupportsFloat, SupportsIndex, TypedDict

from .blade import BladeModel

Quantity = SupportsFloat | str  # a number in SI units or degrees, a text with its unit, or a pint quantity


class LifeKeys(TypedDict, total=False):
    title: str | Path | None
    blade: Required[str | Path | BladeModel]
    mesh: Any
    materials: Any
    doubtful_values: Literal["keep", "replace"]
    zones: Any
    masses: Any
    bonds: Any
    trailing_edge: Any
    stress_length: Quantity | None
    rotor: Any
    load_factor: Quantity
    years: Quantity
    site: Any
    recorded: Any
    aeroelastic: Any
    ultimate: Any
    model: Literal["shell", "beam"]
    blocks: Any
    thresholds: Any
    collapse_stiffness: Quantity
    safety: Any
    inspection: Any
    ply_drops: Any
    partial_factors: Any
    remedy: bool


class StaticKeys(TypedDict, total=False):
    title: str | Path | None
    blade: Required[str | Path | BladeModel]
    mesh: Any
    materials: Any
    doubtful_values: Literal["keep", "replace"]
    zones: Any
    masses: Any
    bonds: Any
    trailing_edge: Any
    stress_length: Quantity | None
    rotor: Any
    load_factor: Quantity
    loads: Required[Any]
    large_deflection: bool
    progressive: Any
    frd: bool
    criterion: Literal["hashin", "puck", "tsai_wu", "tsai_hill", "max_stress", "max_strain"]
    partial_factors: Any
    remedy: bool


class ModesKeys(TypedDict, total=False):
    title: str | Path | None
    blade: Required[str | Path | BladeModel]
    mesh: Any
    materials: Any
    doubtful_values: Literal["keep", "replace"]
    zones: Any
    masses: Any
    bonds: Any
    trailing_edge: Any
    stress_length: Quantity | None
    rotor: Any
    load_factor: Quantity
    modes: SupportsIndex
    rpm: Quantity
    frd: bool


class BucklingKeys(TypedDict, total=False):
    title: str | Path | None
    blade: Required[str | Path | BladeModel]
    mesh: Any
    materials: Any
    doubtful_values: Literal["keep", "replace"]
    zones: Any
    masses: Any
    bonds: Any
    trailing_edge: Any
    stress_length: Quantity | None
    rotor: Any
    load_factor: Quantity
    loads: Required[Any]
    modes: SupportsIndex
    frd: bool
    imperfection: Any
    partial_factors: Any
    remedy: bool


class EnvelopeKeys(TypedDict, total=False):
    title: str | Path | None
    blade: Required[str | Path | BladeModel]
    mesh: Any
    materials: Any
    doubtful_values: Literal["keep", "replace"]
    zones: Any
    masses: Any
    bonds: Any
    trailing_edge: Any
    stress_length: Quantity | None
    rotor: Any
    load_factor: Quantity
    wind: Any
    cases: Any
    parked_pitch: Quantity | None
    safety: Any
    limits: Any
    criterion: Literal["hashin", "puck", "tsai_wu", "tsai_hill", "max_stress", "max_strain"]
    buckling: Literal["governing", "every_case", "none"]
    partial_factors: Any
    aeroelastic: Any
    imperfection: Any
    remedy: bool


class DesignKeys(TypedDict, total=False):
    title: str | Path | None
    wind: Any
    cases: Any
    parked_pitch: Quantity | None
    safety: Any
    limits: Any
    criterion: Literal["hashin", "puck", "tsai_wu", "tsai_hill", "max_stress", "max_strain"]
    buckling: Literal["governing", "every_case", "none"]
    load_factor: Quantity
    partial_factors: Any
    rotor: Required[Any]
    airfoil: Required[Any]
    planform: Any
    structure: Any
    compare: Any
    materials: Any
    mesh: Any
    rounds: SupportsIndex


class SpecimenKeys(TypedDict, total=False):
    title: str | Path | None
    type: Required[Literal["dcb", "enf", "mmb", "slb", "lap_joint"]]
    method: Literal["cohesive", "vcct"]
    geometry: Required[Any]
    ply: Required[Any]
    layup: str | Path | None
    crack_after_ply: SupportsIndex | None
    adhesive: Any
    core: Any
    interface: Required[Any]
    growth: Quantity | None
    fatigue: Any
    mesh: Any
    materials: Any


class SubmodelKeys(TypedDict, total=False):
    title: str | Path | None
    blade: Required[str | Path | BladeModel]
    mesh: Any
    materials: Any
    doubtful_values: Literal["keep", "replace"]
    zones: Any
    masses: Any
    bonds: Any
    trailing_edge: Any
    stress_length: Quantity | None
    rotor: Any
    load_factor: Quantity
    years: Quantity
    site: Any
    recorded: Any
    aeroelastic: Any
    ultimate: Any
    detail: Literal["section", "web_joint", "web_end", "trailing_edge", "ply_drop"] | None
    place: Any
    age: Quantity
    loads: Any
    stress_ratio: Quantity
    joints: Any
    solid: Any
    interface: Any
    ply_interface: Any
    flaw: Any
    ply_drop: Any


class TestKeys(TypedDict, total=False):
    title: str | Path | None
    blade: str | Path | BladeModel
    mesh: Any
    materials: Any
    doubtful_values: Literal["keep", "replace"]
    zones: Any
    masses: Any
    bonds: Any
    trailing_edge: Any
    stress_length: Quantity | None
    rotor: Any
    load_factor: Quantity
    length: Quantity | None
    cases: Any
    measurements: Any
    synthetic: bool
    magnitudes: bool
    tolerance: Any
    accuracy: Any
    large_deflection: bool
    own_weight: bool
    tare: bool
    root_stiffness: Quantity | None
    fit: Any
    stiffness_change: Quantity
    collapse_stiffness: Quantity


class CouponKeys(TypedDict, total=False):
    title: str | Path | None
    tests: Any
    predict: Any
    material: Any
    core: Any
    interface: Any
    basis: Literal["mean", "characteristic"]
    survival: Quantity
    confidence: Quantity
    life_model: Literal["curves", "goodman", "harris"]


class ScreeningKeys(TypedDict, total=False):
    title: str | Path | None
    blade: str | Path | BladeModel
    mesh: Any
    materials: Any
    doubtful_values: Literal["keep", "replace"]
    zones: Any
    masses: Any
    bonds: Any
    trailing_edge: Any
    stress_length: Quantity | None
    rotor: Any
    load_factor: Quantity
    loads: Any
    places: Any
    years: Quantity
    cycles_per_year: Quantity | None
    rpm: Quantity | None
    slope: Quantity
    safety: Any
    reversed_share: Quantity
    curve: Any
    programs: Any
    magnification: Any
    damage_limit: Quantity
