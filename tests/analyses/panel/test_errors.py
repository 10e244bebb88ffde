import json

import numpy as np
import pytest

import critload as cl

L, T = "longitudinal", "transverse"
FLAT = {"direction": L, "shape": "flat", "height": 100, "thickness": 10}
TROUGH = {**FLAT, "shape": "trough", "opening": 300, "flange_width": 150}
STRESS = {"type": "stress", "longitudinal": 100}


def model(panel=None, **keys):
    plate = {"length": 2000, "width": 1000, "thickness": 10, **(panel or {})}
    return cl.PanelModel(
        **{"material": {"E": 210000, "nu": 0.3}, "panel": plate, "load": [STRESS], **keys}
    )


@pytest.mark.parametrize(
    ("keys", "message"),
    [
        ({"stiffener": [{**FLAT, "at": 1200}]}, "stiffener.0.at: 1200 puts it outside the panel"),
        ({"stiffener": [{"direction": T, "at": -1}]}, "stiffener.0.at: -1 puts it outside"),
        ({"stiffener": [{**TROUGH, "at": 100}]}, "stiffener.0.at: 100 puts it outside"),
        ({"stiffener": [{**FLAT, "at": 1000}]}, "stiffener.0.at: 1000 touches the edge"),
        ({"stiffener": [{**FLAT, "at": 500}, {**FLAT, "at": 505}]}, "stiffener.1.at: .* overlaps"),
        (
            {"stiffener": [{**TROUGH, "at": 500}, {**FLAT, "at": 600}]},
            "stiffener.1.at: .* overlaps",
        ),
        ({"stiffener": [{"direction": L, "at": [500, 500]}]}, "stiffener.0.at: .* overlaps"),
        ({"stiffener": [{**TROUGH, "count": 3}]}, "stiffener.0.count: .* overlaps"),
        (
            {"stiffener": [{**FLAT, "at": 500, "gamma": 5}]},
            "stiffener.0.gamma: follows from the shape",
        ),
        (
            {"stiffener": [{"direction": L, "at": 500, "height": 5}]},
            "stiffener.0.shape: is missing",
        ),
        (
            {"stiffener": [{**FLAT, "at": 500, "shape": "tee"}]},
            "stiffener.0.flange_width: is missing",
        ),
        (
            {"stiffener": [{**FLAT, "at": 500, "material": "s690"}]},
            "stiffener.0.material: there is no",
        ),
        ({"stiffener": [{"direction": T, "at": 5, "overhang_gamma": 1}]}, "overhang_gamma: needs"),
        ({"panel": {"thickness": 1e-9}}, "panel.thickness: .* trillionth of panel.length"),
        ({"material": {"E": 1e-300, "nu": 0}}, "material.E: must be at least 1e-30"),
        ({"panel": {"edges": {"top": "fixed"}}}, "panel.edges.top: must be 'simple'"),
        ({"panel": {"edges": {"top": {}}}}, "panel.edges.top.rotation: give"),
        (
            {"panel": {"edges": {"top": "free"}, "overhang": {"top": 200}}},
            "panel.overhang.top: needs",
        ),
        ({"panel": {"bands": [{"from": 0, "to": 1100, "thickness": 5}]}}, "panel.bands.0: is off"),
        (
            {"panel": {"bands": [{"from": 0, "to": 600, "thickness": 5}] * 2}},
            "panel.bands.1.from: overlaps",
        ),
        (
            {"load": [{**STRESS, "longitudinal": [1, 2, 3]}]},
            "load.0.longitudinal: must hold at most 2",
        ),
        ({"load": [{**STRESS, "constant": True}]}, "load: all are constant"),
        (
            {"load": [{"type": "patch", "force": 1, "length": 300, "at": 100}]},
            "load.0.at: the patch runs",
        ),
        ({"interaction": {"between": ["longitudinal", "shear"]}}, 'no scaled load has a "shear"'),
    ],
)
def test_bad_input_names_its_key(keys, message):
    with pytest.raises(cl.InputError, match=message):
        model(**keys)


@pytest.mark.parametrize("held", [{}, {"left": "simple"}, {"top": {"rotation": 0}}])
def test_too_few_held_edges(held):
    edges = dict.fromkeys(("left", "right", "bottom", "top"), "free") | held
    with pytest.raises(cl.MechanismError, match=r"panel\.edges: too few are held"):
        cl.solve(model({"edges": edges}))


def test_one_clamped_edge_is_enough():
    edges = {"left": "clamped", "right": "free", "bottom": "free", "top": "free"}
    result = cl.solve(model({"edges": edges}, material={"E": 210000, "nu": 0}))
    assert result.factors[0] == pytest.approx(
        np.pi**2 * 210000 * 10**2 / 12 / 4000**2 / 100, rel=1e-3
    )


@pytest.mark.parametrize(
    "stress",
    [
        {"longitudinal": -100},
        {"longitudinal": [0, -9], "transverse": -1},
        {},
        {"longitudinal": -9, "transverse": -9, "shear": 9},
    ],
)
def test_tension_buckles_nothing(stress, tmp_path):
    result = cl.solve(model(load=[{"type": "stress", **stress}], stiffener=[{**FLAT, "at": 400}]))
    assert (result.factors, result.mode, result.warnings) == ((), None, ())
    assert json.loads(json.dumps(result.to_dict()))["factors"] == []
    cl.plot(result, tmp_path / "panel.svg")
    assert "Nothing buckles" in (tmp_path / "panel.svg").read_text()


@pytest.mark.parametrize(
    "scaled", [{"shear": 10}, {"longitudinal": -10}, {"transverse": -500, "shear": 1}]
)
def test_unstable_under_the_constant_loads(scaled):
    with pytest.raises(cl.UnstableError, match="constant loads alone"):
        cl.solve(model(load=[{**STRESS, "constant": True}, {"type": "stress", **scaled}]))


def test_a_barely_compressed_panel_is_never_called_stable_in_silence():
    result = cl.solve(
        model(load=[{"type": "stress", "longitudinal": -100, "transverse": -100, "shear": 100.001}])
    )
    assert any("does not converge" in warning for warning in result.warnings)


def test_an_absurd_size_is_refused_at_once():
    with pytest.raises(cl.InputError, match="panel: needs about"):
        cl.solve(model({"length": 2e9}))


def test_a_fixed_rotation_is_a_clamped_edge():
    assert model({"edges": {"top": {"rotation": "fixed"}}}) == model({"edges": {"top": "clamped"}})


def test_shear_that_barely_overcomes_a_tension_both_ways():
    """The search's first estimate is thousands of times too high."""
    stress = {"longitudinal": [-44.467, -88.934], "transverse": -40.105, "shear": -48.649}
    plate = {"length": 3770, "width": 2480, "thickness": 43.8}
    factor = cl.solve(model(plate, load=[{"type": "stress", **stress}])).factors[0]
    # Upper bounds by 46 × 36 and 67 × 52 sines are 8507.3 and 8465.3.
    assert 0.997 * 8465.3 < factor < 8465.3
