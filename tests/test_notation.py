"""Forms that bind symbols, lists, conditions and declarations: what packs can ask of the syntax."""

import pickle

import pytest
import sympy

import hardyfield as hf
from hardyfield.base.recursion import with_deep_stack
from hardyfield.plugin import Function, hookimpl, symbol, to_text
from hardyfield.problems.options import PLACE
from hardyfield.problems.reader import Reader

x, y, k, n = sympy.symbols("x y k n")
f, g = sympy.Function("f"), sympy.Function("g")


class Forms:
    """Only the shapes matter here."""

    @hookimpl
    def hardyfield_function_packs(self):
        def form(name, least, most, **more):
            return Function(
                name, NotImplementedError, arity=(least, most), lazy=True, reserved=False, **more
            )

        forms = [form(name, 4, 4) for name in ("Sum", "Product", "Integral")]
        forms += [form("Piecewise", 1, None, structured=True), form("hyper", 3, 3, structured=True)]
        return {"shapes": lambda: [*forms, form("O", 1, 1), form("'", 1, 1)]}


ENGINE = hf.Engine([Forms()])


def problem(expr, **given):
    return with_deep_stack(lambda: Reader(ENGINE._setup).problem("limit", [expr], PLACE, given))


def known(expr):
    """With definite functions for the unknown ones."""
    return (
        expr.replace(f, sympy.cos).replace(g, lambda s, t: (s + t) ** 5).doit()
        if expr.has(f, g)
        else expr
    )


def read(expr):
    return problem(expr, var="x", assume="function(f, g)").exprs[0]


@pytest.mark.parametrize(
    ("text", "theirs"),
    [
        ("sum(1/k, k, 1, n)", sympy.Sum(1 / k, (k, 1, n))),
        ("product(k, k, n, oo)", sympy.Product(k, (k, n, sympy.oo))),
        ("integral(x*y, y, 0, x)", sympy.Integral(x * y, (y, 0, x))),
        ("sum(sum(y, y, 1, k), k, 1, n)", sympy.Sum(y, (y, 1, k), (k, 1, n))),
        ("hyper([1, 2], [3], x)", sympy.hyper([1, 2], [3], x)),
        ("hyper([], [3], x)", sympy.hyper([], [3], x)),
        ("Piecewise((x, x < 0), (1, True))", sympy.Piecewise((x, x < 0), (1, True))),
        (
            "Piecewise((x, Or(x > 1, y == 0)), (1, And(x < 0, y != 2)))",
            sympy.Piecewise((x, (x > 1) | sympy.Eq(y, 0)), (1, (x < 0) & sympy.Ne(y, 2))),
        ),
        ("f(x)", f(x)),
        ("f''(0)", f(x).diff(x, 2).subs(x, 0)),
        ("f^(5)(x)", f(x).diff(x, 5)),
        ("g^(1,2)(0, x)", sympy.Subs(g(y, x).diff(y, x, x), y, 0)),
    ],
)
def test_text_and_sympy_agree(text, theirs):
    expr = read(text)
    assert repr(expr) == text
    assert read(to_text(expr, python=True)) == expr == pickle.loads(pickle.dumps(expr))
    for mine in (expr.to_sympy(), sympy.sympify(to_text(expr, True)), read(theirs).to_sympy()):
        assert known(mine) == known(theirs)
    assert read(str(theirs)).to_sympy() == read(theirs).to_sympy()


def test_conditions_may_be_written_in_several_ways():
    plain = read("Piecewise((1, Or(And(0 < x, x < 1), Not(y > 0))))")
    assert read("Piecewise((1, 0 < x < 1 or not y > 0))") == plain
    assert read("Piecewise((1, ((0 < x) & (x < 1)) | ~(y > 0)))") == plain
    assert repr(read("Piecewise(((x + 1)*2, (x + 1)/2 < |y|))")).endswith("(x + 1)/2 < Abs(y)))")


def test_a_bound_symbol_is_not_free_and_captures_nothing():
    expr = read("sum(k*a, k, 1, k)")
    assert expr.symbols() == {"a", "k"}
    assert repr(expr.substitute({"k": symbol("n")})) == "sum(k*a, k, 1, n)"
    assert repr(expr.substitute({"a": symbol("k")})) == "sum(k_*k, k_, 1, k)"
    assert problem(sympy.Sum(k, (k, 1, n))).symbols.keys() == {"n"}


def test_the_number_of_arguments_tells_the_two_integrals_apart():
    assert read("Integral(x, x)") == read("integral(x, x)") == read(sympy.Integral(x, x))
    assert read("integrate(y, (y, 0, x))") == read("integral(y, y, 0, x)")


def test_a_name_that_is_not_reserved_is_a_parameter():
    assert read("sum*O + hyper + sum1").symbols() == {"sum", "O", "hyper", "sum1"}
    with pytest.warns(UserWarning, match="hyper is a parameter here"):
        assert read("hyper x").symbols() == {"hyper", "x"}


def test_declarations_mix_with_conditions():
    asked = problem("f(a)*m/n", var="n", assume=["integer(m, n), f(0) > 0", "function(f)"])
    assert (asked.integers, repr(asked.assume)) == ({"m", "n"}, "(f(0) > 0,)")
    asked = problem(k / n, var=n, assume=[sympy.Q.integer(k), sympy.Q.gt(k, 2)])
    assert (asked.integers, repr(asked.assume)) == ({"k"}, "(k > 2,)")


def test_an_order_brings_its_variable_and_point():
    asked = problem(k * y + sympy.O(y**2))
    assert (asked.variable, asked.at) == ("y", 0)
    with pytest.raises(hf.UnsupportedError, match="says nothing"):
        problem(y + sympy.O(y**2), at=1)


@pytest.mark.parametrize(
    "text",
    [
        "sum(k, (k, 1))",
        "sum(k, (1, 1, n))",
        "sum([k], k, 1, n)",
        "sum((k, 1), (k, 1, n))",
        "sum(k, (k, 1, n), n)",
        "integral(x < 1)",
        "Piecewise((1, x < 0 & 2))",
        "Piecewise((1, Not(x)))",
        "Piecewise((1, x < 0]",
        "Piecewise(" + "(1, " * 3000,
        "sin([1, 2])",
        "f",
        "f'",
        "f'(x, y)",
        "f^(1/2)(x)",
        "h'(x)",
        "Subs(diff(x), x, 0)",
        "Derivative(f(x), 2)",
        "Derivative(f(x), ())",
    ],
    ids=lambda text: text[:30],
)
def test_a_wrong_shape_is_refused(text):
    with pytest.raises(hf.HardyfieldError):
        read(text)


@pytest.mark.parametrize("assume", ["integer(1)", "integer()", "integer(n", "function(x)"])
def test_a_wrong_declaration_is_refused(assume):
    with pytest.raises(hf.ParseError):
        problem("x", assume=assume)
