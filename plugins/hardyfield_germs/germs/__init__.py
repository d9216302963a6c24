"""Expansions of germs at +∞, after van der Hoeven's *Generic asymptotic expansions*.

A germ is a polynomial in atoms: real powers of the elements of a normal basis, such as
log x ≪ x ≪ exp(x), and functions of infinitesimal germs, such as exp(ε). It is expanded as a lazy
series in its fastest basis element, with exact germs in the slower ones as coefficients. One
non-zero term shows that a germ is not zero. When terms keep cancelling, the Cartesian step jumps
over the gap, or the zero test proves that nothing is left.

The normal form needs first terms, terms need zero tests, and the zero test builds germs. That
recursion is the algorithm, so these modules share one folder, and `Field` holds their state.
"""
