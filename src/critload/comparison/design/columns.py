"""EN 1993-1-5, 4.5: a plate that buckles like a column, and whose subpanels weaken its ribs."""

import math
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from critload import formulas as f
from critload.comparison.design.gate import Steps
from critload.comparison.panel.stiffened import StiffenedPlate, Strut
from critload.comparison.plates import Flat


class Column(NamedTuple):
    plate_stress: float  # The critical ones, with its sides held and set free.
    column_stress: float
    imperfection: float
    most_xi: float = 1.0

    def reduce(self, step: Steps, axis: str, slenderness: float, rho: float) -> float:
        words = "numerical, under this stress alone: uniform, or with stiffeners its mean along x"
        plate = step(f"σcr,p,{axis}", self.plate_stress, words, "{stress}")
        words = "4.5.3: with its sides set free"
        column = step(f"σcr,c,{axis}", self.column_stress, words, "{stress}")
        words = "4.5.4: σcr,p/σcr,c − 1, from 0 to " + ("1" if self.most_xi >= 1 else "ξu")
        xi = step(f"ξ{axis}", max(min(plate / column - 1, self.most_xi, 1), 0), words)
        step(f"αe,{axis}", self.imperfection, "4.5.3(5): 0.21, or with stiffeners† α + 0.09·e/i")
        chi = f.en1993_buckling_factor(slenderness, curve="a", added=self.imperfection - 0.21)
        chi = step(
            f"χc,{axis}", min(chi, rho), "EN 1993-1-1, eq. 6.49 with that λ and αe; at most ρ"
        )
        both = f.en1993_column_like_factor(rho=rho, chi=chi, plate_stress=1 + xi, column_stress=1.0)
        return step(f"ρc,{axis}", both, "eq. 4.13†: (ρ − χc)·ξ(2 − ξ) + χc")


def longitudinal_share(
    step: Steps,
    plate: StiffenedPlate,
    slenderness: float,
    critical: float,
    uniform: float,
    is_outstand: bool,
) -> float:
    """ρc,x by section 10, and no more than the effective area of section 4 leaves.

    `critical` is σcr,p, and `uniform` is that under a uniform stress.
    """
    flat, steel, struts = plate.plate, plate.steel, plate.struts()
    psi = step("ψx", max(flat.psi, -3), "across that end, and at least −3")

    def plate_like(tag: str, slenderness: float) -> float:
        rho = f.en1993_effective_width(slenderness, psi=psi, outstand=is_outstand)
        words = (
            f"4.4(2): (λp − {'0.188' if is_outstand else '0.055(3 + ψ)'})/λp², but 1 up to λp = "
        )
        words += "0.748" if is_outstand else "0.5 + √(0.085 − 0.055ψ)"
        if any(rib.opening for rib in plate.ribs):  # Their torsion is no reserve beyond buckling.
            rho = min(rho, f.en1993_generalised_factor(slenderness, plateau=0.7))
            words += ", and at most that of B.1† for closed stiffeners"
        return step(f"ρ{tag}", rho, words)

    bare = flat.unit_stress(steel) / flat.aspect**2
    if not struts:
        column = Column(critical, bare, 0.21)
        return column.reduce(step, "x", slenderness, plate_like("x", slenderness))
    # Of the highly stressed ribs the stiffest counts, to leave ξ least, and otherwise the worst.
    peak = max(own.stress for own in struts)
    pressed = [own for own in struts if own.stress >= peak / 2]
    euler = math.pi**2 * steel.E * max(own.inertia / own.area for own in pressed) / flat.length**2
    column = Column(
        critical, max(euler * flat.compression / peak, bare), max(map(_imperfection, pressed))
    )
    if len(struts) > 1 or struts[0].rib.opening:
        column = column._replace(most_xi=_most_xi(step, plate, uniform, max(euler, bare)))
    by_stresses = column.reduce(step, "x", slenderness, plate_like("x", slenderness))

    beta = min(_effective_share(plate, own) for own in pressed)
    step("βA", beta, "4.5.1†: a stiffener with its plate, effective by 4.4 over gross; the least")
    effective = step("λp,4", math.sqrt(beta * steel.fy / critical), "eq. 4.7†: √(βA·fy/σcr,p)")
    rho, weaker = plate_like("4", effective), math.sqrt(beta * steel.fy / column.column_stress)
    weaker = step("λc,4", max(weaker, effective), "eq. 4.11†: √(βA·fy/σcr,c), at least λp,4")
    whole = sum(own.area * own.stress for own in struts)
    kept = whole * beta * column.reduce(step, "4", weaker, rho)
    for edge, rib in (0.0, plate.ribs[0]), (flat.width, plate.ribs[-1]):
        root = rib.at + math.copysign(rib.opening / 2, edge - rib.at)
        if (stress := min(plate.stress_at(edge), plate.stress_at(root))) > 0:
            force = plate.acting_width(edge, root) * flat.thickness * stress
            whole, kept = whole + force, kept + force * _subpanel_share(plate, edge, root)
    words = "eq. 4.5†: the mean of βA·ρc,4 and the edge strips' ρ by 4.4, weighted by their forces"
    by_areas = step("Aeff/A", kept / whole, words)
    return step("ρc,x", min(by_stresses, by_areas), "the lesser of ρc,x above and Aeff/A")


