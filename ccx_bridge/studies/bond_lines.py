"""The `bonds` key of a blade's study, and what a static study says of them."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Annotated, Literal

import numpy as np
from pydantic import Field

from ..arrays import Floats
from ..blade.definition import Blade, BondJoint
from ..errors import InputError, choices
from ..files.schema import Entry, at
from ..files.units import Length, NotNegative, Number, PositiveLength
from ..materials.cohesive import normal_stiffness
from ..materials.elasticity import for_solids
from ..materials.entry import library
from ..materials.interface import MEASURED_PARIS, InterfaceEntry, InterfaceOrCard, named_material, read_interface
from ..mesh.blade_mesh import BladeMesh
from ..mesh.bond_rows import TRAILING_EDGE, foot_name
from ..mesh.bonds import Glue, with_bonds
from ..mesh.parting import Stretch
from ..mesh.solid import Bonds
from ..mesh.trailing_edge import USUAL_ADHESIVE, USUAL_WIDTH, adhesive_of
from ..report import outcome as show
from ..strength.tractions import mean_tractions
from .checks import Check
from .study import Run

SIDES = ("suction", "pressure")
USUAL_THICKNESS = 0.003  # m: that of the tests on the usual adhesive


class DebondEntry(Entry):
    line: str
    side: Literal["both", "suction", "pressure"] = "both"
    span: tuple[Annotated[Length, NotNegative], PositiveLength]


class BondsEntry(Entry):
    adhesive: str | None = None
    interface: InterfaceOrCard | None = None
    thickness: PositiveLength | None = None
    width: PositiveLength | None = None
    lines: Annotated[list[str], Field(min_length=1)] | None = None
    debonds: list[DebondEntry] = Field(default_factory=list)
    grow: bool | None = None
    refinement: Annotated[Number, Field(ge=0.5, le=4)] = 1.0

    def stations(self, blade: Blade) -> list[float]:
        return [float(blade.shape.position(end)) for debond in self.debonds for end in debond.span]


def lines_named(name: str, blade: Blade, side: str = "both") -> list[str]:
    known = [TRAILING_EDGE, *(web.name for web in blade.webs)]
    if name.replace("_", " ").lower() == TRAILING_EDGE:
        return [TRAILING_EDGE]
    if name not in known:
        raise InputError(f"the blade has no bond line '{name}'. {choices(name, known)}")
    return [foot_name(name, own) for own in SIDES if side in (own, "both")]


def chosen_lines(entry: BondsEntry, blade: Blade) -> list[str]:
    names = entry.lines or [TRAILING_EDGE, *(web.name for web in blade.webs)]
    return [line for name in names for line in lines_named(name, blade)]


def bond_interface(entry: BondsEntry, blade: Blade, joint: BondJoint, run: Run) -> InterfaceEntry:
    """The study's own. Or else that of the joint's adhesive, with the library's values for what that lacks."""
    if entry.interface is not None:
        given = named_material(entry.interface, library() | blade.materials)
        if not (isinstance(entry.interface, str) and isinstance(given, InterfaceEntry)):
            return read_interface(given, run.path.parent, run.notes, "the bond lines")
    else:
        adhesive = adhesive_of(joint)
        if not adhesive.GIc:
            run.notes.guess(f"{adhesive.name} has no GIc, so its bond lines take the toughness of {USUAL_ADHESIVE}.")
            adhesive = adhesive_of(BondJoint())
        given = named_material(adhesive.name, {adhesive.name: adhesive})
    assert isinstance(given, InterfaceEntry)
    return read_interface(
        given.model_copy(update={"paris": MEASURED_PARIS}), run.path.parent, run.notes, "the bond lines"
    )


def check_sizes(entry: BondsEntry, blade: Blade) -> tuple[float, float]:
    """The bricks' thickness and width."""
    chords = blade.shape.chord.values
    width = entry.width or USUAL_WIDTH * float(chords.mean())
    thickness = entry.thickness or min(USUAL_THICKNESS, width)
    if not thickness <= width < chords.max() / 4:
        raise InputError("a bond must be wider than thick, and narrow beside the chord. A bare number is in metres.")
    return thickness, width


