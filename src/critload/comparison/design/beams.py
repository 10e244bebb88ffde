"""The resistances of a beam model: which I girders the Eurocode's rules cover."""

import math

import numpy as np

from critload import formulas as f
from critload.analyses.lateral_bounds import Bound, lateral_bounds
from critload.comparison.design.gate import Findings, Mode, Steps
from critload.comparison.design.girder import Girder
from critload.comparison.design.limits import girder_faults
from critload.comparison.design.members import check_member, in_plane_factor
from critload.comparison.design.patches import check_patches
from critload.comparison.design.posts import check_posts
from critload.comparison.design.webs import check_shear
from critload.comparison.scope import Steel
from critload.model.known_keys import COMMON_KEYS, PLACED
from critload.results.beam import BeamResult
from critload.tagged import factor_of, kind_of

_COVERS = {
    "BeamModel": f"{COMMON_KEYS} section beam support load restraint stiffener u_frame segment "
    "cross_frame cross_girder plan_bracing second_order*",
    "Beam": "length theory elements web_degree align girders girder_spacing",
    "Support": "at type=fork|fixed|bearing twist lateral height length",
    "Segment": "from_ to section depths top_widths bottom_widths top_thicknesses "
    "bottom_thicknesses",
    "CrossGirder": f"{PLACED} on section*",
    "PointLoad": "type constant at force height length",
    "DistributedLoad": "type constant from_ to intensity end_intensity height",
    "Couple": "type constant at moment",
}
_NOT_CHECKED = (
    "bearings, and the web over them",
    "how a couple or a tendon enters the web",
    "bending and tripping of stiffeners and end posts, and the strength of restraints and bracing",
    "sideways bending of the flanges, kinks in them, and shear lag",
)


def check_beam(result: BeamResult, steel: Steel) -> Findings:
    model, diagram, lowest = result.model, result.diagram, result.modes[0]
    actions = np.array([diagram.axial_force, diagram.moment, diagram.shear]) / lowest.factor
    girder = Girder(model, steel, diagram.z, actions)
    found = check_girder(girder, result)
    if lowest.label in ("stiffener", "diaphragm"):
        found.modes.append(Mode(f"the buckling of a {lowest.label}", lowest.factor))
    for text in (text for text in result.warnings if kind_of(text) == "reaction"):
        web = min((own.critical for own in found.checks[1:]), default=math.inf)  # It is hinged.
        found.modes.append(Mode("a reaction in its stiffener", factor_of(text) or 0.0, web))
        found.remarks.append(f"the bearings are not checked, and a warning says: {text}")
    bars = (own.euler_load / own.force for own in result.bars if own.euler_load and own.force > 0)
    found.modes.append(Mode("the buckling of a bar", min(bars, default=math.inf), remote=4.0))
    posts = check_posts(girder, result.reactions, found.lateral)
    weak = [own for own in posts if own.factor < found.least]
    found.checks += sorted(weak, key=lambda check: check.factor)[:1]
    if model.second_order:
        found.remarks.append("the rules have imperfections of their own, not `second_order`'s")
    return found


def check_girder(girder: Girder, result: BeamResult | None, *bounds: Bound) -> Findings:
    """Without a `result`, it carries shear alone. Its lateral factor has these `bounds` too."""
    found = Findings(_COVERS, _NOT_CHECKED, girder.statics, faults=list(girder_faults(girder)))
    lateral = math.inf
    if result:
        own, doubts = lateral_bounds(result)
        bounds, found.faults = (*own, *bounds), found.faults + doubts
        _, lateral, origin = min(bounds, key=lambda bound: bound.factor)
        found.lateral = lateral
        if lateral < 0.99 * bounds[0].factor:
            found.remarks.append(f"αcr,op is {lateral:.4g}: {origin}")
    lowest = min(result.factors if result else (), default=1e30)
    if girder.usage.any():
        member = check_member(girder, bounds)
        found.checks.append(member if lateral < math.inf else member._replace(critical=lowest))
    if girder.has_shear:
        found.checks.append(check_shear(girder))
    patches = sorted(check_patches(girder, found.least, lateral), key=lambda check: check.factor)
    # Hinged plates and struts bound the modes that the rules cover. Flanges double a patch's Fcr.
    stress = girder.steel.plate_stress
    k = f.en1993_internal_coefficient(np.maximum(girder.gross.psi, -3))
    web = (girder.uniform / 4 + girder.edge / k) / stress(girder.hw, girder.tw)
    outstand = 0.43 * np.minimum(stress(girder.bc / 2, girder.tc), stress(girder.bt / 2, girder.tt))
    direct = np.max([web, (girder.uniform + girder.edge) / outstand]) / 2
    shear = sum(1 / check.critical for check in found.checks if "shear" in check.name)
    hinged = direct + math.hypot(direct, shear) + max((2 / c.critical for c in patches), default=0)
    allowed = min(1 / max(hinged, 1e-30), lateral, in_plane_factor(Steps(), girder))
    found.modes.append(Mode("the way in which the web buckles", lowest, allowed))
    found.checks += patches[:1]
    if any(getattr(own, "stiffener", None) for _, own in girder.model.sections()):
        found.remarks.append("the longitudinal stiffeners add nothing to the section's strength")
    return found
