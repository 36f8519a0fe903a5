"""Running the verification cases."""

import math
import tempfile
from collections import Counter
from dataclasses import asdict
from importlib import import_module
from pathlib import Path
from pkgutil import iter_modules
from typing import Any

from ..errors import InputError, choices
from ..studies.study import Progress
from . import data_files
from .check import CASES, LONG_CASES, Bench, Comparison, Skipped
from .known_misses import KNOWN_MISSES, KnownMiss, Status, status_of

for _module in iter_modules([str(Path(__file__).parent)]):  # each enters its own cases
    import_module(f".{_module.name}", __package__)

USUAL_DATA = Path("../shared/data")


def descriptions() -> dict[str, str]:
    return {
        name: (case.__doc__ or "").splitlines()[0] + " (long)" * (case in LONG_CASES) for name, case in CASES.items()
    }


def _data_folder(data: Path | None) -> Path:
    if data and not data.is_dir():
        raise InputError(f"{data}: no such folder")
    return data or USUAL_DATA


def data_listing(data: Path | None) -> dict[str, Any]:
    """The manifest, with the state of each file in the folder."""
    folder = _data_folder(data)
    return {"folder": str(folder), "files": data_files.listing(folder)}


def _finite(number: float | None) -> float | None:
    """JSON has no infinity and no NaN."""
    return number if number is not None and math.isfinite(number) else None


def _row(case: str, check: Comparison, known: KnownMiss | None) -> dict[str, Any]:
    row = {
        "case": case,
        "name": check.name,
        "value": _finite(check.value),
        "reference": check.reference,
        "error": _finite(check.error),
        "passed": check.passed,
        "status": status_of(check, known).value,
        "known_miss": known.reason if known else None,
    }
    tests = [asdict(test) | {"predicted": _finite(test.predicted)} for test in check.measurements]
    return row | {"measurements": tests} if tests else row


def _absent_row(known: KnownMiss) -> dict[str, Any]:
    """For a known miss whose check the case no longer makes."""
    absent = Comparison(known.check, math.nan, "the case has no such check")
    return _row(known.case, absent, known) | {"status": Status.MISS_GONE.value}


def run_case(name: str, bench: Bench) -> tuple[list[dict[str, Any]], str | None]:
    """The rows of one case, and why it was skipped if it did not reach its end."""
    checks: list[Comparison] = []
    skipped = None
    try:
        for check in CASES[name](bench):
            checks.append(check)
    except Skipped as reason:
        skipped = str(reason)
    except Exception as error:
        if not bench.differing:
            raise
        skipped = f"stopped on data that differ from the manifest ({type(error).__name__}: {error})"
    misses = [known for known in KNOWN_MISSES if known.case == name]
    rows = []
    for check in checks:
        known = next((known for known in misses if known.names(check)), None)
        rows.append(_row(name, check, known))
    if skipped is None:
        rows += [_absent_row(known) for known in misses if not any(map(known.names, checks))]
    return rows, skipped


def verify(names: list[str], data: Path | None, progress: Progress) -> dict[str, Any]:
    """`ok` says that something ran, on the manifest's data, and that the misses are just the known ones.

    `all_passed` says more: that no case was skipped and no check missed, known or not.
    """
    for name in names:
        if name not in CASES:
            raise InputError(f"there is no case '{name}'. {choices(name, CASES)}")
    data_folder = _data_folder(data)
    names = names or list(CASES)
    rows: list[dict[str, Any]] = []
    skipped: dict[str, str] = {}
    differing: dict[str, str] = {}
    for done, name in enumerate(names):
        progress(name, done / len(names))
        with tempfile.TemporaryDirectory(prefix="bladelife-") as folder:
            bench = Bench(Path(folder), data_folder)
            own, reason = run_case(name, bench)
        rows += own
        differing |= bench.differing
        if reason is not None:
            skipped[name] = reason
    counts = Counter(row["status"] for row in rows)
    surprises = counts[Status.NEW_MISS] + counts[Status.MISS_GONE] + len(differing)
    ok = bool(rows) and not surprises
    expected = data_files.checksums()
    return {
        "ok": ok,
        "all_passed": ok and counts[Status.PASSED] > 0 and not counts[Status.KNOWN_MISS] and not skipped,
        "counts": {status.value: counts[status] for status in Status},
        "checks": rows,
        "skipped": skipped,
        "differing_files": {file: {"expected": expected[file], "found": found} for file, found in differing.items()},
    }
