"""A study's recorded files as one load history. Each is read once, and waits on disk."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, field, replace
from pathlib import Path

import numpy as np

from ...arrays import Floats
from ...blade.shape import Shape
from ...errors import InputError
from ...files.references import companions, matches
from ...files.schema import at
from ...files.spool import Spool
from ...mesh.blade_mesh import BladeMesh
from ...notes import Notes
from ..sectional import RowResultants
from ..unit_cases import SECONDS_PER_YEAR, Record
from .channel_names import find_gauges, find_pitch, find_wind
from .counts import read_blocks, read_sequence
from .entries import COMPONENTS, LoadFile, Recorded
from .gauges import FURTHEST, Tap, filled_in, gauge_loads
from .reading import read_series
from .twists import Twist, Twists

# The share of the year that each of some rising mean winds stands for.
WindShares = Callable[[Floats], Floats]
SAME_WIND = 0.5  # m/s: files within this of each other are seeds of one bin


@dataclass(frozen=True)
class _File:
    """`records` recur as often as they do in one pass of the file."""

    entry: int
    taps: tuple[Tap, ...]
    records: list[Record]
    duration: float | None
    wind: float | None


@dataclass
class Recording:
    """A LoadHistory. Files with the same taps share their channels."""

    records: list[Record] = field(default_factory=list)
    files: list[_File] = field(default_factory=list)
    spool: Spool = field(default_factory=Spool)

    @property
    def layouts(self) -> list[tuple[Tap, ...]]:
        return list(dict.fromkeys(file.taps for file in self.files))

    def patterns(self, mesh: BladeMesh) -> Floats:
        return RowResultants(mesh).forces(np.concatenate([filled_in(mesh, taps, mesh.spans) for taps in self.layouts]))

    def series(self) -> Iterator[Floats]:
        layouts = self.layouts
        starts = np.cumsum([0, *map(len, layouts)])
        for file, loads in zip(self.files, self.spool, strict=True):
            index = layouts.index(file.taps)
            yield np.pad(loads, ((0, 0), (starts[index], starts[-1] - starts[index + 1])))


def read_recording(
    given: Recorded,
    study: Path,
    shape: Shape,
    shares: WindShares,
    notes: Notes,
    report: Callable[[str, float], None],
    principal: Twist | None = None,
) -> Recording:
    """`principal` is the twist of the blade's principal axes of bending."""
    twists = Twists(shape, principal, given.structural_twist, study.parent)
    recording, paths = Recording(), []
    for index, entry in enumerate(given.files):
        with at(study, "recorded", "files", index):
            paths += [(index, path) for path in _matching(study.parent, entry.path)]
    for done, (index, path) in enumerate(paths):
        report(f"Reading {path.name}", done / len(paths))
        file, loads = _read(path, index, given, twists, notes)
        recording.files.append(file)
        recording.spool.append(loads)
    for file, passes in zip(recording.files, _passes(recording.files, given, study, shares, notes), strict=True):
        recording.records += [replace(record, repeats=record.repeats * passes) for record in file.records]
    for taps in recording.layouts:
        _state_taps(taps, notes)
    return recording


def _matching(folder: Path, pattern: str) -> list[Path]:
    if not (paths := [path for path in matches(pattern, folder) if path.is_file()]):
        raise InputError(f"no file fits '{pattern}' in {folder.resolve()}")
    halves = {other for path in paths if path.suffix.lower()[:2] in (".s", ".%") for other in companions(path)}
    return [path for path in paths if path not in halves]


def _read(path: Path, index: int, given: Recorded, twists: Twists, notes: Notes) -> tuple[_File, Floats]:
    entry, length = given.files[index], float(twists.shape.span(1.0))
    duration, wind, counts = entry.duration, entry.wind, None
    if entry.type == "series":
        loads, lasts, wind = _read_gauges(path, entry, given, twists, notes)
        duration = duration or lasts
    elif entry.type == "sequence":
        loads = {(entry.component, entry.span): read_sequence(path, entry, notes)}
    else:
        blocks = read_blocks(path, entry)
        counts = blocks.counts.tolist()
        loads = {(name, entry.span): ends[[0, 1, 0]].T.ravel() for name, ends in blocks.ends.items()}
    if (furthest := max(span for _, span in loads)) > 1.01 * length or min(s for _, s in loads) > FURTHEST * length:
        raise InputError(f"{path}: a load at {furthest:g} m cannot be used on a blade of {length:.5g} m")
    if furthest > FURTHEST * length:
        notes.assume(f"Gauges beyond {100 * FURTHEST:g} % of the span are not used.")
    taps = tuple(tap for tap in loads if tap[1] <= FURTHEST * length)
    values = np.stack([loads[tap] for tap in taps], axis=1)
    whole = [Record(len(values), 1.0, duration, wind, path.name)]
    records = whole if counts is None else [Record(3, count, None, wind, path.name) for count in counts]
    return _File(index, taps, records, duration, wind), values


