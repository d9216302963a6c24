"""The Hardy field: the library that back ends and operations compute with.

Its layers are constants, parameters, germs, polynomials, calculus and solving. Each imports only
those before it. What `hardyfield.plugin` hands on is public, and the rest is not.
"""
