"""Random problems with parameters, checked against the same problems with numbers."""

import hardyfield as hf

COEFFICIENTS = [
    "a",
    "b",
    "(a - 1)",
    "(a + b)",
    "a*b",
    "(a^2 - 1)",
    "(a - b)",
    "(2*b + 1)",
    "1",
    "2",
]
PIECES = [
    "{c}*x", "{c}/x", "x^{c}", "exp({c}*x)", "{c}*log(x)", "log(1 + {c}/x)", "exp({c}/x)", "{c}",
    "sqrt(x^2 + {c}*x)", "(1 + {c}/x)^x", "atan({c}*x)", "log(x)^{c}", "sqrt({c} + 1/x)", "x",
]  # fmt: skip
SHAPES = ["{} + {}", "{} - {}", "({})*({})", "({})/({})", "({} - {})*x", "({} + {})/({} + 1)"]
VALUES = ["-2", "-1", "-1/2", "0", "1/2", "1", "2"]


def _outcome(ask):
    try:
        return ask()
    except (hf.UndefinedError, hf.NoLimitError) as error:
        return hf.Failure(error.kind, "")


def _same(engine, general, special, values):
    if isinstance(general, hf.Failure) or isinstance(special, hf.Failure):
        return getattr(general, "kind", None) == getattr(special, "kind", None)
    if isinstance(general, hf.Sign) or "oo" in (str(general).lstrip("-"), str(special).lstrip("-")):
        return str(general) == str(special)
    mine, theirs = ([r.value] if isinstance(r, hf.Limit) else r.terms for r in (general, special))
    return len(mine) == len(theirs) and all(
        engine.is_zero(p.substitute(values) - q) for p, q in zip(mine, theirs, strict=True)
    )


def faults(engine, random):
    pieces = [random.choice(PIECES).format(c=f"({random.choice(COEFFICIENTS)})") for _ in range(3)]
    expr = hf.parse(random.choice(SHAPES).format(*pieces))
    op, options = random.choice([("limit", {}), ("sign", {}), ("expand", {"terms": 2})])
    found = _outcome(lambda: getattr(engine, op)(expr, "x", **options))
    cases = list(found) if isinstance(found, hf.Cases) else [hf.Case((), found)]
    seen = []
    for _ in range(6):
        values = {name: hf.parse(random.choice(VALUES)) for name in "ab"}

        def holds(condition, values=values):
            sign = _outcome(lambda: engine.sign(condition.expr.substitute(values)))
            return any(sign == s for s in condition.signs)

        hits = [case.answer for case in cases if all(map(holds, case.when))]
        special = _outcome(lambda v=values: getattr(engine, op)(expr.substitute(v), "x", **options))
        if len(hits) != 1 or not _same(engine, hits[0], special, values):
            seen.append(f"{op} {expr} at {values}: {hits}, not {special}")
    return seen
