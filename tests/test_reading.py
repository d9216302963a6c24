"""Input is honoured or refused, and messages take bounded work."""

import math
import warnings

import mpmath
import pytest
import sympy
from hypothesis import given, settings
from hypothesis import strategies as st

import hardyfield as hf
from hardyfield.plugin import Field

x, y = sympy.symbols("x y")
n = sympy.Symbol("n", integer=True, positive=True)


def exact(thing):
    return hf.parse(thing).to_sympy()


@given(st.floats(allow_nan=False, allow_infinity=False))
@settings(max_examples=100)
def test_a_float_is_one_number_whoever_holds_it(value):
    assert exact(value) == exact(sympy.Float(value, precision=53)) == exact(mpmath.mpf(value))
    assert float(exact(value)) == value


@given(st.integers(1, 2**200), st.integers(-400, 400), st.sampled_from([4, 24, 54, 64, 113, 200]))
@settings(max_examples=100)
def test_a_float_of_any_precision_reads_back(mantissa, exponent, bits):
    number = sympy.Float(mantissa * sympy.Integer(2) ** exponent, precision=bits)
    read = exact(number)
    assert mpmath.libmp.from_rational(read.p, read.q, bits, "n") == number._mpf_


def test_floats_are_as_short_as_numpy_writes_them():
    numpy = pytest.importorskip("numpy")
    for value in map(numpy.float32, [0.1, -1 / 3, 2.0**-20, 2.0**90, 16777216, 1e10, 123.456]):
        assert exact(value) == exact(sympy.Float(float(value), precision=24)) == exact(str(value))
    with numpy.printoptions(legacy="1.13"):
        assert exact(numpy.float64(1 / 3)) == exact(1 / 3)
        assert exact(numpy.float32(1 / 3)) == exact("0.33333334")


def test_the_last_bit_of_a_float_counts():
    assert hf.limit(1 / (x - 1 / 3) ** 2, at=1 / 3) == "oo"
    assert hf.limit(sympy.Float(1 + 2**-52) ** x) == "oo"
    assert exact(sympy.Float("0.1", 50)) == sympy.Rational(1, 10)
    with mpmath.workprec(200):
        fine = 1 + mpmath.mpf(2) ** -150
    assert hf.sign(hf.parse(fine) - 1) == 1


@pytest.mark.parametrize(
    "facts",
    [
        *[{fact: True} for fact in ("complex", "imaginary", "algebraic", "transcendental")],
        *[{fact: True} for fact in ("infinite", "polar", "antihermitian")],
        *[{fact: False} for fact in ("real", "commutative", "finite", "extended_real")],
        {"positive": False, "negative": False, "zero": False},
    ],
)
def test_a_symbol_that_may_not_be_real_is_refused(facts):
    z = sympy.Symbol("z", **facts)
    for ask in (lambda: hf.limit(z, "x"), lambda: hf.limit(x, at=z), lambda: hf.series("x") * z):
        with pytest.raises(hf.UnsupportedError, match="real"):
            ask()


@pytest.mark.parametrize(
    ("facts", "limit"),
    [
        ({"extended_positive": True}, "oo"),
        ({"nonnegative": False}, 0),
        ({"positive": False, "zero": False}, 0),
        ({"prime": True}, "oo"),
        ({"zero": True}, 1),
    ],
)
def test_every_way_to_give_a_sign_counts(facts, limit):
    assert hf.limit(sympy.Pow(x, sympy.Symbol("a", **facts), evaluate=False)) == limit


def test_symbols_of_one_name_are_not_merged():
    a, b = sympy.Dummy("a"), sympy.Dummy("a")
    for difference in (a - b, hf.parse(a) - hf.parse(b)):
        with pytest.raises(hf.ParseError, match="two different"):
            hf.limit(difference, "x")
    assert hf.limit(a + 1 / x).to_sympy() == a


@pytest.mark.parametrize(
    "ask",
    [
        lambda: hf.limit("(-1)^p", sympy.Symbol("p", prime=True)),
        lambda: hf.is_zero("cos(pi*p/2)", sympy.Symbol("p", prime=True)),
        lambda: hf.limit(sympy.sin(n) / n, at=0),
        lambda: hf.limit("ceiling(t) - floor(t) + frac(t)", sympy.Symbol("t", irrational=True)),
    ],
)
def test_what_holds_only_on_the_reals_is_not_claimed_of_a_subset(ask):
    with pytest.raises((hf.UnsupportedError, hf.UndecidedError)):
        ask()


def test_what_holds_on_the_reals_holds_on_the_integers():
    assert hf.limit(sympy.sin(n) / n) == 0
    assert hf.limit((1 + 1 / n) ** n) == "E"
    with pytest.raises(hf.UndefinedError):
        hf.limit(2**n * sympy.log(1 - n))


@pytest.mark.parametrize(
    ("fact", "possible"),
    [
        ("integer", True),
        ("odd", True),
        ("even", False),
        ("composite", False),
        ("irrational", False),
    ],
)
def test_a_region_is_inhabited_only_by_values_that_a_parameter_takes(fact, possible):
    a = sympy.Symbol("a", **{fact: True})
    found = hf.limit(x ** (a - 3))
    assert any(str(case.answer) == "1" and case.inhabited for case in found.cases) == possible
    assert {str(case.answer): case.inhabited for case in found.cases}["oo"]


