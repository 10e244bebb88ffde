import math

import numpy as np
import pytest
from builders import CHANNEL, GIRDER, SIMPLE_EDGES, model
from pytest import approx

import critload as cl


def places(section, *names):
    midline = section.midline()
    return [complex(midline.points[midline.names[name]]) for name in names]


def stiffened(**keys):
    stiffener = cl.Stiffener(at=800, height=95, thickness=8, **keys)
    return GIRDER.model_copy(update={"stiffener": [stiffener]})


@pytest.mark.parametrize(
    ("section", "lips"),
    [
        (CHANNEL, {"bottom_lip": 70 + 18j, "top_lip": 70 + 182j}),
        (
            cl.Zed(
                depth=200, width=70, bottom_width=60, lip=10 * 2**0.5, lip_angle=45, thickness=2
            ),
            {"bottom_lip": -70 + 10j, "top_lip": 80 + 190j},
        ),
        (
            cl.Angle(depth=90, width=60, lip=10, thickness=2),
            {"right_lip": 60 + 10j, "top_lip": 10 + 90j},
        ),
        (
            cl.Hat(depth=50, width=40, opening=60, brim=20, lip=8, thickness=1),
            {"left_lip": -50 + 8j, "right_lip": 50 + 8j, "top_left": -20 + 50j},
        ),
    ],
)
def test_lips_turn_inward(section, lips):
    assert places(section, *lips) == approx(list(lips.values()))


@pytest.mark.parametrize("radius", [3, 18])
def test_rounded_corners_shorten_the_sheet(radius):
    rounded = CHANNEL.model_copy(update={"radius": radius})
    length = 200 + 2 * 70 + 2 * 18 - 4 * radius * (2 - math.pi / 2)
    assert approx(2 * length) == cl.section_properties(rounded).A
    assert places(rounded, "bottom") == approx([radius * (1 - 0.5**0.5) * (1 + 1j)])


def test_a_fully_rounded_box_is_a_tube():
    wall = cl.Flange(width=200, thickness=3)
    box = cl.Box(
        web=cl.Web(depth=200, thickness=3), top_flange=wall, bottom_flange=wall, radius=100
    )
    assert cl.section_properties(box).Iy == approx(math.pi * 100**3 * 3, rel=2e-6)


@pytest.mark.parametrize(
    ("keys", "area", "tips"),
    [
        ({}, 800, {"stiffener1_tip": 100 + 800j}),
        ({"side": "left"}, 800, {"stiffener1_tip": -100 + 800j}),
        ({"side": "both"}, 1600, {"stiffener1_other_tip": 100 + 800j}),
        (
            {"shape": "tee", "flange_width": 60, "flange_thickness": 10},
            1400,
            {"stiffener1_tip_a": 100 + 770j},
        ),
        ({"shape": "angle", "flange_width": 50}, 1200, {"stiffener1_tip_b": 100 + 850j}),
        ({"shape": "trough", "flange_width": 50, "opening": 200}, 2400, {"stiffener1_b": 900j}),
    ],
)
def test_web_stiffeners(keys, area, tips):
    section = stiffened(**keys)
    assert approx(28000 + area) == cl.section_properties(section).A
    assert places(section, *tips) == approx(list(tips.values()))


def test_a_deck_spaces_its_stiffeners_evenly_below_it():
    deck = cl.Deck(
        width=900, thickness=10, stiffener=[cl.Stiffener(count=2, height=95, thickness=8)]
    )
    assert places(deck, "stiffener1_tip", "stiffener2_tip") == approx([300 - 100j, 600 - 100j])


def test_a_trapezoidal_box_has_its_stiffeners_inside():
    box = cl.Box(
        web=cl.Web(depth=400, thickness=10),
        top_flange=cl.Flange(width=1200, thickness=10),
        bottom_flange=cl.Flange(width=600, thickness=10),
        overhang=150,
        stiffener=[
            cl.Stiffener(on=on, count=1, height=45, thickness=6) for on in ("top", "bottom", "webs")
        ],
    )
    tips = places(box, *(f"stiffener{number}_tip" for number in (1, 2, 3, 4)), "left_tip")
    assert tips == approx([50j, 410 + 230j, 350j, -410 + 230j, -750 + 400j])
    assert approx(10 * (1500 + 600 + 1000) + 4 * 300) == cl.section_properties(box).A


def test_two_stresses_define_a_gradient_over_a_shape():
    mesh = cl.solve(model(stiffened(), [cl.Stress(at={"top": 60, "bottom": -40})], [900])).mesh
    assert mesh.stress == approx(mesh.nodes[mesh.strips, 1] / 10 - 40)


def test_stress_is_linear_between_named_points_around_corners():
    points = {"a": (0, 100), "b": (0, 0), "c": (100, 0)}
    plate = cl.Plate(through=list("abc"), thickness=1, radius=20, strips=40)
    load = cl.Stress(at={"a": 0, "b": 50, "c": 100})
    mesh = cl.solve(model(cl.Section(points=points, plates=[plate]), [load], [100])).mesh
    widths = np.linalg.norm(np.diff(mesh.nodes[mesh.strips], axis=1)[:, 0], axis=1)
    assert mesh.stress[:, 1] == approx(100 * np.cumsum(widths) / widths.sum(), rel=1e-4)


def test_actions_strain_mixed_materials_alike():
    web = GIRDER.web.model_copy(update={"material": "soft"})
    section = GIRDER.model_copy(update={"web": web})
    mixed = model(
        section, [cl.Actions(N=23000)], [900], materials={"soft": cl.Material(E=105000, nu=0.3)}
    )
    mesh = cl.solve(mixed).mesh
    assert mesh.stress[:, 0] == approx(np.where(mesh.thickness == 10, 0.5, 1))


def test_a_plate_buckles_with_its_own_material():
    plate = cl.Plate(through=["bottom", "top"], thickness=10, material="soft")
    section = cl.Section(points={"bottom": (0, 0), "top": (0, 1000)}, plates=[plate])
    materials = {"soft": cl.Material(E=70000, nu=0.25)}
    soft = model(section, [cl.Stress(at=1)], [1000], materials=materials, restraint=SIMPLE_EDGES)
    expected = 4 * math.pi**2 * 70000 / (12 * (1 - 0.25**2)) / 100**2
    assert cl.solve(soft).factors[0] == approx(expected, rel=1e-4)
