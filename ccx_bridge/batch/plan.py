"""From batch files and study files to the list of runs."""

import re
from dataclasses import dataclass
from itertools import product
from math import prod
from pathlib import Path
from typing import Any

from ..blade.entries import BladeEntry
from ..errors import InputError
from ..files.references import matches, with_paths
from ..files.schema import at, check_format, validate
from ..files.yaml_file import read_yaml
from ..studies.runner import ANALYSES, analysis_module
from .bundle import Bundle, Packer
from .entries import FORMAT, BatchEntry
from .key_paths import key_path_of

MOST_RUNS = 100_000
REFINED_ELEMENTS = 7000
# On that many elements: about four times the slowest runs of docs/verification.md.
USUAL_SECONDS, SLOW_SECONDS = 600, dict.fromkeys(("life", "envelope", "design", "submodel", "test"), 3600)


@dataclass(frozen=True)
class PlannedRun:
    """`chosen` holds the keys set by a case and by the sweep, and `drawn` those of a Monte Carlo sample."""

    study: str
    chosen: dict[str, Any]
    drawn: dict[str, Any]
    bundle: Bundle
    elements: int
    analysis: str = ""

    @property
    def seconds(self) -> float:
        """The time that a queue's job allows for it on one core."""
        return SLOW_SECONDS.get(self.analysis, USUAL_SECONDS) * max(self.elements / REFINED_ELEMENTS, 0.1) ** 1.3

    @property
    def name(self) -> str:
        """Of its folder. Any change to its input gives another."""
        return re.sub(r"[^\w-]", "_", Path(self.study).stem)[:40] + f"-{self.bundle.digest}"


def read_batch(paths: list[Path]) -> tuple[BatchEntry, Path | None]:
    """One batch file, or a list of studies."""
    if len(paths) == 1 and "analysis" not in (data := read_yaml(paths[0])):
        check_format(data, paths[0], FORMAT)
        return validate(BatchEntry, data, paths[0]), paths[0]
    return BatchEntry(format=FORMAT, studies=list(map(str, paths))), None


def plan(batch: BatchEntry, path: Path | None) -> list[PlannedRun]:
    """Every study, in every case, at every point of the sweep, for every sample."""
    folder, sampled = path.parent if path else Path(), batch.monte_carlo
    studies, packer = _named(batch.studies, path, "studies"), Packer(_named(batch.files, path, "files"))
    count = len(studies) * max(len(batch.cases), 1) * prod(map(len, batch.sweep.values()))
    count *= sampled.samples if sampled else 1
    if count > MOST_RUNS:
        raise InputError(f"{path}: this makes {count:,} runs, and the most is {MOST_RUNS:,}")
    _check_keys(batch, path)
    points = [dict(zip(batch.sweep, values, strict=True)) for values in product(*batch.sweep.values())]
    samples: list[dict[str, Any]] = [{}]
    if sampled:
        columns = [given.draws(sampled.samples, sampled.seed, key) for key, given in sampled.vary.items()]
        samples = [dict(zip(sampled.vary, values, strict=True)) for values in zip(*columns, strict=True)]

    runs, faults = [], []
    for study, case, point, sample in product(studies, batch.cases or [{}], points, samples):
        name = str(study.relative_to(folder) if study.is_relative_to(folder) else study)
        with at(path, "studies"):
            changes = {key: _with_own_paths(key, value, folder) for key, value in (case | point | sample).items()}
            edited = packer.changed(study, changes)
            size = _elements(packer, study, edited), _analysis(packer, study, edited)
            runs.append(PlannedRun(name, case | point, sample, packer.pack(study, edited), *size))
        faults.append(_fault(edited))
    if all(faults):
        raise InputError(f"{path}: every run of {runs[0].study} would fail, the first with: {faults[0]}")
    return runs


def _with_own_paths(key: str, value: Any, folder: Path) -> Any:
    """Paths in a batch file start from its folder. The key's last step tells a title or a layup from a path."""
    last = key_path_of(key)[-1]
    return with_paths({last: value}, folder, lambda name: str(folder.absolute() / Path(name).expanduser()))[last]


def _elements(packer: Packer, study: Path, edited: dict[Path, Any]) -> int:
    """A study that does not say how many it has counts as one that is refined as far as the reference blades are."""
    try:
        return int(packer.content(study, edited)["mesh"]["elements"])
    except (InputError, LookupError, TypeError, ValueError, OverflowError):
        return REFINED_ELEMENTS


def _analysis(packer: Packer, study: Path, edited: dict[Path, Any]) -> str:
    try:
        return str(packer.content(study, edited).get("analysis"))
    except InputError:  # the run says what is wrong with it
        return ""


def _named(names: list[str], path: Path | None, key: str) -> list[Path]:
    found = []
    for index, name in enumerate(names):
        if not (own := matches(name, path.parent if path else Path())):
            with at(path, *[key, index] if path else [name]):
                raise InputError(f"no such file{f': {name}' if path else ''}")
        found += [each for each in own if not (path and each.samefile(path))]
    if names and not found:
        raise InputError(f"{path}: '{key}' names only this file itself")
    return list(dict.fromkeys(found))


def _check_keys(batch: BatchEntry, path: Path | None) -> None:
    groups = {"cases": {key for case in batch.cases for key in case}, "sweep": set(batch.sweep)}
    groups["monte_carlo"] = set(batch.monte_carlo.vary if batch.monte_carlo else ())
    for section, keys in (groups | {"figures": set(batch.figures)}).items():
        with at(path, section):
            for key in keys:
                key_path_of(key)
                if section in groups and sum(key in others for others in groups.values()) > 1:
                    raise InputError(f"'{key}' is set in two ways")


def _fault(edited: dict[Path, Any]) -> str | None:
    """What is wrong with a changed study's keys, so that a misspelt one is found before anything runs."""
    for data in edited.values():
        try:
            if data.get("analysis") in ANALYSES:
                validate(analysis_module(data["analysis"]).Settings, data, None)
            elif "stations" in data:
                validate(BladeEntry, data, None)
        except InputError as error:
            return str(error).removeprefix(": ")
    return None
