"""The gate: a resistance is out of range unless all of the model is known to lie within its rule.

Every rule sees all the loads as scaled ones, and answers with a factor on them all.
"""

import math
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, field, replace
from typing import Any, NamedTuple

from critload.analyses.table import solve
from critload.comparison.scope import SHARED, NotApplicable, Steel, one_steel
from critload.comparison.sheet import Sheet, unit_of
from critload.formulas.checking import Values, in_megapascals, range_faults
from critload.model.any_model import Model, all_scaled
from critload.model.known_keys import KnownKeys, unknown_keys
from critload.results.any_result import Result
from critload.results.comparison import Resistance, Step
from critload.tagged import kind_of

SECTIONS: KnownKeys = {
    "ISection": "shape web top_flange bottom_flange stiffener strips",
    "Web": "depth clear_depth thickness material",
    "Flange": "width thickness material",
    "Stiffener": "at count shape height thickness flange_width flange_thickness opening side "
    "material",
    "RolledSection": "shape name strips",
    "Section": "points plates",
    "Plate": "through thickness material strips radius",
}
# The kinds of warning that bear on no resistance, and those whose mode the rules work out.
_HARMLESS = {"few modes", "second order", "optimum", "interaction", "thick plates"}
_HARMLESS |= {"web under a load", "outstand", "reaction"}
_SAME_MODE = 0.97  # Two models of one mode may differ by this much.
_NEVER_CHECKED = "fatigue, serviceability, welds and joints, and loads that the model lacks"
_SECOND_HAND = (
    "The loads are taken as design loads. No clause was checked against the text of its standard, "
    "and one that is marked † in the steps against no other program either."
)


class Mode(NamedTuple):
    """One that no rule covers, unless its factor reaches what the rules have `allowed` for."""

    name: str
    factor: float
    allowed: float = math.inf
    remote: float = 25.0  # It is harmless at this multiple of the resistance, where λ = 0.2.


class Steps(list[Step]):
    """A calculation. Its units are as `Sheet.spelt` takes them."""

    def __call__(self, symbol: str, value: Values, clause: str, unit: str = "") -> float:
        if math.isfinite(value):
            self.append(Step(symbol, float(value), unit, clause))
        return float(value)


class Check(NamedTuple):
    name: str
    source: str  # With its edition.
    checked_against: str  # As `validation/resistances.py` has it.
    quantity: str
    action: float  # At a factor of 1.
    critical: float  # These two are factors.
    factor: float
    steps: Steps


@dataclass
class Findings:
    """What the rules make of a model. They stand or fall together, for any one may govern."""

    covers: KnownKeys
    not_checked: tuple[str, ...]
    statics: float  # The factor at first yield, or at the plastic load.
    checks: list[Check] = field(default_factory=list)
    faults: list[str] = field(default_factory=list)
    modes: list[Mode] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)  # Of the other models that were solved.
    remarks: list[str] = field(default_factory=list)
    phi: float | None = None  # A resistance factor, in place of the Eurocode's γM.

    @property
    def least(self) -> float:
        return min((check.factor for check in self.checks), default=math.inf)

    def require(self, condition: object, otherwise: str) -> None:
        if not condition:
            self.faults.append(otherwise)


def weakest_of(each: Iterable[Findings]) -> Findings:
    """It is out of range if any is."""
    found, *others = sorted(each, key=lambda own: own.least)
    found.faults += [fault for own in others for fault in own.faults]
    return found


Rules = Callable[[Any, Steel], Findings]


def add_resistances(result: Result, sheet: Sheet, rules: Rules) -> None:
    model, steel = result.model, one_steel(result.model)
    if not steel.fy:
        raise NotApplicable("they need `fy` for every material")
    if model.units == "consistent":
        raise NotApplicable("they need the model's `units`, for the rules hold stresses in MPa")
    # The standards' factors multiply all the design loads. An older result names no modes.
    is_staged = any(load.constant for load in model.load)
    solved = solve(all_scaled(model)) if is_staged or not getattr(result, "modes", 1) else result
    if not solved.factors:
        raise NotApplicable("nothing buckles")
    with range_faults() as beyond:
        found = rules(solved, steel)
    if not found.checks:
        raise NotApplicable("the member carries no force")
    found.warnings += *result.warnings, *solved.warnings
    faults = tuple(dict.fromkeys((*_faults(model, steel, found), *beyond)))
    if is_staged:
        found.remarks.append("the constant loads are scaled too, even where they relieve")
    weakest = min(found.checks, key=lambda check: check.factor)
    for check in found.checks:
        governs = check is weakest and not faults
        if is_staged and "moment" not in check.quantity:
            # One action's value would be read as if the constant loads stayed as they are.
            check = check._replace(quantity="factor on all loads", action=1.0)
        sheet.resistances.append(replace(_row(sheet, found, check, faults), governs=governs))
    sheet.not_checked = *found.not_checked, _NEVER_CHECKED
    sheet.notes.append(_SECOND_HAND)


def _faults(model: Model, steel: Steel, found: Findings) -> Iterator[str]:
    for key in unknown_keys(model, {**SHARED, **SECTIONS, **found.covers}, is_strict=True):
        yield f"the rule does not cover {key}"
    yield from found.faults
    strongest = 655 if found.phi else 460
    if not 190e3 <= in_megapascals(steel.E, model.units) <= 220e3 or not 0.2 < steel.nu < 0.35:
        yield "the rule is for steel, and E or nu is not steel's"
    elif not 160 <= in_megapascals(steel.fy, model.units) <= strongest + 1e-6:
        yield f"the rule is for fy from 160 to {strongest} MPa"
    if not all(check.checked_against for check in found.checks):
        yield "the rule has no independent check"
    for mode in found.modes:
        if mode.factor < _SAME_MODE * min(mode.allowed, mode.remote * found.least):
            yield f"no rule covers {mode.name}, at {mode.factor:.4g} times all the loads"
    yield from (
        f"a warning stands: {own}" for own in found.warnings if kind_of(own) not in _HARMLESS
    )


def _row(sheet: Sheet, found: Findings, check: Check, faults: tuple[str, ...]) -> Resistance:
    step, unit, design = check.steps, unit_of(check.quantity), sheet.model.design
    step("αstat", found.statics, "statics: the factor at first yield, or at the plastic load")
    factor = step("αRk", min(check.factor, found.statics), "the lesser of α and αstat")
    action = step("Ed", check.action, f"the {check.quantity}, at a factor of 1", unit)
    value = step("Rk", factor * action, "αRk·Ed", unit)
    gamma = 1 / found.phi if found.phi else max(design.gamma_M0, design.gamma_M1)
    step("γM", gamma, "1/φ, from [design]" if found.phi else "γM1, or a greater γM0: [design]")
    remarks = *faults, *found.remarks
    if 1.001 * factor < check.factor:
        remarks += ("statics caps it, for the section yields first",)
    return Resistance(
        name=check.name,
        source=check.source,
        quantity=check.quantity,
        unit=sheet.spelt(unit),
        resistance=value,
        numerical=float(check.critical) * action,
        in_range=not faults,
        remarks=remarks,
        partial_factor=gamma,
        design_resistance=step("Rd", value / gamma, "Rk/γM", unit),
        utilisation=step("utilisation", gamma / factor, "Ed/Rd"),
        steps=tuple(replace(own, unit=sheet.spelt(own.unit)) for own in step),
        checked_against=check.checked_against,
    )
