"""What a user's hands and eyes do in the real window. With PICTURES set to a folder, it takes screenshots."""

import os
import time
from pathlib import Path

import FreeCAD
import FreeCADGui as Gui
import numpy as np
from freecad.bladelife.bridge import BladeLifeError
from freecad.bladelife.gui import file_panels
from freecad.bladelife.gui.fields import KeyEditor
from freecad.bladelife.gui.form_table import TableCell
from freecad.bladelife.gui.panel import Panel, look_at_blade
from freecad.bladelife.gui.qt import Qt, QtCore, QtGui, QtWidgets
from freecad.bladelife.gui.tables import FAULT
from macros import largest_face
from pivy import coin

WINDOW = Gui.getMainWindow()
Buttons = QtWidgets.QDialogButtonBox
PICTURES = os.environ.get("PICTURES")


def wait(until=None, seconds=0.3):
    end = time.monotonic() + (400 if until else seconds)
    while time.monotonic() < end and not (until and until()):
        QtWidgets.QApplication.processEvents()
        QtWidgets.QApplication.sendPostedEvents(None, QtCore.QEvent.DeferredDelete)
        time.sleep(0.05 if until else 0.01)
    assert not until or until(), Panel.current and Panel.current.message.text()


def start():
    WINDOW.showNormal()
    WINDOW.setGeometry(0, 0, 1500, 950)
    Gui.activateWorkbench("BladeLifeWorkbench")
    if FreeCAD.Version()[0] == "0":  # without a saved layout, its side panel is a strip
        WINDOW.resizeDocks(WINDOW.findChildren(QtWidgets.QDockWidget, "Combo View"), [420], Qt.Horizontal)
    wait()


def command(name):
    Gui.runCommand(f"BladeLife_{name}")
    wait()
    return Panel.current


def press(button):
    wait()
    next(box.button(button) for box in WINDOW.findChildren(Buttons) if box.isVisible() and box.button(button)).click()
    wait()


def picture(name, keeps_view=False):
    if PICTURES:
        for dock in WINDOW.findChildren(QtWidgets.QDockWidget, "Report view"):
            dock.hide()
        wait()
        if not keeps_view:
            look_at_blade()
        wait(seconds=1)
        QtWidgets.QApplication.primaryScreen().grabWindow(WINDOW.winId()).save(f"{PICTURES}/workbench-{name}.png")


def legend():
    (label,) = [label for label in WINDOW.findChildren(QtWidgets.QLabel, "BladeLifeLegend") if label.isVisible()]
    return label.text()


def click_face(blade, zone, bond=None):
    """On a point of the face's surface, which it returns in metres."""
    index = largest_face(blade, zone, bond)
    face = blade.Shape.Faces[index]
    u0, u1, v0, v1 = face.ParameterRange
    v = 0.47 * v0 + 0.53 * v1
    inside = [u for u in np.linspace(u0, u1, 200) if face.isPartOfDomain(u, v)]
    point = face.valueAt(inside[len(inside) // 2], v)
    Gui.Selection.clearSelection()
    Gui.Selection.addSelection(blade, f"Face{index + 1}", *point)
    wait()
    return np.array(point) / 1e3


def write(button, name):
    file_panels.ask_path = lambda *_: str(Path(name).absolute())
    button.click()
    assert Path(name).stat().st_size, Panel.current.message.text()


def at_fault(panel):
    return [own.key["name"] for own in panel.keys.findChildren(KeyEditor) if FAULT in own.line.styleSheet()]


def run(panel):
    """Returns the panel of its results."""
    panel.start.click()
    wait(lambda: Panel.current not in (None, panel) or (Panel.current and panel.message.isVisible()))
    assert Panel.current is not panel, panel.message.text()
    wait()
    return Panel.current


def opened_report(panel):
    QtGui.QDesktopServices.setUrlHandler("file", browser := Browser(), "open")
    panel.report.click()
    QtGui.QDesktopServices.unsetUrlHandler("file")
    return Path(browser.opened)


class Browser(QtCore.QObject):
    opened = None

    @QtCore.Slot(QtCore.QUrl)
    def open(self, url):
        self.opened = url.toLocalFile()


def editor(panel, key):
    """Of a key such as 'cases[1].saddles', after opening the way to it."""
    return panel.keys.group.reveal(BladeLifeError(f"{key}: ").keys)


def enter(panel, values):
    for key, text in values.items():
        assert not set(text) & set("{}[]\n"), "no YAML"
        found = editor(panel, key)
        (found.table.grid.item(found.row, found.column) if isinstance(found, TableCell) else found.line).setText(text)


def click_at(point):
    """With the mouse, where the 3D view shows a point that is in metres."""
    view = Gui.ActiveDocument.ActiveView
    inner = WINDOW.findChild(QtWidgets.QMdiArea).activeSubWindow().findChild(QtWidgets.QGraphicsView).viewport()
    volume = view.getCameraNode().getViewVolume(inner.width() / inner.height())
    if inner.width() < inner.height():
        volume.scale(inner.height() / inner.width())
    x, y, _ = volume.projectToScreen(coin.SbVec3f(*(1e3 * np.array(point)).tolist())).getValue()
    at, left, none = QtCore.QPointF(x * inner.width(), (1 - y) * inner.height()), Qt.LeftButton, Qt.NoButton
    for kind, pressed, held in (
        ("MouseMove", none, none),
        ("MouseButtonPress", left, left),
        ("MouseButtonRelease", left, none),
    ):
        QtWidgets.QApplication.sendEvent(
            inner, QtGui.QMouseEvent(getattr(QtCore.QEvent, kind), at, pressed, held, Qt.NoModifier)
        )
        wait(seconds=0.05)
    wait(seconds=0.6)


def tree():
    """Each label with the labels that it holds."""
    wait(seconds=0.6)
    (widget,) = [
        own for own in WINDOW.findChildren(QtWidgets.QTreeWidget) if own.metaObject().className() == "Gui::TreeWidget"
    ][:1]
    model, found = widget.model(), {}

    def read(parent):
        children = [model.index(row, 0, parent) for row in range(model.rowCount(parent))]
        found[parent.data()] = [child.data() for child in children]
        for child in children:
            read(child)

    read(QtCore.QModelIndex())
    return found


def fits(panel):
    """Whether no part of it lies beyond the right edge of FreeCAD's task view, or of its own form."""
    wait()
    areas = [own for own in WINDOW.findChildren(QtWidgets.QScrollArea) if own.isAncestorOf(panel.form)]
    areas += panel.form.findChildren(QtWidgets.QScrollArea)
    widths = [(area.widget().width(), area.viewport().width()) for area in areas]
    assert all(needed <= there for needed, there in widths), widths
    return True
