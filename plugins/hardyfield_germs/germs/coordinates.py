"""Germs as functions of their basis elements, taken as independent coordinates.

Values at a point only guide the zero test: they tell it when a proof is worth trying, and which
relation to try. They never decide.
"""

from __future__ import annotations

from flint import acb, arb, fmpq, fmpz_mat

from hardyfield.base.rationals import only_integer
from hardyfield.errors import UnsupportedError
from hardyfield.syntax import expr as ex
from hardyfield.syntax.balls import enclose, precision
from hardyfield.syntax.expr import Expr

from ..constants.scalars import OSCILLATING
from .atoms import Atom, Multiplicative
from .basis import Element
from .elementary import LogAtom
from .germ import Germ, Monomial, Value, atoms_of, total, value_flags
from .writer import Writer

_BITS = 512
_LARGEST_COEFFICIENT = 2**20


class Coordinates(Writer):
    """Writes germs with a symbol for each basis element."""

    def __init__(self, germ: Germ) -> None:
        super().__init__(germ.field)
        self.germ = germ
        elements = sorted({atom.level for atom in atoms_of(germ)}, key=lambda e: e.rank)
        self.names = {element: f"#z{place}" for place, element in enumerate(elements)}

    def write(self, value: Value) -> Expr:
        if not isinstance(value, Germ):
            return self.field.constants.expr(value)
        return ex.add(*[ex.mul(self.write(c), *self._factors(m)) for m, c in value.terms.items()])

    def _factors(self, monomial: Monomial) -> list[Expr]:
        return [ex.power(self.atom(atom), self.write(n)) for atom, n in monomial.factors]

    def atom(self, atom: Atom) -> Expr:
        if not atom.closed:
            raise UnsupportedError("a formal germ has no value at a point")
        return ex.symbol(self.names[atom]) if isinstance(atom, Element) else super().atom(atom)

    def ball(self, value: Value) -> acb | None:
        point = {}
        with precision(_BITS):
            for place, name in enumerate(self.names.values()):
                point[name] = acb(
                    arb(2) ** (10 * 2 ** min(place, 4) + place) * arb(place + 2).log()
                )
        try:
            written = self.write(value)
            if not value_flags(value) & OSCILLATING:
                for place, name in enumerate(sorted(written.symbols() - set(point))):
                    point[name] = acb(arb(place + 2).log())
            ball = enclose(written, self.field.functions, _BITS, point)
        except UnsupportedError:
            return None
        return ball if ball.is_finite() else None

    def looks_nonzero(self) -> bool:
        ball = self.ball(self.germ)
        return ball is not None and not ball.contains(0)


def _logarithm(atom: Atom) -> Value | None:
    if isinstance(atom, Multiplicative):
        return None if isinstance(atom, Element) else atom.logarithm()
    return atom.power() if isinstance(atom, LogAtom) else None


def dependence(atom: Atom, germ: Germ) -> tuple[Value, Value] | None:
    """The logarithm that `atom` stands for, and a combination of others that looks equal."""
    own = _logarithm(atom)
    candidates = [_logarithm(other) for other in atoms_of(germ)]
    others = list({log: None for log in candidates if log is not None and log != own})
    if own is None or not 0 < len(others) <= 16:
        return None
    coordinates = Coordinates(germ)
    balls = [coordinates.ball(log) for log in (own, *others)]
    rows = []
    with precision(_BITS):
        for place, ball in enumerate(balls):
            if ball is None:
                return None
            scaled = ball * arb(2) ** (_BITS * 3 // 4)
            ends = [only_integer(part.mid().floor()) for part in (scaled.real, scaled.imag)]
            rows.append([int(place == k) for k in range(len(balls))] + [int(n or 0) for n in ends])
    for row in fmpz_mat(rows).lll().tolist():
        if row[0] and max(map(abs, row[:-2])) < _LARGEST_COEFFICIENT > max(map(abs, row[-2:])):
            pairs = zip(others, row[1:], strict=False)
            return own, total(germ.field, [log * fmpq(-n, row[0]) for log, n in pairs])
    return None
