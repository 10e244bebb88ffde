"""Section constants against thin-walled closed forms."""

import cmath
import math

import pytest
from builders import GIRDER, model, sections
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx

import critload as cl
from critload import section_properties


def test_monosymmetric_i():
    p = section_properties(GIRDER)
    top, bottom, web, h = 6000, 12000, 10000, 1000
    centroid = (top * h + web * h / 2) / (top + bottom + web)
    above, top_iy, bottom_iy = h - centroid, 20 * 300**3 / 12, 30 * 400**3 / 12
    ix = top * above**2 + bottom * centroid**2 + 10 * (above**3 + centroid**3) / 3
    shear_centre = h * top_iy / (top_iy + bottom_iy)
    wagner = above * (top_iy + top * above**2) - centroid * (bottom_iy + bottom * centroid**2)
    wagner += 10 * (above**4 - centroid**4) / 4
    assert (p.A, p.Ix, p.Iy, p.Ixy) == approx((28000, ix, top_iy + bottom_iy, 0))
    assert (*p.centroid, *p.shear_centre) == approx((0, centroid, 0, shear_centre))
    assert (p.Wx_top, p.Wx_bottom, p.Wy_left) == approx((ix / above, ix / centroid, p.Iy / 200))
    assert approx((300 * 20**3 + 400 * 30**3 + 1000 * 10**3) / 3) == p.J
    assert p.Iw == approx(h**2 * top_iy * bottom_iy / (top_iy + bottom_iy))
    assert (p.beta_x, p.beta_y) == approx((wagner / ix - 2 * (shear_centre - centroid), 0))
    # The plastic axis lies 200 above the bottom flange.
    assert p.Zx == approx(bottom * 200 + top * 800 + 10 * (200**2 + 800**2) / 2)
    assert p.Zy == approx((20 * 300**2 + 30 * 400**2) / 4)


def test_plastic_axis_in_a_flange():
    tee = cl.Tee(
        web=cl.Web(clear_depth=90, thickness=5), top_flange=cl.Flange(width=200, thickness=20)
    )
    p = section_properties(tee)
    assert (p.Zx, p.Iw, *p.shear_centre) == approx((5 * 100**2 / 2, 0, 0, 100))


def test_channel():
    h, b, t = 200, 70, 2
    p = section_properties(cl.Channel(depth=h, width=b, thickness=t))
    assert p.shear_centre == approx((-3 * b**2 / (6 * b + h), h / 2))
    assert p.Iw == approx(t * b**3 * h**2 / 12 * (3 * b + 2 * h) / (6 * b + h))


def test_zed():
    h, b, t = 200, 70, 2
    p = section_properties(cl.Zed(depth=h, width=b, thickness=t))
    assert p.Ixy == approx(t * b**2 * h / 2)
    assert math.tan(2 * math.radians(p.principal_angle)) == approx(-2 * p.Ixy / (p.Ix - p.Iy))
    assert p.Iw == approx(t * b**3 * h**2 / 12 * (b + 2 * h) / (2 * b + h))


def test_equal_angle():
    p = section_properties(cl.Angle(depth=100, width=100, thickness=3))
    assert (p.I1, p.I2, p.principal_angle) == approx((100**3, 100**3 / 4, 45))
    assert (*p.shear_centre, p.Iw, p.beta_1, p.beta_2) == approx((0, 0, 0, 0, 100 * 2**0.5))


def test_box_and_tube():
    b, h, tf, tw = 600, 400, 12, 8
    flange = cl.Flange(width=b, thickness=tf)
    box = cl.Box(web=cl.Web(depth=h, thickness=tw), top_flange=flange, bottom_flange=flange)
    p = section_properties(box)
    bredt = 2 * b**2 * h**2 / (b / tf + h / tw)
    assert approx(bredt + 2 * (b * tf**3 + h * tw**3) / 3) == p.J
    p = section_properties(box.model_copy(update={"web": cl.Web(depth=h, thickness=tf)}))
    assert p.Iw == approx(tf * b**2 * h**2 * (b - h) ** 2 / (24 * (b + h)))

    r, t = 250, 5
    p = section_properties(cl.Tube(diameter=2 * r, thickness=t))
    ring = 2 * math.pi * r * t
    expected = ring, ring * r**2 / 2, ring * (r**2 + t**2 / 3), 4 * r**2 * t
    assert (p.A, p.Ix, p.J, p.Zx) == approx(expected, rel=2e-6)


def test_two_unequal_cells():
    points = {
        "a": (0, 0),
        "b": (100, 0),
        "c": (300, 0),
        "d": (300, 100),
        "e": (100, 100),
        "f": (0, 100),
    }
    plates = [cl.Plate(through=list(names), thickness=1) for names in ("abcdefa", "be")]
    # Bredt's equations, 400 q₁ − 100 q₂ = 2 A₁ and 600 q₂ − 100 q₁ = 2 A₂, give these flows.
    first, second = 1600 / 23, 1800 / 23
    expected = 2 * (first * 1e4 + second * 2e4) + 900 / 3
    assert approx(expected) == section_properties(cl.Section(points=points, plates=plates)).J


def test_channels_back_to_back_warp_separately():
    single = section_properties(cl.Channel(depth=200, width=70, thickness=2))
    corners = {"a": (71, 0), "b": (1, 0), "c": (1, 200), "d": (71, 200)}
    points = corners | {name.upper(): (-x, y) for name, (x, y) in corners.items()}
    plates = [cl.Plate(through=list(names), thickness=2) for names in ("abcd", "ABCD")]
    p = section_properties(cl.Section(points=points, plates=plates))
    assert p.shear_centre == approx((0, 100))
    assert p.Iw == approx(2 * (single.Iw + single.Ix * (single.shear_centre[0] + 1) ** 2))


def test_a_stiffer_material_counts_as_more_area():
    flange = GIRDER.top_flange.model_copy(update={"material": "double"})
    mixed = GIRDER.model_copy(update={"top_flange": flange})
    p = section_properties(model(mixed, materials={"double": cl.Material(E=420000, nu=0.3)}))
    twin = section_properties(
        GIRDER.model_copy(update={"top_flange": cl.Flange(width=300, thickness=40)})
    )
    assert (p.A, p.Ix, p.Iw, p.beta_x) == approx((twin.A, twin.Ix, twin.Iw, twin.beta_x))
    with pytest.raises(cl.InputError, match="pass the model"):
        section_properties(mixed)


def test_a_single_plate():
    p = section_properties(cl.FlatPlate(width=100, thickness=2))
    assert (p.Ix, p.Iy, p.Wy_left, p.Zx, *p.shear_centre) == approx((2e6 / 12, 0, 0, 5000, 0, 50))


@given(sections(), st.floats(0, 7))
def test_constants_turn_with_the_section(section, angle):
    turn = cmath.rect(1, angle)
    places = {name: complex(*point) * turn + 500 for name, point in section.points.items()}
    turned = section.model_copy(update={"points": {n: (z.real, z.imag) for n, z in places.items()}})
    p, q = section_properties(section), section_properties(turned)
    assert approx((p.A, p.I1, p.I2, p.J), abs=1e-3) == (q.A, q.I1, q.I2, q.J)
    assert q.Iw == approx(p.Iw, abs=1)
    assert complex(*q.shear_centre) == approx(complex(*p.shear_centre) * turn + 500)
