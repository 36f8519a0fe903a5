"""What the wheel carries beside the Python code: the compiled laws, the UMAT's source and the examples."""

from pathlib import Path

import ccx_bridge

from .errors import SolverError


def shipped(name: str) -> Path:
    for folder in ccx_bridge.__path__:  # an editable install spreads the package over two folders
        if (path := Path(folder, "_shipped", name)).exists():
            return path
    raise SolverError(f"the installation lacks '{name}'. Run scripts/bladelife, or install again with pip.")
