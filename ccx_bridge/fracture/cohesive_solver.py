"""Equilibrium of an elastic solid whose cohesive elements soften, under one pattern of forces.

CalculiX factors the solid with a spring at each integration point of those elements. Only where the law departs from
its spring is there an unknown force f, and the pairs' jumps are d = d0 P + F f, with F from the same factors. Newton's
method works on those few.
"""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np
from scipy import sparse
from scipy.optimize import brentq

from ..arrays import Floats, Ints
from ..materials.cohesive import DAMAGE, OPENING, CohesivePoints, CohesiveResponse
from ..solver.solid_session import SolidSession

DEPARTURE = 1e-5  # of the largest traction: below it, a spring still stands for the law
SLIDING = 1e-2  # likewise for all the springs of one direction of shear, which then hold under 1e-4 of the energy
CONVERGED = 1e-6  # the last correction, over the largest jump and over the load
FULL_STEPS, MOST_ITERATIONS = 4, 20
RETURNED = 1e-5  # of a step: jumps this near to earlier ones show that the iterations go round in a circle
SPARE_UNKNOWNS = 90
Law = Callable[[Floats], tuple[Floats, Floats]]  # from the unknown jumps to the forces f, and the points' tangents


@dataclass(frozen=True)
class Equilibrium:
    """`stroke` is the displacement on which the load works. `jumps` is pairs x 3; `response` is at the points."""

    load: float
    stroke: float
    jumps: Floats
    response: CohesiveResponse
    forced: bool = False  # reached by adding damage, not along the path

    @property
    def damage(self) -> Floats:
        return self.response.states[:, DAMAGE]


@dataclass(frozen=True)
class Control:
    """One linear condition: the load, the stroke and the jumps, each times its weight, add up to `value`."""

    value: float
    load: float = 0.0
    stroke: float = 0.0
    jumps: Floats | None = None

    def of(self, load: float, stroke: float, jumps: Floats) -> float:
        return (
            self.load * load + self.stroke * stroke + (0 if self.jumps is None else float((self.jumps * jumps).sum()))
        )


@dataclass(frozen=True)
class _Departures:
    """The points `at` which the law has left its spring. `shapes` gives their jumps from the unknown ones, and
    `spread` is its transpose."""

    at: Ints
    springs: Floats
    areas: Floats
    shapes: Any
    spread: Any

    def law(self, points: CohesivePoints, states: Floats) -> Law:
        points, states = points.among(self.at), states[self.at]

        def law(unknown: Floats) -> tuple[Floats, Floats]:
            jumps = (self.shapes @ unknown).reshape(-1, 3)
            response = points.response(states, jumps)
            forces = self.areas * (self.springs * jumps - response.traction)  # f = A (k d - t(d))
            return self.spread @ forces.ravel(), response.tangent

        return law

    def slopes(self, tangent: Floats) -> Any:
        """Of the forces f, by the unknown jumps."""
        size = 3 * len(self.at)
        blocks = self.areas[..., None] * (self.springs[..., None] * np.eye(3) - tangent)  # A (k - dt/dd), 3 x 3 each
        columns = np.repeat(np.arange(size).reshape(-1, 3), 3, axis=0).ravel()
        block_diagonal = sparse.csr_array((blocks.ravel(), columns, 3 * np.arange(size + 1)), (size, size))
        return self.spread @ (block_diagonal @ self.shapes)


