"""The zero oracles side by side: no exact one is ever wrong, and each keeps to its limits."""

import sys

import mpmath
import pytest
import sympy
from flint import acb
from hypothesis import assume, given, settings
from hypothesis import strategies as st

import hardyfield as hf
from hardyfield.plugin import Function, hookimpl
from hardyfield_germs.germs.field import Field

EXACT = ["richardson", "calcium", "sympy"]
ALL = [*EXACT, "random"]
TOWER = "exp(exp(exp(exp(exp(3)))))"
DENESTED = "sqrt(5 + 2*sqrt(6)) - sqrt(2) - sqrt(3)"


def oracle(name, **options):
    (backend,) = Field(hf.Engine(zero=name, **options)._setup, real=False).backends("zero")
    return backend


def ask(name, text, **options):
    """The verdict, with None for a refusal."""
    try:
        return oracle(name, **options).is_zero(hf.parse(text))
    except (hf.UndecidedError, hf.UnsupportedError):
        return None


def numerically(text):
    """The value by mpmath through SymPy, which share nothing with the oracles' balls."""
    return sympy.sympify(text.replace("^", "**"), evaluate=False).evalf(60, maxn=200)


POSITIVE = st.recursive(
    st.sampled_from(["2", "3", "5/7", "pi", "E", "sqrt(2)", "log(3)", "cos(1)"]),
    lambda parts: st.builds(
        str.format,
        st.sampled_from(["({} + {})", "({}*{})", "({}/{})", "sqrt({})", "log(1 + {})", "atan({})"]),
        parts,
        parts,
    ),
    max_leaves=3,
)
IDENTITIES = [
    "exp(A + B) - exp(A)*exp(B)",
    "log(A^2 + A*B) - log(A) - log(A + B)",
    "sqrt(A + B + 2*sqrt(A*B)) - sqrt(A) - sqrt(B)",
    "cbrt(A^3 + 3*A^2*B + 3*A*B^2 + B^3) - A - B",
    "A^log(B) - B^log(A)",
    "sin(A + B) - sin(A)*cos(B) - cos(A)*sin(B)",
    "atan(A) + atan(1/A) - pi/2",
    "asinh(A) - acosh(sqrt(1 + A^2))",
    "exp(A/(A + B))*exp(B/(A + B)) - E",
    "log(-A) - log(A) - pi*I",
    "abs(A + B*I)^2 - A^2 - B^2",
]
TINY = ["10^(-40)", "-10^(-400)", "I*exp(-5000)", "(exp(exp(-4000)) - 1)", "exp(-exp(20))"]


def filled(identity, a, b):
    return identity.replace("A", f"({a})").replace("B", f"({b})")


hidden_zeros = st.builds(filled, st.sampled_from(IDENTITIES), POSITIVE, POSITIVE)


@pytest.mark.parametrize(("name", "examples"), [("richardson", 50), ("calcium", 30), ("sympy", 6)])
def test_no_exact_oracle_is_wrong(name, examples):
    verdicts = set()

    @settings(max_examples=examples)
    @given(hidden_zeros, st.sampled_from(TINY))
    def check(zero, tiny):
        verdicts.add((True, ask(name, zero, max_size=10_000)))
        verdicts.add((False, ask(name, f"{zero} + {tiny}", max_size=10_000)))

    check()
    right = {(True, True), (False, False)}
    assert right <= verdicts <= right | {(True, None), (False, None)}
    assert name != "richardson" or verdicts == right


COMPLEX = st.sampled_from(["-2", "3", "I", "-1 + I", "-1 - 2*I", "4*I", "-pi", "exp(3*I)", "1/2"])
OFF_BY_A_BRANCH = [
    "log(A*B) - log(A) - log(B)",
    "sqrt(A)*sqrt(B) - sqrt(A*B)",
    "log(exp(A*B)) - A*B",
    "cbrt(A^3) - A",
    "asin(sin(A + B)) - A - B",
    "acosh(cosh(A)) - A",
    "conjugate(log(A*B)) - log(conjugate(A*B))",
]


