"""Reverting x*exp(x) from text, beside FLINT's own reversion. The ratio should be at most 2.

python tests/benchmarks/reversion.py

Our side also proves that the inverse exists and is unique, and writes every term.
"""

from time import process_time

from flint import ctx, fmpq_series

import hardyfield as hf

ORDER = 500


def by_hardyfield():
    return hf.series("inverse(x*exp(x))", order=ORDER).terms


def by_flint():
    ctx.cap = ORDER + 1
    x = fmpq_series([0, 1], prec=ORDER + 1)
    return (x * x.exp()).reversion().coeffs()


def seconds(job):
    start = process_time()
    job()
    return process_time() - start


def main():
    if by_hardyfield()[-1] != hf.series(f"({by_flint()[-1]})*x^{ORDER}", order=ORDER).terms[-1]:
        raise SystemExit("the last coefficients differ")
    ours, theirs = (min(seconds(job) for _ in range(5)) for job in (by_hardyfield, by_flint))
    print(f"order {ORDER}: {ours:.2f} s against FLINT's {theirs:.2f} s: ratio {ours / theirs:.2f}")


if __name__ == "__main__":
    main()
