"""Error terms as input, and exponents that stay closed.

Whatever is said of an input with `O` or `o` must hold for each function within the bound, so the
referee puts one in: zero, of either sign, as slow as the bound allows, or oscillating.
"""

from ..questions import about


def _exponent(draw):
    draw.parameters["p"] = ("7/2", "5/2", "2", "3/2", "1", "1/2", "1/3", "0", "-1")
    return "p"


GRAMMAR = {
    "within": ["0", "1", "-3", "2 - 1/{t}", "sin({t})"],
    "below": ["0", "1/sqrt(log({t}))", "-1/log({t})", "-1/{t}"],
    "error_size": ["1", "1/{t}", "1/{t}", "1/{t}^2", "1/{t}^3", "log({t})/{t}^2", "sqrt({t})"],
    "error": [
        "«O({error_size1})|{within}*{error_size1}»",
        "«o({error_size1})|{below}*{error_size1}»",
    ],
    "rough": ["{@argument} + {error}", "{centre} + {step} + {error}", "{large}*(1 + {error})"],
    "uncertain": [
        "{@function}({@rough})*{scale}",
        "{@function}({@rough})*{scale}",
        "{rough}/{rough} - 1",
        "{rough}^{rough}",
        "{t}^({number} + {error})/{scale} + {argument}",
        "{@function}(exp({t} + {t}*{error}) - {t}^{error})",
    ],
    "exponent": [_exponent],
    "endless": [
        "({t} + {number})^{exponent}",
        "{t}*log(1 + {t}^(-{exponent}/4))",
        "sqrt({t}^2 + {t}^({exponent}/2))",
        "{t}^{exponent}*exp(-1/{t})",
    ],
    "closed": [
        "{@function}({endless})",
        "exp({endless} - {endless}) + {scale}",
        "exp({endless1})/exp({t}^{exponent}) + {small}",
        "(exp({endless1} + {small}) - exp({endless1}))*exp(-{endless1})",
        "exp({t}^{exponent})*exp(-{endless})",
    ],
}
FAMILIES = {"orders": about("{@uncertain}"), "closed": about("{@closed}")}
