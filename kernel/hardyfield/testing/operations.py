"""The suite for the role `operations`.

Every question is asked in Python, as a batch request and as a command, and the replies must agree.
Values are known only for the bundled operations, which judges their rivals, and from `examples`.
"""

from __future__ import annotations

import io
import json
import pickle
from argparse import ArgumentError, ArgumentParser
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import redirect_stdout
from functools import cached_property, partial
from random import Random
from typing import Any, ClassVar

from flint import fmpq

from ..batches.protocol import reply_to
from ..cli.questions import question
from ..core.engine import Engine
from ..core.hookspecs import hookimpl
from ..core.interfaces import Operation
from ..core.methods import signature_of
from ..errors import ConfigError, HardyfieldError, ParseError
from ..problems.reader import Reader
from ..results.base import Json, Result
from ..syntax.expr import Expr, holds
from . import answers, identities
from .residuals import values_of
from .suite import REFUSALS, Suite, Trial, Wrong

Request = Mapping[str, Any]

# Ordinary and awkward inputs. Each must give a result, or one of the product's errors.
_INPUTS = ["x^2 + 1", "pi - 3", "0", "1/0", "log(-x)", "sin(x)", "I*x", "exp(x)", "a*x"]
_MALFORMED = ["", "1 +", "nosuch(x)", object()]


class OperationSuite(Suite):
    """`backend` names the pack."""

    examples: ClassVar[Sequence[answers.Case]] = ()
    """Requests that the pack must answer, each with the keys that its reply must have."""

    _role = "operations"

    @cached_property
    def _declared(self) -> dict[str, Operation]:
        """The declarations of the pack's public operations. A rival's is another pack's."""
        registry = self._engine._setup.registry
        return {
            name: declaration
            for name, declaration in registry.declarations.items()
            if self.backend in registry.operations[name]
        }

    def _fixed(self) -> Iterator[Trial]:
        for name, operation in self._declared.items():
            # Nothing can be asked through a faulty declaration.
            check = partial(self._check_declaration, operation)
            self._require_right([Trial(f"the declaration of {name}", check)])
            yield Trial(f"bad input to {name}", partial(self._check_bad_input, operation))
            yield from (self._trial(_request(operation, text), {}) for text in _INPUTS)
        yield from (self._trial(*case) for case in self._own(answers.PLAIN))
        for request, truth in self._own(answers.DELICATE):
            yield Trial(_shown(request), partial(self._check_label, request, truth))

    def _random(self, source: Random) -> Iterator[Trial]:
        if known := self._own(list(answers.random_cases(source))):
            yield self._trial(*source.choice(known))
        if self._declared:
            germ = f"{identities.positive(source)}*x^{source.randint(-2, 2)} + exp(-x)"
            yield self._trial(_request(source.choice(list(self._declared.values())), germ), {})

    def _examples(self) -> Iterator[Trial]:
        return (self._trial(*case) for case in self.examples)

    def _own(self, cases: Sequence[answers.Case]) -> list[answers.Case]:
        return [case for case in cases if case[0]["op"] in self._declared]

    def _check_declaration(self, operation: Operation) -> bool:
        if not operation.summary.strip() or "\n" in operation.summary:
            raise Wrong("it needs a summary of one line")
        if not operation.inputs:
            raise Wrong("it takes no expression")
        try:
            signature_of(operation)
            _parser(operation).format_help()
            Reader(self._engine._setup).options(operation.options, {})
        except (ArgumentError, ValueError, ParseError) as error:
            raise Wrong(str(error)) from None
        if bare := [option.name for option in operation.options if not option.help.strip()]:
            raise Wrong(f"the option {bare[0]} has no help")
        return False

    def _check_bad_input(self, operation: Operation) -> bool:
        requests = [_request(operation, thing) for thing in _MALFORMED]
        requests += [_request(operation, "x") | {o.name: "1 +"} for o in operation.options]
        for request in requests:
            reply = _caught(partial(self._by_method, request))
            if reply != {"error": {"kind": "syntax"}}:
                raise Wrong(f"{_shown(request)} gives {reply}, not a syntax error")
        return False

    def _trial(self, request: Request, truth: Request) -> Trial:
        def run() -> bool:
            reply = _caught(partial(self._by_method, request))
            if _is_refusal(reply):
                return False
            others = {
                "batch op": _plain(reply_to(self._engine, request)),
                "command": _caught(partial(self._by_command, request)),
            }
            for way, other in others.items():
                if other != reply and other != {"error": {"kind": "timeout"}}:
                    raise Wrong(f"the method gives {reply}, but the {way} gives {other}")
            if not self._fits(reply, truth):
                raise Wrong(f"it gives {reply}, not {truth}")
            return bool(truth) or "error" not in reply

        return Trial(_shown(request), run)

    def _check_label(self, request: Request, truth: Request) -> bool:
        """A near miss may deceive the operation, or its oracle, only if the result says so."""
        for engine in (self._engine, self._credulous_engine):
            reply = _plain(reply_to(engine, request))
            excused = _is_refusal(reply) or reply.get("certainty") == "heuristic"
            if not excused and not self._fits(reply, truth):
                raise Wrong(f"it gives {reply}, not {truth}, and does not call that heuristic")
        return False

    @cached_property
    def _credulous_engine(self) -> Engine:
        settings = self._engine.config._replace(zero="kit-credulous", sign="ball")._asdict()
        return Engine([*self.plugins, _Credulous()], **settings)

    def _by_method(self, request: Request) -> Json:
        exprs, options = _arguments(request)
        result: Result = getattr(self._engine, request["op"])(*exprs, **options)
        try:
            return _portable(result, self._engine)
        except (Wrong, HardyfieldError):
            raise
        except Exception as error:
            raise Wrong(f"its result does not print, pickle or give JSON: {error!r}") from error

    def _by_command(self, request: Request) -> Json:
        operation, (exprs, options) = (
            self._engine._setup.registry.declarations[request["op"]],
            _arguments(request),
        )
        flags = [
            f"--{name}" if value is True else f"--{name}={value}"
            for name, given in options.items()
            for value in (given if isinstance(given, list | tuple) else [given])
            if value is not False and value is not None
        ]
        args = _parser(operation).parse_args([*flags, "--format=json", "--", *map(str, exprs)])
        with redirect_stdout(io.StringIO()) as output:
            question(operation).run(args, lambda: self._engine)
        try:
            return dict(json.loads(output.getvalue()))
        except ValueError:
            raise Wrong(f"the command writes more than its reply: {output.getvalue()!r}") from None

    def _fits(self, found: Any, truth: Any) -> bool:
        """Whether a reply has all the keys of `truth`, with expressions of equal value."""
        if isinstance(truth, Mapping):
            keys = isinstance(found, Mapping) and truth.keys() <= found.keys()
            return keys and all(self._fits(found[key], truth[key]) for key in truth)
        if isinstance(truth, list | tuple):
            length = isinstance(found, list) and len(found) == len(truth)
            return length and all(map(self._fits, found, truth))
        if isinstance(truth, str) and isinstance(found, str) and found != truth:
            try:
                return self._equal(self._engine.parse(found) - self._engine.parse(truth))
            except HardyfieldError:
                return False
        return bool(found == truth) and type(found) is type(truth)

    def _equal(self, difference: Expr) -> bool:
        if holds(difference, "oo"):
            return False
        ball = values_of(difference, self._engine)(fmpq(11, 8), 512)
        return bool(ball.is_finite() and ball.contains(0))


