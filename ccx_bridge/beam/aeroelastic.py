"""The loads of a flexible blade in turbulent wind. Its twist and its velocity change the flow at every station."""

from collections.abc import Iterator
from dataclasses import dataclass, fields
from itertools import takewhile

import numpy as np

from ..arrays import Floats, midpoints
from ..errors import SolverError
from ..files.sharing import shared
from ..files.spool import Spool
from ..loads.bem import Flow, UnsteadyFlow
from ..loads.inflow import Weather, WindRecords, usual_step
from ..loads.operation import body_channels
from ..loads.rotor import OperatingCurve
from ..loads.sectional import RowResultants, moved
from ..loads.unit_cases import Record
from ..mesh.blade_mesh import BladeMesh
from ..notes import Notes
from .flexible_rotor import FlexibleRotor, Stations
from .modes import rod_modes
from .rod import Pose
from .vibration import Vibration, vibration

MOST_MODES = 3  # higher ones, and torsion, would flutter too early without the lag of attached flow
STEPS_PER_PERIOD = 14  # of the second mode, unless that takes more than FINEST times the rigid rotor's steps
FINEST = 2.5
RESOLVED = 2.0  # a mode vibrates if it turns through fewer radians than this in a step. Higher ones follow statically
LEAD_PERIODS = 15  # of the first mode: the run-in before a record
VIBRATES = 2.0  # a warning is due if vibration raises the deviation of a root moment by this factor


@dataclass(frozen=True)
class AeroelasticLoads:
    """A LoadHistory whose channels are the resultants at `positions`, in the axes of the deflected sections."""

    positions: Floats
    records: list[Record]
    spool: Spool

    def patterns(self, mesh: BladeMesh) -> Floats:
        """(positions x 6) x nodes x 3 forces. The root has the first resultants, moved. The tip has none."""
        count = len(self.positions)
        first = self.positions[0] * mesh.blade.shape.length
        units = np.eye(6 * count).reshape(-1, count, 6)
        known = np.concatenate([moved(units[:, :1], np.array([0, 0, first])), units], axis=1)
        weights = np.array([np.interp(mesh.positions, [0, *self.positions], own) for own in np.eye(count + 1)])
        return RowResultants(mesh).forces(weights.T @ known)

    def series(self) -> Iterator[Floats]:
        return iter(self.spool)


@dataclass(frozen=True)
class Stepping:
    """The time step in s, the steps of the run-in, and the number of modes that vibrate."""

    step: float
    lead: int
    modes: int

    @classmethod
    def of(cls, rotor: FlexibleRotor, step: float, lead_periods: float = LEAD_PERIODS) -> "Stepping":
        modes = rod_modes(rotor.rod, MOST_MODES)
        vibrating = takewhile(lambda m: m.kind != "torsion" and 2 * np.pi * m.frequency * step < RESOLVED, modes)
        lead = int(lead_periods / modes[0].frequency / step)
        return cls(step, lead, max(1, len(list(vibrating))))


def flexible_step(rotor: FlexibleRotor, curve: OperatingCurve) -> float:
    """The time step in s."""
    usual = usual_step(curve)
    second_mode = rod_modes(rotor.rod, MOST_MODES)[1]
    return float(np.clip(1 / second_mode.frequency / STEPS_PER_PERIOD, usual / FINEST, usual))


def resultants_in(
    rotor: FlexibleRotor, curve: OperatingCurve, inflow: WindRecords, stepping: Stepping, damping: float
) -> Iterator[tuple[Floats, bool]]:
    """For each record after its run-in: instants x (stations x 6), and whether the blade vibrates strongly."""
    blades = _Blades(rotor, curve, inflow, stepping.modes)
    lead = stepping.lead
    del inflow
    air, modal = blades.simulated(stepping.step, damping)
    for index, matrix in enumerate(blades.model.to_resultants):
        channels = np.concatenate([air[lead:, index], blades.body[lead:, index]], axis=1)
        static = channels @ matrix[: channels.shape[1]]
        resultants = static + modal[lead:, index] @ matrix[channels.shape[1] :]
        root_std = resultants[:, 3:5].std(axis=0)  # of the edgewise and the flapwise moment
        static_std = static[:, 3:5].std(axis=0).max()
        shakes = (root_std > VIBRATES * static_std).any()
        yield resultants + blades.model.steady[index], bool(shakes)


