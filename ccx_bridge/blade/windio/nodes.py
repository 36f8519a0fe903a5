"""Walking a parsed windIO file, with errors that name the place."""

from collections.abc import Collection, Iterator
from contextlib import AbstractContextManager
from dataclasses import dataclass
from difflib import get_close_matches
from pathlib import Path
from typing import Any

import numpy as np

from ...arrays import Floats
from ...errors import InputError
from ...files.limits import LARGEST_NUMBER
from ...files.schema import at
from ...files.yaml_file import place


@dataclass(frozen=True)
class Node:
    data: Any
    path: Path
    keys: tuple[str | int, ...] = ()

    @property
    def key_path(self) -> str:
        return place(None, self.keys)

    def error(self, cause: str) -> InputError:
        return InputError(f"{place(self.path, self.keys)}: {cause}")

    def blamed(self) -> AbstractContextManager[None]:
        return at(self.path, *self.keys)

    def __contains__(self, key: str) -> bool:
        return isinstance(self.data, dict) and self.data.get(key) is not None

    def __getitem__(self, key: str) -> "Node":
        if key not in self:
            typed = self.misspelt(key)
            raise self.error(f"the key '{key}' is missing" + f". Is '{typed}' meant for it?" * bool(typed))
        return Node(self.data[key], self.path, (*self.keys, key))

    def __iter__(self) -> Iterator["Node"]:
        if not isinstance(self.data, list):
            raise self.error("expected a list")
        return (Node(item, self.path, (*self.keys, index)) for index, item in enumerate(self.data))

    def find(self, *keys: str) -> "Node | None":
        """What the keys lead to, if they lead anywhere."""
        if not keys:
            return self
        return self[keys[0]].find(*keys[1:]) if keys[0] in self else None

    def misspelt(self, key: str, known: Collection[str] = ()) -> str | None:
        """A key, other than the `known` ones, that stands here in place of `key`."""
        if not isinstance(self.data, dict) or key in self.data:
            return None
        typed = {str(name).lower(): name for name in self.data if name not in known}
        return next((typed[name] for name in get_close_matches(key.lower(), typed, 1, 0.8)), None)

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
        if values.ndim != 1 or not (np.abs(values) < LARGEST_NUMBER).all():
            raise self.error("expected a finite number, or a plain list of them")
        return values

    def number(self, *keys: str) -> float | None:
        """The number that the keys lead to, if they lead anywhere."""
        found = self.find(*keys)
        return next(iter(found.numbers().tolist()), None) if found else None

    def required(self, key: str) -> float:
        if (value := self[key].number()) is None:
            raise self[key].error("expected a number")
        return value
