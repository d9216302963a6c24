"""A configuration with its back ends and functions looked up, once for each engine."""

from __future__ import annotations

from ..base.config import ROLES, Config
from ..errors import ConfigError
from ..problems.problem import Problem
from ..syntax.functions import FunctionTable
from ..syntax.parser import Notation
from .interfaces import Operation
from .registry import Registry


class Setup:
    def __init__(self, config: Config, registry: Registry) -> None:
        self.config = config
        self.registry = registry
        self.factories = {
            role: [registry.find(role, name).factory for name in config.chain(role)]
            for role in ROLES
        }
        self.functions = FunctionTable(registry.functions)

    @property
    def notations(self) -> list[Notation]:
        return [backend.factory() for backend in self.registry.backends["notations"].values()]

    def operations(self, name: str) -> list[tuple[str, Operation]]:
        """The chain for an operation: the chosen packs that offer it, or else the first to."""
        offers = self.registry.operations.get(name)
        if not offers:
            raise ConfigError("\n".join([f"no plug-in offers {name}", *self.registry.problems]))
        chosen = [pack for pack in self.config.chain("operations") if pack in offers]
        return [(pack, offers[pack]) for pack in chosen or list(offers)[:1]]

    def chain(self, problem: Problem) -> list[tuple[str, Operation]]:
        """The first reduction that applies, or else the operation's own chain."""
        chain = self.operations(problem.op)
        for pack, reduction in self.registry.reductions:
            if reduction.applies(problem):
                return [(pack, chain[0][1]._replace(run=reduction.run, exact=True))]
        return chain
