"""A solid mesh made by sweeping a profile, and its solution under given displacements of its cut faces."""

from dataclasses import dataclass
from functools import cached_property
from pathlib import Path
from typing import Any

import numpy as np

from ..arrays import Flags, Floats, Ints, unit
from ..loads.nodal import resultant
from ..materials.interface import InterfaceEntry
from ..mesh.solid import SolidMesh, with_cohesive
from ..solver.solid_session import open_solid
from .profile import Profile
from .web_ends import voided

FACE_OF_SIDE = np.array([0, 3, 1, 5])  # the face of a brick that each side of its cell sweeps
TIED = InterfaceEntry(GIc=1e6)  # stands in the deck for a seam that is only asked for its tractions


@dataclass(frozen=True, eq=False)
class Sweep:
    """`points` is levels x the profile's nodes x 3. `along` is the laminates' x axis before projection.

    `seams` lists the (cell, side, ...) at which the solid is cut open and cohesive elements are put.
    Bricks and cohesive elements are numbered slice by slice, a slice lying between two levels.
    """

    profile: Profile
    levels: Floats
    points: Floats
    along: Floats
    seams: Ints | None = None
    interface: InterfaceEntry = TIED
    void: Flags | None = None  # slices x cells

    @property
    def slices(self) -> int:
        return len(self.levels) - 1

    @cached_property
    def _whole(self) -> SolidMesh:
        nodes, plies = self.points.reshape(-1, 3), self.profile.plies
        a, b, c, d = self.profile.cells.T
        step = len(self.profile.points)
        first = np.stack([a, b, b + step, a + step, d, c, c + step, d + step], axis=1)
        bricks = (first + step * np.arange(self.slices)[:, None, None]).reshape(-1, 8)
        middle = (nodes[bricks[:, :4]] + nodes[bricks[:, 4:]]) / 2
        normal = unit(np.cross(middle[:, 2] - middle[:, 0], middle[:, 3] - middle[:, 1]))
        x = unit(self.along - (normal @ self.along)[:, None] * normal)
        angles = np.radians([ply.angle for ply in plies] * self.slices)[:, None]
        fibre = np.cos(angles) * x + np.sin(angles) * np.cross(normal, x)
        materials = {ply.material.name: ply.material for ply in plies}
        numbers = {name: number for number, name in enumerate(materials)}
        material_of = np.tile([numbers[ply.material.name] for ply in plies], self.slices)
        if self.void is not None:
            material_of = material_of + len(materials) * self.void.ravel()
            materials |= {f"void {name}": voided(material) for name, material in materials.items()}
        axes = np.stack([fibre, np.cross(normal, fibre), normal], axis=1)
        return SolidMesh(nodes, bricks, tuple(materials.values()), material_of, axes)

    @cached_property
    def mesh(self) -> SolidMesh:
        if self.seams is None:
            return self._whole
        lower = (self.seams[:, 0] + len(self.profile.cells) * np.arange(self.slices)[:, None]).ravel()
        faces = np.tile(FACE_OF_SIDE[self.seams[:, 1]], self.slices)
        return with_cohesive(self._whole, lower, faces, (self.interface,), np.zeros(len(lower), int))

    def on_nodes(self, values: Any) -> Any:
        """... x nodes x 3 from ... x levels x the profile's nodes x 3: the twins at a seam share a value."""
        origin = np.arange(len(self.mesh.nodes))
        origin[self.mesh.bricks] = self._whole.bricks
        return values.reshape(*values.shape[:-3], -1, 3)[..., origin, :]

    def held_at(self, nodes: Ints | None = None) -> Flags:
        """levels x the profile's nodes x 3: the two end faces, and the faces swept by `nodes`."""
        held = np.zeros(self.points.shape, bool)
        held[[0, -1]] = held[:, [] if nodes is None else nodes] = True
        return held

    def by_slice(self, values: Floats) -> Floats:
        """... x slices x cells x components, from values at the bricks."""
        return values.reshape(*values.shape[:-2], self.slices, -1, values.shape[-1])

    def middle_mean(self, values: Floats, together: int = 1) -> Floats:
        """... x cells x components: brick values in the middle slice, averaged over each `together` cells in turn."""
        areas = self.profile.areas.reshape(-1, together, 1)
        middle = self.by_slice(values)[..., self.slices // 2, :, :]
        grouped = middle.reshape(*middle.shape[:-2], *areas.shape[:2], -1)
        return (grouped * areas).sum(axis=-2) / areas.sum(axis=1)  # Σ v A / Σ A


@dataclass(frozen=True)
class Driven:
    """A solved sweep. `displacements` is cases x nodes x 3, and `tractions` cases x the mesh's pairs x 3."""

    sweep: Sweep
    held: Flags
    displacements: Floats
    tractions: Floats

    @cached_property
    def strains(self) -> Floats:
        """cases x bricks x (11 22 33 12 13 23), in the plies' axes."""
        return np.array([self.sweep.mesh.strains(case) for case in self.displacements])

    @cached_property
    def stresses(self) -> Floats:
        """cases x bricks x (11 22 33 12 13 23) in Pa, in the plies' axes."""
        return np.array([self.sweep.mesh.stresses(case) for case in self.displacements])


@dataclass(frozen=True)
class Boundary:
    """What a parent asks of a sweep. `held` is levels x the profile's nodes x 3, and `moved` is that for each case.

    With `carried` (cases x force and moment about the origin), the last face is moved rigidly until it takes that.
    """

    held: Flags
    moved: Floats
    carried: Floats | None = None

    def patterns(self, sweep: Sweep) -> Floats:
        """The cases' displacements at the mesh's nodes, then the last face's six rigid motions if needed."""
        if self.carried is None:
            return sweep.on_nodes(self.moved)
        rigid = np.zeros((6, *sweep.points.shape))
        rigid[:, -1] = rigid_motions(sweep.points[-1])
        return sweep.on_nodes(np.concatenate([self.moved, rigid]))

    def mixture(self, sweep: Sweep, reactions: Floats) -> Floats:
        """cases x patterns, given the reactions of the patterns."""
        cases = len(self.moved)
        if self.carried is None:
            return np.eye(cases)
        last = np.zeros(sweep.points.shape, bool)
        last[-1] = True
        taken = resultant(sweep.mesh.nodes, reactions * sweep.on_nodes(last))
        lacking = self.carried - taken[:cases]
        rigid_factors = lacking @ np.linalg.inv(taken[cases:])  # of the six rigid motions, which make that up
        return np.hstack([np.eye(cases), rigid_factors])


def rigid_motions(points: Floats) -> Floats:
    """6 x points x 3: the translations, and the small rotations about the points' middle."""
    axes = np.eye(3)[:, None]
    return np.concatenate([axes + 0 * points, np.cross(axes, points - points.mean(axis=0))])


def drive(sweep: Sweep, boundary: Boundary, path: Path) -> Driven:
    held = sweep.on_nodes(boundary.held)
    with open_solid(sweep.mesh, held, path) as session:
        moved, reactions = session.solve(prescribed=boundary.patterns(sweep))
        moved = np.tensordot(boundary.mixture(sweep, reactions), moved, 1)
        return Driven(sweep, held, moved, session.tractions(moved))
