"""The bladelife command for a batch's worker: it loads its libraries once, and forks for each run.

Each line of its input is a JSON list of a folder, a file for the run's messages, and the arguments. It answers with a
line that holds the exit status. All ends when the input is closed, so a worker that is killed leaves no run behind.
"""

import gc
import json
import os
import signal
import sys
import threading
from importlib import import_module

from .cli import main

LOADED_AHEAD = (".studies.runner", ".studies.life", ".report.page")


def _end_with_input() -> None:
    os.read(0, 1)
    signal.pthread_kill(threading.main_thread().ident or 0, signal.SIGTERM)


def _run(folder: str, messages: str, *arguments: str) -> None:
    os.dup2(os.open(os.devnull, os.O_WRONLY), 1)
    os.dup2(os.open(messages, os.O_WRONLY), 2)
    os.chdir(folder)
    sys.argv[1:] = arguments
    threading.Thread(target=_end_with_input, daemon=True).start()
    main()


def _serve() -> None:
    for module in LOADED_AHEAD:
        import_module(module, __package__)
    gc.freeze()  # or each run's collector would copy all that is loaded
    for line in sys.stdin:
        if not (run := os.fork()):
            return _run(*json.loads(line))
        os.write(1, b"%d\n" % os.waitstatus_to_exitcode(os.waitpid(run, 0)[1]))


if __name__ == "__main__":
    _serve()
