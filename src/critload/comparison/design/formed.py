"""AISI S100's Direct Strength Method, on a channel, a zed or a hat of one sheet."""

import math
from collections.abc import Iterator

import numpy as np

from critload import formulas as f
from critload.comparison.design.gate import Check, Findings, Mode, Steps
from critload.comparison.prismatic import Member
from critload.comparison.scope import NotApplicable, Steel
from critload.comparison.sheet import moment_name
from critload.comparison.strip.flats import find_flats
from critload.comparison.strip.points import (
    LENGTH_FACTORS,
    actions_at,
    solve_again,
    stress_gradient,
)
from critload.model.section.formed_shapes import Zed
from critload.model.section.plates import Section
from critload.model.strip.model import Range
from critload.model.units import MILLIMETRES
from critload.results.strip import StripResult

_RULE = "Direct Strength, member", "AISI S100-16, E2 to E4 and F2 to F4"
_CHECKED = "AISI's Design Manual 2017, second-hand"
_SHAPE = "shape depth width thickness lip lip_angle radius strips"
_COVERS = {
    **dict.fromkeys(("Channel", "Zed"), f"{_SHAPE} bottom_width"),
    "Hat": f"{_SHAPE} brim opening",
    "Actions": "type constant N Mx My bending",
    "Stress": "type constant at",
    "Restraint": "on lateral vertical twist",
}
_LONG_WAVE = 5.0  # Sizes of the section.
_LOCAL = "3.2: (1 − 0.15r)·r·αe with r = (αcr/αe)^0.4, if √(αe/αcr) > 0.776"
_COLUMN = (
    "E2: 0.658^(αy/αcr)·αy, or 0.877·αcr if αy/αcr > 2.25",
    f"E{_LOCAL}",
    "E4: (1 − 0.25r)·r·αy with r = (αcr/αy)^0.6, if √(αy/αcr) > 0.561",
)
_BEAM = (
    "F2: αcr up to 0.56αy, then (10/9)(1 − 10αy/(36αcr))·αy, at most αy",
    f"F{_LOCAL}",
    "F4: (1 − 0.22r)·r·αy with r = √(αcr/αy), if √(αy/αcr) > 0.673",
)


