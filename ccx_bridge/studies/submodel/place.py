"""Choosing where a sub-model is cut: as the study says, as an earlier run found, or at the parent's worst place."""

import json
import re
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from ...arrays import Flags, Floats, midpoints
from ...blade.definition import Blade
from ...blade.details import details_of
from ...errors import InputError, choices
from ...files.text import read_text
from ...mesh.blade_mesh import BladeMesh
from ...notes import Notes
from ...submodel.joints import Joint
from ..folder import SUMMARY
from .keys import FLAW_ROOM, Detail, PlaceEntry, Settings
from .parent import Parent

SIDES = ("suction", "pressure", "trailing edge")
LEAST_LENGTH = 0.3  # of a solid section, in chords
ROUND_END = 0.6  # in chords: the same where a web ends in its middle
SHORTEST = 0.004  # of the blade: the shells' rows are no shorter than a third of this
FARTHEST_MOVE = 0.5  # in chords, from a span that the study gives


@dataclass(frozen=True)
class Wish:
    """What the study fixes of the place. `side` is one of SIDES."""

    position: float | None
    side: str | None
    chord: float | None
    web: str | None


def wish_of(place: PlaceEntry | str, blade: Blade, folder: Path, notes: Notes) -> Wish:
    if isinstance(place, str):
        name, place = place, _worst_of_run(folder / place)
        notes.assume(f"The place is the worst one of the run in '{name}'.")
    tip, webs = float(blade.shape.span(1.0)), [web.name for web in blade.webs]
    if place.span is not None and place.span > tip * (1 + 1e-6):
        raise InputError(f"the span {place.span:g} m is not on the blade, which runs from 0 to {tip:g} m")
    side, web = place.side and place.side.removesuffix(" side").replace("trailing_", "trailing "), place.web
    if place.side and side not in SIDES:
        side, web = None, re.sub(r"^web '(.*)'$", r"\1", place.side)
        if web == place.side and web not in webs:
            raise InputError(f"unknown side '{web}'. {choices(web, [*SIDES, *webs])}")
    if web is not None and web not in webs:
        raise InputError(f"the web '{web}' is not defined. {choices(web, webs)}")
    if web and side == "trailing edge":
        raise InputError(f"web '{web}' has no foot on the trailing edge")
    return Wish(None if place.span is None else float(blade.shape.position(place.span)), side, place.chord, web)


def _worst_of_run(path: Path) -> PlaceEntry:
    path = path / SUMMARY if path.is_dir() else path
    try:
        summary = json.loads(read_text(path))
        worst = summary.get("first_failure") or summary.get("max_miner_place") or summary["failure_indices"]["hashin"]
        return PlaceEntry(span=worst["span_m"], side=worst["side"], chord=worst.get("chord_share"))
    except (ValueError, KeyError, TypeError, AttributeError):
        raise InputError(f"{path} names no worst place: it must be the summary of a static or a life run") from None


def chosen_element(parent: Parent, wish: Wish, detail: Detail | None) -> int:
    """The worst of the shells that have the detail and fit the wish, or else the one nearest to those that fit it."""
    mesh, position = parent.mesh, wish.position
    there = np.ones(len(mesh.row), bool) if position is None else mesh.row == parent.shells.row_at(position)
    where = "" if position is None else f" at {mesh.blade.shape.span(position):.4g} m span"
    candidates, fitting = there & _with_detail(mesh, detail), _fitting(mesh, wish, there)
    if not candidates.any() or not fitting.any():
        raise InputError(f"the blade has no web{f' {wish.web!r}' * bool(wish.web)}{where}")
    if position is None and parent.severity.max() < 0:
        raise InputError("no ply has a strength by which to find the worst place: give its 'span'")
    if (both := candidates & fitting).any():
        return int(np.where(both, parent.severity, -2).argmax())
    worst = mesh.centres[np.where(fitting, parent.severity, -2).argmax()]
    places = np.where(mesh.wall[:, None] > 0, _feet(mesh), mesh.centres)
    return int(np.where(candidates, np.linalg.norm(places - worst, axis=1), np.inf).argmin())


def counterpart(first: BladeMesh, element: int, mesh: BladeMesh, row: int, wish: Wish, detail: Detail | None) -> int:
    """The element in a row of another mesh that stands for one chosen on the first."""
    same = (mesh.row == row) & (mesh.wall == first.wall[element]) & _with_detail(mesh, detail)
    if not same.any():
        raise InputError(f"the {first.side(element)} ends before {mesh.spans[row : row + 2].mean():.4g} m span")
    lines, own_lines = mesh.arcs[row : row + 2].mean(axis=0), first.arcs[first.row[element] :][:2].mean(axis=0)
    if first.wall[element]:
        apart = _height_shares(mesh) - _height_shares(first)[element]
    else:
        arc = midpoints(own_lines)[first.column[element]]
        if wish.chord is not None and detail == "ply_drop":  # a long row's edges may have strayed from that place
            section = mesh.blade.shape.section(float(mesh.positions[row : row + 2].mean()))
            arc = section.arc_at(wish.chord, joint_at(first, element).on_suction_side)
        apart = (np.clip(arc, lines[:-1], lines[1:]) - arc)[mesh.column]
    return int(np.where(same, np.abs(apart), np.inf).argmin())


def _height_shares(mesh: BladeMesh) -> Floats:
    """For the elements of a web, from the suction side."""
    return (mesh.column + 0.5) / (mesh.column[mesh.wall > 0].max(initial=0) + 1)


