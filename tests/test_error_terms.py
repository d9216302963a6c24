"""Error terms: each claim must hold for every function that an operand's error term allows."""

import operator
from dataclasses import replace
from random import Random

import mpmath
import pytest
import sympy

import hardyfield as hf
from hardyfield.results.expansion import ErrorTerm
from hardyfield.results.rendering import Remainder
from hardyfield_germs.germs.evaluator import Evaluator
from hardyfield_germs.germs.field import Field
from hardyfield_plugins.operations.error_terms import Bound, Estimate
from hardyfield_plugins.operations.estimator import Estimator

X = sympy.Symbol("x")
REFUSALS = (hf.UndecidedError, hf.UnsupportedError)

# Functions that are O(1), by whether they are real and steady.
MEMBERS = {
    (True, True): ["3", "-2", "x**-2", "-1/sqrt(log(x))"],
    (True, False): ["3*sin(x)", "2 + cos(x**2)", "sin(x**3)/sqrt(log(x))"],
    (False, True): ["2*I", "-I", "-1 - I/x", "(1 + I)/sqrt(log(x))"],
    (False, False): ["2*exp(I*x)", "I*sin(x)"],
}
KNOWN = ["0", "1", "-1", "1/2", "-2 + 1/x", "1/x", "-1/x", "1 - 1/x", "x", "-x", "log(x)"]
KNOWN += ["I + 1/x", "-2 + I/x", "2*I", "I*log(x)", "2 + sin(x)", "sin(x)", "1 + sin(x)/x"]
SIZES = ["1", "1/log(x)", "1/x", "1/x^2", "1/x^2", "x^(-5/2)", "sqrt(x)"]
NAMES = "exp log sqrt sin cos tan sec sinh tanh asin acos atan acot asinh acosh atanh"
NAMES += " Abs sign re im conjugate floor ceiling frac gamma loggamma erf Ei Si LambertW"
POWERS = ["2", "3", "-1", "1/2", "-3/2", "1 + I", "1/x"]


def uncertain(known, kind, size, real=True, steady=True):
    """An expansion at infinity of which nothing is known but this."""
    error = ErrorTerm(Remainder(kind, hf.parse(size), hf.parse(size)), real, steady)
    return replace(hf.expand("1"), terms=(hf.parse(known),), _error=error)


def operand(random):
    """An expansion, and one of the functions that it may stand for."""
    known, size, kind = random.choice(KNOWN), random.choice(SIZES), random.choice("OoΘ")
    real, steady = random.random() < 0.6, random.random() < 0.6
    pool = [m for (r, s), own in MEMBERS.items() if r >= real and s >= steady for m in own]
    member = f"({random.choice(pool)})" + ("" if kind == "O" else "/sqrt(log(x))")
    found = uncertain(known, "O" if kind == "O" else "o", size, real, steady)
    if kind == "Θ":
        first = hf.parse(f"{random.choice([2, -3])}*{size}")
        rest = found.remainder._replace(kind="Theta")
        found = replace(found, _error=found._error._replace(remainder=rest, first=first))
        known = f"{known} + {first}"
    return found, sympy.sympify(f"{known} + {member}*{size}")


def numerical(expr):
    # Python's own 1j would bring double precision with it.
    unit = sympy.Dummy()
    f = sympy.lambdify([X, unit], sympy.sympify(expr).xreplace({sympy.I: unit}), "mpmath")
    return lambda x: f(x, mpmath.j)


def function(name):
    own = {"Abs": abs, "ceiling": mpmath.ceil, "conjugate": mpmath.conj}
    return own.get(name) or getattr(mpmath, name.lower())


def calculation(random):
    """What was done, its result, and the true value as a function of x."""
    (a, f), (b, g) = operand(random), operand(random)
    way = random.choice(["apply"] * 5 + ["binary", "binary", "power", "diff"])
    if way == "apply":
        name, inner = random.choice(NAMES.split()), numerical(f)
        return (name, a, f), lambda: a.apply(name), lambda x: function(name)(inner(x))
    if way == "diff":
        return (way, a, f), a.diff, numerical(f.diff(X))
    if way == "power":
        b = random.choice(POWERS)
        g = sympy.sympify(b)
    op = getattr(operator, "pow" if way == "power" else random.choice(["sub", "mul", "truediv"]))
    left, right = numerical(f), numerical(g)
    return (op, a, b, f, g), lambda: op(a, b), lambda x: op(mpmath.mpmathify(left(x)), right(x))


