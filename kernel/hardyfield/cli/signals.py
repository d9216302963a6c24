"""A request to terminate, as an interrupt: worker processes are stopped on the way out."""

from __future__ import annotations

import signal
import threading
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from typing import NoReturn


def _interrupt(number: int, frame: object) -> NoReturn:
    raise KeyboardInterrupt(number)


@contextmanager
def termination_interrupts() -> Iterator[None]:
    """Inside, SIGTERM and SIGHUP raise `KeyboardInterrupt` with the signal's number."""
    with ExitStack() as stack:
        if threading.current_thread() is threading.main_thread():
            for number in signal.Signals:
                # Under nohup, SIGHUP is ignored, and must stay so.
                untouched = signal.getsignal(number) == signal.SIG_DFL
                if number.name in ("SIGTERM", "SIGHUP") and untouched:
                    stack.callback(signal.signal, number, signal.signal(number, _interrupt))
        yield
