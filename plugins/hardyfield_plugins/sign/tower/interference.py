"""How an attempt at a numerical expansion fails."""

from hardyfield import UndecidedError


class InterferenceError(UndecidedError):
    """Terms that should be of different orders are not. Other thresholds may do better."""
