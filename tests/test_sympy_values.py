"""SymPy can evaluate what `to_sympy` gives, and hardyfield reads it back."""

import math
import pickle

import mpmath
import pytest
import sympy
from flint import acb

import hardyfield as hf
from hardyfield.plugin import Field, Function, hookimpl

x = sympy.Symbol("x")


def exact(text):
    return hf.parse(text).to_sympy()


CALLS = """
    exp log log2 log10 sqrt cbrt Abs sign re im conjugate floor ceiling frac sin cos tan cot sec csc
    asin acos atan acot asec acsc sinh cosh tanh coth sech csch asinh acosh atanh acoth asech acsch
    gamma loggamma digamma trigamma factorial harmonic erf erfc erfi Ei li Si Ci Shi Chi
    zeta LambertW
"""


@pytest.mark.parametrize(
    "text",
    [
        *[f"{name}(x)" for name in CALLS.split()],
        *["log(x, 3)", "polygamma(2, x)", "binomial(x, 1/3)", "beta(x, 1/3)", "harmonic(x, 3)"],
        *["expint(2, x)", "zeta(3, x)", "hurwitz(x, 1, 2)", "stieltjes(2)*EulerGamma*Catalan"],
        *["LambertW(x, -1)", "Max(x, 1) + Min(x, 2)", "root(y^5 - y - x, y, 1)"],
        *["CRootOf(t^5 - t - 1, 0)", "ComplexRoot(t^5 - pi*t - x, t, 3)"],
    ],
)
def test_sympy_gives_each_function_our_value(text):
    expr, field = hf.parse(text), Field(hf.Engine()._setup)
    for point in ("7/3", "-2/7"):
        ours = complex(field.ball(expr.substitute({"x": hf.parse(point)}), 100))
        theirs = complex(expr.to_sympy().subs(x, sympy.Rational(point)).evalf())
        assert theirs == pytest.approx(ours, rel=1e-12)


@pytest.mark.parametrize(
    ("text", "at", "value"),
    [
        ("inverse(x*exp(x))", 3, mpmath.lambertw(3).real),
        ("inverse(x*(x - 100)^2)", 101, 101),
        ("inverse(log(x))", 200, math.exp(200)),
        ("inverse(x + 5)", 2, -3),
        ("inverse(exp(exp(x)))", 100, math.log(math.log(100))),
        ("compose(inverse(x^3), x + 1)", 7, 2),
        ("inverse(x/log(x))", 10, -10 * mpmath.lambertw(-0.1, -1).real),
        ("integral(exp(-x)/x)", 2, -mpmath.e1(2)),
        ("diff(x^3)", 2, 12),
    ],
)
def test_sympy_evaluates_the_forms(text, at, value):
    assert float(exact(text).subs(x, at)) == pytest.approx(float(value), rel=1e-13)


def test_a_formal_integral_has_no_value():
    assert not exact("integral(exp(x)/x)").subs(x, 2).evalf().is_Number


@pytest.mark.parametrize(
    "text",
    [
        "inverse(x*exp(x))",
        "compose(inverse(x + log(x)), x^2)",
        "integral(exp(x)/x)",
        "linear_ode(1, 1/x)",
        "root(y^3 - y - x, y, 1)",
        "ComplexRoot(t^5 - pi*t - 1, t, 0)",
        "hurwitz(3, 1, 1)",
    ],
)
def test_our_own_calls_come_back_from_sympy(text):
    there = exact(text)
    assert there.free_symbols <= {x}
    assert pickle.loads(pickle.dumps(there)) == there
    assert hf.is_zero(hf.parse(there) - hf.parse(text))


def test_sympy_evaluates_a_result():
    found = hf.series("zeta(x)", at=3, order=2).to_sympy()
    assert float(found.subs(x, 3.01)) == pytest.approx(float(mpmath.zeta(3.01)), abs=1e-6)
    with mpmath.workdps(60):
        slope = hf.limit("diff(zeta(x))", at=3).to_sympy().evalf(50)
        assert abs(slope - mpmath.zeta(3, derivative=1)) < 1e-49


def test_sympy_evaluates_the_function_of_a_pack_and_not_its_own_namesake():
    class Pack:
        @hookimpl
        def hardyfield_function_packs(self):
            def germ(field, *args):
                return field.constants.applied("gcd", *args)

            return {"means": lambda: [Function("gcd", germ, acb.agm, (2, 2))]}

    found = hf.Engine([Pack()]).limit("gcd(2, 4) + 1/x").to_sympy()
    assert float(found) == pytest.approx(float(mpmath.agm(2, 4)))


def test_a_parameter_takes_only_the_values_of_its_symbol():
    found = hf.limit(x ** (sympy.Symbol("a", odd=True) - 3))
    assert found.subs(a=3) == 1
    with pytest.raises(hf.ParseError, match="cannot be 2"):
        found.subs(a=2)
