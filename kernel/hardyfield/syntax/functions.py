"""What a function pack supplies, and the table that the packs add up to."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from typing import TYPE_CHECKING, Any, NamedTuple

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

    def complaint(self, args: Sequence[Expr]) -> str | None:
        least, most = self.arity
        if len(args) < least or (most is not None and len(args) > most):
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
        self._spelt = {
            spelling.lower(): function
            for function in self._named.values()
            for spelling in (*function.aliases, function.name)
        }

    def get(self, name: str) -> Function | None:
        return self._named.get(name)

    def spelt(self, name: str) -> Function | None:
        """The function that a user means by `name`, in any case, or by an alias."""
        # SymPy's Li is not li, and a lone letter is more often a parameter.
        if name in self._named or name == "Li":
            return self._named.get(name)
        function = self._spelt.get(name.lower())
        return function if function and (len(name) > 1 or name in function.aliases) else None

    def suggestion(self, name: str) -> str | None:
        from difflib import get_close_matches

        close = get_close_matches(name.lower(), self._spelt, n=1, cutoff=0.65)
        return self._spelt[close[0]].name if close and len(name) > 1 else None
