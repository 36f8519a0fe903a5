"""BladeLife: the progressive fatigue life of composite wind-turbine blades.

The public API is what `__all__` names. Its classes load when they are first used, because every command imports this.
"""

from importlib import import_module
from pathlib import Path
from typing import TYPE_CHECKING, Any

from .errors import BladeLifeError, InputError, SolverError

__all__ = [
    "BladeLifeError",
    "BladeModel",
    "CheckResult",
    "FatigueLaw",
    "InputError",
    "PlyStack",
    "SolverError",
    "StudyPlan",
    "StudyResults",
    "__version__",
    "run_study",
]
__version__ = "0.2.0"

_MODULE_OF = {
    "BladeModel": "blade",
    "CheckResult": "results",
    "FatigueLaw": "materials",
    "PlyStack": "materials",
    "StudyPlan": "study",
    "StudyResults": "results",
}

if TYPE_CHECKING:
    from .api.blade import BladeModel
    from .api.materials import FatigueLaw, PlyStack
    from .api.results import CheckResult, StudyResults
    from .api.study import StudyPlan
else:  # hidden from type checkers, which would otherwise accept any misspelt name

    def __getattr__(name: str) -> Any:
        if name not in _MODULE_OF:
            raise AttributeError(f"module '{__name__}' has no attribute '{name}'")
        return getattr(import_module(f".api.{_MODULE_OF[name]}", __name__), name)

    def __dir__() -> list[str]:
        return sorted({*globals(), *__all__})


def run_study(study: str | Path, out: str | Path) -> dict[str, Any]:
    """Run a study file, write its results into the folder `out`, and return what summary.json holds."""
    from .studies.runner import run

    return run(Path(study), Path(out))
