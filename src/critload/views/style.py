"""What every plot shares: colours, the title, and saving."""

import textwrap
from pathlib import Path
from typing import TYPE_CHECKING

from critload.io.output import check_target, replacing
from critload.views.text import printable

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure

PLOT_SUFFIXES = (".png", ".svg", ".pdf")
# Blue and vermilion stay apart under every common kind of colour blindness.
BLUE, VERMILION, GREY = "#0072B2", "#D55E00", "#9A9A9A"


def set_title(axes: "Axes", title: str) -> None:
    axes.set_title(textwrap.fill(printable(title), 80), parse_math=False)


def add_grid(axes: "Axes") -> None:
    axes.grid(which="both", color="#E6E6E6", linewidth=0.6)
    axes.set_axisbelow(True)


def save_figure(figure: "Figure", path: Path) -> None:
    check_target(path, PLOT_SUFFIXES)
    with replacing(path) as draft:
        figure.savefig(draft, dpi=150)
