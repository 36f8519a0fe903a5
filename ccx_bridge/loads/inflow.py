"""A record of turbulent wind for each class of a site, and how the rotor turns and pitches in it."""

from copy import copy
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ..arrays import Floats, Ints
from ..errors import InputError
from ..files.sharing import shared
from ..notes import Notes
from . import wind as winds
from .draws import CANDIDATES, STRATA, Draw, Rating, at_random, stratified
from .rotor import OperatingCurve, Rotor, given_or, operating_curve
from .site import HOURS_PER_YEAR, Climate, Site, WindClass
from .unit_cases import Record
from .wind_field import WindField

LONGEST_STEP = 0.25
STEPS_PER_TURN = 24
RATED_STEP = 0.5  # s, of the records that are only rated
MOST_SAMPLES = 6_000_000


@dataclass(frozen=True)
class WindRecords:
    """Each is records x instants, and `wind` also x stations. `direction` is that of the wind from the shaft's.
    `means` are the winds about which the records vary. Winds are in m/s, `speed` in rad/s and angles in rad."""

    hub: Floats
    wind: Floats
    speed: Floats
    pitch: Floats
    azimuth: Floats
    direction: Floats
    means: Floats


def running_winds(rotor: Rotor, notes: Notes) -> tuple[float, float]:
    """The cut-in and the cut-out, in m/s."""
    cut_in = given_or(rotor.blade, "cut_in", 3.0, notes, " m/s")
    if cut_in >= (cut_out := given_or(rotor.blade, "cut_out", 25.0, notes, " m/s")):
        raise InputError("the rotor's cut_in must be below its cut_out")
    return cut_in, cut_out


def usual_step(curve: OperatingCurve) -> float:
    """The rigid rotor's time step, in s."""
    return min(LONGEST_STEP, 2 * np.pi / float(curve.speed.max()) / STEPS_PER_TURN)


def lag_of(curve: OperatingCurve) -> float:
    """Half a turn: the time in which speed and pitch follow the wind."""
    return np.pi / float(curve.speed.max())


