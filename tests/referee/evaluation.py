"""The ball of an expression at a point. Python's parser reads the text, and Arb computes.

What cannot be computed is `NAN`. `Undefined` is raised only where it is certain.
"""

import ast
from contextlib import contextmanager
from dataclasses import dataclass, field, replace
from functools import lru_cache

from flint import acb, arb, ctx

from .topics import table

NAN = acb("nan", "nan")
HUGE = arb(2) ** 3000
_CONSTANTS = {
    "pi": acb.pi,
    "E": lambda: acb(arb.const_e()),
    "I": lambda: acb(0, 1),
    "EulerGamma": lambda: acb(arb.const_euler()),
    "Catalan": lambda: acb(arb.const_catalan()),
}


class Undefined(Exception):
    """A division by zero, or a value that is not real where it has to be."""


@dataclass
class Point:
    symbols: dict
    real: bool = False
    """Every subexpression has to be real."""
    blurred: bool = False
    """Each large phase stands for a whole period, so that the ball holds all values nearby."""
    doubts: list = field(default_factory=list)
    """The values that were taken for real, though their balls did not show it."""

    def where(self, **symbols):
        return replace(self, symbols=self.symbols | symbols)

    def __call__(self, expression):
        """The ball of a text or a syntax tree. `real(f)` is f, and undefined unless it is real."""
        node = tree(expression) if isinstance(expression, str) else expression
        if isinstance(node, ast.Constant):
            return acb(node.value)
        if isinstance(node, ast.Name):
            return self.symbols[node.id] if node.id in self.symbols else _CONSTANTS[node.id]()
        if isinstance(node, ast.UnaryOp):
            return -self(node.operand) if isinstance(node.op, ast.USub) else self(node.operand)
        if isinstance(node, ast.BinOp):
            return self._operate(type(node.op), self(node.left), self(node.right))
        if isinstance(node, ast.List | ast.Tuple):
            return [self(item) for item in node.elts]
        if node.func.id == "real":
            return replace(self, real=True)._checked(self(node.args[0]))
        if form := table("FORMS").get(node.func.id):
            return form(self, *node.args)
        return self._apply(table("FUNCTIONS")[node.func.id], [self(arg) for arg in node.args])

    def _operate(self, operator, a, b):
        if operator is ast.Add:
            return a + b
        if operator is ast.Sub:
            return a - b
        if operator is ast.Mult:
            return a * b
        if operator is ast.Pow:
            return self._checked(self._power(a, b))
        if b.is_zero():
            raise Undefined
        return a * (1 / b)

    def _power(self, a, b):
        if b.is_exact() and b.contains_integer() and abs(b) < 1000:
            n = int(b.real.unique_fmpz())
            return a**n if n >= 0 else self._operate(ast.Div, acb(1), a**-n)
        if a.contains(0):
            if not (b.imag.is_zero() and b.real > 0):
                return NAN
            size = arb(0) if a.is_zero() else exp(b * a.abs_upper().log()).abs_upper()
            return acb(arb(0, size), arb(0, size))
        return self._apply(exp, [b * a.log()])

    def _apply(self, function, args):
        if not all(isinstance(z, list) or z.is_finite() for z in args):
            return NAN
        if self.blurred:
            args = map(getattr(function, "blur", blur_both), args)
        return self._checked(function(*args))

    def _checked(self, z):
        if not isinstance(z, acb):
            return z
        if not z.is_finite():
            return NAN
        if not self.real or z.imag.is_zero():
            return z
        if not z.imag.contains(0):
            raise Undefined
        self.doubts.append(z)
        return z


@lru_cache(maxsize=512)
def tree(text):
    return ast.parse(text.strip().replace("^", "**"), mode="eval").body


def value(text, **symbols):
    return Point(symbols)(str(text))


@contextmanager
def precision(bits):
    before, ctx.prec = ctx.prec, int(bits)
    try:
        yield
    finally:
        ctx.prec = before


def _widened(part):
    return part if abs(part) < 12 else part + arb(0, 4)


def blur_both(z):
    return z if isinstance(z, list) else acb(_widened(z.real), _widened(z.imag))


def blur_imaginary(z):
    return acb(z.real, _widened(z.imag))


def unblurred(z):
    return z


def function(compute, blur=blur_both, reach=HUGE):
    """A function of balls, with the way it may oscillate and the size that Arb can bear."""

    def guarded(*args):
        return compute(*args) if reach is None or all(abs(z) < reach for z in args) else NAN

    guarded.blur = blur
    return guarded


exp = function(acb.exp, blur_imaginary)
