"""Where a form's value lies among a study's nested keys, and how it reads as text."""

from __future__ import annotations

import json
import re
from dataclasses import dataclass
from typing import Any

Key = dict  # see `_key` in ccx_bridge/cad/forms.py
NUMBER = r"[-+]?(\d+\.?\d*|\.\d+)([eE][-+]?\d+)?"
SWITCHES = {"yes": True, "true": True, "no": False, "false": False}


class Root:
    stands_for = None

    def __init__(self, data: dict[str, Any]) -> None:
        self.data = data

    def get(self) -> Any:
        return self.data

    def set(self, value: Any) -> None:
        self.data = value or {}


@dataclass
class Slot:
    """A key of a section, or a row of a table. A plain value in place of its keys is that of the key it `stands_for`.

    Setting None takes it out, and so each section that this leaves empty."""

    parent: Any
    name: str | int
    stands_for: str | None = None
    stays: bool = False  # a row is there even while it is empty

    def _siblings(self) -> Any:
        given = self.parent.get()
        if isinstance(self.name, int):
            return as_rows(given)
        if isinstance(given, dict):
            return dict(given)
        return {self.parent.stands_for: given} if self.parent.stands_for and given is not None else {}

    def get(self) -> Any:
        siblings = self._siblings()
        return dict(enumerate(siblings)).get(self.name) if isinstance(self.name, int) else siblings.get(self.name)

    def set(self, value: Any) -> None:
        siblings = self._siblings()
        if value is not None or self.stays:
            siblings[self.name] = {} if value is None else value
        else:
            siblings.pop(self.name, None)
        self.parent.set(siblings or None)


def as_rows(given: Any) -> list[Any]:
    """One row may stand without its list."""
    return list(given) if isinstance(given, list) else [] if given is None else [given]


def shown(value: Any, key: Key) -> str:
    """Numbers are in the key's unit, unless they were given in another."""
    if value is None or isinstance(value, bool):
        return {None: "", True: "yes", False: "no"}[value]
    if isinstance(value, (int, float)):
        return f"{value / key['scale']:.10g}"
    if isinstance(value, str):
        number, _, unit = value.partition(" ")
        return number if unit and unit == key["unit"] else value
    parts = value.values() if isinstance(value, dict) else value
    if any(isinstance(part, (dict, list)) for part in parts):
        return json.dumps(value, ensure_ascii=False)
    if isinstance(value, dict):
        return ", ".join(f"{name}: {shown(part, key)}" for name, part in value.items())
    return ", ".join(shown(part, key) for part in value)


def parsed(text: str, key: Key) -> Any:
    """What the form cannot read goes to the bridge as it is, which says what is wrong with it."""
    text = text.strip()
    if not text or key["kind"] in ("text", "choice"):
        return text or None
    if key["kind"] == "other" and text[0] in "[{":
        try:
            return json.loads(text)
        except ValueError:
            return text
    if key["kind"] not in ("vector", "values", "other"):
        return _one(text, key)
    parts = [part.strip() for part in text.split(",") if part.strip()]
    if key["kind"] == "other" and all(":" in part for part in parts):
        return {name.strip(): _one(own.strip(), key) for name, own in (part.split(":", 1) for part in parts)}
    values = [_one(part, key) for part in parts]
    return values[0] if len(values) == 1 and key["kind"] != "values" else values


def _one(text: str, key: Key) -> Any:
    if key["kind"] == "switch":
        return SWITCHES.get(text.lower(), text)
    if not re.fullmatch(NUMBER, text):
        return text
    if key["unit"]:
        return f"{text} {key['unit']}"
    return int(text) if text.lstrip("+-").isdigit() else float(text)


def slot_of(parent: Any, key: Key) -> Slot:
    return Slot(parent, key["name"], key.get("stands_for"))
