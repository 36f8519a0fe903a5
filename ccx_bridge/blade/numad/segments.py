"""NuMAD's workbook of stations, as its xls2nmd takes it: stacks of layers, and the segments that each lies in."""

from dataclasses import dataclass
from functools import cache
from pathlib import Path

import numpy as np

from ...arrays import Floats
from ...errors import located
from ...notes import Notes
from ..unit_checks import refuse_too_many
from .model import BayPly, DelineationPoint, NumadBlade, Stack, Station, WebBay, offsets_at, outline_of
from .sheets import LayerMaterial, Sheet, complete, read_stock

FIRST_STATION, FIRST_STACK = 3, 9  # a row and a column, from 0
SPAN, AIRFOIL, TAIL, TWIST, CHORD, PITCH_AXIS = range(1, 7)
NO_POINT = 9999


@dataclass(frozen=True)
class _Columns:
    """After the stacks' counts of layers come the points, their kinds, each segment's stacks, and then the webs."""

    stacks: int
    segments: int

    def point(self, number: int) -> int:
        return FIRST_STACK + self.stacks + number

    def kind(self, number: int) -> int:
        return self.point(self.segments + 1 + number)

    def segment(self, number: int) -> int:
        return self.kind(self.segments + 1 + number)

    def web(self, number: int) -> int:
        return self.segment(self.segments + 2 * number)


def read_segments(sheets: dict[str, Sheet], path: Path, notes: Notes) -> NumadBlade:
    sheet = sheets["geometry"]
    rows, columns = sheet.filled(FIRST_STATION, SPAN), _Columns(sheet.whole(0, 7, 200), sheet.whole(1, 7, 100))
    refuse_too_many({"stations": list(rows)}, path)
    spans, stock = sheet.rising(rows, SPAN), dict[int, LayerMaterial]()

    @cache
    def along(column: int) -> Floats:
        return sheet.along(rows, column, spans, smooth=column == CHORD)

    def value(row: int, column: int) -> float:
        return float(complete(sheet, range(row, row + 1), column, along(column)[[row - rows.start]])[0])

    def stack(name: str, row: int, column: int) -> Stack:
        plies = []
        for number in sheet.listed(row, column):
            if number % 1 or not 1 <= number <= columns.stacks:
                raise sheet.error(row, column, f"there is no stack {number:g}, only 1 to {columns.stacks}")
            own = FIRST_STACK + int(number) - 1
            if own not in stock:
                stock[own] = read_stock(sheets["materials"], sheet.number(1, own), sheet.place(1, own), notes)
            count = value(row, own) if sheet.text(row, own) else np.floor(value(row, own) + 0.5)  # whole layers
            plies.append(BayPly(stock[own].name, (max(count, 0) * stock[own].thickness,) * 2))
        return Stack(name, tuple(plies))

    stations, webs = [], []
    for row in rows:
        kept = [k for k in range(columns.segments + 1) if sheet.optional(row, columns.point(k)) != NO_POINT]
        points = [DelineationPoint(value(row, columns.point(k)), _kind(sheet, row, columns.kind(k))) for k in kept]
        laid = [column for column in map(columns.segment, range(columns.segments)) if sheet.text(row, column)]
        stacks = [] if row == rows[-1] else [stack(sheet.text(2, column), row, column) for column in laid]
        if row != rows[-1] and len(stacks) != len(points) - 1:
            raise sheet.error(
                row, columns.segment(0), f"{len(stacks)} segments have stacks, between {len(points)} points"
            )
        name = sheet.text(row, AIRFOIL)
        span, chord, twist, pitch_axis = (value(row, column) for column in (SPAN, CHORD, TWIST, PITCH_AXIS))
        with located(sheet.place(row, AIRFOIL)):
            outline = None if name.lower() == "interp" else outline_of(name, path)
        is_flat = sheet.text(row, TAIL).lower() == "flat"
        stations.append(Station(span, chord, twist, pitch_axis, name, outline, is_flat, points, stacks))
        for number in range(sheet.whole(0, 5, 20) * (row != rows[-1])):
            if sheet.text(row, column := columns.web(number)):
                if len(corners := [int(corner) for corner in sheet.listed(row, column + 1)]) != 4:
                    raise sheet.error(row, column + 1, "a web needs the numbers of its four corners' points")
                feet = (corners[0], corners[3]), (corners[1], corners[2])
                webs.append(WebBay(row - rows.start, *feet, stack(f"SW{number + 1}", row, column)))
    precurve, sweep = (_offsets(sheets.get("bend & sweep"), column, spans) for column in (0, 3))
    materials = {each.name: each.entry for each in stock.values()}
    return NumadBlade(sheet.text(0, 0) or path.stem, stations, webs, materials, sweep, precurve)


def _kind(sheet: Sheet, row: int, column: int) -> str:
    if (kind := sheet.text(row, column).lower() or "single") not in ("single", "double"):
        raise sheet.error(row, column, f"a workbook's points are single or double, not '{kind:.20}'")
    return kind


def _offsets(sheet: Sheet | None, column: int, spans: Floats) -> Floats | float:
    if not sheet:
        return 0.0
    table = [[sheet.optional(row, column + k) for k in range(3)] for row in sheet.filled(FIRST_STATION, column)]
    with located(sheet.place(1, column + 2)):
        return offsets_at(spans, np.reshape(table, (-1, 3)), sheet.text(1, column + 2).lower() or "poly")
