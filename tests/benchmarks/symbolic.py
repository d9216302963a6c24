"""Series with symbols, beside PARI/GP and the same series written by hand on `fmpq_mpoly`.

python tests/benchmarks/symbolic.py

Times are the least CPU time of five runs, from the text to the last coefficient. As in the other
two, that coefficient is then a polynomial in memory: `print` is the further time to write out the
whole series, and `MB` is the peak memory of a process that does both. Each coefficient is checked
against the one by hand.
"""

import shutil
import subprocess
import sys
from math import factorial
from statistics import geometric_mean
from time import process_time

from flint import fmpq, fmpq_mpoly, fmpq_mpoly_ctx

import hardyfield as hf

REPEATS = 5
RING = fmpq_mpoly_ctx.get(("a", "b", "c"))
a, b, c = RING.gens()


def row(n, coefficient):
    return [RING.constant(1) * coefficient(k) for k in range(n + 1)]


def polynomial(n, *coefficients):
    return row(n, lambda k: coefficients[k] if k < len(coefficients) else 0)


def convolved(u, v, k, start=0):
    return sum((u[i] * v[k - i] for i in range(start, k + 1) if u[i] and v[k - i]), 0 * a)


def product(u, v):
    return [convolved(u, v, k) for k in range(len(u))]


def quotient(top, unit):
    y = []
    for k in range(len(top)):
        y.append(top[k] - convolved(unit, y, k, 1))
    return y


def rate(u):
    return [p * k for k, p in enumerate(u)]


def exp(u):
    du, y = rate(u), [RING.constant(1)]
    for k in range(1, len(u)):
        y.append(convolved(du, y, k, 1) / k)
    return y


def power(unit, exponent):
    du, y = rate(unit), [RING.constant(1)]
    for k in range(1, len(unit)):
        y.append(convolved(du, y, k, 1) * (exponent + 1) / k - convolved(unit, y, k, 1))
    return y


def a_sine_and_square(n, constant):
    u = row(n, lambda k: a * fmpq((-1) ** (k // 2) * (k % 2), factorial(k)))
    return [p + q for p, q in zip(u, polynomial(n, constant, 0, b), strict=True)]


def by_hand_product(n):
    top = product(power(polynomial(n, 1, 1), a), exp(polynomial(n, 0, b)))
    return quotient(top, polynomial(n, 1, -c))[n]


def by_hand_log(n):
    unit = polynomial(n, 1, a, b, c)
    return quotient(rate(unit), unit)[n] / n


def by_hand_atan(n):
    u = quotient(polynomial(n, 0, a), polynomial(n, 1, -b))
    return quotient(rate(u), [RING.constant(1), *product(u, u)[1:]])[n] / n


CASES = [
    ("exp(a*sin(x)+b*x^2)", 60, lambda n: exp(a_sine_and_square(n, 0))[n]),
    ("1/sqrt(1-2*a*x+x^2)", 100, lambda n: power(polynomial(n, 1, -2 * a, 1), fmpq(-1, 2))[n]),
    ("(1+x)^a*exp(b*x)/(1-c*x)", 30, by_hand_product),
    ("log(1+a*x+b*x^2+c*x^3)", 60, by_hand_log),
    (
        "exp(x)/(1+a*sin(x)+b*x^2)",
        50,
        lambda n: quotient(exp(polynomial(n, 0, 1)), a_sine_and_square(n, 1))[n],
    ),
    ("atan(a*x/(1-b*x))", 80, by_hand_atan),
]


def milliseconds(job):
    times = []
    for _ in range(REPEATS):
        start = process_time()
        job()
        times.append(process_time() - start)
    return 1000 * min(times)


def pari(text, n):
    script = (
        f"x; a; b; c; default(seriesprecision, {n + 1});\n"
        f"print(vecmin(vector({REPEATS}, i, my(s = getabstime()); polcoef({text}, {n}); "
        "getabstime() - s)))"
    )
    done = subprocess.run(
        ["gp", "-q", "-f", "-s", "1G"], input=script, capture_output=True, text=True, check=True
    )
    return float(done.stdout)


def printing(text, n):
    """Characters, milliseconds to write them, and peak megabytes, in a process of its own."""
    code = (
        f"import resource, time, hardyfield; found = hardyfield.series({text!r}, order={n});"
        "start = time.process_time(); length = len(str(found));"
        "print(length, 1000 * (time.process_time() - start),"
        " resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1024)"
    )
    done = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True, check=True)
    return map(float, done.stdout.split())


def measured(text, n, by_hand):
    """Prints a row, and returns the ratio to PARI/GP."""
    ours = milliseconds(lambda: hf.series(text, order=n).coefficient(n))
    assert fmpq_mpoly(str(hf.series(text, order=n).coefficient(n)), RING) == by_hand(n)
    hand = milliseconds(lambda: by_hand(n))
    theirs = pari(text, n) if shutil.which("gp") else float("nan")
    length, written, memory = printing(text, n)
    print(
        f"{text:26} {n:5} {ours:6.1f} {hand:7.1f} {theirs:6.0f} {ours / theirs:6.2f} "
        f"{written:6.0f} {1000 * written / length:7.2f} {memory:5.0f}"
    )
    return ours / theirs


def main():
    print(f"{'ms':26} order   ours by hand   PARI  ratio  print µs/char    MB")
    ratios = [measured(*case) for case in CASES]
    if shutil.which("gp"):
        print(f"geometric mean of the ratios: {geometric_mean(ratios):.3f}")


if __name__ == "__main__":
    main()
