"""The ply drop, against laminate and beam theory, and against Raeis Hosseiny and Jakobsen."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from ..loads.unit_cases import cycle_cases
from ..materials.audit import audited
from ..materials.defaults import with_fatigue_defaults
from ..materials.elasticity import for_solids
from ..materials.entry import library
from ..materials.laminate import Ply
from ..materials.material import Material
from ..notes import Notes
from ..submodel.criteria import CRITERIA, Plies
from ..submodel.knock_down import DELAMINATION, LoadedPatch, knock_downs
from ..submodel.ply_drop import PlyDrop, solve_patch, strain_mismatch
from .check import Bench, Comparison, above, below, case, near, stated

PLY = 0.001
PULL = np.array([[0.005, -0.0018, 0, 0, 0, 0]])
# Their Table 5, in the order 11 22 33 12 13 23.
TABLE_5 = {"suction": (-83, -31.3, 29.8, -27, -12.6, -2), "pressure": (224, -45, 41.06, 7, -24.4, -45)}


def _material(name: str) -> Material:
    material, notes = library()[name], Notes()
    assert isinstance(material, Material)
    return for_solids(with_fatigue_defaults(audited(material, notes), notes), notes)


def paper_drop(taper: float = 10) -> PlyDrop:
    """[-45/0/45/0_5/45/0/-45] to [-45/0/45/0_2]s. The paper gives no ply thickness, and nothing depends on it."""
    glass = _material("glass_epoxy_ud")
    half = tuple(Ply(glass, count * PLY, angle, f"{angle}°") for angle, count in ((-45, 1), (0, 1), (45, 1), (0, 2)))
    return PlyDrop(half, Ply(glass, PLY, 0, "dropped"), half[::-1], _material("epoxy"), taper, PLY)


@case
def ply_drop_step(bench: Bench) -> Iterator[Comparison]:
    """A plate that steps from 5 mm to 4 mm, held at its ends and pulled, bends as beam theory says."""
    plain = replace(_material("epoxy"), nu12=0, nu23=0, **dict.fromkeys(("G12", "G13", "G23"), 2e9))  # type: ignore[arg-type]
    drop = PlyDrop((Ply(plain, 0.002),), Ply(plain, 0.001), (Ply(plain, 0.002),), plain, 10, 0.001, width=10)
    patch = solve_patch(drop, np.eye(6)[:1], 2, bench.folder / "step.inp")
    x = np.linspace(-drop.margin, drop.pocket + drop.margin, 2001)
    depth = 0.004 + 0.001 * drop.left_at(x)
    # Per unit of force, moment and shear force: the curvature, and the strain of the flat face.
    curvature = 12 * np.array([-depth / 2, x**0, x]) / depth**3
    face = np.array([1 / depth, 0 * x, 0 * x]) - curvature * depth / 2
    stretch = drop.pocket + drop.margin * (1 + 4 / 5)
    loads = np.linalg.solve(np.trapezoid([face, curvature, curvature * x], x), [stretch, 0, 0])
    along, deep = (patch.coarse.corners.mean(axis=1) * [1, -1]).T
    exact = np.interp(along, x, loads @ face) + np.interp(along, x, loads @ curvature) * deep
    away = patch.clear & ((along < -0.005) | (along > drop.pocket + 0.005))
    found = patch.stresses[0, away, 0] / plain.E1
    yield near("largest strain beside the step, over the parent's", found.max(), exact[away].max(), 0.02)
    yield below("largest error of the strain, over the parent's", np.abs(found - exact[away]).max(), 0.02)


@case
def ply_drop_paper(bench: Bench) -> Iterator[Comparison]:
    """The 1:10 drop of Raeis Hosseiny and Jakobsen: no drop, convergence, where it delaminates, and their Table 5."""
    drop, path, strains = paper_drop(), bench.folder / "drop.inp", np.array([[3, -1, 2, 100, -200, 150]]) / 1e3
    mismatch = strain_mismatch(solve_patch(drop, strains, 1, path, tapered=False), drop, np.ones((1, 1)), strains)
    yield below("without the drop, stretched, sheared, bent and twisted: mismatch", mismatch, 0.05)
    loads = (
        cycle_cases(np.zeros((1, 1, 3)), np.full((1, 1), 0.1), np.ones((1, 1)), np.ones(1)),
        np.ones((1, 1)),
        None,
        0,
    )
    plain = LoadedPatch.of(solve_patch(drop, PULL, 1, path, tapered=False), drop, *loads)
    usual, fine = (LoadedPatch.of(solve_patch(drop, PULL, count, path), drop, *loads) for count in (2, 3))
    factors, delamination = knock_downs(usual, plain), usual.assessed()[0][:, DELAMINATION]
    yield stated("static knock-down of the fibres in tension", factors[0, 0])
    yield below("knock-downs: refinement 2 against 3", np.abs(factors / knock_downs(fine, plain) - 1).max(), 0.03)
    finer = np.nanmax(fine.assessed()[0][:, DELAMINATION])
    yield near("delamination index: refinement 2 over 3", np.nanmax(delamination) / finer, 1, 0.08)
    at = usual.patch.coarse.corners[np.nanargmax(delamination)].mean(axis=0)
    corners = np.array([(0, -5.5 * PLY), (drop.pocket, -5 * PLY)])
    yield below("it peaks at a corner of the pocket: plies away", np.linalg.norm(corners - at, axis=1).min() / PLY, 1.5)
    for side, stress in TABLE_5.items():
        index = Plies.of([drop.dropped.material]).assess(1e6 * np.array([[stress]]))[0][0]
        yield above(f"Table 5, {side} side: delamination over the next index", index[-1] / index[:-1].max(), 1)
        if side == "suction":
            matrix = CRITERIA.index("matrix_compression")
            yield above("and matrix compression over the rest", index[matrix] / index[:matrix].max(), 1)
