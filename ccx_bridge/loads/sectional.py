"""Between forces at the nodes of a blade's mesh and the resultants that its sections carry."""

import numpy as np
from scipy.sparse import csr_array

from ..arrays import Floats, midpoints
from ..mesh.blade_mesh import BladeMesh
from .nodal import distributed


def turned(axes: Floats, resultants: Floats) -> Floats:
    """Forces and moments (... x 6) along the rows of `axes` (... x 3 x 3)."""
    pairs = resultants.reshape(*resultants.shape[:-1], 2, 3)
    return (pairs @ axes.swapaxes(-1, -2)).reshape(*np.broadcast_shapes(axes.shape[:-2], pairs.shape[:-2]), 6)


def moved(resultants: Floats, arms: Floats) -> Floats:
    """The same loads (... x 6) about an origin from which the present one lies at `arms` (... x 3): M + r × F."""
    return np.concatenate([resultants[..., :3], resultants[..., 3:] + np.cross(arms, resultants[..., :3])], axis=-1)


class RowResultants:
    """Resultants are (Fx, Fy, Fz, Mx, My, Mz) of all that lies beyond a section, in that section's untwisted axes."""

    def __init__(self, mesh: BladeMesh) -> None:
        self._mesh = mesh
        shape = mesh.blade.shape
        self._stations = shape.axis_point(mesh.positions)
        self.middles = midpoints(self._stations)
        self.lengths = np.linalg.norm(np.diff(self._stations, axis=0), axis=1)
        self.axes = np.array([shape.axes_at(position) for position in midpoints(mesh.positions)])
        level = np.zeros(len(mesh.nodes), int)  # in half rows from the root
        level[mesh.elements] = 2 * mesh.row[:, None] + np.array([0, 0, 2, 2, 0, 1, 2, 1])
        self._gather = csr_array((np.ones(len(level)), (level, np.arange(len(level)))))
        levels = np.arange(2 * len(self.middles) + 1)
        past_middle = levels - 2 * np.arange(len(self.middles))[:, None] - 1  # rows x levels
        self._beyond = (1 + np.sign(past_middle)) / 2  # 1 outboard of a row's middle, 1/2 on it, 0 inboard

    def carried(self, forces: Floats) -> Floats:
        """cases x rows x 6, at the middle of each row, from cases x nodes x 3 forces."""
        loads = np.concatenate([forces, np.cross(self._mesh.nodes, forces)], axis=2)
        about_origin = np.array([self._beyond @ (self._gather @ case) for case in loads])
        return turned(self.axes, moved(about_origin, -self.middles))

    def displacements(self, strains: Floats) -> Floats:
        """cases x nodes x 3, from the cases x rows x 6 strains that go with the resultants."""
        steps = turned(self.axes.swapaxes(1, 2), strains * self.lengths[:, None])
        steps[..., :3] -= np.cross(steps[..., 3:], self.middles)
        rigid = np.array([self._gather.T @ (self._beyond.T @ case) for case in steps])
        return rigid[..., :3] + np.cross(rigid[..., 3:], self._mesh.nodes)

    def forces(self, resultants: Floats) -> Floats:
        """cases x nodes x 3 forces under which the stations carry cases x stations x 6 resultants; the tip, none."""
        axes = np.array([self._mesh.blade.shape.axes_at(position).T for position in self._mesh.positions])
        about_origin = moved(turned(axes, resultants), self._stations)
        about_origin[:, -1] = 0
        on_rows = -np.diff(about_origin, axis=1)  # what a row's inboard station carries more than its outboard one
        return distributed(self._mesh, moved(on_rows, -self.middles))
