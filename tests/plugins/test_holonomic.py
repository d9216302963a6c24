"""Functions that are derived from their differential equations."""

import mpmath
import pytest
import sympy

import hardyfield as hf
from hardyfield.core.engine import Engine
from hardyfield.plugin import Field, Function, Holonomic, hookimpl
from hardyfield_germs.holonomic.connection import Site
from hardyfield_germs.holonomic.formulas import Member
from hardyfield_plugins.holonomic import airy, bessel, hypergeometric

RIGHT, LEFT = {"at": 0, "side": "+"}, {"at": 1, "side": "-"}


@pytest.mark.parametrize(
    ("text", "options", "terms"),
    [
        ("bessely(0, x)", RIGHT, "2*log(x)/pi + 2*(EulerGamma - log(2))/pi"),
        ("besselk(1, x)", RIGHT, "1/x + x*log(x)/2 + (2*EulerGamma - 1 - 2*log(2))*x/4"),
        ("besselj(-3, x)", RIGHT, "-x^3/48 + x^5/768"),
        ("besselj(0, x)^2 + bessely(0, x)^2", {}, "2/(pi*x) - 1/(4*pi*x^3) + 27/(64*pi*x^5)"),
        ("airyaiprime(x)/airyai(x)", {}, "-sqrt(x) - 1/(4*x) + 5/(32*x^(5/2))"),
        ("elliptic_k(x)", LEFT, "-log(1 - x)/2 + log(4) + (x - 1)*log(1 - x)/8"),
        ("hyper([1/3, 2/3], [1], x)", LEFT, "(log(27) - log(1 - x))*sqrt(3)/(2*pi)"),
        ("expint(3/2, x)", RIGHT, "2 - 2*sqrt(pi*x) + 2*x"),
        ("uppergamma(-20, x)*x^20", RIGHT, "1/20 - x/19"),
        ("gamma(x + 1)*besselj(x, 2)", {}, "1 - 1/x + 3/(2*x^2)"),
        ("besselk(x, 2)/gamma(x)", {}, "1/2 - 1/(2*x) - 1/(4*x^2)"),
        ("uppergamma(x, x)/gamma(x)", {}, "1/2 - (1/3 + 1/(540*x))/sqrt(2*pi*x)"),
        ("expint(x, x)*exp(x)", {}, "1/(2*x) + 1/(8*x^2) - 1/(32*x^3)"),
        ("lowergamma(x, 1)*E", {}, "1/x + 1/x^2 - 1/x^4"),
        ("hyper([1], [x], 2)", {}, "1 + 2/x + 4/x^2"),
    ],
)
def test_expansions(text, options, terms):
    known = hf.expand(terms, terms=4, **options).terms
    assert hf.expand(text, terms=len(known), **options).terms == known


