"""Registers the workbench. FreeCAD imports this at start-up, so the rest is imported when it is first chosen."""

import FreeCADGui

from .gui import ICONS


class BladeLifeWorkbench(FreeCADGui.Workbench):
    MenuText = "BladeLife"
    ToolTip = "Composite wind-turbine blades and their fatigue life"
    Icon = str(ICONS / "blade.svg")

    def Initialize(self) -> None:
        from .gui.commands import SET_UP, register
        from .gui.preferences import PreferencesPage

        names = register()
        self.appendToolbar("BladeLife", names)
        self.appendMenu("&BladeLife", [*names, "Separator", SET_UP])
        FreeCADGui.addIconPath(str(ICONS))
        FreeCADGui.addPreferencePage(PreferencesPage, "BladeLife")

    def GetClassName(self) -> str:
        return "Gui::PythonWorkbench"


FreeCADGui.addWorkbench(BladeLifeWorkbench())
