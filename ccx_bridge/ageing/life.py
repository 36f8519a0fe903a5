"""The progressive fatigue loop (Cárdenas et al.), in blocks whose length follows their error.

A block is predicted at the stresses of its start, and the blade is solved again. It is then corrected: the points age
at the old stresses up to the mean time of the predicted change, and at the new ones from there on. What the corrector
adds to the loss of stiffness is the predictor's error. It decides whether the block stands, and how long the next is.
"""

from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from functools import cached_property, partial, reduce
from weakref import WeakKeyDictionary

import numpy as np

from ..arrays import Flags, Floats, Ints
from ..fatigue.carried_sums import CarriedSums
from ..fatigue.counting import CycleCounter
from ..fatigue.spell import Spell, Stressing
from ..fatigue.structure import Response, Structure
from ..loads.unit_cases import UnitCases
from ..machine import in_threads
from ..materials.laws import FAILED, STIFFNESS_LOSS, STRENGTH_LOSS
from ..materials.points import NO_THRESHOLDS, Thresholds
from .block_rule import LOCAL_ALLOWANCE, SHORTEST_BLOCK, BlockRule
from .cracking import Cracking
from .state import Life

# In multiples of what a block may take: the correction that it aims at, and the one that can wait for the next.
AIMED_ERROR, SLIGHT_ERROR = 0.3, 0.04
# A point is corrected if a rate of damage with this power of the stress would change a loss by this much.
STEEPEST_LAW, SLIGHT_AGEING = 14, 1e-4
CHUNK = 8192  # points
REJECTED = 2.5  # a block that does this many times what it should is taken again


@dataclass(frozen=True)
class _Block:
    """`switch` is the years after which the corrector takes over. `loss` is what the predictor took of each stiffness,
    and `error` is what the corrector adds."""

    years: float
    switch: float
    predictor: Spell
    corrector: Spell | None
    loss: Floats
    error: Floats


