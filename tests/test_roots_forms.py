"""`root`, `CRootOf` and `ComplexRoot` inside other expressions."""

import pytest
import sympy

import hardyfield as hf

CUBIC = "root(y^3 + y - x, y, 1)"
CLOSE = "root((y^3 + y - x)^2 - 3*exp(-x), y, 2)"
TRIO = [f"root(y^3 - x*y - 1, y, {k})" for k in (1, 2, 3)]


def apart(polynomial):
    return f"root({polynomial}, y, 2) - root({polynomial}, y, 1)"


@pytest.mark.parametrize(
    ("text", "terms"),
    [
        (CUBIC, ["x^(1/3)", "-1/(3*x^(1/3))", "1/(81*x^(5/3))"]),
        (f"diff({CUBIC})", ["1/(3*x^(2/3))", "1/(9*x^(4/3))"]),
        (f"integral({CUBIC})", ["3*x^(4/3)/4", "-x^(2/3)/2"]),
        ("exp(root(y^3 + y - x^4, y, 1))", ["exp(x^(4/3))", "-exp(x^(4/3))/(3*x^(4/3))"]),
        ("log(root(y^5 - exp(x)*y - log(x), y, 3))", ["x/4", "exp(-5*x/4)*log(x)/4"]),
        (f"root(z^3 + z - {CUBIC}, z, 1)", ["x^(1/9)", "-1/(3*x^(1/9))", "-8/(81*x^(5/9))"]),
        (f"root(y^3 + y - x - exp(-x), y, 1) - {CUBIC}", ["exp(-x)/(3*x^(2/3))"]),
        (apart("(y^2 - x*exp(x)*y + exp(2*x))^2 - 1"), ["2*exp(-x)/x", "4*exp(-x)/x^3"]),
        (apart("(y^3 + y - x)^2 - exp(-x)"), ["2*exp(-x/2)/(3*x^(2/3))"]),
        ("root((y^3 + y - x)^2 - 2*x^(-10^6), y, 2)", ["x^(1/3)", "-1/(3*x^(1/3))"]),
        ("root(y^5 - y - 1 - 1/x, y, 1)", ["CRootOf(t^5 - t - 1, 0)"]),
    ],
)
def test_expansions(text, terms):
    assert list(map(str, hf.expand(text, terms=len(terms)).terms)) == terms


@pytest.mark.parametrize(
    "text",
    [
        f"{CUBIC}^3 + {CUBIC} - x",
        f"diff({CUBIC})*(3*{CUBIC}^2 + 1) - 1",
        f"inverse({CUBIC}) - x^3 - x",
        f"compose({CUBIC}, x^3 + x) - x",
        f"log({CUBIC}) + log({CUBIC}^2 + 1) - log(x)",
        f"{CUBIC}^2 - root(z*(z + 1)^2 - x^2, z, 1)",
        f"{CUBIC} - cbrt(sqrt(x^2/4 + 1/27) + x/2) + cbrt(sqrt(x^2/4 + 1/27) - x/2)",
        f"diff({CLOSE})*2*({CLOSE}^3 + {CLOSE} - x)*(3*{CLOSE}^2 + 1) + 3*exp(-x)"
        f" - 2*({CLOSE}^3 + {CLOSE} - x)",
        f"{CLOSE} - root(y^3 + y - x - sqrt(3*exp(-x)), y, 1)",
        " + ".join(TRIO),
        "*".join(TRIO) + " - 1",
        # Only a relation of sqrt(x + 1) shows the factor y - sqrt(x + 1).
        "root(y^3 - sqrt(x + 1)*y^2 - (x + 1)*y + (x + 1)*sqrt(x + 1), y, 2) - sqrt(x + 1)",
        "CRootOf(t^5 - t - 1, 3)^5 - CRootOf(t^5 - t - 1, 3) - 1",
        "conjugate(ComplexRoot(t^5 - pi*t - 1, t, 3)) - ComplexRoot(t^5 - pi*t - 1, t, 4)",
        "ComplexRoot(t^3 - 2, t, 0) - 2^(1/3)",
    ],
)
def test_identities(text):
    assert hf.is_zero(text)


