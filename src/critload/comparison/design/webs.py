"""EN 1993-1-5 on a girder's web: shear by section 5, patch loads by 6, and with bending by 7."""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from critload import formulas as f
from critload.comparison.design.gate import Check, Steps
from critload.comparison.design.girder import Girder
from critload.comparison.scope import Steel

_SHEAR = "EN 1993-1-5 shear", "EN 1993-1-5:2006, 5 and 7.1", "metku 0.1.35"
_PATCH = "EN 1993-1-5 patch load", "EN 1993-1-5:2006, 6 and 7.2", "metku 0.1.35"
_SLIGHT = 0.05  # A local stress under this share of the others leaves them their plastic reserve.


class Edge(NamedTuple):
    """The web where it meets a loaded flange."""

    side: str
    stress: float  # σx; compression is positive.
    shear: float
    is_pressed: bool  # Otherwise the load pulls on it.
    root_radius: float = 0.0


def check_shear(girder: Girder) -> Check:
    """The flanges' share of the shear is left out."""
    step, fy, lengths = Steps(), girder.steel.fy, girder.spacing
    area, usage, anchored = girder.web_area, girder.usage, girder.model.design.rigid_end_post
    # A buckle in a taper reaches into its deeper part.
    deep = (girder.hw + girder.slope * np.minimum(lengths, 2 * girder.hw)).clip(0, girder.hw.max())
    k = f.en1993_shear_coefficient(lengths / deep)
    stress = k * girder.steel.plate_stress(deep, girder.tw)
    slenderness = 0.76 * np.sqrt(fy / stress)
    chi = f.en1993_shear_factor(slenderness, rigid_end_post=anchored)
    resistance = chi * area * fy / math.sqrt(3)
    share, factors = girder.with_shear(resistance)
    at = int(factors.argmin())
    for symbol, values, clause, unit in (
        ("z", girder.z, "the section that governs", "{length}"),
        ("hw", girder.hw, "the clear web", "{length}"),
        ("tw", girder.tw, "its thickness", "{length}"),
        ("a", lengths, "between supports, and stiffeners that are rigid by 9.3.3(3)†", "{length}"),
        ("b", deep, "hw; in a taper, that at the next post, or 2hw further on", "{length}"),
        ("kτ", k, "A.3 with a/b, for hinged edges, which the curve goes with", ""),
        ("τcr", stress, "kτ·π²E·(tw/b)²/(12(1 − ν²))", "{stress}"),
        ("λw", slenderness, "eq. 5.3: 0.76·√(fy/τcr)", ""),
        ("χw", chi, f"Table 5.1, with η = 1 and a {'' if anchored else 'non-'}rigid end post", ""),
        ("Vbw", resistance, "eq. 5.2: χw·fy·hw·tw/√3", "{force}"),
        ("VEd", girder.V, "in the web, with what a sloping flange adds", "{force}"),
        ("η3", girder.V / resistance, "VEd/Vbw", ""),
        ("η1", usage, "N/NRk + M/MRk there, which is no less than 7.1 asks for", ""),
        ("w", share, "1 − Mf/Mpl; with N at least Aw/A, and 1† if all the web is compressed", ""),
        ("α", factors, "eq. 7.1†: η1·α + w(2η3·α − 1)² = 1, kept from 0.5/η3 to 1/η3", ""),
    ):
        step(symbol, np.asarray(values)[at], clause, unit)
    critical = (stress * area)[at] / girder.V[at]
    return Check(*_SHEAR, "shear force", girder.V[at], critical, factors[at], step)


