"""How the objects look. Saved documents name these classes, so they keep their names and this module."""

from __future__ import annotations

from contextlib import suppress
from typing import Any

import FreeCADGui
import numpy as np
from pivy import coin

from .. import maps
from ..places import Places
from ..proxy import Proxy, model_of
from ..shapes import MM
from . import ICONS, marks
from .colours import BLANK, Scale, distinct
from .legend import show_legend
from .qt import QtCore

PARENTS = ("Blade", "Study")
BOND_LINE, DARK = (0.85, 0.0, 0.0), (0.1, 0.1, 0.1)


def zone_colours(model: dict[str, Any]) -> dict[str, Any]:
    return {zone: distinct(k) for k, zone in enumerate(dict.fromkeys(face["zone"] for face in model["faces"]))}


def element_colours(model: dict[str, Any]) -> Any:
    colours, by_zone = np.zeros((len(model["mesh"]["quads"]), 3)), zone_colours(model)
    for face in model["faces"]:
        colours[face["elements"]] = by_zone[face["zone"]]
    return colours


class View(Proxy):
    icon, command = "blade", "Edit"
    drawn_from: tuple[str, ...] = ()

    def __init__(self, view: Any) -> None:
        self._feature, view.Proxy = view.Object, self
        view.Visibility = True
        self.draw(view.Object)

    def attach(self, view: Any) -> None:
        self._feature = view.Object

    def getIcon(self) -> str:
        return str(ICONS / f"{self.icon}.svg")

    def doubleClicked(self, view: Any) -> bool:
        FreeCADGui.activateWorkbench("BladeLifeWorkbench")
        FreeCADGui.runCommand(f"BladeLife_{self.command}")
        return True

    def claimChildren(self) -> list[Any]:
        """In the tree, a blade holds its mesh and its studies, and a study its results."""
        feature = getattr(self, "_feature", None)
        others = feature.InList if feature else []
        return [other for other in dict.fromkeys(others) if feature in (getattr(other, own, None) for own in PARENTS)]

    def updateData(self, feature: Any, name: str) -> None:
        if name in PARENTS and (parent := getattr(feature, name)):
            refresh_in_tree(parent)
        if name in self.drawn_from:
            self.draw(feature)
        if name == "Shape":  # FreeCAD resets the colours when it has tessellated a shape with other faces
            draw_soon(feature)

    def onChanged(self, view: Any, name: str) -> None:
        if name == "Visibility":
            self.draw(view.Object)

    def onDelete(self, view: Any, parts: Any) -> bool:
        show_legend(view.Object, None, [])
        return True

    def draw(self, feature: Any) -> None:
        """Each kind of object draws itself."""


class BladeView(View):
    drawn_from = ("Shape", "Model", "ColourBy")

    def __init__(self, view: Any) -> None:
        view.Deviation, view.AngularDeflection, view.LineWidth, view.PointSize = 0.05, 15, 1, 1
        view.Lighting = "Two side"
        super().__init__(view)

    def draw(self, blade: Any) -> None:
        if not getattr(blade, "Model", "") or len(blade.Shape.Faces) != len(model_of(blade)["faces"]):
            return
        model = model_of(blade)
        if blade.ColourBy == "Thickness":
            stacks = np.array([1e3 * sum(ply[2] for ply in stack) for stack in model["mesh"]["stacks"]])
            values = np.array(
                [stacks[np.array(model["mesh"]["stack"])[face["elements"]]].mean() for face in model["faces"]]
            )
            scale = Scale.over(values)
            title, colours, entries = "Mean thickness (mm)", scale.colours(values).tolist(), scale.legend()
        else:
            by_zone = zone_colours(model)
            title, colours = "Laminate", [BOND_LINE if f.get("bond") else by_zone[f["zone"]] for f in model["faces"]]
            entries = [(BOND_LINE, "bond lines"), *((colour, zone) for zone, colour in by_zone.items())]
        blade.ViewObject.DiffuseColor = [tuple(colour) for colour in colours]
        glued = [face for face, given in zip(blade.Shape.Faces, model["faces"]) if given.get("bond")]
        red = {edge.hashCode() for face in glued for edge in face.Edges}  # or dark edges would hide a narrow face
        blade.ViewObject.LineColorArray = [BOND_LINE if e.hashCode() in red else DARK for e in blade.Shape.Edges]
        show_legend(blade, title if blade.ViewObject.Visibility else None, entries)


class StudyView(View):
    icon, command = "study", "Study"

    def attach(self, view: Any) -> None:
        super().attach(view)
        view.addDisplayMode(coin.SoGroup(), "Study")  # or the tree would show it as hidden

    def getDisplayModes(self, view: Any) -> list[str]:
        return ["Study"]


class ElementView(View):
    """Coloured quadrilaterals with their edges."""

    def attach(self, view: Any) -> None:
        super().attach(view)
        self._root = coin.SoSeparator()
        view.addDisplayMode(self._root, "Elements")

    def getDisplayModes(self, view: Any) -> list[str]:
        return ["Elements"]

    def getDefaultDisplayMode(self) -> str:
        return "Elements"

    def show(self, *nodes: Any) -> None:
        if hasattr(self, "_root"):
            self._root.removeAllChildren()
            for node in nodes:
                self._root.addChild(node)


