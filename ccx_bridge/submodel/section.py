"""A blade's section with its real ply thicknesses, its web feet and its adhesive, as a plane mesh."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import partial
from itertools import pairwise, takewhile

import numpy as np

from ..arrays import Floats, Ints, interpolate_points, unit
from ..blade.definition import Blade, Web
from ..errors import InputError, located
from ..materials.laminate import Ply
from .joints import Bonding, Foot, Joint
from .profile import Builder, Profile, ThicknessLine, cross, right_of
from .skin import GROWTH, Skin, Tail, line_places, skin_of, tail_of
from .stacks import Stack, gathered, graded, heights, peeled, spaced, thickness
from .walls import ScarfedWall, wall_of

SKINS = {True: "suction skin", False: "pressure skin"}
FLANGE = "flange"
WEB_COLUMNS = 5
TAIL_LAYERS = np.array([0.15, 0.35, 0.35, 0.15])  # of the adhesive's thickness, where the trailing edge is refined


@dataclass(frozen=True)
class Plan:
    """Cells have `size` at the edges of the joint `focus`, where the `sheets` plies next to the bond are kept apart.

    `at_web_end`, the position lies half that size within the end of the focus's web."""

    blade: Blade
    position: float
    bonding: Bonding
    size: float
    focus: Joint | None = None
    sheets: int = 3
    fineness: float = 1.0
    at_web_end: bool = False


@dataclass(frozen=True, eq=False)
class SolidSection:
    """Each node moves with a wall of the shell (numbered as in BladeMesh), at the middle of its two `anchors`."""

    plan: Plan
    profile: Profile
    wall: Ints
    anchors: Ints
    tail: Tail
    skin: Skin

    def column_centres(self, points: Floats) -> Floats:
        """For each cell, the middle of the wall that it belongs to, with the profile's nodes at `points`."""
        return points[self.anchors].mean(axis=1)[self.profile.cells].mean(axis=1)


def solid_section(plan: Plan) -> SolidSection:
    with located(f"no solid section can be built at {plan.blade.shape.span(plan.position):.4g} m span"):
        return _SectionMesher(plan).built()


