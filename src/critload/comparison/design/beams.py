"""The resistances of a beam model: which I girders the Eurocode's rules cover."""

import math
from collections.abc import Iterator

import numpy as np

from critload import formulas as f
from critload.analyses.lateral_bounds import Bound, lateral_bounds
from critload.comparison.design.gate import Findings, Mode, Steps
from critload.comparison.design.girder import Girder
from critload.comparison.design.members import check_member, in_plane_factor
from critload.comparison.design.patches import REACH, check_patches
from critload.comparison.design.posts import check_posts
from critload.comparison.design.webs import check_shear
from critload.comparison.prismatic import SIDES
from critload.comparison.scope import Steel
from critload.model.beam.loads import BeamLoad, DistributedLoad, PointLoad
from critload.model.known_keys import COMMON_KEYS, PLACED
from critload.model.section.plates import Section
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
    found = Findings(_COVERS, _NOT_CHECKED, girder.statics, faults=list(_faults(girder)))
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


def _faults(girder: Girder) -> Iterator[str]:
    model, depth = girder.model, girder.hw.min()
    k = np.where(girder.section.section_class == 2, 0.4, 0.55) * girder.steel.E / girder.steel.fy
    limit = k * np.sqrt(girder.web_area / (girder.bc * girder.tc))
    if (girder.hw / girder.tw > limit)[(girder.M != 0) | (girder.N > 0)].any():
        yield "the flange may buckle into so thin a web (EN 1993-1-5, section 8)"
    steps = abs(np.diff(girder.hw)) - 0.3 * abs(np.diff(girder.z))
    if girder.slope.max() > 0.3 or (steps > 2 * np.maximum(girder.tc, girder.tt)[1:]).any():
        yield "the depth steps, or tapers by more than 0.3, so sections do not stay plane"
    if any(load.type in ("axial", "tendon") and load.force < 0 for load in model.load):
        yield "the rule is not for a member in tension"
    if any(load.type in ("axial", "tendon") for load in model.load) and not _is_level(girder):
        yield "an axial force shears the web where the axis slopes, which the rule leaves out"
    if model.segment and any(r.plan_rotation and r.on != model.beam.align for r in model.restraint):
        yield "`plan_rotation` on a line that may be kinked would also stop the twist"
    for index, own in enumerate(model.support):
        reach = np.clip((own.length or 0.0) / 6, depth / 50, depth / 4)
        if all(abs(post - own.at) > reach for post in girder.posts):
            yield f"the rule needs a rigid stiffener on the middle of support.{index}"
    drawn = (
        isinstance(own, Section) or getattr(own, "stiffener", 0) for _, own in model.sections()
    )
    if model.theory == "rigid" and any(drawn):
        yield 'a rigid web may be unsafe; use a plain shape = "i", or theory = "plates"'
    if (levels := {own.on for own in model.plan_bracing}) and len(levels) + model.beam.girders > 3:
        yield "this plan bracing loads the girders unequally, and only one is checked"
    if any(_is_on_an_arm(girder, load) for load in model.load):
        yield "a concentrated load acts from beyond its flange, and so turns it"


def _is_on_an_arm(girder: Girder, load: BeamLoad) -> bool:
    if isinstance(load, PointLoad):
        start, end, sense = load.at, load.at, [load.force]
    elif isinstance(load, DistributedLoad):
        (start, end), sense = (
            load.span(girder.model.beam.length),
            [load.intensity, load.end_intensity or 0],
        )
    else:
        return False
    if isinstance(load.height, str) or end - start > REACH * girder.hw.max():
        return False
    near = girder.near((start + end) / 2, (end - start) / 2)
    (top, tt), (bottom, tb) = (girder.flanges[side][:, near] for side in SIDES)
    depth = girder.hw[near] + (tt + tb) / 2
    above = depth * bottom**3 * tb / (top**3 * tt + bottom**3 * tb)  # From the shear centre.
    is_high = max(sense) > 0 and (load.height > above + tt / 2 + depth / 50).any()
    return bool(is_high or (min(sense) < 0 and (load.height < above - tb / 2 - 1.02 * depth).any()))


def _is_level(girder: Girder) -> bool:
    """Whether the depth is constant, or equal flanges taper straight about a level axis."""
    z, hw, slack = girder.z, girder.hw, girder.hw.min() / 100
    is_straight = abs(hw - np.interp(z, z[[0, -1]], hw[[0, -1]])).max() <= slack
    if girder.model.beam.align == "centre" and girder.has_equal_flanges and is_straight:
        return True
    # Where a flange steps, one of the clear, the mid-line and the overall depth stays the same.
    depths = (hw + share * (girder.tc + girder.tt) for share in (0, 0.5, 1))
    return not girder.slope.any() and min(map(np.ptp, depths)) <= slack
