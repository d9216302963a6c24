"""A short search for closed forms, of primitives and of finite parts.

Hadamard's finite part is the constant term of the integral as its limits go to the ends of the
path. It is linear, and it is the integral itself where that converges. It depends on the variable
in which the ends are approached, so a change of variable adds the constant terms of the primitives.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from functools import partial
from typing import TypeVar

from hardyfield.errors import UndecidedError, UndefinedError, UnsupportedError
from hardyfield.syntax import expr as ex
from hardyfield.syntax.expr import Expr
from hardyfield_germs.germs.germ import Value, total

from .changes import Change, changes, factors_to_derive
from .classical import by_residues, classical
from .ends import Approach, Tail, constant_term, converges
from .formulas import derivative
from .paths import Break, Path, piecewise
from .primitives import elementary, in_exponentials
from .products import write
from .spans import Product

T = TypeVar("T")

_DEPTH = 3
_MOST_STEPS = 60


class _NoForm(Exception):
    """This way leads to no closed form."""


@contextmanager
def _attempt() -> Iterator[None]:
    with suppress(_NoForm, UnsupportedError, UndecidedError, UndefinedError):
        yield


def _first(ways: Iterator[Callable[[], T]]) -> T:
    with _attempt():
        for way in ways:
            with _attempt():
                return way()
    raise _NoForm


class Search:
    """It takes so many steps at most, and gives up at the given depth."""

    def __init__(self, depth: int = _DEPTH) -> None:
        self.depth, self.steps = depth, 0

    def primitive(self, path: Path, f: Expr) -> Expr | None:
        with _attempt():
            return self._primitives(path, f, self.depth)
        return None

    def finite_part(self, path: Path, p: Product) -> Value | None:
        """Shallow ways first: they give the plainest constants."""
        for depth in range(self.depth + 1):
            with _attempt():
                # A cut that a way asks for is kept only if that way succeeds.
                return total(path.field, piecewise(path, partial(self._on_piece, p, depth)))
        return None

    def _on_piece(self, p: Product, depth: int, piece: Path) -> Value:
        return self._values(piece, write(piece.scope, p), depth)

    def _deeper(self, depth: int) -> int:
        self.steps += 1
        if not depth or self.steps > _MOST_STEPS:
            raise _NoForm
        return depth - 1

    def _primitives(self, path: Path, f: Expr, depth: int) -> Expr:
        return ex.add(*[self._primitive(path, p, depth) for p in path.terms(f)])

    def _primitive(self, path: Path, p: Product, depth: int) -> Expr:
        def ways() -> Iterator[Callable[[], Expr]]:
            yield lambda: _by_form(path, p)
            for u, rest in factors_to_derive(p) if depth else ():
                yield lambda u=u, rest=rest: by_parts(u, rest)  # type: ignore[misc]
            for change in changes(path, p) if depth else ():
                yield lambda change=change: changed(change)  # type: ignore[misc]

        def by_parts(u: Product, rest: Product) -> Expr:
            both, other = self._parts(path, u, rest, depth)
            return both - self._primitives(path, other, depth - (u.powers[0][1] == 1))

        def changed(change: Change) -> Expr:
            deeper, (image, _) = self._deeper(depth), change.image(path)
            try:
                own = self._primitives(image, image.analytic(change.integrand), deeper)
            except Break:
                raise _NoForm from None
            return own.substitute({path.scope.name: change.g})

        return _first(ways())

    def _parts(self, path: Path, u: Product, rest: Product, depth: int) -> tuple[Expr, Expr]:
        """u·v and u'·v, for the primitive v of the rest."""
        self._deeper(depth)
        own, v = write(path.scope, u), _by_form(path, rest)
        if not path.scope.is_real(v):
            v = write(path.scope, *path.terms(v))
        return own * v, derivative(own, path.scope.name) * v

    def _values(self, path: Path, f: Expr, depth: int) -> Value:
        return total(path.field, [self._value(path, p, depth) for p in path.terms(f)])

    def _value(self, path: Path, p: Product, depth: int) -> Value:
        def ways() -> Iterator[Callable[[], Value]]:
            yield lambda: _known(by_residues(path, p))
            yield lambda: total(path.field, [_direct(path, q) for q in in_exponentials(path, p)])
            for u, rest in factors_to_derive(p) if depth else ():
                yield lambda u=u, rest=rest: by_parts(u, rest)  # type: ignore[misc]
            for change in changes(path, p) if depth else ():
                yield lambda change=change: self._changed(path, change, depth)  # type: ignore[misc]
            if depth and path.low.point is None and path.high.point is None:
                raise Break(path, [0])

        def by_parts(u: Product, rest: Product) -> Value:
            both, other = self._parts(path, u, rest, depth)
            return -self._values(path, other, depth - (u.powers[0][1] == 1)) + across(path, both)

        return _first(ways())

    def _changed(self, path: Path, change: Change, depth: int) -> Value:
        scope, f = path.scope, change.integrand
        deeper, (image, direction) = self._deeper(depth), change.image(path)
        pieces = piecewise(image, lambda piece: self._values(piece, piece.analytic(f), deeper))
        value = total(path.field, pieces) * direction
        for end, own in zip(path.ends, image.ends[::direction], strict=True):
            if not converges(scope, f, own):
                if scope.moves(f + change.g) or path.moves:
                    raise _NoForm
                tail, near = Tail.of(scope, f, own), Approach(scope, change.g, end)
                if not tail.large(tame=False).is_zero:
                    raise _NoForm
                with scope.continuous():
                    value += near.constant_term(tail.large(tame=True).at(near.value)) * end.outward
        return value


def _known(found: T | None) -> T:
    if found is None:
        raise _NoForm
    return found


def _by_form(path: Path, p: Product) -> Expr:
    return ex.add(*[_known(elementary(path, q)) for q in in_exponentials(path, p)])


def _direct(path: Path, p: Product) -> Value:
    found = classical(path, p)
    return across(path, _known(elementary(path, p))) if found is None else found


def across(path: Path, primitive: Expr) -> Value:
    low, high = (constant_term(path.scope, primitive, end) for end in path.ends)
    return high - low
