"""A life whose loads change: with time, as in a block program, or as the blade softens."""

import math
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace

import numpy as np

from ..arrays import Floats
from ..fatigue.structure import STIFFNESSES
from ..loads.unit_cases import UnitCases
from .life import Ageing
from .state import Life


@dataclass(frozen=True)
class Stage:
    """Loads that hold until the year `until`, or until a stiffness has fallen by the share `softening`."""

    cases: UnitCases
    until: float = math.inf
    softening: float = math.inf


# The stage that begins in some year, for a blade in these states (None while it is new).
LoadSource = Callable[[float, Floats | None], Stage]


def in_order(stages: Sequence[Stage]) -> LoadSource:
    """Stages that end at rising times. The last one goes on to the end."""
    return lambda years, _: next((stage for stage in stages if years < stage.until), Stage(stages[-1].cases))


def block_program(cases: UnitCases, passes: float, years: float) -> list[Stage]:
    """Each record by itself, for its share of a pass. There are `passes` a year."""
    rate = cases.repeats.sum(keepdims=True)
    ends = np.cumsum(cases.repeats) / cases.repeats.sum()  # of each record, as shares of a pass
    blocks = [UnitCases(cases.forces, record, np.array([0, len(record)]), rate) for record in cases.records()]
    return [
        Stage(block, float(done + end) / passes)
        for done in range(int(np.ceil(passes * years)))
        for block, end in zip(blocks, ends, strict=True)
    ]


def stage_of(source: LoadSource, life: Life) -> Stage:
    return source(life.history[life.loaded_at]["years"] if life.loaded_at else 0.0, life.loaded_states)


def ageing_under(stage: Stage, ageing: Ageing) -> Ageing:
    """The same, if it has the stage's cases."""
    ageing.structure.load(stage.cases.forces)
    if stage.cases is ageing.counter.cases:
        return ageing
    under = Ageing.under(ageing.structure, stage.cases, ageing.rule, ageing.counter.thresholds)
    return replace(under, cracking=ageing.cracking)


def live_under(source: LoadSource, ageing: Ageing, life: Life, years: float) -> Iterator[tuple[Life, Ageing]]:
    """As Ageing.live, with each block's Ageing. `ageing` serves for as long as the source gives its cases."""
    while True:
        stage = stage_of(source, life)
        ageing = ageing_under(stage, ageing)
        for _ in ageing.live(life, min(years, stage.until)):
            goes_on = life.years < years and not life.collapse
            over = goes_on and (life.years >= stage.until or _softening(life) > stage.softening)
            if over:
                life.loaded_at, life.loaded_states = len(life.history) - 1, life.states.copy()
                life.load_updates += 1
            yield life, ageing
            if over:
                break
        else:
            return


def _softening(life: Life) -> float:
    then, now = life.history[life.loaded_at], life.history[-1]
    return max(1 - now[f"{name}_stiffness"] / then[f"{name}_stiffness"] for name in STIFFNESSES)
