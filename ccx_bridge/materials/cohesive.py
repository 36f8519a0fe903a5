"""The cohesive laws of umat/laws/cohesive.c, for many points at once. Components are two shears, then the opening."""

import math
from dataclasses import dataclass

import numpy as np

from ..arrays import Floats, Ints
from .c_calls import call
from .card import doubles
from .interface import InterfaceEntry, Spring

LAWS = {"bilinear": 2, "exponential": 3, "broken": 4}
OPENING = 2
STATE_SIZE, DAMAGE = 4, 3  # `CohesiveState`
USUAL_STIFFNESS = 2e14  # Pa/m: a 0.05 mm film of a ply across its fibres
LEAST_FINAL_JUMP = 10  # over the jump at onset
COHESIVE_CARD = np.dtype(  # `CohesiveCard` in umat/laws/cohesive.h
    [
        *doubles("law", "thickness", "viscosity", "cycle_rate"),
        ("spring", doubles("normal_strength", "shear_strength", "g1c", "g2c", "eta", "stiffness"), (2,)),
        ("fatigue", doubles("ratio", "gamma", "epsilon", "eta", "p_offset")),
    ]
)


def normal_stiffness(interface: InterfaceEntry, usual: float = USUAL_STIFFNESS) -> float:
    """K, in Pa/m. For the strength σ, the exponential law has K = e² σ² / GIc. In the bilinear one, the final jump
    over that at onset is 2 K GIc / σ²."""
    stiffness_scale = (interface.normal_strength or 0) ** 2 / interface.GIc
    if interface.law == "exponential":
        return math.e**2 * stiffness_scale
    return interface.stiffness or max(usual, LEAST_FINAL_JUMP * stiffness_scale / 2)


def cohesive_card(
    interface: InterfaceEntry,
    ratio: float = 0.0,
    broken: bool = False,
    *,
    thickness: float = 0.0,
    viscosity: float = 0.0,
    cycle_rate: float = 0.0,
) -> Floats:
    """The doubles of one COHESIVE_CARD. Only the UMAT reads the last three arguments. An interface without strengths
    never softens."""

    def constants(spring: Spring, stiffness: float) -> tuple[float, ...]:
        if spring.normal_strength:
            return *spring.strengths, spring.GIc, spring.shear_toughness, spring.eta, stiffness
        return 1e12, 1e12, 1e12, 1e12, 1, stiffness

    stiffness = normal_stiffness(interface)
    tail, fatigue = interface.bridging, interface.fatigue
    card = np.zeros(1, COHESIVE_CARD)
    card["law"] = LAWS["broken" if broken else interface.law]
    card["thickness"], card["viscosity"], card["cycle_rate"] = thickness, viscosity, cycle_rate
    card["spring"][0, 0] = constants(interface, stiffness)
    if tail and interface.normal_strength:  # by default, both springs start to soften at the same opening
        tail_stiffness = tail.stiffness or stiffness * tail.strengths[0] / interface.normal_strength
        card["spring"][0, 1] = constants(tail, tail_stiffness)
    card["fatigue"] = ratio, fatigue.gamma, fatigue.epsilon, fatigue.eta, fatigue.p_offset
    return card.view(float)


@dataclass(frozen=True)
class CohesiveResponse:
    """`reach` is each jump over the one at which its damage goes on, and `mix` the share of shear in its energy."""

    states: Floats
    traction: Floats
    secant: Floats
    tangent: Floats
    reach: Floats
    mix: Floats


@dataclass(frozen=True)
class CohesivePoints:
    cards: Floats
    card_of: Ints

    def among(self, points: Ints) -> "CohesivePoints":
        return CohesivePoints(self.cards, self.card_of[points])

    def new_states(self) -> Floats:
        count = len(self.card_of)
        return self.response(np.zeros((count, STATE_SIZE)), np.zeros((count, 3))).states

    def response(self, states: Floats, jumps: Floats) -> CohesiveResponse:
        """`states` is points x STATE_SIZE, and `jumps` points x 3, in m. Gives tractions (points x 3) in Pa, and secant
        (points x 3) and tangent (points x 3 x 3) stiffnesses in Pa/m."""
        new = np.empty_like(states)
        out = np.empty((len(states), 17))
        self._call("cohesive_responses", states, jumps, new, out)
        return CohesiveResponse(new, out[:, :3], out[:, 3:6], out[:, 6:15].reshape(-1, 3, 3), out[:, 15], out[:, 16])

    def fatigue_rates(self, states: Floats, jumps: Floats) -> Floats:
        """points x (tip, bridging): the damage of one cycle that peaks at `jumps`."""
        rates = np.empty((len(states), 2))
        self._call("cohesive_rates", states, jumps, rates)
        return rates

    def aged(self, states: Floats, jumps: Floats, damage: Floats) -> Floats:
        states = states.copy()
        self._call("cohesive_aged", states, jumps, damage)
        return states

    def _call(self, name: str, *arrays: Floats) -> None:
        card_of = np.ascontiguousarray(self.card_of, np.int64)
        call(name, self.cards, card_of, len(card_of), *map(np.ascontiguousarray, arrays))
