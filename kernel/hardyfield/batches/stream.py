"""Replies in the order of their requests, with a bounded number under way."""

from __future__ import annotations

import threading
import warnings
from collections.abc import Callable, Generator, Iterable, Iterator
from concurrent.futures import Executor, Future, ThreadPoolExecutor
from contextlib import ExitStack, suppress
from functools import partial
from queue import Empty, Queue
from typing import NamedTuple

from ..core.engine import Engine
from ..errors import ConfigError
from ..results.base import Json
from . import cluster
from .pool import Pool, ask_chunk_here, ask_here
from .worker import Responder, Timed, timed_reply

_AHEAD = 8
_AHEAD_OF_AN_EXECUTOR = 256
_BROKEN = "the executor failed; the requests that it does not answer run on this machine"
_Start = Callable[[object], Future[Timed]]


class Answered(NamedTuple):
    """Stands among the requests for one that already has its reply, such as an unreadable line."""

    reply: Json


def timed_replies(
    requests: Iterable[object],
    engine: Engine,
    executor: Executor | None = None,
    jobs: int = 1,
    respond: Responder = timed_reply,
) -> Generator[Timed, None, None]:
    if isinstance(jobs, bool) or not isinstance(jobs, int) or jobs < 1:
        raise ConfigError(f"jobs must be a positive whole number, not {jobs!r}")
    return _replies(requests, engine, executor, jobs, respond)


def _starter(
    stack: ExitStack, executor: Executor, engine: Engine, respond: Responder, local: Responder
) -> _Start:
    if cluster.is_dask(executor):
        chunked = _ask_first if engine._plugins else ask_chunk_here
        chunks = cluster.Cluster(executor, partial(chunked, respond, engine))
        stack.callback(chunks.close)
        return chunks.submit
    # Threads share this batch's pool, so that their workers end with the batch.
    shared = engine._plugins or isinstance(executor, ThreadPoolExecutor)
    task: Responder = local if shared else partial(ask_here, respond)
    return lambda request: executor.submit(task, engine, request)


def _replies(
    requests: Iterable[object],
    engine: Engine,
    executor: Executor | None,
    jobs: int,
    respond: Responder,
) -> Generator[Timed, None, None]:
    with ExitStack() as stack:
        pool = Pool()
        stack.callback(pool.close)
        # A plug-in that was given as an object may not exist in another process.
        local: Responder = respond if engine._plugins else partial(pool.ask, respond)
        runner = executor or ThreadPoolExecutor(jobs)
        if executor is None:
            stack.callback(runner.shutdown, wait=False, cancel_futures=True)
            ahead = _AHEAD * jobs
        else:
            ahead = cluster.AHEAD if cluster.is_dask(executor) else _AHEAD_OF_AN_EXECUTOR
        start = _starter(stack, runner, engine, respond, local)

        def submit(request: object) -> Future[Timed] | None:
            with suppress(RuntimeError):
                if not isinstance(request, Answered):
                    return start(request)
            return None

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
                yield local(engine, request)


def _ask_first(respond: Responder, engine: Engine, requests: list[object]) -> list[Timed]:
    """Without a worker process, nothing could cut a chunk short."""
    return [respond(engine, requests[0])]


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
