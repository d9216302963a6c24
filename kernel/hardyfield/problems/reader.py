"""Reads a caller's arguments, and refuses those that could be misread."""

from __future__ import annotations

import re
import warnings
from collections.abc import Iterable, Mapping, Sequence
from decimal import Decimal
from numbers import Complex, Integral, Rational, Real
from typing import Any, Protocol

from flint import fmpq, fmpz

from ..base.config import Config
from ..errors import ParseError, UnsupportedError
from ..syntax import expr as ex
from ..syntax.assumptions import values_of
from ..syntax.conditions import ANY_SIGN, Condition
from ..syntax.expr import Expr, to_text
from ..syntax.floats import decimal_text
from ..syntax.from_sympy import SympyReader, is_sympy
from ..syntax.functions import FunctionTable
from ..syntax.heads import CLAIMS, RELATIONS
from ..syntax.names import symbol_name
from ..syntax.parser import Notation, declarations, parse, parse_relations
from .options import SIDES, Option
from .problem import Problem
from .variables import first_variable, likely_variable, on_parameters, require_one_spelling

# The options that are fields of a problem.
_FIELDS = ("terms", "order", "unknown", "generic")
# What SymPy says of a symbol that may be any complex number.
_OF_ANY_NUMBER = frozenset({"commutative", "complex", "finite", "infinite"})


class Language(Protocol):
    """What reading depends on."""

    @property
    def config(self) -> Config: ...

    @property
    def functions(self) -> FunctionTable: ...

    @property
    def notations(self) -> list[Notation]: ...


