"""The elementary functions, and the ways in which any function meets any argument."""

from flint import acb, arb

from ..evaluation import NAN, Undefined, blur_imaginary, exp, function, unblurred
from ..questions import about


def _log(z, base=None):
    if z.is_zero():
        raise Undefined
    return z.log() if base is None else z.log() / _log(base)


def _power(z, n):
    if not z.contains(0):
        return z.root(n)
    size = z.abs_upper().root(n) if not z.is_zero() else 0
    return acb(arb(0, size), arb(0, size))


def _of_reals(compute):
    return lambda *args: (
        acb(compute(*(z.real for z in args))) if all(z.imag.is_zero() for z in args) else NAN
    )


def _ordered(compute):
    def checked(*args):
        if not all(z.imag.contains(0) for z in args):
            raise Undefined
        return compute(*args)

    return checked


def _extreme(pick):
    def compute(first, *others):
        return pick(first, compute(*others)) if others else first

    return function(_ordered(_of_reals(compute)), unblurred, None)


def _of_reciprocal(compute):
    return function(lambda z: compute(1 / z), unblurred, None)


_STEADY = {
    "log": _log,
    "log2": lambda z: _log(z, acb(2)),
    "log10": lambda z: _log(z, acb(10)),
    "sqrt": lambda z: _power(z, 2),
    "cbrt": lambda z: _power(z, 3),
    "Abs": lambda z: acb(abs(z)),
    "abs": lambda z: acb(abs(z)),
    "sign": acb.sgn,
    "arg": lambda z: acb(z.arg()),
    "re": lambda z: acb(z.real),
    "im": lambda z: acb(z.imag),
    "conjugate": acb.conjugate,
    **{name: getattr(acb, name) for name in ("asin", "acos", "atan", "asinh", "acosh", "atanh")},
}
_CIRCULAR = ("sin", "cos", "tan", "cot", "sec", "csc")
_RECIPROCAL = {"acot": "atan", "asec": "acos", "acsc": "asin"}

FUNCTIONS = {
    "exp": exp,
    **{name: function(compute, unblurred, None) for name, compute in _STEADY.items()},
    **{name: function(getattr(acb, name)) for name in _CIRCULAR},
    **{f"{name}h": function(getattr(acb, f"{name}h"), blur_imaginary) for name in _CIRCULAR},
    **{
        name + h: _of_reciprocal(getattr(acb, other + h))
        for name, other in _RECIPROCAL.items()
        for h in ("", "h")
    },
    "floor": function(_of_reals(arb.floor), reach=None),
    "ceiling": function(_of_reals(arb.ceil), reach=None),
    "frac": function(_of_reals(lambda r: r - r.floor())),
    "Mod": function(_of_reals(lambda a, b: a - b * (a / b).floor())),
    "Max": _extreme(arb.max),
    "max": _extreme(arb.max),
    "Min": _extreme(arb.min),
}

_UNARY = sorted(set(FUNCTIONS) - {"Mod", "Max", "max", "Min", "abs", "arg"})
MEETINGS = [
    "{@F1}({@argument})",
    "{@F1}({@argument})*{scale}",
    "{@F1}({centre1} + {step})*{scale}",
    "({@F1}({centre1} + {step}) - {@F1}({@centre1}))*{scale}",
    "({@F1}({argument1} + {step}) - {@F1}({@argument1}))*{scale}",
]
"""Templates for a function F."""


def meetings(kind):
    return [template.replace("F1", f"{kind}1") for template in MEETINGS]


GRAMMAR = {
    "elementary": _UNARY + ["exp", "log", "sqrt", "Abs"] * 3,
    "function": ["{@elementary}"],
    "step": ["{@small}", "{@small}", "{@small}", "I*{small}", "{constant}*{small}"],
    "centre": ["{@constant}", "{@constant}", "0", "1", "-1", "-2", "pi/2", "I"],
    "argument": [
        "{@small}",
        "{@large}",
        "-{large}",
        "{centre} + {step}",
        "{centre} + {step}",
        "{constant}*{large} + {centre}",
        "{centre}*{large}",
    ],
    "call": [
        *meetings("elementary") * 2,
        "{argument}^{constant}",
        "{argument}^{argument}",
        "{scale}/{argument}",
        "Max({@argument}, {@argument})",
        "Min({@argument}, {@argument})",
        "log({@argument}, {@argument})",
    ],
    "germ": ["{@call}", "{@call}", "{@argument}"],
    "mixture": [
        "{@function}({@germ})",
        "{germ} + {germ}",
        "{germ}*{germ}",
        "{germ}/{argument}",
        "{germ}*{scale}",
    ],
}
FAMILIES = {"elementary": about("{@call}"), "mixtures": about("{@mixture}")}
