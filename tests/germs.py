"""Random germs as text, and a judge of their expansions that shares no code with the product."""

import ast
import operator
from contextlib import contextmanager

from flint import acb, arb, ctx

NUMBERS = ["1", "2", "3", "5", "(1/2)", "(1/3)", "(3/2)", "sqrt(2)", "pi", "E", "log(2)"]
EXPONENTS = ["2", "3", "(1/2)", "(1/3)", "(3/2)", "(2/3)", "sqrt(2)"]


def large(random, depth):
    """A germ that tends to +∞."""
    if depth <= 0:
        return random.choice(
            ["x", "x", "x", "x^2", "sqrt(x)", "log(x)", "x*log(x)", "exp(x)", "2^x"]
        )
    big, tiny = (lambda: large(random, depth - 1)), (lambda: small(random, depth - 1))
    number = random.choice(NUMBERS)
    return random.choice(
        [
            lambda: f"({big()} + {big()})",
            lambda: f"({big()} {random.choice('+-')} {number})",
            lambda: f"({big()} {random.choice('+-')} {tiny()})",
            lambda: f"({big()})*({big()})",
            lambda: f"{number}*{big()}",
            lambda: f"({big()})^{random.choice(EXPONENTS)}",
            lambda: f"log({big()} + {number})",
            lambda: f"exp({random.choice(['x', 'sqrt(x)', 'log(x)^2'])} + {tiny()})",
            lambda: f"{random.choice(['asinh', 'acosh', 'abs'])}({big()})",
            lambda: f"max({big()}, {big()})",
        ]
    )()


def small(random, depth):
    """A germ that tends to 0."""
    if depth <= 0:
        return f"{random.choice(NUMBERS)}/({large(random, 0)})"
    big, tiny = (lambda: large(random, depth - 1)), (lambda: small(random, depth - 1))
    odd = ["sin", "tan", "atan", "asin", "sinh", "tanh", "atanh"]
    return random.choice(
        [
            lambda: f"1/({big()})",
            lambda: f"({tiny()} {random.choice('+-')} {tiny()})",
            lambda: f"({tiny()})*({tiny()})",
            lambda: f"log(1 + {tiny()})",
            lambda: f"(exp({tiny()}) - 1)",
            lambda: f"((1 + {tiny()})^{random.choice(EXPONENTS)} - 1)",
            lambda: f"{random.choice(odd)}({tiny()})",
            lambda: f"(1 - cos({tiny()}))",
        ]
    )()


def germ(random, depth=2):
    """A germ in whose expansion terms usually cancel."""
    a, b, e, d = (make(random, random.randint(0, depth)) for make in (large, large, small, small))
    outer = random.choice(["exp({})", "1/(1 - ({}))", "sqrt(4 + {})", "log(2 + {})", "cos(1 + {})"])
    slow = random.choice(
        ["log({})", "sqrt({})", "atan({})", "1/({})", "log(log({}))", "({})^(1/3)"]
    )
    return random.choice(
        [
            a,
            f"({a})/({b})",
            f"{a} - {b}",
            f"({a})*({e})",
            f"({a})^({e})",
            f"(1 + {e})^({random.choice(['x', 'log(x)', 'sqrt(x)'])})",
            f"{outer.format(f'{e} + {d}')} - {outer.format(e)}",
            f"{slow.format(f'{a} + {e}')} - {slow.format(a)}",
            f"{slow.format(f'{a} + 1')} - 2*{slow.format(a)} + {slow.format(f'{a} - 1')}",
            f"log(1 + {e}) - ({e})/(1 + {d})",
            f"({e})/({d} + exp(-x^2))",
        ]
    )


