"""Where an I girder lies beyond the Eurocode's rules, though they know all its keys."""

from collections.abc import Iterator

import numpy as np

from critload.comparison.design.girder import Girder
from critload.comparison.prismatic import SIDES
from critload.model.beam.loads import BeamLoad, DistributedLoad, PointLoad
from critload.model.section.plates import Section


def girder_faults(girder: Girder) -> Iterator[str]:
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
    is_thrust = model.plan_bracing or any(load.type in ("axial", "tendon") for load in model.load)
    if is_thrust and not _is_level(girder):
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


def is_on_an_arm(girder: Girder, load: BeamLoad, longest: float) -> bool:
    """Whether it presses from beyond a flange, over no more than that length."""
    if isinstance(load, PointLoad):
        start, end, sense = load.at, load.at, [load.force]
    elif isinstance(load, DistributedLoad):
        start, end = load.span(girder.model.beam.length)
        sense = [load.intensity, load.end_intensity or 0]
    else:
        return False
    if isinstance(load.height, str) or end - start > longest:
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
