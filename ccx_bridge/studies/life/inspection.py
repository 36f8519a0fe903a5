"""The life that is left after an inspection: as found, repaired or derated, and for flaws of other sizes."""

from collections.abc import Callable
from copy import deepcopy
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from ...ageing.cracking import Cracking
from ...ageing.life import Ageing
from ...ageing.stages import LoadSource, Stage, ageing_under, live_under, stage_of
from ...ageing.state import Life
from ...arrays import Floats
from ...fracture.flaws import BUCKLES, RUNS, Flaw
from ...fracture.paris import cycles_along
from ...materials.laws import mark_failed
from ...mesh.bond_rows import bond_rows
from ...report import outcome as show
from ..wording import in_years
from .crack_results import MESH_ERROR, end_of_life
from .findings import Findings, Inspection

SIZE_STEP, SIZES_ON_A_MESH = 1.33, 3
LONGER_BLOCKS = 4  # a life that is not shown needs no blocks but those that its error asks for
MOST_MESHES = 6  # either way from the size that was found
SHORTEST, LONGEST = 0.02, 0.6  # a flaw's length: of the chord, and of its line


@dataclass(frozen=True)
class Inspected:
    """`before` is the life at the inspection, without what was found."""

    entry: Inspection
    findings: Findings
    source: LoadSource
    ageing: Ageing
    before: Life
    years: float

    @property
    def cracking(self) -> Cracking:
        assert self.ageing.cracking
        return self.ageing.cracking

    def damage(self, life: Life, repaired: bool = False, source: LoadSource | None = None) -> None:
        """Brings the findings into a life of the inspection's age. A repair cuts out all of them but the debonds."""
        found = self.findings
        life.inspected, self.cracking.debonds.blade.patches = True, found.patches * repaired
        self.cracking.debonds.flaws = life.flaws
        for flaw in deepcopy(found.debonds):
            self.cracking.debonds.add(flaw)
        if not repaired:
            life.flaws += deepcopy(found.delaminated)
            life.failures.add(2.0 * found.broken, life.years)
            mark_failed(life.states, found.broken)
        ageing_under(stage_of(source or self.source, life), self.ageing).redistribute(life)

    def lived_on(self, repaired: bool = False, derating: float | None = None) -> Life:
        life, source = deepcopy(self.before), _derated(self.source, derating) if derating else self.source
        self.damage(life, repaired, source)
        if not end_of_life(life):
            rule = self.ageing.rule
            longer = replace(
                self.ageing, rule=replace(rule, longest=rule.longest * (1 if rule.fixed else LONGER_BLOCKS))
            )
            for _ in live_under(source, longer, life, self.years):
                if end_of_life(life):
                    break
        return life

    def sized(self, flaw: Flaw, length: float) -> dict[str, float]:
        """The assessment of that flaw alone at another length, on the blade as it was inspected."""
        life, (_, start, end) = self.before, flaw.path[0]
        first, last = self._room(flaw)
        start = float(np.clip((start + end - length) / 2, first, last - length))
        trial = Flaw(flaw.line, "found", [(life.years, start, start + length)])
        self.cracking.debonds.flaws = [trial]
        self.cracking.debond_collapse(life.states)
        self.cracking.delaminations.assess([trial], life.states, self.cracking.debonds.duty)
        return trial.assessed[-1]

    def _room(self, flaw: Flaw) -> tuple[float, float]:
        mesh = self.ageing.structure.mesh
        is_debond = flaw.line in bond_rows(mesh).line
        return bond_rows(mesh).extent(flaw.line, flaw.path[0][1] + 1e-9) if is_debond else (0.0, float(mesh.spans[-1]))

    def sizes(self, flaw: Flaw) -> "Sizes":
        """Up from the length that was found to a critical one, and down to one that lasts."""
        life, shape = deepcopy(self.before), self.ageing.structure.mesh.blade.shape
        ageing = ageing_under(stage_of(self.source, life), self.ageing)
        self.cracking.debonds.blade.patches = []
        self.cracking.take(life, ageing.counter.cases, ageing.instants)
        found, rows = flaw.lengths[0], list[dict[str, float]]()
        shortest = (
            SHORTEST
            * float(shape.chord(shape.position(flaw.path[0][1])))
            * (flaw.line not in self.findings.delaminations)
        )
        longest = max(LONGEST * float(np.ptp(self._room(flaw))), found)
        for length in found * SIZE_STEP ** np.arange(MOST_MESHES * SIZES_ON_A_MESH):
            if length > longest or (rows and _utilisation(rows[-1]) >= 1):
                break
            rows.append(self.sized(flaw, float(length)))
        for _ in range(MOST_MESHES):
            smaller = rows[0]["length_m"] / SIZE_STEP ** np.arange(SIZES_ON_A_MESH, 0, -1)
            if Sizes(rows).largest_lasting(self.years - life.years) is not None or smaller[0] < shortest:
                break
            rows = [*(self.sized(flaw, float(length)) for length in smaller), *rows]
        return Sizes(rows)


