"""How long the blocks of a life may be."""

from dataclasses import dataclass

import numpy as np

from ..arrays import Floats

SHORTEST_BLOCK = 1e-7  # years
FIRST_BLOCK = 1 / 4  # of the longest
# In multiples of the rule's stiffness change: what a block may take of a stiffness, as a share of the loss so far
# and within bounds; how far it may soften any one point; and its least length, as a share of the blade's age.
GROWTH_ALLOWANCE, LOSS_BOUNDS = 25, (0.03, 1.0)
LOCAL_ALLOWANCE = 15
LEAST_STEP = 2


@dataclass(frozen=True)
class BlockRule:
    """Blocks last up to `longest` years, and aim to change no stiffness by more than `stiffness_change`.
    With `fixed`, every block lasts `longest`. `life` is the years of all blocks together, where those are known."""

    longest: float
    stiffness_change: float
    fixed: bool = False
    life: float = 1e9

    def allowance(self, stiffness: Floats) -> Floats:
        """What one block may take of each stiffness. Both are shares of the new blade's.

        Failures feed on each other, so it starts small."""
        return self.stiffness_change * np.clip(GROWTH_ALLOWANCE * (1 - stiffness), *LOSS_BOUNDS)

    def shortest(self, age: float) -> float:
        """In years, as the `age` is. A front that runs faster is an event: shorter blocks would not change its time."""
        return min(max(LEAST_STEP * self.stiffness_change * age, SHORTEST_BLOCK), self.longest)
