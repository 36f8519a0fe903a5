"""Section curves from CAD: the user's own, or slices of a surface or solid."""

from __future__ import annotations

from collections import Counter
from typing import Any, NamedTuple

import numpy as np
import Part

from .bridge import BladeLifeError
from .cutting import FacePatch, patches_of
from .shapes import MM

STEEPEST_END = np.radians(20)  # an end that is cut at more of a slant is no section


class SectionLoop(NamedTuple):
    """A dense closed loop, and its seams: the points where one curve or surface ends and the next begins."""

    loop: Any
    seams: Any


def sections_of(shapes: list[Any], slices: int, factor: float, flip: bool, mirror: bool) -> list[dict[str, Any]]:
    """In metres, turned so that the span runs along +z from the larger end, or with `flip` from the smaller."""
    if not shapes:
        raise BladeLifeError("Select section curves, or a lofted or imported shape.")
    faces = [face for shape in shapes for face in shape.Faces]
    if faces and not all(len(shape.Faces) <= 1 and shape.findPlane() for shape in shapes):
        patches = patches_of(_skin(shapes, faces))
        axis = int(np.ptp(np.concatenate([patch.nodes for patch in patches]), axis=0).argmax())
        sections = _slices(patches, axis, slices)
    else:
        sections = [_from_curve(edges) for shape in shapes for edges in Part.sortEdges(shape.Edges)]
        axis = int(np.sum([np.ptp(section.loop, axis=0) for section in sections], axis=0).argmin())
    sections.sort(key=lambda section: section.loop[:, axis].mean())
    first, last = (np.ptp(sections[end].loop, axis=0).max() for end in (0, -1))
    turn = np.array([-1, 1, -1] if (last > 1.001 * first) != flip else [1, 1, 1])
    scale = turn * [-1 if mirror else 1, 1, 1] * factor / MM
    return [
        {key: (np.roll(points, 2 - axis, axis=1) * scale).tolist() for key, points in section._asdict().items()}
        for section in sections
    ]


def _skin(shapes: list[Any], faces: list[Any]) -> Any:
    """The largest shell, which leaves webs out."""
    shells = [shell for shape in shapes for shell in shape.Shells]
    if max((len(shell.Faces) for shell in shells), default=0) < 2 and len(faces) > 1:
        sewn = Part.Compound(faces)
        sewn.sewShape()
        shells = sewn.Shells
    return max(shells or faces, key=lambda shell: shell.BoundBox.DiagonalLength)


def _slices(patches: list[FacePatch], axis: int, count: int) -> list[SectionLoop]:
    places = np.concatenate([patch.nodes[:, axis] for patch in patches])
    low, high = places.min(), places.max()
    first, last = (
        _end(patches, axis, end, high - low) or _slice(patches, axis, end, inwards)
        for end, inwards in ((low, high - low), (high, low - high))
    )
    between = np.linspace(first.loop[:, axis].max(), last.loop[:, axis].min(), count)[1:-1]
    return [
        first,
        *(_slice(patches, axis, place, np.copysign(high - low, low + high - 2 * place)) for place in between),
        last,
    ]


def _slice(patches: list[FacePatch], axis: int, place: float, inwards: float) -> SectionLoop:
    """Where the shape is ragged or pointed, the slice moves inwards until it closes."""
    for share in (1e-5, 2e-4, 5e-4, 1e-3, 3e-3, 6e-3):
        lines, seams = map(np.concatenate, zip(*(patch.cut(axis, place + share * inwards) for patch in patches)))
        if len(lines) and (loop := _loop(list(lines), 0.02)) is not None:
            return SectionLoop(loop, seams)
    raise BladeLifeError(f"The shape has no closed section at {'xyz'[axis]} = {place:.5g} mm.")


def _end(patches: list[FacePatch], axis: int, place: float, length: float) -> SectionLoop | None:
    """The shape's own end, if it is flat: its open rim, or else the outline of its cap."""

    def is_near(points: Any) -> bool:
        return bool(np.abs(np.array(points)[:, axis] - place).max() < 0.03 * length)

    edges = [edge for patch in patches for edge in patch.face.Edges]
    uses = Counter(edge.hashCode() for edge in edges)
    rim = [edge for edge in edges if uses[edge.hashCode()] == 1 and is_near([v.Point for v in edge.Vertexes])]
    caps = [patch for patch in patches if is_near(patch.nodes) and _is_across(patch.nodes, axis)]
    cap = max(caps, key=lambda patch: patch.face.Area, default=None)
    loop = _edge_loop(rim or (cap.face.OuterWire.Edges if cap else []), 0.1)
    if loop is None or not _is_across(loop, axis):
        return None
    corners = np.concatenate([patch.corners for patch in patches])
    distances = np.linalg.norm(corners[:, None] - loop, axis=2).min(axis=1)
    return SectionLoop(loop, corners[distances < 1e-3 * np.ptp(loop, axis=0).max()])


def _is_across(points: Any, axis: int) -> bool:
    """Whether points lie in one plane across the span."""
    _, sizes, directions = np.linalg.svd(points - points.mean(axis=0), full_matrices=False)
    return bool(sizes[-1] < 0.01 * sizes[1] and abs(directions[-1, axis]) > np.cos(STEEPEST_END))


def _from_curve(edges: list[Any]) -> SectionLoop:
    if (loop := _edge_loop(edges, 0.25)) is None:
        raise BladeLifeError("A section curve does not go round the whole section.")
    return SectionLoop(loop, np.array([vertex.Point for edge in edges for vertex in edge.Vertexes]))


def _edge_loop(edges: list[Any], widest_gap: float) -> Any:
    """Edge by edge, so that corners are among the points."""
    length = sum(edge.Length for edge in edges)
    pieces = [
        np.array(edge.discretize(Angular=0.04, Curvature=2e-6 * length, Minimum=2 + int(150 * edge.Length / length)))
        for edge in edges
        if edge.Length > 1e-6 * length
    ]
    return _loop(pieces, widest_gap) if pieces else None


def _loop(pieces: list[Any], widest_gap: float) -> Any:
    """The outermost chain of polylines. None if it leaves a gap wider than a share of its length; a narrower one,
    such as an open trailing edge, is closed by a straight line."""
    lengths = [np.linalg.norm(np.diff(piece, axis=0), axis=1).sum() for piece in pieces]
    length = sum(lengths)
    centre, ends = np.concatenate(pieces).mean(axis=0), np.array([piece[[0, -1]] for piece in pieces])
    outermost = int(np.argmax([np.linalg.norm(piece - centre, axis=1).max() for piece in pieces]))
    chain, ends[outermost], covered = pieces[outermost], np.inf, lengths[outermost]
    for _ in range(2):  # onwards from each end
        while True:
            gaps = np.linalg.norm(ends - chain[-1], axis=2)
            closing = np.linalg.norm(chain[0] - chain[-1]) if covered > 0.01 * length else np.inf
            if gaps.min() >= min(1e-3 * length, closing):
                break
            index, end = np.unravel_index(gaps.argmin(), gaps.shape)
            covered += lengths[index]
            chain, ends[index] = np.concatenate([chain, pieces[index][:: -1 if end else 1]]), np.inf
        chain = chain[::-1]
    return chain if np.linalg.norm(chain[0] - chain[-1]) < widest_gap * covered else None
