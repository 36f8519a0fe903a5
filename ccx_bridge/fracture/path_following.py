"""Following a cohesive crack through peaks and snap-backs, under a rising load or under cycles.

Each static step prescribes the work done on the points that are softening. That work rises along the whole path, where
load and stroke do not, so no viscosity is needed. Where a step finds no equilibrium all the same, the points take the
damage of slightly larger jumps, and the path goes on from the load that they then bear. Such a step is `forced`.
"""

from collections.abc import Callable, Iterator
from dataclasses import replace

from ..arrays import Floats
from ..errors import SolverError
from ..materials.cohesive import DAMAGE, OPENING
from .cohesive_solver import CohesiveSolver, Control, Equilibrium

DAMAGE_STEP, LOAD_STEP = 0.3, 0.04  # what a static step aims at, at any one point and in load or stroke
SMALLEST_STEP = 2e-3  # of the work stored at the softening points
OVERSHOOT = 0.02
PEELING_ITERATIONS = 400  # faces that touch all along come apart only a few elements at a time
MOST_STEPS = 20_000
JUMP_DAMAGE = 0.02  # the most that one cycle jump adds at a point


class NoEquilibrium(SolverError):
    """The path cannot be followed further."""


def onset(model: CohesiveSolver, states: Floats, near: Equilibrium | None = None) -> Equilibrium:
    """The equilibrium at which the first point is about to soften. `near` is one with much the same faces open."""
    state = near or model.elastic(states, 1e-6)
    for reach in (0.01, 1.0):  # the first solve settles the contact, and the second scales it
        factor = reach / state.response.reach.max()
        load = factor * state.load
        if not (found := model.balance(states, load, factor * state.jumps, Control(load, load=1), PEELING_ITERATIONS)):
            raise NoEquilibrium("no equilibrium was found below the load at which damage goes on")
        state = found
    return state


def path(model: CohesiveSolver, state: Equilibrium, fineness: float = 1.0) -> Iterator[Equilibrium]:
    """The equilibria that follow `state`, without end. Steps shrink with `fineness`."""
    before, size = None, 0.1
    for _ in range(MOST_STEPS):
        model.tidy(state)
        control, found = _work_control(model, state), None
        while size > SMALLEST_STEP:
            found = _step(model, before, state, replace(control, value=control.value * (1 + size)))
            if found and (length := fineness * _step_length(state, found)) < 2:
                break
            before = before if found else None
            size = size / 4
            found = None
        if found:
            before = state
            state = found
            size = min(size * min(2.0, 1 / max(length, 1e-9)), 1.0)  # aims at a length of 1, and at most doubles
        else:
            states = model.response(state.response.states, (1 + OVERSHOOT) * state.jumps).states
            before = None
            state = replace(onset(model, states, state), forced=True)
            size = 0.1
        yield state
    raise NoEquilibrium(f"the crack was not through after {MOST_STEPS:,} steps")


def _work_control(model: CohesiveSolver, state: Equilibrium) -> Control:
    response = state.response
    is_softening = response.reach > 0.98 * response.reach.max()
    traction = response.traction * is_softening[:, None]
    traction[:, OPENING] = traction[:, OPENING].clip(0)
    weights = model.on_pairs(traction)
    return Control(float((weights * state.jumps).sum()), jumps=weights)


def _step(
    model: CohesiveSolver, before: Equilibrium | None, state: Equilibrium, control: Control
) -> Equilibrium | None:
    """Guesses along the last step if that did such work, or else from the origin."""
    now = control.of(0, 0, state.jumps)
    load, jumps = 0.0, 0 * state.jumps
    if before and control.of(0, 0, before.jumps) < now:
        load, jumps = before.load, before.jumps
    onwards = (control.value - now) / (now - control.of(0, 0, jumps))
    load = state.load + onwards * (state.load - load)
    jumps = state.jumps + onwards * (state.jumps - jumps)
    found = model.balance(state.response.states, load, jumps, control)
    return found if found and found.load > 0 else None


def _step_length(state: Equilibrium, found: Equilibrium) -> float:
    changes = abs(found.load / state.load - 1), abs(found.stroke / state.stroke - 1)
    return max(float((found.damage - state.damage).max()) / DAMAGE_STEP, max(changes) / LOAD_STEP)


def loaded_to(
    model: CohesiveSolver, states: Floats, near: Equilibrium, peak: Control, is_through: Callable[[Equilibrium], bool]
) -> Equilibrium:
    """The first equilibrium at `peak` that the damage in `states` allows, or one at which the crack `is_through`."""

    def at(control: Control, states: Floats, guess: Equilibrium) -> Equilibrium | None:
        factor = control.value / control.of(guess.load, guess.stroke, guess.jumps)
        found = model.balance(states, factor * guess.load, factor * guess.jumps, control)
        return found if found and (found.damage - states[:, DAMAGE]).max() < DAMAGE_STEP else None

    if found := at(peak, states, near):
        return found
    for state in path(model, last := onset(model, states, near)):
        if is_through(state):
            return state
        if peak.of(state.load, state.stroke, state.jumps) >= peak.value:
            if found := at(peak, last.response.states, state) or at(peak, state.response.states, state):
                return found
            break
        last = state
    raise NoEquilibrium("no equilibrium was found at the peak of the cycles")


def cycled(
    model: CohesiveSolver,
    state: Equilibrium,
    peak: Control,
    cycles: float,
    is_through: Callable[[Equilibrium], bool],
    fineness: float = 1.0,
) -> Iterator[tuple[float, Equilibrium]]:
    """The cycles so far and the state at their peak, jump by jump. Each jump takes the mean of its end rates (Heun)."""

    def rates_at(state: Equilibrium) -> Floats:
        return model.points.fatigue_rates(state.response.states, model.at_points(state.jumps))

    def after(damage: Floats, near: Equilibrium) -> Equilibrium:
        states = model.points.aged(state.response.states, model.at_points(state.jumps), damage)
        return loaded_to(model, states, near, peak, is_through)

    done, state = 0.0, loaded_to(model, state.response.states, state, peak, is_through)
    yield done, state
    while done < cycles and not is_through(state):
        model.tidy(state)
        rates = rates_at(state)
        jump = min(cycles - done, JUMP_DAMAGE / fineness / max(rates.max(), 1e-300))
        trial = after(jump * rates, state)
        mean = (rates + rates_at(trial)) / 2
        jump = min(jump, 2 * JUMP_DAMAGE / fineness / max(mean.max(), 1e-300))
        done = done + jump
        state = trial if is_through(trial) else after(jump * mean, trial)
        yield done, state
