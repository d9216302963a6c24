"""Functions at centres that oscillate, the shipped ones and those of a pack that ignores waves."""

from math import factorial

import mpmath
import pytest
import sympy
from flint import acb, fmpq

import hardyfield as hf
from hardyfield.plugin import (
    Field,
    FormalAtom,
    Function,
    Germ,
    LocalFunction,
    Substitution,
    call,
    hookimpl,
    reciprocal,
)

REFUSALS = (hf.UndecidedError, hf.UnsupportedError)


class Geometric(LocalFunction):
    """1/(c + ε). It declares no flags."""

    def __init__(self, field, c):
        super().__init__(field)
        self.c = c

    def coefficient(self, k):
        return self.field.constants.power(self.c, -k - 1) * (-1) ** k

    def derivative(self, small):
        return -self(small) * self(small)

    def expression(self, argument, order):
        return 1 / (argument + self.field.expr(self.c))


def pole(field, z):
    c, scale = field.limit(z)
    if scale.factors or field.is_zero(c):
        return field.divide(1, z)
    return field.local(Geometric, c)(z - c)


def careless(field, z):
    """It does not even ask where the pole is."""
    c, _ = field.limit(z)
    return field.local(Geometric, c)(z - c)


def hidden(field, z):
    """exp(z), with the centre in a closure."""
    c, _ = field.limit(z)

    class Near(LocalFunction):
        def coefficient(self, k):
            return field.constants.exp(c) * fmpq(1, factorial(k))

        def derivative(self, small):
            return self(small)

        def expression(self, argument, order):
            return call("exp", argument + field.expr(c))

    return Near(field)(z - c)


def spike(field, z):
    """1 at 0, and 0 elsewhere."""
    return int(field.is_zero(z))


def unreal(field, z):
    return int(not field.is_real(z))


def far(field, z):
    """0 for a large argument: the limit of exp(-z²)."""
    if not field.limit(z)[1].factors:
        raise hf.UnsupportedError("only at infinity")
    return 0


class Quotient(FormalAtom):
    """1/(c·x), for a constant c."""

    def __init__(self, field, c):
        super().__init__(field, (), field.x.level)
        self.c = c

    def terms(self, grading):
        yield 1, reciprocal(self.c)

    def derivative(self, derive):
        return self.field.divide(-self.power(), self.field.x)

    def expression(self, writer):
        return 1 / writer.write(self.field.x * self.c)


def formal(field, c):
    assert not isinstance(c, Germ)
    return field.atom(Quotient, c).power()


def opaque(field, z):
    """1/z, with some value at 0, and left as a call at constants."""
    return pole(field, z) if isinstance(z, Germ) else field.constants.applied("opaque", z)


class Doubling(Substitution):
    def element(self, element, exponent):
        return self.field.power(self.field.x * 2, exponent)


class Shifted(LocalFunction):
    """c + ε, for the limit c of the germ that it is made from."""

    def __init__(self, field, z):
        super().__init__(field)
        self.z = z

    def coefficient(self, k):
        return int(k == 1) if k else self.field.limit(self.z)[0]

    def derivative(self, small):
        return 1

    def expression(self, argument, order):
        return argument + self.field.expr(self.coefficient(0))


def empty(field, z):
    """1 at 0, and 0 elsewhere, by the expansion."""
    return int(not any(True for _ in field.expansion(z)))


def itself(field, z):
    """1 if the field can be told and keyed by, and keeps what is stored on it."""
    field.note = 1
    kept = z.field.note
    del field.note
    same = {z.field: 1}.get(field) and z.field == field
    return int(isinstance(field, Field) and same and kept and not hasattr(field, "note"))


class Naive:
    @hookimpl
    def hardyfield_function_packs(self):
        return {
            "naive": lambda: [
                *[Function(f.__name__, f) for f in (pole, careless, hidden, spike, unreal, far)],
                *[Function(f.__name__, f) for f in (formal, empty, itself)],
                Function("doubled", lambda f, z: Doubling(f)(z)),
                Function("shifted", lambda f, z: f.local(Shifted, z)(z - f.limit(z)[0])),
                Function("over", lambda f, a, c: a * reciprocal(c), arity=(2, 2)),
                Function(
                    "scaled", lambda f, a, c: a * f.constants.applied("kept", c), arity=(2, 2)
                ),
                Function("opaque", opaque),
                Function("kept", lambda f, c: f.constants.applied("kept", c), acb.gamma),
                Function("inner", lambda f, z: pole(f, f.apply("sin", z))),
                Function("lazily", lambda e, c: spike(e.field, e(c.args[0])), lazy=True),
                Function("misused", lambda f, z: f.local(Geometric, 1)(z)),
                Function("near", lambda f, z: f.exp_small(z)),
                Function("inverted", lambda f, c: f.atom(Quotient, c).power(-1)),
                Function("trusted", spike, waves=True),
            ]
        }