def holds(found, truth):
    """Whether the error, over its monomial, does between 10^9 and 10^60 what its kind says."""
    known = numerical(found.to_sympy())
    size = numerical(1 if found.exact else found.remainder.monomial.to_sympy())

    def ratios(start):
        for x in (mpmath.mpf(start) + mpmath.mpf(k) * 7 / 9 for k in range(1, 9)):
            error = abs(truth(x) - known(x))
            yield 0 if error <= abs(known(x)) * 1e-280 else error / abs(size(x))

    with mpmath.workdps(400):
        near, far = list(ratios(10**9)), list(ratios(10**60))
    if found.exact:
        return max(far) < 1e-280
    if found.remainder.kind == "o":
        return max(far) <= 0.9 * max(near)
    bounded = max(far) <= max(1.5 * max(near), 10)
    return bounded and (found.remainder.kind == "O" or min(far) >= min(near) / 5 > 0)


@pytest.mark.parametrize("seed", range(3))
def test_a_claim_holds_for_members_of_the_error_class(seed):
    random, answered = Random(seed), 0
    for _ in range(30):
        case, calculate, truth = calculation(random)
        try:
            found = calculate()
        except REFUSALS:
            continue
        answered += 1
        assert holds(found, truth), (case, found)
    assert answered >= 12


@pytest.mark.parametrize(
    ("claim", "truth"),
    [
        (("0", "O", "1/x"), "log(x)/x"),
        (("0", "o", "1/x"), "sin(x)/x"),
        (("1", "Theta", "1/x"), "1 + 1/x**2"),
    ],
)
def test_the_numerical_check_rejects_a_false_claim(claim, truth):
    assert not holds(uncertain(*claim), numerical(sympy.sympify(truth)))


@pytest.mark.parametrize(
    ("name", "argument", "shown"),
    [
        ("cos", ("1/x", "O", "1/x^3"), "1 - 1/(2*x^2) + O(1/x^4)"),
        ("cos", ("0", "o", "1"), "1 + o(1)"),
        ("sin", ("x", "O", "1/x"), "sin(x) + O(1/x)"),
        ("sin", ("0", "O", "x"), "O(1)"),
        ("exp", ("-x", "O", "log(x)"), "o(exp(-x/2))"),
        ("asin", ("1", "O", "1/x"), "pi/2 + O(1/sqrt(x))"),
        ("atan", ("sin(x)", "O", "1/x", True, False), "atan(sin(x)) + O(1/x)"),
        ("gamma", ("1/x", "O", "1/x^2", False), "x + O(1)"),
        ("loggamma", ("x", "O", "1"), "(log(x) - 1)*x + O(log(x))"),
        ("digamma", ("I*x", "O", "1", False), "log(x) + I*pi/2 + O(1/x)"),
        ("sign", ("1/x", "o", "1/x"), "1"),
        ("sign", ("0", "o", "1"), "O(1)"),
        ("floor", ("1 - 1/x", "o", "1/x"), "0"),
        ("floor", ("x", "o", "1"), "x + O(1)"),
        ("diff", ("1", "o", "1"), "o(1/x)"),
        ("integral", ("1/x", "o", "1/x^2", False, False), "log(x) + o(1/x)"),
        ("integral", ("1", "O", "1/x", True, False), "x + O(log(x))"),
    ],
)
def test_rules_are_sharp(name, argument, shown):
    assert str(uncertain(*argument).apply(name)) == shown


@pytest.mark.parametrize(
    ("name", "argument"),
    [
        ("log", ("1/x", "O", "1/x")),
        ("log", ("-1 + I/x", "O", "1/x", False)),
        ("atan", ("2*I", "o", "1")),
        ("asin", ("2", "o", "1", False)),
        ("Ei", ("-1", "o", "1", False)),
        ("loggamma", ("-1/2", "o", "1", False)),
        ("gamma", ("-1", "o", "1")),
        ("gamma", ("x", "O", "1")),
        ("digamma", ("-x", "o", "1", False)),
        ("tan", ("x", "O", "1/x")),
        ("sin", ("0", "O", "x", False)),
        ("exp", ("x", "o", "x")),
        ("diff", ("1", "O", "1/x", True, False)),
    ],
)
def test_an_error_that_may_reach_a_pole_or_a_cut_or_grow_is_refused(name, argument):
    with pytest.raises(REFUSALS, match="error term"):
        uncertain(*argument).apply(name)


@pytest.mark.parametrize(
    ("text", "known", "size"),
    [
        ("u - u", "0", "1/x^2"),
        ("(1 + 1/x + u)^x", "(1 + 1/x)^x", "1/x"),
        ("x*sin(1/x + u)", "x*sin(1/x)", "1/x"),
        ("Max(1 + u, 1, 1/x + u)", "1", "1/x^2"),
        ("Min(1 + u, 1/x + u/x)", "1/x", "1/x^3"),
        ("polygamma(2, x + u)", "polygamma(2, x)", "1/x^5"),
        ("log(x, 2 + u)", "log2(x)", "log(x)/x^2"),
        ("diff(x^2*integral(u))", "0", "1"),
    ],
)
def test_a_whole_tree_is_estimated(text, known, size):
    field = Field(hf.Engine()._setup)
    evaluate = Evaluator(field, "x", field.x)

    def big_o(text):
        return Bound("O", field.leading(evaluate(hf.parse(text)))[1])

    leaves = {hf.parse("u"): Estimate(0, big_o("1/x^2"), real=True, steady=True)}
    found = Estimator(evaluate)(hf.parse(text), leaves)
    assert field.is_zero(found.value - evaluate(hf.parse(known)))
    assert found.bound == big_o(size)


