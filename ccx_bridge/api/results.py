"""A results folder, read back. It needs nothing of the solver, so it opens those of earlier releases too."""

import csv
import json
import re
from collections.abc import Sequence
from contextlib import suppress
from copy import deepcopy
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ..errors import InputError, choices
from .values import Columns, FilePath, as_path

SUMMARY, WORKING, MOVING = "summary.json", ".working", ".moving.json"  # as every release has named them
NEWEST_FORMAT = 1
NAMES = ("name", "zone", "material", "side", "web")  # columns that stay text, even if all their names are numbers
_NUMBER = re.compile(r"-?(\d+\.?\d*(e[-+]\d+)?|inf)|")  # as files/writing.py prints one, or a blank
_GUARD = re.compile(r"^'(?=\s*[=+\-@])")  # the quote that keeps a spreadsheet from running a text


@dataclass(frozen=True)
class CheckResult:
    """One check of a study. `StudyResults` makes these."""

    name: str
    """Such as `fibre_fatigue`."""
    utilisation: float
    """The load over the load that just meets the check, with its partial factors. NaN if it is not assessed."""
    error: float
    """The utilisation's relative error from the mesh. NaN if there is no estimate."""
    passes: bool | None
    """None if it is not assessed, or if the limit lies within its error."""
    place: dict[str, Any]
    """Where it is worst, such as `span_m`, `side` and `ply`. Empty if it has no place."""


class StudyResults:
    """The results of any analysis, from the folder of a script's or a command's run, of this release or an earlier one.

    A folder whose last run is still going, was stopped or did not converge is refused. With `unfinished=True` it gives
    what there is: what had converged, or else the results of the run before. `warnings` then says so first.
    """

    def __init__(self, folder: FilePath, *, unfinished: bool = False) -> None:
        path = as_path(folder, "folder")
        path = path.parent if path.name == SUMMARY else path
        self._summary = _read_summary(path)
        self._folder, self._stamp = path.absolute(), _stamp(path)
        self._doubts = []
        if (path / WORKING).is_dir():
            self._doubts.append(
                "a later run is still going or was stopped, and these are the results of the one before"
            )
        if self._summary.get("complete") is False:
            self._doubts.append(f"the run is unfinished: {' '.join(self.verdict[:1]).rstrip('.')}")
        if self._doubts and not unfinished:
            raise InputError(f"{path}: {self._doubts[0]}. To open them all the same, give unfinished=True")

    def __repr__(self) -> str:
        return "\n".join(
            [f"<StudyResults {self.analysis} in {self._folder}, warnings: {len(self.warnings)}>", *self.verdict]
        )

    def __getitem__(self, key: str) -> Any:
        """A value of the summary, as in `results["mass_kg"]`. A key's ending names its unit. A list of numbers comes as
        an array."""
        if key not in self._summary:
            raise InputError(f"{self._folder}: the summary has no '{key}'. {choices(key, self._summary)}")
        value = self._summary[key]
        is_vector = isinstance(value, list) and value and all(type(each) in (int, float) for each in value)
        return np.array(value, float) if is_vector else deepcopy(value)

    def __contains__(self, key: str) -> bool:
        return key in self._summary

    __iter__ = None  # or Python would try results[0], results[1], …

    @property
    def folder(self) -> Path:
        """Where its files are. If a later run has moved them to `earlier`, this follows them."""
        for folder in (self._folder, *self._folder.glob("earlier/*")):
            with suppress(OSError):
                if _stamp(folder) == self._stamp:
                    return folder
        raise InputError(f"{self._folder}: these results have been moved or removed since they were opened")

    @property
    def analysis(self) -> str:
        """Such as `life`."""
        return str(self._summary["analysis"])

    @property
    def summary(self) -> dict[str, Any]:
        """A copy of what `summary.json` holds."""
        return deepcopy(self._summary)

    @property
    def verdict(self) -> tuple[str, ...]:
        """The outcome in a few sentences."""
        return tuple(self._summary.get("verdict", ()))

    @property
    def assumptions(self) -> tuple[str, ...]:
        """The defaults and the idealisations that it rests on."""
        return tuple(self._summary.get("assumptions", ()))

    @property
    def warnings(self) -> tuple[str, ...]:
        """What to be wary of."""
        doubts = [f"In this folder, {doubt}." for doubt in self._doubts]
        return (*doubts, *self._summary.get("warnings", ()))

    @property
    def passes(self) -> bool | None:
        """False if a check fails. None if one is within its error of the limit, or if there are none."""
        return self._summary.get("passes")

    @property
    def checks(self) -> tuple[CheckResult, ...]:
        """Those of a `life`, `static`, `buckling` or `envelope` study. Release 0.1.0 wrote none."""
        return tuple(
            CheckResult(
                row["name"], _or_nan(row["utilisation"]), _or_nan(row["error"]), row["passes"], dict(row["place"] or {})
            )
            for row in self._summary.get("checks", ())
        )

    def check(self, name: str) -> CheckResult:
        """The check of that name. One that is not assessed is refused, so that no optimiser goes on with NaN."""
        checks = {check.name: check for check in self.checks}
        if not checks:
            release = self._summary["bladelife"]
            raise InputError(f"{self._folder}: this {self.analysis} study of release {release} has no checks")
        if name not in checks:
            raise InputError(f"{self._folder}: there is no check '{name}'. {choices(name, checks)}")
        if np.isnan(checks[name].utilisation):
            raise InputError(f"{self._folder}: the check '{name}' is not assessed. The results' warnings say why")
        return checks[name]

    @property
    def files(self) -> tuple[str, ...]:
        """The paths of its files, from `folder`."""
        folder, found = self.folder, []
        for name in self._summary["files"]:
            within = sorted(path for path in (folder / name).rglob("*") if path.is_file())
            found += [path.relative_to(folder).as_posix() for path in within] or [name]
        return tuple(found)

    def table(self, name: str) -> Columns:
        """A CSV file among `files`, with or without its ending, as columns of shape (rows,).

        A column's name ends in its unit. Numbers are floats of seven digits, with NaN for a blank, but `element`, which
        counts from 1, is whole. `pandas.DataFrame` takes the table as it is.
        """
        path = self._file(name, ".csv", "table")
        try:
            with path.open(encoding="utf-8-sig", newline="") as file:
                header, *rows = csv.reader(file)
            columns = list(zip(header, *rows, strict=True))
        except (OSError, ValueError, csv.Error):
            raise InputError(f"{path}: this is no longer the table that the run wrote") from None
        return {_GUARD.sub("", title): _column(title, cells) for title, *cells in columns}

    def arrays(self, name: str) -> dict[str, NDArray[Any]]:
        """A `.vtu` file among `files`, with or without its ending, as arrays by their names.

        `nodes` has the shape (nodes, 3), in m. `elements` has the shape (elements, nodes of each), and counts nodes
        from 0; a mesh of several kinds has `elements_2` and so on too. The others are fields, with a row for each node
        or each element.
        """
        import meshio

        path = self._file(name, ".vtu", "mesh")
        try:
            grid = meshio.vtu.read(path)
        except Exception:  # meshio raises many kinds
            raise InputError(f"{path}: this is no longer the mesh that the run wrote") from None
        found = {"nodes": grid.points}
        for number, block in enumerate(grid.cells, 1):
            found["elements" if number == 1 else f"elements_{number}"] = block.data
        on_elements = {field: np.concatenate(blocks) for field, blocks in grid.cell_data.items()}
        return found | dict(grid.point_data) | on_elements

    def _file(self, name: str, ending: str, kind: str) -> Path:
        stem = str(name).removesuffix(ending)
        known = [file.removesuffix(ending) for file in self.files if file.endswith(ending)]
        if f"results-{stem}" in known:  # it gave way to a file of the user's
            stem = f"results-{stem}"
        if stem not in known:
            raise InputError(f"{self._folder}: there is no {kind} '{name}'. {choices(stem, known)}")
        if not (path := self.folder / f"{stem}{ending}").is_file():
            raise InputError(f"{path}: the run wrote this file, but it has gone")
        return path


