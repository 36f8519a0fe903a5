"""Where a blade mesh's lengthwise lines run, so that they follow webs, corners and zone borders.

Every station has the same number of nodes. The trailing edge, its two corners, the leading edge and the web feet each
own one line. Zone borders may cross, start and stop, so between two owned lines they are sorted station by station
into slots. A line with nothing to follow at a station floats between its neighbours.
"""

from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from ..arrays import Flags, Floats, Ints, midpoints
from ..blade.airfoil import turning_angles
from ..blade.definition import Blade
from ..blade.shape import Section

NARROWEST = 0.003  # share of the perimeter: borders closer than this fall on one line
TURN_WEIGHT = 0.38  # share of the lines spent on curvature
BESIDE_BORDER = (0.35, 0.6, 0.85)  # the first columns beside a web or a zone's border, over the others of their panel
GRADED_FROM = (35, 45)  # columns: fewer are needed for the curvature, and from the second on they are graded in full
SMOOTHING_PASSES = 25
TAIL_CUT = 0.003  # share of the chord that is cut off a sharp trailing edge, to leave room for its bond


@dataclass
class MeshLine:
    """An arc at every station, and whether there is anything to follow there."""

    arcs: Floats
    active: Flags

    def held(self) -> "MeshLine":
        """With the nearest active arc at the stations where it is not active."""
        stations = np.arange(len(self.arcs))
        return MeshLine(np.interp(stations, stations[self.active], self.arcs[self.active]), self.active)


@dataclass(frozen=True)
class Columns:
    """`arcs` is stations x lines, from 0 to 1. `web_feet` gives each web's two lines, and `tail` those of the
    trailing edge's corners."""

    arcs: Floats
    web_feet: dict[str, tuple[int, int]]
    leading_edge: int
    tail: tuple[int, int]


def lay_columns(blade: Blade, positions: Floats, sections: list[Section], count: int) -> Columns:
    names, owned = _owned_lines(blade, positions, sections)
    borders = _borders(blade, positions, sections)
    slots, slot_of = [owned[0]], {}
    for name, (before, after) in zip(names[1:], pairwise(owned), strict=True):
        slots += [*_slots_between(before, after, borders), after]
        slot_of[name] = len(slots) - 1
    metrics = [_metric(section) for section in sections]
    nominal = np.array([np.interp([s.arcs[i] for s in slots], *metric) for i, metric in enumerate(metrics)])
    widths = np.diff(nominal, axis=1)
    lines = np.concatenate([[0], np.cumsum(_divisions(np.sqrt((widths**2).mean(axis=0)), count))])
    is_owned = np.isin(np.arange(len(slots)), [0, *slot_of.values()])
    wanted, active = np.array([s.arcs for s in slots]).T, np.array([s.active for s in slots]).T
    pins = [_pinned(wanted[i], active[i], is_owned, lines) for i in range(len(positions))]
    is_plain = np.isin(np.arange(len(slots)), [0, *(slot_of[name] for name in names[1:] if not name[1])])
    places = [(lines[pinned], nominal[i, pinned]) for i, pinned in enumerate(pins)]
    measures = _floated(places, _graded(lines, lines[~is_plain]) ** np.interp(count, GRADED_FROM, [0, 1]))
    arcs = np.array([np.interp(at, measure, arc) for at, (arc, measure) in zip(measures, metrics, strict=True)])
    line_of = {name: int(lines[slot]) for name, slot in slot_of.items()}
    feet = {w.name: (line_of[w.name, 1], line_of[w.name, 2]) for w in blade.webs if (w.name, 1) in line_of}
    return Columns(arcs, feet, line_of["nose", 0], (line_of["suction corner", 0], line_of["pressure corner", 0]))


def _beside_stations(in_rows: list[bool]) -> Flags:
    return np.array([False, *in_rows]) | np.array([*in_rows, False])


def _owned_lines(
    blade: Blade, positions: Floats, sections: list[Section]
) -> tuple[list[tuple[str, int]], list[MeshLine]]:
    """In the order of their arcs, pushed apart where they would touch."""
    always = np.ones(len(positions), bool)
    feet = {}
    for web in blade.webs:
        if (active := _beside_stations([blade.has_web(web, at) for at in midpoints(positions)])).any():
            feet[web.name] = (
                MeshLine(web.suction(positions), active).held(),
                MeshLine(web.pressure(positions), active).held(),
            )
    order = sorted(feet, key=lambda name: float(np.mean(feet[name][0].arcs - feet[name][1].arcs)))
    tail = np.array([tail_corners(section) for section in sections])
    named = [(("start", 0), MeshLine(0.0 * positions, always)), (("suction corner", 0), MeshLine(tail[:, 0], always))]
    named += [((name, 1), feet[name][0]) for name in order]
    named += [(("nose", 0), MeshLine(np.array([section.leading_edge for section in sections]), always))]
    named += [((name, 2), feet[name][1]) for name in order[::-1]]
    named += [
        (("pressure corner", 0), MeshLine(tail[:, 1], always)),
        (("end", 0), MeshLine(0.0 * positions + 1, always)),
    ]
    lines = [line for _, line in named]
    for i in range(len(positions)):
        present = [line for line in lines[1:-1] if line.active[i]]
        gaps = 4 * NARROWEST * np.arange(len(present))
        arcs = np.array([line.arcs[i] for line in present]) - gaps
        spread = (np.maximum.accumulate(arcs) + np.minimum.accumulate(arcs[::-1])[::-1]) / 2
        for line, arc in zip(present, spread.clip(arcs[0], arcs[-1]) + gaps, strict=True):
            line.arcs[i] = arc
        for k, line in enumerate(lines):
            if not line.active[i]:
                ceiling = next(later.arcs[i] for later in lines[k:] if later.active[i])
                line.arcs[i] = np.clip(line.arcs[i], lines[k - 1].arcs[i], ceiling)
    return [name for name, _ in named], lines


