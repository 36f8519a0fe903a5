"""The panel that sets up any study and runs it. The bridge says which analyses and keys there are."""

from __future__ import annotations

import json
import re
from typing import Any

from .. import api, bridge
from ..bridge import BladeLifeError
from .panel import Panel, Picking, show_only, text_label
from .qt import Qt, QtCore, QtGui, QtWidgets
from .results_panel import ResultsPanel
from .tables import FAULT

LOADS_HINT = "- {type: point, span: 10 m, force: [1 kN, 0, 0]}\n- {type: gravity}"


class StudyPanel(Panel):
    def __init__(self, blade: Any, study: Any) -> None:
        super().__init__("Study")
        self.blade, self.study, self.keys = blade, study, bridge.ask("analyses")
        self.process: Any = None
        self.results: Any = None
        self.analysis = self.add("Analysis", QtWidgets.QComboBox())
        self.analysis.addItems(list(self.keys))
        self.table = self.add(None, QtWidgets.QTableWidget(0, 2, minimumHeight=300))
        self.table.setHorizontalHeaderLabels(["Value, with any unit", "Default (SI)"])
        self.table.horizontalHeader().setSectionResizeMode(0, QtWidgets.QHeaderView.Stretch)
        self.loads = self.add(None, QtWidgets.QPlainTextEdit(placeholderText=LOADS_HINT, maximumHeight=90))
        self.pick = self.add(None, QtWidgets.QPushButton("Pick a place on the blade", checkable=True))
        self.pick.toggled.connect(lambda _: show_only(self.blade))
        self.keep, self.start = self.add_button("Save", self.save), self.add_button("Run", self.run)
        self.cancel = self.add(None, QtWidgets.QPushButton("Cancel the run", enabled=False, clicked=self.stop))
        self.bar, self.doing = self.add(None, QtWidgets.QProgressBar(value=0)), self.add(None, text_label())
        self.picking = Picking(self.picked)
        self.rows: list[str] = []
        self.analysis.setCurrentText(study.Analysis if study else "life")
        self.fill(json.loads(study.Values) if study else {})
        self.analysis.currentTextChanged.connect(lambda _: self.fill(self.values()))

    def fill(self, values: dict[str, Any]) -> None:
        defaults = dict(self.keys[self.analysis.currentText()], **{"mesh.elements": str(self.blade.Elements)})
        texts = {
            key: value if isinstance(value, str) else json.dumps(value)
            for key, value in _dotted(values, defaults).items()
        }
        self.has_loads, self.rows = "loads" in defaults, [key for key in defaults if key != "loads"]
        self.loads.setVisible(self.has_loads)
        self.loads.setPlainText(texts.get("loads", ""))
        self.table.setRowCount(len(self.rows))
        self.table.setVerticalHeaderLabels(self.rows)
        for row, key in enumerate(self.rows):
            self.table.setItem(row, 0, QtWidgets.QTableWidgetItem(texts.get(key, "")))
            self.table.setItem(row, 1, default := QtWidgets.QTableWidgetItem(defaults[key]))
            default.setFlags(Qt.ItemIsEnabled)
        self.table.resizeRowsToContents()

    def cell(self, key: str) -> Any:
        return self.table.item(self.rows.index(key), 0)

    def values(self) -> dict[str, str]:
        texts = {key: self.cell(key).text() for key in self.rows}
        texts["loads"] = self.loads.toPlainText() * self.has_loads
        return {key: text for key, text in texts.items() if text.strip()}

    def picked(self, blade: Any, face: int, point: Any) -> None:
        """A study that has a `place` takes the whole place; one with loads gets a point load there."""
        if not self.pick.isChecked() or point is None:
            return
        self.pick.setChecked(False)
        place = api.place_of(blade, point, face)
        self.doing.setText(", ".join(f"{key}: {value}" for key, value in place.items()))
        for key in set(self.rows) & {f"place.{part}" for part in place}:
            self.cell(key).setText(str(place[key.partition(".")[2]]))
        if self.has_loads:
            self.loads.appendPlainText(f"- {{type: point, span: {place['span']:.4g} m, force: [1 kN, 0, 0]}}")

    def save(self) -> None:
        if self.study:
            api.set_study(self.study, self.analysis.currentText(), self.values())
        else:
            self.study = api.add_study(self.blade, self.analysis.currentText(), self.values())

    def run(self) -> None:
        self.save()
        arguments = api.run_arguments(self.study)
        self.folder, self.said, self.cancelled = arguments[-1], "", False
        variables = QtCore.QProcessEnvironment()
        for key, value in bridge.environment().items():
            variables.insert(key, value)
        program, *rest = bridge.command(*arguments)
        self.process = QtCore.QProcess(self.form)
        self.process.setProcessEnvironment(variables)
        self.process.readyReadStandardError.connect(self.listen)
        self.process.finished.connect(self.finished)
        self.process.start(program, rest)
        self.set_running(True, "Starting")

    def set_running(self, running: bool, text: str) -> None:
        for widget in (self.start, self.keep, self.analysis):
            widget.setEnabled(not running)
        self.cancel.setEnabled(running)
        self.doing.setText(text)

    def listen(self) -> None:
        self.said += bytes(self.process.readAllStandardError().data()).decode("utf-8", "replace")
        for share, doing in re.findall(r"^(?:\[ *(\d+) %\]|bladelife:) (.*)$", self.said, re.MULTILINE)[-1:]:
            self.bar.setValue(int(share or self.bar.value()))
            self.doing.setText(doing)

    def stop(self) -> None:
        self.cancelled = True
        self.process.terminate()

    def finished(self, status: int, how: Any = None) -> None:
        self.listen()
        crashed, self.process = self.process.exitStatus() != QtCore.QProcess.NormalExit, None
        self.set_running(False, "Cancelled. A life study goes on from its last block." if self.cancelled else "")
        if self.cancelled:
            return
        if status or crashed:
            self.fault(bridge.failure(-1 if crashed else status, self.said))
        elif self.attempt(self.load_results):
            QtCore.QTimer.singleShot(0, self.show_results)

    def load_results(self) -> None:
        self.results = api.load_results(self.study.Document, self.folder)

    def show_results(self) -> None:
        self.reject()
        QtCore.QTimer.singleShot(0, lambda: ResultsPanel(self.results).show())

    def fault(self, error: BladeLifeError | None) -> None:
        super().fault(error)
        named = re.search(r"(?:^|line \d+, )([a-z_.]+)(?:\[\d+\][\w.\[\]]*)?(?:, line \d+)?: ", str(error or ""))
        trail = f"{named[1]}." if named else ""
        for key in self.rows:
            at_fault = trail.startswith(f"{key}.")
            self.cell(key).setBackground(QtGui.QBrush(QtGui.QColor(FAULT)) if at_fault else QtGui.QBrush())
            if at_fault:
                self.table.scrollToItem(self.cell(key))
        self.loads.setStyleSheet(f"background: {FAULT}" if trail == "loads." or "'loads'" in str(error) else "")

    def reject(self) -> bool:
        if self.process:
            self.stop()
            self.process.waitForFinished(10_000)
        self.picking.stop()
        return super().reject()


def _dotted(values: dict[str, Any], known: dict[str, str]) -> dict[str, Any]:
    """A macro may have given {'site': {'seed': 2}} for 'site.seed'."""
    dotted: dict[str, Any] = {}
    for key, value in values.items():
        nested = isinstance(value, dict) and key not in known
        dotted.update({f"{key}.{part}": value[part] for part in value} if nested else {key: value})
    return dotted
