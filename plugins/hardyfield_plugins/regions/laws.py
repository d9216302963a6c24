"""What the functional equations of exp, log, sin and cos add to some conditions.

Each law holds, and is defined, wherever the conditions are defined. Besides relating the
exponentials and logarithms that occur, the laws bring in the points at which a condition changes:
log(8) for 2^a > 8, so that monotonicity can compare the two.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from flint import fmpq

from hardyfield.plugin import HALF, Condition, Expr, Field, add, call, mul, number

from .evaluation import Evaluation
from .linear import Form, linear_form

_HIGHEST_MULTIPLE = 8
_LONGEST_FACTORED = 64


def laws(conditions: Sequence[Condition], field: Field) -> list[Condition]:
    exprs = [condition.expr for condition in conditions]
    landmarks = [mark for expr in exprs for mark in _landmarks(linear_form(expr), field)]
    nodes = list({node: None for expr in (*exprs, *landmarks) for node in expr.nodes()})
    logarithms = [node for node in nodes if node.head == "log"]
    zeros = [
        # These say nothing, but bring the landmarks onto the graph.
        *[mark - mark for mark in landmarks],
        *_exponential_laws([node for node in nodes if node.head == "exp"]),
        *_logarithmic_laws(logarithms),
        *_multiple_angles([node for node in nodes if node.head in ("sin", "cos")]),
    ]
    angles = [node for node in nodes if node.head in ("atan", "asin") and call("pi") in nodes]
    return [Condition(zero, "==") for zero in zeros] + [
        Condition(call("pi") * HALF + way * angle, ">" if angle.head == "atan" else ">=")
        for angle in angles
        for way in (1, -1)
    ]


def _landmarks(form: Form, field: Field) -> Iterator[Expr]:
    """For a·exp(u) + c, the logarithm of -c/a. For Σ n·log(u) + c, log(Π uⁿ) and exp(-c)."""
    moving = {term: fmpq(c) for term, c in form.items() if c and term.symbols()}
    rest = add(*[term * c for term, c in form.items() if not term.symbols()])
    heads = {term.head for term in moving}
    if heads == {"exp"} and len(moving) == 1:
        level = -rest / next(iter(moving.values()))
        if Evaluation(field).sign(level) == 1:
            yield call("log", level)
    elif heads == {"log"}:
        unit = _gcd(list(moving.values()))
        if sum(abs(c / unit) for c in moving.values()) <= _HIGHEST_MULTIPLE:
            way = unit if next(iter(moving.values())) > 0 else -unit
            yield call("log", mul(*[term.args[0] ** (c / way) for term, c in moving.items()]))
            if rest != number(0):
                yield call("exp", -rest / way)


def _gcd(values: list[fmpq]) -> fmpq:
    common = fmpq(0)
    for value in values:
        common = common.gcd(value)
    return common


def _exponential_laws(exponentials: list[Expr]) -> Iterator[Expr]:
    """exp(m·s - n·t)·exp(t)ⁿ = exp(s)ᵐ, for small whole m and n."""
    forms = {exponential: linear_form(exponential.args[0]) for exponential in exponentials}
    shares: dict[Expr, list[fmpq]] = {}
    for form in forms.values():
        for term, c in form.items():
            shares.setdefault(term, []).append(fmpq(c))
    for exponential, form in forms.items():
        if not any(len(shares[term]) > 1 or term.head == "log" for term in form):
            continue
        left, right, degree = [exponential], [], 0
        for term, c in form.items():
            unit = _gcd(shares[term])
            if term.head == "log":
                right.append(term.args[0] ** c)
            elif c:
                n = int((c / unit).p)
                (right if n > 0 else left).append(call("exp", term * unit) ** abs(n))
                degree += abs(n)
        if left != right and degree <= _HIGHEST_MULTIPLE:
            yield mul(*left) - mul(*right)


def _multiple_angles(waves: list[Expr]) -> Iterator[Expr]:
    """sin(n·u) and cos(n·u) as polynomials in sin(u) and cos(u), for small whole n."""
    angles = {wave.args[0]: linear_form(wave.args[0]) for wave in waves}
    for u, form in angles.items():
        sine, cosine = call("sin", u), call("cos", u)
        images = {"sin": sine, "cos": cosine}
        for n in range(2, _HIGHEST_MULTIPLE // 2 + 1):
            s, c = images["sin"], images["cos"]
            images = {"sin": s * cosine + c * sine, "cos": c * cosine - s * sine}
            multiple = {term: k * n for term, k in form.items()}
            yield from [w - images[w.head] for w in waves if angles[w.args[0]] == multiple]


def _logarithmic_laws(logarithms: list[Expr]) -> Iterator[Expr]:
    """log(Π uⁿ) = Σ n·log|u|, with the primes of rational numbers among the u."""

    def log_of_size(u: Expr) -> Expr:
        if u.head == "exp":
            return u.args[0]
        plain = call("log", u)
        return plain if u.is_number or plain in logarithms else call("log", call("Abs", u))

    for logarithm in logarithms:
        factors = list(_factors(logarithm.args[0], fmpq(1)))
        related = len(logarithms) > 1 or any(u.head == "exp" for u, _ in factors)
        if related and factors != [(logarithm.args[0], fmpq(1))]:
            yield logarithm - add(*[log_of_size(u) * n for u, n in factors])


def _factors(u: Expr, n: fmpq) -> Iterator[tuple[Expr, fmpq]]:
    """Factors and exponents of |u|ⁿ."""
    if u.head == "Mul":
        for arg in u.args:
            yield from _factors(arg, n)
    elif u.head == "Pow" and u.args[1].is_number and u.args[1].value:
        yield from _factors(u.args[0], n * u.args[1].value)
    elif u.is_number:
        size = abs(fmpq(u.value))
        for whole, way in ((size.p, n), (size.q, -n)):
            small = 0 < whole < 2**_LONGEST_FACTORED
            for prime, k in whole.factor() if small else [(whole, 1)]:
                yield number(int(prime)), way * k
    else:
        yield u, n
