"""From NuMAD's laminates, bay by bay, to our zones: one for each ply of each lengthwise strip."""

import re
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass
from difflib import SequenceMatcher
from itertools import groupby, pairwise
from pathlib import Path
from typing import Any

import numpy as np

from ...arrays import Floats
from ...errors import InputError, located
from ...files.schema import validate
from ...materials.audit import DENSEST
from ...notes import Notes
from ..blade_file import shape_of
from ..entries import FORMAT, BladeEntry
from ..shape import Section, Shape
from ..unit_checks import refuse_impossible_shape
from .model import BayPly, NumadBlade, Stack, Station

STEP = 1e-6  # of the blade's length: the room that is given to a step in thickness
LIMP = 5e6  # Pa: a solid that is softer than this stands for mass alone
Edge = tuple[int, int]  # the points of a station between which a strip meets it


@dataclass(frozen=True)
class Strip:
    """`stacks` has the plies of each bay between its `spans`. `arcs` is 2 x spans; a strip on a web has none."""

    name: str
    spans: Floats
    arcs: Floats | None
    stacks: list[tuple[BayPly, ...]]
    web: str | None = None


def shaped(keys: dict[str, Any], path: Path) -> Shape:
    with located(path):
        entry = validate(BladeEntry, {"format": FORMAT, "smooth": True, "zones": [{"name": ""}]} | keys, None)
        refuse_impossible_shape(shape := shape_of(entry, None))
    return shape


def blade_of(model: NumadBlade, path: Path, notes: Notes) -> dict[str, Any]:
    spans = np.array([station.span - model.stations[0].span for station in model.stations])
    shape = shaped(keys := _shape_keys(model, spans), path)
    arcs = []
    for station, span in zip(model.stations, spans, strict=True):
        with located(f"{path}, the station at {station.span:g} m"):
            arcs.append(_arcs(station, shape.section(span / spans[-1])))
    with located(path):
        strips = [_strip(bays, spans, arcs) for bays in _chained(_skin_bays(model.stations))]
        webs = _chained(_web_bays(model))
    feet: dict[str, tuple[Floats, Any]] = {}
    for bays in webs:
        strip = _strip(bays, spans, arcs)
        name = strip.name if strip.name not in feet else f"{strip.name} {len(feet) + 1}"
        feet[name] = strip.spans, strip.arcs
        strips.append(Strip(name, strip.spans, None, strip.stacks, name))
    notes.assume("As in NuMAD's shell model, a station's laminates hold up to the next station.")
    return blade_with(keys, strips, feet, model.materials, model.is_clockwise, notes)


def _shape_keys(model: NumadBlade, spans: Floats) -> dict[str, Any]:
    stations, airfoils = [], dict[str, Any]()
    offsets = (np.broadcast_to(offset, len(spans)).tolist() for offset in (model.sweep, model.precurve))
    for station, span, sweep, precurve in zip(model.stations, spans.tolist(), *offsets, strict=True):
        row = {"span": span, "chord": station.chord, "twist": station.twist, "pitch_axis": station.pitch_axis}
        stations.append(row | {key: value for key, value in (("sweep", sweep), ("prebend", -precurve)) if value})
        if station.outline is not None:
            entry = {"shape": station.outline.tolist()}
            name = (
                station.airfoil if airfoils.get(station.airfoil, entry) == entry else f"{station.airfoil} at {span:g} m"
            )
            airfoils[name], stations[-1]["airfoil"] = entry, name
    return {"name": model.name, "stations": stations, "airfoils": airfoils}


def _arcs(station: Station, section: Section) -> Floats:
    """Of its points. The first and the last lie in the middle of the trailing edge, and the others at -1 and 1 on
    its corners."""
    shares = np.array([point.chord for point in station.points])
    if (
        len(shares) < 2
        or (np.diff(shares) < 0).any()
        or np.abs(np.abs(shares[[0, -1]]) - 1).max() > 1e-3
        or shares[0] > 0
    ):
        raise InputError("its delineation points must rise from -1 to 1")
    arcs = np.array([section.arc_at(abs(share), share > 0) for share in shares.tolist()])
    arcs = arcs.clip(*section.arcs[[1, -2]]) if station.is_flat else arcs
    arcs[[0, -1]] = 1, 0
    return arcs


