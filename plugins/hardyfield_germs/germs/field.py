"""The Hardy field of one computation: what back ends and function packs work with."""

from __future__ import annotations

from collections.abc import Callable, Hashable, Mapping
from contextvars import ContextVar
from functools import cached_property
from itertools import count
from time import monotonic
from typing import TYPE_CHECKING, Any, TypeVar, cast

from flint import acb

from hardyfield.base.rationals import HALF
from hardyfield.errors import (
    TimeLimitError,
    UndecidedError,
    UndefinedError,
    UnsupportedError,
    blaming,
)
from hardyfield.syntax.balls import enclose
from hardyfield.syntax.expr import Expr, symbol

from ..constants.products import ProductTable
from ..constants.ring import Constants
from ..constants.scalars import COMPLEX, OSCILLATING, PARAMETRIC, Constant, Scalar, flags_of
from ..parameters.region import Region, WouldSplit
from . import dominance, normal_form
from .analytic import LocalFunction
from .atoms import Atom
from .basis import Basis, Element
from .centres import WholeRange, held_by, require_bounded
from .decisions import Decider
from .derivation import Derivation
from .evaluator import Evaluator
from .germ import Germ, Monomial, Value, value_flags
from .grading import Grading
from .oscillation import Oscillation
from .point import Point
from .substitution import Conjugation
from .terms import Expansion
from .writer import Writer

if TYPE_CHECKING:
    from hardyfield.core.setup import Setup

A = TypeVar("A", bound=Atom)
L = TypeVar("L", bound=LocalFunction)

asking_field: ContextVar[Field | None] = ContextVar("asking_field", default=None)
"""The field that waits for a ball, so that a slow one can keep to its time limit."""


