"""Proofs that a sum is zero, for when the terms of its expansion keep cancelling.

They go from cheap to dear: clearing denominators, the normal form of constants, the zero oracles.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable
from typing import NamedTuple

from flint import fmpq

from hardyfield import TooLargeError, UndecidedError, UnsupportedError

from .atoms import Unit
from .sums import Sum, Terms, total

# Beyond these, multiplying out costs more than the other proofs.
_MOST_DEGREE = 24
_MOST_TERMS = 2_000


def by_clearing_denominators(value: Sum) -> bool:
    """Multiplies out the whole powers of units, the outermost first."""
    frame, done = value.frame, set[Unit]()
    while units := {a for m in value.terms for a in m.powers if isinstance(a, Unit)} - done:
        unit = max(units, key=lambda atom: atom.index)
        done.add(unit)
        groups: defaultdict[int, Terms] = defaultdict(dict)
        for monomial, c in value.terms.items():
            exponent = frame.field.constants.rational_multiple(monomial.powers.get(unit, 0), 1)
            n = int(fmpq(exponent).floor())
            groups[n][monomial * frame.monomials.of({unit: -n})] = c
        value = frame.term(0)
        if max(groups) - min(groups) > _MOST_DEGREE:
            return False
        for n in range(max(groups), min(groups) - 1, -1):
            if len(value.terms) * len(unit.argument.terms) > _MOST_TERMS:
                return False
            value = total(frame, (value * unit.argument, Sum(frame, groups[n])))
    return not value


def by_normal_form(value: Sum) -> bool:
    """The normal form of constants also factors what stands under logarithms and roots."""
    try:
        return not value.frame.field.evaluate(value.expr)
    except (TooLargeError, UndecidedError, UnsupportedError):
        return False


def by_oracle(value: Sum) -> bool:
    return bool(value.frame.field.ask_zero(value.expr))


class Proof(NamedTuple):
    """It is worth its cost after so many fruitless rounds of expansion, or so much work."""

    attempt: Callable[[Sum], bool]
    rounds: int
    work: int

    def is_due(self, rounds: int, work: int) -> bool:
        return rounds >= self.rounds or work >= self.work


PROOFS = (
    Proof(by_clearing_denominators, 2, 50),
    Proof(by_normal_form, 4, 300),
    Proof(by_oracle, 7, 3000),
)
