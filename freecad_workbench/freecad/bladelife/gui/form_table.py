"""A list in a study's form, such as its loads or a case's saddles. The other keys of the current row lie under it."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any, Callable

from .fields import Choices, Host, button, choices_of, default_of
from .qt import Qt, QtGui, QtWidgets
from .slots import Key, Slot, as_rows, parsed, shown, slot_of
from .tables import FAULT, tool_tip

FILE_KEYS = ("file", "path", "shape")
PLAIN = {"unit": "", "scale": 1, "choices": [], "source": None, "default": "", "needed": True, "kind": "text"}
NAME = {**PLAIN, "name": "name", "label": "Name", "help": "The name by which layups call it."}
MOST_ROWS = 5  # that are shown at once


class _Cells(QtWidgets.QStyledItemDelegate):
    """Offers a key's choices in a list."""

    def createEditor(self, parent: Any, option: Any, index: Any) -> Any:
        if not (choices := index.data(Qt.UserRole)):
            return super().createEditor(parent, option, index)
        box = Choices(choices, parent)
        box.activated.connect(lambda _: (self.commitData.emit(box), self.closeEditor.emit(box)))
        return box

    def setEditorData(self, editor: Any, index: Any) -> None:
        (editor.lineEdit() if isinstance(editor, Choices) else editor).setText(index.data() or "")


@dataclass
class TableCell:
    """A fault's place."""

    table: Table
    row: int
    column: int

    def mark(self, is_at_fault: bool) -> None:
        self.table.fill(at_fault=(self.row, self.column) if is_at_fault else None)


