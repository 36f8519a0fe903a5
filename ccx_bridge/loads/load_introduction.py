"""Bringing a beam's forces and moments into a shell without denting or distorting its section.

Shear forces and torque enter as the shear flows of thin-walled beam theory; axial force and bending moments enter as
its direct stresses. Each function returns nodes, and 6 x nodes x 3 forces whose resultants are unit loads.
"""

import numpy as np

from ..arrays import Floats, Ints, unit
from ..mesh.blade_mesh import BladeMesh


def row_patterns(mesh: BladeMesh, row: int) -> tuple[Ints, Floats]:
    """Spread over a row of elements, about the row's middle on the reference axis."""
    elements = np.flatnonzero(mesh.row == row)
    shares = mesh.node_areas[elements] / mesh.areas[elements, None]
    origin = mesh.blade.shape.axis_point(mesh.positions[row : row + 2]).mean(axis=0)
    return _patterns(mesh, elements, mesh.elements[elements], shares, 0.5, origin)


def station_patterns(mesh: BladeMesh, station: int) -> tuple[Ints, Floats]:
    """On the ring of nodes at a station."""
    elements = np.flatnonzero(mesh.row == max(station - 1, 0))
    nodes = mesh.elements[elements][:, [3, 6, 2] if station else [0, 4, 1]]
    origin = mesh.blade.shape.axis_point(mesh.positions[station])
    return _patterns(mesh, elements, nodes, np.tile([1 / 6, 2 / 3, 1 / 6], (len(nodes), 1)), float(station > 0), origin)


def _patterns(
    mesh: BladeMesh, elements: Ints, nodes: Ints, shares: Floats, cut: float, origin: Floats
) -> tuple[Ints, Floats]:
    """`cut` is where the section is taken, from 0 to 1 along the row."""
    corners = mesh.elements[elements]
    ends = (1 - cut) * mesh.nodes[corners[:, [0, 1]]] + cut * mesh.nodes[corners[:, [3, 2]]] - origin
    joints = np.unique(mesh.joined_elements[elements, :2], return_inverse=True)[1].reshape(-1, 2)
    axial, shear = np.array([mesh.laminates[element].abd[[0, 2], [0, 2]] for element in elements]).T
    along, walls = unit(mesh.along[elements[0]]), ends[:, 1] - ends[:, 0]
    axial = axial * np.linalg.norm(walls, axis=1)
    arms = mesh.nodes[nodes] - origin
    flows = _shear_flows(ends, joints, axial, shear, along)[:, :, None, None] * walls[:, None]
    direct = np.stack([np.ones(nodes.shape), arms[..., 0], arms[..., 1]])[..., None] * axial[:, None, None] * along
    forces = (np.concatenate([np.broadcast_to(flows, direct.shape), direct]) * shares[..., None]).reshape(6, -1, 3)
    resultants = np.concatenate([forces.sum(axis=1), np.cross(arms.reshape(-1, 3), forces).sum(axis=1)], axis=1)
    return nodes.ravel(), np.tensordot(np.linalg.inv(resultants), forces, 1)


def _shear_flows(ends: Floats, joints: Ints, axial: Floats, shear: Floats, along: Floats) -> Floats:
    """3 x walls: the flows that go with bending about two axes, and with twisting, in any number of cells.

    A wall's flow is q = G t (dw/ds + r θ'), for the warping w. At each joint, the flows balance the change of direct
    stress along the span.
    """
    walls, middles = ends[:, 1] - ends[:, 0], ends.mean(axis=1)
    stiffness = shear / np.linalg.norm(walls, axis=1)
    incidence = np.eye(joints.max() + 1)[joints[:, 1]] - np.eye(joints.max() + 1)[joints[:, 0]]
    from_centre = middles[:, :2] - np.average(middles[:, :2], axis=0, weights=axial)
    twisting = np.outer([0, 0, 1], stiffness * (np.cross(middles, walls) @ along))
    sources = np.vstack([(axial * from_centre.T) @ np.abs(incidence) / 2, -twisting[2] @ incidence])
    warping = np.linalg.solve((incidence.T * stiffness @ incidence)[1:, 1:], sources[:, 1:].T)
    return stiffness * (incidence[:, 1:] @ warping).T + twisting
