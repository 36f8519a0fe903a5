"""Fitting the stiffness of a study's zones to its measurements."""

from collections.abc import Callable
from dataclasses import dataclass
from itertools import count, pairwise
from typing import Any

import numpy as np

from ...arrays import Flags, Floats, midpoints
from ...blade.layup import lies_in
from ...errors import InputError, choices
from ...files.schema import at
from ...mesh.blade_mesh import BladeMesh
from ...mesh.shell import POINTS_PER_PLY
from ...rig.readings import Reading
from ...rig.stiffness_fit import LARGEST_UNCERTAINTY, StiffnessFit, fit_stiffness
from ..study import Run
from .prediction import Predictor, State
from .settings import Fit, FitZone
from .sources import on_blade

STRETCHES = 4
FITTED = ("deflection", "slope", "twist", "strain", "frequency")
LARGE_MISFIT = 3


@dataclass(frozen=True)
class Fitted:
    """`plies` is zones x plies: which belong to each."""

    names: list[str]
    plies: Flags
    fit: StiffnessFit
    state: State
    used: int

    def rows(self) -> list[dict[str, Any]]:
        rows = []
        for zone, name in enumerate(self.names):
            obstacle, factor = self.fit.obstacle(zone, self.names), float(self.fit.factors[zone])
            found = {"factor": factor, "uncertainty": factor * float(self.fit.uncertainties[zone])}
            rows.append({"zone": name, **(dict.fromkeys(found) if obstacle else found), "not_identified": obstacle})
        return rows


def fit_zones(fit: Fit, tip: float) -> list[FitZone]:
    return fit.zones or [FitZone(span=ends) for ends in pairwise(np.linspace(0, tip, STRETCHES + 1).tolist())]


def zone_plies(zones: list[FitZone], mesh: BladeMesh, run: Run) -> Flags:
    chosen = []
    for number, zone in enumerate(zones):
        with at(run.path, "fit", "zones", number):
            chosen.append(_plies(zone, mesh))
    return np.array(chosen)


def _plies(zone: FitZone, mesh: BladeMesh) -> Flags:
    middles = midpoints(mesh.spans)[mesh.row[mesh.element_of_ply]]
    for end in zone.span or ():
        on_blade("the zone's end", end, mesh.spans[-1])
    chosen = (zone.span[0] <= middles) & (middles <= zone.span[1]) if zone.span else np.ones(len(middles), bool)
    sides = [mesh.blade.webs[w - 1].name if w else mesh.side(e).removesuffix(" side") for e, w in enumerate(mesh.wall)]
    labels = {
        "zone": ([mesh.zones[element] for element in mesh.element_of_ply], lies_in),
        "side": ([sides[element] for element in mesh.element_of_ply], str.__eq__),
        "material": ([ply.material.name for ply in mesh.plies], str.__eq__),
    }
    for key, (names, matches) in labels.items():
        if wanted := getattr(zone, key):
            if not (has := np.array([matches(name, wanted) for name in names])).any():
                known = [layer.name for layer in mesh.blade.layers] if key == "zone" else names
                raise InputError(f"the blade has no {key} '{wanted}'. {choices(wanted, known)}")
            chosen &= has
    if not chosen.any():
        raise InputError(f"no part of the blade is in '{zone.label}'")
    return chosen


def usable_readings(readings: list[Reading], zones: int, run: Run) -> list[Reading]:
    usable = [r for r in readings if r.measured and r.sensor.quantity in FITTED and not r.of_the_rig and r.uncertainty]
    if len(usable) <= zones:
        places = f" ({'; '.join(reading.place for reading in usable[:4])})" * bool(usable)
        with at(run.path, "fit"):
            raise InputError(
                f"too few points for a fit: it needs more sound readings ({', '.join(FITTED)}) than its "
                f"{zones} zones, but has {len(usable)}{places}"
            )
    return usable


def fit_to(
    corrected: dict[Reading, float], names: list[str], plies: Flags, predictor: Predictor, new: State, run: Run
) -> Fitted:
    readings, states, rounds = usable_readings(list(corrected), len(names), run), [new], count(1)

    def at_points(factors: Floats) -> Floats:
        return np.repeat(np.exp(np.log(factors) @ plies), POINTS_PER_PLY)

    def errors(state: State) -> Floats:
        return np.array([(predictor.predict(r, state) - corrected[r]) / r.uncertainty for r in readings])

    def misfit(factors: Floats) -> tuple[Floats, Callable[[Floats], Floats]]:
        run.progress(f"Fitting the stiffness, trial {next(rounds)}", 0.6)
        states[0] = state = predictor.solve(at_points(factors), states[0])
        return errors(state), lambda near: errors(predictor.solve_near(at_points(near), state))

    fit = fit_stiffness(misfit, len(names), np.unique([r.sensor.quantity for r in readings], return_inverse=True)[1])
    run.notes.assume(
        "A fitted factor multiplies E1, E2 and G12 of its zone's plies, and leaves their mass. Its uncertainty is one "
        "standard deviation from the readings' scatter, and holds no error of the loads, the mesh or the choice of "
        f"zones. Above {100 * LARGEST_UNCERTAINTY:g} %, the factor counts as not identified. Contradictory readings "
        "are left out. Only what is called fitted uses the factors."
    )
    if fit.misfit > LARGE_MISFIT:
        run.notes.warn(
            f"After the fit, readings still miss by {fit.misfit:.3g} times their accuracy: these zones do not explain "
            "the measurements, or the sensors are less accurate than 'accuracy' says."
        )
    return Fitted(names, plies, fit, predictor.solve(at_points(fit.factors), states[0]), len(readings))
