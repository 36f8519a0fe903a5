"""The state of a life between two blocks: its plies, its bond lines, its cracks and its history."""

from dataclasses import dataclass, field
from itertools import pairwise

import numpy as np

from ..arrays import Floats
from ..fatigue.failures import Failures
from ..fatigue.structure import STIFFNESSES
from ..fracture.flaws import Flaw
from ..materials.laws import new_states
from ..mesh.parting import Stretch
from .block_rule import FIRST_BLOCK, BlockRule

LOSSES = (0.01, 0.02, 0.05, 0.1)  # of a stiffness, whose times are reported


@dataclass
class BondState:
    """Of the joints' points: their `states`, their Miner sums, and when they failed. `planned` is that of Debonds.

    `unfollowed` is the year from which a debond would have started, but for MOST_STARTED."""

    states: Floats
    miner: Floats
    failed_when: Floats
    planned: list[Stretch] = field(default_factory=list)
    unfollowed: float | None = None

    @classmethod
    def new(cls, points: int) -> "BondState":
        return cls(new_states(points), np.zeros(points), np.full(points, np.nan))


@dataclass
class Life:
    """All that a run needs to go on after a block. The present loads date from the row `loaded_at` of the history,
    when the states were `loaded_states`. `lag` is the years by which the predictors alone would have fallen behind."""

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
    lag: float = 0.0
    inspected: bool = False
    bonds: BondState | None = None
    flaws: list[Flaw] = field(default_factory=list)

    @classmethod
    def new(cls, points: int, rule: BlockRule) -> "Life":
        return cls(new_states(points), Failures.none(points), rule.longest * (1 if rule.fixed else FIRST_BLOCK))

    def block_error(self) -> float:
        """Relative, of the times: the predictors' lag, or the length of a block in which plies fail and a stiffness
        passes one of LOSSES. Which plies fail together depends on the blocks, so it is placed no better than that."""
        errors = [self.lag / self.years]
        for before, after in pairwise(self.history):
            left = np.array([(before[f"{name}_stiffness"], after[f"{name}_stiffness"]) for name in STIFFNESSES])
            is_passed = (left[:, :1] > 1 - np.array(LOSSES)) & (left[:, 1:] <= 1 - np.array(LOSSES))
            if is_passed.any() and after["years"] and 0 < before["failed_fraction"] < after["failed_fraction"]:
                errors.append(1 - before["years"] / after["years"])
        return max(errors)

    def years_to_loss(self, stiffness: str, share: float) -> float | None:
        """When one of STIFFNESSES has fallen by that share, between the ends of two blocks."""
        years, left = np.array([(row["years"], row[f"{stiffness}_stiffness"]) for row in self.history]).T
        if not (left <= 1 - share).any():
            return None
        first = int(np.argmax(left <= 1 - share))
        block = [max(first - 1, 0), first]  # the rows before and after it passes
        return float(np.interp(share, 1 - left[block], years[block]))


def loss_times(life: Life) -> dict[str, dict[str, float | None]]:
    """By stiffness, and by the loss in per cent."""
    return {name: {f"{100 * share:g}": life.years_to_loss(name, share) for share in LOSSES} for name in STIFFNESSES}
