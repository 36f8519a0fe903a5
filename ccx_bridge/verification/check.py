"""A result held against a reference."""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any

from .data_files import checksums_under, sha256


class Skipped(Exception):
    """Something that the case needs is not on this machine."""


@dataclass(frozen=True)
class Measurement:
    """One test and its prediction, in one unit. Those of a `group` share a marker in a plot."""

    group: str
    measured: float
    predicted: float


@dataclass(frozen=True)
class Comparison:
    """Passes if `value` lies between `low` and `high`. `reference` is what it is compared with, in words.

    `error` is relative to the reference. `measurements` are the tests that the value sums up.
    """

    name: str
    value: float
    reference: str
    low: float = float("-inf")
    high: float = float("inf")
    error: float | None = None
    measurements: tuple[Measurement, ...] = field(default=(), repr=False)

    @property
    def passed(self) -> bool:
        return bool(self.low <= self.value <= self.high)

    @property
    def has_limit(self) -> bool:
        return (self.low, self.high) != (float("-inf"), float("inf"))

    def of_tests(self, groups: Iterable[str], measured: Iterable[float], predicted: Iterable[float]) -> "Comparison":
        """The same check, with the tests behind it."""
        rows = zip(groups, measured, predicted, strict=True)
        tests = tuple(Measurement(str(group), float(theirs), float(ours)) for group, theirs, ours in rows)
        return replace(self, measurements=tests)


def near(name: str, value: Any, reference: float, tolerance: float) -> Comparison:
    """Within a relative tolerance of a value."""
    shown = f"{reference:.5g} ± {100 * tolerance:g} %"
    margin = tolerance * abs(reference)
    error = float(value / reference - 1)
    return Comparison(name, float(value), shown, reference - margin, reference + margin, error)


def between(name: str, value: Any, low: float, high: float) -> Comparison:
    """Inside a published range, to which no tolerance is added. The error is from its nearer end."""
    nearest = min(max(value, low), high)
    return Comparison(name, float(value), f"{low:.5g} to {high:.5g}", low, high, float(value / nearest - 1))


def below(name: str, value: Any, limit: float) -> Comparison:
    return Comparison(name, float(value), f"at most {limit:g}", high=limit)


def above(name: str, value: Any, limit: float) -> Comparison:
    return Comparison(name, float(value), f"at least {limit:g}", low=limit)


def stated(name: str, value: Any) -> Comparison:
    """A figure that has no target. One that misses its target stays a check, and goes into known_misses.py."""
    return Comparison(name, float(value), "stated only")


@dataclass(frozen=True)
class Bench:
    """A folder to work in, and the folder of public reference data if there is one.

    `differing` gathers the data files that were asked for and are not those of the manifest, with their SHA-256.
    """

    folder: Path
    data: Path | None = None
    differing: dict[str, str] = field(default_factory=dict)

    def data_file(self, name: str) -> Path:
        """A file of the manifest, or a folder with all of the manifest's files below it."""
        expected = checksums_under(name)
        assert expected, f"{name} is not in data_files.sha256"
        missing = [file for file in expected if not self.data or not (self.data / file).is_file()]
        if missing or not self.data:
            more = f" and {len(missing) - 1} more" if len(missing) > 1 else ""
            raise Skipped(f"needs {missing[0]}{more} in the folder given with --data; see bladelife verify --list-data")
        for file, checksum in expected.items():
            found = sha256(self.data / file)
            if found != checksum:
                self.differing[file] = found
        return self.data / name


Case = Callable[[Bench], Iterator[Comparison]]
CASES: dict[str, Case] = {}
LONG_CASES: set[Case] = set()


def case(function: Case) -> Case:
    """Enters a case of `bladelife verify`, which the tests run too. Its docstring's first line describes it."""
    name = function.__name__.replace("_", "-")
    assert name not in CASES, f"two cases are called {name}"
    CASES[name] = function
    return function


def long_case(function: Case) -> Case:
    """A case that takes too long for the tests."""
    LONG_CASES.add(function)
    return case(function)
