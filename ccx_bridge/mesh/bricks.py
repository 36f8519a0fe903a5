"""The bricks into which CalculiX expands the shells, and whether they keep their volume.

At each node, CalculiX averages the normals of the elements that have one thickness and lie within 20° of each other.
A Newton step averages them whatever their thickness (umat/solver/knots.c). The faces of a brick lie half the thickness
along those normals, so they fold where an element is narrower than its normals converge.
"""

import numpy as np

from ..arrays import Floats, Ints, unit
from .shell import GAUSS, NATURAL, ShellMesh, shape_functions

SAME_SHEET = 0.939693  # cos 20°
LEAST_JACOBIAN = 0.1  # a sound brick keeps this share of its mid-surface's area on both faces


def _slopes(points: Floats) -> Floats:
    """points x (xi, eta) x 8: the shape functions are quadratic in each, so central differences are exact."""
    return np.array(
        [[shape_functions(*at + step) - shape_functions(*at - step) for step in np.eye(2) / 2] for at in points]
    )


_AT_NODES, AT_GAUSS = _slopes(NATURAL), _slopes(GAUSS)


def _normals(slopes: Floats, nodes: Floats) -> Floats:
    """elements x points x 3, as long as the area's Jacobian."""
    tangents = np.einsum("pdn,eni->dpei", slopes, nodes)
    return np.cross(*tangents).swapaxes(0, 1)


def _averaged(mesh: ShellMesh, normals: Floats, thickness: Floats) -> Floats:
    """elements x 8 x 3. The lowest-numbered element that is left at a node gathers those that match it."""
    order = np.argsort(mesh.elements.ravel(), kind="stable")
    node = mesh.elements.ravel()[order]
    own = normals.reshape(-1, 3)[order]
    thick = np.repeat(thickness, 8)[order]
    leader: Ints = np.full(len(node), -1)
    while len(left := np.flatnonzero(leader < 0)):
        _, first, group = np.unique(node[left], return_index=True, return_inverse=True)
        lowest = left[first][group]
        is_parallel = (own[left] * own[lowest]).sum(axis=1) > SAME_SHEET
        is_as_thick = np.abs(thick[left] - thick[lowest]) < 1e-10
        matches = is_parallel & is_as_thick
        matches |= left == lowest
        leader[left[matches]] = lowest[matches]
    sums, averaged = np.zeros(own.shape), np.empty(own.shape)
    np.add.at(sums, leader, own)
    averaged[order] = unit(sums[leader])
    return averaged.reshape(normals.shape)


def jacobian_ratios(mesh: ShellMesh, share: float = 1.0) -> Floats:
    """For each element, the least Jacobian of its brick's faces over the mean of its mid-surface, in any step.

    The laminates have this `share` of their thickness.
    """
    nodes = mesh.nodes[mesh.elements]
    thickness = np.array([laminate.thickness for laminate in mesh.laminates])
    normals = unit(_normals(_AT_NODES, nodes))
    middle = mesh.axes[:, 2]
    ratios = []
    for alike in (thickness, 0 * thickness):  # in a linear step, and in a Newton step
        half = share * thickness[:, None, None] / 2 * _averaged(mesh, normals, alike)
        for face in (nodes + half, nodes - half):
            ratios.append(np.einsum("epi,ei->ep", _normals(AT_GAUSS, face), middle).min(axis=1))
    return np.min(ratios, axis=0) / np.maximum(mesh.areas / 4, 1e-300)
