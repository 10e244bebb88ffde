"""EN 1993-1-5, section 10: the reduced stress of one hinged plate, with any longitudinal ribs."""

import math
from functools import lru_cache
from itertools import product
from typing import Any, NamedTuple

import numpy as np

from critload import formulas as f
from critload.analyses.table import solve
from critload.arrays import Floats
from critload.comparison.design.columns import Column, longitudinal_share
from critload.comparison.design.gate import Steps
from critload.comparison.panel.grid import Grid, stresses_of
from critload.comparison.panel.stiffened import StiffenedPlate
from critload.comparison.plates import Flat
from critload.comparison.scope import Steel
from critload.model.panel.model import PanelModel

_COUNTS = 4, 2, 1  # Of σx, σz and τ among the stresses.


class Plate(NamedTuple):
    factor: float
    critical: float
    steps: Steps
    warnings: tuple[str, ...]


def under(model: PanelModel, stresses: Floats, **changes: Any) -> PanelModel:
    """With one load, whose stresses are as `stresses_of` gives them."""
    keys, pairs = ("longitudinal", "longitudinal_right", "transverse"), stresses[:6].reshape(3, 2)
    load = {
        "type": "stress",
        "shear": float(stresses[6]),
        **dict(zip(keys, pairs.tolist(), strict=True)),
    }
    return model.model_copy(update={"load": [load], "modes": 1, "interaction": None, **changes})


@lru_cache(maxsize=256)
def _critical(model: PanelModel) -> tuple[float, tuple[str, ...]]:
    """With stiffeners, the overall factor. Where there is none, the lowest is a bound."""
    result = solve(model)
    own = result.overall.factor if result.overall else min(result.factors, default=math.inf)
    return own, result.warnings


def reduced_stress(model: PanelModel, steel: Steel) -> Plate:
    """No stress counts as a help. As printed, one more lowers λp, and so strengthens a strut."""
    total = stresses_of(model)
    subsets = (total * np.repeat(kept, _COUNTS) for kept in product((1, 0), repeat=3))
    models = dict.fromkeys(
        [model, *(under(model, own) for own in subsets if own.max() > 0 or own[6])]
    )
    whole, *others = (_at_worst_corner(own, steel) for own in models)
    plate = min((whole, *others), key=lambda own: own.factor)
    if plate is not whole:
        plate.steps("α with all", whole.factor, "is higher, so a stress was left out above")
        plate.steps("α", plate.factor, "the lesser of the two")
    return plate._replace(critical=whole.critical, warnings=whole.warnings + plate.warnings)


def _at_worst_corner(model: PanelModel, steel: Steel) -> Plate:
    """Each has its own λp, so that a tension cannot lower another's."""
    panel, fy, total, grid = model.panel, steel.fy, stresses_of(model), Grid(model, steel)
    (critical, warnings), (*ends, across) = _critical(model), total[:6].reshape(3, 2).tolist()

    def alone(kept: tuple[int, int, int], stress: float | None = None) -> float:
        """σcr,p in terms of that `stress`; without one, under a uniform stress."""
        own = (fy if stress is None else total) * np.repeat(kept, _COUNTS)
        return min(_critical(under(model, own))[0] * (stress or fy), 1e6 * fy)

    def at_corner(end: int, side: int) -> Plate:
        step = Steps()
        flat = Flat("", panel.width, panel.thickness, tuple(ends[end]), length=panel.length)
        for symbol, size in (("a", panel.length), ("b", panel.width), ("t", panel.thickness)):
            step(symbol, size, "of this part, whose held edges are taken as hinged", "{length}")
        sx = step("σx", ends[end][side], "at its corner that governs; + is compression", "{stress}")
        sz = step("σz", across[end], "the transverse stress there", "{stress}")
        shear = step("τ", abs(total[6]), "the shear stress", "{stress}")
        step("fy", fy, "of the weakest material", "{stress}")
        stresses = {"fy": fy, "longitudinal": sx, "transverse": sz, "shear": shear}
        ultimate = f.en1993_reduced_stress_factor(**stresses)
        step("αult,k", ultimate, "eq. 10.3: fy/√(σx² + σz² − σx·σz + 3τ²)")
        step("αcr", critical, "numerical, for this part under all its stresses")
        slenderness = step("λp", math.sqrt(ultimate / critical), "eq. 10.2: √(αult,k/αcr)")
        plate = StiffenedPlate(flat, grid.along, steel)
        if sx > 0 and slenderness:
            # A column is as strong as the mean of its stress along it says.
            mean = max((max(ends[0]) + max(ends[1])) / 2, 1e-9 * sx)
            uniform = alone((1, 0, 0))  # A gradient leaves a strut a strut.
            stress = alone((1, 0, 0), mean) if grid.along else uniform
            stresses["rho_x"] = longitudinal_share(
                step, plate, slenderness, stress, uniform, bool(grid.free)
            )
        if sz > 0 and slenderness:
            rho = min(
                f.en1993_effective_width(slenderness), f.en1993_generalised_factor(slenderness)
            )
            rho = step(
                "ρz", rho, "the lesser of 4.4(2) with ψ = 1, and B.1† with αp = 0.34, λp0 = 0.8"
            )
            # Between ribs, its buckle may be a strut of any length, so it has no reserve.
            stress = alone((0, 1, 0), max(across) if grid.along else None)
            column = Column(stress, stress if grid.along else flat.unit_stress(steel), 0.21)
            stresses["rho_z"] = column.reduce(step, "z", slenderness, rho)
        if shear:
            hinged = step("τcr", plate.shear_stress(), "A.3, with a third† of any Isl", "{stress}")
            web = step("λw", max(slenderness, 0.76 * (fy / hinged) ** 0.5), "0.76·√(fy/τcr) ≥ λp")
            chi = f.en1993_shear_factor(web, rigid_end_post=model.design.rigid_end_post)
            stresses["chi_w"] = step(
                "χw", chi, "Table 5.1, with η = 1 and the end post of [design]"
            )
        words = "eq. 10.5: fy/√(x² + z² − V·x·z + 3(τ/χw)²), with x = σx/ρc,x and z = σz/ρc,z"
        words += "; V† = ρc,x·ρc,z" if sx > 0 and sz > 0 else "; V = 1, and a tension has ρ = 1"
        return Plate(
            step("α", f.en1993_reduced_stress_factor(**stresses), words), critical, step, warnings
        )

    corners = [(i, j) for i in (0, 1) for j in (0, 1) if ends[i][j] or across[i] or total[6]]
    return min((at_corner(*corner) for corner in corners), key=lambda plate: plate.factor)
