"""What every study has: its first keys, and the run that carries its notes and its progress."""

from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path

from ..files.schema import Entry
from ..notes import Notes

FORMAT = 1
Progress = Callable[[str, float], None]  # what is being done, and the share of the run that is over


def silent(doing: str, share: float) -> None:
    """Shows no progress."""


@dataclass(frozen=True)
class Run:
    path: Path
    notes: Notes
    progress: Progress = silent


class Study(Entry):
    format: int
    analysis: str
    title: str | None = None


def state_defaults(entry: Entry, section: str, notes: Notes, units: dict[str, str]) -> None:
    """Name the values among `units` that the study left to their defaults."""
    unset = [
        f"{key} = {getattr(entry, key):g}{unit}" for key, unit in units.items() if key not in entry.model_fields_set
    ]
    if unset:
        notes.assume(f"Defaults{f' in {section}' if section else ''}: {', '.join(unset)}.")
