"""Finds plug-ins and their back ends. A broken plug-in is reported, and the rest load."""

from __future__ import annotations

import sys
import warnings
from collections.abc import Callable, Iterable, Iterator
from contextlib import redirect_stdout
from functools import cache, cached_property, partial
from itertools import islice
from keyword import iskeyword
from typing import Any, NamedTuple, TypeVar, get_args

import pluggy

from ..errors import ConfigError
from ..problems.options import PLACE, Kind, Option
from ..syntax.functions import Function
from .discovery import entry_points, load
from .hookspecs import HOOKS, Hooks
from .interfaces import Command, Operation, Reduction

T = TypeVar("T")
# The pack whose functions the others, and the normal form, rely on.
_BUILT_IN = "built-in"
# An operation is also a method, a function and a command, and an option is a key and a flag.
_RESERVED = frozenset({"batch", "config", "parse", "replace", "run"})
_SETTINGS = frozenset(
    {
        "backend",
        "backends",
        "command",
        "digits",
        "explain",
        "expr",
        "exprs",
        "file",
        "format",
        "help",
        "id",
        "jobs",
        "json",
        "load",
        "op",
        "plot",
        "role",
        "scheduler",
        "set",
        "timeout",
    }
)
# These options become fields of a problem, which every operation reads alike.
_KINDS = {option.name: option.kind for option in PLACE} | {
    "terms": "count",
    "order": "expression",
    "unknown": "symbol",
    "generic": "flag",
}


class Backend(NamedTuple):
    role: str
    name: str
    origin: str
    factory: Callable[..., Any]


class Registry:
    """The back ends of the installed plug-ins and of `extra`, which are modules or objects."""

    def __init__(self, extra: Iterable[object] = ()) -> None:
        self.backends: dict[str, dict[str, Backend]] = {role: {} for role in HOOKS}
        self.problems: list[str] = []
        self.functions: list[Function] = []
        self.notes: list[str] = []
        self.operations: dict[str, dict[str, Operation]] = {}
        """For each name, what each pack offers. The first is the declaration."""
        self.reductions: list[tuple[str, Reduction]] = []
        self.commands: dict[str, Command] = {}
        self._definers: dict[str, Backend] = {}
        manager = pluggy.PluginManager("hardyfield")
        manager.add_hookspecs(Hooks)
        for origin, plugin in _sources(extra):
            try:
                # Standard output may be carrying replies.
                with redirect_stdout(sys.stderr):
                    self._add(_offered(manager, origin, plugin()))
            except (Exception, SystemExit) as error:
                self.problems.append(f"{origin} did not load: {type(error).__name__}: {error}")
                warnings.warn(self.problems[-1], RuntimeWarning, stacklevel=1)

    def _add(self, found: list[Backend]) -> None:
        if not found:
            raise ConfigError("it offers no back end; is @hookimpl missing?")
        for backend in found:
            if taken := self.backends[backend.role].get(backend.name):
                raise ConfigError(f"{backend.role}={backend.name} is taken by {taken.origin}")
        functions = _contents(found, "functions", Function)
        offers: list[tuple[Backend, Any]] = _contents(found, "operations", Operation, Reduction)
        operations = [(pack, own) for pack, own in offers if isinstance(own, Operation)]
        commands = _contents(found, "commands", Command)
        self._check_names([own for _, own in operations], [own for _, own in commands])
        # Nothing is kept of a plug-in until all of it is known to be sound.
        self._add_functions(functions)
        for pack, operation in operations:
            self.operations.setdefault(operation.name, {})[pack.name] = operation
        self.reductions += [(pack.name, own) for pack, own in offers if isinstance(own, Reduction)]
        self.commands |= {command.name: command for _, command in commands}
        for backend in found:
            self.backends[backend.role][backend.name] = backend

    def _add_functions(self, functions: list[tuple[Backend, Function]]) -> None:
        for pack, function in functions:
            name, earlier = function.name, self._definers.get(function.name)
            if earlier and earlier.name == _BUILT_IN:
                self.notes.append(f"{pack.origin} cannot replace {name}, which is built in")
                continue
            if earlier and earlier.origin != pack.origin:
                self.notes.append(f"{pack.origin} replaces the {name} of {earlier.origin}")
            self._definers[name] = pack
            self.functions.append(function)

    def _check_names(self, operations: list[Operation], commands: list[Command]) -> None:
        taken = {*_RESERVED, *self.commands}
        for operation in operations:
            names = [*operation.inputs, *[option.name for option in operation.options]]
            if operation.name in taken or not all(map(_is_name, [operation.name, *names])):
                raise ConfigError(f"the operation {operation.name!r} needs other names")
            if clash := _SETTINGS.intersection(option.name for option in operation.options):
                raise ConfigError(f"{min(clash)} cannot be an option of {operation.name}")
            _check_options(operation)
            for first in islice(self.operations.get(operation.name, {}).values(), 1):
                if extra := set(names) - {
                    "expr",
                    *first.inputs,
                    *[o.name for o in (*first.options, *PLACE)],
                }:
                    raise ConfigError(f"{first.name} is declared already, without {min(extra)}")
        taken |= {*self.operations, *[operation.name for operation in operations]}
        for command in commands:
            if command.name in taken:
                raise ConfigError(f"the command {command.name} is taken")

    @cached_property
    def declarations(self) -> dict[str, Operation]:
        """The operations that callers may ask for."""
        first = [next(iter(offers.values())) for offers in self.operations.values()]
        return {operation.name: operation for operation in first if operation.public}

    @cached_property
    def options(self) -> dict[str, Option]:
        """Every option of any operation, as the first to have it declares it."""
        every = [option for own in self.declarations.values() for option in own.options]
        return {option.name: option for option in reversed(every)}

    def find(self, role: str, name: str) -> Backend:
        known = self.backends[role]
        if name not in known:
            names = ", ".join(sorted(known)) or "none"
            message = f"unknown {role} back end {name!r}; the known ones are {names}"
            raise ConfigError("\n".join([message, *self.problems]))
        return known[name]


