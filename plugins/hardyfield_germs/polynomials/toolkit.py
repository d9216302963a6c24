"""What a root finder needs of polynomials whose coefficients are germs, listed from degree 0 up."""

from .lifting import lifted
from .polygon import Edge, edges, fastest
from .univariate import order, shifted, value_at

__all__ = ["Edge", "edges", "fastest", "lifted", "order", "shifted", "value_at"]