class _SectionMesher:
    def __init__(self, plan: Plan) -> None:
        self.plan, self.builder = plan, Builder()
        self.section = plan.blade.shape.section(plan.position)
        self.ties: dict[int, tuple[int, int, int]] = {}
        skin = partial(wall_of, plan.blade, plan.position, None, self.section.perimeter)
        self.tail = tail_of(self.section, skin(lambda plies, _: gathered(plies)), plan.bonding)
        self.webs = {web: self._web_wall(web) for web in plan.blade.webs if plan.blade.has_web(web, plan.position)}
        self.feet = {(web, side): self._foot(web, side) for web in self.webs for side in (True, False)}
        self._check_bonds_are_apart()
        focus = [foot for foot in self.feet.values() if foot.joint == plan.focus]
        self.fine_at = np.concatenate([[], *((*foot.ends, *foot.faces[[0, -1]]) for foot in focus)])
        self.bonded = np.array([foot.ends for foot in focus]).reshape(-1, 2)
        if plan.focus and not plan.focus.web:
            self.fine_at, self.bonded = self.tail.bond_edges, self.tail.bond_edges.reshape(2, 2)
        self.wall = skin(self._skin_stack)

    def built(self) -> SolidSection:
        plan, tail, feet = self.plan, self.tail, list(self.feet.values())
        places = line_places(self.section, self.wall, tail, feet, self.fine_at, plan.size, plan.fineness)
        strips = [(_within(places, *foot.ends), foot.joint, foot.flange) for foot in feet]
        ends = _within(places, *tail.bond_edges[:2]), _within(places, *tail.bond_edges[2:])
        if not tail.thin:
            strips.append(([*ends[1], *ends[0]], Joint(), _face(gathered(self.wall.stacks[0]))))
        under = np.zeros(len(places))
        for indices, _, flange in strips:
            under[indices] = plan.bonding.thickness + thickness(flange)
        skin = skin_of(self.section, self.wall, tail, places, plan.bonding.thickness, under)
        lines = self._skin_lines(skin)
        tops = {joint: self._strip(skin, lines, indices, joint, flange) for indices, joint, flange in strips}
        if tail.thin:
            self._wedge([lines[k] for k in ends[0]], [lines[k] for k in ends[1][::-1]])
        else:
            self._butt(lines[-1], lines[0])
        for web in self.webs:
            both = self.feet[web, True], self.feet[web, False]
            top, bottom = ([tops[foot.joint][k] for k in _within(places, *foot.faces[[0, -1]])] for foot in both)
            self._web(web, top[::-1], bottom)
        ties = np.array([self.ties[node] for node in range(len(self.ties))])
        profile = self.builder.profile()
        _check_fit(profile)
        return SolidSection(plan, profile, ties[:, 0], ties[:, 1:], tail, skin)

    def _refined(self, joint: Joint) -> bool:
        return self.plan.focus is not None and self.plan.focus.bond == joint.bond

    def _skin_stack(self, plies: Sequence[Ply], extent: Floats) -> Stack:
        if not ((self.bonded[:, 0] < extent[1]) & (self.bonded[:, 1] > extent[0])).any():
            return gathered(plies)
        return graded(peeled(plies, self.plan.sheets), self.plan.size, [thickness(plies)])

    def _web_chord(self, web: Web) -> Floats:
        return self.section.at(np.array([web.suction(self.plan.position), web.pressure(self.plan.position)]))

    def _web_wall(self, web: Web) -> ScarfedWall:
        def meshed(plies: Sequence[Ply], extent: Floats) -> Stack:
            refined = self.plan.focus and self.plan.focus.web == web.name
            return graded(gathered(plies), self.plan.size, [0, thickness(plies)]) if refined else gathered(plies)

        height = float(np.linalg.norm(np.diff(self._web_chord(web), axis=0)))
        return wall_of(self.plan.blade, self.plan.position, web.name, height, meshed)

    def _foot(self, web: Web, suction: bool) -> Foot:
        arc = float((web.suction if suction else web.pressure)(self.plan.position))
        stack = self.webs[web].stacks[0 if suction else -1]
        web_ends = self._web_chord(web)
        skin_ends = self.section.at(arc + np.array([-1e-3, 1e-3]))
        along_web = unit(web_ends[1] - web_ends[0])
        along_skin = unit(skin_ends[1] - skin_ends[0])
        sine = abs(float(cross(along_web, along_skin)))  # a leaning web's foot is t / sin wide
        offsets = (heights(stack) - thickness(stack) / 2) / max(sine, 0.3)
        faces = np.sort(arc * self.section.perimeter + (-offsets if suction else offsets))
        ends = faces[[0, -1]] + self.plan.bonding.overhang * np.array([-1, 1])
        return Foot(Joint(web.name, suction), faces, ends, _face(gathered(stack)))

    def _check_bonds_are_apart(self) -> None:
        edges = self.tail.bond_edges
        bonds = [(Joint().bond, edges[:2]), (Joint().bond, edges[2:])]
        bonds += [(foot.joint.bond, foot.ends) for foot in self.feet.values()]
        for (name, (_, end)), (other, (start, _)) in pairwise(sorted(bonds, key=lambda bond: bond[1].mean())):
            if start <= end:
                what = "is wider than the section" if name == other else f"overlaps the {other}"
                raise InputError(f"the {name} {what}: make the joints' overhang or tail_width smaller")

    def _line(self, points: Floats, stack: Stack, wall: int) -> ThicknessLine:
        nodes = self.builder.nodes(points)
        self.ties |= dict.fromkeys(nodes, (wall, nodes[0], nodes[-1]))
        return ThicknessLine(nodes, stack)

    def _hung(self, points: Floats, line: ThicknessLine) -> list[int]:
        """New nodes that move with a line of the skin."""
        nodes = self.builder.nodes(points)
        self.ties |= dict.fromkeys(nodes, self.ties[line.nodes[0]])
        return nodes

    def _skin_lines(self, skin: Skin) -> list[ThicknessLine]:
        lines = [
            self._line(outer + np.outer(heights(stack), inwards), stack, 0)
            for outer, inwards, stack in zip(skin.outer, skin.inwards, skin.stacks, strict=True)
        ]
        for place, (left, right) in zip(skin.places[1:], pairwise(lines), strict=True):
            self.builder.column(left, right, SKINS[bool(place <= self.section.leading_edge * self.section.perimeter)])
        return lines

    def _strip(
        self, skin: Skin, lines: list[ThicknessLine], indices: list[int], joint: Joint, flange: Stack
    ) -> dict[int, int]:
        """Lays adhesive and a flange under some lines of the skin. Returns the flange's last node under each."""
        count = 2 if self._refined(joint) else 1
        glue = (self.plan.bonding.layer(self.plan.bonding.thickness / count),) * count
        columns = {}
        for k in indices:
            inner = lines[k].nodes[-1]
            points = self.builder.points[inner] + np.outer(heights((*glue, *flange))[1:], skin.inwards[k])
            columns[k] = [inner, *self._hung(points, lines[k])]
        for left, right in pairwise(columns.values()):
            self.builder.column(
                ThicknessLine(left[: count + 1], glue), ThicknessLine(right[: count + 1], glue), joint.bond
            )
            self.builder.column(ThicknessLine(left[count:], flange), ThicknessLine(right[count:], flange), FLANGE)
        return {k: nodes[-1] for k, nodes in columns.items()}

    def _wedge(self, suction: list[ThicknessLine], pressure: list[ThicknessLine]) -> None:
        shares = TAIL_LAYERS if self._refined(Joint()) else np.ones(1)
        lines = []
        for upper, lower in zip(suction, pressure, strict=True):
            first, last = self.builder.at([upper.nodes[-1], lower.nodes[-1]])
            between = self._hung(first + np.outer(np.cumsum(shares)[:-1], last - first), upper)
            lines.append(
                ThicknessLine([upper.nodes[-1], *between, lower.nodes[-1]], (self.plan.bonding.layer(),) * len(shares))
            )
        for left, right in pairwise(lines):
            self.builder.column(left, right, Joint().bond)

    def _butt(self, *ends: ThicknessLine) -> None:
        left, right = (
            ThicknessLine(end.nodes, tuple(self.plan.bonding.layer(p.thickness) for p in end.stack)) for end in ends
        )
        self.builder.column(left, right, Joint().bond)

    def _web(self, web: Web, top: list[int], bottom: list[int]) -> None:
        """`top` and `bottom` are the nodes of its flanges that it stands on, from the leading edge back."""
        plan, wall = self.plan, self.webs[web]
        ends = self.builder.at(top), self.builder.at(bottom)
        chord = self._web_chord(web)[1] - self._web_chord(web)[0]
        height = float((ends[1].mean(axis=0) - ends[0].mean(axis=0)) @ unit(chord))  # between the flanges
        whole = np.linalg.norm(chord)  # between the mould lines
        if height <= 0:
            raise InputError(f"the skins and bonds leave web '{web.name}' no height")
        fine_at = np.array([at for at, side in ((0, True), (height, False)) if plan.focus == Joint(web.name, side)])
        fixed = np.unique([0, height, *wall.scarfs.ravel() * height / whole])
        shares = spaced(fixed, fine_at, plan.size, height / WEB_COLUMNS / plan.fineness, GROWTH)[1:-1] / height
        lines, end_stacks = [], (wall.stacks[0], wall.stacks[-1])
        for share in shares:
            stack = wall.stack_at(share * whole)
            across = heights(stack) / thickness(stack)
            first, last = (_along(points, end, across) for points, end in zip(ends, end_stacks, strict=True))
            thicker = thickness(stack) - np.interp(share, [0, 1], [thickness(end) for end in end_stacks])
            points = first + share * (last - first) + np.outer((across - 0.5) * thicker, right_of(chord))
            lines.append(self._line(points, stack, 1 + plan.blade.webs.index(web)))
        for left, right in pairwise([ThicknessLine(top, end_stacks[0]), *lines, ThicknessLine(bottom, end_stacks[1])]):
            self.builder.column(left, right, f"web '{web.name}'")


