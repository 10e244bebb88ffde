"""Expected formula values are worked out here from the sources' equations."""

import math

import pytest
from builders import CANTILEVER, GIRDER, UNIFORM_MOMENT, beam, i_section
from hypothesis import given, settings
from hypothesis import strategies as st

import critload as cl

E, G, FY, LENGTH = 210000, 210000 / 2.6, 355, 12000
STEEL = cl.Material(E=E, nu=0.3, fy=FY)
EQUAL = i_section()
IY, J, FLANGE = 9e7, (600 * 20**3 + 1000 * 10**3) / 3, 4.5e7
IX = 6000 * 1000**2 / 2 + 10 * 1000**3 / 12
SPREAD = cl.DistributedLoad(intensity=1)


def compared(load, section=EQUAL, **keys):
    return cl.compare(cl.solve(beam(load, section, **{"material": STEEL} | keys)))


def rows(*arguments, **keys):
    return {row.name: row for row in compared(*arguments, **keys).comparisons}


def uniform_moment(length):
    lateral = math.pi**2 * E * IY / length**2
    return lateral * math.sqrt(1000**2 / 4 + G * J / lateral)


def moment_at(flange_force):
    return flange_force / 6000 * IX / 500


def test_uniform_moment():
    found = rows(UNIFORM_MOMENT)
    exact = found["Mcr under uniform moment"]
    assert exact.formula == pytest.approx(uniform_moment(LENGTH))
    assert exact.ratio == pytest.approx(exact.formula / exact.numerical)
    assert (exact.quantity, exact.unit, exact.in_range, exact.unsafe) == (
        "sagging moment",
        "N·mm",
        True,
        False,
    )
    ry = math.sqrt(IY / 22000)
    slenderness = LENGTH / ry * (1 + (LENGTH * 20 / (ry * 1020)) ** 2 / 20) ** -0.25
    assert found["BS 5400 λLT"].formula == pytest.approx(math.pi**2 * E * 8.5e6 / slenderness**2)
    strut = moment_at(math.pi**2 * E * FLANGE / LENGTH**2)
    assert found["AASHTO flange as a strut"].formula == pytest.approx(strut)


@pytest.mark.parametrize(
    ("load", "eta"),
    [
        (SPREAD, 0.94),
        (cl.DistributedLoad(intensity=1, height="top"), 0.94 * 1.2),
        (cl.DistributedLoad(intensity=-1, height="bottom"), 0.94 * 1.2),
        (cl.DistributedLoad(intensity=1, height="bottom"), 0.94),
        (cl.PointLoad(at=9000, force=1), 0.83),
        (cl.PointLoad(at=5000, force=1), 1),
        (cl.EndMoments(left=0.5, right=-1), 0.65),
    ],
)
def test_slenderness_factors_follow_the_loads(load, eta):
    plain = rows(UNIFORM_MOMENT)["BS 5400 λLT"].formula
    assert rows(load)["BS 5400 λLT"].formula == pytest.approx(plain / eta**2, rel=2e-3)


@settings(max_examples=12)
@given(st.sampled_from([1, -1]), st.floats(-600, 600), st.floats(0.2, 0.8), st.floats(0, 2))
def test_three_factors_bound_any_simple_span(sign, height, place, share):
    loads = [
        cl.PointLoad(at=place * LENGTH, force=sign * 1e4, height=height),
        cl.DistributedLoad(intensity=sign * share, to=8000, height="centroid"),
    ]
    assert 0.998 < rows(loads, GIRDER)["Three-factor Mcr"].ratio < 1.2


def test_braces_make_bays_only_where_they_hold_the_compressed_flange():
    brace = cl.BeamRestraint(on="top", at=4000, lateral="fixed")
    braced = rows(UNIFORM_MOMENT, restraint=[brace])["Mcr under uniform moment"]
    assert (braced.formula, braced.in_range) == (pytest.approx(uniform_moment(8000)), True)
    hogging = rows(cl.EndMoments(left=-1, right=-1), restraint=[brace])["Mcr under uniform moment"]
    assert (hogging.formula, hogging.in_range) == (pytest.approx(uniform_moment(LENGTH)), False)


