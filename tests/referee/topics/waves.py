"""Oscillation. Each phase brings tracks on which its waves stand still, at their turning points."""

from ..questions import about

_STOPS = ["1", "4", "0", "pi/2", "pi", "3*pi/2", "-1/(2*U)"]
_PHASES = {
    "{t}": ("4*pi*T", "P"),
    "{t}^2": ("4*pi*T^2", "sqrt(P)"),
    "sqrt({t})": ("4*pi*ceiling(sqrt(T))", "P^2"),
    "log({t})": ("2*pi*floor(log(T)/(2*pi))", "exp(P)"),
    "pi*{t}": ("4*pi*T", "P/pi"),
}
"""For each phase: whole turns near the height T, and t in terms of the phase P."""


def _phase(draw):
    phase = draw.choice(*["{t}"] * 10, *_PHASES)
    turns, t = _PHASES[phase]
    draw.follow(*(t.replace("P", f"({turns} + {stop.replace('U', turns)})") for stop in _STOPS))
    return phase


def _sawtooth(draw):
    draw.follow("2*T", "2*T + 1", "2*T + 1/2", "2*T - 1/T^2")
    return draw.choice("frac({t})", "{t} - floor({t})", "ceiling({t}) - {t}", "frac({t} + {small})")


GRAMMAR = {
    "phase": [_phase],
    "wave": [
        *["sin({@phase})", "cos({@phase})"] * 4,
        *["exp(I*{phase})", "I*sin({@phase})"] * 2,
        "sin({@phase})^2",
        "sin({@phase1})*cos(2*{phase1})",
        "sin({phase} + {small})",
        "Abs(cos({@phase}))",
        "sin({@phase1}) + sin(sqrt(2)*{phase1})",
        "cos({constant}*{phase})",
        _sawtooth,
    ],
    "moving": ["{@wave}", "2 + {wave}", "3 + {wave}", "{wave} - 2", "{constant} + {wave}/2"],
    "centre": ["{@moving}", "{@moving}"],
    "argument": ["{moving} + {step}", "{moving}*{large}", "{wave}*{small}", "{constant}*{phase}"],
    "touching": ["sqrt(1 + {wave})", "Abs({@wave})", "Max({@wave}, 0)", "atan(2 + {wave})"],
    "oscillation": [
        "{wave}*{scale} + {argument}",
        "{moving}*{large} + {wave}*{scale}",
        "{scale}/({moving} + {step})",
        "{moving}^{argument}",
        "{large}^{moving}",
        "{complex}^{phase}*{scale}",
        "{touching}*{small} + {constant}",
        "floor({large} + {wave})/{large}",
        *[
            "{@function}({moving} + {step})*{scale}",
            "({@function1}({moving1} + {step}) - {@function1}({@moving1}))*{scale}",
            "{@function}({moving}*{large})",
        ]
        * 3,
    ],
    "germ": ["{@oscillation}"],
}
FAMILIES = {"waves": about("{@oscillation}")}
