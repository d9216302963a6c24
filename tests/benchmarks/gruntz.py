"""Gruntz's twenty limits, from text and with cold caches, beside SymPy's gruntz and Giac.

python tests/benchmarks/gruntz.py
"""

import re
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path
from statistics import geometric_mean, median
from time import process_time

import hardyfield as hf

sys.path.insert(0, str(Path(__file__).parents[1]))
from examples import GRUNTZ

LIMITS = [text for text, _ in GRUNTZ]


def hardyfield_seconds(text, repeats=15):
    """Every call is cold: the basis and the memo tables die with the computation."""
    times = []
    for _ in range(repeats):
        start = process_time()
        result = hf.limit(text)
        times.append(process_time() - start)
    assert result.certainty == "proved"
    return median(times)


def sympy_seconds(text):
    import sympy
    from sympy.core.cache import clear_cache
    from sympy.series.gruntz import gruntz

    x = sympy.Symbol("x")
    gruntz(sympy.exp(1 / x) * sympy.log(x) / x, x, sympy.oo)  # its lazy imports are not timed
    clear_cache()
    start = process_time()
    gruntz(sympy.sympify(text), x, sympy.oo)
    return process_time() - start


def giac_seconds(text):
    """By Giac's own time(), which repeats a short computation and averages."""
    command = f"time(limit({text.replace('**', '^').replace('log', 'ln')},x,+infinity))"
    with tempfile.TemporaryDirectory() as folder:
        done = subprocess.run(
            ["giac", command], capture_output=True, text=True, cwd=folder, check=True
        )
    return float(re.findall(r"[0-9.]+(?:e-?[0-9]+)?", done.stdout.splitlines()[-1])[0])


def main():
    systems = {"hardyfield": hardyfield_seconds, "SymPy": sympy_seconds}
    if shutil.which("giac"):
        systems["Giac"] = giac_seconds
    for text, expected in GRUNTZ:
        assert hf.limit(text) == expected, text
    times = {name: [seconds(text) for text in LIMITS] for name, seconds in systems.items()}
    print(f"{'ms':>14}" + "".join(f"{name:>12}" for name in systems))
    for place in range(len(LIMITS)):
        print(
            f"{f'8.{place + 1}':>14}" + "".join(f"{1000 * t[place]:12.2f}" for t in times.values())
        )
    means = [geometric_mean(t) for t in times.values()]
    print(f"{'total':>14}" + "".join(f"{1000 * sum(t):12.2f}" for t in times.values()))
    print("geometric mean" + "".join(f"{1000 * mean:12.2f}" for mean in means))
    print(f"{'ratio':>14}" + "".join(f"{mean / means[0]:12.1f}" for mean in means))


if __name__ == "__main__":
    main()
