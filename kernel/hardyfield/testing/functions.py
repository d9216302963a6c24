"""The suite for function packs: all that a function says of itself must agree with its own balls.

A call is text in z, such as `polygamma(2, z)`. For z go constants, germs that tend to real, complex
and infinite points, and waves. The value is written out, expanded and differentiated.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from contextlib import suppress
from functools import cached_property, partial
from random import Random
from typing import ClassVar

from flint import acb, arb, fmpq

from hardyfield_germs.germs.field import Field
from hardyfield_germs.germs.germ import Value

from ..errors import NoLimitError, ParseError, UndefinedError
from ..syntax.balls import enclose, precision
from ..syntax.expr import Expr, call, holds
from ..syntax.functions import Function
from .residuals import Values, check_expansion, require_close, slopes_of, values_of
from .rules import Rules
from .suite import REFUSALS, Suite, Trial, Wrong

_CONSTANTS = ["0", "1", "-1", "1/2", "3"]
_GERMS = ["1/3 + 1/x", "x", "1/x", "-1/x", "1 - 1/x", "-x"]
_COSTLY_GERMS = ["1/2 + I + 1/x", "-2 - I/x", "(1 + I)*x", "3 + sin(x) + 1/x"]
_POINTS = [
    "0",
    "1",
    "-1",
    "1/2",
    "2",
    "-5/2",
    "sqrt(2)",
    "x",
    "-x",
    "x^2",
    "-1 - I/2",
    "I*x",
    "I - x",
]
_STEPS = ["1/x", "-2/x", "1/sqrt(x)", "1/(x + 1)", "-exp(1/x)/x^2", "sin(x)/x"]
_INTERVALS = ["-3; 3", "-1/2; 3/4", "1/4; 3", "2; 7", "-7; -2", "1/x; 2/x", "x; x + 7", "-2*x; -x"]
_TERMS, _FEW_TERMS = 8, 3
_NEAR, _FAR, _BITS = 2**9 + fmpq(3, 8), 2**32 + fmpq(3, 8), 256


class FunctionPackSuite(Suite):
    """`backend` names the pack. A function without a `ball` cannot be checked."""

    examples: ClassVar[Sequence[str]] = ()
    """Functions of x that must have an expansion at +∞."""
    calls: ClassVar[Sequence[str]] = ()
    """Calls in z, as `"hyper([1, 2], [3], z)"`. A function in none has 2 for other arguments."""
    points: ClassVar[Sequence[str]] = ()
    """More values of z, as `"4"`: each is tried, and approached from either side."""

    @cached_property
    def _functions(self) -> list[Function]:
        pack = self._engine._setup.registry.find("functions", self.backend).factory()
        return [function for function in pack if function.ball]

    @cached_property
    def _rules(self) -> Rules:
        return Rules(self._engine)

    @cached_property
    def _calls(self) -> list[Expr]:
        named = [self._engine.parse(text) for text in self.calls]
        calls = list(named)
        for function in self._functions:
            if not function.lazy and not any(holds(own, function.name) for own in named):
                calls += self._plain_calls(function)
        return calls

    def _plain_calls(self, function: Function) -> list[Expr]:
        calls = []
        for text in _calls_of(function):
            with suppress(ParseError):
                calls.append(self._engine.parse(text))
        if not calls:
            raise AssertionError(f"give `calls` that show which arguments {function.name} takes")
        return calls

    def _at(self, form: Expr, argument: str) -> Expr:
        return form.substitute({"z": self._engine.parse(argument)})

    def _arguments(self) -> list[str]:
        own = [f"({point}){step}" for point in self.points for step in ("", " + 1/x", " - 1/x")]
        return [*_GERMS, *_CONSTANTS, *own]

    def _fixed(self) -> Iterator[Trial]:
        for form in self._calls:
            yield from map(self._trial, dict.fromkeys(self._at(form, z) for z in self._arguments()))
            if not form.args:
                continue
            # A second, faster scale brings in the derivatives.
            yield self._trial(self._at(form, "1/x + exp(-x)") - self._at(form, "1/x"), _FEW_TERMS)
            yield from (self._trial(self._at(form, z), _FEW_TERMS) for z in _COSTLY_GERMS)
            yield Trial(f"the balls of {form}", partial(self._check_balls, form))
        for function in self._functions:
            if function.bounds and function.arity[0] == 1:
                for ends in _INTERVALS:
                    subject = f"the bounds of {function.name} on [{ends}]"
                    yield Trial(subject, partial(self._check_bounds, function, ends))

    def _random(self, source: Random) -> Iterator[Trial]:
        if self._calls:
            argument = f"{source.choice([*_POINTS, *self.points])} + {source.choice(_STEPS)}"
            yield self._trial(self._at(source.choice(self._calls), argument), _FEW_TERMS)

    def _examples(self) -> Iterator[Trial]:
        yield from (self._trial(self._engine.parse(text)) for text in self.examples)
        for text in self.calls:
            yield Trial(f"{text} at any z", partial(self._answers_somewhere, text))

    def _answers_somewhere(self, text: str) -> bool:
        germs = (self._at(self._engine.parse(text), z) for z in self._arguments())
        return any(not self._require_right([self._trial(germ)]) for germ in germs)

    def _trial(self, germ: Expr, terms: int = _TERMS) -> Trial:
        def run() -> bool:
            try:
                return self._check(germ, terms)
            except NoLimitError:
                return False
            except UndefinedError as error:
                # A wave may leave the domain between the probes.
                balls = [values_of(germ, self._engine)(x, _BITS) for x in (_NEAR, _FAR)]
                real = all(ball.is_finite() and ball.imag.is_zero() for ball in balls)
                if real and not any(holds(arg, "sin") for arg in germ.args):
                    raise Wrong(f"it has real values, but is refused with: {error}") from None
                return False

        return Trial(str(germ), run)

    def _check(self, germ: Expr, terms: int) -> bool:
        engine, values = self._engine, values_of(germ, self._engine)
        field = Field(engine._setup, real=not holds(germ, "I"))
        value = field.evaluate(germ, "x")

        def require_written(own: Value, truth: Values, what: str) -> bool:
            written = field.expr(own)
            found = values_of(written, engine)(_NEAR, _BITS)
            try:
                return require_close(found, truth(_NEAR, _BITS), what)
            except Wrong:
                raise Wrong(f"{what} {field.describe(written)}") from None

        if not germ.symbols():
            return require_written(value, values, "it is not")
        with suppress(*REFUSALS):
            require_written(value, values, "it is not")
            require_written(field.derivative(value), slopes_of(values), "its derivative is not")
        self._rules.check(field, value)
        return check_expansion(engine.expand(germ, terms=terms), values, engine)

    def _check_balls(self, form: Expr) -> bool:
        """A wide or rough ball must hold the values that tight ones find inside it."""
        functions, radius = self._engine._setup.functions, fmpq(1, 64)
        for centre in (acb(fmpq(3, 8)), acb(fmpq(19, 8)), acb(-0.625, 0.75)):
            for width, bits in ((radius, 64), (fmpq(0), 24)):
                with precision(_BITS):
                    wide, points = centre + arb(0, width), [centre - width, centre + width]
                outer = enclose(form, functions, bits, {"z": wide})
                for z in points:
                    inner = enclose(form, functions, 128, {"z": z})
                    if outer.is_finite() and inner.is_finite() and not outer.overlaps(inner):
                        raise Wrong(f"{outer}, at {wide}, does not hold the value at {z}")
        return False

    def _check_bounds(self, function: Function, ends: str) -> bool:
        assert function.bounds is not None
        engine, field = self._engine, Field(self._engine._setup)
        low, high = map(engine.parse, ends.split(";"))
        try:
            found = function.bounds(field, field.evaluate(low, "x"), field.evaluate(high, "x"))
        except UndefinedError:
            return False
        least, most = (values_of(field.expr(own), engine)(_NEAR, _BITS).real for own in found)
        for k in range(12):
            inside = call(function.name, low + (high - low) * fmpq(k, 11))
            ball = values_of(inside, engine)(_NEAR, 64)
            if ball.imag.is_zero() and (ball.real < least or ball.real > most):
                raise Wrong(f"{inside} is not between {' and '.join(map(field.describe, found))}")
        return False


def _calls_of(function: Function) -> Iterator[str]:
    """With the fewest arguments and with one more, z in each place, and 2 in the others."""
    least, most = function.arity
    for count in range(least, least + (1 if most == least else 2)):
        if not count:
            yield function.name
        for place in range(count):
            arguments = ["z" if k == place else "2" for k in range(count)]
            yield f"{function.name}({', '.join(arguments)})"
