"""The picture of a beam result: elevation, moments, the lowest mode and the second-order path."""

from typing import Any

import numpy as np
from matplotlib import colormaps
from matplotlib.axes import Axes
from matplotlib.collections import PolyCollection
from matplotlib.figure import Figure

from critload.model.beam_loads import BeamTendon, DistributedLoad, PointLoad
from critload.model.units import UNIT_NAMES
from critload.results.beam import BeamResult, SecondOrderPath
from critload.views.style import BLUE, GREY, VERMILION, add_grid, set_title
from critload.views.text import number, quoted, with_unit

# Rows: the picture's right, its up, and towards the reader.
_VIEW = np.array([[0.5, 0.0, 0.866], [0.366, 0.906, -0.211], [-0.785, 0.423, 0.453]])
_LIGHT = np.array([-0.3, 0.5, 0.812])


def beam_figure(result: BeamResult) -> Figure:
    heights = [1.3, 1.5] + [1.5, 2.8] * bool(result.factors) + [2.4] * bool(result.second_order)
    figure = Figure(figsize=(8, sum(heights) + 1), layout="constrained")
    grid = figure.add_gridspec(len(heights), 1, height_ratios=heights)
    along = [figure.add_subplot(grid[0])]
    draw_elevation(along[0], result)
    along.append(figure.add_subplot(grid[1], sharex=along[0]))
    draw_moments(along[1], result)
    if result.factors:
        along.append(figure.add_subplot(grid[2], sharex=along[0]))
        draw_flange_lines(along[2], result)
        draw_surface(figure.add_subplot(grid[3]), result)
    for axes in along[:-1]:
        axes.tick_params(labelbottom=False)
    along[-1].set_xlabel(with_unit("z", UNIT_NAMES[result.model.units].length))
    if result.second_order:
        panels = grid[4].subgridspec(1, 3).subplots(sharey=True)
        draw_path(list(np.asarray(panels)), result, result.second_order)
    return figure


def draw_elevation(axes: Axes, result: BeamResult) -> None:
    """A sketch: loads are drawn above the beam, whatever their height."""
    model, diagram, length = result.model, result.diagram, result.model.beam.length
    depth = float((diagram.top - diagram.bottom).max())

    def level(name: str | float, z: Any) -> Any:
        top, bottom = (np.interp(z, diagram.z, y) for y in (diagram.top, diagram.bottom))
        return top if name == "top" else bottom if name == "bottom" else (top + bottom) / 2

    axes.fill_between(
        diagram.z, diagram.bottom, diagram.top, facecolor="#EEEEEE", edgecolor="black"
    )
    for post in (*model.stiffener, *model.u_frame):
        places = post.places(length)
        axes.vlines(places, level("bottom", places), level("top", places), color=GREY)
    for closure in model.closure:
        for span in closure.spans(length):
            z = np.linspace(*span, 20)
            axes.fill_between(z, level("bottom", z), level("top", z), facecolor="#CCCCCC")
    for support in model.support:
        marker = "s" if support.type == "fixed" else "^"
        y = level("bottom", support.at) - 0.2 * depth
        axes.plot(support.at, y, marker, color="black", markersize=9, clip_on=False)
    for restraint in model.restraint:
        z = np.array(restraint.places(length) or np.linspace(*restraint.span(length), 50))
        axes.plot(
            z, level(restraint.on, z), "x" if restraint.is_discrete else "-", color=BLUE, lw=3
        )
    for load in model.load:
        colour = GREY if load.constant else VERMILION
        if isinstance(load, BeamTendon):
            z = np.array(sorted([*load.span(length), *load.attachments]))
            axes.plot(
                z, level("centroid", z) - load.eccentricity, "o--", color=colour, markersize=3
            )
        elif isinstance(load, PointLoad | DistributedLoad):
            is_point = isinstance(load, PointLoad)
            size = load.force if isinstance(load, PointLoad) else load.intensity
            span = (load.at, load.at) if isinstance(load, PointLoad) else load.span(length)
            for place in np.linspace(*span, 1 + round(30 * (span[1] - span[0]) / length)):
                foot = level("top", place)
                tail = foot + depth * (0.8 if is_point else 0.4)
                arrow = {"arrowstyle": "->" if size > 0 else "<-", "color": colour}
                axes.annotate("", (place, foot), (place, tail), arrowprops=arrow)
    axes.set_ylim(diagram.bottom.min() - 0.4 * depth, diagram.top.max() + 0.9 * depth)
    axes.set_axis_off()
    set_title(axes, model.title)


