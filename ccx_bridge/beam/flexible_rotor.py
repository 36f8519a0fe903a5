"""The rotor with blades that bend and twist, in steady wind along its shaft and without gravity."""

from dataclasses import dataclass

import numpy as np

from ..arrays import Flags, Floats, unit
from ..errors import SolverError
from ..files.sharing import shared
from ..loads.bem import solve_flow
from ..loads.inflow import running_winds
from ..loads.operation import spin_matrix
from ..loads.rotor import OperatingCurve, Rotor, holding, schedule
from ..loads.sectional import moved, turned
from ..notes import Notes
from .rod import Pose, Rod
from .thin_walled import Properties

MOST_TRIMS, FREE_TRIMS = 16, 4  # rounds between finding the pitch and finding the twist, and those that are not damped
TRIM_STEP, TRIMMED = np.radians([1, 0.03])
CURVE_STEP = 0.5  # m/s


@dataclass(frozen=True)
class Stations:
    """Of a deflected blade, in the rotor's axes: the directions across the blade that are downwind and against its
    motion, each station's velocity per rotor speed, and its pitch together with its elastic twist."""

    normals: Floats
    tangents: Floats
    sweep: Floats
    pitch: Floats

    def met(self, wind: Floats, speed: Floats) -> tuple[Floats, Floats]:
        """cases x stations, in m/s: the air's axial and tangential speed. The rotor's `speed` is in rad/s."""
        relative = wind - speed[..., None, None] * self.sweep
        return (relative * self.normals).sum(axis=-1), (relative * self.tangents).sum(axis=-1)


@dataclass(frozen=True)
class Steady:
    """Per case. `section_loads` are those of Rotor.section_loads. Power (W) and thrust (N) are the whole rotor's,
    and NaN unless it has `settled`."""

    pose: Pose
    section_loads: Floats
    power: Floats
    thrust: Floats
    settled: Flags


