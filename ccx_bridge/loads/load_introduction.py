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
    shares = np.tile([1 / 6, 2 / 3, 1 / 6], (len(nodes), 1))  # of an even load on a quadratic edge
    return _patterns(mesh, elements, nodes, shares, float(station > 0), origin)


def _patterns(
    mesh: BladeMesh, elements: Ints, nodes: Ints, shares: Floats, cut: float, origin: Floats
) -> tuple[Ints, Floats]:
    """`cut` is where the section is taken, from 0 to 1 along the row."""
    corners = mesh.elements[elements]
    ends = (1 - cut) * mesh.nodes[corners[:, [0, 1]]] + cut * mesh.nodes[corners[:, [3, 2]]] - origin
    joints = np.unique(mesh.joined_elements[elements, :2], return_inverse=True)[1].reshape(-1, 2)
    axial, shear = np.array([mesh.laminates[element].abd[[0, 2], [0, 2]] for element in elements]).T  # E t and G t
    along = unit(mesh.along[elements[0]])
    walls = ends[:, 1] - ends[:, 0]
    axial = axial * np.linalg.norm(walls, axis=1)  # E A
    arms = mesh.nodes[nodes] - origin
    flows = _shear_flows(ends, joints, axial, shear, along)[:, :, None, None] * walls[:, None]  # q times the wall
    strains = np.stack([np.ones(nodes.shape), arms[..., 0], arms[..., 1]])  # plane sections: ε = 1, x and y
    direct = strains[..., None] * axial[:, None, None] * along
    on_walls = np.concatenate([np.broadcast_to(flows, direct.shape), direct])
    forces = (on_walls * shares[..., None]).reshape(6, -1, 3)
    # These six sets of forces are mixed so that each mixture has one unit resultant.
    moments = np.cross(arms.reshape(-1, 3), forces).sum(axis=1)
    resultants = np.concatenate([forces.sum(axis=1), moments], axis=1)
    return nodes.ravel(), np.tensordot(np.linalg.inv(resultants), forces, 1)


def _shear_flows(ends: Floats, joints: Ints, axial: Floats, shear: Floats, along: Floats) -> Floats:
    """3 x walls: the flows that go with bending about two axes, and with twisting, in any number of cells.

    A wall's flow is q = G t (dw/ds + r θ'), for the warping w. At each joint, the flows balance the change of direct
    stress along the span.
    """
    walls = ends[:, 1] - ends[:, 0]
    middles = ends.mean(axis=1)
    stiffness = shear / np.linalg.norm(walls, axis=1)  # G t / width
    incidence = np.eye(joints.max() + 1)[joints[:, 1]] - np.eye(joints.max() + 1)[joints[:, 0]]  # walls x joints
    elastic_centre = np.average(middles[:, :2], axis=0, weights=axial)
    from_centre = middles[:, :2] - elastic_centre
    swept = np.cross(middles, walls) @ along  # r times the width
    twisting = np.outer([0, 0, 1], stiffness * swept)  # G t r θ', with θ' = 1 in the third case
    by_bending = (axial * from_centre.T) @ np.abs(incidence) / 2  # half of a wall's E A (x, y) goes to each end
    sources = np.vstack([by_bending, -twisting[2] @ incidence])
    joint_stiffness = incidence.T * stiffness @ incidence
    warping = np.linalg.solve(joint_stiffness[1:, 1:], sources[:, 1:].T)  # the first joint does not warp
    return stiffness * (incidence[:, 1:] @ warping).T + twisting
