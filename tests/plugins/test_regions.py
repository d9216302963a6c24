"""The region solvers: what they decide, and that they are never wrong."""

import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor

import mpmath
import pytest
import sympy
from hypothesis import assume, given, settings
from hypothesis import strategies as st

import hardyfield as hf
from hardyfield.problems.reader import Reader
from hardyfield_germs.germs.field import Field

SETUP = hf.Engine()._setup
seeded = settings(derandomize=True, deadline=None, database=None, max_examples=60)


def is_inhabited(text, deadline=None):
    (solver,) = Field(SETUP, deadline=deadline).backends("regions")
    return solver.is_inhabited(Reader(SETUP).conditions(text.split(";")))


EMPTY = {
    "linear": ["a >= 1; a <= 1; a != 1", "a > b; b > c; c >= a", "a + b == 1; a == b; a != 1/2"],
    "polynomial": ["a >= 1; b > 1; a*b <= 1", "a^2 + b^2 < 1; a*b > 1/2", "a^1001 > 1; a < 1"],
    "algebraic": [
        "a^2 == 2; a^3 > 2*sqrt(2)",
        "a > 2^(1/3); a^3 < 2",
        "abs(a) + abs(b) < abs(a + b)",
        "Max(a, b) < Min(a, b)",
        "sign(a) == 1/2",
        "a == CRootOf(t^5 - t - 1, 0); a^5 != a + 1",
    ],
    "domain": ["1/a == 0", "sqrt(a) >= 0; a < 0", "log(a) != 5; a <= 0", "asin(a) > 0; a > 1"],
    "monotone": [
        "exp(a) > 2; a <= log(2)",
        "exp(a) < exp(b); a > b",
        "2^a > 8; a <= 3",
        "log(a) == 1; a != e",
        "atan(a) < atan(b); a > b",
    ],
    "tangent": [
        "exp(a) - 1 - a < 0",
        "exp(a) - 1 - a == 0; a != 0",
        "log(a) >= a",
        "exp(a) < e*a",
        "a*exp(a) < -1/2",
        "log(a) > sqrt(a)",
    ],
    "laws": [
        "exp(a + b) > exp(a)*exp(b)",
        "cosh(a) < 1",
        "log(a*b) != log(a) + log(b)",
        "log(a) + log(b) > 0; a*b < 1",
        "a > log(6); a < log(2) + log(3)",
    ],
    "constants": ["a > pi; a < 3.14159265358979323846", "a > 10^5000; a*a < 7"],
    "ranges": ["sin(a) > 1", "atan(a) >= pi/2", "cos(a) > 0; a > 2; a < 4", "a^b < 0; a > 0"],
    "congruence": ["frac(a) > frac(b); a == b", "gamma(a) < 0; a > 0"],
}
INHABITED = {
    "exact": ["a^2 + b^2 == 1; a > b; b > 1/2", "a^5 - a - 1 == 0; sqrt(a) > 1", "a > 10^5000"],
    "ball": ["a > pi; a < 3.1416", "log(a) < -50", "a > 1000; sin(a) > 0.99", "exp(a) < 3*a"],
    "boundary": ["exp(a) - 1 - a == 0", "exp(a) == 2; a >= log(2)", "(-2)^a == 4"],
    "solved": ["a^2 == pi; a < 0", "a^1000 == 2", "a^b == 2; b > 3", "sqrt(a) == b; b == log(3)"],
    "thin": ["a >= pi; a^2 <= pi^2", "a^2 == 2^(1/5) + 3^(1/7); a > 1"],
    "sign change": ["a*exp(a) == 1", "cos(a) == a", "a*b == pi; a + b == 4"],
}


@pytest.mark.parametrize("text", [text for texts in EMPTY.values() for text in texts])
def test_shown_empty(text):
    assert is_inhabited(text) is False


@pytest.mark.parametrize("text", [text for texts in INHABITED.values() for text in texts])
def test_shown_inhabited(text):
    assert is_inhabited(text) is True


@pytest.mark.parametrize(
    "text",
    [
        "floor(a) == 1/2",  # It changes sign at a jump.
        "tan(a) == 0; a > 1; a < 2",  # It changes sign at a pole.
        "sqrt(a) == -pi",  # Squaring gives a false solution.
        "sin(a) == 1 + 10^-60",
        "a > sin(1)^2 + cos(1)^2; a < 1",
    ],
)
def test_false_witnesses_are_refused(text):
    assert is_inhabited(text) is not True


