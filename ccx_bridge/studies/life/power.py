"""What ageing does to the flexible rotor's power: its Cp-λ curve, its power curve and its annual energy."""

from typing import Any

import numpy as np

from ...arrays import Floats
from ...beam.flexible_rotor import FlexibleRotor
from ...beam.power import RATIOS, Power, power_of
from ...errors import InputError, SolverError
from ...loads.inflow import running_winds
from ...loads.rotor import OperatingCurve, given_or
from ...report.outcome import Chart, Outcome
from .loads import Service

AGES = ("new", "aged")
UNCHANGED = 1e-4  # a blade none of whose sections is softer by this share yields as a new one


def power_by_age(service: Service, aged: Floats | None) -> dict[str, Power]:
    """For the new blade, and for the one in the states `aged` if it has not collapsed."""
    notes, found = service.run.notes, {}
    if not service.mesh.blade.turbine.max_rpm:
        notes.assume("The rotor has no max_rpm, so its power is not assessed.")
        return {}
    try:
        rotor = service.simulation.flexible(None)
        new = service.simulation.flexible_curve or rotor.operating_curve(
            running_winds(service.simulation.rotor, notes)[1], notes
        )
        best = int((new.power / new.wind**3).argmax())
        point = float(new.speed[best]), float(new.pitch[best])
        found["new"] = _power(service, rotor, new, *point)
        if aged is not None:
            softer = service.simulation.flexible(aged)
            change = (softer.rod.compliance.diagonal(0, 1, 2) / rotor.rod.compliance.diagonal(0, 1, 2)).max() - 1
            curve = None if change < UNCHANGED else softer.operating_curve(new.wind[-1], notes, new)
            found["aged"] = _power(service, softer, curve, *point) if curve else found["new"]
    except (SolverError, InputError) as error:
        notes.warn(f"The power of the {AGES[len(found)]} blade is not assessed: {error}.")
    if found:
        notes.assume(
            "Power and energy are those of the flexible rotor in steady wind without shear, always available. Ageing "
            f"changes only its stiffness. The Cp-λ curves are at {point[0] * 30 / np.pi:.3g} rpm and a pitch of "
            f"{np.degrees(point[1]):.3g}°."
        )
    return found


def _power(service: Service, flexible: FlexibleRotor, curve: OperatingCurve, speed: float, pitch: float) -> Power:
    rotor, notes = service.simulation.rotor, service.run.notes
    running = running_winds(rotor, notes)
    efficiency = given_or(rotor.blade, "efficiency", 0.95, notes)
    return power_of(flexible, curve, service.simulation.climate, running, efficiency, speed, pitch)


def power_outcome(powers: dict[str, Power]) -> Outcome:
    def by_age(figure: Any) -> dict[str, float | None]:
        return {age: float(figure(powers[age])) if age in powers else None for age in AGES}

    summary = {
        "annual_energy_kwh": by_age(lambda power: power.energy),
        "max_power_coefficient": by_age(lambda power: np.nan_to_num(power.coefficients).max()),
    }
    if not powers:
        return Outcome(summary, [])
    new, verdict = powers["new"], []
    if "aged" in powers and new.energy:
        change = 100 * (powers["aged"].energy / new.energy - 1)
        verdict = [
            f"The rotor yields {new.energy / 1e3:,.5g} MWh a year when new. Ageing changes that by {change:+.2f} %."
        ]
    kilowatts = {age: (new.wind, power.electric / 1e3) for age, power in powers.items()}
    coefficients = {age: (RATIOS, power.coefficients) for age, power in powers.items()}
    return Outcome(
        summary,
        verdict,
        tables={
            "power_curve": {"wind_m/s": new.wind} | {f"{age}_kW": values for age, (_, values) in kilowatts.items()},
            "power_coefficient": {"tip_speed_ratio": RATIOS}
            | {age: values for age, (_, values) in coefficients.items()},
        },
        charts=[
            Chart("Power coefficient", "Tip-speed ratio", "Cp", coefficients),
            Chart("Power curve", "Wind (m/s)", "kW", kilowatts),
        ],
    )
