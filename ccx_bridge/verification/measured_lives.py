"""Damage rules against DD16's tests under spectra and blocks. The laminate is taken as one ply."""

from collections import defaultdict
from collections.abc import Callable, Iterator
from dataclasses import replace

import numpy as np

from ..arrays import Floats
from ..coupons.class_curves import Tested
from ..coupons.life_curves import Diagram
from ..fatigue.coupon import Coupon, CycleBlock, mixed
from ..materials.defaults import with_fatigue_defaults
from ..materials.laminate import Laminate, Ply
from ..materials.material import DamageRule, LifeModel, Material, SNCurve, SNCurves
from ..notes import Notes
from . import dd16
from .check import Bench, Comparison, above, below, long_case, stated

LOW_MINER_LIMIT = 0.3
Rule = Callable[[list[CycleBlock]], float]  # the cycles that a program lasts


def fitted_curves(tested: Tested) -> SNCurves:
    """As a coupon study fits them, from the constant-amplitude tests."""
    return SNCurves(tuple(SNCurve(ratio, fit.median.strength, fit.median.slope) for ratio, fit in tested.fits.items()))


def coupon_of(tested: Tested, life: LifeModel | None, rule: DamageRule | None = None) -> Coupon:
    """The moduli have no effect on a single ply under a stress along its fibres."""
    ply = Material(tested.name, Xt=tested.tension, Xc=tested.compression, life=(life, None, None), damage_rule=rule)
    ply = replace(with_fatigue_defaults(ply, Notes()), E1=1e10, E2=1e10, E3=1e10, G12=1e10, G13=1e10, G23=1e10, nu12=0)
    return Coupon(Laminate((Ply(ply, 1.0, 0.0),)))


def _by_coupon(coupon: Coupon) -> Rule:
    return lambda program: max(coupon.after(program).cycles, 1.0)


def _by_miner(tested: Tested, limit: float) -> Rule:
    """Σ n / N = limit"""
    diagram, curves = Diagram(0, tested.tension, tested.compression), fitted_curves(tested)

    def per_cycle(block: CycleBlock) -> float:
        return float(block.shares @ 10 ** -diagram.log_lives(curves, block.means, block.amplitudes))

    def cycles(program: list[CycleBlock]) -> float:
        first, last = program[0], program[-1]
        if len(program) > 1 and np.isfinite(last.cycles):
            return limit / per_cycle(mixed(program))
        if (done := per_cycle(first) * first.cycles) >= limit:
            return limit / per_cycle(first)
        return first.cycles + (limit - done) / per_cycle(last)

    return cycles


def _rules(tested: Tested) -> dict[str, Rule]:
    curves = fitted_curves(tested)
    return {
        "default": _by_coupon(coupon_of(tested, curves)),
        "linear rule": _by_coupon(coupon_of(tested, curves, "linear")),
        "Miner's rule": _by_miner(tested, 1.0),
        f"Miner's rule to {LOW_MINER_LIMIT:g}": _by_miner(tested, LOW_MINER_LIMIT),
    }


def _errors(rule: Rule, trials: list[dd16.BrokenCoupon]) -> Floats:
    """log10 of each predicted life over the measured one."""
    return np.log10([rule(trial.program) / trial.cycles for trial in trials])


def _from_replicates(trials: list[dd16.BrokenCoupon]) -> Floats:
    """The same, with each life predicted by the median of the others of its group. No model can do much better."""
    groups = defaultdict[str, list[float]](list)
    for trial in trials:
        groups[trial.group].append(np.log10(trial.cycles))
    alike = [own for own in groups.values() if len(own) > 2]
    return np.array([np.median(np.delete(own, k)) - own[k] for own in alike for k in range(len(own))])


def _typical(errors: Floats) -> float:
    """The factor of the root-mean-square error."""
    return float(10 ** np.sqrt(np.mean(errors**2)))


def _within_3(errors: Floats) -> float:
    return float((np.abs(errors) <= np.log10(3)).mean())


def median_within(name: str, errors: Floats, factor: float) -> Comparison:
    return Comparison(name, float(10 ** np.median(errors)), f"1, within a factor of {factor:g}", 1 / factor, factor)


