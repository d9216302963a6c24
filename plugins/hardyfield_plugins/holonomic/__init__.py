"""Bessel, Airy, incomplete gamma, elliptic, Fresnel and hypergeometric functions.

This is only the table. The module that defines a function is imported on its first use.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence

from hardyfield.plugin import Expr, Function, hookimpl

from ..deferring import deferring

_deferred = deferring(__name__)


def _entry(name: str, module: str, count: int) -> Function:
    germ, ball = _deferred(module, name), _deferred("balls", name)
    return Function(name, germ, ball, (count, count), reserved=False)


def _check_hyper(args: Sequence[Expr]) -> str | None:
    upper, lower, z = args
    values = (*upper.args, *lower.args, z)
    structures = {"Tuple", "True", "False", "And", "Or", "Not", "<", "<=", "==", "!=", ">=", ">"}
    if upper.head == lower.head == "Tuple" and not any(v.head in structures for v in values):
        return None
    return "hyper takes two lists and a value, as in hyper([a, b], [c], z)"


_NAMES = {
    ("bessel", 2): ("besselj", "bessely", "besseli", "besselk", "jn", "yn"),
    ("airy", 1): ("airyai", "airybi", "airyaiprime", "airybiprime"),
    ("incomplete", 2): ("uppergamma", "lowergamma"),
    ("elliptic", 1): ("elliptic_k", "elliptic_e"),
    ("fresnel", 1): ("fresnels", "fresnelc"),
}


def _functions() -> list[Function]:
    plain = [_entry(name, *key) for key, names in _NAMES.items() for name in names]
    hyper = _entry("hyper", "hypergeometric", 3)
    return [*plain, hyper._replace(lazy=True, structured=True, check=_check_hyper)]


@hookimpl
def hardyfield_function_packs() -> dict[str, Callable[[], Iterable[Function]]]:
    return {"bundled-holonomic": _functions}
