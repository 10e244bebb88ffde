"""The resistances of a strip model: as the beam or the panel that it is, or by Direct Strength."""

import math
from typing import Any

import numpy as np

from critload.analyses.lateral_bounds import Bound, LateralBounds, lateral_bounds
from critload.analyses.table import solve
from critload.comparison.design.beams import check_girder
from critload.comparison.design.formed import check_formed
from critload.comparison.design.gate import Findings, Mode
from critload.comparison.design.girder import Girder
from critload.comparison.design.panels import check_panel
from critload.comparison.panel.grid import stresses_of
from critload.comparison.prismatic import SIDES
from critload.comparison.scope import NotApplicable, Steel
from critload.comparison.strip.points import lowest_of, solve_again
from critload.model.beam.model import BeamModel
from critload.model.known_keys import COMMON_KEYS
from critload.model.panel.model import PanelModel
from critload.model.section.plates import Section
from critload.model.section.recognition import as_i
from critload.model.section.welded_shapes import Deck, FlatPlate
from critload.model.strip.loads import Stress, Tendon
from critload.model.strip.model import Range, StripModel
from critload.results.strip import StripResult

_ANY = {
    "StripModel": f"{COMMON_KEYS} section strip load restraint",
    "Strip": "half_wavelengths length terms identify "
    "ends=simple-simple|simple-clamped|clamped-clamped",
}
_AS_BEAM = {"Actions": "type constant N Mx Vy", "Restraint": "on=top|bottom lateral twist"}
_AS_PANEL = {
    "FlatPlate": "shape width thickness strips",
    "Deck": "shape width thickness stiffener strips",
    "Stress": "type constant at shear",
    "Restraint": "on=top|bottom|left|right lateral vertical twist",
}


def check_strips(result: StripResult, steel: Steel) -> Findings:
    model, section, asked = result.model, result.model.section, result.model.strip.half_wavelengths
    length = max(result.curve.half_wavelengths)
    if is_endless := isinstance(asked, Range) and not (asked.to or model.strip.lengths):
        if not isinstance(section, FlatPlate):
            raise NotApplicable("they need the length between braces, as `strip.length`")
        length = 20 * section.width
    shared = {name: getattr(model, name) for name in ("units", "design", "material", "materials")}
    if isinstance(section, FlatPlate | Deck):
        found = _as_panel(model, section, length, steel, shared, is_endless)
    elif as_i(section):
        found = _as_beam(result, length, steel, shared)
    else:
        found = check_formed(result, length, steel)
    found.covers = {**_ANY, **found.covers}
    # The other model must know of every mode that the strips found.
    found.modes.append(
        Mode("the lowest mode of the strips", result.factors[0], found.modes[0].allowed)
    )
    found.remarks.append(f"for a length of {length:g}")
    return found


def _as_beam(result: StripResult, length: float, steel: Steel, shared: dict[str, Any]) -> Findings:
    model, actions, is_drawn = result.model, np.zeros(3), isinstance(result.model.section, Section)
    for load in model.load:
        if isinstance(load, Tendon):
            actions += load.force, -load.force * load.eccentricity, 0.0
        elif not isinstance(load, Stress):
            actions += load.N or 0.0, load.Mx or 0.0, load.Vy or 0.0
    if not actions.any():
        raise NotApplicable('for an I, they need N, Mx or Vy, as type = "actions" or "tendon"')
    held = (own for own in model.restraint if own.on in SIDES and (own.lateral or own.twist))
    holds = [own.model_dump(include={"on", "lateral", "twist"}) for own in held]
    ends = zip((0.0, length), (model.strip.ends or "-").split("-"), strict=True)
    clamps = [(at, on) for at, end in ends for on in SIDES if end == "clamped"]
    holds += [{"at": at, "on": on, "plan_rotation": "fixed"} for at, on in clamps]
    (N, M, _), section = actions.tolist(), as_i(model.section) if is_drawn else model.section
    shared["load"] = [{"type": "end-moments", "left": M, "right": M}, {"type": "axial", "force": N}]
    shared |= {
        "beam": {"length": length},
        "support": [{"at": 0.0}, {"at": length}],
        "restraint": holds,
    }
    beam = BeamModel(
        **shared | {"section": section and section.model_copy(update={"strips": None})}
    )
    solved = solve(beam) if N or M else None
    girder = Girder(beam, steel, np.array([length / 2]), actions[:, None])
    girder.spacing[:] = math.inf  # Strips have no stiffeners, so the web is as long as it may be.
    # Their own factor counts if it is lower, also between the half-wavelengths that were given.
    is_whole = model.strip.lengths or model.strip.half_wavelengths == Range(to=length) or not solved
    whole = result if is_whole else solve_again(model, half_wavelengths=Range(to=length))
    modes = ("global",) if getattr(section, "stiffener", None) else ("global", "distortional")
    own = lowest_of((result.lowest, whole.lowest), *modes)
    bound = Bound("αstrips", own.factor if own else math.inf, "the strips' own lateral factor")
    bounds, doubts = lateral_bounds(solved) if solved else ([], [])
    lowest = min(solved.factors if solved else (), default=1e30)
    found = check_girder(girder, lowest, LateralBounds([*bounds, bound], doubts))
    found.require(not (is_drawn and model.restraint), 'with restraints, the rule needs shape = "i"')
    found.covers = _AS_BEAM
    found.warnings += solved.warnings if solved else ()
    return found


def _as_panel(
    model: StripModel,
    plate: FlatPlate | Deck,
    length: float,
    steel: Steel,
    shared: dict[str, Any],
    is_endless: bool,
) -> Findings:
    names, normal = (
        (("left", "right"), "vertical") if isinstance(plate, Deck) else (SIDES[::-1], "lateral")
    )
    held, loads = {own.on for own in model.restraint if getattr(own, normal) == "fixed"}, []
    for load in model.load:
        at = (load.at or 0.0) if isinstance(load, Stress) else {}
        if not isinstance(load, Stress) or (isinstance(at, dict) and set(at) != set(names)):
            raise NotApplicable("for a plate or a deck, they need the stresses at its two edges")
        pair = [at[name] if isinstance(at, dict) else at for name in names]
        loads.append({"type": "stress", "longitudinal": pair, "shear": load.shear or 0.0})
    edges = {own: "free" for own, name in zip(SIDES[::-1], names, strict=True) if name not in held}
    if len(edges) == 2:
        raise NotApplicable("a plate's need an edge that is held")
    rows = (own.model_dump(exclude_none=True) for own in getattr(plate, "stiffener", ()))
    shared["panel"] = {
        "length": length,
        "width": plate.width,
        "thickness": plate.thickness,
        "edges": edges,
    }
    shared |= {"stiffener": [own | {"direction": "longitudinal"} for own in rows], "load": loads}
    solved = solve(PanelModel(**shared))
    if not solved.factors:
        raise NotApplicable("the plate buckles only in its plane")
    found, mean = check_panel(solved, steel), stresses_of(solved.model)[:2].mean()
    if mean > 0 and not is_endless:
        euler = steel.E * (math.pi * plate.width / length) ** 2 / 12
        found.modes.append(Mode("its buckling in its own plane", euler / mean, remote=4.0))
    found.covers = _AS_PANEL
    return found
