"""The engine: a configuration, its back ends, and the operations as methods."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from importlib import import_module
from types import ModuleType
from typing import Any

from .config import Config, load_config
from .errors import ConfigError, TooLargeError
from .interfaces import Renderer
from .problem import Problem, Reader
from .recursion import with_deep_stack
from .registry import Registry, installed
from .results.base import Result
from .setup import Setup
from .solver import solve
from .syntax.expr import INFINITY, Expr


class Engine:
    """Answers questions with one choice of back ends and limits.

    Keyword arguments are the settings of `Config`; they override the environment and the
    configuration files. `plugins` are modules or objects with hooks, beside the installed ones.

    Every operation takes `var`, the variable; `at`, the point it tends to; `side`, `"+"` or `"-"`;
    and `assume`, conditions on the other symbols. If the answer depends on those, it is `Cases`.
    """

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
        engine = object.__new__(Engine)
        engine._plugins = self._plugins
        engine._setup = Setup(self.config.updated(settings), self._setup.registry)
        return engine

    def parse(self, expr: Any) -> Expr:
        """Text, a number or a SymPy expression, as an expression tree."""
        return with_deep_stack(lambda: Reader(self._setup).expression(expr))

    def limit(
        self,
        expr: Any,
        var: Any = None,
        at: Any = INFINITY,
        side: str | None = None,
        *,
        assume: Any = None,
    ) -> Any:
        """The `Limit`: two-sided unless `side` is given or the function exists on one side only."""
        return self._ask("limit", (expr,), var=var, at=at, side=side, assume=assume)

    def expand(
        self,
        expr: Any,
        var: Any = None,
        at: Any = INFINITY,
        side: str | None = None,
        *,
        terms: int = 3,
        assume: Any = None,
    ) -> Any:
        """An `Expansion` with the first `terms` non-zero terms, at whatever scales they lie."""
        return self._ask("expand", (expr,), var=var, at=at, side=side, terms=terms, assume=assume)

    def series(
        self,
        expr: Any,
        var: Any = None,
        at: Any = 0,
        side: str | None = None,
        *,
        order: Any = 5,
        assume: Any = None,
    ) -> Any:
        """An `Expansion` with every power of x - at (1/x at infinity) through `order`."""
        return self._ask("series", (expr,), var=var, at=at, side=side, order=order, assume=assume)

    def leading_term(
        self,
        expr: Any,
        var: Any = None,
        at: Any = INFINITY,
        side: str | None = None,
        *,
        assume: Any = None,
    ) -> Any:
        """The first term of the expansion, or 0, as an `Exact`."""
        return self._ask("leading_term", (expr,), var=var, at=at, side=side, assume=assume)

    def sign(
        self,
        expr: Any,
        var: Any = None,
        at: Any = INFINITY,
        side: str | None = None,
        *,
        assume: Any = None,
    ) -> Any:
        """The `Sign` of a constant, or the eventual sign of a function."""
        return self._ask("sign", (expr,), var=var, at=at, side=side, assume=assume)

    def is_zero(
        self,
        expr: Any,
        var: Any = None,
        at: Any = INFINITY,
        side: str | None = None,
        *,
        assume: Any = None,
    ) -> Any:
        """The `Verdict` on whether a constant is zero, or a function vanishes near the point."""
        return self._ask("is_zero", (expr,), var=var, at=at, side=side, assume=assume)

    def compare(
        self,
        left: Any,
        right: Any,
        var: Any = None,
        at: Any = INFINITY,
        side: str | None = None,
        *,
        assume: Any = None,
    ) -> Any:
        """The `Comparison` of two functions: ≺, ≻, ≍ or ∼, with the limit of their ratio."""
        return self._ask("compare", (left, right), var=var, at=at, side=side, assume=assume)

    def roots(
        self,
        expr: Any,
        unknown: Any = "y",
        var: Any = None,
        at: Any = INFINITY,
        side: str | None = None,
        *,
        terms: int = 3,
        assume: Any = None,
    ) -> Any:
        """The `Roots` of a polynomial in `unknown`: the first `terms` terms of each."""
        options = {"var": var, "at": at, "side": side, "terms": terms, "assume": assume}
        return self._ask("roots", (expr,), unknown=unknown, **options)

    def magnitude(self, expr: Any, *, terms: int = 3) -> Any:
        """The `Magnitude` of a real constant: its first terms, a bound on the rest, its size."""
        place = {"var": None, "at": INFINITY, "side": None, "assume": None}
        return self._ask("magnitude", (expr,), terms=terms, **place)

    def _ask(self, op: str, exprs: tuple[Any, ...], **options: Any) -> Result:
        return self._solve(with_deep_stack(lambda: Reader(self._setup).problem(op, exprs, options)))

    def _solve(self, problem: Problem, heuristic: bool = False) -> Result:
        try:
            return with_deep_stack(lambda: solve(self, problem, heuristic))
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
