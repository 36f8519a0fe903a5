"""Where a batch runs: on this machine, on a scheduler that is already there, or in a queue's jobs."""

import logging
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from typing import Any

from distributed import Client, LocalCluster

from ..errors import InputError, SolverError
from .entries import Place, QueueEntry

LOOPBACK = "127.0.0.1"
CONNECTING = 15  # seconds


@contextmanager
def connected(place: Place, queue: QueueEntry | None) -> Iterator[Client]:
    logging.getLogger("distributed.client").setLevel(logging.CRITICAL)  # its tracebacks become our messages
    with ExitStack() as stack:
        cluster = place.scheduler or stack.enter_context(
            queue_cluster(queue, place.threads) if queue else _local(place)
        )
        if queue and not place.scheduler:
            cluster.scale(jobs=queue.jobs)  # type: ignore[union-attr]
        try:
            client = Client(cluster, timeout=CONNECTING, set_as_default=False)
        except (OSError, ValueError) as error:
            raise SolverError(f"no Dask scheduler answers at {place.scheduler}: {error}") from None
        yield stack.enter_context(client)


def _local(place: Place) -> Any:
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


def queue_cluster(queue: QueueEntry, threads: int) -> Any:
    """It has no jobs yet. Each will hold one worker, with a thread for each run that fits its cores."""
    from dask_jobqueue import PBSCluster, SLURMCluster

    kind = {"slurm": SLURMCluster, "pbs": PBSCluster}[queue.type]
    whole_job: dict[str, Any] = {"job_cpu": queue.cores}
    if queue.type == "pbs":
        whole_job = {"resource_spec": f"select=1:ncpus={queue.cores}:mem={queue.memory.replace(' ', '')}"}
    options = {
        "cores": max(queue.cores // threads, 1),
        "processes": 1,
        "memory": queue.memory,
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
