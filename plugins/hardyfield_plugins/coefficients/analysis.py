"""The germ of `coefficient(f, z, n)`: the sum of ρ^-n times what each singularity ρ contributes.

Poles contribute exactly, and Cauchy's integral then moves out to the next circle. All beyond the
first circle is one atom, which looks for further circles only when its terms are read. A circle
with a branch point is the last, as its expansion in 1/n hides all that is farther. Only a rational
function, or a closed form that is recognised, has coefficients with nothing left out.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator
from contextlib import suppress
from functools import partial
from itertools import count

from flint import fmpq, fmpq_poly

from hardyfield import UndecidedError, UndefinedError, UnsupportedError
from hardyfield.plugin import (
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
from hardyfield_germs.constants.scalars import flags_of, narrowed
from hardyfield_germs.germs.evaluator import Evaluator
from hardyfield_germs.germs.germ import atoms_of, terms_of

from .anatomy import Anatomy, deflated, in_core_functions
from .elementary import Rule, derivative_of_logarithm, of_elementary, on_class, vanishes_by_symmetry
from .entire import Exponential, exponential
from .kernels import Forms
from .quasi import quasi_polynomial, split_off
from .rotations import Wave, logarithm_of_size, wave
from .singularities import Singularities, Singularity, germ_at_origin, on_principal_branches
from .transfer import Asymptotic, Summands, Transfer

_LONGEST_GAP = 24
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
        if field.sign(n) <= 0:
            return 0
        try:
            return _at_infinity(anatomy, n)
        except UndefinedError as error:
            # There is a Taylor series, so only a step of the analysis can have had no value.
            raise UndecidedError(
                f"cannot analyse the singularities of {field.describe(f)}: {error}"
            ) from None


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
    field, forms, z = anatomy.field, Forms(anatomy), ex.symbol(anatomy.z)

    def of(expr: Expr, index: Value) -> Value:
        return _at_infinity(Anatomy(anatomy.outside, expr, z.name), index)

    if not anatomy.is_rational and forms.polynomials(form := forms.of(anatomy.expr)) is not None:
        # Its roots and exponentials cancel.
        return of(field.constants.expr(form), n)
    if anatomy.is_rational and (split := _without_roots_of_unity(forms, n)) is not None:
        return split[0] + of(split[1], n)
    if (kept := on_class(anatomy, n)) is not anatomy.expr:
        return of(kept, n)
    if vanishes_by_symmetry(forms, n):
        return 0
    lowered, step = deflated(anatomy.expr, z)
    if step > 1 and field.oscillation.wholes.residue(n, step) == 0:
        return of(lowered, n * fmpq(1, step))
    if (exact := of_elementary(forms, n, of)) is not None:
        return exact
    if (slope := derivative_of_logarithm(anatomy.expr, z.name)) is not None:
        return field.divide(of(z * slope, n), n)
    if (exact := _by_summands(anatomy, n, of)) is not None:
        return exact
    assert isinstance(n, Germ)
    return _Analysis(forms, n).germ()


def _by_summands(anatomy: Anatomy, n: Value, of: Rule) -> Value | None:
    """If each has exact coefficients. Mere expansions might cancel, and then say nothing."""
    if anatomy.expr.head != "Add" or anatomy.is_rational:
        return None
    values = []
    for part in anatomy.expr.args:
        try:
            values.append(of(part, n))
        except (UndecidedError, UndefinedError, UnsupportedError):
            return None
        if any(isinstance(atom, Asymptotic) for atom in atoms_of(values[-1])):
            return None
    return total(anatomy.field, values)


def _without_roots_of_unity(forms: Forms, n: Value) -> tuple[Value, Expr] | None:
    anatomy = forms.anatomy
    polynomials = forms.polynomials(forms.of(anatomy.expr))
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

    return quasi_polynomial(anatomy.field, tables, n), written(above) / written(below)


class _Analysis:
    def __init__(self, forms: Forms, n: Germ) -> None:
        anatomy = forms.anatomy
        self.anatomy, self.field, self.n = anatomy, anatomy.field, n
        self.progression = self.field.oscillation.wholes.progression
        self.transfer = Transfer(self.field, n)
        self.flags = value_flags(n)
        for c in anatomy.constants.values():
            self.flags |= flags_of(c)
        with on_principal_branches(self.field):
            self.singularities = Singularities(forms)
        self.parts: list[Value] = []
        """What the circles so far contribute, leaving out those where all cancels."""
        self.decays: list[Value] = []
        self.complete = False
        self._clear: fmpq | None = None
        self._circle: list[Singularity] | None = None

    def germ(self) -> Value:
        first = self._part(0)
        if not self.anatomy.radicands and (parts := exponential(self.singularities.forms)):
            with suppress(UndecidedError, UnsupportedError):
                return self._with_exponential(parts)
        if self.complete or (self.singularities.exhausted and self.anatomy.is_rational):
            return first or 0
        x, self._clear = self.field.basis.x, self.singularities.clear_radius()
        level = level_of(self.field.exp(x.power(self.transfer.degree)))
        flags = self.flags | OSCILLATING
        written = self._less(first or 0, 1)
        rest = self.field.atom(Asymptotic, level, flags, self._beyond, written, self.field.one)
        return (first or 0) + rest.power()

    def _with_exponential(self, parts: Exponential) -> Value:
        field, n = self.field, self.n
        while self._part(len(self.parts)) is not None:
            pass
        poles, scale = total(field, self.parts), parts.scale(n)
        written = self._less(poles, field.divide(1, scale))
        terms = partial(parts.terms, n)
        rest = field.atom(Asymptotic, field.basis.x, self.flags, terms, written, field.one)
        return poles + rest.power() * scale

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
                try:
                    part = self._part(k)
                except (UnsupportedError, UndefinedError) as error:
                    raise UndecidedError(f"cannot reach the next singularity: {error}") from None
                if part is None:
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
        decay = field.exp(-self.n * logarithm_of_size(field, point))
        waves = {own: wave(field, own.point, self.n, self.anatomy.is_real) for own in circle}
        if not any(own.branches for own in circle):
            part = total(field, [waves[own](polynomials[own]) for own in circle])
        elif len(circle) == 1 and (closed := transfer.closed_form(circle[0].germ)) is not None:
            # The closed form is that of all of f, whose earlier poles can only have cancelled.
            part, self.complete = waves[circle[0]](closed), True
        else:
            part, self.complete = self._branching(waves, decay), True
        self.parts.append(part * decay)
        self.decays.append(decay)

    def _branching(self, waves: dict[Singularity, Wave], decay: Value) -> Value:
        field = self.field
        streams = [(self.transfer.stream(own.germ), turn) for own, turn in waves.items()]

        def terms(grading: Grading) -> Iterator[Term]:
            merger = Merger(field.tick)
            for stream, turn in streams:
                merger.add(Stream(partial(_mapped, stream, turn)))
            last: Scalar = 0
            gap = 0
            while gap < _LONGEST_GAP:
                # Farther singularities are still there, so the expansion must not look finished.
                last, c = merger.pop() or (last + 1, 0)
                gap = 0 if c else gap + 1
                yield last, c
            raise UndecidedError(
                f"the terms for {field.describe(self.anatomy.expr)} keep cancelling, "
                "and what lies beyond its nearest singularities is not known"
            )

        flags = self.flags
        for turn in waves.values():
            flags |= value_flags(turn(1))
        ((scale, c),) = terms_of(field, field.divide(1, decay)).items()
        written = self._less(total(field, self.parts), c)
        return field.atom(Asymptotic, field.basis.x, flags, terms, written, scale).power()


def _mapped(stream: Stream, turn: Wave) -> Iterator[Term]:
    return ((exponent, turn(c)) for exponent, c in stream)
