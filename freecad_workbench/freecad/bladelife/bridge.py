"""Talking to the bridge, which runs in a Python of its own because FreeCAD's has few packages."""

from __future__ import annotations

import json
import os
import re
import subprocess
import tempfile
from contextlib import suppress
from pathlib import Path
from typing import Any

import FreeCAD

SET_UP = (
    "Choose BladeLife > Set up the bridge. Or, in a terminal, go to the BladeLife folder and run:\n\n"
    "    scripts/bladelife workbench"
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


class IncompleteError(BladeLifeError):
    """A run stopped early. `results` holds what it had found by then."""

    def __init__(self, message: str, results: Any) -> None:
        super().__init__(message)
        self.results = results


def preferences() -> Any:
    return FreeCAD.ParamGet("User parameter:BaseApp/Preferences/Mod/BladeLife")


def command(*arguments: Any, module: str = "ccx_bridge") -> list[str]:
    python = os.environ.get("BLADELIFE_PYTHON") or preferences().GetString("Python", "")
    if not python or not Path(python).is_file():
        raise SetUpError(f"The BladeLife bridge is not set up{f': {python} is missing' if python else ''}.\n\n{SET_UP}")
    return [python, "-P", "-m", module, *map(str, arguments)]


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


def _start(arguments: list[str], **streams: Any) -> Any:
    try:
        return subprocess.Popen(arguments, env=environment(), encoding="utf-8", errors="replace", **streams)
    except OSError as error:
        raise SetUpError(f"The BladeLife bridge does not start: {error}\n\n{SET_UP}") from None


def run(*arguments: Any) -> BladeLifeError | None:
    """Runs the bladelife command to its end, and returns what went wrong."""
    process = _start(command(*arguments), stdin=subprocess.DEVNULL, stdout=subprocess.DEVNULL, stderr=subprocess.PIPE)
    said = process.communicate()[1]
    return failure(process.returncode, said) if process.returncode else None


class _Answerer:
    """The process that answers questions. It ends when its input is closed, and so with FreeCAD at the latest."""

    current: _Answerer | None = None

    def __init__(self) -> None:
        self._set_up, self._said = self._wanted(), tempfile.TemporaryFile()  # noqa: SIM115
        self._process = _start(self._set_up[0], stdin=subprocess.PIPE, stdout=subprocess.PIPE, stderr=self._said)

    @staticmethod
    def _wanted() -> tuple[list[str], dict[str, str], Path]:
        return command(module="ccx_bridge.cad"), environment(), Path.cwd()

    def is_fit(self) -> bool:
        return self._process.poll() is None and self._set_up == self._wanted()

    def end(self) -> None:
        self._process.kill()
        self._process.wait()

    def reply(self, request: str) -> str:
        line = ""
        try:
            with suppress(BrokenPipeError):
                print(request, file=self._process.stdin, flush=True)
            line = self._process.stdout.readline()
        finally:
            if not line:  # or else an answer that nobody waits for would be taken for the next one
                self.end()
        if not line:
            self._said.seek(0)
            raise failure(1, self._said.read().decode("utf-8", "replace"))
        return line


def ask(question: str, **arguments: Any) -> dict[str, Any]:
    """See ccx_bridge/cad/server.py."""
    if _Answerer.current and not _Answerer.current.is_fit():
        _Answerer.current.end()
        _Answerer.current = None
    answerer = _Answerer.current = _Answerer.current or _Answerer()
    status, _, reply = answerer.reply(f"{question} {json.dumps(arguments)}").partition(" ")
    if int(status):
        raise failure(int(status), json.loads(reply))
    return json.loads(reply)
