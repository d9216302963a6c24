"""Every conformance suite catches a wrong plug-in, and says what is wrong."""

from dataclasses import dataclass
from itertools import count
from math import factorial
from types import SimpleNamespace

import pytest
from flint import acb, fmpq

import hardyfield as hf
from hardyfield import UnsupportedError
from hardyfield.core.hookspecs import HOOKS
from hardyfield.core.registry import installed
from hardyfield.plugin import (
    OSCILLATING,
    Function,
    LocalFunction,
    NumericalTerms,
    Operation,
    Option,
    call,
    enclose,
    hookimpl,
    increasing,
    number,
    value_flags,
)
from test_conformance import ANSWERS, FIXED, RANDOM, SUITES, TESTS, suite

FUNCTIONS = hf.Engine()._setup.functions


def suite_for(role, factory, **attributes):
    plugin = SimpleNamespace(**{HOOKS[role]: hookimpl(lambda: {"mine": factory})})
    return suite(role, backend="mine", plugins=[plugin], **attributes)


def failures(role, factory, **attributes):
    """The tests that a back end fails."""
    own = suite_for(role, factory, **attributes)
    failed = set()
    for test in TESTS:
        try:
            getattr(own, test)()
        except AssertionError:
            failed.add(test)
    return failed


def bundled(role, name, *arguments):
    return installed().find(role, name).factory(*arguments)


def trusting(field, bits, verdict):
    """Answers by one ball, if that is finite."""

    def answer(constant):
        ball = field.ball(constant, bits)
        return verdict(ball) if ball.is_finite() else None

    return answer


def rough_oracle(exact, bits=53):
    return lambda field: SimpleNamespace(
        exact=exact, is_zero=trusting(field, bits, lambda ball: ball.contains(0))
    )


def rough_signs(bits):
    return lambda field: SimpleNamespace(
        sign=trusting(field, bits, lambda ball: (ball.real > 0) - (ball.real < 0))
    )


def series_without_a_term(field):
    right = bundled("series", "sparse", field)

    def terms(series, order):
        return (term for place, term in enumerate(right.terms(series, order)) if place != 3)

    return SimpleNamespace(terms=terms)


def always_exact_roots(field):
    right = bundled("roots", "polygon", field)
    return SimpleNamespace(
        roots=lambda *question: [root._replace(exact=True) for root in right.roots(*question)]
    )


def boastful_renderer():
    right = bundled("display", "theta")
    return SimpleNamespace(
        text=lambda terms, rest: right.text(terms, rest and rest._replace(kind="Theta")),
        latex=right.latex,
    )


def hopeful_solver(field):
    return SimpleNamespace(is_inhabited=lambda conditions: True)


def mistaken_pack():
    def expm1(field, z):
        return field.exp(z) - 1 + z * z * z

    return [Function("mistaken", expm1, acb.expm1)]


def rival(change, name="limit", **declared):
    """A pack whose operation changes the answer of the bundled one."""
    right = installed().operations[name]["bundled"].run
    return lambda: [Operation(name, lambda *question: change(right(*question)), **declared)]


WRONG = [
    ("zero", rough_oracle(exact=True)),
    ("zero", rough_oracle(exact=True, bits=20_000)),
    ("sign", rough_signs(53)),
    ("sign", rough_signs(20_000)),
    ("series", series_without_a_term),
    ("roots", always_exact_roots),
    ("display", boastful_renderer),
    ("regions", hopeful_solver),
    ("functions", mistaken_pack),
    ("operations", rival(lambda limit: hf.Limit(-limit.value))),
]


def test_every_suite_is_tried_on_a_wrong_back_end():
    # tests/test_latex.py has the wrong notations.
    assert {role for role, _ in WRONG} == set(SUITES) - {"notations"}


@pytest.mark.parametrize(("role", "factory"), WRONG)
def test_a_wrong_back_end_fails(role, factory):
    assert failures(role, factory) >= {FIXED, RANDOM}


