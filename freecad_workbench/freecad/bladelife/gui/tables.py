"""A table that edits a list of a blade file's entries, one row each. An untouched cell keeps its exact value."""

from __future__ import annotations

import copy
import json
import re
from html import escape
from typing import Any

from .qt import Qt, QtGui, QtWidgets

TEXT_KEYS = ("name", "layup", "airfoil", "ply", "web", "from", "source", "shape", "polar")
FAULT = "#ffb3b3"


def as_text(value: Any, scale: float = 1.0) -> str:
    if value is None or isinstance(value, str):
        return value or ""
    if isinstance(value, bool):
        return "yes" if value else "no"
    if isinstance(value, (int, float)):
        return f"{value / scale:.5g}"
    if isinstance(value, list) and len(value) == 2 and not any(isinstance(part, (dict, list)) for part in value):
        return ", ".join(as_text(part, scale) for part in value)
    return json.dumps(value)


def from_text(text: str, key: str, scale: float = 1.0) -> Any:
    """A bare number is in the column's unit. One with a unit of its own goes to the bridge as it is."""
    text = text.strip()
    if not text or (key in TEXT_KEYS and not text.startswith("[[")):
        return text or None
    if text.lower() in ("yes", "no", "true", "false"):
        return text.lower() in ("yes", "true")
    if re.fullmatch(r"[-+]?(\d+\.?\d*|\.\d+)([eE][-+]?\d+)?", text):
        return int(text) if scale == 1 and text.isdigit() else float(text) * scale
    try:
        return json.loads(text)
    except ValueError:
        return [from_text(part, key, scale) for part in text.split(",")] if "," in text else text


def tool_tip(text: str) -> str:
    """Qt would read markup in it."""
    return f"<p>{escape(text)}</p>" if text else ""


def _is_profile(value: Any) -> bool:
    return isinstance(value, dict) and set(value) == {"span", "values"}


class EntryTable(QtWidgets.QWidget):
    """`columns` gives each key its heading and the size of its unit."""

    def __init__(
        self, columns: dict[str, tuple[str, float]], entries: list[dict[str, Any]], fixed: bool = False
    ) -> None:
        super().__init__()
        self.columns, self.entries = columns, copy.deepcopy(entries)
        self.table = QtWidgets.QTableWidget(0, len(columns))
        self.table.setHorizontalHeaderLabels([heading for heading, _ in columns.values()])
        self.table.setMinimumHeight(210)
        self.table.setWordWrap(False)
        self.table.horizontalHeader().setMaximumSectionSize(170)
        self.table.itemChanged.connect(self._edited)
        self.table.itemDoubleClicked.connect(self._edit_profiles)
        layout, buttons = QtWidgets.QVBoxLayout(self), QtWidgets.QHBoxLayout()
        layout.setContentsMargins(2, 2, 2, 2)
        layout.addWidget(self.table)
        layout.addLayout(buttons)
        for text, action in (
            () if fixed else (("Add row", self.add_row), ("Remove row", self.remove_row), ("Move up", self.move_up))
        ):
            buttons.addWidget(QtWidgets.QPushButton(text, clicked=lambda checked=False, action=action: action()))
        self._fill()

    def _fill(self) -> None:
        self.table.blockSignals(True)
        self.table.setRowCount(len(self.entries))
        for row, entry in enumerate(self.entries):
            for column, (key, (_, scale)) in enumerate(self.columns.items()):
                value = entry.get(key)
                varies = any(map(_is_profile, value if isinstance(value, list) else [value]))
                item = QtWidgets.QTableWidgetItem("along the span…" if varies else as_text(value, scale))
                if varies:
                    item.setFlags(item.flags() & ~Qt.ItemIsEditable)
                self.table.setItem(row, column, item)
        self.table.resizeColumnsToContents()
        self.table.resizeRowsToContents()
        self.table.blockSignals(False)

    def _edited(self, item: Any) -> None:
        key, entry = list(self.columns)[item.column()], self.entries[item.row()]
        entry[key] = from_text(item.text(), key, self.columns[key][1])
        if entry[key] is None:
            del entry[key]

    def _edit_profiles(self, item: Any) -> None:
        key = list(self.columns)[item.column()]
        value = self.entries[item.row()].get(key)
        if not (profiles := [part for part in (value if isinstance(value, list) else [value]) if _is_profile(part)]):
            return
        columns = {"span": ("Span (m)", 1.0), "value": self.columns[key]}
        tables = [
            EntryTable(columns, [dict(zip(columns, row)) for row in zip(p["span"], p["values"])]) for p in profiles
        ]
        dialog = QtWidgets.QDialog(self, windowTitle=f"{self.columns[key][0]} along the span")
        layout = QtWidgets.QHBoxLayout(dialog)
        for widget in (*tables, QtWidgets.QPushButton("OK", clicked=dialog.accept)):
            layout.addWidget(widget)

        def keep() -> None:
            for profile, table in zip(profiles, tables):
                profile["span"], profile["values"] = ([entry.get(part) for entry in table.entries] for part in columns)

        dialog.accepted.connect(keep)
        dialog.open()

    def add_row(self) -> None:
        """A copy of the current row, below it."""
        row = self.table.currentRow() if self.table.currentRow() >= 0 else len(self.entries) - 1
        self.entries.insert(row + 1, copy.deepcopy(self.entries[row]) if self.entries else {})
        self._fill()

    def remove_row(self) -> None:
        if self.table.currentRow() >= 0:
            del self.entries[self.table.currentRow()]
            self._fill()

    def move_up(self) -> None:
        if (row := self.table.currentRow()) > 0:
            self.entries.insert(row - 1, self.entries.pop(row))
            self._fill()
            self.table.setCurrentCell(row - 1, self.table.currentColumn())

    def mark(self, row: int | None, key: str | None = None, reason: str = "") -> None:
        """Shows one cell as at fault, or its whole row if the key is not a column. Without a row, clears the mark."""
        self._fill()
        if row is None or row >= len(self.entries):
            return
        self.table.blockSignals(True)
        for column, own in enumerate(self.columns):
            if own == key or key not in self.columns:
                self.table.item(row, column).setBackground(QtGui.QColor(FAULT))
                self.table.item(row, column).setToolTip(tool_tip(reason))
        self.table.scrollToItem(self.table.item(row, list(self.columns).index(key) if key in self.columns else 0))
        self.table.blockSignals(False)
