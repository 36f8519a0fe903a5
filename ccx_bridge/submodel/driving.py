"""Handing the motion and the strains of the blade's shells to a solid."""

from dataclasses import dataclass

import numpy as np

from ..arrays import Floats, Ints, midpoints, unit
from ..loads.sectional import RowResultants, moved, turned
from ..materials.laminate import plane_stress_stiffness, strain_rotation
from ..mesh.blade_mesh import BladeMesh
from ..mesh.shell import NATURAL, shape_functions
from .section import SolidSection
from .sweep import Boundary, Driven, Sweep, rigid_motions

EDGES = np.array([(0, 4, 1), (3, 6, 2)])  # of a shell, on its stations towards the root and the tip
IN_PLANE = [0, 1, 3]  # of a solid's strains
# corners x (xi, eta) x nodes. Central differences are exact, since the shape functions are quadratic.
SLOPES = np.array(
    [[(shape_functions(*at + by) - shape_functions(*at - by)) / 2 for by in np.eye(2)] for at in NATURAL[:4]]
)


@dataclass(frozen=True)
class Shells:
    """The solved blade. `forces` and `displacements` are cases x nodes x 3, and `stress` is points x 5 x cases.

    If its plies have aged to `states`, the stress is that which new plies would have at their strains."""

    mesh: BladeMesh
    forces: Floats
    displacements: Floats
    stress: Floats
    states: Floats | None = None

    def row_at(self, position: float) -> int:
        return int(np.searchsorted(self.mesh.positions[1:-1], position))


def corner_rotations(mesh: BladeMesh, displacements: Floats, elements: Ints) -> Floats:
    """cases x elements x corners x 3: the small rotation w that best gives du/ds = w x t along both edges t.

    It is averaged over those of the elements that share the corner and its wall. A rigid motion is met exactly.
    """
    nodes = mesh.elements[elements]
    tangents = np.einsum("cdn,eni->ecdi", SLOPES, mesh.nodes[nodes])
    lengths = np.linalg.norm(tangents, axis=3)[..., None]
    slopes = np.einsum("cdn,keni->kecdi", SLOPES, displacements[:, nodes]) / lengths  # du/ds
    tangents = unit(tangents)
    # least squares over both edges: Σ (I - t t') w = Σ t x du/ds
    normal_matrices = 2 * np.eye(3) - np.einsum("ecdi,ecdj->ecij", tangents, tangents)
    own = np.linalg.solve(normal_matrices, np.cross(tangents, slopes).sum(axis=3)[..., None])[..., 0]
    keys = (nodes[:, :4] + len(mesh.nodes) * mesh.wall[elements, None]).ravel()
    same = keys[:, None] == keys
    return (same / same.sum(axis=1, keepdims=True) @ own.reshape(len(own), -1, 3)).reshape(own.shape)


def nearest_on(ends: Floats, walls: Ints, points: Floats, wall_of_point: Ints) -> tuple[Ints, Floats]:
    """For each point, the nearest of the straight lines (lines x 2 x 3) in its own wall, and the share along that.

    Where its wall has ended, it is the nearest of any."""
    along = ends[:, 1] - ends[:, 0]
    offsets = points[:, None] - ends[:, 0]
    shares = ((offsets * along).sum(axis=2) / (along**2).sum(axis=1)).clip(0, 1)
    distances = np.linalg.norm(offsets - shares[..., None] * along, axis=2)
    nearest = (distances + distances.max() * (walls != wall_of_point[:, None])).argmin(axis=1)
    return nearest, shares[np.arange(len(points)), nearest]


