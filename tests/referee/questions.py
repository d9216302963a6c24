"""A question: an expression, a place and an operation."""

import json
import re
from dataclasses import dataclass

import hardyfield as hf

from .grammar import Draw, given, has_marked_germ, meaning
from .tracks import Subject, Track

_SAMPLES = 3
_OPERATIONS = ["limit"] * 5 + ["expand"] * 4 + ["series"] * 2
_OPERATIONS += ["leading_term", "sign", "is_zero", "compare"]


def _mapped(change, entry):
    if isinstance(entry, dict):
        return {key: _mapped(change, item) for key, item in entry.items()}
    if isinstance(entry, list):
        return [_mapped(change, item) for item in entry]
    return change(entry) if isinstance(entry, str) else entry


@dataclass
class Question:
    request: dict
    """As in the batch protocol, but its texts may hold `«given|meaning»`."""
    draw: Draw

    def given(self):
        assume = {"assume": self.draw.assume} if self.draw.assume else {}
        return _mapped(given, self.request) | assume

    def __str__(self):
        return json.dumps(self.given())

    def reply(self, engine):
        return hf.run(self.given(), engine)

    def is_real(self):
        return self.request["op"] not in ("series", "roots") and not re.search(r"\bI\b", str(self))

    def subjects(self):
        """One for each sample of the parameters."""
        request, draw, real = _mapped(meaning, self.request), self.draw, self.is_real()
        at = request.get("at", "oo")
        both = request["op"] == "limit" and "oo" not in at
        sides = request.get("side") or ("+-" if both else "+")
        picks = {
            name: draw.random.sample(pool, len(pool)) for name, pool in draw.parameters.items()
        }
        for k in range(_SAMPLES if picks else 1):
            sample = {name: pool[k % len(pool)] for name, pool in picks.items()}
            tracks = [Track(at, side, t, sample, real) for t in draw.tracks for side in sides]
            yield Subject(request, tuple(tracks))


def place(draw):
    """The options for a random place. From now on, `{t}` tends to +∞ there."""
    kind = draw.choice(*["oo"] * 10, "-oo", "I*oo", "0", "0", "0", "point", "point")
    if "oo" in kind:
        draw.t = {"oo": "x", "-oo": "-x", "I*oo": "-I*x"}[kind]
        return {"var": "x", "at": kind}
    at, side = "0" if kind == "0" else draw.text("{@point}"), draw.choice("+", "+", "-")
    gap = "x" if at == "0" else f"(x - ({at}))"
    draw.t = f"1/{gap}" if side == "+" else f"-1/{gap}"
    return {"var": "x", "at": at, "side": side}


def options(draw, op):
    if op == "series":
        return {"order": draw.choice("0", "1", "1", "2", "3", "3/2", "-1")}
    return {"terms": draw.choice(1, 2, 2, 3)} if op == "expand" else {}


def about(template, operations=_OPERATIONS):
    """The family that asks anything, anywhere, about texts from this template."""

    def family(draw):
        where, op = place(draw), draw.choice(*operations)
        expr = draw.text(template)
        if op == "limit" and draw.random.random() < 0.5 and not has_marked_germ(expr):
            where.pop("side", None)
        if op == "compare":
            expr = [expr, draw.text(draw.choice(template, "{@scale}"))]
        return Question({"op": op, "expr": expr, **where, **options(draw, op)}, draw)

    return family
