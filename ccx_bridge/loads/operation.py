"""A turbine at work: the loads on one blade through a record of turbulent wind in each bin of a site."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from ..arrays import Floats, midpoints
from ..mesh.blade_mesh import BladeMesh
from ..notes import Notes
from .inflow import Weather, usual_step
from .nodal import GRAVITY, LoadCase, Rotation, body_forces, distributed
from .rotor import OperatingCurve, Rotor
from .site import Climate, Site, Weibull
from .unit_cases import Record


def gravity_in_blade(rotor: Rotor, pitch: Floats, azimuth: Floats) -> Floats:
    """instants x 3, in m/s². `pitch` and `azimuth` are per instant, in rad."""
    _, up = rotor.ground_axes(azimuth)
    return -GRAVITY * np.einsum("tij,tj->ti", rotor.axes(pitch), up)


def spin_matrix(rotor: Rotor, speed: Floats, pitch: Floats) -> Floats:
    """instants x 3 x 3: from a point's place about the hub to its centrifugal acceleration, in the blade's axes."""
    shaft = rotor.axes(pitch)[:, :, 0]
    return speed[:, None, None] ** 2 * (np.eye(3) - shaft[:, :, None] * shaft[:, None, :])  # Ω² (I - e eᵀ)


def body_channels(rotor: Rotor, speed: Floats, pitch: Floats, azimuth: Floats) -> Floats:
    """instants x 12: gravity, and the spin matrix."""
    return np.hstack([gravity_in_blade(rotor, pitch, azimuth), spin_matrix(rotor, speed, pitch).reshape(-1, 9)])


@dataclass(frozen=True)
class Motion:
    """Per instant: aerodynamic loads (see Rotor.section_loads), rotor speed, pitch and azimuth."""

    rotor: Rotor
    section_loads: Floats
    speed: Floats
    pitch: Floats
    azimuth: Floats

    def gravity(self) -> Floats:
        """instants x 3, in the blade's axes."""
        return gravity_in_blade(self.rotor, self.pitch, self.azimuth)

    def shaft(self) -> tuple[Floats, Floats]:
        """The hub's centre, and the shaft's direction at each instant, in the blade's axes."""
        centre = self.rotor.blade.shape.axis_point(0.0) - [0, 0, self.rotor.hub_radius]
        return centre, self.rotor.axes(self.pitch)[:, :, 0]

    def to_rows(self, mesh: BladeMesh) -> Floats:
        """(stations x 3) x rows x 6: the force and moment on each row of the mesh from a unit section load."""
        edges, shape = self.rotor.edges, mesh.blade.shape
        # stations x rows: how far the two overlap
        starts = np.maximum(edges[:-1, None], mesh.positions[:-1])
        ends = np.minimum(edges[1:, None], mesh.positions[1:])
        lengths = (ends - starts).clip(0) * (self.rotor.lengths / np.diff(edges))[:, None]
        axes = np.array([shape.axes_at(position) for position in midpoints(mesh.positions)])
        directions = np.zeros((3, len(axes), 6))
        directions[0, :, :3], directions[1, :, :3], directions[2, :, 3:] = axes.transpose(1, 0, 2)
        return (lengths[:, None, :, None] * directions).reshape(-1, len(axes), 6)

    def aerodynamic_forces(self, mesh: BladeMesh, instant: int) -> Floats:
        """nodes x 3, in N."""
        on_rows = np.tensordot(self.section_loads[instant].ravel(), self.to_rows(mesh), 1)
        return distributed(mesh, on_rows[None])[0]

    def load_case(self, mesh: BladeMesh, instant: int) -> LoadCase:
        centre, axes = self.shaft()
        spin = Rotation(float(self.speed[instant]), centre, axes[instant])
        return LoadCase(self.aerodynamic_forces(mesh, instant), gravity=self.gravity()[instant], rotation=spin)


def steady_motion(rotor: Rotor, wind: float, speed: float, pitch: float, azimuth: float) -> Motion:
    """One instant. `wind` is at the hub in m/s, `speed` is in rad/s, and the angles are in rad."""
    speeds, pitches, azimuths = np.array([[speed], [pitch], [azimuth]])
    loads = rotor.section_loads(rotor.flow(np.array([wind]), speeds, pitches, azimuths), pitches)
    return Motion(rotor, loads, speeds, pitches, azimuths)


@dataclass(frozen=True)
class Operation:
    """The LoadHistory of a rigid rotor. `wind` is at the hub, for all records one after another."""

    motion: Motion
    curve: OperatingCurve
    wind: Floats
    records: list[Record]

    def patterns(self, mesh: BladeMesh) -> Floats:
        """Air loads act station by station. Gravity and rotation give an acceleration that is linear in x, y and z."""
        accelerations = [np.broadcast_to(axis, mesh.nodes.shape) for axis in np.eye(3)]
        accelerations += [np.outer(arm, axis) for arm in (mesh.nodes - self.motion.shaft()[0]).T for axis in np.eye(3)]
        return np.concatenate(
            [distributed(mesh, self.motion.to_rows(mesh)), [body_forces(mesh, a) for a in accelerations]]
        )

    def series(self) -> Iterator[Floats]:
        motion = self.motion
        air = motion.section_loads.reshape(len(motion.speed), -1)
        yield np.hstack([air, body_channels(motion.rotor, motion.speed, motion.pitch, motion.azimuth)])


def operate(rotor: Rotor, site: Site, notes: Notes, climate: Climate | None = None) -> Operation:
    weather = Weather(rotor, site, climate or Weibull(site), notes)
    curve = weather.rigid_curve
    samples = weather.samples(usual_step(curve))
    inflow = weather.inflow(curve, samples)
    speed, pitch, azimuth = inflow.speed.ravel(), inflow.pitch.ravel(), inflow.azimuth.ravel()
    flow = rotor.flow_in(inflow.wind.reshape(len(speed), -1, 1) * rotor.ground_axes(azimuth)[0][:, None], speed, pitch)
    if flow.unbalanced > 0.01:
        notes.warn(f"No momentum balance exists at {100 * flow.unbalanced:.0f} % of the blade's stations and instants.")
    notes.assume(
        "Loads are quasi-steady, on a rigid rotor without structural dynamics. They stay those of the new blade."
    )
    motion = Motion(rotor, rotor.section_loads(flow, pitch), speed, pitch, azimuth)
    return Operation(motion, curve, inflow.hub.ravel(), weather.records(samples))
