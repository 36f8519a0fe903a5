"""A site's wind, sorted into classes of 10-minute mean: from a Weibull curve, from a logger, or as given."""

from dataclasses import dataclass
from pathlib import Path
from typing import Annotated, Any, Protocol, Self

import numpy as np
from pydantic import BeforeValidator, Field, model_validator

from ..arrays import Floats, midpoints
from ..files.schema import Entry
from ..files.units import (
    Density,
    NotNegative,
    Number,
    Positive,
    PositiveLength,
    Seconds,
    Speed,
    quantity,
)
from ..notes import Notes
from . import wind as winds
from .logger import Logger, read_logger
from .rotor import AIR_DENSITY, NORMAL_SHEAR
from .unit_cases import HOURS_PER_YEAR, Hours


def _intensity(value: Any) -> float:
    if (name := str(value).upper()) in winds.REFERENCE_INTENSITY:
        return winds.REFERENCE_INTENSITY[name]
    try:
        return quantity(value, "")
    except ValueError:
        raise ValueError(f"should be a class (A+, A, B, C) or a reference intensity, not {value!r:.40}") from None


class WindClass(Entry):
    """Ten-minute records that are alike, and their hours in a year."""

    mean: Annotated[Speed, Positive]
    deviation: Annotated[Speed, NotNegative]
    gust: Speed | None = None
    lull: Annotated[Speed, NotNegative] | None = None
    hours: Hours = HOURS_PER_YEAR

    @model_validator(mode="after")
    def _is_possible(self) -> Self:
        above = (self.gust or np.inf) - self.mean
        below = self.mean - (-np.inf if self.lull is None else self.lull)
        # No series between two bounds has a variance over (gust - mean) (mean - lull).
        if min(above, below) < 0 or (self.deviation and self.deviation**2 >= above * below):
            raise ValueError("no wind has this mean and deviation between this lull and this gust")
        return self


class Site(Entry):
    mean_wind: Annotated[Speed, Field(ge=1, le=40)] = 10.0
    weibull_shape: Annotated[Number, Field(ge=0.5, le=50)] = 2.0
    turbulence: Annotated[float, BeforeValidator(_intensity), Field(ge=0, le=0.6)] = 0.14
    logger: Logger | None = None
    classes: list[WindClass] = Field(default_factory=list)
    shear: Annotated[Number, Field(ge=-0.5, le=1)] = NORMAL_SHEAR
    rotational_sampling: bool = False
    length_scale: PositiveLength | None = None
    air_density: Annotated[Density, Positive] = AIR_DENSITY
    seed: Annotated[int, Field(ge=0)] = 1
    bin_width: Annotated[Speed, Field(ge=0.25)] = 2.0
    duration: Annotated[Seconds, Field(ge=10)] = 600.0
    records_per_bin: Annotated[int, Field(ge=1, le=100)] | None = None
    slow_cycles: bool | None = None

    @model_validator(mode="after")
    def _has_one_source(self) -> Self:
        sources = [key for key in ("logger", "classes") if getattr(self, key)]
        sources += sorted(self.model_fields_set & {"mean_wind", "weibull_shape", "turbulence"})[:1]
        if len(sources) > 1:
            raise ValueError(f"'{sources[0]}' says how the wind blows, so leave out '{sources[1]}'")
        if (hours := sum(each.hours for each in self.classes)) > 1.003 * HOURS_PER_YEAR:
            raise ValueError(f"the classes add up to {hours:,.0f} hours a year: give each its 'hours'")
        return self

    @property
    def has_slow_cycles(self) -> bool:
        """Given classes stand for themselves, unless the study says otherwise."""
        return not self.classes if self.slow_cycles is None else self.slow_cycles


class Climate(Protocol):
    def shares(self, edges: Floats) -> Floats:
        """The share of the time that the 10-minute mean lies between each pair of edges."""

    def classes(self, edges: Floats) -> list[WindClass]:
        """Those that lie between the edges."""


@dataclass(frozen=True)
class Weibull:
    """With the deviation of IEC 61400-1's normal turbulence model."""

    site: Site

    def shares(self, edges: Floats) -> Floats:
        return winds.weibull_shares(edges, self.site.mean_wind, self.site.weibull_shape)

    def classes(self, edges: Floats) -> list[WindClass]:
        return [
            WindClass.model_construct(
                mean=mean, deviation=winds.normal_turbulence(mean, self.site.turbulence), hours=hours
            )
            for mean, hours in zip(midpoints(edges), HOURS_PER_YEAR * self.shares(edges), strict=True)
        ]


@dataclass(frozen=True)
class Logged:
    """`records` has the columns mean, deviation, gust and lull. A class has the averages of its records (Cárdenas)."""

    records: dict[str, Floats]

    def shares(self, edges: Floats) -> Floats:
        return np.histogram(self.records["mean"], edges)[0] / len(self.records["mean"])

    def classes(self, edges: Floats) -> list[WindClass]:
        sums = {
            key: np.histogram(self.records["mean"], edges, weights=values)[0] for key, values in self.records.items()
        }
        counts = np.histogram(self.records["mean"], edges)[0]
        hours = HOURS_PER_YEAR * self.shares(edges)
        return [
            WindClass.model_construct(
                None, hours=hours[k], **{key: total[k] / counts[k] for key, total in sums.items()}
            )
            for k in np.flatnonzero(counts)
        ]


@dataclass(frozen=True)
class Given:
    given: list[WindClass]

    def shares(self, edges: Floats) -> Floats:
        means, hours = np.array([(each.mean, each.hours) for each in self.given]).T
        return np.histogram(means, edges, weights=hours)[0] / HOURS_PER_YEAR

    def classes(self, edges: Floats) -> list[WindClass]:
        return [each for each in self.given if edges[0] <= each.mean <= edges[-1]]


def climate_of(site: Site, hub_height: float | None, folder: Path, notes: Notes) -> Climate:
    if site.logger:
        return Logged(read_logger(site.logger, folder, hub_height, site.shear, notes))
    return Given(site.classes) if site.classes else Weibull(site)


def bin_shares(climate: Climate, winds: Floats, width: float, notes: Notes) -> Floats:
    """The share of the time of each of some rising mean winds, in m/s. Each one's bin has the given width, or ends
    halfway to its neighbour."""
    lows = np.maximum(winds - width / 2, [0, *midpoints(winds)])
    highs = np.minimum(winds + width / 2, [*midpoints(winds), np.inf])
    shares = np.array([climate.shares(np.array(edges))[0] for edges in zip(lows, highs, strict=True)])
    bins = ", ".join(f"{low:.3g} to {high:.3g}" for low, high in zip(lows, highs, strict=True))
    covered = f"The files cover mean winds of {bins} m/s, {100 * shares.sum():.1f} % of the time."
    if shares.sum() < 0.75 or (lows[1:] > highs[:-1] + width / 4).any():
        notes.warn(f"{covered} Other winds do no damage here: add files, widen site.bin_width, or give their hours.")
    else:
        notes.assume(covered)
    return shares