def end_motion(mesh: BladeMesh, displacements: Floats, section: SolidSection, sweep: Sweep) -> Floats:
    """cases x levels x the profile's nodes x 3, filled at the two end faces, which lie on stations of the shell.

    Each line through a wall moves as a rigid normal of the shell. The rigid motion of the whole is taken off.
    """
    motion = np.zeros((len(displacements), *sweep.points.shape))
    for end, level in enumerate((0, -1)):
        row = int(np.abs(mesh.positions - sweep.levels[level]).argmin()) - end
        elements = np.flatnonzero(mesh.row == row)
        points = sweep.points[level]
        edges = mesh.elements[elements][:, EDGES[end]]
        anchors = points[section.anchors].mean(axis=1)
        nearest, s = nearest_on(mesh.nodes[edges[:, ::2]], mesh.wall[elements], anchors, section.wall)
        # the quadratic shape functions of an edge, at the share s along it
        weights = np.stack([(1 - s) * (1 - 2 * s), 4 * s * (1 - s), s * (2 * s - 1)], axis=1)[..., None]
        turns = corner_rotations(mesh, displacements, elements)[:, nearest][:, :, EDGES[end, ::2]]
        turn = (turns * np.stack([1 - s, s], axis=1)[..., None]).sum(axis=2)
        arms = points - (weights * mesh.nodes[edges[nearest]]).sum(axis=1)
        translation = (weights * displacements[:, edges[nearest]]).sum(axis=2)
        motion[:, level] = translation + np.cross(turn, arms)  # u = u0 + w x r
    motion[:, [0, -1]] = without_rigid_motion(sweep.points[[0, -1]], motion[:, [0, -1]])
    return motion


def section_boundary(shells: Shells, section: SolidSection, sweep: Sweep) -> Boundary:
    """The shells give the end faces their shape, and the section its force and moment.

    Displacements alone would not do: shear is a small difference between them, which any change of stiffness upsets.
    """
    rows = RowResultants(shells.mesh)
    row = shells.row_at(section.plan.position)
    in_blade_axes = turned(rows.axes[row].T, rows.carried(shells.forces)[:, row])
    carried = moved(in_blade_axes, rows.middles[row])
    return Boundary(sweep.held_at(), end_motion(shells.mesh, shells.displacements, section, sweep), carried)


def without_rigid_motion(points: Floats, motion: Floats) -> Floats:
    """`motion` has an array like `points` for each case. The rigid motion that fits it best is taken off."""
    basis = np.linalg.qr(rigid_motions(points.reshape(-1, 3)).reshape(6, -1).T)[0]
    flat = motion.reshape(len(motion), -1)
    return (flat - flat @ basis @ basis.T).reshape(motion.shape)


def shell_strains(shells: Shells, element: int) -> Floats:
    """cases x 6: an element's mean membrane strains and curvatures in its laminate's axes, from its plies' stresses."""
    mesh, stress, laminate = shells.mesh, shells.stress, shells.mesh.laminates[element]
    by_face = mesh.by_ply(stress)[mesh.element_of_ply == element, :, :3].reshape(len(laminate.plies), 2, 4, 3, -1)
    compliances = [
        strain_rotation(-ply.angle) @ np.linalg.inv(plane_stress_stiffness(ply.material)) for ply in laminate.plies
    ]
    strains = np.einsum("pij,phjc->phic", compliances, by_face.mean(axis=2, dtype=float))
    # ε = ε0 + z κ is fitted to each ply's two Gauss heights, t / √12 from its middle
    heights = midpoints(laminate.interfaces)[:, None] + np.outer(laminate.thicknesses, [-1, 1]) / np.sqrt(12)
    curvature, membrane = np.polyfit(heights.ravel(), strains.reshape(heights.size, -1), 1).reshape(2, 3, -1)
    return np.concatenate([membrane, curvature]).T


def laminate_strains(driven: Driven) -> Floats:
    """cases x slices x cells x 3: a solid's strains in the plane of its plies, in the laminates' axes."""
    rotations = np.array([strain_rotation(-ply.angle) for ply in driven.sweep.profile.plies])
    return np.einsum("cij,kscj->ksci", rotations, driven.sweep.by_slice(driven.strains)[..., IN_PLANE])
