"""Wall time and memory of the main example, or of another life on a windIO blade, after set-up.

.venv/bin/python benchmarks/example_life.py [iea15-debond]
"""

import sys

from measuring import EXAMPLE, example_life

from ccx_bridge.machine import thread_count
from ccx_bridge.solver.build import ensure_solver


def main() -> None:
    ensure_solver()
    summary, usage = example_life(EXAMPLE.with_stem(sys.argv[1]) if sys.argv[1:] else EXAMPLE)
    blocks, solves = len(summary["history"]) - 1, summary["stiffness_updates"]
    print(f"{summary['elements']} elements, {blocks} blocks, {solves} solves, {thread_count()} threads")
    print(f"{usage.seconds:.0f} s, of which {1 - usage.in_solver / usage.seconds:.0%} outside the solver")
    print(f"{usage.peak / 1e9:.2f} GB at the most for Python and the solver together", *summary["verdict"], sep="\n")


if __name__ == "__main__":
    main()
