"""Wall time and memory of the main example, after set-up.

    .venv/bin/python benchmarks/example_life.py

The time is also given over one solve of the same blade by stock CalculiX, which compares across machines.
"""

import json
import resource
import subprocess
import sys
import tempfile
import time
from pathlib import Path

from ccx_bridge.machine import thread_count
from ccx_bridge.solver.build import ensure_solver
from ccx_bridge.solver.job import run_deck
from ccx_bridge.solver.system import stock_solver

EXAMPLE = Path(__file__).parents[1] / "examples/iea15-life.yaml"
BLADELIFE = [sys.executable, "-m", "ccx_bridge"]


def resident_bytes(process: int) -> int:
    """Of a process and all that it has started."""
    try:
        pages = int(Path(f"/proc/{process}/statm").read_text().split()[1])
        children = Path(f"/proc/{process}/task/{process}/children").read_text().split()
    except OSError:
        return 0
    return pages * resource.getpagesize() + sum(resident_bytes(int(child)) for child in children)


def main() -> None:
    ensure_solver()
    with tempfile.TemporaryDirectory() as folder:
        start, peak = time.perf_counter(), 0
        with subprocess.Popen([*BLADELIFE, "run", str(EXAMPLE), "--out", folder]) as run:
            while run.poll() is None:
                peak = max(peak, resident_bytes(run.pid))
                time.sleep(0.1)
        seconds = time.perf_counter() - start
        summary = json.loads(Path(folder, "summary.json").read_text())
        blocks, solves = len(summary["history"]) - 1, summary["stiffness_updates"]
        print(f"{summary['elements']} elements, {blocks} blocks, {solves} solves, {thread_count()} threads")
        print(f"{seconds:.0f} s, {peak / 1e9:.2f} GB at the most for Python and the solver together")
        if stock := stock_solver():
            deck = Path(folder, "stock.inp")
            subprocess.run([*BLADELIFE, "export", "windio:IEA-15-240-RWT", "-o", deck], capture_output=True, check=True)
            start = time.perf_counter()
            run_deck(deck, deck.read_text(), stock)
            print(f"{seconds / (time.perf_counter() - start):.1f} times one load case in stock CalculiX")


if __name__ == "__main__":
    main()
