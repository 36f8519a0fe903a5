"""One Newton iteration with large deflection: ours with the UMAT, and stock CalculiX's with elastic plies.

    .venv/bin/python benchmarks/large_deflection.py [ELEMENTS]

Stock CalculiX may not converge on the deck, so each run's time is shared over the iterations that it took.
"""

import sys
import tempfile
import time
from pathlib import Path

from measuring import EXAMPLE

from ccx_bridge.blade.reading import load_blade
from ccx_bridge.loads.nodal import LoadCase, stiffness_probes
from ccx_bridge.mesh.mesher import mesh_blade
from ccx_bridge.notes import Notes
from ccx_bridge.solver.build import ensure_solver
from ccx_bridge.solver.deck import Model, deck, newton_step
from ccx_bridge.solver.job import try_deck
from ccx_bridge.solver.system import stock_solver

FLAP_LOAD = 1000  # times the unit line load


def main() -> None:
    if not (stock := stock_solver()):
        sys.exit("stock CalculiX (ccx) is not on the PATH")
    blade = load_blade(str(EXAMPLE.with_name("small-blade.yaml")), Notes())
    mesh, each = mesh_blade(blade, int(sys.argv[1]) if sys.argv[1:] else 300), []
    step = newton_step(LoadCase(FLAP_LOAD * stiffness_probes(mesh)[0]), 2, large=True)
    with tempfile.TemporaryDirectory() as folder:
        for name, solver in (("ours", ensure_solver()), ("stock", stock)):
            path, text = Path(folder, f"{name}.inp"), deck(Model.clamped(mesh), [step], user=name == "ours")
            start, error = time.perf_counter(), try_deck(path, text, solver)
            seconds, iterations = time.perf_counter() - start, path.with_suffix(".log").read_text().count(" iteration ")
            each.append(seconds / iterations)
            print(f"{name}: {iterations} iterations of {each[-1]:.2f} s, {'not ' * bool(error)}converged")
    print(f"{len(mesh.elements)} elements, stock over ours: {each[1] / each[0]:.1f}")


if __name__ == "__main__":
    main()
