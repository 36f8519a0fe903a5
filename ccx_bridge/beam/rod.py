"""The beam along its span, clamped at the root, for deflections of any size.

Loads and masses sit at nodes. An element's strains follow from the loads beyond its middle, on the deflected shape,
and the shape follows from the strains. Arrays may have any leading axes, for many cases at once.
"""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from scipy.spatial.transform import Rotation

from ..arrays import Flags, Floats, interpolate_points, midpoints, path_length
from ..loads.sectional import moved, turned
from .thin_walled import Properties

TOLERANCE = 5e-5  # radians: the change of the summed turning at which a shape has settled
MOST_ROUNDS = 60
JITTER = 0.005  # of the turning: what may be left at the end, where a stalling station flips between two flows


@dataclass(frozen=True)
class Pose:
    """`points` is nodes x 3. The rows of `axes` and of `element_axes` are the sections' x, y and z."""

    strains: Floats
    points: Floats
    axes: Floats
    element_axes: Floats

    def resultants(self, loads: Floats) -> Floats:
        """elements x 6 in their own axes, from nodes x 6 forces and moments in the blade's."""
        from_tip = np.flip(moved(loads, self.points), -2)  # about the origin
        beyond = np.flip(np.cumsum(from_tip, -2), -2)[..., 1:, :]  # Σ over the nodes outboard of each element
        to_origin = -(self.points[..., 1:, :] + self.points[..., :-1, :]) / 2  # from each element's middle
        return turned(self.element_axes, moved(beyond, to_origin))


