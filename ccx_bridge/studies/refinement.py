"""Estimating the error that the mesh leaves in each check, and refining the mesh until that is small enough.

The error comes from two meshes, one with about twice the elements of the other. Shell stresses converge with about the
square of the elements' size, so the finer mesh's error is about the difference between the two.
"""

from collections.abc import Callable, Sequence
from contextlib import ExitStack
from dataclasses import dataclass, replace
from typing import Generic, TypeVar

import numpy as np

from ..arrays import Floats, midpoints
from ..blade.details import details_of
from ..memory import needed_memory, usable_memory
from ..mesh import rows as spanwise
from ..mesh.blade_mesh import BladeMesh
from ..report import outcome as show
from .checks import Check
from .meshing import Mesher
from .wording import in_a_row

FIRST, MOST = 1400, 20_000  # elements
GROWTH = (1.7, 2.5)  # from one mesh to the next
GRADED_FROM = 3000  # a mesh of a given size is graded by two coarser ones from here on
COARSEST = 500  # below this a mesh says too little of a finer one
FIRST_SAFETY = 1.5  # on Richardson's estimate from the first two meshes, which are seldom fine enough for its law
# Two meshes may agree by chance. This is about the scatter between meshes of the reference blades, at 2 FIRST elements.
LEAST_ERROR = 0.03
NEGLIGIBLE = 0.002  # of the largest utilisation: smaller ones need no more accuracy than this one would
# A check below this share of both its limit and the largest utilisation refines no mesh of over so many elements.
MINOR, MINOR_UP_TO = 0.1, 4 * FIRST
NEAR = 0.8  # of a check's utilisation: the first mesh doubts every detail above this
SHORTENING = 1.7  # of the rows in which a check's error arises

Found = TypeVar("Found")
# Solves on a mesh. What it enters on the stack stays open for as long as that mesh is the finest.
Assess = Callable[[BladeMesh, ExitStack], tuple[Found, list[Check]]]


@dataclass(frozen=True)
class Level:
    """One mesh of a sequence. `doubt` is, for each of its rows, the largest error that a check has from there."""

    spans: Floats
    elements: int
    checks: list[Check]
    doubt: Floats


@dataclass(frozen=True)
class Refined(Generic[Found]):
    """What was found on the last mesh, with the checks' errors. It was `made_from` this size and spacing."""

    mesh: BladeMesh
    found: Found
    levels: list[Level]
    made_from: tuple[int, spanwise.Spacing]

    @property
    def checks(self) -> list[Check]:
        return self.levels[-1].checks


def refined(mesher: Mesher, assess: Assess[Found], stack: ExitStack) -> Refined[Found]:
    """On the mesh that the study fixes, or else on the first that meets its accuracy."""
    entry, run = mesher.study.mesh, mesher.run
    planned, spacing, levels = _planned(entry.elements), mesher.spacing, list[Level]()
    own, size = stack.enter_context(ExitStack()), planned[0]
    while True:
        run.progress(f"Solving on {size:,} elements", 0.05 + 0.1 * (1 - 0.6 ** len(levels)))
        mesh, made_from = mesher.mesh(size, spacing), (size, spacing)
        found, checks = assess(mesh, own)
        levels.append(last := _compared(mesh, checks, levels))
        if len(levels) < len(planned):
            size = planned[len(levels)]
        elif entry.elements or not (size := _next_size(mesh, last, entry.accuracy)):
            mesher.state(mesh)
            _state_errors(mesher, levels)
            return Refined(mesh, found, levels, made_from)
        if not entry.elements or entry.elements >= GRADED_FROM:
            spacing = _shortened(mesh, spacing, last.doubt > min(entry.accuracy, 0.05) / 2)
        del found  # it is large, and is about to be replaced
        own.close()


def with_last_checks(last: Refined[Found], checks: list[Check]) -> Refined[Found]:
    """For a study that looks further on its last mesh than on the others: the errors of what it then finds."""
    return replace(last, levels=[*last.levels[:-1], _compared(last.mesh, checks, last.levels[:-1])])


