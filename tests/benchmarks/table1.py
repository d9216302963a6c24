"""The 24 cells of Strzeboński's Table 1, beside SymPy's gruntz on Gruntz's twenty limits.

python tests/benchmarks/table1.py
"""

import resource
import sys
from time import process_time

from gruntz import LIMITS, sympy_seconds

import hardyfield as hf

COEFFICIENTS = [
    "exp(x)*(exp(1/x - exp(-x)) - exp(1/x))",
    "exp(exp(x - exp(-x))/(1 - 1/x)) - exp(exp(x))",
    "exp(exp(exp(x + exp(-x))))/exp(exp(exp(x)))",
    "exp(exp(exp(x)))/exp(exp(exp(x - exp(-exp(x)))))",
    "(3^x + 5^x)^(1/x)",
    "x/log(x^(log(x)^(log(2)/log(x))))",
    "(exp(4*x*exp(-x)/(1/exp(x) + 1/exp(2*x^2/(x + 1)))) - exp(x))/exp(x)^4",
    "exp(x*exp(-x)/(exp(-x) + exp(-2*x^2/(x + 1))))/exp(x)",
]
DEGREES = range(2, 8)
TERMS = (1, 5, 10, 20)


def seconds(engine, degree, terms):
    text = " + ".join(f"({c})*y^{k}" for k, c in enumerate(COEFFICIENTS[: degree + 1]))
    start = process_time()
    roots = engine.roots(text, terms=terms)
    roots.to_json()
    spent = process_time() - start
    assert sum(root.multiplicity for root in roots) == degree
    assert all(len(root.terms) == terms for root in roots)
    return spent


def main():
    totals = {}
    for finder in ("lifting", "polygon"):
        engine = hf.Engine(roots=finder)
        table = [[seconds(engine, degree, terms) for degree in DEGREES] for terms in TERMS]
        print(f"{finder + ', ms':12}" + "".join(f"{f'degree {n}':>10}" for n in DEGREES))
        for terms, row in zip(TERMS, table, strict=True):
            print(f"{f'{terms} terms':>12}" + "".join(f"{1000 * t:10.1f}" for t in row))
        totals[finder] = sum(map(sum, table))
    # Linux counts in kilobytes, and macOS in bytes.
    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss
    print(f"peak memory: {peak / (2**20 if sys.platform == 'darwin' else 2**10):.0f} MB")
    yardstick = sum(map(sympy_seconds, LIMITS))
    print(f"SymPy's gruntz, 20 limits: {yardstick:.2f} s")
    for finder, spent in totals.items():
        print(f"{finder}, 24 cells: {spent:.2f} s, {yardstick / spent:.1f} times less")


if __name__ == "__main__":
    main()
