"""What defines a holonomic function. The mathematics is imported on first use."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from dataclasses import field as default
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from ..germs.field import Field
    from ..germs.germ import Value


@dataclass(frozen=True, eq=False)
class Holonomic:
    """A solution f(z) of a linear differential equation; an instance is a `Function`'s `germ`.

    All formulas are text in z and the parameters. f must be continuous in its parameters, never the
    zero function, and commute with conjugation: what is said of the upper half-plane holds below
    with -I for I.
    """

    call: str
    """As `besselj(nu, z)`. Its other symbols are the parameters, in their order."""
    equation: Sequence[str]
    """The polynomials that multiply f, f', f'', ..."""
    derivatives: Sequence[str]
    """f', f'', ... below the order of the equation, in named functions."""
    connection: Mapping[str, str | None]
    """For each singular place, f in terms of the solutions there; None if that is not known.

    A solution is written as its first term, exp(polynomial in u) * u^exponent. The place `0` has
    u = z, another point c has u = 1 - z/c, and `oo` has u = -z. An irregular infinity is given by
    rays and open sectors, in half turns: `arg 0`, `arg 0..1`; there u = z, but -z on `arg 1`.
    A formula in z, without u, is an identity that holds there.
    """
    symmetries: Mapping[str, str] = default(default_factory=dict)
    """Identities for all z near the ray `arg 1` or `arg 1/2`, with Im z ≥ 0."""
    recurrences: Mapping[str, tuple[str, str]] = default(default_factory=dict)
    """For a step such as `nu + 1`, the A and B for which f there is A·f + B·f'."""
    companion: Callable[[], Holonomic] | None = None
    """A second solution of the same equation."""
    large: Callable[..., Value] | None = None
    """`large(field, *parameters, z)` is f where a parameter is not constant."""

    def __call__(self, field: Field, *arguments: Value) -> Value:
        from .evaluation import value

        return value(field, self, arguments[:-1], arguments[-1])

    def slope(self, field: Field, *arguments: Value) -> Value:
        """f'(z), for a function that has no symmetries and no identities."""
        from .evaluation import slope

        return slope(field, self, arguments[:-1], arguments[-1])
