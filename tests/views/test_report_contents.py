"""What the report says, without a browser: its first page, schedule, loads and checks."""

import dataclasses
import html
import math
import re

import pytest
from builders import STEEL, beam, i_section
from samples import flat, panel

import critload as cl
from critload.examples import example_path
from critload.text import number
from critload.views.by_analysis import PRESENTATIONS
from critload.views.drawings import drawings
from critload.views.report import page as pages
from critload.views.report.given import loads_table, supports_table
from critload.views.report.wording import in_runs

S355 = STEEL.model_copy(update={"fy": 355.0})
HOSTILE = '</style><b id="x">"'


@pytest.fixture(autouse=True)
def words_alone(monkeypatch):
    for name in "section_pictures", "result_pictures", "mesh_pictures":
        monkeypatch.setattr(pages, name, lambda source: ())
    monkeypatch.setattr(pages, "viewer_data", lambda result: (None, []))


def part(page, name):
    own = page.partition(f'<section id="{name}"')[2].partition("</section>")[0]
    return " ".join(html.unescape(re.sub("<[^>]*>", " ", own.replace("<wbr>", ""))).split())


def items(model):
    listed = PRESENTATIONS[model.analysis].schedule(model)
    return [(own.name, " ".join(own.size.split()), own.extent, own.number) for own in listed]


def rows(tables):
    (table,) = tables
    cells = zip(*(column.cells for column in table.columns), strict=True)
    return [" ".join(" | ".join(row).split()) for row in cells]


@pytest.fixture(scope="module")
def staged():
    """One case buckles first, at the shear centre's default; the other sways first."""
    loads = [
        cl.DistributedLoad(intensity=200, case="held"),
        cl.PointLoad(at=6000, force=1e5, height="top", case=HOSTILE),
    ]
    deck = cl.BeamRestraint(on="top", lateral="fixed", case="held")
    girder = beam(loads[1], i_section(), restraint=[deck.model_copy(update={"case": None})])
    keys = {"load": loads, "restraint": [deck], "material": S355, "job": cl.Job(project=HOSTILE)}
    return cl.solve(girder.model_copy(update=keys))


def test_the_first_page_speaks_for_all_cases(staged):
    page, compared = pages.report_html(staged), cl.compare(staged)
    result, remarks = part(page, "result"), part(page, "warnings")
    assert f"Lowest buckling factor {number(staged.factors[0])}" in result
    assert f'z = {number(staged.modes[0].at)} mm, in case "{staged.governing_case}"' in result
    lateral = min(case.lateral_factor or math.inf for case in staged.cases)
    assert f"Lowest lateral factor {number(lateral)}" in result
    assert compared.not_checked and all(text in result for text in compared.not_checked)
    said = [text for case in staged.cases for text in case.warnings + case.result.assumptions]
    for case in compared.cases:
        said += [*case.notes, *(text[1:] for row in case.resistances for text in row.remarks)]
    assert len(said) > 4 and [text for text in said if text not in remarks] == []
    assert HOSTILE not in page and HOSTILE in part(page, "reactions")


def test_the_parts_come_in_the_order_of_a_calculation(staged):
    order = "result warnings input schedule properties supports loads reactions cases factors"
    order += " convergence checks comparison file"
    assert re.findall('<section id="(\\w+)"', pages.report_html(staged)) == order.split()


def test_one_case_by_itself_says_so(staged):
    assert "only one solved of 2 cases" in part(pages.report_html(staged.in_case("held")), "result")


@pytest.mark.parametrize(("stress", "verdict"), [(50, "passes"), (300, "FAILS")])
def test_the_governing_check_comes_with_every_step(stress, verdict):
    result = cl.solve(panel(load=[cl.PanelStress(longitudinal=stress)], material=S355))
    page = pages.report_html(result)
    (row,) = (own for own in cl.compare(result).resistances if own.governs)
    assert f"{row.utilisation:.3f} {row.name} ({row.source}) {verdict}" in part(page, "result")
    assert len(row.steps) > 5
    for step in row.steps:
        line = " ".join(f"{step.symbol} {number(step.value)} {step.unit} {step.clause}".split())
        assert line in part(page, "checks")


