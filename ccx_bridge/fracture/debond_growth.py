"""Growing a blade's debonds for a while on plies that hold their state, and judging whether they are critical."""

from dataclasses import dataclass, field
from functools import partial

import numpy as np
from scipy.optimize import brentq

from ..arrays import Floats
from ..materials.interface import InterfaceEntry
from ..mesh.bond_rows import TRAILING_EDGE, bond_rows
from ..mesh.parting import AHEAD, ROWS_IN_DEBOND, Stretch, path_of
from .debonded_blade import DebondedBlade
from .flaws import Flaw
from .freed_panel import FreedPanel, PanelBuckle
from .fronts import Duty, Fronts
from .vcct import RATES, growth_index

Step = tuple[float, float, float]  # years, start, end

STRIDE = 0.25  # of a row: the farthest that a front goes in a step
ROOM_USED = 0.8  # of the path ahead of a front, after which the mesh is made again
PARTED = 0.9  # of a line
NEAR_BUCKLING = 0.8  # below this utilisation, that of the nearest stations is taken to go with the length
OWN_BUCKLE = 0.9  # a panel that would reach this utilisation without the debond is not the debond's to answer for


def amplified(rates: Floats, buckling: float) -> Floats:
    """A wall with the buckling utilisation u deflects 1 / (1 - u) times as far. That opens and tears a debond."""
    return np.asarray(rates / np.array([1 - buckling, 1, 1 - buckling]) ** 2)


def running(interface: InterfaceEntry, rates: Floats, buckling: float) -> float:
    """The load over that at which a front runs, for the linear `rates` (fronts x modes). It is at least `buckling`."""

    def excess(utilisation: float) -> float:
        # the load is divided by the utilisation, and G goes with its square
        scaled_rates = amplified(rates / utilisation**2, buckling / utilisation)
        return float(growth_index(interface, scaled_rates).max()) - 1

    least = max(buckling * (1 + 1e-6), 1e-9)
    if excess(least) <= 0:
        return float(buckling)
    least_toughness = min(interface.GIc, interface.shear_toughness)
    enough = 2 * (least + np.sqrt(rates.sum(axis=1).max() / least_toughness))  # brackets the root
    return float(brentq(excess, least, enough))


