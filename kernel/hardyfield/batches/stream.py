"""Replies in the order of their requests, with a bounded number under way."""

from __future__ import annotations

import threading
import warnings
from collections.abc import Callable, Generator, Iterable, Iterator
from concurrent.futures import Executor, Future, ThreadPoolExecutor
from contextlib import ExitStack, suppress
from queue import Empty, Queue
from typing import NamedTuple

from ..core.engine import Engine
from ..errors import ConfigError
from ..results.base import Json
from .pool import Pool, ask_here
from .worker import Timed, timed_reply

_AHEAD = 8
_AHEAD_OF_AN_EXECUTOR = 256
_BROKEN = "the executor failed; the requests that it does not answer run on this machine"


class Answered(NamedTuple):
    """Stands among the requests for one that already has its reply, such as an unreadable line."""

    reply: Json


def timed_replies(
    requests: Iterable[object],
    engine: Engine,
    executor: Executor | None = None,
    jobs: int = 1,
    warm: bool = False,
) -> Generator[Timed, None, None]:
    if isinstance(jobs, bool) or not isinstance(jobs, int) or jobs < 1:
        raise ConfigError(f"jobs must be a positive whole number, not {jobs!r}")
    return _replies(requests, engine, executor, jobs, warm)


def _replies(
    requests: Iterable[object], engine: Engine, executor: Executor | None, jobs: int, warm: bool
) -> Generator[Timed, None, None]:
    with ExitStack() as stack:
        pool = Pool()
        # A plug-in that was given as an object may not exist in another process.
        local = timed_reply if engine._plugins else pool.ask
        remote = timed_reply if engine._plugins else ask_here
        stack.callback(pool.close)
        runner = executor or ThreadPoolExecutor(jobs)
        # Threads share this batch's pool, so that their workers end with the batch.
        task = local if isinstance(runner, ThreadPoolExecutor) else remote
        if executor is None:
            stack.callback(runner.shutdown, wait=False, cancel_futures=True)

        def submit(request: object) -> Future[Timed] | None:
            with suppress(RuntimeError):
                if not isinstance(request, Answered):
                    return runner.submit(task, engine, request, warm)
            return None

        ahead = _AHEAD_OF_AN_EXECUTOR if executor else _AHEAD * jobs
        submitted = _submitted(requests, submit, ahead)
        stack.callback(submitted.close)
        warned = False
        for request, future in submitted:
            if isinstance(request, Answered):
                yield Timed(request.reply, 0.0)
            elif answer := _result(future):
                yield answer
            else:
                if executor and not warned:
                    warnings.warn(_BROKEN, RuntimeWarning, stacklevel=1)
                    warned = True
                yield local(engine, request, warm)


def _result(future: Future[Timed] | None) -> Timed | None:
    """None if the executor broke, as a process pool does for good when it loses one process."""
    try:
        return future.result() if future else None
    except Exception:
        return None


def _submitted(
    requests: Iterable[object], submit: Callable[[object], Future[Timed] | None], ahead: int
) -> Generator[tuple[object, Future[Timed] | None], None, None]:
    """A thread reads ahead, so that a reply never waits for a request that has not come yet."""
    queue: Queue[tuple[object, Future[Timed] | None] | BaseException | None] = Queue(ahead)
    stopped = threading.Event()

    def feed(source: Iterator[object]) -> None:
        try:
            for request in source:
                if stopped.is_set():
                    return
                queue.put((request, submit(request)))
            queue.put(None)
        except BaseException as error:
            queue.put(error)

    threading.Thread(target=feed, args=(iter(requests),), daemon=True).start()
    try:
        while (item := queue.get()) is not None:
            if isinstance(item, BaseException):
                raise item
            yield item
    finally:
        stopped.set()
        with suppress(Empty):
            while True:
                if isinstance(left := queue.get_nowait(), tuple) and left[1] is not None:
                    left[1].cancel()
