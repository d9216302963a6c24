"""Zero oracles."""

from hardyfield.plugin import hookimpl


class _None:
    exact = True

    def __init__(self, field):
        pass

    def is_zero(self, c):
        return None


@hookimpl
def hardyfield_zero_oracles():
    return {"richardson": _None}
