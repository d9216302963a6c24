"""Functions that solve a linear differential equation with polynomial coefficients.

`definition` is what a plug-in writes. From it, `evaluation` makes germs: Taylor's series at a
regular point (`taylor`), and elsewhere a combination (`connection`) of the local `solutions` of
Frobenius and Poincaré. `identities` is what the zero test learns from the equation.
"""
