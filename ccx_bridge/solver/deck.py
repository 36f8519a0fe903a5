"""CalculiX decks for composite shells. Units are SI."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from ..arrays import Ints
from ..loads.nodal import LoadCase
from ..materials.card import Progression, card
from ..materials.laws import PLY_STRESSES, STATE_SIZE
from ..materials.material import Material
from ..mesh.blade_mesh import BladeMesh
from ..mesh.shell import ShellMesh
from .keywords import comment, element_lines, force_lines, heading, node_lines, numbers, rows, step, user_material
from .solid_deck import bond_lines

SHEAR_STEP = 0.005  # the relative step of transverse shear moduli and added densities, so that laminates share cards
FIELD_OUTPUT = "*NODE FILE\nU\n*EL FILE\nS"
Variant = tuple[Material, float, float, float]  # with the G13 and G23 of its laminate, and the density that is added


@dataclass(frozen=True)
class Support:
    """Nodes that cannot move in some directions (0 to 2). Rotations stay free: CalculiX fixes them wrongly."""

    name: str
    nodes: Ints
    directions: tuple[int, ...] = (0, 1, 2)


@dataclass(frozen=True)
class Model:
    title: str
    mesh: ShellMesh
    supports: tuple[Support, ...]

    @classmethod
    def clamped(cls, mesh: BladeMesh) -> "Model":
        return cls(mesh.blade.name, mesh, (Support("ROOT", mesh.station_nodes(0)),))


def deck(
    model: Model,
    steps: Sequence[str],
    user: bool = False,
    progression: Progression | None = None,
    variables: int = STATE_SIZE + len(PLY_STRESSES),
) -> str:
    """With `user` the plies are user materials with so many state `variables`, which need our build. Without, stock
    CalculiX runs the deck."""
    mesh = model.mesh
    lines = heading(model.title) + node_lines(mesh.nodes)
    lines += element_lines("S8R", "EALL", range(1, len(mesh.elements) + 1), mesh.elements)
    for support in model.supports:
        lines += [f"*NSET, NSET={support.name}", *rows([str(node + 1) for node in support.nodes], 12)]
    names: dict[Variant, str] = {}
    sections = list(_sections(mesh, names, "USER_" if user else ""))
    lines.append("**\n** Materials. G13 and G23 are those of the whole laminate, so a material has several cards.")
    lines += ["** The densities include the blade's masses without stiffness."] * bool(mesh.added_per_area.any())
    for (material, g13, g23, added), name in names.items():
        lines += [comment(material.name), f"*MATERIAL, NAME={name}"]
        constants = card(material, progression, (g13, g23))
        lines += user_material(constants, variables) if user else _elastic(material, g13, g23)
        lines += ["*DENSITY", numbers([material.density + added])]
    lines += ["**\n** Laminates, from the outside in. Nodes lie on the mid-surface.", *sections]
    if mesh.bonds:
        lines += bond_lines(mesh.bonds, len(mesh.nodes), len(mesh.elements), user)
    lines += ["*BOUNDARY"] * bool(model.supports)
    lines += (f"{s.name}, {direction + 1}, {direction + 1}" for s in model.supports for direction in s.directions)
    return "\n".join([*lines, *steps, ""])


def _sections(mesh: ShellMesh, names: dict[Variant, str], prefix: str) -> Iterator[str]:
    """One section for each element, because each has its own fibre directions. Fills `names` on the way."""
    known: dict[tuple[str, float, float, float], str] = {}
    thickest, extra_listings = _node_shortfall(mesh)
    for number, (laminate, axes) in enumerate(zip(mesh.laminates, mesh.axes, strict=True), 1):
        if isinstance(mesh, BladeMesh):
            yield comment(mesh.zones[number - 1])
        if (listings := 1 + extra_listings * (number == thickest + 1)) > 1:
            yield "** Listed many times, which makes CalculiX reserve enough nodes for this many plies."
        yield "\n".join([f"*ELSET, ELSET=E{number}", *rows([str(number)] * listings, 12)])
        orientations = {angle: f"E{number}_{k}" for k, angle in enumerate(dict.fromkeys(laminate.angles.tolist()), 1)}
        for angle, name in orientations.items():
            c, s = np.cos(np.radians(angle)), np.sin(np.radians(angle))
            yield f"*ORIENTATION, NAME={name}\n{numbers([*(c * axes[0] + s * axes[1]), *(c * axes[1] - s * axes[0])])}"
        yield f"*SHELL SECTION, ELSET=E{number}, COMPOSITE, OFFSET=0"
        rounded, added = _rounded(laminate.equivalent_ply_shear), mesh.added_per_area[number - 1] / laminate.thickness
        added = _rounded(added) if added else 0.0
        for ply, (g13, g23) in zip(laminate.plies, rounded, strict=True):
            if (key := (ply.material.name, g13, g23, added)) not in known:
                plain = re.sub(r"[^A-Z0-9]+", "_", ply.material.name.upper())[:30]
                known[key] = names[ply.material, g13, g23, added] = f"{prefix}M{len(known) + 1}_{plain}"
            yield f"{ply.thickness:.10g},, {known[key]}, {orientations[ply.angle]}"


def _rounded(values: Any) -> Any:
    return np.exp(np.round(np.log(values) / SHEAR_STEP) * SHEAR_STEP).tolist()


def _node_shortfall(mesh: ShellMesh) -> tuple[int, int]:
    """The element with the most plies, and how many more times its set must list it.

    CalculiX reserves 20 nodes for each ply of each listed element. But wherever thickness or normal differ at a node,
    it uses 3 for each ply of the laminate with the most.
    """
    plies = np.bincount(mesh.element_of_ply)
    kinds = np.column_stack([[laminate.thickness for laminate in mesh.laminates], np.round(mesh.axes[:, 2] / 0.15)])
    uses = np.column_stack([mesh.elements.ravel(), np.repeat(kinds, 8, axis=0)])
    lacking = 3 * plies.max() * len(np.unique(uses, axis=0)) - 20 * plies.sum()
    return int(plies.argmax()), max(0, int(np.ceil(lacking / (20 * plies.max()))))


def _elastic(m: Material, g13: float, g23: float) -> list[str]:
    constants = numbers([m.E1, m.E2, m.E3, m.nu12, 0, 0, m.G12, g13])
    return ["*ELASTIC, TYPE=ENGINEERING CONSTANTS", constants, numbers([g23])]


def load_lines(case: LoadCase) -> list[str]:
    distributed = []
    if case.pressures is not None:
        distributed += [f"{e + 1}, P, {case.pressures[e]:.10g}" for e in np.flatnonzero(case.pressures)]
    if strength := float(np.linalg.norm(case.gravity)):
        distributed.append(f"EALL, GRAV, {numbers([strength, *case.gravity / strength])}")
    if spin := case.rotation:
        distributed.append(f"EALL, CENTRIF, {numbers([spin.speed**2, *spin.centre, *spin.axis])}")
    return force_lines(case.forces) + ["*DLOAD"] * bool(distributed) + distributed


def linear_step(case: LoadCase | None, output: str = FIELD_OUTPUT, user: bool = False) -> str:
    """PERTURBATION keeps a user material out of Newton's method."""
    return step(", PERTURBATION" * user, ["*STATIC", *(load_lines(case) if case else []), output])


def newton_step(case: LoadCase, increments: int, large: bool, output: str = "*NODE FILE\nU") -> str:
    """The load rises over a step time of 1, in `increments` steps or more."""
    procedure = f"*STATIC\n{numbers([1 / increments, 1, 0.01 / increments, 1 / increments])}"
    return step(", NLGEOM" * large + f", INC={20 * increments + 100}", [procedure, *load_lines(case), output])


def cyclic_step(case: LoadCase, duration: float, increments: int) -> str:
    """A constant peak load. The user material counts its cycles from the step time."""
    procedure = f"*STATIC, DIRECT\n{numbers([duration / increments, duration])}"
    return step(f", AMPLITUDE=STEP, INC={increments + 1}", [procedure, *load_lines(case), "*NODE FILE\nU"])


def frequency_step(count: int, preloaded: bool = False) -> str:
    return step(", PERTURBATION" * preloaded, [f"*FREQUENCY\n{count}", "*NODE FILE\nU"])


def buckling_step(case: LoadCase, count: int) -> str:
    return step("", [f"*BUCKLE\n{count}, 1e-8, {max(30, 4 * count)}", *load_lines(case), "*NODE FILE\nU"])
