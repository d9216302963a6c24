"""Writing results to a file without ever losing what was there."""

from __future__ import annotations

import errno
import os
import shutil
from contextlib import suppress
from tempfile import TemporaryFile

from hardyfield.errors import ConfigError, ParseError

from .report import Report


def same_file(first: str, second: str) -> bool:
    try:
        return os.path.samefile(first, second)
    except OSError:
        return os.path.realpath(first) == os.path.realpath(second)


def check_results_file(path: str) -> None:
    """Raises unless results can be saved there, so that no work is done in vain."""
    if os.path.isdir(path):
        raise ConfigError(f"{path} is a directory")
    if _is_device(path):
        return
    if os.path.exists(path) and not os.access(path, os.W_OK):
        raise PermissionError(errno.EACCES, os.strerror(errno.EACCES), path)
    if os.path.exists(path) and os.path.getsize(path):
        # In `bench --json suite.jsonl`, the suite is taken for the flag's value.
        try:
            Report.load(path)
        except ParseError:
            raise ConfigError(
                f"--json would overwrite {path}, which does not hold results; name another file"
            ) from None
    try:
        TemporaryFile(dir=os.path.dirname(os.path.realpath(path))).close()
    except OSError as error:
        raise OSError(error.errno, error.strerror, path) from None


def save_whole(text: str, path: str) -> None:
    """The file gets all of the text, or stays as it was."""
    if _is_device(path):
        with open(path, "w", encoding="utf-8") as device:
            device.write(text)
        return
    target = os.path.realpath(path)
    draft = os.path.join(os.path.dirname(target), f".hardyfield-{os.urandom(6).hex()}")
    try:
        with open(draft, "x", encoding="utf-8") as stream:
            stream.write(text)
        with suppress(FileNotFoundError):
            shutil.copymode(target, draft)
        os.replace(draft, target)
    except OSError as error:
        raise OSError(error.errno, error.strerror, path) from None
    finally:
        with suppress(FileNotFoundError):
            os.remove(draft)


def _is_device(path: str) -> bool:
    return os.path.exists(path) and not os.path.isfile(path)
