"""The library's adhesive against the tests of the SNL/MSU/DOE database: cracked laps, and notched laps in fatigue."""

import csv
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np
from scipy.stats import linregress

from ..arrays import Floats
from ..blade.definition import BondJoint
from ..fracture.paris import growth_rate
from ..materials.card import card
from ..materials.defaults import with_fatigue_defaults
from ..materials.interface import MEASURED_PARIS, InterfaceEntry, Paris
from ..materials.laws import cycles_to_failure
from ..materials.material import Material, SNCurve, SNCurves
from ..mesh.trailing_edge import adhesive_of
from ..notes import Notes
from .check import Bench, Comparison, above, below, case, near

ADHESIVE = "EP135G3"
STEADY = (10e-3, 45e-3)  # m: the crack lengths at which the static load hardly rises, so that G / Gc = (P / Pc)²


def _rows(bench: Bench, name: str) -> list[dict[str, str]]:
    with bench.data_file(f"coupons/{name}").open(encoding="utf-8") as file:
        return [row for row in csv.DictReader(file) if ADHESIVE in row["adhesive"]]


@dataclass(frozen=True)
class CrackedLaps:
    """For each fatigue test: its peak G / Gc, its load ratio, and its growth in metres a cycle."""

    index: Floats
    ratio: Floats
    rate: Floats


def cracked_laps(bench: Bench) -> CrackedLaps:
    """The series with steel on its strap. The data give no width, but that cancels against the static tests."""
    static, tests = [], defaultdict(list)
    for row in _rows(bench, "snl_adhesive_cls_growth.csv"):
        length = 1e-3 * float(row["crack_mm"] or 0)
        if row["coupon"].startswith("S4-H") and STEADY[0] <= length <= STEADY[1]:
            if row["test"] == "Static":
                static.append(float(row["max_kN"]))
            else:
                tests[row["coupon"], float(row["max_kN"]), float(row["R"])].append((float(row["cycles"]), length))
    found = [
        ((load / np.median(static)) ** 2, ratio, linregress(*np.transpose(points)).slope)
        for (_, load, ratio), points in tests.items()
        if len(points) > 1
    ]
    return CrackedLaps(*np.array(sorted(found)).T)


def fitted_paris(tests: CrackedLaps, chosen: slice = slice(None)) -> Paris:
    """log(da/dN) = log C + m log(G / Gc) + 2 m log r, where r = (1 + c) / 0.9 at R = -1, and 1 at R = 0.1."""
    terms = np.column_stack([np.ones(len(tests.rate)), np.log(tests.index), tests.ratio < 0])
    log_c, m, reversal = np.linalg.lstsq(terms[chosen], np.log(tests.rate[chosen]), rcond=None)[0]
    return Paris(C=np.exp(log_c), m=m, reversed_share=0.9 * np.exp(reversal / (2 * m)) - 1)


@case
def adhesive_paris(bench: Bench) -> Iterator[Comparison]:
    """The default Paris law is the fit to all cracked laps. Fitted to every other one, it predicts the rest."""
    tests = cracked_laps(bench)
    fitted = fitted_paris(tests)
    for key in ("C", "m", "reversed_share"):
        yield near(f"the library's {key} against the fit", getattr(MEASURED_PARIS, key), getattr(fitted, key), 0.02)
    factors = np.empty(len(tests.rate))
    for seen, unseen in ((slice(0, None, 2), slice(1, None, 2)), (slice(1, None, 2), slice(0, None, 2))):
        interface = InterfaceEntry(GIc=1, paris=fitted_paris(tests, seen))
        factors[unseen] = growth_rate(interface, tests.index[unseen], tests.ratio[unseen]) / tests.rate[unseen]
    yield above(
        f"share of {len(factors)} unseen rates within a factor of 3", np.mean(np.abs(np.log(factors)) < np.log(3)), 0.7
    )
    median = below("their median is off by a factor of", np.exp(np.abs(np.median(np.log(factors)))), 2)
    yield median.of_tests([f"R = {ratio:g}" for ratio in tests.ratio], tests.rate, factors * tests.rate)


def lap_shear_tests(bench: Bench) -> dict[float, Floats]:
    """By load ratio: tests x (the peak's mean shear, cycles), of laps 25 mm long."""
    tests = defaultdict(list)
    for row in _rows(bench, "snl_adhesive_lap_shear.csv"):
        if row["R"] in ("0.1", "-1") and float(row["overlap_mm"]) > 20:
            tests[float(row["R"])].append((1e6 * float(row["apparent_shear_MPa"]), float(row["cycles"])))
    return {ratio: np.array(sorted(own)) for ratio, own in tests.items()}


@case
def adhesive_lap_shear(bench: Bench) -> Iterator[Comparison]:
    """S-N curves that are fitted to every other notched lap predict the rest, by the laws of a life's bond lines."""
    tests, adhesive = lap_shear_tests(bench), adhesive_of(BondJoint())

    def errors(material: Material, some: slice) -> list[float]:
        """log10 of the predicted life over the measured one"""
        constants = card(with_fatigue_defaults(material, Notes()))
        return [
            np.log10(cycles_to_failure(constants, 2, peak * (1 + ratio) / 2, peak * (1 - ratio) / 2) / cycles)
            for ratio, own in tests.items()
            for peak, cycles in own[some]
        ]

    unseen, groups, measured = [], list[str](), list[float]()
    for first, second in ((0, 1), (1, 0)):
        fits = {ratio: linregress(*np.log(own[first::2]).T) for ratio, own in tests.items()}
        curves = (SNCurve(ratio, np.exp(-fit.intercept / fit.slope), -fit.slope) for ratio, fit in fits.items())
        fitted = replace(adhesive, life=(*adhesive.life[:2], SNCurves(tuple(curves))))
        unseen += errors(fitted, slice(second, None, 2))
        for ratio, own in tests.items():
            lives = own[second::2, 1].tolist()
            measured += lives
            groups += [f"R = {ratio:g}"] * len(lives)
    yield above(f"share of {len(unseen)} unseen lives within a factor of 3", np.mean(np.abs(unseen) < np.log10(3)), 0.7)
    median = below("their median is off by a factor of", 10 ** np.abs(np.median(unseen)), 2)
    yield median.of_tests(groups, measured, np.array(measured) * 10 ** np.array(unseen))
    seen = errors(adhesive, slice(None))
    yield below("the library's curves, which have seen them all: the same", 10 ** np.abs(np.median(seen)), 2)
