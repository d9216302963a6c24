"""The suite for the role `regions`."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from random import Random
from typing import ClassVar

from ..problems.reader import Reader
from . import identities
from .suite import Suite, Trial, compare

_SYSTEMS = {
    "a > 0; a < 1": True,
    "a > 1; a < 0": False,
    "a >= 1; a <= 1": True,
    "a >= 1; a <= 1; a != 1": False,
    "a > b; b > c; c >= a": False,
    "a > 10^40; a < 10^40 + 10^-40": True,
    "a^2 < 0": False,
    "a^2 == 2; a < 0": True,
    "a >= 1; b > 1; a*b <= 1": False,
    "a^2 + b^2 <= 1; a*b >= 1/2": True,
    "a^2 + b^2 < 1; a*b >= 1/2": False,
    "1/a == 0": False,
    "a/a == 1; a^2 <= 0": False,
    "sqrt(a) == -1": False,
    "sqrt(a) != 1; a < 0": False,
    "log(a) != 0; a <= 0": False,
    "exp(a) - 1 - a <= 0": True,
    "exp(a) - 1 - a <= 0; a != 0": False,
    "exp(a) == 2; a <= log(2)": True,
    "exp(a) > 2; a <= log(2)": False,
    "exp(a) < a^20; a > 10": True,
    "exp(a) < 5/2*a": False,
    "a > 3.14159265358979323846; a < pi": True,
    "a < 3.14159265358979323846; a > pi": False,
    "sin(a) < 0; a > 0": True,
    "sin(2*a) > 2*sin(a)*cos(a)": False,
    "tan(a) == 0; a > 1; a < 2": False,
}
# Each is defined and increasing for positive arguments.
_INCREASING = ["{}", "3*{} - 1", "{0}^3 + {0}", "-1/{}", "sqrt({})", "exp({})", "log({})"]


class RegionSolverSuite(Suite):
    examples: ClassVar[Mapping[str, bool]] = {}
    """Systems that the solver must decide, such as `"a > 1; a < 0"`, and if they are inhabited."""

    _role = "regions"

    def _fixed(self) -> Iterator[Trial]:
        return (self._trial(system, truth) for system, truth in _SYSTEMS.items())

    def _random(self, source: Random) -> Iterator[Trial]:
        """Two conditions that meet at one positive value, or just fail to."""
        subject = source.choice(["(a)", "(a + b)", "(a*b)"])
        value = identities.positive(source, source.randint(0, 1))

        def bound(relation: str) -> str:
            function = source.choice(_INCREASING)
            return f"{function.format(subject)} {relation} {function.format(value)}"

        yield self._trial(f"{subject} > 0; {bound('>=')}; {bound('<=')}", True)
        yield self._trial(f"{subject} > 0; {bound('>')}; {bound('<=')}", False)

    def _examples(self) -> Iterator[Trial]:
        return (self._trial(system, truth) for system, truth in self.examples.items())

    def _trial(self, system: str, truth: bool) -> Trial:
        conditions = Reader(self._engine._setup).conditions(system.split(";"))
        return Trial(system, lambda: compare(self._start()[1].is_inhabited(conditions), truth))