def check_patch(
    step: Steps,
    force: float,
    usage: float,
    edges: Sequence[Edge],
    steel: Steel,
    sway: float = math.inf,
    **sizes: float,
) -> Check:
    """`usage` is that by the other stresses, and `edges` are the places under the load.

    The flange moves sideways at the factor `sway`. `sizes` are those of `en1993_patch_resistance`.
    """
    outstands = 30 * steel.epsilon * sizes["flange_thickness"]
    sizes["flange_width"] = min(sizes["flange_width"], outstands + sizes["web_thickness"])
    own = f.en1993_patch_resistance(**sizes, E=steel.E, fy=steel.fy)
    for symbol, name, words in (
        ("hw", "web_depth", "the web"),
        ("tw", "web_thickness", "its thickness"),
        ("bf", "flange_width", "the loaded flange, up to 15ε·tf on each side"),
        ("tf", "flange_thickness", "its thickness"),
        ("ss", "bearing", "the loaded length; no more than hw counts"),
        ("a", "spacing", "between transverse stiffeners"),
    ):
        step(symbol, sizes[name], words, "{length}")
    step("Fcr,num", sizes.get("critical", math.inf), "numerical, for the patch alone", "{force}")
    step("kF", own.k, "Figure 6.1, with eq. 6.6† for a longitudinal stiffener")
    step("Fcr", own.critical, "eq. 6.5: 0.9·kF·E·tw³/hw, or a lower Fcr,num", "{force}")
    step("m1", own.m1, "eq. 6.8: bf/tw")
    step("m2", own.m2, "eq. 6.9: 0.02(hw/tf)², or 0 if λF ≤ 0.5 without it and Fcr,num")
    step("ly", own.loaded_length, "ss + 2tf(1 + √(m1 + m2)) ≤ a; 6.5(3) at a bare end", "{length}")
    step("λF", own.slenderness, "eq. 6.4: √(ly·tw·fy/Fcr)")
    step("χF", own.chi, "eq. 6.3: 0.5/λF, at most 1")
    step("FRk", own.resistance, "eqs 6.1 and 6.2: χF·ly·tw·fy", "{force}")
    swaying = 0.5 * math.sqrt(own.loaded_length * sizes["web_thickness"] * steel.fy * sway * force)
    step("FRk,s", swaying, "the same with Fcr = αcr,op·FEd, for the flange can sway", "{force}")
    alone = step("η2", force / min(own.resistance, swaying), "FEd over the least FRk")
    step("η1", usage, "the share of their resistance that the other stresses there take")
    factor = 1 / max(alone, usage, (alone + 0.8 * usage) / 1.4)
    words = "eq. 7.2†: 1/max(η2, η1, (η2 + 0.8η1)/1.4)"
    if (yields := _first_yield(step, force, edges, steel, sizes)) < math.inf:
        factor, words = min(factor, yields), f"{words}, at most αy"
    else:
        words += "; no 7.2(2), for σz is slight or presses on an edge with little or no tension"
    return Check(
        *_PATCH, "patch force", force, float(own.critical) / force, step("α", factor, words), step
    )


def _first_yield(
    step: Steps, force: float, edges: Sequence[Edge], steel: Steel, sizes: dict[str, float]
) -> float:
    """By 7.2(2), at the worst edge. Eq. 7.2 covers one that is pressed, with little tension."""
    found = []
    for side, sx, shear, is_pressed, radius in edges:
        spread = sizes["flange_thickness"] + radius
        length = sizes["bearing"] + spread + min(spread, sizes.get("end_distance", math.inf))
        sz = force / (length * sizes["web_thickness"]) * (1 if is_pressed else -1)
        is_covered = is_pressed and sx > -_SLIGHT * sz
        if not is_covered and abs(sz) > _SLIGHT * math.hypot(sx, math.sqrt(3) * shear):
            stresses = {"longitudinal": sx, "transverse": sz, "shear": shear}
            factor = f.en1993_reduced_stress_factor(fy=steel.fy, **stresses)
            found.append((factor, side, sx, sz, shear))
    if not found:
        return math.inf
    factor, side, sx, sz, shear = min(found)
    step(
        "σx",
        sx,
        f"at the web's {side} edge, on the gross or effective section; + is compression",
        "{stress}",
    )
    step(
        "σz",
        sz,
        "3.2.3†: FEd/((ss + 2tf + 2r)·tw); r is the root radius. Less at a bare end",
        "{stress}",
    )
    step("τ", shear, "the mean shear there", "{stress}")
    return step("αy", factor, "7.2(2)†: fy/√(σx² + σz² − σx·σz + 3τ²)")
