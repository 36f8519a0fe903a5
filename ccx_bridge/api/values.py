"""From what a script hands over to what a file would hold."""

import os
import re
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ..batch.key_paths import key_path_of, slot
from ..errors import BladeLifeError, InputError, located
from ..files.limits import DEEPEST_NESTING
from ..files.units import quantity
from ..files.writing import write_text
from ..files.yaml_file import place

FilePath = str | os.PathLike[str]
Columns = dict[str, NDArray[Any]]
KeyPath = tuple[str | int, ...]


def as_path(given: object, what: str) -> Path:
    if not isinstance(given, str | os.PathLike):
        raise InputError(f"{what}: expected a path, not {given!r:.60}")
    return Path(os.path.expanduser(given))  # noqa: PTH111  # Path.expanduser raises for a name such as ~old.yaml


def plain(value: Any, keys: KeyPath = ()) -> Any:
    """A copy made of dictionaries, lists, texts and Python's numbers. A pint quantity becomes a text with its unit."""
    if len(keys) > DEEPEST_NESTING:
        raise InputError(f"{place(None, keys[:3])}: lists and keys are nested more than {DEEPEST_NESTING} deep")
    if hasattr(value, "magnitude") and hasattr(value, "units"):
        unit = re.sub(r"^1/(\w+)$", r"\1**-1", f"{value.units:~C}")
        return _with_unit(plain(value.magnitude, keys), unit)
    if hasattr(value, "tolist"):  # numpy's numbers and arrays, and pandas' series
        value = value.tolist()
    if isinstance(value, os.PathLike):
        return os.fspath(value)
    if value is None or isinstance(value, bool):
        return value
    for kind in (int, float, str):
        if isinstance(value, kind):
            return kind(value)
    if isinstance(value, Mapping):
        return {str(key): plain(each, (*keys, str(key))) for key, each in value.items()}
    if isinstance(value, list | tuple | range):
        return [plain(each, (*keys, index)) for index, each in enumerate(value)]
    cause = f"expected a number, a text, a list or a dictionary, not {value!r:.60}"
    raise InputError(f"{place(None, keys)}: {cause}" if keys else cause)


def _with_unit(magnitude: Any, unit: str) -> Any:
    if isinstance(magnitude, list):
        return [_with_unit(each, unit) for each in magnitude]
    return f"{magnitude!r} {unit}" if unit else magnitude


def in_unit(given: Any, unit: str, what: str) -> NDArray[np.float64]:
    """Numbers, texts such as '80 MPa' or pint quantities, in an array of any shape, as an array in `unit`."""
    try:
        if isinstance(given, np.ndarray) and given.dtype.kind in "fiu" and np.isfinite(given).all():
            return given.astype(float)
        values = np.array(plain(given), object)
        return np.array([quantity(each, unit) for each in values.flat], float).reshape(values.shape)
    except (ValueError, InputError) as error:
        raise InputError(f"{what}: {error}") from None


def key_paths(changes: Mapping[str, Any]) -> list[tuple[str, KeyPath, Any]]:
    """Each change's key, its steps and its value. A whole section comes before the keys within it."""
    if not isinstance(changes, Mapping):
        raise InputError(f"expected changes such as {{'mesh.elements': 500}}, not {changes!r:.60}")
    found = [(key, key_path_of(str(key)), value) for key, value in changes.items()]
    return sorted(found, key=lambda change: len(change[1]))


def with_change(data: dict[str, Any], key: str, steps: KeyPath, value: Any) -> dict[str, Any]:
    """A copy of `data` with the value put in. None takes the key, or the list's entry, out."""

    def put(within: Any, steps: KeyPath) -> Any:
        within = {} if within is None else within
        where = slot(within, steps[0])
        copy = within.copy()
        is_there = isinstance(copy, list) or where in copy
        if value is None and not is_there:
            raise InputError(f"there is no '{where}' to take out")
        if len(steps) > 1:
            copy[where] = put(copy[where] if is_there else None, steps[1:])
        elif value is None:
            del copy[where]
        else:
            copy[where] = plain(value)
        return copy

    with located(key):
        return dict(put(data, steps))


@contextmanager
def as_file(text: str, name: str, called: str) -> Iterator[Path]:
    """A temporary file, for the readers. Errors speak of it as `called`, and name none of its lines."""
    with TemporaryDirectory(prefix="bladelife-") as folder:
        path = Path(folder, name)
        write_text(path, text)
        try:
            yield path
        except BladeLifeError as error:
            message = re.sub(rf"{re.escape(str(path))}(, line \d+)?", called, str(error))
            raise type(error)(message) from None


def write_new(path: Path, text: str) -> None:
    if path.is_file() and path.read_bytes() == text.encode():
        return
    if path.exists() or path.is_symlink():
        raise InputError(f"{path} exists already: move it, or choose another name")
    write_text(path, text)


def as_columns(rows: Sequence[Mapping[str, Any]]) -> Columns:
    return {name: np.array([row[name] for row in rows]) for name in rows[0]}
