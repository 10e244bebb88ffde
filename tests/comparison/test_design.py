"""The gate, the resistances that it passes, and what mechanics guarantees of them."""

import math
import pickle
import random
from dataclasses import replace
from pathlib import Path

import pytest
from builders import beam, i_section, model, plate_stress
from hypothesis import given, settings
from hypothesis import strategies as st
from pytest import approx
from typer.testing import CliRunner

import critload as cl
from critload.cli import app
from critload.comparison.design import members
from critload.comparison.design.gate import SECTIONS
from critload.tagged import factor_of, kind_of

FY = 355
STEEL = cl.Material(E=210000, nu=0.3, fy=FY)
MODELS = Path(__file__).parent / "models"
MOMENT = cl.EndMoments(left=1e9, right=1e9)


def rows(source):
    return cl.compare(cl.solve(source)).resistances


def governing(source):
    return next((row for row in rows(source) if row.governs), None)


def steps(row):
    return {step.symbol: step.value for step in row.steps}


def girder(load, section=None, length=8000, theory="distortional", **keys):
    section = section or i_section(1000, 12, (400, 25), (400, 25))
    return beam(load, section, length, theory, material=STEEL, **keys)


def panel(load, stiffener=(), **keys):
    loads = [{"type": "stress"} | own for own in (load if isinstance(load, list) else [load])]
    plate = {"length": 2000, "width": 1500, "thickness": 10} | keys
    return cl.PanelModel(material=STEEL, panel=plate, stiffener=stiffener, load=loads)


def flat(at, height=100, thickness=12, direction="longitudinal"):
    sizes = {"height": height, "thickness": thickness}
    return {"direction": direction, "at": at, "shape": "flat"} | sizes


@pytest.mark.parametrize(
    ("name", "value", "tolerance"),
    [  # By hand, but for the web between flanges, which is metku's.
        # It collapses at this in CalculiX. With ξ as printed, section 10 gives 140.
        ("strips-miss-stiffener-mode", 123.7, 0.015),
        ("edge-stiffener-hides-column-mode", 146, 0.04),
        ("drawn-girder-taken-as-cold-formed", 3031e6, 0.005),
        ("en-shear-with-flange-restraint", 1723e3, 0.001),
        ("en-shear-with-whole-stiffener", 82.7, 0.001),
        ("no-resistance-for-usual-girder", 7140e6, 0.005),
        ("thick-channel", 9.84e6, 0.001),  # F2.1, with My at the outer fibre.
        ("shear-in-a-compressed-web", 1372e3, 0.001),  # 7.1(5), with no moment in the flanges.
        ("load-astride-light-stiffener", 475e3, 0.001),  # 9.4, with the whole load.
        ("twin-stiffeners-share-a-web", 1773e3 / 2, 0.001),  # 9.4, as one strut.
        ("slender-web-column", 1413e3, 0.001),  # From Euler's load, on curve d.
        ("slender-web-column-strips", 1413e3, 0.001),
        ("slender-web-beam", 4210e6, 0.001),  # From the classical Mcr.
        ("sheeted-stud", 83.7e3, 0.001),  # E2 and E3.2, from one half-wave with a web that bends.
        ("trough-under-a-gradient", 292.8, 0.001),  # Its upper stem, by a Ritz solution.
        ("transverse-stress-that-fades", 46, 0.005),  # As a strut. Shells collapse at about 44.
        ("one-sided-post", 990e3, 0.005),  # With its eccentricity's moment magnified.
    ],
)
def test_values_that_were_once_too_high_or_missing(name, value, tolerance):
    row = governing(cl.load(MODELS / f"{name}.toml"))
    assert row.in_range and row.resistance == approx(value, rel=tolerance)


