"""The processes from which a worker's runs are forked (child_process.py). One that has served waits for the next."""

import json
import select
import subprocess
import sys
import tempfile
import threading
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager, suppress
from pathlib import Path

PAUSE = 0.2  # seconds between looks at whether a run is still wanted
MOST_IDLE = 3.0  # seconds


class Launcher:
    def __init__(self, variables: dict[str, str]) -> None:
        self.variables = variables
        self._messages = tempfile.NamedTemporaryFile(prefix="bladelife-")  # noqa: SIM115
        command, pipe = [sys.executable, "-P", "-m", "ccx_bridge.child_process"], subprocess.PIPE
        self._process = subprocess.Popen(
            command, bufsize=0, cwd="/", env=variables, stdin=pipe, stdout=pipe, stderr=self._messages
        )

    @property
    def is_alive(self) -> bool:
        return self._process.poll() is None

    def run(self, folder: Path, arguments: list[str], meanwhile: Callable[[], None]) -> tuple[int, str]:
        """The exit status and the messages of `bladelife`. `meanwhile` is called at intervals, and may raise."""
        requests, answers, messages = self._process.stdin, self._process.stdout, Path(self._messages.name)
        assert requests and answers
        with suppress(BrokenPipeError):  # its own status and messages then say why
            requests.write(json.dumps([str(folder), str(messages), *arguments]).encode() + b"\n")
        while not select.select([answers], [], [], PAUSE)[0]:
            meanwhile()
        status = int(answers.readline() or self._process.wait())
        said = messages.read_text("utf-8", "replace")
        messages.write_bytes(b"")
        return status, said

    def close(self) -> None:
        """Ends its run too."""
        self._process.communicate()
        self._messages.close()


_idle: dict[Launcher, threading.Timer] = {}
_lock = threading.Lock()


@contextmanager
def launcher(variables: dict[str, str]) -> Iterator[Launcher]:
    """One with these environment variables, for this thread alone."""
    with _lock:
        waiting = next((own for own in _idle if own.variables == variables and own.is_alive), None)
        if waiting:
            _idle.pop(waiting).cancel()
    own = waiting or Launcher(variables)
    with ExitStack() as closing:
        closing.callback(own.close)
        yield own
        if own.is_alive:
            closing.pop_all()
            _set_idle(own)


def _set_idle(own: Launcher) -> None:
    def dismiss() -> None:
        with _lock:
            if _idle.get(own) is not timer:
                return
            del _idle[own]
        own.close()

    timer = threading.Timer(MOST_IDLE, dismiss)
    timer.daemon = True
    with _lock:
        _idle[own] = timer
    timer.start()
