"""The points of a signature curve, or of a member, that formulas speak of."""

import math
from collections.abc import Iterable
from functools import cached_property

import numpy as np

from critload.analyses.table import solve
from critload.arrays import Floats
from critload.comparison.prismatic import Member
from critload.comparison.sheet import Critical, Sheet, moment_name
from critload.model.strip.model import StripModel
from critload.results.strip import CriticalPoint, StripResult

# Stored stresses are rounded, so an action counts only if it causes this share of the greatest.
_SLIGHT = 1e-3
LENGTH_FACTORS = {"simple-clamped": 0.6992, "clamped-clamped": 0.5, "clamped-free": 2.0}


def solve_again(model: StripModel, **strip: object) -> StripResult:
    return solve(model.model_copy(update={"strip": strip, "modes": 1}))


def stress_gradient(result: StripResult) -> float | None:
    """That of the scaled stresses; None unless N, Mx and My could give them, and the others."""
    mesh = result.mesh
    places = mesh.nodes[mesh.strips.ravel()]
    terms = np.column_stack((np.ones(len(places)), (places - places[0]) / np.ptp(places)))
    stresses = np.column_stack((mesh.stress.ravel(), mesh.constant_stress.ravel()))
    plane = np.linalg.lstsq(terms, stresses)[0]
    fits = (abs(terms @ plane - stresses) <= _SLIGHT * abs(stresses).max(axis=0)).all()
    return math.hypot(*plane[1:, 0]) / np.ptp(places) if fits and mesh.shear is None else None


def actions_at(result: StripResult, point: CriticalPoint, member: Member) -> list[float]:
    """N, Mx and My, without those that are slight."""
    own, mesh, actions = member.constants, result.mesh, point.actions
    force = _SLIGHT * own.A * np.abs(mesh.constant_stress + point.factor * mesh.stress).max()
    floors = force * np.sqrt([1.0, own.Ix / own.A, own.Iy / own.A])
    pairs = zip((actions.N, actions.Mx, actions.My), floors, strict=True)
    return [value if abs(value) > floor > 0 else 0.0 for value, floor in pairs]


def lowest_of(points: Iterable[CriticalPoint | None], *modes: str) -> CriticalPoint | None:
    """With one of these labels, if any is given."""
    chosen = (point for point in points if point and (point.mode in modes or not modes))
    return min(chosen, key=lambda point: point.factor, default=None)


class Points:
    """A member's points hold its length in place of a half-wavelength."""

    def __init__(self, result: StripResult, member: Member, sheet: Sheet) -> None:
        self.result, self.model, self.member, self.sheet = result, result.model, member, sheet
        self.is_member, self.ends = bool(self.model.strip.lengths), self.model.strip.ends
        self.minima = () if self.is_member else result.minima

    @property
    def local(self) -> CriticalPoint | None:
        if self.member.is_one_plate:
            return self._lowest_bulge()
        return lowest_of(self.minima, "local") or lowest_of([self.result.lowest], "local")

    def _lowest_bulge(self) -> CriticalPoint | None:
        """Where a lone plate leaves its plane. A very long one buckles within it, as a strut."""
        result, curve = self.result, self.result.curve
        places = result.mesh.nodes @ [1, 1j]

        def bulges(shapes: Floats) -> bool:
            moved = shapes[0, :, :2] @ [1, 1j] / (places[1] - places[0])
            return bool(np.abs(moved.imag).max() > np.abs(moved.real).max())

        known = lowest_of(p for p in (*self.minima, result.lowest) if p and bulges(p.shapes))
        rows = zip(curve.factors, curve.half_wavelengths, curve.shapes, strict=True)
        found = [(factors, length) for factors, length, own in rows if factors and bulges(own)]
        if known or self.is_member or not found:
            return known
        return solve_again(self.model, half_wavelengths=(min(found)[1],)).lowest

    @cached_property
    def longest(self) -> CriticalPoint | None:
        length, lowest = max(self.result.curve.half_wavelengths), self.result.lowest
        if lowest and (self.is_member or lowest.half_wavelength == length):
            return lowest
        return solve_again(self.model, half_wavelengths=(length,)).lowest

    @property
    def overall(self) -> CriticalPoint | None:
        """The lowest in which the folds move."""
        points = *self.minima, self.result.lowest, self.longest
        return lowest_of(points, "distortional", "global", "other")

    def beside(self, point: CriticalPoint, is_for_hinges: bool = True) -> Critical:
        """In the terms in which the model is loaded."""
        kinds, actions = {own.type for own in self.model.load if not own.constant}, point.actions
        axial, about_x, about_y = actions_at(self.result, point, self.member)
        if actions.shear > actions.stress:
            force = 0.0 if kinds == {"stress"} else math.hypot(actions.Vx, actions.Vy)
            leading = ("shear force", force) if force else ("shear stress", actions.shear)
        elif kinds == {"tendon"} and actions.tendon_force:
            leading = "tendon force", actions.tendon_force
        elif kinds == {"stress"} or not (axial > 0 or about_x or about_y):
            leading = "stress", actions.stress
        elif axial > 0:
            leading = "axial force", axial
        else:
            leading = (moment_name(about_x), about_x) if about_x else ("moment about y", about_y)
        where = self.sheet.spelt(f"{point.half_wavelength:.5g} {{length}}").strip()
        length = "length" if self.is_member else "half-wavelength"
        row = Critical(self.sheet, *leading).remark(
            f"beside the {point.mode} mode at a {length} of {where}"
        )
        if is_for_hinges:
            row = row.valid_if(self.ends in (None, "simple-simple"), "it takes the ends as hinged")
        return row.remark("another mode is lower", point.factor > 1.01 * self.result.factors[0])