def _within(places: Floats, start: float, end: float) -> list[int]:
    return np.flatnonzero((places > start - 1e-9) & (places < end + 1e-9)).tolist()


def _along(points: Floats, stack: Stack, shares: Floats) -> Floats:
    return interpolate_points(shares * thickness(stack), heights(stack), points)


def _face(stack: Stack) -> Stack:
    """A wall's fibre plies up to its core, or all of them: what a flange is made of."""
    face = takewhile(lambda ply: ply.material.kind != "core", stack)
    plies = [ply for ply in face if ply.material.kind != "coating"] or stack[-1:]
    return tuple(replace(ply, label=f"flange of {ply.label}") for ply in plies)


def _check_fit(profile: Profile) -> None:
    import shapely

    if (folded := np.flatnonzero(profile.folded())).size:
        raise InputError(f"there is no room for {profile.plies[folded[0]].label} in the {profile.bodies[folded[0]]}")
    cells = shapely.buffer(shapely.polygons(profile.corners), -1e-7)
    first, second = shapely.STRtree(cells).query(cells, "intersects")
    if (overlaps := np.flatnonzero(first != second)).size:
        names = dict.fromkeys(profile.bodies[cell] for cell in (first[overlaps[0]], second[overlaps[0]]))
        raise InputError(f"the laminates are too thick: the {' and the '.join(names)} would overlap")
