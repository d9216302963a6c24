"""An example plug-in. The entry point in pyproject.toml names this module, which has the hooks."""

from collections.abc import Callable, Iterable

from hardyfield.plugin import Field, Function, Operation, ZeroOracle, hookimpl

from .degree import DEGREE
from .dilogarithm import LI2
from .radicals import Radicals


@hookimpl
def hardyfield_zero_oracles() -> dict[str, Callable[[Field], ZeroOracle]]:
    return {"radicals": Radicals}


@hookimpl
def hardyfield_function_packs() -> dict[str, Callable[[], Iterable[Function]]]:
    return {"dilogarithm": lambda: [LI2]}


@hookimpl
def hardyfield_operations() -> dict[str, Callable[[], Iterable[Operation]]]:
    return {"degree": lambda: [DEGREE]}
