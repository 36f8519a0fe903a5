"""Instants of load on one blade, and what each asks of the blade's sections."""

from collections.abc import Sequence
from dataclasses import dataclass, fields, replace
from typing import Any

import numpy as np

from ..arrays import Flags, Floats, Ints, midpoints
from ..loads.iec import Inflow
from ..loads.nodal import LoadCase, Rotation, distributed
from ..loads.operation import Motion
from ..loads.rotor import RPM, Rotor
from ..mesh.blade_mesh import BladeMesh

AZIMUTHS = 12


@dataclass(frozen=True)
class Instants:
    """Everything is per instant, and angles are in radians. `factor` is the partial factor that is still to be put on
    the loads. `gravity` is in the blade's axes. `azimuth` is NaN where the case gives the blade no place."""

    case: Any
    factor: Floats
    wind: Floats
    direction: Floats
    speed: Floats
    pitch: Floats
    azimuth: Floats
    gravity: Floats
    section_loads: Floats

    def __len__(self) -> int:
        return len(self.factor)

    def __getitem__(self, chosen: Ints | Flags | slice) -> "Instants":
        return Instants(*(getattr(self, field.name)[chosen] for field in fields(self)))

    @classmethod
    def joined(cls, parts: Sequence["Instants"]) -> "Instants":
        return cls(*(np.concatenate([getattr(part, field.name) for part in parts]) for field in fields(cls)))

    def named(self, case: str, factor: float) -> "Instants":
        return replace(self, case=np.full(len(self), case), factor=np.full(len(self), factor))

    def motion(self, rotor: Rotor) -> Motion:
        return Motion(rotor, self.section_loads, self.speed, self.pitch, self.azimuth)

    @property
    def passes_tower(self) -> Flags:
        """Whether the blade points down, to within 30°."""
        return np.cos(self.azimuth) < -0.86

    def state(self, index: int) -> dict[str, Any]:
        azimuth = float(np.degrees(self.azimuth[index]))
        return {
            "case": str(self.case[index]),
            "load_factor": float(self.factor[index]),
            "wind_m_s": float(self.wind[index]),
            "direction_deg": float(np.degrees(self.direction[index])),
            "rpm": float(self.speed[index] / RPM),
            "pitch_deg": float(np.degrees(self.pitch[index])),
            "azimuth_deg": None if np.isnan(azimuth) else azimuth,
        }


def wind_on_blade(rotor: Rotor, inflow: Inflow, azimuth: Floats) -> Floats:
    """instants x stations, in m/s. The inflow's arrays are instants x 1, and `azimuth` is in radians."""
    downwind, up = rotor.ground_axes(azimuth)
    height = up @ rotor.points.T  # above the hub
    offset = np.cross(up, downwind) @ rotor.points.T  # beside it
    profile = inflow.mean * (1 + height / rotor.hub_height).clip(0.01) ** inflow.exponent  # V = V_hub (z / z_hub)^α
    return np.asarray(profile + inflow.gust + inflow.vertical * height + inflow.horizontal * offset)


def round_the_turn(rotor: Rotor, inflow: Inflow, speed: Any, pitch: Any, azimuths: int = AZIMUTHS) -> Instants:
    """Every instant of the inflow with the blade at every azimuth. The wind's direction enters the momentum balance
    through its components alone: the wake is not skewed."""
    given = inflow.mean, inflow.gust, inflow.direction, inflow.vertical, inflow.horizontal, speed, pitch
    turn = np.arange(azimuths) * 2 * np.pi / azimuths
    columns = np.broadcast_arrays(*(np.asarray(value, float)[..., None] for value in given), turn)
    mean, gust, direction, vertical, horizontal, speed, pitch, azimuth = (c.reshape(-1, 1) for c in columns)
    wind = wind_on_blade(rotor, Inflow(mean, gust, direction, vertical, horizontal, inflow.exponent), azimuth[:, 0])
    heading = rotor.heading(azimuth[:, 0], direction[:, 0])
    speed, pitch, azimuth = speed[:, 0], pitch[:, 0], azimuth[:, 0]
    flow = rotor.flow_in(wind[:, :, None] * heading[:, None], speed, pitch)
    motion = Motion(rotor, rotor.section_loads(flow, pitch), speed, pitch, azimuth)
    return Instants(
        np.full(len(wind), ""),
        np.ones(len(wind)),
        (mean + gust)[:, 0],
        direction[:, 0],
        speed,
        pitch,
        azimuth,
        motion.gravity(),
        motion.section_loads,
    )


def section_forces(rotor: Rotor, instants: Instants, masses: Floats, positions: Floats) -> Floats:
    """instants x positions x 6: the factored force and moment of all loads beyond each position, about the reference
    axis and in the section's untwisted axes. `masses` lie between the rotor's `edges`, on that axis."""
    shape, edges = rotor.blade.shape, rotor.edges
    frames = np.array([shape.axes_at(position) for position in midpoints(edges)])
    centre, shaft = instants.motion(rotor).shaft()
    arms = shape.axis_point(midpoints(edges)) - centre
    # The centrifugal acceleration is Ω² (r - (r · e) e), for the shaft's direction e.
    spin = instants.speed[:, None, None] ** 2 * (arms - (shaft @ arms.T)[..., None] * shaft[:, None])
    air = instants.section_loads * rotor.lengths[:, None]
    forces = np.einsum("tsi,sij->tsj", air[..., :2], frames[:, :2])
    forces += masses[:, None] * (instants.gravity[:, None] + spin)
    moments = air[..., 2:] * frames[:, 2]
    cuts = []
    for position in positions:
        inner = edges[:-1].clip(position)
        shares = (edges[1:] - inner).clip(0) / np.diff(edges)  # of each strip, beyond the cut
        levers = shape.axis_point((inner + edges[1:]) / 2) - shape.axis_point(position)
        # F = Σ f and M = Σ (m + r × f)
        totals = np.stack([shares @ forces, shares @ (moments + np.cross(levers, forces))], axis=1)
        cuts.append((totals @ shape.axes_at(position).T).reshape(-1, 6))
    return instants.factor[:, None, None] * np.stack(cuts, axis=1)


def strip_masses(rotor: Rotor, positions: Floats, masses: Floats) -> Floats:
    """The masses between some positions, as masses between the rotor's edges."""
    mass_inboard = np.concatenate([[0], np.cumsum(masses)])
    return np.diff(np.interp(rotor.edges, positions, mass_inboard))


def load_cases(rotor: Rotor, instants: Instants, mesh: BladeMesh) -> list[LoadCase]:
    """With their factors."""
    motion = instants.motion(rotor)
    air = distributed(mesh, np.tensordot(instants.section_loads.reshape(len(instants), -1), motion.to_rows(mesh), 1))
    centre, shafts = motion.shaft()
    spins = [Rotation(float(w), centre, shaft) if w else None for w, shaft in zip(instants.speed, shafts, strict=True)]
    return [
        LoadCase(forces, gravity=gravity, rotation=spin).scaled(float(factor))
        for forces, gravity, spin, factor in zip(air, instants.gravity, spins, instants.factor, strict=True)
    ]
