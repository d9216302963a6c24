"""Random germs against Arb and across back ends. It prints whatever is not confirmed.

python tests/benchmarks/fuzz.py [COUNT [FIRST_SEED]]
"""

import sys
from collections import Counter
from pathlib import Path
from random import Random

import hardyfield as hf

sys.path.insert(0, str(Path(__file__).parents[1]))
import germs

RIVALS = [{"series": "sparse"}, {"series": "dense"}, {"zero": "random"}, {"sign": "ball"}]


def trial(engine, seed):
    random = Random(seed)
    if seed % 5 == 0:
        zero = germs.hidden_zero(random)
        text, wanted = random.choice([(zero, 0), (f"{zero} - exp(-exp(exp(x)))", -1)])
        return text, lambda: "confirmed" if engine.sign(text) == wanted else "refuted"
    text = germs.germ(random)

    def judged():
        found = engine.expand(text, terms=5)
        try:
            rival = engine.replace(**RIVALS[seed % len(RIVALS)]).expand(text, terms=5)
        except hf.UnsupportedError:
            rival = found
        if rival != found and not engine.is_zero(f"{sum(rival.terms)} - ({sum(found.terms)})"):
            return "back ends differ"
        return germs.verdict(text, found.terms, found.exact)

    return text, judged


def main(count=20_000, first=0):
    engine, tally = hf.Engine(timeout=10), Counter()
    for seed in range(first, first + count):
        text, run = trial(engine, seed)
        try:
            outcome = run()
        except hf.HardyfieldError as error:
            outcome = error.kind
        except Exception as error:
            outcome = f"crash: {error!r}"
        tally[outcome] += 1
        if outcome not in ("confirmed", "unclear"):
            print(seed, outcome, text, flush=True)
    print(dict(tally))


if __name__ == "__main__":
    main(*map(int, sys.argv[1:]))