def _offered(manager: pluggy.PluginManager, origin: str, plugin: object) -> list[Backend]:
    # One plug-in at a time keeps the faults of each from the others.
    try:
        manager.register(plugin)
        manager.check_pending()
        return [
            Backend(role, name, origin, factory)
            for role, hook in HOOKS.items()
            for offer in getattr(manager.hook, hook)()
            for name, factory in offer.items()
        ]
    finally:
        if manager.is_registered(plugin):
            manager.unregister(plugin)


def _contents(
    found: list[Backend], role: str, kind: type[T], *others: type
) -> list[tuple[Backend, T]]:
    items = [(pack, item) for pack in found if pack.role == role for item in pack.factory()]
    if not all(isinstance(item, (kind, *others)) for _, item in items):
        raise ConfigError(f"a pack of {role} must give {kind.__name__} objects")
    return items


def _check_options(operation: Operation) -> None:
    names = [*operation.inputs, *[option.name for option in operation.options]]
    if not operation.inputs:
        raise ConfigError(f"{operation.name} must take an expression; a command need not")
    if len(set(names)) < len(names):
        raise ConfigError(f"{operation.name} has two arguments of one name")
    for option in operation.options:
        kinds = [_KINDS[option.name]] if option.name in _KINDS else get_args(Kind)
        if option.kind not in kinds:
            raise ConfigError(f"the kind of the option {option.name} must be {' or '.join(kinds)}")


def _is_name(name: str) -> bool:
    return name.isidentifier() and not iskeyword(name) and name[0] != "_"


@cache
def installed() -> Registry:
    """The installed plug-ins, looked up once. A registry does not change after that."""
    return Registry()


def _sources(extra: Iterable[object]) -> Iterator[tuple[str, Callable[[], object]]]:
    # Ours first, so that a third party's clash of names is reported against the third party.
    for _, target in sorted(entry_points(), key=lambda p: (not p[0].startswith("bundled-"), p[0])):
        yield target, partial(load, target)
    for plugin in extra:
        yield getattr(plugin, "__name__", type(plugin).__name__), _given(plugin)


def _given(plugin: object) -> Callable[[], object]:
    return lambda: plugin
