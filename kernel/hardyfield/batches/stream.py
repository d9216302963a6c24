"""Replies in the order of their requests, with a bounded number under way."""

from __future__ import annotations

import threading
import warnings
from collections.abc import Callable, Generator, Iterable, Iterator
from concurrent.futures import Executor, Future, ThreadPoolExecutor
from contextlib import ExitStack, suppress
from dataclasses import dataclass
from functools import partial
from itertools import islice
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
    if executor is not None and not hasattr(executor, "submit"):
        raise ConfigError(f"executor must be an Executor, not {executor!r:.40}; give jobs by name")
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
        threads = ThreadPoolExecutor(jobs)
        stack.callback(threads.shutdown, wait=False, cancel_futures=True)
        here: _Start = partial(threads.submit, partial(local, engine))
        start, ahead = here, _AHEAD * jobs
        if executor is not None:
            start = _starter(stack, executor, engine, respond, local)
            ahead = cluster.AHEAD if cluster.is_dask(executor) else _AHEAD_OF_AN_EXECUTOR
        pending = _Pending(requests, start, ahead)
        stack.callback(pending.close)
        warned = False
        for job in pending:
            if isinstance(job.request, Answered):
                yield Timed(job.request.reply, 0.0)
                continue
            if _result(job.future) is None:
                if executor and not warned:
                    warnings.warn(_BROKEN, RuntimeWarning, stacklevel=1)
                    warned = True
                job.rescue = job.rescue or here(job.request)
                # The next that are lost start as well, which keeps all the threads busy.
                for later in pending.next(_AHEAD * jobs):
                    if later.is_lost() and not later.rescue:
                        later.rescue = here(later.request)
            answered = job.rescue or job.future
            assert answered is not None
            yield answered.result()


def _ask_first(respond: Responder, engine: Engine, requests: list[object]) -> list[Timed]:
    """Without a worker process, nothing could cut a chunk short."""
    return [respond(engine, requests[0])]


def _result(future: Future[Timed] | None) -> Timed | None:
    """None if the executor broke, as a process pool does for good when it loses one process."""
    try:
        return future.result() if future else None
    except Exception:
        return None


@dataclass
class _Job:
    request: object
    future: Future[Timed] | None = None
    rescue: Future[Timed] | None = None
    """Its run on this machine, if the executor lost it."""

    def is_lost(self) -> bool:
        if isinstance(self.request, Answered) or (self.future and not self.future.done()):
            return False
        return _result(self.future) is None


class _Pending:
    """A thread reads ahead, so that a reply never waits for a request that has not come yet."""

    def __init__(self, requests: Iterable[object], start: _Start, ahead: int) -> None:
        self._queue: Queue[_Job | BaseException | None] = Queue(ahead)
        self._stopped = threading.Event()
        threading.Thread(target=self._feed, args=(iter(requests), start), daemon=True).start()

    def _feed(self, source: Iterator[object], start: _Start) -> None:
        try:
            for request in source:
                if self._stopped.is_set():
                    return
                job = _Job(request)
                with suppress(RuntimeError):
                    if not isinstance(request, Answered):
                        job.future = start(request)
                self._queue.put(job)
            self._queue.put(None)
        except BaseException as error:
            self._queue.put(error)

    def __iter__(self) -> Iterator[_Job]:
        while (item := self._queue.get()) is not None:
            if isinstance(item, BaseException):
                raise item
            yield item

    def next(self, most: int) -> list[_Job]:
        """The first of the jobs that have been read, which stay in line."""
        with self._queue.mutex:
            return [item for item in islice(self._queue.queue, most) if isinstance(item, _Job)]

    def close(self) -> None:
        self._stopped.set()
        with suppress(Empty):
            while True:
                if isinstance(left := self._queue.get_nowait(), _Job) and left.future:
                    left.future.cancel()
