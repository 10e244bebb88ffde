"""EN 1993-1-1 on an I that buckles as a member: 6.3.1, 6.3.2 and the general method of 6.3.4."""

import math
from collections.abc import Iterable
from typing import Literal

import numpy as np

from critload import formulas as f
from critload.analyses.lateral_bounds import Bound
from critload.comparison.design.gate import Check, Steps
from critload.comparison.design.girder import Girder
from critload.comparison.sheet import moment_name
from critload.formulas.member_curves import IMPERFECTIONS
from critload.model.units import MILLIMETRES

Curve = Literal["a", "b", "c", "d"]
_CHECKED = "steelsnakes 0.0.1a11, metku 0.1.35"


def _curves(girder: Girder) -> tuple[Curve, Curve, Curve]:
    """The worst along it: in its plane, sideways, and as a beam. S460 gains nothing."""
    ratio = ((girder.hw + girder.tc + girder.tt) / girder.bc).round(9)
    flange = round(max(girder.tc.max(), girder.tt.max()) * MILLIMETRES[girder.steel.units], 6)
    is_deep = ratio[abs(girder.M) >= 1e-3 * abs(girder.M).max()].max() > 2
    if not girder.r.all():
        beam: Curve = "d" if is_deep else "c"
        return ("c", "d", beam) if flange > 40 else ("b", "c", beam)
    beam = "b" if is_deep else "a"
    if flange > 100:
        return "d", "d", beam
    return ("a", "b", beam) if ratio.min() > 1.2 and flange <= 40 else ("b", "c", beam)


def _chi(step: Steps, tag: str, ratio: float, curve: Curve, is_rolled: bool = False) -> float:
    (plateau, beta), imperfection = (0.4, 0.75) if is_rolled else (0.2, 1.0), IMPERFECTIONS[curve]
    times = f"{beta}" * is_rolled
    slenderness = step(f"λ{tag}", math.sqrt(ratio), f"√(αult,k/αcr,{tag})")
    words = f"½[1 + {imperfection}(λ − {plateau}) + {times}λ²], for curve {curve}"
    step(f"Φ{tag}", (1 + imperfection * (slenderness - plateau) + beta * ratio) / 2, words)
    chi = f.en1993_buckling_factor(slenderness, curve=curve, plateau=plateau, beta=beta)
    return step(f"χ{tag}", chi, f"1/(Φ + √(Φ² − {times}λ²)), at most 1 and 1/λ²")


def _section_steps(step: Steps, girder: Girder, at: int) -> None:
    step("z", girder.z[at], "the section that is nearest to its strength", "{length}")
    for name, words in (("hw", "clear web"), ("bc", "compressed flange"), ("bt", "other flange")):
        step(name, getattr(girder, name)[at], f"the {words}", "{length}")
        step(f"t{name[1]}", getattr(girder, f"t{name[1]}")[at], "its thickness", "{length}")
    own = f.SectionStrength(*(np.asarray(values)[at] for values in girder.section))
    if girder.N.any():
        step("NEd", girder.N[at], "compression is positive", "{force}")
        step("Aeff", own.effective_area, "EN 1993-1-5, 4.3(3): uniform compression", "{length}²")
        step("eN", own.shift, "the shift of its centroid", "{length}")
    if girder.M.any() or own.shift:
        step("MEd", abs(girder.M[at]), "by first-order theory", "{moment}")
        kind = step("class", own.section_class, "Table 5.2; class 1 counts as 2")
        if kind == 4:
            step("ρf", own.flange_share, "EN 1993-1-5, 4.4: the outstands, with kσ = 0.43")
            step("ψ", own.psi, "4.4(3): in the web, with the effective flange")
            step("ρw", own.web_share, "4.4, Table 4.1: of the web's compressed part, 0.4 : 0.6")
        words = f"{('Wpl', 'Wel', 'Weff')[int(kind) - 2]}, times the cosine of any taper"
        words += "; of the weaker sense, if NEd·eN exceeds MEd" * bool(own.shift and girder.N.any())
        step("W", own.modulus / math.hypot(1, girder.slope[at]), words, "{length}³")


