"""Finds plug-ins and their back ends. A broken plug-in is reported, and the rest load."""

from __future__ import annotations

import sys
import warnings
from collections.abc import Callable, Iterable, Iterator
from contextlib import redirect_stdout
from functools import cache
from importlib.metadata import entry_points
from typing import Any, NamedTuple

import pluggy

from .builtins import BUILTINS
from .errors import ConfigError
from .functions import Function
from .hookspecs import HOOKS, Hooks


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
        self._definers: dict[str, str] = {}
        for origin, load in _sources(extra):
            try:
                # Standard output may be carrying replies.
                with redirect_stdout(sys.stderr):
                    self._register(origin, load())
            except (Exception, SystemExit) as error:
                self.problems.append(f"{origin} did not load: {type(error).__name__}: {error}")
                warnings.warn(self.problems[-1], RuntimeWarning, stacklevel=1)

    def _register(self, origin: str, plugin: object) -> None:
        # A manager for each plug-in keeps the faults of one from the others.
        manager = pluggy.PluginManager("hardyfield")
        manager.add_hookspecs(Hooks)
        manager.register(plugin)
        manager.check_pending()
        found = [
            Backend(role, name, origin, factory)
            for role, hook in HOOKS.items()
            for offer in getattr(manager.hook, hook)()
            for name, factory in offer.items()
        ]
        if not found:
            raise ConfigError("it offers no back end; is @hookimpl missing?")
        for backend in found:
            if taken := self.backends[backend.role].get(backend.name):
                raise ConfigError(f"{backend.role}={backend.name} is taken by {taken.origin}")
        functions = [f for pack in found if pack.role == "functions" for f in pack.factory()]
        if not all(isinstance(function, Function) for function in functions):
            raise ConfigError("a function pack must give Function objects")
        self.functions += functions
        for name in dict.fromkeys(function.name for function in functions):
            if any(name == built.name for built in BUILTINS):
                self.notes.append(f"{origin} cannot replace {name}, which is built in")
            elif name in self._definers:
                self.notes.append(f"{origin} replaces the {name} of {self._definers[name]}")
            self._definers[name] = origin
        for backend in found:
            self.backends[backend.role][backend.name] = backend

    def find(self, role: str, name: str) -> Backend:
        known = self.backends[role]
        if name not in known:
            names = ", ".join(sorted(known)) or "none"
            message = f"unknown {role} back end {name!r}; the known ones are {names}"
            raise ConfigError("\n".join([message, *self.problems]))
        return known[name]


@cache
def installed() -> Registry:
    """The installed plug-ins, looked up once. A registry does not change after that."""
    return Registry()


def _sources(extra: Iterable[object]) -> Iterator[tuple[str, Callable[[], object]]]:
    points = entry_points(group="hardyfield")
    # Ours first, so that a third party's clash of names is reported against the third party.
    for point in sorted(points, key=lambda p: (not p.name.startswith("bundled-"), p.name)):
        yield point.value, point.load
    for plugin in extra:
        yield getattr(plugin, "__name__", type(plugin).__name__), _given(plugin)


def _given(plugin: object) -> Callable[[], object]:
    return lambda: plugin
