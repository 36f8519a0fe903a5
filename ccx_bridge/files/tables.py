"""Rows of numbers in plain text files."""

import math
import re
from pathlib import Path

from .text import read_text


def number_blocks(path: Path) -> list[list[list[float]]]:
    """The runs of lines that hold nothing but numbers. Text ends a run; blank lines and comments do not."""
    blocks: list[list[list[float]]] = [[]]
    for line in read_text(path).splitlines():
        content = re.split(r"[!#]", line, maxsplit=1)[0].strip()
        if row := _numbers(content):
            blocks[-1].append(row)
        elif content and blocks[-1]:
            blocks.append([])
    return [block for block in blocks if block]


def _numbers(line: str) -> list[float]:
    words = line.replace(",", ".").replace(";", " ") if ";" in line else line.replace(",", " ")
    try:
        row = [float(word) for word in words.split()]
    except ValueError:
        return []
    return row if all(map(math.isfinite, row)) else []
