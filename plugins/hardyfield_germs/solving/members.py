"""Whole numbers that meet conditions on one parameter.

Between the roots of polynomial conditions only residues matter. So if any integer meets them all,
one does within a period of a root, or of 0.
"""

from __future__ import annotations

from collections.abc import Iterator
from math import lcm

from flint import fmpq_poly

from hardyfield.syntax import expr as ex
from hardyfield.syntax.conditions import Condition
from hardyfield.syntax.expr import Expr

from ..germs.field import Field
from ..germs.wholes import MOST_CLASSES, Progression


def members(
    field: Field, conditions: list[Condition], name: str, within: Progression
) -> Iterator[int]:
    """Some integers that meet the polynomial and periodic conditions, if there are any."""
    period, centres, tests = within.modulus, {0}, []
    for condition in conditions:
        if own := _period(condition.expr, name):
            period = lcm(period, own)
        elif (roots := _rounded_roots(condition.expr, name)) is not None:
            centres |= roots
        else:
            continue
        tests.append(condition)
    for centre in centres:
        for k in range(centre - period - 2, centre + period + 3):
            field.tick()
            values = [field.evaluate(c.expr.substitute({name: ex.number(k)})) for c in tests]
            if k % within.modulus == within.residue and all(
                field.sign(value) in c.signs for value, c in zip(values, tests, strict=True)
            ):
                yield k


def _period(expr: Expr, name: str) -> int | None:
    """That of a polynomial in residues of the parameter."""
    residues = {node for node in expr.nodes() if node.head == "Mod" and node.args[0].name == name}
    moduli = [node.args[1].value for node in residues]
    whole = [d for d in moduli if isinstance(d, int) and 0 < d <= MOST_CLASSES]
    if not whole or whole != moduli or _polynomial(expr, residues) is None:
        return None
    return lcm(*whole)


def _rounded_roots(expr: Expr, name: str) -> set[int] | None:
    from ..polynomials.isolation import rational_roots

    p = _polynomial(expr, {ex.symbol(name)})
    if p is None or p.numer().height_bits() > 40:
        return None
    roots = [z.real for factor, _ in p.factor()[1] for z in rational_roots(factor, 64)]
    if not all(root.rad() < 0.5 for root in roots):
        return None
    return {round(float(root.mid())) for root in roots}


def _polynomial(expr: Expr, unknowns: set[Expr]) -> fmpq_poly | None:
    """The expression as a rational polynomial, with one unknown for all those given."""
    if expr.is_number or expr in unknowns:
        return fmpq_poly([expr.value] if expr.is_number else [0, 1])
    if expr.head == "Pow":
        base, n = _polynomial(expr.args[0], unknowns), expr.args[1].value
        return base**n if base is not None and isinstance(n, int) and 0 < n < 50 else None
    if expr.head not in ("Add", "Mul"):
        return None
    result = fmpq_poly([int(expr.head == "Mul")])
    for arg in expr.args:
        if (own := _polynomial(arg, unknowns)) is None:
            return None
        result = result + own if expr.head == "Add" else result * own
    return result