class _Credulous:
    """A plug-in, and its heuristic oracle, which takes whatever it is shown for zero."""

    exact = False

    @hookimpl
    def hardyfield_zero_oracles(self) -> dict[str, Callable[[object], _Credulous]]:
        return {"kit-credulous": lambda field: self}

    def is_zero(self, constant: Expr) -> bool:
        return True


def _request(operation: Operation, expr: object) -> Json:
    count = len(operation.inputs)
    return {"op": operation.name, "expr": [expr] + ["x"] * (count - 1) if count > 1 else expr}


def _arguments(request: Request) -> tuple[list[Any], Json]:
    expr = request["expr"]
    options = {key: value for key, value in request.items() if key not in ("op", "expr")}
    return list(expr) if isinstance(expr, list | tuple) else [expr], options


def _shown(request: Request) -> str:
    exprs, options = _arguments(request)
    words = [*map(repr, exprs), *[f"{key}={value!r}" for key, value in options.items()]]
    return f"{request['op']}({', '.join(words)})"


def _parser(operation: Operation) -> ArgumentParser:
    parser = ArgumentParser(exit_on_error=False)
    parser.set_defaults(command=operation.name)
    question(operation).flags(parser)
    return parser


def _plain(reply: Json) -> Json:
    """A reply without its id, and an error without its wording."""
    if "error" not in reply:
        return {key: value for key, value in reply.items() if key != "id"}
    if reply["error"]["kind"] == ConfigError.kind:
        raise Wrong(reply["error"]["message"])
    return {"error": {"kind": reply["error"]["kind"]}}


def _caught(ask: Callable[[], Json]) -> Json:
    try:
        return _plain(ask())
    except HardyfieldError as error:
        return _plain({"error": {"kind": error.kind, "message": str(error)}})


def _is_refusal(reply: Json) -> bool:
    return "error" in reply and reply["error"]["kind"] in [error.kind for error in REFUSALS]


def _portable(result: Result, engine: Engine) -> Json:
    """The reply of a result that prints, and comes back from a pickle unchanged."""
    reply: Json = json.loads(json.dumps(result.to_json(), allow_nan=False))
    if reply != result.to_json() or not str(result).strip() or not result.latex().strip():
        raise Wrong("its result has no text, no LaTeX, or a reply that JSON changes")
    if result.certainty == "heuristic" and "heuristic" not in str(result):
        raise Wrong(f"{result} does not show that it is heuristic")

    # The engine stays behind: a plug-in that is not installed need not pickle.
    class Writer(pickle.Pickler):
        def persistent_id(self, thing: object) -> str | None:
            return "engine" if isinstance(thing, Engine) else None

    class Loader(pickle.Unpickler):
        def persistent_load(self, name: object) -> Engine:
            return engine

    Writer(stored := io.BytesIO()).dump(result)
    copy = Loader(io.BytesIO(stored.getvalue())).load()
    if copy.to_json() != reply or str(copy) != str(result):
        raise Wrong(f"{result} comes back from a pickle as {copy}")
    return reply
