"""`integral(f, t, a, b)`.

The path is cut into pieces on which the integrand is analytic, and convergence is proved at each
end, for a fixed large x. Then the first method whose hypotheses hold takes the piece: `steady` if
the integrand does not hold x; a closed form; `matching`, if need be after one of the `scalings`;
`regular`; or `pinched`. Of a `periodic` integrand that none of these takes, the mean is found.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator
from contextlib import suppress
from functools import partial, reduce
from itertools import chain
from typing import TYPE_CHECKING

from flint import fmpq

from hardyfield.errors import UndecidedError, UndefinedError, UnsupportedError
from hardyfield.syntax import expr as ex
from hardyfield.syntax.expr import Expr
from hardyfield_germs.constants.scalars import OSCILLATING, flags_of
from hardyfield_germs.germs.evaluator import Evaluator
from hardyfield_germs.germs.germ import Germ, Value, total, value_flags

from . import steady
from .closed_forms import Search
from .ends import converges
from .expansions import Part, Summand, expanded
from .formulas import Scope, derivative
from .paths import Path, piecewise
from .periodic import by_mean
from .pinched import pinched
from .regular import regular
from .scalings import rescaled
from .separated import separated, without_kernels
from .steady import Outcome, between, real_if

if TYPE_CHECKING:
    from hardyfield_germs.germs.basis import Element
    from hardyfield_germs.germs.field import Field


# A method works on terms and on wider paths, which may be undefined though the whole is not.
_REFUSALS = UnsupportedError, UndecidedError, UndefinedError
_SLACK = fmpq(1, 1024)


def integral(evaluate: Evaluator, call: Expr) -> Value:
    with evaluate.resumed():
        return _of_call(evaluate, call)


def _of_call(evaluate: Evaluator, call: Expr) -> Value:
    field, (body, bound, *limits) = evaluate.field, call.args
    taken = {evaluate.name or "", *call.symbols(), *[own.name for own in evaluate.known]}
    t = ex.fresh_symbol(bound.name, taken)
    scope = Scope(field, t.name)
    f = scope.read(body.substitute({bound.name: t}), evaluate)
    (a, down), (b, up) = (_limit(evaluate, own) for own in limits)
    direction = field.sign(up - down if a is None or b is None else b - a)
    if not direction:
        return 0
    try:
        return _integral(Path(scope, *(a, b)[::direction]), f) * direction
    except UndefinedError as error:
        if not isinstance(error.part, Expr) or not scope.moves(error.part):
            raise
        # The symbols for germs mean nothing to the reader.
        raise UndefinedError(str(error).removesuffix(f" in {field.describe(error.part)}")) from None


def finite_part(field: Field, f: Expr, name: str, a: Value | None, b: Value | None) -> Value:
    """Hadamard's finite part between constants a < b, of a function that holds no germ."""
    scope = Scope(field, name)
    return steady.finite_part(scope, scope.read(f, scope.evaluator(0)), a, b)


def _limit(evaluate: Evaluator, limit: Expr) -> tuple[Value | None, int]:
    """A finite limit and 0, or None and the sign of infinity."""
    field = evaluate.field
    infinite = ex.INFINITY in (limit, *limit.args) and limit.head in ("oo", "Mul")
    factors = [own for own in limit.args if own != ex.INFINITY]
    value = evaluate(ex.mul(*factors) if infinite else limit)
    if not field.is_real(value):
        raise UnsupportedError(f"the limits of an integral must be real, and {limit} is not")
    if infinite:
        if not field.sign(value):
            raise UndefinedError("zero times infinity is no limit")
        return None, field.sign(value)
    c, unbounded = field.limit(value := field.real_and_imaginary(value)[0])
    if flags_of(c) & OSCILLATING:
        raise UnsupportedError(f"the limit {limit} of an integral oscillates")
    return c if not unbounded.factors and field.is_zero(value - c) else value, 0


