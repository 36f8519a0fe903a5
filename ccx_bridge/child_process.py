"""The bladelife command, which ends when its input is closed. So a worker that is killed leaves no run behind."""

import os
import signal
import threading

from .cli import main


def _end_with_input() -> None:
    os.read(0, 1)
    signal.pthread_kill(threading.main_thread().ident or 0, signal.SIGTERM)


if __name__ == "__main__":
    threading.Thread(target=_end_with_input, daemon=True).start()
    main()
