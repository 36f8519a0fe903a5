"""The page under Edit > Preferences."""

from __future__ import annotations

from typing import Any

from ..bridge import preferences
from .qt import QtWidgets


class PreferencesPage:
    def __init__(self, parent: Any = None) -> None:
        self.form = QtWidgets.QWidget(windowTitle="General")
        self.python = QtWidgets.QLineEdit(placeholderText="set by: scripts/bladelife workbench")
        self.elements = QtWidgets.QSpinBox(minimum=50, maximum=100_000, singleStep=500)
        self.threads = QtWidgets.QSpinBox(maximum=256, specialValueText="all")
        layout = QtWidgets.QFormLayout(self.form)
        layout.addRow("The Python that has BladeLife", self.python)
        layout.addRow("Elements of a new blade", self.elements)
        layout.addRow("Cores for a study", self.threads)

    def loadSettings(self) -> None:
        self.python.setText(preferences().GetString("Python", ""))
        self.elements.setValue(preferences().GetInt("Elements", 2000))
        self.threads.setValue(preferences().GetInt("Threads", 0))

    def saveSettings(self) -> None:
        preferences().SetString("Python", self.python.text().strip())
        preferences().SetInt("Elements", self.elements.value())
        preferences().SetInt("Threads", self.threads.value())
