"""The commands and their flags."""

from __future__ import annotations

from argparse import ArgumentParser, Namespace, RawDescriptionHelpFormatter
from collections.abc import Callable, Sequence
from functools import partial
from typing import Any, NoReturn

from .. import __version__
from ..config import ROLES
from ..protocol import OPTIONS

# argparse takes -oo or -x^2 for a flag, so such words get this in front until they are read.
_SHIELD = "\0"

_QUESTIONS = {
    "limit": "the limit of a function",
    "expand": "the first terms of a function, at whatever scales they lie",
    "series": "every power of x - at, or of 1/x at infinity, up to an order",
    "leading_term": "the first term of a function",
    "sign": "the sign of a constant, or the eventual sign of a function",
    "is_zero": "whether a constant is zero, or a function vanishes near the point",
    "compare": "how two functions compare",
    "roots": "the first terms of every root of a polynomial",
    "magnitude": "how large a constant is, even one beyond floating point",
}
FLAGS: dict[str, dict[str, Any]] = {
    "var": {"help": "the variable (default: x, or the only symbol)"},
    "at": {"help": "the point: a constant, oo, -oo or I*oo (default: oo; 0 for series)"},
    "side": {
        "choices": ["+", "-", "−", "right", "left", "+-", "both"],
        "metavar": "SIDE",
        "help": "+ or right, from above; - or left, from below",
    },
    "terms": {"type": int, "metavar": "N", "help": "how many terms (default: 3)"},
    "order": {"help": "the last exponent to keep (default: 5)"},
    "unknown": {"help": "the polynomial's unknown (default: y)"},
    "assume": {"action": "append", "metavar": "CONDITION", "help": "such as 'a > 0'; repeatable"},
}
_EXPR: dict[str, Any] = {"metavar": "EXPR", "help": "an expression in quotes, such as 'sin(x)/x'"}
_FORMAT: dict[str, Any] = {"default": "text", "help": "of the output (default: text)"}

_EXAMPLES = """examples:
  hardyfield limit "sin(x)/x" --at 0
  hardyfield expand "(1 + 1/x)^x" --terms 2
  hardyfield series "tan(x)" --order 7

hardyfield COMMAND --help lists a command's flags."""


class _Parser(ArgumentParser):
    def error(self, message: str) -> NoReturn:
        super().error(message.replace(_SHIELD, "").replace(repr(_SHIELD)[1:-1], ""))


def parse_arguments(argv: Sequence[str]) -> Namespace:
    parser = _Parser(
        prog="hardyfield",
        description="Exact asymptotics.",
        epilog=_EXAMPLES,
        formatter_class=RawDescriptionHelpFormatter,
        allow_abbrev=False,
    )
    parser.add_argument("-V", "--version", action="version", version=f"hardyfield {__version__}")
    commands = parser.add_subparsers(dest="command", required=True, metavar="COMMAND")
    table: dict[str, tuple[str, str, Callable[[ArgumentParser], None]]] = {
        **{op: ("questions", text, partial(_question, op)) for op, text in _QUESTIONS.items()},
        "plugins": ("plugins", "list the back ends, their origins and which are active", _plugins),
        "batch": ("batch", "answer a file of requests, one a line", _batch),
        "bench": ("bench", "compare back ends on a suite of requests", _bench),
        "plot": ("plot", "draw a function, its truncations and their errors", _plot),
    }
    words = [*argv[:1], *[_SHIELD + word if _is_value(word) else word for word in argv[1:]]]
    if words and (spelt := words[0].replace("-", "_")) in table:
        words[0] = spelt
    for name, (module, text, add_flags) in table.items():
        command = commands.add_parser(name, help=text, description=text, allow_abbrev=False)
        command.set_defaults(module=module)
        if name in words[:1]:
            add_flags(command)
            _settings(command)
    if not words:
        parser.exit(2, parser.format_help())
    args, extra = parser.parse_known_args(words)
    if extra:
        hint = _hint(args.command, extra)
        commands.choices[args.command].error(f"unrecognized arguments: {' '.join(extra)}{hint}")
    for key, value in vars(args).items():
        if isinstance(value, str):
            setattr(args, key, value.removeprefix(_SHIELD))
        elif isinstance(value, list):
            setattr(args, key, [word.removeprefix(_SHIELD) for word in value])
    return args


def _hint(command: str, extra: Sequence[str]) -> str:
    flags = {word.partition("=")[0] for word in extra if word.startswith("--")}
    for right, wrong in (("order", "--terms"), ("terms", "--order")):
        if wrong in flags and right in OPTIONS.get(command, ()):
            return f"; {command} takes --{right}"
    if not flags and command in (*OPTIONS, "plot"):
        return "; put an expression in quotes, and begin a flag with --"
    return ""


def _is_value(word: str) -> bool:
    return (
        word[:1] == "-"
        and word not in ("-", "--", "-h")
        and not (word[:2] == "--" and word[2].isalpha())
    )


def _flags(command: ArgumentParser, *names: str) -> None:
    for name in names:
        command.add_argument(f"--{name}", **FLAGS[name])


def _settings(command: ArgumentParser) -> None:
    add = command.add_argument
    roles = ", ".join(ROLES)
    add(
        "--backend",
        action="append",
        default=[],
        metavar="ROLE=NAME",
        help=f"roles: {roles}; repeatable",
    )
    add("--timeout", metavar="SECONDS", help="the time for one question")
    add("--set", action="append", default=[], metavar="KEY=VALUE", help="any other setting")


def _question(op: str, command: ArgumentParser) -> None:
    command.add_argument("exprs", nargs=2 if op == "compare" else 1, **_EXPR)
    _flags(command, *OPTIONS[op])
    command.add_argument("--format", choices=["text", "latex", "json"], **_FORMAT)
    command.add_argument(
        "--explain", action="store_true", help="show the basis and the oracles' work"
    )


def _plugins(command: ArgumentParser) -> None:
    command.add_argument("--format", choices=["text", "json"], **_FORMAT)


def _workers(command: ArgumentParser) -> None:
    command.add_argument("--jobs", type=int, default=1, metavar="N", help="worker processes")
    command.add_argument("--scheduler", metavar="ADDRESS", help="run on this Dask cluster")


def _batch(command: ArgumentParser) -> None:
    command.add_argument("file", metavar="FILE", help="- for standard input")
    command.add_argument("--op", choices=list(OPTIONS), help="for lines that are plain expressions")
    _flags(command, *FLAGS)
    _workers(command)


def _bench(command: ArgumentParser) -> None:
    add = command.add_argument
    command.epilog = "Each --backend is one contender; without any, all back ends of --role run."
    add("file", nargs="?", metavar="FILE", help="requests, each with an optional expect")
    add("--role", choices=ROLES, action="append", default=[], help="default: zero")
    add("--op", choices=list(OPTIONS), help="for lines that are plain expressions")
    _flags(command, *FLAGS)
    add("--format", choices=["text", "json"], **_FORMAT)
    add("--json", metavar="FILE", help="save the results")
    add("--plot", metavar="FILE", help="save a cactus plot")
    add("--load", metavar="FILE", help="show saved results, and run nothing")
    _workers(command)


def _plot(command: ArgumentParser) -> None:
    command.add_argument("expr", **_EXPR)
    _flags(command, "var", "at", "side", "terms")
    command.add_argument(
        "--output", default="hardyfield-plot.png", metavar="FILE", help="PNG, SVG or PDF"
    )
    command.add_argument("--range", nargs=2, metavar=("FROM", "TO"), help="of |x|, or of |x - at|")
