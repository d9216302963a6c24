"""Everything that a plug-in may import from hardyfield, beside the top-level package."""

from importlib import import_module
from typing import TYPE_CHECKING

from hardyfield_germs.calculus.composition import FormalAtom, valuation
from hardyfield_germs.constants.generators import Applied
from hardyfield_germs.constants.scalars import (
    COMPLEX,
    OSCILLATING,
    PARAMETRIC,
    Constant,
    Scalar,
    reciprocal,
)
from hardyfield_germs.germs.analytic import LocalFunction
from hardyfield_germs.germs.basis import Element
from hardyfield_germs.germs.derivation import Derivation
from hardyfield_germs.germs.field import Field
from hardyfield_germs.germs.germ import Germ, Monomial, Value, level_of, term, total, value_flags
from hardyfield_germs.germs.grading import Grading
from hardyfield_germs.germs.recipes import (
    Binomial,
    Composite,
    Exponential,
    Given,
    Logarithm,
    Product,
    Series,
    Sum,
    Summand,
    Tail,
    Taylor,
    Term,
)
from hardyfield_germs.germs.stream import Merger, Stream, after, infinite_sum
from hardyfield_germs.germs.substitution import Substitution
from hardyfield_germs.germs.writer import Writer
from hardyfield_germs.solving.points import approach
from hardyfield_germs.solving.solver import in_field

from .base.rationals import HALF, Rational
from .core.hookspecs import hookimpl
from .core.interfaces import (
    Approximation,
    Command,
    GermOracle,
    NumericalExpander,
    NumericalTerms,
    Operation,
    Reduction,
    RegionSolver,
    RootFinder,
    SeriesBackend,
    SignEvaluator,
    ZeroOracle,
)
from .problems.options import PLACE, Option
from .problems.problem import Problem
from .results.rendering import Remainder, Renderer
from .syntax.balls import ball_exp, enclose, precision, unbounded
from .syntax.conditions import Condition
from .syntax.expr import Expr, add, call, mul, number, power, symbol, to_text
from .syntax.functions import Function, increasing
from .syntax.latex import to_latex
from .syntax.parser import Notation
from .syntax.printer import join_terms

if TYPE_CHECKING:
    from hardyfield_germs.holonomic.definition import Holonomic
    from hardyfield_germs.polynomials import toolkit as polynomials
    from hardyfield_germs.polynomials.algebraic_numbers import constant_roots

# Few plug-ins need these, and every run loads this module.
_ON_FIRST_USE = {
    "Holonomic": ("holonomic.definition", "Holonomic"),
    "polynomials": ("polynomials.toolkit", ""),
    "constant_roots": ("polynomials.algebraic_numbers", "constant_roots"),
}

if not TYPE_CHECKING:

    def __getattr__(name):
        if name not in _ON_FIRST_USE:
            raise AttributeError(f"hardyfield.plugin has no attribute {name!r}")
        module, member = _ON_FIRST_USE[name]
        found = import_module(f"hardyfield_germs.{module}")
        return getattr(found, member) if member else found


__all__ = [
    "COMPLEX",
    "HALF",
    "OSCILLATING",
    "PARAMETRIC",
    "PLACE",
    "Applied",
    "Approximation",
    "Binomial",
    "Command",
    "Composite",
    "Condition",
    "Constant",
    "Derivation",
    "Element",
    "Exponential",
    "Expr",
    "Field",
    "FormalAtom",
    "Function",
    "Germ",
    "GermOracle",
    "Given",
    "Grading",
    "Holonomic",
    "LocalFunction",
    "Logarithm",
    "Merger",
    "Monomial",
    "Notation",
    "NumericalExpander",
    "NumericalTerms",
    "Operation",
    "Option",
    "Problem",
    "Product",
    "Rational",
    "Reduction",
    "RegionSolver",
    "Remainder",
    "Renderer",
    "RootFinder",
    "Scalar",
    "Series",
    "SeriesBackend",
    "SignEvaluator",
    "Stream",
    "Substitution",
    "Sum",
    "Summand",
    "Tail",
    "Taylor",
    "Term",
    "Value",
    "Writer",
    "ZeroOracle",
    "add",
    "after",
    "approach",
    "ball_exp",
    "call",
    "constant_roots",
    "enclose",
    "hookimpl",
    "in_field",
    "increasing",
    "infinite_sum",
    "join_terms",
    "level_of",
    "mul",
    "number",
    "polynomials",
    "power",
    "precision",
    "reciprocal",
    "symbol",
    "term",
    "to_latex",
    "to_text",
    "total",
    "unbounded",
    "valuation",
    "value_flags",
]
