"""The panel that sets up any study and runs it. The bridge says which analyses and keys there are."""

from __future__ import annotations

import json
import re
from typing import Any

import FreeCADGui

from .. import api, bridge
from ..bridge import BladeLifeError, IncompleteError
from .panel import Panel, show_only, text_label
from .qt import QtCore, QtWidgets
from .results_panel import ResultsPanel
from .set_up import process_of
from .study_form import StudyForm

Box = QtWidgets.QMessageBox


def confirm(question: str) -> bool:
    return bool(Box.question(FreeCADGui.getMainWindow(), "BladeLife", question, Box.Yes | Box.No, Box.No) == Box.Yes)


class StudyPanel(Panel):
    """`blade` is None in a document without one."""

    def __init__(self, blade: Any, study: Any) -> None:
        super().__init__("Study")
        self.blade, self.study, self.forms = study.Blade if study else blade, study, bridge.ask("forms")
        self.process: Any = None
        self.results: Any = None
        self.shown = study.Analysis if study else "life" if blade else "specimen"
        self.typed = {self.shown: self._stored()} if study else {}
        self.analysis = self.add("Analysis", QtWidgets.QComboBox())
        self.analysis.addItems(list(self.forms))
        self.analysis.setCurrentText(self.shown)
        self.keys = self.add(None, StudyForm(self.blade))
        self.keep, self.start, self.cancel = self.add_buttons({"Save": self.save, "Run": self.run, "Stop": self.stop})
        self.bar, self.doing = self.add(None, QtWidgets.QProgressBar(value=0)), self.add(None, text_label())
        self.set_running(False, "")
        self.keys.fill(self.forms[self.shown], self.typed.get(self.shown, {}))
        self.analysis.currentTextChanged.connect(self.switch)
        if self.blade:
            show_only(self.blade)

    def _stored(self) -> dict[str, Any]:
        return bridge.ask("sections_of", analysis=self.study.Analysis, values=json.loads(self.study.Values))

    def switch(self, analysis: str) -> None:
        """What was typed is kept for its analysis, and goes along to another that has the very same key."""
        self.typed[self.shown], before = self.keys.root.data, self.forms[self.shown]["keys"]
        shared = [
            key["name"]
            for key in self.forms[analysis]["keys"]
            if {**key, "needed": 0} in [{**own, "needed": 0} for own in before]
        ]
        data = self.typed.get(analysis, {name: own for name, own in self.keys.root.data.items() if name in shared})
        self.shown = analysis
        self.keys.fill(self.forms[analysis], data)
        self.fault(None)

    def save(self) -> None:
        if self.study and (self.study.Analysis, self._stored()) == (self.shown, self.keys.root.data):
            return
        values = bridge.ask("values_of", analysis=self.shown, data=self.keys.root.data)
        if self.study:
            api.set_study(self.study, self.shown, values)
        else:
            self.study = api.add_study(self.blade, self.shown, values)

    def run(self) -> None:
        self.save()
        self.job, self.said, self.cancelled = api.StudyJob(self.study), "", False
        self.process = process_of(self.form, bridge.command(*self.job.arguments))
        self.process.readyReadStandardError.connect(self.listen)
        self.process.finished.connect(self.finished)
        self.process.start()
        self.set_running(True, "Starting")

    def set_running(self, running: bool, text: str) -> None:
        for widget in (self.start, self.keep, self.analysis):
            widget.setEnabled(not running)
        self.cancel.setEnabled(running)
        self.bar.setVisible(running)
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
        error = bridge.failure(-1 if crashed else status, self.said) if status or crashed else None
        if not self.cancelled and self.attempt(lambda: self.load_results(error)):
            QtCore.QTimer.singleShot(0, self.show_results)

    def load_results(self, error: BladeLifeError | None) -> None:
        try:
            self.results = self.job.results(error)
        except IncompleteError as stopped:
            self.results = stopped.results

    def show_results(self) -> None:
        if QtWidgets.QApplication.activeModalWidget() or Panel.current is not self:  # the user is closing it
            return
        self.reject()
        QtCore.QTimer.singleShot(0, lambda: ResultsPanel(self.results, is_new=True).show())

    def fault(self, error: BladeLifeError | None) -> None:
        super().fault(error)
        self.keys.mark(str(error or ""))

    def reject(self) -> bool:
        if self.process and not confirm("The study is still running. Stop it, and close the panel?"):
            return False
        if self.process:  # it may have ended while the question stood
            self.stop()
            self.process.waitForFinished(10_000)
        self.keys.end()
        return super().reject()
