"""What else a series tells: its recursive form, and single coefficients.

Each is turned into the first terms of the function, and judged as those.
"""

from dataclasses import dataclass

import hardyfield as hf

from ..questions import Question, place
from .operations import begins


def _recursive(found, _):
    element, terms = found.recursive(2)
    return [f"({coefficient})*({element})^({exponent})" for exponent, coefficient in terms]


def _coefficient(found, t):
    before = found.truncate("999/1000")
    coefficient = found.coefficient(1)
    if isinstance(before, hf.Cases) or isinstance(coefficient, hf.Cases) or coefficient == 0:
        return []
    return [*map(str, before.terms), f"({coefficient.value})*({t})"]


@dataclass
class Member(Question):
    read: object

    def __str__(self):
        return f"{self.read.__name__.strip('_')} of the series of order 1 for {super().__str__()}"

    def is_real(self):
        return False

    def reply(self, engine):
        keywords = self.given()
        expr, _ = keywords.pop("expr"), keywords.pop("op")
        at = keywords["at"]
        try:
            found = engine.series(expr, order=1, **keywords)
            t = "1/x" if "oo" in at else f"x - ({at})"
            terms = [] if isinstance(found, hf.Cases) else self.read(found, t)
        except hf.HardyfieldError as error:
            return {"error": {"kind": error.kind, "message": str(error)}}
        return {"terms": terms} if terms else {"error": {"kind": "unsupported"}}


def _member(draw):
    where = place(draw)
    expr = draw.text(draw.choice("{@call}", "{@operand}", "{@explog}"))
    return Member(
        {"op": "member", "expr": expr, **where}, draw, draw.choice(_recursive, _coefficient)
    )


FAMILIES = {"members": _member}
JUDGES = {"member": lambda subject, reply: begins(subject, reply["terms"])}
