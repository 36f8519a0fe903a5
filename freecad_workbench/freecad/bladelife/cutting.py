"""Cutting faces with a plane. The kernel's own sections drop edges at tight leading edges, and a tessellation that is
fine enough takes minutes. So a coarse one says where a face is cut, and the points are then found on its surface."""

from __future__ import annotations

from itertools import product
from typing import Any

import MeshPart
import numpy as np

PARTS, HALVINGS = 16, 6  # of the cut through one triangle; of the search for each of its points


class FacePatch:
    """A face's surface and triangles. `on_rim` is nodes x 4: whether a node lies on each border of the surface."""

    def __init__(self, face: Any, tolerance: float) -> None:
        nodes, triangles = face.tessellate(tolerance)
        self.face, self.surface = face, face.Surface
        self.uv, nodes = np.reshape(face.getUVNodes(), (-1, 2)), np.reshape(nodes, (-1, 3))
        # FreeCAD lists the nodes in another order than their (u, v), and only once where a surface closes on itself.
        node_of = _nearest(self._at(self.uv), nodes)
        twins = np.zeros((len(nodes), 2), int)
        twins[node_of, 0], twins[node_of[::-1], 1] = np.arange(len(node_of)), np.arange(len(node_of))[::-1]
        ways = twins[np.array(triangles, int).reshape(-1, 1, 3), list(product((0, 1), repeat=3))]
        smallest = (np.ptp(self.uv[ways], axis=2) / np.ptp(self.uv, axis=0)).sum(axis=2).argmin(axis=1)
        self.nodes, self.triangles = nodes[node_of], ways[np.arange(len(ways)), smallest]
        twice = np.repeat(self.uv, 2, axis=1)
        self.on_rim = np.abs(twice - self.surface.bounds()) < 1e-4 * (twice.max(axis=0) - twice.min(axis=0))

    @property
    def corners(self) -> Any:
        """The nodes at which the surface itself has a corner."""
        return self.nodes[self.on_rim.sum(axis=1) > 1]

    def cut(self, axis: int, place: float) -> tuple[Any, Any]:
        """A polyline through each triangle that the plane crosses, and the points at which the surface ends."""
        beyond = self.nodes[self.triangles, axis] > place
        alone = beyond != (beyond.sum(axis=1, keepdims=True) > 1)
        crossed = alone.any(axis=1)
        order = (alone[crossed].argmax(axis=1)[:, None] + np.arange(3)) % 3
        apex, first, last = np.take_along_axis(self.triangles[crossed], order, axis=1).T
        far = np.linspace(self.uv[first], self.uv[last], PARTS + 1, axis=1)
        near = np.broadcast_to(self.uv[apex, None], far.shape)
        falls = (self.nodes[apex, axis] > place)[:, None, None]
        lines = self._crossings(np.where(falls, far, near), np.where(falls, near, far), axis, place)
        at_seam = [(self.on_rim[apex] & self.on_rim[other]).any(axis=1) for other in (first, last)]
        return lines, np.concatenate([lines[at_seam[0], 0], lines[at_seam[1], -1]])

    def _crossings(self, low: Any, high: Any, axis: int, place: float) -> Any:
        """The surface's points on the plane, each between a (u, v) below it and one above it."""
        for _ in range(HALVINGS):
            middle = (low + high) / 2
            above = self._at(middle)[..., [axis]] > place
            low, high = np.where(above, low, middle), np.where(above, middle, high)
        low, high = self._at(low), self._at(high)
        share = (place - low[..., [axis]]) / np.maximum((high - low)[..., [axis]], 1e-30)
        return low + share.clip(0, 1) * (high - low)

    def _at(self, uv: Any) -> Any:
        points = (self.surface.value(u, v) for u, v in uv.reshape(-1, 2).tolist())
        return np.array([(point.x, point.y, point.z) for point in points]).reshape(*uv.shape[:-1], 3)


def _nearest(points: Any, others: Any) -> Any:
    centre = others.mean(axis=0)
    points, others = points - centre, others - centre
    halves = (others**2).sum(axis=1) / 2
    return np.concatenate([(halves - some @ others.T).argmin(axis=1) for some in np.array_split(points, 20)])


def patches_of(shape: Any) -> list[FacePatch]:
    shape, size = shape.copy(), shape.BoundBox.DiagonalLength
    MeshPart.meshFromShape(Shape=shape, LinearDeflection=5e-4 * size, AngularDeflection=0.5)  # the faces keep it
    return [FacePatch(face, size) for face in shape.Faces]
