"""Energy release rates from the records of DCB, ENF and SLB specimens. Each method is G = P² / (2 b) dC/da."""

import math
from contextlib import suppress
from dataclasses import dataclass, replace

import numpy as np

from ..arrays import Floats, Ints
from ..errors import InputError
from .scatter import fit_line
from .static_records import initial_line

ONSET_COMPLIANCE = 1.05
SLB_SHEAR_SHARE = 3 / 7  # GII / G by beam theory, with equal arms
SHEAR_CORRECTION = 0.42  # the crack-length correction of mode II over that of mode I
FURTHEST_CRACK = 0.9  # of the way to the load, which then begins to press the crack shut


@dataclass(frozen=True)
class Arms:
    """Two equal arms and the crack that they start with. What is not known is NaN."""

    width: float
    thickness: float
    crack: float
    E1: float = math.nan
    E3: float = math.nan
    G13: float = math.nan

    @property
    def shear_compliance(self) -> float:
        """1 / (b h G13), or 0 if shear is left out."""
        return float(np.nan_to_num(1 / (self.width * self.thickness * self.G13)))

    def root_rotation(self, modulus: float) -> float:
        """Williams's χ h: the length that the give of an arm's root adds to a crack in mode I."""
        gamma = 1.18 * math.sqrt(modulus * self.E3) / self.G13
        chi = math.sqrt(modulus / (11 * self.G13) * (3 - 2 * (gamma / (1 + gamma)) ** 2))
        return self.thickness * chi


@dataclass(frozen=True)
class Growth:
    """The points at which the crack grows, from its onset on. `compliance` is that before it grew."""

    rows: Ints
    load: Floats
    displacement: Floats
    crack: Floats
    compliance: float
    slack: float


def growth_of(load: Floats, displacement: Floats, crack: Floats, start: float) -> Growth:
    """Growth starts at the peak load, or earlier where the compliance has risen by 5 %. Later rows count if the crack
    is longer than ever; where it was not read (NaN), if the displacement is larger than ever."""
    first = int(np.argmax(load > 0))
    compliance = float(displacement[first] / load[first])
    slack = 0.0
    with suppress(InputError):  # a table of points of growth alone has no loading line
        line = initial_line(load, displacement)
        compliance = line.slope
        has_slack = abs(line.intercept) > 0.01 * line.slope * load.max()
        slack = line.intercept * has_slack
    displacement = displacement - slack
    high = np.maximum.accumulate(load) > load.max() / 2
    softened = np.flatnonzero(high & (displacement > ONSET_COMPLIANCE * compliance * load))
    onset = int(min([load.argmax(), *softened[:1]]))
    if high[first] and (np.diff(crack[first : first + 2]) > 0).any():
        onset = first
    crack = np.where((np.arange(len(load)) == onset) & np.isnan(crack), start, crack)
    later = (np.arange(len(load)) > onset) & (load > 0.05 * load.max())
    if (crack[later] > crack[onset]).any():
        later[1:] &= crack[1:] > np.fmax.accumulate(crack)[:-1]
    else:
        later &= displacement >= np.maximum.accumulate(displacement)
        crack = np.where(later, np.nan, crack)
    rows = np.r_[onset, np.flatnonzero(later)]
    if compliance <= 0 or (displacement[rows] <= 0).any():
        raise InputError("the displacement does not grow with the load")
    return Growth(rows, load[rows], displacement[rows], crack[rows], compliance, slack)


@dataclass(frozen=True)
class Reduction:
    """`rates` has G, in J/m², at each point of growth by each method that the data allow; else NaN."""

    rates: dict[str, Floats]
    equivalent_crack: Floats
    constants: dict[str, float]


def large_displacement(opening: Floats, crack: Floats, pin: float, block: float) -> tuple[Floats, Floats]:
    """F for the shortened lever, and N for the stiffening by the load blocks (Shah's eq. 4-4 and 4-3)."""
    tilt = pin * opening / crack**2  # l1 δ / a²
    turn = (opening / crack) ** 2  # (δ / a)²
    covered = block / crack  # l2 / a
    lever = 1 - 0.3 * turn - 1.5 * tilt
    stiffening = 1 - covered**3 - 9 / 8 * (1 - covered**2) * tilt - 9 / 35 * turn
    return lever, stiffening


def foundation_correction(crack: Floats, ligament: Floats, decay: float) -> Floats:
    """The length that an elastic foundation under the rest of an arm adds to the crack (Shah's eq. 5-3 and 5-4)."""
    x = np.minimum(decay * ligament, 30)
    sinh, sin = np.sinh(x), np.sin(x)
    whole = sinh**2 - sin**2
    squares = sinh**2 + sin**2
    products = sinh * np.cosh(x) + sin * np.cos(x)
    difference = sinh * np.cosh(x) - sin * np.cos(x)
    first = (squares + 2 * crack * decay * products) / whole
    second = (difference + crack * decay * squares) / whole
    return np.cbrt(crack**3 + 1.5 * crack * first / decay**2 + 1.5 * second / decay**3) - crack


