"""The keys of a batch file, and where the command says to run it."""

from dataclasses import dataclass
from typing import Annotated, Any, Literal

from pydantic import Field

from ..files.schema import Entry, Listed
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


class QueueEntry(Entry):
    """`host` is this machine's address as the jobs see it. `options` go to dask-jobqueue as they are."""

    type: Literal["slurm", "pbs"]
    jobs: Count
    cores: Count
    memory: str
    host: str = "127.0.0.1"
    options: dict[str, Any] = Field(default_factory=dict)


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
class Place:
    """`workers` is how many runs go at once on this machine. Each may use `threads` cores, and needs `memory` bytes."""

    scheduler: str | None = None
    workers: int | None = None
    threads: int = 1
    memory: float = 1.0

    @property
    def fitting_runs(self) -> int:
        return max(int(min(len(usable_cores()) // self.threads, usable_memory() / self.memory)), 1)
