"""The socket to a CalculiX process that stays alive (umat/solver/channel.c)."""

import socket
import subprocess
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np

from ..errors import SolverError
from .job import failure, started


@dataclass(frozen=True)
class SolverChannel:
    deck: Path
    process: subprocess.Popen[bytes]
    socket: socket.socket

    def send(self, *arrays: Any) -> None:
        try:
            for array in arrays:
                self.socket.sendall(np.ascontiguousarray(array).reshape(-1).view(np.uint8).data)
        except OSError:
            raise self._ended() from None

    def receive(self, shape: tuple[int, ...], kind: Any = np.float64) -> Any:
        array = np.empty(shape, kind)
        waiting = array.reshape(-1).view(np.uint8).data
        while len(waiting):
            try:
                count = self.socket.recv_into(waiting)
            except OSError:
                count = 0
            if not count:
                raise self._ended()
            waiting = waiting[count:]
        return array

    def _ended(self) -> SolverError:
        return failure(self.deck, self.process.wait()) or SolverError(f"CalculiX ended early on {self.deck}")


@contextmanager
def open_channel(deck: Path, variable: str, flags: Sequence[str] = ()) -> Iterator[SolverChannel]:
    """Starts CalculiX on `deck`. The name of the variable tells it which kind of session to serve, and the
    `flags` are further variables."""
    ours, theirs = socket.socketpair()
    variables = {variable: str(theirs.fileno())} | dict.fromkeys(flags, "1")
    with ours, theirs, started(deck, variables, channel=theirs.fileno()) as process:
        theirs.close()
        yield SolverChannel(deck, process, ours)
    for suffix in (".dat", ".frd", ".sta"):  # a session writes nothing into these
        deck.with_suffix(suffix).unlink(missing_ok=True)
