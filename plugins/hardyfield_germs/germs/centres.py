"""Functions at centres that move, for packs written as if all constants stood still.

An oscillating coefficient c looks like a constant. A rule for f(c + ε) that is right for every true
constant is right for c too, on three conditions.

1. Each answer that the rule got holds at every value of c, so that it would have taken the same
   path for each. Such a rule asks a `WholeRange`, to which "not zero" is "never zero".
2. What it builds is bounded over the range of c, as a rule by balls: see `require_bounded`.
3. Derivatives follow c as well as ε. `slope` gives that of a constant f(c), from the pack's own
   series at c, and `analytic.Drift` that of a local function.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator
from contextlib import suppress
from typing import TYPE_CHECKING, Any, cast

from flint import acb, fmpq

from hardyfield.errors import UndecidedError, UnsupportedError

from ..constants.generators import Applied
from ..constants.scalars import COMPLEX, OSCILLATING, PARAMETRIC, Constant, Scalar, flags_of
from .atoms import Atom, require_small
from .germ import Germ, Value, atoms_of, terms_of, value_flags

if TYPE_CHECKING:
    from .analytic import LocalFunction
    from .dominance import Leading, Parts
    from .field import Field
    from .terms import Expansion


class WholeRange:
    """A view of a field, which refuses a question whose answer may change as a wave moves."""

    plain: Field

    def __init__(self, field: Field) -> None:
        vars(self)["plain"] = field

    def __getattr__(self, name: str) -> Any:
        return getattr(self.plain, name)

    def __setattr__(self, name: str, value: Any) -> None:
        setattr(self.plain, name, value)

    def __delattr__(self, name: str) -> None:
        delattr(self.plain, name)

    # To `isinstance`, and as a key, the view is its field.

    @property  # type: ignore[misc]
    def __class__(self) -> type:
        return type(self.plain)

    def __eq__(self, other: object) -> bool:
        return other is self or other is self.plain

    def __hash__(self) -> int:
        return hash(self.plain)

    def local(self, kind: Callable[..., LocalFunction], *arguments: Any) -> LocalFunction:
        return type(self.plain).local(cast("Field", self), kind, *arguments)

    def atom(self, kind: Callable[..., Atom], *arguments: Any) -> Atom:
        return type(self.plain).atom(cast("Field", self), kind, *arguments)

    def _small(self, value: Value) -> Value:
        require_small(self.plain, value)
        return value

    def exp_small(self, small: Value) -> Value:
        return self.plain.exp_small(self._small(small))

    def log_unit(self, small: Value) -> Value:
        return self.plain.log_unit(self._small(small))

    def unit_power(self, small: Value, exponent: Scalar) -> Value:
        return self.plain.unit_power(self._small(small), exponent)

    def _kept_from_zero(self, first: Leading) -> Leading:
        if flags_of(first[0]) & OSCILLATING:
            self.plain.require_nonzero(first[0])
        return first

    def leading(self, value: Value) -> Leading | None:
        first = self.plain.leading(value)
        return first and self._kept_from_zero(first)

    def terms(self, value: Value, lenient: bool = False) -> Iterator[Leading]:
        return map(self._kept_from_zero, self.plain.terms(value, lenient))

    def is_zero(self, value: Value) -> bool:
        return self.leading(value) is None

    def is_real(self, value: Value) -> bool:
        if self.plain.is_real(value):
            return True
        if value_flags(value) & OSCILLATING:
            self.leading(self.plain.real_and_imaginary(value)[1])
        return False

    def limit(self, value: Value) -> Leading:
        first = self.plain.limit(value)
        return self._kept_from_zero(first) if first[1].factors else first

    def expansion(self, germ: Germ, lenient: bool = False) -> Expansion:
        if value_flags(germ) & OSCILLATING:
            self.leading(germ)
        return self.plain.expansion(germ, lenient)

    def split(self, value: Value) -> Parts:
        parts = self.plain.split(value)
        if value_flags(parts.large) & OSCILLATING:
            self.leading(parts.large)
        return parts


def require_bounded(field: Field, value: Value) -> None:
    """Raises unless each oscillating coefficient is bounded, in the value and in its atoms."""
    if not value_flags(value) & OSCILLATING:
        return
    for part in (value, *[argument for atom in atoms_of(value) for argument in atom.arguments]):
        for c in terms_of(field, part).values():
            _require_bounded_constant(field.plain, c)


def _require_bounded_constant(field: Field, c: Scalar) -> None:
    if not isinstance(c, Constant) or not c.flags & OSCILLATING or c in field.bounded:
        return
    if c.flags & PARAMETRIC:
        _require_bounded_factors(field, c)
    elif not field.oscillation.values(c).avoids_zero(lambda z: acb(int(z.is_finite()))):
        raise _unbounded(field, c)
    field.bounded.add(c)


def _require_bounded_factors(field: Field, c: Constant) -> None:
    """Balls cannot follow a parameter, so such a coefficient is bounded factor by factor."""
    if c.denominator and flags_of(below := c.ring.polynomial(c.denominator)) & OSCILLATING:
        field.require_nonzero(below)
    for generator, n in [factor for word in c.numerator for factor in word.factors]:
        if not generator.flags & PARAMETRIC:
            _require_bounded_constant(field, generator.power(n))
        elif generator.flags & OSCILLATING:
            if n < 0:
                field.require_nonzero(generator.power(1))
            if type(generator) is Applied:
                _require_continuous(field, generator)


def _require_continuous(field: Field, call: Applied) -> None:
    """A call is bounded if its pack, under guard, continues it to germs beside its arguments."""
    value, function = call.power(1), field.functions.get(call.name)
    if value in field.bounded or (function is not None and function.waves):
        return
    step = field.basis.x.power(-1)
    moved = [c + step if flags_of(c) & OSCILLATING else c for c in call.arguments]
    # The series that is asked for starts with this very call.
    field.bounded.add(value)
    try:
        limit, scale = field.limit(field.apply(call.name, *moved))
        if scale.factors or not field.is_zero(limit - value):
            raise _unbounded(field, value)
    except BaseException:
        field.bounded.discard(value)
        raise


def _unbounded(field: Field, c: Scalar) -> UndecidedError:
    return UndecidedError(f"{field.describe(c)} oscillates, and may be unbounded")


def waves_in(*constants: Scalar) -> set[str]:
    """The names of the variables that stand for oscillation in these constants."""
    moving = [c for c in constants if isinstance(c, Constant) and c.flags & OSCILLATING]
    return {name for c in moving for name in c.expr.symbols() if name.startswith("#")}


def constants_in(things: Iterable[Any]) -> Iterator[Constant]:
    for thing in things:
        if isinstance(thing, Constant):
            yield thing
        elif isinstance(thing, tuple | list):
            yield from constants_in(thing)


def held_by(field: Field, rule: Atom | LocalFunction) -> list[Constant]:
    """The constants that a rule may depend on, whatever it owns up to.

    One that could hide some, in a closure or in an object, is taken to hold every wave so far.
    """
    held = list(constants_in(vars(rule).values()))
    made_from = rule.made_from
    # An atom follows the waves in its germs; a local function may have taken a constant from one.
    germs = isinstance(rule, Atom)
    if made_from is None or "<locals>" in type(rule).__qualname__ or not _is_open(made_from, germs):
        held += constants_in([v.power(1) for v in field.oscillation.variables.values()])
    return held


def _is_open(thing: Any, germs: bool) -> bool:
    if isinstance(thing, tuple):
        return all(_is_open(part, germs) for part in thing)
    if isinstance(thing, Germ):
        return germs or not value_flags(thing) & OSCILLATING
    return thing is None or isinstance(thing, int | fmpq | str | Constant | Atom)


def slope(field: Field, call: Applied, place: int) -> Scalar:
    """The derivative of f(..., c, ...) by c: the s in f(..., c + t, ...) = f + s·t + o(t)."""
    with suppress(UndecidedError):
        s = _slope_towards(field, call, place, 1)
        if s is not None and flags_of(call.arguments[place]) & COMPLEX:
            # A centre that moves in the plane needs the equation of Cauchy and Riemann.
            across = _slope_towards(field, call, place, field.constants.i)
            s = s if across is not None and field.is_zero(s - across) else None
        if s is not None:
            require_bounded(field, s)
            return s
    raise UnsupportedError(f"cannot differentiate {field.describe(call.power(1))}")


def _slope_towards(field: Field, call: Applied, place: int, direction: Scalar) -> Scalar | None:
    value, step = call.power(1), field.basis.x.power(-1) * direction
    moved: list[Value] = list(call.arguments)
    moved[place] += step
    s, scale = field.limit(field.divide(field.apply(call.name, *moved) - value, step))
    # A new variable stands for a jump or a corner, as floor and Abs have.
    return s if not scale.factors and waves_in(s) <= waves_in(value) else None
