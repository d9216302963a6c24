"""Pictures, by matplotlib, which is an optional extra. Users' text is never read as math text."""

from __future__ import annotations

import math
import os
from collections.abc import Mapping, Sequence
from typing import Any

from hardyfield.errors import ConfigError

from .sampling import Curves
from .scales import scale_for

_FORMATS = (".png", ".svg", ".pdf", ".jpg", ".jpeg", ".eps")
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
    draw_curves(curves).savefig(path, dpi=120)


def draw_curves(curves: Curves) -> Any:
    figure = _figure(8, 7)
    upper, lower = figure.subplots(2, 1, sharex=True)
    figure.suptitle("\n".join([_plain(curves.title, 80), *curves.warnings]))
    wide = curves.distances[-1] > 100 * curves.distances[0]
    lower.set(xscale="log" if wide else "linear", xlabel=_plain(curves.axis))
    _draw_values(upper, curves)
    _draw_errors(lower, curves)
    for axes in (upper, lower):
        axes.grid(alpha=0.3)
    return figure


def _draw_values(axes: Any, curves: Curves) -> None:
    scale = scale_for(curves.values)
    heights = list(map(scale.height, curves.values))
    if scale.kind == "digits":
        _spread(axes, heights)
    elif scale.kind == "symlog":
        axes.set_yscale("symlog", linthresh=scale.threshold)
        axes.yaxis.get_major_locator().set_params(numticks=9)
    else:
        axes.set_yscale(scale.kind)
    axes.plot(curves.distances, heights, "k", linewidth=2.5, label=curves.reference)
    # The function sets the window: far from the point, a truncation may be anywhere.
    low, high = axes.get_ylim()
    margin = (high - low) / 4 if scale.kind == "linear" else 0
    axes.set(ylim=(low - margin, high + margin), ylabel=scale.label)
    for k, (label, own) in enumerate(zip(curves.labels, curves.truncations, strict=True)):
        axes.plot(curves.distances, list(map(scale.height, own)), f"C{k}--", label=_plain(label))
    if band := curves.band:
        edges = [list(map(scale.height, own)) for own in (band.low, band.high)]
        axes.fill_between(curves.distances, *edges, color="0.8", label=_plain(band.label))
    axes.legend(fontsize="small")


def _draw_errors(axes: Any, curves: Curves) -> None:
    heights = [e.digits for own in curves.errors for e in own if math.isfinite(e.digits)]
    _spread(axes, heights)
    for k, own in enumerate(curves.errors):
        axes.plot(curves.distances, [error.digits for error in own], f"C{k}")
    if curves.band:
        axes.plot(curves.distances, [error.digits for error in curves.band.errors], "k:")
    axes.set_ylabel("log₁₀ |relative error|")
    if not heights:
        axes.set_yticks([])
    if curves.notes:
        box = {"facecolor": "white", "edgecolor": "0.8", "alpha": 0.8}
        axes.text(0.02, 0.05, "\n".join(curves.notes), transform=axes.transAxes, bbox=box)


def _spread(axes: Any, digits: list[float]) -> None:
    """Logarithms that are huge themselves go on a logarithmic axis."""
    if any(_LOGARITHMIC_DIGITS < abs(own) < math.inf for own in digits):
        axes.set_yscale("symlog")
        axes.yaxis.get_major_locator().set_params(numticks=9)
        # A margin could pass the largest float.
        axes.set_ymargin(0.01)