@pytest.mark.parametrize(
    ("name", "words"),
    [
        ("constant-load-scaled-away-strips", "Resistances left out"),
        ("slender-flats-unmarked", "9.2.1(8)"),
        ("dsm-limits-unchecked", "Table B4.1-1"),
        ("limp-cross-stiffeners", "transverse stiffeners"),
        ("stress-along-cross-stiffeners", "turn the panel"),
        ("drawn-i-held-by-name", 'needs shape = "i"'),
        ("turned-channel", "two axes"),
        ("zed-on-a-token-spring", "two axes"),
        ("zed-with-level-stresses", "two axes"),
        ("stiffener-off-its-bearing", "middle of support.1"),
        ("plan-braced-four-girders", "only one is checked"),
        ("bar-above-web-mode", "buckling of a bar"),
        ("rigid-stiffened-web-under-deck", "a rigid web"),
        ("token-rib-halves-a-subpanel", "too weak"),
        ("unequal-channel", "two axes"),
        ("unequal-zed", "two axes"),
        ("axial-force-on-a-kinked-axis", "axis slopes"),
        ("axial-force-on-a-sloping-axis", "axis slopes"),
        ("plan-bracing-on-a-taper", "axis slopes"),
        ("plan-rotation-at-places-on-a-kink", "may be kinked"),
        ("long-bay-hides-a-limp-stiffener", "9.2.1(5)"),
        ("plate-like-bay-hides-a-limp-stiffener", "9.2.1(5)"),
        ("cross-beam-just-too-light", "9.2.1(5)"),
        ("slender-cross-beam", "9.2.1(5)"),
        ("cross-beam-with-a-token-flange", "9.2.1(5)"),
        ("load-on-a-stool", "beyond its flange"),
        ("long-load-on-a-stool", "beyond its flange"),
        ("load-on-a-stool-as-plates", "beyond its flange"),
        ("twins-braced-as-a-box", "only one is checked"),
        ("three-braces-at-a-kink", "is not straight"),
        ("plan-rotation-along-a-kink", "may be kinked"),
        ("fish-belly-held-below", "is not straight"),
        ("held-above-a-curved-shear-centre", "is not straight"),
    ],
)
def test_models_beyond_the_rules_say_why(name, words):
    result = cl.compare(cl.solve(cl.load(MODELS / f"{name}.toml")))
    assert not any(row.in_range or row.governs for row in result.resistances)
    assert words in " ".join((*result.notes, *(t for r in result.resistances for t in r.remarks)))


@pytest.mark.parametrize(
    "name", ["as4100-beam-slender-web", "as4100-column-curve", "aashto-row-is-not-lrfd"]
)
def test_no_row_bears_the_name_of_a_standard_whose_section_strength_it_lacks(name):
    (row,) = rows(cl.load(MODELS / f"{name}.toml"))
    assert row.source.startswith("EN 1993-1-1:2005, 6.3")


def test_a_flange_that_buckles_marks_no_stiffener_as_unsafe():
    result = cl.compare(cl.solve(cl.load(MODELS / "unsafe-beside-flange-mode.toml")))
    assert result.comparisons and not any(row.unsafe for row in result.comparisons)


def test_a_key_that_no_rule_names_shuts_the_gate():
    class Holed(cl.Web):
        hole: float = 0.0

    Holed.__name__ = "Web"
    for hole in (0.0, 300.0):
        section = i_section().model_copy(update={"web": Holed(depth=1000, thickness=12, hole=hole)})
        (row,) = rows(girder([MOMENT], section))
        assert row.remarks == ("the rule does not cover section.web.hole",) * bool(hole)
        assert row.in_range == row.governs == (not hole)


def test_the_allow_list_names_only_keys_that_exist():
    assert all(
        set(SECTIONS[name].split()) <= set(getattr(cl, name).model_fields) for name in SECTIONS
    )


def test_a_rule_without_a_check_is_never_in_range(monkeypatch):
    monkeypatch.setattr(members, "_CHECKED", "")
    assert rows(girder([MOMENT]))[0].remarks == ("the rule has no independent check",)


def test_a_warning_of_a_lower_factor_shuts_the_gate():
    unplaced, placed = (
        cl.DistributedLoad(intensity=50, **keys) for keys in ({}, {"height": "top"})
    )
    assert governing(girder([placed]))
    assert all("a warning stands" in row.remarks[0] for row in rows(girder([unplaced])))


def test_a_harmless_warning_is_known_by_its_kind_and_not_by_its_words(tmp_path):
    result = cl.solve(girder([wheel(4000, 5e5, 100)]))
    assert [kind_of(text) for text in result.warnings] == ["web under a load"]
    cl.export(result, tmp_path / "girder.critload")
    for same in (
        result,
        cl.load_result(tmp_path / "girder.critload"),
        pickle.loads(pickle.dumps(result)),
    ):
        assert all(row.in_range for row in cl.compare(same).resistances)
    bare = replace(result, warnings=tuple(map(str, result.warnings)))
    assert all("a warning stands" in row.remarks[0] for row in cl.compare(bare).resistances)


def test_a_warning_keeps_its_kind_through_load_cases():
    loads = [MOMENT, wheel(4000, 5e5, 100)]
    cases = [own.model_copy(update={"case": name}) for own, name in zip(loads, "ab", strict=True)]
    result = cl.solve(girder(cases))
    assert [(t[:8], "load.1" in t, kind_of(t)) for t in result.warnings] == [
        ('Case "b"', True, "web under a load")
    ]
    assert cl.compare(result).weakest_case == "b"


@pytest.mark.parametrize(
    ("source", "words"),
    [
        (lambda: girder([cl.PointLoad(at=4000, force=1e5, lateral=1e3)]), "load.0.lateral"),
        (lambda: girder([MOMENT, cl.AxialLoad(force=-1e5)]), "tension"),
        (
            lambda: girder(
                [MOMENT], theory="rigid", segment=[cl.Segment(to=900, depths=(700, 1000))]
            ),
            "tapers",
        ),
        (lambda: panel({"shear": 50}, [flat(1000, 30, 4, "transverse")]), "transverse stiffeners"),
        (lambda: panel({"shear": 50}, bands=[{"from": 0, "to": 500, "thickness": 6}]), "bands"),
    ],
)
def test_what_the_rules_do_not_cover(source, words):
    found = rows(source())
    assert found and all(words in " ".join(row.remarks) and not row.in_range for row in found)


