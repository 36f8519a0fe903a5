"""Large deflection of the shell model at the cost of a few linear solves.

A blade bends far, but its strains stay small. Each row of elements therefore turns as a rigid body, and deforms as it
would in the linear model under the section loads that it carries. Those loads depend on the bent shape, so shape and
loads are iterated. What this leaves out is nonlinear within a section: panel buckling, and flattening (Brazier).
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy.spatial.transform import Rotation

from ..arrays import Floats, midpoints
from ..errors import SolverError
from ..loads.load_introduction import station_patterns
from ..materials.laws import STIFFNESS_LOSS, new_states
from ..mesh.blade_mesh import BladeMesh
from ..solver.session import Session
from .statics import Beam, Loading, RigPose, equivalent_loads

TOLERANCE = 1e-4  # the change of shape in the last round, over the shape
MOST_ROUNDS, REMEMBERED_ROUNDS = 40, 5
Plan = Callable[[RigPose], Loading]  # loads that are chosen for the shape


@dataclass(frozen=True)
class Bent:
    """One loading in equilibrium. `motion` is stations x (translation, rotation vector). `forces` are the nodal forces
    that stress the linear model alike, `linear` is its displacements, and `stress` is points x ply stresses.
    `factors` are those on each point's stiffness."""

    model: "BendingModel"
    loading: Loading
    motion: Floats
    forces: Floats
    linear: Floats
    stress: Floats
    factors: Floats

    @property
    def pose(self) -> RigPose:
        """The shape on which the loads act."""
        return self.model.pose(self.motion)

    @cached_property
    def displacements(self) -> Floats:
        return self.model.displacements(self)


