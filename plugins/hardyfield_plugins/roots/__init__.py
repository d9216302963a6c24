"""Root finders."""

from hardyfield.plugin import hookimpl


@hookimpl
def hardyfield_root_finders():
    return {"lifting": None}
