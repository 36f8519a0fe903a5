"""Time and memory of a life study against the number of elements.

    .venv/bin/python benchmarks/scaling.py [ELEMENTS ...] [--more-plies N]

Each size takes the main example through two half-year blocks, in a process of its own. A finer mesh finds more failures
and so takes more updates.
"""

import argparse
from concurrent.futures import ProcessPoolExecutor
from multiprocessing import get_context

import numpy as np
from measuring import EXAMPLE, example_life

from ccx_bridge.files.yaml_file import read_yaml
from ccx_bridge.memory import USUAL_PLIES, needed_memory
from ccx_bridge.solver.build import ensure_solver


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("elements", type=int, nargs="*", default=[2000, 5000, 20_000])
    parser.add_argument("--more-plies", type=int, default=0, help="thin plies to add all over the skin")
    asked, rows, zones = parser.parse_args(), [], read_yaml(EXAMPLE)["zones"]
    if asked.more_plies:
        layup = "/".join(f"{10 * (k % 2)}:0.05mm" for k in range(asked.more_plies))
        zones = [*zones, {"name": "more plies", "add": True, "ply": "glass_triax", "layup": f"[{layup}]"}]
    ensure_solver()
    print("elements  seconds  updates    GB  per 1,000  estimated")
    for elements in asked.elements:
        keys = {"mesh": {"elements": elements}, "zones": zones, "years": 1, "blocks": {"longest": 0.5, "fixed": True}}
        with ProcessPoolExecutor(1, get_context("spawn")) as pool:
            summary, usage = pool.submit(example_life, **keys).result()
        count, updates, memory = summary["elements"], summary["stiffness_updates"], usage.peak / 1e9
        rows.append((count, usage.seconds))
        print(f"{count:8,}{usage.seconds:9.0f}{updates:9}{memory:6.2f}", end="")
        print(
            f"{1000 * memory / count:11.2f}{needed_memory(count, USUAL_PLIES + asked.more_plies) / 1e9:11.2f}",
            flush=True,
        )
    if len(rows) > 1:
        print(f"time grows as n^{np.polyfit(*np.log(rows).T, 1)[0]:.2f}")


if __name__ == "__main__":
    main()
