"""LaTeX as input, `Piecewise`, and the hints for functions that hardyfield lacks."""

from types import SimpleNamespace

import pytest
import sympy
from hypothesis import given, settings
from hypothesis import strategies as st

import hardyfield as hf
from hardyfield.plugin import Expr, call, hookimpl, number, symbol
from hardyfield.testing import NotationSuite
from pasted import PASTED, RANGED
from test_notation import ENGINE, read


@pytest.mark.parametrize(("latex", "meaning"), PASTED + RANGED)
def test_what_is_pasted_is_read_or_refused_with_its_column(latex, meaning):
    if meaning is None:
        with pytest.raises(hf.ParseError, match=r"^column \d+"):
            ENGINE.parse(latex)
    else:
        assert ENGINE.parse(latex).to_sympy() == ENGINE.parse(meaning).to_sympy()


NAMES = ("x", "a", "f", "d", "i", "W", "zeta", "gamma", "rate", "x_1", "omega_0", "sum", "e_")
LEAVES = st.one_of(
    st.sampled_from([symbol(name) for name in NAMES]),
    st.sampled_from([Expr(name) for name in ("pi", "E", "I", "EulerGamma", "Catalan")]),
    st.fractions(-30, 30, max_denominator=4).map(hf.parse),
)
UNARY = ("exp", "log", "sqrt", "Abs", "floor", "asinh", "gamma", "zeta", "digamma", "LambertW")


def _grown(parts):
    return st.one_of(
        st.builds(call, st.sampled_from([*UNARY, "factorial", "cos", "Ei", "re"]), parts),
        st.builds(call, st.sampled_from(["Add", "Mul", "Mul", "Pow", "Max", "log"]), parts, parts),
        st.builds(lambda a, b: a / b, parts, parts),
        st.builds(
            lambda head, body, end: call(head, body * symbol("k"), symbol("k"), number(1), end),
            st.sampled_from(["Sum", "Product", "Integral"]),
            parts,
            parts,
        ),
    )


@settings(max_examples=300, deadline=None, derandomize=True)
@given(st.recursive(LEAVES, _grown, max_leaves=6))
def test_what_is_written_is_read_back(expr):
    mine, theirs = _shape(ENGINE.parse(f"${expr.latex()}$")), _shape(expr)
    assert mine == theirs or mine.expand() == theirs.expand()


@pytest.mark.parametrize("name", ["zeta", "psi", "f", "Delta", "I_0", "J_1", "W_0", "pi"])
@pytest.mark.parametrize("form", ["{}*(x + 1)", "-2*{}^2*(x + 1)", "{}^(a + 1)*(x + 1)", "{}*x"])
def test_a_symbol_before_a_bracket_is_read_back_as_a_factor(name, form):
    expr = ENGINE.parse(form.format(name))
    assert ENGINE.parse(f"${expr.latex()}$").to_sympy() == expr.to_sympy()


def _shape(expr):
    """In SymPy, with functions left unevaluated."""
    if expr.head in ("Add", "Mul", "Pow", "exp", "sqrt"):
        return getattr(sympy, expr.head)(*map(_shape, expr.args))
    return (
        sympy.Function(expr.head + "_")(*map(_shape, expr.args)) if expr.args else expr.to_sympy()
    )


@pytest.mark.parametrize(
    "text",
    [
        "f''(0)*g^(1,2)(x, 1)*f^(5)(x)",
        "hyper([1, 2], [], x)",
        "product(k*2^n, k, 1, n)",
        "Piecewise((x, Or(And(x > 0, x != 1), Not(y <= 2))), (1, True))",
        "root(y^3 - x, y, 1) + inverse(x*log(x))",
    ],
)
def test_forms_are_read_back(text):
    assert repr(read(read(text).latex())) == text


@settings(max_examples=300, deadline=None, derandomize=True)
@given(
    st.sampled_from([latex for latex, _ in PASTED + RANGED]), st.integers(0, 40), st.integers(1, 6)
)
def test_a_mangled_formula_is_no_crash(latex, start, length):
    mangled = "$" + latex[:start] + latex[start + length :]
    assert "internal" not in str(hf.run({"op": "limit", "expr": mangled, "timeout": 1e-9}))


def test_latex_serves_for_points_and_conditions_too():
    assert hf.limit(r"\frac{|x|}{x}", at="0^{-}") == -1
    assert hf.limit(r"x^{\alpha}", at=r"\infty", assume=r"-1 \le \alpha < 0") == 0
    with pytest.raises(hf.ParseError, match="comparison"):
        hf.limit(r"x \le 1")


def test_text_is_never_run():
    with pytest.raises(hf.ParseError):
        hf.limit(r"\input{/etc/passwd}")
    assert repr(hf.parse(r"\text{rate}^2")) == "rate^2"


def test_piecewise():
    x, a = sympy.symbols("x a")
    step = sympy.Piecewise((x, x < 1), (2 / x, True))
    assert [hf.limit(step, at=1, side=side) for side in "-+"] == [1, 2]
    assert hf.limit("Piecewise((1/x, x == 0), (sin(x)/x, True))", at=0) == 1
    assert hf.limit("Piecewise((log(-x), x < 0 or x < sin(x)), (1/x, True))") == 0
    assert hf.limit("Piecewise((1, log(4) == 2*log(2)), (2, True))") == 1
    by_a = hf.limit(sympy.Piecewise((1, a * x > 5), (2, True)))
    assert [by_a.case(a=value).answer for value in (-1, 0, 1)] == [2, 2, 1]


@pytest.mark.parametrize(
    ("expr", "kinds"),
    [
        ("Piecewise((1, x < 0))", "undefined"),
        ("Piecewise((1, x + I > 0), (2, True))", "undefined"),
        ("Piecewise((1, sin(x) > 0), (2, True))", "undecided no-limit"),
        ("Piecewise((1, sin(x) == 0), (2, True))", "undecided no-limit"),
        ("Piecewise((1, x))", "syntax"),
        ("Piecewise((x > 0, 1))", "syntax"),
    ],
)
def test_piecewise_refusals(expr, kinds):
    assert hf.run({"op": "limit", "expr": expr})["error"]["kind"] in kinds.split()


def test_piecewise_has_a_ball():
    exact = hf.limit("1")
    values = [
        exact._number(hf.parse(f"Piecewise((3, {c}), (4, True))"), 5, {})
        for c in ("pi < 4", "E > 3 or 1 != 1")
    ]
    assert values == [3, 4]


@pytest.mark.parametrize(
    ("expr", "hint"),
    [
        ("sinn(x)", "did you mean sin"),
        ("loggama(x)", "did you mean loggamma"),
        ("meijerg(x)", "meijerg is not supported"),
        ("Hankel1[0, x]", "not supported"),
        ("f(x)", r"assume function\(f\)"),
        ("potential(x)", r"unknown function potential; assume function\(potential\)"),
    ],
)
def test_hints(expr, hint):
    with pytest.raises(hf.ParseError, match=hint):
        hf.limit(expr)


@pytest.mark.parametrize("answer", [symbol("x"), "x"])
def test_the_kit_fails_a_notation_that_guesses(answer):
    class Guessing:
        @hookimpl
        def hardyfield_notations(self):
            return {"guess": lambda: SimpleNamespace(read=lambda *_: answer)}

    suite = type("Suite", (NotationSuite,), {"backend": "guess", "plugins": [Guessing()]})()
    with pytest.raises(AssertionError, match="is wrong about"):
        suite.test_fixed_cases()
