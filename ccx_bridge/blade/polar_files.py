"""Polars in text files and tables. A file may hold several, one under another or side by side."""

import re
from dataclasses import dataclass, replace
from pathlib import Path

import numpy as np

from ..arrays import Floats
from ..errors import InputError, located
from ..files.number_rows import RowBlock, even_blocks
from . import polar
from .airfoil_files import table_with

ANGLE_NAMES = ("alpha", "alfa", "aoa", "angle", "angle of attack", "α")
_NUMBER = re.compile(r"\d+\.?\d*(?:[eE][-+]?\d+)?")


@dataclass(frozen=True)
class _Table:
    """Rows of angle in degrees, cl, cd and cm. `doubt` says what had to be guessed."""

    rows: Floats
    reynolds: float | None = None
    doubt: str = ""


def read_polar(path: Path, number: int | None = None) -> polar.Polar:
    """`number` chooses one of several tables, from 1. Otherwise it is the one of the highest Reynolds number where
    the file lists those, and else the first."""
    tables = _in_columns(path) or _in_blocks(path)
    with located(path):
        if number and number > len(tables):
            raise InputError(f"it has no table {number}, only {len(tables)}")
        chosen = tables[number - 1] if number else max(tables, key=lambda table: table.reynolds or 0)
        result = polar.from_table(chosen.rows)
    which = f"the one for Re = {chosen.reynolds:g}" if chosen.reynolds else "the first"
    several = f"{which} of the {len(tables)} tables in its polar file is used, and 'table' chooses another"
    doubt = "; ".join(filter(None, [several * (len(tables) > 1 and not number), chosen.doubt]))
    return replace(result, assumption="; ".join(filter(None, [doubt, result.assumption])), doubt=doubt)


def _in_columns(path: Path) -> list[_Table]:
    if not (table := table_with(path, ANGLE_NAMES, ("cl",), ("cd",))):
        return []
    name = table.first_of(*ANGLE_NAMES)
    angles = table.numbers(name, "deg" if table.unit(name) not in (None, "-") else None)
    columns = [table.numbers(key, None) if table.has(key) else 0 * angles for key in ("cl", "cd", "cm")]
    return [_Table(rows) for rows in _runs(np.column_stack([angles, *columns]))]


def _runs(rows: Floats) -> list[Floats]:
    """Tables that follow each other without a word between them, each over the same angles."""
    starts = np.flatnonzero(rows[:, 0] == rows[0, 0])[1:]
    return np.split(rows, starts) if len(starts) and len(np.unique(rows[:, 0])) < 0.7 * len(rows) else [rows]


def _in_blocks(path: Path) -> list[_Table]:
    found = even_blocks(path, rising=True)
    blocks = [block for block in found if len(block.rows[0]) >= 3 and len(block.rows) > 1]
    if not blocks:
        raise InputError(f"{path}: found no rows of angle, cl and cd")
    if len(blocks) > 1 and blocks[1].rows[0][0] > blocks[0].rows[-1][0] > blocks[0].rows[0][0]:
        raise InputError(f"{path}: the row after the angle {blocks[0].rows[-1][0]:g} is not like the others")
    tables = [table for block in blocks for table in _side_by_side(block)]
    return [replace(table, rows=rows) for table in tables for rows in _runs(table.rows)]


def _side_by_side(block: RowBlock) -> list[_Table]:
    """Columns are found by their headings, or by AeroDyn 13's count of tables. Without either, they are angle in
    degrees, cl, cd and perhaps cm."""
    rows, heading = np.array(block.rows), [line.lower() for line in block.above[-3:]]
    width, names, doubt = rows.shape[1], list[str](), ""
    for line in heading:
        words = re.findall(r"[^\s,;!#\"]+", re.sub(r"[\[(][^\[\]()]*[\])]|_", "", line))
        if {"cl", "cd"} <= set(words[:width]) and len(words) < width + 6:
            names = ["angle" if word in ANGLE_NAMES else word for word in words[:width]]
    if not names:
        stated = [re.match(r"\s*([1-9]\d?)\s+number of airfoil tables", line.lower()) for line in block.above]
        count = next((int(found[1]) for found in stated if found), 1)
        each, rest = divmod(width - 1, count)
        count = count if each in (2, 3) and not rest else 1
        names = ["angle", *["cl", "cd", "cm"][: (width - 1) // count] * count]
        if width > len(names) + 1:  # AeroDyn 15 may have one more, for the least pressure
            names, doubt = names[:3], f"its polar file has {width} columns and no headings, so only three are read"
    if any(re.search(r"[\[(]rad(ians?)?[\])]", line) for line in heading[-2:] if not re.search(r"\d", line)):
        rows[:, [k for k, name in enumerate(names) if name == "angle"] or [0]] *= 180 / np.pi
    places = {key: [k for k, name in enumerate(names) if name == key] for key in ("angle", "cl", "cd", "cm")}
    count, rows = min(len(places["cl"]), len(places["cd"])), np.pad(rows, ((0, 0), (0, 1)))  # a missing cm is 0
    places["angle"] = places["angle"] if len(places["angle"]) == count else (places["angle"] or [0])[:1] * count
    places["cm"] += [-1] * count
    listed = next((line for line in block.above if line.lower().lstrip().startswith("reynolds")), "")
    reynolds = list(map(float, _NUMBER.findall(listed)))[:count]
    return [
        _Table(rows[:, [own[k] for own in places.values()]], reynolds[k] if len(reynolds) == count > 1 else None, doubt)
        for k in range(count)
    ]
