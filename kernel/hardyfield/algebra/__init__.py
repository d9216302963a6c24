"""Constants, monomials, germs and the basis."""
