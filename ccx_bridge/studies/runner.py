"""The one way to run an analysis: a study in, a results folder out."""

import hashlib
import json
import os
from collections.abc import Callable
from contextlib import ExitStack
from datetime import UTC, datetime
from difflib import get_close_matches
from importlib import import_module
from pathlib import Path
from typing import Any

from .. import __version__
from ..errors import InputError, SolverError, choices
from ..files.inputs import inputs, recording
from ..files.schema import at, check_format, validate
from ..files.text import read_text
from ..files.unread import warn_of_unread_columns
from ..files.writing import to_json, write_csv, write_text
from ..files.yaml_file import read_yaml
from ..notes import Notes
from ..report.outcome import Outcome
from .doubtful import with_doubts
from .folder import REPORT, SUMMARY, ResultsFolder
from .study import FORMAT, Progress, Run, silent

# Each is a module here, with a model `Settings` and a function `analyse(settings, run, results) -> Outcome`.
ANALYSES: tuple[str, ...] = ("life", "static", "modes", "buckling", "envelope", "design")
ANALYSES += ("specimen", "submodel", "test", "coupon", "screening")
SUMMARY_FORMAT = 1
MAP_FORMAT = 1
STUDY = "study.yaml"  # its copy among the results


def analysis_module(name: str) -> Any:
    return import_module(f".{name}", __package__)


def _analysis_of(data: dict[str, Any], path: Path) -> str:
    if "analysis" not in data:
        hint = choices("", ANALYSES)
        if typed := get_close_matches("analysis", data, 1, 0.75):
            hint = f"Is '{typed[0]}' meant for it?"
        elif "studies" in data:
            hint = "This looks like a batch: run it with 'bladelife batch'."
        elif data.keys() & {"stations", "components"}:
            hint = "This looks like a blade: name it in a study."
        raise InputError(f"{path}: the key 'analysis' is missing. {hint}")
    check_format(data, path, FORMAT)
    if data["analysis"] not in ANALYSES:
        with at(path, "analysis"):
            raise InputError(f"unknown analysis '{data['analysis']}'. {choices(data['analysis'], ANALYSES)}")
    return str(data["analysis"])


def settings_of(data: dict[str, Any], path: Path) -> Any:
    """The checked keys of a study, as its analysis's `Settings`."""
    return validate(analysis_module(_analysis_of(data, path)).Settings, data, path)


@recording()
def run(path: Path, out: Path, progress: Progress = silent) -> dict[str, Any]:
    data, text = read_yaml(path), read_text(path)
    return _run(data, Run(path, Notes(), progress), {STUDY: text}, out, lambda: _inputs(path.absolute().parent))


@recording()
def run_unsaved(
    data: dict[str, Any], path: Path, kept: dict[str, str], out: Path, progress: Progress = silent
) -> dict[str, Any]:
    """Runs a study that has no file, as if it were at `path`.

    `kept` has the names and texts of the files that repeat it from the results folder, the study first. The inputs
    are listed as that run would list them.
    """

    def listed() -> list[dict[str, str]]:
        own = [{"file": name, "sha256": hashlib.sha256(text.encode()).hexdigest()} for name, text in kept.items()]
        checksums = {entry["sha256"] for entry in own}
        return own + [entry for entry in _inputs(out.resolve()) if entry["sha256"] not in checksums]

    return _run(data, Run(path, Notes(), progress), kept, out, listed)


def _run(
    data: dict[str, Any], context: Run, kept: dict[str, str], out: Path, listed: Callable[[], list[dict[str, str]]]
) -> dict[str, Any]:
    settings = settings_of(data, context.path)
    module = analysis_module(settings.analysis)
    with ExitStack() as stack:
        results = ResultsFolder(out, stack)
        try:
            outcome = with_doubts(module.analyse(settings, context, results))
            warn_of_unread_columns(inputs().tables, context.notes)
            context.progress("Writing the results", 0.98)
            for name, text in kept.items():
                write_text(results.working / name, text)
            summary = _write(outcome, settings.analysis, settings.title, context, results, listed())
            results.publish()
        except OSError as error:
            raise InputError(f"{error.filename or out}: cannot be written: {error.strerror or error}") from None
        except MemoryError:
            raise SolverError("out of memory: use fewer elements or shorter wind records") from None
    if summary.get("complete") is False:
        raise SolverError(f"{summary['verdict'][0]} What had converged is in {out}.")
    return summary


def _inputs(folder: Path) -> list[dict[str, str]]:
    """Each file that was read, by its path from `folder`. Those of installed packages go by their names."""
    files = []
    for path, checksum in inputs().contents.items():
        is_installed = "site-packages" in path.parts or "dist-packages" in path.parts
        name = path.name if is_installed else os.path.relpath(path, folder)
        files.append({"file": name, "sha256": checksum.hexdigest()})
    return files


def _write(
    outcome: Outcome, analysis: str, title: str | None, context: Run, results: ResultsFolder, read: list[dict[str, str]]
) -> dict[str, Any]:
    from ..report.page import map_data, render

    folder, notes = results.working, context.notes
    title = title or f"{analysis.capitalize()}: {outcome.summary.get('blade', context.path.stem)}"
    for name, table in outcome.tables.items():
        write_csv(folder / f"{name}.csv", table)
    blade_map = map_data(outcome.blade_map) if outcome.blade_map else None
    if blade_map:
        write_text(folder / "map.json", json.dumps({"format": MAP_FORMAT, **blade_map}))
    results.give_way(notes)
    files = sorted({*results.written(), SUMMARY, REPORT})
    provenance = {"date": datetime.now(UTC).isoformat(timespec="seconds"), "inputs": read}
    write_text(folder / REPORT, render(title, outcome, notes, files, provenance, blade_map))
    summary = {"format": SUMMARY_FORMAT, "bladelife": __version__, "analysis": analysis, "title": title}
    summary |= {"verdict": outcome.verdict, **outcome.summary, **vars(notes)}
    summary |= {"inputs": read, "files": files}  # no date, so that a repeated run gives the same
    write_text(folder / SUMMARY, to_json(summary) + "\n")
    return summary
