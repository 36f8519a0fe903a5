"""When each part of a blade first fails: the median, and the range that the material and the wind give it."""

from dataclasses import dataclass
from typing import Any

import numpy as np
from scipy.special import ndtri

from ...ageing.state import Life
from ...arrays import Floats, Ints
from ...fatigue.spell import Stressing
from ...materials.material import MODES
from ...mesh.blade_mesh import BladeMesh
from ...notes import Notes
from ...report import outcome as show
from ...strength.utilisation import PARTS, parts_of
from ..checks import Check
from .assessment import slope_of

USUAL_SCATTER = 0.3  # of log10 of the life, between the coupons of one laminate
LONGEST = 1e9  # years
CANDIDATES = 200  # points of a part, those with the largest Miner sums, whose lives are extrapolated
BISECTIONS = 16
SUBJECTS = {"fibre": "Fibres first break", "matrix": "The matrix first cracks", "core": "A core first breaks"}
DIRECTION_OF_MODE = np.arange(len(MODES)) // 2


@dataclass(frozen=True)
class Onset:
    """A part's first failure. It is `extrapolated` if it lies beyond the life that was run."""

    years: float
    point: int
    mode: int
    extrapolated: bool


def first_failures(mesh: BladeMesh, life: Life, stressing: Stressing | None, miner: Floats) -> dict[str, Onset]:
    """By part. `stressing` holds the last stresses, unless the blade has collapsed. `miner` is points x directions."""
    parts, onsets = parts_of(mesh.materials)[mesh.material_of_point], {}
    for part in SUBJECTS:
        is_own = parts == PARTS.index(part)
        when = np.where(is_own[:, DIRECTION_OF_MODE], life.failures.when, np.nan)
        sums = np.where(is_own, miner, 0).max(axis=1)
        if not np.isnan(when).all():
            point, mode = np.unravel_index(np.nanargmin(when), when.shape)
            onsets[part] = Onset(float(when[point, mode]), int(point), int(mode), False)
        elif stressing and sums.any():
            worst = np.argsort(-sums, kind="stable")[:CANDIDATES]
            if onset := _extrapolated(stressing, life, worst, is_own[worst][:, DIRECTION_OF_MODE]):
                onsets[part] = onset
    return onsets


def _extrapolated(stressing: Stressing, life: Life, points: Ints, is_own: Any) -> Onset | None:
    """By bisection on the logarithm of the further years. None if nothing fails within LONGEST."""

    def severity(years: float) -> Floats:
        return np.where(is_own, stressing.aged(points, life.states[points], years)[1], 0)

    low, high = 1e-3 * life.years, LONGEST
    if severity(high).max() <= 1:
        return None
    for _ in range(BISECTIONS):
        middle = np.sqrt(low * high)
        low, high = (low, middle) if severity(middle).max() > 1 else (middle, high)
    point, mode = np.unravel_index(severity(high).argmax(), is_own.shape)
    return Onset(life.years + float(high), int(points[point]), int(mode), True)


def scatter_outcome(
    mesh: BladeMesh, onsets: dict[str, Onset], checks: list[Check], wind_error: float | None, notes: Notes
) -> show.Outcome:
    """`wind_error` is the relative sampling error of the loads."""
    errors = {check.name: check.error or 0 for check in checks}
    lives, rows = {}, []
    for part, onset in onsets.items():
        life = _life(mesh, onset, errors.get(f"{part}_fatigue", 0), wind_error, notes)
        lives[part] = life | {"place": mesh.point_place(onset.point) | {"mode": MODES[onset.mode]}}
        rows.append({"part": part} | life)
    if lives:
        notes.assume(
            "A life's range is log-normal, from the material's scatter and the wind's sampling error. It leaves out "
            "the site, the manufacture and the model. Beyond the years that were run, the stresses stay as they are."
        )
    return show.Outcome(
        {"lives": lives},
        [_said(part, own) for part, own in lives.items() if own["median_years"]],
        tables={"lives": show.as_columns(rows)} if rows else {},
        shown={"lives": "Years to the first failure of each part"} if rows else {},
    )


def _life(mesh: BladeMesh, onset: Onset, mesh_error: float, wind_error: float | None, notes: Notes) -> dict[str, Any]:
    material, direction = mesh.materials[mesh.material_of_point[onset.point]], onset.mode // 2
    law, in_material = material.life[direction], material.scatter[direction]
    if in_material is None:
        in_material = USUAL_SCATTER
        notes.assume(f"{material.name}: no 'scatter' is given, so log10 of its life scatters by {in_material:g}.")
    slope = slope_of(law) if law else 0.0
    in_wind = None if wind_error is None else slope * float(np.log10(1 + wind_error))  # N goes with load^-slope
    factor = 10 ** float(ndtri(0.95) * np.hypot(in_material, in_wind or 0))
    return {
        "median_years": onset.years,
        "years_5_percent": onset.years / factor,
        "years_95_percent": onset.years * factor,
        "extrapolated": onset.extrapolated,
        "material_log10_deviation": in_material,
        "wind_log10_deviation": in_wind,
        "mesh_factor": (1 + mesh_error) ** slope,
    }


def _said(part: str, life: dict[str, Any]) -> str:
    median, low, high = (show.rounded(life[key], 2) for key in ("median_years", "years_5_percent", "years_95_percent"))
    how = ", extrapolated" * life["extrapolated"]
    return (
        f"{SUBJECTS[part]} after {median} years (median{how}; {low} to {high} from 5 to 95 %; a factor of "
        f"{life['mesh_factor']:.2g} from the mesh)."
    )
