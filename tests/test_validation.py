import shutil
from functools import cache

import pytest

import critload as cl
from validation.__main__ import APPENDICES, PAGE, groups, main, validate
from validation.check import (
    BEAM_SHELLS,
    CASES,
    MESH,
    PANEL_SHELLS,
    PLATE_SHELLS,
    PLATES,
    Check,
    KnownDifference,
    stored_cases,
    to_digits,
)
from validation.collapse import collapse_stress
from validation.collapse_loads import PLATES as PLATES_AT_COLLAPSE
from validation.page import changed_lines, page, run

GROUPS = groups()
CHECKS = [check for group in GROUPS.values() for check in group]
outcome_of = cache(run)


@pytest.mark.parametrize("check", CHECKS, ids=lambda check: check.case)
def test_agrees_with_its_source(check):
    outcome = outcome_of(check)
    assert outcome.as_stated, f"{outcome.error:+.3%} {outcome.failure}"


def test_the_committed_page_is_current():
    fresh = page(
        {title: list(map(outcome_of, group)) for title, group in GROUPS.items()},
        [appendix() for appendix in APPENDICES],
    )
    changed = changed_lines(PAGE.read_text(encoding="utf-8"), fresh)
    assert changed[:3] == [], "run `python -m validation` and commit its page"


ROW = "| plate 1 | a book | 2.0000001 | 2.00001 | +0.000 | 0.1 |"


@pytest.mark.parametrize(
    ("old", "new", "stale"),
    [
        ("2.0000001 | 2.00001 | +0.000", "2 | 2 | -0.001", False),
        ("2.00001", "2.0001", True),
        ("2.0000001", "2.00001", True),
        ("+0.000", "+0.002", True),
        ("+0.000", "+0.000 MISS", True),
        ("0.1 |", "0.2 |", True),
        ("plate 1", "plate 2", True),
        (ROW, f"{ROW}\n{ROW}", True),
    ],
)
def test_only_round_off_leaves_a_page_current(old, new, stale):
    assert bool(changed_lines(ROW, ROW.replace(old, new))) == stale


def test_no_stored_model_is_allowed_more_than_the_readme_promises():
    readme = " ".join((PAGE.parents[1] / "README.md").read_text(encoding="utf-8").split())
    assert f"it is refined to {100 * MESH:g} %" in readme
    assert (
        f"Beam elements come within {100 * BEAM_SHELLS:g} %, girders as plates within "
        f"{100 * PLATE_SHELLS:g} %, and panels within {100 * PANEL_SHELLS:g} %"
    ) in readme

    def promise(check):
        if check.case.startswith("lifting/"):
            return 2 * MESH  # Their source's own; the next test holds them to the promise.
        if "CalculiX" not in check.source:
            return MESH
        return PANEL_SHELLS if check.case.startswith("panel") else BEAM_SHELLS

    assert [check.case for check in stored_cases() if check.tolerance > promise(check)] == []


@pytest.mark.parametrize(
    ("folder", "promise"),
    [("lifting", MESH), *((folder, PLATE_SHELLS) for folder in PLATES)],
)
def test_the_promise_is_kept_whatever_a_case_allows(folder, promise):
    stored = {check.case for check in stored_cases([folder])}
    outcomes = [outcome_of(check) for check in CHECKS if check.case in stored]
    assert outcomes
    assert [own.check.case for own in outcomes if not abs(own.error) <= promise] == []


def test_every_folder_of_cases_is_read():
    read = {check.case.split("/")[0] for check in CHECKS}
    assert {folder.name for folder in CASES.iterdir()} <= read


@pytest.mark.parametrize(("ours", "status"), [(2.061, 0), (2.07, 1), (2.05, 1), (2.0, 1)])
def test_a_known_difference_is_shown_and_may_not_move(ours, status, tmp_path):
    known = KnownDifference(0.03, "the book neglects shear")
    checks = {"Group": [Check("a beam", "a book", 2.0, 0.01, lambda: ours, known=known)]}
    assert validate(checks, tmp_path / "page.md") == status
    text = (tmp_path / "page.md").read_text(encoding="utf-8")
    assert "| a beam | the book neglects shear | 2 |" in text
    assert ("0 of 1 hold; known differences: 1" in text) == (not status)


@pytest.mark.parametrize(
    "author", ["Chatterjee", "Bradford 1994", "Bradford 1995", "Szatmári", "El-Mahdy", "LTBeamN"]
)
def test_every_source_is_covered(author):
    assert any(author in check.source for check in CHECKS)


def unsolvable():
    raise cl.SolveError("it is a mechanism")


@pytest.mark.parametrize(
    ("compute", "status"),
    [(lambda: 2.01, 0), (lambda: 2.03, 1), (lambda: float("nan"), 1), (unsolvable, 1)],
)
def test_a_miss_fails_the_command_and_shows_on_the_page(compute, status, tmp_path, capsys):
    target = tmp_path / "page.md"
    checks = {"Group": [Check("|M| of a beam", "a book", 2.0, 0.01, compute, "2.2")]}
    assert validate(checks, target) == status
    for text in (target.read_text(encoding="utf-8"), capsys.readouterr().out):
        assert "| &#124;M&#124; of a beam | a book | 2.2 | 2 |" in text
        assert ("MISS" in text) == bool(status)
    assert "## Not reproduced" in target.read_text(encoding="utf-8")


def test_a_page_that_cannot_be_written_is_refused(tmp_path, capsys):
    assert main(["--page", str(tmp_path / "missing" / "page.md")]) == 2
    assert "create it first" in capsys.readouterr().err


@pytest.mark.parametrize(("digits", "half"), [("0.0344", 5e-5), ("-1.703", 5e-4), ("3165e3", 500)])
def test_a_rounded_reference_allows_half_of_its_last_digit(digits, half):
    check = to_digits("", "", digits, float)
    assert check.tolerance * abs(check.reference) == pytest.approx(half)


@pytest.mark.parametrize("plate", PLATES_AT_COLLAPSE, ids=lambda plate: plate.name)
def test_a_design_resistance_lies_below_the_collapse_load(plate):
    row = plate.resistance()
    assert row.in_range and row.design_resistance < plate.collapse


@pytest.mark.skipif(not shutil.which("ccx"), reason="CalculiX is not on PATH")
def test_the_stored_collapse_loads_are_those_of_their_decks():
    plate = PLATES_AT_COLLAPSE[0]
    assert collapse_stress(plate, "plate", 2) == pytest.approx(plate.collapse, abs=0.1)
