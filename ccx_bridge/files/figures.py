"""Numbers as they stand in tables: with either decimal mark, and with separators of thousands."""

import re
from collections.abc import Iterable
from contextlib import suppress

from .limits import LARGEST_NUMBER, LONGEST_NUMBER

BOTH = ".,"  # the decimal mark of a table that mixes them
_FIGURE = re.compile(r"\s*[-+−]?(?=[.,]?\d)[\d.,'’\s]+(?:[eEdD][-+]?\d+)?\s*")
_GROUPED = {mark: re.compile(rf"[-+−]?[1-9]\d{{0,2}}(?:[{mark}]\d{{3}})+(?:[^{mark}\d]\d*)?") for mark in ".,"}
_EITHER_WAY = re.compile(r"[-+−]?[1-9]\d{0,2}[.,]\d{3}")


def is_figure(cell: str) -> bool:
    return len(cell) <= LONGEST_NUMBER and bool(_FIGURE.fullmatch(cell))


def unmistakable(number: float) -> str:
    """As text that cannot be taken for thousands."""
    return f"{number}0" if _EITHER_WAY.fullmatch(str(number)) else str(number)


def decimal_mark(cells: Iterable[str], delimiter: str) -> str | None:
    """The mark that a table's own numbers show to be the decimal one. 1,234 shows nothing.

    A worksheet has no delimiter. Its stored numbers come with points whatever its language, so only commas tell.
    """
    shown = {_mark_shown(cell.strip()) for cell in cells if is_figure(cell)} - {None}
    if not delimiter:
        return "," if "," in shown else None
    if not shown and delimiter == ";":
        return ","
    return BOTH if len(shown) == 2 else next(iter(shown), None)


def _mark_shown(cell: str) -> str | None:
    marks = re.sub(r"[^.,]", "", cell)
    if not marks or _EITHER_WAY.fullmatch(cell):
        return None
    if marks.count(marks[-1]) == 1:
        return marks[-1]
    return ".,".replace(marks[-1], "") if _GROUPED[marks[-1]].fullmatch(cell) else None


def read_figure(cell: str, decimal: str | None) -> float:
    """Raises ValueError with the end of a sentence about the cell."""
    text = re.sub(r"(?<=\d)[\s'’](?=\d{3}(?!\d))", "", cell[: LONGEST_NUMBER + 1])
    text = text.replace("−", "-").lower().replace("d", "e")
    either_way = bool(_EITHER_WAY.fullmatch(text))
    if either_way and {None: "," in text, ",": "." in text, BOTH: True}.get(decimal):
        raise ValueError(
            "can be read in two ways. Save the numbers with no separator of thousands, and not with three decimals"
        )
    for mark, pattern in _GROUPED.items():
        if pattern.fullmatch(text) and (mark != (decimal or ".") or not either_way):
            text = text.replace(mark, "")
    with suppress(ValueError):
        if is_figure(cell) and abs(value := float(text.replace(",", "."))) < LARGEST_NUMBER:
            return value
    raise ValueError("is not a number")
