"""EN 1993-1-5, 9.4: a web stiffener as a strut, under a load, a reaction or a tension field."""

import math
from collections.abc import Iterator, Sequence

from critload import formulas as f
from critload.comparison.design.gate import Check, Steps
from critload.comparison.design.girder import Girder
from critload.comparison.design.patches import patches_of
from critload.model.beam.restraints import WebStiffener
from critload.results.beam import Reaction

_RULE = "EN 1993-1-5 stiffener", "EN 1993-1-5:2006, 9.4", "steelsnakes 0.0.1a11, for χ alone"


def check_posts(girder: Girder, reactions: Sequence[Reaction]) -> Iterator[Check]:
    """A post takes the loads within half a depth that it is nearest to, for they spread into it."""
    patches, k = list(patches_of(girder)), f.en1993_shear_coefficient(girder.spacing / girder.hw)
    buckling = k * girder.steel.plate_stress(girder.hw, girder.tw) * girder.web_area
    for flat in girder.model.stiffener:
        for z in flat.places(girder.model.beam.length):
            depth, is_post, step = girder.web_at(z)[0], z in girder.posts, Steps()
            start = max([z - depth / 2, *((z + at) / 2 for at in girder.posts if at < z)])
            end = min([z + depth / 2, *((z + at) / 2 for at in girder.posts if at > z)])
            load = sum(own.within(start, end) for own in patches if is_post)
            # A load over a support is part of its reaction.
            under = [abs(own.vertical) for own in reactions if abs(own.at - z) <= depth / 4]
            force, near = max([load, *under]), girder.near(z, depth / 10)
            shear = float(girder.V[near].max()) if is_post and not under else 0.0
            euler, strength = _strut(step, girder, flat, z)
            step("F", force, "its reaction, or the nearest loads within hw/2", "{force}")
            factor, elastic = (own / force if force else math.inf for own in (strength, euler))
            action, words = ("stiffener force", force), "NRk/F"
            if shear:
                step("VEd", shear, "the shear beside it, whose tension field it anchors", "{force}")
                critical = step("Vcr", buckling[near].min(), "τcr·hw·tw, by A.3", "{force}")
                words = "9.3.3(3)†: the lesser of NRk/F and (NRk + Vcr)/(F + VEd)"
                if (both := (strength + critical) / (force + shear)) < factor:
                    factor, elastic = both, (euler + critical) / (force + shear)
                    action = "shear force", shear
            yield Check(*_RULE, *action, elastic, step("α", factor, words), step)


def _strut(step: Steps, girder: Girder, flat: WebStiffener, z: float) -> tuple[float, float]:
    """Its Euler load, and its resistance to a force in the web's plane."""
    steel, (depth, web) = girder.steel, girder.web_at(z)
    step("z", z, "the stiffener that is nearest to its strength", "{length}")
    span = girder.model.beam.length
    others = [at for own in girder.model.stiffener for at in own.places(span) if at != z]
    before = min([z, *((z - at) / 2 for at in others if at < z)])
    after = min([span - z, *((at - z) / 2 for at in others if at > z)])
    width = sum(min(15 * steel.epsilon * web, room) for room in (before, after))
    step("bw", width, "9.1(2)†: 15ε·tw of web on each side, up to halfway to the next", "{length}")
    rib = girder.acting_rib(flat, web)
    area = step("A", rib.area + width * web, "of that web, and the flats up to 14ε·t", "{length}²")
    inertia = step("I", rib.inertia_with(width, web), "out of the web's plane", "{length}⁴")
    offset = step("e", rib.first_moment / area, "of its centroid from the web", "{length}")
    euler = step("Ncr", math.pi**2 * steel.E * inertia / depth**2, "9.4(2)†: π²EI/hw²", "{force}")
    slenderness = step("λ", math.sqrt(area * steel.fy / euler), "√(A·fy/Ncr)")
    chi = step("χ", f.en1993_buckling_factor(slenderness, curve="c"), "EN 1993-1-1, curve c")
    n = step("n", 1 / (chi * area * steel.fy), "1/(χ·A·fy)", "1/{force}")
    m = offset * (offset + web / 2) / inertia / steel.fy
    both = n + 1 / euler + step("m", m, "e·(e + tw/2)/(I·fy), for 9.4(3)†", "1/{force}")
    strength = 2 / (both + math.sqrt(both**2 - 4 * n / euler))
    return euler, step("NRk", strength, "the root of n·N + m·N/(1 − N/Ncr) = 1", "{force}")
