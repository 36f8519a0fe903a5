"""The document objects. Saved documents name these classes, so they keep their names and this module."""

from __future__ import annotations

import json
from functools import lru_cache
from typing import Any

import FreeCAD

from . import bridge, freshness, maps, shapes
from .proxy import Proxy, model_of

FORMAT = 1
READ_ONLY, HIDDEN = 1, 4
COLOURINGS = ["Laminate", "Thickness"]
SURFACES = ["Mould line", "Mid-surface"]


class Object(Proxy):
    def __init__(self, feature: Any) -> None:
        self._feature = feature
        self.add("Integer", "Format", "The version of this object's stored form", FORMAT, HIDDEN)
        feature.Proxy = self
        self.add_properties()
        self.show(feature)

    def add_properties(self) -> None:
        """Each kind of object adds its own."""

    def add(self, kind: str, name: str, tip: str, value: Any = None, mode: int = 0) -> None:
        if name in self._feature.PropertiesList:
            return
        self._feature.addProperty(f"App::Property{kind}", name, "BladeLife", tip, mode)
        if value is not None:
            setattr(self._feature, name, value)

    def show(self, feature: Any) -> None:
        """Gives the object its looks. One that was made without a window has none yet."""
        if FreeCAD.GuiUp and not isinstance(getattr(feature.ViewObject, "Proxy", None), Proxy):
            from .gui import providers

            getattr(providers, f"{type(self).__name__}View")(feature.ViewObject)

    def onDocumentRestored(self, feature: Any) -> None:
        if feature.Format > FORMAT:
            FreeCAD.Console.PrintWarning(
                f"{feature.Label} was saved by a newer BladeLife. Update before changing it.\n"
            )
        self._feature = feature
        was_touched = "Touched" in feature.State
        self.add_properties()  # those that came after it was saved
        if not was_touched:
            feature.purgeTouched()
        self.show(feature)
        if FreeCAD.GuiUp:
            from .gui.providers import draw_soon

            draw_soon(feature)

    def execute(self, feature: Any) -> None:
        """Most objects hold no shape."""


@lru_cache(maxsize=4)
def built(definition: str, elements: int, surface: str, bond_width: float) -> tuple[Any, dict[str, Any]]:
    """A blade's shape, and its model with the faces in the shape's order. Raises BladeLifeError for a bad one."""
    options = {"elements": elements, "mid_surface": surface == SURFACES[1], "bond_width": bond_width / shapes.MM}
    model = bridge.ask("model", definition=json.loads(definition), **options)
    shape, order = shapes.build(model)
    del model["surfaces"]
    model["faces"] = [{key: value for key, value in model["faces"][k].items() if key != "loops"} for k in order]
    return shape, model


class Blade(Object):
    def add_properties(self) -> None:
        self.add("String", "Definition", "The blade file, as JSON", mode=HIDDEN)
        self.add("String", "Model", "Faces, mesh and laminates, as JSON", mode=HIDDEN)
        self.add("IntegerConstraint", "Elements", "Roughly how many shell elements", (2000, 50, 100_000, 100))
        self.add("Enumeration", "Surface", "Where the faces lie: outside, or where the elements do", SURFACES)
        self.add("Length", "BondWidth", "Of the bond lines' faces; 0 takes 4 % of the largest chord")
        self.add("Enumeration", "ColourBy", "What the faces' colours show", COLOURINGS, 16)
        self.add("Float", "Mass", "In kg, for macros", mode=READ_ONLY)
        self.add("Quantity", "TotalMass", "Of the laminates and the added masses", mode=READ_ONLY)
        self._feature.setEditorMode("Mass", ["Hidden"])
        self._feature.TotalMass = FreeCAD.Units.Mass  # a document does not keep the unit
        self._feature.TotalMass = self._feature.Mass
        self.add("Length", "Length", "Along the reference axis", mode=READ_ONLY)
        self.add("StringList", "Warnings", "From the audit of the input", mode=READ_ONLY)

    def execute(self, blade: Any) -> None:
        shape, model = built(blade.Definition, blade.Elements, blade.Surface, blade.BondWidth.Value)
        blade.Model, blade.Warnings = json.dumps(model), model["warnings"]
        blade.Mass, blade.Length = model["mass"], shapes.MM * model["length"]
        blade.TotalMass, blade.Shape = model["mass"], shape


class Mesh(Object):
    def add_properties(self) -> None:
        self.add("Link", "Blade", "The blade that is meshed")
        self.add("Integer", "Count", "Of elements", mode=READ_ONLY)

    def execute(self, mesh: Any) -> None:
        mesh.Count = len(model_of(mesh.Blade)["mesh"]["quads"]) if mesh.Blade else 0


class Study(Object):
    def add_properties(self) -> None:
        self.add("Link", "Blade", "The blade that is studied, if the analysis takes one")
        self.add("String", "Analysis", "The kind of study", mode=READ_ONLY)
        self.add("String", "Values", "The study's dotted keys, as JSON", "{}", HIDDEN)
        self.add("String", "Folder", "Where its files go; if empty, beside the document")


class Results(Object):
    def add_properties(self) -> None:
        self.add("FileIncluded", "Data", "The maps, kept inside the document", mode=HIDDEN)
        self.add("String", "Report", "The report's file", mode=READ_ONLY)
        self.add("StringList", "Verdict", "The result in words", mode=READ_ONLY)
        self.add("Bool", "Incomplete", "Whether the run stopped early", mode=READ_ONLY)
        self.add("Link", "Study", "The study that was run", mode=READ_ONLY)
        self.add("String", "Inputs", "Checksums of the blade and the study when it was run, as JSON", mode=HIDDEN)
        self.add("Bool", "Stale", "Whether the blade, the study or a file changed after the run", mode=READ_ONLY)
        for name in ("Field", "Ply", "Mode", "Walls", "Deformation", "Solid"):
            self.add("Enumeration", name, "What is shown")
        self.add("Float", "Year", "Of a life study")
        self.add("Float", "Magnification", "Of the deformation", 1.0)

    def execute(self, results: Any) -> None:
        freshness.review(results)

    def onDocumentRestored(self, results: Any) -> None:
        super().onDocumentRestored(results)
        freshness.adopt(results, [other for other in results.Document.Objects if is_a(other, Study)])
        freshness.review(results)
        results.purgeTouched()

    def onChanged(self, results: Any, name: str) -> None:
        if name == "Field" and "Restore" not in results.State and results.Data:
            maps.offer_modes(results)


def create(document: Any, kind: type[Object], label: str) -> Any:
    feature = document.addObject("Part::FeaturePython" if kind is Blade else "App::FeaturePython", kind.__name__)
    kind(feature)
    feature.Label = label
    return feature


def is_a(feature: Any, kind: type[Object]) -> bool:
    return isinstance(getattr(feature, "Proxy", None), kind)