def draw_moments(axes: Axes, result: BeamResult) -> None:
    unit, size = quoted(UNIT_NAMES[result.model.units].moment)
    axes.fill_between(result.diagram.z, result.diagram.moment / size, color=BLUE, alpha=0.2)
    axes.plot(result.diagram.z, result.diagram.moment / size, color=BLUE)
    axes.set_ylabel(with_unit("Sagging moment", unit).replace(" (", "\n("))
    state = "At buckling" if result.factors else "Nothing buckles; at a factor of 1"
    axes.set_title(state, fontsize=10)
    add_grid(axes)


def draw_flange_lines(axes: Axes, result: BeamResult) -> None:
    shapes, z = result.shapes, result.diagram.z
    axes.plot(z, shapes.top[0], color=VERMILION, label="top, sideways")
    axes.plot(z, shapes.bottom[0], "--", color=BLUE, label="bottom, sideways")
    if np.abs(shapes.vertical[0]).max() > 0.01:
        axes.plot(z, shapes.vertical[0], ":", color="black", label="vertical")
    axes.set_ylim(-1.1, 1.1)
    axes.set_ylabel("Mode 1")
    axes.set_title(f"Factor {number(result.factors[0])} ({result.mode})", fontsize=10)
    axes.legend(fontsize=8, ncols=3)
    add_grid(axes)


def draw_surface(axes: Axes, result: BeamResult) -> None:
    """Seen from above and beside. Matplotlib's own 3D axes are square, and would crop a girder."""
    surface = result.surface
    mode, extent = surface.modes[0], np.ptp(surface.points, axis=0)
    size = float(extent[:2].max())
    shortening = max(1.0, float(extent[2]) / (7 * size))
    amplitude = (0.15 if result.mode == "local" else 0.3) * size
    seen = (surface.points / [1, 1, shortening] + amplitude * mode) @ _VIEW.T
    quads = surface.quads[np.argsort(seen[surface.quads, 2].mean(axis=1))]
    corners = seen[quads]
    normals = np.cross(corners[:, 2] - corners[:, 0], corners[:, 3] - corners[:, 1])
    facing = np.abs(normals @ _LIGHT) / np.linalg.norm(normals, axis=1)
    colours = colormaps["viridis"](np.linalg.norm(mode, axis=1)[quads].mean(axis=1))[:, :3]
    colours = (0.15 + 0.85 * colours) * (0.55 + 0.45 * facing[:, None])
    faces = PolyCollection(list(corners[..., :2]), color=colours, linewidths=0.3, rasterized=True)
    axes.add_collection(faces)
    axes.autoscale()
    axes.set_aspect("equal", adjustable="datalim")
    axes.set_axis_off()
    if shortening > 1.05:
        note = f"Length drawn {shortening:.1f} times shorter"
        axes.text(1, 0, note, ha="right", color=GREY, fontsize=8, transform=axes.transAxes)


def draw_path(panels: list[Axes], result: BeamResult, path: SecondOrderPath) -> None:
    units = UNIT_NAMES[result.model.units]
    stress_unit, size = quoted(units.stress)
    curves = {
        with_unit("Lateral movement", units.length): path.lateral,
        "Twist (rad)": path.twist,
        with_unit("Normal stress", stress_unit): None
        if path.stress is None
        else path.stress / size,
    }
    for axes, (label, values) in zip(panels, curves.items(), strict=True):
        axes.set_visible(values is not None)
        if values is not None:
            axes.plot(values, path.factors, color=BLUE)
            axes.axhline(result.factors[0], color=GREY, linestyle="--", label="buckling")
            if path.first_yield is not None:
                axes.axhline(path.first_yield, color=VERMILION, linestyle=":", label="first yield")
            axes.set(xlabel=label, xlim=(0, None), ylim=(0, 1.08 * result.factors[0]))
            add_grid(axes)
    panels[0].set_ylabel("Factor")
    panels[0].legend(fontsize=8, loc="lower right")
