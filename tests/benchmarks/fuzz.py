"""Random questions, judged by the referee. It prints each fault, and then the counts.

A question is named by its family and seed: `--families waves --seed 17 --count 1` asks it again.
"""

import argparse
import signal
import sys
import time
from collections import Counter, defaultdict
from concurrent.futures import ProcessPoolExecutor
from functools import cache, partial
from pathlib import Path

import hardyfield as hf

sys.path.insert(0, str(Path(__file__).parents[1]))
from referee import trial
from referee.trends import UNCLEAR, Verdict

OUTCOMES = ("confirmed", "beyond reach", "refused", "REFUTED", "CRASHED")
HUNG, WEARY = 10, 1
"""Seconds of CPU past its timeout that count as a hang, and after which the referee gives up."""


class Overdue(BaseException):
    pass


def overdue(*_):
    raise Overdue


@cache
def engine(timeout, backends):
    return hf.Engine(timeout=timeout, **dict(choice.split("=") for choice in backends))


def attempt(options, seed):
    family = options.families[seed % len(options.families)]
    asked, reply, start = trial.question(family, seed), None, time.process_time()
    signal.signal(signal.SIGPROF, overdue)
    signal.setitimer(signal.ITIMER_PROF, options.timeout + HUNG, 1)
    try:
        reply = asked.reply(engine(options.timeout, tuple(options.backend)))
        signal.setitimer(signal.ITIMER_PROF, WEARY, 1)
        verdict = trial.judge(asked, reply)
    except Overdue:
        verdict = UNCLEAR if reply else Verdict("CRASHED", "it outlasts its timeout")
    except Exception as error:
        verdict = Verdict("CRASHED", f"{'the referee' if reply else 'the product'}: {error!r}")
    finally:
        signal.setitimer(signal.ITIMER_PROF, 0)
    report = f"{verdict.outcome} {family} {seed}: {asked}\n    {reply}\n    {verdict.reason}"
    return family, verdict.outcome, report, time.process_time() - start


def arguments():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--count", type=int, default=2000)
    parser.add_argument("--seed", type=int, default=0, help="the first one")
    parser.add_argument("--jobs", type=int, default=1)
    parser.add_argument("--families", nargs="+", choices=trial.families(), default=trial.families())
    parser.add_argument("--timeout", type=float, default=0.25, help="seconds for one question")
    parser.add_argument("--backend", action="append", default=[], metavar="ROLE=NAME")
    parser.add_argument("--show", nargs="+", choices=OUTCOMES, default=OUTCOMES[3:])
    return parser.parse_args()


def main():
    options = arguments()
    seeds = range(options.seed, options.seed + options.count)
    counts, seconds = defaultdict(Counter), Counter()
    with ProcessPoolExecutor(options.jobs) as pool:
        for family, outcome, report, took in pool.map(
            partial(attempt, options), seeds, chunksize=20
        ):
            for row in (family, "all"):
                counts[row][outcome] += 1
                seconds[row] += took
            if outcome in options.show:
                print(report, flush=True)
    print(f"{'':12}", *(f"{heading:>12}" for heading in (*OUTCOMES, "ms each")))
    for row in sorted(counts, key=lambda row: (row == "all", row)):
        each = round(1000 * seconds[row] / counts[row].total())
        print(f"{row:12}", *(f"{n:12}" for n in (*(counts[row][o] for o in OUTCOMES), each)))
    return any(counts["all"][outcome] for outcome in OUTCOMES[3:])


if __name__ == "__main__":
    sys.exit(main())
