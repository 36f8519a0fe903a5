"""Partial factors on the resistance, check by check: those of a named set, or the study's own."""

import math
from collections.abc import Collection
from dataclasses import dataclass
from functools import cache
from pathlib import Path
from typing import Any

from ..files.yaml_file import read_yaml
from ..strength.utilisation import PARTS

TESTS = ("environment", "temperature", "model", "fatigue")
_TESTED = {
    "model": ("model not validated", "model validated"),
    "fatigue": ("slopes assumed", "fatigue curves measured"),
}


@dataclass(frozen=True)
class Factor:
    """The product of its `terms`, each under its reason."""

    terms: dict[str, float]
    source: str

    @property
    def value(self) -> float:
        return math.prod(self.terms.values())

    @property
    def built_up(self) -> str:
        return " × ".join(f"{value:g} ({reason})" for reason, value in self.terms.items())


Factors = dict[str, Factor]  # by the keys of 'checks' in partial_factors.yaml


@cache
def _table() -> dict[str, Any]:
    return read_yaml(Path(__file__).with_suffix(".yaml"))


def named_factors(tested: Collection[str], manufacture: str, all_directions: bool) -> Factors:
    """`tested` is among TESTS. Loads in `all_directions` round the section need no factor for those left out."""
    table, factors = _table(), {}
    for check, rows in table["checks"].items():
        terms = {"base": table["base"]}
        for name, value in rows.items():
            if name in TESTS:
                is_tested = name in tested
                reasons = _TESTED.get(name, (f"{name} untested", f"{name} tested"))
                terms[reasons[is_tested]] = value[is_tested]
            elif value == "by flaws":
                terms[f"manufacture: {manufacture.replace('_', ' ')}"] = table["manufacture"][manufacture]
            elif name == "load directions":
                terms |= {"all load directions": 1} if all_directions else {"few load directions": value}
            else:
                terms[name] = value
        factors[check] = Factor(terms, table["source"])
    return factors


def plain_factors(strength: Factor, buckling: Factor) -> Factors:
    """One for all strengths and one for all buckles."""
    return dict.fromkeys(PARTS, strength) | dict.fromkeys(("buckling", "imperfect_buckling", "sandwich"), buckling)


NO_FACTORS = plain_factors(*[Factor({"none": 1.0}, "the study gives no 'partial_factors'")] * 2)
