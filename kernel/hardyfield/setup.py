"""A configuration with its back ends and functions looked up, once for each engine."""

from __future__ import annotations

from .builtins import BUILTINS
from .config import ROLES, Config
from .functions import FunctionTable
from .registry import Registry


class Setup:
    def __init__(self, config: Config, registry: Registry) -> None:
        self.config = config
        self.registry = registry
        self.factories = {
            role: [registry.find(role, name).factory for name in config.chain(role)]
            for role in ROLES
        }
        self.functions = FunctionTable([*registry.functions, *BUILTINS])