@dataclass(frozen=True)
class Weather:
    rotor: Rotor
    site: Site
    climate: Climate
    notes: Notes

    @cached_property
    def classes(self) -> list[WindClass]:
        """Those in which the turbine runs."""
        cut_in, cut_out = running_winds(self.rotor, self.notes)
        edges = np.linspace(cut_in, cut_out, max(1, round((cut_out - cut_in) / self.site.bin_width)) + 1)
        if not (classes := self.climate.classes(edges)):
            raise InputError(
                f"the site has no wind between the rotor's cut_in and cut_out, {cut_in:g} and {cut_out:g} m/s"
            )
        share = sum(each.hours for each in classes) / HOURS_PER_YEAR
        unassessed = ""
        if not self.site.has_slow_cycles:
            unassessed = " Idling, starts, stops, faults and the slow cycles between wind bins are not assessed."
        self.notes.assume(
            f"The turbine runs in mean winds from {cut_in:g} to {cut_out:g} m/s, {100 * share:.1f} % of the time."
            + unassessed
        )
        return classes

    @property
    def top_wind(self) -> float:
        return max(max(c.gust or 0, c.mean + self.site.bin_width / 2 + 4 * c.deviation) for c in self.classes)

    @cached_property
    def rigid_curve(self) -> OperatingCurve:
        return operating_curve(self.rotor, self.top_wind, self.notes)

    @cached_property
    def draws(self) -> list[list[Draw]]:
        """For each class. Records that are held to a gust or a lull differ little, and are taken as they come."""
        if count := self.site.records_per_bin:
            return [at_random(count)] * len(self.classes)
        self.notes.assume(
            f"Each wind bin has {STRATA} records, chosen among {CANDIDATES} to do the flapwise damage of all of them. "
            "'site.records_per_bin' takes draws as they come."
        )
        return shared(("draws", self.as_drawn), self.notes, lambda notes: self.noting(notes)._stratified())

    @property
    def as_drawn(self) -> list[object]:
        """All that the records depend on: not how often each wind blows."""
        site = [value for key, value in self.site if key not in ("mean_wind", "weibull_shape", "logger", "classes")]
        classes = [(own.mean, own.deviation, own.gust, own.lull) for own in self.classes]
        return [self.rotor.as_seen_by_the_air, site, classes]

    def noting(self, notes: Notes) -> "Weather":
        """The same, with what it has worked out so far, but with other notes."""
        other = copy(self)
        vars(other)["notes"] = notes
        return other

    def _stratified(self) -> list[list[Draw]]:
        rating = Rating(self.rotor, self.rigid_curve)
        samples = 2 * int(np.ceil(self.site.duration / RATED_STEP / 2))  # an even number
        draws = []
        for index, own in enumerate(self.classes):
            if own.gust is not None or own.lull is not None or not own.deviation:
                draws.append(at_random(STRATA))
                continue
            hub = np.array([self._hub_wind(own, samples, self._random(index, k)) for k in range(CANDIDATES)])
            felt = np.array([self._felt(each, self.rigid_curve) for each in hub])
            draws.append(stratified(rating.of(hub, felt)))
        return draws

    def samples(self, step: float) -> int:
        """The even number of instants in a record whose time step is at most `step` s."""
        samples = 2 * int(np.ceil(self.site.duration / step / 2))
        if samples * len(self.classes) * (self.site.records_per_bin or STRATA) > MOST_SAMPLES:
            raise InputError(f"the wind records would have over {MOST_SAMPLES:,} samples: shorten site.duration")
        return samples

    def records(self, samples: int) -> list[Record]:
        duration = self.site.duration
        return [
            Record(samples, 3600 * own.hours * draw.share / duration, duration, own.mean, draw=draw)
            for own, draws in zip(self.classes, self.draws, strict=True)
            for draw in draws
        ]

    def inflow(self, curve: OperatingCurve, samples: int, lead: int = 0) -> WindRecords:
        """The wind is periodic, and each record starts `lead` instants early."""
        across = "has IEC 61400-1's coherence" if self.site.rotational_sampling else "is coherent"
        self.notes.assume(
            f"The wind has Kaimal's spectrum with a length of {self._length:.4g} m, blows from one direction, and "
            f"{across} over the disc. Speed and pitch follow the steady operating curve with a lag of half a turn, "
            f"{lag_of(curve):.2g} s. There is no tower shadow or yaw error."
        )
        cuts = [(index, draw.number, 0) for index, draws in enumerate(self.draws) for draw in draws]
        return self._cut(curve, samples, cuts, np.arange(-lead, samples))

    def round_extremes(self, curve: OperatingCurve, samples: int, lead: int, length: int) -> WindRecords:
        """Stretches of `length` instants. Half of each class's lie round the largest flapwise moments that its
        records would give on a rotor without inertia, and half round the smallest."""
        if length >= samples:
            return self.inflow(curve, samples, lead)
        rating = Rating(self.rotor, curve)
        cuts = []
        for index, draws in enumerate(self.draws):
            drawn = [self.wind_of(index, draw.number, samples) for draw in draws]
            means = np.array([field.disc_mean if field else hub for hub, field, _ in drawn])
            moments = rating.moments(means, np.array([self._felt(each, curve) for each in means]))
            for signed in (moments, -moments):
                largest_first = np.argsort(-signed.max(axis=1))
                for own in largest_first[: max(len(draws) // 2, 1)]:
                    first = int(signed[own].argmax()) - length // 2
                    cuts.append((index, draws[own].number, first))
        return self._cut(curve, samples, cuts, np.arange(-lead, length))

    def _felt(self, wind: Floats, curve: OperatingCurve) -> Floats:
        return winds.lagged(wind, lag_of(curve), self.site.duration)

    def _cut(self, curve: OperatingCurve, samples: int, cuts: list[tuple[int, int, int]], steps: Ints) -> WindRecords:
        """Each cut is a class, the number of its draw, and the instant that `steps` count from."""
        records = []
        for index, number, first in cuts:
            hub, field, start = self.wind_of(index, number, samples)
            instants = (first + steps) % samples
            felt = self._felt(field.disc_mean if field else hub, curve)[instants]
            speed = np.interp(felt, curve.wind, curve.speed)
            pitch = np.interp(felt, curve.wind, curve.pitch)
            run_in = speed[steps < 0].sum()
            azimuth = start + (np.cumsum(speed) - run_in) * self.site.duration / samples  # ψ0 + ∫ Ω dt from step 0
            wind = field.sampled(instants, azimuth, self.rotor.points[:, 2]) if field else hub[instants, None]
            records.append([hub[instants], wind.clip(0.1) * self.rotor.wind_profile(azimuth), speed, pitch, azimuth])
        hub, wind, speed, pitch, azimuth = map(np.array, zip(*records, strict=True))
        means = np.array([self.classes[index].mean for index, _, _ in cuts])
        return WindRecords(hub, wind, speed, pitch, azimuth, 0 * azimuth, means)

    def _random(self, index: int, repeat: int) -> np.random.Generator:
        return np.random.default_rng([self.site.seed, index, repeat])

    def wind_of(self, index: int, repeat: int, samples: int) -> tuple[Floats, WindField | None, float]:
        """One record of a class: the wind at the hub, the field round it, and the blade's azimuth at the start."""
        random = self._random(index, repeat)
        hub = self._hub_wind(self.classes[index], samples, random)
        if not self.site.rotational_sampling:
            return hub, None, 0.0
        return hub, WindField.around(hub, self.site.duration, self.rotor.radius, self._length, random), 0.0

    @property
    def _length(self) -> float:
        return self.site.length_scale or winds.kaimal_length(self.rotor.hub_height)

    def _hub_wind(self, own: WindClass, samples: int, random: np.random.Generator) -> Floats:
        free = winds.kaimal_series(own.mean, own.deviation, self._length, self.site.duration, samples, random)
        series = winds.constrained(free, own.gust, own.lull)
        for name, asked, found in (("gust", own.gust, series.max()), ("lull", own.lull, series.min())):
            if asked is not None and abs(found - asked) > 0.01 * own.mean:
                self.notes.warn(
                    f"At {own.mean:.3g} m/s no series with the deviation {own.deviation:.3g} m/s was found for the "
                    f"{name} {asked:.3g} m/s. Its {name} is {found:.3g} m/s."
                )
        return series