@pytest.mark.parametrize(
    ("text", "points"),
    [
        ("besselj(1, x)*bessely(0, x) - besselj(0, x)*bessely(1, x) - 2/(pi*x)", "0 1 oo"),
        ("besseli(2, x)*besselk(3, x) + besseli(3, x)*besselk(2, x) - 1/x", "0 2 oo"),
        ("airyai(x)*airybiprime(x) - airyaiprime(x)*airybi(x) - 1/pi", "-oo 0 2 oo"),
        ("besselj(-2/3, x) + besselj(4/3, x) - 2/(3*x)*besselj(1/3, x)", "0 1 oo"),
        ("besselk(n + 1, x) - besselk(n - 1, x) - 2*n/x*besselk(n, x)", "oo"),
        ("besselj(x - 1, 2) + besselj(x + 1, 2) - x*besselj(x, 2)", "oo"),
        (
            "x^2*diff(bessely(2, x), x, 2) + x*diff(bessely(2, x)) + (x^2 - 4)*bessely(2, x)",
            "0 1 oo",
        ),
        ("besselk(1/3, x) - pi/sqrt(3)*(besseli(-1/3, x) - besseli(1/3, x))", "0 oo"),
        ("airyai(x) - sqrt(x/3)/pi*besselk(1/3, 2/3*x^(3/2))", "oo"),
        ("airyai(-x^2) - x/3*(besselj(1/3, 2/3*x^3) + besselj(-1/3, 2/3*x^3))", "0 oo"),
        ("besselj(1/x + 1, 2) + besselj(1/x - 1, 2) - besselj(1/x, 2)/x", "oo"),
        ("hyper([1/2], [3/2], -x^2) - sqrt(pi)*erf(x)/(2*x)", "0 oo"),
        ("hyper([1/2], [3/2], x^2) - sqrt(pi)*erfi(x)/(2*x)", "oo"),
        ("hyper([1, 1], [], -1/x) - x*exp(x)*expint(1, x)", "oo"),
        ("elliptic_k(4*x/(1 + x)^2) - (1 + x)*elliptic_k(x^2)", "0"),
        (
            "besselj(4/3, x)*besselj(-1/3, x) + besselj(1/3, x)*besselj(-4/3, x) + sqrt(3)/(pi*x)",
            "0 oo",
        ),
        ("jn(1, x) - sin(x)/x^2 + cos(x)/x", "-oo 0 1 oo"),
        ("besseli(0, I*x) - besselj(0, x)", "0 1 oo"),
        ("uppergamma(4/3, x) - uppergamma(1/3, x)/3 - x^(1/3)*exp(-x)", "0 1 oo"),
        ("uppergamma(x + 1, x) - x*uppergamma(x, x) - x^x*exp(-x)", "oo"),
        ("lowergamma(1/2, x^2) - sqrt(pi)*erf(x)", "0 1 oo"),
        ("diff(fresnels(x)) - sin(pi*x^2/2)", "0 1 oo"),
        ("hyper([1, 1], [2], x) + log(1 - x)/x", "-oo 0"),
        ("hyper([1/3], [3/2], x) - exp(x)*hyper([7/6], [3/2], -x)", "0 oo"),
        (
            "elliptic_e(x)*elliptic_k(1 - x) + elliptic_k(x)*elliptic_e(1 - x)"
            " - elliptic_k(x)*elliptic_k(1 - x) - pi/2",
            "0",
        ),
    ],
)
def test_identities(text, points):
    for at in points.split():
        side = {} if "oo" in at else {"side": "+"}
        assert hf.sign(text, at=at, **side) == 0


@pytest.mark.parametrize(
    ("text", "term"),
    [
        ("besseli(1/3, x) - besseli(-1/3, x)", "-sqrt(3/(2*pi*x))*exp(-x)"),
        ("airybi(x) - 2*sqrt(x/3)*besseli(1/3, 2/3*x^(3/2))", "sqrt(3)*airyai(x)"),
        ("hyper([1, 1], [2], 1/x) + x*log(1 - 1/x) + 1/x^40", "1/x^40"),
        ("uppergamma(x, 1) - gamma(x)", "-1/(E*x)"),
        ("besselk(0, x + exp(-x)) - besselk(0, x)", "-sqrt(pi/(2*x))*exp(-2*x)"),
    ],
)
def test_terms_beyond_all_orders(text, term):
    assert hf.limit(f"({text})/({term})") == 1


def _borel_sum(solution, u, field):
    """By mpmath, from the 2F0 whose first three terms the solution has."""
    stride = solution.recurrence.stride
    _, c1, c2, c3 = (
        complex(field.expr(solution.coefficient(k * stride)).to_sympy()) for k in range(4)
    )
    # The ratios are w·(a + k)·(b + k), a quadratic in k.
    r0, r1, r2 = c1, 2 * c2 / c1, 3 * c3 / c2
    w = (r2 - 2 * r1 + r0) / 2
    a, b = (-root for root in mpmath.polyroots([w, r1 - r0 - w, r0], extraprec=200, maxsteps=500))
    t = w * u ** (float(solution.recurrence.unit) * stride)
    return sum(mpmath.hyp2f0(a, b, t * (1 + side * 1e-11j)) for side in (1, -1)) / 2


