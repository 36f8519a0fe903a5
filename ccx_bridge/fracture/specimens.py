"""Cracking a specimen, by VCCT or by cohesive elements: its static curve, and growth under blocks of cycles."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import partial
from typing import Any

import numpy as np
from scipy import sparse

from ..arrays import Floats
from ..materials.cohesive import OPENING, CohesivePoints, cohesive_card
from ..mesh.specimen import ADHESIVE, SpecimenModel
from ..solver.solid_session import SolidSession
from . import paris, path_following
from .cohesive_solver import CohesiveSolver, Control, Equilibrium
from .cracks import Crack
from .vcct import growth_index

CLEAR_FALL = 0.04
FINE_LENGTHS = 2000  # between the fronts that were solved, for the Paris integral


@dataclass(frozen=True)
class CurvePoint:
    """One state of a specimen. `rates` is GI, GII and GIII in J/m², as means over the width.

    By VCCT, `front` has a row (y, GI, GII, GIII) for each edge of the front. With cohesive elements, `dissipated` is
    the energy spent so far, and `softening` the length of the process zone. `shape` gives the displacements of the
    nodes, until the next point is asked for.
    """

    load: float
    stroke: float
    crack: float
    rates: Floats
    cycles: float = 0.0
    front: Floats | None = None
    dissipated: float = 0.0
    softening: float = 0.0
    forced: bool = False
    shape: Callable[[], Floats] | None = None


@dataclass(frozen=True)
class LoadBlock:
    """Cycles that peak at a load, or else at a stroke."""

    peak: float
    is_load: bool
    ratio: float
    cycles: float


def first_peak(points: Sequence[CurvePoint]) -> tuple[CurvePoint, bool]:
    """The point of largest load before the load first falls clearly, and whether it has."""
    loads = np.array([point.load for point in points])
    fallen = np.flatnonzero(loads < (1 - CLEAR_FALL) * np.maximum.accumulate(loads))
    return points[int(loads[: fallen[0] if len(fallen) else None].argmax())], bool(len(fallen))


def tension_stiffness(model: SpecimenModel) -> Any:
    """How a unit pull stiffens a lap joint against bending: the integral of s (dw/dx)² over its bricks.

    Each half's own plate counts with the whole pull. That holds for any crack, because bonded plates bend together.
    """
    mesh, joint = model.mesh, model.specimen
    upper = mesh.centres[:, 2] > 0
    plates = [sum(sheet.thickness for sheet in arm if sheet.part != ADHESIVE) for arm in (joint.upper, joint.lower)]
    is_plate = np.array([material.name != ADHESIVE for material in mesh.materials])[mesh.material_of]
    is_pulled = is_plate & (upper == (mesh.centres[:, 0] < joint.length / 2))
    forces = is_pulled * mesh.volumes / (joint.width * np.where(upper, *plates))
    rows = np.repeat(np.arange(len(forces)), 8)
    columns = 3 * mesh.bricks.ravel() + 2  # w at each brick's nodes
    entries = mesh.slopes[:, 0].ravel(), (rows, columns)
    slopes = sparse.csr_array(entries, (len(forces), mesh.nodes.size))
    return slopes.T @ slopes.multiply(forces[:, None])


def sharp_growth(model: SpecimenModel, session: SolidSession, growth: float, added: Any = None) -> Iterator[CurvePoint]:
    """At each crack length, the load at which the mean G of a straight front reaches Gc. Of two fronts, the worse."""
    touching, one = None, np.ones(1)
    interface = model.specimen.interface
    for length in model.fronts[model.fronts <= model.specimen.crack + growth * 1.001]:
        crack = Crack(session, model.cracked(length), model.pattern[None], touching=touching, added=added)
        state, front = crack.at(one), crack.front
        touching = np.flatnonzero(state.contact[:, OPENING])
        sides = [side for side in (front.axes[:, 1, 0] > 0, front.axes[:, 1, 0] < 0) if side.any()]
        means = np.array([np.average(state.rates[side], axis=0, weights=front.widths[side]) for side in sides])
        worst = int(growth_index(interface, means).argmax())
        # G goes with P², so P = sqrt(Gc / G of a unit load)
        load = float(growth_index(interface, means[worst]) ** -0.5)
        moved = load * crack.displacements(one, state)
        stroke = float((moved * model.pattern).sum()) / model.share
        edges = np.column_stack([front.centres[:, 1], load**2 * state.rates])[sides[worst]]
        edges = np.concatenate([edges, edges * [-1, 1, 1, 1]]) if model.share < 1 else edges
        point = CurvePoint(load, stroke, float(length), load**2 * means[worst])
        yield replace(point, front=edges[edges[:, 0].argsort()], shape=moved.copy)


def sharp_fatigue(
    model: SpecimenModel, critical: Sequence[CurvePoint], blocks: Sequence[LoadBlock]
) -> Iterator[CurvePoint]:
    """Paris growth, block by block, between the critical points of `sharp_growth`. It ends with the last of those."""
    known = np.array([[p.crack, p.load, p.stroke, *p.rates] for p in critical])
    length, before = known[0, 0], 0.0
    for block in blocks:
        lengths = np.linspace(length, known[-1, 0], FINE_LENGTHS)
        loads, strokes, *rates = (np.interp(lengths, known[:, 0], column) for column in known.T[1:])
        shares = block.peak / (loads if block.is_load else strokes)
        growth_rates = paris.growth_rate(model.specimen.interface, shares**2, block.ratio)  # G / Gc = (P / Pc)²
        cycles = paris.cycles_along(lengths, growth_rates)
        reached = int(np.searchsorted(cycles, block.cycles, "right"))
        length = float(np.interp(block.cycles, cycles[: reached + 1].clip(max=1e300), lengths[: reached + 1]))
        shown = np.unique(np.concatenate([np.linspace(0, reached - 1, 60), np.geomspace(1, reached, 15) - 1]).round())
        table = np.array([shares * loads, shares * strokes, lengths, before + cycles, *(shares**2 * rates)]).T
        for row in table[shown.astype(int)]:
            last = CurvePoint(row[0], row[1], row[2], row[4:], row[3])
            yield last
        if reached == len(lengths):
            return
        before = before + block.cycles
        yield replace(last, crack=length, cycles=before)


class CohesiveSpecimen:
    """The crack length counts each point by the share of its toughness that is spent."""

    def __init__(self, model: SpecimenModel, session: SolidSession, growth: float, added: Any = None) -> None:
        self._model, self._session, self._added = model, session, added
        self._end = model.specimen.crack + growth
        self._broken = np.repeat(model.cracked(), 4)
        front_count = 2 if model.specimen.kind == "lap_joint" else 1
        self._fronts_width = model.specimen.width * model.share * front_count

    def static(self, fineness: float = 1.0) -> Iterator[CurvePoint]:
        solid = CohesiveSolver(self._session, self._points(0.0), self._model.pattern, self._added)
        last, spent = path_following.onset(solid, solid.points.new_states()), 0.0
        yield self._point(last, spent)
        for state in path_following.path(solid, last, fineness):
            # the triangle between the origin and two points of the curve of load against stroke
            spent += (last.load * state.stroke - state.load * last.stroke) / 2
            yield replace(self._point(last := state, spent), shape=partial(solid.displacements, state))
            if self._is_through(state):
                return

    def fatigue(self, blocks: Sequence[LoadBlock], fineness: float = 1.0) -> Iterator[CurvePoint]:
        solid = CohesiveSolver(self._session, self._points(0.0), self._model.pattern, self._added)
        state, before = path_following.onset(solid, solid.points.new_states()), 0.0
        for block in blocks:
            solid.points = self._points(block.ratio)
            peak = Control(block.peak, load=block.is_load, stroke=(not block.is_load) / self._model.share)
            for cycles, reached in path_following.cycled(solid, state, peak, block.cycles, self._is_through, fineness):
                yield replace(self._point(state := reached, np.nan), cycles=before + cycles)
            if self._is_through(state):
                return
            before += block.cycles

    def _points(self, ratio: float) -> CohesivePoints:
        cards = [cohesive_card(self._model.specimen.interface, ratio, broken) for broken in (False, True)]
        return CohesivePoints(np.array(cards), self._broken.astype(int))

    def _length_of(self, shares: Floats) -> float:
        return float((shares * ~self._broken) @ self._model.mesh.point_areas) / self._fronts_width

    def _crack(self, state: Equilibrium) -> float:
        return self._model.specimen.crack + self._length_of(state.damage)

    def _is_through(self, state: Equilibrium) -> bool:
        return self._crack(state) >= self._end

    def _point(self, state: Equilibrium, spent: float) -> CurvePoint:
        """The release rates are the J-integral round the cohesive zone: traction times the jump's fall along it."""
        model, mesh = self._model, self._model.mesh
        depths = model.specimen.depth(mesh.nodes[mesh.cohesive[:, :4], 0])[..., None]
        jumps = (mesh.gauss_shapes @ state.jumps).reshape(-1, 4, 3)
        beside = [1, 0, 3, 2]  # each point's neighbour along the crack
        # -dδ/dx: two Gauss points lie 1 / √3 as far apart as their corners
        falls = (np.sqrt(3) * (jumps - jumps[:, beside]) / (depths[:, beside] - depths)).reshape(-1, 3)
        traction = state.response.traction.clip([-np.inf, -np.inf, 0])
        j_integrals = mesh.point_areas @ (traction * falls)  # J b = -∫ t dδ/dx dA, in each direction
        rates = j_integrals[[OPENING, 0, 1]] / self._fronts_width
        is_softening = (state.damage > 0.01) & (state.damage < 0.99)
        zone = self._length_of(1.0 * is_softening)
        stroke, spent = state.stroke / model.share, spent / model.share
        point = CurvePoint(state.load, stroke, self._crack(state), rates.clip(0))
        return replace(point, dissipated=spent, softening=zone, forced=state.forced)
