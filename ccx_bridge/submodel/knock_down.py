"""Holding a laminate with a ply drop against the same laminate without one."""

from dataclasses import dataclass, replace

import numpy as np

from ..arrays import Flags, Floats
from ..fatigue.counting import weak_counter
from ..fracture.delamination import strain_cycles
from ..loads.unit_cases import UnitCases
from ..materials.drop_energy import Drop
from ..materials.interface import Spring
from ..materials.laminate import Laminate
from .ageing import AgeingPlies
from .criteria import least
from .ply_drop import DropPatch, PlyDrop

FIBRES, MATRIX, DELAMINATION = slice(0, 3), slice(3, 5), 5  # among the criteria


@dataclass(frozen=True)
class LoadedPatch:
    """A patch under a blade's loads. `stress` is the ultimate load's instants x cells x 6. `hosts` says which cells
    have the material and angle of the dropped plies."""

    patch: DropPatch
    ageing: AgeingPlies
    stress: Floats
    hosts: Flags

    @classmethod
    def of(
        cls,
        patch: DropPatch,
        drop: PlyDrop,
        cycles: UnitCases,
        instants: Floats,
        between: tuple[float, float] | None,
        nonlinearity: float,
    ) -> "LoadedPatch":
        plies = patch.coarse.plies
        materials = [
            ply.material if ply.material.kind == "ply" and clear else replace(ply.material, assess=False)
            for ply, clear in zip(plies, patch.clear, strict=True)
        ]
        hosts = np.array([ply.material is drop.dropped.material and ply.angle == drop.dropped.angle for ply in plies])
        ageing = AgeingPlies(materials, patch.stresses, cycles, between, nonlinearity)
        return cls(patch, ageing, np.tensordot(instants, patch.stresses, 1), hosts)

    def assessed(self, periods: float = 0.0) -> tuple[Floats, Floats]:
        """Failure indices and load factors (cells x criteria) after some periods of the cycles."""
        return (self.ageing.after(periods) if periods else self.ageing.new).assess(self.stress)

    def static_limits(self) -> Floats:
        """The load factors at which the host fibres break or the plies part, and at which the matrix cracks."""
        factors = self.assessed()[1]
        breaking = np.append(factors[self.hosts, FIBRES], factors[:, DELAMINATION])
        return np.array([least(breaking), least(factors[:, MATRIX])])

    def fatigue_groups(self) -> tuple[Flags, Flags]:
        """The same two groups among the damage rates."""
        everywhere = np.ones(len(self.hosts), bool)
        return np.column_stack([self.hosts, ~everywhere, everywhere]), np.outer(everywhere, [False, True, False])


def knock_downs(tapered: LoadedPatch, plain: LoadedPatch) -> Floats:
    """(static, fatigue) x (fibre, matrix): the factors on the plain laminate's strengths that make it as weak."""
    rates = tapered.ageing.damage_rates()
    fatigue = [
        plain.ageing.knock_down_for(rates[own].max(), theirs) if rates[own].any() else np.nan
        for own, theirs in zip(tapered.fatigue_groups(), plain.fatigue_groups(), strict=True)
    ]
    return np.minimum(np.vstack([tapered.static_limits() / plain.static_limits(), fatigue]), 1.0)


@dataclass(frozen=True)
class ByEnergy:
    """The drop's long delamination: its G (J/m²) under the ultimate load, the factor on it which runs it, and 1 / N
    of its onset for one period of the cycles."""

    release_rate: float
    load_factor: float
    damage: float

    @classmethod
    def of(cls, drop: PlyDrop, toughness: Spring, strains: Floats, cycles: UnitCases, instants: Floats) -> "ByEnergy":
        """`strains` holds the thin side's along the span, in each case."""
        thin, dropped = (Laminate(plies).abd[0, 0] for plies in ((*drop.under, *drop.over), (drop.dropped,)))
        energy = Drop(thin, dropped, faces=2 if drop.under and drop.over else 1)
        counts, mean, amplitude = strain_cycles(weak_counter(cycles), strains)
        release_rate = float(energy.release_rate(instants @ strains).max())
        damage = float(counts @ energy.onset_damage(toughness, mean, amplitude))
        load_factor = float(np.sqrt(energy.toughness(toughness) / max(release_rate, 1e-300)))  # sqrt(Gc / G)
        return cls(release_rate, load_factor, damage)

    def knock_downs(self, plain: LoadedPatch) -> Floats:
        """(static, fatigue), on the fibres' strengths."""
        fatigue = plain.ageing.knock_down_for(self.damage, plain.fatigue_groups()[0]) if self.damage else np.nan
        return np.minimum([self.load_factor / plain.static_limits()[0], fatigue], 1.0)
