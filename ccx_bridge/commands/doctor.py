"""Checking the installation, and mending what can be mended."""

import platform
import sys
import tempfile
from collections.abc import Callable
from importlib.util import find_spec
from pathlib import Path
from typing import Any

from ..cad.freecad import freecad_command
from ..errors import BladeLifeError, SolverError
from ..solver import build, system

PACKAGES = ("numpy", "scipy", "pydantic", "pint", "ruamel.yaml", "meshio", "ccx2paraview", "plotly", "jinja2", "windIO")


def doctor(mend: bool) -> dict[str, Any]:
    checks: dict[str, Callable[[], str]] = {
        "Python packages": _packages,
        "material laws": _laws,
        "compilers and libraries": _toolchain,
        "solver": lambda: _solver(mend),
    }
    rows = []
    for name, check in checks.items():
        try:
            rows.append({"name": name, "ok": True, "detail": check()})
        except (BladeLifeError, OSError, ImportError) as error:
            rows.append({"name": name, "ok": False, "detail": str(error)})
    stock = system.stock_solver() or "not found; only the comparisons with it need it (Debian 12: calculix-ccx)"
    rows.append({"name": "stock CalculiX", "ok": True, "detail": str(stock)})
    freecad = freecad_command() or "not found; the workbench and CAD exports need it (Debian: freecad)"
    rows.append({"name": "FreeCAD", "ok": True, "detail": str(freecad)})
    return {"ok": all(row["ok"] for row in rows), "checks": rows}


def _packages() -> str:
    if missing := [name for name in PACKAGES if find_spec(name) is None]:
        raise SolverError(f"missing: {', '.join(missing)}. Run: {sys.executable} -m pip install {' '.join(missing)}")
    return f"Python {platform.python_version()} on {platform.system()} {platform.machine()}"


def _laws() -> str:
    from ..materials.card import card
    from ..materials.laws import call
    from ..materials.material import Material

    if call("card_size") != len(card(Material("probe"))):
        raise SolverError("they do not match the Python code. Install BladeLife again.")
    return "loaded"


def _toolchain() -> str:
    if build.solver_path().exists() and system.missing_tools(build.LIBRARIES):
        return "incomplete, but the solver is already built"
    system.require_toolchain(build.LIBRARIES)
    return "found"


def _solver(mend: bool) -> str:
    if not mend and not build.solver_path().exists():
        raise SolverError("not built yet. Run 'bladelife doctor' to build it.")
    binary = build.ensure_solver()
    try:
        _stretch_one_element()
    except SolverError:
        if not mend:
            raise
        binary.unlink()  # a system library may have changed since it was linked
        _stretch_one_element()
    return str(binary)


def _stretch_one_element() -> None:
    from ..materials.audit import audited
    from ..materials.entry import library
    from ..materials.material import Material
    from ..notes import Notes
    from ..verification.one_element import fatigued

    material = library()["glass_epoxy_ud"]
    assert isinstance(material, Material)
    with tempfile.TemporaryDirectory() as folder:
        stress = fatigued(audited(material, Notes()), [((1e6, 0, 0), 1, 1)], Path(folder))[-1].stress
    if abs(stress[:, 0] / 1e6 - 1).max() > 1e-6:
        raise SolverError(f"it gives a wrong stress in one element. Delete {build.cache_folder()} and try again.")
