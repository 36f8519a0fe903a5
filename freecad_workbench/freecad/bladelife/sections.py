"""Section curves from CAD: the user's own, or slices of a surface or solid."""

from __future__ import annotations

from typing import Any

import MeshPart
import numpy as np
import Part
from FreeCAD import Vector

from .bridge import BladeLifeError
from .shapes import MM

Loop = Any  # points x 3


def section_loops(shapes: list[Any], slices: int) -> list[list[list[float]]]:
    """Dense loops in metres, turned so that the span runs along +z from the larger end."""
    if not shapes:
        raise BladeLifeError("Select section curves, or a lofted or imported shape.")
    faces = [face for shape in shapes for face in shape.Faces]
    if faces and not all(len(shape.Faces) <= 1 and shape.findPlane() for shape in shapes):
        skin = _skin(shapes, faces)
        box = skin.optimalBoundingBox(False)
        low, high = np.array([(box.XMin, box.YMin, box.ZMin), (box.XMax, box.YMax, box.ZMax)])
        axis = int((high - low).argmax())
        loops = _slices(skin, axis, low[axis], high[axis], slices)
    else:
        loops = [_curve_loop(edges) for shape in shapes for edges in Part.sortEdges(shape.Edges)]
        axis = int(np.sum([np.ptp(loop, axis=0) for loop in loops], axis=0).argmin())
    loops = sorted((np.roll(loop, 2 - axis, axis=1) / MM for loop in loops), key=lambda loop: loop[0, 2])
    if len(loops) > 1 and np.ptp(loops[-1], axis=0).max() > 1.001 * np.ptp(loops[0], axis=0).max():
        loops = [loop * [-1, 1, -1] for loop in loops]
    return [loop.tolist() for loop in loops]


def _skin(shapes: list[Any], faces: list[Any]) -> Any:
    """The largest shell, which leaves webs out."""
    shells = [shell for shape in shapes for shell in shape.Shells]
    if max((len(shell.Faces) for shell in shells), default=0) < 2 and len(faces) > 1:
        sewn = Part.Compound(faces)
        sewn.sewShape()
        shells = sewn.Shells
    return max(shells or faces, key=lambda shell: shell.Area)


def _slices(skin: Any, axis: int, low: float, high: float, count: int) -> list[Loop]:
    """Cuts a fine tessellation, because the kernel's exact sections drop edges at tight leading edges.

    An end that is cut at a slant gives no closed slice, so the outermost ones move inwards until they close.
    """
    mesh = MeshPart.meshFromShape(Shape=skin.copy(), LinearDeflection=4e-6 * (high - low), AngularDeflection=0.12)
    direction, loops = Vector(*np.eye(3)[axis]), []
    for number, place in enumerate(np.linspace(low, high, count)):
        inwards = (high - low) * (1 if number < count / 2 else -1)
        for share in (1e-5, 2e-4, 5e-4, 1e-3, 3e-3, 6e-3):
            (lines,) = mesh.crossSections([(direction * (place + share * inwards), direction)], 1e-7 * (high - low))
            if lines and (loop := _loop([np.array(line) for line in lines], 0.02)) is not None:
                if number == 0:  # a slanted end's own section lies about halfway
                    loop[:, axis] = place + share * inwards / 2
                loops.append(loop)
                break
        else:
            raise BladeLifeError(f"The shape has no closed section at {'xyz'[axis]} = {place:.5g} mm.")
    return loops


def _curve_loop(edges: list[Any]) -> Loop:
    """Edge by edge, so that corners are among the points."""
    length = sum(edge.Length for edge in edges)
    pieces = [
        np.array(edge.discretize(Angular=0.04, Curvature=2e-6 * length, Minimum=2 + int(150 * edge.Length / length)))
        for edge in edges
        if edge.Length > 1e-6 * length
    ]
    if (loop := _loop(pieces, 0.25)) is None:
        raise BladeLifeError("A section curve does not go round the whole section.")
    return loop


def _loop(pieces: list[Any], widest_gap: float) -> Loop | None:
    """The outermost chain of polylines. None if it leaves a gap wider than a share of its length; a narrower one,
    such as an open trailing edge, is closed by a straight line."""
    length = sum(np.linalg.norm(np.diff(piece, axis=0), axis=1).sum() for piece in pieces)
    centre = np.concatenate(pieces).mean(axis=0)
    pieces.sort(key=lambda piece: np.linalg.norm(piece - centre, axis=1).max())
    chain = pieces.pop()
    for _ in range(2):  # onwards from each end
        while pieces:
            gaps = np.linalg.norm([piece[[0, -1]] - chain[-1] for piece in pieces], axis=2)
            if gaps.min() > min(1e-3 * length, np.linalg.norm(chain[0] - chain[-1]) if len(chain) > 100 else np.inf):
                break
            index, end = np.unravel_index(gaps.argmin(), gaps.shape)
            chain = np.concatenate([chain, pieces.pop(index)[:: -1 if end else 1]])
        chain = chain[::-1]
    steps = np.linalg.norm(chain - np.roll(chain, 1, axis=0), axis=1)
    return chain[steps > 5e-5 * length] if steps[0] < widest_gap * steps.sum() else None
