"""A long factor that the terms of an expansion share, to be written once, as Stirling's formula is.

Only constants and factors of the error term go in front: any other, such as a parameter or a wave,
may vanish, and the error term would seem to vanish with it.
"""

from __future__ import annotations

from collections.abc import Sequence

from flint import fmpq, fmpz

from hardyfield.plugin import HALF, Expr, Rational, add, mul, number, power, to_text

Factors = dict[Expr, Rational]

_LONG = 10
_MOST_TERMS = 100


def common_factor(
    terms: Sequence[Expr], error: Expr | None
) -> tuple[Expr | None, Sequence[Expr], Expr | None]:
    """The factor, if it is worth writing, and the terms and the error term without it."""
    if not 1 < len(terms) <= _MOST_TERMS:
        return None, terms, error
    rows = [_factors(term) for term in terms]
    size = {} if error is None else _factors(error)
    shared = {
        base: n
        for base, n in rows[0].items()
        if (error is None or base in size or not base.symbols())
        and all(row.get(base) == n for row in rows)
    }
    moving = {base: n for base, n in shared.items() if base.symbols()}
    generic = len(terms) > 2 and any(map(_is_generic_power, moving))
    if len(to_text(_product(moving))) < _LONG and not generic:
        return None, terms, error
    # What is left of the first term goes too, if the others can be divided by it.
    whole = all(base in shared or base in size or base.is_number for base in rows[0])
    front = rows[0] if whole else shared
    rest = {base: n for base, n in _divided(size, front).items() if base.symbols()}
    inside = [_product(_divided(row, front)) for row in rows]
    return terms[0] if whole else _product(front), inside, None if error is None else _product(rest)


def _is_generic_power(factor: Expr) -> bool:
    """Such as x^a."""
    names = [arg.symbols() for arg in factor.args]
    return factor.head == "Pow" and all(names) and not names[0] & names[1]


def _factors(expr: Expr, n: Rational = 1, found: Factors | None = None) -> Factors:
    """Bases with rational exponents, whose product is the n-th power of the expression."""
    found = {} if found is None else found
    base, exponent = expr.args if expr.head == "Pow" else (expr, number(1))
    if expr.head == "sqrt":
        base, exponent = expr.args[0], number(HALF)
    parts = exponent.args if exponent.head == "Add" else (exponent,)
    shift = sum([part.value for part in parts if part.is_number])
    if not exponent.is_number:
        moving = power(base, add(*[part for part in parts if not part.is_number]))
        found[moving] = found.get(moving, 0) + n
    if base.head == "Mul" and shift and _splits(base, shift):
        for factor in base.args:
            _factors(factor, n * shift, found)
    elif shift and base.is_number and base.value > 0 and fmpq(base.value).height_bits() < 40:
        for sign, part in zip((1, -1), (fmpq(base.value).p, fmpq(base.value).q), strict=True):
            for prime, k in fmpz(part).factor():
                own = number(int(prime))
                found[own] = found.get(own, 0) + n * shift * sign * k
    elif shift:
        found[base] = found.get(base, 0) + n * shift
    return found


def _splits(product: Expr, exponent: Rational) -> bool:
    """Whether its power is the product of its factors' powers: at most one may be negative."""
    doubtful = [f for f in product.args if f.head != "pi" and not (f.is_number and f.value > 0)]
    doubtful = [f.args[0] if f.head == "Pow" and f.args[1] == -1 else f for f in doubtful]
    return fmpq(exponent).q == 1 or (
        len(doubtful) < 2 and all(f.head == "Symbol" for f in doubtful)
    )


def _divided(above: Factors, below: Factors) -> Factors:
    return {base: above.get(base, 0) - below.get(base, 0) for base in {**above, **below}}


def _product(factors: Factors) -> Expr:
    """With the whole powers of numbers worked out, and the positive constants under one root."""
    scale, radicand, others = fmpq(1), [], []
    for base, exponent in factors.items():
        n = fmpq(exponent)
        if base.is_number and -100 < n < 100 and (n.q == 1 or base.value > 0):
            scale, n = scale * fmpq(base.value) ** int(n.floor()), n - n.floor()
        positive = base.head == "pi" or (base.is_number and base.value > 0)
        if positive and abs(n) == HALF:
            radicand.append(power(base, 2 * n))
        else:
            others.append(power(base, n))
    root = power(mul(*radicand), HALF) if radicand else 1
    return mul(scale, root, *others)
