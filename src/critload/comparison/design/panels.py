"""The resistance of a panel: the least of its subpanels and its bays, and with a patch load."""

import math
from collections.abc import Iterator
from itertools import pairwise

import numpy as np

from critload import formulas as f
from critload.analyses.table import solve
from critload.arrays import Floats
from critload.comparison.design.gate import SECTIONS, Check, Findings, Mode, weakest_of
from critload.comparison.design.plates import Plate, reduced_stress, under
from critload.comparison.design.ribs import cross_beam_faults, rib_faults
from critload.comparison.design.webs import Edge, check_patch
from critload.comparison.panel.grid import Grid, leading_stress, stresses_of
from critload.comparison.scope import NotApplicable, Steel
from critload.model.known_keys import COMMON_KEYS
from critload.model.panel.loads import PatchLoad
from critload.model.panel.model import PanelModel
from critload.results.panel import PanelResult

Pair = tuple[float, float]
_RULE = "EN 1993-1-5:2006, 10 and 4.5.4", "eurocodedesign's tests, metku 0.1.35, collapse loads"
_COVERS = {
    "PanelModel": f"{COMMON_KEYS} panel stiffener load interaction*",
    "Panel": "length width thickness edges diaphragms overall",
    "PanelStiffener": f"{SECTIONS['Stiffener']} direction gamma theta delta optimum",
    "PanelStress": "type constant longitudinal longitudinal_right transverse shear",
    "PatchLoad": "type constant edge=top|bottom force length at",
}
_NOT_CHECKED = (
    "what holds the edges, and the strength and tripping of transverse stiffeners and end posts",
    "the member that the panel is part of, and a flange that buckles into it",
    "loads on its face, and shear lag",
)


def check_panel(result: PanelResult, steel: Steel) -> Findings:
    grid, loads = Grid(result.model, steel), result.model.load
    patches = [load for load in loads if isinstance(load, PatchLoad) and load.force]
    each = (_check_under(total, result, grid, patches) for total in _with_patches(grid, patches))
    return weakest_of(each)


def _check_under(
    total: Floats, result: PanelResult, grid: Grid, patches: list[PatchLoad]
) -> Findings:
    model, steel = grid.model, grid.steel
    if grid.has_overhang:
        raise NotApplicable("a panel's are for one without an overhang")
    if grid.free and (model.stiffener or total[4:].any()):
        raise NotApplicable("with a free edge, they are for a bare plate under longitudinal stress")
    yielding = f.en1993_reduced_stress_factor(
        fy=steel.fy, longitudinal=total[:4], transverse=total[4:6].repeat(2), shear=total[6]
    )
    found = Findings(_COVERS, _NOT_CHECKED, float(np.min(yielding)), faults=[*rib_faults(grid)])
    parts = {own: name for name, own in _parts(grid, total) if stresses_of(own).any()}
    plates = {own: reduced_stress(own, steel) for own in parts}
    weakest = min(plates, key=lambda own: plates[own].factor)
    plate, bays = plates[weakest], [plates[own] for own in plates if own.stiffener]
    found.warnings += [text for own in (plate, *bays) for text in own.warnings]
    title, kind = "EN 1993-1-5 reduced stress", "overall" if weakest.stiffener else "subpanel"
    if model.stiffener:
        title = f"{title}, {kind}"
        found.remarks.append(f"the weakest part is {parts[weakest]}")
    others = (plates[own].factor for own in plates if own.stiffener != weakest.stiffener)
    symbol = "α,subpanel" if weakest.stiffener else "α,overall"
    plate.steps(symbol, min(others, default=math.inf), "the least of those, worked in the same way")
    action = leading_stress(total[:4].max(), total[6], total[4:6].max())
    check = Check(title, *_RULE, *action, min(plate.critical, 1e30), plate.factor, plate.steps)
    allowed = hinged = min(own.critical for own in plates.values())
    if patches:
        check = _check_patch(grid, patches, total, plate, found)
        allowed = 1 / (1 / hinged + 1 / check.critical)
    found.checks.append(check)
    found.modes.append(Mode("the buckling of a flange or a stiffener", result.factors[0], allowed))
    if grid.across:
        # The bays are taken as hinged, so the stiffeners must hold them with no help from edges.
        found.require(model.panel.overall, "the overall mode is not known, and may govern")
        is_bare = not patches and all(edge == "simple" for _, edge in model.panel.edges)
        plate_alone = model.panel.model_copy(update={"edges": {}})
        bare = result if is_bare else solve(under(model, total, panel=plate_alone))
        rigid = min((own.critical for own in bays), default=max(hinged, check.factor))
        found.faults += cross_beam_faults(grid, min(check.factor, found.statics) * total)
        for own, needed in (result, check.factor), (bare, rigid):
            overall = own.overall.factor if own.overall else math.inf
            found.modes.append(Mode("the bending of the transverse stiffeners", overall, needed))
    return found


