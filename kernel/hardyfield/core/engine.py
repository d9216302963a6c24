"""The engine: a configuration, its back ends, and the operations as methods."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from importlib import import_module
from types import ModuleType
from typing import TYPE_CHECKING, Any, Self

from ..base.config import Config, load_config
from ..base.recursion import with_deep_stack
from ..errors import ConfigError, TooLargeError
from ..problems.problem import Problem
from ..problems.reader import Reader
from ..results.base import Result
from ..results.rendering import Renderer
from ..syntax.expr import Expr
from .dispatch import Run, solve
from .methods import as_function, bound
from .registry import Registry, installed
from .setup import Setup
from .typed import TypedOperations


class Engine(TypedOperations):
    """Answers questions with one choice of back ends and limits.

    Keyword arguments are the settings of `Config`; they override the environment and the
    configuration files. `plugins` are modules or objects with hooks, beside the installed ones.

    Every operation takes `var`, the variable; `at`, the point it tends to; `side`, `"+"` or `"-"`;
    and `assume`, conditions on the other symbols. If the answer depends on those, it is `Cases`.
    """

    _borrower: Run | None = None

    def __init__(self, plugins: Iterable[object] = (), **settings: Any) -> None:
        if isinstance(plugins, str) or not isinstance(plugins, Iterable):
            raise ConfigError("plugins must be a list; name a back end by its role: zero='random'")
        self._plugins = tuple(plugins)
        registry = Registry(self._plugins) if self._plugins else installed()
        self._setup = Setup(load_config(settings, registry.find), registry)

    @property
    def config(self) -> Config:
        return self._setup.config

    def __repr__(self) -> str:
        changed = {k: v for k, v in self.config._asdict().items() if v != Config._field_defaults[k]}
        return f"Engine({', '.join(f'{key}={value!r}' for key, value in changed.items())})"

    def __reduce__(self) -> tuple[Any, ...]:
        plugins = [p.__name__ if isinstance(p, ModuleType) else p for p in self._plugins]
        return _restore, (plugins, self.config._asdict())

    def replace(self, **settings: Any) -> Engine:
        """An engine like this one, with some settings changed."""
        if not settings:
            return self
        engine = self._lent(self._borrower)
        engine._setup = Setup(self.config.updated(settings), self._setup.registry)
        return engine

    def _lent(self, run: Run | None) -> Self:
        """A copy that tells this run of each heuristic answer that it gives."""
        engine = object.__new__(type(self))
        vars(engine).update(vars(self), _borrower=run)
        return engine

    def parse(self, expr: Any) -> Expr:
        """Text, a number or a SymPy expression, as an expression tree."""
        return with_deep_stack(lambda: Reader(self._setup).expression(expr))

    if not TYPE_CHECKING:

        def __getattr__(self, name):
            if name.startswith("_") or name not in self._setup.registry.declarations:
                raise AttributeError(f"Engine has no attribute or operation {name!r}")
            return as_function(self._setup.registry.declarations[name], lambda: self)

    def __dir__(self) -> list[str]:
        return sorted({*super().__dir__(), *self._setup.registry.declarations})

    def _ask(self, op: str, args: Sequence[Any], named: Mapping[str, Any]) -> Result:
        self._setup.operations(op)
        own = self._setup.registry.declarations[op]
        given = bound(own, args, named)
        exprs = [given[name] for name in own.inputs]

        def read() -> tuple[Problem, bool]:
            reader = Reader(self._setup)
            problem = reader.problem(op, exprs, own.options, given, own.constant, own.comparison)
            return problem._replace(complex=True) if own.complex else problem, reader.heuristic

        return self._solve(*with_deep_stack(read))

    def _solve(self, problem: Problem, heuristic: bool = False) -> Result:
        try:
            return with_deep_stack(lambda: solve(self, self._setup, problem, heuristic))
        except MemoryError:
            raise TooLargeError("the problem needs more memory than there is") from None

    def _renderer(self, name: str | None) -> Renderer:
        setup = self._setup
        factory = (
            setup.registry.find("display", name).factory if name else setup.factories["display"][0]
        )
        renderer: Renderer = factory()
        return renderer


def _restore(plugins: list[object], settings: Mapping[str, Any]) -> Engine:
    """An unpickled engine. Settings that this release has added since take their defaults."""
    return Engine([import_module(p) if isinstance(p, str) else p for p in plugins], **settings)
