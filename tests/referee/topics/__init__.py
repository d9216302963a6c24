"""Each module here adds to the referee's tables; see the package above."""

from functools import cache
from importlib import import_module
from pkgutil import iter_modules


@cache
def table(name):
    """The union of the topics' tables of this name. Lists under one key are joined."""
    union = {}
    for module in iter_modules(__path__):
        for key, entry in getattr(import_module(f"{__name__}.{module.name}"), name, {}).items():
            if key in union and not isinstance(entry, list):
                raise ValueError(f"two topics define {key} in {name}")
            union[key] = union.get(key, []) + entry if isinstance(entry, list) else entry
    return union
