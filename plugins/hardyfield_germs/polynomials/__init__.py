"""Polynomials whose coefficients are germs, and their roots."""
