"""The same result, or part of one, with its expressions changed."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import fields, is_dataclass, replace
from typing import Any, TypeVar

T = TypeVar("T")


def mapped(whole: T, change: Callable[[Any], Any]) -> T:
    """`change` gives a part's replacement, or None to have the parts of that part changed."""

    def image(part: Any) -> Any:
        found = change(part)
        return mapped(part, change) if found is None else found

    thing: Any = whole
    if is_dataclass(thing) and not isinstance(thing, type):
        own = [field.name for field in fields(thing) if field.init]
        thing = replace(thing, **{name: image(getattr(thing, name)) for name in own})
    elif isinstance(thing, tuple | list):
        thing = getattr(thing, "_make", type(thing))(map(image, thing))
    changed: T = thing
    return changed