class Reader:
    """Reads the arguments of one call."""

    def __init__(self, setup: Language) -> None:
        self.setup = setup
        self.sympy = SympyReader(setup.functions, setup.config)
        self.unknowns: set[str] = set()
        """The names that are declared to be functions."""
        self.heuristic = False
        """Whether a heuristic result was read."""
        self._expanded: list[Problem] = []
        self._generic: list[Problem] = []

    def expression(self, thing: Any, role: str = "an expression") -> Expr:
        if isinstance(thing, str):
            try:
                return parse(thing, self.setup.functions, self.setup.config, self.unknowns)
            except ParseError as error:
                found = self._in_another_notation(thing, error)
            if found.head in CLAIMS:
                raise ParseError(f"{role} must be a value, not the comparison {_shown(thing)}")
            return found
        self.heuristic |= getattr(thing, "certainty", None) == "heuristic"
        held = thing if isinstance(thing, Expr) else getattr(thing, "value", None)
        if hasattr(thing, "_with_error_term"):
            held, source = thing._with_error_term()
            self._expanded.append(source)
        elif getattr(thing, "valid_if", None):
            self._generic.append(thing._source.problem)
        if isinstance(held, Expr):
            return self.sympy.adopt(held)
        if is_sympy(thing):
            return self.sympy.read(thing)
        if isinstance(thing, Rational | fmpq | fmpz) and not isinstance(thing, bool):
            return ex.number(fmpq(int(thing.numerator), int(thing.denominator)))
        if isinstance(thing, Real | Decimal) and not re.search("(?i)nan|true|false", str(thing)):
            return self.expression(decimal_text(thing, self.setup.config.max_bits))
        if isinstance(thing, Complex) and not isinstance(thing, Real):
            return self.expression(thing.real) + self.expression(thing.imag) * ex.I
        kind = type(thing).__name__
        raise ParseError(
            f"{role} must be text, a number or a SymPy expression, not {kind} {_shown(thing)}"
        )

    def _in_another_notation(self, text: str, error: ParseError) -> Expr:
        for notation in self.setup.notations:
            found = notation.read(text, self.setup.functions, self.setup.config, self.unknowns)
            if found is not None:
                return found
        raise error

    def _relations(self, text: str) -> list[tuple[Expr, str, Expr]]:
        try:
            return parse_relations(text, self.setup.functions, self.setup.config, self.unknowns)
        except ParseError as error:
            links = [self._in_another_notation(text, error)]
        while any(link.head == "And" for link in links):
            links = [own for link in links for own in (link.args if link.head == "And" else [link])]
        if any(link.head not in RELATIONS for link in links):
            raise ParseError(f"expected comparisons such as a > 0, not {_shown(text)}")
        return [(link.args[0], link.head, link.args[1]) for link in links]

    def comparison(self, thing: Any) -> Expr:
        """One comparison, or the `And` of a chain."""
        if isinstance(thing, str):
            found = self._relations(thing)
        else:
            found = self.sympy.relations(thing) if is_sympy(thing) else []
        if not found or self.sympy.integers or (isinstance(thing, str) and declarations(thing)):
            raise ParseError(f"expected a comparison such as '2^x > x^3', not {_shown(thing)}")
        links = [ex.call(relation, left, right) for left, relation, right in found]
        return ex.call("And", *links) if links[1:] else links[0]

    def declare(self, assume: Any) -> set[str]:
        """Notes the functions that text declares, and gives the integers."""
        if isinstance(assume, list | tuple | set | frozenset):
            return set().union(*map(self.declare, assume))
        short = isinstance(assume, str) and len(assume) <= self.setup.config.max_length
        found = declarations(assume) if short else []
        self.unknowns |= {name for kind, name in found if kind == "function"}
        return {name for kind, name in found if kind == "integer"}

    def name(self, thing: Any, role: str) -> str:
        expr = self.expression(thing, role)
        if expr.head != "Symbol":
            hint = f"; for the point, write at={expr}" if role == "var" else ""
            raise ParseError(f"{role} must be the name of a symbol, not {_shown(thing)}{hint}")
        return expr.name

    def values(self, given: tuple[Any, ...], named: Mapping[str, Any]) -> dict[str, Expr]:
        """Values for symbols: by keyword, and as a mapping or one pair, as SymPy's `subs` takes."""
        if len(given) == 2:
            given = ({given[0]: given[1]},)
        if len(given) > 1 or not all(isinstance(pairs, Mapping) for pairs in given):
            raise ParseError("give values as a=1, as {a: 1}, or as a, 1")
        pairs = [pair for mapping in (*given, named) for pair in mapping.items()]
        return {self.name(key, "a key"): self.expression(value) for key, value in pairs}

    def count(self, terms: Any, name: str = "terms") -> int:
        if isinstance(terms, str | float) and re.fullmatch(r"\s*[0-9]{1,15}(\.0)?\s*", str(terms)):
            terms = int(float(terms))
        if isinstance(terms, bool) or not isinstance(terms, Integral) or int(terms) < 1:
            raise ParseError(f"{name} must be a positive whole number, not {_shown(terms)}")
        if int(terms) > self.setup.config.max_terms:
            raise self.setup.config.exceeded("max_terms", f"too many {name} are asked for")
        return int(terms)

    def conditions(self, assume: Any) -> list[Condition]:
        if assume is None or (isinstance(assume, str) and not assume.strip()):
            return []
        if isinstance(assume, Condition):
            return [assume]
        if isinstance(assume, list | tuple | set | frozenset):
            return [condition for claim in assume for condition in self.conditions(claim)]
        if is_sympy(assume):
            return _conditions(self.sympy.relations(assume))
        if not isinstance(assume, str):
            raise ParseError(f"assume takes comparisons such as 'a > 0', not {_shown(assume)}")
        return _conditions(self._relations(assume))

    def option(self, option: Option, value: Any) -> Any:
        """The value as its kind is read. None stands for the default."""
        name, kind = option.name, option.kind
        value = option.default if value is None else value
        if kind == "conditions":
            return self.conditions(value)
        if kind == "flag":
            if value not in (None, True, False):
                raise ParseError(f"{name} must be true or false, not {_shown(value)}")
            return bool(value)
        if value is None:
            return None
        if kind == "side":
            if not isinstance(value, str) or value not in SIDES:
                raise ParseError(
                    f"side must be '+' or '-', not {_shown(value)}; give an order by name"
                )
            return SIDES[value]
        if kind == "count":
            return self.count(value, name)
        return self.name(value, name) if kind == "symbol" else self.expression(value, name)

    def options(self, declared: Sequence[Option], given: Mapping[str, Any]) -> dict[str, Any]:
        point, side = given.get("at"), given.get("side")
        if isinstance(point, str) and (
            sided := re.fullmatch(r"(.*?[^\s^{])\^?\{?([-+])\}?\s*", point)
        ):
            if side and SIDES.get(str(side)) != sided[2]:
                raise ParseError(f"the point {point} contradicts the side {_shown(side)}")
            given = {**given, "at": sided[1], "side": sided[2]}
        return {option.name: self.option(option, given.get(option.name)) for option in declared}

    def problem(
        self,
        op: str,
        exprs: Sequence[Any],
        declared: Sequence[Option],
        given: Mapping[str, Any],
        constant: bool = False,
        comparison: bool = False,
    ) -> Problem:
        """The input need not have a variable if `constant`, and is a claim if `comparison`."""
        integers = self.declare(given.get("assume"))
        given, further = first_variable(given)
        for option in declared:
            if option.name == "unknown":
                own = option.default if given.get("unknown") is None else given["unknown"]
                self.sympy.unknown = symbol_name(str(getattr(own, "name", own)))
        read = tuple(map(self.comparison if comparison else self.expression, exprs))
        places = self.sympy.places | {(source.variable, source.at) for source in self._expanded}
        if places and given.get("at") is None:
            given = {**given, "at": next(iter(places))[1]}
        options = self.options(declared, given)
        at, side = options.pop("at", ex.INFINITY), options.pop("side", None)
        assume, named = options.pop("assume", []), options.pop("var", None)
        others = [(self.name(v, "var"), self.expression(p, "at")) for v, p in further]
        fields = {key: options.pop(key) for key in _FIELDS if options.get(key) is not None}
        unknown = fields.get("unknown", "")
        names = set().union(*[expr.symbols() for expr in read])
        own_signs = self.sympy.assumptions()
        # A symbol that is never positive does not tend to +oo.
        fixed = [c for c in own_signs if constant and at == ex.INFINITY and 1 not in c.signs]
        named = named or min([name for name, _ in places], default=None)
        variable = named or likely_variable(names, at, unknown, assume + fixed, constant)
        assumed = set().union(*[condition.expr.symbols() for condition in assume])
        require_one_spelling(names | at.symbols() | assumed)
        self._warn(names | at.symbols(), {named, unknown, *assumed})
        if variable == unknown:
            raise ParseError(f"{unknown} cannot be both the variable and the unknown")
        if (at.symbols() | fields.get("order", ex.ZERO).symbols()) & {variable, unknown}:
            raise ParseError(f"the point and the order must not depend on {variable}")
        if strays := self.sympy.variables - {variable}:
            raise UnsupportedError(
                f"calculus is in the variable {variable} only, not {min(strays)}"
            )
        for name, point in places:
            if name != variable or to_text(point) != to_text(at):
                raise UnsupportedError(f"an error term for {name} → {point} says nothing here")
        if clash := self.unknowns & {variable, unknown, *integers}:
            raise ParseError(f"{min(clash)} cannot be both a function and a symbol")
        fields |= {"integers": frozenset(integers | self.sympy.integers), "others": tuple(others)}
        asked = Problem(op, read, variable, at, side, options=options, **fields)
        if side is None and given.get("side") is not None:
            asked = asked._replace(both_sides=True)
        asked = self._declared(asked, assume)
        if self._expanded:
            return self._continuing(asked)
        return self.joined(asked, ()) if self._generic else asked

    def _continuing(self, problem: Problem) -> Problem:
        """The problem on the side, and under the assumptions, of the expansions that it holds."""
        sides = {source.side or "+" for source in self._expanded if not source.both_sides}
        if sides and (problem.both_sides or len(sides | {problem.side or min(sides)}) > 1):
            raise UnsupportedError("an expansion holds on its own side of the point only")
        principal = any(source.complex for source in self._expanded)
        problem = problem._replace(side=problem.side or min(sides, default=None), complex=principal)
        return self.joined(problem, self._expanded)

    def joined(self, problem: Problem, others: Iterable[Problem]) -> Problem:
        """The problem, with all that the others and the symbols read since are declared to be."""
        problems = [problem, *others]
        self.sympy.unknown = problem.unknown
        for own in [own for each in problems for own in each.symbols.values()]:
            self.sympy.symbol(own)
        signs = ANY_SIGN.intersection(*[each.signs for each in problems])
        assume = [condition for each in problems for condition in each.assume]
        integers = problem.integers.union(*[each.integers for each in problems])
        proviso = [*problems, *self._generic]
        whole = problem._replace(
            signs=signs,
            integers=integers,
            others=max([each.others for each in problems], key=len),
            unknowns=any(each.unknowns for each in problems),
            generic=any(each.generic for each in proviso),
            valid_if=tuple(dict.fromkeys([c for each in proviso for c in each.valid_if])),
        )
        return self._declared(whole, assume)

    def _declared(self, problem: Problem, assume: list[Condition]) -> Problem:
        """The problem under these conditions, and those that its SymPy symbols bring."""
        x, signs, kept = ex.symbol(problem.variable), problem.signs, []
        for condition in dict.fromkeys(assume + self.sympy.assumptions()):
            if condition.expr == x:
                signs &= condition.signs
            elif condition.expr.symbols() & {problem.variable, problem.unknown}:
                raise ParseError(f"assume is for parameters, and cannot hold {condition}")
            else:
                kept.append(condition)
        side = problem.side
        if problem.at == ex.ZERO and not side and len(signs - {0}) == 1:
            side = "+" if 1 in signs else "-"
        real = self.sympy.real_symbols()
        integers = problem.integers | {name for name, own in real.items() if own.is_integer}
        return problem._replace(
            side=side,
            signs=signs,
            unknowns=problem.unknowns or bool(self.unknowns) or self.sympy.has_unknowns,
            assume=tuple(on_parameters(problem, kept) if problem.others else kept),
            symbols=self.sympy.symbols,
            integers=integers,
            restricted=integers | {n for n, own in real.items() if values_of(own).restricted},
        )

    def _warn(self, names: set[str], declared: set[str | None]) -> None:
        if "i" in names and "i" not in declared and "i" not in self.sympy.symbols:
            warnings.warn("i is a real symbol here; the imaginary unit is I", stacklevel=1)
        own = self.sympy.symbols.get(self.sympy.unknown)
        if own is not None and own.assumptions0.keys() - _OF_ANY_NUMBER:
            message = f"every complex root is given, whatever {own.name} is declared to be"
            warnings.warn(message, stacklevel=1)


def _conditions(relations: list[tuple[Expr, str, Expr]]) -> list[Condition]:
    """Comparisons as conditions, without those that any number meets, such as a < oo."""
    above, below = ex.INFINITY, -ex.INFINITY
    found = []
    for left, relation, right in relations:
        low, high = (left, right) if relation[0] == "<" else (right, left)
        if relation[0] not in "<>" or low == high or (low != below and high != above):
            found.append(Condition(left - right, relation))
        else:
            # It still says that the finite side exists.
            finite = [side for side in (low, high) if side.args and side != below]
            found += [Condition(ex.call("exp", side), ">") for side in finite]
    return found


def _shown(thing: object) -> str:
    return repr(thing)[:60] if not isinstance(thing, int) or abs(thing) < 10**60 else "this number"
