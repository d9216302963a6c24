"""Derivative, composition, integral, inverse and algebraic germs."""
