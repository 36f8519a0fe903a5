"""Bond lines in a blade's shell mesh: its walls are parted there, and joined again by adhesive and cohesive bricks.

Each row of a line gets a small solid of its own: a cohesive layer on the first wall, then the adhesive. Each of the
solid's two faces moves rigidly with its wall's edge, so the bond carries shear, peel and bending.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

import numpy as np
from scipy import sparse

from ..arrays import Floats, midpoints, unit
from ..materials.interface import InterfaceEntry
from ..materials.material import Material
from .blade_mesh import BladeMesh
from .bond_rows import EDGE_NODES, TRAILING_EDGE, bond_rows
from .shell import shape_functions
from .solid import Bonds, SolidMesh

# A piece has three levels of nodes, each in two lines: on the first wall, over the cohesive layer, and on the second.
BRICKS_IN_PIECE = 6  # fewer would be too long for their thickness, and stiffen the blade in bending
_ETAS = np.linspace(-1, 1, BRICKS_IN_PIECE + 1)
_QUADS = 2 * np.arange(BRICKS_IN_PIECE)[:, None] + [0, 2, 3, 1]
_LEVEL = 2 * len(_ETAS)


@dataclass(frozen=True)
class Glue:
    adhesive: Material
    interface: InterfaceEntry
    thickness: float
    width: float


@dataclass(frozen=True)
class _Piece:
    """Two shell elements, each with the xi of the edge at which they meet."""

    line: str
    first: tuple[int, int]
    second: tuple[int, int]


def _pieces(mesh: BladeMesh) -> Iterator[_Piece]:
    """The row at the root stays whole, because its nodes are held."""
    rows = bond_rows(mesh)
    for k in np.argsort(rows.row, kind="stable")[np.count_nonzero(rows.row == 0) :]:
        yield _Piece(str(rows.line[k]), (rows.first[k], -1), (rows.second[k], int(rows.second_edge[k])))


def with_bonds(
    mesh: BladeMesh, glue: Glue, lines: Sequence[str], debonds: Sequence[tuple[str, float, float]] = ()
) -> BladeMesh:
    """Bonds the named lines. Each debond is a line, and the spans between which its cohesive elements are cracked."""
    pieces = [piece for piece in _pieces(mesh) if piece.line in lines]
    if not pieces:
        return mesh
    twins: dict[tuple[str, int], int] = {}
    joined, elements, at_root = mesh.elements, mesh.elements.copy(), set(mesh.elements[mesh.row == 0].ravel())
    for piece in pieces:
        element, xi = piece.second
        for corner in EDGE_NODES[xi]:
            if (node := elements[element, corner]) not in at_root:
                elements[element, corner] = twins.setdefault((piece.line, node), len(mesh.nodes) + len(twins))
    mesh = replace(mesh, nodes=np.concatenate([mesh.nodes, mesh.nodes[[node for _, node in twins]]]), elements=elements)
    nodes, axes, links = zip(*(_solid(mesh, piece, glue) for piece in pieces), strict=True)
    quads = (3 * _LEVEL * np.arange(len(pieces))[:, None, None] + _QUADS).reshape(-1, 4)
    zeros = np.zeros(len(quads), int)
    solid = SolidMesh(
        np.concatenate(nodes),
        np.hstack([quads + _LEVEL, quads + 2 * _LEVEL]),
        (glue.adhesive,),
        zeros,
        np.repeat(axes, BRICKS_IN_PIECE, axis=0),
        np.hstack([quads, quads + _LEVEL]),
        (glue.interface,),
        zeros,
    )
    names = np.array([piece.line for piece in pieces])
    spans = midpoints(mesh.spans)[mesh.row[[piece.first[0] for piece in pieces]]]
    cracked = np.zeros(len(pieces), bool)
    for line, start, end in debonds:
        cracked |= (names == line) & (start < spans) & (spans < end)
    return replace(
        mesh, bonds=Bonds(joined, solid, sparse.csr_array(sparse.vstack(links)), cracked, names.tolist(), spans)
    )


def _solid(mesh: BladeMesh, piece: _Piece, glue: Glue) -> tuple[Floats, Floats, sparse.coo_array]:
    """A piece's nodes, its axes (along, across, from the first wall to the second), and its rows of `Bonds.links`."""
    (first, xi), (second, other_xi) = piece.first, piece.second
    edge = np.array([shape_functions(xi, eta) for eta in _ETAS]) @ mesh.nodes[mesh.elements[first]]
    along = unit(edge[-1] - edge[0])
    onwards = mesh.centres[second] - edge.mean(axis=0) if piece.line == TRAILING_EDGE else mesh.axes[first, 2]
    across = unit(np.cross(onwards, along))
    normal = np.cross(along, across)
    face = edge[:, None] + glue.width / 2 * np.array([[-1], [1]]) * across
    levels = np.array([face, face, face + glue.thickness * normal])
    links = np.zeros((3, len(_ETAS), 2, 3, 16, 3))
    links[0, ..., :8, :] = _following(mesh, first, xi, levels[0])
    links[2, ..., 8:, :] = _following(mesh, second, other_xi, levels[2])
    columns = (3 * mesh.elements[[first, second]].reshape(16, 1) + np.arange(3)).ravel()
    rows, places = np.nonzero(np.abs(flat := links.reshape(-1, 48)) > 1e-12)
    matrix = sparse.coo_array((flat[rows, places], (rows, columns[places])), (len(flat), mesh.nodes.size))
    return levels.reshape(-1, 3), np.array([along, across, normal]), matrix


def _following(mesh: BladeMesh, element: int, xi: int, points: Floats) -> Floats:
    """places x 2 x 3 x (8 x 3): u + w x r of points beside an edge, from the shell's displacements.

    The rotation w comes from the slope along the edge, and about the edge from the slope across it.
    """
    corners, motions = mesh.nodes[mesh.elements[element]], np.eye(24).reshape(8, 3, 24)
    rows = []
    for eta, beside in zip(_ETAS, points, strict=True):
        shapes = shape_functions(xi, eta)
        slopes = np.array([shape_functions(xi + a, eta + b) - shape_functions(xi - a, eta - b) for a, b in np.eye(2)])
        (across, along), (slope_across, slope_along) = slopes @ corners, np.tensordot(slopes, motions, 1)
        turn, normal = np.cross(along, slope_along.T) / (along @ along), np.cross(along, across)
        turn += np.outer((slope_across.T - np.cross(turn, across)) @ normal / (normal @ normal), along)
        rows.append([np.tensordot(shapes, motions, 1) + np.cross(turn, p - shapes @ corners).T for p in beside])
    return np.array(rows).reshape(-1, 2, 3, 8, 3)
