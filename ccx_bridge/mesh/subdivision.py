"""A blade mesh with some of its rows and columns cut finer, and the way between the two meshes.

Every new element lies within an old one and has its laminate, so both meshes are of the same structure.
"""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
from scipy.sparse import coo_array, csr_array
from scipy.sparse.linalg import SuperLU, splu

from ..arrays import Floats, Ints
from .blade_mesh import BladeMesh
from .columns import Columns
from .shell import GAUSS, NATURAL, shape_functions, with_midside_nodes

Cuts = Mapping[tuple[int, int], Floats]  # by wall and column: the shares of its width at which it is cut


def _unit_mass() -> Floats:
    """∫ N' N dA over an element of unit area."""
    places, weights = np.polynomial.legendre.leggauss(3)
    shapes = np.array([shape_functions(xi, eta) for xi in places for eta in places])
    return np.asarray(shapes.T * np.outer(weights, weights).ravel() / 4 @ shapes)


def _shapes(natural: Floats) -> Floats:
    """... x 8, at the places ... x (xi, eta)."""
    return shape_functions(natural[..., :1], natural[..., 1:])  # type: ignore[arg-type]


@dataclass(frozen=True, eq=False)
class Subdivision:
    """Each element of `fine` lies in the element `parent` of `coarse`, about the natural coordinates `centres` and
    `halves` to either side."""

    coarse: BladeMesh
    fine: BladeMesh
    parent: Ints
    centres: Floats
    halves: Floats

    def with_fine(self, mesh: BladeMesh) -> "Subdivision":
        """The same elements on other nodes."""
        return replace(self, fine=mesh)

    def _natural(self, within: Floats) -> Floats:
        """elements x places x 2: in the parent, of places in the fine elements."""
        return self.centres[:, None] + self.halves[:, None] * within

    @cached_property
    def parent_point(self) -> Ints:
        """For each fine integration point, the coarse one in whose quarter of the ply it lies."""
        owner = self.fine.element_of_ply
        place_in_stack = np.arange(len(owner)) - np.searchsorted(owner, owner)
        ply = np.searchsorted(self.coarse.element_of_ply, self.parent[owner]) + place_in_stack
        quarter = (self._natural(GAUSS) > 0) @ [1, 2]
        return np.asarray(8 * ply[:, None] + np.hstack([quarter, 4 + quarter])[owner]).ravel()

    @cached_property
    def _mean_of_points(self) -> csr_array:
        volumes, parent = self.fine.point_volumes, self.parent_point
        shares = volumes / np.bincount(parent, volumes)[parent]
        return csr_array((shares.astype(np.float32), (parent, np.arange(len(parent)))))

    def coarse_stress(self, stress: Floats) -> Floats:
        """The mean over each coarse point's quarter. The points are along the first axis."""
        return np.asarray(self._mean_of_points @ stress.reshape(len(stress), -1)).reshape(-1, *stress.shape[1:])

    @cached_property
    def _projection(self) -> tuple[csr_array, SuperLU]:
        """M P, and the factors of P' M P. P interpolates coarse values at the fine nodes; M = ∫ N' N dA is fine."""
        elements = self.fine.elements
        nodes, first = np.unique(elements, return_index=True)
        shapes = _shapes(self._natural(NATURAL)).reshape(-1, 8)[first]
        sources = self.coarse.elements[self.parent[first // 8]]
        interpolation = csr_array((shapes.ravel(), (np.repeat(nodes, 8), sources.ravel())))
        entries = self.fine.areas[:, None, None] * _unit_mass()
        mass = coo_array((entries.ravel(), (np.repeat(elements, 8).ravel(), np.tile(elements, 8).ravel())))
        spread = csr_array(mass @ interpolation)
        return spread, splu((interpolation.T @ spread).tocsc(), "MMD_AT_PLUS_A", diag_pivot_thresh=0)

    def fine_forces(self, forces: Floats) -> Floats:
        """cases x nodes x 3: those of the same load per area, with the same resultant and moment."""
        spread, coarse_mass = self._projection
        return np.array([spread @ coarse_mass.solve(case) for case in forces])

    def coarse_displacements(self, displacements: Floats) -> Floats:
        """cases x nodes x 3: those on which the coarse forces do the same work."""
        spread, coarse_mass = self._projection
        return np.array([coarse_mass.solve(spread.T @ case) for case in displacements])


def subdivided(mesh: BladeMesh, positions: Floats, cuts: Cuts) -> Subdivision:
    """`positions` are the new stations, and include the old."""
    row_of = np.searchsorted(mesh.positions, positions[:-1], "right") - 1
    stations = np.interp(positions, mesh.positions, np.arange(len(mesh.positions)))
    lines = {wall: _cut_lines(mesh, wall, cuts) for wall in np.unique(mesh.wall).tolist()}
    columns = _fine_columns(mesh, stations, lines[0])
    numbers = _line_numbers(mesh, columns, lines)
    parents = {key: element for element, key in enumerate(zip(mesh.row, mesh.wall, mesh.column, strict=True))}
    cells = [
        (row, wall, column, parents[key])
        for row, coarse_row in enumerate(row_of)
        for wall, own in lines.items()
        for column in range(len(own) - 1)
        if (key := (coarse_row, wall, int(own[column]))) in parents
    ]
    row, wall, column, parent = np.array(cells).T
    across = np.array([lines[w][c : c + 2] for _, w, c, _ in cells]) - mesh.column[parent, None]
    along = np.column_stack([stations[row], stations[row + 1]]) - mesh.row[parent, None]
    bounds = 2 * np.stack([across, along], axis=1) - 1  # elements x (xi, eta) x (from, to)
    centres, halves = bounds.mean(axis=2), np.diff(bounds, axis=2)[..., 0] / 2
    sides = np.array([numbers[w][c : c + 2] for _, w, c, _ in cells])
    per_station = sides.max() + 1
    quads = per_station * (row[:, None] + [0, 0, 1, 1]) + sides[:, [0, 1, 1, 0]]
    corners = np.zeros((quads.max() + 1, 3))
    corners[quads] = _shapes(centres[:, None] + halves[:, None] * NATURAL[:4]) @ mesh.nodes[mesh.elements[parent]]
    fine = BladeMesh(
        *with_midside_nodes(corners, quads),
        laminates=tuple(mesh.laminates[element] for element in parent),
        along=mesh.along[parent],
        blade=mesh.blade,
        positions=positions,
        lines=columns,
        row=row,
        wall=wall,
        column=column,
        zones=tuple(mesh.zones[element] for element in parent),
        stress_length=mesh.stress_length,
    )
    return Subdivision(mesh, fine, parent, centres, halves)


def _cut_lines(mesh: BladeMesh, wall: int, cuts: Cuts) -> Floats:
    """A wall's lines, as numbers of its old ones."""
    old = np.arange(mesh.column[mesh.wall == wall].max() + 2.0)
    return np.sort(np.concatenate([old, *(column + at for (own, column), at in cuts.items() if own == wall)]))


def _fine_columns(mesh: BladeMesh, stations: Floats, skin: Floats) -> Columns:
    def renumbered(*lines: int) -> tuple[int, int]:
        first, second = np.searchsorted(skin, lines).tolist()
        return first, second

    old = mesh.lines
    arcs = np.array([np.interp(skin, np.arange(len(own)), own) for own in old.arcs])
    arcs = np.array([np.interp(stations, np.arange(len(own)), own) for own in arcs.T]).T
    feet = {name: renumbered(*lines) for name, lines in old.web_feet.items()}
    nose = int(np.searchsorted(skin, old.leading_edge))
    return replace(old, arcs=arcs, web_feet=feet, leading_edge=nose, tail=renumbered(*old.tail))


def _line_numbers(mesh: BladeMesh, columns: Columns, lines: dict[int, Floats]) -> dict[int, Ints]:
    """One number for each line of the section. The skin closes on itself, and a web ends on the skin's lines."""
    count = len(lines[0]) - 1
    numbers: dict[int, Ints] = {0: np.arange(count + 1) % count}
    for wall in lines.keys() - {0}:
        top, bottom = columns.web_feet[mesh.blade.webs[wall - 1].name]
        inner = count + np.arange(len(lines[wall]) - 2)
        numbers[wall], count = np.array([top, *inner, bottom]), count + len(inner)
    return numbers
