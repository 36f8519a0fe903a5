"""Running CalculiX on a deck."""

import os
import re
import subprocess
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from ..errors import SolverError
from ..files.writing import write_text
from ..machine import thread_count
from .build import ensure_solver

UNSUPPORTED = "the model is not supported against every rigid motion, or a part of it is loose"
_LEFTOVERS = (".12d", ".cvg", ".fcv", ".eig")


@contextmanager
def started(
    deck: Path, variables: dict[str, str], solver: Path | None = None, channel: int | None = None
) -> Iterator[subprocess.Popen[bytes]]:
    """CalculiX at work on `deck`, talking into the deck's .log. It does not outlive the block."""
    threads = str(thread_count())
    environment = {key: value for key, value in os.environ.items() if not key.startswith(("CCX_", "BLADELIFE_"))}
    environment |= {"OMP_NUM_THREADS": threads, "OMP_WAIT_POLICY": "passive", "OPENBLAS_NUM_THREADS": "1"}
    environment |= {"BLADELIFE_CHILD": "1", **variables}
    if os.environ.get("BLADELIFE_CHOLMOD"):  # for benchmarks/life_ratio.py
        environment["BLADELIFE_CHOLMOD"] = "1"
    command = [str(solver or ensure_solver()), "-i", deck.stem]
    try:
        with deck.with_suffix(".log").open("wb") as log:
            process = subprocess.Popen(
                command,
                cwd=deck.parent,
                env=environment,
                stdin=subprocess.DEVNULL,
                stdout=log,
                stderr=log,
                pass_fds=[] if channel is None else [channel],
            )
    except OSError as error:
        raise SolverError(f"cannot start {command[0]}: {error.strerror}. Run 'bladelife doctor'.") from None
    try:
        yield process
    finally:
        process.kill()
        process.wait()
        for path in [*(deck.with_suffix(suffix) for suffix in _LEFTOVERS), deck.with_name("spooles.out")]:
            path.unlink(missing_ok=True)


def failure(deck: Path, status: int) -> SolverError | None:
    """What went wrong, if anything. CalculiX may report an error and still end with status 0."""
    log = deck.with_suffix(".log")
    text = log.read_text(errors="replace")
    if found := re.search(r"\*ERROR.*(?:\n {4,}\S.*){0,3}", text):
        cause = " ".join(found[0].removeprefix("*ERROR").split()).removeprefix(": ")
        if "jacobian" in cause:
            cause += " (a laminate is too thick for the curvature or the element size there)"
        return SolverError(f"CalculiX stopped: {cause}. See {log}")
    if status < 0:
        cause = "was killed, perhaps for want of memory" if status == -9 else f"crashed with signal {-status}"
        return SolverError(f"CalculiX {cause}. See {log}")
    return SolverError(f"CalculiX ended with status {status}. See {log}") if status else None


def try_deck(deck: Path, text: str, solver: Path | None = None) -> SolverError | None:
    """Write and run a deck. Our build leaves its results in the deck's .results, even those before a failure."""
    write_text(deck, text)
    results = deck.with_suffix(".results")
    results.unlink(missing_ok=True)
    with started(deck, {"BLADELIFE_RESULTS": results.name}, solver) as process:
        return failure(deck, process.wait())


def run_deck(deck: Path, text: str, solver: Path | None = None) -> None:
    if error := try_deck(deck, text, solver):
        raise error