def joint_at(mesh: BladeMesh, element: int) -> Joint:
    web = mesh.blade.webs[mesh.wall[element] - 1].name if mesh.wall[element] else None
    return Joint(web, bool(_on_suction_side(mesh)[element]))


def _on_suction_side(mesh: BladeMesh) -> Flags:
    return np.where(mesh.wall > 0, _height_shares(mesh) < 0.5, mesh.column < mesh.leading_edge)


def _feet(mesh: BladeMesh) -> Floats:
    """For the elements of a web, the middle of the edge that is nearer to the skin."""
    return mesh.nodes[np.where(_on_suction_side(mesh), mesh.elements[:, 7], mesh.elements[:, 5])]


def _with_detail(mesh: BladeMesh, detail: Detail | None) -> Flags:
    at_foot = (mesh.wall > 0) & np.isin(mesh.column, [0, mesh.column[mesh.wall > 0].max(initial=0)])
    at_tail = (mesh.wall == 0) & np.isin(mesh.column, [mesh.lines.tail[0], mesh.lines.tail[1] - 1])
    return {"web_joint": at_foot, "web_end": at_foot, "trailing_edge": at_tail, None: at_foot | at_tail}.get(
        detail, ~mesh.tail
    )


def _fitting(mesh: BladeMesh, wish: Wish, there: Flags) -> Flags:
    if wish.side == "trailing edge":
        return there & _with_detail(mesh, "trailing_edge")
    fitting = there & (_on_suction_side(mesh) == (wish.side == "suction") if wish.side else True)
    if wish.web:
        return fitting & (mesh.wall == 1 + [web.name for web in mesh.blade.webs].index(wish.web))
    if wish.chord is None:
        return fitting
    nearest, sides = np.zeros(len(fitting), bool), _on_suction_side(mesh)
    for row in np.unique(mesh.row[fitting]):
        section = mesh.blade.shape.section(float(midpoints(mesh.positions)[row]))
        for suction in (True, False):
            lines = mesh.arcs[row : row + 2].mean(axis=0)
            column = np.clip(np.searchsorted(lines, section.arc_at(wish.chord, suction)) - 1, 0, len(lines) - 2)
            nearest |= (mesh.row == row) & (mesh.wall == 0) & (mesh.column == column) & (sides == suction)
    return fitting & nearest if (fitting & nearest).any() else nearest


def web_end_near(mesh: BladeMesh, element: int, position: float, anywhere: bool) -> float | None:
    """The position of the nearest end of the element's web, short of root and tip, if it is within a stress length."""
    ends = [
        own.position for own in details_of(mesh.blade) if own.kind == "web end" and own.walls[1] == mesh.wall[element]
    ]
    nearest = min(ends, key=lambda end: abs(end - position), default=None)
    if nearest is None and anywhere:
        raise InputError(f"the {mesh.side(element)} runs from the root to the tip, so it has no end to model")
    reach = np.inf if anywhere else mesh.stress_lengths[mesh.row[element]] / mesh.blade.shape.length
    return nearest if nearest is not None and abs(nearest - position) <= reach else None


def extent_round_end(study: Settings, blade: Blade, end: float) -> float:
    """Half the solid's length, as a position."""
    wanted = (study.solid.length or ROUND_END * float(blade.shape.chord(end))) / blade.shape.length / 2
    return min(max(wanted, SHORTEST), end, 1 - end)


def section_extent(study: Settings, blade: Blade, position: float, given: bool, notes: Notes) -> tuple[float, float]:
    """The middle of the solid section and half its length, as positions.

    It is a chord long, or less where a layer ends nearby, and it stops at the root, the tip and the ends of webs.
    """
    length, chord, span = blade.shape.length, float(blade.shape.chord(position)), blade.shape.span
    ends = np.unique([0, 1, *(end for layer in blade.layers if layer.courses for end in np.round(layer.span_ends, 7))])
    webs = np.array([[blade.has_web(web, at) for web in blade.webs] for at in midpoints(ends)])
    stops = ends[np.pad(np.diff(webs, axis=0).any(axis=1), 1, constant_values=True)]
    first, last = stops[np.searchsorted(stops[1:-1], position, "right") + np.arange(2)]
    for_flaw = FLAW_ROOM * study.flaw.longest if study.flaw else 0.0
    least = max(study.solid.length or LEAST_LENGTH * chord, for_flaw, SHORTEST * length) / length / 2
    middle = float(np.clip(position, first + least, last - least))
    if 2 * least > last - first or (given and abs(middle - position) * length > FARTHEST_MOVE * chord):
        raise InputError(
            f"a solid section of {2 * least * length:.3g} m{', as the flaw needs it,' * bool(study.flaw)} does not fit "
            f"at {span(position):.4g} m span: the blade or a web ends at {span(first):.4g} m and at {span(last):.4g} m"
        )
    if abs(middle - position) > 1e-9:
        moved = f"from {span(position):.4g} m to {span(middle):.4g} m span"
        notes.warn(f"The sub-model was moved {moved}, away from the end of the blade or of a web.")
    half = least if study.solid.length else max(least, min(chord / length / 2, np.abs(ends - middle).min()))
    if (inside := ends[np.abs(ends - middle) < half - 1e-6]).size and study.kind != "ply_drop":
        notes.warn(f"A layer ends at {span(inside[0]):.4g} m span, but the solid section has one layup throughout.")
    return middle, float(half)