def test_a_small_error_may_be_as_slow_as_it_likes():
    assert str(uncertain("0", "o", "1") ** 2) == "o(1)"


def test_zero_has_the_powers_whose_sign_is_known():
    assert str(0 ** uncertain("1", "o", "1")) == "0"
    with pytest.raises(hf.UndecidedError, match="exponent"):
        0 ** uncertain("0", "o", "1")


def test_an_exponent_that_is_a_hidden_zero_is_zero():
    size = "x^(sqrt(3 + 2*sqrt(2)) - sqrt(2) - 1)"
    assert str(uncertain("x", "O", size).diff()) == "1 + o(1/x)"


def test_merged_regions_keep_only_what_they_share():
    found = hf.series("1 + sign(a)*x", order=0, assume="a != 0")
    assert (str(found), str(found - hf.series("x", order=0))) == ("1 + Θ(x)", "1 + O(x)")


def test_two_sides_keep_only_what_they_share():
    corner, line = (hf.series(text, order=0, side="both") for text in ("1 + Abs(x)", "x"))
    assert str(corner + line) == "1 + O(x)"


def test_going_on_keeps_a_series_complex():
    found = hf.series("log(x - 1)", order=1)
    assert str(found.more()) == "I*pi - x - x^2/2 + Θ(x^3)"
    assert str(found.recursive(1).terms) == "((0, I*pi),)"


def test_the_heuristic_label_survives():
    proved = hf.series("sin(x)")
    doubtful = replace(proved, _origin=proved._source._replace(heuristic=True))
    followers = [doubtful.more(), doubtful.recursive(), proved * doubtful, doubtful.coefficient(1)]
    assert {found.certainty for found in followers} == {"heuristic"}
    assert all(repr(found).endswith("(heuristic)") for found in followers)
    assert doubtful.explain().endswith("heuristic")
    assert proved.recursive().certainty == "proved"


def test_a_little_o_may_hide_a_slow_coefficient():
    text = "x + 1 + 1/log(x)"
    assert str(hf.series(f"diff({text})", at="oo", order=1).coefficient(1)) == "-1/log(x)^2"
    slope = hf.expand(text, terms=1).diff()
    assert (str(slope), str(slope.truncate(1))) == ("1 + o(1/x)", "1 + o(1/x)")
    with pytest.raises(hf.UndecidedError, match="hides the coefficient"):
        slope.coefficient(1)


def test_the_little_o_of_a_series_hides_no_coefficient():
    found = hf.series("1 + x/log(x) + x^2", order=1)._loosened()
    assert (found.remainder.kind, str(found.coefficient(1))) == ("o", "1/log(x)")
    with pytest.raises(hf.UndecidedError, match="hides the coefficient"):
        (found * 2).coefficient(1)


def test_a_one_sided_operand_makes_the_result_one_sided():
    line, corner = hf.series("x", side="both"), hf.series("Abs(x)")
    for found in (line + corner, corner + line):
        assert not found._source.problem.both_sides
        assert str(abs(found)) == "2*x"
    assert (line + line)._source.problem.both_sides


@pytest.mark.parametrize(("name", "centre"), [("Ei", "-1"), ("li", "1/2")])
def test_a_real_field_has_no_cut_where_the_function_is_real(name, centre):
    field = Field(hf.Engine()._setup)
    assert field.real
    evaluate = Evaluator(field, "x", field.x)
    small = Bound("O", field.leading(field.power(field.x, -1))[1])
    u = Estimate(evaluate(hf.parse(centre)), small, real=True, steady=True)
    found = Estimator(evaluate).apply(name, u)
    assert found.bound == small
    assert field.is_zero(found.value - evaluate(hf.parse(f"{name}({centre})")))


def test_regions_with_different_recursive_forms_stay_apart():
    text = "exp(x) + 1 + Abs(a)/x"
    with pytest.raises(hf.UnsupportedError, match="depends on the parameters"):
        hf.expand(text, terms=1).recursive()
    assert str(hf.expand(text, terms=1, assume="a < 0").recursive().terms[1][1]) == "1 - a/x"


@pytest.mark.parametrize("at", ["0", "sin(pi)"])
def test_a_negative_symbol_does_not_move_a_series_to_the_other_side(at):
    corner, left = hf.series("Abs(x)", at=at), sympy.Symbol("x", negative=True)
    for other in (left, hf.series(left, at=at)):
        with pytest.raises(hf.UnsupportedError, match=r"cannot (tend|mix)"):
            corner + other
    assert str(hf.series(left, at=at).apply("Abs")) == "-x"