@dataclass(frozen=True)
class FlexibleRotor:
    rotor: Rotor
    rod: Rod

    @classmethod
    def of(cls, rotor: Rotor, properties: Properties) -> "FlexibleRotor":
        return cls(rotor, Rod.of(properties, rotor.edges))

    @property
    def centre(self) -> Floats:
        """Of the hub, in the blade's axes."""
        return self.rod.rest.points[0] - [0, 0, self.rotor.hub_radius]

    def stations(self, pose: Pose, pitch: Floats) -> Stations:
        to_rotor = self.rotor.axes(pitch)
        _, y, z = np.moveaxis(pose.axes[:, 1:-1] @ to_rotor[:, None], 2, 0)
        normals = unit(np.cross([0, 1, 0], z))
        tangents = np.cross(z, normals)
        from_hub = (pose.points[:, 1:-1] - self.centre) @ to_rotor
        sweep = np.cross([1, 0, 0], from_hub)  # shaft × r
        twisted_pitch = np.arctan2((y * normals).sum(axis=2), (y * tangents).sum(axis=2))
        return Stations(normals, tangents, sweep, twisted_pitch)

    def air_loads(self, pose: Pose, section_loads: Floats) -> Floats:
        """nodes x 6, from stations x (fx, fy, mz) per length, which turn with their sections."""
        loads = np.zeros((*section_loads.shape[:-2], len(self.rod.positions), 6))
        loads[..., 1:-1, [0, 1, 5]] = section_loads * self.rotor.lengths[:, None]
        return turned(pose.axes.swapaxes(-1, -2), loads)

    def _section_loads(self, pose: Pose, wind: Floats, speed: Floats, pitch: Floats) -> Floats:
        stations = self.stations(pose, pitch)
        axial, tangential = stations.met(wind[:, None, None] * [np.cos(self.rotor.tilt), 0, 0], speed)
        flow = solve_flow(self.rotor.annuli, axial, tangential, stations.pitch, bool(speed.any()))
        return self.rotor.air_density * self.rotor.section_loads(flow, stations.pitch)

    def _totals(self, pose: Pose, section_loads: Floats, speed: Floats, pitch: Floats) -> tuple[Floats, Floats]:
        """Power and thrust."""
        about_hub = moved(self.air_loads(pose, section_loads), pose.points - self.centre).sum(axis=1)
        shaft = self.rotor.axes(pitch)[:, :, 0]
        thrust, torque = self.rotor.blades * np.einsum("cki,ci->kc", about_hub.reshape(-1, 2, 3), shaft)
        return torque * speed, thrust

    def steady(self, wind: Floats, speed: Floats, pitch: Floats, start: Pose | None = None) -> Steady:
        """Each is per case: `wind` in m/s, `speed` in rad/s and `pitch` in rad. `start` is a first guess."""
        spin = spin_matrix(self.rotor, speed, pitch)
        found: list[Floats] = []  # the section loads of the last pose

        def loads(pose: Pose) -> Floats:
            found[:] = [self._section_loads(pose, wind, speed, pitch)]
            return self.air_loads(pose, found[0]) + self.rod.body_loads(pose, np.zeros(3), spin, self.centre)

        guess = start.strains if start else np.zeros((len(wind), *self.rod.rest.strains.shape))
        pose, settled = self.rod.settled(loads, guess)
        power, thrust = np.where(settled, self._totals(pose, found[0], speed, pitch), np.nan)
        return Steady(pose, found[0], power, thrust, settled)

    def stable(self, wind: Floats, speed: Floats, pitch: Floats, start: Pose | None = None) -> Steady:
        """As `steady`, where every case must settle."""
        if not (steady := self.steady(wind, speed, pitch, start)).settled.all():
            raise SolverError(
                f"the blade finds no steady shape in {wind[~steady.settled][0]:.3g} m/s of wind: it diverges"
            )
        return steady

    def operating_curve(
        self, top_wind: float, notes: Notes, near: OperatingCurve | None = None, step: float = CURVE_STEP
    ) -> OperatingCurve:
        """As that of the rigid rotor. The pitch makes up for the twist, starting from that of the curve `near`.

        Below the cut-in there is no power, and no steady shape is sought: at such tip-speed ratios there may be none.
        """
        depends_on = "operating curve", self.rotor.as_seen_by_the_air, self.rod, top_wind, near, step
        return shared(depends_on, notes, lambda own: self._operating_curve(top_wind, own, near, step))

    def _operating_curve(
        self, top_wind: float, notes: Notes, near: OperatingCurve | None, step: float
    ) -> OperatingCurve:
        wind = np.arange(1, top_wind + step, step)
        speed, pitch, rated = schedule(self.rotor, wind, notes)
        runs = wind > running_winds(self.rotor, notes)[0] - CURVE_STEP
        pitch = np.array(pitch)
        power = np.zeros(len(wind))
        pitch[runs], power[runs] = self._trimmed(wind[runs], speed[runs], pitch[runs], rated, near)
        return OperatingCurve(wind, speed, pitch, power)

    def _trimmed(
        self, wind: Floats, speed: Floats, least: Floats, rated: float | None, near: OperatingCurve | None
    ) -> tuple[Floats, Floats]:
        """Pitch and power."""
        if not rated:
            return least, self.stable(wind, speed, least).power
        pose = self.rod.posed(np.zeros((len(wind), *self.rod.rest.strains.shape)))

        def power(trial: Floats) -> Floats:
            return self._totals(pose, self._section_loads(pose, wind, speed, trial), speed, trial)[0]

        pitch = np.interp(wind, near.wind, near.pitch) if near else holding(power, rated, least, 10)
        damping, change = np.ones(len(wind)), np.zeros(len(wind))
        for done in range(MOST_TRIMS):
            steady = self.stable(wind, speed, pitch, pose)
            pose = steady.pose
            # Newton's step, Δθ = (P - P_rated) / (-dP/dθ), of at most three times TRIM_STEP
            excess = steady.power - rated
            fall = np.maximum(steady.power - power(pitch + TRIM_STEP), np.abs(excess) / 3 + 1e-9)
            step = TRIM_STEP * excess / fall
            if done >= FREE_TRIMS:  # where a station stalls the power jumps, and the pitch would swing across the jump
                damping[step * change < 0] /= 2
            change = np.maximum(least, pitch + damping * step) - pitch
            pitch = pitch + change
            if np.abs(change).max() < TRIMMED:
                return pitch, np.where(pitch > least, rated, steady.power)
        raise SolverError(f"no pitch holds the rated power in {wind[np.abs(change).argmax()]:.3g} m/s of wind")
