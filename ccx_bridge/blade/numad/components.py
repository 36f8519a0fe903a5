"""NuMAD's workbook of components, as its xlsBlade takes it: layers between key lines that follow from a few widths.

On each side, from the leading edge: a ends the edge's band, b and c are the spar cap's edges, and d starts the
trailing edge's band.
"""

import re
from pathlib import Path
from typing import Any

import numpy as np
from scipy.interpolate import PchipInterpolator

from ...arrays import Floats, midpoints
from ...errors import located
from ...notes import Notes
from ..airfoil import from_points
from ..shape import Section
from ..unit_checks import refuse_too_many
from .model import BayPly, outline_of
from .sheets import Sheet, complete, filled_in, read_stock
from .zones import Strip, blade_with, shaped

FIRST = 6  # row of data, from 0
SPAN, TWIST, CHORD, THICKNESS, OFFSET, AIRFOIL_SPAN, AIRFOIL, OUTPUT_SPAN = 0, 1, 2, 3, 4, 7, 8, 10
_LINE = re.compile(r"(?P<share>\d*\.?\d+)(?P<first>[a-z]+)-(?P<second>[a-z]+)|(?P<line>[a-z]+)(?P<mm>[-+]\d{1,6})?")
Lines = dict[str, Floats]


def read_components(sheets: dict[str, Sheet], path: Path, notes: Notes) -> dict[str, Any]:
    geometry, sheet = sheets["geometry"], sheets["components"]
    keys, root = _shape_keys(geometry, path)
    shape = shaped(keys, path)
    tip, outputs = keys["stations"][-1]["span"], geometry.filled(FIRST, OUTPUT_SPAN)
    given = geometry.rising(outputs, OUTPUT_SPAN) - root if len(outputs) > 1 else np.linspace(0, tip, 31)
    spans = np.union1d(given.clip(0, tip), [0, tip])
    refuse_too_many({"stations": spans.tolist(), "zones": list(sheet.filled(FIRST, 1))}, path)
    widths = [1e-3 * sheet.number(row, 2) for row in (1, 2, 3)] + [1e-3 * float(np.nan_to_num(sheet.optional(4, 2)))]
    sections, is_twisted = [shape.section(at) for at in spans / tip], geometry.text(3, 1).upper() == "T"
    twists = shape.twist(spans / tip) * is_twisted
    sides = {suction: _key_lines(sections, twists, suction, widths) for suction in (True, False)}
    strips, webs, materials = list[Strip](), dict[str, list[Floats]](), {}
    for row in sheet.filled(FIRST, 1):
        stock = read_stock(sheets["materials"], sheet.number(row, 2), sheet.place(row, 2), notes)
        materials[stock.name], angles = stock.entry, sheet.listed(row, 3) or [0.0]
        counts = np.floor(_layers(sheet, row, midpoints(spans) / tip) + 0.5).clip(0)
        shares = counts * stock.thickness / len(angles)
        stacks = [tuple(BayPly(stock.name, (share, share), angle) for angle in angles) for share in shares.tolist()]
        edges = {suction: _edges(sheet, row, 5 if suction else 4, lines) for suction, lines in sides.items()}
        if group := sheet.whole(row, 0, 20):
            if [len(own) for own in edges.values()] != [1, 1]:
                raise sheet.error(row, 4, "a web needs one line on each side")
            webs.setdefault(f"web {group}", [edges[True][0], edges[False][0]])
            strips.append(Strip(sheet.text(row, 1), spans, None, stacks, f"web {group}"))
            continue
        if any(len(own) not in (0, 2) for own in edges.values()):
            raise sheet.error(row, 4, "a layer needs two lines on a side, or none")
        strips += [Strip(sheet.text(row, 1), spans, np.sort(own, axis=0), stacks) for own in edges.values() if own]
    notes.assume("As in NuMAD, each bay between two output spans has a whole number of layers: that of its middle.")
    feet = {name: (spans, np.array(arcs)) for name, arcs in webs.items()}
    return blade_with(keys, strips, feet, materials, geometry.text(2, 1).upper() != "CCW", notes)


