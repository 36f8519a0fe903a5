"""Reading what CalculiX wrote."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from ..arrays import Floats
from ..errors import SolverError
from ..materials.laws import STATE_SIZE
from ..mesh.shell import POINTS_PER_PLY, ShellMesh


@dataclass(frozen=True)
class Increment:
    """A converged increment, or a mode. Without user materials, `states` and `stress` have no columns."""

    time: float
    displacements: Floats
    states: Floats
    stress: Floats


def increments(deck: Path, mesh: ShellMesh) -> Iterator[Increment]:
    """From the binary file that umat/solver/hooks.c writes, which is deleted once it has been read."""
    path = deck.with_suffix(".results")
    if not path.exists():
        return
    counts = POINTS_PER_PLY * np.bincount(mesh.element_of_ply)
    try:
        with path.open("rb") as file:
            while len(header := np.fromfile(file, count=4)) == 4:
                elements, points, variables = header[1:].astype(int)
                values = np.fromfile(file, count=(size := elements * (24 + points * variables)))
                if len(values) < size:
                    return
                displacements = np.empty_like(mesh.nodes)
                displacements[mesh.elements] = values[: elements * 24].reshape(-1, 8, 3)
                state = values[elements * 24 :].reshape(elements, points, variables)[
                    np.arange(points) < counts[:, None]
                ]
                yield Increment(float(header[0]), displacements, state[:, :STATE_SIZE].copy(), state[:, STATE_SIZE:])
    finally:
        path.unlink()


def printed_tables(deck: Path, heading: str) -> Iterator[Floats]:
    """The numbers of each table in the deck's .dat whose heading holds `heading`, ignoring blanks and case."""
    with deck.with_suffix(".dat").open() as lines:
        rows: list[list[float]] | None = None
        for line in lines:
            if rows is not None and re.match(r"\s*\d+ +[-\d]", line):
                rows.append([float(word) for word in _NUMBER.findall(line.split(" E")[0].split(" _")[0])])
                continue
            if rows and line.strip():
                yield np.array(rows)
                rows = None
            if heading.replace(" ", "").lower() in line.replace(" ", "").lower():
                rows = []
        if rows:
            yield np.array(rows)


def printed_table(deck: Path, heading: str) -> Floats:
    """The first of them."""
    for table in printed_tables(deck, heading):
        return table
    raise SolverError(f"CalculiX printed no {heading} in {deck.with_suffix('.dat')}")


def printed_history(deck: Path, heading: str) -> tuple[Floats, Floats]:
    """The times of all nodal tables in the deck's .dat that start with `heading`, and their values."""
    pattern = rf"^ {heading} .* time +(\S+)\n\n((?: +\d+ .*\n)+)"
    found = re.findall(pattern, deck.with_suffix(".dat").read_text(), re.MULTILINE)
    tables = [[line.split()[1:] for line in table.splitlines()] for _, table in found]
    return np.array([time for time, _ in found], float), np.array(tables, float)


_NUMBER = re.compile(r"-?\d+(?:\.\d+E[-+]\d+)?")
