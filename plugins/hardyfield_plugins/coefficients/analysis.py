"""The germ of `coefficient(f, z, n)`: the sum of ρ^-n times what each singularity ρ contributes.

Poles contribute exactly, and Cauchy's integral then moves out to the next circle. All beyond the
first circle is one atom, which looks for further circles only when its terms are read. A circle
with a branch point is the last, as its expansion in 1/n hides all that is farther. Only a rational
function, or a closed form that is recognised, has coefficients with nothing left out.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator
from fractions import Fraction
from functools import partial
from itertools import count

from flint import arb, fmpq, fmpq_poly

from hardyfield import UndecidedError, UndefinedError, UnsupportedError
from hardyfield.plugin import (
    COMPLEX,
    HALF,
    OSCILLATING,
    Constant,
    Expr,
    Germ,
    Grading,
    Merger,
    Scalar,
    Stream,
    Term,
    Value,
    Writer,
    after,
    infinite_sum,
    level_of,
    total,
    valuation,
    value_flags,
)
from hardyfield.syntax import expr as ex
from hardyfield_germs.constants.generators import Radical
from hardyfield_germs.constants.scalars import flags_of, narrowed
from hardyfield_germs.germs.evaluator import Evaluator
from hardyfield_germs.germs.rates import real_form
from hardyfield_germs.germs.wholes import MOST_CLASSES

from .anatomy import Anatomy, deflated, in_core_functions
from .equations import Equations, ball_of
from .quasi import quasi_polynomial, split_off
from .singularities import Singularities, Singularity, germ_at_origin, on_principal_branches
from .transfer import Asymptotic, Summands, Transfer

_LARGEST_ORDER = 60
# So often the exponent is doubled, to show that an entire part is below an exponential.
_DOUBLINGS = 12


def coefficient(evaluate: Evaluator, call: Expr) -> Value:
    field, (f, z, index) = evaluate.field, call.args
    n = evaluate(index)
    anatomy = Anatomy(evaluate, in_core_functions(f, z.name), z.name)
    with on_principal_branches(field):
        at_origin = germ_at_origin(anatomy)
    with evaluate.resumed():
        if not isinstance(n, Germ):
            return _at_constant(anatomy, at_origin, narrowed(n))
        if not field.oscillation.wholes.is_whole(n):
            raise UnsupportedError(f"the index {field.describe(index)} is not shown to be whole")
        if value_flags(n) & OSCILLATING or any(m.without(field.basis.x).factors for m in n.terms):
            raise UnsupportedError(f"the index {field.describe(index)} is not a polynomial")
        return _at_infinity(anatomy, n) if field.sign(n) > 0 else 0


def _at_constant(anatomy: Anatomy, germ: Value, n: Scalar) -> Value:
    field = anatomy.field
    if isinstance(n, Constant):
        raise UnsupportedError(f"the index {field.describe(n)} is neither a number nor varies")
    if not isinstance(n, int):
        raise UndefinedError("the index is not an integer")
    if n > field.config.max_terms:
        raise field.config.exceeded("max_terms", "the index is too large")
    for exponent, c in field.grading(field.basis.x).stream(germ, n):
        if exponent >= n:
            return c if exponent == n else 0
    return 0


def _at_infinity(anatomy: Anatomy, n: Value) -> Value:
    field, z = anatomy.field, ex.symbol(anatomy.z)
    if anatomy.is_rational and (split := _without_roots_of_unity(anatomy, n)) is not None:
        periodic, anatomy = split
    else:
        periodic = 0
    r, p = anatomy.support(anatomy.expr)
    if 1 < p <= MOST_CLASSES and field.oscillation.wholes.residue(n - r, p):
        return periodic
    lowered, step = deflated(anatomy.expr, z)
    if step > 1 and field.oscillation.wholes.residue(n, step) == 0:
        anatomy, n = Anatomy(anatomy.outside, lowered, anatomy.z), n * fmpq(1, step)
    assert isinstance(n, Germ)
    return periodic + _Analysis(anatomy, n).germ()


def _without_roots_of_unity(anatomy: Anatomy, n: Value) -> tuple[Value, Anatomy] | None:
    polynomials = Equations(anatomy).polynomials(anatomy.expr)
    assert polynomials is not None
    top, bottom = (tuple([c for c in own if not isinstance(c, Constant)]) for own in polynomials)
    if len(top) + len(bottom) < sum(map(len, polynomials)):
        return None
    tables, above, below = split_off(top, bottom)
    if not tables:
        return None

    def written(p: fmpq_poly) -> Expr:
        z = ex.symbol(anatomy.z)
        return ex.add(*[ex.mul(c, ex.power(z, k)) for k, c in enumerate(p.coeffs())])

    rest = Anatomy(anatomy.outside, written(above) / written(below), anatomy.z)
    return quasi_polynomial(anatomy.field, tables, n), rest


class _Analysis:
    def __init__(self, anatomy: Anatomy, n: Germ) -> None:
        self.anatomy, self.field, self.n = anatomy, anatomy.field, n
        self.progression = self.field.oscillation.wholes.progression
        self.transfer = Transfer(self.field, n)
        self.flags = value_flags(n)
        for c in anatomy.constants.values():
            self.flags |= flags_of(c)
        with on_principal_branches(self.field):
            self.singularities = Singularities(anatomy)
        self.parts: list[Value] = []
        """What the circles so far contribute, leaving out those where all cancels."""
        self.decays: list[Value] = []
        self.complete = False
        self._clear: fmpq | None = None
        self._circle: list[Singularity] | None = None

    def germ(self) -> Value:
        first = self._part(0)
        if self.complete or (self.singularities.exhausted and self.anatomy.is_rational):
            return first or 0
        x, self._clear = self.field.basis.x, self.singularities.clear_radius()
        level = level_of(self.field.exp(x.power(self.transfer.degree)))
        flags = self.flags | OSCILLATING
        rest = self.field.atom(Asymptotic, level, flags, self._beyond, self._less(first or 0, 1))
        return (first or 0) + rest.power()

    def _less(self, known: Value, scale: Value) -> Callable[[Writer], Expr]:
        """The expression of the coefficient less a known part, on a scale."""

        def written(writer: Writer) -> Expr:
            anatomy = self.anatomy
            whole = ex.call("coefficient", anatomy.expr, ex.symbol(anatomy.z), writer.write(self.n))
            return (whole - writer.write(known)) * writer.write(scale)

        return written

    def _beyond(self, grading: Grading) -> Iterator[Term]:
        def summands() -> Summands:
            bound: Scalar = 0
            for k in count(1):
                if (part := self._part(k)) is None:
                    break
                bound = valuation(self.field, self.decays[k], grading.level)
                yield bound, grading.stream(part), 0, 1
            if not self.complete and not self.anatomy.is_rational:
                for _ in range(_DOUBLINGS):
                    bound = bound * self.field.sign(bound) * 2 + 1
                    yield bound, None, 0, 0
                raise UndecidedError(
                    "what is left of the generating function is entire, "
                    "and singularity analysis says nothing of its coefficients"
                )

        terms = infinite_sum(summands(), self.field.tick)
        if self._clear is not None:
            # Most questions are settled by this, and never ask what the next circle holds.
            decay = self.field.exp(-self.n * self.field.log(self._clear))
            exponent = valuation(self.field, decay, grading.level)
            yield exponent, 0
            terms = after(terms, exponent)
        yield from terms

    def _part(self, k: int) -> Value | None:
        """The contribution of the k-th circle; None if there is no such circle."""
        field, wholes = self.field, self.field.oscillation.wholes
        while len(self.parts) <= k and not self.complete:
            with on_principal_branches(field):
                if self._circle is None:
                    self._circle = self.singularities.next_circle()
            if not self._circle:
                break
            # Terms may be read after the class is left, and then it is too late to split it.
            with wholes.along(self.progression if wholes.sampled is self.progression else None):
                self._add(self._circle)
            self._circle = None
        return self.parts[k] if k < len(self.parts) else None

    def _add(self, circle: list[Singularity]) -> None:
        field, transfer = self.field, self.transfer
        polynomials = {own: transfer.of_pole(own.germ) for own in circle if not own.branches}
        circle = [own for own in circle if own.branches or polynomials[own]]
        if not circle:
            return
        point = min([own.point for own in circle], key=flags_of)
        decay = field.exp(-self.n * self._logarithm(point))
        waves = {own: self._wave(own.point) for own in circle}
        if not any(own.branches for own in circle):
            part = total(field, [waves[own](polynomials[own]) for own in circle])
        elif len(circle) == 1 and (closed := transfer.closed_form(circle[0].germ)) is not None:
            # The closed form is that of all of f, whose earlier poles can only have cancelled.
            part, self.complete = waves[circle[0]](closed), True
        else:
            part, self.complete = self._branching(waves, decay), True
        self.parts.append(part * decay)
        self.decays.append(decay)

    def _branching(self, waves: dict[Singularity, Callable[[Value], Value]], decay: Value) -> Value:
        field = self.field
        streams = [(self.transfer.stream(own.germ), wave) for own, wave in waves.items()]

        def terms(grading: Grading) -> Iterator[Term]:
            merger = Merger(field.tick)
            for stream, wave in streams:
                merger.add(Stream(partial(_mapped, stream, wave)))
            exponent: Scalar = 0
            for exponent, c in merger:
                yield exponent, c
            # Farther singularities are still there, so the expansion must not look finished.
            yield from ((exponent + k, 0) for k in count(1))

        flags = self.flags
        for wave in waves.values():
            flags |= value_flags(wave(1))
        written = self._less(total(field, self.parts), field.divide(1, decay))
        return field.atom(Asymptotic, field.basis.x, flags, terms, written).power()

    def _logarithm(self, point: Scalar) -> Value:
        """log|ρ|."""
        field = self.field
        if not flags_of(point) & COMPLEX:
            return field.log(point * field.sign(point))
        if not _is_radical(point):
            return field.log(field.constants.applied("Abs", point))
        return field.log(real_form(field, point * field.constants.conjugate(point))) * HALF

    def _angle(self, point: Scalar) -> Value:
        """arg ρ, as a rational multiple of π if it is found to be one."""
        field, ring = self.field, self.field.constants
        if not flags_of(point) & COMPLEX:
            return 0 if field.sign(point) > 0 else ring.pi
        if flags_of(point) == COMPLEX:
            turn = ball_of(point).arg() / arb.pi()
            guess = Fraction(float(turn.mid())).limit_denominator(_LARGEST_ORDER)
            q = fmpq(guess.numerator, guess.denominator)
            if abs(turn - q) < 2.0**-30 and field.is_real(ring.expanded_power(point, int(q.q))):
                return ring.pi * q
        return real_form(field, field.real_and_imaginary(ring.log(point))[1])

    def _wave(self, point: Scalar) -> Callable[[Value], Value]:
        """Multiplies by (|ρ|/ρ)^n, and adds what the mirror point gives if it stands for that."""
        field = self.field
        angle = self._angle(point) * self.n
        cosine = field.apply("cos", angle)
        if not flags_of(point) & COMPLEX:
            return lambda value: cosine * (self._real(value)[0] if self.anatomy.is_real else value)
        sine = field.apply("sin", angle)
        if not self.anatomy.is_real:
            return lambda value: value * (cosine - sine * field.constants.i)

        def with_mirror(value: Value) -> Value:
            real, imaginary = self._real(value)
            return (real * cosine + imaginary * sine) * 2

        return with_mirror

    def _real(self, value: Value) -> tuple[Value, Value]:
        real, imaginary = self.field.real_and_imaginary(value)
        return real_form(self.field, real), real_form(self.field, imaginary)


def _mapped(stream: Stream, wave: Callable[[Value], Value]) -> Iterator[Term]:
    return ((exponent, wave(c)) for exponent, c in stream)


def _is_radical(c: Scalar) -> bool:
    """Whether all that is complex in it is written with roots, so that its conjugate is plain."""
    generators = c.generators() if isinstance(c, Constant) else []
    return all(isinstance(g, Radical) for g in generators if g.flags & COMPLEX)
