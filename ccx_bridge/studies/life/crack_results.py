"""What a life says of its bond lines, debonds and delaminations, and of what ends it."""

from typing import Any

import numpy as np

from ...ageing.bond_life import MOST_STARTED
from ...ageing.cracking import Cracking
from ...ageing.state import Life
from ...arrays import Floats
from ...fracture.debond_growth import OWN_BUCKLE
from ...fracture.flaws import BUCKLES, PARTS, RUNS, Flaw
from ...materials.interface import MEASURED_PARIS
from ...mesh.blade_mesh import BladeMesh
from ...mesh.bond_rows import TRAILING_EDGE, bond_rows
from ...mesh.trailing_edge import USUAL_ADHESIVE, adhesive_of
from ...notes import Notes
from ...report import outcome as show
from ...strength.bond_stresses import Joints
from ..checks import Check
from ..local_checks import bond_place
from ..wording import in_years

CAUSES = {RUNS: "the ultimate load would run it", BUCKLES: "the ultimate load would buckle what it has freed"}
CAUSES[PARTS] = "its line has all but parted"
MESH_ERROR = 0.05  # of a debond's utilisation: the limit to which `bladelife verify` holds its G and its buckling
MOST_TOLD = 3  # flaws in the verdict


def in_words(flaw: Flaw) -> str:
    _, start, end = flaw.path[0]
    kind = "delamination" if flaw.line.startswith("ply drop") else "debond"
    return f"the {kind} at {(start + end) / 2:.3g} m ({flaw.line})"


def end_of_life(life: Life) -> dict[str, Any] | None:
    """The first critical flaw, or else the collapse."""
    ends = [(life.years, life.collapse)] if life.collapse else []
    for flaw in life.flaws:
        if critical := flaw.critical:
            cause = f"{in_words(flaw)} is critical at {critical.length:.3g} m, where {CAUSES[critical.cause]}"
            ends.insert(0, (critical.years, cause))
    return dict(zip(("years", "cause"), min(ends, key=lambda end: end[0]), strict=True)) if ends else None


def crack_checks(life: Life, cracking: Cracking) -> list[Check]:
    """Of the worst debond and the worst delamination, if there are any."""
    checks = []
    for name, is_delamination in (("bond_debond", False), ("matrix_delamination", True)):
        own = [flaw for flaw in life.flaws if (flaw.line in cracking.delaminations.known) == is_delamination]
        if worst := max(own, key=lambda flaw: flaw.utilisation, default=None):
            place = {"span_m": sum(worst.stretch[1:]) / 2, "side": worst.line, "line": worst.line}
            checks.append(Check(name, worst.utilisation if worst.assessed else None, place, error=MESH_ERROR))
    return checks


def bond_fields(mesh: BladeMesh, life: Life) -> list[show.Field]:
    """On the elements that the bond lines join."""
    if not life.bonds:
        return []
    rows = bond_rows(mesh)

    def on_elements(values: Floats, worst: np.ufunc) -> Floats:
        found = np.full(len(mesh.elements), np.nan)
        worst.at(found, np.concatenate([rows.first, rows.second]), np.tile(values, 2))
        return found

    miner = on_elements(life.bonds.miner.reshape(len(rows), -1).max(axis=1), np.fmax)
    debonded = on_elements(_debonded_when(mesh, life), np.fmin)
    return [
        show.Field("Miner sum of the bond lines", miner, per="element", log=True, blank="no bond line", limit=1),
        show.Field("Year of debonding", debonded, per="element", worst="min", blank="intact"),
    ]


def _debonded_when(mesh: BladeMesh, life: Life) -> Floats:
    """For each piece: when a debond first reached into it."""
    rows = bond_rows(mesh)
    when = np.full(len(rows), np.nan)
    for flaw in life.flaws:
        for years, start, end in flaw.path:
            reached = (rows.line == flaw.line) & (start < rows.ends) & (rows.starts < end)
            when[reached] = np.fmin(when[reached], years)
    return when


