"""What the command line shows. Results go to standard output; progress and remarks go to standard error."""

import sys
import time
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from typing import Any

from rich.console import Console
from rich.progress import BarColumn, Progress, TaskProgressColumn, TextColumn, TimeElapsedColumn
from rich.table import Table

from .files.writing import to_json


def show(result: dict[str, Any], as_json: bool, as_text: Callable[[dict[str, Any]], None]) -> None:
    if as_json:
        print(to_json(result, ascii_only=True))
    else:
        as_text(result)


def print_table(columns: list[str], rows: Iterable[Iterable[Any]]) -> None:
    table = Table(box=None, pad_edge=False)
    for name in columns:
        table.add_column(name, overflow="fold")
    for row in rows:
        table.add_row(*(f"{cell:.5g}" if isinstance(cell, float) else str(cell) for cell in row))
    Console(markup=False, emoji=False, highlight=False, width=None if sys.stdout.isatty() else 160).print(table)


def print_notes(result: dict[str, Any], assumptions: bool = True) -> None:
    for text in result.get("assumptions", []) if assumptions else []:
        print(f"assumed: {text}", file=sys.stderr)
    for text in result.get("warnings", []):
        print(f"warning: {text}", file=sys.stderr)


@contextmanager
def progress_bar() -> Iterator[Callable[[str, float], None]]:
    """A bar in a terminal. Anywhere else, a line for each new stage, and at most one every five seconds within it."""
    if sys.stderr.isatty():
        columns = (
            TextColumn("{task.description:<42}", markup=False),
            BarColumn(),
            TaskProgressColumn(),
            TimeElapsedColumn(),
        )
        with Progress(*columns, console=Console(stderr=True), transient=True, redirect_stdout=False) as bar:
            task = bar.add_task("Starting", total=1)
            yield lambda doing, share: bar.update(task, description=doing, completed=share)
        return
    stage, shown = "", 0.0

    def line(doing: str, share: float) -> None:
        nonlocal stage, shown
        if doing.split()[0] != stage or time.monotonic() > shown + 5:
            stage, shown = doing.split()[0], time.monotonic()
            print(f"[{100 * share:3.0f} %] {doing}", file=sys.stderr, flush=True)

    yield line
