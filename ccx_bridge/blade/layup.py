"""Cutting a blade's layers into zones, and stacking their plies."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import pairwise

import numpy as np

from ..materials.knock_down import knocked_down
from ..materials.laminate import Laminate, Ply
from ..materials.material import Fabric, FabricPly, Material
from .definition import THINNEST, Blade, Layer


@dataclass(frozen=True)
class Segment:
    """A stretch of one section's skin, or of a web's height, over which the same layers lie."""

    start: float
    end: float
    layers: tuple[Layer, ...]


def segments(blade: Blade, position: float, web: str | None = None) -> list[Segment]:
    extents = {
        layer: layer.extent(position) for layer in blade.layers if layer.web == web and layer.is_present(position)
    }
    edges = [edge % 1 for start, width in extents.values() if 0 < width < 1 for edge in (start, start + width)]
    found = []
    for start, end in pairwise(np.unique(np.round([0, 1, *edges], 7))):
        stack: list[Layer] = []
        for layer, (first, width) in extents.items():
            if ((start + end) / 2 - first) % 1 < width:
                stack = [layer] if layer.replaces else [*stack, layer]
        found.append(Segment(float(start), float(end), tuple(stack)))
    return found


def zone_name(layers: Sequence[Layer]) -> str:
    return " + ".join(dict.fromkeys(layer.name for layer in layers))


def lies_in(zones: str, zone: str) -> bool:
    """Whether a zone_name such as 'cap + cap plies' has that one. A name may itself hold a plus."""
    return f" + {zone} + " in f" + {zones} + "


def plies_of(blade: Blade, layer: Layer, positions: Sequence[float], on_suction_side: bool) -> list[Ply]:
    """A layer's plies, with fabrics opened up and the thickness averaged over `positions`.

    A laminate's normal points inwards (in a web, to the trailing edge), which fixes the sign of its angles.
    """
    sign = -1 if layer.web is None and (on_suction_side or layer.helical) else 1
    plies: list[Ply] = []
    for course in layer.courses:
        thickness = sum(map(course.thickness_at, positions)) / len(positions)
        material, angle = blade.materials[course.material], float(course.angle(sum(positions) / len(positions)))
        for part in material.plies if isinstance(material, Fabric) else [FabricPly(material.name, 0.0, 1.0)]:
            plain = blade.materials[part.material]
            assert isinstance(plain, Material)
            typed = "" if plain.isotropic else f" {float(course.angle.values.mean()) + part.angle:.3g}°"
            label = f"{layer.name}, ply {len(plies) + 1} ({plain.name}{typed})"
            turned = 0.0 if plain.isotropic else sign * (angle + part.angle) + 0.0
            plies.append(Ply(plain, thickness * part.share, turned, label))
    if len(plies) == 1:
        plies = [replace(plies[0], label=plies[0].label.replace(", ply 1 (", " (", 1))]
    return [ply for ply in plies if ply.thickness > THINNEST]


def stacked(plies: Sequence[Ply], layers: Sequence[Layer] = ()) -> Laminate:
    """Neighbours of one material and angle become one ply, under the thicker one's name.

    The plies are weakened by the smallest knock-down factors among the wall's `layers`.
    """
    merged: list[Ply] = []
    for ply in plies:
        if merged and merged[-1].material is ply.material and merged[-1].angle == ply.angle:
            thicker = ply if ply.thickness > merged[-1].thickness else merged[-1]
            merged[-1] = replace(thicker, thickness=ply.thickness + merged[-1].thickness)
        else:
            merged.append(ply)
    factors = [min((layer.knock_down[k] for layer in layers), default=1.0) for k in (0, 1)]
    if min(factors) < 1:
        merged = [replace(ply, material=knocked_down(ply.material, *factors)) for ply in merged]
    return Laminate(tuple(merged))
