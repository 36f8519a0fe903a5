"""The one blade model. Meshes, sections and loads all derive from it."""

from dataclasses import dataclass, field
from functools import cached_property

import numpy as np

from ..materials.material import Material, Materials
from .curve import Curve
from .shape import Shape
from .turbine import DesignSite, Turbine

THINNEST = 1e-7


@dataclass(frozen=True, eq=False)
class Course:
    """One material in a layer. It is absent beyond its thickness grid.

    A positive angle (degrees) turns the fibres towards the leading edge; in a web, towards the suction side.
    """

    material: str
    thickness: Curve
    angle: Curve

    def thickness_at(self, position: float) -> float:
        grid = self.thickness.grid
        return max(float(self.thickness(position)), 0.0) if grid[0] <= position <= grid[-1] else 0.0


@dataclass(frozen=True, eq=False)
class Layer:
    """Courses laid between two arcs of the skin, or on a web, inside those laid before.

    With `replaces`, it takes the place of what lies under it. With `helical`, its angles wind round the section,
    turning towards rising arc on both sides, instead of mirroring about the leading edge. A layer without
    courses only splits the zones under it, between the positions in `marks`. `knock_down` multiplies the strengths
    of every fibre ply in the wall where it lies: those along the fibres, and the others.
    """

    name: str
    courses: tuple[Course, ...]
    start: Curve = field(default_factory=lambda: Curve.line(0.0))
    end: Curve = field(default_factory=lambda: Curve.line(1.0))
    web: str | None = None
    replaces: bool = False
    helical: bool = False
    marks: tuple[float, float] | None = None
    knock_down: tuple[float, float] = (1.0, 1.0)

    def is_present(self, position: float) -> bool:
        if self.marks:
            return self.marks[0] <= position <= self.marks[1]
        first, last = self._reach
        return first <= position <= last and any(course.thickness_at(position) > THINNEST for course in self.courses)

    @cached_property
    def _reach(self) -> tuple[float, float]:
        grids = [course.thickness.grid for course in self.courses] or [np.zeros(1)]
        return min(float(grid[0]) for grid in grids), max(float(grid[-1]) for grid in grids)

    @cached_property
    def span_ends(self) -> list[float]:
        """The positions at which it starts and stops."""
        if self.marks:
            return list(self.marks)
        grid = np.unique(np.concatenate([course.thickness.grid for course in self.courses]))
        present = [False, *(self.is_present(position) for position in (grid[1:] + grid[:-1]) / 2), False]
        return grid[np.diff(present)].tolist()

    def extent(self, position: float) -> tuple[float, float]:
        """Its first arc and its width. It wraps through the trailing edge if it starts on the pressure side and ends
        on the suction side; edges that cross otherwise leave nothing."""
        start, end = float(self.start(position)), float(self.end(position))
        wraps = start > 0.55 and end < 0.45
        return start % 1, min(max(end - start + wraps, 0.0), 1.0)


@dataclass(frozen=True, eq=False)
class Web:
    """A straight wall between an arc of the suction side and one of the pressure side, wherever it has layers."""

    name: str
    suction: Curve
    pressure: Curve


@dataclass(frozen=True, eq=False)
class AddedMass:
    """Mass without stiffness, between pairs of arcs of the skin or of a web. `amount` is in kg for each metre of span,
    or else `per_area`, and is absent beyond its grid."""

    name: str
    amount: Curve
    extents: tuple[tuple[Curve, Curve], ...] = ((Curve.line(0.0), Curve.line(1.0)),)
    web: str | None = None
    per_area: bool = False


@dataclass(frozen=True)
class BondJoint:
    """What joins two walls along a line. None takes the default of mesh/trailing_edge.py."""

    adhesive: Material | None = None
    width: float | None = None


@dataclass(frozen=True, eq=False)
class Blade:
    name: str
    shape: Shape
    layers: tuple[Layer, ...]
    webs: tuple[Web, ...]
    materials: Materials
    turbine: Turbine = field(default_factory=Turbine)
    tail_bond: BondJoint = field(default_factory=BondJoint)
    masses: tuple[AddedMass, ...] = ()
    site: DesignSite = field(default_factory=DesignSite)
    foot_bond: BondJoint = field(default_factory=BondJoint)  # of the webs
    warnings: tuple[str, ...] = ()  # that its file carries

    @property
    def plain_materials(self) -> list[Material]:
        return [material for material in self.materials.values() if isinstance(material, Material)]

    def has_web(self, web: Web, position: float) -> bool:
        return any(layer.web == web.name and layer.courses and layer.is_present(position) for layer in self.layers)
