"""A sharp crack in a solid: a set of cohesive elements that are open, while the rest are tied."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from ..arrays import Flags, Floats, Ints
from ..materials.cohesive import OPENING
from ..solver.solid_session import SolidSession
from .contact import Contact
from .vcct import Front, front_of

CONTACTS_AT_ONCE = 32
OVERLAP = 1e-5  # of the largest jump: faces that overlap less are not pushed apart


@dataclass(frozen=True)
class CrackState:
    """`jumps` (m) and `contact` forces (N) are pairs x 3. `rates` is the front's edges x (GI, GII, GIII) in J/m²."""

    jumps: Floats
    contact: Floats
    rates: Floats


class Crack:
    """Factors the session for this crack and solves its load cases, which `at` then combines with contact.

    `touching` names pairs that are likely to be in contact, such as those of the last crack. `reactions` are the
    cases' own, without contact.
    """

    def __init__(
        self,
        session: SolidSession,
        cracked: Flags,
        forces: Floats | None = None,
        prescribed: Floats | None = None,
        touching: Ints | None = None,
        added: Any = None,
    ) -> None:
        self._session, self.ties = session, session.ties(cracked)
        self.front: Front = front_of(session.mesh, cracked)
        session.factor(self.ties, added)
        self._moved, self.reactions = session.solve(forces, prescribed)
        self._jumps = session.mesh.jumps(self._moved)
        self._open = np.flatnonzero(self.ties[:, 0] == 0)
        self._watched, self._columns = np.empty(0, int), np.empty((0, self.ties.size))
        if touching is not None:
            self._watch(np.intersect1d(touching, self._open))

    def at(self, factors: Floats) -> CrackState:
        """The state under a sum of the load cases. Contact has no friction, so it scales with any positive factor."""
        free = np.tensordot(factors, self._jumps, 1)
        while True:
            pressure = self._pressure(free[self._watched, OPENING])
            jumps = free + (pressure @ self._columns).reshape(-1, 3)
            others = np.setdiff1d(self._open, self._watched)
            overlapping = others[jumps[others, OPENING] < -OVERLAP * np.abs(jumps).max()]
            if not len(overlapping):
                break
            deepest_first = np.argsort(jumps[overlapping, OPENING])
            self._watch(overlapping[deepest_first[:CONTACTS_AT_ONCE]])
        contact = np.zeros_like(free)
        contact[self._watched, OPENING] = pressure
        return CrackState(jumps, contact, self.front.release_rates(self.ties * jumps, jumps))

    def unit_fronts(self) -> tuple[Floats, Floats]:
        """Each load case's tying forces and jumps without contact, as `Front.release_rates` takes their sums."""
        return self.ties * self._jumps, self._jumps

    def displacements(self, factors: Floats, state: CrackState) -> Floats:
        """nodes x 3. The session must still be factored for this crack."""
        moved = np.tensordot(factors, self._moved, 1)
        if not state.contact.any():
            return moved
        return moved + self._session.solve(self._session.pair_forces(state.contact)[None])[0][0]

    def _watch(self, pairs: Ints) -> None:
        self._watched = np.concatenate([self._watched, pairs])
        self._columns = np.concatenate([self._columns, self._session.flexibility(3 * pairs + OPENING)])

    def _pressure(self, gaps: Floats) -> Floats:
        if not (gaps < 0).any():
            return np.zeros(len(gaps))
        return Contact(self._columns[:, 3 * self._watched + OPENING]).forces(gaps)
