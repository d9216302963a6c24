"""The germ of a holonomic function: where its argument tends decides which series serves."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from contextlib import suppress
from typing import TYPE_CHECKING

from flint import fmpq

from hardyfield.base.rationals import only_integer
from hardyfield.errors import UndecidedError, UndefinedError, UnsupportedError

from ..constants.scalars import COMPLEX, OSCILLATING, Constant, Scalar, narrowed
from ..germs.germ import Germ, Value, value_flags
from . import ladders, taylor
from .connection import Site, branches
from .formulas import Member, exponential, read
from .operators import scalar

if TYPE_CHECKING:
    from ..germs.field import Field
    from .definition import Holonomic

# An elementary form cancels about twice as many terms at 0.
_MOST_ELEMENTARY_DEGREE = 10


def _plain(field: Field, p: Value) -> Value:
    """A parameter, written as a multiple of 1/2 if it is one in disguise."""
    if value_flags(p) & OSCILLATING:
        raise UnsupportedError(f"the parameter {field.describe(p)} oscillates")
    if isinstance(p, Constant) and not p.flags & ~COMPLEX:
        twice = only_integer(p.ball * 2)
        if twice is not None and field.is_zero(p * 2 - int(twice)):
            return narrowed(fmpq(twice, 2))
    return p if isinstance(p, Germ) else narrowed(p)


def _member(field: Field, definition: Holonomic, parameters: Sequence[Value]) -> Member:
    return Member(field, definition, tuple(_plain(field, p) for p in parameters))


def value(field: Field, definition: Holonomic, parameters: Sequence[Value], z: Value) -> Value:
    member = _member(field, definition, parameters)
    if any(isinstance(p, Germ) for p in member.parameters):
        return _at_large_parameters(member, z)
    for rule in (_at_singular_point, _by_symmetry, _elementary, _at_any_constant):
        if (found := rule(member, z)) is not None:
            return found
    where = _locate(member, z)
    if where is None:
        return _by_conjugation(value, member, z)
    if isinstance(where, Site) and where.is_identity:
        return _by_identity(where, z)
    if isinstance(where, Site):
        base, matrix = ladders.base_of(member, z, z)
        where = where._replace(member=base)
    else:
        base, matrix = ladders.base_of(member, z, (where.c, where.on_cut))
        where = _name_a_neighbour(where.of(base), member)
    return where.at(z, 0) * matrix.a + (matrix.b and where.at(z, 1) * matrix.b)


def slope(field: Field, definition: Holonomic, parameters: Sequence[Value], z: Value) -> Value:
    member = _member(field, definition, parameters)
    if (found := _at_singular_point(member, z, 1)) is not None:
        return found
    where = _locate(member, z)
    return _by_conjugation(slope, member, z) if where is None else where.at(z, 1)


def _by_conjugation(rule: Callable[..., Value], member: Member, z: Value) -> Value:
    field, mirror = member.field, member.conjugate()
    return field.conjugate(rule(field, mirror.definition, mirror.parameters, field.conjugate(z)))


def _by_identity(site: Site, z: Value) -> Value:
    try:
        return site.member.formula(site.side, z=z)(site.formula)
    except UndefinedError:
        # The function is defined here, even if a part of the identity is not.
        name = site.member.call.head
        raise UnsupportedError(f"{name} has no known expansion here at these parameters") from None


def _name_a_neighbour(base: taylor.Point, member: Member) -> taylor.Point:
    """If f'(c) has no name yet, it takes one from this function, whose value then stays a call."""
    field = member.field
    if 1 in base.initial or base.member == member or taylor.is_elementary(member, 1):
        return base
    companion = member.definition.companion
    if companion and 1 in base.of(base.member._replace(definition=companion())).initial:
        return base
    matrix = ladders.transfer(base.member, member, base.c)
    if matrix is not None and field.known_nonzero(scalar(matrix.b)):
        rest = base.of(member).derivative(0) - base.derivative(0) * matrix.a
        base.initial[1] = scalar(field.divide(rest, matrix.b))
    return base


def _at_large_parameters(member: Member, z: Value) -> Value:
    field, large = member.field, member.definition.large
    if large is None:
        raise UnsupportedError(f"the parameters of {member.call.head} must be constant")
    base, matrix = ladders.base_of(member, z, z)
    found = large(field, *base.parameters, z) * matrix.a
    if matrix.b:
        calls = taylor.Calls(base, z, lambda own, call: large(field, *own.flat(call)))
        found += calls(base.jet(1)) * matrix.b
    return found


def _is_singular(member: Member, point: Scalar) -> bool:
    return 0 not in member.equation(point)[-1]


def _is_at(member: Member, c: Value, point: Scalar) -> bool:
    """Whether c is a point of the connection. Taylor's series serves at an ordinary one too."""
    field = member.field
    if isinstance(c, Germ):
        # A wave may pass through the point. Powers and logarithms of it then refuse.
        return field.plain.is_zero(c - point)
    if value_flags(c) & ~COMPLEX and not _is_singular(member, point):
        return field.plain.is_zero_everywhere(c - point)
    return field.is_zero(c - point)


