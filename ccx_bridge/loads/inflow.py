"""A record of turbulent wind for each class of a site, and how the rotor turns and pitches in it."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ..arrays import Floats
from ..errors import InputError
from ..notes import Notes
from . import wind as winds
from .rotor import OperatingCurve, Rotor, given_or
from .site import HOURS_PER_YEAR, Climate, Site, WindClass
from .unit_cases import Record
from .wind_field import WindField

LONGEST_STEP = 0.25
STEPS_PER_TURN = 24
MOST_SAMPLES = 2_000_000


@dataclass(frozen=True)
class WindRecords:
    """Each is records x instants, and `wind` also x stations."""

    hub: Floats
    wind: Floats
    speed: Floats
    pitch: Floats
    azimuth: Floats


def running_winds(rotor: Rotor, notes: Notes) -> tuple[float, float]:
    cut_in = given_or(rotor.blade, "cut_in", 3.0, notes, " m/s")
    if cut_in >= (cut_out := given_or(rotor.blade, "cut_out", 25.0, notes, " m/s")):
        raise InputError("the rotor's cut_in must be below its cut_out")
    return cut_in, cut_out


def usual_step(curve: OperatingCurve) -> float:
    return min(LONGEST_STEP, 2 * np.pi / float(curve.speed.max()) / STEPS_PER_TURN)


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
        self.notes.assume(
            f"The turbine runs in mean winds from {cut_in:g} to {cut_out:g} m/s, {100 * share:.1f} % "
            "of the time. Idling, starts, stops, faults and the slow cycles between wind bins are not assessed."
        )
        return classes

    @property
    def top_wind(self) -> float:
        return max(max(c.gust or 0, c.mean + self.site.bin_width / 2 + 4 * c.deviation) for c in self.classes)

    def samples(self, step: float) -> int:
        samples = 2 * int(np.ceil(self.site.duration / step / 2))
        if samples * len(self.classes) * self.site.records_per_bin > MOST_SAMPLES:
            raise InputError(f"the wind records would have over {MOST_SAMPLES:,} samples: shorten site.duration")
        return samples

    def records(self, samples: int) -> list[Record]:
        count, duration = self.site.records_per_bin, self.site.duration
        return [
            Record(samples, 3600 * c.hours / (duration * count), duration, c.mean)
            for c in self.classes
            for _ in range(count)
        ]

    def inflow(self, curve: OperatingCurve, samples: int, lead: int = 0) -> WindRecords:
        """The wind is periodic, and each record starts `lead` instants early."""
        site, turn = self.site, 2 * np.pi / curve.speed.max()
        instants, records = np.arange(-lead, samples) % samples, []
        for index, repeat in np.ndindex(len(self.classes), site.records_per_bin):
            random = np.random.default_rng([site.seed, index, repeat])
            hub, field = self._hub_wind(self.classes[index], samples, random), None
            if site.rotational_sampling:
                field = WindField.around(hub, site.duration, self.rotor.radius, self._length, random)
            felt = winds.lagged(field.disc_mean if field else hub, turn / 2, site.duration)[instants]
            speed, pitch = np.interp(felt, curve.wind, curve.speed), np.interp(felt, curve.wind, curve.pitch)
            azimuth = (np.cumsum(speed) - speed[:lead].sum()) * site.duration / samples
            wind = field.sampled(instants, azimuth, self.rotor.points[:, 2]) if field else hub[instants, None]
            records.append([hub[instants], wind.clip(0.1) * self.rotor.wind_profile(azimuth), speed, pitch, azimuth])
        across = "has IEC 61400-1's coherence" if site.rotational_sampling else "is coherent"
        self.notes.assume(
            f"The wind has Kaimal's spectrum with a length of {self._length:.4g} m, blows from one direction, and "
            f"{across} over the disc. Speed and pitch follow the steady operating curve with a lag of half a turn, "
            f"{turn / 2:.2g} s. There is no tower shadow or yaw error."
        )
        return WindRecords(*map(np.array, zip(*records, strict=True)))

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
