"""The cost of signs of huge constants: by the height of the tower, and beside the same germ.

python tests/benchmarks/towers.py
"""

import re
import sys
from math import log
from pathlib import Path
from random import Random
from statistics import linear_regression, median
from time import process_time

import hardyfield as hf

sys.path.insert(0, str(Path(__file__).parents[1]))
import germs

HEIGHTS = [3, 4, 5, 7, 10, 14, 20]
SIGNS = {"exp(x + 1/x) - exp(x)": 1, "exp(x + 1/x) - exp(x)*(1 + 1/x + 1/x^2)": -1}
TOWERS = ["exp(exp(exp(exp(exp(2)))))", "10^(10^(10^10))", "exp(exp(exp(exp(exp(exp(3))))))"]


def at(text, constant):
    return re.sub(r"\bx\b", f"({constant})", text)


def seconds(text, expected, repeats=9):
    """From text. Every call is cold: the basis and the memo tables die with the computation."""
    times = []
    for _ in range(repeats):
        start = process_time()
        sign = hf.sign(text)
        times.append(process_time() - start)
        assert sign == expected, text
    return median(times)


def by_height():
    print(f"{'ms at height':<42}" + "".join(f"{h:>7}" for h in HEIGHTS) + "  exponent")
    for text, expected in SIGNS.items():
        times = [seconds(at(text, "exp(" * h + "3" + ")" * h), expected) for h in HEIGHTS]
        slope = linear_regression([log(h) for h in HEIGHTS], [log(t) for t in times]).slope
        print(f"{text:<42}" + "".join(f"{1000 * t:7.2f}" for t in times) + f"{slope:10.2f}")


def beside_germs(count=100):
    """Random germs less their first two terms."""
    texts = [germs.germ(Random(seed)) for seed in range(count)]
    texts = [f"{text} - ({sum(hf.expand(text, terms=2).terms)})" for text in texts]
    signs = {text: hf.sign(text) for text in texts}
    own = [seconds(text, sign, 3) for text, sign in signs.items()]
    print(f"\n{f'{count} germs at':<42}{'median ms':>10}{'worst ms':>10}{'median ratio':>14}")
    for tower in ["x", *TOWERS]:
        times = [seconds(at(text, tower), sign, 3) for text, sign in signs.items()]
        ratio = median(a / b for a, b in zip(times, own, strict=True))
        print(f"{tower:<42}{1000 * median(times):10.2f}{1000 * max(times):10.2f}{ratio:14.1f}")


def main():
    by_height()
    beside_germs()


if __name__ == "__main__":
    main()
