"""A child process that answers requests, and ends itself if one overruns its time.

A call into FLINT cannot be interrupted, so only a process of its own makes a timeout firm.
"""

from __future__ import annotations

import faulthandler
import os
import pickle
import signal
import sys
import warnings
from collections.abc import Callable
from time import perf_counter
from typing import NamedTuple

from ..core.engine import Engine
from ..errors import HardyfieldError
from ..results.base import Json
from .protocol import failure, reply_to

# A day is as good as for ever, and the watchdog refuses far larger numbers.
_LONGEST = 86_400.0


class Timed(NamedTuple):
    reply: Json
    seconds: float
    crash: str | None = None
    """What went wrong, if the reply is a fault and no refusal."""
    share: str | None = None
    """For a benchmark: what part the contender had in the reply."""


# What answers a request in a worker process, which gets it pickled.
Responder = Callable[[Engine, object], Timed]


def timed_reply(engine: Engine, request: object) -> Timed:
    start = perf_counter()
    return Timed(reply_to(engine, request), perf_counter() - start)


def serve() -> None:
    """Answer the pickled tasks on standard input until it closes."""
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    tasks, replies = sys.stdin.buffer, os.fdopen(os.dup(1), "wb")
    # What a plug-in prints must not land among the replies.
    os.dup2(2, 1)
    silence = os.open(os.devnull, os.O_WRONLY)
    engines: dict[bytes, Engine] = {}
    while True:
        try:
            packed, request, seconds, respond = pickle.load(tasks)
        except (EOFError, pickle.UnpicklingError):
            return
        # The watchdog is a C thread, which needs nothing from the busy interpreter.
        faulthandler.dump_traceback_later(min(seconds, _LONGEST), exit=True, file=silence)
        try:
            if packed not in engines:
                # The parent has already warned of broken plug-ins and misspelt variables.
                with warnings.catch_warnings(action="ignore"):
                    engines = {packed: pickle.loads(packed)}
            answer = respond(engines[packed], request)
        except HardyfieldError as error:
            answer = Timed(failure(request, error.kind, str(error)), 0.0)
        faulthandler.cancel_dump_traceback_later()
        try:
            pickle.dump(answer, replies)
            replies.flush()
        except OSError:
            os._exit(0)
