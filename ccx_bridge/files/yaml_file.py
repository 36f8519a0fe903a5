"""YAML in and out. Reading follows YAML 1.2, so 210e9 is a number, and it runs no code."""

import io
from collections.abc import Sequence
from contextlib import suppress
from pathlib import Path
from typing import Any

from ruamel.yaml import YAML

from ..errors import InputError
from .formats import refuse_beam
from .limits import LARGEST_TEXT
from .text import read_text
from .yaml_values import Document, YamlFault

Keys = Sequence[str | int]


def parse_yaml(text: str, origin: object) -> Any:
    try:
        return Document(text).value
    except YamlFault as fault:
        raise InputError(f"{origin}{f', line {fault.line}' if fault.line else ''}: {fault}") from None


def read_yaml(path: Path) -> dict[str, Any]:
    refuse_beam(path, text := read_text(path, LARGEST_TEXT))
    data = parse_yaml(text, path)
    if not isinstance(data, dict):
        raise InputError(f"{path}: expected lines of the form 'key: value'" + (", but it is empty" * (data is None)))
    return data


def place(path: Path | None, keys: Keys) -> str:
    """Where some keys lead, as in 'blade.yaml, line 12, zones[2].layup'. List entries count from 1."""
    key_path = "".join(f"[{key + 1}]" if isinstance(key, int) else f".{key}" for key in keys).lstrip(".")
    line = _line_of(path, keys) if path else None
    return ", ".join(str(part) for part in (path, line and f"line {line}", key_path) if part)


def _line_of(path: Path, keys: Keys) -> int | None:
    with suppress(InputError, YamlFault):  # the file may have gone or changed since it was read
        return max(Document(read_text(path, LARGEST_TEXT), tuple(keys)).lines, default=None)
    return None


def to_yaml(data: dict[str, Any], compact: bool = True) -> str:
    """`compact` puts each innermost list or mapping on one line."""
    writer = YAML(typ="safe", pure=True)
    writer.default_flow_style = None if compact else False
    writer.width = 120
    writer.representer.sort_base_mapping_type_on_output = False
    text = io.StringIO()
    writer.dump(data, text)
    return text.getvalue()
