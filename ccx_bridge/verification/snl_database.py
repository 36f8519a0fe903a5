"""The laminates of the SNL/MSU/DOE fatigue database, version 29 (Mandell and Samborsky), in Pa."""

import re
from collections import defaultdict
from collections.abc import Iterator
from typing import Any

import numpy as np
import openpyxl

from ..coupons.class_curves import Tested
from .check import Bench

WORKBOOK = "coupons/snl_msu_doe_v29.xlsx"
SHEETS = ("Recent 100% Uni", "Recent 100% +-45", "Recent MultiDir", "Early Materials")
# Coupons with a flaw or a detail, which the notes name, and a laminate with a cross-ply lay-up for its compression.
NOT_PLAIN = re.compile(r"(?i)hole|notch|drop|impact|indent|inclusion|flaw|wav(e|iness)|frequenc|Carbon prepreg")
CARBON_MODULUS = 70e9
GLASS_CLASSES = {frozenset({0}): "glass_unidirectional", frozenset({45}): "glass_biaxial"}
GLASS_CLASSES |= {frozenset({0, 45}): "glass_triaxial"}
Row = dict[str, Any]


def _number(value: Any) -> float:
    return float(value) if isinstance(value, int | float) else np.nan


def _angles(layup: str) -> set[int]:
    """Numbers that follow a bracket count plies."""
    return {int(angle) for angle in re.findall(r"(?<![\d.)\]])\d+", layup)}


def _class_of(rows: list[Row], angles: set[int]) -> str | None:
    """None for lay-ups that blades do not have."""
    moduli = [1e9 * modulus for row in rows if (modulus := _number(row["E, GPa"])) > 0]
    is_carbon = "C]" in str(rows[0]["Lay-up"]) or (bool(moduli) and np.median(moduli) > CARBON_MODULUS)
    if 90 in angles and 0 not in angles:
        return "across"
    if is_carbon:
        return "carbon"
    return GLASS_CLASSES.get(frozenset(angles))


def _tested(name: str, kind: str, rows: list[Row]) -> Tested:
    static, cycled = list[float](), []
    for row in rows:
        high, low = np.nan_to_num([_number(row["Max. Stress, MPa"]), _number(row["Min. Stress, MPa"])])
        stress = 1e6 * (high if abs(high) >= abs(low) else low)
        if str(row["R-value"]).strip() in ("static", "*"):
            static.append(stress)
        elif stress and np.isfinite(_number(row["R-value"])) and _number(row["Cycles"]) > 0:
            cycled.append((row["R-value"], abs(stress), row["Cycles"], bool(row["Runout"])))
    sides = [[sign * stress for stress in static if sign * stress > 0] for sign in (1, -1)]
    tension, compression = (float(np.median(own)) if own else np.nan for own in sides)
    return Tested(name, kind, tension, compression, np.array(cycled, float).reshape(-1, 4))


def _rows(bench: Bench, sheets: tuple[str, ...]) -> Iterator[Row]:
    """The tests of plain coupons."""
    workbook = openpyxl.load_workbook(bench.data_file(WORKBOOK), read_only=True, data_only=True)
    for sheet in sheets:
        lines = workbook[sheet].iter_rows(values_only=True)
        headings = [str(heading).strip() for heading in next(lines)]
        for line in lines:
            row = dict(zip(headings[::-1], line[::-1], strict=True))  # of two like headings, the first counts
            is_test = row["Material"] and row["R-value"] is not None
            if is_test and not NOT_PLAIN.search(f"{row['Material']} {row['Notes']}"):
                yield row
    workbook.close()


def laminates(bench: Bench) -> list[Tested]:
    """One for each material and set of ply angles. Its strengths are the medians of its static tests."""
    groups = defaultdict[tuple[str, frozenset[int]], list[Row]](list)
    for row in _rows(bench, SHEETS):
        groups[str(row["Material"]).strip(), frozenset(_angles(str(row["Lay-up"])))].append(row)
    kinds = {key: _class_of(rows, set(key[1])) for key, rows in groups.items()}
    return [_tested(key[0] + ", across" * (kind == "across"), kind, groups[key]) for key, kind in kinds.items() if kind]


def lives_at_quarter_loss(bench: Bench) -> dict[float, list[float]]:
    """By R: the share of its life after which each ±45° coupon had lost a quarter of its modulus."""
    shares: dict[float, list[float]] = {ratio: [] for ratio in (0.5, 0.1, -1.0, 10.0)}
    for row in _rows(bench, ("Recent 100% +-45",)):
        share = _number(row["Cycles for 25% reduction in Modulus"]) / _number(row["Cycles"])
        if row["R-value"] in shares and share > 0:
            shares[row["R-value"]].append(share)
    return shares