@pytest.mark.parametrize(
    ("definition", "parameters", "truth"),
    [
        (bessel._J, ["1/3"], mpmath.besselj),
        (bessel._Y, ["1/3"], mpmath.bessely),
        (bessel._I, ["1/3"], mpmath.besseli),
        (bessel._K, ["1/3"], mpmath.besselk),
        (airy.airyai, [], mpmath.airyai),
        (airy.airybi, [], mpmath.airybi),
        (hypergeometric._definition(1, 1), ["1/3", "7/5"], mpmath.hyp1f1),
    ],
)
def test_the_connection_at_infinity_is_exact_for_borel_sums(definition, parameters, truth):
    """No expansion shows the constant of a solution that is exponentially small."""
    engine = Engine()
    field = Field(engine._setup, real=False)
    member = Member(field, definition, tuple(field.evaluate(engine.parse(p)) for p in parameters))
    for key in definition.connection:
        site = Site(member, key)
        if key.startswith("arg") and not site.is_identity:
            ends = [float(sympy.Rational(end)) for end in key[4:].split("..")]
            z = 1.5 * mpmath.expjpi(0.6 * ends[0] + 0.4 * ends[-1])
            u, found = -z if key == "arg 1" else z, 0
            for solution, c in site.pieces().items():
                rate = {
                    float(e): complex(field.expr(s).to_sympy()) for e, s in solution.rate.items()
                }
                log = sum(s * (u**e / e if e else mpmath.log(u)) for e, s in rate.items())
                size = complex(field.expr(c).to_sympy()) * mpmath.exp(log)
                found += size * _borel_sum(solution, u, field)
            assert abs(found - truth(*[float(p) for p in member.parameters], z)) < 1e-7, key


@pytest.mark.parametrize(
    "text",
    [
        "besselj(x, x)",
        "bessely(x, x + 2)",
        "besselj(x, x/2)",
        "bessely(x, 3*x/5)",
        "besseli(x, 3*x/4)",
        "besselk(x, sqrt(x))",
        "bessely(x, 3)",
        "uppergamma(x, x + sqrt(x))",
        "uppergamma(x, 2*x)",
        "lowergamma(x, x/2)",
        "expint(x, 3)",
        "hyper([1/2, 1/3], [x], -2)",
    ],
)
def test_a_large_order(text):
    *terms, last = (term.to_sympy() for term in hf.expand(text, terms=5).terms)
    at = {sympy.Symbol("x"): sympy.Float(400.5, 40)}
    rest = (sympy.sympify(text) - sum(terms)).subs(at).evalf(30)
    assert 0.6 < rest / last.subs(at).evalf(30) < 1.4


@pytest.mark.parametrize(
    ("text", "at", "terms"),
    [
        *[(f"bessel{kind}(x, 3/2)", n, 2) for kind in "jyik" for n in (1, 2)],
        ("uppergamma(x, 2)", 0, 3),
        ("lowergamma(x, 1/3)", 2, 3),
        ("expint(x, 3)", 1, 2),
        ("besselj(x + 1/2, x^2)/x^(2*x + 1)", 0, 3),
        ("hyper([x, 1/2], [x + 1/3], x)", 0, 3),
    ],
)
def test_an_order_with_a_finite_limit(text, at, terms):
    *first, last = (t.to_sympy() for t in hf.expand(text, at=at, side="+", terms=terms).terms)
    near = {sympy.Symbol("x"): at + sympy.Float("1e-4", 40)}
    rest = (sympy.sympify(text) - sum(first)).subs(near).evalf(30)
    assert abs(rest / last.subs(near).evalf(30) - 1) < 0.01


def test_the_limits_that_define_whole_orders():
    quotient = "(besselj(x, 2)*cos(pi*x) - besselj(-x, 2))/sin(pi*x)"
    assert str(hf.limit(quotient, at=0)) == "bessely(0, 2)"
    assert hf.limit("hyper([x], [2], 3)*3 - exp(3)", at=1) == -1
    assert hf.limit("uppergamma(log(x^2 + x) - log(x) - log(x + 1), 1/x)/log(x)") == 1