def _utilisation(row: dict[str, float]) -> float:
    return max(row[RUNS], row[BUCKLES])


def _derated(source: LoadSource, factor: float) -> LoadSource:
    def derated(years: float, states: Floats | None) -> Stage:
        stage = source(years, states)
        if not known or known[0] is not stage.cases:
            known[:] = stage.cases, replace(stage.cases, forces=factor * stage.cases.forces)
        return replace(stage, cases=known[1])

    known: list[Any] = []
    return derated


@dataclass(frozen=True)
class Sizes:
    """The assessments of one flaw at rising lengths. Logarithms are straight between them."""

    rows: list[dict[str, float]]

    def _between(self, lengths: Floats, value: Callable[[dict[str, float]], float]) -> Floats:
        known = np.log([(row["length_m"], max(value(row), 1e-300)) for row in self.rows]).T
        return np.asarray(np.exp(np.interp(np.log(lengths), *known)))

    def years_left(self) -> tuple[Floats, Floats]:
        """Lengths short of the critical one, or else of the longest that was tried, and the years to that from each."""
        lengths = np.geomspace(self.rows[0]["length_m"], self.rows[-1]["length_m"], 600)
        lengths = lengths[np.maximum.accumulate(self._between(lengths, _utilisation)) < 1]
        if not len(lengths):
            return lengths, lengths
        rates = self._between(lengths, lambda row: row["growth_m_per_year"]).clip(1e-30)
        return lengths, cycles_along(-lengths[::-1], rates[::-1])[::-1]

    @property
    def critical_length(self) -> float | None:
        lengths = self.years_left()[0]
        return float(lengths[-1]) if len(lengths) and _utilisation(self.rows[-1]) >= 1 else None

    def largest_lasting(self, years: float) -> float | None:
        """None if even the smallest does not last."""
        lengths, left = self.years_left()
        return float(lengths[left >= years].max()) if (left >= years).any() else None