def test_the_steps_can_be_followed_with_a_calculator():
    source = girder([MOMENT], i_section(2000, 12), design=cl.Design(gamma_M1=1.25))
    row = governing(source)
    own = steps(row)
    assert own["αult,k"] == approx(own["W"] * own["fy"] / own["MEd"]) and own["class"] == 4
    assert own["λop"] ** 2 == approx(own["αult,k"] / cl.solve(source).lateral_factor)
    assert own["Φop"] == approx((1 + 0.76 * (own["λop"] - 0.2) + own["λop"] ** 2) / 2)
    assert 1 / own["χop"] == approx(own["Φop"] + math.sqrt(own["Φop"] ** 2 - own["λop"] ** 2))
    assert row.resistance == approx(own["χop"] * own["W"] * FY)
    assert row.utilisation == approx(1.25e9 / row.resistance) == 1e9 / row.design_resistance


def test_constant_loads_count_in_full():
    def column(**keys):
        return governing(girder([cl.AxialLoad(force=3e6, **keys), MOMENT]))

    held = column(constant=True)
    assert held.utilisation == approx(column().utilisation)
    assert held.quantity == "factor on all loads"


def test_a_braced_column_buckles_in_its_plane():
    held = [cl.BeamRestraint(lateral="fixed", twist="fixed", on=on) for on in ("top", "bottom")]
    row = governing(girder([cl.AxialLoad(force=1e6)], i_section(300, 14), 20000, restraint=held))
    area, inertia = 12000 + 280 * 14, (300 * 320**3 - 286 * 280**3) / 12
    slenderness = 20000 / math.pi * math.sqrt(area * FY / (210000 * inertia))
    phi = (1 + 0.34 * (slenderness - 0.2) + slenderness**2) / 2
    assert row.resistance == approx(area * FY / (phi + math.sqrt(phi**2 - slenderness**2)))


def test_a_point_load_needs_no_patch_check_on_a_stiffener():
    load = [cl.PointLoad(at=2000, force=5e5, height="top", length=200)]
    posts = [cl.WebStiffener(at=[0, 2000, 4000], height=150, thickness=15, side="both")]
    bare, stiffened = (rows(girder(load, length=4000, stiffener=own)) for own in ([], posts))
    assert [row.name for row in bare if row.governs] == ["EN 1993-1-5 patch load"]
    assert not any("patch" in row.name for row in stiffened)


def test_a_short_distributed_load_is_a_patch():
    point = cl.PointLoad(at=2000, force=5e5, height="top", length=250)
    spread = cl.DistributedLoad(from_=1875, to=2125, intensity=2000, height="top")
    first, second = (governing(girder([load], length=4000)) for load in (point, spread))
    assert "patch" in second.name and second.resistance == approx(first.resistance)


def test_plates_and_beam_elements_give_one_resistance():
    source = ordinary(2)
    plates = source.model_copy(update={"beam": source.beam.model_copy(update={"theory": "plates"})})
    assert governing(plates).resistance == approx(governing(source).resistance, rel=0.02)


def test_a_patch_load_takes_the_lower_of_the_two_critical_loads():
    def patch(length, thickness):
        edges = {
            own: {"flange": {"width": 250, "thickness": thickness}} for own in ("top", "bottom")
        }
        source = panel({"type": "patch", "force": 1e5, "length": 300}, length=length, edges=edges)
        return governing(source), 1e5 * cl.solve(source).factors[0]

    light, numerical = patch(6000, 11)
    heavy, _ = patch(2000, 40)
    assert light.numerical == approx(numerical) and numerical < 0.9 * 6 * 210000 * 1000 / 1500
    assert heavy.numerical == approx(0.9 * 7.125 * 210000 * 1000 / 1500)
    loaded = 300 + 80 * (1 + math.sqrt(25 + 0.02 * 37.5**2))
    assert heavy.resistance == approx(0.5 * math.sqrt(loaded * 10 * FY * heavy.numerical))


def test_a_long_plate_under_transverse_stress_is_a_column():
    row = governing(panel({"transverse": 10}, length=30000))
    slenderness = math.sqrt(FY / plate_stress(1500, 10))
    phi = (1 + 0.21 * (slenderness - 0.2) + slenderness**2) / 2
    chi = 1 / (phi + math.sqrt(phi**2 - slenderness**2))
    # Its ends are 20 widths apart, so ξ = 0.005, and Winter's curve would give six times as much.
    assert steps(row)["ξz"] == approx((1 + 1 / 400) ** 2 - 1, rel=0.05)
    assert steps(row)["χc,z"] == approx(chi, rel=0.01) and row.resistance < 1.06 * chi * FY


