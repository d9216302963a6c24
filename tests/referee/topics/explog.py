"""Real germs that do not oscillate: the stuff of which the other topics make arguments."""

import re

from ..questions import about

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


def _in_t(make, *depths):
    return lambda draw: re.sub(r"\bx\b", "{t}", make(draw.random, draw.choice(*depths)))


GRAMMAR = {
    "number": NUMBERS,
    "large": ["{t}", "{t}", "{t}^2", "{t} + {number}", _in_t(large, 0), _in_t(large, 0, 1)],
    "small": ["1/{t}", "1/{t}", "-1/{t}", "1/{t}^2", _in_t(small, 0), _in_t(small, 0, 1)],
    "scale": ["1", "1", "{t}", "{t}", "{t}^2", "1/{t}", "1/{t}", "sqrt({t})", "log({t})"],
    "explog": [_in_t(germ, 1, 1, 2)],
    "nothing": [lambda draw: f"«{_in_t(hidden_zero, 0)(draw)}|0»"],
    "germ": ["{@explog}", "{nothing}*{large} + {small}"],
}
FAMILIES = {"explog": about("{@explog}")}