def _read_summary(folder: Path) -> dict[str, Any]:
    path = folder / SUMMARY
    if not folder.is_dir():
        raise InputError(f"{folder}: {'this is a file, not a results folder' if folder.exists() else 'no such folder'}")
    if not path.exists() and ((folder / WORKING).exists() or (folder / MOVING).exists()):
        raise InputError(f"{folder}: the run is unfinished. It is still going, or it was stopped: then run it again")
    if not path.exists():
        raise InputError(f"{folder}: this is no results folder, because it has no {SUMMARY}")
    try:
        summary = json.loads(path.read_bytes())
    except (OSError, ValueError) as error:
        raise InputError(f"{path}: cannot be read: {error}") from None
    if not (isinstance(summary, dict) and summary.keys() >= {"format", "bladelife", "files"}):
        raise InputError(f"{path}: this is no summary of BladeLife's")
    if summary["format"] not in range(1, NEWEST_FORMAT + 1):
        raise InputError(f"{path}: this release reads formats up to {NEWEST_FORMAT}, not {summary['format']!r:.40}")
    if "analysis" not in summary:
        raise InputError(f"{folder}: these are the results of a batch. Open the folder of one of its runs")
    return summary


def _stamp(folder: Path) -> tuple[int, int]:
    """Tells one run's summary from another's, and survives a move within the folder."""
    status = (folder / SUMMARY).stat()
    return status.st_ino, status.st_mtime_ns


def _or_nan(value: float | None) -> float:
    return np.nan if value is None else float(value)


def _column(title: str, cells: Sequence[str]) -> NDArray[Any]:
    if title == "element" and all(map(str.isdecimal, cells)):
        return np.array(cells, np.int64)
    if title not in NAMES and all(map(_NUMBER.fullmatch, cells)):
        return np.array([cell or "nan" for cell in cells], float)
    return np.array([_GUARD.sub("", cell) for cell in cells], str)