def cracks_outcome(life: Life, cracking: Cracking | None, joints: Joints | None, notes: Notes) -> show.Outcome:
    end = end_of_life(life)
    summary: dict[str, Any] = {"cracks": [_crack(flaw, life.flaws) for flaw in life.flaws], "end_of_life": end}
    if not (cracking and joints and life.bonds):
        return show.Outcome(summary, [])
    mesh, bonds = cracking.structure.mesh, life.bonds
    rows, verdict = bond_rows(mesh), []
    summary["first_bond_failure"] = None
    if not np.isnan(bonds.failed_when).all():
        point = int(np.nanargmin(bonds.failed_when))
        mode = "cracking" if joints.in_adhesive[point] else "peel and shear"
        first = {"years": float(bonds.failed_when[point]), **bond_place(mesh, joints, point), "mode": mode}
        summary["first_bond_failure"] = first
        verdict.append(
            f"A bond line first fails after {in_years(float(bonds.failed_when[point]))}: {show.in_words(first)}."
        )
    if bonds.unfollowed is not None:
        notes.warn(f"After {in_years(bonds.unfollowed)}, more debonds start than the {MOST_STARTED} that are followed.")
    by_piece = bonds.miner.reshape(len(rows), -1).max(axis=1)
    failed = np.fmin.reduce(bonds.failed_when.reshape(len(rows), -1), axis=1)
    table = {"line": rows.line.tolist(), "span_m": rows.spans, "width_m": rows.widths, "miner_sum": by_piece}
    tables = {"bond_lines": table | {"failure_years": failed, "debonded_years": _debonded_when(mesh, life)}}
    along = {
        line: (rows.spans[rows.line == line], by_piece[rows.line == line]) for line in dict.fromkeys(table["line"])
    }
    charts = [show.Chart("Miner sum of the bond lines", "Span (m)", "Miner sum", along, log_y=True, limit=1)] * bool(
        by_piece.any()
    )
    if not life.flaws:
        return show.Outcome(summary, verdict, tables=tables, charts=charts)
    tables["cracks"] = show.as_columns([{"crack": k} | row for k, row in enumerate(summary["cracks"], 1)])
    growth = [{"crack": k} | row for k, flaw in enumerate(life.flaws, 1) for row in flaw.assessed]
    tables |= {"crack_growth": show.as_columns(growth)} if growth else {}
    lengths = {f"{k}: {f.line}": ([step[0] for step in f.path], f.lengths) for k, f in enumerate(life.flaws, 1)}
    charts.insert(0, show.Chart("Cracks", "Years", "Length (m)", lengths))
    worst = sorted((flaw for flaw in life.flaws if flaw.joined is None), key=lambda flaw: -flaw.utilisation)
    verdict = [*map(_course, worst[:MOST_TOLD]), *_of_laws(life, cracking, notes), *verdict]
    verdict = (
        [f"The life ends after {in_years(end['years'])}: {end['cause']}.", *verdict]
        if end and end["cause"] != life.collapse
        else verdict
    )
    figures = {"End of life": in_years(end["years"]) if end else "not reached"}
    return show.Outcome(summary, verdict, figures, tables, {"cracks": "Cracks"}, charts)


def _crack(flaw: Flaw, flaws: list[Flaw]) -> dict[str, Any]:
    """One that has joined another ends as that one does. Its years count from its first day."""
    (since, start, end), last = flaw.path[0], flaw
    while last.joined is not None:
        last = flaws[last.joined]
    critical = flaw.critical or last.critical
    return {
        "line": flaw.line,
        "span_m": (start + end) / 2,
        "initial_length_m": end - start,
        "final_length_m": last.length,
        "years_to_critical": critical and max(critical.years - since, 0.0),
        "origin": flaw.origin,
        "since_years": since,
        "critical_length_m": critical and critical.length,
        "critical_because": critical and critical.cause,
        "final_start_m": last.stretch[1],
        "final_end_m": last.stretch[2],
        "joined": None if flaw.joined is None else flaw.joined + 1,
    }


def _course(flaw: Flaw) -> str:
    since, name = flaw.path[0][0], in_words(flaw)
    began = f", which starts after {in_years(since)}," if flaw.origin == "started" else ""
    grew = f"grows from {flaw.lengths[0]:.3g} to {flaw.length:.3g} m"
    if f"{flaw.lengths[0]:.3g}" == f"{flaw.length:.3g}":
        grew = f"stays {flaw.length:.3g} m long"
    fate = f"Its utilisation under the ultimate load reaches {flaw.utilisation:.2g}."
    if flaw.critical:
        years = flaw.critical.years - since
        fate = f"It is critical {f'after {in_years(years)}' if years > 0 else 'from the start'}."
    return f"{name[0].upper()}{name[1:]}{began} {grew}. {fate if flaw.assessed else ''}".strip()


def _of_laws(life: Life, cracking: Cracking, notes: Notes) -> list[str]:
    """What the verdict must say of the debonds' Paris laws."""
    lines, blade = [], cracking.structure.mesh.blade
    for flaw in life.flaws:
        if flaw.line in cracking.delaminations.known:
            continue
        paris = cracking.debonds.interface_of(flaw).paris
        adhesive = adhesive_of(blade.tail_bond if flaw.line == TRAILING_EDGE else blade.foot_bond).name
        if paris is None:
            lines.append("The growth of debonds is not assessed: that needs 'paris' in bonds.interface, and 'grow'.")
        elif paris is MEASURED_PARIS:
            law = f"da/dN = {1e3 * paris.C:g} mm (G / Gc)^{paris.m:g}"
            own = "measured on cracked laps" if adhesive == USUAL_ADHESIVE else f"assumed for {adhesive}: it is that"
            lines.append(
                f"The Paris law, {law}, is {own} of {USUAL_ADHESIVE}. That it holds at every mode mix, and down to "
                "any G without a threshold, is assumed."
            )
        if (whole := max((row.get("buckles_when_whole", 0) for row in flaw.assessed), default=0)) > OWN_BUCKLE:
            notes.warn(
                f"Beside {in_words(flaw)}, the walls have a buckling utilisation of {whole:.2g} even without it. The "
                "debond counts only by how much it raises that. Check them with an 'envelope'."
            )
        notes.assume(
            "Debonds run across the bond's whole width. Their G is linear in the load, with contact but no friction. "
            "Whether one runs is judged with its opening and tearing amplified by the nearness of buckling. Its growth "
            "is not, and the flattening of a bent section is left out. In the plies' stresses its faces may overlap."
        )
    return list(dict.fromkeys(lines))
