"""The memory that a shell model needs, and refusing one that the machine cannot hold."""

import ctypes
from contextlib import suppress
from pathlib import Path

from .errors import InputError

# A little above whole lives of the IEA 15 MW blade, with Python and the solver together, and without the remedy beside
# them. CalculiX gives every element room for as many plies as the thickest laminate has.
BASE_BYTES, BYTES_PER_ELEMENT, BYTES_PER_PLY = 0.45e9, 0.22e6, 0.02e6
USUAL_PLIES = 4


def needed_memory(elements: int, plies: int = USUAL_PLIES) -> float:
    return BASE_BYTES + elements * (BYTES_PER_ELEMENT + BYTES_PER_PLY * plies)


def usable_memory() -> float:
    """What Linux could give without swapping, within the limit of a container or a queue's job."""
    found = [float("inf")]
    with suppress(OSError, ValueError, IndexError):
        found.append(1024 * int(Path("/proc/meminfo").read_text().split("MemAvailable:")[1].split()[0]))
    with suppress(OSError, IndexError):
        group = Path("/sys/fs/cgroup", Path("/proc/self/cgroup").read_text().split("0::/")[1].strip())
        for folder in (group, *group.parents):
            with suppress(OSError, ValueError):  # no such file, or 'max'
                found.append(int((folder / "memory.max").read_text()))
    return min(found)


def require_memory(elements: int, plies: int = USUAL_PLIES) -> None:
    needed, usable = needed_memory(elements, plies), usable_memory()
    if needed > usable:
        fitting = max(0, round(elements * (usable - BASE_BYTES) / (needed - BASE_BYTES) - 50, -2))
        raise InputError(
            f"{elements:,} elements need about {needed / 1e9:.3g} GB of memory, and {usable / 1e9:.3g} GB are free. "
            f"About {fitting:,.0f} elements would fit."
        )


def give_back_free_memory() -> None:
    """Large arrays, once freed, leave some 100 MB in the C library's heap, which the solver could use."""
    with suppress(AttributeError):  # only glibc has it
        ctypes.CDLL(None).malloc_trim(0)
