def constant_roots() -> None:
    raise NotImplementedError
