"""Checking the installation, and mending what can be mended."""

import platform
import re
import shlex
import sys
import tempfile
from collections.abc import Callable
from importlib import metadata
from pathlib import Path
from typing import Any

from ..cad.freecad import freecad_command
from ..errors import BladeLifeError, SolverError
from ..solver import build, system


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
    dask = f"not found; only batches need it. {advice}" if (advice := _lacking("dask")) else "found"
    rows.append({"name": "Dask", "ok": True, "detail": dask})
    return {"ok": all(row["ok"] for row in rows), "checks": rows}


def _lacking(extra: str | None) -> str | None:
    """How to get those of the declared packages, or of an extra's, that are not installed."""
    missing = []
    for line in (line for ours in metadata.distributions(name="bladelife") for line in ours.requires or ()):
        requirement, _, marker = line.partition(";")
        name = re.split(r"[^\w.-]", requirement)[0]
        if (extra in marker if extra else not marker) and not list(metadata.distributions(name=name)):
            missing.append(requirement.strip())
    return f"Run: {shlex.join([sys.executable, '-m', 'pip', 'install', *dict.fromkeys(missing)])}" if missing else None


def _packages() -> str:
    if advice := _lacking(None):
        raise SolverError(f"some are missing. {advice}")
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
    from .one_element import fatigued

    material = library()["glass_epoxy_ud"]
    assert isinstance(material, Material)
    with tempfile.TemporaryDirectory() as folder:
        stress = fatigued(audited(material, Notes()), [((1e6, 0, 0), 1, 1)], Path(folder))[-1].stress
    if abs(stress[:, 0] / 1e6 - 1).max() > 1e-6:
        raise SolverError(f"it gives a wrong stress in one element. Delete {build.cache_folder()} and try again.")
