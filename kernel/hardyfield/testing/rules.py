"""Checks the rules of a germ's atoms against each other, by balls at one large point.

An expansion uses only the first coefficients. The other rules of a `LocalFunction` act when a germ
is written out, differentiated, conjugated or proved zero, so each is compared with `expression`.
"""

from __future__ import annotations

from collections.abc import Callable
from contextlib import suppress

from flint import acb, arb, fmpq

from hardyfield_germs.germs.analytic import AnalyticAtom
from hardyfield_germs.germs.field import Field
from hardyfield_germs.germs.germ import Value, nested_atoms

from ..core.engine import Engine
from ..errors import TooLargeError, UndecidedError, UnsupportedError
from ..syntax.balls import precision
from .residuals import Values, require_close, slopes_of, values_of
from .suite import Wrong

_X, _BITS = 2**20 + fmpq(3, 8), 512
_COEFFICIENTS = 16


class Rules:
    """Remembers the atoms that have passed, as many germs share them."""

    def __init__(self, engine: Engine) -> None:
        self._engine = engine
        self._passed: set[object] = set()

    def check(self, field: Field, germ: Value) -> None:
        checks: list[Callable[[AnalyticAtom], None]]
        checks = [self._coefficients, self._derivative, self._rewritten, self._conjugate]
        for atom in sorted(nested_atoms(germ), key=lambda atom: atom.index):
            if not isinstance(atom, AnalyticAtom):
                continue
            key = type(atom.function), field.expr(atom.power())
            if key not in self._passed:
                for check in checks:
                    with suppress(TooLargeError, UndecidedError, UnsupportedError):
                        check(atom)
                self._passed.add(key)

    def _values(self, field: Field, value: Value) -> Values:
        return values_of(field.expr(value), self._engine)

    def _ball(self, field: Field, value: Value) -> acb:
        return self._values(field, value)(_X, _BITS)

    def _require(self, atom: AnalyticAtom, rule: str, value: Value, truth: acb) -> None:
        try:
            require_close(self._ball(atom.field, value), truth, rule)
        except Wrong:
            raise Wrong(_clash(atom, rule)) from None

    def _coefficients(self, atom: AnalyticAtom) -> None:
        field, small = atom.field, self._ball(atom.field, atom.small)
        if atom.order or not abs(small) < fmpq(1, 256):
            return
        balls = [self._ball(field, atom.function.coefficient(k)) for k in range(_COEFFICIENTS)]
        with precision(_BITS):
            total = sum(c * small**k for k, c in enumerate(balls))
            largest = max(arb(1), *[c.abs_upper() for c in balls])
            allowed = largest * small.abs_upper() ** (_COEFFICIENTS - 1)
            if abs(self._ball(field, atom.power()) - total) > allowed:
                raise Wrong(_clash(atom, f"first {_COEFFICIENTS} coefficients"))

    def _derivative(self, atom: AnalyticAtom) -> None:
        slope = slopes_of(self._values(atom.field, atom.power()))(_X, _BITS)
        self._require(atom, "derivative", atom.field.derivative(atom.power()), slope)

    def _rewritten(self, atom: AnalyticAtom) -> None:
        if (rewritten := atom.rewritten()) is not None:
            self._require(atom, "rewritten form", rewritten, self._ball(atom.field, atom.power()))

    def _conjugate(self, atom: AnalyticAtom) -> None:
        mirror = self._ball(atom.field, atom.power()).conjugate(exact=True)
        self._require(atom, "flags or conjugate", atom.field.conjugate(atom.power()), mirror)


def _clash(atom: AnalyticAtom, rule: str) -> str:
    written = atom.field.describe(atom.power())
    return f"the {rule} and the expression of {type(atom.function).__name__} disagree, at {written}"
