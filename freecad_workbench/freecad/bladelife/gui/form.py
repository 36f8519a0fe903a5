"""A study's form: its main keys, and the rest in sections that are built when they are opened."""

from __future__ import annotations

from textwrap import fill
from typing import Any, Callable

from .fields import Host, KeyEditor, button
from .form_table import Table
from .qt import Qt, QtWidgets
from .slots import Key, Slot, slot_of
from .tables import tool_tip

LABEL_LETTERS = 16  # in a line


class Group(QtWidgets.QWidget):
    """The keys of a section or a row. Those that are `main`, by their dotted names, come first and lie open; the others
    then lie under the heading `more`. Those that are `elsewhere` are left out."""

    def __init__(
        self, keys: list[Key], slot: Any, host: Host, main: Any = (), more: str = "", elsewhere: Any = ()
    ) -> None:
        super().__init__()
        self.host = host
        self.editors: dict[str, Any] = {}
        self.rest: Fold | None = None
        self.rows = QtWidgets.QFormLayout(self)
        self.rows.setContentsMargins(0, 0, 0, 0)
        self.rows.setFieldGrowthPolicy(QtWidgets.QFormLayout.AllNonFixedFieldsGrow)
        for name in main:
            own: Key = {"keys": keys}
            at = slot
            for part in name.split("."):
                own = next(key for key in own["keys"] if key["name"] == part)
                at = slot_of(at, own)
            self._add(name, own, at, is_open=True)
        others = [key for key in keys if key["name"] not in (*main, *elsewhere)]
        if more and others:
            self.rest = Fold(more, lambda: Group(others, slot, host, elsewhere=main))
            self.rows.addRow(self.rest)
        for key in sorted(others * (not more), key=lambda key: "keys" in key or "variants" in key):
            within = [name.partition(".")[2] for name in elsewhere if name.startswith(f"{key['name']}.")]
            self._add(key["name"], key, slot_of(slot, key), is_open=key["needed"], elsewhere=within)

    def _add(self, name: str, key: Key, slot: Slot, is_open: bool, elsewhere: Any = ()) -> None:
        editor: Any
        if "variants" in key:
            editor = Fold(key["label"], lambda: Table(key, slot, self.host, Group), key["help"])
        elif "keys" in key:
            editor = KeyGroup(key, slot, self.host, elsewhere)
        else:
            label = QtWidgets.QLabel(fill(key["label"], LABEL_LETTERS), toolTip=tool_tip(key["help"]))
            self.rows.addRow(label, editor := KeyEditor(key, slot, self.host))
        if isinstance(editor, Fold):
            self.rows.addRow(editor)
            editor.head.setChecked(is_open or isinstance(slot.get(), (dict, list)))
        self.editors[name] = editor

    def reveal(self, trail: list[Any]) -> Any:
        """Opens the way to a key, and returns its editor; or None if the trail leads to none."""
        for count in range(len(trail), 0, -1):
            if editor := self.editors.get(".".join(map(str, trail[:count]))):
                return editor.reveal(trail[count:])
        return self.rest.reveal(trail) if self.rest and trail else None


class Fold(QtWidgets.QWidget):
    def __init__(self, title: str, build: Callable[[], Any], tip: str = "") -> None:
        super().__init__()
        self.build = build
        self.body: Any = None
        self.head = QtWidgets.QToolButton(text=title, checkable=True, autoRaise=True, toolTip=tool_tip(tip))
        self.head.setToolButtonStyle(Qt.ToolButtonTextBesideIcon)
        self.head.setArrowType(Qt.RightArrow)
        self.head.setStyleSheet("QToolButton { border: none; background: none; font-weight: bold; icon-size: 9px }")
        self.head.toggled.connect(self._toggled)
        self.column, self.top = QtWidgets.QVBoxLayout(self), QtWidgets.QHBoxLayout()
        self.column.setContentsMargins(0, 0, 0, 0)
        self.column.setSpacing(2)
        self.column.addLayout(self.top)
        self.top.addWidget(self.head, 0, Qt.AlignLeft)

    def _toggled(self, is_open: bool) -> None:
        self.head.setArrowType(Qt.DownArrow if is_open else Qt.RightArrow)
        if is_open and self.body is None:
            self.body = self.build()
            self.body.layout().setContentsMargins(8, 0, 0, 4)
            self.column.addWidget(self.body)
        if self.body is not None:
            self.body.setVisible(is_open)

    def rebuild(self) -> None:
        if self.body is not None:
            self.body.hide()
            self.body.deleteLater()
        self.body = None
        self._toggled(self.head.isChecked())

    def reveal(self, trail: list[Any]) -> Any:
        self.head.setChecked(True)
        return self.body.reveal(trail)


class KeyGroup(Fold):
    """Beside its heading stands what may be given in place of its keys: a switch, a name or a file."""

    def __init__(self, key: Key, slot: Slot, host: Host, elsewhere: Any) -> None:
        super().__init__(key["label"], lambda: self._group(key, slot, host, elsewhere), key["help"])
        self.slot, self.host = slot, host
        self.short: Any = None
        if key["pick"]:
            self.pick = button("Pick on the blade", lambda: host.pick(key["pick"], self._picked))
            self.top.addWidget(self.pick)
        elif key["short"]:
            self.short = KeyEditor({**key, "kind": key["short"], "needed": False}, slot, host)
            self.short.line.setPlaceholderText("or a card" * (key["short"] == "text"))
            self.short.line.textEdited.connect(lambda _: self.rebuild())
            if self.short.box:
                self.short.box.activated.connect(lambda _: self.rebuild())
            self.top.addWidget(self.short, 1)

    def _group(self, key: Key, slot: Slot, host: Host, elsewhere: Any) -> Group:
        return Group(
            key["keys"], _Watched(slot, lambda: self.short and self.short.refresh()), host, elsewhere=elsewhere
        )

    def _picked(self, keys: dict[str, Any]) -> None:
        self.slot.set(keys)
        self.rebuild()
        self.host.changed()

    def reveal(self, trail: list[Any]) -> Any:
        return super().reveal(trail) if trail else self.short or super().reveal(trail)


class _Watched:
    def __init__(self, slot: Slot, then: Callable[[], object]) -> None:
        self.get, self.stands_for, self._slot, self._then = slot.get, slot.stands_for, slot, then

    def set(self, value: Any) -> None:
        self._slot.set(value)
        self._then()