@dataclass(frozen=True)
class Dcb:
    """`blocks` are the pin's distances from the arm's mid-plane and from the block's end, or None to leave large
    displacements uncorrected. `layer` is the thickness over the modulus of an adhesive or core between the arms."""

    arms: Arms
    length: float = math.inf
    blocks: tuple[float, float] | None = (0.0, 0.0)
    layer: float = 0.0

    def reduce(self, growth: Growth, rotation: Floats) -> Reduction:
        """`rotation` is the angle between the arms at the load, in radians."""
        load, crack, width = growth.load, growth.crack, self.arms.width
        work = load * growth.displacement / (2 * width)  # P δ / (2 b)
        rates: dict[str, Floats] = {"beam": 3 * work / crack}  # G = 3 P δ / (2 b a)
        constants = {}
        lever, stiffening = self._corrections(growth.displacement, crack)
        compliance = growth.displacement / load / stiffening  # C / N
        corrected = work * lever / stiffening  # P δ / (2 b) F / N
        if np.isfinite(crack).sum() > 2:
            root = fit_line(crack, np.cbrt(compliance))
            if root.slope <= 0:
                raise InputError("the compliance does not grow with the crack length")
            constants["crack_correction_m"] = root.intercept / root.slope
            constants["compliance_exponent"] = fit_line(np.log(crack), np.log(compliance)).slope
            # G = 3 P δ / (2 b (a + Δ)) F / N, with ∛C = 0 at a = -Δ
            rates["corrected_beam"] = 3 * corrected / (crack + max(constants["crack_correction_m"], 0))
            # G = n P δ / (2 b a) F / N, with C ∝ aⁿ
            rates["compliance"] = constants["compliance_exponent"] * corrected / crack
        give = self.layer + np.nan_to_num(self.arms.thickness / self.arms.E3)
        if give and math.isfinite(self.arms.E1):
            decay = (6 / (self.arms.E1 * self.arms.thickness**3 * give)) ** 0.25
            rates["foundation"] = 3 * corrected / (crack + foundation_correction(crack, self.length - crack, decay))
        rates["cbbm"], equivalent, constants["flexural_modulus_pa"] = self._by_compliance(growth)
        rates["j"] = 2 * load * np.sin(rotation / 2) / width  # J = 2 P sin(θ / 2) / b
        return Reduction(rates, equivalent, constants)

    def _corrections(self, opening: Floats, crack: Floats) -> tuple[Floats, Floats]:
        if self.blocks is None:
            return np.ones_like(opening), np.ones_like(opening)
        lever, stiffening = large_displacement(opening, crack, *self.blocks)
        if (np.fmin(lever, stiffening) < 0.3).any():
            raise InputError("the opening is too large for the crack length to be corrected: check the units")
        return lever, stiffening

    def _by_compliance(self, growth: Growth) -> tuple[Floats, Floats, float]:
        """C = 8 a³ / (Ef b h³) + 12 a / (5 b h G13), solved for Ef at the start and then for a."""
        arms = self.arms
        shear = 2.4 * self.arms.shear_compliance  # C = bending a³ + shear a
        first = growth.compliance / self._corrections(np.zeros(1), np.array([arms.crack]))[1][0]
        extra = 0.0
        for _ in range(20):
            bending = (first - shear * (arms.crack + extra)) / (arms.crack + extra) ** 3
            if not bending > 0:
                raise InputError("the specimen is stiffer than the shear of its arms allows: check the units and G13")
            modulus = 8 / (bending * arms.width * arms.thickness**3)
            extra = float(np.nan_to_num(arms.root_rotation(modulus)))
        crack = np.cbrt(growth.displacement / growth.load / bending)
        for _ in range(30):  # Newton's method, with the corrections of the last step
            lever, stiffening = self._corrections(growth.displacement, crack)
            slope = 3 * bending * crack**2 + shear  # dC/da
            measured = growth.displacement / growth.load / stiffening
            crack = crack - (bending * crack**3 + shear * crack - measured) / slope
        rate = lever * growth.load**2 * slope / (2 * arms.width)  # G = F P² / (2 b) dC/da
        return rate, crack - extra, modulus