@pytest.mark.parametrize(
    ("radius", "lip", "in_range"), [(0, 18, True), (3, 18, True), (3, 60, False)]
)
def test_direct_strength_keeps_to_its_proportions(radius, lip, in_range):
    channel = cl.Channel(depth=200, width=70, lip=lip, thickness=2, radius=radius)
    (row,) = rows(model(channel, [cl.Actions(Mx=1e6)], {"to": 3000}, material=STEEL))
    assert row.in_range == in_range and row.partial_factor == 1 / 0.9


def ordinary(seed):
    pick = random.Random(seed)
    depth = pick.uniform(900, 2800)
    web = max(round(depth / pick.uniform(90, 170)), 10)
    widths = [pick.uniform(0.22, 0.4) * depth + 100 for _ in range(2)]
    top, bottom = ((width, round(width / pick.uniform(12, 22))) for width in widths)
    length, bays = depth * pick.uniform(10, 18), pick.randint(2, 5)
    loads = [cl.SelfWeight(), cl.DistributedLoad(intensity=pick.uniform(10, 60), height="top")]
    keys = {"restraint": [cl.BeamRestraint(spacing=length / bays, on="top", lateral="fixed")]}
    if pick.random() < 0.5:
        sizes = {"height": depth / 10, "thickness": depth / 100}
        keys["stiffener"] = [cl.WebStiffener(spacing=length / (2 * bays), **sizes)]
    if pick.random() < 0.3:
        light = i_section(depth, web, (top[0], 0.8 * top[1]), (bottom[0], 0.8 * bottom[1]))
        keys["segment"] = [cl.Segment(to=length / 5, section=light)]
    loads = [MOMENT] if pick.random() < 0.2 else loads
    return girder(loads, i_section(depth, web, top, bottom), length, **keys)


def test_nearly_all_ordinary_plate_girders_get_a_resistance():
    assert sum(governing(ordinary(seed)) is not None for seed in range(50)) >= 45


plates = st.tuples(st.integers(200, 500), st.integers(12, 40))
sections = st.tuples(st.integers(400, 1600), st.integers(8, 20), plates, plates)


@settings(max_examples=8)
@given(sections, st.integers(2000, 12000), st.floats(-1, 1), st.sampled_from([0.0, 1e6]))
def test_girders_agree_with_their_mirror_images_and_stay_below_statics(sizes, length, psi, axial):
    depth, web, top, bottom = sizes

    def found(left, right, *flanges):
        loads = [cl.EndMoments(left=left, right=right), cl.AxialLoad(force=axial)]
        return rows(girder(loads, i_section(depth, web, *flanges), length))

    own = found(1e9, psi * 1e9, top, bottom)
    for other in found(psi * 1e9, 1e9, top, bottom), found(-1e9, -psi * 1e9, bottom, top):
        assert [row.utilisation for row in other] == approx([r.utilisation for r in own], rel=3e-3)
    whole = cl.section_properties(i_section(*sizes))
    shear = (1 - psi) * 1e9 / length * math.sqrt(3) / (depth * web)
    statics = FY / max(1e9 / whole.Zx, axial / whole.A, shear)
    assert all(row.partial_factor / row.utilisation <= 1.001 * statics for row in own)


@settings(max_examples=5)
@given(sections, st.integers(3000, 12000))
def test_an_i_is_the_same_as_a_beam_as_strips_and_drawn(sizes, length):
    depth, web, top, bottom = sizes
    points = {"b": (7, 0), "m": (7, depth / 3), "t": (7, depth)}
    walls = [{"through": ["t", "m", "b"], "thickness": web}]
    for name, (width, thickness) in (("t", top), ("b", bottom)):
        points |= {f"{name}{side}": (7 + side * width / 2, points[name][1]) for side in (1, -1)}
        walls += [{"through": [name, f"{name}{side}"], "thickness": thickness} for side in (1, -1)]
    (expected,) = rows(girder([MOMENT], i_section(*sizes), length))
    shape, drawn = (
        rows(model(section, [cl.Actions(Mx=1e9)], {"to": length}, material=STEEL))[0].resistance
        for section in (i_section(*sizes), cl.Section(points=points, plates=walls))
    )
    assert drawn == approx(shape, rel=1e-3)
    # Strips use their own critical load if it is lower. The two theories agree to 3 %.
    assert 0.97 * expected.resistance <= shape <= (1 + 1e-9) * expected.resistance


stress = st.sampled_from([-80, 0, 30, 100])


