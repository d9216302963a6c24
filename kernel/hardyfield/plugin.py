"""Everything that a plug-in may import from hardyfield, beside the top-level package."""

from .algebra.algebraic_numbers import constant_roots
from .algebra.analytic import LocalFunction
from .algebra.basis import Element
from .algebra.constant import COMPLEX, OSCILLATING, PARAMETRIC, Constant, Scalar, reciprocal
from .algebra.derivation import Derivation
from .algebra.generators import Applied
from .algebra.germ import Germ, Monomial, Value, level_of, term, total, value_flags
from .algebra.substitution import Substitution
from .calculus import polynomials
from .calculus.composition import FormalAtom, valuation
from .expansion.field import Field
from .expansion.grading import Grading
from .expansion.series import (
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
from .expansion.stream import Merger, Stream, after, infinite_sum
from .expansion.writer import Writer
from .functions import Function, increasing
from .hookspecs import hookimpl
from .interfaces import (
    Approximation,
    GermOracle,
    NumericalExpander,
    NumericalTerms,
    RegionSolver,
    Remainder,
    Renderer,
    RootFinder,
    SeriesBackend,
    SignEvaluator,
    ZeroOracle,
)
from .parameters.conditions import Condition
from .rationals import HALF, Rational
from .syntax.balls import ball_exp, enclose, precision, unbounded
from .syntax.expr import Expr, add, call, mul, number, power, symbol, to_text
from .syntax.latex import to_latex
from .syntax.printer import join_terms

__all__ = [
    "COMPLEX",
    "HALF",
    "OSCILLATING",
    "PARAMETRIC",
    "Applied",
    "Approximation",
    "Binomial",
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
    "LocalFunction",
    "Logarithm",
    "Merger",
    "Monomial",
    "NumericalExpander",
    "NumericalTerms",
    "Product",
    "Rational",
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
    "ball_exp",
    "call",
    "constant_roots",
    "enclose",
    "hookimpl",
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
