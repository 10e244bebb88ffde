"""Which formulas describe a strip model."""

import math
from dataclasses import replace

from critload.comparison.panel.stiffened import StiffenedPlate, compare_stiffened, shaped_rib
from critload.comparison.plates import Flat, compare_weakest
from critload.comparison.prismatic import (
    BS5400,
    FOR_BENDING,
    OTHER,
    SIDES,
    Member,
    PlainI,
    compare_uniform,
    compressed_side,
)
from critload.comparison.scope import NotApplicable, check_known, one_steel
from critload.comparison.sheet import Sheet
from critload.comparison.strip.flats import find_flats
from critload.comparison.strip.points import (
    LENGTH_FACTORS,
    Points,
    actions_at,
    lowest_of,
    stress_gradient,
)
from critload.model.known_keys import COMMON_KEYS
from critload.model.section.welded_shapes import Deck, ISection
from critload.model.strip.restraints import FREEDOMS
from critload.results.strip import CriticalPoint, StripResult

_KNOWN = {
    "StripModel": f"{COMMON_KEYS} section strip load restraint constraint*",
    "Strip": "half_wavelengths length ends terms identify",
    "Actions": "type constant N Mx My Vx Vy bending",
    "Stress": "type constant at shear through",
    "Restraint": "on lateral vertical longitudinal twist per_half_wave",
}


def compare_strips(result: StripResult, sheet: Sheet) -> None:
    model = result.model
    check_known(model, _KNOWN)
    if model.holes() or model.loose_point() is not None:
        raise NotApplicable("none of them allows for a hole, or for parts that nothing joins")
    points = Points(result, Member.of(model.section, one_steel(model)), sheet)
    if point := points.local:
        _compare_local(points, point)
    if model.constraint or stress_gradient(result) is None:
        return
    _compare_stiffened(points)
    if not model.restraint:
        _compare_unrestrained(points)
    elif isinstance(points.member, PlainI) and len(model.restraint) == 1:
        _compare_restrained(points, points.member)


def _compare_local(points: Points, point: CriticalPoint) -> None:
    flats = find_flats(points.result, point.factor)
    # Under shear, a signature curve's waves run on without nodal lines.
    if points.is_member or (point not in points.minima and points.result.mesh.shear is None):
        flats = [replace(flat, length=point.half_wavelength) for flat in flats]
    if isinstance(points.member, PlainI):
        flats = [
            own if own.edges == "outstand" else replace(own, name="the web", flanged=True)
            for own in flats
        ]
    compare_weakest(points.beside(point), flats, points.member.steel)


def _compare_unrestrained(points: Points) -> None:
    point, member = points.longest, points.member
    if point is None or (point.mode == "local" and not points.is_member):
        return
    axial, moment, about_y = actions_at(points.result, point, member)
    if about_y or not (axial or moment):
        return
    factor = LENGTH_FACTORS.get(points.ends or "", 1.0)
    row = points.beside(point, is_for_hinges=False).remark(f"Le = {factor:.2g}·L", factor != 1)
    length, distorts = factor * point.half_wavelength, "the section distorts, which it leaves out"
    if point.mode == "local":
        row = row.out_of_range(["the section buckles locally first"])
    elif point.mode != "global":
        row = row.remark(distorts) if isinstance(member, PlainI) else row.out_of_range([distorts])
    compare_uniform(row, member, axial, moment, length)
    if isinstance(member, PlainI) and not axial:
        row.compare(*BS5400, member.bs5400_multiple(moment, length))
        member.flange(compressed_side(moment), 0.0, moment).compare_pinned(row, length)


def _compare_restrained(points: Points, member: PlainI) -> None:
    """An I with one restraint: a deck on one flange, or springs on the compressed one."""
    (restraint,), point = points.model.restraint, points.overall
    on = next((side for side in SIDES if side == restraint.on), None)
    if not (point and on and restraint.lateral) or restraint.per_half_wave:
        return
    axial, moment, about_y = actions_at(points.result, point, member)
    is_deck = restraint.lateral == "fixed"
    flange = member.flange(OTHER[on] if is_deck else on, axial, moment)
    if about_y or not flange.force:
        return
    used = ("lateral", "twist") if is_deck else ("lateral",)
    unused = (name for name in FREEDOMS if getattr(restraint, name) and name not in used)
    row = points.beside(point).out_of_range(f"it leaves out restraint.0.{name}" for name in unused)
    is_minimum = point in points.minima
    if restraint.lateral != "fixed":
        other = member.flange(OTHER[on], axial, moment)
        row = row.valid_if(not other.force, f"it checks the {on} flange only")
        length = math.inf if is_minimum else point.half_wavelength
        flange.compare_on_springs(row, stiffness=restraint.lateral, length=length)
    elif restraint.twist:
        row = row.remark("it is for an endless girder, and this is no minimum", not is_minimum)
        flange.compare_on_web(row, restraint.twist)
    else:
        flange.compare_pinned(row.valid_if(not axial, FOR_BENDING), point.half_wavelength)


def _compare_stiffened(points: Points) -> None:
    """A deck between two supports, or the web of an I, as its stiffeners deflect."""
    model, section, mesh = points.model, points.model.section, points.result.mesh
    held = {own.on for own in model.restraint if own.vertical == "fixed"}
    if isinstance(section, Deck) and held == {"left", "right"}:
        edges, width, thickness = ("left", "right"), section.width, section.thickness
        point, fault = points.overall, "it takes the edges as hinged, and nothing else as held"
        is_free = not any(r.twist or r.longitudinal or r.on not in edges for r in model.restraint)
    elif isinstance(section, ISection) and section.stiffener:
        edges, width, thickness = ("bottom", "top"), points.member.depth, section.web.thickness
        point, fault = lowest_of(points.minima, "distortional"), "it leaves out the restraints"
        is_free = not model.restraint
    else:
        return
    if point is None:
        return
    stress, names = mesh.constant_stress + point.factor * mesh.stress, model.midline().names
    first, second = (float(stress[mesh.strips == names[name]][0]) for name in edges)
    length = math.inf if point in points.minima else point.half_wavelength
    plate = Flat("the plate", width, thickness, (first, second), length=length)
    ribs = [shaped_rib(own, at, thickness) for own in section.stiffener for at in own.places(width)]
    row = points.beside(point).valid_if(is_free, fault)
    row = row.remark("the web, hinged at the flanges", isinstance(section, ISection))
    compare_stiffened(row, StiffenedPlate(plate, sorted(ribs), points.member.steel))
