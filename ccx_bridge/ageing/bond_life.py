"""The bond lines in a life: they age beside the plies, a debond starts where their life ends, and debonds grow.

Where the joint fails in peel or shear, it is debonded. A crack in the adhesive alone runs across the line and relieves
the adhesive beside it, so a stretch of such cracks starts one debond, at its worst place. A started debond is a stress
length long at the least. Within that length of a front, it is the debond's growth that counts.
"""

import numpy as np

from ..arrays import Flags, Floats
from ..fatigue.counting import CycleCounter
from ..fatigue.spell import Stressing
from ..fatigue.structure import Response
from ..fracture.debond_growth import Debonds
from ..fracture.flaws import Flaw
from ..materials.points import Thresholds
from ..mesh.blade_mesh import BladeMesh
from ..mesh.bond_rows import bond_rows
from ..mesh.parting import Stretch
from ..strength.bond_stresses import Joints, joints_of
from .state import Life

MOST_STARTED = 6  # debonds that are followed at a time, beyond which none starts
LONGEST_START = 0.2  # of its line


class BondAgeing:
    """Ages the life's `bonds` under the duty of its `debonds`. Debonds start only on the `lines`."""

    def __init__(self, mesh: BladeMesh, debonds: Debonds, lines: list[str], thresholds: Thresholds) -> None:
        self.mesh, self.debonds, self._thresholds = mesh, debonds, thresholds
        self._may_start = np.isin(bond_rows(mesh).line, lines)
        self._counter: CycleCounter | None = None

    def block_end(self, life: Life, start: Response, until: float, shortest: float) -> float:
        """A block ends once a debond starts, or has grown by a step."""
        assert life.bonds
        self._joints, self._stressing = self._stressed(start)
        spell = self._stressing.spell(life.bonds.states, until - life.years)
        failed = ~np.isnan(life.bonds.failed_when)
        years = until - life.years
        is_clear = ~self.debonded(reach=1)[self._joints.piece[spell.failing]]
        if len(self.debonds.active) < MOST_STARTED:
            for when in np.unique(spell.times[is_clear]):
                failed[spell.failing[is_clear & (spell.times == when)]] = True
                if self._started(failed, life.bonds.miner):
                    years = float(when)
                    break
        years = max(self.debonds.years_to_step(years), shortest)
        return min(life.years + years, until) if years < until - life.years else until

    def aged(self, life: Life, since: float) -> None:
        """From the year `since`, at the stresses of the last `block_end`."""
        bonds = life.bonds
        years = life.years - since
        assert bonds
        spell = self._stressing.spell(bonds.states, years)
        is_clear = ~self.debonded(reach=1)[self._joints.piece]
        first_time = (np.isnan(bonds.failed_when) & is_clear)[spell.failing]
        bonds.failed_when[spell.failing[first_time]] = since + spell.times[first_time]
        rates = self._joints.points.miner_rates(self._stressing.spectra).max(axis=1)
        bonds.states = np.where(is_clear[:, None], spell.states, bonds.states)
        bonds.miner = bonds.miner + years * rates * is_clear

    def start_debonds(self, life: Life) -> None:
        assert life.bonds
        for line, start, end in self._started(~np.isnan(life.bonds.failed_when), life.bonds.miner):
            if len(self.debonds.active) < MOST_STARTED:
                self.debonds.add(Flaw(line, "started", [(life.years, start, end)]))
            elif life.bonds.unfollowed is None:
                life.bonds.unfollowed = life.years

    def debonded(self, reach: float = 0.0) -> Flags:
        """The pieces whose middles lie on a debond, or within so many stress lengths of one."""
        rows = bond_rows(self.mesh)
        margin = reach * self.mesh.stress_lengths[rows.row]
        found = np.zeros(len(rows), bool)
        for line, start, end in (flaw.stretch for flaw in self.debonds.active):
            found |= (rows.line == line) & (start - margin < rows.spans) & (rows.spans < end + margin)
            found[rows.piece_at(line, (start + end) / 2)] = True
        return found

    def _stressed(self, response: Response) -> tuple[Joints, Stressing]:
        duty, solution = self.debonds.duty, response.solution
        cases = len(duty.cycles.forces)
        joints = joints_of(self.mesh, solution.stress, cases, solution.displacements)
        if self._counter is None or self._counter.cases is not duty.cycles:
            self._counter = CycleCounter(duty.cycles, joints.strengths, self._thresholds)
        spectra = self._counter.spectra(joints.points.stress)
        return joints, Stressing(joints.points, spectra, duty.service[:, :cases])

    def _started(self, failed: Flags, miner: Floats) -> list[Stretch]:
        """The debonds that these failed points would start, the worst first."""
        rows = bond_rows(self.mesh)
        joints = self._joints
        is_near = self.debonded(reach=1)
        worst = np.zeros(len(rows))
        np.maximum.at(worst, joints.piece, miner)
        found = []
        for in_adhesive in (False, True):
            pieces = np.unique(joints.piece[failed & (joints.in_adhesive == in_adhesive)])
            pieces = pieces[self._may_start[pieces]]
            gaps = (np.diff(pieces) > 1) | (np.diff(rows.run[pieces]) > 0)
            for stretch in np.split(pieces, np.flatnonzero(gaps) + 1) if len(pieces) else []:
                is_near_debond = is_near[stretch].any() if in_adhesive else is_near[stretch].all()
                if is_near_debond:
                    continue
                lead = stretch[worst[stretch].argmax()]
                is_near[stretch] = True
                first, last = (lead, lead) if in_adhesive else stretch[[0, -1]]
                found.append((-worst[lead], self._least_debond(first, last)))
        return [stretch for _, stretch in sorted(found)]

    def _least_debond(self, first: int, last: int) -> Stretch:
        """Between the middles of two pieces, and half a stress length beyond."""
        rows = bond_rows(self.mesh)
        line = str(rows.line[first])
        low, high = rows.extent(line, rows.spans[first])
        length = min(self.mesh.stress_lengths[rows.row[first]], LONGEST_START * (high - low))
        start = np.clip(rows.spans[first] - length / 2, low, high - length)
        end = np.clip(rows.spans[last] + length / 2, start + length, high)
        return line, float(start), float(end)
