"""Room for deeply nested input, without a `RecursionError` or an overflow of the C stack."""

from __future__ import annotations

import sys
import threading
from collections.abc import Callable
from typing import TypeVar

from ..errors import TooLargeError

T = TypeVar("T")

FRAMES = 20_000
STACK_BYTES = 128 * 2**20

# The recursion limit belongs to the whole process, so one deep job runs at a time.
_lock = threading.Lock()
_state = threading.local()


def with_deep_stack(job: Callable[[], T]) -> T:
    """Run `job`; if it runs out of frames, run it again in a thread that has many more."""
    if getattr(_state, "inside", False):
        return job()
    _state.inside = True
    try:
        return job()
    except RecursionError:
        pass
    finally:
        _state.inside = False
    return _in_deep_thread(job)


def _in_deep_thread(job: Callable[[], T]) -> T:
    results: list[T] = []
    errors: list[BaseException] = []

    def run() -> None:
        _state.inside = True
        try:
            results.append(job())
        except RecursionError:
            errors.append(TooLargeError("the problem is nested too deeply"))
        except BaseException as error:
            errors.append(error)

    with _lock:
        frames, stack = sys.getrecursionlimit(), threading.stack_size(STACK_BYTES)
        sys.setrecursionlimit(max(frames, FRAMES))
        try:
            thread = threading.Thread(target=run, daemon=True)
            thread.start()
            thread.join()
        finally:
            threading.stack_size(stack)
            sys.setrecursionlimit(frames)
    if errors:
        raise errors[0]
    return results[0]