@settings(max_examples=40)
@given(st.builds(filled, st.sampled_from(OFF_BY_A_BRANCH), COMPLEX, COMPLEX))
def test_branches_are_principal(text):
    size = abs(complex(numerically(text)))
    assume(size < 1e-40 or size > 1e-3)
    # An exact zero over a tiny number keeps the first ball from answering.
    blurred = f"{text} + 10^100*({DENESTED})"
    assert ask("richardson", blurred) is (size < 1e-40)
    assert ask("calcium", blurred) in (None, size < 1e-40)


@pytest.mark.parametrize("name", ["asin", "acos", "atan", "asinh", "acosh", "atanh", "acot"])
@pytest.mark.parametrize("point", [2, -2, 2j, -2j, 0.5, -0.5j])
def test_values_on_the_cuts_are_mpmath_s(name, point):
    argument = f"({complex(point).real} + {complex(point).imag}*I)"
    value = complex(getattr(mpmath, name)(point))
    for part, expected in (("re", value.real), ("im", value.imag)):
        floor = f"floor(100*{part}({name}{argument}) + 1/2) - ({round(100 * expected)})"
        assert ask("richardson", floor) is True


@pytest.mark.parametrize("name", ALL)
def test_each_decides_plain_cases(name):
    assert ask(name, DENESTED) is True
    assert ask(name, "log(6) - log(2) - log(3)") is True
    assert ask(name, "exp(pi*sqrt(163)) - 640320^3 - 744") is False
    assert ask(name, f"{DENESTED} + 10^(-400)") is False
    assert ask(name, f"{DENESTED} + 1 - 1.{'0' * 200}1") is False


@pytest.mark.parametrize("name", ALL)
@pytest.mark.parametrize(
    "text",
    [
        f"exp({TOWER} + 1/{TOWER}) - exp({TOWER})",
        "exp(exp(-exp(20))) - 1",
        "(1 + 10^(-10^100))^2 - 1",
        "cos(10^(-10^9)) - 1",
    ],
)
def test_none_calls_a_tiny_number_zero(name, text):
    assert ask(name, text) is not True


@pytest.mark.parametrize(
    ("text", "options", "limit"),
    [
        ("sin(10^(-900)) - 10^(-900)", {"max_precision": 1024}, "max_precision is 1024"),
        ("(pi + E + 1)*(pi + E - 1) - (pi + E)^2 + 1", {"max_size": 2}, "max_size is 2"),
    ],
)
def test_richardson_names_the_constant_and_the_limit(text, options, limit):
    with pytest.raises(hf.UndecidedError, match=limit) as refusal:
        oracle("richardson", **options).is_zero(hf.parse(text))
    assert repr(hf.parse(text)) in str(refusal.value)
    assert ask("richardson", text) is not None


@pytest.mark.parametrize("text", [f"1/({DENESTED})", f"log({DENESTED})", "tan(acos(cos(1))*pi/2)"])
def test_richardson_finds_hidden_poles(text):
    with pytest.raises(hf.UndefinedError):
        ask("richardson", text)


def test_richardson_takes_any_function_that_has_balls():
    class Pack:
        @hookimpl
        def hardyfield_function_packs(self):
            def germ(field, z):
                return field.constants.applied("agm", z)

            return {"agm": lambda: [Function("agm", germ, acb.agm)]}

    engine = hf.Engine(plugins=[Pack()])
    assert engine.sign("agm(sqrt(5 + 2*sqrt(6)))^2 - agm(sqrt(2) + sqrt(3))^2") == 0
    assert engine.sign("agm(sqrt(5 + 2*sqrt(6))) - agm(sqrt(2) + sqrt(3) + 10^(-100))") == -1


