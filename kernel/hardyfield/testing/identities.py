"""Random real constants, and expressions in them that are zero without looking it."""

from __future__ import annotations

from random import Random

_SEEDS = ["2", "3", "5", "1/2", "7/3", "sqrt(2)", "pi", "E"]
# Each takes positive numbers to a positive number of moderate size.
_STEPS = [
    "{u} + {v}",
    "{u}*{v}",
    "{u}/{v}",
    "sqrt({u})",
    "{u}^(1/3)",
    "log(1 + {u})",
    "exp(1/(1 + {u}))",
]
# Each vanishes for all positive u and v.
_IDENTITIES = [
    "({u} + {v})^2 - {u}^2 - 2*{u}*{v} - {v}^2",
    "1/{u} - 1/({u} + {v}) - {v}/({u}^2 + {u}*{v})",
    "sqrt({u} + {v} + 2*sqrt({u}*{v})) - sqrt({u}) - sqrt({v})",
    "(sqrt({u} + 1) - sqrt({u}))*(sqrt({u} + 1) + sqrt({u})) - 1",
    "log({u}^2 + {u}*{v}) - log({u}) - log({u} + {v})",
    "exp({u} + log({v})) - {v}*exp({u})",
    "log(exp({u}) + exp({v})) - {u} - log(1 + exp({v} - {u}))",
    "({u}*{v})^sqrt(3) - {u}^sqrt(3)*{v}^sqrt(3)",
    "sin({u} + {v}) - sin({u})*cos({v}) - cos({u})*sin({v})",
    "atan({u}) + atan(1/{u}) - pi/2",
]


def positive(source: Random, depth: int = 1) -> str:
    """A positive constant, in brackets."""
    if not depth or source.random() < 0.3:
        return f"({source.choice(_SEEDS)})"
    u, v = positive(source, depth - 1), positive(source, depth - 1)
    return f"({source.choice(_STEPS).format(u=u, v=v)})"


def zero(source: Random) -> str:
    return source.choice(_IDENTITIES).format(u=positive(source), v=positive(source))
