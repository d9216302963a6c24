"""Random questions, judged by the referee. It prints each fault, and then the counts.

A question is named by its family and seed: `--families waves --seed 17 --count 1` asks it again.
"""

import argparse
import signal
import sys
import time
from collections import Counter, defaultdict
from multiprocessing import get_context
from multiprocessing.connection import wait
from pathlib import Path

import hardyfield as hf

sys.path.insert(0, str(Path(__file__).parents[1]))
from referee import trial
from referee.trends import UNCLEAR, Verdict

OUTCOMES = ("confirmed", "beyond reach", "refused", "REFUTED", "CRASHED")
FORK = get_context("fork")
HUNG, WEARY = 10, 2
"""Seconds of CPU past its timeout that count as a hang, and after which the referee gives up."""


def family_of(options, seed):
    return options.families[seed % len(options.families)]


def work(options, engine, seeds, pipe):
    """Before each step it sends what holds if the step never ends.

    FLINT cannot be interrupted, so the timer ends the whole process.
    """
    for seed in seeds:
        asked, reply = trial.question(family_of(options, seed), seed), None
        start = time.process_time()
        try:
            limit = options.timeout + HUNG
            pipe.send((False, seed, None, Verdict("CRASHED", "it hangs or aborts"), limit))
            signal.setitimer(signal.ITIMER_PROF, limit)
            reply = asked.reply(engine)
            pipe.send((False, seed, reply, UNCLEAR, WEARY))
            signal.setitimer(signal.ITIMER_PROF, WEARY)
            verdict = trial.judge(asked, reply)
        except Exception as error:
            verdict = Verdict("CRASHED", f"the {'referee' if reply else 'product'}: {error!r}")
        signal.setitimer(signal.ITIMER_PROF, 0)
        pipe.send((True, seed, reply, verdict, time.process_time() - start))


def results(options):
    """Each seed with its reply, verdict and seconds. A worker that dies costs one question."""
    backends = dict(choice.split("=") for choice in options.backend)
    engine, workers, last = hf.Engine(timeout=options.timeout, **backends), {}, {}
    # Workers inherit what this loads.
    for family in options.families:
        trial.question(family, 0)
    engine.limit("gamma(1 + x^a)", assume="a < 0")

    def hire(seeds):
        if seeds:
            ours, theirs = FORK.Pipe(duplex=False)
            worker = FORK.Process(target=work, args=(options, engine, seeds, theirs), daemon=True)
            worker.start()
            theirs.close()
            workers[ours] = worker, seeds

    for k in range(options.jobs):
        hire(range(options.seed + k, options.seed + options.count, options.jobs))
    while workers:
        for pipe in wait(list(workers)):
            try:
                final, *result = last[pipe] = pipe.recv()
            except EOFError:
                (worker, seeds), (was_final, *result) = workers.pop(pipe), last.pop(pipe)
                worker.join()
                hire(seeds[seeds.index(result[0]) + 1 :])
                final = not was_final
            if final:
                yield result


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
    counts, seconds = defaultdict(Counter), Counter()
    for seed, reply, (outcome, reason), took in results(options):
        family = family_of(options, seed)
        for row in (family, "all"):
            counts[row][outcome] += 1
            seconds[row] += took
        if outcome in options.show:
            asked = trial.question(family, seed)
            print(f"{outcome} {family} {seed}: {asked}", reply, reason, sep="\n    ", flush=True)
    print(f"{'':12}", *(f"{heading:>12}" for heading in (*OUTCOMES, "ms each")))
    for row in sorted(counts, key=lambda row: (row == "all", row)):
        each = round(1000 * seconds[row] / counts[row].total())
        print(f"{row:12}", *(f"{n:12}" for n in (*(counts[row][o] for o in OUTCOMES), each)))
    return any(counts["all"][outcome] for outcome in OUTCOMES[3:])


if __name__ == "__main__":
    sys.exit(main())
