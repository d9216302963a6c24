"""Arithmetic on results. What it says of truncations must hold for the functions behind them."""

import operator
from dataclasses import dataclass

import hardyfield as hf

from ..grammar import given
from ..questions import Question, options, place
from .operations import expansion

_OPERATORS = {
    "+": operator.add,
    "-": operator.sub,
    "*": operator.mul,
    "/": operator.truediv,
    "**": operator.pow,
}


@dataclass
class Calculation(Question):
    """Its request holds the function that the result stands for."""

    op: str
    first: str
    options: dict
    steps: list
    """A method with its argument, or an operator with a text or, in a tuple, a text to expand."""

    def _keywords(self):
        where = {key: item for key, item in self.given().items() if key not in ("op", "expr")}
        return where | self.options

    def __str__(self):
        def call(text):
            keywords = ", ".join(f"{key}={item!r}" for key, item in self._keywords().items())
            return f"hf.{self.op}({given(text)!r}, {keywords})"

        code = call(self.first)
        for name, argument in self.steps:
            shown = call(*argument) if isinstance(argument, tuple) else repr(given(argument))
            code = f"({code} {name} {shown})" if name in _OPERATORS else f"{code}.{name}({shown})"
        return code

    def is_real(self):
        return self.op != "series" and super().is_real()

    def reply(self, engine):
        def expanded(text):
            return getattr(engine, self.op)(given(text), **self._keywords())

        try:
            found = expanded(self.first)
            for name, argument in self.steps:
                other = expanded(*argument) if isinstance(argument, tuple) else given(argument)
                if isinstance(found, hf.Cases) or isinstance(other, hf.Cases):
                    raise hf.UnsupportedError("cases have no arithmetic")
                if name in _OPERATORS:
                    found = _OPERATORS[name](found, other)
                else:
                    found = getattr(found, name)(int(other) if name == "more" else other)
        except hf.HardyfieldError as error:
            # One operand of `expand` may be real, and rightly undefined, beside a complex one.
            if error.kind == "undefined" and self.op == "expand" and not self.is_real():
                return {"error": {"kind": "unsupported"}}
            return {"error": {"kind": error.kind, "message": str(error)}}
        return found.to_json()


def _step(draw, whole):
    """A random step, and the function that its result stands for."""
    kind = draw.choice("apply", "apply", "apply", "operator", "operator", "power", "diff", "cut")
    if kind == "apply":
        name = draw.text(draw.choice("{@function}", "{@kinked}"))
        return ("apply", name), f"{name}({whole})"
    if kind == "diff":
        return ("apply", "diff"), f"diff({whole})"
    if kind == "cut":
        return ("truncate", draw.choice("0", "1", "-1", "1/2")), whole
    name = "**" if kind == "power" else draw.choice(*_OPERATORS)
    other = draw.text(draw.choice("{@digit}", "{@constant}", "{@scale}", "{@large}", "{@operand}"))
    argument = (other,) if kind == "operator" and draw.random.random() < 0.6 else other
    return (name, argument), f"({whole}) {name} ({other})"


def _plain(draw):
    """An opening is a function to expand, the first steps, and what they make of it."""
    first = draw.text("{@operand}")
    return first, [("more", "1")] if draw.random.random() < 0.2 else [], first


def _integrated(draw):
    small = draw.text(draw.choice("{@small}", "{small}*exp({@small})"))
    return f"diff({small})", [("apply", "integral")], small


def _flattened(draw):
    """The derivative of Θ(1) is o(1/t), which gives an error o(1) around any centre."""
    first, centre = draw.text("{number} + {slight}"), draw.text("{@critical}")
    factor = draw.text("{t}/diff({t})")
    steps = [("truncate", "-1"), ("apply", "diff"), ("*", factor), ("+", centre)]
    return first, steps, f"diff({first})*{factor} + ({centre})"


def _unordered(draw):
    """Which term comes second depends on the parameters, so the error is only o(1)."""
    draw.parameters |= dict.fromkeys("cd", ("-1/10", "-1/4", "-2"))
    draw.assume += ["c < 0", "d < 0"]
    first = draw.text("1 + {creeping1}^c + {unit}*{creeping1}^d")
    shift = draw.text("{critical} - 1")
    return first, [("+", shift)], f"{first} + {shift}"


def _calculation(draw):
    where, op = place(draw), draw.choice("series", "series", "expand")
    opening = draw.choice(*[_plain] * 5, _integrated, _flattened, _flattened, _unordered)
    first, steps, whole = opening(draw)
    op, chosen = ("expand", {"terms": 1}) if opening is _unordered else (op, options(draw, op))
    for _ in range(draw.choice(1, 1, 1, 2)):
        step, whole = _step(draw, whole)
        steps.append(step)
    request = {"op": "arithmetic", "expr": whole, **where}
    return Calculation(request, draw, op, first, chosen, steps)


GRAMMAR = {
    "slight": ["{@small}", "1/log({t})", "1/log(log({t}))", "1/sqrt(log({t}))", "I/{t}"],
    "creeping": ["{t}", "log({t})", "log({t})"],
    "critical": ["0", "0", "0", "1", "-1", "{@centre}"],
    "kinked": ["sign", "Abs", "sqrt", "log", "exp", "floor", "re", "im", "cos", "acos"],
    "unit": ["1", "1", "-2", "I"],
    "operand": [
        "{critical} + {unit}*{small}",
        "{complex}*{scale}*(1 + {step})",
        "{t}^{zero}*({centre} + {step})",
        "{@argument}",
        "{centre} + {step}*exp({@small})",
        "{centre} + {step}/{t}^3",
        "{centre} + {wave}/{t}^2 + {step}/{t}^3",
        "{large} + {centre} + {step}",
        "{@elementary}({centre} + {step})",
    ],
}
FAMILIES = {"arithmetic": _calculation}
JUDGES = {"arithmetic": expansion}