def test_a_hidden_factor_vanishes_at_its_own_roots_only():
    # This is (y^2 - sqrt(2)*y - x)*(y^2 + sqrt(2)*y - x), which looks irreducible.
    roots = [f"root((y^2 - x)^2 - 2*y^2, y, {k})" for k in (1, 2, 3, 4)]
    zeros = [bool(hf.is_zero(f"{y}^2 - sqrt(2)*{y} - x")) for y in roots]
    assert zeros == [False, True, False, True]


def test_a_series_at_a_finite_point():
    assert str(hf.series(CUBIC, order=7)) == "x - x^3 + 3*x^5 - 12*x^7 + Θ(x^9)"


@pytest.mark.parametrize(
    "text",
    [
        "t^5 - t - 1",
        "t^6 - 2*t^3 + t^2 + 1",
        "t^4 + 3*t^2 + 1",
        "(t - 1)^4 + 5*(t - 1)^2 + 2",
        "t^5 + 512*t + 1024",
        "t^4 + 6*t^2 + 25 - 2*t^3",
    ],
)
def test_crootof_is_numbered_as_in_sympy(text):
    p = sympy.Poly(sympy.sympify(text))
    for k in range(p.degree()):
        scale, root = sympy.CRootOf(p, k).as_coeff_Mul()
        ours = complex(hf.limit(f"CRootOf({text}, {k})").evalf())
        assert ours == pytest.approx(complex(scale * root.eval_approx(10)))


@pytest.mark.parametrize("text", ["y^5 - pi*y - 1", "y^3 - sqrt(2)*y - I", "y^3 - I*pi*y - 1"])
def test_constants_without_radicals_read_back_as_roots(text):
    roots = hf.roots(text, var="x")
    values = roots.evalf()
    assert len({complex(value) for value in values}) == len(roots) > 2
    for root, value in zip(roots, values, strict=True):
        assert abs(sympy.sympify(text).subs("y", value).evalf()) < 1e-12
        assert hf.is_zero(hf.parse(text).substitute({"y": hf.parse(str(root.terms[0]))}))


@pytest.mark.parametrize(
    ("text", "error", "message"),
    [
        ("root(y^3 + y - x, y, 2)", hf.UndefinedError, "no real root number 2"),
        ("root(y^2 + x, y, 1)", hf.UndefinedError, "no real root number 1"),
        ("root(y - y, y, 1)", hf.UndefinedError, "the polynomial is zero"),
        ("root(exp(y) - x, y, 1)", hf.UnsupportedError, "not a polynomial in y"),
        ("root(y^2 - I*x, y, 1)", hf.UnsupportedError, "real coefficients"),
        ("root(y - x, y, 0)", hf.ParseError, "whole number, from 1 on"),
        ("root(y - x, 2, 1)", hf.ParseError, "must be the unknown"),
        ("CRootOf(t^3 - t - 1, 3)", hf.UndefinedError, "no root number 3"),
        ("CRootOf(t^3 - pi*t - 1, 0)", hf.UnsupportedError, "rational coefficients"),
        ("CRootOf(t^(10^9) - t - 1, 0)", hf.TooLargeError, "max_degree"),
        ("ComplexRoot(t^3 - x*t - 1, t, 0)", hf.UnsupportedError, "constant coefficients"),
        ("ComplexRoot((t - pi)^2, t, 0)", hf.UnsupportedError, "repeated roots"),
    ],
)
def test_bad_input_names_its_cause(text, error, message):
    with pytest.raises(error, match=message):
        hf.limit(text)


def test_a_root_with_a_parameter_has_a_sign():
    found = hf.sign("root(y^3 + y - a - 1/x, y, 1)^2 - 1")
    assert [found.case(a=a).answer for a in (-3, -2, 0, 2, 3)] == [1, -1, -1, 1, 1]
