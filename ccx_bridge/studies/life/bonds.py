"""From a life's `bonds` to what cracks in it."""

from ...ageing.bond_life import BondAgeing
from ...ageing.cracking import Cracking
from ...blade.definition import Blade
from ...errors import InputError
from ...fatigue.structure import Structure
from ...files.schema import at
from ...files.yaml_file import Keys
from ...fracture.debond_growth import Debonds
from ...fracture.debonded_blade import DebondedBlade
from ...fracture.delamination import Delaminations
from ...fracture.flaws import Flaw, Origin
from ...fracture.fronts import Duty
from ...materials.defaults import with_fatigue_defaults
from ...materials.interface import InterfaceEntry
from ...mesh.blade_mesh import BladeMesh
from ...mesh.bond_rows import bond_rows
from ...mesh.parting import Stretch
from ...mesh.trailing_edge import adhesive_of
from ...notes import Notes
from ..bond_lines import BondsEntry, DebondEntry, bond_interface, chosen_lines, lines_named
from ..local_checks import state_feet
from ..study import Run
from .settings import Settings

GROWTH_IN_BLOCK = 20  # of a debond's length, over the blocks' stiffness_change
SHORTEST_DEBOND = 0.01  # of the chord


def with_debonds(study: Settings, blade: DebondedBlade, duty: Duty, given: list[Flaw], run: Run) -> Debonds:
    """The blade is cut at once, so that its stiffness when new is that with the `given` debonds."""
    interfaces = interfaces_of(study, blade.mesh.blade, Run(run.path, Notes()))
    debonds = Debonds(blade, interfaces, min(GROWTH_IN_BLOCK * study.blocks.stiffness_change, 0.5), duty, [], [])
    for flaw in given:
        debonds.add(flaw)
    if not debonds.parted_line():
        debonds.cut()
    return debonds


def cracking_of(study: Settings, structure: Structure, debonds: Debonds, run: Run) -> Cracking:
    mesh, entry = structure.mesh, study.bonds or BondsEntry()
    with at(run.path, "bonds"):
        lines = chosen_lines(entry, mesh.blade) * (entry.grow is not False)
    bonds = BondAgeing(mesh, debonds, lines, study.thresholds.as_given())
    return Cracking(structure, debonds.duty, bonds, Delaminations(mesh, debonds.blade))


def interfaces_of(study: Settings, blade: Blade, run: Run) -> tuple[InterfaceEntry, InterfaceEntry]:
    """Those of the trailing edge and of the web feet."""
    entry = study.bonds or BondsEntry()
    with at(run.path, "bonds"):
        tail, foot = (bond_interface(entry, blade, joint, run) for joint in (blade.tail_bond, blade.foot_bond))
        if entry.grow is False:
            return tail.model_copy(update={"paris": None}), foot.model_copy(update={"paris": None})
    if not tail.paris and (entry.grow or (study.inspection and study.inspection.debonds)):
        with at(run.path, "bonds", "interface"):
            raise InputError("debonds cannot grow without 'paris', with its constants C and m")
    return tail, foot


def debonds_of(
    entries: list[DebondEntry], mesh: BladeMesh, run: Run, keys: Keys, origin: Origin, years: float = 0.0
) -> list[Flaw]:
    """`keys` lead to the entries in the study."""
    found: list[tuple[int, Stretch]] = []
    for number, entry in enumerate(entries):
        with at(run.path, *keys, number):
            for line in lines_named(entry.line, mesh.blade, entry.side):
                line, start, end = stretch = _on_its_line(mesh, (line, *entry.span), run.notes)
                for other, (own, first, last) in found:
                    if own == line and start < last and first < end:
                        raise InputError(f"this debond overlaps debond {other + 1} on '{line}': give the two as one")
                found.append((number, stretch))
    return [Flaw(line, origin, [(years, start, end)]) for _, (line, start, end) in found]


def _on_its_line(mesh: BladeMesh, debond: Stretch, notes: Notes) -> Stretch:
    (line, start, end), rows = debond, bond_rows(mesh)
    if not start < end <= 1.001 * mesh.spans[-1]:
        raise InputError(f"the span must rise, and end on the blade ({mesh.spans[-1]:.4g} m)")
    if line not in rows.line:
        raise InputError(f"'{line}' has no bond to be debonded, because its web has no layers")
    first, last = rows.extent(line, (start + end) / 2)
    if end <= first or last <= start:
        raise InputError(
            f"'{line}' has no bond between {start:g} and {end:g} m to be debonded: "
            f"it runs from {first:.4g} to {last:.4g} m"
        )
    if max(first - start, end - last) > 1e-3 * mesh.spans[-1]:
        notes.warn(
            f"The debond from {start:g} to {end:g} m is cut off where '{line}' ends: {first:.4g} to {last:.4g} m."
        )
    start, end = max(start, first), min(end, last)
    least = SHORTEST_DEBOND * float(mesh.blade.shape.chord(mesh.blade.shape.position(start)))
    if end - start < least:
        raise InputError(f"shells hold no debond shorter than {least:.2g} m here: give it to a sub-model as its 'flaw'")
    return line, start, end


def state_bonds(blade: Blade, notes: Notes) -> None:
    for joint in (blade.tail_bond, *[blade.foot_bond] * bool(blade.webs)):
        with_fatigue_defaults(adhesive_of(joint), notes)
    state_feet(blade, notes)
    notes.assume(
        "Bond lines age by their mean peel and shear over the width, and their adhesive by the normal stress on its "
        "critical plane, with the blade's axial strain. They stay stiff until they debond, and have no flaws but those "
        "that are given. The library's tests are of bonds 3 mm thick; thicker ones are weaker."
    )
