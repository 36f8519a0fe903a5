"""The progressive fatigue loop (Cárdenas et al.): apply a block, degrade, solve again, recheck Hashin, and repeat."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, field

import numpy as np

from ..arrays import Flags, Floats, Ints
from ..loads.unit_cases import UnitCases
from ..materials.laws import STIFFNESS_LOSS, STRENGTH_LOSS, failed_modes, mark_failed, new_states
from ..materials.points import NO_THRESHOLDS, Spectra, Thresholds
from .counting import CycleCounter
from .failures import Failures
from .structure import Response, Structure

BISECTIONS = 12
SHORTEST_BLOCK = 1e-7  # years
FIRST_BLOCK = 1 / 16  # of the longest
# What a block may do, in multiples of the rule's stiffness change. Failures feed on each other, so they may add only
# a share of the loss so far, within bounds. Their loss is estimated to first order, which is on the low side.
GROWTH_ALLOWANCE = 8
FAILURE_ALLOWANCE = (0.002, 0.25)
LOCAL_ALLOWANCE = 15  # the softening of any one point


@dataclass(frozen=True)
class BlockRule:
    """Blocks last up to `longest` years, and aim to change no stiffness by more than `stiffness_change`.
    With `fixed`, every block lasts `longest`."""

    longest: float
    stiffness_change: float
    fixed: bool = False


@dataclass
class Life:
    """All that a run needs to go on after a block. The present loads date from the row `loaded_at` of the history,
    when the states were `loaded_states`."""

    states: Floats
    failures: Failures
    next_block: float
    years: float = 0.0
    solves: int = 1
    collapse: str | None = None
    history: list[dict[str, float]] = field(default_factory=list)
    load_updates: int = 0
    loaded_at: int = 0
    loaded_states: Floats | None = None

    @classmethod
    def new(cls, points: int, rule: BlockRule) -> "Life":
        return cls(new_states(points), Failures.none(points), rule.longest * (1 if rule.fixed else FIRST_BLOCK))


@dataclass(frozen=True)
class Ageing:
    """`instants` holds the case factors at which Hashin's criteria are checked."""

    structure: Structure
    counter: CycleCounter
    instants: Floats
    rule: BlockRule

    @classmethod
    def under(
        cls, structure: Structure, cases: UnitCases, rule: BlockRule, thresholds: Thresholds = NO_THRESHOLDS
    ) -> "Ageing":
        """`structure` has the forces of these cases."""
        counter = CycleCounter(cases, structure.mesh.point_strengths, thresholds)
        return cls(structure, counter, cases.at(counter.extreme_instants(structure.new.points.stress)), rule)

    def live(self, life: Life, years: float) -> Iterator[Life]:
        """Takes `life` to its end or to collapse, yielding it when new and after every block."""
        if not life.history:
            self._settle(life)
            yield life
        counted_after, spectra = -1, None
        while life.years < years and not life.collapse:
            response = self.structure.response(life.states)
            if spectra is None or counted_after != self.structure.solves:
                counted_after, spectra = self.structure.solves, self.counter.spectra(response.solution.stress)
            left = years - life.years
            length = self._apply_block(
                life, response, spectra, left if left < 1.001 * life.next_block else life.next_block
            )
            life.years = years if length == left else life.years + length
            before = response.stiffness
            del response  # its stresses are large, and are about to be replaced
            after = self._settle(life).stiffness
            if not self.rule.fixed:
                change = max(float((1 - after / before).max()), 1e-12)
                by_rate = max(length * self.rule.stiffness_change / change, min(length, life.years / 50))
                life.next_block = min(self.rule.longest, by_rate, max(2 * length, life.next_block / 2, life.years / 50))
            yield life

    def _settle(self, life: Life) -> Response:
        solves = self.structure.solves
        response, indices = self.structure.settle(
            life.states, self.instants, lambda i: life.failures.add(i, life.years)
        )
        life.solves += self.structure.solves - solves
        life.collapse = self.structure.collapse(response)
        extremes = {"max_strength_loss": life.states[:, STRENGTH_LOSS].max(), "max_failure_index": indices.max()}
        record = self.structure.record(response, life.states)
        life.history.append({"years": float(life.years), **record, **{key: float(v) for key, v in extremes.items()}})
        return response

    def _apply_block(self, life: Life, response: Response, spectra: Spectra, length: float) -> float:
        """Ages the blade by `length` years, or less if too much changes in that time. Returns the years applied."""

        def aged(chosen: Ints, years: Floats | float) -> tuple[Floats, Floats]:
            return self._aged(life, response, spectra, chosen, years)

        def fails(chosen: Ints, years: Floats) -> Flags:
            return aged(chosen, years)[1].max(axis=1) > 1

        while True:
            states, severity = aged(response.points.all, length)
            if not self.rule.fixed and (shorter := self._softening_limit(life, states, length)) < length:
                length = shorter
                continue
            failing = np.flatnonzero((severity > 1).any(axis=1))
            times = _first_time(fails, failing, length)
            if self.rule.fixed or not len(failing):
                break
            order = np.argsort(times, kind="stable")
            loss = np.cumsum(self.structure.expected_loss(response, failing, states[failing])[order], axis=0)
            allowance = self.rule.stiffness_change * np.clip(
                GROWTH_ALLOWANCE * (1 - response.stiffness), *FAILURE_ALLOWANCE
            )
            allowed = int((loss < allowance).all(axis=1).sum()) if life.failures.first else 0
            if allowed == len(order) or times[order[allowed]] > 0.99 * length or length < SHORTEST_BLOCK:
                break
            length = float(times[order[allowed]])
        when = np.zeros(len(states))
        when[failing] = life.years + times
        life.failures.add(severity, when)
        life.states = states
        return length

    def _softening_limit(self, life: Life, states: Floats, length: float) -> float:
        """A ply that softens sheds stress, which a long block would miss. Blocks still grow with the blade's age."""
        allowed = LOCAL_ALLOWANCE * self.rule.stiffness_change
        softening = (1 - (1 - states[:, STIFFNESS_LOSS]) / (1 - life.states[:, STIFFNESS_LOSS])).max()
        if softening <= allowed:
            return length
        return max(length * min(allowed / softening, 0.5), allowed * life.years, SHORTEST_BLOCK)

    def _aged(
        self, life: Life, response: Response, spectra: Spectra, chosen: Ints, years: Floats | float
    ) -> tuple[Floats, Floats]:
        """The chosen points' states after some years at the present stresses, and a severity above 1 for each mode
        that newly fails: by reaching its fatigue life, or by Hashin's criteria with its residual strengths."""
        before = life.states[chosen]
        states = response.points.aged(spectra, chosen, before, years)
        indices = response.points.hashin(self.instants, chosen, states, least=1)
        severity = np.where(failed_modes(states) & ~failed_modes(before), 2.0, indices)
        mark_failed(states, severity > 1)
        return states, severity


def _first_time(fails: Callable[[Ints, Floats], Flags], points: Ints, length: float) -> Floats:
    """When each of the points fails within a block, by bisection."""
    low, high = np.zeros(len(points)), np.full(len(points), length)
    for _ in range(BISECTIONS if len(points) else 0):
        middle = (low + high) / 2
        failed = fails(points, middle)
        low, high = np.where(failed, low, middle), np.where(failed, middle, high)
    return high
