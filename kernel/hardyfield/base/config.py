"""Settings, and the layers they come from: arguments, environment, then files."""

from __future__ import annotations

import os
import warnings
from collections.abc import Callable, Iterator, Mapping
from typing import Any, NamedTuple

from ..errors import ConfigError, HardyfieldError, TooLargeError
from .textfiles import read_text

ROLES = ("zero", "sign", "series", "roots", "display", "regions", "operations")
_PREFIX = "HARDYFIELD_"
# Settings, after the file or variable that holds them.
_Layer = tuple[str, Mapping[str, Any]]


class Config(NamedTuple):
    """Every setting, with its default. A role holds one name, or a chain `"first,second"`."""

    zero: str = "richardson"
    sign: str = "tower"
    series: str = "auto"
    roots: str = "lifting"
    display: str = "theta"
    regions: str = "z3"
    timeout: float = 60.0
    seed: int = 0
    max_length: int = 200_000
    max_depth: int = 500
    max_terms: int = 10_000
    max_degree: int = 200
    max_size: int = 100_000
    max_bits: int = 1_000_000
    max_precision: int = 65_536
    max_cancellations: int = 200
    max_regions: int = 200
    operations: str = "bundled"

    def chain(self, role: str) -> list[str]:
        names: str = getattr(self, role)
        return names.split(",")

    def updated(self, settings: Mapping[str, Any], source: str = "") -> Config:
        changes = {}
        for key, value in settings.items():
            try:
                name = key.replace("-", "_")
                changes[name] = _checked(name, value)
            except ConfigError as error:
                raise ConfigError(f"{source}: {error}" if source else str(error)) from None
        return self._replace(**changes)

    def exceeded(self, limit: str, problem: str) -> TooLargeError:
        return TooLargeError(f"{problem}; the setting {limit} is {getattr(self, limit)}")


def _checked(key: str, value: Any) -> Any:
    if key == "plugins":
        raise ConfigError("plugins is not a setting; a plug-in loads once it is installed")
    if key not in Config._fields:
        raise ConfigError(f"unknown setting {key!r}; the settings are {', '.join(Config._fields)}")
    if key in ROLES:
        names = value.split(",") if isinstance(value, str) else value
        if not isinstance(names, list | tuple) or not all(isinstance(n, str) for n in names):
            raise ConfigError(f"{key} must name a back end, not {value!r}")
        return ",".join(name.strip() for name in names)
    if key == "timeout" and str(value).strip().lower() in ("none", "oo"):
        return float("inf")
    wanted = "a positive number of seconds" if key == "timeout" else "a positive whole number"
    try:
        amount = float(str(value))
        if key != "timeout":
            amount = int(amount) if amount.is_integer() else -1
    except ValueError:
        amount = -1
    if amount > 0 or (key == "seed" and amount == 0):
        return amount
    raise ConfigError(f"{key} must be {wanted}, not {value!r}")


def load_config(
    arguments: Mapping[str, Any], find: Callable[[str, str], object] | None = None
) -> Config:
    """The defaults under `pyproject.toml`, `hardyfield.toml`, the environment and `arguments`.

    `find` looks up each back end that a file or variable chose, so that its error can name that.
    """
    _warn_of_misspelt_variables()
    config, layers = Config(), _layers(arguments)
    for source, settings in layers:
        config = config.updated(settings, source)
    for role, source in _sources(layers).items():
        if find and role in ROLES:
            try:
                for name in config.chain(role):
                    find(role, name)
            except ConfigError as error:
                raise ConfigError(f"{source}: {error}") from None
    return config


def sources(arguments: Mapping[str, Any]) -> dict[str, str]:
    """For each setting that a file or a variable decides, that file or variable."""
    return _sources(_layers(arguments))


def _sources(layers: list[_Layer]) -> dict[str, str]:
    last = {key.replace("-", "_"): source for source, settings in layers for key in settings}
    return {key: source for key, source in last.items() if source}


def _layers(arguments: Mapping[str, Any]) -> list[_Layer]:
    """Weakest first."""
    files = [*_nearest("pyproject.toml"), *_nearest("hardyfield.toml")]
    variables = [(name, {key: value}) for name, key, value in _variables() if key in Config._fields]
    return [*files, *variables, ("", arguments)]


def _variables() -> Iterator[tuple[str, str, str]]:
    for name, value in os.environ.items():
        if name.startswith(_PREFIX) and value:
            yield name, name.removeprefix(_PREFIX).lower(), value


def _warn_of_misspelt_variables() -> None:
    """Not an error, because plug-ins may read variables of their own under the same prefix."""
    for name, key, _ in _variables():
        if key not in Config._fields:
            from difflib import get_close_matches

            for meant in get_close_matches(key, Config._fields, 1, 0.85):
                message = f"{name} is ignored; did you mean {_PREFIX}{meant.upper()}?"
                warnings.warn(message, RuntimeWarning, stacklevel=1)


def _nearest(name: str) -> list[_Layer]:
    """The closest file of this name that is for hardyfield, in or above the working directory."""
    try:
        folder = os.getcwd()
    except OSError:
        return []
    while True:
        path = os.path.join(folder, name)
        if os.path.isfile(path) and (settings := _file_settings(path)) is not None:
            return [(path, settings)]
        if folder == os.path.dirname(folder):
            return []
        folder = os.path.dirname(folder)


def _file_settings(path: str) -> Mapping[str, Any] | None:
    """None for a `pyproject.toml` without `[tool.hardyfield]`."""
    shared = path.endswith("pyproject.toml")
    try:
        text = read_text(path)
        if shared and "tool.hardyfield" not in text and "[tool]" not in text:
            return None
        import tomllib

        top = tomllib.loads(text.replace("\u00a0", " "))
    except (OSError, ValueError, RecursionError, HardyfieldError) as error:
        raise ConfigError(f"{path}: {error}") from None
    table = top.pop("tool").get("hardyfield") if isinstance(top.get("tool"), dict) else None
    if not isinstance(table, dict | None):
        raise ConfigError(f"{path}: tool.hardyfield must be a table")
    return table if shared else (table or {}) | top