class BendingModel:
    def __init__(self, mesh: BladeMesh, session: Session, large: bool) -> None:
        self.mesh, self.session, self.large, self.beam = mesh, session, large, Beam.of(mesh)
        self._patterns = [station_patterns(mesh, station) for station in range(len(mesh.spans))]

    def bend(
        self, loadings: Sequence[Loading | Plan], factors: Floats | None = None, start: Sequence[Bent] = ()
    ) -> list[Bent]:
        """All loadings share each solve. Raises SolverError if one finds no equilibrium."""
        scale = np.repeat([1 / self.beam.spans[-1], 1], 3)  # translations over the length, beside radians
        motions = [bent.motion for bent in start] or [np.zeros((len(self.beam.spans), 6)) for _ in loadings]
        rounds: list[list[tuple[Floats, Floats]]] = [[] for _ in loadings]
        for done in range(MOST_ROUNDS):
            found = self.bend_once(loadings, motions, factors)
            if done == MOST_ROUNDS // 2:  # a plan may keep changing between equally good forces
                loadings = [bent.loading for bent in found]
            changes = [(bent.motion - before) * scale for bent, before in zip(found, motions, strict=True)]
            unsettled = {
                bent.loading.name: None
                for bent, change in zip(found, changes, strict=True)
                if not np.abs(change).max() <= TOLERANCE * np.abs(bent.motion * scale).max()
            }
            if not (self.large and unsettled):
                return found
            for history, bent, change in zip(rounds, found, changes, strict=True):
                history.append((bent.motion, change))
            motions = [_extrapolated(history[-REMEMBERED_ROUNDS:]) for history in rounds]
        raise SolverError(
            f"the blade found no equilibrium under {', '.join(unsettled)}. Check the loads and their units, and that "
            "each pulley is further away than its saddle travels"
        )

    def bend_once(
        self, loadings: Sequence[Loading | Plan], motions: Sequence[Floats], factors: Floats | None = None
    ) -> list[Bent]:
        """One round: the shapes that result when the loads act on the given ones."""
        poses = [self.pose(motion) for motion in motions]
        chosen = [each if isinstance(each, Loading) else each(at) for each, at in zip(loadings, poses, strict=True)]
        forces = np.array([self._nodal(each, pose) for each, pose in zip(chosen, poses, strict=True)])
        factors = np.ones(self.mesh.point_count) if factors is None else factors
        solution = self.session.solve(scaled_states(factors), forces)
        return [
            Bent(self, chosen[k], self._motion(moved), forces[k], moved, solution.stress[:, :, k], factors)
            for k, moved in enumerate(solution.displacements)
        ]

    def pose(self, motion: Floats) -> RigPose:
        """Of a `motion` that is stations x (translation in m, rotation vector in radians)."""
        if not self.large:
            return self.beam.at_rest
        return RigPose(self.beam.points + motion[:, :3], Rotation.from_rotvec(motion[:, 3:]).as_matrix())

    def displacements(self, bent: Bent) -> Floats:
        """Each node moves with the sections beside it, and distorts from them as in the linear model."""
        if not self.large:
            return bent.linear
        mesh, pose = self.mesh, bent.pose
        small = self._linear_motion(bent.linear)
        nodes = mesh.nodes[mesh.elements]
        moved = np.zeros((len(mesh.elements), 8, 3))
        outer_share = np.array([0, 0, 1, 1, 0, 0.5, 1, 0.5])[:, None]
        for stations, share in ((mesh.row, 1 - outer_share), (mesh.row + 1, outer_share)):
            arms = nodes - self.beam.points[stations, None]
            # d = u - u0 - θ × r: what the section's small rigid motion leaves of the linear displacement
            distortion = (
                bent.linear[mesh.elements] - small[stations, None, :3] - np.cross(small[stations, None, 3:], arms)
            )
            # x = p + R (r + d)
            moved += share * (pose.points[stations, None] + (arms + distortion) @ pose.turns[stations].swapaxes(1, 2))
        displacements = np.empty_like(mesh.nodes)
        displacements[mesh.elements] = moved - nodes
        return displacements

    def _nodal(self, loading: Loading, pose: RigPose) -> Floats:
        forces = np.zeros_like(self.mesh.nodes)
        for (nodes, patterns), load in zip(self._patterns, equivalent_loads(self.beam, pose, loading), strict=True):
            np.add.at(forces, nodes, np.tensordot(load, patterns, 1))
        return forces

    def _linear_motion(self, moved: Floats) -> Floats:
        """A section's motion is the work that each of its unit loads does."""
        return np.array([np.tensordot(patterns, moved[nodes], 2) for nodes, patterns in self._patterns])

    def _motion(self, moved: Floats) -> Floats:
        """Chains the rows' own deformations from the root, with finite rotations."""
        small = self._linear_motion(moved)
        if not self.large:
            return small
        rows = np.diff(self.beam.points, axis=0)
        # Each row's axis as it has deformed, in axes that turn with it: r + Δu - θ × r
        rows = rows + np.diff(small[:, :3], axis=0) - np.cross(midpoints(small[:, 3:]), rows)
        half_turns = Rotation.from_rotvec(np.diff(small[:, 3:], axis=0) / 2).as_matrix()
        turns, points = [np.eye(3)], [self.beam.points[0]]
        for row, half_turn in zip(rows, half_turns, strict=True):
            points.append(points[-1] + turns[-1] @ half_turn @ row)
            turns.append(turns[-1] @ half_turn @ half_turn)
        return np.concatenate([points - self.beam.points, Rotation.from_matrix(turns).as_rotvec()], axis=1)


def scaled_states(factors: Floats) -> Floats:
    """The states in which each point has `factors` times its E1, E2 and G12."""
    states = new_states(len(factors))
    states[:, STIFFNESS_LOSS] = 1 - factors[:, None]
    return states


def _extrapolated(history: list[tuple[Floats, Floats]]) -> Floats:
    """Anderson's mixing: the blend of the last rounds' results whose changes cancel best."""
    motions, changes = (np.array(values) for values in zip(*history, strict=True))
    changes = changes.reshape(len(history), -1)
    weights = np.linalg.lstsq(np.diff(changes, axis=0).T, changes[-1], rcond=1e-8)[0]
    return motions[-1] - np.tensordot(weights, np.diff(motions, axis=0), 1)
