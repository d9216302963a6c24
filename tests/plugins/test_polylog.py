"""polylog, erfinv and erfcinv. The conformance kit compares their expansions with Arb."""

import mpmath
import pytest

import hardyfield as hf


@pytest.mark.parametrize(
    "zero",
    [
        "polylog(2, 1/x) + polylog(2, 1 - 1/x) - pi^2/6 + log(1/x)*log(1 - 1/x)",
        "polylog(2, 1/3 + 1/x) + polylog(2, 2/3 - 1/x) - pi^2/6 + log(1/3 + 1/x)*log(2/3 - 1/x)",
        "polylog(2, 1/x) + polylog(2, 1/(1 - x)) + log(1 - 1/x)^2/2",
        "polylog(3, 1 - 1/x) + polylog(3, 1/x - 1) - polylog(3, (1 - 1/x)^2)/4",
        "polylog(s, 1/x) + polylog(s, -1/x) - 2^(1 - s)*polylog(s, 1/x^2)",
        "polylog(3, -2) - polylog(3, -1/2) + log(2)^3/6 + pi^2*log(2)/6",
        "x*diff(polylog(5/2, -x)) - polylog(3/2, -x)",
        "erfc(erfcinv(1/x)) - 1/x",
        "erfinv(erf(x)) - x",
        "erfinv(erf(1 + 1/x)) - 1 - 1/x",
    ],
)
def test_identities(zero):
    assert hf.is_zero(zero).value is True


PHI = (1 + mpmath.sqrt(5)) / 2


@pytest.mark.parametrize(
    ("order", "text", "z"),
    [
        *[(n, "1/2", 0.5) for n in (2, 3)],
        *[(n, "2", 2) for n in (2, 3)],
        *[(n, "-I", -1j) for n in (2, 3)],
        *[(n, "(3 - sqrt(5))/2", 2 - PHI) for n in (2, 3)],
        (2, "(sqrt(5) - 1)/2", PHI - 1),
        (2, "(1 - sqrt(5))/2", 1 - PHI),
        (2, "-(1 + sqrt(5))/2", -PHI),
        (2, "(1 + sqrt(5))/2", PHI),
        (2, "1 + I", 1 + 1j),
        (2, "(1 - I)/2", 0.5 - 0.5j),
        (4, "-1", -1),
    ],
)
def test_classical_values(order, text, z):
    value = hf.series(f"polylog({order}, {text})", at=0, order=0).to_sympy().removeO()
    assert "polylog" not in str(value)
    assert complex(value) == pytest.approx(complex(mpmath.polylog(order, z)))


@pytest.mark.parametrize(
    ("germ", "limit"),
    [
        ("polylog(5/2, -x)/polylog(3/2, -x)/log(x)", "2/5"),
        ("3^x*(polylog(x, 1/2) - 1/2 - 2^(-x)/4)", "1/8"),
        ("erfcinv(1/x)*(erfcinv(1/(2*x)) - erfcinv(1/x))", "log(2)/2"),
        ("x*sqrt(log(x))*(erfcinv(1/(x + 1)) - erfcinv(1/x))", "1/2"),
    ],
)
def test_limits(germ, limit):
    assert str(hf.limit(germ)) == limit


@pytest.mark.parametrize("germ", ["polylog(2, x)", "polylog(1/2, 1)", "erfinv(1)", "erfcinv(-1/x)"])
def test_outside_the_real_domain(germ):
    with pytest.raises(hf.UndefinedError):
        hf.limit(germ)


@pytest.mark.parametrize(
    ("germ", "limit"),
    [
        ("x*polylog(-2000, x)", "-1"),
        ("x*polylog(-2001, x)", "1"),
        ("polylog(-1002, 1 + 1/x)", "-oo"),
    ],
)
def test_a_negative_whole_order_has_no_cut(germ, limit):
    assert str(hf.limit(germ)) == limit


def test_a_parameter_may_be_a_negative_whole_order():
    assert str(hf.limit("polylog(a, x)", assume=["a < 0", "sin(pi*a) == 0"])) == "0"
