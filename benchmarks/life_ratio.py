"""A whole life against one static solve by Debian's CalculiX on the life's last mesh, and where its time goes.

    .venv/bin/python benchmarks/life_ratio.py [main] [iea22] [wide] [shortcuts] [cholmod] [size] [monte-carlo]

main, iea22, wide   the ratio for the main example, for IEA 22 MW, and for a blade that fails widely
shortcuts           the main example and the blade that fails widely, each again with BLADELIFE_SHORTCUTS=off
cholmod             the main example again, with CHOLMOD's own factorisation in place of ours
size                whole lives of the main example on 2,000 to 20,000 elements
monte-carlo         100 lives over strengths and sites on Dask, against one
"""

import argparse
import os
import re
import tempfile
import time
from collections import Counter
from collections.abc import Iterator
from concurrent.futures import ProcessPoolExecutor
from contextlib import ExitStack, contextmanager
from dataclasses import dataclass
from functools import cache
from itertools import pairwise
from multiprocessing import get_context
from pathlib import Path
from typing import Any
from unittest.mock import patch

import numpy as np
from measuring import EXAMPLE, Usage, example_life, measured, written

from ccx_bridge.batch.running import run_batch
from ccx_bridge.files.yaml_file import to_yaml
from ccx_bridge.loads.nodal import LoadCase, stiffness_probes
from ccx_bridge.machine import thread_count
from ccx_bridge.mesh.blade_mesh import BladeMesh
from ccx_bridge.solver.build import ensure_solver
from ccx_bridge.solver.deck import Model, deck, linear_step
from ccx_bridge.solver.job import run_deck
from ccx_bridge.solver.system import stock_solver
from ccx_bridge.studies.life.course import LifeCourse
from ccx_bridge.studies.runner import run

SMALL = EXAMPLE.with_stem("small-life")
LIVES: dict[str, tuple[Path, dict[str, Any]]] = {
    "main": (EXAMPLE, {}),
    "iea22": (EXAMPLE, {"blade": "windio:IEA-22-280-RWT", "zones": []}),
    "wide": (SMALL, {"load_factor": 3.1, "years": 1000, "collapse_stiffness": 0.89, "bonds": {"grow": False}}),
}
SIZES = (2000, 6300, 20_000)
AS_IN_BATCH = {"mesh": {"elements": 300}, "load_factor": 1.8, "remedy": False}  # as examples/small-batch.yaml
SCATTER = {
    "materials.ud.Xc": {"type": "lognormal", "mean": "620 MPa", "cov": 0.1},
    "materials.ud.Yt": {"type": "lognormal", "mean": "41 MPa", "cov": 0.1},
    "site.mean_wind": {"type": "uniform", "low": "7.5 m/s", "high": "9.5 m/s"},
}
STAGES = {
    "Solving": "refinement and checks",
    "Year": "ageing, with the remedy beside it",
    "Trying": "the rest of the remedy",
}
STAGES |= dict.fromkeys(("Reading", "Meshing", "Simulating"), "blade and wind")


@dataclass(frozen=True)
class Lived:
    """`stages` holds the seconds of each part of the run, and `factoring` those of a whole factorisation."""

    summary: dict[str, Any]
    usage: Usage
    mesh: BladeMesh
    stages: Counter[str]
    factoring: float


@contextmanager
def variable(name: str, value: str) -> Iterator[None]:
    with patch.dict(os.environ, {name: value}):
        yield


@cache
def lived(name: str, shortcuts: str = "on") -> Lived:
    meshes, marks, live = [], [], LifeCourse.lived

    def noting_mesh(course: LifeCourse) -> Any:
        meshes.append(course.ageing.structure.mesh)
        return live(course)

    def progress(doing: str, _: float) -> None:
        if doing == "Simulating the softened blade":  # that is part of the ageing
            return
        marks.append((STAGES.get(doing.split()[0], "power and results"), time.perf_counter()))

    with ExitStack() as stack:
        folder = Path(stack.enter_context(tempfile.TemporaryDirectory()))
        stack.enter_context(variable("BLADELIFE_SHORTCUTS", shortcuts))
        stack.enter_context(patch.object(LifeCourse, "lived", noting_mesh))
        with measured() as usage:
            summary = run(written(LIVES[name][0], folder, **LIVES[name][1]), folder / "out", progress)
            progress("Done", 1)
        factoring = float(re.findall(r"factorisation (\S+),", (folder / "out/model.log").read_text())[0])
        factoring -= float(re.findall(r"ordering (\S+) ", (folder / "out/model.log").read_text())[0])
    stages = Counter[str]()
    for (stage, start), (_, end) in pairwise(marks):
        stages[stage] += end - start
    return Lived(summary, usage, meshes[0], stages, factoring)


def stock_seconds(mesh: BladeMesh) -> dict[int, float]:
    """By thread count: a flapwise line load, with displacements and stresses written. Making the deck is not timed."""
    text, seconds = deck(Model.clamped(mesh), [linear_step(LoadCase(stiffness_probes(mesh)[0]))]), {}
    for threads in sorted({1, thread_count()}):
        with tempfile.TemporaryDirectory() as folder, variable("BLADELIFE_THREADS", str(threads)):
            start = time.perf_counter()
            run_deck(Path(folder, "stock.inp"), text, stock_solver())
            seconds[threads] = time.perf_counter() - start
    return seconds


