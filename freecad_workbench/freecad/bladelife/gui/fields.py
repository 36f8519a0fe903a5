"""The widget that edits one plain value of a form."""

from __future__ import annotations

from typing import Any, Callable, Protocol

from .qt import QtCore, QtWidgets
from .slots import Key, parsed, shown
from .tables import FAULT, tool_tip


class Host(Protocol):
    """What a form needs of its panel."""

    def names(self, source: str) -> list[str]: ...
    def explain(self, key: Key, text: str) -> None: ...
    def changed(self) -> None: ...
    def files(self, key: Key) -> list[str]: ...
    def pick(self, kind: str, take: Callable[[dict[str, Any]], None]) -> None: ...


def choices_of(key: Key, host: Host) -> list[str]:
    if key["kind"] == "switch":
        return ["yes", "no"]
    return key["choices"] or (host.names(key["source"]) if key["source"] else [])


def default_of(key: Key) -> str:
    return "needed" if key["needed"] else {"true": "yes", "false": "no"}.get(key["default"], key["default"])


def button(text: str, action: Callable[[], object], tip: str = "") -> Any:
    return QtWidgets.QToolButton(text=text, toolTip=tip, clicked=lambda checked=False: action())


class Choices(QtWidgets.QComboBox):
    """It stays narrow whatever it offers, and leaves the wheel to the form."""

    def __init__(self, choices: list[str], parent: Any = None) -> None:
        super().__init__(parent, editable=True, minimumContentsLength=6)
        self.setSizeAdjustPolicy(QtWidgets.QComboBox.AdjustToMinimumContentsLengthWithIcon)
        self.setInsertPolicy(QtWidgets.QComboBox.NoInsert)
        self.setCompleter(None)  # it would make "A+" of "A"
        self.addItems(["", *choices])
        self.view().setMinimumWidth(self.view().sizeHintForColumn(0) + 30)

    def wheelEvent(self, event: Any) -> None:
        event.ignore()


class KeyEditor(QtWidgets.QWidget):
    """`line` holds the text. Left empty, it shows the default."""

    def __init__(self, key: Key, slot: Any, host: Host) -> None:
        super().__init__(toolTip=tool_tip(key["help"]))
        self.key, self.slot, self.host = key, slot, host
        choices, layout = choices_of(key, host), QtWidgets.QHBoxLayout(self)
        self.box = Choices(choices) if choices else None
        self.line = self.box.lineEdit() if self.box else QtWidgets.QLineEdit(minimumWidth=50)
        self.line.setPlaceholderText(default_of(key))
        layout.setContentsMargins(0, 0, 0, 0)
        layout.addWidget(self.box or self.line, 1)
        if key["unit"]:
            layout.addWidget(QtWidgets.QLabel(key["unit"]))
        if key["file"]:
            self.browse = button("…", self.choose_file, "Choose a file")
            layout.addWidget(self.browse)
        if self.box and key["kind"] == "values":  # a choice joins those that were typed
            self.box.activated.connect(lambda _: self.line.setText(f"{self._before}, {self.line.text()}".strip(", ")))
        (self.box or self.line).installEventFilter(self)
        self.refresh()
        self.line.textChanged.connect(self._edited)

    def refresh(self) -> None:
        value, self._is_refreshing = self.slot.get(), True
        is_section = isinstance(value, dict) and "keys" in self.key
        self._text = self._before = "" if is_section else shown(value, self.key)
        self.line.setText(self._text)
        self._is_refreshing = False

    def _edited(self, text: str) -> None:
        if not self._is_refreshing:
            self._before, self._text = self._text, text
            self.slot.set(parsed(text, self.key))
            self.host.explain(self.key, text)
            self.host.changed()

    def choose_file(self) -> None:
        if names := self.host.files(self.key):
            self.line.setText(", ".join(names) if self.key["kind"] == "values" else names[0])

    def eventFilter(self, watched: Any, event: Any) -> bool:
        if event.type() == QtCore.QEvent.FocusIn:
            self.host.explain(self.key, self.line.text())
        return False

    def reveal(self, trail: list[Any]) -> KeyEditor:
        return self

    def mark(self, is_at_fault: bool) -> None:
        self.line.setStyleSheet(f"background: {FAULT}; color: black" * is_at_fault)
