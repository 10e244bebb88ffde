"""Print every check as a table and write the manual's page. Exits with 1 if one misses."""

import argparse
import io
import sys
from collections.abc import Callable, Mapping, Sequence
from pathlib import Path

from critload.errors import InputError
from critload.io.output import check_target, replacing
from validation import (
    beams,
    chatterjee,
    codes,
    collapse_loads,
    flange_example,
    girders,
    panels,
    papers,
    resistances,
    strips,
    systems,
    web_example,
)
from validation.check import PLATES, PUBLISHED, STRIPS_BEAMS_AND_PANELS, Check, stored_cases
from validation.page import Outcome, page, run, table, tally

PAGE = Path(__file__).parents[1] / "docs" / "validation.md"


def groups() -> dict[str, list[Check]]:
    return {
        "Finite strips": strips.checks(),
        "Beams and harmonic models": beams.checks(),
        "Panels": panels.checks(),
        "Stored models": list(stored_cases(STRIPS_BEAMS_AND_PANELS)),
        "Girders and systems as plates": list(stored_cases(PLATES)),
        "The beam elements' shell cases, as plates": list(girders.shell_cases_as_plates()),
        "Systems and lifts as beams": systems.checks(),
        "Published examples, read second-hand": list(stored_cases(PUBLISHED)),
        "Chatterjee's formulas": chatterjee.checks(),
        "Chatterjee's example 5.8: a stiffened web": web_example.checks(),
        "Chatterjee's example 6.11: a stiffened flange": flange_example.checks(),
        "Bradford's formulas": papers.bradford(),
        "Szatmári and Tomka's formulas": papers.szatmari(),
        "El-Mahdy and Abu-Hamd's formulas": papers.el_mahdy(),
        "Code rules": codes.checks(),
        "Resistances": resistances.checks(),
    }


# Sections of the page that have no tolerance.
APPENDICES = collapse_loads.beside_collapse, girders.beam_theories


def validate(
    checks: Mapping[str, Sequence[Check]],
    target: Path,
    appendices: Sequence[Callable[[], str]] = (),
) -> int:
    check_target(target, (".md",))
    outcomes: dict[str, list[Outcome]] = {}
    for title, group in checks.items():
        outcomes[title] = [run(check) for check in group]
        print(f"## {title}\n\n{table(outcomes[title])}\n", flush=True)
    text = page(outcomes, [appendix() for appendix in appendices])
    with replacing(target) as draft:
        draft.write_text(text, encoding="utf-8")
    every = [outcome for group in outcomes.values() for outcome in group]
    misses = [outcome for outcome in every if not outcome.as_stated]
    for miss in misses:
        print(f"MISS: {miss.check.case} {miss.failure}".strip())
    print(f"{tally(every)}. Wrote {target}")
    return 1 if misses else 0


def main(arguments: Sequence[str] | None = None) -> int:
    parser = argparse.ArgumentParser(prog="python -m validation", description=__doc__)
    parser.add_argument("--page", type=Path, default=PAGE, help="write the page here instead")
    target = parser.parse_args(arguments).page
    try:
        return validate(groups(), target, APPENDICES)
    except InputError as error:
        print(f"Error: {error}", file=sys.stderr)
        return 2


if __name__ == "__main__":
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(errors="replace")  # Not every console has σ.
    sys.exit(main())