def hidden_zero(random, depth=1):
    a, b, e, d = (
        f"({make(random, random.randint(0, depth))})" for make in (large, large, small, small)
    )
    return random.choice(
        [
            f"log({a}*{b}) - log({a}) - log({b})",
            f"log({a}^2 + 2*{a}*{b} + {b}^2) - 2*log({a} + {b})",
            f"sqrt({a}^2 + 2*{a} + 1) - {a} - 1",
            f"sqrt({a} + 1)*sqrt({a} - 1) - sqrt({a}^2 - 1)",
            f"exp({e})*exp(1/({a} + 1)) - exp(({e}*{a} + {e} + 1)/({a} + 1))",
            f"{a}^log({b}) - {b}^log({a})",
            f"1/{a} - 1/({a} + {b}) - {b}/({a}^2 + {a}*{b})",
            f"sin({e} + {d}) - sin({e})*cos({d}) - cos({e})*sin({d})",
            f"atan({e}) + atan({d}) - atan(({e} + {d})/(1 - {e}*{d}))",
            f"cosh(2*{e}) - 2*sinh({e})^2 - 1",
            f"sqrt({a} + {b} + 2*sqrt({a}*{b})) - sqrt({a}) - sqrt({b})",
            f"tanh(atanh({e})) - {e}",
            f"(exp({e}/(1 + {e})) + 1)^3 - (E*exp(-1/(1 + {e})) + 1)^3",
            f"tan(2*{e})*(1 - tan({e})^2) - 2*tan({e})",
        ]
    )


@contextmanager
def precision(bits):
    before, ctx.prec = ctx.prec, bits
    try:
        yield
    finally:
        ctx.prec = before


def _exp(z):
    return z.exp() if abs(z) < arb(2) ** 2000 else acb("nan")


def _power(a, b):
    return a**b if b.is_exact() and abs(b) < 100 else _exp(b * a.log())


_OPERATORS = {
    ast.Add: operator.add,
    ast.Sub: operator.sub,
    ast.Mult: operator.mul,
    ast.Div: operator.truediv,
    ast.Pow: _power,
}
_FUNCTIONS = {
    "exp": _exp,
    "abs": lambda z: acb(abs(z)),
    "max": lambda a, b: acb(a.real.max(b.real)),
}


def value(text, **symbols):
    """The ball of an expression, read by Python's parser."""

    def visit(node):
        if isinstance(node, ast.Constant):
            return acb(node.value)
        if isinstance(node, ast.Name):
            return {"pi": acb.pi(), "E": acb(1).exp(), "I": acb(0, 1), **symbols}[node.id]
        if isinstance(node, ast.UnaryOp):
            return -visit(node.operand)
        if isinstance(node, ast.BinOp):
            return _OPERATORS[type(node.op)](visit(node.left), visit(node.right))
        function = _FUNCTIONS.get(node.func.id.lower()) or getattr(acb, node.func.id)
        return function(*map(visit, node.args))

    return visit(ast.parse(str(text).replace("^", "**"), mode="eval").body)


def verdict(text, terms, exact):
    """`confirmed`, `refuted`, or `unclear` where Arb cannot reach far enough to tell.

    The function less all terms but the last two must approach the last but one, as fast as the last
    term says. An exact sum must agree with the function to many digits.
    """
    outcome = "unclear"
    for digits in (1.5, 2.5, 3.3, 6, 12, 30, 100, 400, 3000):
        with precision(12_000 if digits in (2.5, 3.3, 100, 400) else 3_000):
            x = acb(arb(10) ** arb(digits)).mid()
            whole, *parts = (value(part, x=x) for part in (text, *terms))
            if exact:
                gap = whole - sum(parts)
                # Farther out, a true gap may be too small for the precision.
                if gap.is_finite() and not gap.contains(0):
                    outcome = "refuted" if digits > 5 else outcome
                elif gap.is_finite() and digits < 100:
                    return "confirmed"
                continue
            error = (whole - sum(parts[:-2])) / parts[-2] - 1
            expected = abs(parts[-1] / parts[-2])
            if not error.is_finite() or not error.rad() < 0.001:
                continue
            if abs(error) < 0.1:
                return "confirmed"
            outcome = "refuted" if expected < 1e-6 and digits > 5 else "unclear"
    return outcome