def aeroelastic_loads(
    rotor: FlexibleRotor, curve: OperatingCurve, weather: Weather, damping: float, step: float | None = None
) -> AeroelasticLoads:
    """`damping` is each mode's share of the critical one."""
    samples = weather.samples(step or flexible_step(rotor, curve))
    stepping = Stepping.of(rotor, weather.site.duration / samples)
    stride = 2 if not step and stepping.step <= usual_step(curve) / 2 else 1  # no finer record is worth its counting
    records = weather.records(samples // stride)

    def simulated(notes: Notes) -> tuple[Spool, list[str]]:
        inflow = weather.noting(notes).inflow(curve, samples, stepping.lead)
        results = resultants_in(rotor, curve, inflow, stepping, damping)
        del inflow  # it is large, and is soon done with
        spool, shaking = Spool(), []
        for record, (resultants, shakes) in zip(records, results, strict=True):
            if shakes:
                shaking.append(f"{record.mean_wind:.3g}")
            spool.append(resultants[::stride])
        return spool, shaking

    depends_on = "aeroelastic loads", weather.as_drawn, rotor.rod, curve, damping, stepping, stride
    spool, shaking = shared(depends_on, weather.notes, simulated)
    if shaking:
        weather.notes.warn(
            f"The blade vibrates strongly at {', '.join(dict.fromkeys(shaking))} m/s, by resonance or for want of "
            "damping. The loads there rest on aeroelastic.damping and on a simple model of stall."
        )
    return AeroelasticLoads(midpoints(rotor.rod.positions), records, spool)


class _Blades:
    """One blade for each record, all stepped together. Arrays are records x ..., after instants if they have them."""

    def __init__(self, rotor: FlexibleRotor, curve: OperatingCurve, inflow: WindRecords, modes: int) -> None:
        self.rotor, self.winds = rotor.rotor, inflow.means
        winds, own = np.unique(self.winds, return_inverse=True)
        speed = np.interp(winds, curve.wind, curve.speed)
        pitch = np.interp(winds, curve.wind, curve.pitch)
        steady = rotor.stable(winds, speed, pitch)
        air = steady.section_loads.reshape(len(speed), -1)
        is_spin = np.arange(12) >= 3  # the steady state has no gravity
        body = body_channels(self.rotor, speed, pitch, 0 * speed) * is_spin
        poses = map(Pose, *vars(steady.pose).values())
        each = [vibration(rotor, pose, loads, modes) for pose, loads in zip(poses, np.hstack([air, body]), strict=True)]
        self.model = Vibration(*(np.array([getattr(each[k], field.name) for k in own]) for field in fields(Vibration)))
        motions = zip(inflow.speed, inflow.pitch, inflow.azimuth, strict=True)
        self.body = np.stack([body_channels(self.rotor, *motion) for motion in motions], axis=1) - body[own]
        stations = Stations(*(values[own] for values in vars(rotor.stations(steady.pose, pitch)).values()))
        self.air = air[own]
        pitch = pitch[own]
        heading = np.array(
            [self.rotor.heading(*angles) for angles in zip(inflow.azimuth, inflow.direction, strict=True)]
        )

        def met(along: Floats) -> Floats:
            """instants x records x stations: the air's speed past the blade, (V - Ω × r) · along."""
            speeds = np.empty((inflow.speed.shape[1], *along.shape[:2]))
            for record, own in enumerate(along):  # one at a time, which halves the peak of memory
                by_rotation = inflow.speed[record, :, None] * (stations.sweep[record] * own).sum(axis=1)
                speeds[:, record] = inflow.wind[record] * (heading[record] @ own.T) - by_rotation
            return speeds

        self.axial, self.tangential = met(stations.normals), met(stations.tangents)
        self.pitching = (inflow.pitch - pitch[:, None]).T[..., None]  # away from the steady pitch
        self.pitch = stations.pitch

    def simulated(self, step: float, damping: float) -> tuple[Floats, Floats]:
        """The air loads, and (q, q''), by Newmark's average acceleration.

        A step finds the flow at a predicted motion and twist. It then corrects q'' and the twist together, taking the
        flow's answer to the correction to be that of attached flow, so that the coupling has no lag.
        """
        rotor, model = self.rotor, self.model
        modes = model.frequencies.shape[1]
        size = self.air.shape[1]
        flow = UnsteadyFlow(rotor.annuli, step, rotor.radius / self.winds[:, None])
        flow.settle(self.axial[0], self.tangential[0], self.pitch + self.pitching[0])
        x, y, twists = (np.ascontiguousarray(shape) for shape in np.moveaxis(model.shapes, 3, 0))
        viscous = 2 * damping * model.frequencies[:, None]  # 2 ζ ω
        stiffness = model.stiffness.swapaxes(1, 2)
        # With the state (loads, q, q''), the balance of the modes and the twist are state @ equations.
        balance = np.concatenate([model.forcing, -stiffness, -np.eye(modes) + 0 * stiffness], axis=1)
        equations = np.concatenate([balance, model.to_twist], axis=2)
        answer = self._answer(flow, step)
        own = np.concatenate([step / 2 * viscous, 1 + 0 * self.pitch[:, None]], axis=2)
        correction = np.linalg.inv(own * np.eye(own.shape[2]) - answer @ equations)

        air = np.empty((len(self.body), len(x), size), np.float32)
        modal = np.empty((len(self.body), len(x), 2 * modes))
        q, velocity, acceleration = np.zeros((3, len(x), 1, modes))
        twist = 0 * self.pitch[:, None]
        for now, body in enumerate(self.body[:, :, None]):
            # Predict with q'' unchanged: Δq = h q' + h² q'' / 2, for the step h.
            advance = step * velocity + step**2 / 2 * acceleration
            q = q + advance
            velocity = velocity + step * acceleration
            twist = twist + advance @ twists
            pitch = self.pitch + self.pitching[now] + twist[:, 0]
            cos, sin = np.cos(pitch), np.sin(pitch)
            flap_velocity = (velocity @ x)[:, 0]
            edge_velocity = (velocity @ y)[:, 0]
            axial = self.axial[now] - cos * flap_velocity - sin * edge_velocity
            tangential = self.tangential[now] + sin * flap_velocity - cos * edge_velocity
            loads = rotor.air_density * rotor.section_loads(flow.advanced(axial, tangential, pitch), pitch)
            state = np.concatenate([loads.reshape(-1, 1, size) - self.air[:, None], body, q, acceleration], axis=2)
            # Correct q'' and the twist by what the equations miss.
            residual = state @ equations - np.concatenate([viscous * velocity, twist], axis=2)
            change = residual @ correction
            state += change @ answer
            q, acceleration = state[..., -2 * modes : -modes], state[..., -modes:]
            velocity = velocity + step / 2 * change[..., :modes]
            twist = twist + change[..., modes:]
            air[now] = state[:, 0, :size]
            modal[now] = state[:, 0, -2 * modes :]
            if now % 8 == 0:
                self._check(np.hypot(q @ x, q @ y).max(axis=(1, 2)))
        return air, modal

    def _answer(self, flow: UnsteadyFlow, step: float) -> Floats:
        """(modes + stations) x state: what a change of q'' or of one station's twist does to a step's state."""
        records, modes, stations, _ = self.model.shapes.shape
        axial, tangential = self.axial.mean(axis=0), self.tangential.mean(axis=0)
        speed = np.hypot(axial, tangential)  # W
        angle = self.pitch - np.arctan2(axial, tangential)  # from the section's x to the lift
        # A velocity v along the lift, or a twist θ with v = W θ, takes away the lift ρ W c (dcl/dα) v / 2.
        per_velocity = self.rotor.air_density * flow.lift_slope * self.rotor.annuli.chord * speed / 2
        lift = self.rotor.section_loads(Flow(per_velocity, 0 * speed, 0 * speed, 0.0), angle)
        with_lift = np.einsum("rmsk,krs->rms", self.model.shapes[..., :2], [np.cos(angle), np.sin(angle)])
        lost_wind = np.concatenate([step / 2 * with_lift, speed[:, None] * np.eye(stations)], axis=1)
        answer = np.zeros((records, modes + stations, self.model.to_twist.shape[1]))
        answer[..., : 3 * stations] = -(lost_wind[..., None] * lift[:, None]).reshape(records, -1, 3 * stations)
        # By Newmark's rule, Δq = h² Δq'' / 4.
        answer[:, :modes, -2 * modes :] = np.hstack([step**2 / 4 * np.eye(modes), np.eye(modes)])
        return answer

    def _check(self, deflections: Floats) -> None:
        if not (bounded := deflections < self.rotor.radius / 2).all():
            raise SolverError(
                f"the blade's vibration grows without bound in {self.winds[~bounded][0]:.3g} m/s of wind. "
                "Raise aeroelastic.damping, or take the rigid rotor's loads with 'aeroelastic: false'."
            )
