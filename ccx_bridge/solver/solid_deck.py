"""CalculiX decks for solid meshes. Their cohesive elements are thin bricks of our user material."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from ..arrays import Flags, Floats, Ints, unit
from ..materials import cohesive
from ..materials.elasticity import Blend, nu13
from ..materials.interface import InterfaceEntry
from ..materials.material import Material
from ..mesh.solid import Bonds, SolidMesh
from .keywords import comment, element_lines, force_lines, heading, node_lines, numbers, rows, step, user_material

THINNESS = 1e-3  # a cohesive brick's thickness over the shortest edge beside it
NO_MASS = ("*DENSITY", "1e-6")
UMAT_VARIABLES = cohesive.STATE_SIZE + 7


@dataclass(frozen=True)
class UmatStepping:
    """What the UMAT alone needs, in units of step time: its viscosity, and its rate of cycles with their ratio R."""

    viscosity: float = 0.0
    cycle_rate: float = 0.0
    ratio: float = 0.0


def solid_deck(
    title: str,
    mesh: SolidMesh,
    steps: Sequence[str],
    cracked: Flags | None = None,
    stepping: UmatStepping | None = None,
) -> str:
    """Stock CalculiX runs it if there are no cohesive elements. `cracked` ones only keep their faces apart."""
    return "\n".join([*heading(title), *_body(mesh, cracked, stepping or UmatStepping()), *steps, ""])


def bond_lines(bonds: Bonds, nodes: int, elements: int, user: bool) -> Iterator[str]:
    """The bonds of a shell model with so many nodes and elements. Without `user`, their cohesive bricks are elastic.

    The adhesive has no incompatible modes: with them, a slip that changes sign along a brick would cost nothing.
    """
    yield "**\n** Bond lines. The faces of each piece follow the edges of two shells."
    cracked = np.repeat(bonds.cracked, len(bonds.solid.bricks) // len(bonds.cracked))
    yield from _body(bonds.solid, cracked, UmatStepping() if user else None, nodes, elements, "C3D8")
    yield "*EQUATION"
    for row in np.flatnonzero(np.diff(bonds.links.indptr)):
        own = slice(*bonds.links.indptr[row : row + 2])
        terms = zip([3 * nodes + row, *bonds.links.indices[own]], [-1, *bonds.links.data[own]], strict=True)
        words = [f"{dof // 3 + 1}, {dof % 3 + 1}, {weight:.12g}" for dof, weight in terms]
        yield from [str(len(words)), *rows(words, 3)]


def _body(
    mesh: SolidMesh,
    cracked: Flags | None,
    stepping: UmatStepping | None,
    first_node: int = 0,
    first_element: int = 0,
    brick: str = "C3D8I",
) -> Iterator[str]:
    nodes, thickness = _opened(mesh)
    labels, (is_wedge, wedges) = first_element + 1 + np.arange(len(mesh.bricks)), _wedges(mesh.bricks)
    yield from node_lines(nodes, first_node)
    yield from element_lines(brick, "SOLID", labels[~is_wedge], first_node + mesh.bricks[~is_wedge])
    yield from element_lines("C3D6", "SOLID", labels[is_wedge], first_node + wedges)
    for number, material in enumerate(mesh.materials, 1):
        yield from [comment(material.name), f"*MATERIAL, NAME=M{number}", *_elastic(material), *NO_MASS]
    yield from _sections("S", labels, [f"M{number + 1}" for number in mesh.material_of], mesh.axes)
    # An element whose faces share some nodes, on the rim of a cut, is still thick at its integration points.
    cracked = np.zeros(len(mesh.cohesive), bool) if cracked is None else cracked
    kept = np.flatnonzero((mesh.cohesive[:, :4] != mesh.cohesive[:, 4:]).any(axis=1) & (~cracked | bool(stepping)))
    labels, kinds = labels[-1] + 1 + np.arange(len(kept)), (2 * mesh.interface_of + cracked)[kept]
    names = {kind: f"{'USER_' * bool(stepping)}I{kind}" for kind in np.unique(kinds)}
    yield from element_lines("C3D8", "COHESIVE", labels, first_node + mesh.cohesive[kept])
    for kind, name in names.items():
        constants = _cohesive(mesh.interfaces[kind // 2], bool(kind % 2), thickness, stepping)
        yield from [f"*MATERIAL, NAME={name}", *constants, *NO_MASS]
    frames = mesh.frames[mesh.pair_of_point.reshape(-1, 4)[kept]]
    normal = unit(frames[:, :, 2].sum(axis=1))
    second = unit(np.cross(normal, frames[:, 0, 0]))
    yield from _sections("C", labels, [names[kind] for kind in kinds], np.stack([np.cross(second, normal), second], 1))


def _opened(mesh: SolidMesh) -> tuple[Floats, float]:
    """The nodes, with each pair moved apart by the cohesive bricks' thickness."""
    if not len(mesh.cohesive):
        return mesh.nodes, 0.0
    beside = mesh.nodes[mesh.bricks[np.isin(mesh.bricks, mesh.pairs).any(axis=1)]]
    edges = np.linalg.norm(beside[:, [1, 2, 3, 0, 4, 5, 6, 7]] - beside[:, [0, 1, 2, 3, 0, 1, 2, 3]], axis=2)
    thickness, nodes = max(THINNESS * float(edges[edges > 0].min()), 1e-8), mesh.nodes.copy()
    np.add.at(nodes, mesh.pairs, thickness / 2 * np.array([[-1], [1]]) * mesh.frames[:, None, 2])
    return nodes, thickness


