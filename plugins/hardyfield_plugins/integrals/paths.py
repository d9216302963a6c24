"""Open intervals on which an integrand is analytic, and its factors keep their signs.

A computation on a path asks for signs as it goes. If a function has zeros inside, the question
raises `Break`, and `piecewise` starts again on each piece. So the path is cut just where needed.
"""

from __future__ import annotations

from collections.abc import Callable
from itertools import pairwise
from typing import TypeVar

from hardyfield.errors import UndefinedError, UnsupportedError
from hardyfield.syntax import expr as ex
from hardyfield.syntax.conditions import SIGNS
from hardyfield.syntax.expr import Expr
from hardyfield.syntax.heads import unknown_parts
from hardyfield_germs.germs.germ import Value

from . import products
from .formulas import Scope
from .spans import Product, Span
from .zeros import zeros

T = TypeVar("T")

_MOST_PIECES = 64
# Analytic on the whole real line; and on the positive half, in the last argument.
_ANALYTIC = {"exp", "sin", "cos", "atan", "asinh", "erf", "erfc", "erfi", "Si", "Shi"}
_ANALYTIC |= {"airyai", "airybi", "airyaiprime", "airybiprime", "fresnels", "fresnelc"}
_ON_POSITIVES = {"gamma", "loggamma", "digamma", "trigamma", "polygamma", "Ci", "Chi", "expint"}
_ON_POSITIVES |= {"besselj", "bessely", "besseli", "besselk", "uppergamma", "lowergamma"}


class Break(Exception):
    def __init__(self, path: Path, points: list[Value]) -> None:
        self.path, self.points = path, points


class Path(Span):
    def __init__(self, scope: Scope, low: Value | None, high: Value | None) -> None:
        super().__init__(scope, low, high)
        self._products: dict[Expr, Product] = {}
        self._signs: dict[Expr, int] = {}

    def product(self, f: Expr) -> Product:
        if f not in self._products:
            self.field.tick()
            self._products[f] = products.read(self, f)
        return self._products[f]

    def terms(self, f: Expr) -> list[Product]:
        if f.head == "Add":
            return products.combined([p for arg in f.args for p in self.terms(arg)])
        return products.terms(self, self.product(f))

    def sign(self, f: Expr) -> int:
        """The sign of an analytic function: 0 only if it vanishes identically."""
        if f not in self._signs:
            if not self.scope.is_real(f):
                raise UnsupportedError(f"cannot follow {self.scope.describe(f)}, which is not real")
            if points := zeros(self, f):
                raise Break(self, points)
            sample = self.sample if self.scope.moves(f) else (self.hull or self).sample
            self._signs[f] = self.field.sign(self.scope.at(f, sample))
        return self._signs[f]

    def analytic(self, f: Expr, moving: bool = True) -> Expr:
        """The same function without corners, proved analytic; unless `moving`, but for germs."""
        scope = self.scope
        if not scope.varies(f) or not f.args:
            return f
        if f.head == "Integral":
            return self._inner_integral(f)
        if f.head == "Piecewise":
            return self.analytic(self._chosen(f), moving)
        f = Expr(f.head, tuple([self.analytic(arg, moving) for arg in f.args]))
        if f.head in ("Add", "Mul", "exp", "sin", "cos"):
            return f
        if not moving and scope.moves(f):
            return self._power(f) if f.head == "Pow" and not scope.moves(f.args[0]) else f
        return self._power(f) if f.head == "Pow" else self._call(f)

    def _chosen(self, f: Expr) -> Expr:
        for value, condition in [branch.args for branch in f.args]:
            if self._is_true(condition):
                return value
        raise UndefinedError(f"no condition of {self.scope.describe(f)} holds {self.describe()}")

    def _is_true(self, claim: Expr) -> bool:
        if claim.head in SIGNS:
            return self.sign(self.analytic(claim.args[0] - claim.args[1])) in SIGNS[claim.head]
        if claim.head in ("True", "False"):
            return claim.head == "True"
        truths = map(self._is_true, claim.args)
        return all(truths) if claim.head == "And" else any(truths) != (claim.head == "Not")

    def _power(self, f: Expr) -> Expr:
        base, exponent = f.args
        n = None if self.scope.varies(exponent) else self.scope.value(exponent)
        if n is not None and not isinstance(n, int) and (sign := self.sign(base)) <= 0:
            # The field knows whether the exponent is a whole number.
            unit = self.scope.write(self.field.oscillation.wholes.power(sign, n))
            return unit * (-base) ** exponent if sign else unit
        if not isinstance(n, int):
            products.require_positive(self, base, f)
        elif n < 0 and not self.sign(base):
            raise UndefinedError(f"division by zero in {self.scope.describe(f)}")
        return f

    def _call(self, f: Expr) -> Expr:
        head, (*others, u) = f.head, f.args
        if head in ("Max", "Min"):
            for other in others:
                u = other if self.sign(other - u) == (1 if head == "Max" else -1) else u
            return u
        if head == "Heaviside" and not others and self.sign(u):
            return ex.number(int(self.sign(u) > 0))
        if head in ("Abs", "sign"):
            return ex.mul(self.sign(u), u if head == "Abs" else 1)
        if any(map(self.scope.varies, others)) or not self.scope.is_real(u):
            head = ""
        if head in ("log", "li"):
            products.require_positive(self, u, f)
        if head == "asin":
            products.require_positive(self, 1 - u**2, f)
        elif head in ("Ei", "li"):
            self.sign(u if head == "Ei" else u - 1)
        elif head in _ON_POSITIVES or (head == "LambertW" and not others):
            head = head if self.sign(u) > 0 else ""
        elif head not in _ANALYTIC and head != "log" and not unknown_parts(head):
            head = ""
        if not head:
            raise UnsupportedError(
                f"cannot prove {self.scope.describe(f)} analytic {self.describe()}"
            )
        return f

    def _inner_integral(self, f: Expr) -> Expr:
        """A primitive of a function that is analytic between the limits, wherever they go."""
        body, bound, *limits = f.args
        inner = body.substitute({bound.name: self.scope.t})
        moving = [limit for limit in limits if self.scope.varies(limit)]
        if self.scope.name in body.symbols() - {bound.name} or moving != [self.scope.t]:
            raise UnsupportedError(f"cannot prove {self.scope.describe(f)} analytic")
        self.analytic(inner)
        self.scope.at(f, self.sample)
        return f


def piecewise(path: Path, compute: Callable[[Path], T]) -> list[T]:
    """The results on the pieces of a path, from left to right."""
    pending, found = [path], []
    while pending:
        piece = pending.pop()
        try:
            found.append(compute(piece))
        except Break as cut:
            if cut.path is not piece:
                raise
            points = [piece.low.point, *cut.points, piece.high.point]
            for own in reversed(list(pairwise(points))):
                pending.append(Path(path.scope, *own))
                pending[-1].optional = path.optional
            if len(pending) + len(found) > _MOST_PIECES:
                raise UnsupportedError("the path of integration has too many pieces") from None
    return found
