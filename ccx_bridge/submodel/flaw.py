"""A debond across the whole width of a joint, which grows both ways along the span.

It lies in the whole solid section, because it changes how far the walls round it can move.
"""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace
from pathlib import Path

import numpy as np

from ..arrays import Floats, midpoints
from ..fatigue.counting import weak_counter
from ..fracture.cracks import Crack
from ..fracture.paris import cycles_along, growth_rate
from ..fracture.vcct import growth_index
from ..loads.unit_cases import UnitCases
from ..materials.interface import InterfaceEntry
from ..materials.laws import PLY_STRESSES
from ..solver.solid_session import SolidSession, open_solid
from .driving import Shells, section_boundary
from .loft import lofted
from .refined_joint import bond_seams
from .section import SKINS, SolidSection
from .stacks import spaced
from .sweep import Boundary, Sweep

FRONT_CELLS = 16  # the flaw's length over that of the bricks at its fronts, before refinement
GROWTH = 0.7
RATE_LEFT_OUT = 0.005  # the share of the growth that the classes of cycles left out may stand for


class Debond:
    """One size of the flaw, solved for the blade's load cases. Its two fronts are the root's, then the tip's."""

    def __init__(self, sweep: Sweep, boundary: Boundary, session: SolidSession, within: tuple[float, float]) -> None:
        assert sweep.seams is not None
        middles = midpoints(sweep.levels)
        patterns = boundary.patterns(sweep)
        self.sweep, self.session = sweep, session
        self.cracked = np.repeat((middles > within[0]) & (middles < within[1]), len(sweep.seams))
        self._crack = Crack(session, self.cracked, prescribed=patterns)
        self._mixture = boundary.mixture(sweep, self._crack.reactions)
        self.front = self._crack.front
        self._free = self._crack.unit_fronts()
        self.at_tip = middles[self.front.ahead // len(sweep.seams)] > within[1]
        widths = np.array([~self.at_tip, self.at_tip]) * self.front.widths
        self._means = widths / widths.sum(axis=1, keepdims=True)

    def along_front(self, factors: Floats) -> Floats:
        """edges x (GI, GII, GIII) in J/m² under a sum of the cases, with contact."""
        return self._crack.at(factors @ self._mixture).rates

    def rates(self, factors: Floats, contact: bool = True) -> Floats:
        """fronts x (GI, GII, GIII) in J/m², each the mean over the bond's width."""
        if contact:
            return self._means @ self.along_front(factors)
        forces, jumps = (np.tensordot(factors @ self._mixture, part, 1) for part in self._free)
        return self._means @ self.front.release_rates(forces, jumps)

    def displacements(self, factors: Floats) -> Floats:
        """nodes x 3 in metres, under a sum of the cases, with contact."""
        return self._crack.displacements(factors @ self._mixture, self._crack.at(factors @ self._mixture))

    def growth(self, interface: InterfaceEntry, cycles: UnitCases, instants: Floats) -> tuple[float, float]:
        """How many metres longer the flaw gets in one period of the `cycles`, and the cycles in that period.

        Cycles are counted on its opening and on its sliding in two directions. The count that grows it most holds.
        """
        front, cases = self.front, len(cycles.forces)
        jumps = np.tensordot(self._mixture, self._free[1][:, front.behind[:, 0]], 1)
        jumps = np.einsum("emk,ejk,cej->emc", front.axes, front.frames[front.behind[:, 0]], jumps)
        edge_of_mode = np.abs(jumps @ instants.T).max(axis=2).argmax(axis=0)  # where each mode's jump is largest
        counted = jumps[edge_of_mode, range(3), :cases]
        as_stresses = np.pad(counted, [(0, len(PLY_STRESSES) - 3), (0, 0)])
        spectra = weak_counter(cycles).spectra(as_stresses[None])
        classes = [spectra.classes(k) for k in spectra.count_of[0]]
        return max(
            (self._growth(interface, rows, np.abs(rows[:, 1 + cases :] @ jump)), float(rows[:, 0].sum()))
            for rows, jump in zip(classes, counted, strict=True)
        )

    def _growth(self, interface: InterfaceEntry, classes: Floats, swings: Floats) -> float:
        """`classes` holds each one's cycles, then its mean factors and its amplitudes."""
        assert interface.paris
        if not swings.any():
            return 0.0
        # a guess at each class's growth: n G^m, with G going as the square of the jump
        weights = classes[:, 0] * (swings / swings.max()) ** (2 * interface.paris.m)
        order = np.argsort(weights)
        total = 0.0
        matters = np.cumsum(weights[order]) >= RATE_LEFT_OUT * weights.sum()
        for row in classes[order[matters | (swings[order] > 0.8 * swings.max())]]:
            mean, amplitude = row[1:].reshape(2, -1) @ self._mixture[: len(row) // 2]
            first, second = (self._crack.at(mean + sign * amplitude) for sign in (1, -1))
            peaks = np.array([self._means @ state.rates for state in (first, second)])
            apart = first.jumps - second.jumps
            ranges = np.maximum(*(self.front.release_rates(self._crack.ties * way, way) for way in (apart, -apart)))
            index = growth_index(interface, peaks).max(axis=0)
            range_index = growth_index(interface, self._means @ ranges)
            ratio = 1 - np.sqrt(range_index / np.maximum(index, 1e-300))  # R = 1 - sqrt(G of the range / G of the peak)
            total += row[0] * float(growth_rate(interface, index, ratio.clip(-1)).sum())
        return total


@contextmanager
def debonded(
    shells: Shells,
    section: SolidSection,
    ends: Floats,
    length: float,
    refinement: int,
    interface: InterfaceEntry,
    path: Path,
) -> Iterator[Debond]:
    """The section between the positions `ends`, with its focus debonded from the skin over `length` (m) midway."""
    plan, joint = section.plan, section.plan.focus
    assert joint
    half = length / plan.blade.shape.length / 2
    fronts = plan.position + half * np.array([-1, 1])
    size = 2 * half / FRONT_CELLS / refinement
    seams = bond_seams(section.profile, joint)
    seams = seams[np.array(section.profile.bodies)[seams[:, 0]] == SKINS[joint.on_suction_side]]
    fine_at = np.sort([*ends, *fronts])  # the ends too, as in section_levels
    levels = spaced(fine_at, fine_at, size, float(np.ptp(ends)) / 8, GROWTH)
    sweep = replace(lofted(section, levels), seams=seams, interface=interface)
    boundary = section_boundary(shells, section, sweep)
    with open_solid(sweep.mesh, sweep.on_nodes(boundary.held), path) as session:
        yield Debond(sweep, boundary, session, (fronts[0], fronts[1]))


def critical_length(lengths: Floats, indices: Floats) -> float | None:
    """Where G / Gc first reaches 1, with its logarithm straight against that of the length. None if it does not."""
    if not (beyond := np.flatnonzero(indices >= 1)).size:
        return None
    pair = slice(max(beyond[0] - 1, 0), beyond[0] + 1)
    log_indices = np.log(np.maximum(indices[pair], 1e-300))
    log_length = np.interp(0, log_indices, np.log(lengths[pair]))
    return float(np.exp(log_length))


def growth_curve(lengths: Floats, growth: Floats, last: float) -> tuple[Floats, Floats]:
    """Lengths up to `last`, and the periods in which each is reached, from the growth per period at a few lengths."""
    fine = np.geomspace(lengths[0], last, 60)
    log_growth = np.log(growth.clip(1e-300, 1e30))
    rates = np.exp(np.interp(np.log(fine), np.log(lengths), log_growth))  # a power law between the lengths
    stopped = np.interp(fine, lengths, growth == 0) > 1 - 1e-9
    stopped[np.searchsorted(fine, lengths[(growth == 0) & (lengths < last)])] = True
    return fine, cycles_along(fine, np.where(stopped, 0.0, rates))
