"""BladeLife: the progressive fatigue life of composite wind-turbine blades."""

from pathlib import Path
from typing import Any

from .errors import BladeLifeError, InputError, SolverError

__all__ = ["BladeLifeError", "InputError", "SolverError", "__version__", "run_study"]
__version__ = "0.2.0"


def run_study(study: str | Path, out: str | Path) -> dict[str, Any]:
    """Run a study file, write its results into the folder `out`, and return what summary.json holds."""
    from .studies.runner import run

    return run(Path(study), Path(out))
