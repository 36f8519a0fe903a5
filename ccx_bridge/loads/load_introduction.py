"""Bringing a beam's forces and moments into a shell without denting or distorting its section.

Shear forces and torque enter as the shear flows of thin-walled beam theory; axial force and bending moments enter as
its direct stresses. Each function returns nodes, and 6 x nodes x 3 forces whose resultants are unit loads.
"""

import numpy as np

from ..arrays import Floats, Ints, unit
from ..mesh.blade_mesh import BladeMesh
from ..mesh.thin_walled_section import SHEAR, STRAINS, STRETCH, ThinWalledSection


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
    arms = mesh.nodes[nodes] - origin
    flows = _shear_flows(ends, joints, axial, shear, along)[:, :, None, None] * walls[:, None]  # q times the wall
    strains = np.stack([np.ones(nodes.shape), arms[..., 0], arms[..., 1]])  # plane sections: ε = 1, x and y
    stiffness = axial * np.linalg.norm(walls, axis=1)  # E A
    direct = strains[..., None] * stiffness[:, None, None] * along
    on_walls = np.concatenate([np.broadcast_to(flows, direct.shape), direct])
    forces = (on_walls * shares[..., None]).reshape(6, -1, 3)
    # These six sets of forces are mixed so that each mixture has one unit resultant.
    moments = np.cross(arms.reshape(-1, 3), forces).sum(axis=1)
    resultants = np.concatenate([forces.sum(axis=1), moments], axis=1)
    return nodes.ravel(), np.tensordot(np.linalg.inv(resultants), forces, 1)


def _shear_flows(ends: Floats, joints: Ints, axial: Floats, shear: Floats, along: Floats) -> Floats:
    """3 x walls: the flows in N/m under two unit shear forces and a unit torque, in walls of these E t and G t.

    The walls are membranes without coupling, in the plane across `along`.
    """
    across = unit(np.cross([0, 1, 0], along))
    in_plane = ends @ np.array([across, np.cross(along, across)]).T
    stiffness = np.zeros((len(ends), STRAINS, STRAINS))
    stiffness[:, STRETCH, STRETCH] = axial
    stiffness[:, SHEAR, SHEAR] = shear
    _, strains = ThinWalledSection(in_plane, joints, lean=np.zeros((len(ends), 2))).solved(stiffness)
    return shear * strains[:, SHEAR, [0, 1, 5]].T  # q = G t γ
