"""A life's `inspection`: the blade's age, what was found on it, and what might be done about that."""

from dataclasses import dataclass, replace
from typing import Annotated, Literal, Self

import numpy as np
from pydantic import Field, model_validator

from ...arrays import Flags, Ints, midpoints
from ...blade.definition import Blade
from ...blade.layup import lies_in
from ...errors import InputError, choices
from ...files.schema import Entry, at
from ...files.units import Fraction, Length, NotNegative, Number, PositiveLength, Years
from ...fracture.delamination import Delamination
from ...fracture.flaws import Flaw
from ...fracture.seams import RepairPatch
from ...materials.drop_energy import Drop
from ...materials.entry import find
from ...materials.interface import InterfaceOrCard, read_interface
from ...materials.laminate import Laminate, Ply
from ...materials.material import MODES, Fabric, FabricPly
from ...mesh.blade_mesh import BladeMesh
from ...mesh.bond_rows import bond_rows
from ..blade_study import plain_material
from ..bond_lines import DebondEntry
from ..study import Run

Span = Annotated[Length, NotNegative]


class DelaminationEntry(Entry):
    layer: str
    span: Span
    side: Literal["suction", "pressure"] | None = None
    length: PositiveLength
    dropped: PositiveLength
    cover: Span = 0.0
    interface: InterfaceOrCard


class CrackedEntry(Entry):
    span: tuple[Span, PositiveLength]
    side: str
    chord: tuple[Fraction, Fraction] = (0, 1)
    broken: Literal["matrix", "fibres"] = "matrix"


class RepairEntry(Entry):
    material: str = "glass_epoxy_biax"
    thickness: PositiveLength = 0.002
    overlap: Span = 0.3


class Inspection(Entry):
    age: Annotated[Years, NotNegative]
    debonds: list[DebondEntry] = Field(default_factory=list)
    delaminations: list[DelaminationEntry] = Field(default_factory=list)
    cracked: list[CrackedEntry] = Field(default_factory=list)
    interval_factor: Annotated[Number, Field(ge=1, le=100)] = 3.0
    repair: RepairEntry | None = RepairEntry()
    derating: Annotated[Number, Field(gt=0, lt=1)] | None = 0.9

    @model_validator(mode="after")
    def _found_something(self) -> Self:
        if not (self.debonds or self.delaminations or self.cracked):
            raise ValueError("say what was found: 'debonds', 'delaminations' or 'cracked' patches")
        return self

    def stations(self, blade: Blade) -> list[float]:
        """So that a cracked patch has its size on every mesh."""
        ends = [end for patch in self.cracked for end in patch.span if end < blade.shape.length]
        return [float(blade.shape.position(end)) for end in ends]


@dataclass(frozen=True)
class Findings:
    """On one mesh. `broken` is its points x modes. `patches` would repair the debonds."""

    debonds: list[Flaw]
    delaminated: list[Flaw]
    delaminations: dict[str, Delamination]
    broken: Flags
    patches: list[RepairPatch]


def findings_on(mesh: BladeMesh, entry: Inspection, debonds: list[Flaw], run: Run) -> Findings:
    flaws, known = [], {}
    for number, found in enumerate(entry.delaminations):
        with at(run.path, "inspection", "delaminations", number):
            name = f"ply drop {number + 1}, of '{found.layer}'"
            known[name] = _delamination(mesh, found, run)
            flaws.append(Flaw(name, "found", [(entry.age, found.span, found.span + found.length)]))
    broken = np.zeros((mesh.point_count, len(MODES)), bool)
    for number, patch in enumerate(entry.cracked):
        with at(run.path, "inspection", "cracked", number):
            broken |= _broken(mesh, patch)
    with at(run.path, "inspection", "repair"):
        patches = [_patch(mesh, entry.repair, flaw, run) for flaw in debonds] if entry.repair else []
    return Findings(debonds, flaws, known, broken, patches)


def _in_rows(mesh: BladeMesh, first: float, last: float) -> Flags:
    """The elements whose middles lie between two spans, or else those of the nearest row."""
    if not first <= last <= 1.001 * mesh.spans[-1]:
        raise InputError(f"the span must rise, and end on the blade ({mesh.spans[-1]:.4g} m)")
    middles = midpoints(mesh.spans)
    within = (first < middles) & (middles < last)
    within[np.searchsorted(mesh.spans[1:-1], (first + last) / 2)] = True
    return np.asarray(within[mesh.row])


