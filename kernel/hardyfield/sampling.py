"""Another name for `plot.sampling`."""

from .plot.sampling import sample

__all__ = ["sample"]
