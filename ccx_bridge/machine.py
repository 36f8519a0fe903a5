"""How much of the machine a run may use."""

import os


def thread_count() -> int:
    """BLADELIFE_THREADS, or else the cores that this process may run on, up to 8."""
    asked = os.environ.get("BLADELIFE_THREADS", "")
    if asked.isdecimal() and int(asked) > 0:
        return int(asked)
    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
    return min(cores, 8)
