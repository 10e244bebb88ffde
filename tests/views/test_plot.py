from xml.etree import ElementTree

import matplotlib
import pytest
from builders import GIRDER, STEEL, beam, model

import critload as cl
from critload.views.text import number


def texts(result, path):
    with matplotlib.rc_context({"svg.fonttype": "none"}):
        cl.plot(result, path)
    return [element.text for element in ElementTree.parse(path).findall(".//{*}text")]


def test_minima_and_units_are_labelled_and_the_title_stays_text(tmp_path):
    title = r'<script>"$\frac$" =1+1 Балка'
    result = cl.solve(model(load=[cl.Actions(Mx=1e6)], title=title + "\x1b", modes=2))
    found = texts(result, tmp_path / "curve.svg")
    assert {title, "Half-wavelength (mm)", "1: local", "2: distortional", "lowest: global"} <= set(
        found
    )


def test_nothing_buckles_is_said(tmp_path):
    result = cl.solve(model(load=[cl.Actions(N=-1)]))
    assert "Nothing buckles" in texts(result, tmp_path / "curve.svg")


def test_a_beam_shows_its_moments_mode_and_path(tmp_path):
    loads = [cl.PointLoad(at=4000, force=1e5), cl.BeamTendon(force=1e5, eccentricity=300)]
    result = cl.solve(beam(loads, theory="distortional", title="$G_1$", second_order={"bow": 9}))
    found = set(texts(result, tmp_path / "beam.svg"))
    assert {"$G_1$", "z (mm)", "(kN·m)", "Mode 1", "Twist (rad)", "Normal stress (MPa)"} <= found
    result = cl.solve(beam(cl.AxialLoad(force=-1)))
    assert "Nothing buckles; at a factor of 1" in texts(result, tmp_path / "beam.svg")


def test_a_garland_shows_both_webs(tmp_path):
    garland = cl.composite_beam(GIRDER, STEEL, eccentricity=300, lengths=range(1000, 30000, 500))
    assert {"converged web", "single cubic"} <= set(texts(garland, tmp_path / "garland.svg"))


@pytest.mark.parametrize(("suffix", "start"), [(".png", b"\x89PNG"), (".PDF", b"%PDF")])
def test_the_suffix_names_the_format(tmp_path, suffix, start):
    cl.plot(cl.solve(model(lengths=[150])), tmp_path / f"curve{suffix}")
    assert (tmp_path / f"curve{suffix}").read_bytes().startswith(start)


def test_numbers_have_five_digits():
    values = 0, 1.62219, -13610.4, 496572, 4.59241e6, 3e-7, 2.5e12
    assert list(map(number, values)) == [
        "0",
        "1.6222",
        "-13610",
        "496570",
        "4.5924e6",
        "3e-7",
        "2.5e12",
    ]