def ratio(name: str) -> None:
    life = lived(name)
    summary, seconds = life.summary, life.usage.seconds
    blocks, solves = len(summary["history"]) - 1, summary["stiffness_updates"]
    print(f"{name}: {summary['elements']:,} elements, {blocks} blocks, {solves} updates, {seconds:.0f} s", end=", ")
    print(f"{life.usage.peak / 1e9:.2f} GB, as long as {seconds / life.factoring:.0f} bare factorisations")
    print("  " + ", ".join(f"{stage} {own / seconds:.0%}" for stage, own in life.stages.most_common()))
    print(f"  waiting for the solver: {life.usage.in_solver / seconds:.0%}", flush=True)
    stock = stock_seconds(life.mesh)
    print("  stock: " + ", ".join(f"{own:.0f} s on {threads} threads" for threads, own in stock.items()))
    print(f"  the life over stock's best: {seconds / min(stock.values()):.2f}", flush=True)


def times_of(summary: dict[str, Any]) -> dict[str, float | None]:
    times = {"first failure": summary["first_failure_years"], "collapse": summary["collapse_years"]}
    times |= {f"first failure of the {part}": own["median_years"] for part, own in summary["lives"].items()}
    for stiffness, losses in summary["stiffness_loss_years"].items():
        times |= {f"{loss} % loss of {stiffness} stiffness": years for loss, years in losses.items()}
    return times


def shortcuts() -> None:
    for name in ("main", "wide"):
        quick, plain = lived(name), lived(name, "off")
        print(f"{name} without shortcuts: {plain.usage.seconds / quick.usage.seconds:.2f} times as long")
        pairs = zip(quick.summary["checks"], plain.summary["checks"], strict=True)
        apart = {a["name"]: a["utilisation"] / b["utilisation"] - 1 for a, b in pairs if b["utilisation"]}
        worst = max(apart, key=lambda check: abs(apart[check]))
        print(f"  the utilisation that differs most (limit 0.5 %): {worst}, by {apart[worst]:+.3%}")
        for (event, ours), theirs in zip(
            times_of(quick.summary).items(), times_of(plain.summary).values(), strict=True
        ):
            if ours and theirs:
                print(f"  {event} (limit 3 %): {ours:.4g} years, {ours / theirs - 1:+.2%}", flush=True)
            elif ours != theirs:
                print(f"  {event}: {ours} years, and {theirs} without shortcuts", flush=True)


def cholmod() -> None:
    ours = lived("main").usage
    with variable("BLADELIFE_CHOLMOD", "1"):
        theirs = example_life()[1]
    print(f"with CHOLMOD's factorisation: {theirs.seconds:.0f} s, of which {theirs.in_solver:.0f} s in the solver")
    print(f"with ours: {ours.seconds:.0f} s and {ours.in_solver:.0f} s, {1 - ours.seconds / theirs.seconds:.0%} less")


def size() -> None:
    """Each life has a process of its own, so that its memory is its own."""
    rows = []
    for elements in SIZES:
        with ProcessPoolExecutor(1, get_context("spawn")) as pool:
            summary, usage = pool.submit(example_life, mesh={"elements": elements}).result()
        count, memory = summary["elements"], usage.peak / 1e9
        rows.append((count, usage.seconds))
        print(f"{count:,} elements, {summary['stiffness_updates']} updates: {usage.seconds:.0f} s", end=", ")
        print(f"{memory:.2f} GB, {1000 * memory / count:.2f} GB for each 1,000", flush=True)
    print(f"time grows as n^{np.polyfit(*np.log(rows).T, 1)[0]:.2f}")


def monte_carlo(samples: int) -> None:
    single = example_life(SMALL, **AS_IN_BATCH)[1].seconds
    with tempfile.TemporaryDirectory() as folder:
        batch = {"format": 1, "studies": str(written(SMALL, Path(folder), **AS_IN_BATCH)), "keep": "summary"}
        batch["monte_carlo"] = {"samples": samples, "vary": SCATTER}
        (path := Path(folder, "batch.yaml")).write_text(to_yaml(batch), encoding="utf-8")
        start = time.perf_counter()
        summary = run_batch([path], Path(folder, "out"))
        seconds = time.perf_counter() - start
    print(f"{summary['done']} lives in {seconds:.0f} s, and one in {single:.1f} s: {seconds / single:.1f} single lives")


def main() -> None:
    others = {
        "shortcuts": shortcuts,
        "cholmod": cholmod,
        "size": size,
        "monte-carlo": lambda: monte_carlo(asked.samples),
    }
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("parts", nargs="*", default=[*LIVES, *others], metavar="PART")
    parser.add_argument("--samples", type=int, default=100)
    asked = parser.parse_args()
    parts = asked.parts
    if unknown := set(parts) - {*LIVES, *others}:
        parser.error(f"there is no part '{min(unknown)}'")
    if not stock_solver():
        parser.error("stock CalculiX (ccx) is not on the PATH")
    ensure_solver()
    for part in parts:
        ratio(part) if part in LIVES else others[part]()


if __name__ == "__main__":
    main()