class Table(QtWidgets.QWidget):
    """`row_form` builds the form for the rest of a row's keys, which may hold tables in turn."""

    def __init__(self, key: Key, slot: Slot, host: Host, row_form: Callable[..., Any]) -> None:
        super().__init__()
        self.row_form = row_form
        self.key, self.slot, self.host, self.is_named = key, slot, host, key["kind"] == "named"
        self.every = [own for keys in key["variants"].values() for own in keys]
        self.columns = ["name"] * self.is_named + key["columns"]
        self.file_key = next((own for own in self.every if own["name"] in FILE_KEYS), None)
        self.detail: Any = None
        self.grid = QtWidgets.QTableWidget(0, len(self.columns), wordWrap=False)
        self.grid.setItemDelegate(_Cells(self))
        self.grid.setEditTriggers(QtWidgets.QAbstractItemView.AllEditTriggers)
        self.grid.setSelectionMode(QtWidgets.QAbstractItemView.SingleSelection)
        self.grid.horizontalHeader().setStretchLastSection(True)
        self.grid.itemChanged.connect(self._edited)
        self.grid.currentCellChanged.connect(self._moved)
        self.column, buttons = QtWidgets.QVBoxLayout(self), QtWidgets.QHBoxLayout()
        self.column.setSpacing(2)
        self.column.addWidget(self.grid)
        self.column.addLayout(buttons)
        self.buttons = {"Add": button("Add", lambda: self.add({}), "Add a row")}
        if key["pick"]:
            self.buttons["Pick"] = button(
                "Pick", lambda: host.pick(key["pick"], self.add), "Add by a click on the blade"
            )
        if self.file_key:
            self.buttons["File"] = button("File…", self.add_files, "Add a row for each file")
        self.buttons["Remove"] = button("Remove", self.remove, "Remove the current row")
        for each in self.buttons.values():
            buttons.addWidget(each)
        buttons.addStretch()
        self.fill()
        self.select(0)

    @property
    def names(self) -> list[Any]:
        given = self.slot.get()
        return list(given or {}) if self.is_named else list(range(len(as_rows(given))))

    def row_slot(self, row: int) -> Slot:
        return Slot(self.slot, self.names[row], self.file_key["name"] if self.file_key else "from", stays=True)

    def keys_of(self, row: int) -> dict[str, Key]:
        """By the row's type, if rows have one."""
        variants = self.key["variants"]
        keys = variants.get(str(Slot(self.row_slot(row), "type").get()), next(iter(variants.values())))
        found = {own["name"]: own for own in keys}
        if len(variants) > 1:
            found["type"] = {**found["type"], "choices": list(variants)}
        return {**found, "name": NAME} if self.is_named else found

    def _heading(self, name: str) -> tuple[str, str]:
        """With the unit, unless that differs from row to row."""
        keys = [own for own in self.every if own["name"] == name] or [NAME]
        unit = keys[0]["unit"] if len({own["unit"] for own in keys}) == 1 else ""
        return name.replace("_", " ").capitalize() if len(name) > 1 else name, unit

    def fill(self, at_fault: tuple[int, int] | None = None) -> None:
        self.grid.blockSignals(True)
        self.grid.setRowCount(len(self.names))
        headings = [self._heading(name) for name in self.columns]
        self.grid.setHorizontalHeaderLabels([f"{label} ({unit})" if unit else label for label, unit in headings])
        for row in range(len(self.names)):
            for column, (_, unit) in enumerate(headings):
                self._fill_cell(row, column, bool(unit), (row, column) == at_fault)
        self.grid.resizeColumnsToContents()
        self.grid.resizeRowsToContents()
        for column in range(len(self.columns)):
            self.grid.setColumnWidth(column, min(max(self.grid.columnWidth(column), 56), 150))
        frame = self.grid.horizontalHeader().sizeHint().height() + self.grid.horizontalScrollBar().sizeHint().height()
        self.grid.setFixedHeight(frame + 4 + sum(map(self.grid.rowHeight, range(min(len(self.names), MOST_ROWS)))))
        self.grid.setVisible(bool(self.names))
        self.grid.blockSignals(False)

    def _fill_cell(self, row: int, column: int, has_unit: bool, is_at_fault: bool) -> None:
        key = self.keys_of(row).get(self.columns[column])
        if (item := self.grid.item(row, column)) is None:
            self.grid.setItem(row, column, item := QtWidgets.QTableWidgetItem())
        value = self.names[row] if key is NAME else key and slot_of(self.row_slot(row), key).get()
        text = shown(value, key) if key else ""
        item.setText(f"{text} {key['unit']}".strip() if key and text[-1:].isdigit() and not has_unit else text)
        item.setFlags(Qt.ItemIsSelectable | Qt.ItemIsEnabled | (Qt.ItemIsEditable if key else Qt.NoItemFlags))
        item.setData(Qt.UserRole, choices_of(key, self.host) if key else [])
        item.setToolTip(tool_tip(f"{key['help']} Default: {default_of(key) or 'none'}.") if key else "")
        item.setBackground(QtGui.QBrush(QtGui.QColor(FAULT)) if is_at_fault else QtGui.QBrush())

    def _edited(self, item: Any) -> None:
        row, text = item.row(), item.text().strip()
        key = self.keys_of(row)[self.columns[item.column()]]
        if key is NAME and text and text not in self.names:
            self.slot.set({text if k == row else name: own for k, (name, own) in enumerate(self.slot.get().items())})
        elif key is not NAME:
            bare = text[: -len(key["unit"]) - 1] if key["unit"] and text.endswith(f" {key['unit']}") else text
            slot_of(self.row_slot(row), key).set(parsed(bare, key))
        if key["name"] == "type" and len(self.key["variants"]) > 1:  # what the new type does not have goes
            known, given = self.keys_of(row), self.row_slot(row).get()
            self.row_slot(row).set({name: value for name, value in given.items() if name in known})
        self.fill()
        if key is NAME or key["name"] == "type":
            self._show_detail(row)
        self.host.explain(key, text)
        self.host.changed()

    def _moved(self, row: int, column: int, row_before: int, _: int) -> None:
        if row != row_before:
            self._show_detail(row)
        if 0 <= row < len(self.names) and (key := self.keys_of(row).get(self.columns[column])):
            self.host.explain(key, self.grid.item(row, column).text())

    def select(self, row: int) -> None:
        self.grid.blockSignals(True)
        self.grid.setEditTriggers(QtWidgets.QAbstractItemView.NoEditTriggers)
        self.grid.setCurrentCell(row, 0)
        self.grid.setEditTriggers(QtWidgets.QAbstractItemView.AllEditTriggers)
        self.grid.blockSignals(False)
        self._show_detail(row)

    def _show_detail(self, row: int) -> None:
        if self.detail is not None:
            self.detail.hide()
            self.detail.deleteLater()
        self.detail = None
        if 0 <= row < len(self.names):
            keys, slot = (
                [own for own in self.keys_of(row).values() if own["name"] not in self.columns],
                self.row_slot(row),
            )
            main = [own["name"] for own in keys if self._comes_first(own, slot)]
            self.detail = self.row_form(keys, slot, self.host, main, f"More of row {row + 1}")
            self.column.addWidget(self.detail)

    def _comes_first(self, key: Key, row: Slot) -> bool:
        is_needed = key["needed"] and key["name"] not in FILE_KEYS
        return bool(is_needed or key["pick"] or slot_of(row, key).get() is not None)

    def add(self, keys: dict[str, Any]) -> None:
        if self.is_named:
            name = next(own for k in range(1, len(self.names) + 2) if (own := f"material_{k}") not in self.names)
            self.slot.set({**(self.slot.get() or {}), name: keys})
        else:
            first = {"type": next(iter(self.key["variants"]))} if len(self.key["variants"]) > 1 else {}
            self.slot.set([*as_rows(self.slot.get()), {**first, **keys}])
        self.fill()
        self.select(len(self.names) - 1)
        self.host.changed()

    def add_files(self) -> None:
        assert self.file_key
        for name in self.host.files(self.file_key):
            self.add({self.file_key["name"]: name})

    def remove(self) -> None:
        if 0 <= (row := self.grid.currentRow()) < len(self.names):
            rows = self.slot.get() if self.is_named else dict(enumerate(as_rows(self.slot.get())))
            kept = {name: own for name, own in rows.items() if name != self.names[row]}
            self.slot.set((kept if self.is_named else list(kept.values())) or None)
            self.fill()
            self.select(min(row, len(self.names) - 1))
            self.host.changed()

    def reveal(self, trail: list[Any]) -> Any:
        if not trail or trail[0] not in self.names:
            return self
        row = self.names.index(trail[0])
        if row != self.grid.currentRow():
            self.select(row)
        trail = [part for part in trail[1:] if part not in self.key["variants"] or part in self.keys_of(row)]
        if trail and trail[0] in self.columns:
            return TableCell(self, row, self.columns.index(trail[0]))
        return self.detail.reveal(trail) or TableCell(self, row, 0)

    def mark(self, is_at_fault: bool) -> None:
        self.buttons["Add"].setStyleSheet(f"background: {FAULT}; color: black" * is_at_fault)
