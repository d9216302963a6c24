"""Derivatives, compositions and inverses are evaluated. Integrals are drawn with their values."""

from flint import acb, arb, ctx

from ..evaluation import NAN, Undefined, precision
from ..questions import about


def _diff(point, f):
    """The slopes on both sides, at a higher precision. Their gap estimates the error."""
    x, bits = point.symbols["x"], ctx.prec
    if point.blurred or bits > 16_000 or not x.is_finite():
        return NAN
    with precision(1.3 * bits + 50):
        # Along the ray to infinity, for a function that is not analytic.
        h = (x.mid() / arb(2) ** (2 * bits // 3)).mid()
        before, here, after = (point.where(x=x.mid() + k * h)(f) for k in (-1, 0, 1))
        slope, gap = (after - before) / (2 * h), (after - 2 * here + before) / h
        error = arb(0, 1000 * gap.abs_upper())
    return slope + acb(error, 0 if gap.imag.is_zero() else error)


def _compose(point, f, g):
    inner = point(g)
    return point.where(x=inner)(f) if inner.real > 1000 or not point.real else NAN


def solve(excess, low, high):
    """A ball around the zero of an increasing real function, by secants from two guesses."""
    tolerance = arb(2) ** (40 - ctx.prec)
    a, b, at_a = low, high, excess(low).mid()
    for _ in range(50):
        at_b = excess(b).mid()
        if not at_b.is_finite() or at_b == at_a:
            break
        a, b, at_a = b, (b - at_b * (b - a) / (at_b - at_a)).mid(), at_b
        if abs(b - a) < tolerance * abs(b):
            break
    radius = (abs(b) * tolerance * 2**20).mid()
    return b + arb(0, radius) if excess(b - radius) < 0 < excess(b + radius) else NAN.real


def _inverse(point, f):
    def excess(u):
        """On logarithmic scales, where the function is nearly straight."""
        try:
            return (point.where(x=acb(u.exp()))(f).real / x).log() if u < 10**6 else NAN.real
        except Undefined:
            return NAN.real

    x = point.symbols["x"].real
    if not x > 50:
        return NAN
    # Start below the solution, and near it, whether f grows like a power or an exponential.
    guess = x.log().mid()
    while guess > 1 and not excess(guess) < 0:
        guess = (guess * 0.7).mid()
    return acb(solve(excess, (guess * 0.99).mid(), guess).exp())


def _at_infinity(*templates):
    """These forms speak of x → +∞; elsewhere they are composed with t."""

    def placed(template):
        return lambda draw: template if draw.t == "x" else f"compose({template}, {{t}})"

    return [placed(template) for template in templates]


FORMS = {"diff": _diff, "compose": _compose, "inverse": _inverse}
FORMS |= dict.fromkeys(["integral", "linear_ode"], lambda point, *args: NAN)
GRAMMAR = {
    "increasing": [
        "x + log(x)",
        "x*log(x)",
        "x^2 + {number}*x",
        "x*exp(x)",
        "x + sqrt(x) + {zero}*x^2",
        "{one}*x^3 + x",
        "x^{whole} + 1/x",
        "loggamma(x)",
    ],
    "gentle": ["1/x", "log(x)/(x + 1)", "sqrt(x + {number})", "atan(x)/x^2", "x^{constant}"],
    "solved": _at_infinity(
        "inverse({@increasing})",
        "inverse({@increasing})",
        "«integral(exp({number1}*x)/x)|Ei({number1}*x)»",
        "«integral(exp(-x^2))|-sqrt(pi)*erfc(x)/2»",
        "«integral(1/log(x))|li(x)»",
        "«integral(1/(x^2 + {number1}^2))|-atan({number1}/x)/{number1}»",
        "«integral(x^({zero} - 1))|log(x)»",
        "«linear_ode({number1}, diff({@gentle1}) - {number1}*{gentle1})|{@gentle1}»",
        "«linear_ode(-x, diff({@gentle1}) + x*{gentle1})|{@gentle1}»",
    ),
    "cancelling": [
        "«diff(sin({@phase1})) - cos({@phase1})*diff({@phase1})|0»",
        "«diff(exp({@wave1})) - exp({@wave1})*diff({@wave1})|0»",
        "«diff({moving1}^2) - 2*{moving1}*diff({@moving1})|0»",
    ],
    "calculus": [
        "diff({@germ})*{scale}",
        "diff({@call})",
        "diff({@special_call})*{scale}",
        "diff({@oscillation})*{scale}",
        "diff({@special1}({moving1} + {small}) - {@special1}({@moving1}))*{scale}",
        "diff(diff({@function}({@argument})))",
        "{cancelling} + {touching}*{small}",
        "{cancelling}*{scale} + {constant} + {touching}/{large}",
        "diff({@function1}({moving1} + {step}) - {@function1}({@moving1}))*{scale}",
        "«integral(diff({@small1}))|{@small1}»*{scale}",
        "«integral(diff({wave1}/{t}))|{wave1}/{t}»*{scale}",
        "compose({@gentle}, {@large})",
        "{@solved}",
        "{solved}*{argument}",
        "{@function}({@solved})",
    ],
    "germ": ["{@solved}", "diff({@argument})"],
}
FAMILIES = {"calculus": about("{@calculus}")}
