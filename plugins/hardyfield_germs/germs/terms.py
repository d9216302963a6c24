"""The non-zero terms of a germ in its fastest basis element, however long others cancel."""

from __future__ import annotations

from collections.abc import Iterator
from typing import TYPE_CHECKING

from hardyfield.errors import UndecidedError

from ..constants.scalars import Scalar
from . import cartesian
from .deviations import with_deviations
from .germ import Germ, Value, atoms_of, total
from .quotients import over_one_denominator
from .recipes import Term
from .stream import Stream, after
from .zero_test import proves_zero

if TYPE_CHECKING:
    from .field import Field

# Terms that cancel before the first attempt at a proof; a hidden zero counts by its size.
_PATIENCE = 3
# From here on, a proof is attempted even if the germ looks non-zero numerically.
_LONG_WAIT = 48
# The zero test is incomplete past elementary germs, so there a zero counts by its cost.
_TICKS_PER_TERM = 100
_FORECAST_AFTER = 128


class Expansion:
    """A germ as a sum of coefficient · t^exponent, where t is 1/level.

    If `lenient`, a coefficient that vanishes for only some values of the parameters is kept,
    and does not split the region.
    """

    def __init__(self, germ: Germ, lenient: bool = False, order: Scalar | None = None) -> None:
        self.field: Field = germ.field
        self.germ = germ
        self.level = germ.level
        self.lenient = lenient
        self.terms: list[Term] = []
        self.ended = False
        self._grading = self.field.grading(self.level)
        self._order = order
        self._stream: Stream | None = None
        self._position = self._cancelled = 0
        self._patience = _PATIENCE
        self._reached: Scalar | None = None
        self._cartesian = False
        # What remains to be expanded is `_rest` less the terms from `_subtracted` on.
        self._rest: Value = germ
        self._subtracted = 0

    def peek(self) -> Term | None:
        """The next candidate, whose coefficient has not been tested."""
        if self.ended:
            return None
        if self._stream is None:
            jump = cartesian.parametric_terms(self.germ, self.lenient)
            self._cartesian = jump is not None
            self._stream = jump or self._grading.stream(self.germ, self._order)
        elif self._cancelled >= self._patience:
            self._unstall()
        start = self.field.ticks
        candidate = None if self.ended else self._stream.get(self._position)
        if candidate and not candidate[1] and self._beyond_elementary():
            self._cancelled += (self.field.ticks - start) // _TICKS_PER_TERM
        self.ended = candidate is None
        return candidate

    def _beyond_elementary(self) -> bool:
        return self._cancelled > _PATIENCE and any(
            a.is_remainder or not a.closed for a in atoms_of(self.germ)
        )

    def step(self) -> bool:
        """Test the next candidate, and keep it unless it is zero. False at the end."""
        candidate = self.peek()
        if candidate is None:
            return False
        c, field = candidate[1], self.field
        if c and not (field.is_zero_everywhere(c) if self.lenient else field.is_zero(c)):
            self.terms.append(candidate)
            self._cancelled = 0
        else:
            self._cancelled += 2 + len(c.terms) // 4 if isinstance(c, Germ) else 1
        self._position += 1
        self._reached = candidate[0]
        return True

    def get(self, index: int) -> Term | None:
        while index >= len(self.terms):
            if not self.step():
                return None
        return self.terms[index]

    def get_below(self, index: int, bound: Scalar) -> Term | None:
        """Like `get`, but looks at nothing from the exponent `bound` on."""
        while index >= len(self.terms):
            candidate = self.peek()
            if candidate is None or not candidate[0] < bound:
                return None
            self.step()
        return self.terms[index] if self.terms[index][0] < bound else None

    def below(self, bound: Scalar) -> list[Term]:
        found: list[Term] = []
        while (term := self.get_below(len(found), bound)) is not None:
            found.append(term)
            self._refuse_too_many(found, bound)
        return found

    def _refuse_too_many(self, found: list[Term], bound: Scalar) -> None:
        config, count = self.field.config, len(found)
        if count > config.max_terms:
            raise config.exceeded("max_terms", "the expansion has too many terms")
        # Late terms are dear, so the pace of the early ones gives warning.
        if count == _FORECAST_AFTER:
            reached, start = found[-1][0], found[0][0]
            excess = (bound - start) * count - (reached - start) * 2 * config.max_terms
            if not cartesian.is_finite(self.germ, self.level) and self.field.sign(excess) > 0:
                raise config.exceeded("max_terms", "at this pace the expansion has too many terms")

    def through(self, bound: Scalar) -> list[Term]:
        """The terms up to and including the exponent `bound`."""
        found = self.below(bound)
        if len(found) == len(self.terms) and (candidate := self.peek()) and candidate[0] <= bound:
            self.step()
        return found + [term for term in self.terms[len(found) :][:1] if term[0] <= bound]

    def coefficient(self, exponent: Scalar) -> Value:
        """The coefficient of t^exponent, which may be a hidden zero."""
        count = len(self.below(exponent))
        candidate = self.terms[count] if count < len(self.terms) else self.peek()
        return candidate[1] if candidate and not exponent < candidate[0] else 0

    def steps(self) -> Iterator[Term]:
        """The terms, with zeros between them whenever the search goes on."""
        index = 0
        while index < len(self.terms) or self.step():
            if index < len(self.terms):
                yield self.terms[index]
                index += 1
            elif self._reached is not None:
                yield self._reached, 0

    def __iter__(self) -> Iterator[Term]:
        index = 0
        while (term := self.get(index)) is not None:
            yield term
            index += 1

    def value(self, terms: list[Term]) -> Value:
        return total(self.field, [c * self.level.power(-exponent) for exponent, c in terms])

    def _unstall(self) -> None:
        """Terms keep cancelling: jump over a gap, or prove that nothing is left."""
        rest, reached = self._rest, self._reached
        if not isinstance(rest, Germ) or reached is None or cartesian.is_finite(rest, self.level):
            self._cancelled = 0
            return
        limit = self.field.patience + len(rest.terms)
        thorough = self._cancelled >= min(_LONG_WAIT, limit)
        if self._rewritten(rest, reached):
            return
        jump = None
        if not self._cartesian:
            jump = cartesian.distant_terms(rest, reached, self.lenient, any_gap=thorough)
        if jump is not None:
            self._cartesian = True
            self._resume(jump, reached)
            return
        found = self.value(self.terms[self._subtracted :])
        far = cartesian.far_part(rest, reached)
        if far and proves_zero(self.field, rest - far - found, thorough):
            self._rest, self._subtracted, self._cartesian = far, len(self.terms), False
            self._resume(self._grading.stream(far), reached)
        elif proves_zero(self.field, rest - found, thorough):
            self.ended = True
        elif self._cancelled >= limit:
            raise UndecidedError(
                f"cannot decide whether {self.field.describe(rest - found)} is zero: "
                f"{self._cancelled} terms cancel, and no proof was found"
            )
        else:
            self._patience = min(4 * self._cancelled, limit)

    def _rewritten(self, rest: Germ, reached: Scalar) -> bool:
        """Go on with a form of what is left in which less cancels, if there is one."""
        left = rest - self.value(self.terms[self._subtracted :])
        if not isinstance(left, Germ) or left.level is not self.level:
            return False
        better = over_one_denominator(left, self.level)
        if better is None and not all(atom.closed for atom in atoms_of(left)):
            better = with_deviations(left, reached - cartesian.start_of(rest))
        if better is None or better == left:
            return False
        self._rest, self._subtracted, self._cartesian = better, len(self.terms), False
        self._resume(self._grading.stream(better, self._order), reached)
        return True

    def _resume(self, stream: Stream, reached: Scalar) -> None:
        self._stream = Stream(lambda: after(iter(stream), reached))
        self._position = self._cancelled = 0
