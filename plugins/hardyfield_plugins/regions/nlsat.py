"""Polynomial facts over the reals, written in SMT-LIB and decided by z3's nlsat."""

from __future__ import annotations

import threading
from collections.abc import Sequence
from time import monotonic
from typing import Any

from flint import arb, fmpq, fmpz

from hardyfield.plugin import Field, Rational, precision

from .evaluation import BITS, Real

_RANGE = 2**256
_DIGITS = 30
_LONGEST_WAIT = 2**31

# A z3 context serves one thread, and making one costs several questions.
_thread = threading.local()


def solve(
    variables: Sequence[str], facts: Sequence[str], steps: int, field: Field
) -> tuple[bool | None, dict[str, fmpq]]:
    """Whether the facts can all hold, and if so the variables there, rounded where irrational.

    `steps` is the budget in z3's own units of work, which do not depend on the clock.
    """
    import z3

    if not hasattr(_thread, "tactic"):
        context = z3.Context()
        # Solving with arithmetic would bring in quotients, which nlsat does not take.
        substitute = z3.With(z3.Tactic("solve-eqs", context), theory_solver=False)
        _thread.tactic = z3.Then(substitute, "simplify", "tseitin-cnf", "nlsat", ctx=context)
    solver = _thread.tactic.solver()
    wait = min(max(field.deadline - monotonic(), 0) * 1000 + 10, _LONGEST_WAIT)
    solver.set(rlimit=steps, timeout=int(wait), ctrl_c=False)
    declarations = [f"(declare-const {v} Real)" for v in variables]
    solver.from_string("".join(declarations + [f"(assert {fact})" for fact in facts]))
    outcome = solver.check()
    field.tick()
    if outcome != z3.sat:
        return (False if outcome == z3.unsat else None), {}
    model = solver.model()
    values = [model.eval(z3.Real(v, solver.ctx), model_completion=True) for v in variables]
    rounded = [v.approx(_DIGITS) if z3.is_algebraic_value(v) else v for v in values]
    return True, dict(zip(variables, map(_rational, rounded), strict=True))


def _rational(value: Any) -> fmpq:
    numerator, _, denominator = value.as_string().partition("/")
    return fmpq(fmpz(numerator), fmpz(denominator or "1"))


def numeral(value: Rational) -> str:
    q = fmpq(value)
    size = str(abs(q.p)) if q.q == 1 else f"(/ {abs(q.p)} {q.q})"
    return f"(- {size})" if q < 0 else size


def bounds(value: Real, bits: int) -> tuple[fmpq | None, fmpq | None]:
    """Rationals of about so many bits below and above a number. None is infinite."""
    with precision(BITS):
        ball = arb(value)
    with precision(bits):
        low, high = _below(ball.lower()), _below(-ball.upper())
    return low, None if high is None else -high


def _below(point: arb) -> fmpq | None:
    """A rational that is at most the exact `point`, and of moderate size."""
    if not point > -_RANGE:
        return None
    if point > _RANGE:
        return fmpq(_RANGE)
    if point.is_zero() or abs(point) * _RANGE < 1:
        return fmpq(0) if point >= 0 else fmpq(-1, _RANGE)
    mantissa, exponent = point.man_exp()
    return fmpq(2) ** int(exponent) * mantissa


def within(variable: str, value: Real, bits: int) -> str:
    """The fact that a variable lies in a ball."""
    low, high = bounds(value, bits)
    facts = [
        f"({r} {variable} {numeral(q)})" for r, q in ((">=", low), ("<=", high)) if q is not None
    ]
    if value > 0 or value < 0:
        facts.append(f"(distinct {variable} 0)")
    return f"(and true {' '.join(facts)})"