def glued(
    mesh: BladeMesh, entry: BondsEntry, run: Run, debonds: Sequence[Stretch] = (), softens: bool = True
) -> BladeMesh:
    """With bricks of adhesive and cohesive elements in its bond lines."""
    blade, notes = mesh.blade, run.notes
    with at(run.path, "bonds"):
        interface, lines = bond_interface(entry, blade, blade.foot_bond, run), chosen_lines(entry, blade)
        thickness, width = check_sizes(entry, blade)
    adhesive = adhesive_of(blade.foot_bond)
    if not (entry.adhesive and entry.thickness and entry.width):
        notes.assume(
            f"The bond lines are {adhesive.name}, {1e3 * thickness:.3g} mm thick and {1e3 * width:.3g} mm wide."
        )
    if not softens:
        interface = InterfaceEntry(GIc=interface.GIc, stiffness=interface.stiffness)
    if interface.law == "bilinear":  # a stiffer layer than this would only cost digits
        stiffness = normal_stiffness(interface, usual=10 * adhesive.E3 / thickness)
        interface = interface.model_copy(update={"stiffness": stiffness})
    return with_bonds(mesh, Glue(for_solids(adhesive, notes), interface, thickness, width), lines, debonds)


def bonded(mesh: BladeMesh, entry: BondsEntry, run: Run) -> BladeMesh:
    """For a study in which debonds do not grow."""
    blade, path, debonds = mesh.blade, run.path, []
    for number, debond in enumerate(entry.debonds):
        with at(path, "bonds", "debonds", number):
            if not debond.span[0] < debond.span[1] <= 1.001 * mesh.spans[-1]:
                raise InputError(f"the span must rise, and end on the blade ({mesh.spans[-1]:.4g} m)")
            debonds += [(number, (line, *debond.span)) for line in lines_named(debond.line, blade, debond.side)]
    mesh = glued(mesh, entry, run, [debond for _, debond in debonds])
    for number, (line, start, end) in debonds:
        spans = mesh.bonds.spans[np.array(mesh.bonds.lines) == line] if mesh.bonds else np.empty(0)
        if not ((start < spans) & (spans < end)).any():
            with at(path, "bonds", "debonds", number):
                raise InputError(f"'{line}' has no bond between {start:g} and {end:g} m to be debonded")
    if mesh.bonds:
        stiffness = normal_stiffness(mesh.bonds.solid.interfaces[0])
        run.notes.assume(
            f"The bond lines ({', '.join(entry.lines or [TRAILING_EDGE, *(web.name for web in blade.webs)])}) are "
            f"adhesive without mass, on cohesive elements of {show.rounded(stiffness / 1e9)} N/mm³, beyond the first "
            "row of elements. They do not age. In linear steps they do not soften, and debonded faces may pass through "
            "each other."
        )
    return mesh


def bond_line_check(bonds: Bonds, displacements: Floats, factor: float) -> Check:
    index = factor * mean_tractions(bonds, displacements)[2]
    if not np.isfinite(index).any():
        return Check("bond_lines", None)
    worst = int(np.nanargmax(index))
    return Check("bond_lines", float(index[worst]), {"span_m": float(bonds.spans[worst]), "side": bonds.lines[worst]})


def with_bond_loads(outcome: show.Outcome, bonds: Bonds, displacements: Floats) -> show.Outcome:
    peel, shear, index = mean_tractions(bonds, displacements)
    lines, spans = np.array(bonds.lines), bonds.spans
    table = {"line": bonds.lines, "span_m": spans, "peel_pa": peel, "shear_pa": shear, "index": index}
    series = {line: (spans[lines == line], shear[lines == line] / 1e6) for line in dict.fromkeys(bonds.lines)}
    peeling = {line: (spans[lines == line], peel[lines == line] / 1e6) for line in series}
    worst, said = None, "The bond lines' strength is not assessed."
    if np.isfinite(index).any():
        k = int(np.nanargmax(index))
        worst = {"index": float(index[k]), "line": bonds.lines[k], "span_m": float(spans[k])}
        said = f"The largest index of a bond's mean tractions is {index[k]:.3g}, at {spans[k]:.3g} m ({lines[k]})."
    return replace(
        outcome,
        summary=outcome.summary | {"bond_index": worst},
        verdict=[*outcome.verdict, said],
        tables=outcome.tables | {"bonds": table},
        charts=[
            *outcome.charts,
            show.Chart("Shear in the bond lines", "Span (m)", "Mean shear (MPa)", series),
            show.Chart("Peel in the bond lines", "Span (m)", "Mean peel (MPa)", peeling),
        ],
    )