@pytest.fixture(scope="module")
def naive():
    return hf.Engine(plugins=[Naive()])


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("x*diff(pole(2 + sin(x) + 1/x) - 1/(2 + sin(x))) - 2*cos(x)/(2 + sin(x))^3", "0"),
        ("diff(pole(3 + sin(x) + cos(2*x) + 1/x) - 1/(3 + sin(x) + cos(2*x)))", "0"),
        ("diff(diff(pole(2 + sin(x) + 1/x) - 1/(2 + sin(x))))", "0"),
        ("diff(hidden(sin(x) + 1/x)) - cos(x)*exp(sin(x))", "0"),
        ("spike(2 + sin(x))", "0"),
        ("unreal(I*(2 + sin(x)))", "1"),
        ("far(x*(2 + sin(x)))", "0"),
        ("kept(2 + sin(x))/x", "0"),
        ("x*formal(2 + sin(x))*(2 + sin(x))", "1"),
        ("inverted(2)/x", "2"),
        ("trusted(sin(x))", "0"),
        ("itself(x)", "1"),
        ("doubled(x + 1/x)/x", "2"),
        ("diff(shifted(sin(x) + 1/x)) - cos(x)", "0"),
        ("over(a, 2 + sin(x))/x", "0"),
    ],
)
def test_a_pack_that_ignores_waves_is_right_where_it_is_regular(naive, text, expected):
    assert str(naive.limit(text)) == expected


@pytest.mark.parametrize(
    "text",
    [
        "pole(sin(x) + 1/x^2)/x",
        "careless(sin(x) + 1/x^2)/x",
        "careless(exp(I*x) + 1 + 1/x^2)/x",
        "spike(sin(x))",
        "spike(sin(x)/x)",
        "unreal(1 + I*sin(x))",
        "far(x*sin(x))",
        "kept(sin(x))/x",
        "inner(x + 1/x)/x",
        "lazily(sin(x))",
        "formal(sin(x))",
        "x*diff(formal(2 + sin(x)))",
        "misused(1 + 1/x)",
        "misused(sin(x))",
        "near(1 + 1/x)",
        "empty(sin(x)/x)",
        "doubled(sin(x)) - sin(x)",
        "over(exp(a), 1 + sin(x))/x",
        "over(exp(a), sin(x))/x",
        "scaled(exp(a), sin(x))/x",
    ],
)
def test_a_pack_that_ignores_waves_is_refused_elsewhere(naive, text):
    with pytest.raises(REFUSALS):
        naive.expand(text, terms=1)


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("diff(gamma(2 + sin(x)))/x", "0"),
        ("diff(erf(sin(x)))/x", "0"),
        ("gamma(2 + I*sin(x))/x", "0"),
        ("gamma(-1/2 + I*sin(x))/x", "0"),
        ("li(3 + exp(I*x) + 1/x)/x", "0"),
        ("gamma(-1/2 + sin(x)/x)", "-2*sqrt(pi)"),
        ("digamma(x*(1 + I*sin(x)))/log(x)", "1"),
        ("LambertW(x + sin(x))/log(x)", "1"),
        ("erf(a*sin(x))/x", "0"),
        ("x^2*diff(x^(2 + sin(x))*zeta(3 + sin(x), x) - 1/(2 + sin(x))) - cos(x)/12", "-1/2"),
        ("atan(a*sin(x))/x", "0"),
        ("binomial(-2, floor(x))/x^2", "0"),
        ("binomial(-floor(x), floor(x))/5^x", "0"),
        ("zeta(-1/2, I/x)", "zeta(-1/2)"),
        ("zeta(log(4)/log(2) - 2, 1 + 1/x)", "-1/2"),
    ],
)
def test_limits(text, expected):
    assert str(hf.limit(text)) == expected


@pytest.mark.parametrize(
    "text",
    [
        "x*diff(erf(sin(x) + 1/x) - erf(sin(x)))",
        "x^2*diff(x^(2 + sin(x))*zeta(3 + sin(x), x) - 1/(2 + sin(x)))",
        "gamma(exp(I*x) + 1/x^2)/x",
        "digamma(I*sin(x) + 1/x^2)/x",
    ],
)
def test_no_limit(text):
    with pytest.raises(hf.NoLimitError):
        hf.limit(text)