@dataclass(frozen=True)
class _Bay:
    station: int
    inboard: Edge
    outboard: Edge
    stack: Stack


def _skin_bays(stations: list[Station]) -> Iterator[_Bay]:
    for index, (inner, outer) in enumerate(pairwise(stations)):
        starts: list[tuple[Edge, Stack]] = []
        ends: list[Edge] = []
        for k, (point, stack) in enumerate(zip(inner.points, inner.stacks, strict=False)):
            starts += [((k, k), point.stack)] if point.stack else []
            starts.append(((k, k + 1), stack))
        for k, point in enumerate(outer.points[:-1]):
            ends += [(k, k)] * (point.kind in ("double", "hourglass")) + [(k, k + 1)]
        if len(starts) != len(ends):
            raise InputError(
                f"{len(starts)} strips leave the station at {inner.span:g} m, but {len(ends)} reach the next. Check "
                "their delineation points, and which are 'double' or 'flare'"
            )
        yield from (_Bay(index, edge, end, stack) for (edge, stack), end in zip(starts, ends, strict=True))


def _web_bays(model: NumadBlade) -> Iterator[_Bay]:
    for web in sorted(model.webs, key=lambda web: web.station):
        edges = [(min(pair), max(pair)) for pair in zip(web.pressure, web.suction, strict=True)]
        for (bottom, top), station in zip(edges, model.stations[web.station :], strict=False):
            if not 0 < bottom < top < len(station.points) - 1:
                raise InputError(
                    f"the web '{web.stack.name}' names points that the station at {station.span:g} m lacks"
                )
        yield _Bay(web.station, edges[0], edges[1], web.stack)


def _chained(bays: Iterator[_Bay]) -> list[list[_Bay]]:
    """Bays that follow each other along one pair of lines."""
    chains: list[list[_Bay]] = []
    open_ends: dict[tuple[int, Edge], list[_Bay]] = {}
    for bay in bays:
        if not (chain := open_ends.pop((bay.station, bay.inboard), [])):
            chains.append(chain)
        chain.append(bay)
        open_ends[bay.station + 1, bay.outboard] = chain
    return chains


def _strip(bays: list[_Bay], spans: Floats, arcs: list[Floats]) -> Strip:
    """It takes the commonest name of its stacks, without the span that NuMAD puts in front."""
    edges, first = [bays[0].inboard, *(bay.outboard for bay in bays)], bays[0].station
    own = np.array([arcs[first + k][[edge[1], edge[0]]] for k, edge in enumerate(edges)]).T
    name = Counter(re.sub(r"^\d+_", "", bay.stack.name) for bay in bays).most_common(1)[0][0]
    return Strip(name or "skin", spans[first : first + len(edges)], own, [bay.stack.plies for bay in bays])


