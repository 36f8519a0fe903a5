"""A flat coupon under a stress along its length, aged by the laws of a blade's plies."""

from dataclasses import dataclass, replace
from functools import cached_property
from itertools import cycle, islice

import numpy as np

from ..arrays import Floats
from ..loads.cycles import Cycles
from ..materials.audit import FAILED_STIFFNESS
from ..materials.card import card
from ..materials.laminate import Laminate, strain_rotation
from ..materials.laws import (
    PLY_STRESSES,
    STIFFNESS_LOSS,
    failed_modes,
    mark_failed,
    new_states,
    plane_stiffnesses,
)
from ..materials.material import DIRECTIONS
from ..materials.points import LANES, Spectra, StressedPoints
from .spell import Stressing

ENDLESS = 1e15  # cycles
BROKEN = 0.1  # of its new modulus
SOFTENING = 0.002  # of a ply's modulus: the most that one step may take
MOST_BLOCKS = 200  # that run in their order, as in a blade's life


@dataclass(frozen=True)
class CycleBlock:
    """Classes of cycles that act mixed, for `cycles` in all. Stresses are in Pa, and `shares` add up to 1."""

    means: Floats
    amplitudes: Floats
    shares: Floats
    cycles: float = np.inf

    @classmethod
    def of(cls, counted: Cycles) -> "CycleBlock":
        classes, class_of = np.unique([counted.means, counted.ranges / 2], axis=1, return_inverse=True)
        counts = np.bincount(class_of.ravel(), counted.counts)
        return cls(classes[0], classes[1], counts / counts.sum())

    def scaled(self, factor: float) -> "CycleBlock":
        return replace(self, means=factor * self.means, amplitudes=factor * self.amplitudes)

    @cached_property
    def extremes(self) -> Floats:
        return np.array([(self.means + self.amplitudes).max(), (self.means - self.amplitudes).min()])

    @cached_property
    def spectra(self) -> Floats:
        """As the groups of a count, in which a cycle takes the place of a year."""
        rows = np.pad([self.shares, self.means, self.amplitudes], [(0, 0), (0, -len(self.shares) % LANES)])
        return np.ascontiguousarray(rows.reshape(3, -1, LANES).swapaxes(0, 1), np.float32)


def mixed(blocks: list[CycleBlock]) -> CycleBlock:
    counts = np.concatenate([block.cycles * block.shares for block in blocks])
    means, amplitudes = np.hstack([[block.means, block.amplitudes] for block in blocks])
    return CycleBlock(means, amplitudes, counts / counts.sum())


@dataclass(frozen=True)
class Aged:
    """`first_failure` is the cycles at which a ply first failed, with that ply and its mode."""

    states: Floats
    cycles: float = 0.0
    is_broken: bool = False
    first_failure: tuple[float, int, int] | None = None


class Coupon:
    """Its grips keep it flat, and its edges are free. Each ply is one point."""

    def __init__(self, laminate: Laminate) -> None:
        self._cards = np.array([card(ply.material) for ply in laminate.plies])
        self._plies = np.arange(len(laminate.plies))
        self._rotations = np.array([strain_rotation(angle) for angle in laminate.angles])
        self._shares = laminate.thicknesses / laminate.thickness
        self.new = Aged(new_states(len(self._plies)))
        self.modulus = self._solved(self.new.states)[0]
        left_by_failure = max(ply.material.failed_stiffness or FAILED_STIFFNESS for ply in laminate.plies)
        self._least = min(max(BROKEN, 2 * left_by_failure), (1 + left_by_failure) / 2)

    def _solved(self, states: Floats) -> tuple[float, StressedPoints]:
        """Its modulus, and the plies' stresses under a unit stress."""
        own = plane_stiffnesses(self._cards, self._plies, states) @ self._rotations  # Q T
        membrane = np.tensordot(self._shares, self._rotations.swapaxes(1, 2) @ own, 1)  # A / h = Σ (t / h) Tᵀ Q T
        strain = np.linalg.solve(membrane, [1.0, 0, 0])  # ε = (A / h)⁻¹ σ
        stress = np.pad(own @ strain, [(0, 0), (0, len(PLY_STRESSES) - 3)])
        return 1 / float(strain[0]), StressedPoints(self._cards, self._plies, stress[..., None])

    def stiffness(self, states: Floats) -> float:
        """Over the new coupon's."""
        return self._solved(states)[0] / self.modulus

    def strength(self, states: Floats, sign: float) -> float:
        """The size of the stress that breaks it, in Pa, ply by ply, in tension (1) or compression (-1).
        Infinite if a mode that it needs has no strength."""
        states, stress = states.copy(), 0.0
        while self.stiffness(states) >= self._least:
            indices = self._solved(states)[1].hashin(np.array([[1e6 * sign]]), self._plies, states) / 1e6
            indices[failed_modes(states)] = 0
            if not indices.any():
                return np.inf
            stress = max(stress, 1 / float(indices.max()))
            mark_failed(states, indices >= indices.max() * (1 - 1e-6))
        return stress

    def after(self, program: list[CycleBlock], cycles: float = ENDLESS) -> Aged:
        """After so many cycles of a program that repeats, or when it breaks. Many blocks act mixed."""
        in_order = list(islice(cycle(program), max(MOST_BLOCKS, len(program))))
        if np.isfinite(span := sum(block.cycles for block in in_order)):
            if (aged := self._through(self.new, mixed(program), cycles)).cycles > span:
                return aged
            in_order.append(mixed(program))
        aged = self.new
        for block in in_order:
            aged = self._through(aged, block, min(aged.cycles + block.cycles, cycles))
            if aged.is_broken or aged.cycles >= cycles:
                break
        return aged

    def _through(self, aged: Aged, block: CycleBlock, end: float) -> Aged:
        """The stresses hold until a ply fails, or has softened by SOFTENING."""
        counts = np.zeros((len(self._plies), len(DIRECTIONS)), np.int64), np.array([[0, len(block.spectra)]])
        start, step, longest = aged.cycles, 0.0, ENDLESS
        while not aged.is_broken and aged.cycles < end:
            points = self._solved(aged.states)[1]
            stressing = Stressing(points, Spectra(*counts, block.spectra), block.extremes[:, None])
            step = min(step, end - aged.cycles)
            spell = stressing.spell(aged.states, step)
            softening = (spell.states - aged.states)[:, STIFFNESS_LOSS].max()
            if softening > SOFTENING and step > max(1e-3 * (aged.cycles - start), 1e-2):
                step = longest = step / 4
                continue
            if len(spell.failing) and step > 1 and spell.times.min() < step / 4:  # to time it more closely
                step = 2 * float(spell.times.min())
                continue
            first = aged.first_failure
            if len(spell.failing):
                step = float(spell.times.min())
                spell = stressing.spell(aged.states, step)
                ply, mode = np.unravel_index(spell.severity.argmax(), spell.severity.shape)
                first = first or (aged.cycles + step, int(ply), int(mode))
            cycles = end if step == end - aged.cycles else aged.cycles + step
            is_broken = self.stiffness(spell.states) < self._least
            aged = Aged(spell.states, cycles, is_broken, first)
            longest *= 2 if softening < SOFTENING / 2 else 1
            step = 0.0 if len(spell.failing) else longest  # a step of none sheds a failed ply's stress
        return aged
