"""Zero tests and signs of constants: the normal form first, then balls, then the back ends."""

from __future__ import annotations

from collections.abc import Callable
from typing import TYPE_CHECKING, Any

from hardyfield.errors import UndecidedError, UndefinedError, UnsupportedError, blaming
from hardyfield.results.base import Question
from hardyfield.syntax.expr import Expr

from ..constants.angles import in_base_angles
from ..constants.generators import Parameter
from ..constants.packed import Packed
from ..constants.scalars import (
    COMPLEX,
    OSCILLATING,
    PARAMETRIC,
    Constant,
    Scalar,
    flags_of,
)
from .germ import Germ, Value

if TYPE_CHECKING:
    from .field import Field


class Decider:
    def __init__(self, field: Field) -> None:
        self.field = field
        self.questions: list[Question] = []
        self.heuristic = False
        self._signs: dict[Constant, int] = {}
        self._answers: dict[tuple[str, Expr], Any] = {}
        self._reasons: dict[Expr, list[str]] = {}

    def evident_sign(self, c: Scalar) -> int | None:
        """The sign, if the form or a rough ball shows it."""
        if not isinstance(c, Constant):
            return (c > 0) - (c < 0)
        sign = self._signs.get(c) or c.sign_by_form()
        if not sign and not c.flags:
            sign = (c.ball.real > 0) - (c.ball.real < 0)
        return sign or None

    def sign(self, c: Scalar) -> int:
        sign = self.evident_sign(c)
        if sign is not None or not isinstance(c, Constant):
            return sign or 0
        field = self.field
        if c.flags & COMPLEX:
            real, imaginary = field.real_and_imaginary(c)
            if not field.is_zero(imaginary):
                raise UndefinedError(f"{field.describe(c)} is not real, so it has no sign")
            if not flags_of(real) & COMPLEX:
                return field.sign(real)
        if c.flags & OSCILLATING:
            return field.oscillation.sign(c)
        if c.flags & PARAMETRIC:
            implicit = [g for g in c.generators() if g.implicit]
            return (
                max(implicit, key=lambda g: g.index).sign(c) if implicit else field.region.sign(c)
            )
        sign = self._ask("sign", c.expr, lambda backend: backend.sign(c.expr))
        if sign is None:
            raise self._undecided("the sign of {}", c.expr)
        self._signs[c] = sign
        return int(sign)

    def evidently_nonzero(self, c: Scalar) -> bool:
        if isinstance(c, Constant) and c.flags == COMPLEX:
            return not c.ball.contains(0)
        return bool(self.evident_sign(c))

    def is_zero(self, c: Scalar) -> bool:
        if not isinstance(c, Constant):
            return not c
        if (type(c) is Packed and c.differs_from_zero()) or self.evidently_nonzero(c):
            return False
        field = self.field
        if c.flags & OSCILLATING:
            return field.oscillation.is_zero(c)
        plain = in_base_angles(c)
        if not isinstance(plain, Constant) or (c.flags & ~plain.flags & PARAMETRIC):
            return self.is_zero(plain)
        if c.flags & PARAMETRIC:
            implicit = [g for g in c.generators() if g.implicit]
            return implicit[0].annihilates(c) if implicit else field.region.is_zero(c)
        verdict = self.ask_zero(c.expr)
        if verdict is not None:
            return verdict
        if not c.flags:
            return self.sign(c) == 0
        parts = field.real_and_imaginary(c)
        if any(flags_of(part) for part in parts):
            raise self._undecided("whether {} is zero", c.expr)
        return all(map(field.is_zero, parts))

    def is_generic(self, c: Value) -> bool:
        """Whether a constant is seen not to be zero for some values of its parameters.

        On a region that no equation confines, it then does not vanish everywhere.
        """
        if not isinstance(c, Constant) or c.flags & OSCILLATING:
            return False
        branch = self.field.region.branch
        relations = [condition.relation for condition in branch.conditions]
        if relations.count("==") > sum(degree == 1 for _, degree, _ in branch.rules):
            return False
        if not isinstance(c := in_base_angles(c), Constant):
            return bool(c)
        # Weak inequalities may amount to an equation, but hardly to one that a long constant hides.
        strict = "<=" not in relations and ">=" not in relations
        packed = c.ring.packer.pack(c) if strict or type(c) is Packed else None
        if packed is None:
            return False
        if strict and all(type(g) is Parameter for g in packed.space.generators):
            return True
        return packed.differs_from_zero(generically=True)

    def ask_zero(self, constant: Expr) -> bool | None:
        """The answer of the first zero oracle that has one."""
        verdict: bool | None = self._ask("zero", constant, lambda oracle: oracle.is_zero(constant))
        return verdict

    def _ask(self, role: str, subject: Expr, question: Callable[[Any], Any]) -> Any:
        if (role, subject) not in self._answers:
            answer = None
            for place in range(len(self.field.backends(role))):
                self.field.tick()
                answer = self.consult(role, place, subject, question)
                if answer is not None:
                    break
            self._answers[role, subject] = answer
        return self._answers[role, subject]

    def consult(
        self, role: str, place: int, subject: Expr | Germ, question: Callable[[Any], Any]
    ) -> Any:
        """One back end's answer, checked and recorded; None if it cannot tell."""
        field, answer = self.field, None
        backend, name = field.backends(role)[place], field.config.chain(role)[place]
        written = field.expr(subject) if isinstance(subject, Germ) else subject
        try:
            with blaming(role, name):
                answer = _checked(role, question(backend))
        except (UndecidedError, UnsupportedError) as refusal:
            self._reasons.setdefault(written, []).append(str(refusal))
        if answer is not None and not getattr(backend, "exact", True):
            self.heuristic = True
        self.questions.append(Question(role, name, written, answer))
        return answer

    def _undecided(self, question: str, subject: Expr) -> UndecidedError:
        reasons = "".join(f"; {reason}" for reason in self._reasons.get(subject, ()))
        return UndecidedError(
            f"cannot decide {question.format(self.field.describe(subject))}{reasons}"
        )


def _checked(role: str, answer: Any) -> Any:
    """Anything else would be taken for true, and labelled proved."""
    allowed = (None, True, False) if role == "zero" else (None, -1, 0, 1)
    # As a sign, False would pass for 0.
    if answer not in allowed or (role == "sign" and isinstance(answer, bool)):
        raise ValueError(f"it answered {answer!r:.40}, and not one of {allowed}")
    return bool(answer) if role == "zero" and answer is not None else answer
