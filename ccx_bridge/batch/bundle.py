"""A study with every file that it needs, for a worker that shares no folder with us."""

import hashlib
import os
from dataclasses import dataclass
from functools import cache, cached_property
from pathlib import Path
from typing import Any

from .. import __version__
from ..blade.reading import blade_path
from ..errors import InputError, located
from ..files.references import companions, matches, with_paths
from ..files.text import read_bytes
from ..files.yaml_file import read_yaml, to_yaml
from .key_paths import KeyPath, key_path_of, slot

YAML = (".yaml", ".yml")


@dataclass(frozen=True, eq=False)
class File:
    content: bytes

    @cached_property
    def digest(self) -> str:
        return hashlib.sha256(self.content).hexdigest()


@dataclass(frozen=True)
class Bundle:
    """`files` lie as they did on disk, under their nearest common folder. `study` names one of them."""

    study: str
    files: dict[str, File]

    @property
    def digest(self) -> str:
        """The same for bundles that give the same result."""
        contents = sorted((name, file.digest) for name, file in self.files.items())
        return hashlib.sha256(repr((__version__, self.study, contents)).encode()).hexdigest()[:12]


class Packer:
    """Reads each file once, however many bundles hold it. `extras` go into every bundle."""

    def __init__(self, extras: list[Path]) -> None:
        self._extras = extras
        self.parsed, self._read, self._portable = cache(read_yaml), cache(_read), cache(self._as_portable)

    def changed(self, study: Path, changes: dict[str, Any]) -> dict[Path, Any]:
        """The content of each file that the changes touch. A key that runs on past a file's name leads into it."""
        edited: dict[Path, Any] = {}

        def edit(path: Path, key_path: KeyPath, value: Any) -> None:
            edited[path] = put(edited.get(path) or self.parsed(path), key_path, value, path.parent)

        def put(data: Any, key_path: KeyPath, value: Any, folder: Path) -> Any:
            if not key_path:
                return value
            if isinstance(data, str) and (data.startswith("windio:") or Path(data).suffix.lower() in YAML):
                edit(path := _absolute(blade_path(data, folder)), key_path, value)
                return str(path)
            copy = {} if data is None else data.copy() if isinstance(data, dict | list) else data
            at = slot(copy, key_path[0])
            copy[at] = put(copy.get(at) if isinstance(copy, dict) else copy[at], key_path[1:], value, folder)
            return copy

        for key in sorted(changes, key=lambda key: len(key_path_of(key))):
            with located(key):
                edit(_absolute(study), key_path_of(key), changes[key])
        return edited

    def content(self, study: Path, edited: dict[Path, Any]) -> Any:
        return edited.get(_absolute(study)) or self.parsed(_absolute(study))

    def pack(self, study: Path, edited: dict[Path, Any]) -> Bundle:
        files: dict[Path, File] = {}
        waiting = [study := _absolute(study), *map(_absolute, self._extras)]
        while waiting:
            if (path := waiting.pop()) in files:
                continue
            if path.is_dir():
                waiting += [inner for inner in path.iterdir() if inner.is_file() and not inner.name.startswith(".")]
            elif path.suffix.lower() in YAML:
                files[path], named = self._as_portable(path, edited[path]) if path in edited else self._portable(path)
                waiting += named
            else:
                files[path] = self._read(path)
                waiting += companions(path)
        root = os.path.commonpath([path.parent for path in files])
        return Bundle(os.path.relpath(study, root), {os.path.relpath(path, root): file for path, file in files.items()})

    def _as_portable(self, path: Path, edited: Any = None) -> tuple[File, list[Path]]:
        """A YAML file with relative paths only, and the files that they name."""
        named: list[Path] = []

        def relative(name: str) -> str:
            named.extend(map(_absolute, found := matches(name, path.parent)))
            return os.path.relpath(_absolute(path.parent / Path(name).expanduser()), path.parent) if found else name

        try:
            given = self.parsed(path)
        except InputError:  # the run says what is wrong with it
            return self._read(path), []
        data = edited or given
        data = data if "components" in data else with_paths(data, path.parent, relative)  # windIO names no files
        return self._read(path) if data == given else File(to_yaml(data).encode()), named


def _absolute(path: Path) -> Path:
    """A file that is a link keeps its place, because its own paths start from there."""
    return path.parent.resolve() / path.name if path.name not in ("", "..") else path.resolve()


def _read(path: Path) -> File:
    return File(read_bytes(path))
