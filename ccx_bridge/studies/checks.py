"""The checks of a design: each one's utilisation, its error from the mesh, its place, and whether it passes."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np

from ..arrays import Floats
from ..mesh.blade_mesh import BladeMesh
from ..report import outcome as show
from ..strength.utilisation import PARTS, PlyUtilisation
from .wording import in_a_row

_SUBJECTS = {"fibre": "fibres", "core": "cores", "bond": "bond lines"}
_LOADS = {"fatigue": "in fatigue", "ultimate": "under the ultimate load"}
_LOADS |= {"ultimate_aged": "under the ultimate load after ageing"}
_OTHERS = {"deflection_tip": "tip deflection", "deflection_tower": "tower clearance", "bond_lines": "cohesive elements"}
_OTHERS |= {"core_wrinkling": "wrinkling of faces", "core_crimping": "shear crimping of sandwiches"}
_OTHERS |= {"buckling_imperfect": "buckling with an imperfection"}
_OTHERS |= {"bond_debond": "debonds under the ultimate load"}
_OTHERS |= {"matrix_delamination": "delaminations under the ultimate load"}


@dataclass(frozen=True)
class Check:
    """`utilisation` is None if it is not assessed. `error` is relative. `raw` is the utilisation without averaging.

    `by_row` is the utilisation in each row of the mesh. For a check of the whole blade, which `is_local` is not, it
    only shows where the mesh matters. `by_element` is that in each element, and `in_stack` that in each ply of the
    worst. The worst value was in the row and column `spot` of those that were assessed, and under the `load` of that
    number. `rising` is a way of failing that coarse meshes underrate, so that it may govern on a finer one.
    """

    name: str
    utilisation: float | None
    place: dict[str, Any] | None = None
    by_row: Floats | None = field(default=None, compare=False)
    is_local: bool = True
    error: float | None = None
    raw: float | None = None
    by_element: Floats | None = field(default=None, compare=False)
    in_stack: Floats | None = field(default=None, compare=False)
    spot: tuple[int, int] | None = None
    load: int | None = None
    rising: "Check | None" = None

    @classmethod
    def on_elements(cls, name: str, mesh: BladeMesh, by_element: Floats, place: dict[str, Any]) -> "Check":
        by_row = np.zeros(len(mesh.spans) - 1)
        np.fmax.at(by_row, mesh.row, by_element)
        return cls(name, float(np.nanmax(by_element)), place, by_row, by_element=by_element)

    @property
    def passes(self) -> bool | None:
        """None if it is not assessed, or if the limit lies within its error."""
        if self.utilisation is None or abs(self.utilisation - 1) < (self.error or 0) * self.utilisation:
            return None
        return self.utilisation <= 1

    @property
    def is_undecided(self) -> bool:
        return self.utilisation is not None and self.passes is None

    @property
    def words(self) -> str:
        part, _, load = self.name.partition("_")
        return f"{_SUBJECTS.get(part, part)} {_LOADS[load]}" if load in _LOADS else _OTHERS.get(self.name, self.name)

    @property
    def figure(self) -> str:
        return f"{self.utilisation:.3g} ± {show.rounded(100 * (self.error or 0), 2)} %"


def part_checks(found: PlyUtilisation, load: str) -> list[Check]:
    """One for each part that the blade has. `load` ends their names."""
    mesh, checks = found.mesh, []
    for part in PARTS:
        if (values := found.of_part(part)) is None:
            continue
        if np.isnan(values).all():
            checks.append(Check(f"{part}_{load}", None))
            continue
        ply, way = np.unravel_index(np.nanargmax(values), values.shape)
        place = mesh.point_place(int(ply) * mesh.points_per_ply) | {found.kind: found.ways[way]}
        by_ply, by_element = np.fmax.reduce(values, axis=1), np.full(len(mesh.elements), np.nan)
        np.fmax.at(by_element, mesh.element_of_ply, by_ply)
        check = Check.on_elements(f"{part}_{load}", mesh, by_element, place)
        in_stack = by_ply[mesh.element_of_ply == mesh.element_of_ply[ply]]
        checks.append(replace(check, in_stack=in_stack, spot=(int(ply), int(way))))
    return checks


def with_errors(checks: Sequence[Check], estimated: Sequence[Check]) -> list[Check]:
    """With the errors of their namesakes."""
    errors = {check.name: check.error for check in estimated}
    return [replace(check, error=None if check.utilisation is None else errors.get(check.name)) for check in checks]


def with_raw_peaks(checks: Sequence[Check], raw: Sequence[Check]) -> list[Check]:
    peaks = {check.name: check.utilisation for check in raw}
    return [replace(check, raw=peaks.get(check.name)) for check in checks]


def passes(checks: Sequence[Check]) -> bool | None:
    """False if a check fails; else None if one is within its error of the limit, or if none is assessed."""
    if any(check.passes is False for check in checks):
        return False
    return None if any(check.is_undecided for check in checks) else any(check.passes for check in checks) or None


def governing(checks: Sequence[Check]) -> Check | None:
    return max((check for check in checks if check.utilisation), key=lambda check: check.utilisation or 0, default=None)


def verdict(checks: Sequence[Check], subject: str, elements: int, ends: str | None = None) -> list[str]:
    """Does it pass, what governs, and what is left open. `subject` begins the first sentence.

    What `ends` the blade fails it, whatever the checks say."""
    if not (worst := governing(checks)):
        return ["Nothing can be checked: the blade has no strengths, and no limit is given."]
    failing = sorted((c for c in checks if c.passes is False), key=lambda check: -(check.utilisation or 0))
    undecided = [check for check in checks if check.is_undecided]
    if failing:
        lines = [f"{subject} fails. Utilisations above 1: {_listed(failing)}."]
    elif ends:
        lines = [f"{subject} fails, because {ends}."]
    elif undecided:
        under, _, who = f"{subject[0].lower()}{subject[1:]}".rpartition(", ")
        lines = [f"This mesh cannot tell whether {who} passes {under}".strip() + "."]
    elif all(check.name.startswith("bond") for check in checks if check.utilisation is not None):
        lines = ["No ply can be checked, for want of strengths: give them under 'materials'. The bonds pass."]
    else:
        lines = [f"{subject} passes every check that is assessed."]
    where = f", {show.in_words(worst.place)}" if worst.place and "span_m" in worst.place else ""
    lines.append(f"What governs: {worst.words}, with a utilisation of {worst.figure}{where}.")
    if worst.place and "detail" in worst.place:
        lines.append(_of_detail(worst, worst.place))
    if undecided:
        advice = "" if failing or ends else f" {_to_settle(undecided, elements)}"
        lines.append(f"Too near the limit to tell: {_listed(undecided)}.{advice}")
    if skipped := [check.words for check in checks if check.utilisation is None]:
        lines.append(f"Not assessed: {in_a_row(skipped)}.")
    return lines


def _listed(checks: Sequence[Check]) -> str:
    return in_a_row([f"{check.words} ({check.figure})" for check in checks])


def _of_detail(check: Check, place: dict[str, Any]) -> str:
    raw = f" (its raw peak on this mesh is {check.raw:.3g})" if check.raw else ""
    mend = "Set 'smooth: true' if the real blade has none." * ("crease" in place["detail"])
    closer = f"A sub-model can look closer, with 'place: {{span: {place['span_m']:.4g}, side: \"{place['side']}\"}}'."
    return f"That is at {place['detail']}, which is assessed at the stress length{raw}. {mend or closer}"


def _to_settle(undecided: Sequence[Check], elements: int) -> str:
    """Errors fall about as 1 / elements. Half the margin leaves room for the utilisation to move."""
    margins = [abs(1 - 1 / (check.utilisation or 1)) for check in undecided]
    if min(margins) < 0.01:
        return "That is too near the limit for a finer mesh to settle: change the design or the factors."
    needed = elements * max(2 * (check.error or 0) / margin for check, margin in zip(undecided, margins, strict=True))
    return (
        f"To settle it, set 'mesh: {{accuracy: {min(min(margins) / 2, 0.05):.1g}}}' without 'elements', or take about "
        f"{float(f'{needed:.1g}'):,.0f} elements."
    )


def with_checks(outcome: show.Outcome, checks: Sequence[Check], subject: str, ends: str | None = None) -> show.Outcome:
    """The outcome, headed by its checks. `ends` is as in `verdict`."""
    rows = [
        {"name": c.name, "utilisation": c.utilisation, "error": c.error, "passes": c.passes, "place": c.place}
        | {"raw_utilisation": c.raw}
        for c in checks
    ]
    result, worst = False if ends else passes(checks), governing(checks)
    figures = {"Verdict": {True: "passes", False: "fails", None: "undecided" if worst else "not assessed"}[result]}
    figures |= {"Largest utilisation": worst.figure} if worst else {}
    return replace(
        outcome,
        summary=outcome.summary | {"checks": rows, "passes": result},
        verdict=[*verdict(checks, subject, outcome.summary["elements"], ends), *outcome.verdict],
        figures=figures | outcome.figures,
        tables=outcome.tables | {"checks": show.as_columns([_table_row(check) for check in checks])},
        checks=[_in_words(check) for check in checks],
    )


def _in_words(check: Check) -> dict[str, str]:
    place, is_known = check.place or {}, check.utilisation is not None
    if check.name.startswith("core") and "mode" in place:  # it has neither fibres nor matrix
        place = place | {"mode": place["mode"].removeprefix("fibre_").removeprefix("matrix_")}
    where = show.in_words(place) if "span_m" in place else ""
    where += f", at {place['detail']}" if "detail" in place else ""
    where += f", under {place['case']}" if "case" in place else ""
    return {
        "check": check.words,
        "utilisation": "at most " * (place.get("kind") == "upper bound") + f"{check.utilisation:.3g}"
        if is_known
        else "–",
        "error": f"± {show.rounded(100 * check.error, 2)} %" if is_known and check.error else "–",
        "limit": "1",
        "result": _table_row(check)["result"],
        "place": where,
    }


def _table_row(check: Check) -> dict[str, Any]:
    place = check.place or {}
    said = {True: "passes", False: "fails", None: "undecided" if check.is_undecided else "not assessed"}
    return {
        "check": check.name,
        "utilisation": check.utilisation,
        "error_percent": check.error and 100 * check.error,
        "result": said[check.passes],
        "raw_peak": check.raw,
    } | {key: place.get(key) for key in ("span_m", "side", "ply", "detail")}
