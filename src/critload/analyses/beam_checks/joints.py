"""Where beam elements join parts more stiffly than plates do, for their flanges cannot bend."""

from collections.abc import Iterator

from critload.analyses.beam_checks.supports import ON_SUPPORT
from critload.analyses.beam_checks.variants import Variants, listed
from critload.model.beam.loads import BeamTendon
from critload.model.beam.model import BeamModel
from critload.results.beam import Diagram
from critload.tagged import Tagged, factor_of

_NEAR_BEARING = 0.25  # In depths, beyond its length: a stiffener this close shares its moment.


def joint_warnings(variants: Variants, diagram: Diagram) -> Iterator[str]:
    """Measured on plate theory's first mesh."""
    depth = float((diagram.top - diagram.bottom).max())
    if not (joints := list(dict.fromkeys(_rigid_joints(variants.model, depth)))):
        return
    from critload.analyses.girder.estimate import estimate_factors

    plates = Variants(variants.model, variants.factors, estimate_factors)
    if drop := plates.drop(beam={"theory": "plates"}):
        yield Tagged(
            f"Beam elements are too stiff at {listed(joints)}, for their flanges cannot bend "
            f'across their width. As plates, {drop}. Use theory = "plates".',
            "rigid joint",
            factor_of(drop),
        )


def _rigid_joints(model: BeamModel, depth: float) -> Iterator[str]:
    """Bearings that clamp a stiffener, anchors on a bare web, and held slopes beside kinks."""
    length = model.beam.length
    flats = [at for own in model.stiffener for at in own.places(length)]
    for index, own in enumerate(model.support):
        reach = (own.length or 0.0) / 2 + _NEAR_BEARING * depth
        if own.type == "bearing" and own.twist and any(abs(at - own.at) <= reach for at in flats):
            yield f"support.{index}"
    posts = *flats, *(own.at for own in model.support if own.type in ("fork", "fixed"))
    for index, load in enumerate(model.load):
        for end in load.span(length) if isinstance(load, BeamTendon) else ():
            if all(abs(at - end) > ON_SUPPORT * depth for at in posts):
                yield f"load.{index}"
    for index, held in enumerate(model.restraint if model.segment else ()):
        if held.plan_rotation and held.on != model.beam.align:
            yield f"restraint.{index}"
