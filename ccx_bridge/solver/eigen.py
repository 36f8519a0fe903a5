"""Natural modes and buckling modes."""

from dataclasses import dataclass, replace
from pathlib import Path

import numpy as np

from ..arrays import Floats
from ..errors import SolverError
from ..loads.nodal import LoadCase
from ..mesh.shell import ShellMesh
from .deck import Model, buckling_step, deck, frequency_step, linear_step
from .job import UNSUPPORTED, run_deck
from .results import increments, printed_table

HOURGLASS = -0.1  # the correlation below which a mode is such a pattern
SPARE_MODES, MOST_SPARE = 3, 40


@dataclass(frozen=True)
class Mode:
    """`value` is a frequency in Hz or a buckling factor. `shape` is nodes x 3, with a largest component of 1."""

    value: float
    shape: Floats
    kind: str = "eigenmode"


def natural_modes(model: Model, path: Path, count: int, preload: LoadCase | None = None) -> list[Mode]:
    steps = [linear_step(preload, output="")] if preload else []
    run_deck(path, deck(model, [*steps, frequency_step(count, preloaded=preload is not None)]))
    table = printed_table(path, "eigenvalue output")
    if table[0, 1] <= 1e-9 * abs(table[-1, 1]):
        raise SolverError(
            f"a frequency is not above zero: {'the preload buckles the model' if preload else UNSUPPORTED}"
        )
    return _modes(model, path, table[:, 3])


def buckling_modes(model: Model, path: Path, case: LoadCase, count: int, enough: float = np.inf) -> list[Mode]:
    """Up to `count` modes, without hourglass patterns. None is looked for beyond the factor `enough`.

    If there are only such patterns, the highest stands for the first true mode, which lies above it.
    """
    asked = count + SPARE_MODES
    while True:
        found = _lowest_modes(model, path, case, asked)
        true = [mode for mode in found if not is_hourglass(model.mesh, mode.shape)]
        if len(true) >= count or found[-1].value > enough or asked > count + MOST_SPARE:
            return true[:count] or [replace(found[-1], kind="lower bound")]
        asked += 3 * (asked - count)


def is_hourglass(mesh: ShellMesh, shape: Floats) -> bool:
    """Whether the midside nodes move against their corners, on the lengthwise or on the crosswise edges.

    The elements' four points hardly see that, so a curved panel loses the support of its curvature. The correlation is
    1 in a resolved mode, 0 with a half-wave in each element, and -0.8 in the pattern that the points do not see at all.
    """
    moved = shape[mesh.elements]
    corners, midsides = (moved[:, :4] + moved[:, [1, 2, 3, 0]]) / 2, moved[:, 4:]
    weights = mesh.areas * (moved**2).sum(axis=2).max(axis=1) ** 2  # the buckle counts, not the blade's slight sway
    together = np.einsum("e,eki,eki->k", weights, corners, midsides)
    size = np.einsum("e,eki->k", weights, corners**2 + midsides**2) / 2
    return bool(((together[:2] + together[2:]) < HOURGLASS * (size[:2] + size[2:])).any())


def _lowest_modes(model: Model, path: Path, case: LoadCase, count: int) -> list[Mode]:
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
