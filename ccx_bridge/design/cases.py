"""The design load cases: those of IEC 61400-1, on a flexible or a rigid rotor, and Shah's seven (2014, Table 2-12)."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from functools import cached_property, partial
from itertools import product

import numpy as np

from ..arrays import Floats
from ..beam.aeroelastic import Stepping, flexible_step
from ..errors import InputError
from ..loads import wind as winds
from ..loads.bem import Flow
from ..loads.iec import STORM_SHEAR, Conditions, Inflow
from ..loads.inflow import Weather
from ..loads.nodal import GRAVITY
from ..loads.rotor import RPM, OperatingCurve, Rotor, given_or, operating_curve
from ..loads.site import Given, Site, WindClass
from ..notes import Notes
from .flexing import Flexing
from .instants import AZIMUTHS, Instants, round_the_turn

PLATE_DRAG = 1.17  # Shah's eq. 2-22
SHAH_RUNNING_WIND = 55.0
WIND_STEP, FELT_STEP = 2.0, 0.5
RECORDS, DURATION, SAMPLES = 6, 600.0, 2400
FLAPWISE, EDGEWISE, ROOTWARDS, WEIGHTLESS = [(1, 0, 0), (-1, 0, 0)], [(0, 1, 0), (0, -1, 0)], [(0, 0, -1)], [(0, 0, 0)]
FLEXIBLE_AZIMUTHS, TURNS = 6, 30
CURVE_STEP = 0.25  # m/s: thrust peaks sharply at rated wind
Parts = Iterator[Instants]
Event = Callable[[Floats], Inflow]  # of the time


@dataclass(frozen=True, eq=False)
class Situations:
    """A rotor in a wind class. Each case is a method that yields its instants, and states what it rests on.

    `fineness` multiplies the number of azimuths, times and wind directions. Without `flexing` the rotor is rigid.
    """

    rotor: Rotor
    conditions: Conditions
    notes: Notes
    seed: int = 1
    parked_pitch: float | None = None
    running_wind: float = SHAH_RUNNING_WIND
    fineness: int = 1
    flexing: Flexing | None = None

    @cached_property
    def mean_winds(self) -> Floats:
        low = given_or(self.rotor.blade, "cut_in", 3.0, self.notes, " m/s")
        high = given_or(self.rotor.blade, "cut_out", 25.0, self.notes, " m/s")
        if low >= high:
            raise InputError("the rotor's cut_in must be below its cut_out")
        return np.linspace(low, high, int(np.ceil((high - low) / WIND_STEP)) + 1)

    @cached_property
    def curve(self) -> OperatingCurve:
        cut_out = float(self.mean_winds[-1])
        top_wind = cut_out + 5 * self.conditions.extreme_turbulence(cut_out)
        unassessed = "Faults of the controller, starts, stops and transport are not assessed."
        if not self.flexing:
            self.notes.assume(
                "Loads are quasi-steady, on a rigid rotor. There is no structural dynamics, dynamic stall, skewed wake "
                f"or tower shadow. {unassessed}"
            )
            return operating_curve(self.rotor, top_wind, self.notes)
        self.notes.assume(
            f"The running rotor is flexible, with {100 * self.flexing.damping:g} % of critical damping, and its wake "
            "and stall lag behind the flow. The parked one is rigid. There is no skewed wake or tower shadow. "
            + unassessed
        )
        return self.flexing.rotor.operating_curve(top_wind, self.notes, step=CURVE_STEP)

    @cached_property
    def _stepping(self) -> Stepping:
        assert self.flexing
        return Stepping.of(self.flexing.rotor, flexible_step(self.flexing.rotor, self.curve))

    @cached_property
    def rated_wind(self) -> float:
        """The least wind that gives 99 % of the largest power."""
        power = self.curve.power[self.curve.wind <= self.mean_winds[-1]]
        return float(self.curve.wind[np.argmax(power >= 0.99 * power.max())].clip(self.mean_winds[0]))

    @property
    def near_rated(self) -> list[float]:
        return np.unique((self.rated_wind + np.array([-2, 0, 2])).clip(*self.mean_winds[[0, -1]])).tolist()

    @property
    def rated_and_ends(self) -> list[float]:
        return sorted({*self.near_rated, *self.mean_winds[[0, -1]].tolist()})

    @property
    def all_winds(self) -> list[float]:
        return sorted({self.rated_wind, *self.mean_winds.tolist()})

    @property
    def fine_pitch(self) -> float:
        return float(np.radians(given_or(self.rotor.blade, "fine_pitch", 0, self.notes, "°")))

    def _running(self, inflow: Inflow, felt: Floats | float) -> Instants:
        """With the speed and pitch that belong to the steady wind `felt`."""
        speed, pitch = (np.interp(felt, self.curve.wind, values) for values in (self.curve.speed, self.curve.pitch))
        return round_the_turn(self.rotor, inflow, speed, pitch, AZIMUTHS * self.fineness)

    def _events(self, events: list[Event], duration: float, frozen: Floats) -> Parts:
        """Each event lasts `duration`. The rigid rotor meets it at the times `frozen`."""
        held = "Through a gust, a change of direction or a shear, speed and pitch stay as they were."
        if not self.flexing:
            self.notes.assume(f"{held} The blade meets every moment of it at {AZIMUTHS * self.fineness} azimuths.")
            for inflow in (event(frozen) for event in events):
                yield self._running(inflow, inflow.mean)
            return
        azimuths = FLEXIBLE_AZIMUTHS * self.fineness
        self.notes.assume(f"{held} The blade meets its start at {azimuths} azimuths.")
        turn = 2 * np.pi / float(self.curve.speed.max())
        times = np.arange(0, duration + turn, self._stepping.step).clip(max=duration)
        yield self.flexing.through(self.curve, self._stepping, [event(times) for event in events], azimuths)

    def _times(self, duration: float, steps: int) -> Floats:
        return np.linspace(0, duration, steps * self.fineness + 1)

    def normal_profile(self) -> Parts:
        if not self.flexing:
            wind = np.array(self.all_winds)
            yield self._running(Inflow(wind, exponent=self.conditions.shear), wind)
            return
        calm = np.zeros(int(2 * np.pi / self.curve.speed.max() / self._stepping.step))  # for a turn
        steady = [Inflow(wind, calm, exponent=self.conditions.shear) for wind in self.all_winds]
        yield self.flexing.through(self.curve, self._stepping, steady, 2)

    def _flexible_turbulence(self, flexing: Flexing, deviation: Callable[[float], float]) -> Instants:
        classes = [WindClass(mean=mean, deviation=deviation(mean), hours=1) for mean in self.mean_winds.tolist()]
        site = Site(seed=self.seed, duration=DURATION, records_per_bin=RECORDS)
        weather = Weather(self.rotor, site, Given(classes), Notes())
        samples = weather.samples(self._stepping.step)
        stepping = replace(self._stepping, step=DURATION / samples)
        length = round(TURNS * 2 * np.pi / self.curve.speed.max() / stepping.step)
        self.notes.assume(f"The flexible rotor runs through up to {TURNS} turns round the records' extremes.")
        inflow = weather.round_extremes(self.curve, samples, stepping.lead, length)
        return flexing.extremes(self.curve, stepping, inflow)

    def turbulence(self, deviation: Callable[[float], float]) -> Parts:
        """A record's extreme loads are where the wind is furthest from the wind that the controller has followed."""
        lag = np.pi / self.curve.speed.max()
        length = winds.kaimal_length(self.rotor.hub_height)
        self.notes.assume(
            f"Turbulent cases take the extremes of {RECORDS} ten-minute Kaimal records for each mean wind (seed "
            f"{self.seed}), coherent over the disc and not extrapolated. Speed and pitch follow the steady operating "
            f"curve with a lag of half a turn, {lag:.2g} s."
        )
        if self.flexing:
            yield self._flexible_turbulence(self.flexing, deviation)
            return
        records = []
        for (index, mean), repeat in product(enumerate(self.mean_winds), range(RECORDS)):
            random = np.random.default_rng([self.seed, index, repeat])
            series = winds.kaimal_series(mean, deviation(mean), length, DURATION, SAMPLES, random)
            records.append([series, winds.lagged(series, lag, DURATION)])
        wind, felt = np.concatenate(records, axis=1)
        lead = wind - felt
        felt = self.rated_wind + FELT_STEP * np.round((felt - self.rated_wind) / FELT_STEP)  # in classes
        # In each class of the felt wind: the least lead, and then the largest.
        order = np.argsort(lead)
        extreme = np.concatenate([way[np.unique(felt[way], return_index=True)[1]] for way in (order, order[::-1])])
        inflow = Inflow((felt + lead)[extreme].clip(0.1), exponent=self.conditions.shear)
        yield self._running(inflow, felt[extreme])

    def operating_gust(self) -> Parts:
        events: list[Event] = [partial(self.conditions.operating_gust, wind) for wind in self.rated_and_ends]
        return self._events(events, 10.5, self._times(10.5 / 2, 11))  # it is symmetric

    def direction_change(self) -> Parts:
        kinds = product(self.rated_and_ends, (1, -1))
        events: list[Event] = [partial(self.conditions.direction_change, wind, sign=sign) for wind, sign in kinds]
        return self._events(events, 6, self._times(6, 4))

    def coherent_gust(self) -> Parts:
        kinds = product(self.near_rated, (1, -1))
        events: list[Event] = [partial(self.conditions.coherent_gust, wind, sign=sign) for wind, sign in kinds]
        return self._events(events, 10, self._times(10, 16))

    def wind_shear(self) -> Parts:
        events: list[Event] = [
            partial(self.conditions.wind_shear, wind, sign=sign, vertical=vertical)
            for wind, sign, vertical in product(self.all_winds, (1, -1), (True, False))
        ]
        return self._events(events, 12, self._times(6, 1)[1:])

    def parked(self, years: int, yaw: float, stuck: bool = False) -> Parts:
        """The steady extreme wind, from up to `yaw` degrees off the shaft. A `stuck` blade has not feathered."""
        turbine = self.rotor.blade.turbine
        feathers = turbine.control == "pitch" or (turbine.rated_power and turbine.control != "stall")
        pitch = np.pi / 2 if feathers and not stuck else self.fine_pitch
        if not stuck:
            pitch = pitch if self.parked_pitch is None else self.parked_pitch
            self.notes.assume(f"The parked rotor stands still at any azimuth, at a pitch of {np.degrees(pitch):g}°.")
        wind = self.conditions.gust_50_years if years == 50 else self.conditions.gust_1_year
        directions = np.radians(np.linspace(-yaw, yaw, 2 * round(yaw / 5) * self.fineness + 1))
        inflow = Inflow(wind, direction=directions, exponent=STORM_SHEAR)
        yield round_the_turn(self.rotor, inflow, 0.0, pitch, AZIMUTHS * self.fineness)

    def shah_running(self, weights: list[tuple[int, int, int]], spinning: bool) -> Parts:
        speed = given_or(self.rotor.blade, "max_rpm", None, self.notes) * RPM
        self.notes.assume(
            f"In Shah's cases 1 and 2 the rotor runs at its top speed and fine pitch in an even wind of "
            f"{self.running_wind:g} m/s."
        )
        air = round_the_turn(self.rotor, Inflow(self.running_wind, exponent=0), speed, self.fine_pitch, 1)
        yield _weighed(replace(air, speed=air.speed * spinning), weights)

    def flat_plate(self, wind: float, weights: list[tuple[int, int, int]]) -> Parts:
        """F = 1.17 ρ c V² / 2 for each length, downwind through the middle of the chord."""
        if wind:
            self.notes.assume(
                f"In the flat-plate storm, {wind:g} m/s meets the whole chord, with a drag coefficient of {PLATE_DRAG}."
            )
        annuli, zero = self.rotor.annuli, np.zeros(1)
        drag = PLATE_DRAG / 2 * self.rotor.air_density * wind**2 * annuli.chord[None]
        moment = -drag * annuli.chord / 4 * np.cos(annuli.twist)  # the drag acts c / 4 behind the quarter chord
        flow = Flow(drag, 0 * drag, moment, 0.0)
        loads = self.rotor.section_loads(flow, zero)
        standing = Instants(np.array([""]), zero + 1, zero + wind, zero, zero, zero, zero, np.zeros((1, 3)), loads)
        yield _weighed(standing, weights)


