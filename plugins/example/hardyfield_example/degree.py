"""A new operation: the exponent d for which a function is x^(d + o(1)).

The declaration gives `hf.degree`, the batch op `degree` and the command `hardyfield degree`.
"""

from hardyfield import Exact, UndefinedError
from hardyfield.plugin import Field, Operation, Problem, approach, in_field


def _degree(field: Field, problem: Problem) -> Exact:
    evaluate = approach(field, problem)
    size = field.log(field.absolute(evaluate(problem.exprs[0])))
    value, unbounded = field.limit(field.divide(size, field.log(field.x)))
    if unbounded.factors:
        raise UndefinedError(f"{field.describe(problem.exprs[0])} is beyond every power")
    return Exact(field.expr(value))


DEGREE = Operation(
    "degree", in_field(_degree), "the power of x, or of 1/(x - at), that a function grows like"
)