def _on_side(mesh: BladeMesh, elements: Ints, side: str) -> Ints:
    """`side` is suction, pressure, or a web's name."""
    names = {"suction": "suction side", "pressure": "pressure side"} | {
        w.name: f"web '{w.name}'" for w in mesh.blade.webs
    }
    if side not in names:
        raise InputError(f"the blade has no side or web '{side}'. {choices(side, names)}")
    return elements[np.array([mesh.side(element) == names[side] for element in elements], bool)]


def _delamination(mesh: BladeMesh, entry: DelaminationEntry, run: Run) -> Delamination:
    """In the middle of the layer's width, under the wall's stiffest fibre ply."""
    layers = [layer.name for layer in mesh.blade.layers if layer.courses]
    if entry.layer not in layers:
        raise InputError(f"the blade has no layer '{entry.layer}'. {choices(entry.layer, layers)}")
    elements: Ints = np.flatnonzero(_in_rows(mesh, entry.span, entry.span))
    elements = elements[[lies_in(mesh.zones[element], entry.layer) for element in elements]]
    if entry.side:
        elements = _on_side(mesh, elements, entry.side)
    elif len({mesh.side(element) for element in elements} & {"suction side", "pressure side"}) > 1:
        raise InputError(f"'{entry.layer}' lies on both sides there: say which one under 'side'")
    if not len(elements):
        raise InputError(f"the layer '{entry.layer}' does not lie there, at {entry.span:g} m")
    laminate = mesh.laminates[element := int(elements[len(elements) // 2])]
    if entry.dropped + entry.cover > laminate.thickness:
        raise InputError(f"the wall is only {1e3 * laminate.thickness:.3g} mm thick there. A bare number is in metres.")
    interface = read_interface(entry.interface, run.path.parent, run.notes, "the delamination")
    if not interface.paris:
        raise InputError("a delamination cannot grow without its interface's 'paris', with the constants C and m")
    dropped = entry.dropped * laminate.ply_stiffnesses[:, 0, 0].max()
    drop = Drop(laminate.abd[0, 0], dropped, faces=2 if entry.cover else 1)
    run.notes.assume(
        "A delamination slides at the G of a long one across the layer's width, with the plies that are stiffest along "
        "the span as the dropped ones. It buckles as a clamped strip."
    )
    return Delamination(element, drop, entry.cover or entry.dropped, interface)


def _broken(mesh: BladeMesh, entry: CrackedEntry) -> Flags:
    elements = _on_side(mesh, np.flatnonzero(_in_rows(mesh, *entry.span)), entry.side)
    if not len(elements):
        raise InputError(f"'{entry.side}' does not lie between {entry.span[0]:g} and {entry.span[1]:g} m")
    if not mesh.wall[elements[0]]:
        shares = np.array([mesh.place(element)["chord_share"] for element in elements], float)
        outside = np.maximum(min(entry.chord) - shares, shares - max(entry.chord)).clip(0)
        nearest = {row: outside[mesh.row[elements] == row].min() for row in mesh.row[elements].tolist()}
        elements = elements[outside <= [nearest[row] for row in mesh.row[elements].tolist()]]
    points = np.repeat(np.isin(mesh.element_of_ply, elements), mesh.points_per_ply) & (mesh.at_points("kind") == "ply")
    return np.outer(points, [entry.broken == "fibres" or not mode.startswith("fibre") for mode in MODES])


def _patch(mesh: BladeMesh, entry: RepairEntry, flaw: Flaw, run: Run) -> RepairPatch:
    """It stretches and shears over a free length of the bond's width: k = A / w."""
    material = find(entry.material, mesh.blade.materials)
    parts = material.plies if isinstance(material, Fabric) else [FabricPly(material.name, 0.0, 1.0)]
    plies = [
        Ply(
            plain_material(p.material, mesh.blade.materials, replace(run.notes, warnings=[])),
            p.share * entry.thickness,
            p.angle,
        )
        for p in parts
    ]
    (line, start, end), rows, membrane = flaw.stretch, bond_rows(mesh), Laminate(tuple(plies)).abd
    width = rows.widths[rows.piece_at(line, (start + end) / 2)]
    across, shear = membrane[1, 1] / width, membrane[2, 2] / width
    run.notes.assume(
        f"A debond's repair is {1e3 * entry.thickness:g} mm of {entry.material} across the line, {entry.overlap:g} m "
        "beyond either front, and free over the bond's width. The patch's own fatigue is not assessed."
    )
    return RepairPatch((line, start - entry.overlap, end + entry.overlap), (across, shear, across))
