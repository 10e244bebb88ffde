"""The resistances of a beam model: which I girders the Eurocode's rules cover."""

import math

import numpy as np

from critload import formulas as f
from critload.analyses.lateral_bounds import LateralBounds, lateral_bounds
from critload.analyses.table import solve
from critload.comparison.design.gate import Findings, Mode, Steps, weakest_of
from critload.comparison.design.girder import Girder
from critload.comparison.design.limits import girder_faults, is_on_an_arm
from critload.comparison.design.members import check_member, in_plane_factor
from critload.comparison.design.patches import REACH, check_patches
from critload.comparison.design.posts import check_posts
from critload.comparison.design.webs import check_shear
from critload.comparison.scope import Steel
from critload.model.known_keys import COMMON_KEYS, PLACED
from critload.results.beam import BeamResult, Diagram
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
_FIRST_ORDER = 0.1  # Of the critical load in its plane, by EN 1993-1-1, 5.2.1(3).
_NOT_CHECKED = (
    "bearings, and the web over them",
    "how a couple or a tendon enters the web",
    "bending and tripping of stiffeners and end posts, and the strength of restraints and bracing",
    "sideways bending of the flanges, kinks in them, and shear lag",
)


def check_beam(result: BeamResult, steel: Steel) -> Findings:
    if result.model.plan_bracing and not result.diagrams:  # An earlier version stored only one.
        result = solve(result.model)
    lateral, diagrams = lateral_bounds(result), result.diagrams or [result.diagram]
    return weakest_of(_check_one(result, diagram, lateral, steel) for diagram in diagrams)


def _check_one(
    result: BeamResult, diagram: Diagram, lateral: LateralBounds, steel: Steel
) -> Findings:
    model, lowest = result.model, result.modes[0]
    actions = np.array([diagram.axial_force, diagram.moment, diagram.shear]) / lowest.factor
    girder = Girder(model, steel, diagram.z, actions)
    found = check_girder(girder, lowest.factor, lateral)
    # Only distortional theory sees a flange tip over under such a load.
    sways_first = model.theory == "distortional" and result.lateral and result.lateral.number == 1
    longest = REACH * girder.hw.max() if sways_first else math.inf
    if any(is_on_an_arm(girder, load, longest) for load in model.load):
        found.faults.append("a load acts from beyond its flange, and may tip it over")
    if lowest.label in ("stiffener", "diaphragm"):
        found.modes.append(Mode(f"the buckling of a {lowest.label}", lowest.factor))
    for text in (text for text in result.warnings if kind_of(text) == "reaction"):
        web = min((own.critical for own in found.checks[1:]), default=math.inf)  # It is hinged.
        found.modes.append(Mode("a reaction in its stiffener", factor_of(text) or 0.0, web))
        found.remarks.append(f"the bearings are not checked, and a warning says: {text}")
    bars = (own.euler_load / own.force for own in result.bars if own.euler_load and own.force > 0)
    found.modes.append(Mode("the buckling of a bar", min(bars, default=math.inf), remote=4.0))
    posts = check_posts(girder, result.reactions, lateral.least.factor)
    weak = [own for own in posts if own.factor < found.least]
    found.checks += sorted(weak, key=lambda check: check.factor)[:1]
    if model.second_order:
        found.remarks.append("the rules have imperfections of their own, not `second_order`'s")
    return found


def check_girder(girder: Girder, lowest: float, bounds: LateralBounds) -> Findings:
    """`lowest` is the lowest factor of all its modes."""
    faults = [*girder_faults(girder), *bounds.doubts]
    found = Findings(_COVERS, _NOT_CHECKED, girder.statics, faults=faults)
    (_, lateral, origin), in_plane = bounds.least, in_plane_factor(Steps(), girder)
    if lateral < 0.99 * bounds.bounds[0].factor:
        found.remarks.append(f"αcr,op is {lateral:.4g}: {origin}")
    if girder.usage.any():
        member = check_member(girder, bounds.bounds)
        found.checks.append(member if lateral < math.inf else member._replace(critical=lowest))
        if (share := member.factor / in_plane) > _FIRST_ORDER:
            girder.magnify(1 / (1 - share))
            found.remarks.append(
                f"the web's checks have moments and shears {1 / (1 - share):.3f} times those of "
                "first-order theory: 1/(1 − α/αcr,y), with the member's α"
            )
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
    allowed = min(1 / max(hinged, 1e-30), lateral, in_plane)
    found.modes.append(Mode("the way in which the web buckles", lowest, allowed))
    found.checks += patches[:1]
    if any(getattr(own, "stiffener", None) for _, own in girder.model.sections()):
        found.remarks.append("the longitudinal stiffeners add nothing to the section's strength")
    return found
