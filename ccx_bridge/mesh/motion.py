"""Describing how a blade's mesh has moved, in a beam's terms."""

from functools import lru_cache

import numpy as np
from scipy.sparse import csr_array

from ..arrays import Floats
from .blade_mesh import BladeMesh


def _rigid_fit(points: Floats, moved: Floats, weights: Floats) -> tuple[Floats, Floats]:
    """The mean translation of a section's nodes, and their turn about z, in radians."""
    translation = np.average(moved, axis=0, weights=weights)
    before = (points - np.average(points, axis=0, weights=weights))[:, :2]
    after = before + (moved - translation)[:, :2]
    # The best fit has tan θ = Σ w (x × x') / Σ w (x · x').
    sine = weights @ (before[:, 0] * after[:, 1] - before[:, 1] * after[:, 0])
    cosine = weights @ (before * after).sum(axis=1)
    return translation, np.arctan2(sine, cosine)


def _node_masses(mesh: BladeMesh) -> Floats:
    masses = np.repeat(mesh.mass_per_area * mesh.areas / 8, 8)
    return np.bincount(mesh.elements.ravel(), masses, len(mesh.nodes)).astype(float)


def _turn_of_skin(mesh: BladeMesh, station: int, displacements: Floats) -> float:
    """In radians about z: tan θ = ∮ x' · dx / ∮ x' × dx, for the skin's points x that have moved to x'.

    This is the twist that a torque's shear flow does work on. Unlike a best fit, it takes no part of a section's
    distortion for twist, as at an open tip.
    """
    own = mesh.elements[(mesh.row == max(station - 1, 0)) & (mesh.wall == 0)]
    edges = own[:, [3, 6, 2] if station else [0, 4, 1]]
    along = (mesh.nodes[edges[:, 2]] - mesh.nodes[edges[:, 0]])[:, :2]
    # The mean of x' along each edge, by Simpson's rule
    moved = np.tensordot(mesh.nodes[edges] + displacements[edges], [1 / 6, 2 / 3, 1 / 6], (1, 0))[:, :2]
    moved -= moved.mean(axis=0)
    sine = (moved * along).sum()
    cosine = (moved[:, 0] * along[:, 1] - moved[:, 1] * along[:, 0]).sum()
    return float(np.arctan2(-sine, -cosine))  # the skin runs clockwise


@lru_cache(maxsize=1)
def _station_means(mesh: BladeMesh) -> csr_array:
    """stations x nodes: each node's share of its station's mass."""
    masses = _node_masses(mesh)
    nodes = list(map(mesh.station_nodes, range(len(mesh.positions))))
    shares = np.concatenate([masses[own] / masses[own].sum() for own in nodes])
    starts = np.cumsum([0, *map(len, nodes)])
    return csr_array((shares, np.concatenate(nodes), starts), (len(nodes), len(masses)))


def section_translations(mesh: BladeMesh, displacements: Floats) -> Floats:
    """stations x (x, y, z), from nodes x 3: each section's mean by mass."""
    return np.asarray(_station_means(mesh) @ displacements)


def section_motion(mesh: BladeMesh, displacements: Floats) -> Floats:
    """stations x (x, y, z, twist). Twist is in degrees, positive nose to the wind as the blade's own is."""
    turns = [_turn_of_skin(mesh, station, displacements) for station in range(len(mesh.positions))]
    return np.column_stack([section_translations(mesh, displacements), -np.degrees(turns)])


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
        arms = (points - np.average(points, axis=0, weights=weights))[:, :2]
        inertia = weights @ (arms**2).sum(axis=1)  # J = Σ m r²
        rigid = np.array([*weights.sum() * translation[:2] ** 2, inertia * turn**2])  # m ux², m uy², J θ²
        whole = weights @ (shape[nodes] ** 2).sum(axis=1)  # Σ m |u|²
        energies += [*rigid, whole - rigid.sum()]
    return ("flap", "edge", "torsion", "local")[int(energies.argmax())]
