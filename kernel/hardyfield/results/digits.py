"""mpmath numbers that print with the digits that were asked for, not the global precision's."""

from __future__ import annotations

from typing import Any

import mpmath


class _Shown:
    digits: int

    def __str__(self) -> str:
        return str(mpmath.nstr(self, self.digits))

    __repr__ = __str__

    def __reduce__(self) -> tuple[Any, ...]:
        raw = getattr(self, "_mpf_", None) or getattr(self, "_mpc_", None)
        return with_digits, (raw, self.digits)


class _Real(_Shown, mpmath.mpf):  # type: ignore[misc]
    pass


class _Complex(_Shown, mpmath.mpc):  # type: ignore[misc]
    pass


def with_digits(raw: tuple[Any, ...], digits: int) -> Any:
    """The number that mpmath writes as `raw`; a pair of such tuples is complex."""
    number = object.__new__(_Complex if len(raw) == 2 else _Real)
    setattr(number, "_mpc_" if len(raw) == 2 else "_mpf_", raw)
    number.digits = digits
    return number
