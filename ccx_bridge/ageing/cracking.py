"""All that cracks beside the plies in a life, block by block: the bond lines, their debonds, and delaminations."""

from dataclasses import dataclass, replace

import numpy as np

from ..arrays import Floats
from ..fatigue.structure import Response, Structure
from ..fracture.debond_growth import Debonds
from ..fracture.delamination import Delaminations
from ..fracture.flaws import PARTS, Critical
from ..fracture.fronts import Duty
from ..loads.unit_cases import UnitCases
from ..mesh.bond_rows import bond_rows
from ..strength.bond_stresses import PLANES, SPOTS
from .bond_life import BondAgeing
from .state import BondState, Life


@dataclass(frozen=True)
class Cracking:
    """`duty` is that of the whole life, whose ultimate load holds whatever the cycles of a stage are."""

    structure: Structure
    duty: Duty
    bonds: BondAgeing
    delaminations: Delaminations

    @property
    def debonds(self) -> Debonds:
        return self.bonds.debonds

    def take(self, life: Life, cycles: UnitCases, instants: Floats) -> None:
        """From now on it is this life's, under these cycles."""
        life.bonds = life.bonds or BondState.new(len(bond_rows(self.structure.mesh)) * SPOTS * (1 + len(PLANES)))
        self.debonds.flaws, self.debonds.planned = life.flaws, life.bonds.planned
        if cycles is not self.debonds.duty.cycles:
            self.debonds.duty = self._duty_under(cycles, instants)
        self.cut()

    def _duty_under(self, cycles: UnitCases, instants: Floats) -> Duty:
        whole = self.duty
        if cycles is whole.cycles:
            return whole
        if cycles.forces is whole.cycles.forces:
            return replace(whole, cycles=cycles, service=whole.padded(instants))
        ultimate = np.pad(whole.ultimate, ((0, 0), (len(cycles.forces), 0)))
        service = np.pad(instants, ((0, 0), (0, len(whole.forces))))
        return Duty(cycles, np.concatenate([cycles.forces, whole.forces]), service, ultimate)

    def cut(self) -> bool:
        """Brings the structure to the debonds as they are. Returns whether that has changed it."""
        if not self.debonds.parted_line():
            self.debonds.cut()
        return self.structure.reshape(self.debonds.blade.outline)

    def block_end(self, life: Life, start: Response, until: float, shortest: float) -> float:
        self.debonds.solve(life.states)
        return self.bonds.block_end(life, start, until, shortest)

    def follow(self, life: Life, since: float) -> None:
        """Catches up with the plies, which have aged since that year. The life may end on the way."""
        self.bonds.aged(life, since)
        self.delaminations.grow(life.flaws, life.years)
        while (years := self.debonds.years_to_step(life.years - since)) < life.years - since:
            self.debonds.grow(since, years)
            since += years
            if collapse := self.debond_collapse(life.states):
                life.years, life.collapse = since, collapse
                return
        self.debonds.grow(since, life.years - since)
        self.bonds.start_debonds(life)

    def debond_collapse(self, states: Floats) -> str | None:
        """Assesses the debonds, and says why the blade has collapsed, if it has."""
        if line := self.debonds.parted_line():
            for flaw in (flaw for flaw in self.debonds.active if flaw.line == line and not flaw.critical):
                flaw.critical = Critical(flaw.path[-1][0], flaw.length, PARTS)
            return f"a bond line has parted over nine tenths of its length ({line})"
        self.debonds.solve(states)
        return self.debonds.assess()

    def assess(self, life: Life) -> None:
        """At the end of a block, whose row of the history it completes."""
        assert life.bonds
        if not life.collapse or not all(flaw.is_assessed for flaw in self.debonds.active):
            of_debonds = self.debond_collapse(life.states)
            life.collapse = life.collapse or of_debonds
        self.delaminations.assess(life.flaws, life.states, self.debonds.duty)
        lengths = [flaw.length for flaw in life.flaws if flaw.joined is None]
        life.history[-1] |= {"max_bond_miner_sum": float(life.bonds.miner.max()), "cracked_length_m": sum(lengths, 0.0)}
