"""From the words of a command line to a command and its arguments."""

from __future__ import annotations

from argparse import ArgumentParser, Namespace, RawDescriptionHelpFormatter
from collections.abc import Sequence
from typing import NoReturn

from ..base.version import __version__
from ..core.interfaces import Command
from ..core.registry import installed
from .batch import BATCH
from .flags import add_settings
from .questions import question

# argparse takes -oo or -x^2 for a flag, so such words get this in front until they are read.
_SHIELD = "\0"

_EXAMPLES = """examples:
  hardyfield limit "sin(x)/x" --at 0
  hardyfield expand "(1 + 1/x)^x" --terms 2
  hardyfield series "tan(x)" --order 7

hardyfield COMMAND --help lists a command's flags."""


class _Parser(ArgumentParser):
    def error(self, message: str) -> NoReturn:
        super().error(message.replace(_SHIELD, "").replace(repr(_SHIELD)[1:-1], ""))


def parse_arguments(argv: Sequence[str]) -> tuple[Command, Namespace]:
    parser = _Parser(
        prog="hardyfield",
        description="Exact asymptotics.",
        epilog=_EXAMPLES,
        formatter_class=RawDescriptionHelpFormatter,
        allow_abbrev=False,
    )
    parser.add_argument("-V", "--version", action="version", version=f"hardyfield {__version__}")
    commands = parser.add_subparsers(dest="command", required=True, metavar="COMMAND")
    operations = installed().declarations
    table = {name: question(own) for name, own in operations.items()}
    table |= {BATCH.name: BATCH, **installed().commands}
    words = [*argv[:1], *[_SHIELD + word if _is_value(word) else word for word in argv[1:]]]
    if words and (spelt := words[0].replace("-", "_")) in table:
        words[0] = spelt
    # Only help and errors list the other commands, and each takes time to set up.
    for name, own in (
        {words[0]: table[words[0]]} if words and words[0] in table else table
    ).items():
        # argparse reads % as a format in help.
        text = own.summary.replace("%", "%%")
        command = commands.add_parser(name, help=text, description=own.summary, allow_abbrev=False)
        if name in words[:1]:
            own.flags(command)
            add_settings(command)
    if not words:
        parser.exit(2, parser.format_help())
    args, extra = parser.parse_known_args(words)
    if extra:
        hint = _hint(args, extra)
        commands.choices[args.command].error(f"unrecognized arguments: {' '.join(extra)}{hint}")
    for key, value in vars(args).items():
        if isinstance(value, str):
            setattr(args, key, value.removeprefix(_SHIELD))
        elif isinstance(value, list):
            setattr(
                args, key, [w.removeprefix(_SHIELD) if isinstance(w, str) else w for w in value]
            )
    return table[args.command], args


def _hint(args: Namespace, extra: Sequence[str]) -> str:
    flags = {word.partition("=")[0] for word in extra if word.startswith("--")}
    for right, wrong in (("order", "--terms"), ("terms", "--order")):
        if wrong in flags and right in args:
            return f"; {args.command} takes --{right}"
    if not flags and ("expr" in args or "exprs" in args):
        return "; put an expression in quotes, and begin a flag with --"
    return ""


def _is_value(word: str) -> bool:
    return (
        word[:1] == "-"
        and word not in ("-", "--", "-h")
        and not (word[:2] == "--" and word[2].isalpha())
    )
