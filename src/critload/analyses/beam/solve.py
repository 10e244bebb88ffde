"""The beam analysis, from a model to its result."""

import contextlib
import math

import numpy as np

from critload.analyses.beam.assumptions import assumptions_of, measured_warnings
from critload.analyses.beam.displacements import axis_displacements, extremes, normalised
from critload.analyses.beam.hanging import LOST_ROLL, LOST_ROLL_MEND
from critload.analyses.beam.labels import Labelled, labelled_modes
from critload.analyses.beam.layout import BeamLayout
from critload.analyses.beam.loaded_girder import LoadedGirder, at_factor
from critload.analyses.beam.meshing import Solved, lowest_rigid_factor, solve_refined
from critload.analyses.beam.problem import BeamProblem
from critload.analyses.beam.second_order import BeamResponse
from critload.analyses.beam.statics import ROUND_OFF
from critload.analyses.beam.system_warnings import system_warnings
from critload.analyses.beam.warnings import distortional_warnings, model_warnings
from critload.analyses.bracing import bar_warnings
from critload.analyses.imperfection import trace_path
from critload.arrays import Floats, read_only
from critload.errors import UnstableError
from critload.model.beam.model import BeamModel
from critload.model.messages import BadKey
from critload.model.plausible import implausible_values
from critload.numerics.refinement import TOLERANCE, mode_warnings
from critload.results.beam import (
    Bar,
    BeamMesh,
    BeamResult,
    BeamShapes,
    Diagram,
    SecondOrderPath,
    actions_in,
    loads_at,
)
from critload.results.common import ModeLabel
from critload.results.surface import Surface
from critload.tagged import Tagged

_RIGID = 1  # The degree of a web that stays straight.
# Up to this degree a web can miss its own buckling, so a converged one is solved beside it.
_COARSE_DEGREE = 5
_COARSE_EXCESS = 1.005  # Its factor may be this many times the converged one without a warning.
_GLOBAL_RATIO = 0.95  # Above this share of rigid theory's factor, distortion hardly matters.
_LOCAL_FLANGES = 0.3  # In a local mode, the flanges move less than this share of the peak.


def solve_beam(model: BeamModel) -> BeamResult:
    layout, settings = BeamLayout(model), model.beam
    is_rigid = model.theory == "rigid"
    wanted = max(model.modes, model.second_order.number if model.second_order else 1)
    degree = _RIGID if is_rigid else settings.web_degree
    solved = solve_refined(layout, wanted, degree, settings.elements)
    problem, mesh = solved.problem, solved.problem.mesh
    factors = solved.factors[: model.modes]
    labelled = labelled_modes(problem, solved.modes[: model.modes], factors)
    surface = labelled.surface
    factor = float(factors[0]) if len(factors) else None
    diagram = _diagram(
        problem.girders[labelled.modes[0].girder - 1 if factor else 0], factor or 1.0
    )
    shapes = _shapes(problem, labelled, diagram)

    warnings = implausible_values(model) + model_warnings(problem)
    warnings += mode_warnings(solved.errors, len(factors), model.modes)
    round_off = problem.roll_round_off(factor) if factor else 0.0
    if round_off > TOLERANCE / 2:
        size = f"by about {100 * round_off:.2g} %"
        warnings.append(f"The factor may be off {size}: {LOST_ROLL}. To mend it, {LOST_ROLL_MEND}.")
    rigid_factor = label = None
    if factor and not is_rigid:
        # Rigid theory leaves out the web's own bending stiffness, so it can be the weaker one.
        with contextlib.suppress(UnstableError):
            rigid_factor = lowest_rigid_factor(layout)
    if factor:
        label = _label(shapes, surface, factor / rigid_factor if rigid_factor else 0.0, is_rigid)
        warnings += distortional_warnings(problem, factor, label, labelled.modes[0])
    if not is_rigid and degree and degree <= _COARSE_DEGREE:
        warnings += _coarse_web_warnings(layout, factor)
    warnings += measured_warnings(problem, factor or math.inf, diagram)
    warnings += system_warnings(problem, labelled)
    path, joints = _second_order(model, solved, labelled, warnings)
    bars = _bars(problem, joints)
    warnings += bar_warnings(model, bars, problem.states[0].bar_forces, factor)
    is_chosen = not (settings.elements or settings.web_degree)
    errors = solved.errors if is_chosen else None
    error = None if errors is None else max(float(errors.max()), round_off)
    return BeamResult(
        model=model,
        refinement=solved.refinement if is_chosen else (),
        factors=tuple(factors.tolist()),
        mode=label,
        actions=actions_in(diagram) if factor else None,
        critical_loads=loads_at(model, factor) if factor else (),
        rigid_factor=rigid_factor,
        diagram=diagram,
        shapes=shapes,
        surface=surface,
        mesh=BeamMesh(read_only(mesh.nodes), None if is_rigid else mesh.basis.degree, error),
        second_order=path,
        warnings=tuple(warnings),
        reactions=problem.reactions(),
        bars=bars,
        diagrams=tuple(
            _diagram(own, factor or 1.0) for own in problem.girders if model.plan_bracing
        ),
        modes=labelled.modes,
        lateral=labelled.lateral,
        assumptions=tuple(assumptions_of(layout)),
    )


