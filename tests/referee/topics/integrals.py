"""Definite integrals, against Arb's quadrature.

The large parameter is a power of log t, so that quadrature reaches it at every height. Integrands
are meromorphic, for Arb is told of no branch cuts; roots come in by the substitution u = v²,
and infinite ranges by u = v/(1 - v).
"""

import ast

from flint import acb, arb

from ..evaluation import NAN, precision
from ..questions import about

_BITS = 110
_MEROMORPHIC = {"exp", "sin", "cos", "cosh", "sinh"}


def _is_meromorphic(f, name):
    def varies(node):
        return any(isinstance(own, ast.Name) and own.id == name for own in ast.walk(node))

    for node in filter(varies, ast.walk(f)):
        if isinstance(node, ast.Call) and node.func.id not in _MEROMORPHIC:
            return False
        is_power = isinstance(node, ast.BinOp) and isinstance(node.op, ast.Pow)
        if is_power and not isinstance(node.right, ast.Constant):
            return False
    return True


def _integral(point, f, span):
    name, *limits = span.elts
    x = point.symbols.get("x", acb(1))
    if point.blurred or "oo" in ast.unparse(span) or not _is_meromorphic(f, name.id):
        return NAN
    if not arb(10) ** -300 < abs(x) < arb(10) ** 300:
        return NAN
    with precision(_BITS + 900):
        fixed = {}
        for node in ast.walk(f):
            if isinstance(node, ast.Call) and node.func.id == "log":
                fixed[ast.dump(node)] = point(node)
        a, b = map(point, limits)

    class Named(ast.NodeTransformer):
        def visit_Call(self, node):
            key = ast.dump(node)
            return ast.Name(key) if key in fixed else self.generic_visit(node)

    body = Named().visit(ast.parse(ast.unparse(f), mode="eval").body)
    inner = type(point)(point.symbols | fixed)
    with precision(_BITS):
        found = acb.integral(
            lambda u, _: inner.where(**{name.id: u})(body),
            a,
            b,
            abs_tol=arb(0),
            eval_limit=6000,
            use_heap=True,
        )
    return acb(found.real) if point.real and found.is_finite() else found


def _over(f, a, b):
    return f"«integral({f}, u, {a}, {b})|Integral({f}, (u, {a}, {b}))»"


def _in_squares(f, power):
    """With the factor u^(power/2), from 0 to 1."""
    return lambda draw: (
        f"«integral(u^({power}/2)*{(own := draw.text(f))}, u, 0, 1)"
        f"|Integral(2*v^{power + 1}*{own.replace('u', '(v^2)')}, (v, 0, 1))»"
    )


# Each in u, and in v after u = v/(1 - v). The amplitudes take du/dv with them.
_FADING = [
    ("1/(1 + u)^2", "1"),
    ("1/(1 + u^2)", "1/((1 - v)^2 + v^2)"),
    ("u/((1 + u)^2*(3 + u))", "v/(3 - 2*v)"),
]
_ENDLESS = [
    ("1/(1 + {rate1}*u)", "(1 - v)/(1 - v + {rate1}*v)"),
    ("u/({rate1} + u)", "v/({rate1}*(1 - v) + v)"),
    ("1/({rate1}^2 + u^2)", "(1 - v)^2/({rate1}^2*(1 - v)^2 + v^2)"),
    ("exp(-{rate1}*u/(1 + u))", "exp(-{rate1}*v)"),
    ("exp(-{rate1}/(1 + u))", "exp(-{rate1}*(1 - v))"),
    ("cos({frequency1}/(1 + u))", "cos({frequency1}*(1 - v))"),
]

FORMS = {"Integral": _integral}
GRAMMAR = {
    "rate": ["log({t})^2", "log({t})^2", "2*log({t})^2 + 1", "log({t})^2 + log({t})"],
    "frequency": ["log({t})", "log({t})/2 + 1"],
    "amplitude": [
        "1",
        "u",
        "1/(2 + u^2)",
        "cos(u)",
        "exp(u/2)",
        "1 - u^2",
        "u^2/(3 + u)",
        "sin(2*u)",
    ],
    "height": ["u", "u^2", "u^3", "u^4", "u^2 - u", "u^3 - 3*u", "cos(u)", "u - sin(u)", "cosh(u)"],
    "layer": ["u", "u^2", "sin(u)", "u*(1 - u)", "u + u^3", "1 - u", "(u - 1/2)^2"],
    "lower": ["0", "0", "-1", "1/2"],
    "upper": ["1", "2", "3/2"],
    "profile": [
        "1/(1 + {rate}*{layer})",
        "1/({layer} + 1/{rate})^2",
        "1/(1 + {rate}^2*{layer}^2)",
        "exp(-{rate1}*{layer1})/(1 + {rate1}*{layer1})",
        "1/(1 + exp({rate}*{layer}))",
        "(1 - exp(-{rate}*{layer}))",
        "1/((1 + {rate}*u)*(1 + {rate}*(1 - u)))",
        "exp(-{rate}*{layer})*cos(u/{rate})",
    ],
    "endless": [
        f"«integral({a}*{h}, u, 0, oo)|Integral({b}*{k}, (v, 0, 1))»"
        for a, b in _FADING
        for h, k in _ENDLESS
    ],
    "definite": [
        "{endless}",
        "{endless}",
        _over("{amplitude1}*exp(-{rate1}*{height1})", "{lower1}", "{upper1}"),
        _over("{amplitude1}*exp({rate1}*{height1})", "{lower1}", "{upper1}"),
        _over("{amplitude1}*cos({frequency1}*{height1} + u)", "{lower1}", "{upper1}"),
        _over("{amplitude1}*{profile1}", "0", "1"),
        _over("{amplitude1}*{profile1}", "0", "1"),
        _over("{amplitude1}/(1 + {height1}/{rate1} + u^5/{rate1}^2)", "{lower1}", "{upper1}"),
        _over("{amplitude1}*exp({height1}/{rate1})", "{lower1}", "{upper1} + 1/{rate1}"),
        _over("{amplitude1}/(1 + u^2)", "1/{rate1}", "{frequency1}"),
        _over("{amplitude1}/u^2", "1/{rate1}", "{upper1}"),
        _in_squares("{amplitude}*{profile}", -1),
        _in_squares("{amplitude}*{profile}", 1),
    ],
}
FAMILIES = {"integrals": about("{@definite}", ["expand"] * 4 + ["limit", "leading_term"])}
