"""Settings, and the layers they come from: arguments, environment, then files."""

from __future__ import annotations

import os
from collections.abc import Mapping
from typing import Any, NamedTuple

from .errors import ConfigError, HardyfieldError, TooLargeError
from .textfiles import read_text

ROLES = ("zero", "sign", "series", "roots", "display", "regions")
_PREFIX = "HARDYFIELD_"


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
    if key not in Config._fields:
        raise ConfigError(f"unknown setting {key!r}; the settings are {', '.join(Config._fields)}")
    if key in ROLES:
        names = value.split(",") if isinstance(value, str) else value
        if not isinstance(names, list | tuple) or not all(isinstance(n, str) for n in names):
            raise ConfigError(f"{key} must name a back end, not {value!r}")
        return ",".join(name.strip() for name in names)
    if key == "timeout" and value is None:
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


def load_config(arguments: Mapping[str, Any]) -> Config:
    """The defaults under `pyproject.toml`, `hardyfield.toml`, the environment and `arguments`."""
    config = Config()
    for name in ("pyproject.toml", "hardyfield.toml"):
        if path := _nearest(name):
            config = config.updated(_file_settings(path), path)
    for variable, value in os.environ.items():
        key = variable.removeprefix(_PREFIX).lower()
        # Plug-ins may read variables of their own under the same prefix.
        if variable.startswith(_PREFIX) and key in Config._fields and value:
            config = config.updated({key: value}, variable)
    return config.updated(arguments)


def _nearest(name: str) -> str | None:
    """The file of this name in the working directory or the closest one above it."""
    try:
        folder = os.getcwd()
    except OSError:
        return None
    while not os.path.isfile(path := os.path.join(folder, name)):
        if folder == os.path.dirname(folder):
            return None
        folder = os.path.dirname(folder)
    return path


def _file_settings(path: str) -> Mapping[str, Any]:
    shared = path.endswith("pyproject.toml")
    try:
        text = read_text(path)
        if shared and "tool.hardyfield" not in text and "[tool]" not in text:
            return {}
        import tomllib

        table: Any = tomllib.loads(text.replace("\u00a0", " "))
    except (OSError, ValueError, RecursionError, HardyfieldError) as error:
        raise ConfigError(f"{path}: {error}") from None
    tool = table.get("tool")
    if shared or isinstance(tool, dict):
        table = tool.get("hardyfield", {}) if isinstance(tool, dict) else {}
    if not isinstance(table, dict):
        raise ConfigError(f"{path}: tool.hardyfield must be a table")
    return table