@settings(max_examples=8)
@given(stress, stress, st.sampled_from([-20, 0, 15]), st.sampled_from([0, 40]), st.integers(8, 30))
def test_panels_agree_with_their_mirror_images_and_stay_below_yield(low, high, across, shear, t):
    def found(pair, sign, places):
        load = {"longitudinal": pair, "transverse": across, "shear": sign * shear}
        return rows(panel(load, [flat(places[0], 70, 8), flat(places[1], 140, 14)], thickness=t))

    own, mirrored = found([low, high], 1, (250, 900)), found([high, low], -1, (1250, 600))
    assert [row.utilisation for row in mirrored] == approx([r.utilisation for r in own], rel=5e-3)
    peak = max(math.sqrt(x**2 + across**2 - x * across + 3 * shear**2) for x in (low, high))
    assert all(row.partial_factor / row.utilisation <= 1.000001 * FY / peak for row in own)


def test_the_terminal_names_what_governs_and_what_is_not_checked():
    path = str(MODELS / "no-resistance-for-usual-girder.toml")
    plain, full = (
        CliRunner().invoke(app, ["compare", path, *own]).stdout for own in ([], ["--steps"])
    )
    assert "governs: utilisation 0.153" in " ".join(plain.split())
    assert "Not checked: bearings" in plain and "--steps" in plain
    assert "χop" in full and "χop" not in plain


def test_a_partial_factor_below_1_is_refused():
    with pytest.raises(cl.InputError, match="gamma_M1"):
        cl.Design(gamma_M1=0.9)


def patch_row(*loads, posts=()):
    flats = cl.WebStiffener(at=[0, *posts, 8000], height=150, thickness=15, side="both")
    found = rows(girder(list(loads), i_section(1500, 10, (450, 30), (450, 30)), stiffener=[flats]))
    return next(row for row in found if "patch" in row.name)


def wheel(at, force, length=None):
    return cl.PointLoad(at=at, force=force, length=length, height="top")


def test_a_patch_is_the_same_in_two_halves():
    halves, whole = patch_row(wheel(3600, 5e5, 800), wheel(4400, 5e5, 800)), wheel(4000, 1e6, 1600)
    assert halves.utilisation == approx(patch_row(whole).utilisation, rel=1e-3)


@pytest.mark.parametrize("apart", [300, 740, 1300])
def test_two_wheels_are_also_checked_as_one_patch_between_their_centres(apart):
    row = patch_row(wheel(4000 - apart / 2, 5e5, 100), wheel(4000 + apart / 2, 5e5, 100))
    assert (steps(row)["ss"], steps(row)["Ed"]) == approx((apart, 1e6))


def test_a_stiffener_at_the_edge_of_a_patch_does_not_take_it():
    beside, under = (patch_row(wheel(4000, 1e6, 600), posts=[z]) for z in (3690, 3710))
    assert under.utilisation == approx(beside.utilisation, rel=0.03)


@settings(max_examples=8)
@given(
    st.sampled_from([{"shear": 25}, {"longitudinal": -200}, {"longitudinal": 30}]),
    st.integers(6, 14),
)
def test_one_more_stress_never_strengthens_a_plate(more, thickness):
    sizes = {"length": 4000, "width": 600, "thickness": thickness}
    alone, both = (governing(panel({"transverse": 20} | own, **sizes)) for own in ({}, more))
    assert both.utilisation >= alone.utilisation * (1 - 1e-9)


FLANGES = {side: {"flange": {"width": 500, "thickness": 40}} for side in ("top", "bottom")}


@pytest.mark.parametrize(
    ("height", "load", "words"),
    [(80, {"shear": 100}, "9.3.3(3)"), (20, {"longitudinal": 100}, "no rule covers")],
)
def test_flanges_do_not_make_weak_transverse_stiffeners_rigid(height, load, words):
    flats = [flat(at, height, 8, "transverse") for at in (1000, 2000)]
    (row,) = rows(panel(load, flats, length=3000, width=2000, thickness=8, edges=FLANGES))
    assert not row.in_range and any(words in text for text in row.remarks)


def test_a_patch_beside_a_transverse_stress_is_out_of_range():
    loads = [{"type": "patch", "force": 1e6, "length": 100}, {"transverse": 110}]
    (row,) = rows(panel(loads, thickness=30, edges=FLANGES))
    assert not row.in_range and any("7.2 is not" in text for text in row.remarks)


def test_the_weakest_case_is_that_with_the_highest_utilisation():
    """Both are as near to their nominal resistances, but a column has the lower φ."""

    def channel(*loads):
        return cl.StripModel(
            material=STEEL,
            section=cl.Channel(depth=200, width=70, lip=20, thickness=2),
            strip=cl.Strip(length=2000),
            load=loads,
        )

    moment, force = (governing(channel(cl.Actions(**{key: 1e3}))).resistance for key in ("Mx", "N"))
    cases = cl.Actions(Mx=moment, case="beam"), cl.Actions(N=0.98 * force, case="column")
    assert cl.compare(cl.solve(channel(*cases))).weakest_case == "column"