def _most_xi(step: Steps, plate: StiffenedPlate, uniform: float, euler: float) -> float:
    """A gradient and the torsion of troughs raise σcr,p, but give little reserve beyond it."""
    flat, struts = plate.plate, plate.struts()
    step("σcr,p,u", uniform, "numerical, under a uniform stress", "{stress}")
    step("σcr,sl", euler, "Euler's, of a stiffener with its plate", "{stress}")
    width = flat.width / (1 - min(flat.psi, 0))
    bare = width * flat.thickness**3 / (12 * (1 - plate.steel.nu**2))
    share, squared = (
        bare / len(struts) / max(own.inertia for own in struts),
        (flat.length / width) ** 2,
    )
    words = "(2r + r²)·D/Dx with r = (a/bc)²: the compressed width as an orthotropic plate"
    plain = step("ξo", (2 + squared) * squared * share, words)
    most = min(max(uniform / euler - 1, plain * (flat.psi < 0)), 1.0)
    words = "σcr,p,u/σcr,sl − 1, from 0, or if ψ < 0 from ξo, to 1"
    if any(own.rib.opening for own in struts):
        most, words = (most + plain) / 2, f"for troughs, the mean of ξo and {words}"
    return step("ξu", most, words)


def _imperfection(strut: Strut) -> float:
    rib, centroid = strut.rib, strut.rib.first_moment / strut.area
    arm = max(centroid, rib.first_moment / (rib.area or 1.0) - centroid)
    return (0.34 if rib.opening else 0.49) + 0.09 * arm / math.sqrt(strut.inertia / strut.area)


def _effective_share(plate: StiffenedPlate, strut: Strut) -> float:
    rib, roots = strut.rib, [r.at + side * r.opening / 2 for r in plate.ribs for side in (-1, 1)]
    gaps = list(pairwise((0.0, *roots, plate.plate.width)))[2 * plate.ribs.index(rib) :][:3]
    before, after = (max(width - rib.opening / 2, 0.0) for width in strut.widths)
    walls = (_local_share(plate, Flat("", *sizes, (1.0, 1.0))) for sizes in rib.walls)
    shares = min(walls, default=1.0), *(_subpanel_share(plate, *gap) for gap in gaps)
    areas = rib.area, *(width * plate.plate.thickness for width in (before, rib.opening, after))
    return float(np.average(shares, weights=areas))


def _subpanel_share(plate: StiffenedPlate, start: float, end: float) -> float:
    stress = plate.stress_at(start), plate.stress_at(end)
    return _local_share(plate, Flat("", abs(end - start), plate.plate.thickness, stress))


def _local_share(plate: StiffenedPlate, flat: Flat) -> float:
    """ρ by 4.4, at the yield stress."""
    if not flat.width:
        return 1.0
    psi = max(flat.psi, -3)
    critical = f.en1993_internal_coefficient(psi) * flat.unit_stress(plate.steel)
    return float(f.en1993_effective_width(math.sqrt(plate.steel.fy / critical), psi=psi))
