"""What a Dask worker does for one run: it unpacks the files, runs `bladelife run`, and sends the results back."""

import io
import os
import tempfile
import time
import zipfile
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from dataclasses import dataclass
from pathlib import Path

from distributed import get_worker

from .. import __version__
from ..errors import InputError, SolverError
from ..files import sharing
from ..files.writing import locked
from ..machine import usable_cores
from .launcher import PAUSE, launcher

THREAD_VARIABLES = ("BLADELIFE_THREADS", "OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS")


@dataclass(frozen=True)
class Reply:
    """`status` is the run's exit status, and `archive` a zip file of what it wrote."""

    status: int
    error: str = ""
    archive: bytes = b""


class _Cancelled(Exception):
    pass


def run_study(study: str, files: dict[str, bytes], threads: int, keep: str, version: str) -> Reply:
    """Each run is a process of its own, so that one which crashes takes no worker with it."""
    if version != __version__:
        return Reply(SolverError.exit_status, f"the worker has BladeLife {__version__}, not {version}")
    try:
        with tempfile.TemporaryDirectory(dir=get_worker().local_directory) as scratch, _cores(threads) as count:
            for name, content in files.items():
                (path := Path(scratch, "input", name)).parent.mkdir(parents=True, exist_ok=True)
                path.write_bytes(content)
            status, said = _run(Path(scratch, "input", study), out := Path(scratch, "results"), count)
            archive = _zipped(out, "summary.json" if keep == "summary" and not status else "**/*")
    except _Cancelled:
        return Reply(SolverError.exit_status, "cancelled")
    if not status:
        return Reply(0, "", archive)
    last = f"the run was ended by signal {-status}" if status < 0 else "\n".join(said.splitlines()[-3:])
    error = (
        (said.partition("error: ")[2].strip() or last).replace(f"{out}/.working/", "").replace(str(out), "its folder")
    )
    return Reply(status if status == InputError.exit_status else SolverError.exit_status, error, archive)


def _stop_if_cancelled() -> None:
    """Dask leaves a running task alone when its client has gone, so the task looks for itself."""
    worker = get_worker()
    if worker.state.tasks[worker.get_current_task()].state == "cancelled" or worker.status.name == "closing":
        raise _Cancelled


@contextmanager
def _cores(wanted: int) -> Iterator[int]:
    """Waits for that many of the machine's cores. The locks are shared by all of this user's workers on it."""
    cores = usable_cores()
    wanted = min(wanted, len(cores))
    while True:
        with ExitStack() as stack:
            held = 0
            for core in cores:
                lock = Path(tempfile.gettempdir(), f"bladelife-{os.getuid()}-core-{core}.lock")
                if (held := held + stack.enter_context(locked(lock, wait=False))) == wanted:
                    yield wanted
                    return
        _stop_if_cancelled()
        time.sleep(PAUSE)


def _run(study: Path, out: Path, threads: int) -> tuple[int, str]:
    variables = os.environ | dict.fromkeys(THREAD_VARIABLES, str(threads))
    variables.setdefault(sharing.VARIABLE, str(Path(get_worker().local_directory, "shared")))
    with launcher(variables) as own:
        return own.run(study.parent, ["run", f"./{study.name}", "--out", str(out)], _stop_if_cancelled)


def _zipped(folder: Path, pattern: str) -> bytes:
    """With the working files of a run that failed moved up beside the others."""
    with zipfile.ZipFile(archive := io.BytesIO(), "w", zipfile.ZIP_DEFLATED, compresslevel=1) as packed:
        for path in folder.glob(pattern):
            if path.is_file() and not path.name.startswith("."):
                packed.write(path, str(path.relative_to(folder)).removeprefix(".working/"))
    return archive.getvalue()
