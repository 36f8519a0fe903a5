"""Ply drops judged by their energy, against the polyester coupons of the SNL/MSU/DOE database at R = 0.1.

The database does not say whether their cycles are to failure or to a long delamination, nor which section the stress
is of. The strain that it lists is taken as the thin side's.
"""

import csv
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from ..materials.drop_energy import ONSET_SLOPE, USUAL_TOUGHNESS, Drop
from ..materials.interface import Spring
from .check import Bench, Comparison, above, below, case, near

PLY_STIFFNESS = 72e9 * 0.527 / 2550  # N/m: the E-glass in a ply of 527 g/m²
OWN_RESIN, POLYESTER = "CoRezyn 63-AX-051", "CoRezyn 75-AQ-010"  # the coupons', and the only one with ENF tests
# The layups with plain drops: how many plies end, and on how many faces they part. The first kind is fitted.
LAYUPS = {
    "[0/0*/±45/0/0/±45/0]": (1, 2),
    "[0/±45/0/0*/0/±45/0]": (1, 2),
    "[0/0*/±45/0/(0/±45/0)2]": (1, 2),
    "[0/0*/0*/±45/0/(0/±45/0)2]": (2, 2),
    "[0/±45/0*/0*/±45/0]": (2, 2),
    "[0*/(0/±45/0)S]": (1, 1),
    "[0*/(0/±45/0)3]": (1, 1),
    "[0*/0*/(0/±45/0)3]": (2, 1),
}
KINDS = {(1, 2): "one ply inside", (2, 2): "two inside", (1, 1): "one at the surface", (2, 1): "two at the surface"}


def _rows(bench: Bench, name: str) -> list[dict[str, str]]:
    with bench.data_file(f"coupons/{name}").open(encoding="utf-8") as file:
        return list(csv.DictReader(file))


@dataclass(frozen=True)
class DropCoupon:
    kind: str
    drop: Drop
    strain: float
    cycles: float


def coupons(bench: Bench) -> list[DropCoupon]:
    """Those with a thickness and a strain, that broke, and whose drops were not spiked or glued."""
    found = []
    for row in _rows(bench, "snl_ply_drop_sn.csv"):
        is_whole = row["thickness_mm"] and row["strain_pct"] and not row["runout"]
        is_plain = not any(word in row["detail"] for word in ("Spiking", "adhesive"))
        if row["layup"] in LAYUPS and row["R"] == "0.1" and is_plain and is_whole:
            (plies, faces), strain = LAYUPS[row["layup"]], float(row["strain_pct"]) / 100
            thin = 1e6 * float(row["max_MPa"]) / strain * 1e-3 * float(row["thickness_mm"].split("/")[0])
            found.append(
                DropCoupon(KINDS[plies, faces], Drop(thin, plies * PLY_STIFFNESS, faces), strain, float(row["cycles"]))
            )
    return found


def _median(bench: Bench, test: str, column: str, *names: str) -> float:
    """Of the DCB or ENF tests that have one of the names in that column."""
    key = {"DCB": "col_U_GIc_J_m2", "ENF": "col_V_GIIc_J_m2"}[test]
    rows = [
        row for row in _rows(bench, "snl_delamination_toughness.csv") if row["coupon"].startswith(test) and row[key]
    ]
    return float(np.median([float(row[key]) for row in rows if any(name in row[column] for name in names)]))


@case
def ply_drop_coupons(bench: Bench) -> Iterator[Comparison]:
    """The strain that ply drops bear for a measured life. The slope has seen only those with one ply inside."""
    for fibre, fabrics in (("glass", ("D155", "E300")), ("carbon", ("34-600",))):
        for test, usual in (("DCB", USUAL_TOUGHNESS[fibre].GIc), ("ENF", USUAL_TOUGHNESS[fibre].GIIc)):
            yield near(
                f"the usual toughness of {fibre}, against the {test} tests",
                usual,
                _median(bench, test, "fabric_0", *fabrics),
                0.02,
            )
    toughness = Spring(GIc=_median(bench, "DCB", "resin", OWN_RESIN), GIIc=_median(bench, "ENF", "resin", POLYESTER))
    tests = coupons(bench)
    kinds, log_cycles = np.array([test.kind for test in tests]), np.log([test.cycles for test in tests])
    reserve = np.log([test.drop.toughness(toughness) / test.drop.release_rate(test.strain) for test in tests])
    seen = kinds == KINDS[1, 2]
    yield near(
        "the slope, against the fit",
        ONSET_SLOPE,
        log_cycles[seen] @ log_cycles[seen] / (log_cycles[seen] @ reserve[seen]),
        0.02,
    )
    predicted = np.array([test.drop.critical_strain(toughness, test.cycles) for test in tests])
    strains = np.array([test.strain for test in tests])
    ratios = predicted / strains
    for kind in KINDS.values():
        own = kinds == kind
        median = near(f"{kind}, {own.sum()} tests: median of predicted over measured", np.median(ratios[own]), 1, 0.2)
        yield median.of_tests(kinds[own], strains[own], predicted[own])
    at_one_life = np.array([test.strain * (test.cycles / 1e5) ** (1 / 2 / ONSET_SLOPE) for test in tests])
    for one, two in ((KINDS[1, 2], KINDS[2, 2]), (KINDS[1, 1], KINDS[2, 1])):
        measured = np.median(at_one_life[kinds == two]) / np.median(at_one_life[kinds == one])
        ours = measured * np.median(ratios[kinds == two]) / np.median(ratios[kinds == one])
        yield below(f"measured strain for 1e5 cycles: {two} over {one}", measured, 1)
        yield near("ours, against that", ours, measured, 0.2)
    yield above("tests that the slope has not seen", np.sum(~seen), 40)
