"""The picture of a garland curve."""

import numpy as np
from matplotlib.figure import Figure

from critload.beam.harmonic import Garland
from critload.views.style import BLUE, VERMILION, add_grid


def garland_figure(garland: Garland) -> Figure:
    figure = Figure(figsize=(8, 4.2), layout="constrained")
    axes, order = figure.add_subplot(), np.argsort(garland.lengths)
    lengths, marker = garland.lengths[order], "." if len(order) < 20 else ""
    axes.plot(lengths, garland.force[order], color=BLUE, lw=2, marker=marker, label="converged web")
    axes.plot(lengths, garland.cubic_force[order], "--", color=VERMILION, label="single cubic")
    axes.set(xlabel="Attachment length", ylabel="Critical prestress", ylim=(0, None))
    axes.legend()
    add_grid(axes)
    return figure
