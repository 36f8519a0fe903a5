"""The toolbar's and the menu's commands. Each opens a task panel."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any, Callable

import FreeCAD
import FreeCADGui

from ..bridge import BladeLifeError
from ..objects import Blade, Object, Results, Study, is_a
from . import ICONS
from .blade_panels import CadPanel, EditPanel, NewPanel
from .file_panels import ExportPanel, MeshPanel
from .panel import Panel, tell
from .results_panel import ResultsPanel
from .set_up import SetUpDialog
from .study_panel import StudyPanel
from .zone_panel import ZonePanel

SET_UP = "BladeLife_SetUp"


def selected(kind: type[Object]) -> Any:
    features = FreeCADGui.Selection.getSelection()
    linked = [getattr(feature, "Blade", None) for feature in features]
    return next((feature for feature in (*features, *linked) if is_a(feature, kind)), None)


def meant(kind: type[Object]) -> Any:
    """The selected object of a kind, or else the document's newest."""
    features = FreeCAD.ActiveDocument.Objects if FreeCAD.ActiveDocument else []
    return selected(kind) or next((feature for feature in features[::-1] if is_a(feature, kind)), None)


@dataclass
class Command:
    name: str
    text: str
    tip: str
    panel: Callable[[], Panel]
    needs: tuple[type[Object], ...] = (Blade,)  # any one of them

    def GetResources(self) -> dict[str, str]:
        return {"Pixmap": str(ICONS / f"{self.name.lower()}.svg"), "MenuText": self.text, "ToolTip": self.tip}

    def IsActive(self) -> bool:
        return not FreeCADGui.Control.activeDialog() and (not self.needs or any(map(meant, self.needs)))

    def Activated(self) -> None:
        try:
            self.panel().show()
        except BladeLifeError as error:
            tell(error)


COMMANDS = [
    Command("New", "New blade…", "From a template, a blade file or windIO", NewPanel, ()),
    Command("Cad", "Blade from CAD…", "From section curves, a loft or an imported surface", CadPanel, ()),
    Command("Edit", "Edit blade…", "Stations, zones, webs and materials", lambda: EditPanel(meant(Blade))),
    Command("Zone", "Zones…", "See a face's plies; split, relay or patch it", lambda: ZonePanel(meant(Blade))),
    Command("Mesh", "Mesh…", "See the mesh and write the CalculiX deck", lambda: MeshPanel(meant(Blade))),
    Command(
        "Study", "Study…", "Run a new study, or the selected one", lambda: StudyPanel(meant(Blade), selected(Study)), ()
    ),
    Command(
        "Results",
        "Results…",
        "The checks, and the maps by field, ply, mode and year",
        lambda: ResultsPanel(meant(Results)),
        (Results,),
    ),
    Command(
        "Export",
        "Export…",
        "STEP, windIO, blade and study files",
        lambda: ExportPanel(meant(Blade), meant(Study)),
        (Blade, Study),
    ),
]


class SetUpCommand:
    def GetResources(self) -> dict[str, str]:
        tip = "Install the solver, or choose a Python that has it"
        return {"Pixmap": str(ICONS / "blade.svg"), "MenuText": "Set up the bridge…", "ToolTip": tip}

    def Activated(self) -> None:
        SetUpDialog().open()


def register() -> list[str]:
    """Returns the toolbar's commands."""
    FreeCADGui.addCommand(SET_UP, SetUpCommand())
    for command in COMMANDS:
        FreeCADGui.addCommand(f"BladeLife_{command.name}", command)
    return [f"BladeLife_{command.name}" for command in COMMANDS]
