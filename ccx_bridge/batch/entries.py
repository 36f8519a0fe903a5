"""The keys of a batch file, and where the command says to run it."""

import math
import re
from dataclasses import dataclass
from typing import Annotated, Any, Literal

from pydantic import AfterValidator, Field

from ..files.schema import Entry, Listed
from ..files.units import Seconds
from ..machine import usable_cores
from ..memory import usable_memory
from .distributions import Distribution

FORMAT = 1
Count = Annotated[int, Field(ge=1)]
Names = Annotated[list[str], Listed]


class MonteCarloEntry(Entry):
    samples: Count
    seed: Annotated[int, Field(ge=0)] = 1
    vary: Annotated[dict[str, Distribution], Field(min_length=1)]


def _bytes_in(size: str) -> float:
    """As Dask reads it: a GB is 1000³ bytes, and a GiB 1024³. 0 if it is no size."""
    if not (found := re.fullmatch(r"(\d{1,15}(?:\.\d{0,9})?(?:e\d\d?)?) *(?:([kmgt])(i?))?b?", size.strip().lower())):
        return 0
    return float(found[1]) * (1024 if found[3] else 1000) ** " kmgt".index(found[2] or " ")


def _is_a_size(size: str) -> str:
    if _bytes_in(size) < 1e8:
        raise ValueError(f"expected the memory of one job with its unit, such as '64 GB', not '{size:.40}'")
    return size


class QueueEntry(Entry):
    """`host` is this machine's address as the jobs see it. `options` go to dask-jobqueue as they are."""

    type: Literal["slurm", "pbs"]
    jobs: Count
    cores: Count
    memory: Annotated[str, AfterValidator(_is_a_size)]
    walltime: Annotated[Seconds, Field(ge=60)] | None = None
    host: str = "127.0.0.1"
    options: dict[str, Any] = Field(default_factory=dict)

    @property
    def megabytes(self) -> int:
        """Of 1024² bytes, as queues count them, and rounded up."""
        return math.ceil(_bytes_in(self.memory) / 1024**2)


class BatchEntry(Entry):
    format: int
    title: str | None = None
    studies: Annotated[Names, Field(min_length=1)]
    cases: list[dict[str, Any]] = Field(default_factory=list)
    sweep: dict[str, Annotated[list[Any], Field(min_length=1)]] = Field(default_factory=dict)
    monte_carlo: MonteCarloEntry | None = None
    figures: Names = Field(default_factory=list)
    files: Names = Field(default_factory=list)
    keep: Literal["all", "summary"] = "all"
    queue: QueueEntry | None = None


@dataclass(frozen=True)
class Resources:
    """`workers` is how many runs go at once on this machine. Each may use `threads` cores, and needs `memory` bytes.
    `seconds` holds the time that each run is allowed on one core."""

    scheduler: str | None = None
    workers: int | None = None
    threads: int = 1
    memory: float = 1.0
    seconds: tuple[float, ...] = ()

    @property
    def fitting_runs(self) -> int:
        return max(int(min(len(usable_cores()) // self.threads, usable_memory() / self.memory)), 1)
