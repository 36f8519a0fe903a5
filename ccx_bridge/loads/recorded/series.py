"""Named channels against time, whichever file they came from."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import partial
from pathlib import Path

import numpy as np

from ...arrays import Floats
from ...errors import InputError, choices
from ...files.headings import conversion, key, split_suffix
from ...files.limits import LARGEST_NUMBER
from ...notes import Notes

INVALID = "INVALID"  # OpenFAST's unit for a channel that it did not compute
TIMES = ("time", "t", "seconds")


@dataclass(frozen=True, eq=False)
class Channel:
    """`number` counts from 1, as the file's own program does."""

    number: int
    name: str
    unit: str | None
    read: Callable[[], Floats]
    description: str = ""

    def __str__(self) -> str:
        return f"{self.number}: {self.name} ({self.description})" if self.description else self.name


@dataclass(frozen=True, eq=False)
class Series:
    """`time` is in seconds, or None for a bare sequence. The first `skipped` rows are left out."""

    path: Path
    channels: list[Channel]
    time: Floats | None
    skipped: int = 0
    advice: str = ""  # to follow the list of channels

    @classmethod
    def of(
        cls, path: Path, names: list[str], units: list[str], rows: Floats, about: list[str] | None = None
    ) -> "Series":
        """From rows whose first column is the time."""
        channels = [
            Channel(k + 1, name, unit or None, partial(np.take, rows, k, 1), about[k] if about else "")
            for k, (name, unit) in enumerate(zip(names, units, strict=True))
        ]
        return cls(path, channels, rows[:, 0] if key(names[0]) == "time" else None)

    @property
    def duration(self) -> float | None:
        return None if self.time is None else float(self.time[-1] - self.time[self.skipped])

    def after(self, seconds: float) -> "Series":
        """Without its first seconds."""
        if not seconds:
            return self
        if self.time is None:
            raise InputError(f"{self.path}: it has no column 'time', so no seconds can be skipped")
        skipped = int(np.searchsorted(self.time, self.time[0] + seconds - 1e-6))
        if skipped > len(self.time) - 2:
            raise InputError(f"{self.path}: it lasts {self.duration:g} s, so nothing is left after {seconds:g} s")
        return replace(self, skipped=skipped)

    def channel(self, name: str) -> Channel:
        """By its name, its number, or a part of its description."""
        wanted = key(name)
        tests: list[Callable[[Channel], bool]] = [
            lambda c: c.name == name,
            lambda c: wanted in (key(c.name), key(split_suffix(c.name)[0])),
            lambda c: str(c.number) == name,
            lambda c: bool(wanted) and wanted in key(c.description),
        ]
        found = next(filter(None, ([c for c in self.channels if test(c)] for test in tests)), [])
        if not found:
            hint = choices(name, [c.name for c in self.channels])
            raise InputError(
                f"{self.path}: there is no channel '{name}'. {(hint + ' ') * ('?' in hint)}{self.listed()}"
            )
        if any(not np.array_equal(other.read(), found[0].read(), equal_nan=True) for other in found[1:]):
            numbered = "; ".join(str(c) if c.description else f"{c.number}: {c}" for c in found)
            raise InputError(f"{self.path}: '{name}' fits {len(found)} channels. Give the number of one: {numbered}")
        return found[0]

    def chosen(self, name: str | None, advice: str) -> Channel:
        """The channel of that name or, without one, the only channel besides the time."""
        if name:
            return self.channel(name)
        others = [c for c in self.channels if self.time is None or key(split_suffix(c.name)[0]) not in TIMES]
        if len(others) != 1:
            raise InputError(f"{self.path}: {advice}. {self.listed()}")
        return others[0]

    def listed(self) -> str:
        names = ("; " if any(c.description for c in self.channels) else ", ").join(map(str, self.channels))
        return f"The channels are {names}. {self.advice}" if self.advice else f"The channels are {names}"

    def values(self, channel: Channel, unit: str | None = None) -> Floats:
        """In `unit`, or else in the file's own."""
        where = f"{self.path}: the channel '{channel.name}'"
        if channel.unit == INVALID:
            raise InputError(f"{where} is marked {INVALID}: OpenFAST did not compute it")
        values = np.asarray(channel.read(), float)[self.skipped :]
        if len(bad := self.skipped + np.flatnonzero(~(np.abs(values) < LARGEST_NUMBER))):
            when = "" if self.time is None else f", at {self.time[bad[0]]:g} s"
            raise InputError(f"{where} is NaN or infinite in {len(bad)} of its rows, first in row {bad[0] + 1}{when}")
        if unit is None:
            return values
        if channel.unit is None:
            raise InputError(f"{where} has no unit. Write it in the heading, as in '{channel.name} [{unit}]'")
        try:
            return values * conversion(channel.unit, unit)[0]
        except ValueError as error:
            raise InputError(f"{where} has the unit '{channel.unit}': {error}") from None

    def check_time(self, notes: Notes) -> None:
        """A few long steps are gaps. Many are uneven sampling, or a time that was rounded in print."""
        if self.time is None:
            return
        if len(self.time) < 2:
            raise InputError(f"{self.path}: a series needs two rows at least")
        steps = np.diff(self.values(Channel(1, "time", "s", partial(np.asarray, self.time))))
        if len(back := np.flatnonzero(steps <= 0)):
            first, second = self.time[back[0] : back[0] + 2]
            raise InputError(
                f"{self.path}: the time does not rise in row {back[0] + 2}: {second:g} s follows {first:g} s"
            )
        usual = float(np.quantile(steps, 0.5, method="lower"))
        if len(long := np.flatnonzero(steps > 1.5 * usual)):
            start, end = self.time[steps.argmax() :][:2]
            gap = f"from {start:g} s to {end:g} s, where the usual step is {usual:.4g} s"
            if len(long) < max(2, len(steps) / 5):
                more = f", the longest of {len(long)}" * (len(long) > 1)
                raise InputError(f"{self.path}: there is a gap {gap}{more}. Split the file there.")
            notes.warn(f"{self.path.name} is unevenly sampled. Its longest gap is {gap}.")


def text_rows(path: Path, lines: list[str], first_line: int, width: int) -> Floats:
    """Lines of `width` numbers each, with either decimal mark. The last is empty if the file ends with a break."""
    lines = ["" if line.startswith("```") else line if "." in line else line.replace(",", ".") for line in lines]
    if not any(map(str.strip, lines)):
        raise InputError(f"{path}: there are no rows of numbers")
    if len(lines) > 1 and lines[-1].strip() and lines[-2].strip():
        before, last = (line.split()[-1].upper() for line in lines[-2:])
        if len(last.partition("E")[2]) < len(before.partition("E")[2]):
            raise InputError(f"{path}, line {first_line + len(lines) - 1}: the file is truncated within a row")
    try:
        if (rows := np.loadtxt(lines, ndmin=2, comments=None)).shape[1] == width:
            return rows
    except ValueError:
        pass
    for number, words in enumerate(map(str.split, lines), first_line):
        if words and len(words) != width:
            cause = "the file is truncated or damaged"
            raise InputError(f"{path}, line {number}: {len(words)} numbers for {width} channels: {cause}")
        for column, word in enumerate(words, 1):
            try:
                float(word)
            except ValueError:
                raise InputError(f"{path}, line {number}: '{word:.40}' in channel {column} is not a number") from None
    raise InputError(f"{path}: its numbers cannot be read")
