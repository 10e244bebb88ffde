"""The design checks, with their steps, and the formulas beside the solver's values."""

from collections.abc import Iterator
from dataclasses import replace

from rich.console import RenderableType
from rich.text import Text

from critload.model.cases import by_case
from critload.results.comparison import ComparisonResult, Resistance
from critload.views.report.wording import table_of
from critload.views.tables.checks import Check, all_checks, governing_check, highest, steps_table
from critload.views.tables.comparison import comparison_summary


def worked_checks(comparison: ComparisonResult) -> list[Check]:
    """Those whose steps are shown: all of the case that governs, or else is used most."""
    checks = all_checks(comparison)
    chosen = governing_check(comparison) or highest(checks)
    return [own for own in checks if chosen and own.case == chosen.case and own.row.steps]


def remarks_on_checks(comparison: ComparisonResult) -> tuple[str, ...]:
    """What the rules assume, and why they are out of range, in every case."""
    cases = {case.name: case.resistances for case in comparison.cases} or {
        "": comparison.resistances
    }
    return by_case({name: _remarks(rows) for name, rows in cases.items()})


def _remarks(rows: tuple[Resistance, ...]) -> list[str]:
    """After the name of its check, unless all checks share it."""
    return [
        _sentence(text) if all(text in own.remarks for own in rows) else f"{row.name}: {text}."
        for row in rows
        for text in row.remarks
    ]


def notes_on_checks(comparison: ComparisonResult, of_model: tuple[str, ...]) -> tuple[str, ...]:
    """What was left out, and why, in every case."""
    of_cases = {case.name: case.notes for case in comparison.cases}
    known = {*of_model, *(note for notes in of_cases.values() for note in notes)}
    return *by_case(of_cases), *(note for note in comparison.notes if note not in known)


def _sentence(text: str) -> str:
    """Only a plain word takes a capital, for a key or a symbol would change its meaning."""
    word = text.partition(" ")[0]
    is_plain = word.isascii() and word.isalpha() and word not in ("fy", "nu")
    return (text[:1].upper() + text[1:] if is_plain else text).removesuffix(".") + "."


def checks_table(comparison: ComparisonResult) -> Iterator[RenderableType]:
    governing, rows = governing_check(comparison), []
    for own in all_checks(comparison):
        figures = own.action, own.design_resistance, own.utilisation
        verdict = own.verdict + ", governs" * (own == governing)
        rows.append((own.case, f"{own.row.name}\n({own.row.quantity})", *figures, verdict))
    if rows:
        headings = "case", "check", "action", "design\nresistance", "utilisation", "verdict"
        yield table_of(headings, rows, range(2, 5))


def worked_steps(check: Check) -> Iterator[RenderableType]:
    yield Text(f"{check.row.source}.")
    yield from steps_table(check.row)


def formulas_table(
    comparison: ComparisonResult, of_model: tuple[str, ...]
) -> Iterator[RenderableType]:
    """Those of the case that buckles first."""
    notes = tuple(note for note in comparison.notes if note not in of_model)
    return comparison_summary(
        replace(
            comparison,
            title="",
            factors=(),
            resistances=(),
            notes=notes,
            assumptions=(),
            cases=(),
            not_checked=(),
        )
    )
