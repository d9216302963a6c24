"""Definite integrals at the edges of each method's hypotheses."""

import mpmath
import pytest
import sympy

import hardyfield as hf
from hardyfield.errors import TimeLimitError
from hardyfield_germs.germs.field import Field
from hardyfield_plugins.integrals import quadrature

mp = mpmath.mp.clone()
mp.dps = 25
ZERO = {"at": 0, "side": "+"}


def number(result, x=0):
    return complex(sympy.sympify(result).subs("x", x).evalf(20))


def summed(result, x):
    return sum(number(str(own).replace("^", "**"), x) for own in result.terms)


def test_a_slower_factor_of_a_faster_part_is_not_dropped():
    f = "exp(-x*t)*log(t)^2/(1 + t) + exp(-log(log(x))*t)*log(x)/x/(1 + t^3)"
    with pytest.raises(hf.UnsupportedError, match="two scales"):
        hf.leading_term(f"integral({f}, t, 0, 1)")


def test_a_base_that_tends_to_zero_everywhere_is_no_division_by_zero():
    found = hf.limit("integral(sqrt(exp(x) - exp(x*t)), t, 0, 1/2)/sqrt(x)", **ZERO)
    assert hf.is_zero(f"{found} - (2/3 - sqrt(2)/6)")
    with pytest.raises(hf.UnsupportedError):
        hf.limit("integral(Ei(exp(x) - exp(x*t)), t, 0, 1/2)", **ZERO)


def test_the_pendulum_has_the_series_of_its_elliptic_integral():
    found = hf.expand("integral(1/sqrt(cos(t) - cos(x)), t, -x, x)", terms=3, **ZERO)
    wanted = mp.sqrt(8) * mp.ellipk(mp.sin(0.05) ** 2)
    assert summed(found, 0.1) == pytest.approx(complex(wanted), rel=1e-9)


@pytest.mark.parametrize(
    "base", ["1 - t^2 + x*(1 - t^4) + x^2*t^7", "(1 - t)^2 + x*(1 - t^4) + x^3*(1 - t^5)"]
)
def test_a_base_with_a_layer_is_not_taken_for_regular(base):
    with pytest.raises(hf.UnsupportedError):
        hf.expand(f"integral(({base})^(-1/4), t, 0, 1)", terms=3, **ZERO)


def test_a_peak_without_a_closed_form():
    found = hf.expand("integral(exp(x*t*sin(t)), t, 0, pi)", terms=2).approx(15)
    wanted = mp.quad(lambda t: mp.exp(200 * t * mp.sin(t)), mp.linspace(0, mp.pi, 30))
    assert summed(found, 200) == pytest.approx(complex(wanted), rel=1e-5)


def test_a_complex_pole_that_nears_the_path():
    found = hf.limit("integral(exp(t)/(t - 1 + I*x), t, 0, 2)", **ZERO)
    assert hf.is_zero(f"{found} - E*(Ei(1) - Ei(-1) - I*pi)")
    with pytest.raises(hf.UndefinedError, match="t = pi"):
        hf.limit("integral(1/(1 + exp(I*t)), t, 0, 2*pi)")


@pytest.mark.parametrize(
    ("integral", "value"),
    [
        ("sin(t)/(1 + t^2), t, 0, oo", 0.646761122779130),
        ("t*cos(2*t)/(4 + t^2)^2, t, 0, oo", -0.0164744144411691),
        ("exp(-(t - 100)^2)/(1 + t^2), t, 0, oo", 0.000177254246916050),
    ],
)
def test_sympy_gets_a_constant_right(integral, value):
    assert number(hf.limit(f"integral({integral})")) == pytest.approx(value, rel=1e-12)


def test_quadrature_stops_when_the_time_is_up(monkeypatch):
    tick, evaluate, calls = Field.tick, quadrature._Integrator._analytic, []

    def counted(*arguments):
        calls.append(1)
        return evaluate(*arguments)

    def expiring(field):
        if len(calls) >= 4:
            raise TimeLimitError("the time is up")
        tick(field)

    monkeypatch.setattr(quadrature._Integrator, "_analytic", counted)
    monkeypatch.setattr(Field, "tick", expiring)
    with pytest.raises(TimeLimitError):
        hf.limit("x*(integral(cos(41*t^3)/(1 + t^7), t, 0, 1) - 1/9)")
    assert len(calls) == 4


def test_mirror_images_of_a_lone_peak_are_level():
    both, one = (f"integral(exp(x*t*sin(t)), t, {low}, pi)" for low in ("-pi", 0))
    found = hf.leading_term(both).approx(15), hf.leading_term(one).approx(15)
    assert number(found[0], 3) == pytest.approx(2 * number(found[1], 3))


def test_an_error_names_the_integral_as_it_was_given():
    with pytest.raises(hf.UndefinedError, match=r"negative germ in integral\(sqrt\(cos"):
        hf.limit("integral(sqrt(cos(x) - cos(t)), t, 0, x)", **ZERO)