def test_richardson_allows_that_an_unknown_value_is_zero():
    class Pack:
        @hookimpl
        def hardyfield_function_packs(self):
            def germ(field):
                return field.constants.applied("nought")

            return {"nought": lambda: [Function("nought", germ, lambda: acb.pi().sin(), (0, 0))]}

    engine = hf.Engine(plugins=[Pack()], max_precision=1024)
    with pytest.raises(hf.UndecidedError):
        engine.is_zero("nought*E - nought")


def test_richardson_leaves_powers_whole_once_they_have_used_up_the_budget():
    text = "(pi + sqrt(2) + sqrt(3))^40 - (pi + sqrt(5 + 2*sqrt(6)))^40"
    assert ask("richardson", text, max_size=500) is True


def test_a_result_that_trusted_random_is_heuristic():
    engine = hf.Engine(zero="random", sign="ball")
    trusting = engine.sign(DENESTED)
    assert trusting == 0
    assert trusting.certainty == "heuristic"
    assert engine.sign("pi - 3").certainty == "proved"
    assert hf.sign(DENESTED).certainty == "proved"
    germ = engine.is_zero("sqrt(x + sqrt(x^2 - 1)) - sqrt((x + 1)/2) - sqrt((x - 1)/2)")
    assert germ
    assert germ.certainty == "heuristic"


def test_random_errs_where_the_parts_give_no_warning():
    # Each step triples the number of digits that agree with π.
    near = hf.parse("3")
    for _ in range(6):
        near += hf.Expr("sin", (near,))
    assert oracle("random").is_zero(near - hf.parse("pi")) is True
    assert oracle("richardson").is_zero(near - hf.parse("pi")) is False


@pytest.mark.parametrize("seed", [0, 1])
@pytest.mark.parametrize(
    ("germ", "verdict"),
    [
        ("exp(1/u + u^-300) - exp(1/u)", False),
        ("exp(1/u + 1/v) - exp(1/u)", False),
        ("exp(u^-100) - 1 - u^-100", False),
        ("1/(exp(u^-100) - 1) + 1/(exp(-u^-100) - 1) + 1", True),
        ("exp(1/u + 1/v) - exp(1/u)*exp(1/v)", True),
        ("sqrt(1 - 2*u^9/v + u^18/v^2) - 1 + u^9/v", True),
        ("exp(1/u + u^(-10^9)) - exp(1/u)", None),
    ],
)
def test_random_tests_germs_in_independent_coordinates(germ, verdict, seed):
    assert oracle("random", seed=seed).is_zero_germ(hf.parse(germ), ["u", "v"]) is verdict


def test_calcium_says_when_it_is_unavailable(monkeypatch):
    monkeypatch.setitem(sys.modules, "flint.types._gr", None)
    with pytest.raises(hf.ConfigError, match="calcium is unavailable"):
        oracle("calcium")


@pytest.mark.parametrize("name", ["calcium", "sympy"])
@pytest.mark.parametrize(
    "text",
    [
        "10^(10^100) - 2^(10^100)*5^(10^100)",
        "(pi + E)^1000 - (E + pi)^1000",
        "2*cos(pi/1009)^2 - 1 - cos(2*pi/1009)",
        "(2^(1/1000))^2 - 2^(1/500)",
    ],
)
def test_libraries_are_not_given_what_would_stall_them(name, text):
    with pytest.raises(hf.UnsupportedError, match=f"too large for {name}"):
        oracle(name).is_zero(hf.parse(text))


def test_sympy_is_stopped_and_leaves_no_tracer():
    tracer = sys.gettrace()
    assert ask("sympy", "tan(3*pi/11) + 4*sin(2*pi/11) - sqrt(11)", max_size=100) is None
    assert sys.gettrace() is tracer


def test_a_chain_goes_on_after_a_refusal():
    assert ask("calcium", "acos(cos(1)) - 1") is None
    assert hf.Engine(zero="calcium,richardson").sign("acos(cos(1)) - 1") == 0
