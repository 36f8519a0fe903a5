"""What `bladelife export` and `bladelife workbench` run inside freecadcmd. The request is a JSON file."""

from __future__ import annotations

import json
import os
import shutil
import sys
from pathlib import Path
from typing import Any

import FreeCAD
import freecad

HERE = Path(__file__).parent


def install() -> dict[str, str]:
    from freecad.bladelife import bridge

    folder = Path(FreeCAD.getUserAppDataDir(), "Mod", "BladeLife")
    if folder.is_symlink():
        folder.unlink()
    elif folder.exists():
        shutil.rmtree(folder / "freecad", ignore_errors=True)
    shutil.copytree(HERE, folder, dirs_exist_ok=True, ignore=shutil.ignore_patterns("__pycache__", "headless.py"))
    bridge.preferences().SetString("Python", os.environ["BLADELIFE_PYTHON"])
    FreeCAD.saveParameter()
    return {"folder": str(folder), "freecad": ".".join(FreeCAD.Version()[:3])}


def export(definition: dict[str, Any], path: str, elements: int) -> dict[str, str]:
    from freecad.bladelife import api

    blade = api.add_blade(FreeCAD.newDocument("Blade"), definition, elements)
    if path.endswith(".FCStd"):
        blade.Document.saveAs(path)
    else:
        api.export(blade, path)
    return {}


def main() -> None:
    request = json.loads(Path(os.environ["BLADELIFE_REQUEST"]).read_text())
    # This copy of the add-on, rather than an installed one of another release.
    for name in [name for name in sys.modules if name.startswith("freecad.bladelife")]:
        del sys.modules[name]
    freecad.__path__ = [str(HERE / "freecad"), *freecad.__path__]
    try:
        reply = install() if request["task"] == "install" else export(**request["arguments"])
    except Exception as error:  # FreeCAD would print it and exit with 0
        reply = {"error": f"{type(error).__name__}: {error}"}
    Path(request["reply"]).write_text(json.dumps(reply))


main()
