"""One stiffness update of the damaged IEA 15 MW blade: ours, stock CalculiX's, and the bare factorisation.

    .venv/bin/python benchmarks/update.py [--elements 5000] [--stock-repeats 3] [--life]

An update takes a damage state and gives the ply stresses of all unit load cases. With --life, the whole life comes
first, and again with fixed half-year blocks.
"""

import argparse
import os
import re
import tempfile
import time
from collections.abc import Iterable, Iterator
from pathlib import Path
from statistics import median

import numpy as np
from measuring import EXAMPLE, example_life

from ccx_bridge.arrays import Floats
from ccx_bridge.loads.nodal import LoadCase
from ccx_bridge.machine import thread_count
from ccx_bridge.materials.laws import STIFFNESS_LOSS
from ccx_bridge.mesh.blade_mesh import BladeMesh
from ccx_bridge.solver.build import ensure_solver
from ccx_bridge.solver.deck import Model, deck, linear_step
from ccx_bridge.solver.job import run_deck
from ccx_bridge.solver.results import printed_tables
from ccx_bridge.solver.session import open_session
from ccx_bridge.solver.system import stock_solver
from ccx_bridge.verification import models
from ccx_bridge.verification.damaged import as_elastic, random_damage

REPEATS, HALF_YEARS = 7, 50
RESULTS = ("flap_stiffness", "edge_stiffness", "torsion_stiffness", "failed_fraction")


def ours(mesh: BladeMesh, forces: Floats, folder: Path) -> tuple[float, Floats]:
    """Each update has other damage, in two thirds of all plies. Then single plies fail, as they do between blocks."""
    start, log = time.perf_counter(), folder / "ours.log"
    with open_session(Model.clamped(mesh), folder / "ours.inp") as session:
        print(f"{len(mesh.elements):,} elements, {session.equations:,} equations, {len(forces)} load cases")
        session.solve(random_damage(mesh, REPEATS), forces)
        print(f"start of the session and first update, once in a life: {time.perf_counter() - start:.1f} s")

        def timed(name: str, each_states: Iterable[Floats]) -> tuple[float, Floats]:
            rows = []
            for states in each_states:
                start, stress = time.perf_counter(), session.solve(states, forces).stress
                rows.append(time.perf_counter() - start)
            parts = re.findall(r"assembly (\S+), factorisation (\S+), .* (\S+)", log.read_text())[1 - REPEATS :]
            assembly, factoring, stresses = np.median(np.array(parts, float), axis=0)
            print(f"{name}: {median(rows):.2f} s, {median(rows) / factoring:.1f} times its bare factorisation", end=" ")
            print(f"(assembly {assembly:.2f}, factorisation {factoring:.2f}, solves and stresses {stresses:.2f})")
            return median(rows), stress

        whole = timed("ours", (random_damage(mesh, seed) for seed in reversed(range(REPEATS))))
        timed("ours, after one more ply has failed", ply_by_ply(mesh, random_damage(mesh, 0)))
    return whole


def ply_by_ply(mesh: BladeMesh, states: Floats) -> Iterator[Floats]:
    for ply in np.random.default_rng(0).choice(len(mesh.plies), REPEATS, replace=False):
        mesh.by_ply(states)[ply, :, STIFFNESS_LOSS] = 0.98
        yield states


def stock(mesh: BladeMesh, forces: Floats, folder: Path, repeats: int) -> tuple[float, Floats]:
    """At the thread count that is quickest for one case. Writing its deck and reading its text are not timed."""
    path, model, cores = folder / "stock.inp", Model.clamped(as_elastic(mesh, random_damage(mesh, 0))), thread_count()
    steps = [
        linear_step(LoadCase(case), "*EL PRINT, ELSET=EALL\nS").replace("*CLOAD", "*CLOAD, OP=NEW") for case in forces
    ]

    def timed(text: str, threads: int) -> float:
        os.environ["BLADELIFE_THREADS"], start = str(threads), time.perf_counter()
        run_deck(path, text, stock_solver())
        os.environ["BLADELIFE_THREADS"] = str(cores)
        return time.perf_counter() - start

    one_case, all_cases = deck(model, steps[:1]), deck(model, steps)
    best = min({1, cores}, key=lambda threads: timed(one_case, threads))
    seconds = median(timed(all_cases, best) for _ in range(repeats))
    print(f"stock: {seconds:.1f} s, on {best} of {cores} threads")
    return seconds, np.stack([table[:, [2, 3, 5, 6, 7]] for table in printed_tables(path, "stresses")], axis=2)


def whole_life(elements: int) -> float:
    """Its seconds."""
    summary, usage = example_life(mesh={"elements": elements})
    blocks, updates = len(summary["history"]) - 1, summary["stiffness_updates"]
    print(f"life: {usage.seconds:.0f} s, {blocks} blocks, {updates} updates, {usage.peak / 1e9:.2f} GB")
    print(f"share of the life outside the solver: {1 - usage.in_solver / usage.seconds:.0%}")
    fixed = example_life(mesh={"elements": elements}, blocks={"longest": 0.5, "fixed": True})[0]
    for key in ("first_failure_years", "max_miner_damage", *RESULTS):
        first, second = (run["history"][-1][key] if key in RESULTS else run[key] for run in (summary, fixed))
        print(f"{key}: {first:.5g}, with fixed blocks {second:.5g} ({first / second - 1:+.2%})")
    return usage.seconds


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--elements", type=int, default=5000)
    parser.add_argument("--stock-repeats", type=int, default=3)
    parser.add_argument("--life", action="store_true")
    asked = parser.parse_args()
    if not stock_solver():
        parser.error("stock CalculiX (ccx) is not on the PATH")
    ensure_solver()
    life = whole_life(asked.elements) if asked.life else None
    _, mesh, _, cases = models.example_life(EXAMPLE.name, mesh={"elements": asked.elements})
    with tempfile.TemporaryDirectory() as folder:
        update, stress = ours(mesh, cases.forces, Path(folder))
        stock_update, theirs = stock(mesh, cases.forces, Path(folder), asked.stock_repeats)
    print(f"stock over ours: {stock_update / update:.0f}")
    differences, largest = np.abs(stress - theirs).max(axis=(0, 1)), np.abs(theirs).max(axis=(0, 1))
    print(f"stresses differ by {differences.max() / largest.max():.1e} of the largest")
    print("and of each case's own:", *(f"{share:.1e}" for share in differences / largest))
    if life:
        print(f"{HALF_YEARS} stock updates over the life: {HALF_YEARS * stock_update / life:.0f}")


if __name__ == "__main__":
    main()
