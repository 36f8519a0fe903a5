"""The bond lines as joints: what each carries from one wall to the other over its width, and what its adhesive bears.

For a bond of width w, shear = Nxy / w and peel = Ny / w ± 6 My / w², from the forces at the edge of the wall that it
holds. The wall's transverse shear is about w / 3h of the second term, for a wall of height h, and is left out.
"""

from dataclasses import dataclass
from functools import lru_cache

import numpy as np
from scipy.sparse import csr_array

from ..arrays import Flags, Floats, Ints
from ..materials.card import card
from ..materials.defaults import for_design, with_fatigue_defaults
from ..materials.laminate import strain_rotation
from ..materials.laws import PLY_STRESSES
from ..materials.material import Material
from ..materials.points import StressedPoints
from ..mesh.blade_mesh import BladeMesh
from ..mesh.bond_rows import EDGE_NODES, bond_rows
from ..mesh.trailing_edge import adhesive_of
from ..notes import Notes

SPOTS = 4  # in a piece: two along the span, each at both edges of the bond
PLANES = np.radians(np.arange(0, 180, 15))  # from the bond's own plane, about an axis across the line
_S22, _S12 = 1, 2


@dataclass(frozen=True)
class Joints:
    """Each point lies in a `piece` of the mesh's bond rows. A point of the joint has the peel as its s22 and the shear
    as its s12. One `in_adhesive` has, as its s22, the normal stress on one of PLANES."""

    adhesives: list[Material]
    points: StressedPoints
    piece: Ints
    in_adhesive: Flags

    @property
    def strengths(self) -> Floats:
        """points x modes, in Pa."""
        return np.array([adhesive.strengths for adhesive in self.adhesives])[self.points.card_of]

    def for_design(self) -> StressedPoints:
        cards = np.array([card(for_design(adhesive)) for adhesive in self.adhesives])
        return StressedPoints(cards, self.points.card_of, self.points.stress, self.points.cases)


def joints_of(mesh: BladeMesh, stress: Floats, cases: int | None = None, displacements: Floats | None = None) -> Joints:
    """`stress` is points x stresses x cases, in Pa, of which the first `cases` take part. With the `displacements`
    (cases x nodes x 3, in m), the adhesive has its points too."""
    rows = bond_rows(mesh)
    count = stress.shape[2]
    adhesives = [
        with_fatigue_defaults(adhesive_of(own), Notes()) for own in (mesh.blade.tail_bond, mesh.blade.foot_bond)
    ]
    card_of = np.where(rows.at_tail, 0, 1)
    peel, shear = (_to_tractions(mesh) @ stress.reshape(-1, count)).reshape(2, len(rows), SPOTS, count)
    points_per_spot = 1 + len(PLANES) * (displacements is not None)  # the joint's, then the adhesive's
    values = np.zeros((len(rows), SPOTS, points_per_spot, len(PLY_STRESSES), count))
    values[:, :, 0, _S22], values[:, :, 0, _S12] = peel, shear
    if displacements is not None:
        moduli = np.array([adhesive.E1 for adhesive in adhesives])[card_of]
        axial = moduli[:, None, None] * _axial_strains(mesh, displacements)[:, None]  # σx = E ε
        # σn = σz cos²φ + σx sin²φ + τ sin 2φ
        for stresses, share in ((peel, np.cos(PLANES) ** 2), (axial, np.sin(PLANES) ** 2), (shear, np.sin(2 * PLANES))):
            values[:, :, 1:, _S22] += stresses[:, :, None] * share[:, None]
    piece, _, plane = np.indices(values.shape[:3]).reshape(3, -1)
    cards = np.array([card(adhesive) for adhesive in adhesives])
    points = StressedPoints(cards, card_of[piece], values.reshape(-1, *values.shape[3:]), cases)
    return Joints(adhesives, points, piece, plane > 0)


def plies_of_bonds(mesh: BladeMesh) -> Ints:
    """For each piece, the ply of the mesh that is its adhesive, or -1: only the two sides' bond has one."""
    rows = bond_rows(mesh)
    ply_of_element = np.full(len(mesh.elements), -1)
    ply_of_element[mesh.element_of_ply[mesh.bond_plies]] = mesh.bond_plies
    return np.where(rows.at_tail, ply_of_element[rows.first], -1)


