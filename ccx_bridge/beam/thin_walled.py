"""A blade's mesh as a beam: each row of elements is one section, and each element one of its walls."""

from dataclasses import dataclass, fields
from functools import cached_property
from typing import ClassVar

import numpy as np

from ..arrays import Floats, Ints, midpoints
from ..loads.nodal import resultant
from ..loads.sectional import RowResultants
from ..materials.laws import PLY_STRESSES
from ..mesh.averaging import Averaging
from ..mesh.blade_mesh import BladeMesh
from ..mesh.shell import GAUSS
from ..mesh.thin_walled_section import ThinWalledSection
from ..solver.session import Solution
from .walls import Walls


class BeamMesh(BladeMesh):
    """A mesh with two points in each ply, one above the other in the middle of the element."""

    points_per_ply: ClassVar[int] = 2

    @classmethod
    def of(cls, mesh: BladeMesh) -> "BeamMesh":
        return cls(**{field.name: getattr(mesh, field.name) for field in fields(mesh)})

    @cached_property
    def averaging(self) -> Averaging:
        """A beam has no local peaks."""
        return Averaging()

    @cached_property
    def shear_averaging(self) -> None:
        return None

    @cached_property
    def point_volumes(self) -> Floats:
        return np.repeat(self.areas[self.element_of_ply] * [ply.thickness / 2 for ply in self.plies], 2)


@dataclass(frozen=True)
class Properties:
    """Of each row of a mesh, about the reference axis and in the section's untwisted axes. `compliance` and `inertia`
    (per length) are rows x 6 x 6, in the order Fx, Fy, Fz, Mx, My, Mz. `unit_stress` is points x (s11, s22, s12) x 6:
    the ply stresses under each unit resultant."""

    mesh: BladeMesh
    compliance: Floats
    inertia: Floats
    unit_stress: Floats

    @property
    def stiffness(self) -> Floats:
        return np.linalg.inv(self.compliance)

    @property
    def positions(self) -> Floats:
        return midpoints(self.mesh.positions)


class ThinWalledBeam:
    """Solves what a solver session solves, by beam theory."""

    def __init__(self, mesh: BladeMesh) -> None:
        self.mesh = mesh
        self.solves = 0
        self._rows = RowResultants(mesh)
        elements = [np.flatnonzero(mesh.row == row) for row in range(len(mesh.positions) - 1)]
        sections = [self._section(row, own) for row, own in enumerate(elements)]
        masses = mesh.mass_per_area * mesh.areas / self._rows.lengths[mesh.row]
        self._inertia = np.array([s.inertia(masses[own]) for s, own in zip(sections, elements, strict=True)])
        self._walls = Walls(sections, mesh.laminates, [0] if isinstance(mesh, BeamMesh) else -GAUSS[:, 0] / 2)
        self._starts = np.searchsorted(mesh.row[self._walls.wall_of_point], np.arange(len(sections) + 1))

    def _section(self, row: int, elements: Ints) -> ThinWalledSection:
        corners = self.mesh.elements[elements]
        axes = self._rows.axes[row]
        inboard = self.mesh.nodes[corners[:, [1, 0]]]
        outboard = self.mesh.nodes[corners[:, [2, 3]]]
        ends = (inboard + outboard) / 2 - self._rows.middles[row]
        end_nodes = self.mesh.joined_elements[elements][:, [1, 0]]
        joints = np.unique(end_nodes, return_inverse=True)[1].reshape(-1, 2)
        fibres = self.mesh.axes[elements, 0] @ axes.T
        lean = fibres[:, :2] / fibres[:, 2:]  # dx/dz and dy/dz
        return ThinWalledSection(ends @ axes[:2].T, joints, lean)

    def properties(self, states: Floats | None = None) -> Properties:
        """Of the new blade, or with the damage in `states`."""
        solved = self._walls.solved(states)
        return Properties(self.mesh, solved.compliance, self._inertia, solved.unit_stress)

    def solve(self, states: Floats, forces: Floats) -> Solution:
        """Small deflections under cases x nodes x 3 forces. There are no transverse shear stresses."""
        properties = self.properties(states)
        carried = self._rows.carried(forces)
        strains = np.einsum("rij,crj->cri", properties.compliance, carried)
        stress = np.zeros((self.mesh.point_count, len(PLY_STRESSES), len(forces)), np.float32)
        for row, own in enumerate(map(slice, self._starts[:-1], self._starts[1:])):
            stress[own, :3] = np.tensordot(properties.unit_stress[own], carried[:, row].T, 1)
        self.solves += 1
        return Solution(self._rows.displacements(strains), stress, -resultant(self.mesh.nodes, forces), 0.0)
