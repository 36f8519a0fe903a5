"""A solid section carried along the blade, so that it tapers, twists and bends as the blade does."""

import numpy as np
from scipy.interpolate import RBFInterpolator
from scipy.spatial.distance import cdist

from ..arrays import Floats
from ..blade.definition import Blade, Course, Web
from ..blade.layup import segments
from ..blade.shape import Section
from ..errors import InputError
from .profile import right_of
from .section import Plan, SolidSection
from .stacks import spaced
from .sweep import Sweep
from .web_ends import levels_round_end, void_bricks

SLICES, GROWTH = 7, 0.9  # of a section, were they all as long as the middle one; and towards that from the ends
END_SLICE = 2.5  # over the size of the cells at a refined bond
GUIDES_APART = 0.06  # of the chord: closer guides would stretch a thin trailing edge as its small gap changes


def section_levels(plan: Plan, start: float, end: float) -> Floats:
    """The positions between the slices of a section, with one slice centred on the plan's own.

    Long bricks with incompatible modes pass a held face's disturbance on undamped, so the ends get short ones.
    """
    if plan.at_web_end:
        size = plan.size / plan.blade.shape.length
        reach = min(plan.position - start, end - plan.position)
        levels = levels_round_end(plan.position, reach, size, 2 * reach / SLICES / plan.fineness)
        return np.array([start, *levels[1:-1], end])
    # on a scale of 0 to 2 from the start to the end
    longest = 2 / SLICES / plan.fineness
    shortest = END_SLICE * plan.size / plan.blade.shape.length / (end - start) * 2
    half = spaced(np.array([0, 1 - longest / 2]), np.zeros(1), min(shortest, longest), longest, GROWTH)
    return np.interp([*half, *(2 - half[::-1])], range(3), [start, plan.position, end])


def lofted(section: SolidSection, positions: Floats) -> Sweep:
    """The profile is exact at its own position. Elsewhere a thin-plate spline moves it, guided by points on the mould
    line and, where there is room, on the skin's inner face."""
    blade, middle = section.plan.blade, section.plan.position
    webs = [web for web in blade.webs if blade.has_web(web, middle)]
    outline = blade.shape.section(middle)
    landmarks = _landmarks(blade, webs, middle)
    arcs = _spread(outline, np.concatenate([landmarks, np.linspace(0, 1, 80)]))
    zones = segments(blade, middle)
    under = [next(zone for zone in zones if zone.end >= arc).layers for arc in arcs]
    courses = [[course for layer in layers for course in layer.courses] for layers in under]

    def guides(position: float) -> tuple[Section, Floats, Floats]:
        there = blade.shape.section(position)
        moved = np.interp(arcs, np.sort(landmarks), _landmarks(blade, webs, position)[np.argsort(landmarks)])
        inwards = right_of(there.at((moved + 0.005) % 1) - there.at((moved - 0.005) % 1))
        depths = np.array([_thickness(own, position, middle) for own in courses])
        return there, there.at(moved), there.at(moved) + depths[:, None] * inwards

    _, outer, inner = guides(middle)
    to_others = cdist(inner, inner) + outline.chord * np.eye(len(arcs))
    free = (to_others.min(axis=1) > GUIDES_APART * outline.chord / 2) & (np.abs(arcs - 0.5) < 0.4)
    sources = np.concatenate([outer, inner[free]])
    levels = []
    for there, outer, inner in map(guides, positions):
        spline = RBFInterpolator(sources, np.concatenate([outer, inner[free]]))
        levels.append(there.in_space(spline(section.profile.points)))
    void = void_bricks(blade, section.profile, positions)
    sweep = Sweep(section.profile, positions, np.array(levels), outline.axes[2], void=void)
    if (sweep.mesh.volumes <= 0).any():
        raise InputError("the blade's shape changes too fast for a solid section: make 'solid.length' smaller")
    return sweep


def _landmarks(blade: Blade, webs: list[Web], position: float) -> Floats:
    feet = [float(side(position)) for web in webs for side in (web.suction, web.pressure)]
    return np.array([0, blade.shape.section(position).leading_edge, *feet, 1])


def _spread(outline: Section, arcs: Floats) -> Floats:
    """Those of the arcs that are not close to an earlier one."""
    points, kept = outline.at(arcs), [0]
    for index, point in enumerate(points):
        if np.linalg.norm(points[kept] - point, axis=1).min() > GUIDES_APART * outline.chord:
            kept.append(index)
    return arcs[kept]


def _thickness(courses: list[Course], position: float, middle: float) -> float:
    """Of the courses that lie at `middle`. One that ends before `position` is carried on."""
    own = [course for course in courses if course.thickness_at(middle)]
    return sum(max(float(course.thickness(position)), 0.0) for course in own)
