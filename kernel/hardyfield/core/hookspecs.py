"""The hooks that a plug-in may implement. Each role's hook returns factories by name."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping
from typing import Protocol

import pluggy

from ..results.rendering import Renderer
from ..syntax.functions import Function
from ..syntax.parser import Notation
from .interfaces import (
    Command,
    Field,
    Operation,
    Reduction,
    RegionSolver,
    RootFinder,
    SeriesBackend,
    SignEvaluator,
    ZeroOracle,
)

hookspec = pluggy.HookspecMarker("hardyfield")
hookimpl = pluggy.HookimplMarker("hardyfield")

HOOKS = {
    "zero": "hardyfield_zero_oracles",
    "sign": "hardyfield_sign_evaluators",
    "series": "hardyfield_series_backends",
    "roots": "hardyfield_root_finders",
    "display": "hardyfield_renderers",
    "regions": "hardyfield_region_solvers",
    "functions": "hardyfield_function_packs",
    "notations": "hardyfield_notations",
    "operations": "hardyfield_operations",
    "commands": "hardyfield_commands",
}


class Hooks(Protocol):
    """A factory that cannot work here, say for want of a library, raises `ConfigError`."""

    @hookspec
    def hardyfield_zero_oracles(self) -> Mapping[str, Callable[[Field], ZeroOracle]]:
        """Back ends for the role `zero`."""

    @hookspec
    def hardyfield_sign_evaluators(self) -> Mapping[str, Callable[[Field], SignEvaluator]]:
        """Back ends for the role `sign`."""

    @hookspec
    def hardyfield_series_backends(self) -> Mapping[str, Callable[[Field], SeriesBackend]]:
        """Back ends for the role `series`."""

    @hookspec
    def hardyfield_root_finders(self) -> Mapping[str, Callable[[Field], RootFinder]]:
        """Back ends for the role `roots`."""

    @hookspec
    def hardyfield_renderers(self) -> Mapping[str, Callable[[], Renderer]]:
        """Back ends for the role `display`."""

    @hookspec
    def hardyfield_region_solvers(self) -> Mapping[str, Callable[[Field], RegionSolver]]:
        """Back ends for the role `regions`."""

    @hookspec
    def hardyfield_function_packs(self) -> Mapping[str, Callable[[], Iterable[Function]]]:
        """Packs of functions. All of them are active."""

    @hookspec
    def hardyfield_notations(self) -> Mapping[str, Callable[[], Notation]]:
        """Other languages for input. All of them are active."""

    @hookspec
    def hardyfield_operations(self) -> Mapping[str, Callable[[], Iterable[Operation | Reduction]]]:
        """Packs of operations. Where two offer the same one, the role `operations` chooses."""

    @hookspec
    def hardyfield_commands(self) -> Mapping[str, Callable[[], Iterable[Command]]]:
        """Packs of commands. All of them are active."""
