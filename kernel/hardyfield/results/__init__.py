"""Results: immutable, picklable answers that print well and convert to SymPy, LaTeX and JSON."""
