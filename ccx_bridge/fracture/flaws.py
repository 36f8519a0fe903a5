"""A crack that is followed through a life: how it has grown, and when it became critical."""

from dataclasses import dataclass, field
from typing import Literal, NamedTuple

import numpy as np

from ..mesh.parting import Stretch

Origin = Literal["given", "started", "found"]
RUNS, BUCKLES, PARTS = "runs", "buckles", "parts"


class Critical(NamedTuple):
    """The blade's age, the flaw's length, and RUNS, BUCKLES or PARTS."""

    years: float
    length: float
    cause: str


@dataclass
class Flaw:
    """A debond on a bond line, or a delamination of the plies that a layer drops.

    `path` holds (years, start, end) from its first day on. `assessed` holds a row for each time at which it was
    assessed. A debond that has grown into another names that one's number as `joined`.
    """

    line: str
    origin: Origin
    path: list[tuple[float, float, float]]
    assessed: list[dict[str, float]] = field(default_factory=list)
    critical: Critical | None = None
    joined: int | None = None

    @property
    def stretch(self) -> Stretch:
        return self.line, self.path[-1][1], self.path[-1][2]

    @property
    def lengths(self) -> list[float]:
        return [end - start for _, start, end in self.path]

    @property
    def length(self) -> float:
        return self.path[-1][2] - self.path[-1][1]

    @property
    def is_assessed(self) -> bool:
        """As it is now."""
        return bool(self.assessed) and self.assessed[-1]["years"] == self.path[-1][0]

    @property
    def utilisation(self) -> float:
        """The largest so far, under the ultimate load."""
        return max((max(row[RUNS], row[BUCKLES]) for row in self.assessed), default=0.0)

    def assess(self, runs: float, buckles: float, **figures: float) -> None:
        """Notes its utilisations under the ultimate load at the end of its path. Their logarithm is taken as straight
        against that of the length since the last time, or against the time if it has hardly grown."""
        now = {"years": self.path[-1][0], "length_m": self.length, RUNS: runs, BUCKLES: buckles} | figures
        before = self.assessed[-1] if self.assessed else now
        self.assessed.append(now)
        if self.critical or max(runs, buckles) < 1:
            return
        share, cause = min((_crossing(before[key], now[key]), key) for key in (RUNS, BUCKLES) if now[key] >= 1)
        length = before["length_m"] * (now["length_m"] / before["length_m"]) ** share
        years = before["years"] + share * (now["years"] - before["years"])
        if now["length_m"] > 1.01 * before["length_m"]:
            years = max(self.years_to(length), before["years"])
        self.critical = Critical(years, length, cause)

    def years_to(self, length: float) -> float:
        """The blade's age at that length."""
        return float(np.interp(length, self.lengths, [years for years, _, _ in self.path]))


def _crossing(before: float, after: float) -> float:
    """The share of the way between two utilisations at which they pass 1."""
    if before >= 1:
        return 0.0
    return float(np.log(before) / np.log(before / after)) if before else 1 / after
