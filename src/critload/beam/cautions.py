"""Warnings about a beam result that is computed rightly, but that the theory does not suit."""

import math

import numpy as np

from critload.beam.geometric import primary_strain
from critload.beam.problem import BeamProblem
from critload.beam.profiles import IProfile
from critload.model.beam_loads import EndMoments, PointLoad
from critload.results.common import ModeLabel
from critload.results.surface import Surface

_STEEPEST_TAPER = 0.3
# An outstand's k is 0.425 if hinged. Above this one, it bends across itself by about 2 % of the load.
_RIGID_OUTSTAND_K = 0.5


def model_warnings(problem: BeamProblem) -> list[str]:
    mesh, warnings = problem.mesh, []
    model = mesh.member.model
    if any(abs(getattr(profile, "slope", 0)) > _STEEPEST_TAPER for profile in mesh.member.profiles):
        warnings.append("A web tapers by more than 0.3, which is too steep for beam theory.")
    holds_sideways = any(r.lateral or r.plan_rotation for r in model.restraint) or model.u_frame
    if mesh.inside.section.product.any() and holds_sideways:
        warnings.append(
            "The section has Ixy, and its stresses are those of unrestrained bending. Lateral "
            "restraints that hold it before it buckles would change them."
        )
    clamped = mesh.nodes_at([s.at for s in model.support if s.type == "fixed"]).tolist()
    is_cantilever = len(model.support) == 1
    for index, load in enumerate(model.load):
        if isinstance(load, EndMoments) and not (is_cantilever and load.left == load.right):
            for end, node in (("left", 0), ("right", len(mesh.elements))):
                if node in clamped and getattr(load, end):
                    warnings.append(
                        f"load.{index}.{end} acts on a fixed support, which takes it all."
                    )
    return warnings


def mode_cautions(
    problem: BeamProblem, factor: float, label: ModeLabel, surface: Surface
) -> list[str]:
    if problem.mesh.is_rigid:
        return []
    mesh, warnings = problem.mesh, []
    model = mesh.member.model
    if (place := _flange_that_bends(problem, factor)) is not None:
        warnings.append(
            f"Near {place:.5g}, a flange is slender enough to buckle by bending across its width. "
            "Beam elements keep flanges rigid, so the factor may be too high; check it with strips."
        )
    peak = surface.points[np.abs(surface.modes[0, :, 0]).argmax(), 2]
    posts = [
        z for part in (*model.stiffener, *model.u_frame) for z in part.places(mesh.member.length)
    ]
    held = mesh.nodes_at([*posts, *(support.at for support in model.support)]).tolist()
    for index, load in enumerate(model.load):
        if (
            isinstance(load, PointLoad)
            and label == "local"
            and mesh.nodes_at([load.at])[0] not in held
        ):
            if abs(peak - load.at) < abs(mesh.beside([load.at]).reach[0, 0]) / 2:
                warnings.append(
                    f"The web buckles under load.{index}, which is taken not to spread into it, so "
                    "the factor is too low. Add the stiffener that the real girder has there."
                )
    return warnings


def _flange_that_bends(problem: BeamProblem, factor: float) -> float | None:
    """Where a flange that is free to twist is most overstressed for a rigid one."""
    mesh, ends = problem.mesh, problem.mesh.ends
    pairs = list(zip((factor, 1.0), problem.statics, strict=False))
    axial = np.sum([times * statics.axial for times, statics in pairs], axis=0)
    moment = np.sum([times * statics.moment(ends) for times, statics in pairs], axis=0)
    profiles = [profile for profile in mesh.member.profiles if isinstance(profile, IProfile)]
    owners, model = mesh.member.profile_of[mesh.interval], mesh.member.model
    usage = np.zeros_like(ends.z)
    names = ("top", "bottom") if model.beam.align == "top" else ("bottom", "top")
    for eta, name in enumerate(names):
        limits = [
            _RIGID_OUTSTAND_K * math.pi**2 / 10.92 * (2 * flange.thickness / flange.width) ** 2
            for flange in (profile.flanges[eta] for profile in profiles)
        ]
        own = primary_strain(ends, axial, moment, eta * ends.reach) / np.array(limits)[owners, None]
        for deck in model.restraint:
            if deck.on == name and deck.twist == "fixed" and not deck.is_discrete:
                own[mesh.elements_in(deck.span(mesh.member.length))] = 0.0
        usage = np.maximum(usage, own)
    return float(ends.z.ravel()[usage.argmax()]) if usage.max() > 1 else None
