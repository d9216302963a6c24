"""From text or SymPy to expressions, and back."""
