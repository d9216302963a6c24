"""The points where a generating function may be singular, circle by circle, and its germ at each.

At a point ρ the germ is f(ρ·(1 - 1/X)). The field computes it on principal branches, which is the
continuation of f from 0 if no radicand meets the negative axis on the way. That is proved here.
A point where the singularity cancels, or that belongs to another sheet, just has a regular germ.
"""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import contextmanager
from functools import cmp_to_key
from typing import NamedTuple

from flint import arb, fmpq

from hardyfield import UndecidedError, UndefinedError, UnsupportedError
from hardyfield.base.rationals import only_integer
from hardyfield.plugin import (
    COMPLEX,
    OSCILLATING,
    PARAMETRIC,
    Expr,
    Field,
    Germ,
    Scalar,
    Value,
    constant_roots,
    value_flags,
)
from hardyfield.syntax.expr import holds
from hardyfield_germs.constants.scalars import flags_of, narrowed
from hardyfield_germs.germs.analytic import AnalyticAtom
from hardyfield_germs.germs.elementary import ExpAtom, LogAtom, UnitAtom
from hardyfield_germs.germs.evaluator import Evaluator
from hardyfield_germs.germs.germ import atoms_of, terms_of
from hardyfield_germs.germs.rates import real_form

from .anatomy import ENTIRE, Anatomy, is_whole
from .discs import OutOfReach, stays_off_the_cut
from .equations import Equations
from .kernels import Forms, ball_of, scalar

_SMALLEST_STEP = fmpq(1, 2**24)
_FINEST = 24
_FARTHEST = 2**12


class Singularity(NamedTuple):
    point: Scalar
    germ: Value
    branches: bool
    """If not, it is at worst a pole."""


@contextmanager
def on_principal_branches(field: Field) -> Iterator[None]:
    real, field.real = field.real, False
    try:
        with field.oscillation.wholes.along(None):
            yield
    finally:
        field.real = real


def germ_at_origin(anatomy: Anatomy) -> Value:
    """f(1/X). Raises unless f is shown to have a Taylor series."""
    field, evaluate = anatomy.field, anatomy.at(anatomy.field.basis.x.power(-1))
    for radicand in anatomy.radicands:
        c, scale = field.limit(evaluate(radicand))
        if scale.factors or field.is_zero(c) or (field.is_real(c) and field.sign(c) < 0):
            raise UnsupportedError(
                f"cannot show that there is a Taylor series: at {anatomy.z} = 0, "
                f"{field.describe(radicand)} is on a branch cut"
            )
    _require_moderate(anatomy, evaluate, 0)
    germ = evaluate(anatomy.expr)
    if field.limit(germ)[1].factors:
        raise UndefinedError("a pole at 0 leaves no Taylor series")
    return germ


def _require_moderate(anatomy: Anatomy, evaluate: Evaluator, point: Scalar) -> None:
    """Only without essential singularities does an expansion on a ray hold all around."""
    field = anatomy.field
    for call in anatomy.calls:
        if call.head in ENTIRE:
            argument = evaluate(call.args[0])
            if call.head == "exp":
                argument *= field.basis.iterated_log(1).power(-1)
            if field.limit(argument)[1].factors:
                raise UnsupportedError(
                    f"{field.describe(call)} has an essential singularity at "
                    f"{field.describe(point)}, which singularity analysis does not reach"
                )


def _is_meromorphic(field: Field, germ: Value) -> bool:
    """Whether it is made of convergent series in whole powers of X."""
    x, atoms = field.basis.x, list(atoms_of(germ))
    if not all(a is x or isinstance(a, ExpAtom | LogAtom | UnitAtom | AnalyticAtom) for a in atoms):
        return False
    values = (germ, *[argument for atom in atoms for argument in atom.arguments])
    degrees = [narrowed(m.degree(x)) for v in values for m in terms_of(field, v)]
    # A pole whose order is a parameter has no principal part to write, and counts as a branch.
    return all(isinstance(n, int) or (is_whole(field, n) and field.sign(n) <= 0) for n in degrees)


