"""The checks of the bond lines, and of the sandwiches' wrinkling and crimping."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from ..arrays import Floats
from ..blade.definition import Blade
from ..design.partial_factors import Factors
from ..materials.classes import fibre_of
from ..mesh.blade_mesh import BladeMesh
from ..mesh.bond_rows import TRAILING_EDGE, bond_rows
from ..mesh.trailing_edge import USUAL_WIDTH, adhesive_of
from ..notes import Notes
from ..strength.bond_stresses import Joints
from ..strength.failure_indices import PUCK_INCLINATIONS, takes_puck
from ..strength.local_failures import LocalIndices
from ..strength.utilisation import PlyUtilisation
from ..strength.wrinkling import FACES
from .checks import Check, part_checks
from .wording import in_a_row

BOND_DIRECTIONS, BOND_MODES = ("", "peel", "shear"), ("", "", "peel", "crushing", "shear")


def ultimate_checks(plies: PlyUtilisation, local: Sequence[LocalIndices], factors: Factors) -> list[Check]:
    """Under the worst of some loads. The `plies` have their partial factors already.

    The `load` of a check that is not of plies numbers the worst among `local`."""
    mesh = plies.mesh
    of_plies = plies.values.copy()
    of_plies[mesh.bond_plies] = np.nan  # the bond of the two sides counts among the joints
    bonds = factors["bond"].value * np.array([own.bonds for own in local])
    in_joints = joint_check(mesh, local[0].joints, np.fmax.reduce(bonds), BOND_MODES, "ultimate")
    in_joints = replace(in_joints, load=_worst_load(bonds))
    checks = with_joint_check(part_checks(replace(plies, values=of_plies), "ultimate"), in_joints)
    for kind, modes in (("wrinkling", [f"wrinkling of the {face}" for face in FACES]), ("crimping", ["crimping"])):
        values = factors["sandwich"].value * np.array([getattr(own, kind) for own in local])
        if not np.isnan(values).all():
            checks.append(_sandwich_check(mesh, f"core_{kind}", values, modes))
    return checks


def _worst_load(values: Floats) -> int:
    return int(np.nan_to_num(values).reshape(len(values), -1).max(axis=1).argmax())


def _sandwich_check(mesh: BladeMesh, name: str, values: Floats, modes: list[str]) -> Check:
    """`values` is loads x elements x `modes`."""
    load, element, mode = map(int, np.unravel_index(np.nanargmax(values), values.shape))
    cores = [ply for ply in mesh.laminates[element].plies if ply.material.kind == "core"]
    core = cores[-1] if mode else cores[0]
    place = mesh.place(element) | {"ply": core.label, "material": core.material.name, "mode": modes[mode]}
    check = Check.on_elements(name, mesh, np.fmax.reduce(values, axis=(0, 2)), place)
    return replace(check, load=load)


def joint_check(mesh: BladeMesh, joints: Joints, values: Floats, modes: tuple[str, ...], load: str) -> Check:
    """`values` holds the utilisations as the joints' points x `modes`, with NaN where nothing is assessed."""
    if np.isnan(values).all():
        return Check(f"bond_{load}", None)
    point, mode = map(int, np.unravel_index(np.nanargmax(values), values.shape))
    rows, by_element = bond_rows(mesh), np.full(len(mesh.elements), np.nan)
    for elements in (rows.first, rows.second):
        np.fmax.at(by_element, elements[joints.piece], np.fmax.reduce(values, axis=1))
    place = bond_place(mesh, joints, point) | {"mode": "cracking" if joints.in_adhesive[point] else modes[mode]}
    return replace(Check.on_elements(f"bond_{load}", mesh, by_element, place), spot=(point, mode))


def bond_place(mesh: BladeMesh, joints: Joints, point: int) -> dict[str, float | int | str]:
    rows, piece = bond_rows(mesh), joints.piece[point]
    line = str(rows.line[piece])
    name = "trailing edge bond" if line == TRAILING_EDGE else f"the foot on the {line.rpartition(', ')[2]}"
    material = joints.adhesives[joints.points.card_of[point]].name
    return mesh.place(rows.second[piece]) | {"ply": name, "material": material, "line": line}


def with_joint_check(checks: list[Check], of_joints: Check) -> list[Check]:
    """The bond check is the worse of that of the adhesive in the layup, and that of the bond lines."""
    others = [check for check in checks if check.name != of_joints.name]
    own = [of_joints, *(check for check in checks if check.name == of_joints.name)]
    return [*others, max(own, key=lambda check: round(check.utilisation or 0, 9))]


def state_feet(blade: Blade, notes: Notes) -> None:
    adhesive, width = adhesive_of(blade.foot_bond), blade.foot_bond.width
    if blade.webs:
        source = "" if blade.foot_bond.adhesive else " (the library's)"
        size = f"{1e3 * width:g} mm" if width else f"{100 * USUAL_WIDTH:g} % of the chord"
        notes.assume(f"Each web foot is a bond of {adhesive.name}{source}, {size} wide. See 'bonds'.")


def state_local_checks(mesh: BladeMesh, notes: Notes) -> None:
    state_feet(mesh.blade, notes)
    notes.assume(
        "Bond lines are checked by their mean peel and shear over the width, and their adhesive by the normal stress "
        "on its critical plane, with the blade's axial strain. They have no flaws."
    )
    if mesh.in_core.any():
        notes.assume(
            "A sandwich's face wrinkles at 0.5 (Ef Ec Gc)^(1/3), Hoff and Mautner's design rule, in its worst "
            "direction. It crimps where its compressive force reaches its transverse shear stiffness."
        )


def state_puck(mesh: BladeMesh, notes: Notes) -> None:
    own = [material for material in mesh.materials if takes_puck(material)]
    fibres = dict.fromkeys(str(fibre_of(material)) for material in own)
    values = ["{} and {} for ".format(*PUCK_INCLINATIONS[fibre]) + fibre for fibre in fibres]
    others = [m.name for m in mesh.materials if m.kind == "ply" and any(m.strengths) and not takes_puck(m)]
    notes.assume(
        f"Puck's criterion takes the inclinations of Puck, Kopp and Knops (2002): {in_a_row(values or ['none'])}. "
        "It has no weakening by the stress along the fibres."
        + f" It is one of unidirectional plies, so Hashin's stands for it in {in_a_row(others or [''])}."
        * bool(others)
    )
