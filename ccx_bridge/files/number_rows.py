"""Bare rows of numbers in text files, as airfoils and polars have them."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from pathlib import Path

from ..errors import InputError
from .limits import LARGEST_NUMBER, LARGEST_TEXT
from .text import read_text

_NO_VALUE = re.compile(r"|[-+]?(?:nan|inf\w*)|#?n/?a|#[A-Z]{3,5}(?:/0|\?)?|\*+", re.IGNORECASE)


@dataclass
class RowBlock:
    """A run of equally long rows. `above` holds the lines of text before it, comments among them."""

    above: list[str]
    rows: list[list[float]] = field(default_factory=list)


def _parsed_lines(path: Path, tag: str | None = None) -> Iterator[tuple[str, list[str], list[float]]]:
    """Each line, its cells before any comment, and the numbers among those. #DIV/0! starts no comment.

    If the file has the `tag`, as in <coords> and </coords>, the lines outside it are blank.
    """
    text = read_text(path, LARGEST_TEXT)
    if tag and (start := text.lower().find(f"<{tag}>")) >= 0:
        text = "\n" * text.count("\n", 0, start) + re.split(f"(?i)</{tag}>", text[start + len(tag) + 2 :])[0]
    for line in text.split("\n"):
        cells = _cells(re.split(r"!|#(?![A-Z]{3,5}[!?/]|N/A)", line, maxsplit=1)[0])
        yield line, cells, [value for cell in cells if (value := _number(cell)) is not None]


def even_blocks(path: Path, tag: str | None = None, rising: bool = False) -> list[RowBlock]:
    """Blank lines and comments do not end a block, nor does a lone label. A damaged row in one is refused.

    In tables whose first column is `rising`, a label after which it falls starts the next table.
    """
    blocks: list[RowBlock] = []
    above: list[str] = []
    between: list[tuple[int, str]] = []  # the lines since the last row that are neither blank nor comments
    for number, (line, cells, row) in enumerate(_parsed_lines(path, tag), 1):
        last = blocks[-1].rows if blocks else [[]]
        if row and len(row) == len(cells):
            starts_again = rising and len(last) > 1 and last[0][0] < last[-1][0] > row[0]
            goes_on = len(last) > 2 and len(row) == len(last[-1]) and not starts_again
            if goes_on and len(between) == 1 and re.search(r"\d", between[0][1]):
                raise _damaged(path, *between[0])
            if len(row) != len(last[-1]) or len(between) > 1 or (between and not goes_on):
                blocks.append(RowBlock(above))
            blocks[-1].rows.append(row)
            above, between = [], []
        elif row and all(_number(cell) is not None or _NO_VALUE.fullmatch(cell) for cell in cells):
            raise _damaged(path, number, line)
        else:
            above += [line] * bool(line.strip())
            between += [(number, line)] * bool(cells)
    return blocks


def _damaged(path: Path, number: int, line: str) -> InputError:
    return InputError(f"{path}, line {number}: '{line.strip():.60}' is not a row of numbers like the others")


def _cells(line: str) -> list[str]:
    """A comma is a decimal mark where something else separates the numbers."""
    line = re.sub(r'", ?"', ";", line).replace('"', "").strip().rstrip(";, \t")
    if ";" in line:
        return [cell.strip().replace(",", ".") for cell in line.split(";")]
    words = line.split()
    if len(words) > 1 and "." not in line and not any("," in (word[0], word[-1]) for word in words):
        return [word.replace(",", ".") for word in words]
    return [word for cell in line.split(",") for word in cell.split() or [""]] if words else []


def _number(cell: str) -> float | None:
    try:
        value = float(cell.replace("−", "-").lower().replace("d", "e"))
    except ValueError:
        return None
    return value if abs(value) < LARGEST_NUMBER and "_" not in cell else None
