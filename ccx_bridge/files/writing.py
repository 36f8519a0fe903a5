"""Writing files so that each is either whole or absent."""

import csv
import fcntl
import json
import os
from collections.abc import Iterable, Iterator, Mapping
from contextlib import contextmanager
from itertools import count
from pathlib import Path
from typing import Any

from ..errors import InputError
from .inputs import refuse_input


@contextmanager
def replacing(path: Path) -> Iterator[Path]:
    """A temporary path that takes the place of `path` once the block has ended well."""
    refuse_input(path)
    draft = path.with_name(f".{os.getpid()}.{path.name}")
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        yield draft
        with draft.open("rb") as written:
            os.fsync(written.fileno())
        draft.replace(path)
    except OSError as error:
        raise InputError(f"{path}: cannot be written: {error.strerror or error}") from None
    finally:
        if draft.exists():
            draft.unlink()


def next_earlier(folder: Path) -> Path:
    """A new folder earlier/N in this one, for what would otherwise be lost."""
    earlier = next(path for number in count(1) if not (path := folder / "earlier" / str(number)).exists())
    earlier.mkdir(parents=True)
    return earlier


def write_text(path: Path, text: str) -> None:
    with replacing(path) as draft:
        draft.write_text(text, encoding="utf-8")


def to_json(data: Any, ascii_only: bool = False) -> str:
    return json.dumps(data, indent=2, allow_nan=False, ensure_ascii=ascii_only, default=lambda value: value.tolist())


def write_csv(path: Path, columns: Mapping[str, Iterable[Any]]) -> None:
    with replacing(path) as draft, draft.open("w", encoding="utf-8", newline="") as file:
        writer = csv.writer(file)
        writer.writerow(map(_cell, columns))
        writer.writerows(zip(*map(_cells, columns.values()), strict=True))


def _cells(column: Iterable[Any]) -> Iterator[str]:
    return map(_cell, column.tolist() if hasattr(column, "tolist") else column)  # numpy's own numbers are slow


def _cell(value: Any) -> str:
    if isinstance(value, str):  # a spreadsheet would run a name such as =1+1
        return "'" + value if value.lstrip()[:1] in ("=", "+", "-", "@") else value
    return "" if value is None or value != value else f"{value:.7g}"


@contextmanager
def locked(path: Path, wait: bool) -> Iterator[bool]:
    """Whether this process holds the lock. The system drops it when the process ends, however it ends."""
    with path.open("a") as file:
        try:
            fcntl.flock(file, fcntl.LOCK_EX | (0 if wait else fcntl.LOCK_NB))
        except BlockingIOError:
            held = False
        else:
            held = True
        yield held
