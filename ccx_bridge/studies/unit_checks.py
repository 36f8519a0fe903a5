"""Sizes and stresses as a lab measures them. One that has plainly lost its unit is refused, with the likely meaning."""

from typing import Annotated

from pydantic import AfterValidator

from ..arrays import Floats
from ..files.units import SOFTEST, WEAKEST, Density, Length, NotNegative, Positive, PositiveLength, Stress, bare_pascals
from .records import Records

LEAST_DENSITY = 10.0


def wrong_stress_unit(value: float, is_modulus: bool = False) -> str:
    """Why the value cannot be meant, or nothing."""
    if not 0 < abs(value) < (SOFTEST if is_modulus else WEAKEST):
        return ""
    unit = "GPa" if is_modulus and value < 1000 else "MPa"
    return f"{value:.4g} Pa is too small.{bare_pascals(float(f'{value:.4g}'), unit)}"


def refuse_bare_stresses(records: Records, stresses: Floats) -> None:
    small = (stresses > 0) & (stresses < WEAKEST)
    records.refuse(small, wrong_stress_unit(stresses[small.argmax()]))


def wrong_density_unit(value: float) -> str:
    meant = f"{value:.4g} kg/m³ is too light. A bare number is in kg/m³: is '{value:.4g} g/cm3' meant?"
    return meant * (value < LEAST_DENSITY)


def _wrong_length_unit(value: float, most: float) -> str:
    return f"{value:g} m is too large. A bare number is in m: is '{value:g} mm' meant?" * (value > most)


def _refused(value: float, cause: str) -> float:
    if cause:
        raise ValueError(cause)
    return value


_THIN = AfterValidator(lambda value: _refused(value, _wrong_length_unit(value, 0.4)))
_SHORT = AfterValidator(lambda value: _refused(value, _wrong_length_unit(value, 4)))

WorkingStress = Annotated[Stress, AfterValidator(lambda value: _refused(value, wrong_stress_unit(value)))]
SolidDensity = Annotated[Density, Positive, AfterValidator(lambda value: _refused(value, wrong_density_unit(value)))]
Thickness = Annotated[PositiveLength, _THIN]
SmallDistance = Annotated[Length, NotNegative, _THIN]
SpecimenLength = Annotated[PositiveLength, _SHORT]
SpecimenDistance = Annotated[Length, NotNegative, _SHORT]
