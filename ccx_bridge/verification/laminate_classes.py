"""The default curves and stiffness loss against the laminates that they come from, each left out in turn."""

import csv
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from ..arrays import Floats
from ..coupons.class_curves import RATIOS, Tested, fitted_class, fitted_softening, stiffness_lost
from ..coupons.life_curves import Diagram
from ..coupons.stress_ratios import mean_and_amplitude
from ..materials.classes import LaminateClass, laminate_classes
from ..materials.defaults import USUAL_SLOPE
from ..materials.material import Goodman, LifeModel, Softening
from . import dd16
from .check import Bench, Comparison, Measurement, above, below, long_case, stated
from .snl_database import laminates, lives_at_quarter_loss

KINDS = ("glass_unidirectional", "glass_triaxial", "glass_biaxial", "carbon", "across")
UNSAFE, SAFE = 3.0, 10.0  # the factors by which a median may be too long, and too short
SHARES_OF_LIFE = np.array([0.0001, 0.0003, 0.001, 0.003, 0.01, 0.03, 0.1, 0.3, 0.5, 0.7, 0.9])
SETTLED = 100  # cycles within which the test machine reaches its load


def _stiffness_curves(bench: Bench) -> dict[tuple[float, float, str], Floats]:
    """By R, stress and specimen: the share of the modulus that EPFL's broken coupons had lost at SHARES_OF_LIFE."""
    read = defaultdict[tuple[float, float, str], list[tuple[float, float]]](list)
    with bench.data_file("coupons/epfl_stiffness_loss.csv").open(encoding="utf-8") as file:
        for row in csv.DictReader(file):
            if row["runout"] == "No":
                point = float(row["cycle"]), float(row["loop_stiffness_MPa"])
                read[float(row["R"]), float(row["max_MPa"]), row["specimen"]].append(point)
    curves = {}
    for key, points in read.items():
        cycles, modulus = np.array(points).T
        curves[key] = 1 - np.interp(SHARES_OF_LIFE * cycles[-1], cycles, modulus) / modulus[cycles <= SETTLED].max()
    return curves


def _softening_of(curves: list[Floats]) -> Softening:
    return fitted_softening(np.tile(SHARES_OF_LIFE, len(curves)), np.concatenate(curves))


def fitted_classes(bench: Bench) -> dict[str, LaminateClass]:
    """What materials/classes.yaml holds."""
    tested = laminates(bench)
    classes = {kind: fitted_class(kind, tested) for kind in KINDS}
    softening = _softening_of([lost for key, lost in _stiffness_curves(bench).items() if key[0] == 0.1])
    return classes | {"glass_biaxial": replace(classes["glass_biaxial"], softening=softening)}


def _median_errors(tested: Tested, life: LifeModel) -> dict[float, float]:
    """By R: log10 of the median of predicted over measured lives."""
    diagram, errors = Diagram(0, tested.tension, tested.compression), {}
    for ratio in tested.fits:
        _, peak, cycles, run_out = tested.at(ratio).T
        found = diagram.log_lives(life, *mean_and_amplitude(peak, ratio)) - np.log10(cycles)
        errors[ratio] = float(np.median(found[run_out == 0]))
    return errors


def _median_life(tested: Tested, ratio: float) -> float:
    """Of the coupons that broke."""
    _, _, cycles, run_out = tested.at(ratio).T
    return float(np.median(cycles[run_out == 0]))


def _shares_outside(errors: Floats) -> tuple[float, float]:
    return float((errors > np.log10(UNSAFE)).mean()), float((errors < -np.log10(SAFE)).mean())