def _shape_keys(sheet: Sheet, path: Path) -> tuple[dict[str, Any], float]:
    """With the root's span. With a 'natural offset', the axis counts from each airfoil's thickest point."""
    rows, airfoil_rows = sheet.filled(FIRST, SPAN), sheet.filled(FIRST, AIRFOIL_SPAN)
    spans, airfoil_spans = sheet.rising(rows, SPAN), sheet.rising(airfoil_rows, AIRFOIL_SPAN)
    twist, chord, offset = (complete(sheet, rows, k, sheet.along(rows, k, spans, True)) for k in (TWIST, CHORD, OFFSET))
    if chord.min() <= 0 or not spans[0] <= airfoil_spans[0] < airfoil_spans[-1] <= spans[-1]:
        raise sheet.error(FIRST, CHORD, "every chord must be above zero, and every airfoil must lie on the blade")
    given = np.array([sheet.optional(row, THICKNESS) for row in rows]) / 100
    thickness = complete(sheet, rows, THICKNESS, filled_in(spans, given * chord, True) / chord)
    names, outlines, thickest = [sheet.text(row, AIRFOIL) for row in airfoil_rows], {}, []
    for row, name in zip(airfoil_rows, names, strict=True):
        with located(sheet.place(row, AIRFOIL)):
            outlines[name] = outline_of(name, path)
        thickest.append(_thickest(outlines[name]))
    axes = offset + np.interp(spans, airfoil_spans, thickest) * (sheet.text(1, 1).upper() == "T")
    columns = {"chord": chord, "twist": twist, "pitch_axis": axes, "thickness": thickness}
    stations = {span: {key: float(own[k]) for key, own in columns.items()} for k, span in enumerate(spans.tolist())}
    placed = {spans[0]: names[0], spans[-1]: names[-1]} | dict(zip(airfoil_spans.tolist(), names, strict=True))
    rows_of_keys = [
        {
            "span": float(span - spans[0]),
            **stations.get(span, {}),
            **({"airfoil": placed[span]} if span in placed else {}),
        }
        for span in sorted({*stations, *placed})
    ]
    airfoils = {name: {"shape": outline.tolist()} for name, outline in outlines.items()}
    return {"name": path.stem, "stations": rows_of_keys, "airfoils": airfoils}, float(spans[0])


def _thickest(outline: Floats) -> float:
    x = np.linspace(0, 1, 201)
    upper, lower = (np.interp(x, np.maximum.accumulate(side[:, 0]), side[:, 1]) for side in from_points(outline).sides)
    return float(x[(upper - lower).argmax()])


def _key_lines(sections: list[Section], twists: Floats, suction: bool, widths: list[float]) -> Lines:
    """Arcs at each section. `metre` is the arc of one metre towards the trailing edge, and z lies over the axis.
    The bounds on each line, as shares of the side, are NuMAD's."""
    (cap, nose_band, tail_band, offset), found = widths, []
    for section, twist in zip(sections, np.radians(twists), strict=True):
        points = slice(section.nose, 0, -1) if suction else slice(section.nose, -1)
        lengths = np.abs(section.arcs[points] - section.leading_edge) * section.perimeter
        side, whole = lengths[-1], (section.leading_edge if suction else 1 - section.leading_edge) * section.perimeter
        behind_axis = np.maximum.accumulate(section.outline[points] @ [np.sin(twist), np.cos(twist)])
        z = np.interp(0, behind_axis, lengths) + offset
        lines = {"le": 0, "a": np.clip(nose_band, 0.01 * side, 0.1 * side), "z": z - offset}
        lines |= {"b": max(z - cap / 2, 0.15 * side), "c": min(z + cap / 2, 0.8 * side)}
        lines |= {"d": np.clip(whole - tail_band, 0.85 * side, (0.96 if suction else 0.98) * side)}
        lines |= {"e": 0.99 * side, "te": whole}
        metre = (-1 if suction else 1) / section.perimeter
        found.append({name: section.leading_edge + metre * at for name, at in lines.items()} | {"metre": metre})
    return {name: np.array([each[name] for each in found]) for name in found[0]}


def _edges(sheet: Sheet, row: int, column: int, lines: Lines) -> list[Floats]:
    """Each is a line's name, as 'b'; or lies between two, as '0.5b-c'; or beside one, in mm, as 'b+100'."""
    edges = []
    for text in re.findall(r"[^\s,]+", sheet.text(row, column).lower()):
        found = _LINE.fullmatch(text)
        if not found or any(found[key] not in (None, *lines) for key in ("first", "second", "line")):
            raise sheet.error(row, column, f"'{text:.20}' is none of NuMAD's lines: le, a, b, c, d, e, te or z")
        if found["line"]:
            edges.append(lines[found["line"]] + 1e-3 * float(found["mm"] or 0) * lines["metre"])
        else:
            first, second = lines[found["first"]], lines[found["second"]]
            edges.append(first + min(float(found["share"]), 1) * (second - first))
    return [edge.clip(0, 1) for edge in edges]


def _layers(sheet: Sheet, row: int, positions: Floats) -> Floats:
    """Through the component's control points, and none beyond them."""
    places, counts = np.array(sheet.listed(row, 6)), np.array(sheet.listed(row, 7))
    if len(places) != len(counts) or len(places) < 2 or (np.diff(places) <= 0).any():
        raise sheet.error(row, 6, "the control points need two rising spans or more, and a count of layers for each")
    if sheet.text(row, 8).lower() == "linear":
        return np.interp(positions, places, counts, left=0, right=0)
    return np.nan_to_num(PchipInterpolator(places, counts, extrapolate=False)(positions))