def test_a_load_is_no_safer_for_being_a_little_longer():
    def on_top(length):
        span = {"from_": 4000 - length / 2, "to": 4000 + length / 2}
        return patch_row(cl.DistributedLoad(intensity=500, height="top", **span)).utilisation

    assert on_top(3000) == approx(on_top(2900), rel=0.03)  # Two depths are 2940.


def test_a_token_stiffener_under_a_load_governs_as_a_strut():
    """By hand: A = 3185 and I = 1.223e6, so λ = 0.982 and χ = 0.551."""
    ends = cl.WebStiffener(at=[0, 8000], height=200, thickness=20, side="both")
    token = cl.WebStiffener(at=4000, height=62, thickness=6, side="both")
    section = i_section(1500, 10, (450, 30), (450, 30))
    row = governing(girder([wheel(4000, 1.5e6)], section, stiffener=[ends, token]))
    assert "stiffener" in row.name and row.resistance == approx(0.551 * 3185 * FY, rel=0.002)


def test_a_sheeted_purlin_has_no_reserve_beyond_its_free_flanges_buckling():
    purlin = cl.StripModel(
        material=cl.Material(E=210000, nu=0.3, fy=450),
        section=cl.Zed(depth=250, width=60, lip=20, thickness=1.5),
        strip=cl.Strip(length=10000),
        load=[cl.Actions(Mx=-1e6, bending="restrained")],
        restraint=[cl.Restraint(on="top", lateral="fixed", twist="fixed")],
    )
    (row,) = rows(purlin)
    assert not row.in_range and any("sideways" in text for text in row.remarks)


def test_a_thick_insert_under_a_patch_is_not_the_whole_web():
    thin, thick = (i_section(1000, web, (300, 20), (300, 20)) for web in (8, 14))
    plain, mended = (
        next(
            row
            for row in rows(girder([wheel(4000, 5e5, 100)], thin, **keys))
            if "patch" in row.name
        )
        for keys in ({}, {"segment": [cl.Segment(from_=3880, to=4120, section=thick)]})
    )
    assert steps(mended)["FRk"] == approx(steps(plain)["FRk"])


def stiffened_web(height, thickness):
    ends = cl.WebStiffener(at=[0, 4000, 8000], height=220, thickness=30, side="both")
    flats = cl.WebStiffener(at=[2000, 6000], height=height, thickness=thickness)
    section = i_section(2000, 8, (500, 30), (500, 30))
    return rows(girder([wheel(4000, 2e6)], section, stiffener=[ends, flats]))


def test_a_flat_too_thin_to_stay_straight_bounds_no_panel():
    shear = next(row for row in stiffened_web(250, 2) if "shear" in row.name)
    assert steps(shear)["a"] == 4000


def test_a_light_stiffener_must_anchor_the_tension_field():
    """9.3.3(3): it takes the shear beyond the web's critical one."""
    found = steps(next(row for row in stiffened_web(95, 9) if "stiffener" in row.name))
    euler = math.pi**2 * STEEL.E / 10.92 * (8 / 1970) ** 2
    assert found["Vcr"] == approx((5.34 + 4 * (1970 / 2000) ** 2) * euler * 1970 * 8, rel=1e-3)
    assert found["Rk"] == approx(found["NRk"] + found["Vcr"])


@pytest.mark.parametrize("load", [cl.Actions(Vy=1e3), cl.Actions(N=1e7)])
def test_a_box_as_strips_gets_no_resistance_and_is_told_why(load):
    flange = cl.Flange(width=2000, thickness=14)
    box = cl.Box(web=cl.Web(depth=400, thickness=12), top_flange=flange, bottom_flange=flange)
    result = cl.compare(cl.solve(model(box, [load], {"to": 6000}, material=STEEL)))
    assert not result.resistances
    assert any(note.startswith("Resistances left out: they are for an I") for note in result.notes)


@pytest.mark.parametrize(
    ("name", "least"),
    [
        ("wheel-on-tension-flange", 1.424),  # By hand: von Mises and 3.2.3, without the shear.
        ("lateral-among-web-modes", 0.416),  # These two are from plate theory's lateral factor.
        ("rigid-above-distortional", 0.57),
        ("post-that-sways", 1.03),  # These two by curve c, from the critical load of the sway.
        ("ladder-deck-on-bearings", 0.806),
        ("shear-over-a-stepped-pier", 0.968),  # These three by hand: with 6.2.8,
        ("shift-against-the-lighter-flange", 0.756),  # with Weff in the shift's sense,
        ("patch-on-a-swaying-flange", 1.028),  # and with the sway's load as Fcr.
        ("patch-on-a-beam-column", 1.016),  # Eq. 7.2, with the moment times tan(u)/u.
        ("lug-on-a-slender-girder", 0.886),  # Von Mises on the effective section,
        ("hanger-on-a-strut", 0.743),  # with its effective area,
        ("hanger-on-an-unequal-strut", 0.726),  # with the shift of its centroid,
        ("hanger-on-plan-braced-twins", 0.48),  # with the tension that the bracing adds,
        ("hanger-at-a-bare-tip", 0.996),  # and with the load spread to one side.
        ("two-elements", 0.553),  # With the lateral factor of a fine mesh.
        ("patch-against-the-given-bending", 0.911),  # Eq. 7.2, with the stresses by statics.
    ],
)
def test_utilisations_that_were_once_too_low(name, least):
    assert least <= governing(cl.load(MODELS / f"{name}.toml")).utilisation < 1.15 * least


