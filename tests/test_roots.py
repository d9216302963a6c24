"""`roots`: known expansions, parameters, bad input and the result."""

import pickle

import pytest
import sympy

import hardyfield as hf

FINDERS = {name: hf.Engine(roots=name) for name in ("lifting", "polygon")}


@pytest.fixture(params=FINDERS)
def engine(request):
    return FINDERS[request.param]


def summary(roots):
    """Each root as its terms, multiplicity, real count and exactness."""
    return [(list(map(str, r.terms)), r.multiplicity, r.real, r.exact) for r in roots]


@pytest.mark.parametrize(
    ("text", "terms", "expected"),
    [
        ("(y-x)^2*(y+exp(x))", 3, [(["-exp(x)"], 1, 1, True), (["x"], 2, 1, True)]),
        ("y^3 - x*y^2", 1, [([], 2, 1, True), (["x"], 1, 1, True)]),
        ("y - x - 1/x", 2, [(["x", "1/x"], 1, 1, True)]),
        ("y - x - 1/x", 1, [(["x"], 1, 1, False)]),
        ("(y-x)*(y-x-1/x)", 1, [(["x"], 2, 2, False)]),
        ("(y-x)*(y-x-1/x)", 2, [(["x"], 1, 1, True), (["x", "1/x"], 1, 1, True)]),
        ("y^2 - 2*sqrt(2)*x*y + 2*x^2", 1, [(["sqrt(2)*x"], 2, 1, True)]),
        ("(sqrt(x^2) - x)*y^3 + y - x", 2, [(["x"], 1, 1, True)]),
        ("(x - 1)*y - (x^2 - 1)/(x + 1)", 3, [(["1"], 1, 1, True)]),
        ("y - x - x^(-10^10)", 3, [(["x", "1/x^10000000000"], 1, 1, True)]),
        ("(y-x)^2 + exp(-x)", 1, [(["x"], 2, 0, False)]),
        ("(y - 1/(1 - 1/x))^2 - exp(-x)", 2, [(["1", "1/x"], 2, 2, False)]),
        ("(y - I*x)*(y + I*x)", 1, [(["I*x"], 1, 0, True), (["-I*x"], 1, 0, True)]),
        (
            "(y^2 - x - 1)*(y - sqrt(x + 1))",
            1,
            [(["-sqrt(x)"], 1, 1, False), (["sqrt(x)"], 2, 1, False)],
        ),
        ("y - I*x", 1, [(["I*x"], 1, None, True)]),
        ("x + 1", 1, []),
    ],
)
def test_known_roots(engine, text, terms, expected):
    assert summary(engine.roots(text, terms=terms)) == expected


@pytest.mark.parametrize(("sign", "real"), [("+", 0), ("-", 2)])
def test_imaginary_parts_beyond_all_orders(engine, sign, real):
    roots = engine.roots(f"(y^2 - x*exp(x)*y + exp(2*x))^2 {sign} 1", terms=3)
    assert summary(roots) == [
        (["exp(x)/x", "exp(x)/x^3", "2*exp(x)/x^5"], 2, real, False),
        (["x*exp(x)", "-exp(x)/x", "-exp(x)/x^3"], 2, real, False),
    ]


def test_a_long_gap_before_the_next_term(engine):
    roots = engine.roots("(y - 1)*(y - exp(1/x) - 1) + x^(-10^6)", terms=2)
    assert list(map(str, roots[0].terms)) == ["1", "1/x^1000000"]


def test_a_finite_point_from_either_side(engine):
    above, below = (engine.roots("y^2 - x + 1", at=1, side=side) for side in "+-")
    assert [str(r.terms[0]) for r in above] == ["-sqrt(x - 1)", "sqrt(x - 1)"]
    assert [(str(r.terms[0]), r.real) for r in below] == [
        ("I*sqrt(1 - x)", 0),
        ("-I*sqrt(1 - x)", 0),
    ]


@pytest.mark.parametrize(
    ("text", "counts"),
    [
        ("y^2 - a*x", {-1: (2, 0), 0: (2, 1), 1: (2, 2)}),
        ("a*y^2 + y + 1/x", {-1: (2, 2), 0: (1, 1), 1: (2, 2)}),
        ("y^2 - a", {-1: (2, 0), 0: (2, 1), 1: (2, 2)}),
        ("(y - x)^2 + a*exp(-x)", {-1: (2, 2), 0: (2, 1), 1: (2, 0)}),
        ("y^3 + a*y + 2 + 1/x", {-4: (3, 3), -3: (3, 1), -1: (3, 1), 0: (3, 1), 1: (3, 1)}),
    ],
)
def test_degree_and_real_count_follow_the_parameter(engine, text, counts):
    cases = engine.roots(text, var="x", terms=1)
    for a, expected in counts.items():
        roots = cases.case(a=a).answer
        assert (sum(r.multiplicity for r in roots), sum(r.real for r in roots)) == expected


@pytest.mark.parametrize(
    ("text", "error", "message"),
    [
        ("sin(y) - x", hf.UnsupportedError, r"not a polynomial in y, because of sin\(y\)"),
        ("y^(1/2) - x", hf.UnsupportedError, "not a polynomial in y"),
        ("1/y - x", hf.UnsupportedError, "not a polynomial in y"),
        ("(sqrt(x^2) - x)*y", hf.UndefinedError, "the polynomial is zero"),
        ("y^(10^9) - x", hf.TooLargeError, "max_degree"),
        ("y^2 - sin(x)", hf.UnsupportedError, "oscillates"),
    ],
)
def test_bad_input_names_its_cause(text, error, message):
    with pytest.raises(error, match=message):
        hf.roots(text)


def test_the_result_as_a_value():
    x = sympy.Symbol("x", positive=True)
    roots = hf.roots(sympy.Symbol("y") ** 2 - x - 1, terms=2)
    assert repr(roots[1]) == "sqrt(x) + 1/(2*sqrt(x)) + o(1/sqrt(x))  (real)"
    assert r"\sqrt{x}" in roots.latex()
    assert roots.to_sympy()[1] == sympy.sqrt(x) + 1 / (2 * sympy.sqrt(x))
    assert roots.evalf(x=4) == [-2.25, 2.25]
    assert pickle.loads(pickle.dumps(roots)) == roots != hf.roots("y^2 - x - 1", terms=1)
    assert roots.to_json()["roots"][1] == {
        "terms": ["sqrt(x)", "1/(2*sqrt(x))"],
        "multiplicity": 1,
        "real": 1,
        "exact": False,
    }
