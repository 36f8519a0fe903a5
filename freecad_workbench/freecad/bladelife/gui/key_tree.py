"""A tree of any study's dotted keys. Lists are typed in a box under it."""

from __future__ import annotations

import json
import re
from typing import Any

from .qt import Qt, QtCore, QtGui, QtWidgets
from .tables import FAULT, tool_tip

LONG = ("list", "lines")
KEY, VALUE, DEFAULT = range(3)
HINTS = {"loads": "- {type: point, span: 10 m, force: [1 kN, 0, 0]}\n- {type: gravity}"}


class _Choices(QtWidgets.QStyledItemDelegate):
    """Edits values only, and offers a key's choices in a list."""

    def createEditor(self, parent: Any, option: Any, index: Any) -> Any:
        if index.column() != VALUE:
            return None
        if not (choices := index.data(Qt.UserRole)):
            return super().createEditor(parent, option, index)
        box = QtWidgets.QComboBox(parent, editable=True)
        box.addItems(["", *choices])
        box.activated.connect(lambda _: self.commitData.emit(box))
        return box


class KeyTree(QtWidgets.QWidget):
    """`keys` holds the fields of `Key` in ccx_bridge/cad/study_keys.py, by name."""

    def __init__(self) -> None:
        super().__init__()
        self.keys: dict[str, dict[str, Any]] = {}
        self.items: dict[str, Any] = {}
        self.tree = QtWidgets.QTreeWidget(minimumHeight=280, alternatingRowColors=True, uniformRowHeights=True)
        self.tree.setHeaderLabels(["Key", "Value, with any unit", "Default (SI)"])
        self.tree.setEditTriggers(QtWidgets.QAbstractItemView.AllEditTriggers)
        self.tree.setItemDelegate(_Choices(self))
        for column, width in ((KEY, 160), (VALUE, 150), (DEFAULT, 80)):
            self.tree.setColumnWidth(column, width)
        self.box = QtWidgets.QPlainTextEdit(maximumHeight=90, visible=False)
        self.tree.currentItemChanged.connect(lambda *_: self._show_box())
        self.tree.itemChanged.connect(lambda *_: self._show_box())
        self.box.textChanged.connect(lambda: self.items[self.current].setText(VALUE, self.box.toPlainText()))
        layout = QtWidgets.QVBoxLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.addWidget(self.tree)
        layout.addWidget(self.box)

    def fill(self, keys: list[dict[str, Any]], values: dict[str, Any]) -> None:
        self.tree.blockSignals(True)
        self.keys, self.items = {key["name"]: key for key in keys}, {}
        self.tree.clear()
        values = _dotted(values, self.keys)
        for name, key in self.keys.items():
            (section, _, last), value = name.rpartition("."), values.get(name, "")
            texts = [last, value if isinstance(value, str) else json.dumps(value), key["default"]]
            self.items[name] = item = QtWidgets.QTreeWidgetItem(self.items.get(section, self.tree), texts)
            item.setData(VALUE, Qt.UserRole, key["choices"])
            item.setToolTip(DEFAULT, tool_tip(key["default"]))
            item.setSizeHint(KEY, QtCore.QSize(0, self.fontMetrics().height() + 4))
            item.setExpanded(key["usual"] or any(values[own] != "" for own in values if own.startswith(f"{name}.")))
            if key["form"] not in LONG:
                item.setFlags(item.flags() | Qt.ItemIsEditable)
        self.tree.blockSignals(False)
        self._show_box()

    @property
    def current(self) -> str:
        return next((key for key, item in self.items.items() if item is self.tree.currentItem()), "")

    def text(self, key: str) -> str:
        return self.items[key].text(VALUE)

    def values(self) -> dict[str, str]:
        return {key: self.text(key) for key in self.keys if self.text(key).strip()}

    def enter(self, key: str, text: str) -> None:
        """Sets a key, or adds an entry to it if it is a list."""
        if self.keys[key]["form"] == "list":
            known = self.text(key).strip()
            if known and not known.startswith("- "):
                text = f"[{known[1:-1] if known.startswith('[') else known}, {text}]"
            else:
                text = f"{known}\n- {text}".lstrip()
        self.items[key].setText(VALUE, text)
        self.tree.setCurrentItem(self.items[key], KEY)

    def enter_file(self, name: str) -> None:
        """For the current key, or for the key in the box that waits for its value."""
        form = self.keys[self.current]["form"]
        text = name if form == "text" or re.fullmatch(r"[\w./-]+", name) else json.dumps(name, ensure_ascii=False)
        if form in LONG and self.box.toPlainText()[: self.box.textCursor().position()].endswith(": "):
            self.box.insertPlainText(text)
        else:
            self.enter(self.current, text)

    def _show_box(self) -> None:
        key = self.current
        self.box.setVisible(is_long := bool(key) and self.keys[key]["form"] in LONG)
        if is_long:
            self.box.setPlaceholderText(HINTS.get(key, f"{key}, as in a study file"))
            if self.box.toPlainText() != self.text(key):
                self.box.setPlainText(self.text(key))

    def mark(self, message: str) -> None:
        """Shows the keys that a message finds fault with."""
        at_fault = [key for line in message.splitlines() for key in self._named(line)]
        for key, item in self.items.items():
            item.setBackground(VALUE, QtGui.QBrush(QtGui.QColor(FAULT)) if key in at_fault else QtGui.QBrush())
        if at_fault:
            self.tree.setCurrentItem(self.items[at_fault[0]], KEY)
            self.tree.clearSelection()  # its colour would hide the mark
            self.tree.scrollToItem(self.items[at_fault[0]], QtWidgets.QAbstractItemView.PositionAtCenter)

    def _named(self, line: str) -> list[str]:
        place = re.search(r"(?:^|line \d+, )([\w.]+)(?:\[\d+\][\w.\[\]]*)?(?:, line \d+)?: ", line)
        missing = re.search(r"the key '(\w+)' is missing", line)
        trail = "".join(f"{found[1]}." for found in (place, missing) if found)
        return [key for key in self.keys if trail.startswith(f"{key}.")][-1:]


def _dotted(values: dict[str, Any], keys: dict[str, Any], prefix: str = "") -> dict[str, Any]:
    """A macro may have given {'site': {'seed': 2}} for 'site.seed'."""
    dotted: dict[str, Any] = {}
    for key, value in values.items():
        opens = isinstance(value, dict) and any(known.startswith(f"{prefix}{key}.") for known in keys)
        dotted.update(_dotted(value, keys, f"{prefix}{key}.") if opens else {prefix + key: value})
    return dotted
