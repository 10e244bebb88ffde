"""Plate theory of a girder, from a model to its result."""

from dataclasses import replace

import numpy as np

from critload.analyses.beam_modes import lateral_ceiling
from critload.analyses.bracing import bar_warnings
from critload.analyses.girder.arms import arm_assumptions, arm_warnings, loads_on_arms
from critload.analyses.girder.bays import BaySolver
from critload.analyses.girder.converge import (
    TOLERANCE,
    Converged,
    converge,
    plan_from_statics,
    scout,
)
from critload.analyses.girder.diagram import diagram_of, reactions_of, shapes_of
from critload.analyses.girder.labels import FAMILIES, describe, moves_sideways
from critload.analyses.girder.lateral import lowest_lateral
from critload.analyses.girder.problem import GirderProblem
from critload.analyses.girder.second_order import GirderResponse
from critload.analyses.girder.springs import SCALED
from critload.analyses.girder.surface import Grid, Shape, shape_of, surface_of
from critload.analyses.girder.warnings import assumptions_of, girder_warnings, reaction_warnings
from critload.analyses.imperfection import trace_path
from critload.arrays import Floats, read_only
from critload.model.beam.model import BeamModel
from critload.model.plausible import implausible_values
from critload.numerics.refinement import mode_warnings
from critload.results.beam import (
    BeamMesh,
    BeamMode,
    BeamResult,
    SecondOrderPath,
    actions_in,
    loads_at,
)
from critload.tagged import Tagged


def solve_girder(model: BeamModel) -> BeamResult:
    (planner, problem), warnings = plan_from_statics(model), implausible_values(model)
    found = Converged(problem, (), np.empty((0, problem.size)), np.zeros(1), ())
    if planner:
        wanted = max(model.modes, model.second_order.number if model.second_order else 1)
        rough = scout(planner, problem, wanted)
        del problem, found  # Two meshes need not be in memory at once.
        found = converge(planner, wanted, rough)
        warnings += mode_warnings(found.errors, len(found.factors), model.modes, TOLERANCE)
    problem, grid = found.problem, Grid(found.problem.mesh)
    shapes = [shape_of(problem, grid, vector) for vector in found.vectors]
    modes = [
        describe(grid, shape, factor, number)
        for number, (shape, factor) in enumerate(zip(shapes, found.factors, strict=True), 1)
    ]
    listed = len(modes[: model.modes])
    lateral = None
    if planner and modes:
        lateral = _lateral(problem, grid, modes[:listed], shapes[:listed], planner.ceiling)
    path, bar_forces = _second_order(problem, grid, modes, shapes, lateral, warnings)
    shown = list(zip(modes[:listed], shapes, strict=False))
    if lateral and lateral[0].number is None:
        shown.append(lateral)
    problem.release()

    factors = found.factors[:listed]
    factor, girder = (factors[0], modes[0].girder - 1) if modes else (1.0, 0)
    diagram = diagram_of(problem, grid, girder, factor)
    bars = problem.bracing.bars(problem.bar_forces(problem.static_at(1.0)), bar_forces)
    growing = problem.bar_forces(problem.displacements[SCALED])
    warnings += bar_warnings(model, bars, growing, factors[0] if factors else None)
    strain = factor * planner.demand.shortening if planner and modes else 0.0
    layout = problem.mesh.layout
    warnings += girder_warnings(layout, modes[0] if modes else None, strain)
    arms = loads_on_arms(layout)
    result = BeamResult(
        model=model,
        factors=factors,
        mode=FAMILIES[modes[0].label] if modes else None,
        actions=actions_in(diagram) if factors else None,
        critical_loads=loads_at(model, factor) if factors else (),
        rigid_factor=None,
        diagram=diagram,
        shapes=shapes_of(grid, [shape.moved[mode.girder - 1] for mode, shape in shown]),
        surface=surface_of(
            problem, grid, [own for _, own in shown], tuple(own.factor for own, _ in shown), factor
        ),
        mesh=BeamMesh(read_only(problem.mesh.plan.nodes), None, float(found.errors.max())),
        second_order=path,
        warnings=tuple(warnings),
        modes=tuple(modes[:listed]),
        lateral=lateral[0] if lateral else None,
        reactions=reactions_of(problem),
        bays=BaySolver(problem, planner).results(grid, modes[:listed]) if planner and modes else (),
        bars=bars,
        diagrams=tuple(
            diagram_of(problem, grid, number, factor)
            for number in range(model.beam.girders)
            if model.plan_bracing
        ),
        refinement=found.refinement,
        assumptions=(
            *assumptions_of(layout, lateral[0] if lateral else None),
            *arm_assumptions(arms),
        ),
    )
    excess = found.excess
    del problem, found
    warnings += arm_warnings(layout, arms, factor) if factors else ()
    return replace(result, warnings=(*warnings, *reaction_warnings(result, excess)))


def _lateral(
    problem: GirderProblem, grid: Grid, modes: list[BeamMode], shapes: list[Shape], ceiling: float
) -> tuple[BeamMode, Shape] | None:
    """It has no number unless it is one of these modes."""
    pairs = zip(modes, shapes, strict=True)
    listed = next((pair for pair in pairs if moves_sideways(grid, pair[1])), None)
    ceiling = min(ceiling, lateral_ceiling(listed[0] if listed else None))
    found = lowest_lateral(problem, modes[0].factor, ceiling) if ceiling else None
    if found is None:
        return listed
    for mode, shape in zip(modes, shapes, strict=True):  # Its web may move further than its flange.
        if found.is_one_mode and abs(found.factor / mode.factor - 1) < TOLERANCE / 5:
            return mode, shape
    shape = shape_of(problem, grid, found.vector)
    return describe(grid, shape, max(found.factor, modes[0].factor), None, is_lateral=True), shape


def _second_order(
    problem: GirderProblem,
    grid: Grid,
    modes: list[BeamMode],
    shapes: list[Shape],
    lateral: tuple[BeamMode, Shape] | None,
    warnings: list[str],
) -> tuple[SecondOrderPath | None, Floats | None]:
    """The path, and what the imperfection adds to the bars' forces. Adds its own warnings."""
    layout = problem.mesh.layout
    imperfection = layout.model.second_order
    if imperfection is None:
        return None, None
    named = shapes[imperfection.number - 1 :]
    if imperfection.mode == "lateral":
        named = [lateral[1]] if lateral else []
    if not named:
        warnings.append(
            Tagged(
                f"There is no mode {imperfection.mode}, so no second-order path was followed.",
                "second order",
            )
        )
        return None, None
    critical = modes[0].factor
    response = GirderResponse(problem, grid, imperfection, critical, named[0].vector)
    path = trace_path(response, critical)
    names = {name for piece in layout.pieces for name in piece.material}
    if not all(layout.model.material_named(name).fy for name in names):
        warnings.append(
            Tagged("First yield needs fy for each of the section's materials.", "second order")
        )
    elif path.first_yield == 0:
        warnings.append("The beam yields under its constant loads alone.")
    return path, problem.bar_forces(response.added(1.0)) if critical > 1 else None
