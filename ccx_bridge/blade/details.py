"""The places along a blade at which a shell's stresses are disturbed, and the length at which they are assessed."""

from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from ..arrays import Floats, unit
from .definition import Blade, Layer
from .layup import segments

BESIDE = 1e-6  # in position: just before and just after a detail
SLIGHTEST_STEP = 0.02  # of a wall's stiffness
SLIGHTEST_CREASE, SHARP_CREASE = np.radians([1.0, 6.0])


@dataclass(frozen=True)
class Detail:
    """`severity` runs from 0 to 1. `walls` numbers those that it disturbs: 0 is the skin, and the webs follow.
    `arcs` holds the first arc and the width of each stretch of the skin that it disturbs."""

    position: float
    kind: str
    name: str
    severity: float
    walls: tuple[int, ...] = (0,)
    arcs: tuple[tuple[float, float], ...] = ((0.0, 1.0),)


def mean_radius(blade: Blade, positions: Floats) -> Floats:
    """Of the sections: the radius of a round tube with the same girth."""
    return np.array([blade.shape.section(float(at)).perimeter for at in positions]) / (2 * np.pi)


@lru_cache(maxsize=4)
def details_of(blade: Blade) -> tuple[Detail, ...]:
    """The most severe first."""
    found = [*_web_ends(blade), *_layer_ends(blade), *_creases(blade)]
    return tuple(sorted(found, key=lambda detail: -detail.severity))


def _inner_ends(layer: Layer) -> list[float]:
    return [end for end in layer.span_ends if BESIDE < end < 1 - BESIDE] if layer.courses else []


def _web_ends(blade: Blade) -> list[Detail]:
    found = []
    for wall, web in enumerate(blade.webs, 1):
        for end in sorted({end for layer in blade.layers if layer.web == web.name for end in _inner_ends(layer)}):
            if blade.has_web(web, end - BESIDE) != blade.has_web(web, end + BESIDE):
                feet = tuple((float(foot(end)), 0.0) for foot in (web.suction, web.pressure))
                found.append(Detail(end, "web end", f"the end of web '{web.name}'", 1.0, (0, wall), feet))
    return found


def _stiffnesses(blade: Blade, position: float, web: str | None, arcs: Floats) -> Floats:
    """2 x arcs: a wall's thickness, and its E1 t."""
    values = np.zeros((2, len(arcs)))
    for segment in segments(blade, position, web):
        here = (segment.start <= arcs) & (arcs < segment.end)
        for course in (course for layer in segment.layers for course in layer.courses):
            material, thickness = blade.materials[course.material], course.thickness_at(position)
            stiffest = blade.materials[material.plies[0].material] if hasattr(material, "plies") else material
            values[:, here] += thickness * np.array([[1], [getattr(stiffest, "E1", 0.0)]])
    return values


def _layer_ends(blade: Blade) -> list[Detail]:
    """A layer that tapers to nothing makes no step."""
    found, walls = [], [None, *(web.name for web in blade.webs)]
    for layer in blade.layers:
        for end in _inner_ends(layer):
            start, width = layer.extent(end)
            arcs = (start + width * np.linspace(0.05, 0.95, 9)) % 1
            before, after = (_stiffnesses(blade, end + side * BESIDE, layer.web, arcs) for side in (-1, 1))
            step = float((np.abs(after - before) / np.maximum(np.maximum(before, after), 1e-300)).max())
            if width > 0 and step > SLIGHTEST_STEP and before.any() and after.any():
                name, wall = f"the end of layer '{layer.name}'", walls.index(layer.web)
                found.append(Detail(end, "layer end", name, min(2 * step, 0.99), (wall,), ((start, width),)))
    return found


def _creases(blade: Blade) -> list[Detail]:
    """Where the straight lines of a blade that is not smooth meet."""
    shape, found = blade.shape, []
    places = np.union1d(shape.chord.grid, [station.position for station in shape.stations])
    for place in [] if shape.smooth else places[(places > 1e-3) & (places < 1 - 1e-3)].tolist():
        sections = [shape.section(place + side * 1e-4) for side in (-1, 0, 1)]
        rings = np.array([section.in_space(section.outline[2:-2]) for section in sections])
        before, after = unit(np.diff(rings, axis=0))
        normals = unit(np.cross(np.gradient(rings[1], axis=0), before + after))
        angle = float(np.abs(((after - before) * normals).sum(axis=1)).max())
        if angle > SLIGHTEST_CREASE:
            name = f"a crease of {np.degrees(angle):.2g}° in the surface"
            found.append(Detail(place, "crease", name, min(angle / SHARP_CREASE, 0.98)))
    return found
