"""Coefficients that need no analysis: of exponential polynomials, and where a symmetry forbids any.

Also logarithms of rational functions, whose coefficients are those of a rational derivative.
"""

from __future__ import annotations

from collections.abc import Callable

from hardyfield.plugin import Constant, Expr, Rational, Scalar, Value, reciprocal, total
from hardyfield.syntax import expr as ex
from hardyfield_germs.constants.scalars import flags_of
from hardyfield_germs.germs.wholes import MOST_CLASSES

from .anatomy import Anatomy
from .kernels import VARIES, Forms, Kernel, Polylogarithm

Rule = Callable[[Expr, Value], Value]
"""Gives the coefficients of a rational function."""

_DERIVATIVES: dict[str, Callable[[Scalar], Scalar]] = {
    "log": lambda u: u,
    "atan": lambda u: 1 + u * u,
    "atanh": lambda u: 1 - u * u,
}
"""The reciprocal of each derivative."""


def on_class(anatomy: Anatomy, n: Value) -> Expr:
    """The function without the summands whose exponents plainly miss the class of n."""
    expr, wholes = anatomy.expr, anatomy.field.oscillation.wholes

    def misses(part: Expr) -> bool:
        r, p = anatomy.support(part)
        return 1 < p <= MOST_CLASSES and bool(wholes.residue(n - r, p))

    parts = expr.args if expr.head == "Add" and not anatomy.is_rational else (expr,)
    kept = [part for part in parts if not misses(part)]
    return expr if len(kept) == len(parts) else ex.add(*kept)


def vanishes_by_symmetry(forms: Forms, n: Value) -> bool:
    """Whether the part of f that has the parity of n is a polynomial, as for z/(exp(z) - 1)."""
    anatomy, wholes = forms.anatomy, forms.field.oscillation.wholes
    if anatomy.is_rational or anatomy.support(anatomy.expr)[1] != 1:
        return False
    mirror = forms.of(anatomy.expr.substitute({anatomy.z: -ex.symbol(anatomy.z)}))
    for parity, sign in enumerate((1, -1)):
        part = forms.polynomials(forms.of(anatomy.expr) + mirror * sign)
        if part is not None and not any(part[1][:-1]):
            return wholes.residue(n, 2) == parity
    return False


def of_elementary(forms: Forms, n: Value, of_rational: Rule) -> Value | None:
    """For a sum of terms z^k times exp(a·z), polylog(s, a·z), log(R(z)) or the like."""
    field, z, c = forms.field, forms.z, forms.of(forms.anatomy.expr)
    if isinstance(c, Constant) and any(word.flags & VARIES for word in c.denominator or ()):
        return None
    shapes = []
    for word, factor in forms.terms(c).items():
        match word.without(z).factors:
            case ():
                continue
            case ((Kernel(name="exp") as kernel, q),):
                if flags_of(kernel.inner * z.power(-1)) & VARIES:
                    return None
            case ((Kernel() as kernel, 1 as q),) if kernel.name in _DERIVATIVES:
                if forms.polynomials(kernel.inner) is None:
                    return None
            case ((Polylogarithm() as kernel, 1 as q),):
                if flags_of(kernel.inner * z.power(-1)) & VARIES:
                    return None
            case _:
                return None
        shapes.append((factor, kernel, q, n - word.degree(z)))
    below = c.denominator if isinstance(c, Constant) else None
    pieces = [_of_kernel(forms, kernel, q, m, of_rational) * c for c, kernel, q, m in shapes]
    return field.divide(total(field, pieces), field.constants.polynomial(below) if below else 1)


def _of_kernel(forms: Forms, kernel: Kernel, q: Rational, n: Value, of_rational: Rule) -> Value:
    field, u = forms.field, kernel.inner
    if kernel.name == "exp":
        rate = u * forms.z.power(-1) * q
        return field.divide(field.oscillation.wholes.power(rate, n), field.apply("factorial", n))
    if isinstance(kernel, Polylogarithm):
        growth = field.oscillation.wholes.power(u * forms.z.power(-1), n)
        return field.divide(growth, field.power(n, kernel.order))
    slope = forms.derivative(u) * reciprocal(_DERIVATIVES[kernel.name](u))
    return field.divide(of_rational(field.constants.expr(slope * forms.z.power(1)), n), n)


_SLOPES: dict[str, Callable[[Expr], Expr]] = {
    "exp": lambda u: ex.call("exp", u),
    "log": lambda u: 1 / u,
    "sin": lambda u: ex.call("cos", u),
    "cos": lambda u: -ex.call("sin", u),
    "sinh": lambda u: ex.call("cosh", u),
    "cosh": lambda u: ex.call("sinh", u),
}


def derivative_of_logarithm(expr: Expr, z: str) -> Expr | None:
    """f', if f is a multiple of a logarithm. Its poles hide nothing, where a branch point would."""
    factors = [own for own in (expr.args if expr.head == "Mul" else (expr,)) if z in own.symbols()]
    heads = {node.head for node in expr.nodes() if z in node.symbols()}
    if [own.head for own in factors] != ["log"] or heads - {
        *_SLOPES,
        "Add",
        "Mul",
        "Pow",
        "Symbol",
    }:
        return None
    return _derivative(expr, z)


def _derivative(node: Expr, z: str) -> Expr:
    if z not in node.symbols() or node.head == "Symbol":
        return ex.number(int(z in node.symbols()))
    args, slopes = node.args, [_derivative(arg, z) for arg in node.args]
    if node.head == "Add":
        return ex.add(*slopes)
    if node.head == "Mul":
        return ex.add(*[ex.mul(*args[:k], own, *args[k + 1 :]) for k, own in enumerate(slopes)])
    if node.head == "Pow":
        lower = ex.number(args[1].value - 1) if args[1].is_number else args[1] - 1
        return ex.mul(args[1], ex.power(args[0], lower), slopes[0])
    return _SLOPES[node.head](args[0]) * slopes[0]
