"""A study as a flat table of dotted keys, which is how the workbench stores any analysis."""

import json
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any, Literal, get_args, get_origin

from pydantic import BaseModel, BeforeValidator

from ..errors import InputError
from ..files.key_help import default_of, is_section, kinds_of
from ..files.yaml_file import parse_yaml

DEEPEST = 2  # sections that lie deeper are typed as YAML
MOST_OPEN = 12
Form = Literal["text", "list", "lines", "value"]
LAST = ("title", "blade", "materials", "zones", "rotor")  # what most studies leave alone


@dataclass(frozen=True)
class Key:
    """`form` says how its value is typed: as plain text, as a list, as other YAML of several lines, or as one value.
    A section is a key too, as it may be given whole, or as a name, a path or a switch. It is `usual` if it is always
    there, and small enough to be shown open."""

    name: str
    default: str
    choices: list[str]
    form: Form
    usual: bool
    lenient: bool  # it reads other forms than its type, such as one name in place of a list


def keys_of(settings: type[BaseModel]) -> list[Key]:
    """Those that are needed come first."""
    own = [key for key in _keys(settings, (), None, needed=True) if key.name not in ("format", "analysis")]
    ranks = {key.name: (key.name in LAST, key.default != "needed", not key.usual) for key in own}
    return sorted(own, key=lambda key: ranks[key.name.split(".")[0]])


def _keys(model: type[BaseModel], within: tuple[str, ...], defaults: BaseModel | None, needed: bool) -> Iterator[Key]:
    for name, field in model.model_fields.items():
        key_path, kinds = (*within, field.alias or name), list(kinds_of(field.annotation))
        default = getattr(defaults, name) if defaults else default_of(field)
        is_needed, sections = needed and field.is_required() and not defaults, list(filter(is_section, kinds))
        opens = len(sections) == 1 and len(within) < DEEPEST
        usual = not opens or ((is_needed or default is not None) and len(sections[0].model_fields) <= MOST_OPEN)
        choices = [as_text(c) for kind in kinds for c in ((True, False) if kind is bool else _literals(kind))]
        form = _form([kind for kind in kinds if not (opens and is_section(kind))], opens)
        lenient = any(isinstance(extra, BeforeValidator) for extra in field.metadata)
        yield Key(".".join(key_path), "needed" if is_needed else as_text(default), choices, form, usual, lenient)
        if opens:
            yield from _keys(sections[0], key_path, default if isinstance(default, BaseModel) else None, is_needed)


def _literals(kind: Any) -> tuple[Any, ...]:
    return get_args(kind) if get_origin(kind) is Literal else ()


def _form(kinds: list[Any], opens: bool) -> Form:
    origins = {get_origin(kind) or kind for kind in kinds}
    if origins == {str} and not opens:
        return "text"
    if origins == {list} and not opens:
        return "list"
    return "lines" if origins & {list, dict} or any(map(is_section, origins)) else "value"


def as_text(value: Any) -> str:
    if isinstance(value, BaseModel) or value in (None, [], {}, ()):
        return ""
    if isinstance(value, list | tuple):
        return ", ".join(map(as_text, value))
    return (
        f"{value:g}"
        if isinstance(value, float)
        else value
        if isinstance(value, str)
        else json.dumps(value, default=str)
    )


def _parsed(text: str, key: Key) -> Any:
    if key.form == "list" and not text.lstrip().startswith(("[", "- ", "-\n")):
        entries = parse_yaml(f"[{text}]", key.name)
        return entries[0] if key.lenient and len(entries) == 1 else entries
    return text if key.form == "text" else parse_yaml(text, key.name)


def nested(values: dict[str, Any], keys: list[Key]) -> dict[str, Any]:
    """The sections of a study file. Values may be YAML text, and a list may leave out its brackets."""
    known, data = {key.name: key for key in keys}, dict[str, Any]()
    for name in sorted(values, key=lambda name: name.count(".")):
        value, section, (*parents, last) = values[name], data, name.split(".")
        if isinstance(value, str):
            value = _parsed(value, known[name]) if name in known else parse_yaml(value, name)
        for depth, parent in enumerate(parents, 1):
            if not isinstance(section := section.setdefault(parent, {}), dict):
                raise InputError(f"{'.'.join(parents[:depth])}: give either this or '{name}', not both")
        section[last] = value
    return data