def _weighed(instant: Instants, weights: list[tuple[int, int, int]]) -> Instants:
    """One instant, with gravity along each of some directions."""
    copies = instant[np.zeros(len(weights), int)]
    return replace(copies, gravity=GRAVITY * np.array(weights), azimuth=np.full(len(weights), np.nan))


@dataclass(frozen=True)
class DesignCase:
    about: str
    parts: Callable[[Situations], Parts]
    abnormal: bool = False


TO_FAILURE = "shah-7"
CASES = {
    "NWP": DesignCase("steady wind", Situations.normal_profile),
    "NTM": DesignCase("DLC 1.1: normal turbulence", lambda s: s.turbulence(s.conditions.normal_turbulence)),
    "ETM": DesignCase("DLC 1.3: extreme turbulence", lambda s: s.turbulence(s.conditions.extreme_turbulence)),
    "ECD": DesignCase("DLC 1.4: coherent gust with a turn", Situations.coherent_gust),
    "EWS": DesignCase("DLC 1.5: extreme shear", Situations.wind_shear),
    "EOG": DesignCase("DLC 3.2, 4.2: operating gust", Situations.operating_gust),
    "EDC": DesignCase("DLC 3.3: change of direction", Situations.direction_change),
    "EWM50": DesignCase("DLC 6.1: parked, ±15°", lambda s: s.parked(50, 15)),
    "EWM50-grid-loss": DesignCase("DLC 6.2: parked, ±180°", lambda s: s.parked(50, 180), abnormal=True),
    "EWM1": DesignCase("DLC 6.3: parked, ±30°", lambda s: s.parked(1, 30)),
    "EWM1-pitch-fault": DesignCase("DLC 7.1: parked, unfeathered", lambda s: s.parked(1, 15, True), abnormal=True),
    "shah-1": DesignCase("running, with spin and weight", lambda s: s.shah_running(FLAPWISE + EDGEWISE, True)),
    "shah-2": DesignCase("running, air loads alone", lambda s: s.shah_running(WEIGHTLESS, False)),
    "shah-3": DesignCase("flat-plate storm, level", lambda s: s.flat_plate(s.conditions.gust_50_years, EDGEWISE)),
    "shah-4": DesignCase("weight towards the root", lambda s: s.flat_plate(0, ROOTWARDS)),
    "shah-5": DesignCase("flat-plate storm, upright", lambda s: s.flat_plate(s.conditions.gust_50_years, ROOTWARDS)),
    "shah-6": DesignCase("weight flapwise", lambda s: s.flat_plate(0, FLAPWISE)),
    TO_FAILURE: DesignCase("weight flapwise, raised to failure", lambda s: s.flat_plate(0, FLAPWISE)),
}
RUNNING = ("NWP", "NTM", "ETM", "ECD", "EWS", "EOG", "EDC")
GROUPS = {
    "iec": [name for name in CASES if not name.startswith("shah")],
    "shah": [name for name in CASES if name.startswith("shah")],
    "EWM": [name for name in CASES if name.startswith("EWM")],
    "flat-plate": ["shah-3", "shah-5"],
}


def instants_of(situations: Situations, names: list[str], normal: float, abnormal: float) -> Instants:
    """All instants of the named cases, with their partial factors on loads."""
    return Instants.joined(
        [
            part.named(name, abnormal if CASES[name].abnormal else normal)
            for name in names
            for part in CASES[name].parts(situations)
        ]
    )