@pytest.mark.parametrize(
    "text", ["exp(a + I*b) < 0; exp(a) > 3", "(a*I)^2 < -7", "a^b < 0", "a < exp(-exp(99)); a > 0"]
)
def test_what_is_not_understood_is_kept(text):
    assert is_inhabited(text) is not False


def _formulas():
    leaves = st.sampled_from(["a", "b", "a", "b", "1", "2", "(-3)", "(1/2)", "pi", "log(2)"])
    unary = ["exp({})", "log({})", "sqrt({})", "1/({})", "({})^2", "abs({})", "sin({})", "atan({})"]
    binary = ["({} + {})", "({} - {})", "({})*({})", "Max({}, {})", "abs({})^({})"]
    return st.recursive(
        leaves,
        lambda inner: (
            st.builds(str.format, st.sampled_from(unary), inner)
            | st.builds(str.format, st.sampled_from(binary), inner, inner)
        ),
        max_leaves=4,
    )


def _real_value(text):
    """By mpmath, or None unless every part is real and of moderate size."""
    context = mpmath.mp.clone()
    context.dps = 50
    functions = {"Abs": abs, "Max": max, "Pow": context.power, "E": context.e, "pi": context.pi}
    functions |= {"Add": lambda *v: context.fsum(v), "Mul": lambda *v: context.fprod(v)}
    values = {}
    for node in hf.parse(text).nodes():
        if node.is_number:
            value = context.mpf(sympy.Rational(str(node.value)))
        else:
            function = functions.get(node.head) or getattr(context, node.head)
            try:
                value = function(*[values[arg] for arg in node.args])
            except ZeroDivisionError:
                return None
        if not isinstance(value, context.mpf) or not 1e-20 < abs(value) < 1e4:
            return None
        values[node] = value
    return value


COORDINATES = st.sampled_from(["1", "-1", "3", "1/3", "-7/2", "sqrt(2)", "log(2)", "pi", "1/e"])


@seeded
@given(
    st.lists(st.tuples(_formulas(), st.sampled_from(["==", ">=", "<=", "strict"])), max_size=3),
    COORDINATES,
    COORDINATES,
)
def test_a_system_with_a_solution_is_never_empty(claims, a, b):
    point = {"a": hf.parse(a), "b": hf.parse(b)}
    conditions = []
    for formula, relation in claims:
        there = repr(hf.parse(formula).substitute(point))
        value = _real_value(there)
        if value is not None and relation == "strict":
            conditions.append(f"{formula} {'>' if value > 0 else '<'} 0")
        elif value is not None:
            conditions.append(f"{formula} {relation} {there}")
    assume(conditions)
    assert is_inhabited(";".join(conditions)) is not False


CONTRADICTIONS = [
    "({f})^2 + ({g})^2 < 2*({f})*({g})",
    "exp({f}) == exp({g}); ({f})^3 != ({g})^3",
    "sin(2*({f})) > 2*sin({f})*cos({f})",
    "sqrt({f}) == -1 - abs({g})",
    "log({f}) == {g}; ({f})^3 <= 0",
    "({f})/({g}) == 1; sinh({f}) > sinh({g})",
    "floor({f}) + floor({g}) == 1/3",
    "1/({f}) + ({f}) == 1",
]


@seeded
@given(st.sampled_from(CONTRADICTIONS), _formulas(), _formulas())
def test_a_contradiction_is_never_inhabited(contradiction, f, g):
    assert is_inhabited(contradiction.format(f=f, g=g)) is not True


def test_the_deadline_is_kept():
    with pytest.raises(hf.TimeLimitError):
        is_inhabited("a^2 < 0", deadline=0)


def test_threads_agree():
    texts = EMPTY["tangent"] + INHABITED["sign change"]
    with ThreadPoolExecutor(3) as pool:
        assert list(pool.map(is_inhabited, texts * 2)) == [*map(is_inhabited, texts)] * 2


def test_linear_conditions_do_not_import_z3():
    script = (
        "import sys, hardyfield as hf;"
        "assert isinstance(hf.limit('x^a*log(x)^(a - b)'), hf.Cases);"
        "assert 'z3' not in sys.modules"
    )
    subprocess.run([sys.executable, "-c", script], check=True)


def test_the_weak_form_keeps_an_empty_region():
    problem = "x^(exp(a) - 1 - a)"
    assert [case.inhabited for case in hf.limit(problem).cases] == [True, True]
    weak = hf.Engine(regions="weak").limit(problem)
    assert [case.inhabited for case in weak.cases] == [False] * 3
