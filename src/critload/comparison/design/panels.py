"""The resistance of a panel: the least of its subpanels and its bays, and with a patch load."""

import math
from collections.abc import Iterator

import numpy as np

from critload import formulas as f
from critload.analyses.table import solve
from critload.arrays import Floats
from critload.comparison.design.gate import SECTIONS, Check, Findings, Mode
from critload.comparison.design.girder import is_rigid
from critload.comparison.design.plates import Plate, reduced_stress, under
from critload.comparison.design.webs import check_patch
from critload.comparison.panel.grid import Grid, leading_stress, stresses_of
from critload.comparison.scope import NotApplicable, Steel
from critload.model.known_keys import COMMON_KEYS
from critload.model.panel.loads import PatchLoad
from critload.model.panel.model import PanelModel
from critload.results.panel import PanelResult

Pair = tuple[float, float]
_RULE = "EN 1993-1-5:2006, 10 and 4.5.4", "eurocodedesign's tests, metku 0.1.35"
_COVERS = {
    "PanelModel": f"{COMMON_KEYS} panel stiffener load interaction*",
    "Panel": "length width thickness edges diaphragms overall",
    "PanelStiffener": f"{SECTIONS['Stiffener']} direction gamma theta delta optimum",
    "PanelStress": "type constant longitudinal longitudinal_right transverse shear",
    "PatchLoad": "type constant edge=top|bottom force length at",
}
_LEAST_GAMMA = 5  # Of a stiffener, on the width of its two subpanels.
_NOT_CHECKED = (
    "what holds the edges, and the strength of transverse stiffeners and end posts",
    "the member that the panel is part of, and a flange that buckles into it",
    "loads on its face, and shear lag",
)


def check_panel(result: PanelResult, steel: Steel) -> Findings:
    grid, loads = Grid(result.model, steel), result.model.load
    patches = [load for load in loads if isinstance(load, PatchLoad) and load.force]
    each = (_check_under(total, result, grid, patches) for total in _with_patches(grid, patches))
    found, *others = sorted(each, key=lambda own: own.least)
    for own in others:
        found.faults += own.faults
    return found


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
    found = Findings(_COVERS, _NOT_CHECKED, float(np.min(yielding)), faults=[*_faults(grid, total)])
    parts = {own: name for name, own in _parts(grid, total) if stresses_of(own).any()}
    plates = {own: reduced_stress(own, steel) for own in parts}
    weakest = min(plates, key=lambda own: plates[own].factor)
    plate, bays = plates[weakest], [own for own in plates if own.stiffener]
    found.warnings += [text for own in (weakest, *bays) for text in plates[own].warnings]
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
        first = min(bays or plates, key=lambda own: plates[own].critical)
        rigid = plates[first].critical if bays else max(hinged, check.factor)
        found.require(
            stresses_of(first)[:4].max() > total[:4].max() - 0.01 * abs(total).max(),
            f"{parts[first]} buckles first, and so hides whether the transverse stiffeners hold "
            "the more stressed bays; give those a panel of their own",
        )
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

    def part(x: Pair, y: Pair, width: float, t: float, has_ribs: bool = False) -> PanelModel:
        ends = [np.interp(y, (0, panel.width), own) for own in (total[:2], total[2:4])]
        left, right = (ends[0] + (ends[1] - ends[0]) * at / panel.length for at in x)
        stresses = np.array([*left, *right, *np.interp(x, (0, panel.length), total[4:6]), total[6]])
        stresses[4:] *= y[1] > y[0]  # A stiffener's wall has the longitudinal stress alone.
        # Rounded, so that equal parts are solved once.
        length, width = (float(f"{size:.10g}") for size in (x[1] - x[0], width))
        plate = {"length": length, "width": width, "thickness": t, "edges": edges}
        stresses = (stresses / peak).round(10) * peak
        return under(grid.model, stresses, panel=plate, stiffener=along if has_ribs else [])

    for x in grid.bays:
        bay = f"x = {x[0]:g} to {x[1]:g}"
        for y in grid.strips:
            subpanel = part(x, y, y[1] - y[0], panel.thickness)
            yield f"the plate at {bay}, y = {y[0]:g} to {y[1]:g}", subpanel
        if along:
            whole = part(x, (0, panel.width), panel.width, panel.thickness, has_ribs=True)
            yield f"the stiffened plate at {bay}", whole
        for rib in (rib for rib in grid.along if len(rib.walls) > 1):
            name = f"a wall of the stiffener at {bay}, y = {rib.at:g}"
            for wall in rib.walls[: 2 if rib.opening else 1]:  # The others are outstands, or alike.
                yield name, part(x, (rib.at, rib.at), *wall)


def _faults(grid: Grid, total: Floats) -> Iterator[str]:
    panel, steel = grid.panel, grid.steel
    flanges = filter(None, map(grid.flange, ("bottom", "top")))
    outstands = [(own.width - panel.thickness) / 2 / own.thickness for own in flanges]
    if not all(rib.walls for rib in grid.along):
        yield "the rule needs the shape of each longitudinal stiffener"
    lines = [0.0, *(rib.at for rib in grid.along), panel.width]
    least = _LEAST_GAMMA * panel.thickness**3 / (12 * (1 - steel.nu**2))
    for before, rib, after in zip(lines, grid.along, lines[2:], strict=False):
        if rib.inertia < least * (after - before):
            yield f"the stiffener at {rib.at:g} is too weak to be a subpanel's edge; leave it out"
    for rib in (rib for rib in grid.along if rib.walls and not rib.opening):
        (height, stem), *arms = rib.walls
        height -= panel.thickness / 2
        outstands += [(b - stem / 2) / t for b, t in arms]
        torsion = (height * stem**3 + sum(b * t**3 for b, t in arms)) / 3
        sideways = sum(t * b**3 / 3 for b, t in arms)
        polar = stem * height**3 / 3 + sideways + sum(b * t for b, t in arms) * height**2
        warping = steel.E * sideways * (math.pi * height / max(grid.lengths)) ** 2
        if max(steel.E * torsion / 5.3, (steel.G * torsion + warping) / 6) < steel.fy * polar:
            yield "a stiffener may trip: it meets neither 9.2.1(8) nor (9) of EN 1993-1-5"
    if max(outstands, default=0.0) > 14 * steel.epsilon:
        yield "a flange is of class 4, and buckles by itself"
    for rib, *gaps in zip(grid.across, grid.lengths, grid.lengths[1:], strict=False):
        if total[6] and not is_rigid(rib, panel.width, panel.thickness, min(gaps), steel):
            yield "a transverse stiffener is not rigid in shear by 9.3.3(3)†"
        if total[4:6].max() > 0:
            yield "a transverse stiffener is not checked as a column; turn the panel"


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
        -stresses_of(model)[is_top:4:2].min(),
        abs(total[6]),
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
