"""Reading CalculiX's ASCII result file. It is made of blocks of fixed-width records, each block closed by ' -3'."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import groupby
from pathlib import Path

import numpy as np

from ..arrays import Floats, Ints

NODES, ELEMENTS, RESULT, END = b"    2C", b"    3C", b"  100C", b" 9999"
NUMBER = slice(3, 13)  # of the node or element, in a record
VALUE_WIDTH = 12
VALUES_PER_LINE = 6


@dataclass(frozen=True)
class FrdMesh:
    numbers: Ints  # of the nodes, rising
    nodes: Floats
    elements: list[tuple[int, Ints]]  # runs of one element type, with their nodes as rows of `nodes`


@dataclass(frozen=True)
class Result:
    name: str
    components: list[str]
    values: Floats  # a row for each node; zero where the file has none


def blocks(path: Path) -> Iterator[tuple[bytes, list[bytes]]]:
    """Each block's heading and records. Only one block is in memory at a time."""
    with path.open("rb") as file:
        for heading in file:
            if heading.startswith(END):
                return
            if heading.startswith((NODES, ELEMENTS, RESULT)):
                yield heading, list(_records(file))


def _records(lines: Iterator[bytes]) -> Iterator[bytes]:
    for line in lines:
        if line.startswith(b" -3"):
            return
        yield line.rstrip()
    raise ValueError("it ends within a block")


def read_mesh(rest: Iterator[tuple[bytes, list[bytes]]]) -> FrdMesh:
    """Takes the first two blocks."""
    numbers, nodes = _table(_next_block(rest, NODES), 3)
    order = np.argsort(numbers)
    numbers = numbers[order]
    elements: list[tuple[int, Ints]] = []
    for kind, run in groupby(_elements(_next_block(rest, ELEMENTS)), key=lambda element: element[0]):
        members = np.array([members for _, members in run])
        if not np.isin(members, numbers).all():
            raise ValueError("an element has a node that is not in the file")
        elements.append((kind, np.searchsorted(numbers, members)))
    return FrdMesh(numbers, nodes[order], elements)


def _next_block(rest: Iterator[tuple[bytes, list[bytes]]], kind: bytes) -> list[bytes]:
    heading, records = next(rest, (b"", []))
    if not (heading.startswith(kind) and records and records[0].startswith(b" -1")):
        raise ValueError("it has no mesh in ASCII")
    return records


def _elements(records: list[bytes]) -> list[tuple[int, list[int]]]:
    elements: list[tuple[int, list[int]]] = []
    for record in records:
        if record.startswith(b" -1"):
            elements.append((int(record[13:18]), []))
        else:
            elements[-1][1].extend(map(int, record[3:].split()))
    return elements


def frame_of(heading: bytes) -> tuple[int, float]:
    """A result's increment or mode, counted through the file, and its time, frequency or buckling factor."""
    return int(heading[58:63]), float(heading[12:24])


def read_result(records: list[bytes], mesh: FrdMesh) -> Result:
    labels = [record[5:13].decode("latin-1").strip() for record in records if record.startswith((b" -4", b" -5"))]
    name, *components = labels
    stored = [component for component in components if component != "ALL"]  # a magnitude, left to the reader
    numbers, rows = _table(records[len(labels) :], len(stored))
    known = np.isin(numbers, mesh.numbers)
    values = np.zeros((len(mesh.numbers), len(stored)))
    values[np.searchsorted(mesh.numbers, numbers[known])] = rows[known]
    return Result(name, stored, values)


def _table(records: list[bytes], columns: int) -> tuple[Ints, Floats]:
    """Node numbers, and each node's values."""
    lines_per_node = -(-columns // VALUES_PER_LINE)
    numbers = np.array([int(record[NUMBER]) for record in records[::lines_per_node]], dtype=int)
    cells = np.frombuffer(b"".join(record[NUMBER.stop :] for record in records), f"S{VALUE_WIDTH}")
    try:
        values = cells.astype(float)
    except ValueError:  # Fortran drops the E before an exponent of three digits
        values = np.array([float(re.sub(rb"(?<=\d)(?=[+-])", b"E", cell)) for cell in cells])
    return numbers, values.reshape(len(numbers), columns)
