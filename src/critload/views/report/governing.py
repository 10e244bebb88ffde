"""The governing result, as the first page states it."""

from collections.abc import Iterator
from typing import NamedTuple, cast

import numpy as np

from critload.model.units import UNIT_NAMES
from critload.results.any_result import Result
from critload.results.beam import BeamMode, BeamResult
from critload.results.comparison import ComparisonResult
from critload.results.panel import PanelResult
from critload.results.strip import StripResult
from critload.results.strip.surface import draw_section
from critload.text import number, quantity
from critload.views.tables.checks import Check, all_checks, governing_check, highest


class Finding(NamedTuple):
    name: str
    value: str
    words: str
    is_alert: bool = False


def findings(result: Result, comparison: ComparisonResult | str) -> Iterator[Finding]:
    """A text in place of the comparison says why there is none."""
    lowest = _lowest(result)
    if result.warnings:
        lowest = lowest._replace(words=f"{lowest.words} Read the warnings below.", is_alert=True)
    yield lowest
    if isinstance(result, BeamResult) and result.modes:
        yield _lateral(result)
    if isinstance(result, PanelResult) and result.overall:
        words = "The lowest mode that bends the stiffeners out of the plane"
        yield Finding(
            "Lowest overall factor",
            number(result.overall.factor),
            _in_case(words, result.governing_case),
        )
    if isinstance(comparison, str):
        yield Finding("Design check", "none", comparison, True)
    else:
        yield _design(comparison, result)


def _in_case(words: str, case: str | None) -> str:
    return f'{words}, in case "{case}".' if case else f"{words}."


def _lowest(result: Result) -> Finding:
    only = (
        " and ".join(sorted(result.model.strip.families)) if isinstance(result, StripResult) else ""
    )
    name = f"Lowest factor of {only} modes alone" if only else "Lowest buckling factor"
    count = len(result.given_model.case_names)
    alone = ""
    if len(result.cases) < count:
        alone = f" It is the only one solved of {count} cases. Others may be lower."
    if not result.factors:
        words = (
            f"No {only} mode buckles under these loads. Others may."
            if only
            else "Nothing buckles under these loads."
        )
        return Finding(name, "none", words + alone, bool(alone))
    is_low = result.factors[0] < 1
    words = (
        _in_case(_mode(result), result.governing_case)
        + " It buckles below the given loads." * is_low
    )
    return Finding(name, number(result.factors[0]), words + alone, is_low or bool(alone))


def _mode(result: Result) -> str:
    unit, words = UNIT_NAMES[result.model.units].length, f"{result.mode} mode".capitalize()
    if isinstance(result, BeamResult) and result.modes:
        return _of_beam(result, result.modes[0], result.mode)
    if isinstance(result, StripResult) and result.lowest:
        kind = "length" if result.model.strip.lengths else "half-wavelength"
        point = result.lowest
        words += f", at a {kind} of {quantity(point.half_wavelength, unit)}"
        if result.model.strip.lengths and point.shapes_along is not None:
            assert point.stations is not None
            moves = np.abs(draw_section(result.mesh, point.shapes_along[0]).movements)
            place = point.stations[moves.max(axis=(1, 2)).argmax()]
            words += f", greatest at z = {quantity(place, unit)}"
    if isinstance(result, PanelResult):
        sheet = max(result.modes[0].sheets, key=lambda own: (own.movement**2).sum(axis=-1).max())
        x, y, _ = sheet.points.reshape(-1, 3)[(sheet.movement**2).sum(axis=-1).argmax()]
        x, y = (number(float(f"{own:.3g}")) for own in (x, y))
        return f"{words}, greatest near x = {x}, y = {y} {unit}".strip()
    return words


def _of_beam(result: BeamResult, mode: BeamMode, family: str | None = None) -> str:
    kind = f"{mode.label} mode" + (f" ({family})" if family and family != mode.label else "")
    girder = f" of girder {mode.girder}" if result.model.beam.girders > 1 else ""
    place = quantity(mode.at, UNIT_NAMES[result.model.units].length)
    return f"{kind.capitalize()}, greatest at z = {place}{girder}"


def _lateral(result: BeamResult) -> Finding:
    """The lowest of all cases, which need not be the governing one's."""
    case, name = result.lateral_case, "Lowest lateral factor"
    own = cast(BeamResult, case.result) if case else result
    if own.lateral is None:
        return Finding(name, "none", "No mode moves a flange sideways.")
    words = _in_case(_of_beam(own, own.lateral), case.name if case else None)
    return Finding(name, number(own.lateral.factor), words, own.lateral.factor < 1)


def _design(comparison: ComparisonResult, result: Result) -> Finding:
    if own := governing_check(comparison):
        return Finding("Governing utilisation", own.utilisation, _of_check(own), own.fails)
    checks = all_checks(comparison)
    if own := highest([check for check in checks if check.row.in_range]):
        words = (
            "No check governs, for not every one is in range. Of those that are, the highest is at "
            f"{own.utilisation}: {_of_check(own)}"
        )
    elif checks and not any(check.row.in_range for check in checks):
        words = "No check is in range, so no resistance may be taken from this report."
        for reason in checks[0].row.remarks[:1]:
            words += f" The first reason: {reason.rstrip('.')}."
    elif checks:
        words = "No check gives a utilisation."
    elif result.model.material.fy is None:
        words = "No resistance was checked, for the material has no yield stress, fy."
    else:
        words = "No resistance was checked. The notes say why."
    return Finding("Governing utilisation", "none", words, bool(checks))


def _of_check(check: Check) -> str:
    row = check.row
    name = _in_case(f"{row.name} ({row.source}) {check.verdict}", check.case)
    return f"{name} {check.working}"
