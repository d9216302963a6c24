"""Composition, integral and inverse, and the forms of the input language that ask for them."""
