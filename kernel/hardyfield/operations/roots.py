from typing import Any


def roots(field: Any, problem: Any) -> Any:
    raise NotImplementedError
