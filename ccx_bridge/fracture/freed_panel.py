"""Buckling of the walls beside a debond, on the support that the rest of the aged blade gives them.

Only their membrane forces N do work, W = -½ ∫ ∇w' N ∇w dA for the deflection w. The utilisation is the largest W / U
over all shapes, with U the whole blade's strain energy. Shapes are sought by Rayleigh and Ritz, among the answers to
the loads that the best shape so far calls forth, so each costs one solve and serves every instant.
"""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ..arrays import Floats, Ints
from ..materials.laminate import strain_rotation
from ..mesh.blade_mesh import BladeMesh
from ..mesh.bond_rows import EDGE_NODES, bond_rows
from ..mesh.bricks import AT_GAUSS
from ..mesh.parting import Stretch, on_stretch
from ..mesh.shell import GAUSS

MOST_ROUNDS, SETTLED = 14, 0.005
SHAPES_IN_ROUND = 2


@dataclass(frozen=True)
class PanelBuckle:
    """Its `utilisations` under some loads, and the nodal `forces` that bring about the best shapes."""

    utilisations: Floats
    forces: Floats


@dataclass(frozen=True)
class FreedPanel:
    """The walls within a debond's length of it. `stress` is the mesh's points x stresses x cases."""

    mesh: BladeMesh
    debond: Stretch
    stress: Floats

    @cached_property
    def _pieces(self) -> Ints:
        return np.flatnonzero(on_stretch(bond_rows(self.mesh), self.debond))

    @cached_property
    def elements(self) -> Ints:
        mesh, (_, start, end) = self.mesh, self.debond
        line = mesh.nodes[mesh.elements[bond_rows(mesh).first[self._pieces], EDGE_NODES[-1][1]]]
        distances = np.linalg.norm(mesh.centres[:, None] - line, axis=2).min(axis=1)
        beyond = np.maximum(start - mesh.spans[mesh.row + 1], mesh.spans[mesh.row] - end)
        adhesive_blocks = mesh.element_of_ply[mesh.bond_plies]
        is_wall = ~np.isin(np.arange(len(mesh.elements)), adhesive_blocks)
        return np.flatnonzero(is_wall & (distances < end - start) & (beyond < (end - start) / 2))

    @cached_property
    def _slopes(self) -> Floats:
        """elements x places x (x, y) x 8: those of the shape functions, in the laminate's axes.

        Their part in xi eta is left out. That is an hourglass pattern's, which would do work without any strain."""
        mesh, elements = self.mesh, self.elements
        in_plane = mesh.nodes[mesh.elements[elements]] @ mesh.axes[elements, :2].swapaxes(1, 2)
        jacobians = AT_GAUSS @ in_plane[:, None]
        slopes = np.linalg.solve(jacobians, AT_GAUSS[None])
        twisted = np.sign(GAUSS.prod(axis=1))  # the sign of xi eta at each place
        without_hourglass = np.eye(4) - np.outer(twisted, twisted) / 4
        return np.asarray(np.einsum("pq,eqdn->epdn", without_hourglass, slopes))

    @cached_property
    def _membrane(self) -> Floats:
        """cases x elements x places x 2 x 2: -N dA. The two lengthwise places share their mean."""
        mesh = self.mesh
        plies = np.flatnonzero(np.isin(self.mesh.element_of_ply, self.elements))
        turns = np.array([mesh.plies[ply].thickness * strain_rotation(mesh.plies[ply].angle) for ply in plies])
        by_side = mesh.by_ply(self.stress)[plies, :, :3].reshape(len(plies), 4, 2, 3, -1).mean(axis=1)
        in_plies = np.einsum("psdc,pdn->pcsn", by_side, turns)
        first_plies = np.searchsorted(mesh.element_of_ply[plies], self.elements)
        forces = np.add.reduceat(in_plies, first_plies).swapaxes(0, 1)  # (Nx, Ny, Nxy) = Σ t σ over the plies
        tensors = np.tile(forces[..., [[0, 2], [2, 1]]], (1, 1, 2, 1, 1))
        areas = np.linalg.norm(mesh.gauss_areas[self.elements], axis=2)
        return np.asarray(-tensors * areas[..., None, None])

    def buckle(
        self, moved: Callable[[Floats], Floats], loads: list[Floats], near: PanelBuckle | None = None
    ) -> PanelBuckle:
        """At the worst instant of each of the `loads` (instants x cases). The first leads the search.

        `moved` gives the blade's displacements under nodal forces. A buckle that is `near` shortens the search."""
        new = self._first_forces() if near is None else np.concatenate([near.forces, self._first_forces()[1::2]])
        forces, gradients = new[:0], np.empty((0, *self._slopes.shape[:3], 3))
        energies: Floats = np.empty((0, 0))
        work: Floats = np.empty((len(self._membrane), 0, 0))
        last = 0.0
        for _ in range(MOST_ROUNDS):
            shapes = moved(new)
            slopes = self._slopes @ self._deflections(shapes)[:, :, None]
            forces, gradients = np.concatenate([forces, new]), np.concatenate([gradients, slopes])
            energies = _bordered(energies, _products(shapes, forces))
            work = _bordered(work, np.array([_products(_pushed(case, slopes), gradients) for case in self._membrane]))
            basis = _orthonormal(energies)
            reduced = basis @ work @ basis.T  # with U = 1 in this basis, the eigenvalues are W / U
            largest = np.linalg.eigvalsh(np.tensordot(loads[0], reduced, 1))[:, -1]
            worst = loads[0][largest.argmax()]
            eigenvectors = np.linalg.eigh(np.tensordot(worst, reduced, 1))[1]
            best = eigenvectors[:, -SHAPES_IN_ROUND:].T @ basis
            if abs(largest.max() - last) <= SETTLED * abs(last):
                break
            new = self._called_forth(np.tensordot(best, gradients, 1), worst)
            last = largest.max()
        found = [np.linalg.eigvalsh(np.tensordot(own, reduced, 1)).max(initial=0) for own in loads]
        return PanelBuckle(np.array(found), np.tensordot(best, forces, 1))

    def _deflections(self, shapes: Floats) -> Floats:
        """shapes x elements x 8 x 3, along each element's normal. In its plane, only hourglass patterns buckle."""
        normals = self.mesh.axes[self.elements, 2][:, None]
        return np.asarray((shapes[:, self.mesh.elements[self.elements]] * normals).sum(axis=3, keepdims=True) * normals)

    def _called_forth(self, gradients: Floats, instant: Floats) -> Floats:
        """The nodal forces -∫ ∇N' N ∇u dA of some shapes."""
        pushed = _pushed(np.tensordot(instant, self._membrane, 1), gradients)
        forces = np.zeros((len(gradients), *self.mesh.nodes.shape))
        for own, in_elements in zip(forces, np.einsum("epdn,sepdi->seni", self._slopes, pushed), strict=True):
            np.add.at(own, self.mesh.elements[self.elements], in_elements)
        return np.asarray(forces / np.maximum(np.abs(forces).max(axis=(1, 2), keepdims=True), 1e-300))

    def _first_forces(self) -> Floats:
        """On the middles of either freed edge, in one and in two half-waves, along its wall's normal and across it."""
        mesh, rows, (_, start, end) = self.mesh, bond_rows(self.mesh), self.debond
        pieces, forces = self._pieces, []
        along = np.pi * (rows.spans[pieces] - start) / (end - start)
        wave = np.sin(along) + np.sin(2 * along) / 2
        for elements, edge in ((rows.first[pieces], -1), (rows.second[pieces], rows.second_edge[pieces[0]])):
            for axis in (1, 2):
                forces.append(np.zeros(mesh.nodes.shape))
                forces[-1][mesh.elements[elements, EDGE_NODES[edge][1]]] = wave[:, None] * mesh.axes[elements, axis]
        return np.array(forces)


def _pushed(membrane: Floats, gradients: Floats) -> Floats:
    """N ∇u, for gradients that end in (x, y) x 3."""
    return membrane[..., :1] * gradients[..., :1, :] + membrane[..., 1:] * gradients[..., 1:, :]


def _products(some: Floats, others: Floats) -> Floats:
    return some.reshape(len(some), -1) @ others.reshape(len(others), -1).T


def _bordered(matrices: Floats, rows: Floats) -> Floats:
    """Symmetric ones, with further rows and columns."""
    known = matrices.shape[-1]
    widened = np.concatenate([matrices, rows[..., :known].swapaxes(-1, -2)], axis=-1)
    return np.concatenate([widened, rows], axis=-2)


def _orthonormal(energies: Floats) -> Floats:
    """Rows that combine the shapes into independent ones of unit energy."""
    sizes = np.sqrt(np.maximum(np.diag(energies), 1e-300))
    values, vectors = np.linalg.eigh((energies + energies.T) / 2 / np.outer(sizes, sizes))
    kept = values > 1e-9
    return np.asarray((vectors[:, kept] / np.sqrt(values[kept])).T / sizes)
