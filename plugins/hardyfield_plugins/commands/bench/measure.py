"""One case, run in a worker process while the contender is watched.

A right reply need not be the contender's doing. The normal form settles many cases unaided, and
what an oracle leaves open may be settled by a back end of another role.
"""

from __future__ import annotations

import sys
from collections.abc import Callable, Mapping
from functools import partial
from time import perf_counter
from types import SimpleNamespace
from typing import Any

from hardyfield.batches.protocol import addressed, answer, engine_for, failure_from
from hardyfield.batches.worker import Timed
from hardyfield.core.engine import Engine
from hardyfield.errors import ConfigError, HardyfieldError

_QUESTIONS = ("is_zero", "sign", "expand", "terms", "roots", "is_inhabited")
# To pass one of these on is no failure: most back ends do not take them at all.
_OFFERS = ("is_zero_germ",)


class _Tally:
    """Counts the questions put to one role's chain, but not those that it puts to itself."""

    def __init__(self) -> None:
        self.asked = self.answered = self._depth = 0

    def watched(self, factory: Callable[..., Any], first: bool, *given: Any) -> SimpleNamespace:
        backend = factory(*given)
        members = {name: getattr(backend, name, None) for name in dir(backend) if name[0] != "_"}
        for name in members.keys() & {*_QUESTIONS, *_OFFERS}:
            members[name] = partial(self._ask, getattr(backend, name), first, name in _OFFERS)
        return SimpleNamespace(**members)

    def _ask(self, method: Callable[..., Any], first: bool, offer: bool, *given: Any) -> Any:
        outermost = self._depth == 0
        self.asked += outermost and first and not offer
        self._depth += 1
        try:
            said = method(*given)
        finally:
            self._depth -= 1
        if outermost and said is not None:
            self.asked += offer
            self.answered += 1
        return said

    def share(self) -> str | None:
        return "unasked" if not self.asked else "undecided" if self.answered < self.asked else None


def offers(engine: Engine, op: str) -> bool:
    """Whether a chosen pack has the operation, which otherwise falls to the first that has."""
    packs = engine._setup.registry.operations.get(op, {})
    return any(pack in packs for pack in engine.config.chain("operations"))


def measured(role: str, engine: Engine, request: object) -> Timed:
    """A request that had to import a library is timed a second time."""
    assert isinstance(request, Mapping)
    engine = engine_for(engine, request)
    request = {key: value for key, value in request.items() if key != "timeout"}
    modules, run = len(sys.modules), _run(role, engine, request)
    if len(sys.modules) > modules and run.seconds < engine.config.timeout / 2:
        return _run(role, engine, request)
    return run


def _run(role: str, engine: Engine, request: Mapping[str, Any]) -> Timed:
    if role == "operations":
        run = _timed(engine, request)
        return run if offers(engine, request["op"]) else run._replace(share="unasked")
    if role == "display":
        # A reply is not displayed, so there is nothing to watch.
        return _timed(engine, request)
    # A copy, whose back ends can be changed.
    engine, tally = engine.replace(timeout=engine.config.timeout), _Tally()
    chain = engine._setup.factories[role]
    chain[:] = [partial(tally.watched, own, place == 0) for place, own in enumerate(chain)]
    return _timed(engine, request)._replace(share=tally.share())


def _timed(engine: Engine, request: Mapping[str, Any]) -> Timed:
    start, crash = perf_counter(), None
    try:
        reply = addressed(request, answer(engine, request).to_json())
    except Exception as error:
        reply = failure_from(request, error)
        # The engine reports a back end's fault as one of the configuration.
        fault = error.__cause__ if isinstance(error, ConfigError) else error
        if fault is not None and not isinstance(fault, HardyfieldError):
            crash = f"{type(fault).__name__}: {fault}"
    return Timed(reply, perf_counter() - start, crash)
