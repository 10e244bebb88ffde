"""What a beam's lateral factor may be at the least, by the other theories and among other modes.

A buckled web can push a lateral mode up, and can hide a lower one. So a design takes the least of
these values, and not the result's own.
"""

import math
from collections.abc import Iterator
from contextlib import suppress
from typing import Any, NamedTuple

import numpy as np

from critload.analyses.beam_checks.kinks import kinks_on_springs
from critload.analyses.beam_checks.variants import (
    clamps_stiffeners,
    has_far_lateral,
    has_mixed_lateral,
    variant_of,
    with_changes,
)
from critload.analyses.table import solve
from critload.errors import CritloadError, SolveError
from critload.model.beam.model import BeamModel
from critload.model.known_keys import COMMON_KEYS, PLACED, KnownKeys, unknown_keys
from critload.results.beam import BeamResult

_FAR_SHARE = 0.7  # The least that other meshes were seen to leave of a factor among plate modes.
_MODES, _LEADING_SWAY = 30, 0.6  # Among so many, one whose flange moves this share is lateral.
_FEWER = 10
# Beam elements are trusted alone for these keys. With any other, plate theory bounds them.
_PLAIN: KnownKeys = {
    "BeamModel": f"{COMMON_KEYS} section* beam support load restraint stiffener* second_order*",
    "Beam": "length theory elements web_degree align",
    "Support": "at type=fork|fixed",
    "BeamRestraint": f"{PLACED} on lateral twist",
    "PointLoad": "type constant at force height length",
    "DistributedLoad": "type constant from_ to intensity end_intensity height",
    "SelfWeight": "type constant from_ to unit_weight",
    "EndMoments": "type constant left right",
    "AxialLoad": "type constant force",
}


class Bound(NamedTuple):
    symbol: str
    factor: float  # Infinite if there is no such mode.
    origin: str


class LateralBounds(NamedTuple):
    bounds: list[Bound]  # The first is the model's own lateral factor.
    doubts: list[str]  # Why even the least may be too high.

    @property
    def least(self) -> Bound:
        return min(self.bounds, key=lambda bound: bound.factor)


def lateral_bounds(result: BeamResult) -> LateralBounds:
    """Each costs a solve, but for those that the result holds."""
    model, doubts = result.model, []
    if model.modes > 1 or model.beam.elements or model.beam.web_degree:
        result = solve(variant_of(model))  # Neither `modes` nor a given mesh may move a resistance.
    lowest, lateral = min(result.factors, default=math.inf), result.lateral_factor or math.inf
    bounds = [Bound("αlat", lateral, "the model's own lateral factor, on all its loads")]
    if counterpart := _counterpart(result):
        bounds.append(counterpart)
    elif lateral > lowest:
        doubts.append("no rigid section bounds a lateral factor among plate modes")
    if has_mixed_lateral(result):
        doubts.append("the lateral factor is only a guide here")
    is_distorted = 2 * lowest < lateral < 0.9 * (counterpart.factor if counterpart else math.inf)
    if is_distorted or has_far_lateral(result):
        origin = f"{_FAR_SHARE} of the lateral factor, which lies among plate modes"
        bounds.append(Bound("αfar", _FAR_SHARE * lateral, origin))
    return LateralBounds([*bounds, *_lower_sways(result)], doubts)


def _counterpart(result: BeamResult) -> Bound | None:
    """The rigid section's factor, or for a rigid one the distorting section's."""
    model, rigid = result.model, result.rigid_factor or math.inf
    # The result's own rigid factor may be that of a mode in its plane.
    if model.theory == "distortional" and rigid >= (result.lateral_factor or math.inf):
        return Bound("αrigid", rigid, "the lowest factor of a rigid section")
    with suppress(CritloadError):
        return _in_theory(model, "distortional" if model.theory == "rigid" else "rigid")
    return None


def _lower_sways(result: BeamResult) -> Iterator[Bound]:
    model = result.model
    if changes := kinks_on_springs(model):
        factor = _lateral_of(model, restraint=with_changes(model.restraint, changes))
        yield Bound("αsprings", factor, "the lateral factor with the kinked line on springs")
    if model.theory != "plates" and not _is_plain(model):
        as_plates = lateral_bounds(solve(variant_of(model, beam={"theory": "plates"})))
        # The allowance for the mesh is made once, in the model's own theory.
        factor = min(own.factor for own in as_plates.bounds if own.symbol != "αfar")
        yield Bound("αplates", factor, "the least lateral factor of the same girder as plates")
    if model.theory != "rigid" and not (result.lateral and result.lateral.number == 1):
        if model.theory == "plates":
            with suppress(CritloadError):
                yield _in_theory(model, "distortional")
        yield _lowest_sway(model, _MODES)


def _lowest_sway(model: BeamModel, count: int) -> Bound:
    try:
        many = solve(variant_of(model, modes=count))
    except SolveError:
        if count <= _FEWER:
            raise
        return _lowest_sway(model, count - _FEWER)  # Round-off can hide a stub's high modes.
    sways = np.abs([many.shapes.top, many.shapes.bottom]).max(axis=(0, 2))
    factor = float(np.array(many.factors)[sways >= _LEADING_SWAY].min(initial=math.inf))
    origin = f"the lowest of {count} modes in which a flange moves {_LEADING_SWAY} of the peak"
    return Bound("αsway", factor, origin)


def _is_plain(model: BeamModel) -> bool:
    return not (any(unknown_keys(model, _PLAIN)) or clamps_stiffeners(model))


def _in_theory(model: BeamModel, theory: str) -> Bound:
    factor = _lateral_of(model, beam={"theory": theory})
    return Bound(f"α{theory}", factor, f"the lateral factor by {theory} theory")


def _lateral_of(model: BeamModel, **changes: Any) -> float:
    return solve(variant_of(model, **changes)).lateral_factor or math.inf
