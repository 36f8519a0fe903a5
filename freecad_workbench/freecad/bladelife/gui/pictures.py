"""Pictures of a ply stack and of a cross-section."""

from __future__ import annotations

from typing import Any

import numpy as np

from .colours import BLANK, KINDS
from .providers import element_colours
from .qt import Qt, QtCore, QtGui, QtWidgets

LINE = 17


def _colour(colour: Any) -> Any:
    return QtGui.QColor.fromRgbF(*map(float, colour))


class StackPicture(QtWidgets.QLabel):
    """One bar for each ply, as long as the ply is thick."""

    def show_stack(self, stack: list[list[Any]]) -> None:
        self.stack, width = stack, 380
        picture = QtGui.QPixmap(width, LINE * (len(stack) + 1) + 4)
        picture.fill(Qt.white)
        painter, thickest = QtGui.QPainter(picture), max(ply[2] for ply in stack)
        for row, (name, kind, thickness) in enumerate(stack):
            painter.fillRect(
                0, LINE * row + 1, max(3, int(width * thickness / thickest)), LINE - 2, _colour(KINDS.get(kind, BLANK))
            )
            painter.drawText(6, LINE * row + 13, f"{1e3 * thickness:.3g} mm   {name}")
        painter.drawText(
            6, LINE * len(stack) + 15, f"{1e3 * sum(ply[2] for ply in stack):.4g} mm in all, from the outside in"
        )
        painter.end()
        self.setPixmap(picture)


class SectionPicture(QtWidgets.QWidget):
    """The walls of one row of the mesh, at their true thickness, with the leading edge on the left."""

    picked = QtCore.Signal(int)

    def __init__(self) -> None:
        super().__init__()
        self.setMinimumHeight(150)
        self.element = -1

    def show_row(self, model: dict[str, Any], row: int) -> None:
        mesh = model["mesh"]
        self._elements = np.flatnonzero(np.array(mesh["row"]) == row)
        corners = np.array(mesh["nodes"])[np.array(mesh["quads"])[self._elements]]
        self._ends = (corners[:, [0, 1]] + corners[:, [3, 2]])[:, :, [1, 0]] * [0.5, -0.5]
        self._thickness = [sum(ply[2] for ply in mesh["stacks"][mesh["stack"][element]]) for element in self._elements]
        self._colours = element_colours(model)[self._elements]
        is_bond = [mesh["stacks"][mesh["stack"][element]][0][1] == "adhesive" for element in self._elements]
        self.pick(int(np.argmax(np.where(is_bond, 0, self._thickness))))

    def pick(self, index: int) -> None:
        self.element = int(self._elements[index])
        self.picked.emit(self.element)
        self.update()

    def _on_screen(self) -> tuple[Any, float]:
        low, high, size = (
            self._ends.min(axis=(0, 1)),
            self._ends.max(axis=(0, 1)),
            np.array([self.width(), self.height()]),
        )
        scale = float(((size - 30) / (high - low)).min())
        return (self._ends - (low + high) / 2) * scale + size / 2, scale

    def paintEvent(self, event: Any) -> None:
        painter, (ends, scale) = QtGui.QPainter(self), self._on_screen()
        painter.fillRect(self.rect(), Qt.white)
        painter.setRenderHint(QtGui.QPainter.Antialiasing)
        for element, line, thickness, colour in zip(self._elements, ends, self._thickness, self._colours):
            shade = Qt.black if element == self.element else _colour(colour).darker(115)
            painter.setPen(QtGui.QPen(shade, max(2.5, scale * thickness), Qt.SolidLine, Qt.FlatCap))
            painter.drawLine(QtCore.QLineF(*line.ravel()))
        painter.end()

    def mousePressEvent(self, event: Any) -> None:
        distances = np.linalg.norm(self._on_screen()[0].mean(axis=1) - [event.pos().x(), event.pos().y()], axis=1)
        self.pick(int(distances.argmin()))