def _with_patches(grid: Grid, patches: list[PatchLoad]) -> Iterator[Floats]:
    """The stresses, to which a patch adds its own shear and bending.

    That is in its own sense, and then in that of the given bending, which it must not relieve.
    """
    given, panel, bent = stresses_of(grid.model), grid.panel, np.array([-1, 1, -1, 1])
    a, b, t = panel.length, panel.width, panel.thickness
    flanges = map(grid.flange, ("bottom", "top"))
    modulus = b * (b * t / 6 + min(own.width * own.thickness if own else 0.0 for own in flanges))
    own = 1 if any(load.edge == "top" for load in patches) else -1
    for sense in dict.fromkeys((own, np.sign(given[:4] @ bent) * bool(patches) or own)):
        total = given.copy()
        for load in patches:
            x = sum(load.span(a)) / 2
            total[:4] += sense * bent * abs(load.force) * x * (a - x) / a / modulus
            total[6] = abs(total[6]) + abs(load.force) * max(x, a - x) / (a * b * t)
        yield total


def _parts(grid: Grid, total: Floats) -> Iterator[tuple[str, PanelModel]]:
    """Each as a hinged panel of its own, with its name."""
    panel, peak, edges = grid.panel, abs(total).max(), dict.fromkeys(grid.free, "free")
    along = [own for own in grid.model.stiffener if own.direction == "longitudinal"]

    def part(x: Pair, y: Pair, width: float, t: float, kind: str = "subpanel") -> PanelModel:
        ends = [np.interp(y, (0, panel.width), own) for own in (total[:2], total[2:4])]
        left, right = (ends[0] + (ends[1] - ends[0]) * at / panel.length for at in x)
        stresses = np.array([*left, *right, *np.interp(x, (0, panel.length), total[4:6]), total[6]])
        stresses[4:] *= kind != "wall"  # A stiffener's has the longitudinal stress alone.
        # Rounded, so that equal parts are solved once.
        length, width = (float(f"{size:.10g}") for size in (x[1] - x[0], width))
        plate = {"length": length, "width": width, "thickness": t, "edges": edges}
        stresses = (stresses / peak).round(10) * peak
        return under(grid.model, stresses, panel=plate, stiffener=along if kind == "bay" else [])

    for x in grid.bays:
        bay = f"x = {x[0]:g} to {x[1]:g}"
        for y in grid.strips:
            subpanel = part(x, y, y[1] - y[0], panel.thickness)
            yield f"the plate at {bay}, y = {y[0]:g} to {y[1]:g}", subpanel
        if along:
            whole = part(x, (0, panel.width), panel.width, panel.thickness, "bay")
            yield f"the stiffened plate at {bay}", whole
        for rib in (rib for rib in grid.along if len(rib.walls) > 1):
            name = f"a wall of the stiffener at {bay}, y = {rib.at:g}"
            root, tip = rib.opening / 2, rib.walls[1][0] / 2
            # An open stiffener's other walls are outstands.
            corners = (-root, -tip, tip, root) if rib.opening else (0.0, 0.0)
            for wall, (first, last) in zip(rib.walls, pairwise(corners), strict=False):
                yield name, part(x, (rib.at + first, rib.at + last), *wall, "wall")


def _check_patch(
    grid: Grid, patches: list[PatchLoad], total: Floats, others: Plate, found: Findings
) -> Check:
    model, panel, patch, force = grid.model, grid.panel, patches[0], sum(p.force for p in patches)
    flange, spans = grid.flange(patch.edge), {(own.edge, own.span(panel.length)) for own in patches}
    if not flange or len(spans) > 1 or force <= 0:
        raise NotApplicable("section 6 of EN 1993-1-5 is for one patch that presses on a flange")
    plate = panel.model_copy(update={"overall": False})
    alone = solve(model.model_copy(update={"load": patches, "panel": plate, "interaction": None}))
    found.warnings += alone.warnings
    found.require(total[4:6].max() <= 0, "7.2 is not for a patch beside a transverse stress")
    found.remarks.append("the other stresses, by section 10, include the patch's bending and shear")
    (first, last), is_top = patch.span(panel.length), int(patch.edge == "top")
    gap, rib = min(
        ((abs(rib.at - panel.width * is_top), rib) for rib in grid.along), default=(0.0, None)
    )
    acting = 30 * grid.steel.epsilon * panel.thickness
    return check_patch(
        others.steps,
        force,
        1 / others.factor,
        [Edge(patch.edge, stresses_of(model)[is_top:4:2].min(), abs(total[6]), is_pressed=True)],
        grid.steel,
        web_depth=panel.width,
        web_thickness=panel.thickness,
        flange_width=flange.width,
        flange_thickness=flange.thickness,
        bearing=patch.length,
        spacing=max(end - start for start, end in grid.bays if start < last and end > first),
        critical=min(alone.factors, default=math.inf) * force,
        stiffener_distance=max(gap - flange.thickness / 2 - rib.opening / 2, 0.0) if rib else 0.0,
        stiffener_inertia=rib.inertia_with(acting, panel.thickness) if rib else 0.0,
    )
