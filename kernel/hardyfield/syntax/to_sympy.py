"""Expressions in SymPy, which is imported on first use because that takes half a second."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from functools import cmp_to_key
from typing import TYPE_CHECKING, Any, Protocol

from ..base.rationals import parts
from ..errors import UnsupportedError
from .heads import DECIMAL, OF_AN_UNKNOWN, RANGED, RELATIONS, STRUCTURES, unknown_parts

if TYPE_CHECKING:
    from .expr import Expr

# Forms whose arguments are functions of the variable.
OF_THE_VARIABLE = frozenset({"inverse", "integral", "linear_ode"})

# Beside its classes of functions and its named numbers, SymPy means by these what we do.
_SHARED = frozenset({"Add", "Mul", "Pow", "I", "oo", "sqrt", "cbrt", "CRootOf", "Piecewise"})
_BASES = {"log2": 2, "log10": 10}

# SymPy evaluates these at rational points by a recurrence.
_RECURRENT = frozenset(
    {"factorial", "gamma", "loggamma", "digamma", "trigamma", "polygamma", "harmonic", "zeta"}
    | {"binomial", "RisingFactorial", "FallingFactorial"}
)


class Definer(Protocol):
    """Says what the calls that SymPy lacks mean."""

    def function(self, head: str) -> object: ...

    def value(self, call: Any, bits: int) -> Any:
        """A SymPy number, or None if the call has no value."""


class _Unknowing:
    def function(self, head: str) -> object:
        return None

    def value(self, call: Any, bits: int) -> Any:
        return None


default_definer: Callable[[], Definer] = _Unknowing
"""For an expression that comes without an engine. `api` sets it."""


def to_sympy(
    expr: Expr,
    symbols: Mapping[str, Any] | None = None,
    variable: str | None = None,
    definer: Definer | None = None,
) -> Any:
    """`expr` in SymPy, with the given symbols for their names."""
    import sympy

    nodes = list(expr.nodes())
    named = {node.name: node.own for node in nodes if node.own is not None} | dict(symbols or {})

    def symbol(name: str) -> Any:
        return named[name] if name in named else sympy.Symbol(name)

    built: dict[int, Any] = {}
    # Nodes that hold a number such as 10^(10^100), which SymPy would try to write out.
    huge: set[int] = set()
    for node in nodes:
        head, args = node.head, [built[id(arg)] for arg in node.args]
        if _swells(head, args) or any(id(arg) in huge for arg in node.args):
            huge.add(id(node))
        if head == "Number":
            result = sympy.Rational(*parts(node.value))
        elif head == "Symbol":
            result = symbol(node.name)
        elif head == DECIMAL:
            result = sympy.Float(node.name, "")
        elif head in _BASES:
            result = sympy.log(args[0], _BASES[head])
        elif head in STRUCTURES:
            own = getattr(sympy, RELATIONS.get(head, head), None)
            result = own(*args) if own else sympy.sympify(head == "True")
        elif head in RANGED and len(args) == 4:
            result = getattr(sympy, head)(args[0], tuple(args[1:]))
        elif unknown := unknown_parts(head):
            result = _unknown(named.get(unknown[0]), *unknown, args)
        elif head == "diff" and len(args) == 3:
            result = args[0].diff((args[1], args[2]))
        elif head in OF_THE_VARIABLE or head in ("diff", "compose"):
            by = args.pop() if head in ("diff", "integral") and len(args) == 2 else None
            x = symbol(variable or _variable(expr)) if by is None else by
            result = _calculus(definer, head, args, x)
        elif (namesake := _namesake(head, len(args))) is None:
            result = _call(definer, head, args)
        elif id(node) in huge:
            result = namesake(*args, evaluate=False)
        else:
            result = namesake(*args) if args else namesake
        built[id(node)] = result
    return built[id(expr)]


def with_order(value: Any, size: Any, limits: list[tuple[Any, ...]]) -> Any:
    """The sum of a value and SymPy's `Order`, with every term kept."""
    import sympy

    try:
        error = sympy.Order(size, *limits)
    except (NotImplementedError, ValueError, sympy.PoleError):
        raise UnsupportedError(f"SymPy has no O({size}) at this point") from None
    terms = [term for term in (*sympy.Add.make_args(value), error) if term != 0]
    return sympy.Add(*sorted(terms, key=cmp_to_key(sympy.Basic.compare)), evaluate=False)


def _namesake(head: str, arity: int) -> Any:
    """SymPy's own for a head. Much else that SymPy exports, such as `root`, only shares a name."""
    import sympy

    found = getattr(sympy, head, None)
    if isinstance(found, sympy.FunctionClass) and head not in _SHARED:
        return found if arity and arity in found.nargs else None
    is_constant = isinstance(found, sympy.NumberSymbol) and not arity
    return found if is_constant or head in _SHARED else None


def _unknown(own: Any, name: str, orders: tuple[int, ...], args: list[Any]) -> Any:
    import sympy

    function = own if isinstance(own, sympy.FunctionClass) else sympy.Function(name)
    if not any(orders):
        return function(*args)
    dummies = [sympy.Dummy("t") for _ in args]
    derivative = sympy.Derivative(function(*dummies), *zip(dummies, orders, strict=True))
    plain = all(arg.is_Symbol for arg in args) and len(set(args)) == len(args)
    if plain:
        return derivative.xreplace(dict(zip(dummies, args, strict=True)))
    return sympy.Subs(derivative, dummies, args)


def _variable(expr: Expr) -> str:
    names = expr.symbols()
    if len(names) > 1 and "x" not in names:
        raise UnsupportedError(f"which of {', '.join(sorted(names))} is the variable? Name it x")
    return min(names) if len(names) == 1 else "x"


def _calculus(definer: Definer | None, head: str, args: list[Any], x: Any) -> Any:
    from .sympy_calls import binding

    if head == "diff":
        return args[0].diff(x)
    if head == "compose":
        return args[0].subs(x, args[1])
    return _call(definer, head, [*[binding(x, arg) for arg in args], x])


def _call(definer: Definer | None, head: str, args: list[Any]) -> Any:
    from .sympy_calls import binding, call

    if head in OF_AN_UNKNOWN:
        args = [binding(args[1], args[0]), args[2]]
    return call(definer or default_definer(), head, *args)


def _swells(head: str, args: list[Any]) -> bool:
    if head == "Pow":
        return bool(args[0].is_number and args[1].is_Rational and abs(args[1]) > 10**5)
    return head in _RECURRENT and any(arg.is_Rational and abs(arg) > 10**4 for arg in args)