def _planned(elements: int | None) -> list[int]:
    """The sizes that are solved in any case. Of a given size, that one comes last."""
    if not elements:
        return [FIRST, 2 * FIRST]
    if elements >= GRADED_FROM:
        return [elements // 4, elements // 2, elements]
    return [elements // 2 if elements >= 2 * COARSEST else max(2 * elements, COARSEST), elements]


def _next_size(mesh: BladeMesh, last: Level, accuracy: float) -> int:
    """Errors go with 1 / elements. 0 if the mesh is accurate enough, or if no finer one may be tried."""
    inaccurate = _inaccurate(last, accuracy)
    if last.elements > MINOR_UP_TO:
        minor = MINOR * min(max(check.utilisation or 0 for check in last.checks), 1)
        inaccurate = [check for check in inaccurate if (check.utilisation or 0) > minor]
    if not inaccurate:
        return 0
    growth = np.clip(max(check.error or 0 for check in inaccurate) / accuracy, *GROWTH)
    size = min(int(round(growth * last.elements, -2)), MOST)
    return size if size > 1.3 * last.elements and _fits(mesh, size) else 0


def _fits(mesh: BladeMesh, elements: int) -> bool:
    plies = max(len(laminate.plies) for laminate in mesh.laminates)
    return needed_memory(elements, plies) < usable_memory()


def _compared(mesh: BladeMesh, checks: list[Check], before: list[Level]) -> Level:
    elements = len(mesh.elements)
    doubt: Floats = np.zeros(len(mesh.spans) - 1)
    if not before:
        return Level(mesh.spans, elements, checks, _first_doubt(mesh, checks))
    other = before[-1]
    safety = _richardson(mesh, other) * (FIRST_SAFETY if len(before) == 1 else 1)
    least = LEAST_ERROR * np.sqrt(2 * FIRST / elements)
    twins, floor, estimated = {check.name: check for check in other.checks}, _negligible(checks), []
    for check in checks:
        if not check.utilisation:
            estimated.append(replace(check, error=None if check.utilisation is None else 0.0))
            continue
        twin = twins.get(check.name, Check(check.name, 0.0))
        at_worst = safety.max() if check.by_row is None else safety[check.by_row.argmax()]
        difference = at_worst * abs(check.utilisation - (twin.utilisation or 0))
        if check.by_row is None:
            by_row = 0 * doubt
        elif check.is_local and twin.by_row is not None:
            by_row = _possible_excess(mesh, check.by_row, other.spans, twin.by_row, safety)
        else:
            by_row = difference * check.by_row / check.by_row.max()
        if check.rising and twin.rising:
            excess = _overtaking(check, check.rising, twin.rising, safety, other.elements < elements)
            by_row = np.maximum(by_row, excess)
        doubt = np.maximum(doubt, by_row / max(check.utilisation, floor))
        estimated.append(replace(check, error=float(max(max(difference, by_row.max()) / check.utilisation, least))))
    return Level(mesh.spans, elements, estimated, doubt)


def _first_doubt(mesh: BladeMesh, checks: list[Check]) -> Floats:
    """With nothing to compare, 1 in the rows that come near a check's utilisation beside a detail, and else 0."""
    details = mesh.blade.shape.span(np.array([detail.position for detail in details_of(mesh.blade)]))
    apart = np.abs(midpoints(mesh.spans)[:, None] - details).min(axis=1, initial=np.inf) - np.diff(mesh.spans) / 2
    near = [c.by_row > NEAR * c.by_row.max() for c in checks if c.by_row is not None and c.is_local]
    return np.asarray(np.any(near, axis=0) & (apart < mesh.stress_lengths), float)


def _richardson(mesh: BladeMesh, other: Level) -> Floats:
    """For each row, the error over the difference from the other mesh: by Richardson, 1 / |1 - r| for an error that
    goes with the elements' area, where r is the other's area over this one's."""
    rows, other_rows = np.diff(mesh.spans), np.diff(other.spans)
    in_width = (len(mesh.elements) / len(rows)) / (other.elements / len(other_rows))
    in_length = np.interp(midpoints(mesh.spans), midpoints(other.spans), other_rows) / rows
    ratio = in_width * in_length
    return 1 / np.abs(1 - (ratio.clip(1.7, 4) if other.elements < len(mesh.elements) else ratio.clip(0.3, 0.5)))


def _possible_excess(mesh: BladeMesh, own: Floats, other_spans: Floats, other: Floats, safety: Floats) -> Floats:
    """By how much each row's utilisation, with its own error, might lie above the largest.

    So a peak that is still rising counts before it governs. A peak may move between the meshes, so each is taken as
    the largest within a stress length and a row.
    """
    middles, other_rows = midpoints(mesh.spans), np.diff(other_spans)
    longest_row = np.maximum(np.diff(mesh.spans), np.interp(middles, midpoints(other_spans), other_rows))
    reach = mesh.stress_lengths + longest_row / 2

    def nearby(spans: Floats, values: Floats) -> Floats:
        within = (spans[1:] > (middles - reach)[:, None]) & (spans[:-1] < (middles + reach)[:, None])
        return np.where(within, values, 0).max(axis=1)

    here, there = nearby(mesh.spans, own), nearby(other_spans, other)
    return (own + safety * np.abs(here - there) - own.max()).clip(0)


def _overtaking(check: Check, rising: Check, twin: Check, safety: Floats, is_finer: bool) -> Floats:
    """By how much `rising`, once converged, might lie above the check, in the rows that it takes part in. `twin` is
    the same on the other mesh, than which this one `is_finer` or not."""
    assert check.utilisation and rising.utilisation is not None and rising.by_row is not None
    rise = (rising.utilisation - (twin.utilisation or 0)) * (1 if is_finer else -1)
    least_refined = safety[rising.by_row == rising.by_row.max()].max()  # of the rows that move most
    converged = rising.utilisation + least_refined * max(rise, 0)
    return np.asarray(max(converged - check.utilisation, 0) * rising.by_row / rising.by_row.max())


def _negligible(checks: Sequence[Check]) -> float:
    return NEGLIGIBLE * max((check.utilisation or 0 for check in checks), default=0)


def _inaccurate(level: Level, accuracy: float) -> list[Check]:
    floor = _negligible(level.checks)
    return [c for c in level.checks if c.utilisation and (c.error or 0) > accuracy * max(1, floor / c.utilisation)]


def _shortened(mesh: BladeMesh, spacing: spanwise.Spacing, doubtful: np.ndarray) -> spanwise.Spacing:
    row = np.searchsorted(mesh.positions[1:-1], spanwise.GRID)
    return spacing.shortened(np.where(doubtful[row], SHORTENING, 1.0))


def _state_errors(mesher: Mesher, levels: list[Level]) -> None:
    entry, notes, last = mesher.study.mesh, mesher.run.notes, levels[-1]
    how = "is the study's" if entry.elements else f"was refined towards an accuracy of {100 * entry.accuracy:g} %"
    notes.assume(
        f"The mesh {how}. The errors of the checks are those of the mesh alone, estimated from the new blade on "
        f"{levels[-2].elements:,} and {last.elements:,} elements."
    )
    if inaccurate := _inaccurate(last, entry.accuracy):
        listed = in_a_row([f"{check.words} ({show.rounded(100 * (check.error or 0), 2)} %)" for check in inaccurate])
        advice = "Leave out 'mesh.elements' to have it refined." if entry.elements else "No finer mesh was tried."
        notes.warn(f"The mesh leaves errors above {100 * entry.accuracy:g} % in: {listed}. {advice}")


def with_refinement(outcome: show.Outcome, levels: Sequence[Level]) -> show.Outcome:
    """With each check's utilisation on every mesh that was solved."""
    rows = [
        {"elements": level.elements} | {check.name: check.utilisation for check in level.checks}
        for level in sorted(levels, key=lambda level: level.elements)
    ]
    return replace(
        outcome,
        summary=outcome.summary | {"refinement": rows},
        tables=outcome.tables | {"refinement": show.as_columns(rows)},
        shown=outcome.shown | {"refinement": "Utilisations on each mesh"},
    )
