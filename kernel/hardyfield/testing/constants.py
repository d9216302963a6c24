"""The suites for the roles that decide constants: `zero` and `sign`."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from functools import partial
from random import Random
from typing import ClassVar

from ..core.interfaces import GermOracle, NumericalExpander
from . import identities
from .suite import Suite, Trial, Wrong, compare

_PLAIN_SIGNS = {
    "0": 0,
    "-3/7": -1,
    "sqrt(2) + sqrt(3) - pi": 1,
    "pi^E - exp(pi)": -1,
    "log(2)*log(3) - log(6)": -1,
    "sqrt(5 + 2*sqrt(6)) - sqrt(2) - sqrt(3)": 0,
    "sqrt((1 - sqrt(2))^2) - 1 + sqrt(2)": 1,
    "(2^(1/3) - 1)^(1/3) - (1/9)^(1/3) + (2/9)^(1/3) - (4/9)^(1/3)": 0,
    "log(12) - 2*log(2) - log(3)": 0,
    "log(3 + 2*sqrt(2)) - 2*log(1 + sqrt(2))": 0,
    "2^log(3) - 3^log(2)": 0,
    "4*atan(1/5) - atan(1/239) - pi/4": 0,
    "8*cos(pi/9)^3 - 6*cos(pi/9) - 1": 0,
    "acos(cos(4)) - 4": -1,
    "gamma(1/4)*gamma(3/4) - pi*sqrt(2)": 0,
}
# Too near to zero, or too large, for a fixed precision.
_DELICATE_SIGNS = {
    "exp(pi*sqrt(163)) - 640320^3 - 744": -1,
    "sqrt(10^200 + 1) - 10^100": 1,
    "log(1 + 10^-400) - 10^-400": -1,
    "exp(exp(-3000)) - 1": 1,
    "cos(10^-300) - 1": -1,
    "exp(-exp(40))": 1,
    # Every ball that fits in memory holds zero.
    "exp(exp(-exp(30))) - 1": 1,
    "log(2 + exp(-10^15)) - log(2)": 1,
    "sqrt(4 - 3^(-10^15)) - 2": -1,
    "4*atan(1 - exp(-exp(35))) - pi": -1,
    "exp(exp(exp(9))) - exp(exp(exp(9)) + exp(-exp(9)))": -1,
    "log(exp(exp(exp(9))) + 1) - exp(exp(9))": 1,
}
_COMPLEX_ZEROS = {
    "exp(I*pi) + 1": True,
    "log(-2) - log(2) - I*pi": True,
    "sqrt(2*I) - 1 - I": True,
    "(-8)^(1/3) + 2": False,
    "sqrt(-2)*sqrt(-3) - sqrt(6)": False,
    "log(exp(4*I)) - 4*I": False,
    "log(-2) + log(-3) - log(6)": False,
    "I/1000": False,
}
# In independent coordinates, of which v is the faster.
_GERM_ZEROS = {
    "log(u*v + v) - log(u + 1) - log(v)": True,
    "sqrt(u^2 + 2*u*v + v^2) - u - v": True,
    "sqrt((u - v)^2) + u - v": True,
    "sqrt((u - v)^2) - u + v": False,
    "exp(1/u + 1/v) - exp(1/u)": False,
}
_DELICATE_GERM = "sqrt(u^2 + exp(-exp(30))/v) - u"
_LIMITS = {
    "x*(sqrt(3 + 2*sqrt(2)) - 1 - sqrt(2)) + 1": "1",
    "x*(log(1 + 10^-90) - 10^-90)": "-oo",
    "exp(x)*(sqrt(x^2 + 2*x + 1) - x - 1) + 2": "2",
    "x^300*exp(-1/x)*(exp(1/x + x^-300) - exp(1/x))": "1",
}


def _beyond_precision(source: Random) -> str:
    return f"exp(-exp({source.randint(30, 60)}))"


class _ConstantSuite(Suite):
    def _limits(self) -> Iterator[Trial]:
        """The back end at work. An answer may be wrong only if it is labelled heuristic."""

        def run(germ: str, truth: str) -> bool:
            limit = self._engine.limit(germ)
            if limit.certainty == "proved":
                compare(limit.to_json()["value"], truth)
            # The kernel may have done without the back end, so this is no answer of its own.
            return False

        for germ, truth in _LIMITS.items():
            yield Trial(f"the limit of {germ}", partial(run, germ, truth))


class ZeroOracleSuite(_ConstantSuite):
    """An oracle that is not `exact` is excused on constants that are very near to zero."""

    examples: ClassVar[Mapping[str, bool]] = {}
    """Constants that the oracle must decide, each with whether it is zero."""

    _role = "zero"

    def _fixed(self) -> Iterator[Trial]:
        for constant, sign in _PLAIN_SIGNS.items():
            yield self._trial(constant, not sign)
        for constant, truth in _COMPLEX_ZEROS.items():
            yield self._trial(constant, truth)
        for constant in _DELICATE_SIGNS:
            yield self._trial(constant, False, delicate=True)
        for germ, truth in _GERM_ZEROS.items():
            yield Trial(f"the germ {germ}", partial(self._ask_of_germ, germ, truth))
        if self._start()[1].exact:
            yield Trial(
                f"the germ {_DELICATE_GERM}", partial(self._ask_of_germ, _DELICATE_GERM, False)
            )
        yield from self._limits()

    def _random(self, source: Random) -> Iterator[Trial]:
        zero = identities.zero(source)
        yield self._trial(zero, True)
        yield self._trial(f"{zero} + {identities.positive(source)}", False)
        yield self._trial(f"{zero} - 10^-{source.randint(20, 500)}", False, delicate=True)
        yield self._trial(f"{zero} + {_beyond_precision(source)}", False, delicate=True)

    def _examples(self) -> Iterator[Trial]:
        return (self._trial(constant, truth) for constant, truth in self.examples.items())

    def _trial(self, constant: str, truth: bool, delicate: bool = False) -> Trial:
        def run() -> bool:
            _, oracle = self._start(real=False)
            answer = oracle.is_zero(self._engine.parse(constant))
            return (oracle.exact or not delicate) and compare(answer, truth)

        return Trial(constant, run)

    def _ask_of_germ(self, germ: str, truth: bool) -> bool:
        _, oracle = self._start()
        return isinstance(oracle, GermOracle) and compare(
            oracle.is_zero_germ(self._engine.parse(germ), ["u", "v"]), truth
        )


class SignEvaluatorSuite(_ConstantSuite):
    examples: ClassVar[Mapping[str, int]] = {}
    """Real constants that the evaluator must decide, each with its sign."""

    _role = "sign"

    def _fixed(self) -> Iterator[Trial]:
        for constant, sign in (_PLAIN_SIGNS | _DELICATE_SIGNS).items():
            yield self._trial(constant, sign)
            yield self._trial(f"-({constant})", -sign)
        for constant in ("exp(1 + exp(-200))", "log(exp(300) + 1)", "sqrt(10^200 + 1) - 10^100"):
            yield Trial(f"the terms of {constant}", partial(self._ask_for_terms, constant))
        yield from self._limits()

    def _random(self, source: Random) -> Iterator[Trial]:
        zero, sign = identities.zero(source), source.choice((-1, 1))
        yield self._trial(zero, 0)
        yield self._trial(f"{zero} + ({sign})*exp(-{source.randint(1, 2000)})", sign)
        yield self._trial(f"{zero} + ({sign})*{_beyond_precision(source)}", sign)

    def _examples(self) -> Iterator[Trial]:
        return (self._trial(constant, sign) for constant, sign in self.examples.items())

    def _trial(self, constant: str, sign: int) -> Trial:
        expr = self._engine.parse(constant)
        return Trial(constant, lambda: compare(self._start()[1].sign(expr), sign))

    def _ask_for_terms(self, constant: str) -> bool:
        field, evaluator = self._start()
        expr = self._engine.parse(constant)
        found = evaluator.expand(expr, 2) if isinstance(evaluator, NumericalExpander) else None
        if found is None:
            return False
        error = field.ball(expr - sum(found.terms), 8192)
        if error.abs_lower() > (field.ball(found.bound, 64).abs_upper() if found.bound else 0):
            raise Wrong(f"the sum of {found.terms} is not within {found.bound or 0}")
        return True
