"""Describing how a blade's mesh has moved, in a beam's terms."""

import numpy as np

from ..arrays import Floats
from .blade_mesh import BladeMesh


def _rigid_fit(points: Floats, moved: Floats, weights: Floats) -> tuple[Floats, Floats]:
    """The mean translation of a section's nodes, and their turn about z, in radians."""
    translation = np.average(moved, axis=0, weights=weights)
    before = (points - np.average(points, axis=0, weights=weights))[:, :2]
    after = before + (moved - translation)[:, :2]
    sine = weights @ (before[:, 0] * after[:, 1] - before[:, 1] * after[:, 0])
    return translation, np.arctan2(sine, weights @ (before * after).sum(axis=1))


def _node_masses(mesh: BladeMesh) -> Floats:
    masses = np.repeat(mesh.mass_per_area * mesh.areas / 8, 8)
    return np.bincount(mesh.elements.ravel(), masses, len(mesh.nodes)).astype(float)


def section_motion(mesh: BladeMesh, displacements: Floats) -> Floats:
    """stations x (x, y, z, twist). Twist is in degrees, positive nose to the wind as the blade's own is."""
    masses, rows = _node_masses(mesh), []
    for nodes in map(mesh.station_nodes, range(len(mesh.positions))):
        translation, turn = _rigid_fit(mesh.nodes[nodes], displacements[nodes], masses[nodes])
        rows.append([*translation, -np.degrees(turn)])
    return np.array(rows)


def element_motion(mesh: BladeMesh, shape: Floats) -> Floats:
    """How far each element moves in a mode."""
    return np.linalg.norm(shape, axis=1)[mesh.elements].mean(axis=1)


def mode_kind(mesh: BladeMesh, shape: Floats) -> str:
    """flap, edge, torsion or local: whichever motion of the sections holds most of the kinetic energy."""
    masses, energies = _node_masses(mesh), np.zeros(4)
    shape = shape * 1e-6 * mesh.spans[-1] / np.abs(shape).max()
    for nodes in map(mesh.station_nodes, range(len(mesh.positions))):
        weights, points = masses[nodes], mesh.nodes[nodes]
        translation, turn = _rigid_fit(points, shape[nodes], weights)
        inertia = weights @ ((points - np.average(points, axis=0, weights=weights))[:, :2] ** 2).sum(axis=1)
        rigid = np.array([*weights.sum() * translation[:2] ** 2, inertia * turn**2])
        energies += [*rigid, weights @ (shape[nodes] ** 2).sum(axis=1) - rigid.sum()]
    return ("flap", "edge", "torsion", "local")[int(energies.argmax())]
