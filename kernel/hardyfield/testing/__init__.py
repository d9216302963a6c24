"""Conformance suites for plug-in authors. Subclass the one for your role, and run pytest:

    class TestMine(ZeroOracleSuite):
        backend = "mine"

A back end may leave a case unknown. It fails for a wrong answer, or if it answers nothing.
"""

from .constants import SignEvaluatorSuite, ZeroOracleSuite
from .display import RendererSuite
from .functions import FunctionPackSuite
from .notations import NotationSuite
from .operations import OperationSuite
from .regions import RegionSolverSuite
from .roots import RootFinderSuite
from .series import SeriesBackendSuite

__all__ = [
    "FunctionPackSuite",
    "NotationSuite",
    "OperationSuite",
    "RegionSolverSuite",
    "RendererSuite",
    "RootFinderSuite",
    "SeriesBackendSuite",
    "SignEvaluatorSuite",
    "ZeroOracleSuite",
]
