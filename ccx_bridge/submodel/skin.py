"""The lines through a section's skin: where they stand, which way they point, and what they pass through."""

from dataclasses import dataclass, replace

import numpy as np

from ..arrays import Floats, unit
from ..blade.airfoil import turning_angles
from ..blade.shape import Section
from ..errors import InputError
from ..mesh.columns import tail_corners
from .joints import Bonding, Foot
from .profile import cross, right_of
from .stacks import Stack, spaced, thickness
from .walls import ScarfedWall

COLUMNS = 48  # round a section, where nothing asks for more
TURN = np.radians(15)  # the most that one column turns
GROWTH = 0.6
FAN = 2.5  # lines fan out round a corner over this many times their length
LEAST_CORE = 0.1  # the share of a core that is left where the skins have no room
FREE_FROM = 0.5  # of a side, from the trailing edge: ahead of this the skins must have room


@dataclass(frozen=True)
class Tail:
    """The skin runs from `first` to `last`. A thin tail bonds its two sides to each other over `width`. A blunt one
    is a butt joint, backed by a strap that reaches `width` to either side."""

    first: float
    last: float
    width: float
    thin: bool

    @property
    def bond_edges(self) -> Floats:
        return np.array([self.first, self.first + self.width, self.last - self.width, self.last])


@dataclass(frozen=True)
class Skin:
    """A node at depth d lies at `outer` + d `inwards`. `raised` is how far each line was moved out of the mould line,
    and `kept` the share of its plies' thickness that it had room for."""

    places: Floats
    outer: Floats
    inwards: Floats
    stacks: list[Stack]
    raised: Floats
    kept: Floats


def _at(section: Section, places: Floats) -> Floats:
    return section.at(places / section.perimeter)


def _facing(section: Section, tail: Tail, wall: ScarfedWall, distance: float) -> tuple[float, float]:
    """At a distance from the trailing edge: the gap between the sides' laminates, and the cosine of their slope."""
    places = np.array([tail.first + distance, tail.last - distance])
    step = tail.width / 2
    ahead, behind = (_at(section, (places + way).clip(tail.first, tail.last)) for way in (step, -step))
    normals = right_of(ahead - behind)
    suction, pressure = _at(section, places)
    across = unit(normals[0] - normals[1])
    cosine = float(normals[0] @ across)
    between_mould_lines = float((pressure - suction) @ across)
    laminates = sum(thickness(wall.stack_at(at)) for at in places)
    return between_mould_lines - cosine * laminates, cosine


def tail_of(section: Section, wall: ScarfedWall, bonding: Bonding) -> Tail:
    first, last = np.array(tail_corners(section)) * section.perimeter
    thin = Tail(first, last, bonding.tail_width, True)
    gap, cosine = _facing(section, thin, wall, 0.0)
    if gap < thin.width and cosine > 0.75:
        return thin
    half = bonding.thickness / 2
    return Tail(half, section.perimeter - half, min(thin.width / 2, gap / 3 if gap >= thin.width else np.inf), False)


def line_places(
    section: Section, wall: ScarfedWall, tail: Tail, feet: list[Foot], fine_at: Floats, size: float, fineness: float
) -> Floats:
    """Lines follow the bonds, then corners and scarfs unless one is close. In a thin tail they face each other."""
    turns = np.abs(turning_angles(section.outline[:-1]))
    places = section.arcs[:-1] * section.perimeter
    corners = [k for k in (1, len(places) - 1, *section.corner_points) if turns[k] > TURN]
    turns[[0, *corners]] = 0
    turned = np.cumsum(turns)
    half = section.perimeter / COLUMNS / 4
    # κ = dθ/ds, and a column is at most TURN / κ wide
    curvature = (np.interp(places + half, places, turned) - np.interp(places - half, places, turned)) / (2 * half)
    largest = 1 / np.maximum(curvature / TURN, COLUMNS / section.perimeter) / fineness
    fixed = np.concatenate([tail.bond_edges, *(foot.lines for foot in feet)])
    optional = [(place, size / 4) for place in places[corners]]
    optional += [(place, max(np.ptp(scarf) / 5, size / 2)) for scarf in wall.scarfs for place in scarf]
    for place, closest in optional:
        if tail.first < place < tail.last and np.abs(fixed - place).min() > closest:
            fixed = np.append(fixed, place)
    found = spaced(np.sort(fixed), fine_at, size, (places, largest), GROWTH)
    for foot in feet:
        found = np.union1d(found[(found < foot.faces[0]) | (found > foot.faces[-1])], foot.faces)
    if not tail.thin:
        return found
    bonded = found[found <= tail.bond_edges[1]]
    between = found[(found > tail.bond_edges[1]) & (found < tail.bond_edges[2])]
    return np.concatenate([bonded, between, tail.last - (bonded[::-1] - tail.first)])