@dataclass(frozen=True)
class Ageing:
    """`instants` holds the case factors at which Hashin's criteria are checked. Without `cracking`, only plies age."""

    structure: Structure
    counter: CycleCounter
    instants: Floats
    rule: BlockRule
    cracking: Cracking | None = None
    _last: WeakKeyDictionary[Response, Stressing] = field(default_factory=WeakKeyDictionary, init=False)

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
            self.redistribute(life)
            yield life
        elif self.cracking and not life.collapse:
            self.cracking.take(life, self.counter.cases, self.instants)
        while life.years < years and not life.collapse:
            start = self.structure.response(life.states)
            solves = self.structure.solves
            since, end = life.years, years
            if self.cracking:
                end = self._block_end(self.cracking, life, start, years)
            self._advance(life, start, end)
            del start  # its stresses are large, and have been replaced
            if self.cracking:
                self._follow(self.cracking, life, since)
            life.solves += self.structure.solves - solves
            yield life

    def redistribute(self, life: Life) -> None:
        """Adds a row to the history, for a blade that is new or has been changed from outside."""
        solves = self.structure.solves
        if self.cracking:
            self.cracking.take(life, self.counter.cases, self.instants)
        self._record(life, *self._redistributed(life, None, None))
        if self.cracking:
            self.cracking.assess(life)
        life.solves += self.structure.solves - solves

    def _block_end(self, cracking: Cracking, life: Life, start: Response, end: float) -> float:
        """The year that the next block may not pass."""
        planned = min(life.years + 1.001 * life.next_block, end)
        shortest = np.inf if self.rule.fixed else self.rule.shortest(life.years)
        cut = cracking.block_end(life, start, planned, shortest)
        return cut if cut < planned else end

    def _follow(self, cracking: Cracking, life: Life, since: float) -> None:
        """The cracks catch up with a block. If that changes the blade, its row of the history is taken again."""
        collapse, life.collapse = life.collapse, None
        cracking.follow(life, since)
        life.collapse = life.collapse or collapse
        life.history[-1]["years"] = life.years
        if not life.collapse and cracking.cut():
            life.history.pop()
            self._record(life, *self._redistributed(life, None, None))
        cracking.assess(life)

    def _advance(self, life: Life, start: Response, end: float) -> None:
        """By one block, which is taken again and shorter for as long as it does too much."""
        rule = self.rule
        left = end - life.years
        allowance = rule.allowance(start.stiffness)
        shortest = rule.shortest(life.years)
        years = left if left < 1.001 * life.next_block else life.next_block
        rejected = False
        while True:
            block = self._tried(life, start, years)
            # It ends in its change: no shorter one would time that better.
            is_placed = block.switch > 0.99 * block.years
            must_stand = rule.fixed or is_placed or block.years <= 1.5 * shortest
            excess = _excess(block.loss, block.error, allowance)
            if excess < REJECTED or must_stand:
                slight = None if block.years == left else SLIGHT_ERROR * allowance
                trial = _applied(life, block, slight)
                trial.years = end if block.years == left else life.years + block.years
                least = None if must_stand else start.stiffness - REJECTED * allowance
                response, indices = self._redistributed(trial, slight, least)
                excess = _excess(start.stiffness - response.stiffness, block.error, allowance)
                if excess < REJECTED or must_stand:
                    break
            years = max(block.years / min(excess, 3), shortest)
            rejected = True
        if not rule.fixed:
            longest = min(rule.longest, block.years if rejected else max(2 * block.years, life.next_block / 2))
            aimed = block.years / max(excess, 1e-12)
            trial.next_block = max(min(aimed, longest), rule.shortest(trial.years))
        self._record(trial, response, indices)
        vars(life).update(vars(trial))

    def stressing(self, response: Response) -> Stressing:
        """The last one is kept, because a block often starts at the stresses of its forerunner's corrector.
        It goes with its response."""
        if response not in self._last:
            self._last.clear()
            self._last[response] = self._carried.stressing(response.points)
        return self._last[response]

    def counted(self, response: Response) -> Stressing:
        """With a count for every point, for a time beyond the life."""
        self._last.clear()
        return Stressing(response.points, self.counter.spectra(response.points.stress), self.instants)

    @cached_property
    def _carried(self) -> CarriedSums:
        return CarriedSums(self.counter, self.structure.new.points, self.instants, self.rule.life)

    def _tried(self, life: Life, start: Response, years: float) -> _Block:
        old = self.stressing(start)
        years, predictor, switch = self._predicted(life, start, old, years)
        end = self.structure.response(predictor.states)
        loss = start.stiffness - end.stiffness
        if self.structure.collapse(end) or not len(some := _to_correct(life.states, predictor, start, end)):
            return _Block(years, switch, predictor, None, loss, 0 * loss)
        midway = old.worn(some, life.states[some], switch)
        midway[:, FAILED] = life.states[some, FAILED]
        corrector = self.stressing(end).spell(midway, years - switch, some).among(predictor.states, some)
        changed = np.flatnonzero((self.structure.shares(corrector.states) != end.shares).any(axis=1))
        error = np.abs(self.structure.expected_loss(end, changed, corrector.states[changed]).sum(axis=0))
        return _Block(years, switch, predictor, corrector, loss, error)

    def _predicted(self, life: Life, start: Response, old: Stressing, years: float) -> tuple[float, Spell, float]:
        """The years that the block may last at the most, their spell, and the mean time of its change in stiffness."""
        rule = self.rule
        shortest = self.rule.shortest(life.years)
        while True:
            spell = old.spell(life.states, years)
            too_soft = _softening(life.states, spell.states) / (LOCAL_ALLOWANCE * rule.stiffness_change)
            least = max(LOCAL_ALLOWANCE * rule.stiffness_change * life.years, SHORTEST_BLOCK)
            if not rule.fixed and too_soft > 1 and years > least:  # a ply that softens sheds stress
                years = max(years / max(too_soft, 2), least)
                continue
            if not len(spell.failing):
                return years, spell, years / 2
            losses = self.structure.expected_loss(start, spell.failing, spell.states[spell.failing])
            weights = (losses / rule.allowance(start.stiffness)).max(axis=1) + 1e-300
            order = np.argsort(spell.times, kind="stable")
            over = (np.cumsum(losses[order], axis=0) > rule.allowance(start.stiffness)).any(axis=1)
            if not life.failures.first:
                until = float(spell.times.min())
            else:
                until = max(float(spell.times[order][over].min(initial=years)), shortest)
            if rule.fixed or until > 0.99 * years or years < SHORTEST_BLOCK:
                return years, spell, float(np.average(spell.times, weights=weights))
            years = until

    def _redistributed(self, life: Life, slight: Floats | None, least: Floats | None) -> tuple[Response, Floats]:
        """Fails what the new stresses overload, unless a stiffness falls below `least`."""
        on_failure = partial(life.failures.add, when=life.years)
        return self.structure.redistribute(
            life.states, self.instants, on_failure, slight if life.failures.first else None, least
        )

    def _record(self, life: Life, response: Response, indices: Floats) -> None:
        life.collapse = self.structure.collapse(response)
        extremes = {"max_strength_loss": life.states[:, STRENGTH_LOSS].max(), "max_failure_index": indices.max()}
        record = self.structure.record(response, life.states)
        life.history.append({"years": float(life.years), **record, **{key: float(v) for key, v in extremes.items()}})


