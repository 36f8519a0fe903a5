"""The tests' rows as people read them. The summary keeps them in SI units, under their keys."""

from dataclasses import replace
from typing import Any

from ..findings import Finding
from .constituents import RULES
from .fracture import METHODS

# By key: the column's name, and the factor on its values.
COLUMNS = {f"{key}_pa": (f"{key}_GPa", 1e-9) for key in ("modulus", "E1", "E2", "G12", "G23")}
COLUMNS |= {f"{key}_fraction": (f"{name}_%", 100) for key, name in (("fibre", "fibre_by_volume"), ("void", "voids"))}
COLUMNS |= {
    "fibre_mass_fraction": ("fibre_by_mass_%", 100),
    "strain_at_peak": ("strain_at_peak_%", 100),
    "poisson_ratio": ("Poisson's_ratio", 1),
    "run_outs": ("run-outs", 1),
    "slope_error": ("standard_error_of_slope", 1),
    "C_m": ("C_m_per_cycle", 1),
    "bound_C_m": ("bound_C_m_per_cycle", 1),
    "m": ("exponent", 1),
    "m_error": ("standard_error_of_exponent", 1),
    "log_life_scatter": ("scatter_of_log10_life", 1),
    "log_rate_scatter": ("scatter_of_log10_rate", 1),
    "mean_error": ("mean_error_in_log10_life", 1),
    "left_out_mean_error": ("mean_error_if_left_out", 1),
    "left_out_rms_error": ("rms_error_if_left_out", 1),
}
AT_ONE_CYCLE = {
    "strength_pa": ("median_at_one_cycle_pa", 1),
    "bound_strength_pa": ("bound_at_one_cycle_pa", 1),
    "moment_nm": ("median_at_one_cycle_nm", 1),
    "bound_moment_nm": ("bound_at_one_cycle_nm", 1),
}
WORDS = {"method": METHODS, "rule": RULES}


def for_reading(finding: Finding) -> Finding:
    return replace(finding, rows=[_readable(row) for row in finding.rows])


def _readable(row: dict[str, Any]) -> dict[str, Any]:
    columns, shown = COLUMNS | (AT_ONE_CYCLE if "slope" in row else {}), {}
    for key, value in row.items():
        name, factor = columns.get(key, (key, 1))
        if value in WORDS.get(key, ()):
            value = WORDS[key][value].removeprefix("the ")
        shown[name] = value * factor if isinstance(value, float) else value
    return shown
