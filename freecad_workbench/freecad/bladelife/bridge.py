"""Talking to the bridge, which runs in a Python of its own because FreeCAD's has few packages."""

from __future__ import annotations

import json
import os
import re
import subprocess
from pathlib import Path
from typing import Any

import FreeCAD

SET_UP = (
    "In a terminal, go to the BladeLife folder and run:\n\n    scripts/bladelife workbench\n\n"
    "Or choose the Python that has BladeLife under Edit > Preferences > BladeLife."
)


class BladeLifeError(Exception):
    """`keys` leads to the entry at fault, such as ['zones', 2, 'layup'], if the message names one."""

    def __init__(self, message: str) -> None:
        super().__init__(message)
        trail = re.match(r"(\w+(?:\[\d+\]|\.[^\s.:\[]+)*): ", message)
        parts = re.findall(r"\[(\d+)\]|([^.\[]+)", trail[1]) if trail else []
        self.keys: list[Any] = [int(index) - 1 if index else name for index, name in parts]


class SetUpError(BladeLifeError):
    """The bridge or the solver is missing or broken. The message says how to mend it."""


def preferences() -> Any:
    return FreeCAD.ParamGet("User parameter:BaseApp/Preferences/Mod/BladeLife")


def command(*arguments: Any) -> list[str]:
    python = os.environ.get("BLADELIFE_PYTHON") or preferences().GetString("Python", "")
    if not python or not Path(python).is_file():
        raise SetUpError(f"The BladeLife bridge is not set up{f': {python} is missing' if python else ''}.\n\n{SET_UP}")
    return [python, "-P", "-m", "ccx_bridge", *map(str, arguments)]


def environment() -> dict[str, str]:
    """Without the variables by which a bundled FreeCAD points at its own Python and libraries."""
    own = ("PYTHONHOME", "PYTHONPATH", *["LD_LIBRARY_PATH"] * ("APPDIR" in os.environ))
    variables = {key: value for key, value in os.environ.items() if key not in own}
    variables["PYTHONUTF8"] = "1"
    if preferences().GetInt("Threads", 0):
        variables["BLADELIFE_THREADS"] = str(preferences().GetInt("Threads"))
    return variables


def failure(status: int, said: str) -> BladeLifeError:
    message = said.partition("error: ")[2].strip() or said.strip()[-1500:]
    if status == 2:
        return BladeLifeError(message)
    if status == 3 and re.search("doctor|cannot be built|cannot build|could not fetch|BLADELIFE_CCX", message):
        return SetUpError(f"The solver is not set up: {message}\n\n'scripts/bladelife doctor' checks and builds it.")
    if "No module named" in said:
        return SetUpError(f"The BladeLife bridge does not start: {message}\n\n{SET_UP}")
    return BladeLifeError(message or f"The bridge ended with status {status}.")


def run(*arguments: Any, given: str = "") -> dict[str, Any]:
    try:
        done = subprocess.run(
            command(*arguments), input=given, env=environment(), capture_output=True, encoding="utf-8"
        )
    except OSError as error:
        raise SetUpError(f"The BladeLife bridge does not start: {error}\n\n{SET_UP}") from None
    if done.returncode:
        raise failure(done.returncode, done.stderr)
    return json.loads(done.stdout)


def ask(question: str, **arguments: Any) -> dict[str, Any]:
    """See ccx_bridge/cad/questions.py."""
    return run("ask", question, given=json.dumps(arguments))
