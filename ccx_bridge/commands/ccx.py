"""Running any deck on our CalculiX."""

import re
import shutil
import subprocess
from collections.abc import Callable
from pathlib import Path
from typing import Any

from ..errors import InputError
from ..files.writing import next_earlier
from ..notes import Notes
from ..solver.job import failure, started

WRITTEN = (".frd", ".dat", ".sta", ".log")
_STEP = re.compile(r"^\*STEP", re.MULTILINE | re.IGNORECASE)
_FIRST_FAILURE = re.compile(r"BladeLife: first failure after (\S+) years: element (\d+), ply (\d+), (\w+)")
_YEAR = re.compile(r"BladeLife: year (\S+), (\d+) of (\d+) points have failed")


def run_job(job: Path, progress: Callable[[str, float], None]) -> dict[str, Any]:
    """This process only watches the log."""
    deck, notes = job if job.suffix == ".inp" else job.with_name(f"{job.name}.inp"), Notes()
    try:
        steps = len(_STEP.findall(deck.read_text(errors="replace")))
        _keep_earlier(deck, notes)
    except OSError as error:
        raise InputError(f"{error.filename or deck}: {error.strerror}") from None
    log = deck.with_suffix(".log")
    with started(deck.absolute(), {"GFORTRAN_UNBUFFERED_PRECONNECTED": "y"}) as process:
        shown = 0
        while (status := _status(process)) is None:
            if (step := log.read_text(errors="replace").count("\n STEP ")) > shown:
                progress(f"Step {step} of {steps}", (shown := step) / (steps + 1))
    if stopped := failure(deck, status):
        raise stopped
    files = [str(path) for suffix in WRITTEN if (path := deck.with_suffix(suffix)).exists()]
    return {**ageing_told(log.read_text(errors="replace")), "files": files, **vars(notes)}


def _status(process: subprocess.Popen[bytes]) -> int | None:
    try:
        return process.wait(timeout=1)
    except subprocess.TimeoutExpired:
        return None


def _keep_earlier(deck: Path, notes: Notes) -> None:
    if there := [path for suffix in WRITTEN if (path := deck.with_suffix(suffix)).is_file()]:
        earlier = next_earlier(deck.parent)
        for path in there:
            shutil.move(path, earlier)
        notes.warn(f"The last results of {deck.name} are kept in {earlier}.")


def ageing_told(log: str) -> dict[str, Any]:
    """What a block program has told (umat/solver/program.c)."""
    if not (years := _YEAR.findall(log)):
        return {"verdict": ["CalculiX has finished."]}
    age, failed, points = years[-1]
    first, verdict = None, [f"After {float(age):.4g} years, {failed} of the {points} points of the plies have failed."]
    if found := _FIRST_FAILURE.search(log):
        first = {"years": float(found[1]), "element": int(found[2]), "ply": int(found[3]), "mode": found[4]}
        mode = found[4].replace("_", " ")
        verdict.append(
            f"First failure after {float(found[1]):.3g} years: {mode} in ply {found[3]} of element {found[2]}."
        )
    return {"verdict": verdict, "years": float(age), "first_failure": first, "failed_points": int(failed)}
