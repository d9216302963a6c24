"""`plot`: the sampled values, the range, and what the picture shows."""

import math
from itertools import pairwise

import mpmath
import pytest

import hardyfield as hf
from hardyfield.cli import main
from hardyfield_plugins.commands.plot.figures import draw_curves
from hardyfield_plugins.commands.plot.sampling import sample

pytestmark = pytest.mark.filterwarnings("error::UserWarning", "error::RuntimeWarning")
mp = mpmath.mp.clone()
mp.dps = 80


def curves_of(expr, span=None, **options):
    return sample(hf.Engine(), expr, span, **options)


@pytest.mark.parametrize(
    ("expr", "options", "point", "function", "terms"),
    [
        (
            "(1 + 1/x)^x",
            {},
            lambda d: d,
            lambda x: (1 + 1 / x) ** x,
            lambda x: [mp.e, -mp.e / (2 * x), 11 * mp.e / (24 * x**2)],
        ),
        (
            "x*exp(x) + 1/(x + 2/3)",
            {"at": "-oo"},
            lambda d: -d,
            lambda x: x * mp.exp(x) + 3 / (3 * x + 2),
            lambda x: [1 / x, -2 / (3 * x**2), 4 / (9 * x**3)],
        ),
        (
            "log(x)",
            {"at": 3, "side": "-"},
            lambda d: 3 - d,
            mp.log,
            lambda x: [mp.log(3), (x - 3) / 3, -((x - 3) ** 2) / 18],
        ),
        (
            "sin(x + 1/x)/x",
            {"terms": 2},
            lambda d: d,
            lambda x: mp.sin(x + 1 / x) / x,
            lambda x: [mp.sin(x) / x, mp.cos(x) / x**2],
        ),
        (
            "exp(exp(x))*x^2/(x^2 + 1)",
            {"terms": 1},
            lambda d: d,
            lambda x: mp.exp(mp.exp(x)) * x**2 / (x**2 + 1),
            lambda x: [mp.exp(mp.exp(x))],
        ),
        (
            "1/(x + 1)",
            {"at": "2*I*oo", "terms": 1},
            lambda d: mp.j * d,
            lambda x: 1 / (x + 1),
            lambda x: [1 / x],
        ),
    ],
)
def test_samples_agree_with_mpmath(expr, options, point, function, terms):
    def check(found, value):
        # A sample is good to twelve bits.
        assert found.digits == pytest.approx(float(mp.log10(abs(value))), rel=1e-12, abs=2**-12)
        assert found.sign == (0 if mp.im(value) else mp.sign(mp.re(value)))

    curves = curves_of(expr, **options)
    assert len(curves.truncations) == len(terms(mp.one))
    for k, distance in enumerate(curves.distances):
        x = point(mp.mpf(repr(distance)))
        value = function(x)
        check(curves.values[k], value)
        for count, (own, errors) in enumerate(
            zip(curves.truncations, curves.errors, strict=True), 1
        ):
            total = sum(terms(x)[:count])
            check(own[k], total)
            check(errors[k], (value - total) / value)


@pytest.mark.parametrize("ends", [["1", "I"], ["1", "oo"], ["1", "x"], ["2", "1"], ["1", "2+"]])
def test_a_bad_range_is_named(ends, tmp_path, capsys):
    assert main(["plot", "x", "--range", *ends, "--output", str(tmp_path / "a.png")]) == 2
    assert "syntax: --range" in capsys.readouterr().err


@pytest.mark.parametrize("expr", ["0", "sin(1)^2 + cos(1)^2 - 1"])
def test_zero_is_drawn(expr, tmp_path):
    assert main(["plot", expr, "--output", str(tmp_path / "a.png")]) == 0
    assert set(draw_curves(curves_of(expr)).axes[0].lines[0].get_ydata()) == {0}


def test_of_many_truncations_a_few_are_drawn(tmp_path):
    curves = curves_of("1/(x + 1)", terms=40)
    assert len(curves.labels) == 6
    assert curves.labels[-1] == "through term 40: -1/x^40"
    assert curves.errors[-1][-1].digits == pytest.approx(-120)
    draw_curves(curves).savefig(tmp_path / "a.png")


def test_the_default_range_is_where_the_expansion_holds():
    far, near = curves_of("sqrt(x - 10^6)"), curves_of("sqrt(10^-6 - x)", at=0)
    assert 1e6 < far.distances[0] < 1e7
    assert 1e-7 < near.distances[-1] < 1e-6
    for curves in (far, near):
        assert max(error.digits for error in curves.errors[-1]) < math.log10(0.05)
        assert not curves.warnings


@pytest.mark.parametrize(
    ("expr", "end", "warning"),
    [("sqrt(x - 10^6)", "1000", "far from the function"), ("sin(x)", "10^6", "too fast")],
)
def test_a_misleading_range_gets_a_warning(expr, end, warning, tmp_path, capsys):
    assert main(["plot", expr, "--range", "1", end, "--output", str(tmp_path / "a.png")]) == 0
    assert warning in capsys.readouterr().err


@pytest.mark.parametrize(
    ("expr", "at", "phase"),
    [
        ("sin(x + 1/x)/x", "oo", lambda d: d),
        ("cos(x^2)", "oo", lambda d: d * d),
        ("x*sin(1/x)", 0, lambda d: -1 / d),
    ],
)
def test_oscillations_are_followed(expr, at, phase):
    phases = list(map(phase, curves_of(expr, at=at).distances))
    assert max(b - a for a, b in pairwise(phases)) < 0.3
    assert 30 < phases[-1] - phases[0] < 70


@pytest.mark.parametrize(
    ("expr", "scale", "label", "last"),
    [
        ("x^2 + 1", "log", "value", 10_001),
        ("-1/(x + 1)", "symlog", "value", -1 / 101),
        ("sin(x)", "linear", "value", math.sin(100)),
        ("I*x^2", "log", "|value| (not real)", 10_000),
        ("-10^(2*x)", "linear", "log₁₀ (−value): the value is negative", 200),
    ],
)
def test_values_are_drawn_with_their_signs(expr, scale, label, last):
    upper = draw_curves(curves_of(expr, (1, 100))).axes[0]
    assert (upper.get_yscale(), upper.get_ylabel()) == (scale, label)
    assert upper.lines[0].get_ydata()[-1] == pytest.approx(last)


def test_an_error_without_a_line_gets_a_note():
    [note] = draw_curves(curves_of("exp(exp(exp(exp(x)))) + 1")).axes[1].texts
    first, second = note.get_text().splitlines()
    assert int(first.removeprefix("through term 1: the error is below 10^")) < -2000
    assert second == "through term 2: exact"


@pytest.mark.parametrize(
    ("expr", "options", "covered"),
    [
        ("(1 + 1/x)^x", {"start": 2}, lambda d: d >= 2),
        ("exp(x)", {"at": 0, "start": -2}, lambda d: d <= 2),
    ],
)
def test_the_band_holds_the_function_where_it_is_proved(expr, options, covered):
    curves = curves_of(expr, (0.5, 2.5), terms=3, **options)
    for k, distance in enumerate(curves.distances):
        low, high = (s.sign * 10**s.digits for s in (curves.band.low[k], curves.band.high[k]))
        assert (low < 10 ** curves.values[k].digits < high) == covered(distance)
        assert (curves.errors[-1][k].digits < curves.band.errors[k].digits) == covered(distance)
    assert draw_curves(curves).axes[0].collections
