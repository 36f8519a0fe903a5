"""The ties that close a parted bond line, as weights on the nodes of CalculiX's bricks (umat/solver/ties.c).

Each pair of twin nodes has four: the opening at either edge of the bond, the sliding along the line and across it.
With δ the second wall's displacement less the first's, and θ its turn about the line, the openings are δ·n ± θ w / 2.
"""

import numpy as np
from scipy.sparse import csr_array

from ..arrays import Floats, Ints, unit
from ..mesh.bond_rows import EDGE_NODES
from ..mesh.parting import Parting
from .session import BRICK_NODES, Session

MODE_OF_TIE = np.array([0, 0, 1, 2])  # opening, sliding and tearing: I, II and III for a front across the line
TIES = len(MODE_OF_TIE)


def tie_weights(parting: Parting, session: Session) -> csr_array:
    rows, mesh = parting.rows, parting.mesh
    pair, first_use = np.unique(parting.pairs, return_index=True)
    piece, place = np.divmod(first_use[pair >= 0], 3)
    elements = np.array([rows.first[piece], rows.second[piece]])
    left, right = np.array([EDGE_NODES[-1], EDGE_NODES[1]])[:, place]
    nodes = np.array([left, np.where(rows.second_edge[piece] < 0, left, right)])
    stacks, shares = _stacks(nodes)  # walls x pairs x (under, over, between)
    places = BRICK_NODES * elements[..., None] + stacks
    faces = session.coordinates(places[..., :2])
    directors = faces[:, :, 1] - faces[:, :, 0]

    along, normal, across = tie_axes(parting, piece)
    # Both walls' turns are taken about one axis, square to both directors, so that no rigid motion makes a jump.
    square = np.cross(*unit(directors))
    axis = np.where(rows.at_tail[piece, None], along, unit(square))
    levers = np.cross(axis, directors)
    turn = levers / (levers**2).sum(axis=2, keepdims=True)  # θ = turn · (u_over - u_under)
    at_edge = rows.widths[piece, None, None] / 2 * np.array([[-1], [1], [0]]) * turn[:, :, None]

    def shift(direction: Floats) -> Floats:
        return shares[..., None] * direction[:, None]

    ties = np.array([shift(normal) + at_edge, shift(normal) - at_edge, shift(along), shift(across)])
    ties[:, 0] *= -1
    weights = ties.transpose(2, 0, 1, 3, 4).reshape(TIES * len(piece), -1)
    dofs = (3 * places.swapaxes(0, 1)[..., None] + np.arange(3)).reshape(len(piece), -1)
    starts = weights.shape[1] * np.arange(len(weights) + 1)
    shape = len(weights), 3 * BRICK_NODES * len(mesh.elements)
    return csr_array((weights.ravel(), np.repeat(dofs, TIES, axis=0).ravel(), starts), shape=shape)


def tie_axes(parting: Parting, piece: Ints) -> tuple[Floats, Floats, Floats]:
    """Along the line, from the first wall into the second, and across the bond."""
    rows, mesh = parting.rows, parting.mesh
    start, middle, end = mesh.nodes[mesh.elements[rows.first[piece]][:, EDGE_NODES[-1]]].swapaxes(0, 1)
    along = unit(end - start)
    into_second = mesh.centres[rows.second[piece]] - middle
    skin_normal = mesh.axes[rows.first[piece], 2]
    skin_normal = skin_normal * np.sign((skin_normal * into_second).sum(axis=1, keepdims=True))
    across = unit(np.cross(np.where(rows.at_tail[piece, None], into_second, skin_normal), along))
    return along, np.cross(along, across), across


def _stacks(nodes: Ints) -> tuple[Ints, Floats]:
    """The brick's nodes under, over and between at each node of a shell, and their shares in its displacement."""
    is_corner = nodes[..., None] < 4
    stacks = nodes[..., None] + np.where(is_corner, [0, 4, 16], [4, 8, 8])
    return stacks, np.where(is_corner, [-0.5, -0.5, 2.0], [0.5, 0.5, 0.0])