class CohesiveSolver:
    """`pattern` is the nodal forces of a unit load, and `added` a further stiffness for the session."""

    def __init__(self, session: SolidSession, points: CohesivePoints, pattern: Floats, added: Any = None) -> None:
        self.mesh, self.points = session.mesh, points
        self._session, self._pattern, self._added = session, pattern, added
        self._shapes = sparse.csr_array(sparse.kron(self.mesh.gauss_shapes, np.eye(3)))
        self._shapes.eliminate_zeros()
        self._areas, self._to_pairs = self.mesh.point_areas[:, None], self.mesh.gauss_shapes.T.tocsr()
        states = points.new_states()
        self._factor(points.response(states, np.zeros((len(states), 3))))

    def at_points(self, jumps: Floats) -> Floats:
        """points x 3, from the jumps at pairs x 3."""
        return self.mesh.gauss_shapes @ jumps

    def on_pairs(self, tractions: Floats) -> Floats:
        """Forces in N at pairs x 3, from tractions in Pa at points x 3."""
        return self._to_pairs @ (self._areas * tractions)

    def elastic(self, states: Floats, load: float) -> Equilibrium:
        """A first guess, on the springs alone."""
        jumps = load * self._unit_jumps.reshape(-1, 3)
        return Equilibrium(load, load * self._compliance, jumps, self.response(states, jumps))

    def response(self, states: Floats, jumps: Floats) -> CohesiveResponse:
        return self.points.response(states, self.at_points(jumps))

    def displacements(self, state: Equilibrium) -> Floats:
        """nodes x 3, in metres."""
        extra = self.on_pairs(self._springs * self.at_points(state.jumps) - state.response.traction)
        return self._session.solve((state.load * self._pattern + self._session.pair_forces(extra))[None])[0][0]

    def tidy(self, state: Equilibrium) -> None:
        """Factors again once many unknowns belong to faces that have parted for good."""
        holding = self.on_pairs(state.response.secant * self._departed[:, None])[:, 0] > 0
        if (~holding[self._unknowns // 3]).sum() > max(SPARE_UNKNOWNS, len(self._unknowns) / 2):
            self._factor(state.response)

    def balance(
        self, states: Floats, load: float, jumps: Floats, control: Control, most: int = MOST_ITERATIONS
    ) -> Equilibrium | None:
        """From the points' `states` and a guess of the load and the jumps. None if Newton's method finds nothing."""
        self._admit(self.response(states, jumps), jumps)
        while found := self._newton(states, load, jumps, control, most):
            if not self._admit(found.response, found.jumps):
                break
            load, jumps = found.load, found.jumps
        return found

    def _factor(self, response: CohesiveResponse) -> None:
        self._springs = response.secant
        springs = self._shapes.T @ self._shapes.multiply((self._areas * self._springs).reshape(-1, 1))
        self._session.factor(springs, self._added)
        moved = self._session.solve(self._pattern[None])[0][0]
        self._unit_jumps = self.mesh.jumps(moved).ravel()
        self._compliance = float((moved * self._pattern).sum())  # the stroke under a unit load
        self._departed = np.zeros(len(self._springs), bool)
        self._directions = np.arange(3) == OPENING
        self._unknowns: Ints = np.empty(0, int)
        self._flexibility = np.empty((0, self._unit_jumps.size))
        none = sparse.csr_array((0, 0))
        self._departures = _Departures(self._unknowns, self._springs[:0], self._areas[:0], none, none)

    def _admit(self, response: CohesiveResponse, jumps: Floats) -> bool:
        """Adds the points that depart from their springs at these jumps. Parted faces need only their opening, and
        none needs a direction in which nothing slides, such as either shear in a symmetric DCB."""
        at_points = self.at_points(jumps)
        largest = np.abs(response.traction).max()
        departure = np.abs((self._springs - response.secant) * at_points)
        departed = self._departed | (departure > DEPARTURE * largest).any(axis=1)
        directions = self._directions | (np.abs(self._springs * at_points)[departed] > SLIDING * largest).any(axis=0)
        if (departed == self._departed).all() and (directions == self._directions).all():
            return False
        self._departed, self._directions = departed, directions
        wanted = departed[:, None] & directions & ((self._springs[:, :1] > 0) | (np.arange(3) == OPENING))
        if len(new := np.setdiff1d(np.flatnonzero(self.on_pairs(wanted)), self._unknowns)):
            self._unknowns = np.concatenate([self._unknowns, new])
            self._flexibility = np.concatenate([self._flexibility, self._session.flexibility(new)])
        at = np.flatnonzero(self._departed)
        shapes = self._shapes[np.repeat(self._departed, 3)][:, self._unknowns]
        self._departures = _Departures(at, self._springs[at], self._areas[at], shapes, shapes.T.tocsr())
        return True

    def _linear_part(self, control: Control) -> tuple[Floats, Floats]:
        """What the forces f and the load add to the unknown jumps and, in a last row, to the control."""
        own = self._unknowns
        on_control = control.stroke * self._unit_jumps[own]
        if control.jumps is not None:
            on_control = on_control + self._flexibility @ control.jumps.ravel()
        from_load = np.append(self._unit_jumps[own], control.of(1, self._compliance, self._unit_jumps.reshape(-1, 3)))
        return np.vstack([self._flexibility[:, own].T, on_control]), from_load

    def _newton(self, states: Floats, load: float, jumps: Floats, control: Control, most: int) -> Equilibrium | None:
        law = self._departures.law(self.points, states)
        from_forces, from_load = self._linear_part(control)
        unknown = jumps.ravel()[self._unknowns]
        felt = np.zeros(len(unknown))  # the forces that give the unknown jumps, once a full step is taken
        visited: list[Floats] = []  # since the line search last shortened a step
        for iteration in range(most):
            forces, tangent = law(unknown)
            slopes = self._departures.slopes(tangent)
            matrix = np.column_stack([from_forces @ slopes, from_load])
            matrix[np.diag_indices(len(unknown))] -= 1
            # d - F f - d0 P, and in the last row what the control still lacks
            residual = np.append(unknown, control.value) - from_forces @ forces - from_load * load
            change = _solved(matrix, residual)
            if not np.isfinite(change).all():
                return None
            step = change[:-1]  # of the jumps; the last entry is that of the load
            more = forces + slopes @ change[:-1] - felt  # what a full step adds to the forces
            share = 1.0
            if iteration >= FULL_STEPS:
                share = _line_search(law, unknown, step, felt, more) if step @ (felt - forces) < 0 else 1.0
                visited = [*visited, unknown] if share == 1 else []
            unknown = unknown + share * step
            felt = felt + share * more
            load = load + share * change[-1]
            if _largest(step) <= CONVERGED * _largest(unknown) and abs(change[-1]) <= CONVERGED * abs(load):
                return self._equilibrium(states, load, unknown, felt)
            if any(_largest(unknown - earlier) < RETURNED * _largest(step) for earlier in visited):
                return None
        return None

    def _equilibrium(self, states: Floats, load: float, unknown: Floats, forces: Floats) -> Equilibrium:
        everywhere = self._unit_jumps * load + forces @ self._flexibility  # d = d0 P + F f
        everywhere[self._unknowns] = unknown
        stroke = self._compliance * load + self._unit_jumps[self._unknowns] @ forces  # C P + d0 · f, by reciprocity
        jumps = everywhere.reshape(-1, 3)
        return Equilibrium(float(load), float(stroke), jumps, self.response(states, jumps))


def _line_search(law: Law, unknown: Floats, step: Floats, felt: Floats, more: Floats) -> float:
    """The share of a downhill step at which the forces out of balance do no work along it. Under a given load, the
    energy is least there. Full steps can go round in circles as faces open and shut, and the share can be tiny, since
    shut faces are far stiffer than the solid."""

    def slope(share: float) -> float:
        return float(step @ (felt + share * more - law(unknown + share * step)[0]))

    return brentq(slope, 0, 1, xtol=1e-9, rtol=1e-3, disp=False) if slope(1) > 0 else 1.0


def _largest(values: Floats) -> float:
    return float(np.abs(values).max(initial=0))


def _solved(matrix: Floats, right_side: Floats) -> Floats:
    scales = np.maximum(np.abs(matrix).max(axis=1), 1e-300)
    try:
        return np.linalg.solve(matrix / scales[:, None], right_side / scales)
    except np.linalg.LinAlgError:
        return np.full(len(right_side), np.nan)
