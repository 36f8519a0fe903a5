"""The running load cases on the flexible rotor, in time.

An instant of the vibrating blade is handed on as the air loads that give a rigid blade the same section loads. So it
holds the inertia and the twist, and is solved like any other.
"""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ..arrays import Floats, Ints, midpoints
from ..beam.aeroelastic import Stepping, resultants_in
from ..beam.flexible_rotor import FlexibleRotor
from ..loads.iec import Inflow
from ..loads.inflow import WindRecords
from ..loads.operation import gravity_in_blade
from ..loads.rotor import OperatingCurve
from .instants import Instants, section_forces, wind_on_blade

SECTIONS = slice(0, 36, 5)  # of the rotor's stations: where an instant may be extreme
DIRECTIONS = 16  # of the bending moment
SHEAR_WEIGHT = 0.01  # of the blade's length: the lever by which a shear force counts beside the moments


@dataclass(frozen=True, eq=False)
class Flexing:
    """`masses` lie between the rotor's edges, and `damping` is each mode's share of the critical one."""

    rotor: FlexibleRotor
    masses: Floats
    damping: float

    def extremes(self, curve: OperatingCurve, stepping: Stepping, winds: WindRecords) -> Instants:
        """The instants of these records, after the run-in, at which some section's load is extreme."""
        found, lead = [], stepping.lead
        for index, (resultants, _) in enumerate(resultants_in(self.rotor, curve, winds, stepping, self.damping)):
            resultants = resultants.reshape(len(resultants), -1, 6)
            states = np.array([each[index, lead:] for each in (winds.hub, winds.direction, winds.speed, winds.pitch)])
            azimuth = winds.azimuth[index, lead:] % (2 * np.pi)
            own = _extreme(resultants, azimuth)
            found.append((resultants[own], states.T[own], azimuth[own]))
        resultants, states, azimuth = map(np.concatenate, zip(*found, strict=True))
        kept = _extreme(resultants, azimuth)
        return self._as_instants(resultants[kept], states[kept], azimuth[kept])

    def _as_instants(self, resultants: Floats, states: Floats, azimuth: Floats) -> Instants:
        rotor = self.rotor.rotor
        wind, direction, speed, pitch = states.T
        count = len(azimuth)
        gravity = gravity_in_blade(rotor, pitch, azimuth)
        loads = np.zeros((count, len(rotor.lengths), 3))
        bare = Instants(np.full(count, ""), np.ones(count), wind, direction, speed, pitch, azimuth, gravity, loads)
        left = resultants - section_forces(rotor, bare, self.masses, self._cuts)
        loads += (left.reshape(count, -1) @ self._to_air_loads).reshape(loads.shape)
        return bare

    @property
    def _cuts(self) -> Floats:
        """The positions of the resultants."""
        return midpoints(self.rotor.rod.positions)

    @cached_property
    def _to_air_loads(self) -> Floats:
        """(cuts x 6) x (stations x 3): by least squares, the air loads that have some resultants."""
        rotor = self.rotor.rotor
        count = 3 * len(rotor.lengths)
        zero, units = np.zeros(count), np.eye(count).reshape(count, -1, 3)
        each = Instants(np.full(count, ""), zero + 1, zero, zero, zero, zero, zero, np.zeros((count, 3)), units)
        effects = section_forces(rotor, each, self.masses, self._cuts).reshape(count, -1)
        lever = SHEAR_WEIGHT * rotor.lengths.sum()
        weights = np.tile([lever, lever, 0, 1, 1, 1], len(self._cuts))
        return weights[:, None] * np.linalg.pinv(effects * weights)

    def through(self, curve: OperatingCurve, stepping: Stepping, events: list[Inflow], azimuths: int) -> Instants:
        """Each event is met from several azimuths, at the speed and pitch of its mean wind. Its arrays are per step."""
        records = []
        for event, start in ((event, start) for event in events for start in range(azimuths)):
            speed, pitch = (float(np.interp(event.mean, curve.wind, values)) for values in (curve.speed, curve.pitch))
            given = np.broadcast_arrays(event.gust, event.direction, event.vertical, event.horizontal, np.zeros(1))
            gust, direction, vertical, horizontal, _ = (np.pad(each, (stepping.lead, 0), "edge") for each in given)
            steps = np.arange(len(gust)) - stepping.lead  # since the event began
            azimuth = 2 * np.pi * start / azimuths + speed * stepping.step * steps  # ψ = ψ0 + Ω t
            inflow = Inflow(event.mean, gust[:, None], 0, vertical[:, None], horizontal[:, None], event.exponent)
            wind = wind_on_blade(self.rotor.rotor, inflow, azimuth)
            records.append([event.mean + gust, wind, speed + 0 * gust, pitch + 0 * gust, azimuth, direction])
        hub, wind, speeds, pitches, azimuth, direction = map(np.array, zip(*records, strict=True))
        means = np.repeat([event.mean for event in events], azimuths)
        return self.extremes(curve, stepping, WindRecords(hub, wind, speeds, pitches, azimuth, direction, means))


def _extreme(resultants: Floats, azimuth: Floats) -> Ints:
    """The instants of the largest bending moment in any direction, and of the largest torque either way, at some
    sections; and those of the largest flapwise moments while the blade passes the tower."""
    moments = resultants[:, SECTIONS, 3:]
    angles = 2 * np.pi * np.arange(DIRECTIONS) / DIRECTIONS
    towards = np.column_stack([np.cos(angles), np.sin(angles), 0 * angles])
    projected = moments @ np.vstack([towards, [0, 0, 1], [0, 0, -1]]).T
    passes_tower = np.cos(azimuth)[:, None] < -0.86  # pointing down, to within 30°
    at_tower = np.where(passes_tower, moments[:, :, 1], -np.inf)
    return np.union1d(projected.argmax(axis=0), at_tower.argmax(axis=0))