@pytest.mark.parametrize(
    "supports",
    [["fork", "fork"], ["fixed", "fork"], ["fixed", "fixed"], ["fixed"]],
    ids=str,
)
@pytest.mark.parametrize("section", [GIRDER, cl.Angle(depth=200, width=120, thickness=8)])
def test_columns(supports, section):
    held = [cl.Support(at=at, type=kind) for at, kind in zip((0, 4000), supports, strict=False)]
    found = rows(cl.AxialLoad(force=1), section, length=4000, support=held)
    assert found["Column load, with twist"].ratio == pytest.approx(1, abs=3e-3)


def test_a_tendon_on_unequal_flanges():
    row = rows(cl.BeamTendon(force=1, eccentricity=300), GIRDER)["Beam-column load"]
    assert (row.quantity, row.ratio) == ("tendon force", pytest.approx(1, abs=2e-3))


def test_a_squat_beam_column_buckles_in_its_plane():
    squat = i_section(100, 20, (400, 30), (400, 30))
    row = rows(cl.BeamTendon(force=1, eccentricity=20), squat)["Beam-column load"]
    assert row.ratio == pytest.approx(1, abs=2e-3)


def test_a_brace_that_lets_a_tee_twist_is_no_fork():
    tee = cl.Tee(web=cl.Web(depth=300, thickness=12), top_flange=cl.Flange(width=200, thickness=15))
    for twist in (None, "fixed"):
        brace = cl.BeamRestraint(on="top", at=6000, lateral="fixed", twist=twist)
        assert rows(SPREAD, tee, restraint=[brace])["Three-factor Mcr"].in_range == bool(twist)


def test_the_flange_strut_is_for_bending():
    assert not rows(cl.AxialLoad(force=1))["AASHTO flange as a strut"].in_range


def test_a_load_that_only_topples_a_bearing():
    supports = [cl.Support(at=at, twist=1e9) for at in (0, LENGTH)]
    result = compared(cl.PointLoad(at=0, force=1, height="top"), support=supports)
    assert (bool(result.factors), result.comparisons, result.resistances) == (True, (), ())


def test_u_frames_and_springs_hold_the_flange():
    frames = cl.UFrame(spacing=1000, post_inertia=1e5, cross_beam_inertia=1e7, width=5000)
    stiffness = 1 / (1000 * (1e9 / (3 * E * 1e5) + 1e6 * 5000 / (2 * E * 1e7)))
    waves = [LENGTH / count for count in range(1, 9)]
    force = min(math.pi**2 * E * FLANGE / w**2 + stiffness * (w / math.pi) ** 2 for w in waves)
    for keys in (
        {"u_frame": [frames]},
        {"restraint": [cl.BeamRestraint(on="top", lateral=stiffness)]},
        {"restraint": [cl.BeamRestraint(on="top", spacing=1000, lateral=1000 * stiffness)]},
    ):
        found = rows(UNIFORM_MOMENT, **keys)
        assert set(found) - {"Winter's lateral bracing"} == {"Flange on elastic restraints"}
        assert found["Flange on elastic restraints"].formula == pytest.approx(moment_at(force))
    one = rows(UNIFORM_MOMENT, restraint=[cl.BeamRestraint(on="top", at=6000, lateral=200)])
    force = math.pi**2 * E * FLANGE / LENGTH**2 + 400 * LENGTH / math.pi**2
    assert one["Flange on one spring"].formula == pytest.approx(moment_at(force))


