"""A batch from start to end. A finished run is a folder under `runs`, which is why a rerun can skip it."""

import io
import json
import shutil
import zipfile
from collections.abc import Iterator
from concurrent.futures import CancelledError
from contextlib import ExitStack
from importlib.util import find_spec
from pathlib import Path
from typing import Any
from uuid import uuid4

from .. import __version__
from ..errors import InputError, SolverError
from ..files.inputs import recording
from ..files.writing import to_json, write_csv, write_text
from ..memory import needed_memory
from ..notes import Notes
from ..report.page import render
from ..studies.folder import SUMMARY, ResultsFolder
from ..studies.study import Progress, silent
from .entries import BatchEntry, Resources
from .plan import PlannedRun, plan, read_batch
from .results import RunResult, outcome_of

SUMMARY_FORMAT = 1
MOST_LINKS = 200


@recording()
def run_batch(
    paths: list[Path],
    out: Path,
    scheduler: str | None = None,
    workers: int | None = None,
    threads: int = 1,
    progress: Progress = silent,
) -> dict[str, Any]:
    batch, path = read_batch(paths)
    runs = plan(batch, path)
    _check_installation(batch, scheduler)
    memory = needed_memory(max(run.elements for run in runs))
    place = Resources(scheduler, workers, threads, memory, tuple(run.seconds for run in runs))
    with ExitStack() as stack:
        try:
            folder = ResultsFolder(out, stack)
            folder.begin()
            waiting = {run.name: run for run in runs if _summary(out / "runs" / run.name) is None}
            failures = _execute(waiting, batch, place, folder, progress) if waiting else {}
            results = [
                RunResult(run, _summary(out / "runs" / run.name), *failures.get(run.name, (0, ""))) for run in runs
            ]
            progress("Writing the results", 0.99)
            skipped = sum(run.name not in waiting for run in runs)
            summary = _write(batch, batch.title or f"Batch: {paths[0].stem}", results, skipped, folder)
            folder.publish()
        except OSError as error:
            raise InputError(f"{error.filename or out}: cannot be written: {error.strerror or error}") from None
    return summary


def _check_installation(batch: BatchEntry, scheduler: str | None) -> None:
    queue = None if scheduler else batch.queue
    if not find_spec("distributed") or (queue and not find_spec("dask_jobqueue")):
        raise SolverError("a batch needs Dask. Install it with: pip install 'bladelife[dask]'")
    if queue and not shutil.which(command := {"slurm": "sbatch", "pbs": "qsub"}[queue.type]):
        raise SolverError(f"the queue is {queue.type}, but its command '{command}' is not on this machine")


def _summary(folder: Path) -> dict[str, Any] | None:
    try:
        return json.loads((folder / SUMMARY).read_text(encoding="utf-8"))
    except (OSError, ValueError):
        return None


def _execute(
    runs: dict[str, PlannedRun], batch: BatchEntry, place: Resources, folder: ResultsFolder, progress: Progress
) -> dict[str, tuple[int, str]]:
    """Stores each run as it ends. Returns the exit status and the message of those that failed."""
    from .cluster import connected

    failures = {}
    progress("Starting the cluster", 0.0)
    with connected(place, batch.queue) as client:
        progress(f"Running {len(runs)} studies" if client.nthreads() else "Waiting for workers", 0.0)
        for count, (name, reply) in enumerate(_replies(client, runs, place.threads, batch.keep), 1):
            (draft := folder.working / ".run").mkdir()
            if reply.archive:
                zipfile.ZipFile(io.BytesIO(reply.archive)).extractall(draft)
            if reply.status:
                failures[name] = reply.status, reply.error
                write_text(draft / "error.txt", reply.error + "\n")
            for kind in ("runs", "failed"):
                shutil.rmtree(folder.path / kind / name, ignore_errors=True)
            (target := folder.path / ("failed" if reply.status else "runs")).mkdir(exist_ok=True)
            draft.rename(target / name)
            progress(f"Running: {count} of {len(runs)} ended, {len(failures)} failed", 0.99 * count / len(runs))
    return failures


def _replies(client: Any, runs: dict[str, PlannedRun], threads: int, keep: str) -> Iterator[tuple[str, Any]]:
    """Each file is a task of its own: it is sent once, and the scheduler gives it out again if a worker is lost."""
    from distributed import KilledWorker, as_completed

    from .worker import Reply, run_study

    contents = {file.digest: file.content for run in runs.values() for file in run.bundle.files.values()}
    sent = {digest: client.submit(bytes, content, key=f"file-{digest}") for digest, content in contents.items()}
    names, ending = {}, as_completed(loop=client.loop)
    for name, run in runs.items():
        files = {path: sent[file.digest] for path, file in run.bundle.files.items()}
        names[key := f"study-{uuid4().hex}"] = name
        ending.add(client.submit(run_study, run.bundle.study, files, threads, keep, __version__, key=key))
    for future in ending:
        try:
            reply = future.result()
        except KilledWorker:
            reply = Reply(SolverError.exit_status, "every worker that ran it died, perhaps for want of memory")
        except CancelledError:
            raise SolverError("the scheduler was lost. Give the same command again to run what is not done.") from None
        except Exception as error:  # whatever a worker raises
            reply = Reply(SolverError.exit_status, f"Dask could not run it: {type(error).__name__}: {error}")
        future.release()
        yield names[future.key], reply


def _page(result: RunResult, out: Path) -> str:
    """A run that was skipped has the files that were kept when it ran."""
    pages = [f"{result.folder}/{name}" for name in ("error.txt", "report.html", SUMMARY)]
    return next((page for page in pages if (out / page).exists()), result.folder)


def _write(batch: BatchEntry, title: str, results: list[RunResult], skipped: int, out: ResultsFolder) -> dict[str, Any]:
    outcome, folder = outcome_of(batch, results, notes := Notes()), out.working
    tables = {f"{name}.csv": table for name, table in outcome.tables.items() if name not in outcome.shown}
    for name, table in tables.items():
        write_csv(folder / name, table)
    out.give_way(notes)
    files = sorted({*out.written(), SUMMARY, "report.html"})
    links = [_page(result, out.path) for result in results[:MOST_LINKS]]
    write_text(folder / "report.html", render(title, outcome, notes, [*files, *dict.fromkeys(links)]))
    summary = {"format": SUMMARY_FORMAT, "bladelife": __version__, "title": title, "verdict": outcome.verdict}
    summary |= {"skipped": skipped, **outcome.summary, **vars(notes), "files": files}
    write_text(folder / SUMMARY, to_json(summary) + "\n")
    return summary