def _integral(path: Path, f: Expr) -> Value:
    scope, field = path.scope, path.field
    try:
        pieces = piecewise(path, partial(_convergent, f))
        outcome = reduce(Outcome.plus, [_outcome(*own) for own in pieces])
    except (UnsupportedError, UndecidedError):
        if (mean := by_mean(path, f, _integral)) is None:
            raise
        outcome = mean
    exact = real_if(scope, f, outcome.exact)
    if not outcome.parts:
        return exact
    level = min([own for own, _ in outcome.parts], key=lambda own: own.rank)
    whole = ex.call("Integral", f, scope.t, *[end.write(scope) for end in path.ends])
    flags = outcome.flags | scope.flags(f)
    for end in path.ends:
        flags |= value_flags(end.point or 0)
    parts = [part if own is level else _only_bounded(own, part) for own, part in outcome.parts]
    slope = partial(_derivative, path, f)
    return expanded(field, scope.formula(whole), level, parts, exact, flags, slope)


def _only_bounded(level: Element, part: Part) -> Part:
    """Beside a series in a slower scale, a part can only be negligible."""

    def refuse() -> Iterator[Summand]:
        raise UnsupportedError("the parts of the integral depend on the variable on two scales")

    # A summand may have slower factors, which any power of its own level outweighs.
    exponent = next(part.summands(), (0, int))[0]
    return Part(part.scale * level.power(_SLACK - exponent), refuse)


def _convergent(f: Expr, path: Path) -> tuple[Path, Expr, bool]:
    """The integrand without corners, and whether it is proved analytic as it stands."""
    scope = path.scope
    try:
        f, proved = path.analytic(f), True
    except (UnsupportedError, UndecidedError):
        if not scope.moves(f):
            raise
        f, proved = path.analytic(f, moving=False), False
    for end in path.ends:
        if (scope.moves(f) or not isinstance(end.point, Germ)) and not converges(scope, f, end):
            place = scope.describe(end.write(scope))
            raise UndefinedError(f"the integral diverges at {scope.name} = {place}")
    return path, f, proved


def _outcome(path: Path, f: Expr, proved: bool) -> Outcome:
    if not path.scope.moves(f):
        return between(path, f)
    for method in _exact_methods(path, f) if proved else ():
        with suppress(*_REFUSALS):
            return method()
    refusals: list[Exception] = []
    for method in _asymptotic_methods(path, f):
        try:
            return method()
        except _REFUSALS as refusal:
            refusals.append(refusal)
    raise UnsupportedError(f"cannot expand the integral of {path.scope.describe(f)}: {refusals[0]}")


def _on_pieces(method: Callable[[Path, Expr], Outcome], path: Path, f: Expr) -> Outcome:
    found = piecewise(path, lambda own: method(own, own.analytic(f, moving=False)))
    return reduce(Outcome.plus, found)


def _exact_methods(path: Path, f: Expr) -> Iterator[Callable[[], Outcome]]:
    yield partial(_closed_form, path, f)
    yield partial(_on_pieces, without_kernels, path, f)
    for own in rescaled(path, f):
        yield partial(_on_pieces, without_kernels, *own)


def _asymptotic_methods(path: Path, f: Expr) -> Iterator[Callable[[], Outcome]]:
    for own in chain([(path, f)], rescaled(path, f)):
        yield partial(_on_pieces, separated, *own)
        yield partial(regular, *own)
    for own in chain([(path, f)], rescaled(path, f)):
        yield partial(pinched, *own)
    yield partial(_on_pieces, partial(separated, strict=False), path, f)


def _closed_form(whole: Path, f: Expr) -> Outcome:
    def value(path: Path) -> Value:
        found = []
        for p in path.terms(f):
            own = Search(depth=1).finite_part(path, p)
            if own is None:
                raise UnsupportedError("there is no closed form")
            found.append(own)
        return total(path.field, found)

    return Outcome(total(whole.field, piecewise(whole, value)))


def _derivative(path: Path, f: Expr) -> Value:
    """Leibniz's rule, where the integrand is analytic on a closed, bounded path or decays there."""
    scope, field = path.scope, path.field
    speeds = [(name, field.derivative(germ)) for name, germ in scope.formula(f).values]
    slope = ex.add(*[derivative(f, name) * scope.write(speed) for name, speed in speeds])
    if len(piecewise(path, lambda piece: piece.analytic(f))) > 1 and speeds:
        raise UnsupportedError("cannot differentiate an integral across a singular point")
    try:
        found = [_integral(path, slope)] if speeds else []
        for end in path.ends:
            if isinstance(end.point, Germ):
                found.append(scope.at(f, end.point) * field.derivative(end.point) * end.outward)
    except UndefinedError:
        raise UnsupportedError("cannot differentiate under the integral sign") from None
    return total(field, found)
