"""A plane mesh of plies, from which a solid one is swept."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import cached_property

import numpy as np
from scipy.sparse import csr_array

from ..arrays import Flags, Floats, Ints, unit
from ..materials.laminate import Ply
from .stacks import Stack, aligned


def cross(first: Floats, second: Floats) -> Floats:
    return first[..., 0] * second[..., 1] - first[..., 1] * second[..., 0]


def right_of(vectors: Floats) -> Floats:
    """Unit normals to the right of ... x 2."""
    return unit(vectors)[..., ::-1] * [1, -1]


@dataclass(frozen=True, eq=False)
class Profile:
    """A cell's corners a, b run along its ply's first face, and d, c along the second, to the right of those.

    Where a ply runs out, a is d or b is c. Each cell has a ply, and the name of the body that it belongs to.
    """

    points: Floats
    cells: Ints
    plies: tuple[Ply, ...]
    bodies: tuple[str, ...]

    @cached_property
    def corners(self) -> Floats:
        return self.points[self.cells]

    @cached_property
    def areas(self) -> Floats:
        a, b, c, d = self.corners.transpose(1, 0, 2)
        return cross(d - b, c - a) / 2

    @cached_property
    def neighbours(self) -> Ints:
        """pairs x (cell, its side, the cell beyond that side). Side k leaves corner k. Pairs are listed both ways."""
        ends = np.stack([self.cells, np.roll(self.cells, -1, axis=1)], axis=2).reshape(-1, 2).tolist()
        side_of = {(start, end): index for index, (start, end) in enumerate(ends) if start != end}
        pairs = [(*divmod(index, 4), side_of[b, a] // 4) for (a, b), index in side_of.items() if (b, a) in side_of]
        return np.array(pairs).reshape(-1, 3)

    def side_ends(self, sides: Ints) -> Floats:
        """sides x 2 ends x 2, for rows that start with a cell and its side."""
        return self.corners[sides[:, :1], (sides[:, 1:2] + np.arange(2)) % 4]

    def folded(self) -> Flags:
        """The cells that are not convex, or are turned over."""
        ahead = np.roll(self.corners, -1, axis=1) - self.corners
        behind = np.roll(self.corners, 1, axis=1) - self.corners
        return (cross(behind, ahead) < 0).any(axis=1) | (self.areas <= 0)

    def part(self, chosen: Flags) -> tuple["Profile", Ints, Ints]:
        """The chosen cells, our numbers of their nodes, and which of their own nodes lie on the cut."""
        used, cells = np.unique(self.cells[chosen], return_inverse=True)
        part = self._from(self.points[used], cells.reshape(-1, 4), np.flatnonzero(chosen))
        return part, used, np.flatnonzero(np.isin(used, self.cells[~chosen]))

    def divided(self, count: int) -> tuple["Profile", csr_array]:
        """With each cell cut into count x count, one after the other, and the weights that give its nodes from ours."""
        u, v = np.mgrid[: count + 1, : count + 1].reshape(2, -1)
        # the bilinear shape functions, times count²
        shares = np.stack([(count - u) * (count - v), u * (count - v), u * v, (count - u) * v], axis=1)
        numbers: dict[tuple[tuple[int, int], ...], int] = {}
        grids = np.empty((len(self.cells), len(shares)), int)
        for cell, place in np.ndindex(grids.shape):
            weights: dict[int, int] = {}  # whole numbers, so that neighbours find the same node
            for node, share in zip(self.cells[cell].tolist(), shares[place].tolist(), strict=True):
                weights[node] = weights.get(node, 0) + share
            key = tuple(sorted((n, w) for n, w in weights.items() if w))
            grids[cell, place] = numbers.setdefault(key, len(numbers))
        rows, columns, values = np.array([(row, *term) for terms, row in numbers.items() for term in terms]).T
        matrix = csr_array((values / count**2, (rows, columns)), shape=(len(numbers), len(self.points)))
        nodes = grids.reshape(-1, count + 1, count + 1)
        cells = np.stack([nodes[:, :-1, :-1], nodes[:, 1:, :-1], nodes[:, 1:, 1:], nodes[:, :-1, 1:]], axis=3)
        parents = np.repeat(np.arange(len(self.cells)), count**2)
        return self._from(matrix @ self.points, cells.reshape(-1, 4), parents), matrix

    def _from(self, points: Floats, cells: Ints, parents: Ints) -> "Profile":
        return Profile(points, cells, tuple(self.plies[k] for k in parents), tuple(self.bodies[k] for k in parents))


@dataclass(frozen=True)
class ThicknessLine:
    """The nodes through a wall, and the plies between them."""

    nodes: Sequence[int]
    stack: Stack


@dataclass
class Builder:
    points: list[Floats] = field(default_factory=list)
    cells: list[tuple[int, int, int, int]] = field(default_factory=list)
    plies: list[Ply] = field(default_factory=list)
    bodies: list[str] = field(default_factory=list)

    def nodes(self, points: Floats) -> list[int]:
        self.points += list(points)
        return list(range(len(self.points) - len(points), len(self.points)))

    def at(self, nodes: Sequence[int]) -> Floats:
        return np.array([self.points[node] for node in nodes])

    def column(self, left: ThicknessLine, right: ThicknessLine, body: str) -> None:
        """The cells between two lines. A ply that only one of them has runs out in a triangle."""
        i = j = 0
        for first, second in aligned(left.stack, right.stack):
            ply = second or first
            k = i + 1 if first else i
            m = j + 1 if second else j
            assert ply
            self.cells.append((left.nodes[i], right.nodes[j], right.nodes[m], left.nodes[k]))
            self.plies.append(ply)
            self.bodies.append(body)
            i, j = k, m

    def profile(self) -> Profile:
        return Profile(np.array(self.points), np.array(self.cells), tuple(self.plies), tuple(self.bodies))