def _axial_strains(mesh: BladeMesh, displacements: Floats) -> Floats:
    """pieces x cases: ε = Δu · Δx / |Δx|² between the piece's ends."""
    start, _, end = mesh.elements[bond_rows(mesh).first][:, EDGE_NODES[-1]].T
    along = mesh.nodes[end] - mesh.nodes[start]
    stretch = np.einsum("cpi,pi->pc", displacements[:, end] - displacements[:, start], along)
    return np.asarray(stretch / (along**2).sum(axis=1, keepdims=True))


@lru_cache(maxsize=2)  # a life's mesh, and its remedy's
def _to_tractions(mesh: BladeMesh) -> csr_array:
    """From the stresses of all points to (peel, shear) x pieces x SPOTS."""
    rows = bond_rows(mesh)
    is_bonded = plies_of_bonds(mesh) >= 0
    first_ply = np.searchsorted(mesh.element_of_ply, np.arange(len(mesh.elements)))
    values, targets, sources = [], [], []
    for piece in range(len(rows)):
        width = mesh.laminates[rows.first[piece]].thickness if is_bonded[piece] else rows.widths[piece]
        for element, by_side in _carriers(mesh, piece, is_bonded[piece]):
            weights = _wall_tractions(mesh, element, width)[..., None, None, :] * by_side[:, None]
            if not is_bonded[piece] and rows.spans[piece] < mesh.stress_lengths[0]:
                weights[0] = 0  # it is the root's ring that keeps the walls from contracting
            kind, edge, ply, level, _, side, stress = np.indices(weights.shape).reshape(7, -1)
            for along in (0, 1):
                point = 8 * (first_ply[element] + ply) + 4 * level + 2 * along + side
                values.append(weights.ravel())
                targets.append((kind * len(rows) + piece) * SPOTS + 2 * along + edge)
                sources.append(len(PLY_STRESSES) * point + stress)
    shape = 2 * len(rows) * SPOTS, len(PLY_STRESSES) * mesh.point_count
    return csr_array((np.concatenate(values), (np.concatenate(targets), np.concatenate(sources))), shape, np.float32)


def _carriers(mesh: BladeMesh, piece: int, is_bonded: bool) -> list[tuple[int, Floats]]:
    """The elements whose forces the bond takes, each with the shares of its two points across."""
    rows = bond_rows(mesh)
    if is_bonded:
        gap = np.flatnonzero(mesh.tail & (mesh.row == rows.row[piece]))
        return [(element, np.full(2, mesh.areas[element] / mesh.areas[gap].sum() / 2)) for element in gap.tolist()]
    if rows.at_tail[piece]:
        return [(rows.first[piece], np.array([0.5, 0])), (rows.second[piece], np.array([0, 0.5]))]
    return [(rows.second[piece], np.eye(2)[int(rows.second_edge[piece] > 0)])]


def _wall_tractions(mesh: BladeMesh, element: int, width: float) -> Floats:
    """(peel, shear) x the bond's edges x plies x levels x (s11, s22, s12): by N = Σ σ t / 2 and M = Σ σ z t / 2."""
    laminate = mesh.laminates[element]
    thickness = laminate.thicknesses[:, None]
    heights = laminate.interfaces[:-1, None] + thickness * (1 + np.array([-1, 1]) / np.sqrt(3)) / 2  # Gauss points
    turns = np.array([strain_rotation(angle) for angle in laminate.angles])  # σ in the laminate's axes = σ T
    force = thickness / 2 / width * np.ones((2, 1, 2))  # N / w, per unit of stress
    edge_sign = np.array([-1, 1])[:, None, None]
    bending = edge_sign * 6 * heights / width * force  # ± 6 M / w²
    peel = (force + bending)[..., None] * turns[:, None, :, 1]  # Ny / w ± 6 My / w²
    shear = force[..., None] * turns[:, None, :, 2]  # Nxy / w
    return np.array([peel, shear])