def tail_corners(section: Section) -> tuple[float, float]:
    """The arcs at which the two sides end: a flatback's corners, or just short of a sharp or a round edge.

    The cut fades as the airfoil's own base grows, so that the edge has no step along the span.
    """
    base, share = section.arcs[[1, -2]], section.chordwise[[1, -2]].min() - TAIL_CUT
    cut = np.array([section.arc_at(share, suction) for suction in (True, False)]) - base
    kept = max(1 - base[0] / max(cut[0] - cut[1], NARROWEST), 0.0)
    first, last = base + kept * cut
    return float(first), float(last)


def _borders(blade: Blade, positions: Floats, sections: list[Section]) -> list[MeshLine]:
    """The section's corners and the layers' edges, with those that run together made one."""
    corners = np.array([section.arcs[list(section.corner_points)] for section in sections])
    turns = np.array([np.abs(turning_angles(s.outline[1:-1]))[np.array(s.corner_points, int) - 1] for s in sections])
    found = [MeshLine(arcs, turn > np.radians(10)) for arcs, turn in zip(corners.T, turns.T, strict=True)]
    for layer in blade.layers:
        if layer.web is None:
            start, width = np.array([layer.extent(at) for at in positions]).T
            present = _beside_stations([layer.is_present(at) for at in midpoints(positions)])
            found += [MeshLine(edge % 1, present & (width > 0) & (width < 1)) for edge in (start, start + width)]
    borders: list[MeshLine] = []
    for line in (line.held() for line in found if line.active.any()):
        for index, known in enumerate(borders):
            apart, both = np.abs(known.arcs - line.arcs), known.active & line.active
            if apart[both].max() < NARROWEST if both.any() else apart[line.active].min() < 0.02:
                borders[index] = MeshLine(
                    np.where(known.active, known.arcs, line.arcs), known.active | line.active
                ).held()
                break
        else:
            borders.append(line)
    return borders


def _slots_between(before: MeshLine, after: MeshLine, borders: list[MeshLine]) -> list[MeshLine]:
    low, high = before.arcs + NARROWEST * before.active, after.arcs - NARROWEST * after.active
    inside = [MeshLine(line.arcs, line.active & (line.arcs > low) & (line.arcs <= high)) for line in borders]
    if not (inside := [line for line in inside if line.active.any()]):
        return []
    arcs = np.array([line.arcs for line in inside]).clip(before.arcs, after.arcs)
    order = np.argsort(arcs, axis=0, kind="stable")
    active = np.take_along_axis(np.array([line.active for line in inside]), order, axis=0)
    return [MeshLine(*slot) for slot in zip(np.take_along_axis(arcs, order, axis=0), active, strict=True)]


def _metric(section: Section) -> tuple[Floats, Floats]:
    """Arcs, and a measure along them that counts both length and smooth turning."""
    turns = np.concatenate([[0], np.abs(turning_angles(section.outline[1:-1])), [0]])
    turns[[1, -2, *section.corner_points]] = 0
    measure = (1 - TURN_WEIGHT) * section.arcs + TURN_WEIGHT * (np.cumsum(turns) - turns / 2) / (2 * np.pi)
    return section.arcs, measure / measure[-1]


def _divisions(widths: Floats, count: int) -> Ints:
    """At least one column for each width, then always one more for the widest."""
    divisions = np.ones(len(widths), int)
    while divisions.sum() < count or (widths / divisions).max() > 2 / count:
        divisions[np.argmax(widths / divisions)] += 1
    return divisions


def _graded(lines: Ints, borders: Ints) -> Floats:
    """The relative width of each column. `lines` part the panels, and columns narrow towards the `borders`."""
    widths = np.ones(lines[-1])
    for start, end in pairwise(lines):
        for count, share in enumerate(BESIDE_BORDER[: (end - start - 1) // 2]):
            widths[start + count] = share if start in borders else 1
            widths[end - 1 - count] = share if end in borders else 1
    return widths


def _pinned(arcs: Floats, active: Flags, is_owned: Flags, lines: Ints) -> Ints:
    """The slots that follow their arc at one station: owned ones, then borders that leave room between."""
    pinned = np.flatnonzero(active & is_owned)
    for slot in np.flatnonzero(active & ~is_owned):
        at = int(np.searchsorted(pinned, slot))
        beside = pinned[at - 1 : at + 1]
        if (
            np.abs(arcs[beside] - arcs[slot]) >= NARROWEST / 2 * np.maximum(np.abs(lines[beside] - lines[slot]), 2)
        ).all():
            pinned = np.insert(pinned, at, slot)
    return pinned


def _floated(pins: list[tuple[Ints, Floats]], shares: Floats) -> Floats:
    """stations x lines, given each station's pinned lines and their places, and the columns' relative widths.

    Column widths are smoothed along the span, because a line that jumps sideways on a curved wall warps its elements.
    """
    widths = np.tile(shares, (len(pins), 1))
    for _ in range(SMOOTHING_PASSES):
        sums = np.pad(np.cumsum(widths, axis=1), ((0, 0), (1, 0)))
        places = np.array([np.interp(row, row[lines], at) for row, (lines, at) in zip(sums, pins, strict=True)])
        widths = np.pad(np.diff(places, axis=1), ((1, 1), (0, 0)), mode="edge")
        widths = (widths[:-2] + widths[1:-1] + widths[2:]) / 3
    return places
