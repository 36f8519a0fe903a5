"""The one blade model. Meshes, sections and loads all derive from it."""

from dataclasses import dataclass, field, replace
from functools import cached_property

import numpy as np

from ..errors import InputError, located
from ..materials.audit import audited
from ..materials.doubts import Handling
from ..materials.entry import find
from ..materials.material import Fabric, Material, Materials
from ..notes import Notes
from .curve import Curve
from .shape import Shape
from .turbine import DesignSite, Turbine
from .unit_checks import check_sizes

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


def checked(blade: Blade, notes: Notes, doubtful: Handling = "keep") -> Blade:
    """The blade with just the materials that it uses, all audited. Raises InputError if it cannot be built."""
    check_sizes(blade, notes)
    notes.take(Notes(warnings=list(blade.warnings)))
    used: Materials = {}
    for layer in blade.layers:
        with located(f"layer '{layer.name}'"):
            for course in layer.courses:
                used[course.material] = material = find(course.material, blade.materials)
                for ply in material.plies if isinstance(material, Fabric) else ():
                    used[ply.material] = find(ply.material, blade.materials)
                    if isinstance(used[ply.material], Fabric):
                        raise InputError(f"the fabric '{material.name}' holds another fabric, '{ply.material}'")
        if min(layer.knock_down) < 1:
            factors = "{:g} along the fibres, and by {:g} across them and in shear".format(*layer.knock_down)
            notes.assume(f"In the zone '{layer.name}', the plies' strengths are multiplied by {factors}.")
    _check_webs(blade)
    _check_masses(blade)
    materials = {name: m if isinstance(m, Fabric) else audited(m, notes, doubtful) for name, m in used.items()}
    return replace(blade, materials=materials)


def _check_webs(blade: Blade) -> None:
    ends = np.union1d(np.linspace(0, 1, 41), [end for layer in blade.layers for end in layer.span_ends])
    for position in (ends[1:] + ends[:-1]) / 2:
        nose = blade.shape.section(position).leading_edge
        feet = {w.name: (w.suction(position), w.pressure(position)) for w in blade.webs if blade.has_web(w, position)}
        where = f"at {blade.shape.span(position):.3g} m span"
        for name, (suction, pressure) in feet.items():
            if not 0 < suction < nose < pressure < 1:
                raise InputError(
                    f"web '{name}' lies outside the section {where}: its feet are at the arcs {suction:.3f} and "
                    f"{pressure:.3f}, but must lie on either side of the leading edge ({nose:.3f}), between 0 and 1"
                )
            for other, (other_suction, other_pressure) in feet.items():
                if suction > other_suction + 0.005 and pressure > other_pressure + 0.005:
                    raise InputError(f"the webs '{name}' and '{other}' cross each other {where}")


def _check_masses(blade: Blade) -> None:
    for mass in (mass for mass in blade.masses if mass.web):
        web = next(web for web in blade.webs if web.name == mass.web)
        for position in np.linspace(mass.amount.grid[0], mass.amount.grid[-1], 41)[1:-1].tolist():
            if not blade.has_web(web, position):
                where = f"at {blade.shape.span(position):.3g} m span"
                raise InputError(f"the mass '{mass.name}' lies on the web '{web.name}' {where}, where that is absent")