def _of_trials(check: Comparison, trials: list[dd16.BrokenCoupon], errors: Floats) -> Comparison:
    """With each coupon's measured and predicted cycles."""
    programs = [trial.group.partition(":")[0] for trial in trials]
    measured = np.array([trial.cycles for trial in trials])
    return check.of_tests(programs, measured, measured * 10**errors)


def _beside(name: str, errors: Floats) -> Iterator[Comparison]:
    yield stated(f"{name}: median life over the measured", 10 ** np.median(errors))
    yield stated(f"{name}: share within a factor of 3", _within_3(errors))
    yield stated(f"{name}: typical factor", _typical(errors))


@long_case
def dd16_spectra(bench: Bench) -> Iterator[Comparison]:
    """DD16's measured lives under WISPERX and its modified forms, from curves that have seen none of those tests."""
    tested, trials = dd16.wahl_laminate(bench), dd16.spectrum_trials(bench)
    errors = {name: _errors(rule, trials) for name, rule in _rules(tested).items()}
    ours, spectra = errors.pop("default"), np.array([trial.group.partition(":")[0] for trial in trials])
    median = median_within(f"median life over the measured, of {len(ours)} tests", ours, 2)
    yield _of_trials(median, trials, ours)
    yield above("share within a factor of 3", _within_3(ours), 0.7)
    yield stated("typical factor", _typical(ours))
    for name in dict.fromkeys(spectra.tolist()):
        yield stated(f"the median of {name}", 10 ** np.median(ours[spectra == name]))
    for name, own in (errors | {"replicates": _from_replicates(trials)}).items():
        yield from _beside(name, own)
    usual = _errors(_by_coupon(coupon_of(tested, None)), trials)
    yield median_within("static strengths alone: the median of all", usual, 3)
    yield median_within("static strengths alone: the median of Wisperx", usual[spectra == "Wisperx"], 3)


@long_case
def dd16_blocks(bench: Bench) -> Iterator[Comparison]:
    """DD16's lives under blocks, and its residual strengths, which the default must meet as well as the linear rule."""
    nijssen = dd16.nijssen_laminate(bench)
    for kind, tested, trials in (
        ("repeated blocks", dd16.wahl_laminate(bench), dd16.wahl_blocks(bench)),
        ("two blocks", nijssen, dd16.nijssen_blocks(bench)),
    ):
        errors = {name: _errors(rule, trials) for name, rule in _rules(tested).items()}
        ours = errors.pop("default")
        limit = _typical(errors["linear rule"])
        yield _of_trials(below(f"{kind}: typical factor, of {len(ours)} tests", _typical(ours), limit), trials, ours)
        yield stated(f"{kind}: median life over the measured", 10 ** np.median(ours))
        yield stated(f"{kind}: share within a factor of 3", _within_3(ours))
        for name, own in (errors | {"replicates": _from_replicates(trials)}).items():
            yield from _beside(f"{kind}, {name}", own)
    tests = dd16.residual_strengths(bench)
    ours, linear = (
        _strength_errors(coupon_of(nijssen, fitted_curves(nijssen), rule), tests) for rule in (None, "linear")
    )
    is_pulled = np.array([test.strength > 0 for test in tests])
    measured = np.array([abs(test.strength) / 1e6 for test in tests])
    predicted = measured * (1 + ours)
    for side, among in (("tension", is_pulled), ("compression", ~is_pulled)):
        found, limit = (float(np.sqrt(np.mean(errors[among] ** 2))) for errors in (ours, linear))
        check = below(f"residual strength in {side}: root-mean-square error, of {among.sum()} tests", found, limit)
        yield check.of_tests([side] * among.sum(), measured[among], predicted[among])


def _strength_errors(coupon: Coupon, tests: list[dd16.Residual]) -> Floats:
    """Relative. A coupon that is predicted to have broken keeps the strengths that it had just before."""
    errors = []
    for test in tests:
        life = coupon.after([replace(test.block, cycles=np.inf)]).cycles
        aged = coupon.after([test.block], min(test.block.cycles, 0.99 * life))
        errors.append(coupon.strength(aged.states, np.sign(test.strength)) / abs(test.strength) - 1)
    return np.array(errors)
