"""EN 1993-1-5, section 9: whether a panel's stiffeners and flanges hold its plates as assumed."""

import math
from collections.abc import Iterator

import numpy as np

from critload.arrays import Floats
from critload.comparison.panel.grid import Grid
from critload.comparison.panel.stiffened import Rib
from critload.comparison.scope import Steel

_LEAST_GAMMA = 5  # Of a stiffener, on the width of its two subpanels.


def is_rigid(rib: Rib, depth: float, web: float, spacing: float, steel: Steel) -> bool:
    """Whether a transverse stiffener is in shear, by 9.3.3(3)."""
    needed = max(1.5 * (depth / spacing) ** 2, 0.75) * depth * web**3
    return rib.inertia_with(30 * steel.epsilon * web, web) >= needed


def cross_beam_faults(grid: Grid, stresses: Floats) -> Iterator[str]:
    """Each must be rigid by itself under the panel's `stresses` at the resistance."""
    steel, b, t = grid.steel, grid.panel.width, grid.panel.thickness
    places = np.array([*np.linspace(0, b, 201), *(rib.at for rib in grid.along)])
    areas = np.array([*[b * t / 201] * 201, *(rib.area for rib in grid.along)])
    force = max(
        np.interp(places, (0, b), end).clip(0) @ areas for end in (stresses[:2], stresses[2:4])
    )
    acting = (_without_tip(rib, steel) for rib in grid.across)
    for rib, *gaps in zip(acting, grid.lengths, grid.lengths[1:], strict=False):
        name, inertia = (
            f"the transverse stiffener at {rib.at:g}",
            rib.inertia_with(30 * steel.epsilon * t, t),
        )
        if stresses[6] and not is_rigid(rib, b, t, min(gaps), steel):
            yield f"{name} is not rigid in shear by 9.3.3(3)†"
        if stresses[4:6].max() > 0:
            yield "a transverse stiffener is not checked as a column; turn the panel"
        # 9.2.1(5), with σcr,c/σcr,p = 1. A line is as deep as a flat of b/t = 14 with its inertia.
        reach = rib.walls[0][0] if rib.walls else (42 * inertia) ** 0.25
        u = max(math.pi**2 * steel.E * reach / (300 * steel.fy * b), 1.0)
        deviation = force / b * (1 / gaps[0] + 1 / gaps[1])
        needed = deviation / steel.E * (b / math.pi) ** 4 * (1 + u * min(*gaps, b) / b)
        if inertia < needed:
            yield f"{name} has {inertia / needed:.2f} of the inertia that 9.2.1(5)† asks for"


def _without_tip(rib: Rib, steel: Steel) -> Rib:
    """An outstand counts up to 14ε·t. So does a stem, or up to 72ε·t if its flange can hold it.

    A trough's walls count up to 42ε·t.
    """
    if not rib.walls:
        return rib
    (height, stem), *flanges = rib.walls
    is_held = sum(width for width, _ in flanges) >= height / 4
    limits = [(72 if is_held else 14) * stem / height, *(14 * t / width for width, t in flanges)]
    limits = [42 * t / width for width, t in rib.walls] if rib.opening else limits
    kept = min(steel.epsilon * min(limits), 1.0)
    constants = rib.area * kept, rib.first_moment * kept**2, rib.inertia * kept**3
    return Rib(rib.at, *constants, rib.J, walls=rib.walls)


def rib_faults(grid: Grid) -> Iterator[str]:
    """Those of the longitudinal stiffeners and the flanges."""
    panel, steel = grid.panel, grid.steel
    flanges = filter(None, map(grid.flange, ("bottom", "top")))
    outstands = [(own.width - panel.thickness) / 2 / own.thickness for own in flanges]
    if not all(rib.walls for rib in grid.along):
        yield "the rule needs the shape of each longitudinal stiffener"
    lines = [0.0, *(rib.at for rib in grid.along), panel.width]
    least = _LEAST_GAMMA * panel.thickness**3 / (12 * (1 - steel.nu**2))
    for before, rib, after in zip(lines, grid.along, lines[2:], strict=False):
        if rib.inertia < least * (after - before):
            yield f"the stiffener at {rib.at:g} is too weak to be a subpanel's edge; leave it out"
    for rib in (rib for rib in grid.along if rib.walls and not rib.opening):
        (height, stem), *arms = rib.walls
        height -= panel.thickness / 2
        outstands += [(b - stem / 2) / t for b, t in arms]
        torsion = (height * stem**3 + sum(b * t**3 for b, t in arms)) / 3
        sideways = sum(t * b**3 / 3 for b, t in arms)
        polar = stem * height**3 / 3 + sideways + sum(b * t for b, t in arms) * height**2
        warping = steel.E * sideways * (math.pi * height / max(grid.lengths)) ** 2
        if max(steel.E * torsion / 5.3, (steel.G * torsion + warping) / 6) < steel.fy * polar:
            yield "a stiffener may trip: it meets neither 9.2.1(8) nor (9) of EN 1993-1-5"
    if max(outstands, default=0.0) > 14 * steel.epsilon:
        yield "a flange is of class 4, and buckles by itself"