@pytest.mark.parametrize(
    "options",
    [
        {"assume": "x > 0", "at": "-oo"},
        {"assume": "x > 0", "at": "1 - sqrt(2)"},
        {"assume": "x >= 0", "at": "0-"},
        {"assume": "x < 0"},
        {"assume": "x == 0", "at": 0},
        {"assume": ["x > 0", "x < 0"], "at": 0},
        {"var": sympy.Symbol("x", positive=True), "at": -1},
        {"var": sympy.Symbol("x", real=True), "at": "I"},
    ],
)
def test_a_point_that_the_variable_cannot_reach_is_refused(options):
    with pytest.raises(hf.UnsupportedError, match="cannot tend to"):
        hf.limit("x", **options)


def test_the_sign_of_the_variable_is_honoured():
    assert hf.sign(sympy.Symbol("a", negative=True)) == -1
    assert hf.sign("x", at="log(4) - 2*log(2)", assume="x < 0") == -1
    found = hf.limit("abs(x)/x", at="a", assume="x > 0")
    assert found.subs(a=0) == found.subs(a=1) == 1
    assert isinstance(found.case(a=-1).answer, hf.Failure)


def test_both_sides_means_both():
    assert str(hf.series("sin(x)", order=1, side="both")) == "x + Θ(x^3)"
    assert hf.sign("x^2", at=0, side="both") == 1
    with pytest.raises(hf.UnsupportedError, match="choose a side"):
        hf.sign("x", at=0, side="both")


def test_the_unknown_is_any_complex_number():
    z, p = sympy.Symbol("z", complex=True), sympy.Symbol("p", positive=True)
    with warnings.catch_warnings(action="error"):
        assert len(hf.roots(z**2 + x, z)) == 2
    with pytest.warns(UserWarning, match="every complex root"):
        assert len(hf.roots(p**2 + x, p)) == 2
    with pytest.raises(hf.ParseError, match="assume is for parameters"):
        hf.roots("y^2 - x", assume="y > 0")


@pytest.mark.parametrize(
    "expr",
    [
        sympy.Function("gamma")(x),
        sympy.Function("inverse")(x),
        sympy.Function("Add")(x, 1),
        sympy.Function("pi")(),
        type("sin", (sympy.Function,), {})(x),
        type("gamma", (sympy.gamma,), {})(x),
        sympy.Function("exp")(x).diff(x),
        sympy.mathieus(1, 2, x),
        sympy.Poly(3 * x + 4, x, modulus=3),
        sympy.Derivative(x * sympy.Limit(sympy.sin(y) / y, y, 0), x),
    ],
)
def test_what_only_looks_like_a_known_function_is_refused(expr):
    with pytest.raises(hf.UnsupportedError):
        hf.limit(expr, x)


def test_a_derivative_that_sympy_leaves_undone_is_ours():
    assert hf.limit(sympy.zeta(x).diff(x), at=0) == "-log(2*pi)/2"


def test_a_lower_case_i_warns_unless_it_is_declared():
    with pytest.warns(UserWarning, match="imaginary unit is I"):
        assert not hf.is_zero("exp(i*pi) + 1")
    with warnings.catch_warnings(action="error"):
        assert hf.limit("1/i", "i") == hf.limit("i/x", assume="i > 0") == 0
        assert hf.limit(1 / sympy.Symbol("i")) == 0


@pytest.mark.parametrize("key", ["to", "x0", "point"])
def test_another_name_for_the_point_is_refused(key):
    assert "did you mean at" in hf.run({"op": "limit", "expr": "1/x", key: 1})["error"]["message"]


@pytest.mark.parametrize(
    ("name", "latex"),
    [
        (r"\alpha", r"\alpha"),
        (r"\varepsilon_0", r"\varepsilon_{0}"),
        (r"\omega_c", r"\omega_{c}"),
        (r"T_{\mu}", r"T_{\mu}"),
        (r"\def", r"\text{\textbackslash{}def}"),
        (r"a_{\input}", r"a_{\text{\textbackslash{}input}}"),
        (r"\alpha\end", r"\text{\textbackslash{}alpha\textbackslash{}end}"),
    ],
)
def test_only_letters_are_run_as_latex(name, latex):
    found = hf.limit(sympy.Symbol(name) + 1 / x)
    assert found.latex() == sympy.latex(found) == latex


def test_a_message_takes_bounded_work():
    field = Field(hf.Engine(timeout=10)._setup)
    germ, expr = field.x, hf.parse("x")
    for _ in range(12):
        germ = field.exp(germ) * (1 + field.x + field.x * field.x)
    for _ in range(60):
        expr = 2**expr + 3**expr
    for subject in (germ, expr, expr.substitute({"x": expr})):
        before = field.ticks
        assert "..." in field.describe(subject)
        assert field.ticks - before < 1000


def test_writing_keeps_to_the_timeout():
    field = Field(hf.Engine()._setup)
    germ, field.deadline = field.exp(field.x), -math.inf
    with pytest.raises(hf.TimeLimitError):
        field.expr(germ)
