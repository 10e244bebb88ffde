"""Adds the warnings and assumptions that hold in every beam theory to a result."""

from collections.abc import Callable, Iterator
from dataclasses import replace

from critload.analyses.beam_checks.defaults import default_warnings, defaults_in
from critload.analyses.beam_checks.joints import joint_warnings
from critload.analyses.beam_checks.kinks import kink_warnings
from critload.analyses.beam_checks.loads import (
    imperfection_warnings,
    is_beam_column,
    magnification_warnings,
)
from critload.analyses.beam_checks.supports import (
    bare_web_warnings,
    hanging_error,
    support_assumptions,
    uplift_warnings,
)
from critload.analyses.beam_checks.variants import (
    MATTERS,
    Estimator,
    Factors,
    Variants,
    clamps_stiffeners,
    has_far_lateral,
    has_mixed_lateral,
    rounded,
)
from critload.errors import MechanismError
from critload.model.beam.model import BeamModel
from critload.results.beam import BeamResult, with_lateral_apart

Solver = Callable[[BeamModel], BeamResult]


def solve_checked(model: BeamModel, solve: Solver, estimate: Estimator | None = None) -> BeamResult:
    """Without a quicker way to `estimate` the variants, each is solved in full."""
    try:
        result = with_lateral_apart(solve(model))
    except MechanismError as error:
        raise hanging_error(model) or error from None
    variants = Variants(model, Factors.of(result), estimate or (lambda m, _: Factors.of(solve(m))))
    defaults = defaults_in(model)
    warnings = [*result.warnings, *default_warnings(variants, defaults)]
    if model.theory != "rigid":  # That one measures it in distortional theory.
        warnings += bare_web_warnings(variants, result.diagram)
    if model.theory != "plates":
        warnings += joint_warnings(variants, result.diagram)
    warnings += kink_warnings(variants)
    warnings += uplift_warnings(variants, result.reactions)
    warnings += magnification_warnings(variants, result)
    warnings += imperfection_warnings(result, solve)
    assumptions = [default.sentence for default in defaults]
    assumptions += *support_assumptions(result), *result.assumptions, *_other_assumptions(result)
    return replace(result, warnings=tuple(warnings), assumptions=tuple(assumptions))


def _other_assumptions(result: BeamResult) -> Iterator[str]:
    if has_mixed_lateral(result):
        yield "The flanges' sway is spread over many plate modes: the lateral factor is a guide."
    elif has_far_lateral(result):
        yield "The lateral factor lies far up among plate modes, and may be up to 40 % too high."
    lateral, rigid = result.lateral, result.rigid_factor
    if lateral and lateral.number is None:
        yield (
            "The lateral factor lies among plate modes, whose buckling it ignores. More `modes` "
            "show any that move a flange too."
        )
    if result.model.theory == "distortional" and clamps_stiffeners(result.model):
        yield (
            "A twist restraint holds its flange across the whole width, and so clamps the web "
            "stiffeners. If it holds only the web's line, as in plate theory, the factor may be a "
            "fifth lower."
        )
    if lateral and rigid and lateral.number != 1 and rigid < MATTERS * lateral.factor:
        yield (
            "The lateral factor counts on the stiffness of plates that buckle sooner. That of a "
            f"rigid section is only {rounded(rigid)}."
        )
    if is_beam_column(result):
        yield "The axial force does not magnify the moments before buckling."
    if all(load.type != "self-weight" for load in result.model.load):
        yield "The beam's own weight is left out, unless the given loads include it."