def inspection_outcome(inspected: Inspected, life: Life, progress: Callable[[str, float], None]) -> show.Outcome:
    """`life` has gone on from the inspection with the damage as it was found."""
    entry, left = inspected.entry, inspected.years - inspected.entry.age
    options = {"as found": _option(life, entry.age)}
    summary: dict[str, Any] = {"age_years": entry.age} | options["as found"]
    summary["interval_years"] = min(
        (summary["remaining_years"] if summary["governs"] else np.inf) / entry.interval_factor, left
    )
    sizes, charts = None, []
    if flaws := [flaw for flaw in life.flaws if flaw.origin == "found" and flaw.assessed]:
        progress("Trying flaws of other sizes", 0.96)
        worst = max(flaws, key=lambda flaw: flaw.utilisation)
        sizes = inspected.sizes(worst)
        lengths, years = sizes.years_left()
        if not summary["governs"] and sizes.critical_length:
            beyond = max(float(np.interp(worst.lengths[0], lengths, years)), left)
            summary["interval_years"] = min(beyond / entry.interval_factor, left)
        if not summary["governs"] and _utilisation(worst.assessed[0]) > 1 / (1 + MESH_ERROR):
            summary["interval_years"] = None
        shown = (years > 0) & (years < 1e4)
        series = {worst.line: (lengths[shown], years[shown])}
        charts = [show.Chart("Years to the critical size", "Length found (m)", "Years", series, log_y=True)] * bool(
            shown.any()
        )
    summary["critical_length_m"] = sizes and sizes.critical_length
    summary["largest_lasting_flaw_m"] = sizes and sizes.largest_lasting(left)
    if entry.repair:
        progress("Living on with a repair", 0.97)
        options["repaired"] = summary["repaired"] = _option(inspected.lived_on(repaired=True), entry.age)
    if entry.derating:
        progress("Living on derated", 0.975)
        options["derated"] = summary["derated"] = _option(inspected.lived_on(derating=entry.derating), entry.age)
    tables = {"options": show.as_columns([{"option": name} | row for name, row in options.items()])}
    tables |= {"flaw_sizes": show.as_columns(sizes.rows)} if sizes else {}
    remaining = in_years(summary["remaining_years"]) if summary["governs"] else f"over {left:g} years"
    figures = {
        "Life left": remaining,
        "Inspect every": in_years(interval) if (interval := summary["interval_years"]) else "none is safe",
    }
    verdict = _verdict(entry, summary, left, sizes)
    return show.Outcome({"inspection": summary}, verdict, figures, tables, {"options": "After the inspection"}, charts)


def _option(life: Life, age: float) -> dict[str, Any]:
    """`remaining_years` is None if the blade lasts."""
    end = end_of_life(life)
    longest = max((flaw.length for flaw in life.flaws if flaw.origin == "found"), default=None)
    remaining = max(end["years"] - age, 0.0) if end else None
    return {"remaining_years": remaining, "governs": end and end["cause"], "final_length_m": longest}


def _verdict(entry: Inspection, summary: dict[str, Any], left: float, sizes: Sizes | None) -> list[str]:
    def course(option: dict[str, Any]) -> str:
        if not option["governs"]:
            return f"lasts its remaining {left:g} years"
        return f"may run for {in_years(option['remaining_years'])}" if option["remaining_years"] else "may not run on"

    why = f": {summary['governs']}" if summary["governs"] else ""
    lines = [f"As found in year {entry.age:g}, the blade {course(summary)}{why}."]
    if summary["interval_years"]:
        lines[0] += f" Inspect it again within {in_years(summary['interval_years'])}."
    elif summary["interval_years"] is None:
        lines[0] += " But the flaw is within its error of being critical already, so no inspection interval is safe."
    if sizes:
        critical, lasting = summary["critical_length_m"], summary["largest_lasting_flaw_m"]
        smallest, longest = (f"{row['length_m']:.3g} m" for row in (sizes.rows[0], sizes.rows[-1]))
        is_bound = critical is None and _utilisation(sizes.rows[-1]) < 1
        when = (
            f"not critical up to {longest}"
            if is_bound
            else f"critical from {f'{critical:.3g} m' if critical else f'under {smallest}'}"
        )
        lasts = f"{'at least ' * is_bound}{lasting:.3g} m" if lasting else f"under {smallest}"
        lines.append(f"The worst flaw is {when}. The largest that would last the {left:g} years is {lasts} long.")
    if entry.repair:
        lines.append(f"Repaired, the blade {course(summary['repaired'])}.")
    if entry.derating:
        lines.append(f"With {100 * entry.derating:g} % of its loads in service, it {course(summary['derated'])}.")
    return lines
