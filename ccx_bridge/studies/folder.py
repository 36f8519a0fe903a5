"""A results folder. A run works in a hidden corner of it and publishes at the end; nothing earlier is deleted."""

import json
import shutil
from contextlib import ExitStack, suppress
from itertools import count
from pathlib import Path

from ..errors import InputError
from ..files.writing import locked

CHECKPOINT = "checkpoint.npz"
SUMMARY = "summary.json"


class ResultsFolder:
    """Nothing on disk is touched before `begin`, so bad input leaves no trace."""

    def __init__(self, path: Path, stack: ExitStack) -> None:
        self.path, self.working = path, path / ".working"
        self._stack, self._locked = stack, False
        self.set_aside: str | None = None  # where an unfinished run has gone

    def begin(self, resume: bool = False) -> Path:
        """The folder to work in. Unless the run resumes, an unfinished one's checkpoint goes to `earlier`."""
        if not self._locked:
            self.path.mkdir(parents=True, exist_ok=True)
            if not self._stack.enter_context(locked(self.path / ".lock", wait=False)):
                raise InputError(f"{self.path}: another run is writing into this folder")
            self._locked = True
        if not resume and (self.working / CHECKPOINT).exists():
            self.set_aside = self.working.rename(self._next_earlier() / "unfinished").relative_to(self.path).as_posix()
        elif not resume:
            shutil.rmtree(self.working, ignore_errors=True)
        self.working.mkdir(exist_ok=True)
        return self.working

    def written(self) -> list[str]:
        return sorted(entry.name for entry in self.working.iterdir() if not entry.name.startswith("."))

    def publish(self, keep: Path) -> None:
        """Moves the last run's files, and any that are in the way, to earlier/N. `keep` is the user's study."""
        new = self.written()
        old = [name for name in dict.fromkeys([SUMMARY, *self._last_files(), *new]) if (self.path / name).exists()]
        if any((self.path / name).samefile(keep) for name in old):
            old, new = ([name for name in names if name != keep.name] for names in (old, new))
        if old:
            earlier = self._next_earlier()
            for name in old:
                (self.path / name).rename(earlier / name)
        for name in sorted(new, key=lambda name: name == SUMMARY):  # a summary in place means a whole result
            (self.working / name).rename(self.path / name)
        shutil.rmtree(self.working)

    def _last_files(self) -> list[str]:
        with suppress(OSError, ValueError, KeyError, TypeError):
            listed = json.loads((self.path / SUMMARY).read_text(encoding="utf-8"))["files"]
            return [entry.name for entry in self.path.iterdir() if entry.name in listed]
        return []

    def _next_earlier(self) -> Path:
        folder = next(path for number in count(1) if not (path := self.path / "earlier" / str(number)).exists())
        folder.mkdir(parents=True)
        return folder
