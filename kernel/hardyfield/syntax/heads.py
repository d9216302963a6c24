"""The heads that have a notation of their own. What they mean is up to function packs."""

from __future__ import annotations

RANGED = frozenset({"Sum", "Product", "Integral"})
"""With the arguments f, k, a, b."""
OF_AN_UNKNOWN = frozenset({"root", "ComplexRoot", "implicit", "coefficient", "ZeroOf"})
"""With the arguments f, y and one more."""
BINDERS = RANGED | OF_AN_UNKNOWN
"""The second argument names a symbol that is bound in the first."""

RELATIONS = {"<": "Lt", "<=": "Le", "==": "Eq", "!=": "Ne", ">=": "Ge", ">": "Gt"}
"""The heads of comparisons, with SymPy's names for them."""
CONNECTIVES = frozenset({"And", "Or", "Not"})
CLAIMS = frozenset({*RELATIONS, *CONNECTIVES, "True", "False"})
STRUCTURES = CLAIMS | {"Tuple"}
"""These are no values, and occur only as the arguments of a `structured` function."""

DECIMAL = "a rounded number"
"""Its `name` is its digits. It can be shown and evaluated, but is no input."""

UNKNOWN = "'"
"""The function of this name stands for every unknown one: `germ(name, orders, field, *values)`."""


def unknown_head(name: str, orders: tuple[int, ...]) -> str:
    """The head of an unknown function's derivative, of so many orders in each argument."""
    return name + UNKNOWN + ",".join(map(str, orders))


def unknown_parts(head: str) -> tuple[str, tuple[int, ...]] | None:
    """The name and the orders, if the head is an unknown function's."""
    name, _, orders = head.rpartition(UNKNOWN)
    return (name, tuple(map(int, orders.split(",")))) if name else None