def test_a_heuristic_oracle_is_excused_only_near_zero():
    assert not failures("zero", rough_oracle(exact=False))
    careless = SimpleNamespace(exact=False, is_zero=lambda constant: True)
    assert failures("zero", lambda field: careless) >= {FIXED, RANDOM}


class Expm1(LocalFunction):
    """A right function, of which each fault below changes one rule."""

    def coefficient(self, k):
        return fmpq(1, factorial(k)) if k else 0

    def expression(self, argument, order):
        return call("exp", argument) - 1

    def derivative(self, small):
        return self(small) + 1

    def rewritten(self, small):
        return self.field.exp_small(small) - 1


def pack(rules=(), beside=lambda field, z: 0, **fields):
    """An exponential function, with other rules, a stray term or other fields."""
    kind = type("Changed", (Expm1,), dict(rules))

    def germ(field, z):
        large, constant, small = field.split(z)
        return field.exp(large + constant) * (1 + field.local(kind)(small)) + beside(field, z)

    return lambda: [increasing(Function("grow", germ, acb.exp))._replace(**fields)]


def wrong_from(first):
    return {"coefficient": lambda self, k: Expm1.coefficient(self, k) * (1 if k < first else 2)}


def stray(where):
    return lambda field, z: field.power(field.x, -9) if where(field, z) else 0


def second_argument_ignored():
    return [Function("two", lambda field, a, z: z * 2, lambda a, z: a * z, (2, 2))]


@dataclass(frozen=True, repr=False, eq=False)
class Unportable(hf.Exact):
    held: object = None

    def _json(self):
        return {"value": self.held if isinstance(self.held, set) else 1}


def operation(run=lambda problem, engine: hf.Exact(number(1)), summary="one", **declared):
    return lambda: [Operation("own", run, summary, **declared)]


def changeable():
    calls = count()
    return operation(lambda problem, engine: hf.Exact(number(next(calls))))


def chatty(problem, engine):
    print("thinking")
    return hf.Exact(number(1))


def by_one_ball(exact):
    def run(problem, engine):
        if problem.exprs[0].symbols():
            return None
        return hf.Verdict(enclose(problem.exprs[0], FUNCTIONS, 20_000).contains(0))

    return lambda: [Operation("is_zero", run, exact=exact)]


def short_bounds(field):
    terms = NumericalTerms((number(1),), None, "1")
    return SimpleNamespace(sign=lambda constant: None, expand=lambda constant, count: terms)


def roots_without_multiplicity(field):
    right = bundled("roots", "polygon", field)
    return SimpleNamespace(
        roots=lambda *question: [root._replace(multiplicity=1) for root in right.roots(*question)]
    )


def renderer_without_remainder():
    right = bundled("display", "theta")
    return SimpleNamespace(text=right.text, latex=lambda terms, rest: right.latex(terms, None))


def solver_of_closures(field):
    right = bundled("regions", "z3", field)
    closed = {">": ">=", "<": "<="}
    return SimpleNamespace(
        is_inhabited=lambda conditions: right.is_inhabited(
            [own._replace(relation=closed.get(own.relation, own.relation)) for own in conditions]
        )
    )


