"""A mesh of eight-node composite shells (S8R), and its integration points."""

from dataclasses import dataclass, field
from functools import cached_property
from typing import ClassVar

import numpy as np

from ..arrays import Flags, Floats, Ints, unit
from ..materials.laminate import Laminate, Ply
from ..materials.material import Material
from .solid import Bonds

POINTS_PER_PLY = 8
NATURAL = np.array([(-1, -1), (1, -1), (1, 1), (-1, 1), (0, -1), (1, 0), (0, 1), (-1, 0)])
GAUSS = np.array([(-1, -1), (1, -1), (-1, 1), (1, 1)]) / np.sqrt(3)


def shape_functions(xi: float, eta: float) -> Floats:
    """The weights of the 8 nodes, at natural coordinates from -1 to 1."""
    a, b = NATURAL[:, 0] * xi, NATURAL[:, 1] * eta
    middle = np.where(NATURAL[:, 0] == 0, (1 - xi**2) * (1 + b), (1 + a) * (1 - eta**2)) / 2
    corner = (1 + a) * (1 + b) * (a + b - 1) / 4
    return np.where(NATURAL.all(axis=1), corner, middle)


@dataclass(frozen=True, eq=False)
class ShellMesh:
    """Nodes lie on the laminates' mid-surface, and every edge is straight.

    CalculiX gives a shell element one set of material axes. On a curved element they would leave the surface, and a
    sandwich's soft transverse shear would leak into its plane. `along` is each laminate's x axis before projection.
    """

    points_per_ply: ClassVar[int] = POINTS_PER_PLY
    nodes: Floats
    elements: Ints
    laminates: tuple[Laminate, ...]
    along: Floats
    bonds: Bonds | None = field(default=None, kw_only=True)

    @property
    def joined_elements(self) -> Ints:
        """The elements as they were before any bond lines parted them."""
        return self.bonds.joined if self.bonds else self.elements

    @cached_property
    def gauss_areas(self) -> Floats:
        """elements x 4 x 3: the area that each in-plane integration point stands for, along its normal."""
        corners = self.nodes[self.elements[:, :4]]
        xi, eta = NATURAL[:4].T
        # ∂x/∂ξ and ∂x/∂η of the bilinear surface. Their cross product is the area, as each Gauss weight is 1.
        slopes = [(xi * (1 + eta * b) / 4 @ corners, eta * (1 + xi * a) / 4 @ corners) for a, b in GAUSS]
        return np.stack([np.cross(first, second) for first, second in slopes], axis=1)

    @cached_property
    def areas(self) -> Floats:
        return np.linalg.norm(self.gauss_areas, axis=2).sum(axis=1)

    @cached_property
    def node_areas(self) -> Floats:
        """elements x 8: the consistent share of each element's area at its nodes."""
        return np.linalg.norm(self.gauss_areas, axis=2) @ GAUSS_SHAPES

    @cached_property
    def axes(self) -> Floats:
        """elements x (x, y, normal) x 3"""
        normal = unit(self.gauss_areas.sum(axis=1))
        x = unit(self.along - (self.along * normal).sum(axis=1, keepdims=True) * normal)  # a - (a · n) n
        return np.stack([x, np.cross(normal, x), normal], axis=1)

    @cached_property
    def centres(self) -> Floats:
        return self.nodes[self.elements[:, :4]].mean(axis=1)

    @cached_property
    def added_per_area(self) -> Floats:
        """Each element's mass without stiffness, in kg/m²."""
        return np.zeros(len(self.elements))

    @cached_property
    def mass_per_area(self) -> Floats:
        return np.array([laminate.mass_per_area for laminate in self.laminates]) + self.added_per_area

    @property
    def mass(self) -> float:
        return float(self.mass_per_area @ self.areas)

    @cached_property
    def plies(self) -> list[Ply]:
        """Every ply of every element, in order. Each has POINTS_PER_PLY integration points."""
        return [ply for laminate in self.laminates for ply in laminate.plies]

    @cached_property
    def element_of_ply(self) -> Ints:
        return np.repeat(np.arange(len(self.elements)), [len(laminate.plies) for laminate in self.laminates])

    @cached_property
    def materials(self) -> list[Material]:
        return list({ply.material.name: ply.material for ply in self.plies}.values())

    @cached_property
    def material_of_point(self) -> Ints:
        number = {material.name: index for index, material in enumerate(self.materials)}
        return np.repeat([number[ply.material.name] for ply in self.plies], self.points_per_ply)

    @property
    def point_count(self) -> int:
        return len(self.plies) * self.points_per_ply

    @cached_property
    def point_volumes(self) -> Floats:
        """In m³. Each of a ply's two levels of points stands for half its thickness."""
        areas = np.tile(np.linalg.norm(self.gauss_areas, axis=2), 2)[self.element_of_ply]
        return (areas * np.array([ply.thickness / 2 for ply in self.plies])[:, None]).ravel()

    def at_points(self, key: str) -> Floats:
        """One constant of the materials, at every integration point."""
        return np.array([getattr(material, key) for material in self.materials])[self.material_of_point]

    @cached_property
    def point_strengths(self) -> Floats:
        """points x (Xt, Xc, Yt, Yc, S), in Pa."""
        return np.array([material.strengths for material in self.materials])[self.material_of_point]

    @cached_property
    def in_core(self) -> Flags:
        """Of the points."""
        return np.array([material.kind == "core" for material in self.materials])[self.material_of_point]

    def by_ply(self, values: Floats) -> Floats:
        """Values at the points, with the points of each ply along a new second axis."""
        return values.reshape(len(self.plies), self.points_per_ply, *values.shape[1:])

    def gathered(self, values: Floats) -> Floats:
        """Sums values given as elements x 8 x 3 at the nodes."""
        total = np.zeros((len(self.nodes), 3))
        np.add.at(total, self.elements, values)
        return total


GAUSS_SHAPES = np.array([shape_functions(xi, eta) for xi, eta in GAUSS])


def with_midside_nodes(corners: Floats, quads: Ints) -> tuple[Floats, Ints]:
    """The nodes and elements of S8R shells over four-node ones. Corners that no element uses are dropped."""
    used, numbers = np.unique(quads, return_inverse=True)
    corners, quads = corners[used], numbers.reshape(quads.shape)
    ends = np.sort(np.stack([quads, np.roll(quads, -1, axis=1)], axis=2), axis=2).reshape(-1, 2)
    edges, edge_of = np.unique(ends, axis=0, return_inverse=True)
    nodes = np.concatenate([corners, corners[edges].mean(axis=1)])
    return nodes, np.concatenate([quads, len(corners) + edge_of.reshape(-1, 4)], axis=1)


def plate(x: Floats, y: Floats, laminate: Laminate) -> ShellMesh:
    """A flat rectangle in the plane z = 0, with element edges at the given x and y."""
    corners = np.stack([*np.meshgrid(x, y, indexing="ij"), np.zeros((len(x), len(y)))], axis=2).reshape(-1, 3)
    first = np.arange(len(corners)).reshape(len(x), len(y))[:-1, :-1].ravel()
    nodes, elements = with_midside_nodes(corners, first[:, None] + np.array([0, len(y), len(y) + 1, 1]))
    return ShellMesh(nodes, elements, (laminate,) * len(elements), np.tile([1.0, 0, 0], (len(elements), 1)))
