"""Walking a parsed file of somebody else's format, with errors that name the place."""

from collections.abc import Iterator
from contextlib import AbstractContextManager
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np

from ..arrays import Floats
from ..errors import InputError
from .schema import at
from .yaml_file import place


@dataclass(frozen=True)
class Node:
    data: Any
    path: Path
    keys: tuple[str | int, ...] = ()

    def error(self, cause: str) -> InputError:
        return InputError(f"{place(self.path, self.keys)}: {cause}")

    def blamed(self) -> AbstractContextManager[None]:
        return at(self.path, *self.keys)

    def __contains__(self, key: str) -> bool:
        return isinstance(self.data, dict) and self.data.get(key) is not None

    def __getitem__(self, key: str) -> "Node":
        if key not in self:
            raise self.error(f"the key '{key}' is missing")
        return Node(self.data[key], self.path, (*self.keys, key))

    def __iter__(self) -> Iterator["Node"]:
        if not isinstance(self.data, list):
            raise self.error("expected a list")
        return (Node(item, self.path, (*self.keys, index)) for index, item in enumerate(self.data))

    def each(self, key: str) -> list["Node"]:
        """The entries of a list that may be absent."""
        return list(self[key]) if key in self else []

    def text(self) -> str:
        if isinstance(self.data, dict | list):
            raise self.error("expected a name")
        return str(self.data)

    def numbers(self) -> Floats:
        """One number or a list of them."""
        try:
            values = np.atleast_1d(np.array(self.data, dtype=float))
        except (TypeError, ValueError, OverflowError):
            values = np.array([np.nan])
        if values.ndim != 1 or not np.isfinite(values).all():
            raise self.error("expected a finite number, or a plain list of them")
        return values

    def number(self, *keys: str) -> float | None:
        """The number that the keys lead to, if they lead anywhere."""
        if keys:
            return self[keys[0]].number(*keys[1:]) if keys[0] in self else None
        return next(iter(self.numbers().tolist()), None)
