"""A CalculiX process that holds a solid's matrix, and solves it with any springs across its cohesive elements.

umat/solver/solids.c is the other end.
"""

from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

import numpy as np
from scipy import sparse

from ..arrays import Flags, Floats, Ints
from ..errors import InputError, SolverError
from ..files.writing import write_text
from ..materials.elasticity import Blend
from ..memory import usable_memory
from ..mesh.solid import SolidMesh
from .channel import SolverChannel, open_channel
from .job import UNSUPPORTED
from .keywords import step
from .solid_deck import solid_deck

FACTOR, SOLVE = 0, 1
TIE = 1e4  # a tied pair is this many times as stiff as the bricks beside it
CASES_AT_ONCE = 64
LARGEST_IMBALANCE = 1e-3
BYTES_PER_BRICK = 38e3  # the least that was measured, on 1,000 to 12,000 bricks; bulky solids need more


class SolidSession:
    """`held` is nodes x 3. The components of the pairs' jumps are numbered 3 * pair + direction in its frame."""

    def __init__(self, mesh: SolidMesh, held: Flags, channel: SolverChannel) -> None:
        self.mesh, self.held, self._channel = mesh, held, channel
        self.equations = int(channel.receive((1,), np.int64)[0])
        dofs = np.broadcast_to(3 * mesh.pairs[:, None, :, None] + np.arange(3), (len(mesh.pairs), 3, 2, 3))
        weights = mesh.frames[:, :, None] * np.array([[-1], [1]])
        rows = np.arange(weights.size) // 6
        self._jump = sparse.csr_array((weights.ravel(), (rows, dofs.ravel())), (3 * len(mesh.pairs), held.size))
        self._free_jump = sparse.csr_array(self._jump.multiply(~held.ravel()))
        self._pair_dofs = np.unique(dofs)
        self._jump_of_pair_dofs = self._free_jump[:, self._pair_dofs]
        self.factorisations = 0

    def ties(self, cracked: Flags | None = None) -> Floats:
        """pairs x 3: springs that join the faces of every cohesive element that is not `cracked`."""
        mesh = self.mesh
        whole = np.ones(len(mesh.cohesive), bool) if cracked is None else ~cracked
        stiffest = max(m.stiffness.max() if isinstance(m, Blend) else m.E1 for m in mesh.materials)
        springs = TIE * stiffest * np.sqrt(mesh.on_pairs(mesh.point_areas * np.repeat(whole, 4)))
        return np.repeat(springs[:, None], 3, axis=1)

    def factor(self, springs: Any = None, added: Any = None) -> None:
        """`springs` is pairs x 3 in N/m, or a sparse matrix on the components; without, all pairs are tied.

        `added` is a further sparse matrix, on the nodes.
        """
        if not sparse.issparse(springs):
            springs = sparse.diags_array((self.ties() if springs is None else springs).ravel())
        change = self._jump.T @ springs @ self._jump
        self._request(FACTOR, change if added is None else change + added, np.flatnonzero(self.held))
        if not self._channel.receive((1,), np.int64)[0]:
            raise SolverError(f"the solid's stiffness matrix is singular: {UNSUPPORTED}")
        self.factorisations += 1

    def solve(self, forces: Floats | None = None, prescribed: Floats | None = None) -> tuple[Floats, Floats]:
        """Displacements and reactions. All are cases x nodes x 3; `prescribed` counts where the solid is held."""
        if not self.factorisations:
            self.factor()
        given = np.where(self.held, 0.0 if prescribed is None else prescribed, 0.0 if forces is None else forces)
        found = self._solved(given.reshape(len(given), -1).T, np.arange(self.held.size)).reshape(given.shape)
        outer = np.where(self.held, found, given)
        sizes = np.abs(outer).sum(axis=(1, 2))
        if prescribed is None and not (np.abs(outer.sum(axis=1)).max(axis=1) <= LARGEST_IMBALANCE * sizes).all():
            raise SolverError(f"the solid's reactions miss its load: {UNSUPPORTED}")
        return np.where(self.held, given, found), np.where(self.held, found - (0 if forces is None else forces), 0)

    def tractions(self, displacements: Floats) -> Floats:
        """... x pairs x (two shears, normal) in Pa, of a solid that was solved with all its pairs tied."""
        return self.ties() * self.mesh.jumps(displacements) / self.mesh.pair_areas[:, None]

    def pair_forces(self, forces: Floats) -> Floats:
        """nodes x 3, from forces (pairs x 3) that push the pairs apart."""
        return (self._jump.T @ forces.ravel()).reshape(-1, 3)

    def flexibility(self, components: Ints) -> Floats:
        """components x all components: the jumps under a unit force that pushes one pair apart."""
        found = self._solved(self._free_jump[components].T, self._pair_dofs)
        return (self._jump_of_pair_dofs @ found.T).T

    def _solved(self, given: Any, wanted: Ints) -> Floats:
        given, parts = sparse.csc_array(given), [np.empty((0, len(wanted)))]
        for start in range(0, given.shape[1], CASES_AT_ONCE):
            self._request(SOLVE, some := given[:, start : start + CASES_AT_ONCE], wanted)
            parts.append(self._channel.receive((some.shape[1], len(wanted))))
        return np.concatenate(parts)

    def _request(self, kind: int, matrix: Any, listed: Ints) -> None:
        entries = sparse.coo_array(matrix)
        header = [kind, entries.nnz, len(listed), entries.shape[1]]
        whole = np.concatenate([header, entries.row, entries.col]).astype(np.int64)
        self._channel.send(whole, entries.data.astype(float), listed.astype(np.int64))


def require_room(mesh: SolidMesh) -> None:
    needed, usable = BYTES_PER_BRICK * len(mesh.bricks), usable_memory()
    if needed > usable:
        raise InputError(
            f"a solid of {len(mesh.bricks):,} bricks needs {needed / 1e9:.3g} GB of memory or more, and "
            f"{usable / 1e9:.3g} GB are free. Make its mesh coarser."
        )


@contextmanager
def open_solid(mesh: SolidMesh, held: Flags, path: Path) -> Iterator[SolidSession]:
    """Keeps CalculiX at work on the mesh. Its deck at `path` has no supports or loads, and is removed afterwards."""
    require_room(mesh)
    write_text(path, solid_deck(path.stem, mesh, [step(", PERTURBATION", ["*STATIC"])]))
    with open_channel(path, "BLADELIFE_SOLID") as channel:
        yield SolidSession(mesh, held, channel)
    for suffix in (".inp", ".log"):
        path.with_suffix(suffix).unlink()