@dataclass(frozen=True)
class BendTest:
    """Three-point bending with a crack from one support: C = (2 L³ + (R - 1) a³) / (12 D) plus shear.

    L is half the span, and R the rigidity D of the whole beam over that of what carries load along the crack:
    4 in an ENF, where both arms do, and 8 in an SLB, where one does.
    """

    arms: Arms
    span: float
    ratio: float = 4.0
    correction: float = SHEAR_CORRECTION
    calibration: float = math.nan  # dC / d(a³), if it was measured apart

    def reduce(self, growth: Growth) -> Reduction:
        arms, half = self.arms, self.span / 2
        extra = self.correction * float(np.nan_to_num(arms.root_rotation(arms.E1)))
        crack = np.where(growth.crack <= FURTHEST_CRACK * half, growth.crack, np.nan)
        crack[0] = growth.crack[0]
        measured = growth.displacement / growth.load
        of_shear = 0.15 * self.span * arms.shear_compliance  # 3 L / (10 b h G13)
        compliance = measured - of_shear
        first = growth.compliance - of_shear
        if first <= 0:
            raise InputError("the specimen is stiffer than the shear of its arms allows: check the units and G13")

        def shape(a: Floats | float) -> Floats:
            return np.asarray(2 * half**3 + (self.ratio - 1) * a**3)

        def rate(a: Floats, by_cube: Floats | float) -> Floats:
            return 1.5 * by_cube * (growth.load * a) ** 2 / arms.width  # G = 3 m P² a² / (2 b), with m = dC / d(a³)

        by_cube = (self.ratio - 1) * first / shape(arms.crack + extra)
        equivalent = np.cbrt((arms.crack + extra) ** 3 + (compliance - first) / by_cube)
        inside = (equivalent - extra <= FURTHEST_CRACK * half) | (np.arange(len(crack)) == 0)
        rates = {
            "beam": rate(crack, (self.ratio - 1) * measured / shape(crack)),
            "corrected_beam": rate(crack + extra, (self.ratio - 1) * compliance / shape(crack + extra)),
            "compliance": rate(crack, self._slope(crack, measured)),
            "cbbm": rate(np.where(inside, equivalent, np.nan), by_cube),
        }
        if self.ratio == 4:  # Shah's eq. 4-13 and 4-14
            rates["modulus"] = rate(crack, 3 / (8 * arms.E1 * arms.width * arms.thickness**3))
            rates["shear"] = rates["modulus"] * (1 + 0.2 * arms.E1 / arms.G13 * (arms.thickness / crack) ** 2)
        # Ef = (2 L³ + (R - 1) a³) / (8 C b h³)
        modulus = float(shape(arms.crack + extra) / (8 * first * arms.width * arms.thickness**3))
        return Reduction(rates, equivalent - extra, {"flexural_modulus_pa": modulus} if self.ratio in (4, 8) else {})

    def _slope(self, crack: Floats, compliance: Floats) -> float:
        known = np.isfinite(crack)
        if math.isfinite(self.calibration) or known.sum() < 3:
            return self.calibration
        slope = fit_line(crack[known] ** 3, compliance[known]).slope
        return slope if slope > 0 else math.nan


def single_leg(arms: Arms, span: float, core: float = 0.0, core_modulus: float = 0.0) -> BendTest:
    """An SLB of two equal arms, or of a sandwich whose upper face is the leg (Shah's eq. 5-10 and 5-11)."""
    if not core:
        return BendTest(arms, span, 8.0, 1 - SLB_SHEAR_SHARE * (1 - SHEAR_CORRECTION))
    ratio = 2 + 6 * (1 + core / arms.thickness) ** 2 + core_modulus / arms.E1 * (core / arms.thickness) ** 3
    return BendTest(replace(arms, G13=math.nan), span, ratio, 0.0)


def release_by_compliance(load: Floats, displacement: Floats, crack: Floats, width: float, opens: bool) -> Floats:
    """G in J/m², with ∛C fitted to a if the crack `opens`, as in a DCB, and else C to a³, as in an ENF."""
    if opens:
        root = fit_line(crack, np.cbrt(displacement / load))
        steepness = 3 * root.slope * root.at(crack) ** 2
    else:
        steepness = 3 * fit_line(crack**3, displacement / load).slope * crack**2
    if (steepness <= 0).any():
        raise InputError("the compliance does not grow with the crack length")
    return load**2 * steepness / (2 * width)


def mixed_mode_exponent(opening: float, sliding: float, mixed: float, shear_share: float) -> float | None:
    """η in Benzeggagh and Kenane's Gc = GIc + (GIIc - GIc) (GII / G)^η, if `mixed` lies between the two."""
    if not min(opening, sliding) < mixed < max(opening, sliding):
        return None
    return math.log((mixed - opening) / (sliding - opening)) / math.log(shear_share)
