"""EN 1993-1-5, 9.4: a web stiffener as a strut, under a load, a reaction or a tension field."""

import math
from collections.abc import Callable, Iterator, Sequence

import numpy as np

from critload import formulas as f
from critload.comparison.design.gate import Check, Steps
from critload.comparison.design.girder import Girder
from critload.comparison.design.patches import patches_of
from critload.model.beam.restraints import WebStiffener
from critload.results.beam import Reaction

_RULE = "EN 1993-1-5 stiffener", "EN 1993-1-5:2006, 9.4", "steelsnakes 0.0.1a11, for χ alone"


def check_posts(girder: Girder, reactions: Sequence[Reaction], lateral: float) -> Iterator[Check]:
    """A post takes the loads within half a depth that it is nearest to, for they spread into it."""
    patches, k = list(patches_of(girder)), f.en1993_shear_coefficient(girder.spacing / girder.hw)
    buckling = k * girder.steel.plate_stress(girder.hw, girder.tw) * girder.web_area
    for flat in girder.model.stiffener:
        for z in flat.places(girder.model.beam.length):
            depth, is_post, step = girder.web_at(z)[0], z in girder.posts, Steps()
            before = max((at for at in girder.posts if at < z), default=-math.inf)
            after = min((at for at in girder.posts if at > z), default=math.inf)
            start, end = max(z - depth / 2, (z + before) / 2), min(z + depth / 2, (z + after) / 2)
            load = sum(own.within(start, end) for own in patches if is_post)
            # A load over a support is part of its reaction.
            under = [abs(own.vertical) for own in reactions if abs(own.at - z) <= depth / 4]
            euler, resistance = _strut(step, girder, flat, z)
            strength, force = resistance("", euler), max([load, *under])
            step("F", force, "its reaction, or the nearest loads within hw/2", "{force}")
            rows = [(strength / force, euler / force, "stiffener force", force)] if force else []
            words = ["NRk/F"] * len(rows)
            if lateral * force < euler and force and not girder.holds(z, "top", "bottom"):
                sway = step("Ncr,s", lateral * force, "αcr,op·F, for an end can sway", "{force}")
                rows.append((resistance(",s", sway) / force, lateral, "stiffener force", force))
                words.append("NRk,s/F")
            if is_post and not under:
                edges = min(before + depth / 2, z), max(after - depth / 2, z)
                panels = girder.near(z, depth / 10) | (girder.z > edges[0]) & (girder.z < edges[1])
                shear = max(*girder.V[panels], *np.interp(edges, girder.z, girder.V))
                step(
                    "VEd",
                    shear,
                    "the greatest in its panels, up to hw/2 from their ends",
                    "{force}",
                )
                critical = step("Vcr", buckling[panels].min(), "τcr·hw·tw, by A.3", "{force}")
                if shear:
                    factor = (strength + critical) / (force + shear)
                    elastic = (euler + critical) / (force + shear)
                    rows.append((factor, elastic, "shear force", shear))
                    words.append("(NRk + Vcr)/(F + VEd), by 9.3.3(3)† for the tension field")
            if rows:
                factor, elastic, quantity, action = min(rows)
                step("α", factor, f"the least of: {'; '.join(words)}")
                yield Check(*_RULE, quantity, action, elastic, factor, step)


def _strut(
    step: Steps, girder: Girder, flat: WebStiffener, z: float
) -> tuple[float, Callable[[str, float], float]]:
    """Its Euler load, and its resistance to a force in the web's plane from any critical load."""
    steel, (depth, web, _) = girder.steel, girder.web_at(z)
    step("z", z, "the stiffener that is nearest to its strength", "{length}")
    span = girder.model.beam.length
    others = [at for own in girder.model.stiffener for at in own.places(span) if at != z]
    before = min([z, *((z - at) / 2 for at in others if at < z)])
    after = min([span - z, *((at - z) / 2 for at in others if at > z)])
    step("tw", web, "the thinnest web beside it", "{length}")
    width = sum(min(15 * steel.epsilon * web, room) for room in (before, after))
    step("bw", width, "9.1(2)†: 15ε·tw of web on each side, up to halfway to the next", "{length}")
    rib = girder.acting_rib(flat, web)
    area = step("A", rib.area + width * web, "of that web, and the flats up to 14ε·t", "{length}²")
    inertia = step("I", rib.inertia_with(width, web), "out of the web's plane", "{length}⁴")
    offset = step("e", rib.first_moment / area, "of its centroid from the web", "{length}")
    m = offset * (offset + web / 2) / inertia / steel.fy
    step("m", m, "e·(e + tw/2)/(I·fy), for 9.4(3)†", "1/{force}")

    def resistance(tag: str, critical: float) -> float:
        slenderness = step(f"λ{tag}", math.sqrt(area * steel.fy / critical), f"√(A·fy/Ncr{tag})")
        chi = step(f"χ{tag}", f.en1993_buckling_factor(slenderness, curve="c"), "curve c")
        n = 1 / (chi * area * steel.fy)
        both = n + m + 1 / critical
        root = 2 / (both + math.sqrt(max(both**2 - 4 * n / critical, 0.0)))
        return step(f"NRk{tag}", root, "the N with N/(χ·A·fy) + m·N/(1 − N/Ncr) = 1", "{force}")

    euler = math.pi**2 * steel.E * inertia / depth**2
    return step("Ncr", euler, "9.4(2)†: π²EI/hw²", "{force}"), resistance
