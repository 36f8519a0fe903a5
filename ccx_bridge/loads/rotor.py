"""A rigid rotor: its geometry, its quasi-steady aerodynamic loads, and its operating curve."""

from collections.abc import Callable
from dataclasses import dataclass, fields
from functools import cached_property
from typing import Any

import numpy as np

from ..arrays import Floats, midpoints
from ..blade.definition import Blade
from ..errors import InputError
from ..machine import in_threads
from ..notes import Notes
from .bem import Annuli, Flow, solve_flow

AIR_DENSITY = 1.225
NORMAL_SHEAR = 0.2  # the normal wind profile of IEC 61400-1
STATIONS = 40
RPM = np.pi / 30


def given_or(blade: Blade, key: str, default: Any, notes: Notes, unit: str = "") -> Any:
    """A value of the turbine, or else a stated default."""
    if (value := getattr(blade.turbine, key)) is not None:
        return value
    if default is None:
        raise InputError(f"the rotor's {key} is not known: give it under 'rotor' in the study or the blade file")
    notes.assume(f"rotor.{key} is not given: {default:.4g}{unit} is used.")
    return default


@dataclass(frozen=True, eq=False)
class Rotor:
    """Angles are in radians, and speeds of rotation in rad/s. Positive cone leans the blades upwind, and positive tilt
    lifts the hub.

    The rotor's axes turn with the blade: X downwind along the shaft, Z outwards, and the blade moves towards -Y.
    """

    blade: Blade
    blades: int
    hub_radius: float
    cone: float
    tilt: float
    hub_height: float
    air_density: float
    shear: float

    @classmethod
    def of(cls, blade: Blade, notes: Notes, air_density: float = AIR_DENSITY, shear: float = NORMAL_SHEAR) -> "Rotor":
        for station in blade.shape.stations:
            if station.polar.assumption:
                notes.assume(f"Airfoil {station.name}: {station.polar.assumption}.")
        for doubt in dict.fromkeys(station.polar.doubt for station in blade.shape.stations if station.polar.doubt):
            names = dict.fromkeys(station.name for station in blade.shape.stations if station.polar.doubt == doubt)
            notes.warn(f"Airfoil {', '.join(names)}: {doubt}.")
        if guessed := dict.fromkeys(station.name for station in blade.shape.stations if station.polar.is_guess):
            notes.warn(f"The aerodynamic loads are rough estimates, for want of polars for: {', '.join(guessed)}.")
        cone, tilt = (np.radians(given_or(blade, key, 0, notes, "°")) for key in ("cone", "tilt"))
        blades = given_or(blade, "blades", 3, notes)
        hub_radius = given_or(blade, "hub_radius", 0, notes, " m")
        reach = hub_radius + float(blade.shape.span(1.0))
        if (hub_height := given_or(blade, "hub_height", 2 * reach, notes, " m")) <= reach:
            raise InputError(f"the rotor's hub_height, {hub_height:g} m, is below its radius, {reach:.4g} m")
        return cls(blade, blades, hub_radius, cone, tilt, hub_height, air_density, shear)

    @property
    def as_seen_by_the_air(self) -> list[object]:
        """All that its aerodynamic loads depend on: not the layup."""
        own = [getattr(self, field.name) for field in fields(self) if field.name != "blade"]
        return [self.blade.shape, self.blade.turbine, *own]

    @cached_property
    def edges(self) -> Floats:
        """The positions between which the stations lie, closer towards the tip."""
        even = np.linspace(0, 1, STATIONS + 1)
        return (even + 2 * np.sin(np.pi / 2 * even)) / 3

    def axes(self, pitch: Floats) -> Floats:
        """instants x 3 x 3: the blade's x, y and z in the rotor's axes."""
        cos_cone, sin_cone = np.cos(self.cone), np.sin(self.cone)
        x, y, z = np.array([[cos_cone, 0, sin_cone], [0, 1, 0], [-sin_cone, 0, cos_cone]])  # without pitch
        cos, sin = np.cos(pitch)[:, None], np.sin(pitch)[:, None]
        return np.stack([cos * x - sin * y, sin * x + cos * y, 0 * cos + z], axis=1)

    @cached_property
    def _edge_points(self) -> Floats:
        shape = self.blade.shape
        from_hub = shape.axis_point(self.edges) - shape.axis_point(0.0) + [0, 0, self.hub_radius]
        return from_hub @ self.axes(np.zeros(1))[0]

    @cached_property
    def points(self) -> Floats:
        """The stations of the unpitched blade, from the hub's centre in the rotor's axes."""
        return midpoints(self._edge_points)

    @property
    def radius(self) -> float:
        return float(self._edge_points[-1, 2])

    @cached_property
    def lengths(self) -> Floats:
        return np.linalg.norm(np.diff(self._edge_points, axis=0), axis=1)

    @cached_property
    def normals(self) -> Floats:
        """Downwind, across the blade's axis."""
        x, _, z = np.diff(self._edge_points, axis=0).T
        return np.stack([z, 0 * z, -x], axis=1) / np.hypot(x, z)[:, None]

    @cached_property
    def annuli(self) -> Annuli:
        shape, positions = self.blade.shape, midpoints(self.edges)
        tables = [station.polar.coefficients for station in shape.stations]
        polars = np.array([(1 - w) * tables[i] + w * tables[i + 1] for i, w in map(shape.blend, positions)])
        chord = shape.chord(positions)
        twist = np.radians(shape.twist(positions))
        root_radius = float(self._edge_points[0, 2])
        return Annuli(self.points[:, 2], chord, twist, polars, self.blades, root_radius, self.radius)

    def ground_axes(self, azimuth: Floats) -> tuple[Floats, Floats]:
        """Each instants x 3: downwind and upward in the rotor's axes. At azimuth 0 the blade points up."""
        cos_tilt, sin_tilt = np.cos(self.tilt), np.sin(self.tilt)
        cos, sin = np.cos(azimuth), np.sin(azimuth)
        downwind = np.stack([cos_tilt + 0 * cos, sin_tilt * sin, sin_tilt * cos], axis=1)
        up = np.stack([-sin_tilt + 0 * cos, cos_tilt * sin, cos_tilt * cos], axis=1)
        return downwind, up

    def heading(self, azimuth: Floats, direction: Floats) -> Floats:
        """instants x 3, in the rotor's axes: a level wind that is turned from the shaft by `direction`."""
        downwind, up = self.ground_axes(azimuth)
        return np.cos(direction)[:, None] * downwind + np.sin(direction)[:, None] * np.cross(up, downwind)

    def wind_profile(self, azimuth: Floats) -> Floats:
        """instants x stations: the mean wind over that at the hub. It grows with height to the power `shear`."""
        relative_height = 1 + self.ground_axes(azimuth)[1] @ self.points.T / self.hub_height  # z / z_hub
        return relative_height.clip(0.01) ** self.shear

    def flow(self, hub_wind: Floats, speed: Floats, pitch: Floats, azimuth: Floats) -> Flow:
        """All per instant. The wind is horizontal."""
        wind = hub_wind[:, None] * self.wind_profile(azimuth)
        return self.flow_in(wind[:, :, None] * self.ground_axes(azimuth)[0][:, None], speed, pitch)

    def flow_in(self, wind: Floats, speed: Floats, pitch: Floats) -> Flow:
        """In any wind, given as instants x stations x 3 in the rotor's axes. The flow's loads include the air's
        density: they are in N/m and N m/m."""
        axial = (wind * self.normals).sum(axis=2)
        tangential = speed[:, None] * self.points[:, 2] + wind[:, :, 1]  # Ω r, and the wind against the motion
        chunks = [slice(start, start + 500) for start in range(0, len(speed), 500)]
        turns = bool(speed.any())
        parts = in_threads(
            lambda at: solve_flow(self.annuli, axial[at], tangential[at], pitch[at, None], turns), chunks
        )
        loads = (np.concatenate([getattr(part, key) for part in parts]) for key in ("normal", "tangential", "moment"))
        normal, along, moment = (self.air_density * load for load in loads)
        return Flow(normal, along, moment, float(np.mean([part.unbalanced for part in parts])))

    def steady(self, wind: Any, speed: Any, pitch: Any) -> dict[str, Floats]:
        """Power, thrust, torque and root moment in steady wind, averaged round the turn. Arguments broadcast."""
        azimuths = np.arange(4) * np.pi / 2 if self.tilt or self.shear else np.zeros(1)
        wind, speed, pitch, azimuth = np.broadcast_arrays(
            *(np.asarray(v, float)[..., None] for v in (wind, speed, pitch)), azimuths
        )
        flow = self.flow(wind.ravel(), speed.ravel(), pitch.ravel(), azimuth.ravel())
        torque = self.blades * flow.tangential @ (self.lengths * self.points[:, 2])
        from_root = np.cumsum(self.lengths) - self.lengths / 2
        totals = {
            "power_w": torque * speed.ravel(),
            "thrust_n": self.blades * flow.normal @ (self.lengths * self.normals[:, 0]),
            "torque_nm": torque,
            "root_flap_moment_nm": flow.normal @ (self.lengths * from_root),
        }
        return {key: values.reshape(wind.shape).mean(axis=-1) for key, values in totals.items()}

    def dynamic_force(self, wind: float) -> float:
        """The wind's dynamic pressure times the swept area."""
        return self.air_density / 2 * wind**2 * np.pi * self.radius**2

    @cached_property
    def _quarter_chords(self) -> tuple[Floats, Floats]:
        """Their x and y from the reference axis."""
        shape, positions = self.blade.shape, midpoints(self.edges)
        twist = self.annuli.twist
        aft = self.annuli.chord / 4 - shape.nose_offset(positions)
        over = shape.camber_offset(positions)
        return aft * np.sin(twist) + over * np.cos(twist), aft * np.cos(twist) - over * np.sin(twist)

    def section_loads(self, flow: Flow, pitch: Floats) -> Floats:
        """instants x stations x (fx, fy, mz) per length, in the section's axes and about the reference axis.
        `pitch` is per instant, or per instant and station."""
        pitch = pitch.reshape(len(pitch), -1)
        x, y = self._quarter_chords
        cos, sin = np.cos(pitch), np.sin(pitch)
        fx = cos * flow.normal + sin * flow.tangential
        fy = sin * flow.normal - cos * flow.tangential
        return np.stack([fx, fy, flow.moment + x * fy - y * fx], axis=2)


