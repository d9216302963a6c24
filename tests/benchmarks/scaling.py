"""What many calls, wide gaps and start-up cost.

python tests/benchmarks/scaling.py
"""

import gc
import resource
import subprocess
import sys
from pathlib import Path
from statistics import median
from time import perf_counter, process_time

import hardyfield as hf


def milliseconds(job, repeats=31, clock=process_time):
    times = []
    for _ in range(repeats):
        start = clock()
        job()
        times.append(clock() - start)
    return 1000 * median(times)


def row(label, cost, base, unit="ms"):
    print(f"{label:50} {cost:8.2f} {unit} against {base:8.2f} {unit}: ratio {cost / base:.2f}")


def gap(n):
    return milliseconds(lambda: hf.expand(f"exp(1/x + x^-({n})) - exp(1/x)", terms=3))


def process(*command):
    return milliseconds(lambda: subprocess.check_output(command), 11, perf_counter)


def peak_after(calls):
    for n in calls:
        hf.expand(f"({n}^x + 5^x)^(1/x) + sqrt({n})*sin(1/x)")
    gc.collect()
    return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1024


def main():
    early = peak_after(range(2, 1_002))
    row(
        "peak memory after 11,000 calls, and after 1,000",
        peak_after(range(1_002, 11_002)),
        early,
        "MB",
    )
    row("a gap of 10^100, and of 1000", gap("10^100"), gap("1000"))
    command = str(Path(sys.executable).with_name("hardyfield"))
    ours = process(command, "limit", "sin(x)/x", "--at", "0")
    row(
        "the command's whole process, and importing SymPy",
        ours,
        process(sys.executable, "-c", "import sympy"),
    )


if __name__ == "__main__":
    main()