def skin_of(section: Section, wall: ScarfedWall, tail: Tail, places: Floats, gap: float, under: Floats) -> Skin:
    """`gap` is the least between the sides of a thin tail, and `under` the thickness that is bonded under each line."""
    stacks, raised = [wall.stack_at(place) for place in places], np.zeros_like(places)
    if tail.thin:
        stacks, raised = _with_room(section, wall, tail, places, gap)
    depths = np.array([thickness(stack) for stack in stacks]) + under
    reach = (FAN * depths - np.abs(places[:, None] - places) / 2).max(axis=1)
    ends = places + reach, places - reach
    ahead, behind = (
        _at(section, at.clip(tail.first, tail.last) if tail.thin else at % section.perimeter) for at in ends
    )
    outer = _at(section, places)
    inwards = right_of(ahead - behind)
    normals = np.pad(right_of(np.diff(outer, axis=0)), ((1, 1), (0, 0)), mode="edge")
    cosines = (inwards * (normals[1:] + normals[:-1]) / 2).sum(axis=1, keepdims=True)
    inwards /= np.maximum(cosines, 0.4)  # a slanting line is t / cos long
    outer = outer - raised[:, None] * inwards
    kept = _kept_apart(outer, depths[:, None] * inwards)
    return Skin(places, outer, inwards * kept[:, None], stacks, raised, kept)


def _with_room(
    section: Section, wall: ScarfedWall, tail: Tail, places: Floats, gap: float
) -> tuple[list[Stack], Floats]:
    """Where the sides would meet, their cores are thinned. If that is not enough, they are moved apart."""
    distances = np.minimum(places - tail.first, tail.last - places).round(9)
    stacks, raised = [], np.zeros(len(places))
    for index, (place, distance) in enumerate(zip(places, distances, strict=True)):
        stack, lack = wall.stack_at(place), 0.0
        if distance < FREE_FROM * (tail.last - tail.first) / 2:
            found, cosine = _facing(section, tail, wall, distance)
            lack = max(gap - found, 0.0) / cosine
        both = (*wall.stack_at(tail.first + distance), *wall.stack_at(tail.last - distance))
        cores = thickness([ply for ply in both if ply.material.kind == "core"])
        kept = max(1 - lack / cores, LEAST_CORE) if cores else 1.0
        stacks.append(
            tuple(replace(p, thickness=p.thickness * kept) if p.material.kind == "core" else p for p in stack)
        )
        raised[index] = max(lack - (1 - kept) * cores, 0.0) / 2
    return stacks, np.where(distances >= distances[:, None], raised, 0).max(axis=1)


def _kept_apart(outer: Floats, lines: Floats) -> Floats:
    """The share of each line's length at which it does not cross its neighbours, as in a tight nose."""
    shares, edges = np.ones(len(outer)), np.diff(outer, axis=0)
    while shares.min() > 0.3:
        inner = np.diff(outer + shares[:, None] * lines, axis=0)
        crossed = np.any([cross(side, inner) < 0.1 * cross(side, edges) for side in (lines[1:], lines[:-1])], axis=0)
        if not crossed.any():
            return shares
        shares[np.append(crossed, False) | np.append(False, crossed)] *= 0.95
    raise InputError("the skin is too thick for the curve of the mould line")
