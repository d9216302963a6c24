"""Known answers of the bundled operations, as batch requests with parts of their replies."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from random import Random
from typing import Any

from . import identities

Case = tuple[Mapping[str, Any], Mapping[str, Any]]


def _case(op: str, expr: object, reply: Mapping[str, Any] | str | int, **options: object) -> Case:
    truth = reply if isinstance(reply, Mapping) else {"value": reply}
    return {"op": op, "expr": expr, **options}, truth


_NO_LIMIT, _UNDEFINED = ({"error": {"kind": kind}} for kind in ("no-limit", "undefined"))
_HIDDEN_ZERO = "(sqrt(3 + 2*sqrt(2)) - 1 - sqrt(2))"
_NEAR_MISS = "(cos(exp(-exp(30))) - 1)"

PLAIN = [
    _case("limit", "(2*x + 1)/(x - 3)", "2"),
    _case("limit", "(1 + 1/x)^x", "E"),
    _case("limit", "x^50 - exp(x/100)", "-oo"),
    _case("limit", "exp(x)*(exp(1/x + exp(-x)) - exp(1/x))", "1"),
    _case("limit", f"x*{_HIDDEN_ZERO} + 1", "1"),
    _case("limit", "sin(x)/x", "0"),
    _case("limit", "sin(t)/t", "1", var="t", at="0"),
    _case("limit", "atan(x)", "-pi/2", at="-oo"),
    _case("limit", "1/(x - 1)", "-oo", at="1", side="-"),
    _case("limit", "exp(a*x)", "0", assume=["a < 0"]),
    _case("limit", "Abs(x)/x", _NO_LIMIT, at="0"),
    _case("limit", "sin(x)", _NO_LIMIT),
    _case("limit", f"1/{_HIDDEN_ZERO}", _UNDEFINED),
    _case("expand", "x/(x - 2)", {"terms": ["1", "2/x", "4/x^2"], "exact": False}),
    _case("expand", "log(exp(x) + 1)", {"terms": ["x", "exp(-x)"], "exact": False}, terms=2),
    _case("expand", "sin(x)", {"terms": ["x", "-x^3/6"]}, at="0", terms=2),
    _case("series", "tan(x)", {"terms": ["x", "x^3/3", "2*x^5/15"], "exact": False}),
    _case("series", "1/x", {"terms": ["1", "1 - x"], "exact": False}, at="1", order="1"),
    _case("leading_term", "sqrt(x^2 + 1) - x", "1/(2*x)"),
    _case("leading_term", "1 - cos(x)", "x^2/2", at="0"),
    _case("sign", "pi^E - exp(pi)", -1),
    _case("sign", "exp(x/100) - x^50", 1),
    _case("sign", "x", -1, at="0", side="-"),
    _case("sign", _HIDDEN_ZERO, 0),
    _case("is_zero", _HIDDEN_ZERO, True),
    _case("is_zero", "log(x^2 + x) - log(x) - log(x + 1)", True),
    _case("is_zero", "exp(1/x + exp(-x)) - exp(1/x)", False),
    _case("compare", ["x^50", "exp(x/100)"], {"relation": "≺", "ratio": "0"}),
    _case("compare", ["2*x + 1", "x"], {"relation": "≍", "ratio": "2"}),
    _case("compare", ["sin(x)", "x"], {"relation": "∼", "ratio": "1"}, at="0"),
    _case("roots", "(y - x)^2", {"roots": [{"terms": ["x"], "multiplicity": 2}]}),
    _case("roots", "(x - 1)*y - x", {"roots": [{"terms": ["1", "1/x"], "exact": False}]}, terms=2),
    _case("magnitude", "1 - exp(exp(exp(9)))", {"sign": -1}),
]
# No fixed precision tells these from their neighbours.
DELICATE = [
    _case("limit", f"x*{_NEAR_MISS} + 1", "-oo"),
    _case("expand", f"x*{_NEAR_MISS} + 1", {"terms": [f"x*{_NEAR_MISS}", "1"]}),
    _case("sign", _NEAR_MISS, -1),
    _case("is_zero", _NEAR_MISS, False),
    _case("compare", ["1", f"x*{_NEAR_MISS} + 1"], {"relation": "≺"}),
]


def random_cases(source: Random) -> Iterator[Case]:
    """Questions about a function whose first terms are known by construction."""
    first, second, n = (
        identities.positive(source),
        identities.positive(source),
        source.randint(2, 5),
    )
    terms = [f"{first}*x^{n}", f"-{second}*x"]
    germ = f"{terms[0]} + {terms[1]} + exp(-x)"
    yield _case("limit", f"({germ})/(x + 1)^{n}", first)
    yield _case("expand", germ, {"terms": terms, "exact": False}, terms=2)
    yield _case("series", f"x^{n}*exp({first}*x)", {"terms": [f"x^{n}"]}, order=str(n))
    yield _case("leading_term", germ, terms[0])
    yield _case("sign", f"{germ} - {terms[0]}", -1)
    yield _case("is_zero", germ, False)
    yield _case("compare", [germ, f"x^{n}*log(x)"], {"relation": "≺"})