def test_a_u_frame_is_out_of_range_beside_a_rigid_web():
    deck = [cl.BeamRestraint(on="top", lateral="fixed", twist=1e5)]
    hogging = cl.EndMoments(left=-1, right=-1)
    assert rows(hogging, restraint=deck, theory="distortional")["U-frame, corrected"].in_range
    assert not rows(hogging, restraint=deck)["U-frame, corrected"].in_range
    for theory in ("distortional", "rigid"):
        resistance = compared(hogging, restraint=deck, theory=theory).resistances[0]
        assert resistance.in_range == (theory == "distortional")


@pytest.mark.parametrize("mirrored", [False, True])
@pytest.mark.parametrize("sign", [1, -1])
def test_an_overhang_either_way_round_and_either_way_up(mirrored, sign):
    def overhang(section, places, tip, force, height):
        load = cl.PointLoad(at=tip, force=force, height=height)
        found = rows(load, section, support=[cl.Support(at=at) for at in places])
        return {name: row.formula for name, row in found.items()}

    plain = overhang(GIRDER, (0, 8000), LENGTH, 1, "top")
    flipped = i_section(top=(400, 30)) if sign < 0 else GIRDER
    places, tip = ((4000, LENGTH), 0) if mirrored else ((0, 8000), LENGTH)
    assert len(plain) == 3
    assert overhang(flipped, places, tip, sign, "top" if sign > 0 else "bottom") == pytest.approx(
        plain
    )


@pytest.mark.parametrize(("height", "factor"), [("shear-centre", 0.8), ("top", 1.4)])
def test_a_cantilever_takes_its_effective_length(height, factor):
    load = cl.PointLoad(at=LENGTH, force=1, height=height)
    row = rows(load, support=CANTILEVER)["BS 5400 λLT of a cantilever"]
    span = rows(UNIFORM_MOMENT, length=factor * LENGTH)["BS 5400 λLT"]
    assert (row.formula, row.in_range) == (pytest.approx(span.formula), True)
    assert not rows(SPREAD, support=CANTILEVER)["BS 5400 λLT of a cantilever"].in_range


def test_soft_supports():
    narrow = cl.SectionConstants(A=1e4, Ix=1e10, Iy=1e6, J=2e6, Iw=0)
    supports = [cl.Support(at=at, twist=1e9, height="shear-centre") for at in (0, LENGTH)]
    found = rows(cl.PointLoad(at=6000, force=1), narrow, support=supports)
    rigid = 1.36593 * math.pi / LENGTH * math.sqrt(E * 1e6 * G * 2e6)
    assert list(found) == ["Mcr less Flint's loss"]
    expected = rigid * (1 - 4 * G * 2e6 / (3 * LENGTH * 1e9))
    assert found["Mcr less Flint's loss"].formula == pytest.approx(expected, rel=1e-5)


@pytest.mark.parametrize(
    "keys",
    [
        {"restraint": [cl.BeamRestraint(warping=1e9)]},
        {"restraint": [cl.BeamRestraint(on="top", to=5000, lateral="fixed")]},
        {"restraint": [cl.BeamRestraint(on="top", lateral=0.1, plan_rotation=1e4)]},
        {"restraint": [cl.BeamRestraint(on=100, at=5000, lateral=1e3)]},
        {"support": [cl.Support(at=0), cl.Support(at=LENGTH, lateral=1e3)]},
        {"support": [cl.Support(at=1000), cl.Support(at=11000)]},
        {"segment": [cl.Segment(to=4000, depths=(700, 1000))]},
        {"closure": [cl.Closure(between=("top_left", "bottom_left"), thickness=0.1)]},
        {"section": cl.Zed(depth=200, width=70, thickness=3)},
        {"material": cl.Material(E=E, nu=0.3, E_transverse=E / 2, G=G)},
    ],
    ids=lambda keys: next(iter(keys)),
)
def test_what_no_formula_describes_is_never_in_range(keys):
    result = compared(SPREAD, **keys)
    assert not any(row.in_range for row in result.comparisons)
    assert result.comparisons or any("left out" in note for note in result.notes)


