"""The panels that start a blade and edit it."""

from __future__ import annotations

import re
from typing import Any

import FreeCADGui

from .. import api, bridge
from ..bridge import BladeLifeError
from ..proxy import model_of
from .panel import Panel, look_at_blade, show_only, text_label
from .pictures import SectionPicture, StackPicture
from .qt import Qt, QtWidgets
from .tables import EntryTable

Buttons = QtWidgets.QDialogButtonBox
TEMPLATES = {"12 m blade": None, "IEA 15 MW": "windio:IEA-15-240-RWT", "IEA 22 MW": "windio:IEA-22-280-RWT"}
UNITS = {"m": 1.0, "mm": 1e-3, "GPa": 1e9, "MPa": 1e6, "kW": 1e3}
WALL = "name, layup, span (m), chord, "
COLUMNS = {
    "stations": "span (m), chord (m), twist (°), airfoil, pitch_axis, thickness, prebend (m), sweep (m), offset (m)",
    "zones": WALL + "side, add, scale, arc, turn (°), web, ply, core, helical",
    "webs": WALL + "scale, arc, turn (°), ply, core",
    "materials": "name, from, thickness (mm), density (kg/m³), E1 (GPa), E2 (GPa), G12 (GPa), nu12, E (MPa), G (MPa), "
    "nu, Xt (MPa), Xc (MPa), Yt (MPa), Yc (MPa), S (MPa), kind, plies, fatigue, strength_loss, stiffness_loss, source",
    "airfoils": "name, shape, polar",
    "masses": "name, span (m), mass (kg), per_length (kg/m), per_area (kg/m²), side, chord, arc, web, scale",
    "rotor": "blades, hub_radius (m), hub_height (m), cone (°), tilt (°), rated_power (kW), min_rpm, max_rpm, "
    "tip_speed_ratio, fine_pitch (°), cut_in (m/s), cut_out (m/s), efficiency",
    "general": "name, smooth, ply, core",
}
NAMED = ("materials", "airfoils")


class NewPanel(Panel):
    buttons = Buttons.Ok | Buttons.Cancel

    def __init__(self) -> None:
        super().__init__("New blade")
        self.template = self.add("Template", QtWidgets.QComboBox())
        self.template.addItems(list(TEMPLATES))
        self.file = self.add("or a file", QtWidgets.QLineEdit(placeholderText="a blade file, windIO or NuMAD"))
        self.add(None, QtWidgets.QPushButton("Browse…", clicked=self.browse))

    def browse(self) -> None:
        kinds = "Blades (*.yaml *.yml *.nmd *.xlsx)"
        self.file.setText(QtWidgets.QFileDialog.getOpenFileName(self.form, "Blade", "", kinds)[0])

    def make(self) -> Any:
        return api.new_blade(self.file.text().strip() or TEMPLATES[self.template.currentText()])

    def accept(self) -> bool:
        if not self.attempt(lambda: show_only(self.make())):
            return False
        look_at_blade()
        return self.reject()


class CadPanel(NewPanel):
    def __init__(self) -> None:
        Panel.__init__(self, "Blade from CAD")
        self.add(
            None, text_label("Select section curves, or one lofted or imported shape. The larger end is the root.")
        )
        self.slices = self.add("Slices of a shape", QtWidgets.QSpinBox(minimum=2, maximum=200, value=21))
        self.scale = self.add("Scale", QtWidgets.QDoubleSpinBox(decimals=4, minimum=1e-4, maximum=1e4, value=1))
        self.flip = self.add(None, QtWidgets.QCheckBox("Flip: the smaller end is the root"))
        self.mirror = self.add(None, QtWidgets.QCheckBox("Mirror: swap the suction and the pressure side"))

    def make(self) -> Any:
        features = FreeCADGui.Selection.getSelection()
        blade = api.blade_from_cad(
            features, self.slices.value(), None, self.scale.value(), self.flip.isChecked(), self.mirror.isChecked()
        )
        for feature in features:
            feature.ViewObject.Visibility = False
        return blade


def _columns(listed: str) -> dict[str, tuple[str, float]]:
    parts = [(heading, *heading.rstrip(")").partition(" (")[::2]) for heading in listed.split(", ")]
    return {key: (heading.replace("_", " "), UNITS.get(unit, 1.0)) for heading, key, unit in parts}