@dataclass(frozen=True)
class Rod:
    """The nodes are the root, the stations and the tip. `compliance` is each element's times its length, and
    `inertia` each node's 6 x 6 mass matrix in its own axes."""

    positions: Floats
    rest: Pose
    compliance: Floats
    inertia: Floats

    @classmethod
    def of(cls, properties: Properties, edges: Floats) -> "Rod":
        """With a station in the middle between each two `edges`."""
        mesh = properties.mesh
        positions = np.concatenate([[0], midpoints(edges), [1]])
        shape = mesh.blade.shape
        lengths = np.diff(path_length(shape.axis_point(mesh.positions)))

        def summed(per_length: Floats, between: Floats) -> Floats:
            per_row = per_length.reshape(-1, 36) * lengths[:, None]
            total = np.pad(np.cumsum(per_row, axis=0), ((1, 0), (0, 0)))  # ∫ ds from the root
            return np.diff(interpolate_points(between, mesh.positions, total), axis=0).reshape(-1, 6, 6)

        axes = np.array([shape.axes_at(at) for at in positions])
        element_axes = np.array([shape.axes_at(at) for at in midpoints(positions)])
        rest = Pose(np.zeros((len(element_axes), 6)), shape.axis_point(positions), axes, element_axes)
        inertia = np.pad(summed(properties.inertia, edges), ((1, 1), (0, 0), (0, 0)))
        return cls(positions, rest, summed(properties.compliance, positions), inertia)

    def strains(self, resultants: Floats) -> Floats:
        """elements x 6, times each element's length: its stretch in m and its turn in rad."""
        return (self.compliance @ resultants[..., None])[..., 0]

    def posed(self, strains: Floats) -> Pose:
        """The shape that goes with elements x 6 `strains`, integrated from the root in half elements."""
        steps = turned(self.rest.element_axes.swapaxes(1, 2), strains)  # in the blade's axes
        half_angles = steps[..., 3:].reshape(-1, 3) / 2
        halves = Rotation.from_rotvec(half_angles).as_matrix().reshape(*steps.shape[:-1], 3, 3)
        turns = [np.broadcast_to(np.eye(3), halves[..., 0, :, :].shape)]
        for half in np.moveaxis(halves, -3, 0):
            middle = turns[-1] @ half
            turns += [middle, middle @ half]
        back = np.stack(turns, axis=-3).swapaxes(-1, -2)  # transposed, to turn row vectors
        at_nodes = back[..., ::2, :, :]
        at_middles = back[..., 1::2, :, :]
        stretched = np.diff(self.rest.points, axis=0) + steps[..., :3]
        segments = (stretched[..., None, :] @ at_middles)[..., 0, :]  # from each node to the next
        points = self.rest.points[0] + np.cumsum(np.insert(segments, 0, 0, axis=-2), axis=-2)
        return Pose(strains, points, self.rest.axes @ at_nodes, self.rest.element_axes @ at_middles)

    def settled(self, loads: Callable[[Pose], Floats], strains: Floats) -> tuple[Pose, Flags]:
        """The equilibrium under loads that depend on the pose, from a first guess, and the cases that reached it.

        Aitken's rule sets each case's relaxation. It is kept positive, so that only a stable equilibrium is found.
        """
        relaxation = np.full((*strains.shape[:-2], 1, 1), 0.5)
        before = None
        for _ in range(MOST_ROUNDS):
            pose = self.posed(strains)
            step = self.strains(pose.resultants(loads(pose))) - strains
            miss = np.cumsum(step[..., 3:], axis=-2)
            if (done := np.abs(miss).max(axis=(-2, -1)) < TOLERANCE).all():
                break
            if before is not None:
                # ω ← -ω (r_before · Δr) / (Δr · Δr), for the miss r
                change = miss - before
                along = (change * before).sum(axis=(-2, -1), keepdims=True)
                size = (change * change).sum(axis=(-2, -1), keepdims=True)
                relaxation = np.clip(-relaxation * along / (size + 1e-300), 0.02, 1.5)
            largest_miss = np.abs(miss).max(axis=(-2, -1), keepdims=True)
            bounded = np.minimum(relaxation, 0.3 / (largest_miss + 1e-300))  # no section turns by over 0.3 rad
            strains = strains + bounded * step
            before = miss
        turning = np.abs(pose.strains[..., 3:]).sum(axis=-2).max(axis=-1)
        only_jitters = np.abs(miss).max(axis=(-2, -1)) < JITTER * turning
        return pose, done | only_jitters

    def inertial(self, pose: Pose, accelerations: Floats) -> Floats:
        """Mass times the nodes x 6 accelerations."""
        in_sections = (self.inertia @ turned(pose.axes, accelerations)[..., None])[..., 0]
        return turned(pose.axes.swapaxes(-1, -2), in_sections)

    def body_loads(self, pose: Pose, gravity: Floats, spin: Floats, centre: Floats) -> Floats:
        """nodes x 6, from the acceleration gravity + spin (x - centre). `spin` is a symmetric 3 x 3 matrix."""
        at_axis = gravity[..., None, :] + (pose.points - centre) @ spin
        loads = self.inertial(pose, np.concatenate([at_axis, 0 * at_axis], axis=-1))
        # A section's mass lies at r from the axis, where the acceleration is larger by spin r.
        first_moment = np.stack([self.inertia[:, 1, 5], -self.inertia[:, 0, 5], 0 * self.positions], axis=1)  # ∫ r dm
        rotary = self.inertia[:, 3:, 3:]
        second_moment = rotary[:, 2, 2, None, None] * np.eye(3) - rotary  # ∫ r rᵀ dm
        force = (first_moment[:, None] @ pose.axes @ spin[..., None, :, :])[..., 0, :]  # ∫ spin r dm
        spread = pose.axes.swapaxes(-1, -2) @ second_moment @ pose.axes @ spin[..., None, :, :]
        moment = spread[..., [1, 2, 0], [2, 0, 1]] - spread[..., [2, 0, 1], [1, 2, 0]]  # ∫ r × (spin r) dm
        return loads + np.concatenate([force, moment], axis=-1)

    def modes(self, pose: Pose, count: int) -> tuple[Floats, Floats, Floats]:
        """Of small vibrations about one pose, without the stiffening by its loads: the lowest angular frequencies,
        and each mode's motion (nodes x 6) and strains, for a modal mass of 1."""
        size = 6 * len(self.positions)
        roots = np.linalg.cholesky(self.compliance)
        units = np.eye(size).reshape(size, -1, 6)
        # With the flexibility F = R Rᵀ and the mass M: Rᵀ M R v = v / ω², and the mode is φ = ω R v.
        root = (pose.resultants(units)[..., None, :] @ roots).reshape(size, -1)
        values, vectors = np.linalg.eigh(root.T @ self.inertial(pose, units).reshape(size, size) @ root)
        frequencies = values[: -count - 1 : -1] ** -0.5  # from the largest values
        scaled = (vectors[:, : -count - 1 : -1] * frequencies).T
        strains = (roots @ scaled.reshape(count, -1, 6, 1))[..., 0]
        motions = (scaled @ root.T).reshape(count, -1, 6)
        return frequencies, motions, strains