@pytest.mark.parametrize(
    "text",
    [
        "polygamma(2, x*(-1 + I*sin(x)))",
        "zeta(2, -x + I*x*sin(x)^2)",
        "LambertW(-2 + I*sin(x) + I/x) - LambertW(-2 + I*sin(x))",
        "loggamma(-1/2 + I*sin(x) + I/x) - loggamma(-1/2 + I*sin(x))",
        "Ci(-2 + I*sin(x) + I/x) - Ci(-2 + I*sin(x))",
        "integral(exp(-x^(3 + sin(x))))",
    ],
)
def test_a_centre_on_a_pole_or_cut_has_no_expansion(text):
    with pytest.raises(REFUSALS):
        hf.expand(text, terms=1)


@pytest.mark.parametrize(
    "text",
    [
        "diff(erf(sin(x) + 1/x)) - 2/sqrt(pi)*exp(-(sin(x) + 1/x)^2)*(cos(x) - 1/x^2)",
        "diff(loggamma(2 + sin(x) + 1/x)) - digamma(2 + sin(x) + 1/x)*(cos(x) - 1/x^2)",
        "diff(atan(sin(x))) - cos(x)/(1 + sin(x)^2)",
    ],
)
def test_the_chain_rule_is_proved(text):
    assert hf.is_zero(text)


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("x*Si(#)", "0"),
        ("x*Shi(I*#)", "0"),
        ("x*erf(I*#)", "0"),
        ("x*zeta(# - 2)", "0"),
        ("x*zeta(# - 2 + 1/x) + zeta(3)/(4*pi^2)", "0"),
        ("zeta(x, 1 + #)", "1"),
        ("harmonic(x, #)/x", "1"),
        ("x*harmonic(#, 1/2)", "0"),
        ("LambertW(-1/x, # - 1)/log(x)", "-1"),
    ],
)
def test_a_centre_may_hide_an_integer(text, expected):
    assert str(hf.limit(text.replace("#", "(atan(1/2) + atan(1/3) - pi/4)"))) == expected


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("diff(Si(#))", "0"),
        ("diff(Shi(#/x) + x)", "1"),
        ("diff(LambertW(#))", "0"),
        ("harmonic(x, 1 + #)/log(x)", "1"),
    ],
)
def test_a_germ_may_hide_a_zero(text, expected):
    assert str(hf.limit(text.replace("#", "((x + 1)^2/(x^2 + 2*x + 1) - 1)"))) == expected


def test_a_rewritten_form_may_divide_by_a_hidden_zero():
    zero = "(sqrt((sqrt(2) + sqrt(3))/sqrt(5 + 2*sqrt(6))) - 1)"
    assert hf.is_zero(f"factorial(1 - {zero}/x) - 1")


def test_a_call_at_a_parameter_times_a_wave_must_be_continuous(naive):
    with pytest.raises(REFUSALS):
        naive.limit("opaque(exp(a)*sin(x))/x")


def test_conjugation_keeps_the_branch_of_lambert_off_the_cut():
    centre = "1 + I*(atan(1/2) + atan(1/3) - pi/4)"
    written = str(hf.expand(f"exp(exp(x)*Abs(LambertW({centre} + 1/x) + I))", terms=1))
    assert "LambertW" in written
    assert ", -1)" not in written


def zeta_derivative(s, a, k):
    return mpmath.zeta(s, a, int(k))


@pytest.mark.parametrize(
    "text",
    [
        "erfi(sin(x) + 1/x)",
        "erf(exp(I*x) + 1/x)",
        "gamma(2 + sin(x) + 1/x)",
        "gamma(2 + I*sin(x) + 1/x)",
        "digamma(-3/2 + I*sin(x) + 1/x)",
        "gamma(-1/2 + sin(x)/4 + 1/x)",
        "polygamma(1, 2 + cos(x) + sin(x)/x)",
        "Ei(2 + sin(x) + 1/x)",
        "Ei(-2 + sin(x) + 1/x)",
        "Si(2 + sin(x) + 1/x)",
        "Chi(2 + sin(x) + 1/x)",
        "zeta(3 + sin(x) + 1/x)",
        "zeta(5/2, 2 + sin(x) + 1/x)",
        "LambertW(2 + sin(x) + 1/x)",
    ],
)
def test_derivatives_against_numerical_differentiation(text):
    x, modules = sympy.Symbol("x"), [{"hurwitz": zeta_derivative}, "mpmath"]
    terms = str(hf.expand(f"diff({text})", terms=2)).rsplit(" + ", 1)[0]
    exact, found = (sympy.lambdify(x, sympy.sympify(t), modules) for t in (text, terms))
    with mpmath.workdps(30):
        for point in map(mpmath.mpf, (10**6, 10**6 + 2)):
            assert abs(mpmath.diff(exact, point) - found(point)) < 1e-9
