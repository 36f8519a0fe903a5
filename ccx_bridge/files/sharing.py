"""Results that several runs have in common, kept in the folder that BLADELIFE_SHARED names.

A result is filed under a digest of all that it depends on, so a run gives the same with the folder as without it. The
files are pickles: the folder must be the user's own.
"""

import hashlib
import os
import pickle
from collections.abc import Callable, Iterator
from contextlib import suppress
from dataclasses import fields, is_dataclass
from pathlib import Path
from typing import TypeVar

import numpy as np
from pydantic import BaseModel

from .. import __version__
from ..errors import InputError
from ..machine import takes_shortcuts
from ..notes import Notes
from . import spool_pickle
from .writing import replacing

VARIABLE = "BLADELIFE_SHARED"
MOST_BYTES = 2e9  # beyond which the results that were used longest ago go
SUFFIX = ".bladelife-shared"

Result = TypeVar("Result")


def shared(depends_on: object, notes: Notes, work: Callable[[Notes], Result]) -> Result:
    """What `work` gives, and what it notes. `depends_on` is made of numbers, texts, arrays, sequences and records."""
    folder = os.environ.get(VARIABLE)
    if not (folder and takes_shortcuts()):
        return work(notes)
    digest = hashlib.sha256()
    for part in _parts((__version__, depends_on)):
        digest.update(part)
    path = Path(folder, digest.hexdigest() + SUFFIX)
    result: Result
    try:
        with path.open("rb") as file:
            result, noted = spool_pickle.load(file)
        os.utime(path)
    except (OSError, EOFError, pickle.UnpicklingError):
        noted = Notes()
        try:
            result = work(noted)
        finally:
            notes.take(noted)
        _store(path, (result, noted))
    notes.take(noted)
    return result


def _store(path: Path, content: object) -> None:
    """A folder that is full or cannot be written costs time, and nothing else."""
    with suppress(InputError, OSError):
        with replacing(path) as draft, draft.open("wb") as file:
            spool_pickle.dump(content, file)
        total = 0
        for kept in sorted(path.parent.glob(f"[!.]*{SUFFIX}"), key=lambda own: -own.stat().st_mtime):
            total += kept.stat().st_size
            if total > MOST_BYTES:
                kept.unlink()


def _parts(value: object) -> Iterator[bytes]:
    if isinstance(value, np.ndarray):
        yield f"{value.dtype}{value.shape}".encode()
        yield value.tobytes()
    elif isinstance(value, BaseModel):
        yield from _parts(list(value))
    elif is_dataclass(value):
        yield from _parts([getattr(value, field.name) for field in fields(value)])
    elif isinstance(value, list | tuple):
        yield f"[{len(value)}".encode()
        for each in value:
            yield from _parts(each)
    elif value is None or isinstance(value, str | int | float | np.generic):
        yield f"{value!r},".encode()
    else:
        raise TypeError(f"a {type(value).__name__} has no digest")