def _excess(loss: Floats, error: Floats, allowance: Floats) -> float:
    """A block's length over the one that it should have had. The loss goes with it, and the error with its square."""
    by_loss = (loss / allowance).max()
    by_error = np.sqrt((error / allowance).max() / AIMED_ERROR)
    return float(max(by_loss, by_error))


def _applied(life: Life, block: _Block, slight: Floats | None) -> Life:
    """A copy with the block's damage. A correction that is `slight` keeps the predictor's stiffness, which saves a
    solve. Its failures follow at the start of the next block, because their points keep the strength that they lost."""
    predictor, corrector = block.predictor, block.corrector
    after = replace(life, states=predictor.states, failures=replace(life.failures))
    after.failures.add(predictor.severity, life.years + predictor.when)
    if corrector is None:
        return after
    relative_errors = block.error / np.maximum(np.abs(block.loss) + block.error, 1e-300)
    share = relative_errors[np.abs(block.loss).argmax()]  # of the stiffness that changes most
    after.lag += float(share) * (block.years - block.switch)
    if slight is not None and after.failures.first and (block.error < slight).all():
        after.states[:, STRENGTH_LOSS] = corrector.states[:, STRENGTH_LOSS]
    else:
        after.failures.add(corrector.severity, life.years + block.switch + corrector.when)
        after.states = corrector.states
    return after


def _to_correct(before: Floats, predictor: Spell, start: Response, end: Response) -> Ints:
    """The points whose ageing the change of stress could alter, of those that the predictor has not failed."""
    if end is start:
        return np.empty(0, np.int64)
    old, new = (response.points.stress[:, :3, : response.points.cases] for response in (start, end))

    def matters_among(start: int) -> Flags:
        some = slice(start, start + CHUNK)
        apart, own = new[some] - old[some], old[some]
        squares = np.einsum("pdc,pdc->dp", apart, apart) / np.maximum(np.einsum("pdc,pdc->dp", own, own), 1e-30)
        change = np.sqrt(reduce(np.maximum, squares).clip(max=1))  # |Δσ| / |σ|, of the component that changes most
        in_rate = (1 + change) ** STEEPEST_LAW - 1  # the relative change of a rate of damage that goes with σ^m
        aged_by = reduce(np.maximum, (predictor.states[some] - before[some]).T[:FAILED])
        return np.asarray((in_rate * aged_by > SLIGHT_AGEING) | (in_rate > 10))

    matters = np.concatenate(in_threads(matters_among, range(0, len(before), CHUNK)))
    matters[predictor.failing] = False
    return np.flatnonzero(matters)


def _softening(before: Floats, after: Floats) -> float:
    """The largest gradual loss of a modulus, as a share of what it was."""
    # 1 - E_now / E_then, where E / Es = 1 - loss
    pairs = zip(before.T[STIFFNESS_LOSS], after.T[STIFFNESS_LOSS], strict=True)
    return max(float((1 - (1 - now) / (1 - then)).max()) for then, now in pairs)
