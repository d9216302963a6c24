"""What the poles leave of the coefficients of exp(a·z)·R(z), for a rational function R.

It is Cauchy's integral on a circle beyond them all. There R is a series Σ r_j·z^j in falling
powers, so the integral is Σ r_j·a^(n - j)/(n - j)!. This converges, and is also an expansion in
1/n, as the r_j grow at most geometrically. A further rational summand adds nothing to it.
"""

from __future__ import annotations

from collections.abc import Iterator
from typing import NamedTuple

from hardyfield.plugin import Constant, Grading, Scalar, Term, Value, infinite_sum, valuation
from hardyfield_germs.constants.scalars import flags_of, narrowed, reciprocal

from .kernels import VARIES, Forms, Kernel
from .transfer import Summands


class Exponential(NamedTuple):
    forms: Forms
    rate: Scalar
    top: list[Scalar]
    bottom: list[Scalar]

    def scale(self, n: Value) -> Value:
        field = self.forms.field
        return field.divide(
            field.oscillation.wholes.power(self.rate, n), field.apply("factorial", n)
        )

    def terms(self, n: Value, grading: Grading) -> Iterator[Term]:
        """Those of the integral over its scale."""
        field, x = self.forms.field, self.forms.field.basis.x
        top, bottom = (
            sum([x.power(k) * c for k, c in enumerate(p)]) for p in (self.top, self.bottom)
        )
        degree = -valuation(field, n, x)

        def summands() -> Summands:
            for exponent, r in grading.stream(field.divide(top, bottom)):
                j = narrowed(-exponent)
                assert isinstance(j, int)
                falling: Value = 1
                for i in range(min(j, 0), max(j, 0)):
                    falling = falling * (n - i)
                piece = (falling if j >= 0 else field.divide(1, falling)) * r
                yield -j * degree, grading.stream(piece * field.power(self.rate, -j)), 0, 1

        return infinite_sum(summands(), field.tick)


def exponential(forms: Forms) -> Exponential | None:
    """The parts of a function of that form, to which a rational function may be added."""
    form, z = forms.of(forms.anatomy.expr), forms.z
    terms = {word: c for word, c in forms.terms(form).items() if word.without(z).factors}
    match list({word.without(z).factors for word in terms}):
        case [((Kernel(name="exp") as kernel, q),)]:
            rate = kernel.inner * z.power(-1) * q
        case _:
            return None
    ring = forms.ring
    below = (form.denominator if isinstance(form, Constant) else None) or ring.unity
    above = sum([ring.word_value(word) * c for word, c in terms.items()]) * kernel.power(-q)
    both = forms.polynomials(above * reciprocal(ring.polynomial(below)))
    if both is None or flags_of(rate) & VARIES or forms.field.is_zero(rate):
        return None
    return Exponential(forms, rate, *both)
