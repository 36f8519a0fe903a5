"""From YAML text to plain values, by the core schema of YAML 1.2. No tag makes an object, so no file runs code.

libyaml parses. Its events are put together here, so that the limits hold before any work is done beyond them.
"""

import re
import unicodedata
from collections.abc import Iterator
from typing import Any

import yaml

from .limits import DEEPEST_NESTING, LONGEST_NAME, LONGEST_NUMBER, MOST_VALUES
from .text import UNKNOWN_CODE_PAGE, UNREADABLE

KeyPath = tuple[str | int, ...]
_LOADER = getattr(yaml, "CSafeLoader", yaml.SafeLoader)
_WORDS = {"": None, "~": None, "null": None, "true": True, "false": False}
_WORDS |= {spell(word): value for word, value in _WORDS.items() for spell in (str.upper, str.title)}
_WHOLE = re.compile(r"[-+]?[0-9][0-9_]*")
_REAL = re.compile(r"[-+]?(?:[0-9][0-9_]*(?:\.[0-9_]*)?|\.[0-9]+)(?:[eE][-+]?[0-9]+)?|[-+]?\.(?i:inf|nan)")
_THOUSANDS = re.compile(r"[-+]?[1-9][0-9]{0,2}(?:_[0-9]{3})+(?:\.[0-9]*)?")
_NO_TEXT = re.compile(rf"[\x00-\x08\x0b-\x1f\x7f-\x9f{UNREADABLE}]")
_QUOTES = "Put a text with backslashes in single quotes"
_PLAIN_TAGS = {
    None,
    "!",
    *(f"tag:yaml.org,2002:{name}" for name in ("map", "seq", "str", "int", "float", "bool", "null")),
}


class YamlFault(Exception):
    def __init__(self, cause: str, mark: Any) -> None:
        super().__init__(cause)
        self.line = mark.line + 1 if mark else None