def test_a_local_mode_puts_member_formulas_out_of_range():
    found = rows(UNIFORM_MOMENT, i_section(web=5), length=3000, theory="distortional")
    assert found["Mcr under uniform moment"].unsafe
    assert not found["Mcr under uniform moment"].in_range
    stress = 0.9 * E * 36 / 200**2
    modulus = (3e9 + 5e9 / 12) / 500
    assert found["AASHTO web bend-buckling"].formula == pytest.approx(stress * modulus)


def test_resistances_of_a_compact_beam():
    result = compared(UNIFORM_MOMENT, i_section(500, 12), length=6000)
    # Even a rigid model's is from the web that distorts, which is a little weaker.
    critical = cl.solve(beam(UNIFORM_MOMENT, i_section(500, 12), 6000, "distortional")).factors[0]
    plastic = FY * (6000 * 500 + 12 * 480**2 / 4)
    slenderness = math.sqrt(plastic / critical)
    phi = (1 + 0.49 * (slenderness - 0.2) + slenderness**2) / 2
    found = {row.name: row for row in result.resistances}
    chi = 1 / (phi + math.sqrt(phi**2 - slenderness**2))
    assert found["EN 1993-1-1 beam, curve c"].resistance == pytest.approx(chi * plastic)
    assert all(row.numerical == pytest.approx(critical) for row in result.resistances)


def test_a_short_slender_girder_reaches_only_its_effective_modulus():
    section = i_section(1512, 10, (250, 12), (250, 12))
    result = compared(
        UNIFORM_MOMENT, section, length=300, material=cl.Material(E=E, nu=0.3, fy=350)
    )
    gross = (250 * 1524**3 - 240 * 1500**3) / 12 / 762
    # El-Mahdy and Abu-Hamd's girder, whose recomputed Seff/Sg is 0.864.
    assert result.resistances[0].resistance == pytest.approx(0.864 * gross * 350, rel=1e-3)


def test_the_weakest_section_sets_a_stepped_girders_resistance():
    light = cl.Segment(to=6000, section=i_section(top=(200, 12), bottom=(200, 12)))
    result, plates = (
        compared(cl.EndMoments(left=0.8, right=1), segment=[light], theory=theory)
        for theory in ("distortional", "plates")
    )
    lesser = min(result.factors[0], plates.factors[0])
    assert result.resistances[0].numerical == pytest.approx(0.9 * lesser, rel=1e-3)


@pytest.mark.parametrize("load", ["moment", "axial", "tendon"])
@pytest.mark.parametrize(
    ("units", "newtons", "millimetres"), [("kN-m", 1e3, 1e3), ("kip-in", 4448.2216152605, 25.4)]
)
def test_ratios_do_not_depend_on_the_units(load, units, newtons, millimetres):
    def ratios(units, force, size):
        stress = force / size**2
        loads = {
            "moment": cl.EndMoments(left=1e8 / force / size, right=0),
            "axial": cl.AxialLoad(force=1e5 / force),
            "tendon": cl.BeamTendon(force=1e5 / force, eccentricity=200 / size),
        }
        flange = 300 / size, 41 / size
        result = compared(
            loads[load],
            i_section(700 / size, 12 / size, flange, flange),
            length=LENGTH / size,
            material=cl.Material(E=E / stress, nu=0.3, fy=FY / stress),
            units=units,
        )
        assert result.resistances
        resisted = {row.name: row.resistance / row.numerical for row in result.resistances}
        return resisted | {row.name: row.ratio for row in result.comparisons}

    assert ratios(units, newtons, millimetres) == pytest.approx(ratios("N-mm", 1, 1), rel=1e-3)


def test_missing_resistances_are_explained():
    for keys, words in (
        ({"material": cl.Material(E=E, nu=0.3)}, "`fy`"),
        ({"units": "consistent"}, "`units`"),
    ):
        result = compared(UNIFORM_MOMENT, **keys)
        assert not result.resistances
        assert any(words in note for note in result.notes)