def test_a_check_out_of_range_neither_governs_nor_passes():
    page = pages.report_html(cl.solve(panel(material=STEEL.model_copy(update={"fy": 900.0}))))
    assert "No check is in range" in part(page, "result") and "passes" not in page
    assert "The first reason: the rule is for fy from 160 to 460 MPa." in part(page, "result")


def test_the_comparisons_own_warnings_and_assumptions_are_on_the_first_page(monkeypatch):
    result = cl.solve(panel())
    own = dataclasses.replace(cl.compare(result), warnings=("Mind it.",), assumptions=("Taken.",))
    monkeypatch.setattr(pages, "compare", lambda result: own)
    remarks = part(pages.report_html(result), "warnings")
    assert "Warning: Mind it." in remarks and "Taken." in remarks and "no warnings" not in remarks


def test_a_girders_plates_run_through_the_joints_that_do_not_change_them():
    model = cl.load(example_path("three-span-girder"))
    piers, spans = "22500 to 37500, 62500 to 77500", "0 to 22500, 37500 to 62500, 77500 to 100000"
    listed = items(model)
    assert listed[:3] == [
        ("top flange", "500 × 28", f"z = {spans}", 3),
        ("top flange", "600 × 40", f"z = {piers}", 2),
        ("web", "2000 × 14", "z = 0 to 100000", 1),
    ]
    assert ("longitudinal stiffener", "flat 150 × 16", f"500 up the web; z = {piers}", 2) in listed
    assert [own[3] for own in listed if own[0] == "transverse stiffener"] == [8, 27]
    assert "from the left: 500 × 28, 600 × 40, 500 × 28" in drawings(model)[0].svg


def test_a_tub_lists_its_sloping_webs_its_diaphragms_and_its_bars():
    listed = {name: (size, n) for name, size, _, n in items(cl.load(example_path("braced-tub")))}
    bar, slope = "A = 1900, I = 1.2e6; {} long", math.hypot(1500, (2300 - 1600) / 2)
    assert listed["web"] == (f"{slope:.6g} × 14, along its slope", 2)
    assert listed["top flange"][1] == listed["diaphragm"][1] == 2
    assert listed["transverse stiffener"][1] == 2 * 9
    assert listed["cross-frame (x), diagonal"] == (bar.format(number(math.hypot(1500, 1950))), 18)
    assert listed["top plan bracing (warren), diagonal"][1] == 10


def test_a_panels_bands_and_stiffeners_are_listed():
    bands = {"bands": [cl.Band(from_=300, to=500, thickness=20)]}
    assert items(panel([flat("transverse", [600, 1200], side="both")], plate=bands)) == [
        ("plate", "300 × 12", "y = 0 to 300; x = 0 to 1800", 1),
        ("plate", "200 × 20", "y = 300 to 500; x = 0 to 1800", 1),
        ("plate", "700 × 12", "y = 500 to 1200; x = 0 to 1800", 1),
        ("transverse stiffener", "flat 100 × 12, both sides", "x = 600, 1200; y = 0 to 1200", 4),
    ]


def test_every_stored_kind_of_model_has_a_schedule_and_a_row_for_each_load(request):
    for path in (request.path.parents[1] / "formats" / "1").iterdir():
        model = cl.load(path)
        assert items(model) and all(count > 0 for *_, count in items(model))
        assert len(rows(loads_table(model))) == len(model.load)
        assert len(list(supports_table(model))) == 1 or model.analysis == "strip"


def test_loads_and_springs_have_their_units_and_the_defaults_that_matter():
    springs = [cl.BeamRestraint(lateral=2), cl.BeamRestraint(on="top", at=0, lateral=2)]
    model = beam(cl.PointLoad(at=0, force=123456), i_section(), restraint=springs)
    assert rows(loads_table(model)) == [
        "load.0 | point | force 123.456 kN | at 0 mm; height shear-centre | scaled"
    ]
    along, single = rows(supports_table(model))[-2:]
    assert "lateral 2 N/mm² | from 0 to" in along and "on shear-centre" in along
    assert "lateral 2 kN/m | at 0 mm; on top" in single


def test_even_places_are_counted_and_no_other():
    assert in_runs([9, 0, 1, 3, 5, 7, 20]) == "0, 1 to 9 (every 2), 20"