def check_formed(result: StripResult, length: float, steel: Steel) -> Findings:
    model, mesh, curve = result.model, result.mesh, {"half_wavelengths": Range(to=length)}
    joints = np.bincount(mesh.strips.ravel())
    if joints.max() > 2 or (joints == 1).sum() != 2 or np.ptp(mesh.thickness) or model.holes():
        raise NotApplicable("they are for an I, a plate, a deck, or an open section of one sheet")
    strip = {"length": length, "ends": model.strip.ends} if model.strip.lengths else curve
    solved, member = solve_again(model, **strip, identify=True), Member.of(model.section, steel)
    loads = solved.identification.loads if solved.identification else {}
    if not (solved.lowest and any(loads.values())):
        raise NotApplicable("the Direct Strength Method found none of its modes")
    N, Mx, My = np.divide(actions_at(solved, solved.lowest, member), solved.lowest.factor)
    if (gradient := stress_gradient(result)) is None or (N and (Mx or My)):
        raise NotApplicable("the Direct Strength Method is for compression, or for one moment")
    step, peak = Steps(), abs(mesh.stress).max() + gradient * mesh.thickness[0] / 2
    first = step(
        "αy", steel.fy / peak, "the factor at first yield of the outer fibre, for Py or My"
    )
    modes = {
        name.replace("global", "overall"): step(
            f"αcr,{name}", load.factor if load else math.inf, "numerical: Appendix 2"
        )
        for name, load in loads.items()
    }
    all_along = [own for own in model.restraint if not own.is_discrete]
    held = model.model_copy(update={"restraint": all_along})
    if model.restraint:  # The walls bend in series with a restraint, which a rigid section hides.
        free = solve_again(model.model_copy(update={"restraint": ()}), **strip, only=["global"])
        wave = length * LENGTH_FACTORS.get(model.strip.ends or "", 1.0)
        bounds = free.factors, solve_again(held, half_wavelengths=(wave,)).factors
        bound = max(min(own, default=math.inf) for own in bounds)
        step("αcr,wave", bound, "of one half-wave that distorts, and at least the free member's")
        modes["overall"] = step("αcr,e", min(modes["overall"], bound), "the lesser, as the global")
    if N:
        strength, action = f.dsm_column_strength(squash=first, **modes), ("axial force", N)
    else:
        strength = f.dsm_beam_strength(first_yield=first, **modes)
        action = (moment_name(Mx), abs(Mx)) if abs(Mx) > abs(My) else ("moment about y", abs(My))
    for row in zip(("αe", "αl", "αd"), strength, _COLUMN if N else _BEAM, strict=False):
        step(*row)
    factor, lowest = step("α", strength.nominal, "the least of them"), min(modes.values())
    found = Findings(_COVERS, ("shear, web crippling, torsion and bracing",), first)
    found.checks.append(Check(*_RULE, _CHECKED, *action, lowest, factor, step))
    found.phi = model.design.phi_c if N else model.design.phi_b
    found.warnings += solved.warnings
    found.faults += _proportions(result, bool(N), bool(loads["distortional"]))
    found.modes.append(Mode("a mixed mode", solved.factors[0], lowest))
    found.require(loads["local"], "no local critical load was found")
    if (own := loads["distortional"]) and own.source == "length":
        found.require(
            factor <= own.factor, "its distortional mode spans the member, and may have no reserve"
        )
    if model.restraint:  # Held by its other flange, a free one sways in long waves, like a column.
        minima = (solve_again(held, **curve) if model.strip.lengths else solved).minima
        sway = (p.factor for p in minima if p.half_wavelength > _LONG_WAVE * model.midline().size)
        found.modes.append(
            Mode("a flange's sideways buckling", min(sway, default=math.inf), modes["overall"])
        )
    # A second moment is only that with which sheeting keeps an upright zed from moving sideways.
    is_sheeted = any(own.lateral == "fixed" for own in all_along)
    is_sheeted &= all(load.type == "actions" and not load.My for load in model.load)
    zed = model.section if isinstance(model.section, Zed) else None
    is_upright = zed is not None and 0.8 <= (zed.bottom_width or zed.width) / zed.width <= 1.25
    is_upright &= not any(getattr(load, "My", 0) for load in model.load)
    is_upright |= is_sheeted and not isinstance(model.section, Section)
    is_turned = member.constants.Ixy and not is_upright
    is_skew = not N and (is_turned or (Mx and My and not is_sheeted))
    found.require(not is_skew, "it bends about two axes, or nothing restrains its bending")
    return found


def _proportions(result: StripResult, is_column: bool, distorts: bool) -> Iterator[str]:
    line, thickness = result.model.midline(), result.mesh.thickness[0]
    shortest = 0.999 * abs(line.chords[line.sweep == 0]).min(initial=math.inf)
    flats = [flat for flat in find_flats(result, 1.0) if flat.width > shortest]  # Not corners.
    webs = sorted(flat.width / thickness for flat in flats if flat.edges != "outstand")
    tips = sorted(flat.width / thickness for flat in flats if flat.edges == "outstand") or [0.0]
    is_angle = tips[0] < 0.5 * tips[-1]
    if not webs or len(flats) not in (3, 5, 7) or is_angle or any(flat.faults for flat in flats):
        yield "the rule is for channels, zeds and hats"
        return
    if len(flats) > 3 and not distorts:
        yield "no distortional critical load was found"
    # Only the widest flat is taken as a web; the others may be flanges with lips.
    is_within = webs[-1] <= (500 if is_column else 200) and max(webs[:-1], default=0) <= 160
    is_within &= tips[-1] <= (60 if len(flats) == 3 else min(60, 0.7 * webs[0]))
    is_within &= all((abs(line.chords) <= 20 * thickness * abs(line.sweep))[line.sweep != 0])
    if not is_within:
        yield "its proportions are beyond Table B4.1-1† of AISI S100"
    if thickness * MILLIMETRES[result.model.units] > 8:
        yield "it is over 8 mm thick, so it is not taken as cold-formed"
