"""The finite strip analysis, from a model to its result."""

import math

import numpy as np

from critload.arrays import Floats, read_only
from critload.model.loads import Tendon
from critload.model.strip_model import Range, StripModel
from critload.refinement import mode_warnings
from critload.results.strip import CriticalActions, CriticalPoint, Curve, StripMesh, StripResult
from critload.strip.cautions import joint_warnings
from critload.strip.labels import label_mode
from critload.strip.lengths import add_minima, choose_lengths, lowest_factors, minimum_indices
from critload.strip.meshing import Meshes, converge
from critload.strip.problem import Solution, StripProblem


def solve_strips(model: StripModel) -> StripResult:
    meshes = Meshes(model)
    warnings = joint_warnings(model, meshes.midline)
    asked = model.strip.half_wavelengths
    refine_minima = isinstance(asked, Range) and asked.count is None
    if not isinstance(asked, Range):
        lengths = np.array(asked)
    elif asked.from_ and asked.to and asked.count:
        lengths = np.geomspace(asked.from_, asked.to, asked.count)
    else:
        lengths, cut_short = choose_lengths(meshes, asked)
        warnings += cut_short
    meshes.resolve(float(lengths.min()))

    level = None
    if refine_minima:
        if meshes.automatic:
            level, first_mode, _ = converge(meshes, lengths, 1)
        else:
            first_mode = meshes.problem(0).solve(lengths, 1)
        lengths = add_minima(
            meshes.problem(level or 0), lengths, lowest_factors(first_mode.factors)
        )
    errors = None
    if meshes.automatic:
        level, solution, errors = converge(meshes, lengths, model.modes, level)
    else:
        solution = meshes.problem(0).solve(lengths, model.modes)
    is_chosen = not meshes.midline.strips.any()
    return _result(model, meshes.problem(level or 0), solution, errors, is_chosen, warnings)


def _result(
    model: StripModel,
    problem: StripProblem,
    solution: Solution,
    errors: Floats | None,
    is_chosen: bool,
    warnings: list[str],
) -> StripResult:
    rows = solution.factors.tolist()
    if not np.isfinite(solution.factors).all():
        rows = [[factor for factor in row if factor < math.inf] for row in rows]
    curve = Curve(
        tuple(solution.half_wavelengths.tolist()),
        tuple(map(tuple, rows)),
        read_only(problem.shapes(solution)),
    )
    scaled, constant = (_reference_actions(model, problem, is_constant) for is_constant in (0, 1))

    def point(index: int) -> CriticalPoint:
        factors = curve.factors[index]
        n, mx, my, tendon = (c + factors[0] * s for s, c in zip(scaled, constant, strict=True))
        stress = float((problem.stresses[1] + factors[0] * problem.stresses[0]).max())
        return CriticalPoint(
            half_wavelength=curve.half_wavelengths[index],
            factors=factors,
            mode=label_mode(problem.energies(solution, index)),
            actions=CriticalActions(n, mx, my, stress, tendon),
            shapes=curve.shapes[index, : len(factors)],
        )

    first = lowest_factors(solution.factors)
    minima = {index: point(index) for index in minimum_indices(solution.half_wavelengths, first)}
    least = int(first.argmin())
    lowest = (minima.get(least) or point(least)) if curve.factors[least] else None
    mesh = StripMesh(
        nodes=read_only(problem.mesh.points.view(np.float64).reshape(-1, 2)),
        strips=read_only(problem.mesh.ends),
        thickness=read_only(problem.mesh.thickness),
        stress=read_only(problem.stresses[0]),
        constant_stress=read_only(problem.stresses[1]),
        estimated_error=float(errors.max()) if is_chosen and errors is not None else None,
    )
    warnings += mode_warnings(errors, len(curve.factors[least]), model.modes)
    return StripResult(model, curve, tuple(minima.values()), lowest, mesh, tuple(warnings))


def _reference_actions(
    model: StripModel, problem: StripProblem, constant: int
) -> tuple[float, ...]:
    """N, Mx, My and the tendon force of the scaled or the constant loads."""
    loads = [load for load in model.load if load.constant == constant]
    if not loads:
        return 0.0, 0.0, 0.0, 0.0
    tendon = sum(load.force for load in loads if isinstance(load, Tendon))
    return (*problem.section.resultants(problem.stresses[constant]), tendon)
