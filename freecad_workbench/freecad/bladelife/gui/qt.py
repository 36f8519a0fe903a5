"""Qt for every FreeCAD: 0.20 has only PySide2, and 1.1 only PySide6. FreeCAD's own shim says which one it runs on."""

from importlib import import_module
from typing import Any

import PySide.QtCore

_binding = PySide.QtCore.QObject.__module__.split(".")[0]
QtCore: Any = import_module(f"{_binding}.QtCore")
QtGui: Any = import_module(f"{_binding}.QtGui")
QtWidgets: Any = import_module(f"{_binding}.QtWidgets")
Qt: Any = QtCore.Qt
