"""Regions of parameter space, and the questions about constants that split them."""
