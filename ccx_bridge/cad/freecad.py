"""Running FreeCAD without its window, to export a blade or to install the workbench."""

import json
import os
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path
from typing import Any

from ..errors import SolverError
from ..files.writing import replacing
from ..shipped import shipped


def freecad_command() -> str | None:
    names = [os.environ.get("BLADELIFE_FREECAD", ""), "freecadcmd", "FreeCADCmd", "freecad.cmd"]
    return next(filter(None, map(shutil.which, names)), None)


def _in_freecad(task: str, **arguments: Any) -> dict[str, Any]:
    """Runs a function of the add-on's headless.py."""
    if not (command := freecad_command()):
        raise SolverError(
            "FreeCAD is not installed. On Debian, run: sudo apt-get install freecad\n"
            "Elsewhere, set BLADELIFE_FREECAD to its freecadcmd."
        )
    with tempfile.TemporaryDirectory() as folder:
        request, reply = Path(folder, "request.json"), Path(folder, "reply.json")
        request.write_text(json.dumps({"task": task, "arguments": arguments, "reply": str(reply)}))
        environment = os.environ | {"BLADELIFE_REQUEST": str(request), "BLADELIFE_PYTHON": sys.executable}
        script = shipped("freecad_workbench") / "headless.py"
        done = subprocess.run(
            [command, script],
            env=environment,
            stdin=subprocess.DEVNULL,
            capture_output=True,
            text=True,
            errors="replace",
        )
        answer = json.loads(reply.read_text()) if reply.exists() else {"error": (done.stderr or done.stdout)[-1500:]}
    if "error" in answer:
        raise SolverError(f"FreeCAD could not do it: {answer['error']}")
    return answer


def export_with_freecad(definition: dict[str, Any], path: Path, elements: int) -> None:
    with replacing(path) as draft, tempfile.TemporaryDirectory() as folder:
        written = Path(folder, "blade.FCStd" if path.suffix.lower() == ".fcstd" else "blade.step")
        _in_freecad("export", definition=definition, path=str(written), elements=elements)
        shutil.copyfile(written, draft)


def install_workbench() -> dict[str, Any]:
    return _in_freecad("install")