def elements(nodes: Any, quads: Any, colours: Any, line_shade: float) -> Any:
    """Without colours, only their edges."""
    group, points, hints, material = coin.SoSeparator(), coin.SoCoordinate3(), coin.SoShapeHints(), coin.SoMaterial()
    points.point.setValues(0, len(nodes), (MM * np.asarray(nodes)).tolist())
    hints.vertexOrdering = coin.SoShapeHints.COUNTERCLOCKWISE  # lights both sides
    faces, lines = coin.SoIndexedFaceSet(), coin.SoIndexedLineSet()
    for shape, corners in ((faces, [0, 1, 2, 3]), (lines, [0, 1, 2, 3, 0])):
        indices = np.column_stack([quads[:, corners], np.full(len(quads), -1)]).ravel().tolist()
        shape.coordIndex.setValues(0, len(indices), indices)
    front, flat, dark, untouched = coin.SoSeparator(), coin.SoLightModel(), coin.SoBaseColor(), coin.SoPickStyle()
    flat.model, untouched.style = coin.SoLightModel.BASE_COLOR, coin.SoPickStyle.UNPICKABLE
    dark.rgb.setValue(line_shade, line_shade, line_shade)
    for node in (flat, untouched, coin.SoMaterialBinding(), dark, lines):
        front.addChild(node)
    children = [points, hints, front]
    if colours is not None:
        material.diffuseColor.setValues(0, len(colours), colours.tolist())
        binding = coin.SoMaterialBinding()
        binding.value = coin.SoMaterialBinding.PER_FACE
        children += [flat, coin.SoPolygonOffset(), material, binding, faces]  # unlit, so that they match the legend
    for node in children:
        group.addChild(node)
    return group


class MeshView(ElementView):
    icon, command, drawn_from = "mesh", "Mesh", ("Count",)

    def draw(self, mesh: Any) -> None:
        if getattr(getattr(mesh, "Blade", None), "Model", ""):
            model = model_of(mesh.Blade)
            self.show(elements(model["mesh"]["nodes"], np.array(model["mesh"]["quads"]), element_colours(model), 0.1))
            entries = [(colour, zone) for zone, colour in zone_colours(model).items()]
            show_legend(mesh, f"{mesh.Count} elements" if mesh.ViewObject.Visibility else None, entries)


class ResultsView(ElementView):
    icon, command = "results", "Results"
    drawn_from = ("Field", "Ply", "Mode", "Walls", "Deformation", "Year", "Magnification", "Solid", "Stale")

    def draw(self, results: Any) -> None:
        if "Restore" in results.State or not (
            hasattr(results, "Solid") and results.Data and results.Field and results.Ply
        ):
            return
        solid = maps.data_of(results)["solids"].get(results.Solid)
        title, entries = self._draw_solid(results, solid) if solid else self._draw_map(results)
        show_legend(results, "STALE: " * results.Stale + title if results.ViewObject.Visibility else None, entries)

    def _draw_map(self, results: Any) -> tuple[str, list[tuple[Any, str]]]:
        data, field, values = maps.data_of(results), maps.field_of(results), maps.element_values(results)
        nodes, quads, shown = maps.shown_mesh(results)
        if "scale" in field:
            scale = Scale(**field["scale"])
        else:
            is_year = results.Field == maps.FAILURE_YEAR
            scale = Scale.over(data["years"] if is_year else values, field["log"], field["worst"] == "min")
        layer, places = marks.layer(), Places.on(data, data["webs"], nodes)
        for line, start, end in maps.cracks(results):
            name, _, side = line.replace(" side", "").rpartition(", ") if line.endswith(" side") else (line, "", "both")
            for node in marks.crack(places, name, side, start, end, f"crack, {end - start:.3g} m at the end"):
                layer.addChild(node)
        if (worst := maps.worst_element(results)) is not None:
            layer.addChild(
                marks.flag(places.corners[worst].mean(axis=0), marks.WORST, f"worst: {values[worst]:.3g}", places, 1)
            )
        self.show(elements(nodes, quads[shown], scale.colours(values[shown]), 0.55), layer)
        title = results.Field + f", at year {results.Year:.3g}" * maps.follows_year(results)
        return title, [*scale.legend(), (BLANK, field["blank"])]

    def _draw_solid(self, results: Any, solid: dict[str, Any]) -> tuple[str, list[tuple[Any, str]]]:
        data, scale = maps.data_of(results), Scale(**solid["scale"])
        self.show(
            elements(np.reshape(data["nodes"], (-1, 3)), np.reshape(data["quads"], (-1, 4)), None, 0.65),
            elements(solid["nodes"], np.array(solid["quads"]), scale.colours(np.array(solid["values"])), 0.4),
        )
        return f"The solid {results.Solid}: stress along the fibres (MPa)", scale.legend()


def refresh_in_tree(feature: Any) -> None:
    """The tree asks for an object's children only when that has changed."""

    def nudge() -> None:
        with suppress(ReferenceError):
            feature.ViewObject.ShowInTree = feature.ViewObject.ShowInTree
            FreeCADGui.getDocument(feature.Document.Name).toggleTreeItem(feature, 2)

    QtCore.QTimer.singleShot(0, nudge)


def draw_soon(feature: Any) -> None:
    """Once FreeCAD is idle. While a document opens, its files, links and 3D view are not yet in place."""

    def draw() -> None:
        with suppress(ReferenceError):  # it was closed again at once
            feature.ViewObject.Proxy.draw(feature)

    QtCore.QTimer.singleShot(0, draw)
