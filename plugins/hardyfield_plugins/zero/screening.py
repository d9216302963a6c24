"""What is checked before a constant goes to a library that knows no limits of ours."""

from __future__ import annotations

from collections.abc import Container
from math import lcm, prod

from flint import acb, arb, fmpq

from hardyfield import UnsupportedError
from hardyfield.plugin import Expr, Field

_MOST_NODES = 300
# No number, and no value of a part, may need more bits than this before or after the point.
_MOST_BITS = 16_384
# Such a library multiplies out whole powers of sums, and so the same powers of their terms.
_MOST_POWER_OF_SUM = 64
_MOST_DEGREE = 2_048
_MOST_RAMIFICATION = 120


def excludes_zero(z: acb) -> bool:
    """False also for a ball that is not finite."""
    return z.real > 0 or z.real < 0 or z.imag > 0 or z.imag < 0


def shown_nonzero(field: Field, constant: Expr, bits: int) -> bool:
    """Whether a ball of this precision, or of the highest allowed, excludes zero."""
    try:
        return excludes_zero(field.ball(constant, min(bits, field.config.max_precision)))
    except UnsupportedError:
        return False


def screen(field: Field, constant: Expr, heads: Container[str], library: str) -> None:
    """Raises `UnsupportedError` unless the constant is small, and built from `heads`."""
    nodes = list(constant.nodes())
    for node in nodes:
        if node.head not in heads:
            raise UnsupportedError(f"{library} is not asked about {field.describe(node)}")
    if _is_long(nodes) or _has_high_degree(nodes) or not all(_is_moderate(field, n) for n in nodes):
        raise UnsupportedError(f"{field.describe(constant)} is too large for {library}")


def _is_long(nodes: list[Expr]) -> bool:
    """Whether it has many nodes with shared parts written out, or high powers of sums."""
    sizes: dict[Expr, int] = {}
    powers: dict[Expr, int] = {}
    for node in nodes:
        sizes[node] = 1 + sum([sizes[arg] for arg in node.args])
        power = max([powers[arg] for arg in node.args], default=0)
        if node.head == "Pow":
            power *= max(1, int(abs(fmpq(node.args[1].value)).ceil()))
        elif node.head not in ("Mul", "Number", "pi", "E", "I", "exp"):
            power = max(power, 1)
        powers[node] = power
        if sizes[node] > _MOST_NODES or power > _MOST_POWER_OF_SUM:
            return True
    return False


def _has_high_degree(nodes: list[Expr]) -> bool:
    """Whether the radicals and roots of unity may span a large number field."""
    orders: dict[Expr, int] = {}
    turns = 1
    for node in nodes:
        if node.head in ("Pow", "sqrt", "cbrt"):
            order = {"sqrt": 2, "cbrt": 3}.get(node.head) or int(fmpq(node.args[1].value).q)
            orders[node.args[0]] = lcm(orders.get(node.args[0], 1), order)
        elif node.head == "Mul" and any(arg.head in ("pi", "log") for arg in node.args):
            turns = lcm(turns, *[int(fmpq(arg.value).q) for arg in node.args])
    degrees = [turns, *orders.values()]
    return max(degrees) > _MOST_RAMIFICATION or prod(degrees) > _MOST_DEGREE


def _is_moderate(field: Field, node: Expr) -> bool:
    if node.is_number:
        return fmpq(node.value).height_bits() <= _MOST_BITS
    ball = field.ball(node, 128)
    limit = arb(2) ** _MOST_BITS
    if node.head == "exp" and not abs(field.ball(node.args[0], 128)) < _MOST_BITS:
        return False
    if node.head == "Pow" and not abs(field.ball(node.args[1], 128)) < _MOST_BITS:
        return False
    return ball.is_finite() and ball.abs_upper() < limit and not 0 < ball.abs_upper() < 1 / limit
