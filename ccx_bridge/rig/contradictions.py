"""Test records that contradict themselves. These checks rest on statics alone, and on no stiffness."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from itertools import combinations, pairwise

import numpy as np

from ..arrays import Floats
from .readings import Reading, grouped
from .saddle_plan import MomentCurve, moment_arms
from .statics import Beam, Loading, RigPose, bending_moments

SIGNIFICANT = 3  # standard uncertainties
FEWEST_COPIED = 3


@dataclass(frozen=True)
class Contradiction:
    kind: str
    case: str | None
    text: str
    readings: tuple[Reading, ...] = ()


def _beyond_noise(difference: float, first: Reading, second: Reading) -> bool:
    return bool(difference > SIGNIFICANT * np.hypot(first.uncertainty, second.uncertainty))


def repeated_readings(readings: list[Reading]) -> Iterator[Contradiction]:
    for (case, sensor, _), group in grouped(readings, lambda r: (r.case, r.sensor, r.level)).items():
        low, *_, high = sorted(group * 2, key=lambda reading: reading.value)
        if _beyond_noise(high.value - low.value, low, high):
            text = f"'{sensor.name}' has two different values under one load ({low.place}; {high.place})."
            yield Contradiction("repeated", case, text, (low, high))


def falling_with_load(readings: list[Reading]) -> Iterator[Contradiction]:
    for (case, sensor), group in grouped(readings, lambda r: (r.case, r.sensor)).items():
        sense = np.sign(sum(reading.value * reading.level for reading in group))
        for low, high in pairwise(sorted(group, key=lambda reading: reading.level)):
            if high.level > low.level and _beyond_noise(sense * (low.value - high.value), low, high):
                steps = f"{100 * low.level:.4g} % to {100 * high.level:.4g} %"
                text = f"'{sensor.name}' falls as the load rises from {steps} ({high.place})."
                yield Contradiction("load_steps", case, text, (low, high))


def out_of_order(readings: list[Reading], loadings: Mapping[str, Loading]) -> Iterator[Contradiction]:
    """While all saddles pull one way, deflection and slope grow towards the tip and the moment falls."""
    growth = {"deflection": 1, "slope": 1, "moment": -1}
    pulled = [case for case, each in loadings.items() if all(s.force >= 0 == s.torque == s.axial for s in each.saddles)]
    chosen = [r for r in readings if r.case in pulled and r.sensor.quantity in growth and r.sensor.direction is None]
    for (case, _, quantity, _), line in grouped(
        chosen, lambda r: (r.case, r.level, r.sensor.quantity, r.sensor.spot)
    ).items():
        sense = growth[quantity] * np.sign(sum(reading.value for reading in line))
        for inner, outer in pairwise(sorted(line, key=lambda reading: reading.sensor.span or 0)):
            wrong_way = sense * (inner.value - outer.value)
            if inner.sensor.span != outer.sensor.span and _beyond_noise(wrong_way, inner, outer):
                text = (
                    f"The {quantity} {'falls' if growth[quantity] > 0 else 'rises'} from {inner.sensor.span:.4g} m to "
                    f"{outer.sensor.span:.4g} m, although all saddles pull one way ({inner.place}; {outer.place})."
                )
                yield Contradiction("along_span", case, text, (inner, outer))


def copied_records(readings: list[Reading], loadings: Mapping[str, Loading]) -> Iterator[Contradiction]:
    """Two cases under different loads, with the very same values."""
    records = grouped((r for r in readings if r.case in loadings), lambda r: (str(r.case), r.sensor.quantity))
    for ((first, quantity), earlier), ((second, other), later) in combinations(records.items(), 2):
        values = [sorted((r.sensor.span, r.level, r.value) for r in record if r.value) for record in (earlier, later)]
        loads = [[replace(s, name="") for s in loadings[case].saddles] for case in (first, second)]
        if quantity == other and values[0] == values[1] and len(values[0]) >= FEWEST_COPIED and loads[0] != loads[1]:
            text = (
                f"All {len(later)} values of {quantity.replace('_', ' ')} repeat those of '{first}', whose saddle "
                f"loads differ: one record looks like a copy of the other ({later[0].place})."
            )
            yield Contradiction("copied", second, text, (*earlier, *later))


def _rounding(values: Floats) -> Floats:
    """Half a unit in the third significant digit."""
    return 0.005 * 10 ** np.floor(np.log10(np.maximum(np.abs(values), 1e-30)))


def target_against_loads(
    case: str, beam: Beam, pose: RigPose, loading: Loading, target: MomentCurve
) -> Iterator[Contradiction]:
    """A target that was worked out from loads at these saddles, but from others than those listed.

    It may have been worked out with or without the weight and the bent shape. A curve that no forces at these saddles
    give is a design curve, which the loads need only cover.
    """
    found = []
    for shape, counted in (
        (beam.at_rest, loading.weightless),
        (beam.at_rest, loading),
        (pose, loading.weightless),
        (pose, loading),
    ):
        arms = moment_arms(beam, shape, counted, target.spans)
        given = bending_moments(beam, shape, counted, target.spans)
        misses = target.moments - given
        allowed = np.abs(arms) @ _rounding(loading.forces) + _rounding(target.moments)  # Σ |arm| δF + δM
        if (np.abs(misses) <= allowed + 1e-9 * target.moments.max()).all():
            return
        changes, _, rank, _ = np.linalg.lstsq(arms, misses)
        if (np.abs(arms @ changes - misses) <= allowed).all():
            found.append((np.abs(misses).max(), given, loading.forces + changes if rank == len(changes) else None))
    if found:
        _, given, implied = min(found, key=lambda each: each[0])
        worst = int(np.abs(target.moments - given).argmax())
        text = (
            f"The saddle loads give {given[worst] / 1e3:.5g} kN·m at {target.spans[worst]:.4g} m, where the target "
            f"moment is {target.moments[worst] / 1e3:.5g} kN·m: more than rounding explains."
        )
        if implied is not None:
            text += f" It is that of the forces ({_listed(implied)}) kN, not ({_listed(loading.forces)}) kN."
        yield Contradiction("target", case, text)


def _listed(forces: Floats) -> str:
    counts = np.abs(forces) > 2e-3 * np.abs(forces).max()
    return ", ".join(f"{force / 1e3:.3g}" for force in np.where(counts, forces, 0))


def moments_against_loads(missed: Mapping[Reading, float]) -> Iterator[Contradiction]:
    """`missed` holds the readings that are outside the tolerance, with their predictions."""
    for case, group in grouped((r for r in missed if r.sensor.quantity == "moment"), lambda r: r.case).items():
        worst = max(group, key=lambda reading: abs(reading.value - missed[reading]))
        text = (
            f"{len(group)} measured moment{'s are' if len(group) > 1 else ' is'} out of equilibrium with the saddle "
            f"loads: {worst.value / 1e3:.5g} kN·m against {missed[worst] / 1e3:.5g} kN·m at {worst.sensor.span:.4g} m "
            f"({worst.place})."
        )
        yield Contradiction("equilibrium", case, text, tuple(group))
