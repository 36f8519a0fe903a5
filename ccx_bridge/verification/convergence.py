"""That the checks and the life depend on neither the mesh nor the blocks: the defaults against finer ones."""

from collections.abc import Iterator
from typing import Any

import numpy as np

from ..fatigue.structure import STIFFNESSES
from ..files.yaml_file import read_yaml
from ..shipped import shipped
from ..studies.life.settings import SHELL_BLOCKS, BlockRuleEntry
from .check import Bench, Comparison, above, below, long_case, near, stated
from .models import study_summary

FINER = 3.05  # times the default's elements: a mesh has about as many as are asked for
SAME_PLACE = 2  # stress lengths
UNTIL_TEN_PER_CENT = {"collapse_stiffness": 0.89, "bonds": {"grow": False}}  # a debond might end the life sooner


def _summary(name: str, bench: Bench, **changes: Any) -> dict[str, Any]:
    """Of an example with some keys changed; None takes one out."""
    keys = read_yaml(shipped("examples") / name) | changes
    if not keys["blade"].startswith("windio:"):
        keys["blade"] = str(shipped("examples") / keys["blade"])
    return study_summary(bench, **{key: value for key, value in keys.items() if value is not None})


def _finer(default: dict[str, Any]) -> dict[str, int]:
    return {"elements": round(FINER * default["elements"])}


def against_finer(default: dict[str, Any], finer: dict[str, Any], longest_length: float) -> Iterator[Comparison]:
    """`longest_length` is the blade's largest stress length."""
    yield stated("elements of the default", default["elements"])
    yield above("elements of the finer mesh, over those", finer["elements"] / default["elements"], 3)
    pairs = [pair for pair in zip(default["checks"], finer["checks"], strict=True) if pair[1]["utilisation"]]
    for ours, theirs in pairs:
        name = f"{ours['name']} (error stated as {100 * ours['error']:.1f} %)"
        yield near(name, ours["utilisation"], theirs["utilisation"], 0.05)
    covered = [abs(1 - theirs["utilisation"] / ours["utilisation"]) <= 2 * ours["error"] for ours, theirs in pairs]
    yield above("share of the checks that are within twice their stated error", np.mean(covered), 0.9)
    ours, theirs = (max((pair[k] for pair in pairs), key=lambda check: check["utilisation"]) for k in (0, 1))
    same = (ours["name"], ours["place"]["side"]) == (theirs["name"], theirs["place"]["side"])
    apart = abs(ours["place"]["span_m"] - theirs["place"]["span_m"]) if same else np.inf
    yield below("the governing check: metres between its places", apart, SAME_PLACE * longest_length)


def times_of(summary: dict[str, Any], stiffness: str) -> dict[str, float]:
    """A time that is not reached is infinite, and so a miss."""
    losses = summary["stiffness_loss_years"][stiffness]
    times = {"first failure": summary["first_failure_years"]}
    times |= {f"{loss} % loss of {stiffness} stiffness": losses[loss] for loss in ("2", "10")}
    return {name: np.inf if years is None else years for name, years in times.items()}


def against_other_life(
    default: dict[str, Any], other: dict[str, Any], label: str, factor: float
) -> Iterator[Comparison]:
    softest = min(STIFFNESSES, key=lambda name: default["history"][-1][f"{name}_stiffness"])
    for (name, ours), theirs in zip(times_of(default, softest).items(), times_of(other, softest).values(), strict=True):
        reference, low, high = f"{theirs:.4g}, within a factor of {factor:g}", theirs / factor, theirs * factor
        known = bool(np.isfinite([ours, theirs]).all())
        error = ours / theirs - 1 if known and theirs else None
        low, high = (low, high) if known else (np.inf, -np.inf)
        yield Comparison(f"years to {name}, against {label}", ours, reference, low, high, error)


def quarter_blocks(years: float) -> dict[str, float]:
    return {"longest": years / SHELL_BLOCKS / 4, "stiffness_change": BlockRuleEntry().stiffness_change / 4}


def _life(name: str, bench: Bench, longest_length: float, **changes: Any) -> Iterator[Comparison]:
    changes |= UNTIL_TEN_PER_CENT
    default = _summary(name, bench, **changes)
    finer = _summary(name, bench, **changes, mesh=_finer(default))
    yield from against_finer(default, finer, longest_length)
    yield from against_other_life(default, finer, "the finer mesh", 1.5)
    shorter = _summary(name, bench, **changes, blocks=quarter_blocks(default["years"]))
    yield from against_other_life(default, shorter, "blocks a quarter as long", 1.1)


@long_case
def converged_iea_15(bench: Bench) -> Iterator[Comparison]:
    """The main example, loaded until it has lost a tenth of a stiffness."""
    yield from _life("iea15-life.yaml", bench, 2.7, load_factor=1.25, years=60)


@long_case
def converged_small_blade(bench: Bench) -> Iterator[Comparison]:
    """The 12 m blade with its own materials, loaded until it has lost a tenth of a stiffness."""
    yield from _life("small-life.yaml", bench, 0.42, load_factor=3.1, years=1000)


def _as_published(blade: str, bench: Bench, longest_length: float, load_factor: float) -> Iterator[Comparison]:
    """Under the main example's wind. The load factor keeps the file's own materials from breaking at once."""
    changes = {"blade": blade, "doubtful_values": "keep", "zones": None, "load_factor": load_factor}
    default = _summary("iea15-life.yaml", bench, **changes)
    finer = _summary("iea15-life.yaml", bench, **changes, mesh=_finer(default))
    yield from against_finer(default, finer, longest_length)


@long_case
def converged_iea_22(bench: Bench) -> Iterator[Comparison]:
    """The checks of a life of the IEA 22 MW blade."""
    yield from _as_published("windio:IEA-22-280-RWT", bench, 3.2, 0.3)


@long_case
def converged_nrel_5(bench: Bench) -> Iterator[Comparison]:
    """The checks of a life of the NREL 5 MW blade."""
    yield from _as_published(str(bench.data_file("blades/v1/nrel5mw.yaml").absolute()), bench, 1.9, 0.2)


@long_case
def one_verdict(bench: Bench) -> Iterator[Comparison]:
    """The example small-envelope has one verdict, or none, from 300 to 4,000 elements."""
    verdicts = set()
    for elements in (300, 600, 1000, 2000, 4000):
        summary = _summary("small-envelope.yaml", bench, mesh={"elements": elements})
        largest = max(check["utilisation"] or 0 for check in summary["checks"])
        yield stated(f"{elements} elements: the largest utilisation; 'passes' is {summary['passes']}", largest)
        verdicts.add(summary["passes"])
    yield below("verdicts other than null", len(verdicts - {None}), 1)


@long_case
def converged_buckling(bench: Bench) -> Iterator[Comparison]:
    """The example small-buckling on its default mesh, against three times the elements."""
    default = _summary("small-buckling.yaml", bench, modes=1)
    finer = _summary("small-buckling.yaml", bench, modes=1, mesh=_finer(default))
    yield stated("elements of the default", default["elements"])
    yield near("buckling factor", default["buckling_factor"], finer["buckling_factor"], 0.03)