# For each, the role, the back end, and what the suite must say of it.
SUBTLE = {
    "expression": ("functions", pack({"expression": lambda self, e, n: e}), "it is not"),
    "rewritten": ("functions", pack({"rewritten": lambda self, e: e}), "rewritten form"),
    "derivative": ("functions", pack({"derivative": lambda self, e: 1 + e}), "derivative"),
    "fifth coefficient": ("functions", pack(wrong_from(5)), "coefficients"),
    "twelfth coefficient": ("functions", pack(wrong_from(12)), "coefficients"),
    "infinity": (
        "functions",
        pack(beside=stray(lambda field, z: field.split(z).large)),
        r"grow\(-x\)",
    ),
    "complex": (
        "functions",
        pack(beside=stray(lambda field, z: not field.is_real(z))),
        r"grow\([^)]*I",
    ),
    "wave": (
        "functions",
        pack(beside=stray(lambda field, z: value_flags(z) & OSCILLATING)),
        r"grow\([^)]*sin",
    ),
    "midpoint": ("functions", pack(ball=lambda z: z.mid().exp()), "does not hold"),
    "bounds": ("functions", pack(bounds=lambda field, low, high: (0, 100)), "not between"),
    "arguments": ("functions", second_argument_ignored, r"two\(x, 2\)"),
    "summary": ("operations", operation(summary=""), "summary"),
    "default": (
        "operations",
        operation(options=(Option("depth", "how deep", 0, "count"),)),
        "positive whole",
    ),
    "crash": ("operations", operation(lambda problem, engine: 1 / 0), "ZeroDivisionError"),
    "no result": ("operations", operation(lambda problem, engine: 1), "not a Result"),
    "pickle": ("operations", operation(lambda *_: Unportable(number(1), lambda: 0)), "pickle"),
    "json": ("operations", operation(lambda *_: Unportable(number(1), {1})), "serializable"),
    "state": ("operations", changeable(), "but the batch op"),
    "output": ("operations", operation(chatty), "more than its reply"),
    "unlabelled": ("operations", by_one_ball(exact=True), "does not call that heuristic"),
    "label dropped": (
        "operations",
        rival(lambda sign: hf.Sign(sign.value), "sign"),
        "does not call that heuristic",
    ),
    "terms of a constant": ("sign", short_bounds, "not within"),
    "multiplicity": ("roots", roots_without_multiplicity, "missing"),
    "remainder": ("display", renderer_without_remainder, "does not show the remainder"),
    "strictness": ("regions", solver_of_closures, "says True"),
}


@pytest.mark.parametrize(("role", "factory", "complaint"), SUBTLE.values(), ids=SUBTLE)
def test_one_fault_is_enough(role, factory, complaint):
    with pytest.raises(AssertionError, match=f"(?s)is wrong about.*{complaint}"):
        suite_for(role, factory).test_fixed_cases()


@pytest.mark.parametrize(
    ("role", "factory"),
    [
        ("functions", pack()),
        ("operations", operation()),
        ("operations", rival(lambda sign: sign, "sign")),
        ("operations", by_one_ball(exact=False)),
    ],
)
def test_the_same_without_the_fault_passes(role, factory):
    assert not failures(role, factory)


def test_calls_and_points_say_where_a_pack_is_tried():
    def scaled(field, a, z):
        near_four = field.is_zero(field.split(z).constant - 4)
        return a * z + (1 if near_four and a == 7 else 0)

    def check(args):
        return None if args[0] == 7 else "the factor must be 7"

    def factory():
        return [Function("scaled", scaled, lambda a, z: a * z, (2, 2), check=check)]

    with pytest.raises(AssertionError, match="give `calls`"):
        suite_for("functions", factory).test_fixed_cases()
    assert not failures("functions", factory, calls=["scaled(7, z)"])
    assert FIXED in failures("functions", factory, calls=["scaled(7, z)"], points=["4"])


def refuse(*arguments):
    raise UnsupportedError("not today")


@pytest.mark.parametrize(
    ("role", "backend"),
    [
        ("zero", SimpleNamespace(exact=True, is_zero=lambda constant: None)),
        ("sign", SimpleNamespace(sign=refuse)),
        ("series", SimpleNamespace(terms=refuse)),
        ("roots", SimpleNamespace(roots=lambda coefficients, terms: None)),
        ("functions", [Function("refused", refuse, acb.exp)]),
        ("operations", [Operation("limit", lambda problem, engine: None)]),
    ],
)
def test_a_back_end_that_answers_nothing_fails(role, backend):
    assert failures(role, lambda *field: backend) == {ANSWERS}


def test_examples_must_be_answered_rightly():
    def narrow(field):
        return SimpleNamespace(exact=True, is_zero=lambda c: False if c.head == "pi" else None)

    assert failures("zero", narrow) == {ANSWERS}
    assert failures("zero", narrow, examples={"pi": False}) == set()
    assert failures("zero", narrow, examples={"pi": True}) == {ANSWERS}
    assert failures("zero", narrow, examples={"pi": False, "E": False}) == {ANSWERS}