class Singularities:
    def __init__(self, forms: Forms) -> None:
        self.forms, self.anatomy, self.field = forms, forms.anatomy, forms.field
        self.equations = Equations(forms)
        self._waiting: list[Scalar] = []
        self._met: list[Scalar] = []
        self._cancelled: list[Scalar] = []
        self._barrier: tuple[fmpq, OutOfReach] | None = None
        self._widen()

    # Finding and sorting

    def _widen(self) -> None:
        """Searches a larger disc, or goes half of the way to one that was out of reach."""
        equations, reached = self.equations, fmpq(self.equations.radius)
        while True:
            if self._barrier is None:
                equations.radius = reached * 3 / 2 or 1
            else:
                far, reason = self._barrier
                # Once there is an answer, further terms are not worth a long search.
                if far - reached < max(reached / (16 if self._met else 2**10), _SMALLEST_STEP):
                    raise reason
                equations.radius = (reached + far) / 2
            try:
                return self._search()
            except OutOfReach as error:
                self._barrier = fmpq(equations.radius), error
                equations.radius = reached

    def _search(self) -> None:
        field, anatomy = self.field, self.anatomy
        # Off their principal sheets, these are singular at 0 too.
        hidden = [call.args[-1] for call in anatomy.calls if call.head in ("LambertW", "polylog")]
        found = list(self._met)
        for part in dict.fromkeys([*anatomy.divisors, *anatomy.radicands, *hidden]):
            for point in map(self._representative, self.equations.zeros(part)):
                field.tick()
                if point and not any(self._same(point, other) for other in found):
                    found.append(point)
        self._waiting = found[len(self._met) :]

    def _representative(self, point: Scalar) -> Scalar:
        """A real point in real form; 0 for the origin, and for one that its mirror stands for."""
        field = self.field
        if not flags_of(point) & COMPLEX:
            return 0 if field.is_zero(point) else point
        if flags_of(point) == COMPLEX and not (height := ball_of(point).imag).contains(0):
            return 0 if self.anatomy.is_real and height < 0 else point
        real, imaginary = field.real_and_imaginary(point)
        if side := field.sign(imaginary):
            return 0 if self.anatomy.is_real and side < 0 else point
        return 0 if field.is_zero(real) else scalar(real_form(field, real))

    def _same(self, a: Scalar, b: Scalar) -> bool:
        if not (flags_of(a) | flags_of(b)) & PARAMETRIC and not ball_of(a).overlaps(ball_of(b)):
            return False
        return self.field.is_zero(a - b)

    def _compare(self, a: Scalar, b: Scalar) -> int:
        if not (flags_of(a) | flags_of(b)) & PARAMETRIC:
            gap = abs(ball_of(a)) - abs(ball_of(b))
            if not gap.contains(0):
                return 1 if gap > 0 else -1
        conjugate = self.field.constants.conjugate
        return self.field.sign(a * conjugate(a) - b * conjugate(b))

    @property
    def exhausted(self) -> bool:
        return not self._waiting and not self.equations.endless

    def clear_radius(self) -> fmpq | None:
        """A short fraction that lies between the points met and all others, if balls show one."""
        if not self._met or any(flags_of(p) & PARAMETRIC for p in (*self._met, *self._waiting)):
            return None
        inner = abs(ball_of(self._met[-1]))
        outer = arb(self.equations.radius) if self.equations.endless else inner * 4
        for point in self._waiting:
            outer = outer.min(abs(ball_of(point)))
        for bits in range(_FINEST):
            steps = only_integer(((inner + outer) * 2**bits / 2).mid().floor())
            if steps is not None and inner < (radius := fmpq(steps, 2**bits)) < outer:
                return radius
        return None

    def next_circle(self) -> list[Singularity]:
        """The nearest points not yet met, which are none only if it is `exhausted`."""
        equations = self.equations
        while equations.endless and not any(
            abs(ball_of(point)) < equations.radius for point in self._waiting
        ):
            if equations.radius > _FARTHEST:
                raise UndecidedError("no further singularity was found")
            self._widen()
        if not self._waiting:
            return []
        nearest = min(self._waiting, key=cmp_to_key(self._compare))
        points = [p for p in self._waiting if p is nearest or self._compare(p, nearest) == 0]
        circle = list(map(self._at, points))
        self._waiting = [point for point in self._waiting if point not in points]
        self._met += points
        return circle

    # The germ at a point

    def _at(self, point: Scalar) -> Singularity:
        field, anatomy = self.field, self.anatomy
        if flags_of(point) & COMPLEX and holds(field.expr(point), "LambertW"):
            raise UndecidedError(f"cannot expand at the complex point {field.describe(point)}")
        for radicand in anatomy.radicands:
            if not self._stays_off_the_cut(radicand, point) and anatomy.has_cut(radicand):
                raise UndecidedError(
                    f"cannot follow the branch of {field.describe(radicand)} "
                    f"from 0 to {field.describe(point)}"
                )
        evaluate = anatomy.at((1 - field.basis.x.power(-1)) * point)
        if (part := self.equations.vanishing.get(point)) is not None:
            # No zero test could find that this value is 0, which is how the point was defined.
            near = evaluate(part)
            _, value = next(t for t in field.grading(field.basis.x).stream(near) if t[0] >= 0)
            evaluate.known[part] = near - value
        limits = [field.limit(evaluate(radicand)) for radicand in anatomy.radicands]
        _require_moderate(anatomy, evaluate, point)
        germ = evaluate(anatomy.expr)
        if value_flags(germ) & OSCILLATING or (
            isinstance(germ, Germ) and germ.level.rank > field.basis.x.rank
        ):
            raise UnsupportedError(f"the singularity at {field.describe(point)} is too wild")
        critical = any(scale.factors or field.is_zero(c) for c, scale in limits)
        branches = critical and not _is_meromorphic(field, germ)
        if critical and not branches:
            self._cancelled.append(point)
        return Singularity(point, germ, branches)

    def _stays_off_the_cut(self, radicand: Expr, point: Scalar) -> bool:
        """On the open segment from 0 to the point."""
        field, anatomy = self.field, self.anatomy
        for passed in self._cancelled:
            ratio = field.divide(point, passed)
            if field.is_real(ratio) and field.sign(ratio) > 0:
                return False
        # What is real on the segment could turn negative only at a point that was met before.
        r, p = anatomy.support(radicand)
        even = r % 2 == 0 and p % 2 == 0
        if anatomy.is_real and field.is_real(point * point if even else point):
            return True
        if (polynomials := self.forms.polynomials(self.forms.of(radicand))) is not None:
            return self._turns_little(*polynomials, point)
        return stays_off_the_cut(anatomy, radicand, ball_of(point))

    def _turns_little(self, top: list[Scalar], bottom: list[Scalar], point: Scalar) -> bool:
        """Each factor 1 - z/root turns one way along the segment, so the ends give bounds."""
        field = self.field
        start = next(field.divide(a, b) for a, b in zip(top, bottom, strict=False) if b)
        least = most = ball_of(scalar(start)).arg()
        for sign, polynomial in ((1, top), (-1, bottom)):
            for root, n in constant_roots(field, polynomial):
                if not field.is_zero(root) and not self._same(root, point):
                    angle = (1 - ball_of(point) / ball_of(root)).arg() * (sign * n)
                    least, most = least + angle.min(arb(0)), most + angle.max(arb(0))
        return bool(least > -arb.pi() and most < arb.pi())
