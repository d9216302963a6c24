"""The bounds of numerical expansions, against Arb on constants that it can still hold."""

import re
from itertools import pairwise
from random import Random

import pytest
from hypothesis import assume, given, settings
from hypothesis import strategies as st

import germs
import hardyfield as hf
from hardyfield.plugin import precision
from hardyfield_germs.germs.field import Field
from hardyfield_plugins.sign.tower.frame import Frame
from hardyfield_plugins.sign.tower.interference import InterferenceError
from hardyfield_plugins.sign.tower.moderate import Moderate
from hardyfield_plugins.sign.tower.reader import Reader

C = "exp(exp(exp(exp(exp(2)))))"


def at(text, constant):
    return re.sub(r"\bx\b", f"({constant})", text)


def truncations(text):
    """Pairs of a partial sum and an enclosure of the rest, in a frame where e^3 is huge."""
    engine = hf.Engine()
    field = Field(engine._setup)
    with precision(128):
        frame = Frame(field, Moderate(field), reach=2, length=16)
        frame.budget = 20_000
        value = Reader(frame).read(engine.parse(text))
        found = [(0, frame.dominance.size(value))]
        for extra in (0, 1, 2.5) if value.level else ():
            cut = frame.series.start(value, value.level) + extra
            series = frame.series.expand(value, value.level, cut)
            found.append((sum(c.expr * power.expr for power, c in series.terms), series.error))
    return found


def assert_enclosed(text, found):
    with germs.precision(2000):
        whole = germs.value(text)
        for partial, rest in found:
            enclosure = germs.value(rest.monomial.expr) * rest.ball
            assert (whole - germs.value(partial)).overlaps(enclosure), partial


@pytest.mark.parametrize(
    "text",
    [
        "exp(3/x)",
        "exp(1 - 3/x)",
        "log(1 - 3/x)",
        "(1 - 3/x)^(-5/2)",
        "(1 + 3/x)^pi",
        "sin(1 + 3/x)",
        "cos(3/x)",
        "atan(3/x)",
        "log(1 + 1/x)*exp(2/sqrt(x))/(1 - 1/x - exp(-x))",
        "gamma(x)",
        "erfc(x)",
    ],
)
def test_each_remainder_holds_where_it_is_far_from_negligible(text):
    text = at(text, "exp(3)")
    assert_enclosed(text, truncations(text))


@settings(max_examples=70)
@given(st.integers(0, 10**6), st.sampled_from(["exp(3)", "exp(5)", "exp(exp(3))"]))
def test_random_truncations_enclose_the_constant(seed, constant):
    text = at(germs.germ(Random(seed), 1), constant)
    with germs.precision(2000):
        whole = germs.value(text)
    assume(whole.is_finite() and whole.imag.is_zero())
    try:
        found = truncations(text)
    except InterferenceError:
        assume(False)
    assert_enclosed(text, found)


@settings(max_examples=25)
@given(st.integers(0, 10**6), st.sampled_from(["exp(300)", "exp(exp(6))"]), st.integers(1, 3))
def test_magnitudes_agree_with_arb(seed, constant, terms):
    text = at(germs.germ(Random(seed), 1), constant)
    found = hf.magnitude(text, terms=terms)
    with germs.precision(20_000):
        whole, parts = germs.value(text), [germs.value(term) for term in found.terms]
        assume(whole.is_finite())
        assert not abs(whole - sum(parts)) > germs.value(found.bound or 0).real
        assert not any(abs(b) > abs(a) for a, b in pairwise(parts))


@pytest.mark.parametrize(
    ("text", "size"),
    [
        ("0", "0"),
        ("-E", "-2.7183"),
        ("99999.9", "1.0000*10^5"),
        ("exp(1000)", "1.9701*10^434"),
        ("10^(-900)", "1.0000*10^(-900)"),
        ("exp(pi*sqrt(163)) - 640320^3 - 744", "-7.4993*10^(-13)"),
        ("exp(-10^6)", "10^(-10^5.6378)"),
        ("10^(10^100)", "10^(10^100.00)"),
        ("exp(exp(exp(exp(3))))", "10^(10^(10^8.3608))"),
        (f"-1/{C}", "-10^(-10^(10^702.40))"),
        (f"2 + sin({C})", "(2 ± 1.1)"),
    ],
)
def test_size(text, size):
    assert hf.magnitude(text).size == size


def test_terms_are_exact_and_the_bound_is_about_the_next():
    found = hf.magnitude(at("sqrt(x^2 + 1)", C), terms=2)
    for term, expected in zip(found.terms, ["x", "1/(2*x)"], strict=True):
        assert hf.is_zero(f"{term} - {at(expected, C)}")
    assert hf.is_zero(f"{found.bound} - 0.13/{C}^3")


def test_a_finite_expansion_has_no_bound():
    found = hf.magnitude(at("(x + 1)^2", C), terms=5)
    assert (len(found.terms), found.bound) == (3, None)


def test_an_expansion_stops_at_a_term_that_is_only_bounded():
    found = hf.magnitude(at("x + sin(x)", C))
    assert ([str(term) for term in found.terms], str(found.bound)) == ([C], "11/10")
