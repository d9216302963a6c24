"""What a case split costs: Example 3 of *Generic asymptotic expansions*, beside its branches."""

from time import process_time

import hardyfield as hf

GERM = "exp(1/x + exp({a}*x)) - exp(1/x)"


def milliseconds(engine, a, repeats=50):
    engine.expand(GERM.format(a=a))
    start = process_time()
    for _ in range(repeats):
        engine.expand(GERM.format(a=a))
    return (process_time() - start) / repeats * 1000


def main():
    branches = sum(milliseconds(hf.Engine(), a) for a in ("(-1)", "0", "1"))
    print(f"{'a = -1, 0 and 1':<22}{branches:7.2f} ms")
    for regions in ("z3", "weak"):
        cost = milliseconds(hf.Engine(regions=regions), "a")
        print(f"{'any a, regions=' + regions:<22}{cost:7.2f} ms{cost / branches:6.1f} times")


if __name__ == "__main__":
    main()
