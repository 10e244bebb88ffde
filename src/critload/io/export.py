"""Writing modes for a viewer."""

from pathlib import Path

import numpy as np

from critload.io.output import check_target, replacing
from critload.results.surface import Surface

EXPORT_SUFFIXES = (".vtu",)


def write_surface(surface: Surface, path: Path) -> None:
    import meshio

    check_target(path, EXPORT_SUFFIXES)
    # meshio drops field data from a VTU file, so each factor is repeated on every cell.
    factors = {
        f"factor_{number}": np.full(len(surface.quads), factor)
        for number, factor in enumerate(surface.factors, 1)
    }
    mesh = meshio.Mesh(
        surface.points,
        [("quad", surface.quads)],
        point_data={f"mode_{number}": mode for number, mode in enumerate(surface.modes, 1)},
        cell_data={name: [values] for name, values in (surface.cell_values | factors).items()},
    )
    with replacing(path) as draft:
        meshio.write(draft, mesh, file_format="vtu")
