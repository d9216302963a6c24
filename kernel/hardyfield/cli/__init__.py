"""The command line. Exit 0 for an answer, 1 for none, 2 for bad usage or syntax."""

from __future__ import annotations

import io
import os
import sys
import warnings
from argparse import Namespace
from collections.abc import Sequence
from functools import partial

from ..core.interfaces import Command
from ..errors import HardyfieldError
from .arguments import engine_from
from .commands import parse_arguments

_BAD_INPUT = ("syntax", "config")
# A shell reports 128 plus the number of the signal.
_SIGNALLED, _INTERRUPTED, _PIPE_CLOSED = 128, 130, 141


def _warn(message: Warning | str, *place: object, **more: object) -> None:
    print(f"hardyfield: warning: {message}", file=sys.stderr)


def _run(command: Command, args: Namespace) -> int:
    run = partial(command.run, args, partial(engine_from, args))
    # A command without workers may be inside FLINT, where a handler would only delay its end.
    if "jobs" not in args:
        return run()
    from .signals import termination_interrupts

    with termination_interrupts():
        return run()


def main(argv: Sequence[str] | None = None) -> int:
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="backslashreplace")
    warnings.showwarning = _warn
    args = Namespace()
    try:
        if sys.stdout is None:
            raise OSError("standard output is closed")
        command, args = parse_arguments(sys.argv[1:] if argv is None else argv)
        status = _run(command, args)
        sys.stdout.flush()
    except HardyfieldError as error:
        if getattr(args, "format", None) == "json":
            import json

            print(json.dumps({"error": {"kind": error.kind, "message": str(error)}}))
        print(f"hardyfield: {error.kind}: {error}", file=sys.stderr)
        return 2 if error.kind in _BAD_INPUT else 1
    except KeyboardInterrupt as interrupt:
        return _SIGNALLED + int(interrupt.args[0]) if interrupt.args else _INTERRUPTED
    except BrokenPipeError:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return _PIPE_CLOSED
    except OSError as error:
        print(
            f"hardyfield: {error.filename or 'error'}: {error.strerror or error}", file=sys.stderr
        )
        return 2
    except Exception as error:
        print(f"hardyfield: internal error: {type(error).__name__}: {error}", file=sys.stderr)
        return 1
    return status
