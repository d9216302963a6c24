"""Functions that a formula in the others defines."""

import mpmath
import pytest
import sympy

import hardyfield as hf

x, a, b = sympy.symbols("x a b")
FAMILIES = {
    **dict.fromkeys(
        ("legendre", "chebyshevt", "chebyshevu", "hermite", "hermite_prob", "laguerre"), ()
    ),
    "gegenbauer": (a,),
    "assoc_laguerre": (a,),
    "jacobi": (a, b),
    "assoc_legendre": (2,),
}


@pytest.mark.parametrize(("name", "parameters"), FAMILIES.items())
def test_polynomials_are_sympys(name, parameters):
    for n in (2, 4, 5) if name == "assoc_legendre" else (0, 1, 4, 5):
        text = f"{name}({', '.join(map(str, (n, *parameters)))}, x)"
        assert sympy.expand(hf.series(text, var="x").to_sympy() - sympy.sympify(text)) == 0


@pytest.mark.parametrize(
    "pair", ["3, 2", "-3, 2", "-3, 5", "1/2, -2", "1/3, 1/2", "-2, 1/2", "-9000, 8000"]
)
@pytest.mark.parametrize("name", ["rf", "ff"])
def test_factorials_are_mpmaths(name, pair):
    values = [mpmath.mpf(sympy.Rational(text)) for text in pair.split(",")]
    truth = getattr(mpmath, name)(*values)
    if mpmath.isinf(truth):
        with pytest.raises(hf.UndefinedError):
            hf.limit(f"{name}({pair})")
    else:
        assert mpmath.almosteq(hf.limit(f"{name}({pair})").evalf(), truth, 1e-9)


@pytest.mark.parametrize(
    ("expr", "at", "expected"),
    [
        ("atan2(x^2, -1)", 0, "pi"),
        ("atan2(-x^2, -1)", 0, "-pi"),
        ("atan2(0, -x)", "oo", "pi"),
        ("atan2(x, sin(x))", "oo", "pi/2"),
        ("Heaviside(log(4) - 2*log(2)) + Heaviside(0, 3) + Heaviside(x)", "oo", "9/2"),
        ("Heaviside(sin(x))/x", "oo", 0),
        ("(sinc(x) - sinc(0))/x^2", 0, "-1/6"),
        ("Li(x)/(x - 2)", 2, "1/log(2)"),
        ("rf(x, 1/2)/sqrt(x) + ff(x, 3)/x^3", "oo", 2),
        ("chebyshevt(3, cos(x)) - cos(3*x)", "oo", 0),
        ("rf + ff + Li + hermite", "oo", "rf + ff + Li + hermite"),
    ],
)
def test_limits(expr, at, expected):
    assert hf.limit(expr, "x", at) == expected


def test_from_sympy():
    expr = sympy.rf(x, a) / x**a * sympy.Heaviside(x) + sympy.sinc(x) + sympy.Li(x) / x
    assert hf.limit(expr, assume="a > 0") == 1


@pytest.mark.parametrize(
    ("expr", "error"),
    [
        ("atan2(0, 0)", hf.UndefinedError),
        ("legendre(x, 1/2)", hf.UnsupportedError),
        ("legendre(1/2, x)", hf.UnsupportedError),
        ("legendre(10^9, x)", hf.TooLargeError),
    ],
)
def test_refusals(expr, error):
    with pytest.raises(error):
        hf.limit(expr)
