"""Moduli and strengths from the records of tensile coupons and of sandwich beams."""

from dataclasses import dataclass

import numpy as np

from ..arrays import Flags, Floats
from ..errors import InputError
from .scatter import FittedLine, fit_line

MODULUS_STRAINS = (0.0005, 0.0025)
SHEAR_MODULUS_STRAINS = (0.001, 0.005)
LARGEST_SHEAR_STRAIN = 0.05
LINEAR_LOADS = (0.1, 0.5)  # of the peak


def rising(load: Floats) -> Flags:
    """The rows up to the peak."""
    return np.arange(len(load)) <= load.argmax()


def modulus_rows(stress: Floats, strain: Floats, window: tuple[float, float]) -> Flags:
    """The rows before the peak whose strains lie in the window."""
    rows = rising(stress) & (strain >= window[0] * (1 - 1e-9)) & (strain <= window[1] * (1 + 1e-9))
    if rows.sum() < 3:
        raise InputError(
            f"the modulus needs at least 3 points between {100 * window[0]:.3g} and {100 * window[1]:.3g} % strain, "
            f"not {rows.sum()}. The record reaches {100 * np.nanmax(strain):.3g} %: check the unit, or set 'strains'"
        )
    return rows


def shear_strength(stress: Floats, strain: Floats) -> float:
    """The largest stress up to 5 % shear strain, beyond which the fibres of a ±45° coupon turn into the load."""
    beyond = np.flatnonzero(strain > LARGEST_SHEAR_STRAIN)
    if not len(beyond) or not beyond[0]:
        return float(stress.max())
    across = slice(beyond[0] - 1, beyond[0] + 1)
    before_limit = stress[: beyond[0]].max()
    at_limit = np.interp(LARGEST_SHEAR_STRAIN, strain[across], stress[across])
    return float(np.fmax(before_limit, at_limit))


def initial_line(load: Floats, displacement: Floats) -> FittedLine:
    """Displacement against load, from 10 to 50 % of the peak. Its slope is the compliance."""
    low, high = LINEAR_LOADS
    first_rise = np.maximum.accumulate(load) <= high * load.max()
    rows = first_rise & (load >= low * load.max())
    if rows.sum() < 3:
        raise InputError(f"the stiffness needs at least 3 points from 10 to 50 % of the peak load, not {rows.sum()}")
    line = fit_line(load[rows], displacement[rows])
    if line.slope <= 0:
        raise InputError("the displacement does not grow with the load")
    return line


@dataclass(frozen=True)
class SandwichBeam:
    """On two supports, under two equal loads `load_span` apart, or one in the middle. The deflection there is

    w / P = a (3 L² - 4 a²) / (48 D) + a / (2 U), with a from a support to its load, D = Ef If and U = Gc b d² / c.
    """

    span: float
    width: float
    face: float
    core: float
    load_span: float = 0.0

    @property
    def reach(self) -> float:
        return (self.span - self.load_span) / 2

    @property
    def lever(self) -> float:
        return self.core + self.face

    @property
    def face_inertia(self) -> float:
        """If = b t³ / 6 + b t d² / 2, in m⁴, for faces of thickness t whose middles are d apart."""
        return self.width * self.face * (self.face**2 / 6 + self.lever**2 / 2)

    @property
    def compliances(self) -> tuple[float, float]:
        """Those of bending times Ef, and of shear times Gc."""
        bending = self.reach * (3 * self.span**2 - 4 * self.reach**2) / (48 * self.face_inertia)
        shear = self.reach * self.core / (2 * self.width * self.lever**2)
        return bending, shear

    def core_shear_modulus(self, compliance: float, face_modulus: float) -> float:
        """Gc in Pa, from the measured w / P in m/N."""
        bending, shear = self.compliances
        if compliance <= bending / face_modulus:
            raise InputError("the beam is stiffer than its faces alone allow: check face_modulus and the dimensions")
        return shear / (compliance - bending / face_modulus)

    def apparent_core_modulus(self, compliance: float, face_modulus: float) -> float:
        """Shah's eq. 3-12, which takes the whole deflection for bending. It is negative if the core's shear matters."""
        rigidity = self.compliances[0] * self.face_inertia / compliance
        return (rigidity - face_modulus * self.face_inertia) * 12 / (self.width * self.core**3)

    def core_shear_stress(self, load: float) -> float:
        """τ = P / (2 b d), in Pa."""
        return load / (2 * self.width * self.lever)

    def face_stress(self, load: float) -> float:
        """σ = P a / (2 b t d), in Pa."""
        return load * self.reach / (2 * self.width * self.face * self.lever)


def face_modulus_of(beams: list[SandwichBeam], compliances: Floats) -> float:
    """From beams whose shares of bending and shear differ, as at two spans."""
    design = np.array([beam.compliances for beam in beams]) / compliances[:, None]
    ratios = design[:, 0] / design[:, 1]
    if ratios.max() < 1.2 * ratios.min():
        raise InputError("give 'face_modulus', or beams of two clearly different spans")
    inverse = np.linalg.lstsq(design, np.ones(len(beams)))[0]
    if (inverse <= 0).any():
        raise InputError("the stiffnesses at these spans give no positive moduli: give 'face_modulus'")
    return float(1 / inverse[0])