def blade_with(
    keys: dict[str, Any],
    strips: list[Strip],
    feet: dict[str, tuple[Floats, Any]],
    materials: dict[str, dict[str, Any]],
    is_clockwise: bool,
    notes: Notes,
) -> dict[str, Any]:
    """The blade file. `keys` are those of its shape, and `feet` has each web's spans, and its 2 x spans arcs."""
    step = STEP * keys["stations"][-1]["span"]
    zones: list[dict[str, Any]] = []
    masses: list[dict[str, Any]] = []
    fictitious = {name: entry["density"] for name, entry in materials.items() if _is_mass_alone(entry)}
    for strip in strips:
        place = {"web": strip.web} if strip.arcs is None else {"arc": _tables(strip.spans, strip.arcs)}
        for (material, angle), thickness in _through_all_bays(strip.stacks):
            if not (scale := _scale(strip.spans, 1e3 * thickness, step)):
                continue
            laid = {"span": [scale["span"][0], scale["span"][-1]], "scale": scale, **place}
            if material in fictitious:
                masses.append({"name": material, "per_area": 1e-3 * fictitious[material], **laid})
                continue
            turn = {"turn": angle if strip.web or not is_clockwise else -angle, "helical": True} if angle else {}
            zones.append({"name": strip.name, "add": True, "ply": material, "layup": "[0:1mm]", **laid, **turn})
    _state(fictitious, any(zone.get("turn", 0) % 90 for zone in zones), is_clockwise, notes)
    real = {name: entry for name, entry in materials.items() if name not in fictitious}
    webs = [{"name": name, "arc": _tables(*own)} for name, own in feet.items()]
    walls = {"materials": real, "zones": zones, "webs": webs} | ({"masses": masses} if masses else {})
    return {"format": FORMAT, "smooth": True, **keys, **walls}


def _is_mass_alone(entry: dict[str, Any]) -> bool:
    density, modulus = entry.get("density", 0), entry.get("E", entry.get("E1", np.inf))
    return bool(density > DENSEST or (density > 500 and modulus < LIMP))


def _state(fictitious: dict[str, float], has_angles: bool, is_clockwise: bool, notes: Notes) -> None:
    if fictitious:
        notes.assume(
            f"These layers are no real material, and count as mass without stiffness: {', '.join(fictitious)}."
        )
    if not is_clockwise:
        notes.assume("The blade turns anticlockwise, and is taken as its mirror image.")
    if has_angles:
        notes.guess(
            "NuMAD's ply angles are taken about the inward normal. If bend-twist coupling matters, check its sense."
        )


def _tables(spans: Floats, arcs: Floats) -> list[dict[str, list[float]]]:
    return [{"span": spans.tolist(), "values": own.clip(0, 1).round(7).tolist()} for own in arcs]


def _through_all_bays(stacks: list[tuple[BayPly, ...]]) -> list[tuple[tuple[str, float], Floats]]:
    """The shortest list of plies that holds each bay's in their order: each one's material and angle, and its
    bays x 2 thicknesses."""
    plies: list[tuple[tuple[str, float], Floats]] = []
    for bay, stack in enumerate(stacks):
        present = (ply for ply in stack if max(ply.thickness) > 0)
        own = [
            (kind, sum(np.array(p.thickness) for p in run))
            for kind, run in groupby(present, lambda p: (p.material, p.angle))
        ]
        matcher = SequenceMatcher(None, [kind for kind, _ in plies], [kind for kind, _ in own], autojunk=False)
        merged = []
        for change, first, last, start, end in matcher.get_opcodes():
            merged += plies[first:last]
            if change != "equal":
                merged += [(kind, np.zeros((len(stacks), 2))) for kind, _ in own[start:end]]
            for (_, thicknesses), (_, here) in zip(merged[len(merged) - (end - start) :], own[start:end], strict=True):
                thicknesses[bay] = here
        plies = merged
    return plies


def _scale(spans: Floats, values: Floats, step: float) -> dict[str, list[float]] | None:
    """A table from the first bay with a value to the last. `values` is bays x 2."""
    if not len(bays := np.flatnonzero(values.any(axis=1))):
        return None
    rows = [(spans[bays[0]], values[bays[0], 0])]
    for bay in range(bays[0], bays[-1] + 1):
        if values[bay, 0] != rows[-1][1]:
            rows.append((spans[bay] + min(step, (spans[bay + 1] - spans[bay]) / 2), values[bay, 0]))
        if len(rows) > 1 and rows[-2][1] == rows[-1][1] == values[bay, 1]:
            rows.pop()
        rows.append((spans[bay + 1], values[bay, 1]))
    return {"span": [float(span) for span, _ in rows], "values": [round(float(value), 9) for _, value in rows]}
