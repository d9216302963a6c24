"""Requests on a Dask cluster: sent in chunks, and handed back if the cluster stops.

A task costs Dask far more than a small request costs us, so a chunk holds as many requests as
recent times suggest will fill a moment. It takes only those already read, and never waits for more.
A chunk that proves slow is cut short, and its other requests go again, each alone and with its
whole timeout. So a slow request holds up its neighbours only briefly.

Dask never settles some futures of a cluster that has gone, so the cluster is watched as well.
"""

from __future__ import annotations

import threading
import warnings
from collections import deque
from collections.abc import Callable
from concurrent.futures import Executor, Future, InvalidStateError
from contextlib import suppress
from functools import partial
from math import ceil
from queue import Empty, SimpleQueue
from time import monotonic
from typing import Any, NamedTuple

from .worker import Timed

AHEAD = 2_048
_LARGEST_CHUNK = 256
_CHUNK_SECONDS = 0.25
_CHUNKS_PER_THREAD = 3
_POLL_SECONDS = 1.0
_PATIENCE_SECONDS = 15.0


def is_dask(executor: Executor) -> bool:
    return type(executor).__module__.startswith("distributed.") and hasattr(executor, "_client")


class _Job(NamedTuple):
    request: object
    answer: Future[Timed]


class _Watch:
    """How many threads a cluster has, and whether it has stopped."""

    def __init__(self, client: Any) -> None:
        self.threads = 0
        self._client = client
        self._polled = float("-inf")
        self._missing_since: float | None = None
        self._warned = False

    def has_stopped(self) -> bool:
        if self._client.status != "running":
            return True
        if monotonic() - self._polled < _POLL_SECONDS:
            return False
        if self._responds():
            self._missing_since = None
        elif self._missing_since is None:
            self._missing_since = monotonic()
        self._polled = monotonic()
        return self._polled - (self._missing_since or self._polled) > _PATIENCE_SECONDS

    def _responds(self) -> bool:
        try:
            threads = sum(self._client.nthreads(callback_timeout=3 * _POLL_SECONDS).values())
        except OSError:
            return False
        if threads or self.threads:
            self.threads = threads or self.threads
            return threads > 0
        # A cluster that scales on demand starts without workers.
        if not self._warned:
            warnings.warn("waiting for the cluster's first worker", RuntimeWarning, stacklevel=1)
            self._warned = True
        return True


class Cluster:
    """`task(requests)` runs on the cluster, and answers the first of them, or all.

    The future of a request that the cluster will not answer is cancelled.
    """

    def __init__(self, executor: Any, task: Callable[[list[object]], list[Timed]]) -> None:
        self._executor, self._task = executor, task
        self._waiting: deque[_Job] = deque()
        self._slow: deque[_Job] = deque()
        self._sent: dict[Future[list[Timed]], list[_Job]] = {}
        self._events: SimpleQueue[Future[list[Timed]] | None] = SimpleQueue()
        self._size = 1
        self._open = True
        self._lock = threading.Lock()
        self._thread = threading.Thread(target=self._serve, daemon=True)
        self._thread.start()

    def submit(self, request: object) -> Future[Timed]:
        job = _Job(request, Future())
        with self._lock:
            if not self._open:
                raise RuntimeError("the cluster has stopped")
            self._waiting.append(job)
        self._events.put(None)
        return job.answer

    def close(self) -> None:
        self._open = False
        self._events.put(None)
        self._thread.join(_POLL_SECONDS)

    def _serve(self) -> None:
        watch = _Watch(self._executor._client)
        # Whatever goes wrong here, the caller answers what is left, and warns of it.
        with suppress(Exception):
            while self._open and not watch.has_stopped():
                self._send(_CHUNKS_PER_THREAD * max(watch.threads, 1))
                with suppress(Empty):
                    if chunk := self._events.get(timeout=_POLL_SECONDS):
                        self._receive(chunk)
        with self._lock:
            self._open = False
        for jobs in (self._waiting, self._slow, *self._sent.values()):
            for job in jobs:
                job.answer.cancel()
        if self._executor._client.status == "running":
            for chunk in self._sent:
                chunk.cancel()

    def _send(self, most: int) -> None:
        while (self._slow or self._waiting) and (free := most - len(self._sent)) > 0:
            source = self._slow or self._waiting
            size = 1 if self._slow else min(self._size, ceil(len(source) / free))
            jobs = [source.popleft() for _ in range(size)]
            chunk: Future[list[Timed]] = Future()
            try:
                # Dask would search plain arguments for tasks of its own.
                chunk = self._executor.submit(partial(self._task, [job.request for job in jobs]))
            except Exception as error:
                chunk.set_exception(error)
            self._sent[chunk] = jobs
            chunk.add_done_callback(self._events.put)

    def _receive(self, chunk: Future[list[Timed]]) -> None:
        jobs = self._sent.pop(chunk)
        if chunk.cancelled() or chunk.exception():
            for job in jobs:
                job.answer.cancel()
            return
        answers = chunk.result()
        for job, answer in zip(jobs, answers, strict=False):
            with suppress(InvalidStateError):
                job.answer.set_result(answer)
        self._slow.extend(jobs[len(answers) :])
        self._size = _next_size(answers) if len(answers) == len(jobs) else 1


def _next_size(answers: list[Timed]) -> int:
    """What would fill a chunk's time at this pace, though a few answers are weak evidence."""
    fitting = _CHUNK_SECONDS * len(answers) / max(sum(own.seconds for own in answers), 1e-6)
    return max(1, min(int(fitting), 16 * len(answers), _LARGEST_CHUNK))