@dataclass(frozen=True)
class OperatingCurve:
    """Rotor speed (rad/s), pitch (rad) and shaft power (W) against steady wind (m/s)."""

    wind: Floats
    speed: Floats
    pitch: Floats
    power: Floats


def operating_curve(rotor: Rotor, top_wind: float, notes: Notes) -> OperatingCurve:
    """The rotor holds its tip-speed ratio between its speed limits, and pitches just enough to hold rated power.
    A stall-regulated one keeps its highest speed and its fine pitch."""
    wind = np.arange(0.5, top_wind + 0.5, 0.25)
    speed, pitch, rated = schedule(rotor, wind, notes)
    if rated:
        pitch = holding(lambda trial: rotor.steady(wind, speed, trial)["power_w"], rated, pitch)
    return OperatingCurve(wind, speed, pitch, rotor.steady(wind, speed, pitch)["power_w"])


def schedule(rotor: Rotor, wind: Floats, notes: Notes) -> tuple[Floats, Floats, float | None]:
    """The speed (rad/s) and the least pitch (rad) in each wind, and the shaft power (W) above which blades pitch."""
    blade, turbine = rotor.blade, rotor.blade.turbine
    fastest = given_or(blade, "max_rpm", None, notes) * RPM
    pitch = np.full(len(wind), np.radians(given_or(blade, "fine_pitch", 0, notes, "°")))
    if turbine.control == "stall":
        notes.assume(f"The rotor is stall-regulated: it keeps {fastest / RPM:.4g} rpm and its fine pitch in any wind.")
        return np.full(len(wind), fastest), pitch, None
    slowest = given_or(blade, "min_rpm", 0 if turbine.tip_speed_ratio else fastest / RPM, notes) * RPM
    if slowest > fastest:
        raise InputError("the rotor's min_rpm is above its max_rpm")
    ratio = given_or(blade, "tip_speed_ratio", None, notes) if slowest < fastest else 1.0
    speed = np.clip(ratio * wind / rotor.radius, slowest, fastest)  # Ω = λ V / R
    if turbine.min_pitch:
        pitch = np.maximum(pitch, np.radians(np.interp(wind, *np.array(sorted(turbine.min_pitch)).T)))
    if turbine.control == "pitch" or turbine.rated_power:
        return speed, pitch, given_or(blade, "rated_power", None, notes) / given_or(blade, "efficiency", 0.95, notes)
    notes.assume("rotor.rated_power is not given: the blade never pitches to limit power.")
    return speed, pitch, None


def holding(power: Callable[[Floats], Floats], rated: float, least: Floats, rounds: int = 18) -> Floats:
    """The pitch that keeps the power down to `rated`, in rising winds."""
    low, high = least.copy(), np.full(len(least), np.pi / 2)
    excess = np.maximum.accumulate(power(least) > rated)
    for _ in range(rounds):  # from feather downwards, so that the root found is not the one towards stall
        trial = np.maximum((low + high) / 2, high - np.radians(15))
        too_much = power(trial) > rated
        low = np.where(too_much, trial, low)
        high = np.where(too_much, high, trial)
    return np.where(excess, (low + high) / 2, least)
