"""Load imperfect plates to collapse in CalculiX, as a check of section 10 that shares no clause.

The stored values in `collapse_loads.py` come from here. Needs `ccx` on PATH.
"""

import argparse
import re
import sys
from collections.abc import Iterator, Sequence
from itertools import pairwise, product

import numpy as np

from critload.errors import CritloadError, SolveError
from critload.verification.deck import row
from critload.verification.run import run_calculix
from validation.collapse_loads import PLATES, STEEL, Plate

# The nodes of a C3D20R in CalculiX's order, on a grid of 3 × 3 × 3.
_CORNERS = (0, 0), (2, 0), (2, 2), (0, 2)
_SIDES = (1, 0), (2, 1), (1, 2), (0, 1)
_BRICK = (
    *((i, j, k) for k in (0, 2) for i, j in _CORNERS),
    *((i, j, k) for k in (0, 2) for i, j in _SIDES),
    *((i, j, 1) for i, j in _CORNERS),
)
_SHORTENING = 1.8  # Times the yield strain, which takes every plate past its peak.
_INCREMENTS = 36
_ACCOMPANYING = 0.7  # The share of the imperfection that does not lead.


def _places(lines: Sequence[float], counts: Sequence[int]) -> np.ndarray:
    """Those of corners and of mid-sides, with so many elements between each two lines."""
    parts = (
        np.linspace(*ends, 2 * n + 1)[1:] for ends, n in zip(pairwise(lines), counts, strict=True)
    )
    return np.concatenate([lines[:1], *parts])


def _bow(plate: Plate, x: float, y: float, leads: str) -> float:
    """The equivalent imperfection, for geometry and residual stresses together."""
    whole = np.cos(np.pi * x / plate.length) * np.sin(np.pi * y / plate.width)
    if not plate.flats:
        return whole * min(plate.length, plate.width) / 200
    waves = plate.half_waves
    local = np.cos(waves * np.pi * x / plate.length) * np.sin(np.pi * y / plate.pitch)
    shares = (1, _ACCOMPANYING) if leads == "stiffeners" else (_ACCOMPANYING, 1)
    return shares @ np.array(
        [whole * min(plate.length, plate.width) / 400, local * plate.pitch / 200]
    )


def deck(plate: Plate, leads: str, fineness: int) -> str:
    """Half the width, from the middle of one bay over a cross-beam to the middle of the next.

    So the stiffeners bow both ways, and their ends are hinged without a chosen line of thrust.
    """
    half, t, (height, stem) = plate.width / 2, plate.thickness, plate.flat
    faces = [at + side * stem / 2 for at in plate.places if at < half for side in (-1, 1)]
    across = [2 * fineness, 1] * (len(faces) // 2) + [fineness if faces else 4 * fineness]
    x = _places([0, plate.length], [2 * fineness * max(plate.half_waves, 3)])
    y = _places([0, *faces, half], across)
    z = _places([-t / 2, t / 2, t / 2 + height], [2, fineness + 1 if faces else 0])
    nodes: dict[tuple[int, int, int], int] = {}
    bricks = [
        [nodes.setdefault((i + a, j + b, k + c), len(nodes) + 1) for a, b, c in _BRICK]
        for i, j, k in product(*(range(0, len(own) - 1, 2) for own in (x, y, z)))
        if k < 4 or np.searchsorted(faces, y[j + 1]) % 2
    ]
    sets = {
        "START": [n for (i, _, _), n in nodes.items() if i == 0],
        "END": [n for (i, _, _), n in nodes.items() if i == len(x) - 1],
        "MIDDLE": [n for (_, j, _), n in nodes.items() if j == len(y) - 1],
        "HELD": [n for (i, j, k), n in nodes.items() if k == 2 and (not j or i == len(x) // 2)],
    }

    def lines() -> Iterator[str]:
        yield "*NODE"
        for (i, j, k), n in nodes.items():
            yield row(n, x[i], y[j], z[k] + _bow(plate, x[i], y[j], leads))
        yield "*ELEMENT,TYPE=C3D20R,ELSET=ALL"
        for n, own in enumerate(bricks, 1):
            yield from (row(n, *own[:15]) + ",", row(*own[15:]))
        for name, own in sets.items():
            yield from (f"*NSET,NSET={name}", *map(str, own))
        yield from ("*MATERIAL,NAME=STEEL", "*ELASTIC", row(STEEL.E, STEEL.nu))
        yield from ("*PLASTIC", row(STEEL.fy, 0), row(STEEL.fy + STEEL.E / 1e4, 1))
        yield from ("*SOLID SECTION,ELSET=ALL,MATERIAL=STEEL", "*BOUNDARY")
        yield from ("START,1,1", "MIDDLE,2,2", "HELD,3,3", "*STEP,NLGEOM,INC=200", "*STATIC")
        yield from (row(1 / _INCREMENTS, 1, 1e-5, 1 / _INCREMENTS), "*BOUNDARY")
        yield "END," + row(1, 1, -_SHORTENING * STEEL.fy / STEEL.E * plate.length)
        yield from ("*NODE PRINT,NSET=START,TOTALS=ONLY", "RF", "*END STEP", "")

    return "\n".join(lines())


def collapse_stress(plate: Plate, leads: str, fineness: int) -> float:
    """The greatest mean stress."""
    printed = run_calculix(deck(plate, leads, fineness))
    forces = [float(own) for own in re.findall(r"total force.*\s+(\S+)", printed)]
    if forces[-1] >= max(forces):
        raise SolveError(f"{plate.name} was not loaded past its peak")
    return 2 * max(forces) / plate.area


def main(arguments: Sequence[str] | None = None) -> int:
    parser = argparse.ArgumentParser(prog="python -m validation.collapse", description=__doc__)
    parser.add_argument("rows", type=int, nargs="*", help="of the table, from 0; all if omitted")
    parser.add_argument("--fineness", type=int, default=2, help="elements over half a subpanel")
    given = parser.parse_args(arguments)
    try:
        for plate in [PLATES[index] for index in given.rows] or PLATES:
            for leads in ("stiffeners", "subpanels") if plate.flats else ("plate",):
                stress = collapse_stress(plate, leads, given.fineness)
                print(f"{plate.name}, led by its {leads}: {stress:.1f} MPa", flush=True)
    except CritloadError as error:
        print(f"Error: {error}", file=sys.stderr)
        return 2
    return 0


if __name__ == "__main__":
    sys.exit(main())
