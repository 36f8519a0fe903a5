"""Where a batch runs: on this machine, on a scheduler that is already there, or in a queue's jobs."""

import logging
import math
from collections.abc import Iterator, Sequence
from contextlib import ExitStack, contextmanager
from typing import Any

from distributed import Client, LocalCluster

from ..errors import InputError, SolverError
from .entries import QueueEntry, Resources

LOOPBACK = "127.0.0.1"
CONNECTING, SHORTEST_JOB = 15, 1800  # seconds


@contextmanager
def connected(place: Resources, queue: QueueEntry | None) -> Iterator[Client]:
    logging.getLogger("distributed.client").setLevel(logging.CRITICAL)  # its tracebacks become our messages
    with ExitStack() as stack:
        cluster = place.scheduler or stack.enter_context(
            queue_cluster(queue, place.threads, place.seconds) if queue else _local(place)
        )
        if queue and not place.scheduler:
            cluster.scale(jobs=queue.jobs)  # type: ignore[union-attr]
        try:
            client = Client(cluster, timeout=CONNECTING, set_as_default=False)
        except (OSError, ValueError) as error:
            raise SolverError(f"no Dask scheduler answers at {place.scheduler}: {error}") from None
        yield stack.enter_context(client)


def _local(place: Resources) -> Any:
    """Its one worker only waits for processes, so threads will do."""
    return LocalCluster(
        n_workers=1,
        threads_per_worker=place.workers or place.fitting_runs,
        processes=False,
        protocol="tcp://",
        host=LOOPBACK,
        dashboard_address=f"{LOOPBACK}:0",
        worker_dashboard_address=f"{LOOPBACK}:0",
        scheduler_kwargs={"dashboard": False},
        memory_limit=None,
        silence_logs=logging.CRITICAL,
    )


def walltime(queue: QueueEntry, threads: int, seconds: Sequence[float]) -> str:
    """The batch's own, or else enough for the runs to be shared out, and for the longest to start last."""
    at_once = queue.jobs * max(queue.cores // threads, 1)
    needed = max(sum(seconds) / at_once + max(seconds, default=0), SHORTEST_JOB)
    minutes = math.ceil((queue.walltime or needed) / 60)
    return f"{minutes // 60:02d}:{minutes % 60:02d}:00"


def queue_cluster(queue: QueueEntry, threads: int, seconds: Sequence[float] = ()) -> Any:
    """It has no jobs yet. Each will hold one worker, with a thread for each run that fits its cores."""
    from dask_jobqueue import PBSCluster, SLURMCluster

    kind = {"slurm": SLURMCluster, "pbs": PBSCluster}[queue.type]
    whole_job: dict[str, Any] = {"job_cpu": queue.cores}
    if queue.type == "pbs":
        gigabytes, rest = divmod(queue.megabytes, 1024)
        memory = f"{queue.megabytes}mb" if rest else f"{gigabytes}gb"
        whole_job = {"resource_spec": f"select=1:ncpus={queue.cores}:mem={memory}"}
    options = {
        "cores": max(queue.cores // threads, 1),
        "processes": 1,
        "memory": queue.memory,
        "walltime": walltime(queue, threads, seconds),
        **whole_job,
        **queue.options,
    }
    scheduler = {"host": queue.host, "dashboard": False, "dashboard_address": f"{LOOPBACK}:0"}
    options["scheduler_options"] = scheduler | options.get("scheduler_options", {})
    options["worker_extra_args"] = ["--dashboard-address", f"{LOOPBACK}:0", *options.get("worker_extra_args", [])]
    try:
        return kind(**options)
    except (TypeError, ValueError, RuntimeError) as error:
        raise InputError(f"queue: dask-jobqueue refuses this: {error}") from None