def in_plane_factor(step: Steps, girder: Girder) -> float:
    """A bound: the longest span as a pinned one, with the longer overhang at both its ends."""
    ends = sorted(support.at for support in girder.model.support)
    length = np.diff(ends).max(initial=0) + 2 * max(ends[0], girder.model.beam.length - ends[-1])
    step("Lcr,y", length, "longest span + 2 overhangs", "{length}")
    inertia = step("Iy", np.min(girder.gross.inertia), "the least, in its plane", "{length}⁴")
    force = step("Nmax", girder.N.max(), "the greatest compression", "{force}")
    euler = f.euler_load(E=girder.steel.E, inertia=inertia, length=length)
    return step("αcr,y", euler / force if force > 0 else math.inf, "π²EIy/Lcr²/Nmax")


def check_member(girder: Girder, bounds: Iterable[Bound]) -> Check:
    """The least of the `bounds` is the critical factor; infinite if no flange moves sideways."""
    step, model, at = Steps(), girder.model, int(girder.usage.argmax())
    _section_steps(step, girder, at)
    step("fy", girder.steel.fy, "of the weakest material", "{stress}")
    words = "1/[|NEd|/(Aeff·fy) + (MEd + NEd·eN)/(W·fy)]" if girder.N.any() else "W·fy/MEd"
    ultimate = step("αult,k", 1 / girder.usage[at], words)
    (in_plane, sideways, curve), is_general = _curves(girder), model.segment or girder.N.any()
    is_like_rolled = girder.has_equal_flanges and np.max(girder.section.section_class) < 4
    is_rolled = model.design.lateral_curves == "rolled" and bool(is_like_rolled) and not is_general
    kind, clause = "beam", "6.3.4" if is_general else f"6.3.2.{2 + is_rolled}"
    if girder.N.max() > 0:
        euler = in_plane_factor(step, girder)
        squash = step("αN", 1 / girder.axial.max(), "the least Aeff·fy/NEd, as αult,k for λy")
        upright = _chi(step, "y", squash / euler, in_plane) * squash
        is_bent = girder.bending.any()
        kind, curve = ("beam-column", max(curve, sideways)) if is_bent else ("column", sideways)
    if kind == "beam-column":
        n = step("n", 1 / upright, "1/(χy·αN)")
        m = step("m", girder.bending.max(), "the greatest M/MRk")
        slender = min(math.sqrt(squash / euler), 1.0)
        k = step("k", max(slender - 0.2, 0.6 * slender), "Table B.1†, Cmy = 1: kyy = 1 + k·n·α")
        root = 2 / (n + m + math.sqrt((n + m) ** 2 + 4 * k * n * m))
        ultimate = step("αult,k", root, "6.3.4(2), in its plane by eq. 6.61: n·α + kyy·m·α = 1")
    if is_general and girder.has_shear:
        factors = girder.with_shear(girder.web_area * girder.steel.fy / math.sqrt(3))[1]
        if factors.min() < ultimate:
            step("zV", girder.z[factors.argmin()], "where shear leaves less", "{length}")
            words = "6.2.8† there: eq. 7.1 of the shear check, with χw = 1"
            ultimate = step("αult,k", factors.min(), words)
    if is_rolled and curve in "ab":
        curve = "b" if curve == "a" else "c"
    lateral = min((step(*bound) for bound in bounds), default=math.inf)
    step("αcr,op", lateral, "the least of these numerical factors")
    factor = _chi(step, "op", ultimate / lateral, curve, is_rolled) * ultimate
    if kind == "column":
        clause = clause if model.segment else "6.3.1"
        factor, curve = min((factor, curve), (upright, in_plane))
    step("α", factor, "the lesser of χop·αult,k and χy·αN" if kind == "column" else "χop·αult,k")
    action = moment_name(girder.M[at]), abs(girder.M[at])
    if any(load.type in ("axial", "tendon") for load in model.load) and girder.N.max() > 0:
        action = "axial force", girder.N.max()
    elif not girder.M[at]:
        action = "factor on all loads", 1.0
    name, source = f"EN 1993-1-1 {kind}, curve {curve}", f"EN 1993-1-1:2005, {clause}"
    return Check(name, source, _CHECKED, *action, lateral, factor, step)
