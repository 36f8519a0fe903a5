"""What the benchmarks share."""

import os
import resource
import tempfile
import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from ccx_bridge import run_study
from ccx_bridge.files.yaml_file import read_yaml, to_yaml
from ccx_bridge.solver.channel import SolverChannel

EXAMPLE = Path(__file__).parents[1] / "examples/iea15-life.yaml"


@dataclass
class Usage:
    """`in_solver` is the time spent waiting for CalculiX's sessions, and `peak` the most bytes of all processes."""

    seconds: float = 0.0
    in_solver: float = 0.0
    peak: int = 0


def resident_bytes(process: int) -> int:
    """Of a process and all that it has started."""
    try:
        pages = int(Path(f"/proc/{process}/statm").read_text().split()[1])
        children = [
            own for path in Path(f"/proc/{process}/task").glob("*/children") for own in path.read_text().split()
        ]
    except OSError:
        return 0
    return pages * resource.getpagesize() + sum(resident_bytes(int(child)) for child in children)


@contextmanager
def measured() -> Iterator[Usage]:
    usage, done, receive = Usage(), threading.Event(), SolverChannel.receive

    def watch() -> None:
        while not done.wait(0.2):
            usage.peak = max(usage.peak, resident_bytes(os.getpid()))

    def timed_receive(*arguments: Any) -> Any:
        start, answer = time.perf_counter(), receive(*arguments)
        if threading.current_thread() is threading.main_thread():
            usage.in_solver += time.perf_counter() - start
        return answer

    threading.Thread(target=watch, daemon=True).start()
    SolverChannel.receive, start = timed_receive, time.perf_counter()
    try:
        yield usage
    finally:
        SolverChannel.receive, usage.seconds = receive, time.perf_counter() - start
        done.set()


def written(example: Path, folder: Path, **changes: Any) -> Path:
    """A copy of an example, with some of its keys changed."""
    keys = read_yaml(example) | changes
    if (blade := example.parent / keys["blade"]).exists():
        keys["blade"] = str(blade)
    (path := folder / "life.yaml").write_text(to_yaml(keys), encoding="utf-8")
    return path


def example_life(example: Path = EXAMPLE, **changes: Any) -> tuple[dict[str, Any], Usage]:
    """An example's summary, with some of its keys changed."""
    with tempfile.TemporaryDirectory() as folder, measured() as usage:
        summary = run_study(written(example, Path(folder), **changes), Path(folder, "out"))
    return summary, usage
