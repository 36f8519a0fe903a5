"""The nominal stress in a shell's walls, as hand methods take it."""

import numpy as np

from ..arrays import Floats
from ..materials.laminate import strain_rotation
from ..mesh.blade_mesh import BladeMesh


def edge_stresses(mesh: BladeMesh, point_stress: Floats) -> Floats:
    """The spanwise force over the thickness, carried out to both long edges of each element: a web is few across.

    From points x ply stresses, it gives 2 edges x elements, both in Pa."""
    to_span = np.array([strain_rotation(ply.angle)[:, 0] for ply in mesh.plies])
    spanwise = np.einsum("pgs,ps->pg", mesh.by_ply(point_stress[:, :3]), to_span)
    volumes, element = mesh.by_ply(mesh.point_volumes), mesh.element_of_ply
    first, second = (
        np.bincount(element, (spanwise * volumes)[:, side::2].sum(1)) / np.bincount(element, volumes[:, side::2].sum(1))
        for side in (0, 1)
    )
    # The two Gauss points lie at ξ = ±1 / √3, and the edges at ±1.
    mean = (first + second) / 2
    to_edge = (second - first) * np.sqrt(3) / 2
    return mean + np.outer([-1, 1], to_edge)
