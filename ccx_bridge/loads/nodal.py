"""Turning loads on a blade into forces at the nodes of its mesh."""

from dataclasses import dataclass, field, replace
from functools import lru_cache

import numpy as np
from scipy.sparse import csr_array

from ..arrays import Floats
from ..mesh.blade_mesh import BladeMesh
from ..mesh.shell import GAUSS_SHAPES, ShellMesh
from .load_introduction import row_patterns, station_patterns

GRAVITY = 9.80665


@dataclass(frozen=True)
class Rotation:
    """A steady spin of `speed` rad/s about a unit axis through `centre`."""

    speed: float
    centre: Floats
    axis: Floats


@dataclass(frozen=True)
class LoadCase:
    """`forces` is nodes x 3. `pressures`, per element, push along its normal: on a blade's skin, from the outside."""

    forces: Floats
    pressures: Floats | None = None
    gravity: Floats = field(default_factory=lambda: np.zeros(3))
    rotation: Rotation | None = None

    def scaled(self, factor: float) -> "LoadCase":
        pressures = None if self.pressures is None else factor * self.pressures
        spin = self.rotation and replace(self.rotation, speed=self.rotation.speed * factor**0.5)
        return LoadCase(factor * self.forces, pressures, factor * self.gravity, spin)

    def nodal(self, mesh: ShellMesh) -> Floats:
        """All of it as forces at the nodes of the undeformed mesh."""
        acceleration = np.tile(self.gravity, (len(mesh.nodes), 1))
        if spin := self.rotation:
            arms = mesh.nodes - spin.centre
            acceleration += spin.speed**2 * (arms - np.outer(arms @ spin.axis, spin.axis))  # Ω² (r - (r · e) e)
        forces = self.forces + body_forces(mesh, acceleration)
        if self.pressures is not None:
            forces += mesh.gathered(self.pressures[:, None, None] * (GAUSS_SHAPES.T @ mesh.gauss_areas))
        return forces


def body_forces(mesh: ShellMesh, acceleration: Floats) -> Floats:
    """nodes x 3, in N: the consistent forces of a nodes x 3 acceleration in m/s²."""
    masses = mesh.mass_per_area[:, None] * np.linalg.norm(mesh.gauss_areas, axis=2)
    at_gauss_points = masses[..., None] * (GAUSS_SHAPES @ acceleration[mesh.elements])
    return mesh.gathered(GAUSS_SHAPES.T @ at_gauss_points)  # f = ∫ Nᵀ m a dA


def resultant(points: Floats, forces: Floats, origin: Floats | float = 0.0) -> Floats:
    """(Fx, Fy, Fz, Mx, My, Mz) about `origin`, from points x 3 `forces`, which may have leading axes."""
    arms = np.column_stack([points - origin, np.ones(len(points))])
    sums = arms.T @ forces  # Σ r_i f_j, and below them Σ f_j
    moment = sums[..., [1, 2, 0], [2, 0, 1]] - sums[..., [2, 0, 1], [1, 2, 0]]  # Σ r × f
    return np.concatenate([sums[..., 3, :], moment], axis=-1)


def distributed(mesh: BladeMesh, per_row: Floats) -> Floats:
    """cases x rows x 6 forces and moments, as cases x nodes x 3 forces."""
    loads = per_row.reshape(len(per_row), -1)
    return np.ascontiguousarray((_row_forces(mesh) @ loads.T).T).reshape(len(per_row), len(mesh.nodes), 3)


@lru_cache(maxsize=2)  # a life's mesh, and its remedy's
def _row_forces(mesh: BladeMesh) -> csr_array:
    """(nodes x 3) x (rows x 6): the forces of a unit force or moment on each row."""
    count, entries = len(mesh.positions) - 1, []
    for row in range(count):
        nodes, patterns = row_patterns(mesh, row)
        load, node, direction = np.indices(patterns.shape).reshape(3, -1)
        entries.append((patterns.ravel(), 3 * nodes[node] + direction, 6 * row + load))
    values, targets, sources = map(np.concatenate, zip(*entries, strict=True))
    used = values != 0
    places = targets[used].astype(np.int32), sources[used].astype(np.int32)
    return csr_array((values[used], places), shape=(mesh.nodes.size, 6 * count))


def concentrated(mesh: BladeMesh, station: int, force_and_moment: Floats) -> Floats:
    """nodes x 3 forces that bring (Fx, Fy, Fz, Mx, My, Mz) in at a station, about its point on the reference axis."""
    forces = np.zeros((len(mesh.nodes), 3))
    nodes, patterns = station_patterns(mesh, station)
    np.add.at(forces, nodes, np.tensordot(force_and_moment, patterns, 1))
    return forces


def stiffness_probes(mesh: BladeMesh) -> Floats:
    """Three load cases: an even flapwise and an even edgewise line load, and a torque that goes with chord squared."""
    lengths = np.diff(mesh.spans)
    chords = mesh.blade.shape.chord((mesh.positions[1:] + mesh.positions[:-1]) / 2)
    per_row = np.zeros((3, len(lengths), 6))
    per_row[0, :, 0] = lengths
    per_row[1, :, 1] = lengths
    per_row[2, :, 5] = lengths * chords**2
    return distributed(mesh, per_row)
