"""The keys that every study of a blade has, and the blade that they describe."""

from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path
from typing import Annotated

from pydantic import Field

from ..blade.blade_file import zone_layers
from ..blade.checking import checked
from ..blade.definition import Blade, BondJoint
from ..blade.entries import MassEntry, ZoneEntry
from ..blade.masses import added_masses
from ..blade.reading import blade_path, read_blade
from ..blade.sections import warn_of_bare_walls
from ..blade.turbine import Turbine
from ..errors import InputError, choices, located
from ..files.limits import FEWEST_ELEMENTS, MOST_ELEMENTS
from ..files.schema import Entry, at
from ..files.units import Number, PositiveLength, PositiveNumber
from ..materials.audit import audited
from ..materials.doubts import Handling
from ..materials.entry import MaterialEntry, define, find, library, with_card
from ..materials.material import Fabric, Material, Materials
from ..mesh.blade_mesh import BladeMesh
from ..notes import Notes
from .bond_lines import BondsEntry, check_sizes
from .study import Run, Study

USUAL_ELEMENTS = 2000


class MeshEntry(Entry):
    elements: Annotated[int, Field(ge=FEWEST_ELEMENTS, le=MOST_ELEMENTS)] | None = None
    accuracy: Annotated[Number, Field(ge=0.001, le=1)] = 0.05
    slenderness: Annotated[Number, Field(ge=0.5, le=50)] | None = None

    @property
    def size(self) -> int:
        """The elements of a mesh that is not refined."""
        return self.elements or USUAL_ELEMENTS


class TrailingEdgeEntry(Entry):
    adhesive: str | None = None
    width: PositiveLength | None = None


class BladeStudy(Study):
    blade: str
    mesh: MeshEntry = MeshEntry()
    materials: dict[str, MaterialEntry] = Field(default_factory=dict)
    doubtful_values: Handling = "keep"
    zones: list[ZoneEntry] = Field(default_factory=list)
    masses: list[MassEntry] = Field(default_factory=list)
    bonds: BondsEntry | None = None
    trailing_edge: TrailingEdgeEntry = TrailingEdgeEntry()
    stress_length: PositiveLength | None = None
    rotor: Turbine = Turbine()
    load_factor: PositiveNumber = 1.0

    @property
    def bond_bricks(self) -> BondsEntry | None:
        """The bonds that the mesh holds as solids."""
        return self.bonds

    def state_model(self, mesh: BladeMesh, notes: Notes) -> None:
        notes.assume(
            f"The blade is {len(mesh.elements)} layered shells in plane stress, held at the root. "
            f"{'' if self.bonds else 'Web feet are perfect joints. '}Ply drops, bolts and delamination are not "
            "assessed."
        )


def study_blade(study: BladeStudy, run: Run, also: Sequence[str] = ()) -> Blade:
    """The study's blade, with its overrides in place and its materials audited, those named in `also` among them."""
    run.progress("Reading the blade", 0.0)
    adhesive = study.trailing_edge.adhesive or (study.bonds.adhesive if study.bonds else None)
    also = [*also, *filter(None, [study.bonds.adhesive if study.bonds else None, adhesive])]
    with at(run.path, "blade"):
        path = blade_path(study.blade, run.path.parent)
        blade = read_blade(path, run.notes)
    materials = define(study.materials, blade.materials, run.path)
    added = zone_layers(study.zones, materials, blade.shape, list(blade.webs), run.path)
    named = {course.material for layer in (*blade.layers, *added) for course in layer.courses} | set(also)
    named |= {ply.material for m in (library() | materials).values() if isinstance(m, Fabric) for ply in m.plies}
    for name, entry in study.materials.items():
        entry = with_card(entry, run.path)
        if name not in named | blade.materials.keys() | {other.base for other in study.materials.values()}:
            with at(run.path, "materials", name):
                raise InputError(f"the blade has no material '{name}'. {choices(name, blade.materials)}")
        changed = ", ".join([f"all but the following from {entry.base}"] * bool(entry.base) + list(entry.given()))
        run.notes.assume(f"{name}: the study sets {changed}. Source: {(entry.source or 'not stated').rstrip('.')}.")
    for zone in study.zones:
        run.notes.assume(f"The study adds the zone '{zone.name}' to the blade{f': {zone.layup}' * bool(zone.layup)}.")
    blade = replace(
        blade, layers=(*blade.layers, *added), materials=materials, turbine=blade.turbine.overridden(study.rotor)
    )
    blade = replace(blade, masses=(*blade.masses, *added_masses(study.masses, blade.shape, list(blade.webs), run.path)))
    with located(study.blade):
        blade = checked(blade, run.notes, study.doubtful_values)
    warn_of_bare_walls(blade, run.notes)
    with located(run.path):
        further = {name: plain_material(name, materials, run.notes, study.doubtful_values) for name in also}
    _refuse_long_lengths(study, blade, run.path)
    if study.bonds:
        with at(run.path, "bonds"):
            check_sizes(study.bonds, blade)
    width = study.trailing_edge.width or (study.bonds.width if study.bonds else None)
    tail, feet = BondJoint(further[adhesive] if adhesive else None, width), BondJoint()
    if study.bonds:
        feet = BondJoint(further[study.bonds.adhesive] if study.bonds.adhesive else None, study.bonds.width)
    return replace(blade, materials=blade.materials | further, tail_bond=tail, foot_bond=feet)


def _refuse_long_lengths(study: BladeStudy, blade: Blade, path: Path) -> None:
    chord = float(blade.shape.chord.values.max())
    for keys, length, longest in (
        (("trailing_edge", "width"), study.trailing_edge.width, chord / 4),
        (("stress_length",), study.stress_length, 2 * chord),
    ):
        if length and length > longest:
            with at(path, *keys):
                raise InputError(
                    f"{length:g} m is too long beside the largest chord, {chord:.3g} m. A bare number is in m: is "
                    f"'{length:g} mm' meant?"
                )


def plain_material(name: str, materials: Materials, notes: Notes, doubtful: Handling = "keep") -> Material:
    if isinstance(material := find(name, materials), Fabric):
        raise InputError(f"'{name}' is a fabric of several plies, where one material is needed")
    return audited(material, notes, doubtful)
