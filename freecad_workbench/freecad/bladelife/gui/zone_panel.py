"""The panel that shows a clicked face's plies, and splits, relays or patches it."""

from __future__ import annotations

from typing import Any, Callable

import FreeCADGui

from .. import api
from ..bridge import BladeLifeError
from ..objects import COLOURINGS
from ..proxy import model_of
from .panel import Panel, Picking, show_only, text_label
from .pictures import StackPicture
from .qt import QtWidgets

PROMPT = "Click a face of the blade."


def _metres() -> Any:
    return QtWidgets.QDoubleSpinBox(suffix=" m", decimals=3, maximum=1e4)


class ZonePanel(Panel):
    def __init__(self, blade: Any) -> None:
        super().__init__("Zones")
        self.blade = blade
        self.face: int | None = None
        self.colouring = self.add("Colour by", QtWidgets.QComboBox())
        self.colouring.addItems(COLOURINGS)
        self.colouring.setCurrentText(blade.ColourBy)
        self.colouring.currentTextChanged.connect(lambda text: setattr(self.blade, "ColourBy", text))
        self.facts, self.stack = self.add(None, text_label(PROMPT)), self.add(None, StackPicture())
        self.layup = self.add("Layup", QtWidgets.QLineEdit(placeholderText="[±45/0_2/core]s"))
        self.assign = self.add_change(
            "Give the face this layup", api.assign_laminate, lambda: {"layup": self.layup.text()}
        )
        self.first, self.last = self.add("From", _metres()), self.add("To", _metres())
        self.patch = self.add_change(
            "Add the layup as a patch",
            api.add_patch,
            lambda: {"layup": self.layup.text(), "span": (self.first.value(), self.last.value())},
        )
        self.span = self.add("At", _metres())
        self.split = self.add_change("Split across the blade", api.split_zone, lambda: {"span": self.span.value()})
        self.share = self.add("At", QtWidgets.QSpinBox(suffix=" % of its width", minimum=1, maximum=99, value=50))
        self.add_change("Split along the blade", api.split_zone, lambda: {"share": self.share.value() / 100})
        self.picking = Picking(self.pick)
        show_only(blade)
        for selected in FreeCADGui.Selection.getSelectionEx():
            for part, point in zip(selected.SubElementNames, selected.PickedPoints):
                self.picking.addSelection(selected.DocumentName, selected.ObjectName, part, tuple(point))

    def pick(self, blade: Any, face: int, point: Any) -> None:
        self.blade, self.face, self._model = blade, face, blade.Model
        found = model_of(blade)["faces"][face]
        ends = [end for extent in found["extents"] for end in extent["span"]]
        bond = f"Bond line: {found['bond']}, on " if found.get("bond") else ""
        self.facts.setText(f"{bond}{found['zone']}\n{min(ends):.4g} m to {max(ends):.4g} m")
        self.stack.show_stack(api.face_stack(blade, face, point))
        self.first.setValue(min(ends))
        self.last.setValue(max(ends))
        self.span.setValue(api.place_of(blade, point, face)["span"] if point else (min(ends) + max(ends)) / 2)

    def add_change(self, text: str, change: Callable[..., None], arguments: Callable[[], dict[str, Any]]) -> Any:
        def act() -> None:
            if self.face is None or self._model != self.blade.Model:  # after an undo, the faces are others
                raise BladeLifeError(PROMPT)
            change(self.blade, self.face, **arguments())
            self.face = None
            self.facts.setText(PROMPT)
            self.stack.clear()
            FreeCADGui.Selection.clearSelection()

        return self.add_button(text, act)

    def reject(self) -> bool:
        self.picking.stop()
        return super().reject()
