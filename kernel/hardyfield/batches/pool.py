"""Worker processes, started on demand and replaced when they die."""

from __future__ import annotations

import atexit
import os
import pickle
import signal
import subprocess
import sys
import threading
from contextlib import suppress
from functools import cache
from math import inf
from time import monotonic

from ..core.engine import Engine
from ..errors import HardyfieldError
from .protocol import engine_for, failure
from .worker import Responder, Timed

_START = (
    "import pickle, sys; sys.path[:] = pickle.load(sys.stdin.buffer); "
    "from hardyfield.batches.worker import serve; serve()"
)
# After its timeout, a request has this long to stop by itself, which spares a new process.
_GRACE = 0.5
# The time for several requests that travel together.
_CHUNK_LIMIT = 2.0


class _Worker:
    def __init__(self) -> None:
        command = [sys.executable, "-P", "-c", _START]
        self.process = subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE)
        self.send(pickle.dumps(sys.path))

    def send(self, task: bytes) -> None:
        assert self.process.stdin is not None
        self.process.stdin.write(task)
        self.process.stdin.flush()

    def receive(self) -> Timed:
        assert self.process.stdout is not None
        answer: Timed = pickle.load(self.process.stdout)
        return answer

    def fate(self) -> tuple[str, str]:
        """The error kind and message for a worker that stopped answering before its time."""
        try:
            status = self.process.wait(_GRACE)
        except subprocess.TimeoutExpired:
            return "unsupported", "the worker process sent no readable reply"
        if status >= 0:
            return "unsupported", f"the worker process exited with status {status}"
        name = next((s.name for s in signal.Signals if s == -status), f"signal {-status}")
        # The system kills a process that takes too much memory, and FLINT aborts without it.
        if name in ("SIGKILL", "SIGABRT"):
            return "too-large", f"the worker process was killed by {name}, perhaps for its memory"
        return "unsupported", f"the worker process was killed by {name}"

    def stop(self) -> None:
        self.process.kill()
        self.process.wait()
        for pipe in (self.process.stdin, self.process.stdout):
            with suppress(OSError):
                assert pipe is not None
                pipe.close()


class Pool:
    """Any number of threads may ask at once; each gets a worker to itself."""

    def __init__(self) -> None:
        self._idle: list[_Worker] = []
        self._all: set[_Worker] = set()
        self._closed = False
        self._lock = threading.Lock()

    def ask(self, respond: Responder, engine: Engine, request: object, limit: float = inf) -> Timed:
        """After `limit` seconds the worker ends, even if the request has time left."""
        try:
            timeout = engine_for(engine, request).config.timeout
            limit = min(limit, timeout + _GRACE)
            task = pickle.dumps((pickle.dumps(engine), request, limit, respond))
        except HardyfieldError as error:
            return Timed(failure(request, error.kind, str(error)), 0.0)
        except (pickle.PicklingError, AttributeError, TypeError, RecursionError):
            return respond(engine, request)
        worker, start = self._take(), monotonic()
        try:
            worker.send(task)
            answer = worker.receive()
        except (EOFError, OSError, ValueError, pickle.UnpicklingError):
            seconds = monotonic() - start
            if seconds >= timeout:
                kind, message = "timeout", f"no answer within the timeout of {timeout:g} s"
            else:
                kind, message = worker.fate()
            self._retire(worker)
            crash = None if kind == "timeout" else message
            return Timed(failure(request, kind, message), seconds, crash)
        self._idle.append(worker)
        return answer

    def _take(self) -> _Worker:
        with suppress(IndexError):
            while (worker := self._idle.pop()).process.poll() is not None:
                self._retire(worker)
            return worker
        # A worker that started while the pool closed would be left computing.
        with self._lock:
            if self._closed:
                raise RuntimeError("the pool is closed")
            worker = _Worker()
            self._all.add(worker)
        return worker

    def _retire(self, worker: _Worker) -> None:
        self._all.discard(worker)
        worker.stop()

    def close(self) -> None:
        with self._lock:
            self._closed = True
        for worker in list(self._all):
            self._retire(worker)


@cache
def _pool_of(process: int) -> Pool:
    """The pool of one of an executor's processes. A fork must not share its parent's pipes."""
    pool = Pool()
    atexit.register(lambda: pool.close() if os.getpid() == process else None)
    return pool


def ask_here(respond: Responder, engine: Engine, request: object) -> Timed:
    """The task that a caller's executor runs, wherever that is."""
    return _pool_of(os.getpid()).ask(respond, engine, request)


def ask_chunk_here(respond: Responder, engine: Engine, requests: list[object]) -> list[Timed]:
    """The answers to as many requests as are done in a short time. A lone one has all its time."""
    if len(requests) == 1:
        return [ask_here(respond, engine, requests[0])]
    pool, deadline = _pool_of(os.getpid()), monotonic() + _CHUNK_LIMIT
    answers = []
    for request in requests:
        if (left := deadline - monotonic()) <= 0:
            break
        answer = pool.ask(respond, engine, request, left)
        # The worker may have been ended for the chunk's sake, which is no answer.
        if monotonic() < deadline:
            answers.append(answer)
    return answers
