"""The command line."""

import json
import sys


def main():
    from ..api import run

    for l in open(sys.argv[2]):
        print(json.dumps(run(json.loads(l))), flush=True)
