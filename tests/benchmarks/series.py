"""Long series from text, beside the same series written by hand on python-flint's `fmpq_series`.

python tests/benchmarks/series.py [--pari]

Both sides end with every coefficient as a rational in lowest terms. `--pari` adds PARI/GP, which
takes about a minute.
"""

import argparse
import shutil
import subprocess
import sys
from time import process_time

from flint import ctx, fmpq_series

import hardyfield as hf

ORDER = 1000
BY_HAND = {
    "exp(exp(x)-1)": lambda x: (x.exp() - 1).exp(),
    "tan(sin(x))-sin(tan(x))": lambda x: x.sin().tan() - x.tan().sin(),
}
ORDINARY = [
    "(1+x)^(1/x)",
    "sqrt(1+sin(x))",
    "asin(x)",
    "log(cos(x))",
    "1/(1-x-x^2)",
    "exp(x)/x^(3/2)",
    "cos(1+x)",
    "x^x",
    "exp(I*x)",
]


def seconds(*jobs, repeats=5):
    """The least CPU time of each job. They take turns, so that a busy machine slows all alike."""
    times = [[] for _ in jobs]
    for _ in range(repeats):
        for job, own in zip(jobs, times, strict=True):
            start = process_time()
            job()
            own.append(process_time() - start)
    return [min(own) for own in times]


def by_hand(text):
    cap, ctx.cap = ctx.cap, ORDER + 1
    try:
        return BY_HAND[text](fmpq_series([0, 1], prec=ORDER + 1))
    finally:
        ctx.cap = cap


def peak_megabytes(text):
    """Of a process of its own, imports included."""
    code = (
        f"import resource, hardyfield; hardyfield.series({text!r}, order={ORDER});"
        "print(resource.getrusage(resource.RUSAGE_SELF).ru_maxrss)"
    )
    done = subprocess.run([sys.executable, "-c", code], capture_output=True, check=True)
    return int(done.stdout) / (2**20 if sys.platform == "darwin" else 2**10)


def pari_seconds(text):
    script = f"x = 'x + O('x^{ORDER + 1}); gettime(); y = {text}; print(gettime())"
    command = ["gp", "-q", "-f", "-s", "1G"]
    done = subprocess.run(command, input=script, capture_output=True, text=True, check=True)
    return int(done.stdout) / 1000


def compare(text, pari):
    factors = [t.args[0] if t.head == "Mul" else t for t in hf.series(text, order=ORDER).terms]
    coefficients = [factor.value if factor.is_number else 1 for factor in factors]
    assert coefficients == [c for c in by_hand(text).coeffs() if c]
    ours, theirs, unreduced = seconds(
        lambda: hf.series(text, order=ORDER), lambda: by_hand(text).coeffs(), lambda: by_hand(text)
    )
    print(
        f"{text:>26}{ours:12.3f}{theirs:12.3f}{ours / theirs:12.2f}{ours / unreduced:12.2f}"
        f"{peak_megabytes(text):12.0f}" + (f"{pari_seconds(text):12.1f}" if pari else "")
    )


def main():
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("--pari", action="store_true", help="also time PARI/GP")
    pari = parser.parse_args().pari
    if pari and not shutil.which("gp"):
        parser.error("gp is not installed")
    # "unreduced" is the ratio to a series that is left over one common denominator.
    columns = ["hardyfield", "by hand", "ratio", "unreduced", "peak MB", *["PARI/GP"] * pari]
    print(f"{f'order {ORDER}, seconds':>26}" + "".join(f"{column:>12}" for column in columns))
    for text in BY_HAND:
        compare(text, pari)

    jobs = {f"{text} to order 500": lambda t=text: hf.series(t, order=500) for text in ORDINARY}
    jobs["tan(x) at pi/6 to order 500"] = lambda: hf.series("tan(x)", at="pi/6", order=500)
    jobs["(1+1/x)^x to 200 terms"] = lambda: hf.expand("(1+1/x)^x", terms=200)
    jobs["exp(x) to 3 terms"] = lambda: hf.expand("exp(x)", at=0, terms=3)
    jobs["exp(x^(10^9)) to 3 terms"] = lambda: hf.expand("exp(x^(10^9))", at=0, terms=3)
    print(f"\n{'ms':>44}")
    for name, time in zip(jobs, seconds(*jobs.values()), strict=True):
        print(f"{name:>32}{1000 * time:12.2f}")


if __name__ == "__main__":
    main()