@long_case
def default_curves(bench: Bench) -> Iterator[Comparison]:
    """Lives from static strengths alone, for every laminate of the database that has both, and two ratios or more."""
    shipped, every = laminate_classes(), laminates(bench)
    apart = [
        abs(np.array([own.share / new.share, own.slope / new.slope]) - 1).max()
        for kind in KINDS
        for own, new in zip(shipped[kind].curves, fitted_class(kind, every).curves, strict=True)
    ]
    yield below("the library's classes, against a new fit", max(apart), 0.005)

    judged = [
        each for each in every if each.kind in KINDS and each.tension + each.compression > 0 and len(each.fits) > 1
    ]
    ours, goodman, spread = defaultdict[float, list[float]](list), list[float](), list[float]()
    series = []
    for tested in [*judged, dd16.wahl_laminate(bench)]:
        own = fitted_class(tested.kind, [other for other in every if other is not tested])
        for ratio, error in _median_errors(tested, own.scaled(tested.tension, tested.compression)).items():
            ours[ratio].append(error)
            spread.append(abs(error) / own.scatter)
            life = _median_life(tested, ratio)
            series.append(Measurement(tested.kind.replace("_", " "), life, life * 10**error))
        slope = USUAL_SLOPE["carbon" if tested.kind == "carbon" else "glass"]
        goodman += _median_errors(tested, Goodman(slope)).values()
    yield above("laminates, each left out in turn", len(judged) + 1, 8)
    for ratio in sorted(ours, key=lambda ratio: (ratio not in RATIOS, ratio)):
        name = f"R = {ratio:g}: the median of {len(ours[ratio])} laminates, over the measured"
        yield Comparison(name, float(10 ** np.median(ours[ratio])), f"{1 / SAFE:g} to {UNSAFE:g}", 1 / SAFE, UNSAFE)
    errors = np.concatenate(list(ours.values()))
    too_long, too_short = _shares_outside(errors)
    unsafe = below(f"share of the {len(errors)} series whose median is over {UNSAFE:g} times too long", too_long, 0)
    yield replace(unsafe, measurements=tuple(series))
    yield below(f"share whose median is over {SAFE:g} times too short", too_short, 0)
    for name, share in zip(("long", "short"), _shares_outside(np.array(goodman)), strict=True):
        yield stated(f"shifted Goodman: share that is too {name}", share)
    for name, own_errors in (("", errors), ("shifted Goodman: ", np.array(goodman))):
        yield stated(f"{name}the factor within which half the series lie", 10 ** np.median(np.abs(own_errors)))
    yield above("share of the series within the class's 5 to 95 % range", (np.array(spread) < 1.645).mean(), 0.8)


@long_case
def stiffness_loss(bench: Bench) -> Iterator[Comparison]:
    """The default loss of stiffness against EPFL's coupons, each stress left out in turn, and against SNL's."""
    curves, errors = _stiffness_curves(bench), []
    fitted = {key: lost for key, lost in curves.items() if key[0] == 0.1}
    for key, lost in fitted.items():
        unseen = _softening_of([other for its, other in fitted.items() if its[1] != key[1]])
        errors.append(stiffness_lost(unseen, SHARES_OF_LIFE) - lost)
    error = np.sqrt(np.mean(np.square(errors)))
    measured = np.concatenate(list(fitted.values()))
    check = stated("EPFL, R = 0.1: root-mean-square error, in shares of the modulus", error)
    yield check.of_tests(["R = 0.1"] * len(measured), measured, measured + np.concatenate(errors))
    yield stated("the same without any loss", np.sqrt(np.mean(np.square(list(fitted.values())))))
    softening = laminate_classes()["glass_biaxial"].softening
    assert softening
    for ratio in (0.5, 0.8):
        measured = np.concatenate([lost for key, lost in curves.items() if key[0] == ratio])
        predicted = np.resize(stiffness_lost(softening, SHARES_OF_LIFE), len(measured))
        check = stated(f"EPFL, R = {ratio:g}: mean excess of the predicted loss", np.mean(predicted - measured))
        yield check.of_tests([f"R = {ratio:g}"] * len(measured), measured, predicted)
    shares = np.geomspace(1e-4, 1, 400)
    ours = float(np.interp(0.25, stiffness_lost(softening, shares), shares))
    yield stated("share of the life at which a quarter of the modulus is lost", ours)
    for ratio, lives in lives_at_quarter_loss(bench).items():
        yield stated(f"SNL, R = {ratio:g}: the same, the median of {len(lives)} coupons", np.median(lives))
