"""A deck that runs a block program by itself (umat/solver/program.c).

Each visit to a block is two steps, one at either peak of its cycle. The step after them begins by ageing the plies.
The loads are a few fixed patterns, each with an *AMPLITUDE over the years.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from ..arrays import Floats
from ..materials.card import Progression
from ..mesh.blade_mesh import BladeMesh
from .deck import Model, deck
from .keywords import comment, numbers, rows, step

VARIABLES = 26  # `PlyVariables` in umat/solver/solver.h
SHORT = 1e-3  # of a visit: the step time that takes the load to its second peak
FRAMES = 5  # in the .frd file
LEFT_OUT = 1e-3  # of the largest pattern's part in the loads
SLIGHT_WEIGHT = 1e-5


@dataclass(frozen=True)
class Visit:
    """So many cycles between the two `peaks` (2 x cases), up to a year."""

    block: int
    peaks: Floats
    cycles: float
    until: float


def program_deck(mesh: BladeMesh, forces: Floats, visits: Sequence[Visit], preamble: Sequence[str]) -> str:
    """`forces` is cases x nodes x 3. The `preamble` heads the deck as comments."""
    starts = np.array([0, *(visit.until for visit in visits)])
    short = SHORT * np.diff(starts)
    # The first step of a visit ends just after the last visit has. A closing step returns to the last peak.
    times = np.append(np.column_stack([starts[:-1] + short, starts[:-1] + 2 * short]), starts[-1])
    patterns, factors = _patterns(forces, np.concatenate([*(visit.peaks for visit in visits), visits[-1].peaks[1:]]))
    first_twin = len(mesh.nodes) + (len(mesh.bonds.solid.nodes) if mesh.bonds else 0)
    tip = ["*NSET, NSET=TIP", *rows([str(node + 1) for node in mesh.station_nodes(len(mesh.spans) - 1)[:1]], 12)]
    model = [*tip, *_twins(mesh, patterns, first_twin), *_amplitudes(times, factors)]
    steps = list(_steps(visits, times, list(_loads(patterns, first_twin))))
    text = deck(Model.clamped(mesh), [*model, *steps, *_means(mesh)], True, Progression(), VARIABLES)
    return "\n".join([*map(comment, preamble), text])


def _patterns(forces: Floats, factors: Floats) -> tuple[Floats, Floats]:
    """The fewest patterns x nodes x 3, and steps x patterns, that make the same loads."""
    left, sizes, right = np.linalg.svd(factors, full_matrices=False)
    kept = sizes > LEFT_OUT * sizes[0]
    peaks = np.abs(left[:, kept]).max(axis=0)
    return np.tensordot((peaks * sizes[kept])[:, None] * right[kept], forces, 1), left[:, kept] / peaks


def _loaded_nodes(patterns: Floats, first_twin: int) -> Iterator[tuple[int, Floats, int]]:
    """Each pattern's number, its forces, and what is added to the numbers of the nodes that it acts on."""
    for number, pattern in enumerate(patterns):
        yield number + 1, pattern, number and first_twin + (number - 1) * len(pattern)


def _twins(mesh: BladeMesh, patterns: Floats, first_twin: int) -> Iterator[str]:
    for number, pattern, offset in _loaded_nodes(patterns, first_twin):
        if offset:
            yield f"**\n** A node takes only one amplitude, so pattern {number} acts on twins of the nodes."
            yield f"*NODE, NSET=TWINS{number}"
            yield from (f"{offset + n + 1}, {numbers(mesh.nodes[n])}" for n in np.flatnonzero(pattern.any(axis=1)))
            yield "*EQUATION"
            yield from (f"2\n{offset + n + 1}, {k + 1}, 1, {n + 1}, {k + 1}, -1" for n, k in np.argwhere(pattern))


def _amplitudes(times: Floats, factors: Floats) -> Iterator[str]:
    yield "**\n** The factor on each pattern of loads, over the years."
    for number, own in enumerate(factors.T, 1):
        yield f"*AMPLITUDE, NAME=PATTERN{number}, TIME=TOTAL TIME\n0, 0"
        yield from (f"{time:.12g}, {factor:.8g}" for time, factor in zip(times, own, strict=True))


def _loads(patterns: Floats, first_twin: int) -> Iterator[str]:
    for number, pattern, offset in _loaded_nodes(patterns, first_twin):
        yield f"*CLOAD, AMPLITUDE=PATTERN{number}"
        yield from (f"{offset + n + 1}, {k + 1}, {pattern[n, k]:.8g}" for n, k in np.argwhere(pattern))


def _steps(visits: Sequence[Visit], times: Floats, loads: list[str]) -> Iterator[str]:
    years = visits[-1].until
    frames = np.searchsorted(times[1::2], years * np.arange(1, FRAMES) / FRAMES) * 2 + 1
    for k, duration in enumerate(np.diff(times, prepend=0)):
        if k and not k % 2:
            aged, since = visits[k // 2 - 1], visits[k // 2 - 2].until if k > 2 else 0
            yield f"**> CYCLES {k + 1} {aged.cycles:.8g} {since:.8g} {aged.until:.8g}"
        if k < len(times) - 1:
            yield f"** Block {visits[k // 2].block}, at its {('first', 'second')[k % 2]} peak"
        shown = f"FREQUENCY={1000 * (k in frames or k == len(times) - 1)}"
        output = f"*NODE PRINT, NSET=TIP\nU\n*NODE FILE, {shown}\nU\n*EL FILE, {shown}\nSDV"
        procedure = f"*STATIC\n{numbers([duration, duration, 1e-3 * duration, duration])}"
        yield step(", INC=200", [procedure, *(loads if not k else []), output])


def _means(mesh: BladeMesh) -> Iterator[str]:
    yield "**\n** The mean over the stress length, for the user material. docs/umat.md explains these lines."
    for along, weights in zip((1, 0), mesh.averaging.passes, strict=False):
        for target, (start, end) in enumerate(zip(weights.indptr[:-1], weights.indptr[1:], strict=True)):
            terms = zip(weights.indices[start:end].tolist(), weights.data[start:end].tolist(), strict=True)
            words = [f"{source} {weight:.5g}" for source, weight in terms if abs(weight) > SLIGHT_WEIGHT]
            yield from (f"**> MEAN {along} {target} {' '.join(words[k : k + 8])}" for k in range(0, len(words), 8))
