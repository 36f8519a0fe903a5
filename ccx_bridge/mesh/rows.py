"""Where a blade mesh's stations lie: on every detail, and closer together wherever the structure changes."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import lru_cache
from itertools import pairwise

import numpy as np
from scipy.integrate import cumulative_trapezoid

from ..arrays import Floats, unit
from ..blade.definition import Blade
from ..blade.details import details_of, mean_radius

GRID = np.linspace(0, 1, 2001)
SAMPLES = np.linspace(0, 1, 201)  # where the shape is looked at
FINEST = 0.2  # the length of the rows at a severe detail, in mean radii, where those far from any have about 1
GROWTH = 0.3  # by which that length may grow, over the distance from the detail
ROOT_SEVERITY = 0.4
GRADUAL = 0.6  # the severity of the sharpest bend or taper, where a web's end has 1
SHARP_BEND = 0.15  # the lengthwise curvature of the wall, times the mean radius, that counts as sharp
STEEP_TAPER = 0.5  # the share of a layer's thickness, lost in one mean radius, that counts as sharp
GRADED_FROM = (10, 30)  # rows: fewer have none to spare for details, and from the second on they are graded in full
CLOSEST = 1e-4  # in position: details closer than this share a station


@dataclass(frozen=True)
class Spacing:
    """The relative length of the rows at every position of GRID."""

    lengths: Floats

    def shortened(self, factors: Floats) -> "Spacing":
        return Spacing(_spread(self.lengths / factors))

    @property
    def measure(self) -> Floats:
        """From 0 to 1, rising by the same step in every row."""
        rows = cumulative_trapezoid(1 / self.lengths, GRID, initial=0)
        return rows / rows[-1]


@lru_cache(maxsize=4)
def radii_on_grid(blade: Blade) -> Floats:
    """The mean radius over the blade's length. A pointed tip does not count."""
    radii = np.interp(GRID, SAMPLES, mean_radius(blade, SAMPLES)) / blade.shape.length
    return np.maximum(radii, 0.3 * radii.mean())


def _spread(lengths: Floats) -> Floats:
    """Lowered so that they grow by no more than GROWTH of the distance."""
    rise = GROWTH * GRID
    from_inboard = np.minimum.accumulate(lengths - rise) + rise
    from_outboard = np.minimum.accumulate((lengths + rise)[::-1])[::-1] - rise
    return np.minimum(from_inboard, from_outboard)


@lru_cache(maxsize=4)
def usual_spacing(blade: Blade) -> Spacing:
    """Rows go with the root of the section's size, and shrink to FINEST of that size where a change is severe."""
    severity = np.maximum(_bends(blade), _tapers(blade))
    severity[0] = max(severity[0], ROOT_SEVERITY)
    for detail in details_of(blade):
        nearest = np.abs(GRID - detail.position).argmin()
        severity[nearest] = max(severity[nearest], detail.severity)
    radii = radii_on_grid(blade)
    rows_per_length = 1 / np.sqrt(radii * radii.mean()) + severity / (FINEST * radii)
    return Spacing(_spread(1 / rows_per_length))


def _bends(blade: Blade) -> Floats:
    """A wall that curves along the span turns its force into a pressure, which flat elements must follow."""
    arcs = np.linspace(0, 1, 41)[1:-1]
    rings = np.array([section.in_space(section.at(arcs)) for section in map(blade.shape.section, SAMPLES.tolist())])
    slopes = np.gradient(rings, SAMPLES * blade.shape.length, axis=0)
    normals = unit(np.cross(np.gradient(rings, axis=1), slopes))
    turning = np.gradient(unit(slopes), SAMPLES, axis=0)
    curvature = np.abs((turning * normals).sum(axis=2)).max(axis=1)
    sharpness = np.interp(GRID, SAMPLES, curvature) * radii_on_grid(blade) / SHARP_BEND
    return GRADUAL * np.sqrt(np.minimum(sharpness, 1))


def _tapers(blade: Blade) -> Floats:
    """A row has one thickness, so a steep taper needs several."""
    steepest = np.zeros(len(GRID))
    for course in (course for layer in blade.layers for course in layer.courses):
        thickness = course.thickness(GRID).clip(0)
        rate = np.abs(np.gradient(thickness, GRID)) * radii_on_grid(blade)
        steepest = np.maximum(steepest, rate / (thickness + 0.3 * thickness.max() + 1e-300))
    return GRADUAL * np.minimum(steepest / STEEP_TAPER, 1)


def stations(blade: Blade, rows: float, spacing: Spacing, asked: Sequence[float], wanted: Sequence[float]) -> Floats:
    """The positions of about `rows` rows. There is a station at each one `asked` for and at the ends of layers and
    masses, and at those `wanted` if there is room."""
    rows = max(rows, 4)
    grading = np.interp(rows, GRADED_FROM, [0, 1])
    measure = Spacing(spacing.lengths**grading).measure

    def row_at(position: float | Floats) -> Floats:
        return np.asarray(rows * np.interp(position, GRID, measure))

    details = [detail.position for detail in details_of(blade)]
    layer_ends = [end for layer in blade.layers for end in layer.span_ends]
    mass_ends = [end for mass in blade.masses if not mass.per_area for end in mass.amount.grid[[0, -1]].tolist()]
    kinks = blade.shape.chord.grid.tolist() if len(blade.shape.chord.grid) < rows / 2 else []
    fixed = [0.0, 1.0]
    for candidates, closest, room in ((asked, 1e-3, 0.0), ([*details, *layer_ends, *mass_ends], CLOSEST, 0.2)):
        for position in candidates:
            apart = np.abs(position - np.array(fixed)).min()
            if apart > 0.004 or (apart > closest and np.abs(row_at(position) - row_at(np.array(fixed))).min() > room):
                fixed.append(position)
    for position in [*wanted, *kinks]:
        if np.abs(row_at(position) - row_at(np.array(fixed))).min() > 0.4:
            fixed.append(position)
    fixed.sort()
    wishes = np.diff(row_at(np.array(fixed)))
    counts = _apportioned(wishes, round(rows))
    positions = []
    for (first, last), count in zip(pairwise(fixed), counts, strict=True):
        between = np.linspace(row_at(first), row_at(last), count + 1)[1:-1]
        positions += [first, *np.interp(between, rows * measure, GRID)]
    return np.array([*positions, 1.0])


def _apportioned(wishes: Floats, total: int) -> list[int]:
    """Each stretch gets most of its wish, and one row at least; the rest go, one by one, where they are longest."""
    counts = np.round(0.85 * wishes).astype(int).clip(1)
    for _ in range(total - counts.sum()):
        counts[np.argmax(wishes / (counts + 0.3))] += 1
    return counts.tolist()