def test_a_long_plate_as_strips_buckles_in_its_plane():
    plate, load = cl.FlatPlate(width=500, thickness=6), [cl.Stress(at=10)]
    edges = [cl.Restraint(on=on, lateral="fixed") for on in ("top", "bottom")]
    (row,) = rows(model(plate, load, {"to": 10000}, material=STEEL, restraint=edges))
    euler = math.pi**2 * STEEL.E * 500**2 / (12 * 10000**2) / 10
    assert not row.in_range and f"in its own plane, at {euler:.4g}" in row.remarks[0]


def test_the_curves_of_rolled_beams_are_not_for_slender_girders():
    design = cl.Design(lateral_curves="rolled")
    stocky, slender = (
        governing(girder([MOMENT], i_section(depth, 12), design=design)) for depth in (500, 2000)
    )
    assert (stocky.source[-7:], slender.source[-7:]) == ("6.3.2.3", "6.3.2.2")


def test_a_load_on_one_stiffener_is_not_also_on_its_neighbour():
    stout = cl.WebStiffener(at=[0, 4000, 8000], height=180, thickness=20, side="both")
    light = cl.WebStiffener(at=4400, height=110, thickness=10)
    found = rows(girder([wheel(4000, 1e6, 200)], stiffener=[stout, light]))
    assert not any("stiffener" in row.name for row in found)


def test_light_ribs_give_no_reserve_to_a_strut_across_the_panel():
    """Under σz, the plate on each side of the stout rib buckles as a column."""
    sizes, stout = {"length": 5000, "width": 2400, "thickness": 12}, flat(1200, 260, 26)
    ribbed = governing(panel({"transverse": 30}, [stout, flat([600, 1800], 90, 9)], **sizes))
    slenderness = math.sqrt(FY / ribbed.numerical)
    phi = (1 + 0.21 * (slenderness - 0.2) + slenderness**2) / 2
    assert ribbed.resistance == approx(FY / (phi + math.sqrt(phi**2 - slenderness**2)), rel=1e-3)


@pytest.mark.parametrize("name", ["tendon-sways-among-web-modes", "tension-flange-sways"])
def test_the_number_of_modes_does_not_move_a_resistance(name):
    source = cl.load(MODELS / f"{name}.toml")
    one, many = (governing(source.model_copy(update={"modes": count})) for count in (1, 25))
    assert one.resistance == approx(many.resistance, rel=2e-3)
    assert steps(one)["αcr,op"] <= steps(one)["αsway"]
    if name.startswith("tendon"):  # The other has no lateral factor of its own.
        assert steps(one)["αcr,op"] < 0.7 * cl.solve(source).lateral_factor


def test_a_deck_is_not_taken_to_clamp_the_stiffeners():
    source = cl.load(MODELS / "stiffeners-under-deck.toml")
    assert any("clamps the web stiffeners" in text for text in cl.solve(source).assumptions)
    assert 0.95 < steps(governing(source))["αcr,op"] / 3.385 < 1  # By CalculiX.


@pytest.mark.parametrize("theory", ["rigid", "distortional"])
@pytest.mark.parametrize(
    ("name", "by_calculix"),
    [("bearing-clamps-its-stiffener", 2.091), ("anchor-on-a-bare-web", 12.52)],
)
def test_a_joint_that_beam_elements_make_too_stiff(name, by_calculix, theory):
    source = cl.load(MODELS / f"{name}.toml")
    settings = source.beam.model_copy(update={"theory": theory})
    result = cl.solve(source.model_copy(update={"beam": settings}))
    (warning,) = (text for text in result.warnings if kind_of(text) == "rigid joint")
    assert factor_of(warning) == approx(by_calculix, rel=0.06)  # From the first mesh.
    assert 0.98 < steps(cl.compare(result).resistances[0])["αcr,op"] / by_calculix < 1


def test_an_axial_force_adds_no_shear_to_a_taper_about_a_level_axis():
    row = governing(cl.load(MODELS / "axial-force-on-a-level-taper.toml"))
    assert "shear" in row.name and steps(row)["VEd"] == approx(500e3 * 4500 / 6000, rel=1e-3)


