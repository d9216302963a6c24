"""Pictures, by matplotlib, which is an optional extra. Users' text is never read as math text."""

from __future__ import annotations

import math
import os
from collections.abc import Mapping, Sequence
from typing import Any

from .errors import ConfigError
from .sampling import Curves, Sample

_FORMATS = (".png", ".svg", ".pdf", ".jpg", ".jpeg", ".eps")
# Within so many decades, values are drawn as they are; past that, as logarithms.
_LINEAR_DECADES = 1.5
_LOGARITHMIC_DIGITS = 400


def check_destination(path: str) -> None:
    """Raises unless a picture can be saved there, so that no work is done in vain."""
    if not path.lower().endswith(_FORMATS):
        raise ConfigError(f"{path} must end in one of {', '.join(_FORMATS)}")
    if not os.path.isdir(os.path.dirname(path) or "."):
        raise ConfigError(f"{os.path.dirname(path)} is not a directory")
    _figure(1, 1)


def _figure(width: float, height: float) -> Any:
    try:
        from matplotlib.figure import Figure
    except ImportError:
        raise ConfigError(
            "pictures need matplotlib: install hardyfield with its [plot] extra"
        ) from None
    return Figure(figsize=(width, height), layout="constrained")


def _plain(text: str, most: int = 60) -> str:
    return (text if len(text) <= most else text[: most - 3] + "...").replace("$", r"\$")


def save_cactus(times: Mapping[str, Sequence[float]], cases: int, path: str) -> None:
    """How many cases each back end solves, against the time that each is allowed."""
    figure = _figure(7, 4.5)
    axes = figure.subplots()
    for name, seconds in times.items():
        milliseconds = [max(1000 * s, 0.01) for s in seconds]
        axes.plot(range(1, len(seconds) + 1), milliseconds, marker=".", label=_plain(name))
    axes.set(
        xlabel=f"cases solved, of {cases}",
        ylabel="time for the case (ms)",
        yscale="log",
        xlim=(0, cases + 1),
    )
    axes.xaxis.get_major_locator().set_params(integer=True)
    axes.grid(alpha=0.3)
    axes.legend()
    figure.savefig(path, dpi=120)


def save_curves(curves: Curves, path: str) -> None:
    figure = _figure(8, 7)
    upper, lower = figure.subplots(2, 1, sharex=True)
    figure.suptitle(_plain(curves.title, 90))
    sizes = [s.digits for s in curves.values if not math.isnan(s.digits)] or [0.0]
    linear = all(s.sign or math.isnan(s.digits) for s in curves.values) and (
        max(sizes) - min(sizes) < _LINEAR_DECADES and max(map(abs, sizes)) < 100
    )

    def heights(samples: list[Sample]) -> list[float]:
        return [s.sign * 10 ** min(s.digits, 300) if linear else s.digits for s in samples]

    upper.plot(curves.distances, heights(curves.values), "k", linewidth=2.5, label=curves.reference)
    _spread(upper, heights(curves.values), linear)
    # The function sets the window: far from the point, a truncation may be anywhere.
    low, high = upper.get_ylim()
    upper.set_ylim((low - (high - low) / 4, high + (high - low) / 4) if linear else (low, high))
    for count, (label, own, error) in enumerate(
        zip(curves.labels, curves.truncations, curves.errors, strict=True), 1
    ):
        style = {"color": f"C{count - 1}", "label": _plain(f"through term {count}: {label}")}
        upper.plot(curves.distances, heights(own), linestyle="--", **style)
        lower.plot(curves.distances, [s.digits for s in error], **style)
    _spread(lower, [s.digits for error in curves.errors for s in error], False)
    upper.set_ylabel("value" if linear else "log₁₀ |value|")
    wide = curves.distances[-1] > 100 * curves.distances[0]
    lower.set(
        xscale="log" if wide else "linear",
        xlabel=_plain(curves.axis),
        ylabel="log₁₀ |relative error|",
    )
    for axes in (upper, lower):
        axes.grid(alpha=0.3)
    upper.legend(fontsize="small")
    figure.savefig(path, dpi=120)


def _spread(axes: Any, heights: list[float], linear: bool) -> None:
    """Logarithms that are huge themselves go on a logarithmic axis."""
    if not linear and any(abs(height) > _LOGARITHMIC_DIGITS for height in heights):
        axes.set_yscale("symlog")