def _at_singular_point(member: Member, z: Value, j: int = 0) -> Value | None:
    """There the function is its limit, if that is finite."""
    field = member.field
    for key, point in member.points.items():
        if (z == point or not _is_free_constant(member, z)) and _is_at(member, z, point):
            near = point + field.basis.x.power(-1) * Site(member, key).chart[1]
            rule = slope if j else value
            c, scale = field.plain.limit(rule(field, member.definition, member.parameters, near))
            if scale.factors or value_flags(c) & OSCILLATING:
                raise UndefinedError(f"{member.call.head} is singular at {key}")
            return c
    return None


def _is_free_constant(member: Member, z: Value) -> bool:
    """Whether z is a wave, at which the function is entire. Its value then needs no question."""
    if isinstance(z, Germ) or not value_flags(z) & OSCILLATING:
        return False
    for key in member.points:
        site = Site(member, key)
        if branches(site):
            return False
        exponents = [] if site.is_identity else [s.rate.get(0, 0) for s in site.pieces()]
        if not all(isinstance(e, int) and e >= 0 for e in exponents):
            return False
    return True


def _at_any_constant(member: Member, z: Value) -> Value | None:
    return taylor.named(member, 0, scalar(z)) if _is_free_constant(member, z) else None


def _imaginary_sign(field: Field, value: Value) -> int:
    return field.sign(field.real_and_imaginary(value)[1])


def _require_complex(site: Site) -> None:
    member = site.member
    if not member.field.real:
        return
    if member.definition.connection[site.key] is None or any(s.loose for s in site.pieces()):
        raise UnsupportedError(f"{member.call.head} may not be real beyond {site.key}")
    raise UndefinedError(f"{member.call.head} is on its cut, where it is not real")


def _by_symmetry(member: Member, z: Value) -> Value | None:
    field, symmetries = member.field, member.definition.symmetries
    first = field.plain.leading(z) if symmetries else None
    if first is None:
        return None
    real, imaginary = map(scalar, field.real_and_imaginary(first[0]))
    if not real and "arg 1/2" in symmetries and (side := field.known_sign(imaginary)):
        return member.formula(side, z=z)(read(field, symmetries["arg 1/2"]))
    if imaginary or "arg 1" not in symmetries or field.known_sign(real) == 1:
        return None
    origin = Site(member, "0")
    cut = "0" in member.points and branches(origin)
    if (field.sign(real) if cut else field.known_sign(real)) != -1:
        return None
    if cut:
        _require_complex(origin)
    side = (cut and _imaginary_sign(field, z)) or 1
    return member.formula(side, z=z)(read(field, symmetries["arg 1"]))


def _elementary(member: Member, z: Value) -> Value | None:
    """If the series at infinity end, they give the function in the whole cut plane."""
    site = Site(member, "arg 0")
    if not member.definition.connection.get(site.key) or any(member.points.values()):
        return None
    if any(isinstance(p, Constant) for p in member.parameters) or site.is_identity:
        return None
    solutions = site.solutions()
    if any(s.degree is None or s.degree > _MOST_ELEMENTARY_DEGREE for s in solutions):
        return None
    ramified = any(not isinstance(e, int) for s in solutions for e in (*s.rate, s.rate.get(0, 0)))
    if ramified and not any(branches(Site(member, key)) for key in member.points):
        return None
    with suppress(UndecidedError):
        return site.at(z)
    return None


def _locate(member: Member, z: Value) -> Site | taylor.Point | None:
    """None if z tends to a cut from the side that the cut does not belong to."""
    field = member.field
    c, scale = field.limit(z)
    if scale.factors:
        return _at_infinity(member, z, c)
    on_cut = False
    for key, point in member.points.items():
        site = Site(member, key)
        if _is_at(member, c, point):
            return site
        if _is_on_cut(site, c):
            if _imaginary_sign(field, site.coordinate(z)) < 0:
                return None
            on_cut = True
    return taylor.point(member, c, on_cut)


def _is_on_cut(site: Site, c: Scalar) -> bool:
    field, u = site.member.field, scalar(site.coordinate(c))
    if not value_flags(u) & COMPLEX and field.known_sign(u) == 1:
        return False
    if not branches(site) or not field.is_real(u) or field.sign(u) > 0:
        return False
    _require_complex(site)
    return True


def _at_infinity(member: Member, z: Value, direction: Scalar) -> Site:
    field, connection = member.field, member.definition.connection
    if not any(key.startswith("arg") for key in connection):
        return Site(member, "oo")
    side = _imaginary_sign(field, direction)
    if side:
        return Site(member, _sector(member, direction, side), side)
    if field.sign(direction) > 0:
        return Site(member, "arg 0")
    site = Site(member, "arg 1")
    cuts = [own for key in member.points if branches(own := Site(member, key))]
    if not cuts:
        return site
    _require_complex(cuts[0])
    if not site.is_identity:
        raise UnsupportedError("a cut at infinity needs an identity")
    return site._replace(side=_imaginary_sign(field, z) or 1)


def _sector(member: Member, direction: Scalar, side: int) -> str:
    """The key of the ray or sector, off the real axis, that holds a direction or its mirror."""
    field = member.field

    def past(text: str) -> int:
        angle = member.formula()(read(field, text)) * field.constants.pi * field.constants.i
        return _imaginary_sign(field, direction * exponential(field, angle * -side)) * side

    for key in member.definition.connection:
        if key.startswith("arg") and key not in ("arg 0", "arg 1"):
            low, *high = map(past, key.removeprefix("arg").split(".."))
            if low > 0 > high[0] if high else not low:
                return key
    name = member.call.head
    raise UnsupportedError(f"{name} has no known expansion towards {field.describe(direction)}")
