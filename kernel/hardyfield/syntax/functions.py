"""What a function pack supplies, and the table that the packs add up to."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from functools import partial
from typing import TYPE_CHECKING, Any, NamedTuple

from .heads import RANGED, UNKNOWN, unknown_parts

if TYPE_CHECKING:
    from flint import acb

    from .expr import Expr


class Function(NamedTuple):
    """A function, or with `arity=(0, 0)` a named constant, of the input language."""

    name: str
    germ: Callable[..., Any]
    """`germ(field, *arguments)` is the value; each argument is a constant or a germ at +∞."""
    ball: Callable[..., acb] | None = None
    """`ball(*balls)` encloses the value, at FLINT's current precision."""
    arity: tuple[int, int | None] = (1, 1)
    """The least and the most arguments; None is no bound."""
    aliases: tuple[str, ...] = ()
    lazy: bool = False
    """For forms that bind symbols: `germ(evaluator, call)` and `ball(call, enclose)`."""
    check: Callable[[Sequence[Expr]], str | None] | None = None
    """What is wrong with the shape of the arguments, if anything."""
    bounds: Callable[..., tuple[Any, Any]] | None = None
    """`bounds(field, low, high)` gives germs around its values between two real germs."""
    exponential: str | None = None
    """The function of which this is a logarithm, as gamma is for loggamma; closed forms use it."""
    waves: bool = False
    """Whether `germ` allows for constants that oscillate. If not, the field guards it from them."""
    structured: bool = False
    """Whether arguments may be lists (the head `Tuple`) and conditions. It must be `lazy` too."""
    reserved: bool = True
    """If not, the name without arguments is still a parameter."""
    tail: Callable[[Expr, Expr, int], tuple[Expr, Expr] | None] | None = None
    """`tail(call, limit, n)` gives elementary h and b with |call - h| ≤ |b|, or None. That holds
    wherever the last argument has the sign that it has on its way to `limit`, which is 0 or ±oo,
    and b is about n powers of it below h. The function is analytic where that argument is positive.
    """

    def takes(self, count: int) -> bool:
        least, most = self.arity
        return least <= count and (most is None or count <= most)

    def complaint(self, args: Sequence[Expr]) -> str | None:
        least, most = self.arity
        if not self.takes(len(args)):
            count = f"{least} or more" if most is None else f"{least} to {most}"
            wanted = str(least) if least == most else count
            return f"{self.name} takes {wanted} argument{'s' * (wanted != '1')}, not {len(args)}"
        return self.check(args) if self.check else None


def increasing(function: Function) -> Function:
    """The function with the `bounds` of one that increases on an interval."""
    name = function.name
    return function._replace(
        bounds=lambda field, low, high: (field.apply(name, low), field.apply(name, high))
    )


class FunctionTable:
    """Functions by name. A later function replaces an earlier one of the same name."""

    def __init__(self, functions: Iterable[Function]) -> None:
        self._named = {function.name: function for function in functions}
        self._spelt: dict[str, list[Function]] = {}
        for function in sorted(self._named.values(), key=lambda own: own.reserved):
            for spelling in (*function.aliases, function.name):
                self._spelt.setdefault(spelling.lower(), []).insert(0, function)
        self.structured = frozenset(
            spelling
            for spelling, alike in self._spelt.items()
            if any(own.structured or own.name.capitalize() in RANGED for own in alike)
        ) | {"derivative", "subs"}
        """The spellings, in lower case, whose arguments may be lists or conditions."""

    def get(self, name: str) -> Function | None:
        function = self._named.get(name)
        if function is None and (parts := unknown_parts(name)) and UNKNOWN in self._named:
            family, count = self._named[UNKNOWN], len(parts[1])
            germ = partial(family.germ, *parts)
            return family._replace(name=name, germ=germ, arity=(count, count))
        return function

    def spelt(self, name: str, count: int | None = None) -> Function | None:
        """The function that a user means by `name`, in any case, or by an alias.

        Of several, it is one that takes `count` arguments.
        """
        exact = self._named.get(name)
        if exact and (count is None or exact.takes(count)):
            return exact
        # SymPy's Li is not li, and a lone letter is more often a parameter.
        alike = [] if name == "Li" else self._spelt.get(name.lower(), [])
        alike = [own for own in alike if len(name) > 1 or name in own.aliases]
        fitting = [own for own in alike if count is not None and own.takes(count)]
        return fitting[0] if fitting else exact or next(iter(alike), None)

    def suggestion(self, name: str) -> str | None:
        from difflib import get_close_matches

        close = get_close_matches(name.lower(), self._spelt, n=1, cutoff=0.75)
        # A slip changes a letter or two; a longer difference is another function.
        near = close and len(name) > 2 and abs(len(close[0]) - len(name)) < 2
        return self._spelt[close[0]][0].name if near and close[0][0] == name[0].lower() else None
