"""Mending a blade's mesh until none of its bricks folds."""

from collections.abc import Callable
from dataclasses import replace

import numpy as np
from scipy.optimize import isotonic_regression

from ..arrays import Floats, interpolate_points, path_length
from ..errors import InputError
from ..materials.laminate import Laminate
from .blade_mesh import BladeMesh
from .bricks import LEAST_JACOBIAN, jacobian_ratios

SLIVER = 0.03  # share of the mean width of a station's columns, below which one is widened
WIDENING, WIDENING_ROUNDS = 1.25, 12
FADING = 0.85  # of the widening, from station to station: a line that jumps sideways would twist its elements
THINNING, THINNEST = 0.85, 0.01  # shares of a laminate's thickness: left by one round, and left at the least
# The share of the laminates' volume that may be given up. Unlike the thinnest element, it settles on finer meshes.
MOST_LOST = 0.01


def sound_mesh(assemble: Callable[[Floats], BladeMesh], rings: Floats) -> BladeMesh:
    """`assemble` makes the mesh from the stations' rings. Slivers, and elements whose bricks fold, are widened by
    sliding nodes along their ring. A laminate that still folds is thicker than its section has room for."""
    mean_widths, stations = _widths(rings).mean(axis=1), np.arange(len(rings))
    fading = FADING ** np.abs(stations[:, None] - stations)
    least, tried = np.full(len(rings), SLIVER), []
    for _ in range(WIDENING_ROUNDS):
        slid = np.array([_widened(ring, width) for ring, width in zip(rings, least * mean_widths, strict=True)])
        mesh = assemble(slid)
        shortfall = (LEAST_JACOBIAN - jacobian_ratios(mesh)).clip(0)
        if not shortfall.any():
            return mesh
        tried.append((shortfall.sum(), mesh))
        folded = np.flatnonzero((shortfall > 0) & (mesh.wall == 0) & ~mesh.tail)
        if not len(folded):
            break
        shares, wanted = _widths(slid) / mean_widths[:, None], np.zeros(len(rings))
        for station in (mesh.row[folded], mesh.row[folded] + 1):
            np.maximum.at(wanted, station, WIDENING * shares[station, mesh.column[folded] - mesh.lines.tail[0] + 1])
        least = np.maximum(least, (wanted.clip(max=1) * fading).max(axis=1))
    meshes = [mesh for _, mesh in sorted(tried, key=lambda each: each[0])]
    return _thinned(next(filter(_unfolds_when_thin, meshes), meshes[0]))


def _unfolds_when_thin(mesh: BladeMesh) -> bool:
    """Sliding may take one end of an element round the nose, and no thinning mends such a twist."""
    return bool((jacobian_ratios(mesh, THINNEST) >= LEAST_JACOBIAN).all())


def _widths(rings: Floats) -> Floats:
    return np.linalg.norm(np.roll(rings, -1, axis=1) - rings, axis=2)


def _widened(ring: Floats, least: float) -> Floats:
    """The ring with its nodes slid along it, as little as will give every edge of the sides the `least` width.

    The places s must make s_k - k least rise, which is isotonic regression.
    """
    places = path_length(ring[1:])
    if np.diff(places).min() >= least:
        return ring
    sums = np.arange(len(places)) * min(least, places[-1] / len(places))
    slid = isotonic_regression(places - sums).x.clip(0, places[-1] - sums[-1]) + sums
    slid[[0, -1]] = places[[0, -1]]
    return np.concatenate([ring[:1], interpolate_points(slid, places, ring[1:])])


def _thinned(whole: BladeMesh) -> BladeMesh:
    """With the laminates that fold made thin enough. `thinned` records them, so that the user can be told."""
    mesh, shares = whole, np.ones(len(whole.elements))
    volumes = whole.areas * [laminate.thickness for laminate in whole.laminates]
    while len(folded := np.flatnonzero(~(jacobian_ratios(mesh) >= LEAST_JACOBIAN))):
        shares[folded] *= THINNING
        if shares.min() < THINNEST:
            raise _impossible(whole, int(shares.argmin()))
        if (lost := volumes * (1 - shares)).sum() > MOST_LOST * volumes.sum():
            raise _impossible(whole, int(lost.argmax()))
        thinned = {int(element): float(shares[element]) for element in np.flatnonzero(shares < 1)}
        laminates = list(whole.laminates)
        for element, share in thinned.items():
            plies = (replace(ply, thickness=share * ply.thickness) for ply in laminates[element].plies)
            laminates[element] = Laminate(tuple(plies))
        mesh = replace(whole, laminates=tuple(laminates), thinned=thinned)
    return mesh


def _impossible(mesh: BladeMesh, element: int) -> InputError:
    place, thickness = mesh.place(element), mesh.laminates[element].thickness
    chord = float(mesh.blade.shape.chord(mesh.positions[mesh.row[element] :][:2].mean()))
    return InputError(
        f"at {place['span_m']:.3g} m span ({place['side']}, zone '{place['zone']}'), a laminate {1e3 * thickness:.3g} "
        f"mm thick does not fit into the section, whose chord is {1e3 * chord:.4g} mm: make it thinner there, or end "
        "it sooner"
    )