class Field:
    """Germs at +∞ and their constants. The basis and all memo tables die with it.

    If `real`, the logarithm of a negative germ is undefined; otherwise branches are principal.
    """

    def __init__(self, setup: Setup, real: bool = True, deadline: float | None = None) -> None:
        self.plain = self
        self.guarded = cast(Field, WholeRange(self))
        """The view for packs that do not expect waves; its `plain` is this field."""
        self.bounded: set[Scalar] = set()
        """Oscillating coefficients that have been shown to be bounded."""
        self.config = setup.config
        self.functions = setup.functions
        self.real = real
        self.whole_exponents = False
        """Whether exponents with parameters are taken for integers where the base is negative."""
        self.deadline = monotonic() + self.config.timeout if deadline is None else deadline
        self.next_index = count().__next__
        self.monomials = ProductTable(Monomial)
        self.one = self.monomials.one
        self.basis = Basis(self)
        self.decider = Decider(self)
        self.region = Region(self)
        self.symbols: Mapping[str, Any] = {}
        """The caller's SymPy symbols, by name."""
        self.inverted: dict[Value, tuple[Value, Value]] = {}
        """For each germ made as inverse(f) at g, that f and g."""
        self.writer = Writer(self)
        self.leading_terms: dict[Germ, dominance.Leading | None] = {}
        self.proofs_under_way = self.ticks = 0
        self.patience = self.config.max_cancellations
        self.setup = setup
        self._factories = setup.factories
        self._backends: dict[str, list[Any]] = {}
        self._interned: dict[Hashable, Any] = {}
        self._gradings: dict[Element, Grading] = {}
        self._expansions: dict[tuple[Germ, bool], Expansion] = {}

    @cached_property
    def constants(self) -> Constants:
        return Constants(self)

    @cached_property
    def oscillation(self) -> Oscillation:
        return Oscillation(self)

    @cached_property
    def derivative(self) -> Derivation:
        """`field.derivative(f)` is f'."""
        return Derivation(self)

    @cached_property
    def conjugate(self) -> Conjugation:
        """`field.conjugate(f)` is the complex conjugate of f."""
        return Conjugation(self)

    @property
    def x(self) -> Value:
        """The variable that tends to +∞."""
        return self.basis.x.power()

    def tick(self) -> None:
        """Raises once the time is up. Every long loop calls it."""
        self.ticks += 1
        if monotonic() > self.deadline:
            raise TimeLimitError(f"no answer within the timeout of {self.config.timeout:g} s")

    def backends(self, role: str) -> list[Any]:
        if role not in self._backends:
            made = []
            for name, factory in zip(self.config.chain(role), self._factories[role], strict=True):
                with blaming(role, name):
                    made.append(factory(self))
            # Oracles count only when they answer; the other roles leave no such record.
            if role not in ("zero", "sign") and not all(getattr(b, "exact", True) for b in made):
                self.decider.heuristic = True
            self._backends[role] = made
        return self._backends[role]

    # Making germs

    def atom(self, kind: Callable[..., A], *arguments: Any) -> A:
        """The atom `kind(field, *arguments)`; equal arguments give the same atom."""
        key = (kind, *arguments)
        atom: A | None = self._interned.get(key)
        if atom is None:
            atom = self._interned[key] = kind(self, *arguments)
            atom.index, atom.made_from = self.next_index(), arguments
            if self is not self.plain:
                # A pack's atom has the flags of its constants, even those that it did not declare.
                for c in held_by(self, atom):
                    atom.flags |= c.flags
        return atom

    def local(self, kind: Callable[..., L], *arguments: Any) -> L:
        """The local function `kind(field, *arguments)`; equal arguments give the same one."""
        key = (kind, *arguments)
        function: L | None = self._interned.get(key)
        if function is None:
            function = self._interned[key] = kind(self, *arguments)
            function.made_from = arguments
        return function

    def evaluate(self, expr: Expr, variable: str | None = None) -> Value:
        """The value of an expression as `variable` → +∞. Other symbols are parameters."""
        return Evaluator(self, variable, self.x)(expr)

    def apply(self, name: str, *arguments: Value) -> Value:
        """A function of the input language, from whichever pack has it."""
        function = self.functions.get(name)
        if function is None:
            raise UnsupportedError(f"no function pack has {name}")
        value: Value = function.germ(self if function.waves else self.guarded, *arguments)
        if not function.waves:
            require_bounded(self, value)
        return value

    def divide(self, numerator: Value, denominator: Value) -> Value:
        return numerator * self.power(denominator, -1)

    exp = normal_form.exp
    log = normal_form.log
    power = normal_form.power
    multiply = normal_form.multiply
    absolute = normal_form.absolute
    exp_small = normal_form.exp_small
    log_unit = normal_form.log_unit
    unit_power = normal_form.unit_power

    def real_and_imaginary(self, value: Value) -> tuple[Value, Value]:
        if not value_flags(value) & COMPLEX:
            return value, 0
        mirror = self.conjugate(value)
        return (value + mirror) * HALF, (mirror - value) * self.constants.i * HALF

    # Expanding them

    def grading(self, level: Element) -> Grading:
        if level not in self._gradings:
            self._gradings[level] = Grading(self, level)
        return self._gradings[level]

    def expansion(self, germ: Germ, lenient: bool = False) -> Expansion:
        key = germ, lenient and self.region.parametric
        expansion = self._expansions.get(key)
        if expansion is None:
            expansion = self._expansions[key] = Expansion(*key)
        return expansion

    leading = dominance.leading
    evident_leading = dominance.evident_leading
    terms = dominance.distributed
    limit = dominance.limit
    split = dominance.split
    endless_part = dominance.endless_part

    # Deciding. A question about parameters splits the region, unless it says otherwise.

    def is_zero(self, value: Value) -> bool:
        if isinstance(value, Germ):
            return self.leading(value) is None
        return self.decider.is_zero(value)

    def sign(self, value: Value) -> int:
        """The sign of a real constant, or the eventual sign of a real germ."""
        if type(value) is int:
            return (value > 0) - (value < 0)
        if not isinstance(value, Germ):
            return self.decider.sign(value)
        first = self.leading(value)
        return self.decider.sign(first[0]) if first else 0

    def is_real(self, value: Value) -> bool:
        if not value_flags(value) & COMPLEX:
            return True
        c, _ = self.evident_leading(value) or (0, None)
        if isinstance(c, Constant) and c.flags == COMPLEX and not c.ball.imag.contains(0):
            return False
        return self.is_zero(self.real_and_imaginary(value)[1])

    def require_nonzero(self, c: Scalar) -> None:
        """Raises unless a divisor stays away from zero."""
        if isinstance(c, Constant) and c.flags & OSCILLATING:
            self.oscillation.require_nonzero(c)
        elif self.is_zero(c):
            raise UndefinedError("division by zero")

    def is_zero_everywhere(self, value: Value) -> bool:
        """Whether a value is shown to vanish on the whole region, which is not split."""
        if not self.region.parametric:
            return self.is_zero(value)
        if self.decider.is_generic(value):
            return False
        try:
            with self.region.unsplit(solving=False):
                return self.is_zero(value)
        except WouldSplit:
            return False

    def known_sign(self, c: Scalar) -> int | None:
        """The sign, if it is known without splitting the region or asking an oracle."""
        sign = self.decider.evident_sign(c)
        if sign is not None or flags_of(c) not in (PARAMETRIC, OSCILLATING):
            return sign
        try:
            with self.region.unsplit():
                return self.sign(c)
        except (WouldSplit, UndecidedError):
            return None

    def known_nonzero(self, c: Scalar) -> bool:
        return self.decider.evidently_nonzero(c) or (bool(flags_of(c)) and bool(self.known_sign(c)))

    # For oracles and evaluators

    def ask_zero(self, constant: Expr) -> bool | None:
        """What the chain of zero oracles says of a constant."""
        return self.decider.ask_zero(constant)

    def ball(self, constant: Expr, bits: int) -> acb:
        """An enclosure, computed with so many bits. It is not finite where Arb cannot tell."""
        self.tick()
        token = asking_field.set(self)
        try:
            return enclose(constant, self.functions, bits)
        finally:
            asking_field.reset(token)

    # Showing

    def look_from(self, point: Point) -> None:
        """Write germs in the user's variable at `point` from now on."""
        self.writer = Writer(self, point)

    def symbol(self, name: str) -> Expr:
        return symbol(name, self.symbols.get(name))

    def expr(self, value: Value) -> Expr:
        return self.writer.write(value)

    def describe(self, subject: Value | Expr) -> str:
        """Text for a message, cut to a length that can be read."""
        return self.writer.describe(subject)