def _lowest(solved: Solved) -> float | None:
    return float(solved.factors[0]) if len(solved.factors) else None


def _coarse_web_warnings(layout: BeamLayout, factor: float | None) -> list[str]:
    try:
        refined = _lowest(solve_refined(layout, 1, None, None))
    except UnstableError:
        return ["UNSAFE: a converged web buckles under the constant loads. Remove beam.web_degree."]
    if refined is None or (factor is not None and factor < _COARSE_EXCESS * refined):
        return []
    return [
        f"UNSAFE: beam.web_degree is too low to show how this web buckles. A converged web gives a "
        f"factor of {refined:.5g}."
    ]


def _bars(problem: BeamProblem, added: Floats | None) -> tuple[Bar, ...]:
    """`added` is how far the imperfection moves the joints."""
    bracing = problem.mesh.layout.bracing
    if not bracing:
        return ()
    forces = at_factor([state.bar_forces for state in problem.states], 1.0)
    return bracing.bars(forces, None if added is None else bracing.forces(added))


def _diagram(girder: LoadedGirder, factor: float) -> Diagram:
    points = girder.mesh.stations
    (axial, moment), shear = girder.actions(points, factor), girder.shear(points, factor)
    rise = at_factor(girder.first_order(), factor)
    forces = np.array([moment, shear, axial])
    sizes = np.array([1.0, *[girder.mesh.layout.length] * 2])[:, None, None]
    forces[np.abs(forces * sizes) < ROUND_OFF * np.abs(forces * sizes).max()] = 0.0
    deflection = -axis_displacements(points, rise)[2].ravel()
    arrays = points.z.ravel(), *forces.reshape(3, -1), deflection, *extremes(girder.mesh)
    return Diagram(*map(read_only, arrays))


def _shapes(problem: BeamProblem, labelled: Labelled, diagram: Diagram) -> BeamShapes:
    """Each mode's in the girder that it moves most."""
    count = len(labelled.vectors)
    girders = [mode.girder - 1 for mode in (*labelled.modes, labelled.lateral) if mode][:count]
    modes = problem.assembly.freedoms(labelled.vectors)[np.arange(count), girders]
    moved = axis_displacements(problem.mesh.stations, modes)
    u, twist, rise = (values.reshape(len(modes), len(diagram.z)) for values in moved)
    arrays = u + twist * diagram.top, u + twist * diagram.bottom, -twist, rise
    return BeamShapes(*map(read_only, arrays))


def _label(shapes: BeamShapes, surface: Surface, ratio: float, is_rigid: bool) -> ModeLabel:
    if is_rigid or ratio > _GLOBAL_RATIO:
        return "global"
    flanges = max(np.abs(shapes.top[0]).max(), np.abs(shapes.bottom[0]).max())
    return "local" if flanges < _LOCAL_FLANGES * np.abs(surface.modes[0]).max() else "distortional"


def _second_order(
    model: BeamModel, solved: Solved, labelled: Labelled, warnings: list[str]
) -> tuple[SecondOrderPath | None, Floats | None]:
    """The path, and what it adds to the joints' displacements at 1. Adds its own warnings."""
    imperfection, mesh = model.second_order, solved.problem.mesh
    if imperfection is None:
        return None, None
    if mesh.quadrature.section.product.any():
        raise BadKey("second_order", "is not supported for a section with Ixy; remove it")
    is_lateral = imperfection.mode == "lateral"
    if len(solved.factors) < imperfection.number or (is_lateral and not labelled.lateral):
        warnings.append(
            Tagged(
                f"There is no mode {imperfection.mode}, so no second-order path was followed.",
                "second order",
            )
        )
        return None, None
    if is_lateral and labelled.lateral:
        mode = labelled.vectors[(labelled.lateral.number or 0) - 1]
    else:
        chosen = slice(imperfection.number - 1, imperfection.number)
        mode = normalised(solved.problem, solved.modes[chosen], solved.factors[chosen])[0][0]
    critical = float(solved.factors[0])
    response = BeamResponse(solved.problem, imperfection, critical, mode)
    path = trace_path(response, critical)
    fibres = (profile.fibres(mesh.nodes[:1], 1) for profile in mesh.layout.profiles)
    if any(np.isnan(own.strength).any() for own in fibres):
        warnings.append(
            Tagged(
                "First yield needs a drawn section, and fy for each of its materials.",
                "second order",
            )
        )
    elif path.first_yield == 0:
        warnings.append("The beam yields under its constant loads alone.")
    return path, response.added(1.0).joints if critical > 1 else None
