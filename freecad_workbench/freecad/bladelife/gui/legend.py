"""A legend in the corner of a document's 3D view."""

from __future__ import annotations

from html import escape
from typing import Any

import FreeCADGui

from .qt import Qt, QtWidgets

NAME = "BladeLifeLegend"
MOST_ENTRIES = 24


def show_legend(feature: Any, title: str | None, entries: list[tuple[Any, str]]) -> None:
    """The view has one legend, of the object that was drawn last. Without a title, this object's is taken away."""
    area = FreeCADGui.getMainWindow().findChild(QtWidgets.QMdiArea)
    for window in area.subWindowList():
        view = window.widget()
        if view.metaObject().className() != "Gui::View3DInventor" or not window.windowTitle().startswith(
            f"{feature.Document.Label} :"
        ):
            continue
        label = view.findChild(QtWidgets.QLabel, NAME) or QtWidgets.QLabel(view, objectName=NAME)
        if title is None:
            label.setVisible(not label.isHidden() and label.property("owner") not in (None, feature.Name))
            continue
        rows = "".join(
            '<tr><td bgcolor="#{:02x}{:02x}{:02x}" width="22"></td>'.format(*(int(255 * part) for part in colour))
            + f"<td>&nbsp;{escape(text if len(text) < 50 else '…' + text[-48:])}</td></tr>"
            for colour, text in entries[:MOST_ENTRIES]
        )
        more = f"and {len(entries) - MOST_ENTRIES} more" * (len(entries) > MOST_ENTRIES)
        label.setText(f'<b>{escape(title)}</b><table cellspacing="1">{rows}</table>{more}')
        label.setProperty("owner", feature.Name)
        label.setStyleSheet("background: white; color: black; padding: 6px")
        label.setAttribute(Qt.WA_TransparentForMouseEvents)
        label.adjustSize()
        label.move(10, 10)
        label.show()
        label.raise_()
