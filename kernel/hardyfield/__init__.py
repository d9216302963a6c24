"""Exact asymptotics: limits, expansions, series, signs, roots, inverses and integrals.

What this module, `hardyfield.plugin` and `hardyfield.testing` export is public. The rest is not.
"""

from typing import TYPE_CHECKING

from . import api
from .api import (
    batch,
    bound,
    compare,
    compose,
    diff,
    eventually,
    expand,
    implicit,
    integral,
    inverse,
    is_zero,
    leading_term,
    limit,
    linear_ode,
    magnitude,
    parse,
    root,
    roots,
    run,
    series,
    sign,
)
from .base.config import Config
from .base.version import __version__ as __version__
from .core.engine import Engine
from .errors import (
    ConfigError,
    HardyfieldError,
    NoLimitError,
    ParseError,
    TimeLimitError,
    TooLargeError,
    UndecidedError,
    UndefinedError,
    UnsupportedError,
)
from .results.base import Result
from .results.bounds import Bound, Threshold
from .results.cases import Case, Cases, Failure
from .results.expansion import Expansion, Recursive
from .results.rendering import Remainder
from .results.roots import Root, Roots
from .results.values import Comparison, Exact, Limit, Magnitude, Sign, Verdict
from .syntax.conditions import Condition
from .syntax.expr import Expr

if not TYPE_CHECKING:

    def __getattr__(name):
        return globals().setdefault(name, api.operation(name))


__all__ = [
    "Bound",
    "Case",
    "Cases",
    "Comparison",
    "Condition",
    "Config",
    "ConfigError",
    "Engine",
    "Exact",
    "Expansion",
    "Expr",
    "Failure",
    "HardyfieldError",
    "Limit",
    "Magnitude",
    "NoLimitError",
    "ParseError",
    "Recursive",
    "Remainder",
    "Result",
    "Root",
    "Roots",
    "Sign",
    "Threshold",
    "TimeLimitError",
    "TooLargeError",
    "UndecidedError",
    "UndefinedError",
    "UnsupportedError",
    "Verdict",
    "batch",
    "bound",
    "compare",
    "compose",
    "diff",
    "eventually",
    "expand",
    "implicit",
    "integral",
    "inverse",
    "is_zero",
    "leading_term",
    "limit",
    "linear_ode",
    "magnitude",
    "parse",
    "root",
    "roots",
    "run",
    "series",
    "sign",
]
