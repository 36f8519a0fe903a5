"""A load history as a few fixed load cases, each times a factor that varies with time."""

from dataclasses import dataclass

import numpy as np

from ..arrays import Floats, Ints
from ..mesh.blade_mesh import BladeMesh
from .nodal import body_forces, distributed, resultant
from .operation import Operation

TOLERANCE = 0.0004  # the root-mean-square error of every section force and moment, over its largest value
MOST_CASES = 24


@dataclass(frozen=True)
class UnitCases:
    """`forces` is cases x nodes x 3 and `factors` is instants x cases. Records start at `starts`, and each recurs
    `repeats` times a year. `error` is what the reduction to these cases leaves out (see TOLERANCE)."""

    forces: Floats
    factors: Floats
    starts: Ints
    repeats: Floats
    error: float


def unit_cases(mesh: BladeMesh, operation: Operation, load_factor: float = 1.0) -> UnitCases:
    """Air loads act station by station. Gravity and rotation give an acceleration that is linear in x, y and z."""
    motion = operation.motion
    centre, shaft = motion.shaft()
    spin = motion.speed[:, None, None] ** 2 * (np.eye(3) - shaft[:, :, None] * shaft[:, None, :])
    series = [motion.section_loads.reshape(len(shaft), -1), motion.gravity(), spin.reshape(-1, 9)]
    accelerations = [np.broadcast_to(axis, mesh.nodes.shape) for axis in np.eye(3)]
    accelerations += [np.outer(arm, axis) for arm in (mesh.nodes - centre).T for axis in np.eye(3)]
    patterns = np.concatenate([distributed(mesh, motion.to_rows(mesh)), [body_forces(mesh, a) for a in accelerations]])
    forces, factors, error = reduced(mesh, patterns, load_factor * np.concatenate(series, axis=1))
    return UnitCases(forces, factors, operation.starts, operation.repeats, error)


def section_resultants(mesh: BladeMesh, forces: Floats) -> Floats:
    """cases x rows x 6: what each row carries, which is the resultant of all loads beyond its first station."""
    last_row = np.zeros(len(mesh.nodes), int)
    np.maximum.at(last_row, mesh.elements, mesh.row[:, None])
    for row in range(1, len(mesh.positions) - 1):
        last_row[mesh.station_nodes(row)] = row - 1
    origins = mesh.blade.shape.axis_point(mesh.positions[:-1])
    beyond = [last_row >= row for row in range(len(origins))]
    return np.stack(
        [resultant(mesh.nodes[at], forces[:, at], o) for at, o in zip(beyond, origins, strict=True)], axis=1
    )


def reduced(mesh: BladeMesh, patterns: Floats, series: Floats) -> tuple[Floats, Floats, float]:
    """The fewest cases that keep the section forces and moments: a principal component analysis in that measure."""
    effects = section_resultants(mesh, patterns)
    sample = series[:: max(1, len(series) // 20_000)]
    largest = np.abs(np.tensordot(sample, effects, 1)).max(axis=0)
    # A resultant that is small beside the others of its section, or near the tip, causes little stress.
    chords = mesh.blade.shape.chord(mesh.positions[:-1])[:, None]
    levers = np.where(np.arange(6) < 3, chords / 2, 1)
    floor = np.maximum(0.1 * (largest * levers).max(axis=1, keepdims=True), 0.003 * (largest * levers).max()) / levers
    effects = (effects / np.maximum(largest, np.maximum(floor, 1e-300))).reshape(len(patterns), -1)
    root = np.linalg.qr(sample / np.sqrt(len(sample)), mode="r")
    left, sizes, right = np.linalg.svd(root @ effects, full_matrices=False)
    left_out = np.sqrt(np.cumsum(((sizes[:, None] * right) ** 2)[::-1], axis=0)[::-1].max(axis=1))
    count = int(np.clip((left_out > TOLERANCE).sum(), 1, MOST_CASES))
    factors = series @ (effects @ right[:count].T / np.maximum(sizes[:count], 1e-300))
    forces = np.tensordot(left[:, :count].T @ root, patterns, 1)
    return forces, factors, float(left_out[count]) if count < len(left_out) else 0.0