def test_the_critical_factor_follows_from_the_steps_before_it():
    row = governing(cl.load(MODELS / "lateral-among-web-modes.toml"))
    symbols = [step.symbol for step in row.steps]
    bounds = row.steps[symbols.index("αlat") : symbols.index("αcr,op")]
    assert len(bounds) > 3 and steps(row)["αcr,op"] == min(step.value for step in bounds)


def test_a_post_at_a_step_in_the_web_is_the_same_from_either_end():
    left, right = (
        governing(cl.load(MODELS / f"web-steps-at-a-pier{side}.toml")) for side in ("", "-mirrored")
    )
    assert left.utilisation == approx(right.utilisation, rel=1e-6)
    assert steps(left)["A"] == approx(2 * 130 * 14 + 30 * math.sqrt(235 / FY) * 12**2)


def test_a_post_anchors_the_greatest_shear_of_its_panels():
    row = governing(cl.load(MODELS / "tension-field-under-a-falling-shear.toml"))
    clear = 2000 - 45
    assert "stiffener" in row.name and steps(row)["VEd"] == approx(130 * (10000 - clear / 2))


def test_a_post_counts_no_thick_web_beyond_a_step():
    assert steps(governing(cl.load(MODELS / "web-steps-near-a-post.toml")))["tw"] == 12


@pytest.mark.parametrize(("least", "collapse"), [(112.5, 116), (75, 130), (0, 159)])
def test_a_gradient_gives_separate_struts_no_reserve(least, collapse):
    """The collapse loads are CalculiX's, with plasticity and a bow of 1/400 of the length."""
    source = cl.load(MODELS / "wide-flange-under-a-gradient.toml")
    load = {"type": "stress", "longitudinal": [least, 150]}
    assert 0.8 < governing(source.model_copy(update={"load": [load]})).resistance / collapse < 1


def test_plates_warn_that_a_load_above_the_flange_does_not_press_on_the_web():
    source = cl.load(MODELS / "load-on-a-stool-as-plates.toml")
    on_top = source.model_copy(
        update={"load": [source.load[0].model_copy(update={"height": "top"})]}
    )
    result, pressed = cl.solve(source), cl.solve(on_top)
    (warning,) = (text for text in result.warnings if kind_of(text) == "load on an arm")
    assert factor_of(warning) == approx(pressed.factors[0], rel=0.03)
    assert any("on an arm" in text for text in result.assumptions)
    assert not any("in figures" in text for text in (*pressed.warnings, *pressed.assumptions))


@pytest.mark.parametrize("theory", ["distortional", "plates"])
def test_each_girder_under_plan_bracing_is_checked(theory, tmp_path):
    source = cl.load(MODELS / "twins-with-warren-bracing.toml")
    settings = source.beam.model_copy(update={"theory": theory})
    result = cl.solve(source.model_copy(update={"beam": settings}))
    cl.export(result, tmp_path / "twins.critload")
    shears = [abs(own.shear).max() / result.factors[0] for own in result.diagrams]
    assert max(shears) > 1.015 * min(shears)
    for same in cl.load_result(tmp_path / "twins.critload"), replace(result, diagrams=()):
        row = next(row for row in cl.compare(same).resistances if "shear" in row.name)
        assert steps(row)["VEd"] == approx(max(shears), rel=1e-3)


def test_the_torsion_of_troughs_is_no_reserve():
    """CalculiX's shells collapse at 196 MPa, with a bow of 1/400 of the width."""
    assert 0.75 < governing(cl.load(MODELS / "shallow-troughs.toml")).resistance / 196 < 1


def test_a_lower_critical_load_never_raises_a_patchs_resistance():
    sizes = {"web_depth": 1700, "web_thickness": 18, "flange_width": 330, "flange_thickness": 24}
    keys = sizes | {"bearing": 42, "spacing": 860, "E": 210000, "fy": FY}
    critical = [1e6 * step for step in range(1, 12)]
    found = cl.formulas.en1993_patch_resistance(**keys, critical=critical).resistance.tolist()
    assert found == sorted(found) and found[0] < found[-1]


@pytest.mark.parametrize(
    ("name", "transverse"),
    [  # 3.2.3 by hand. The hanger pulls on a compressed flange, and the others press on a tie.
        ("jack-under-a-span", 550e3 / (150 * 14)),
        ("hanger-beside-a-pier", -1300e3 / (160 * 20)),
        ("track-beside-a-pier", 900 * 575 / (625 * 14)),
    ],
)
def test_the_edge_of_a_web_yields_under_stresses_of_opposite_signs(name, transverse):
    row = governing(cl.load(MODELS / f"{name}.toml"))
    sx, sz, shear = (steps(row)[symbol] for symbol in ("σx", "σz", "τ"))
    assert sz == approx(transverse, rel=0.05) and sx * sz < 0 < shear
    assert row.utilisation == approx(1.1 * math.sqrt(sx**2 + sz**2 - sx * sz + 3 * shear**2) / FY)