@dataclass
class Debonds:
    """`flaws` is the life's own list. `planned` are the debonds for which the present mesh was made.

    `interfaces` are those of the trailing edge and of the web feet. A debond is assessed each time that it has grown
    by the share `step`."""

    blade: DebondedBlade
    interfaces: tuple[InterfaceEntry, InterfaceEntry]
    step: float
    duty: Duty
    flaws: list[Flaw]
    planned: list[Stretch]
    fronts: list[Fronts] = field(default_factory=list)
    _solved_for: object = None  # the fronts keep alive what this names

    @property
    def active(self) -> list[Flaw]:
        lines = set(bond_rows(self.blade.mesh).line.tolist())
        return [flaw for flaw in self.flaws if flaw.line in lines and flaw.joined is None]

    def interface_of(self, flaw: Flaw) -> InterfaceEntry:
        return self.interfaces[flaw.line != TRAILING_EDGE]

    def add(self, flaw: Flaw) -> None:
        self.flaws.append(flaw)
        self._join()

    def parted_line(self) -> str | None:
        rows = bond_rows(self.blade.mesh)
        for flaw in self.active:
            first, last = rows.extent(flaw.line, sum(flaw.stretch[1:]) / 2)
            own = [other for other in self.active if other.line == flaw.line and first <= other.stretch[1] < last]
            if sum(other.length for other in own) > PARTED * (last - first):
                return flaw.line
        return None

    def cut(self) -> None:
        """Brings the solver's blade to the debonds as they are, on a new mesh if they have outgrown the last."""
        now = [flaw.stretch for flaw in self.active]
        if len(now) != len(self.planned) or not all(map(self._has_room, range(len(now)), now)):
            self.planned[:] = now
        self.blade.plan(self.planned)
        self.blade.debonds = now

    def solve(self, states: Floats) -> None:
        """Finds the fronts on a blade in these states."""
        self.cut()
        if not (parting := self.blade.parting):
            self._solved_for, self.fronts = None, []
            return
        seams, now = self.blade.seams(states), self.blade.debonds
        if self._solved_for != (id(seams.flexibility), id(self.duty), seams.patches, now):
            self._solved_for, self.fronts = (id(seams.flexibility), id(self.duty), seams.patches, now), []
            self._forces = parting.subdivision.fine_forces(self.duty.forces)
            self._free = self.blade.free_jumps(self._forces)
            for flaw in self.active:
                others = seams.debonded([own for own in now if own != flaw.stretch])
                self.fronts.append(Fronts(seams, self._free, self.duty, self.interface_of(flaw), flaw.stretch, others))

    def years_to_step(self, most: float) -> float:
        """Until the first debond has grown by a step, or has used up its path."""
        return min((self._grown(k, most)[-1][0] for k in range(len(self.fronts))), default=most)

    def grow(self, since: float, years: float) -> None:
        """`years` is at most `years_to_step`."""
        for flaw, steps in [(flaw, self._grown(k, years)) for k, flaw in enumerate(self.active)]:
            flaw.path += [(since + own, start, end) for own, start, end in steps[:-1]]
            flaw.path.append((since + years, *steps[-1][1:]))
        self._join()

    def assess(self) -> str | None:
        """Notes each debond's utilisations. Returns why the blade has collapsed, if one is critical in service."""
        if not self.fronts:
            return None
        seams, collapse = self.fronts[0].seams, None
        closing = seams.opening(seams.debonded(self.blade.debonds)).closing(self._free)
        stress = self.blade.session.stressed(self._forces, closing).stress
        for flaw, fronts in zip(self.active, self.fronts, strict=True):
            _, start, end = flaw.stretch
            ultimate, service = (fronts.peak_rates(start, end, load) for load in (True, False))
            worse = growth_index(fronts.interface, ultimate).argmax()
            (buckles, buckles_in_service), whole = self._buckling(fronts, flaw.stretch, stress)
            figures = dict(zip((f"{rate}_j_m2" for rate in RATES), ultimate[worse].tolist(), strict=True))
            figures["growth_m_per_year"] = float(fronts.growth(start, end).sum())
            figures |= {"buckles_when_whole": whole} if whole else {}
            flaw.assess(running(fronts.interface, ultimate, buckles), float(buckles), **figures)
            where = f"the debond at {(start + end) / 2:.3g} m ({flaw.line})"
            if running(fronts.interface, service, buckles_in_service) >= 1:
                collapse = f"{where} runs under the loads in service"
            elif buckles_in_service >= 1:
                collapse = f"the panel that {where} has freed buckles under the loads in service"
        return collapse

    def _buckling(self, fronts: Fronts, debond: Stretch, stress: Floats) -> tuple[Floats, float]:
        """The utilisations under the ultimate load and in service, and if they are high, the first without the debond.

        They are found for debonds that end on stations."""
        line, start, end = debond
        stations = fronts.stations
        loads = [fronts.instants(True), fronts.instants(False)]
        buckles = list[PanelBuckle]()

        def between(first: int, last: int, whole: bool = False) -> Floats:
            panel = FreedPanel(fronts.seams.parting.mesh, (line, stations[first], stations[last]), stress)
            opening = fronts.seams.opening(fronts.debonded(first, first if whole else last))
            moved = partial(self.blade.moved, opening)
            buckles.append(panel.buckle(moved, loads, buckles[0] if buckles else None))
            return buckles[-1].utilisations

        numbers = np.interp([start, end], stations, np.arange(len(stations)))
        first, last = numbers.round().astype(int).tolist()
        length = stations[last] - stations[first]
        excess = end - start - length
        found = between(first, last)
        if found[0] * (1 + excess / length) < NEAR_BUCKLING:
            return found * (1 + excess / length), 0.0
        if abs(excess) > 0.005 * length:  # one more row, at the front that is farther off, or one less
            rows_off = np.sign(excess) * (numbers - (first, last)) * (-1, 1)  # each front from its station
            side = int(rows_off.argmax())
            step = int(np.sign(excess))
            other = (first, last + step) if side else (first - step, last)
            added_length = stations[other[1]] - stations[other[0]] - length
            found = found + (between(*other) - found) * excess / added_length  # linear in the length
        whole = between(first, last, whole=True)
        return found / np.maximum(whole / OWN_BUCKLE, 1), float(whole[0])

    def _limits(self, number: int) -> tuple[float, float]:
        """How far a debond's fronts may go on this mesh."""
        rows = bond_rows(self.blade.mesh)
        line, start, end = self.planned[number]
        _, first, last = path_of(rows, self.planned[number], self.planned)
        ends = rows.extent(line, (start + end) / 2)
        low = -np.inf if first <= ends[0] else start + ROOM_USED * (first - start)
        high = np.inf if last >= ends[1] else end + ROOM_USED * (last - end)
        return low, high

    def _has_room(self, number: int, debond: Stretch) -> bool:
        low, high = self._limits(number)
        line, start, end = self.planned[number]
        is_same = debond[0] == line and debond[1] <= start and end <= debond[2]
        return (
            is_same
            and low < debond[1]
            and debond[2] < high
            and debond[2] - debond[1] <= (1 + 2 * AHEAD) * (end - start)
        )

    def _grown(self, number: int, years: float) -> list[Step]:
        """By the midpoint rule, with the years counted from now."""
        fronts, flaw = self.fronts[number], self.active[number]
        bounds = fronts.stations[[0, -1]]
        stride = STRIDE * flaw.length / ROWS_IN_DEBOND
        low, high = self._limits(number)
        outwards = np.array([-1, 1])
        done = 0.0
        ends = np.array(flaw.stretch[1:])
        steps = list[Step]()
        while True:
            rates = fronts.growth(*ends)
            trial_spell = min(years - done, stride / max(rates.max(), 1e-300))
            midway = ends + outwards * rates * trial_spell / 2
            rates = np.where(rates > 0, fronts.growth(*midway.clip(bounds[0] + 1e-6, bounds[1] - 1e-6)), 0)
            spell = min(years - done, stride / max(rates.max(), 1e-300))
            before = ends
            ends = (ends + outwards * rates * spell).clip(*bounds)
            done = years if spell == years - done else done + spell
            steps.append((done, float(ends[0]), float(ends[1])))
            is_barred = ((ends == bounds) & (before != bounds)).any() or not low < ends[0] < ends[1] < high
            if done >= years or is_barred or np.ptp(ends) >= (1 + self.step) * flaw.length:
                return steps

    def _join(self) -> None:
        """Debonds that come within two rows of each other become one, under the older one's number."""
        for k, older in enumerate(active := self.active):
            for other in active[k + 1 :]:
                (line, start, end), (_, first, last) = older.stretch, other.stretch
                near = 2 * max(older.length, other.length) / ROWS_IN_DEBOND
                if line == other.line and max(start, first) - min(end, last) < near:
                    older.path.append((other.path[-1][0], min(start, first), max(end, last)))
                    other.joined = next(number for number, own in enumerate(self.flaws) if own is older)
                    return self._join()
