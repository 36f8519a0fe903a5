"""S-N and M-N curves, and the life models of a material card, fitted to lives with run-outs."""

import math
from dataclasses import dataclass, replace

import numpy as np

from ..arrays import Flags, Floats
from ..errors import InputError
from ..materials.card import card
from ..materials.laws import cycles_to_failure
from ..materials.material import Goodman, Harris, LifeModel, Material
from .scatter import FittedLine, Reliability, fit_line
from .stress_ratios import mean_and_amplitude


@dataclass(frozen=True)
class PowerCurve:
    """load = strength N^(-1 / slope), for stresses or for moments."""

    strength: float
    slope: float

    def life(self, load: Floats) -> Floats:
        with np.errstate(divide="ignore", over="ignore"):
            return (self.strength / load) ** self.slope

    def load(self, life: Floats) -> Floats:
        return self.strength * life ** (-1 / self.slope)


@dataclass(frozen=True)
class CurveFit:
    """`line` is log10 N against log10 load."""

    median: PowerCurve
    bound: PowerCurve
    line: FittedLine


def fit_curve(load: Floats, life: Floats, run_out: Flags, wanted: Reliability) -> CurveFit:
    """The life is the dependent variable, as it is the load that a test sets."""
    line = fit_line(np.log10(load), np.log10(life), run_out)
    if line.slope > -1:
        raise InputError(f"these lives hardly fall with the load: the slope is {-line.slope:.2g}, and must be above 1")
    shifts = 0.0, line.margin(np.log10(load), wanted)
    # log N = intercept - shift + slope log S reaches N = 1 at log S = (shift - intercept) / slope.
    median, bound = (PowerCurve(10 ** ((shift - line.intercept) / line.slope), -line.slope) for shift in shifts)
    return CurveFit(median, bound, line)


def slope_through(ultimate: float, load: Floats, life: Floats, run_out: Flags) -> float:
    """The best slope of a curve that starts from the ultimate load at one cycle."""
    return fit_line(np.log10(ultimate / load), np.log10(life), run_out, through_origin=True).slope


@dataclass(frozen=True)
class RatioSeries:
    """The lives at one stress ratio. `peak` is the magnitude of the larger peak. With too few, there is no fit."""

    ratio: float
    peak: Floats
    life: Floats
    run_out: Flags
    fit: CurveFit | None
    left_out: bool

    @property
    def cycle(self) -> tuple[Floats, Floats]:
        return mean_and_amplitude(self.peak, self.ratio)


@dataclass(frozen=True)
class Diagram:
    """One direction of a ply, whose lives come from the very laws that a life study uses."""

    direction: int
    tension: float
    compression: float

    def log_lives(self, model: LifeModel, mean: Floats, amplitude: Floats) -> Floats:
        """log10 of the cycles to failure, for stresses in Pa."""
        t, c = self.tension, self.compression
        constants = card(Material("coupon", Xt=t, Xc=c, Yt=t, Yc=c, S=t, life=(model,) * 3))
        return np.log10([cycles_to_failure(constants, self.direction, *p) for p in zip(mean, amplitude, strict=True)])

    def constant_life_line(self, model: LifeModel, life: float, ratios: list[float]) -> tuple[Floats, Floats]:
        """Means and amplitudes from one static strength to the other, by bisection along rays, with one at each R."""
        means, amplitudes = mean_and_amplitude(np.ones(len(ratios)), np.array(ratios))
        angles = np.union1d(np.linspace(0, np.pi, 61)[1:-1], np.arctan2(amplitudes, means))
        low = np.zeros(len(angles))
        high = np.full(len(angles), 2 * max(self.tension, self.compression))
        for _ in range(20):
            radius = (low + high) / 2
            survives = self.log_lives(model, radius * np.cos(angles), radius * np.sin(angles)) > math.log10(life)
            low = np.where(survives, radius, low)
            high = np.where(survives, high, radius)
        return np.r_[self.tension, low * np.cos(angles), -self.compression], np.r_[0, low * np.sin(angles), 0]

    def fit_goodman(self, mean: Floats, amplitude: Floats, life: Floats, run_out: Flags) -> Goodman:
        room = self.log_lives(Goodman(1), mean, amplitude)
        if not room.any():
            raise InputError("every cycle exceeds the static strengths")
        return Goodman(fit_line(room, np.log10(life), run_out, through_origin=True).slope)

    def fit_harris(
        self, mean: Floats, amplitude: Floats, life: Floats, run_out: Flags, wanted: Reliability | None = None
    ) -> Harris:
        """log N is linear in Harris's u, which the laws give back as the log life of a model with B = 1."""
        lift = 10.0  # keeps that log life positive
        u = self.log_lives(Harris(-lift, 1), mean, amplitude) - lift
        if ((u <= -lift) | (u > 200)).any():  # where the laws cut the life off
            raise InputError("some cycles lie where Harris's model is not defined for these static strengths")
        line = fit_line(u, np.log10(life), run_out)
        if line.slope <= 0:
            raise InputError("these lives do not fall with the load in Harris's model")
        if wanted:
            line = replace(line, intercept=line.intercept - line.margin(u, wanted))
        return Harris(-line.intercept / line.slope, 1 / line.slope)
