"""Answers the workbench until it hangs up. A line in is a question and its JSON; a line out is a status and JSON.

The process stays alive because starting Python takes longer than most answers do.
"""

import json
import sys
from contextlib import redirect_stdout

from ..errors import BladeLifeError
from .server import answer

for line in sys.stdin.buffer:
    question, _, request = line.partition(b" ")
    try:
        with redirect_stdout(sys.stderr):
            status, reply = 0, answer(question.decode(), request)
    except BladeLifeError as error:
        status, reply = error.exit_status, json.dumps(f"error: {error}")
    print(status, reply, flush=True)
