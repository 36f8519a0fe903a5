"""Natural modes and buckling modes."""

from dataclasses import dataclass
from pathlib import Path

from ..arrays import Floats
from ..errors import SolverError
from ..loads.nodal import LoadCase
from .deck import Model, buckling_step, deck, frequency_step, linear_step
from .job import UNSUPPORTED, run_deck
from .results import increments, printed_table


@dataclass(frozen=True)
class Mode:
    """`value` is a frequency in Hz or a buckling factor. `shape` is nodes x 3, with a largest component of 1."""

    value: float
    shape: Floats


def natural_modes(model: Model, path: Path, count: int, preload: LoadCase | None = None) -> list[Mode]:
    steps = [linear_step(preload, output="")] if preload else []
    run_deck(path, deck(model, [*steps, frequency_step(count, preloaded=preload is not None)]))
    table = printed_table(path, "eigenvalue output")
    if table[0, 1] <= 1e-9 * abs(table[-1, 1]):
        raise SolverError(
            f"a frequency is not above zero: {'the preload buckles the model' if preload else UNSUPPORTED}"
        )
    return _modes(model, path, table[:, 3])


def buckling_modes(model: Model, path: Path, case: LoadCase, count: int) -> list[Mode]:
    """CalculiX finds the factors just above 1 and would skip any below, so the deck has a small part of the load."""
    for share in (1e-3, 1e-6):
        run_deck(path, deck(model, [f"** {share:g} times the load", buckling_step(case.scaled(share), count)]))
        factors = printed_table(path, "buckling factor")[:, 1]
        if factors.min() > 5:
            return _modes(model, path, factors * share)
    raise SolverError("found no buckling factor: the load compresses nothing, or it is far beyond buckling")


def _modes(model: Model, path: Path, values: Floats) -> list[Mode]:
    shapes = [increment.displacements for increment in increments(path, model.mesh)][-len(values) :]
    if len(shapes) != len(values):
        raise SolverError(f"CalculiX gave {len(shapes)} shapes for {len(values)} modes. See {path.with_suffix('.log')}")
    return [Mode(float(v), shape / shape.flat[abs(shape).argmax()]) for v, shape in zip(values, shapes, strict=True)]
