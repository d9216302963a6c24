"""What is checked before a constant goes to a library that knows no limits of ours.

A ball is tried first. What it leaves is passed on only if it has few nodes, all known to the
library; no part that is huge, or tiny without being zero; no high power of a sum or of a function's
value; and radicals and roots of unity that span a field of low degree.
"""

from __future__ import annotations

from collections.abc import Container
from functools import reduce
from math import lcm, prod
from operator import add, mul

from flint import acb, arb, fmpq

from hardyfield import UnsupportedError
from hardyfield.plugin import Expr, Field

_MOST_NODES = 300
# No number, and no value of a part, may need more bits than this before or after the point.
_MOST_BITS = 16_384
# Such a library multiplies out whole powers.
_MOST_POWER = 12
# The degree of the number field, times the number of nodes.
_MOST_WORK = 8_192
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


def capped_call(field: Field, constant: Expr, uncapped: Container[str]) -> str | None:
    """Names a call whose own budget runs out well before the setting max_precision does."""
    most = field.config.max_precision
    for node in constant.nodes():
        function = field.functions.get(node.head)
        if node.head in uncapped or not function or function.lazy or node.symbols():
            continue
        if not function.ball or any(_is_vague(field.ball(arg, most)) for arg in node.args):
            return None
        fine, rough = field.ball(node, most), field.ball(node, most // 2)
        if not fine.is_finite():
            return f"{field.describe(node)} is beyond the range in which it has a numerical value"
        if fine.rad() > 0 and fine.rad() * 4 > rough.rad():
            bits = max(fine.rel_accuracy_bits(), 0)
            return f"{field.describe(node)} is computed to {bits} bits at most, a fixed budget"
    return None


def _is_vague(z: acb) -> bool:
    return not z.is_finite() or z.rel_accuracy_bits() < 1


def screen(field: Field, constant: Expr, heads: Container[str], library: str) -> None:
    """Raises `UnsupportedError` unless the constant is small, and built from `heads`."""
    nodes = list(constant.nodes())
    for node in nodes:
        if node.head not in heads:
            raise UnsupportedError(f"{library} is not asked about {field.describe(node)}")
    if not _is_long(nodes) and all(_is_moderate(field, node) for node in nodes):
        rationals = _rationals(nodes)
        if not _has_high_powers(nodes, rationals) and not _has_high_degree(nodes, rationals):
            return
    raise UnsupportedError(f"{field.describe(constant)} is too large for {library}")


def _is_long(nodes: list[Expr]) -> bool:
    """Whether it has many nodes once shared parts are written out."""
    sizes: dict[Expr, int] = {}
    for node in nodes:
        sizes[node] = min(1 + sum([sizes[arg] for arg in node.args]), _MOST_NODES)
    return sizes[nodes[-1]] == _MOST_NODES


def _rationals(nodes: list[Expr]) -> dict[Expr, fmpq]:
    """The parts that are plain arithmetic on numbers, with their values, unless those are long."""
    values: dict[Expr, fmpq] = {}
    for node in nodes:
        if not all(arg in values for arg in node.args):
            continue
        args = [values[arg] for arg in node.args]
        if node.is_number:
            values[node] = fmpq(node.value)
        elif node.head in ("Add", "Mul"):
            values[node] = reduce(add if node.head == "Add" else mul, args)
        elif node.head == "Pow" and args[0] and args[1].q == 1:
            base, n = args[0], int(args[1].p)
            if (base.height_bits() - 1) * abs(n) <= _MOST_BITS:
                values[node] = base**n
    return values


def _has_high_powers(nodes: list[Expr], rationals: dict[Expr, fmpq]) -> bool:
    """Whether a sum, or another value of a function, is raised to a high power."""
    powers: dict[Expr, int] = {}
    for node in nodes:
        power = max([powers[arg] for arg in node.args], default=0)
        if node in rationals:
            power = 0
        elif node.head == "Pow":
            power *= max(1, int(abs(rationals.get(node.args[1], fmpq(1))).ceil()))
        elif node.head not in ("Mul", "pi", "E", "I", "exp"):
            power = max(power, 1)
        powers[node] = power
    return max(powers.values()) > _MOST_POWER


def _has_high_degree(nodes: list[Expr], rationals: dict[Expr, fmpq]) -> bool:
    """Whether much arithmetic may be done in a large field of radicals and roots of unity."""
    orders: dict[Expr, int] = {}
    turns = 1
    for node in nodes:
        if node.head in ("Pow", "sqrt", "cbrt"):
            order = {"sqrt": 2, "cbrt": 3}.get(node.head) or _denominator(node.args[1], rationals)
            orders[node.args[0]] = lcm(orders.get(node.args[0], 1), order)
        elif node.head in ("exp", "sin", "cos", "tan", "cot", "sec", "csc"):
            angle = node.args[0]
            for term in angle.args if angle.head == "Add" else [angle]:
                if any(part.head in ("pi", "log") for part in term.nodes()):
                    turns = lcm(turns, _denominator(term, rationals))
    degrees = [turns, *orders.values()]
    return max(degrees) > _MOST_RAMIFICATION or prod(degrees) * len(nodes) > _MOST_WORK


def _denominator(node: Expr, rationals: dict[Expr, fmpq]) -> int:
    """That of the rational factor of a product."""
    if node in rationals:
        return int(rationals[node].q)
    return prod([_denominator(arg, rationals) for arg in node.args]) if node.head == "Mul" else 1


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
