"""Seeded draws of a key's value, in the unit in which its distribution is given."""

import math
import zlib
from typing import Annotated, Any, Literal, Self

import numpy as np
from pydantic import Field, model_validator
from scipy import optimize, special

from ..arrays import Floats
from ..files.schema import Entry
from ..files.units import Number, quantity

_SCATTERED, _BOUNDED = ({"mean", "cov"}, {"mean", "std"}), ({"low", "high"},)
_KEYS = dict.fromkeys(("normal", "lognormal", "weibull"), _SCATTERED) | {"uniform": _BOUNDED, "integer": _BOUNDED}


class Distribution(Entry):
    """`cov` is the standard deviation over the mean."""

    type: Literal["normal", "lognormal", "weibull", "uniform", "integer", "choice"]
    mean: Any = None
    std: Any = None
    cov: Annotated[Number, Field(gt=0, le=2)] | None = None
    low: Any = None
    high: Any = None
    values: Annotated[list[Any], Field(min_length=1)] | None = None

    @model_validator(mode="after")
    def _is_whole(self) -> Self:
        ways = _KEYS.get(self.type, ({"values"},))
        if {key for key, value in self if value is not None} - {"type"} not in ways:
            raise ValueError(f"'{self.type}' takes " + ", or ".join(" and ".join(sorted(way)[::-1]) for way in ways))
        if ways is _BOUNDED and not self._number(self.low) < self._number(self.high):
            raise ValueError("'low' must be less than 'high'")
        if self.type == "integer" and not (type(self.low) is type(self.high) is int):
            raise ValueError("'low' and 'high' must be whole numbers")
        if ways is _SCATTERED and self._standard_deviation <= 0:
            raise ValueError("the scatter must be above zero")
        if (
            self.type in ("lognormal", "weibull")
            and not 1e-4 < self._number(self.mean) / self._standard_deviation < 1e4
        ):
            raise ValueError(f"'{self.type}' needs a mean above zero, and a scatter of a like size")
        return self

    @property
    def _unit(self) -> str:
        return unit_of(self.low if self.mean is None else self.mean)

    def _number(self, value: Any) -> float:
        return quantity(value, self._unit)

    @property
    def _standard_deviation(self) -> float:
        return self.cov * abs(self._number(self.mean)) if self.cov else self._number(self.std)

    def draws(self, count: int, seed: int, key: str) -> list[Any]:
        """Each key has a stream of its own, so more samples or more keys leave the earlier draws as they were."""
        shares = np.random.default_rng([seed, zlib.crc32(key.encode())]).random(count)
        if self.values:
            return [self.values[int(share * len(self.values))] for share in shares]
        if self.type == "integer":
            return [self.low + int(share * (self.high - self.low + 1)) for share in shares]
        return [f"{x:.7g} {self._unit}" if self._unit else float(f"{x:.7g}") for x in self._quantiles(shares)]

    def _quantiles(self, shares: Floats) -> Floats:
        if self.type == "uniform":
            return np.interp(shares, [0, 1], [self._number(self.low), self._number(self.high)])
        mean = self._number(self.mean)
        if self.type == "normal":
            return mean + self._standard_deviation * special.ndtri(shares)
        spread = math.log1p((self._standard_deviation / mean) ** 2)
        if self.type == "lognormal":
            return mean * np.exp(math.sqrt(spread) * special.ndtri(shares) - spread / 2)
        # With p as 1 over Weibull's shape, 1 + cov² = Γ(1 + 2p) / Γ(1 + p)².
        p = optimize.brentq(lambda p: math.lgamma(1 + 2 * p) - 2 * math.lgamma(1 + p) - spread, 0, 50)
        return mean / math.gamma(1 + p) * (-np.log1p(-shares)) ** p


def unit_of(value: Any) -> str:
    """What follows the number in a quantity such as '48 GPa'."""
    return value.strip().lstrip("+-.0123456789eE").strip() if isinstance(value, str) else ""
