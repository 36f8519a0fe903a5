"""Runs one script of this folder inside FreeCAD, and reports to tests/test_workbench.py through outcome.json."""

import importlib
import json
import os
import sys
import traceback
from pathlib import Path

import FreeCAD


def run():
    sys.path.insert(0, os.environ["SCRIPTS"])
    module, function = os.environ["SCRIPT"].split(".")
    try:
        outcome = {"value": getattr(importlib.import_module(module), function)(*json.loads(os.environ["ARGUMENTS"]))}
    except BaseException:
        outcome = {"failure": traceback.format_exc()}
    Path("outcome.json").write_text(json.dumps(outcome))
    os._exit(0)


if FreeCAD.GuiUp:
    from freecad.bladelife.gui.qt import QtCore

    QtCore.QTimer.singleShot(500, run)
else:
    run()
