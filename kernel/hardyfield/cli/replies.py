"""Runs a file of requests, here or on a cluster, and writes the replies."""

from __future__ import annotations

import logging
import sys
from argparse import Namespace
from collections.abc import Iterator
from concurrent.futures import Executor
from contextlib import closing, contextmanager, suppress
from io import BufferedIOBase

from ..batches.files import read_requests
from ..batches.jsonlines import encoded
from ..batches.stream import timed_replies
from ..core.engine import Engine
from ..errors import ConfigError
from .arguments import options

_CONNECT_SECONDS = 10
_CLOSE_SECONDS = 2


def open_input(path: str) -> BufferedIOBase:
    # Not sys.stdin itself: Python aborts at exit if the thread that reads ahead is waiting on it.
    return open(0, "rb", closefd=False) if path == "-" else open(path, "rb")


@contextmanager
def cluster(address: str | None) -> Iterator[Executor | None]:
    """An executor on the Dask scheduler at `address`, if one is given."""
    if address is None:
        yield None
        return
    try:
        from distributed import Client
    except ImportError:
        raise ConfigError(
            "--scheduler needs Dask: install hardyfield with its [dask] extra"
        ) from None
    try:
        client = Client(address, timeout=_CONNECT_SECONDS, set_as_default=False)
    except (OSError, ValueError) as error:
        raise ConfigError(f"cannot reach a Dask scheduler at {address}: {error}") from None
    # Dask logs tracebacks when a cluster stops, of which the batch warns in one line.
    logging.disable(logging.ERROR)
    try:
        yield client.get_executor(pure=False)
    finally:
        # A cluster that has stopped cannot take its leave.
        with suppress(OSError):
            client.close(timeout=_CLOSE_SECONDS)
        logging.disable(logging.NOTSET)


def run(args: Namespace, engine: Engine) -> int:
    requests = read_requests(open_input(args.file), options(args, engine), engine)
    with (
        cluster(args.scheduler) as executor,
        closing(timed_replies(requests, engine, executor, args.jobs)) as answers,
    ):
        for answer in answers:
            sys.stdout.write(encoded(answer.reply) + "\n")
            sys.stdout.flush()
    return 0
