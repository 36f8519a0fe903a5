"""A parted blade, condensed on the ties of its bond lines. Any debond on their paths is then a small dense problem.

With λ the forces that push the ties apart, their jumps are δ = δ0 + F λ. A whole tie has δ = 0, an open one λ = 0, one
under a patch δ = -λ / k, and faces that touch have δ = 0 with λ > 0. There is no friction.
"""

from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy.linalg import lu_factor, lu_solve

from ..arrays import Flags, Floats
from ..mesh.parting import Parting, Stretch, on_stretch
from ..solver.ties import MODE_OF_TIE, TIES
from .contact import Contact


@dataclass(frozen=True)
class RepairPatch:
    """A laminate over a stretch of a line. `stiffness` holds it per length, against opening, sliding and tearing."""

    stretch: Stretch
    stiffness: tuple[float, float, float]


@dataclass(frozen=True)
class Seams:
    """`flexibility` is F, as ties x ties."""

    parting: Parting
    flexibility: Floats
    patches: tuple[RepairPatch, ...] = ()

    @property
    def pair_count(self) -> int:
        return len(self.flexibility) // TIES

    def debonded(self, debonds: Iterable[Stretch]) -> Flags:
        """The pieces, with each front at the nearest station."""
        found = np.zeros(len(self.parting.rows), bool)
        for debond in debonds:
            found |= on_stretch(self.parting.rows, debond)
        return found & self.parting.path

    def opening(self, debonded: Flags) -> "Opening":
        rows = self.parting.rows
        springs = np.zeros((self.pair_count + 1, TIES))
        for patch in self.patches:
            _, start, end = patch.stretch
            covered = (np.minimum(rows.ends, end) - np.maximum(rows.starts, start)).clip(0)
            # the shares of a quadratic edge's three nodes
            lengths = np.outer(covered * (rows.line == patch.stretch[0]), [1 / 6, 2 / 3, 1 / 6])
            ties_in_mode = np.bincount(MODE_OF_TIE)[MODE_OF_TIE]
            per_tie = np.array(patch.stiffness)[MODE_OF_TIE] / ties_in_mode
            np.add.at(springs, self.parting.pairs, lengths[..., None] * per_tie)
        return Opening(self.flexibility, self.parting.open_pairs(debonded), springs[:-1].ravel())


class Opening:
    """The ties of the `open_pairs` are cut. `springs` is ties: the stiffness that a patch leaves to each."""

    def __init__(self, flexibility: Floats, open_pairs: Flags, springs: Floats) -> None:
        self.flexibility, self.is_open = flexibility, np.repeat(open_pairs, TIES)
        self._held = np.flatnonzero(~self.is_open | (springs > 0))
        compliance = np.where(self.is_open, 1 / np.maximum(springs, 1e-300), 0)[self._held]
        self._factors = lu_factor(flexibility[np.ix_(self._held, self._held)] + np.diag(compliance))

    def closing(self, free: Floats) -> Floats:
        """cases x ties: λ for the jumps δ0 of the parted blade, without contact."""
        forces = np.zeros(free.shape)
        if len(self._held):
            # (F + 1 / k) λ = -δ0 at the ties that hold
            forces[:, self._held] = -lu_solve(self._factors, free[:, self._held].T).T
        return forces

    def state(self, free: Floats) -> Floats:
        """cases x (λ, δ) x ties"""
        forces = self.closing(free)
        return np.stack([forces, free + forces @ self.flexibility], axis=1)


@dataclass(frozen=True)
class LoadedOpening:
    """An opening under load cases with the jumps `free`. The faces may touch at the pairs `touching`."""

    opening: Opening
    free: Floats
    touching: Flags

    @cached_property
    def of_cases(self) -> Floats:
        return self.opening.state(self.free)

    @cached_property
    def _faces(self) -> Flags:
        return np.asarray(np.outer(self.touching, MODE_OF_TIE == 0).ravel() & self.opening.is_open)

    @cached_property
    def _of_contact(self) -> Floats:
        return self.opening.state(self.opening.flexibility[self._faces])

    @cached_property
    def _contact(self) -> Contact:
        return Contact(self._of_contact[:, 1, self._faces])

    def at(self, factors: Floats, ties: Flags, contact: bool) -> Floats:
        """loads x (λ, δ) x the chosen ties, for loads x cases."""
        state = np.tensordot(factors, self.of_cases[..., ties], 1)
        if not (contact and self._faces.any()):
            return state
        gaps = factors @ self.of_cases[:, 1, self._faces]
        pressed = np.array([self._contact.forces(own) for own in gaps])
        return np.asarray(state + np.tensordot(pressed, self._of_contact[..., ties], 1))


@dataclass(frozen=True)
class Closure:
    """The virtual closure of one row, of this `area`: G = Σ f δ / (2 A), with the forces f that hold its nodes `before`
    it is cut and their jumps δ `after`.

    Taking the jumps from the cut row, and not from the one behind, suits rows of any length.
    """

    before: LoadedOpening
    after: LoadedOpening
    area: float

    @cached_property
    def ties(self) -> Flags:
        return self.after.opening.is_open & ~self.before.opening.is_open

    @cached_property
    def modes(self) -> Flags:
        """The row's ties x (I, II, III)"""
        return np.asarray(MODE_OF_TIE[np.flatnonzero(self.ties) % TIES, None] == np.arange(3))

    def at(self, factors: Floats, contact: bool = True) -> Floats:
        """loads x (f, δ) x the row's ties. Without contact, faces that overlap count as shut."""
        forces = -self.before.at(factors, self.ties, contact)[:, 0]
        jumps = self.after.at(factors, self.ties, contact)[:, 1]
        is_shut = self.modes[:, 0] & (jumps <= 0) & (not contact)
        return np.where(is_shut[:, None], 0, np.stack([forces, jumps], axis=1))

    def rates(self, states: Floats) -> Floats:
        """loads x (GI, GII, GIII) in J/m². Coupling may make a mode's work negative; the others then share the sum."""
        work = (states[:, 0] * states[:, 1]) @ self.modes / (2 * self.area)
        positive = work.clip(0)
        total = work.sum(axis=1, keepdims=True).clip(0)
        return np.asarray(positive * total / np.maximum(positive.sum(axis=1, keepdims=True), 1e-300))
