from pathlib import Path

import pytest

import hardyfield as hf
from hardyfield.testing import FunctionPackSuite, OperationSuite, ZeroOracleSuite


class TestRadicals(ZeroOracleSuite):
    backend = "radicals"


class TestDilogarithm(FunctionPackSuite):
    backend = "dilogarithm"
    examples = ("Li2(1/x)", "Li2(1 - 1/x)", "Li2(-x)", "Li2(1/2 + 1/x)")


class TestDegree(OperationSuite):
    backend = "degree"
    examples = (({"op": "degree", "expr": "sqrt(x^3 + 1)*log(x)"}, {"value": "3/2"}),)


def test_degrees():
    assert hf.degree("(x + 1)^2 - x^2") == 1
    assert hf.degree("-x^pi/log(x)") == "pi"
    assert hf.degree("log(x)") == 0
    assert hf.degree("1/sin(x)^2", at=0) == 2
    with pytest.raises(hf.UndefinedError, match="beyond every power"):
        hf.degree("exp(x)")


def test_the_configuration_file_selects_the_oracle(monkeypatch):
    monkeypatch.chdir(Path(__file__).parent.parent)
    sign = hf.Engine().sign("(2 + sqrt(5))^(1/3) - (sqrt(5) - 2)^(1/3) - 1")
    assert sign == 0
    assert "zero=radicals" in sign.explain()
    assert "zero=richardson" not in sign.explain()


def test_limits_of_the_dilogarithm():
    assert str(hf.limit("Li2(-x)/log(x)^2")) == "-1/2"
    assert str(hf.limit("Li2(x)", at=1)).startswith("pi^2/6")
    assert str(hf.limit("(Li2(x) - x)/x^2", at=0)) == "1/4"
