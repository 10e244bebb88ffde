import meshio
import numpy as np
import pytest
from builders import SIMPLE_EDGES, model

import critload as cl


@pytest.fixture(scope="module")
def plate():
    section = cl.FlatPlate(width=1000, thickness=10, strips=6)
    return cl.solve(model(section, lengths=[800], restraint=SIMPLE_EDGES, modes=2))


def test_a_plate_exports_its_sine_waves_and_factors(plate, tmp_path):
    cl.export(plate, tmp_path / "modes.vtu")
    mesh = meshio.read(tmp_path / "modes.vtu")
    _, y, z = mesh.points.T
    for waves, factor in enumerate(plate.factors, 1):
        sideways = np.sin(waves * np.pi * y / 1000) * np.sin(np.pi * z / 800)
        expected = np.outer(sideways, [1, 0, 0])
        assert mesh.point_data[f"mode_{waves}"] == pytest.approx(expected, abs=4e-3)
        assert set(mesh.cell_data[f"factor_{waves}"][0]) == {factor}
    corners = mesh.points[mesh.cells_dict["quad"]]
    normals = np.cross(corners[:, 2] - corners[:, 0], corners[:, 3] - corners[:, 1]) / 2
    assert normals.sum(axis=0) == pytest.approx([800 * 1000, 0, 0])
    assert set(mesh.cell_data["thickness"][0]) == {10}


def test_a_chosen_minimum_meets_its_end_conditions(tmp_path):
    result = cl.solve(model(load=[cl.Actions(Mx=1e6)]))
    cl.export(result, tmp_path / "mode.vtu", minimum=2)
    mesh = meshio.read(tmp_path / "mode.vtu")
    at_ends = np.isin(mesh.points[:, 2], [0, result.minima[1].half_wavelength])
    assert at_ends.sum() == 2 * len(mesh.points) / 25
    assert not mesh.point_data["mode_1"][at_ends, :2].any()
    with pytest.raises(cl.InputError, match="no number 3"):
        cl.export(result, tmp_path / "mode.vtu", minimum=3)


def test_a_failed_write_leaves_the_old_file_whole(plate, tmp_path, monkeypatch):
    def fill_the_disk(path, *arguments, **keywords):
        path.write_text("half")
        raise OSError(28, "No space left on device")

    monkeypatch.setattr(meshio, "write", fill_the_disk)
    target = tmp_path / "modes.vtu"
    target.write_text("old")
    with pytest.raises(cl.InputError, match="No space left"):
        cl.export(plate, target)
    assert [path.read_text() for path in tmp_path.iterdir()] == ["old"]