class Document:
    """`value` is what the text holds. `lines` gives the line of each of the keys in `key_path`, as far as they lead."""

    def __init__(self, text: str, key_path: KeyPath = ()) -> None:
        self.value: Any = None
        self.lines: list[int] = []
        self._anchors: dict[str, tuple[Any, int, int]] = {}  # each with its count of values, and its depth
        self._count = self._deepest = 0
        try:
            self._events: Iterator[Any] = yaml.parse(text, _LOADER)
            for event in self._events:
                if isinstance(event, yaml.DocumentStartEvent):
                    value = self._read(next(self._events), 0, key_path)
                    if value is not None and self.value is not None:
                        raise YamlFault("a second document starts here, where one is expected", event.start_mark)
                    self.value = self.value if value is None else value
        except yaml.MarkedYAMLError as error:
            line = text.split("\n")[error.problem_mark.line :][:1] if error.problem_mark else []
            cause = "indent with spaces, not tabs" if line and re.match(r" *\t", line[0]) else error.problem
            if line and line[0].startswith("```"):
                cause = "remove the lines with ```"
            elif "escape" in str(cause) or "hexdecimal" in str(cause):
                cause = f"{cause}. {_QUOTES}"
            elif error.context_mark and error.problem_mark and error.context_mark.line < error.problem_mark.line:
                cause = f"{cause}, {error.context} from line {error.context_mark.line + 1}"
            raise YamlFault(f"not valid YAML: {cause}", error.problem_mark) from None
        except yaml.reader.ReaderError as error:
            where = text.find(chr(max(error.character, 0)))
            raise YamlFault(f"line {text.count(chr(10), 0, where) + 1} holds a control character", None) from None
        except (yaml.YAMLError, UnicodeError) as error:
            raise YamlFault(f"not valid YAML: {str(error).splitlines()[0]}", None) from None

    def _read(self, event: Any, depth: int, key_path: KeyPath) -> Any:
        if isinstance(event, yaml.AliasEvent):
            if event.anchor not in self._anchors:
                cause = f"*{event.anchor:.60} names no anchor above it. Put a text that starts with * in quotes"
                raise YamlFault(cause, event.start_mark)
            value, count, height = self._anchors[event.anchor]
            self._spend(count, depth + height, event)
            return value
        if event.tag not in _PLAIN_TAGS:
            tag = event.tag.replace("tag:yaml.org,2002:", "!!")
            raise YamlFault(f"the tag {tag:.80} is not read: a file holds plain values only", event.start_mark)
        before, deepest, self._deepest = self._count, self._deepest, depth
        self._spend(1 + len(getattr(event, "value", "")) // LONGEST_NUMBER, depth, event)
        if isinstance(event, yaml.ScalarEvent):
            if found := _NO_TEXT.search(event.value):
                cause = (
                    UNKNOWN_CODE_PAGE if found[0] == UNREADABLE else f"{found[0]!r} is a control character. {_QUOTES}"
                )
                raise YamlFault(cause, event.start_mark)
            is_text = event.tag.endswith(("!", "str")) if event.tag else not event.implicit[0]
            text = unicodedata.normalize("NFC", event.value)
            value = text if is_text else _scalar(text)
        else:
            value = (self._list if isinstance(event, yaml.SequenceStartEvent) else self._mapping)(depth + 1, key_path)
        if event.anchor:  # real files define an anchor twice; the later one counts from there on
            self._anchors[event.anchor] = value, self._count - before, self._deepest - depth
        self._deepest = max(self._deepest, deepest)
        return value

    def _spend(self, count: int, depth: int, event: Any) -> None:
        self._count += count
        self._deepest = max(self._deepest, depth)
        if depth > DEEPEST_NESTING:
            raise YamlFault(f"lists and keys are nested more than {DEEPEST_NESTING} deep", event.start_mark)
        if self._count > MOST_VALUES:
            raise YamlFault(f"with its aliases expanded, it holds more than {MOST_VALUES:,} values", event.start_mark)

    def _onward(self, key_path: KeyPath, key: object, event: Any) -> KeyPath:
        if not key_path or str(key_path[0]) != str(key):
            return ()
        self.lines.append(event.start_mark.line + 1)
        return key_path[1:]

    def _list(self, depth: int, key_path: KeyPath) -> list[Any]:
        items: list[Any] = []
        while not isinstance(event := next(self._events), yaml.SequenceEndEvent):
            items.append(self._read(event, depth, self._onward(key_path, len(items), event)))
        return items

    def _mapping(self, depth: int, key_path: KeyPath) -> dict[str, Any]:
        """Keys are always text, as they were typed."""
        pairs: dict[str, Any] = {}
        merged: dict[str, Any] = {}
        while not isinstance(event := next(self._events), yaml.MappingEndEvent):
            if not isinstance(event, yaml.ScalarEvent):
                raise YamlFault("a key must be plain text: put it in quotes", event.start_mark)
            if len(event.value) > LONGEST_NAME:
                raise YamlFault(f"a key may have {LONGEST_NAME} characters at most", event.start_mark)
            self._read(event, depth, ())
            key = unicodedata.normalize("NFC", event.value)
            value = self._read(next(self._events), depth, self._onward(key_path, key, event))
            if key == "<<" and event.implicit[0]:
                for other in value if isinstance(value, list) else [value]:
                    if not isinstance(other, dict):
                        raise YamlFault("<< takes keys and values", event.start_mark)
                    merged = other | merged
            elif key in pairs:
                raise YamlFault(f"the key '{key:.60}' is given twice", event.start_mark)
            else:
                pairs[key] = value
        return merged | pairs


def _scalar(text: str) -> Any:
    if len(text) > LONGEST_NUMBER or ("_" in text and not _THOUSANDS.fullmatch(text)):  # 0_24 is 24 plies
        return text
    if _WHOLE.fullmatch(text):
        return int(text.replace("_", ""))
    if _REAL.fullmatch(text):
        return float(text.replace(".", "") if text[-1].isalpha() else text.replace("_", ""))
    return _WORDS.get(text, text)
