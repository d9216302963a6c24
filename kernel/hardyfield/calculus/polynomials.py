"""Polynomials whose coefficients are germs."""