class EditPanel(Panel):
    buttons = Buttons.Ok | Buttons.Apply | Buttons.Cancel

    def __init__(self, blade: Any) -> None:
        super().__init__("Edit blade")
        self.blade, keys = blade, api.definition(blade)
        entries = {section: keys.get(section, []) for section in COLUMNS}
        entries.update(
            {section: [{"name": name, **entry} for name, entry in keys.get(section, {}).items()] for section in NAMED}
        )
        entries.update(rotor=[keys.get("rotor", {})], general=[{key: keys[key] for key in keys if key not in COLUMNS}])
        self.tabs, self.tables = self.add(None, QtWidgets.QTabWidget()), {}
        for section, listed in COLUMNS.items():
            self.tables[section] = EntryTable(_columns(listed), entries[section], fixed=section in ("rotor", "general"))
            self.tabs.addTab(self.tables[section], section.capitalize())
        self.facts, self.row = self.add(None, text_label()), self.add("Section", QtWidgets.QSlider(Qt.Horizontal))
        self.section, self.stack = self.add(None, SectionPicture()), self.add(None, StackPicture())
        self.warnings = self.add(None, text_label())
        self.dismiss = self.add_button("Dismiss the import's warnings", self.drop_warnings)
        self.section.picked.connect(self.show_stack)
        self.tables["materials"].table.currentCellChanged.connect(lambda row, *_: self.show_library_values(row))
        self.row.valueChanged.connect(self.refresh)
        self.refresh()
        self.row.setValue(self.row.maximum() // 3)
        show_only(blade)

    def refresh(self) -> None:
        model = model_of(self.blade)
        spans = model["mesh"]["spans"]
        self.row.setMaximum(len(spans) - 2)
        middle = sum(spans[self.row.value() : self.row.value() + 2]) / 2
        self.facts.setText(
            f"Mass {model['mass']:,.5g} kg. The section at {middle:.3g} m; click a wall to see its plies."
        )
        self.section.show_row(model, self.row.value())
        self.warnings.setText("\n".join(model["warnings"]))
        self.dismiss.setVisible(bool(api.definition(self.blade).get("warnings")))

    def drop_warnings(self) -> None:
        self.tables["general"].entries[0].pop("warnings", None)
        self.apply()

    def show_library_values(self, row: int) -> None:
        """Those that the row's empty cells take."""
        name, library = self.tables["materials"].entries[row].get("from") if row >= 0 else None, bridge.ask("materials")
        if name in library:
            self.facts.setText(f"{name}: " + "; ".join(f"{key}: {value}" for key, value in library[name].items()))

    def show_stack(self, element: int) -> None:
        mesh = model_of(self.blade)["mesh"]
        self.stack.show_stack(mesh["stacks"][mesh["stack"][element]])

    def apply(self) -> None:
        keys = dict(self.tables["general"].entries[0])
        for section in ("stations", "zones", "webs", "masses"):
            keys[section] = self.tables[section].entries
        keys["rotor"] = self.tables["rotor"].entries[0]
        for section in NAMED:
            keys[section] = {}
            for row, entry in enumerate(self.tables[section].entries, 1):
                if entry.get("name") in (None, *keys[section]):
                    raise BladeLifeError(f"{section}[{row}].name: each needs a name of its own")
                keys[section][entry["name"]] = {key: value for key, value in entry.items() if key != "name"}
        api.set_definition(self.blade, keys)
        self.refresh()

    def fault(self, error: BladeLifeError | None) -> None:
        super().fault(error)
        for table in self.tables.values():
            table.mark(None)
        if error is None:
            return
        keys = list(error.keys)
        if audited := re.match(r"material '(.*?)': (\w+)", str(error)):
            keys = ["materials", *audited.groups()]
        if keys and keys[0] not in self.tables:
            keys.insert(0, "general")
        if keys and keys[0] in ("rotor", "general"):
            keys.insert(1, 0)
        if len(keys) > 1:
            table = self.tables[keys[0]]
            names = [entry.get("name") for entry in table.entries]
            row = keys[1] if isinstance(keys[1], int) else names.index(keys[1]) if keys[1] in names else None
            self.tabs.setCurrentWidget(table)
            table.mark(row, keys[2] if len(keys) > 2 else None, str(error))

    def clicked(self, button: Any) -> None:
        if getattr(button, "value", button) == int(getattr(Buttons.Apply, "value", Buttons.Apply)):
            self.attempt(self.apply)

    def accept(self) -> bool:
        return self.attempt(self.apply) and self.reject()