def _wedges(bricks: Ints) -> tuple[Flags, Ints]:
    """Which bricks are collapsed, and their six nodes."""
    is_wedge, wedges = np.zeros(len(bricks), bool), np.zeros((len(bricks), 6), int)
    for turned in (bricks, bricks[:, [0, 4, 5, 1, 3, 7, 6, 2]], bricks[:, [0, 3, 7, 4, 1, 2, 6, 5]]):
        faces = turned.reshape(-1, 2, 4)
        kept = (faces != np.roll(faces, 1, axis=2)).any(axis=1)
        found = kept.sum(axis=1) == 3
        wedges[found], is_wedge = turned[found][np.tile(kept[found], 2)].reshape(-1, 6), is_wedge | found
    return is_wedge, wedges[is_wedge]


def _elastic(m: Material | Blend) -> list[str]:
    if isinstance(m, Blend):
        kind, values = "ANISO", m.stiffness[np.tril_indices(6)].tolist()
    else:
        kind, values = "ENGINEERING CONSTANTS", [m.E1, m.E2, m.E3, m.nu12, nu13(m), m.nu23, m.G12, m.G13, m.G23]
    return [f"*ELASTIC, TYPE={kind}", *rows([f"{value:.10g}" for value in values], 8)]


def _sections(prefix: str, labels: Ints, materials: list[str], axes: Floats) -> Iterator[str]:
    groups: dict[tuple[Any, ...], list[str]] = {}
    for label, material, own in zip(
        labels.tolist(), materials, (axes[:, :2].reshape(-1, 6).round(9) + 0.0).tolist(), strict=True
    ):
        groups.setdefault((material, *own), []).append(str(label))
    for number, ((material, *directions), members) in enumerate(groups.items(), 1):
        name = f"{prefix}{number:06d}"
        yield from [f"*ELSET, ELSET={name}", *rows(members, 12), f"*ORIENTATION, NAME={name}", numbers(directions)]
        yield f"*SOLID SECTION, ELSET={name}, MATERIAL={material}, ORIENTATION={name}"


def _cohesive(interface: InterfaceEntry, cracked: bool, thickness: float, stepping: UmatStepping | None) -> list[str]:
    if stepping:
        card = cohesive.cohesive_card(
            interface,
            stepping.ratio,
            cracked,
            thickness=thickness,
            viscosity=stepping.viscosity,
            cycle_rate=stepping.cycle_rate,
        )
        return user_material(card, UMAT_VARIABLES)
    card = cohesive.cohesive_card(interface, 0, cracked)
    point = cohesive.CohesivePoints(card[None], np.zeros(1, int))
    shear, _, normal = thickness * point.response(point.new_states(), np.zeros((1, 3))).secant[0]
    return _elastic(Blend("", np.diag([1, 1, normal, 1, shear, shear])))


def boundary_lines(held: Flags, prescribed: Floats | None = None) -> list[str]:
    values = np.zeros(held.shape) if prescribed is None else prescribed
    return ["*BOUNDARY", *(f"{n + 1}, {k + 1}, {k + 1}, {values[n, k]:.10g}" for n, k in np.argwhere(held))]


def solid_step(held: Flags, forces: Floats | None = None, prescribed: Floats | None = None) -> str:
    """One static case, with its results in the .frd file."""
    loads = [*boundary_lines(held, prescribed), *([] if forces is None else force_lines(forces))]
    return step(", INC=1000", ["*STATIC", *loads, "*NODE FILE\nU\n*EL FILE\nS, E"])


def stroke_step(held: Flags, pattern: Floats, stroke: float, increments: int, large: bool = False) -> str:
    """Drives the displacement on which the forces `pattern` do work to `stroke`.

    It is that of an extra node. The .dat file lists it, and the reactions of the supports.
    """
    driver = len(held) + 1
    terms = [f"{n + 1}, {k + 1}, {pattern[n, k]:.10g}" for n, k in np.argwhere((pattern != 0) & ~held)]
    lines = [f"*NODE, NSET=DRIVER\n{driver}, 0, 0, 0", f"*EQUATION\n{len(terms) + 1}"]
    lines += [*rows([*terms, f"{driver}, 1, -1"], 3), *boundary_lines(held)]
    lines += ["*NSET, NSET=HELD", *rows([str(node + 1) for node in np.flatnonzero(held[:, [0, 2]].any(axis=1))], 12)]
    procedure = f"*STATIC\n{numbers([1 / increments, 1, 1e-4 / increments, 1 / increments])}"
    patience = "*CONTROLS, PARAMETERS=TIME INCREMENTATION\n20, 30, , 40, 15, , , 12"
    output = "*NODE PRINT, NSET=DRIVER\nU\n*NODE PRINT, NSET=HELD, TOTALS=YES\nRF"
    body = [procedure, patience, f"*BOUNDARY\n{driver}, 1, 1, {stroke:.10g}", output]
    return "\n".join([*lines, step(", NLGEOM" * large + f", INC={100 * increments}", body)])