@pytest.mark.parametrize("text", ["besselj(-n, 2)", "besselj(n, -2)", "besselj(-n, -2)*(-1)^n"])
def test_an_integer_variable_for_the_order(text):
    assert hf.limit(f"{text}*(-1)^n*n!", assume="integer(n)") == 1


def test_values_that_are_defined_beside_a_pole():
    assert hf.limit("jn(1 + I, 0) + 1/x") == 0
    assert hf.limit("hyper([-3, sin(1)^2 + cos(1)^2 - 2], [-2], 2) + 1/x") == -2


def test_a_rescaled_series_is_not_taken_for_another():
    airy, bessel = "airyai(-x^2)", "x/3*(besselj(1/3, {0}) + besselj(-1/3, {0}))"
    gap = f"{airy} - {bessel.format('2/3*x^3 + exp(-x)')}"
    assert hf.limit(f"(({gap})*exp(x))^2*x + ({airy})^2*x") == hf.limit("1/pi")


def test_a_large_order_has_derivatives():
    assert hf.limit("diff(besselj(x, 2), x, 2)/(besselj(x, 2)*log(x)^2)") == 1
    assert hf.limit("diff(uppergamma(x, x)/gamma(x))*sqrt(72*pi*x^3)") == 1


def test_a_cut_has_two_sides():
    for side in (1, -1):
        found = hf.series(f"elliptic_k(2 + {side}*I*x)", order=1, **RIGHT).to_sympy()
        truth = mpmath.ellipk(2 + side * 1e-5j)
        assert abs(complex(found.subs("x", 1e-5)) - truth) < 1e-9


def test_parameters():
    limit = hf.limit("x^n*besselk(n, x)", assume=["n > 0"], **RIGHT)
    assert str(limit) == "2^n*gamma(n)/2"
    cases = hf.limit("uppergamma(x, a*x)/gamma(x)", assume=["a > 0"])
    assert sorted(str(case.answer) for case in cases) == ["0", "1", "1/2"]


@pytest.mark.parametrize(
    ("text", "error"),
    [
        ("besselk(0, -x)", hf.UndefinedError),
        ("besselj(1/3, -1 - 1/x)", hf.UndefinedError),
        ("bessely(1, 0)", hf.UndefinedError),
        ("elliptic_k(2 + 1/x)", hf.UndefinedError),
        ("lowergamma(-1, x)", hf.UndefinedError),
        ("hyper([1], [-2], x)", hf.UndefinedError),
        ("besselj(x, 2*x)", hf.UnsupportedError),
        ("x^2*(besselk(1/x, 2) - besselk(0, 2))", hf.UnsupportedError),
        ("besselj(1/x, -2)", hf.UnsupportedError),
        ("hyper([-x], [-x], x)", hf.UnsupportedError),
        ("hyper([1], [log(x^2 + x) - log(x) - log(x + 1)], 2)", hf.UndefinedError),
        ("jn(I, 0)", hf.UndefinedError),
        ("besselj(sin(x), 2)", hf.UnsupportedError),
        ("hyper([1, 1, 1], [2, 3], -x)", hf.UnsupportedError),
        ("hyper(1, 2, x)", hf.ParseError),
    ],
)
def test_refusals(text, error):
    with pytest.raises(error):
        hf.limit(text)


def test_a_connection_that_does_not_fit_its_equation_is_refused():
    class Pack:
        @hookimpl
        def hardyfield_function_packs(self):
            germ = Holonomic("f1(z)", ["2", "2*z", "1"], ["1 - 2*z*f1(z)"], {"arg 0": "1/u^2"})
            return {"misfit": lambda: [Function("f1", germ)]}

    with pytest.raises(hf.UnsupportedError, match="does not fit the equation"):
        Engine([Pack()]).limit("f1(x)")
