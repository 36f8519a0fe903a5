"""Ageing all points for a while at stresses that hold, and finding when those that fail do so."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ..arrays import Floats, Ints
from ..materials.laws import FAILED, failed_modes, mark_failed
from ..materials.points import Spectra, StressedPoints

BISECTIONS = 12


@dataclass(frozen=True)
class Spell:
    """The states at its end. `severity` is points x modes, above 1 for each mode that newly fails. The points in
    `failing` do so after `times` years."""

    states: Floats
    severity: Floats
    failing: Ints
    times: Floats

    @property
    def when(self) -> Floats:
        """The times for all points, with 0 for those that do not fail."""
        when = np.zeros(len(self.states))
        when[self.failing] = self.times
        return when

    def among(self, states: Floats, chosen: Ints) -> "Spell":
        """This spell of some points as one of all, in which the others have these states."""
        states = states.copy()
        severity = np.zeros((len(states), self.severity.shape[1]))
        states[chosen], severity[chosen] = self.states, self.severity
        return Spell(states, severity, chosen[self.failing], self.times)


@dataclass(frozen=True)
class Stressing:
    """Unit stresses, their counts, and the instants at which Hashin's criteria are checked.

    `known` holds the yearly sums that need no count."""

    points: StressedPoints
    spectra: Spectra
    instants: Floats
    known: Floats | None = None

    @cached_property
    def _sums(self) -> Floats:
        return self.points.unknown_sums() if self.known is None else self.known

    def worn(self, chosen: Ints, before: Floats, years: Floats | float) -> Floats:
        """The states by fatigue alone."""
        return self.points.aged(self.spectra, chosen, before, years, self._sums)

    def spell(self, before: Floats, years: float, chosen: Ints | None = None) -> Spell:
        """Of all points, or of the `chosen`, whose states are `before`."""
        chosen = self.points.all if chosen is None else chosen
        states, severity = self.aged(chosen, before, years)
        failing = np.flatnonzero(states[:, FAILED] != before[:, FAILED])
        low, high = np.zeros(len(failing)), np.full(len(failing), years)
        for _ in range(BISECTIONS if len(failing) else 0):
            middle = (low + high) / 2
            failed = self.aged(chosen[failing], before[failing], middle)[1].max(axis=1) > 1
            low, high = np.where(failed, low, middle), np.where(failed, middle, high)
        return Spell(states, severity, failing, high)

    def aged(self, chosen: Ints, before: Floats, years: Floats | float) -> tuple[Floats, Floats]:
        """A mode fails by reaching its fatigue life, or by Hashin's criteria with its residual strengths."""
        states = self.worn(chosen, before, years)
        severity = self.points.hashin(self.instants, chosen, states, least=1)
        some = np.flatnonzero((states[:, FAILED] != before[:, FAILED]) | (severity > 1).any(axis=1))
        own = states[some]
        worn_out = failed_modes(own) & ~failed_modes(before[some])
        severity[some] = np.where(worn_out, 2.0, severity[some])
        mark_failed(own, severity[some] > 1)
        states[some] = own
        return states, severity
