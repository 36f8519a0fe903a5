"""One element in CalculiX, fatigued by the UMAT, against the papers' formulas written out again here."""

import math
from collections.abc import Iterator
from dataclasses import replace
from itertools import pairwise
from pathlib import Path

import numpy as np

from ..loads.nodal import LoadCase
from ..materials.audit import audited
from ..materials.card import Progression
from ..materials.entry import library
from ..materials.laminate import Laminate, Ply
from ..materials.laws import STRENGTH_LOSS, failed_modes
from ..materials.material import MODES, Goodman, Harris, Material
from ..mesh.shell import plate
from ..notes import Notes
from ..solver.deck import Model, Support, cyclic_step, deck
from ..solver.job import run_deck
from ..solver.results import Increment, increments
from .check import Bench, Comparison, below, case, near
from .models import edge_forces, nodes_at

SIDE, THICKNESS, RATIO = 0.1, 0.002, 0.1
Block = tuple[tuple[float, float, float], float, int]  # peak stresses 11, 22 and 12; cycles; increments


def fatigued(material: Material, blocks: list[Block], folder: Path) -> list[Increment]:
    """Each increment's time is the number of cycles so far in its block."""
    mesh = plate(np.array([0, SIDE]), np.array([0, SIDE]), Laminate((Ply(material, THICKNESS),)))
    left, right, bottom, top = nodes_at(mesh, x=0), nodes_at(mesh, x=SIDE), nodes_at(mesh, y=0), nodes_at(mesh, y=SIDE)
    held = (Support("X", bottom if blocks[0][0][2] else left, (0,)), Support("Y", bottom, (1,)))
    steps = []
    for (s11, s22, s12), cycles, count in blocks:
        tractions = ((right, [s11, s12, 0]), (top, [s12, s22, 0]), (left, [0, -s12, 0]))
        forces = THICKNESS * np.sum([edge_forces(mesh, *traction) for traction in tractions], axis=0)
        steps.append(cyclic_step(LoadCase(forces), cycles, count))
    model = Model("one element", mesh, (*held, Support("Z", np.arange(8), (2,))))
    run_deck(folder / "one.inp", deck(model, steps, user=True, progression=Progression(1.0, RATIO)))
    return list(increments(folder / "one.inp", mesh))


def cardenas_ply() -> Material:
    """The table has no density or Poisson's ratio; neither matters under one stress."""
    material = library()["cardenas_ply"]
    assert isinstance(material, Material)
    return audited(replace(material, density=1600, nu12=0.3), Notes())


def _harris_life(m: Material, mode: int, peak: float) -> float:
    """Cárdenas eq. 6 to 10. Across the fibres, compression counts as positive."""
    xt, xc, yt, yc, s = m.strengths
    scale, other, sense = ((xt, xc, 1), (xt, xc, -1), (yc, yt, -1), (yc, yt, 1), (s, s, 1))[mode]
    q, a = sense * peak * (1 + RATIO) / 2 / scale, peak * (1 - RATIO) / 2 / scale
    u = math.log(a / 1.06) / math.log((1 - q) * (other / scale + q))
    model = m.life[mode // 2]
    assert isinstance(model, Harris)
    return 10 ** (((math.log10(u) if mode == 4 else u) - model.A) / model.B)


def _residual(new: float, last: float, cycles: float, life: float, inner: float, outer: float) -> float:
    """Raeis Hosseiny and Jakobsen, eq. 6 and 7."""
    return (1 - (math.log(cycles / 0.25) / math.log(life / 0.25)) ** inner) ** (1 / outer) * (new - last) + last


@case
def constant_amplitude(bench: Bench) -> Iterator[Comparison]:
    """Each of the five modes at R = 0.1: residual strength, residual stiffness from the displacements, and life."""
    m, steps = cardenas_ply(), 25
    for mode, share in enumerate((0.75, 0.65, 0.6, 0.5, 0.55)):
        name, direction, strength = MODES[mode].replace("_", " "), mode // 2, m.strengths[mode]
        peak, modulus = share * strength, (m.E1, m.E2, m.G12)[direction]
        life, stress = _harris_life(m, mode, peak), np.eye(3)[direction] * peak * (-1) ** mode
        # Failure is seen at the end of an increment. They are laid so that one ends just after the life.
        results = fatigued(m, [(tuple(stress), 1.001 * life, steps)], bench.folder)
        strengths, stiffness = m.strength_loss[mode], m.stiffness_loss[direction]
        assert strengths and stiffness
        strength_errors, stiffness_errors = [], []
        for now, following in pairwise(results):
            left = strength * (1 - now.states[0, STRENGTH_LOSS][mode])
            strength_errors.append(
                left / _residual(strength, peak, now.time, life, strengths.beta, strengths.alpha) - 1
            )
            measured = peak * SIDE / np.abs(following.displacements[4:, direction % 2]).max()
            expected = _residual(modulus, share * modulus, now.time, life, stiffness.lambda_, stiffness.gamma)
            stiffness_errors.append(measured / expected - 1)
        yield below(f"{name}: residual strength, largest error", np.abs(strength_errors).max(), 1e-3)
        yield below(f"{name}: residual stiffness, largest error", np.abs(stiffness_errors).max(), 1e-3)
        yield near(f"{name}: cycles to failure", _failure_time(results, mode), life, 0.002)


def _failure_time(results: list[Increment], mode: int) -> float:
    """0 unless just this mode fails."""
    alone = (
        result for result in results if (failed_modes(result.states) == np.eye(len(MODES), dtype=bool)[mode]).all()
    )
    return next((result.time for result in alone), 0.0)


@case
def load_sequence(bench: Bench) -> Iterator[Comparison]:
    """High-low and low-high: the life left after a first block, by equal residual strength (Cárdenas eq. 20)."""
    base = replace(cardenas_ply(), life=(Goodman(10), None, None))
    tension, compression = base.strengths[:2]
    curve = base.strength_loss[0]
    assert curve

    def life(peak: float) -> float:
        return ((tension + compression - abs(peak * (1 + RATIO) - tension + compression)) / (peak * (1 - RATIO))) ** 10

    for law, material in (("linear", replace(base, strength_loss=(None,) * 5)), ("Shokrieh", base)):
        for order, first, second in (
            ("high-low", 0.55 * tension, 0.45 * tension),
            ("low-high", 0.45 * tension, 0.55 * tension),
        ):
            spent = 0.4 * life(first)
            if law == "linear":
                equivalent = life(second) * 0.4 * (tension - first) / (tension - second)
            else:
                share = (_residual(tension, first, spent, life(first), curve.beta, curve.alpha) - second) / (
                    tension - second
                )
                equivalent = 0.25 * (life(second) / 0.25) ** ((1 - share**curve.alpha) ** (1 / curve.beta))
            left = life(second) - equivalent
            results = fatigued(material, [((first, 0, 0), spent, 1), ((second, 0, 0), 1.2 * left, 150)], bench.folder)
            yield near(
                f"{law}, {order}: Miner sum at failure",
                0.4 + _failure_time(results[1:], 0) / life(second),
                0.4 + left / life(second),
                0.01,
            )
