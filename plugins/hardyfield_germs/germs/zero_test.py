"""Whether, and how, to look for a proof that a germ is zero. Only a term shows that one is not.

Atoms that solve equations have their `relations`. Otherwise the proof is a `Descent`, which is
not attempted on a germ that looks non-zero numerically, unless its terms have cancelled for long.
"""

from __future__ import annotations

from typing import TYPE_CHECKING

from hardyfield.core.interfaces import GermOracle
from hardyfield.errors import TooLargeError, UnsupportedError

from ..constants.scalars import COMPLEX, Scalar
from .atoms import Atom
from .coordinates import Coordinates
from .descent import Descent
from .elementary import UnitAtom
from .germ import Germ, Value, atoms_of, value_flags
from .relations import solves, undone
from .substitution import Substitution

if TYPE_CHECKING:
    from .field import Field

_MOST_NESTED = 40


def proves_zero(field: Field, value: Value, thorough: bool = False) -> bool:
    """True only with proof, or on the word of an oracle that answers for germs."""
    if not isinstance(value, Germ):
        return field.is_zero(value)
    if field.proofs_under_way >= _MOST_NESTED:
        return False
    field.proofs_under_way += 1
    try:
        verdict = _ask_oracle(field, value)
        if verdict is None:
            verdict = solves(value)
        if verdict is None:
            verdict = undone(value, buried=thorough)
        if verdict is None:
            if not thorough and not _is_rational(value) and Coordinates(value).looks_nonzero():
                return False
            verdict = Descent(field, thorough, _in_exp_and_log).vanishes(_in_exp_and_log(value))
        return verdict
    except (TooLargeError, UnsupportedError):
        return False
    finally:
        field.proofs_under_way -= 1


def _ask_oracle(field: Field, germ: Germ) -> bool | None:
    oracle = field.backends("zero")[0]
    if not isinstance(oracle, GermOracle) or value_flags(germ) & ~COMPLEX:
        return None
    if not all(atom.closed for atom in atoms_of(germ)):
        return None
    coordinates = Coordinates(germ)
    names = list(coordinates.names.values())
    verdict: bool | None = field.decider.consult(
        "zero", 0, germ, lambda own: own.is_zero_germ(coordinates.write(germ), names)
    )
    return verdict


def _is_rational(germ: Germ) -> bool:
    """Whether clearing a few small denominators settles the matter."""
    return len(germ.terms) < 12 and all(
        atom.level is atom or (isinstance(atom, UnitAtom) and atom.depth == 1 and n in (-1, -2, 1))
        for monomial in germ.terms
        for atom, n in monomial.factors
    )


def _in_exp_and_log(value: Value) -> Value:
    if isinstance(value, Germ) and any(atom.rewritten() is not None for atom in atoms_of(value)):
        return _Elementary(value.field)(value)
    return value


class _Elementary(Substitution):
    def atom(self, atom: Atom, exponent: Scalar) -> Value:
        rewritten = atom.rewritten()
        if rewritten is not None:
            return self.field.power(self(rewritten), exponent)
        return super().atom(atom, exponent) if atom.closed else atom.power(exponent)
