"""Sign evaluators."""

from __future__ import annotations

from collections.abc import Callable

from hardyfield.plugin import Field, SignEvaluator, hookimpl

from .ball import Ball


def _tower(field: Field) -> SignEvaluator:
    from .tower.evaluator import Tower

    return Tower(field)


@hookimpl
def hardyfield_sign_evaluators() -> dict[str, Callable[[Field], SignEvaluator]]:
    return {"ball": Ball, "tower": _tower}
