"""Sign evaluators."""

from __future__ import annotations

from collections.abc import Callable

from hardyfield.plugin import Field, SignEvaluator, hookimpl

from .ball import Ball


@hookimpl
def hardyfield_sign_evaluators() -> dict[str, Callable[[Field], SignEvaluator]]:
    return {"ball": Ball, "tower": Ball}
