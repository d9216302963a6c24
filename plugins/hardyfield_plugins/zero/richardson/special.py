"""Special functions at constants, in as few unknown numbers as their classical relations allow.

Off the axes, Si, Ci, Shi and Chi are sums of two values of Ei, and erfi is erf, turned.
"""

from __future__ import annotations

from hardyfield.plugin import Expr, Field, call

from .distributions import in_a_basis

_I, _PI = call("I"), call("pi")


def related(field: Field, constant: Expr) -> Expr:
    """An equal constant, in which related calls are written with the same ones."""
    nodes = list(constant.nodes())
    forms = in_a_basis(field, [node for node in nodes if not node.symbols()])
    for node in nodes:
        if node.head in ("Si", "Ci", "Shi", "Chi", "erfi") and not node.symbols():
            z = field.ball(node.args[0], 128)
            side = (z.imag > 0) - (z.imag < 0)
            if side and z.real > 0:
                forms[node] = _off_the_axes(node.head, node.args[0], side)
            elif side and z.real < 0 and node.head not in ("Ci", "Chi"):
                forms[node] = -_off_the_axes(node.head, -node.args[0], -side)
    if not forms:
        return constant
    for node in nodes:
        if node not in forms and any(arg in forms for arg in node.args):
            forms[node] = call(node.head, *[forms.get(arg, arg) for arg in node.args])
    return forms[constant]


def _off_the_axes(name: str, z: Expr, side: int) -> Expr:
    """For a z in the right half-plane, on the given side of the real axis."""
    turn = _I * side
    if name == "erfi":
        return call("erf", -z * turn) * turn
    if name == "Si":
        return _off_the_axes("Shi", -z * turn, -side) * turn
    if name == "Ci":
        return _off_the_axes("Chi", -z * turn, -side) + turn * _PI / 2
    mirror = call("Ei", -z) + turn * _PI
    return (call("Ei", z) + (mirror if name == "Chi" else -mirror)) / 2
