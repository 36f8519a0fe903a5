"""Delaminations at ply drops in a life. Each slides at its steady G, and grows along the span by Paris's law.

It is critical when the ultimate load runs it, or buckles the plies over it as a strip that is clamped at both ends:
ε = π² t² / (3 a²). It is too small to change the blade's stiffness.
"""

from dataclasses import dataclass, field

import numpy as np

from ..arrays import Floats
from ..fatigue.counting import CycleCounter
from ..fatigue.structure import Solver
from ..materials.drop_energy import Drop
from ..materials.interface import InterfaceEntry
from ..materials.laws import PLY_STRESSES
from ..mesh.blade_mesh import BladeMesh
from .flaws import Flaw
from .fronts import FASTEST, Duty
from .paris import growth_rate


@dataclass(frozen=True)
class Delamination:
    """It lies in an `element` of the thin side, under plies that are `cover` thick."""

    element: int
    drop: Drop
    cover: float
    interface: InterfaceEntry


def strains_along(mesh: BladeMesh, displacements: Floats, element: int) -> Floats:
    """ε = Δu · Δx / |Δx|² between the middles of the element's two ends, for each of cases x nodes x 3."""
    start, end = mesh.elements[element, [4, 6]]
    along = mesh.nodes[end] - mesh.nodes[start]
    return np.asarray((displacements[:, end] - displacements[:, start]) @ along / (along @ along))


def strain_cycles(counter: CycleCounter, strains: Floats) -> tuple[Floats, Floats, Floats]:
    """The classes' cycles in a year, their means and their amplitudes, for the strain in each case."""
    cases = len(counter.cases.forces)
    signal = np.zeros((1, len(PLY_STRESSES), cases))
    signal[0, :3] = strains[:cases]
    spectra = counter.spectra(signal)
    rows = spectra.classes(spectra.count_of[0, 0])
    cycles = rows[:, 0]
    means = rows[:, 1 : 1 + cases] @ strains[:cases]
    amplitudes = np.abs(rows[:, 1 + cases :] @ strains[:cases])
    return cycles, means, amplitudes


@dataclass(frozen=True)
class Delaminations:
    """`known` holds each one by the name that its flaw has as its line."""

    mesh: BladeMesh
    solver: Solver
    known: dict[str, Delamination] = field(default_factory=dict)

    def growing(self, flaws: list[Flaw]) -> list[Flaw]:
        return [flaw for flaw in flaws if flaw.line in self.known and not flaw.critical]

    def grow(self, flaws: list[Flaw], age: float) -> None:
        """Up to `age` in years, at the rates of their last assessment, and no farther than to their critical length."""
        for flaw in self.growing(flaws):
            since, start, end = flaw.path[-1]
            last = flaw.assessed[-1]
            buckling_length = flaw.length / np.sqrt(max(last["buckles"], 1e-12))  # the utilisation goes with a²
            room = 1.001 * min(buckling_length, self.mesh.spans[-1]) - flaw.length
            years = min(age - since, room / max(last["growth_m_per_year"], 1e-300))
            flaw.path.append((since + years, start, end + years * last["growth_m_per_year"]))

    def assess(self, flaws: list[Flaw], states: Floats, duty: Duty) -> None:
        if not (flaws := self.growing(flaws)):
            return
        displacements = self.solver.solve(states, duty.forces).displacements
        for flaw in flaws:
            own = self.known[flaw.line]
            strains = strains_along(self.mesh, displacements, own.element)
            peaks = duty.ultimate @ strains
            toughness = own.drop.toughness(own.interface)
            cycles, mean, amplitude = strain_cycles(duty.counter, strains)
            peak = np.maximum(np.abs(mean) + amplitude, 1e-300)
            index = own.drop.release_rate(peak) / toughness  # G / Gc
            load_ratio = 1 - 2 * amplitude / peak  # R
            rates = growth_rate(own.interface, index, load_ratio)
            release_rate = float(own.drop.release_rate(peaks).max())
            compression = max(-peaks.min(), 0)
            buckling_utilisation = compression * 3 * (flaw.length / (np.pi * own.cover)) ** 2  # ε / (π² t² / 3 a²)
            flaw.assess(
                runs=float(np.sqrt(release_rate / toughness)),
                buckles=float(buckling_utilisation),
                G_j_m2=release_rate,
                growth_m_per_year=min(float(cycles @ rates), FASTEST),
            )