def _read_gauges(
    path: Path, entry: LoadFile, given: Recorded, twists: Twists, notes: Notes
) -> tuple[dict[Tap, Floats], float | None, float | None]:
    """The loads, their duration, and the mean wind."""
    series = read_series(path, notes, entry.sheet).after(given.skip)
    gauges, blade = given.gauges, given.blade or 1
    if not gauges:
        gauges, blade = find_gauges(series, given.blade, given.spans, float(twists.shape.span(1.0)), notes)
        used = ", ".join(name for gauge in gauges[:1] for key in COMPONENTS if (name := getattr(gauge, key)))
        others = " and the span gauges" if len(gauges) > 1 else ""
        notes.assume(f"The loads are those of blade {blade}, from {used}{others}.")
    pitch = series.channel(given.pitch) if given.pitch else find_pitch(series, blade)
    loads, wind = gauge_loads(series, gauges, pitch, twists.shape, notes, twists), entry.wind
    if not (wind or entry.hours or entry.repeats):
        if not (channel := series.channel(given.wind_channel) if given.wind_channel else find_wind(series)):
            raise InputError(
                f"{path}: no channel is known as the wind. Give the file's wind, hours or repeats, or name "
                f"recorded.wind_channel. {series.listed()}"
            )
        notes.assume(f"A file's wind is the mean of its channel {channel}.")
        if (wind := float(series.values(channel, "m/s").mean())) <= 0:
            raise InputError(f"{path}: the mean of '{channel.name}' is {wind:.3g} m/s: give the file's wind or hours")
    return loads, series.duration, wind


def _passes(files: list[_File], given: Recorded, study: Path, shares: WindShares, notes: Notes) -> list[float]:
    """How often each file runs in a year. Files share the time of their entry, or of their wind bin."""
    groups: dict[tuple[str, float], list[_File]] = {}
    lowest = -np.inf
    for file in sorted(files, key=lambda file: file.wind or 0):
        if given.files[file.entry].repeats:
            continue
        if not file.duration:
            with at(study, "recorded", "files", file.entry):
                raise InputError(f"{file.records[0].name} has no time: give its 'repeats' a year, or its 'duration'")
        if file.wind and file.wind > lowest + SAME_WIND:
            lowest = file.wind
        groups.setdefault(("wind", lowest) if file.wind else ("entry", file.entry), []).append(file)
    winds = {key: np.mean([file.wind or 0 for file in group]) for key, group in groups.items() if key[0] == "wind"}
    years = dict(zip(winds, shares(np.array([*winds.values()])), strict=True)) if winds else {}
    passes: dict[int, float] = {}
    for key, group in groups.items():
        hours = given.files[group[0].entry].hours
        seconds = 3600 * hours if hours else SECONDS_PER_YEAR * years.get(key, 1.0)
        passes |= dict.fromkeys(map(id, group), seconds / sum(file.duration or 0 for file in group))
    counted = [passes.get(id(file)) or given.files[file.entry].repeats or 0 for file in files]
    hours = (
        sum(count * (f.duration or 0) for f, count in zip(files, counted, strict=True) if len(f.records) == 1) / 3600
    )
    if hours > 8800:
        notes.warn(f"The recorded series add up to {hours:,.0f} hours a year, which has 8,766.")
    elif hours:
        notes.assume(f"The recorded series stand for {hours:,.4g} hours a year. The rest of the year does no damage.")
    return counted


def _state_taps(taps: tuple[Tap, ...], notes: Notes) -> None:
    spans = {name: [f"{span:.3g}" for own, span in taps if own == name] for name in COMPONENTS}
    known = "; ".join(f"{name} at {', '.join(found)} m" for name, found in spans.items() if found)
    missing = ", ".join(name for name, found in spans.items() if not found)
    unassessed = f" Not recorded, and so not assessed: {missing}." if missing else ""
    notes.assume(f"Recorded loads: {known}." + unassessed)
    if lacking := [name for name in ("flap", "edge") if not spans[name]]:
        notes.warn(f"No {' or '.join(lacking)} moment is recorded, so its damage is left out of the life.")
    notes.assume(
        "Between and beyond gauges, a load keeps its usual shape: thrust for flap, weight for edge, the airfoils' "
        "moment for torsion and rotation for the axial force. Its ratio to that shape runs straight between gauges. "
        "Shear forces are the slopes of the moments. Cycles between one file and the next are not counted."
    )
