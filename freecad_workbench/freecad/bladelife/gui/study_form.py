"""A study's form with its help, and what it draws on the blade and takes from it."""

from __future__ import annotations

import os
import re
from contextlib import suppress
from html import escape
from typing import Any, Callable

import FreeCAD
import FreeCADGui
import numpy as np

from .. import api, bridge
from ..bridge import BladeLifeError
from ..places import TRAILING_EDGE, Places
from ..proxy import model_of
from ..shapes import MM
from . import marks
from .fields import default_of
from .form import Group
from .form_table import TableCell
from .panel import Picking, show_only
from .qt import QtCore, QtWidgets
from .slots import Key, Root

DEBOND = 0.02  # of the blade's length, as a click makes it
OTHER_ROWS = 615  # pixels of the window's height that are not the form's


def ask_files(parent: Any, key: str) -> list[str]:
    return QtWidgets.QFileDialog.getOpenFileNames(parent, f"The file for '{key}'")[0]


class StudyForm(QtWidgets.QWidget):
    """`blade` may be None. This is the `Host` of its fields."""

    def __init__(self, blade: Any) -> None:
        super().__init__()
        self.blade, self.root, self.library = blade, Root({}), bridge.ask("materials")
        self.at_fault: Any = None
        self.wanted: tuple[str, Callable[[dict[str, Any]], None]] | None = None
        self.marks: list[dict[str, Any]] = []
        height = max(240, FreeCADGui.getMainWindow().height() - OTHER_ROWS)
        self.area = QtWidgets.QScrollArea(widgetResizable=True, minimumHeight=height)
        self.area.setFrameShape(QtWidgets.QFrame.NoFrame)
        self.help = QtWidgets.QTextBrowser()
        self.help.setFixedHeight(4 * self.fontMetrics().height() + 12)
        self.help.setPlaceholderText(
            "Click a field to see what it means. An empty one takes the default that it shows."
        )
        layout = QtWidgets.QVBoxLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.addWidget(self.area, 1)
        layout.addWidget(self.help)
        self.timer = QtCore.QTimer(self, singleShot=True, interval=200, timeout=self.draw)
        self.picking, self.layer = Picking(self.picked), marks.layer()
        views = FreeCADGui.getDocument(blade.Document.Name).mdiViewsOfType("Gui::View3DInventor") if blade else []
        self.scenes = [view.getSceneGraph() for view in views]
        for scene in self.scenes:
            scene.addChild(self.layer)

    def fill(self, form: dict[str, Any], data: dict[str, Any]) -> None:
        self.root, self.at_fault, self.wanted = Root(data), None, None
        self.group = Group(self._with_own_defaults(form["keys"]), self.root, self, form["main"], "Advanced")
        page = QtWidgets.QWidget()
        column = QtWidgets.QVBoxLayout(page)
        column.setContentsMargins(0, 0, 4, 0)
        column.addWidget(self.group)
        column.addStretch()
        self.area.setWidget(page)
        self.draw()

    def _with_own_defaults(self, keys: list[Key]) -> list[Key]:
        """The document's blade stands in for a blade file, and its mesh for an accuracy."""
        if not (self.blade and any(key["name"] == "blade" for key in keys)):
            return keys
        count = self.blade.Elements
        own = {"blade": self.blade.Label, "elements": str(count), "accuracy": f"as {count} elements give"}

        def changed(key: Key) -> Key:
            return {**key, "default": own[key["name"]], "needed": False} if key["name"] in own else key

        return [
            {**key, "keys": list(map(changed, key["keys"]))}
            if key["name"] == "mesh"
            else changed(key)
            if key["name"] == "blade"
            else key
            for key in keys
        ]

    def names(self, source: str) -> list[str]:
        keys = api.definition(self.blade) if self.blade else {}
        webs, zones = ([entry["name"] for entry in keys.get(section, [])] for section in ("webs", "zones"))
        materials = [*keys.get("materials", {}), *self.library]
        found = {"materials": materials, "lines": [TRAILING_EDGE, *webs], "webs": webs, "layers": zones}
        return list(dict.fromkeys(found[source]))

    def explain(self, key: Key, text: str) -> None:
        if key["source"] == "materials" and (name := text or key["default"]) in self.library:
            title, said = name, "; ".join(f"{own}: {value}" for own, value in self.library[name].items())
        else:
            default = "It is needed." if key["needed"] else f"Default: {default_of(key)} {key['unit']}".strip() + "."
            title, said = key["label"], f"{key['help']} {default * bool(default_of(key))}"
        self.help.setHtml(f"<b>{escape(title)}.</b> {escape(said)}")

    def changed(self) -> None:
        self.timer.start()

    def files(self, key: Key) -> list[str]:
        """Files under the document's folder are named from there, so that both can be moved together."""
        document = self.blade.Document if self.blade else FreeCAD.ActiveDocument
        home = f"{api.study_home(document)}{os.sep}" if document and document.FileName else ""
        return [path[len(home) :] if path.startswith(home) else path for path in ask_files(self, key["label"])]

    def pick(self, kind: str, take: Callable[[dict[str, Any]], None]) -> None:
        self.help.setPlainText("Click the blade." if self.blade else "The document has no blade to click.")
        if self.blade:
            self.wanted = kind, take
            show_only(self.blade)

    def _places(self) -> Places:
        webs = [web["name"] for web in api.definition(self.blade).get("webs", [])]
        return Places.on(model_of(self.blade)["mesh"], webs)

    def picked(self, blade: Any, face: int, point: Any) -> None:
        if not self.wanted or point is None or blade != self.blade:
            return
        (kind, take), self.wanted, place = self.wanted, None, api.place_of(blade, point, face)
        span = float(f"{place['span']:.4g}")
        rows = {"load": {"type": "point", "span": span, "force": ["1 kN", 0, 0]}, "place": place}
        self.help.setPlainText(", ".join(f"{key}: {value}" for key, value in place.items()))
        with suppress(RuntimeError):  # its table has been closed meanwhile
            take(self._debond(span, point) if kind == "debond" else rows.get(kind, {"span": span}))
        QtCore.QTimer.singleShot(0, FreeCADGui.Selection.clearSelection)

    def _debond(self, span: float, point: Any) -> dict[str, Any]:
        """On the nearest bond line."""
        places, local = self._places(), np.array(self.blade.Placement.inverse().multVec(FreeCAD.Vector(*point))) / MM
        points = places.bond_points(span)
        line, side = min(points, key=lambda key: float(np.linalg.norm(points[key] - local)))
        ends = np.clip(span + DEBOND * places.length * np.array([-0.5, 0.5]), *places.spans[[0, -1]])
        return {"line": line, "span": ends.round(3).tolist(), **({} if side == "both" else {"side": side})}

    def draw(self) -> None:
        self.layer.removeAllChildren()
        if not self.blade:
            return
        places, root = self._places(), marks.layer(self.blade.Placement)
        with suppress(BladeLifeError):  # saving says what is wrong
            self.marks = bridge.ask("marks", data=self.root.data, length=float(places.spans[-1]))["marks"]
        for mark in self.marks:
            for node in marks.drawn(mark, places):
                root.addChild(node)
        self.layer.addChild(root)

    def mark(self, message: str) -> None:
        """Shows the first key that a message finds fault with."""
        if self.at_fault:
            with suppress(RuntimeError):  # its section has been built anew
                self.at_fault.mark(False)
        self.at_fault = next(filter(None, (self.group.reveal(_trail(line)) for line in message.splitlines())), None)
        if self.at_fault:
            self.at_fault.mark(True)
            QtWidgets.QApplication.processEvents(QtCore.QEventLoop.ExcludeUserInputEvents)  # lays out what has opened
            self.area.ensureWidgetVisible(
                self.at_fault.table.grid if isinstance(self.at_fault, TableCell) else self.at_fault
            )

    def end(self) -> None:
        self.timer.stop()
        self.picking.stop()
        for scene in self.scenes:
            scene.removeChild(self.layer)
        self.scenes = []


def _trail(line: str) -> list[Any]:
    place = re.search(r"(?:^|line \d+, )(\w+(?:\[\d+\]|\.\w+)*)(?:, line \d+)?: ", line)
    missing = re.search(r"the key '(\w+)' is missing", line)
    return BladeLifeError(f"{place[1]}: " if place else "").keys + ([missing[1]] if missing else [])
