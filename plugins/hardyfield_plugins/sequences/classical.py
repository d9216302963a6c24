"""fibonacci, lucas, catalan, factorial2 and subfactorial, in elementary functions and gamma.

Between the integers the first three have their usual smooth values, as in mpmath. The other two
need an argument that is shown to be whole.
"""

from __future__ import annotations

from flint import acb, arb, fmpz

from hardyfield import UndefinedError, UnsupportedError
from hardyfield.base.rationals import only_integer
from hardyfield.plugin import HALF, Field, Germ, Value, unbounded
from hardyfield_germs.germs.factorials import factorial_tail

_LARGEST_WRITTEN = 10_000


def _small(z: Value) -> int | None:
    return z if isinstance(z, int) and abs(z) <= _LARGEST_WRITTEN else None


def _binet(field: Field, z: Value) -> tuple[Value, Value]:
    """φ^z and cos(πz)/φ^z, which is the conjugate at whole z."""
    logarithm = field.log((field.power(5, HALF) + 1) * HALF) * z
    return field.exp(logarithm), field.apply("cos", z * field.constants.pi) * field.exp(-logarithm)


def fibonacci(field: Field, z: Value) -> Value:
    main, conjugate = _binet(field, z)
    return (main - conjugate) * field.power(5, -HALF)


def lucas(field: Field, z: Value) -> Value:
    main, conjugate = _binet(field, z)
    return main + conjugate


def _binet_balls(z: acb) -> tuple[acb, acb]:
    main = (z * ((arb(5).sqrt() + 1) / 2).log()).exp()
    return main, z.cos_pi() / main


def fibonacci_ball(z: acb) -> acb:
    main, conjugate = _binet_balls(z)
    return _rounded(z, (main - conjugate) / arb(5).sqrt())


def lucas_ball(z: acb) -> acb:
    main, conjugate = _binet_balls(z)
    return _rounded(z, main + conjugate)


def _exact(z: acb) -> fmpz | None:
    return only_integer(z) if z.is_exact() else None


def _rounded(z: acb, value: acb) -> acb:
    """At a whole argument the value is whole, so a narrow ball names it."""
    whole = None if _exact(z) is None else only_integer(value)
    return value if whole is None else acb(whole)


def catalan(field: Field, z: Value) -> Value:
    if z == -1:
        return -HALF
    return field.divide(field.apply("binomial", z * 2, z), z + 1)


def catalan_ball(z: acb) -> acb:
    return acb(4) ** z * (z + HALF).gamma() * (z + 2).rgamma() / arb.pi().sqrt()


def _parity(field: Field, z: Value, name: str) -> int:
    parity = field.oscillation.wholes.residue(z, 2)
    if parity is None:
        raise UnsupportedError(
            f"{name} needs an integer of known parity, and {field.describe(z)} is not shown to be "
            "one; assume integer(n) declares a symbol whole"
        )
    return parity


def factorial2(field: Field, z: Value) -> Value:
    odd = _parity(field, z, "factorial2")
    value = field.multiply(field.power(2, z * HALF), field.apply("factorial", z * HALF))
    return value * field.power(field.divide(2, field.constants.pi), HALF * odd)


def factorial2_ball(z: acb) -> acb:
    if (n := _exact(z)) is None:
        return unbounded()
    return (2 ** (z / 2)) * (z / 2 + 1).gamma() * ((2 / arb.pi()).sqrt() if n % 2 else 1)


def subfactorial(field: Field, z: Value) -> Value:
    """n!/e, less n! times the tail of the series of 1/e."""
    if field.sign(z) < 0:
        raise UndefinedError("subfactorial of a negative number")
    if (n := _small(z)) is not None:
        count = 1
        for k in range(1, n + 1):
            count = k * count + (-1) ** k
        return count
    sign = -1 if _parity(field, z, "subfactorial") else 1
    main = field.apply("factorial", z) * field.constants.exp(-1)
    if not field.limit(z)[1].factors:
        if isinstance(z, Germ):
            raise UnsupportedError(f"cannot find the subfactorial of {field.describe(z)}")
        return field.constants.applied("subfactorial", z)
    return main - factorial_tail(field, z, -1) * sign


def subfactorial_ball(z: acb) -> acb:
    if (n := _exact(z)) is None or n < 0:
        return unbounded()
    return acb(acb(-1).gamma_upper(z + 1).real / arb(1).exp())
