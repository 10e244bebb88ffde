"""The picture of a strip result: its curve, and the deformed section at each minimum."""

import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection
from matplotlib.figure import Figure

from critload.model.units import UNIT_NAMES
from critload.results.strip import CriticalPoint, StripMesh, StripResult
from critload.results.surface import draw_section
from critload.views.style import BLUE, GREY, VERMILION, add_grid, set_title
from critload.views.text import number, with_unit

_SECTIONS_IN_ROW = 4


def signature_figure(result: StripResult) -> Figure:
    points = {str(index): point for index, point in enumerate(result.minima, 1)}
    if result.lowest is not None and result.lowest not in result.minima:
        points["lowest"] = result.lowest
    columns = min(len(points), _SECTIONS_IN_ROW) or 1
    rows = -(-len(points) // columns)
    width, depth = np.ptp(result.mesh.nodes, axis=0)
    row_height = float(np.clip(1.0 + 8 / columns * depth / max(width, 1e-9 * depth), 1.7, 3.0))
    figure = Figure(figsize=(8, 4.2 + row_height * rows), layout="constrained")
    grid = figure.add_gridspec(1 + rows, columns, height_ratios=[4.2] + [row_height] * rows)
    draw_curve(figure.add_subplot(grid[0, :]), result, points)
    unit = UNIT_NAMES[result.model.units].length
    for index, (name, point) in enumerate(points.items()):
        axes = figure.add_subplot(grid[1 + index // columns, index % columns])
        draw_mode(axes, result.mesh, point)
        where = f"{number(point.factor)} at {number(point.half_wavelength)} {unit}"
        axes.set_title(f"{name}: {point.mode}\n{where}", fontsize=10)
    return figure


def draw_curve(axes: Axes, result: StripResult, points: dict[str, CriticalPoint]) -> None:
    curve = result.curve
    order = np.argsort(curve.half_wavelengths)
    lengths = np.array(curve.half_wavelengths)[order]
    factors = np.full((len(lengths), max(1, *map(len, curve.factors))), np.nan)
    for row, index in zip(factors, order, strict=True):
        row[: len(curve.factors[index])] = curve.factors[index]
    marker = "." if len(lengths) < 20 else ""
    axes.plot(lengths, factors[:, 0], color=BLUE, linewidth=2, marker=marker, label="lowest mode")
    if factors.shape[1] > 1:
        higher = axes.plot(
            lengths, factors[:, 1:], color=GREY, linewidth=0.8, marker=marker, zorder=1
        )
        higher[0].set_label("higher modes")
        axes.legend(loc="upper right")
    axes.set_xscale("log")
    axes.set_xlabel(with_unit("Half-wavelength", UNIT_NAMES[result.model.units].length))
    axes.set_ylabel("Buckling factor")
    set_title(axes, result.model.title)
    add_grid(axes)
    if not points:
        axes.set_xlim(lengths[0] / 1.2, lengths[-1] * 1.2)
        axes.set_yticks([])
        axes.text(0.5, 0.5, "Nothing buckles", ha="center", transform=axes.transAxes)
        return
    marked = [point.factor for point in points.values()]
    if result.minima and max(marked) < 12 * min(point.factor for point in result.minima):
        axes.set_ylim(0, min(3 * max(marked), 1.15 * float(np.nanmax(factors))))
    elif np.nanmax(factors[:, 0]) < 12 * min(marked):
        axes.set_ylim(0, 1.15 * float(np.nanmax(factors[:, 0])))
    else:
        axes.set_yscale("log")
        axes.set_ylim(min(marked) / 2, 2 * float(np.nanmax(factors[:, 0])))
    for name, point in points.items():
        place = point.half_wavelength, point.factor
        axes.plot(*place, "o", color=VERMILION, clip_on=False)
        axes.annotate(name, place, (0, 8), textcoords="offset points", ha="center", color=VERMILION)


def draw_mode(axes: Axes, mesh: StripMesh, point: CriticalPoint) -> None:
    """The section at the crest of the half-wave, over its undeformed self."""
    section = draw_section(mesh, point.shapes[:1])
    movement = section.movements[0]
    size = float(np.hypot(*np.ptp(mesh.nodes, axis=0)))
    # A short buckle in a wide section would be drawn as spikes at a tenth of the section's size.
    amplitude = min(0.1 * size, max(0.2 * point.half_wavelength, 0.02 * size))
    moved = section.points + amplitude / np.linalg.norm(movement, axis=1).max() * movement[:, :2]
    for places, colour, width in ((section.points, GREY, 1.0), (moved, VERMILION, 1.8)):
        lines = list(places[section.lines])
        axes.add_collection(
            LineCollection(lines, colors=colour, linewidths=width, capstyle="round")
        )
    axes.autoscale()
    axes.set_aspect("equal", adjustable="datalim")
    axes.set_axis_off()
