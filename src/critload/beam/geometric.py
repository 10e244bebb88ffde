"""The work that the loads do as the member buckles: the geometric matrix of each element.

As a point moves sideways, let the section also shorten and shear so that no transverse or shear
strain arises. What remains is a longitudinal strain ε with ∂²ε/∂y² = w_yz² − w_yy·w_zz, and a
drop of each load. Working through those is the same as working through the web's longitudinal,
shear and transverse stresses in equilibrium, but it stays exact at tapers and steps.
"""

import numpy as np

from critload.arrays import Floats
from critload.beam.fields import Product, Web, products, quadratic_form, vertical, web_at
from critload.beam.member import height_of
from critload.beam.mesh import Mesh, Points
from critload.beam.statics import Force, Statics
from critload.beam.stiffness import flange_curvatures


def geometric_matrices(mesh: Mesh, statics: Statics) -> Floats:
    """[element, freedom, freedom]. Tendons add links between nodes, which are not included."""
    inside, loads = mesh.inside, statics.loads
    terms = _stress_terms(inside, statics.axial, statics.origin_moment(inside))
    if loads.lines:
        terms += _drop_terms(inside, loads.lines)
    matrices = quadratic_form(inside, terms)

    forces = loads.forces + _reactions(mesh, statics)
    if forces:
        places, sizes, heights = np.array(forces).T
        at = mesh.beside(places.tolist())
        drops = _drop_terms(at, [(sizes[:, None], heights[:, None])])
        np.add.at(matrices, at.elements, quadratic_form(at, drops))
    for thrust in loads.thrusts:
        at = mesh.beside([thrust.at], thrust.side)
        terms = _entry_terms(at, -thrust.side * thrust.axial, -thrust.side * thrust.moment)
        matrices[at.elements] += quadratic_form(at, terms)
    matrices += matrices.swapaxes(1, 2).copy()
    matrices /= 2
    return matrices


def _reactions(mesh: Mesh, statics: Statics) -> list[Force]:
    """Those that can do work, because their support lets the section twist."""
    forces = []
    for index, support in enumerate(mesh.member.model.support):
        if support.gives_way:
            y = height_of(
                support.height, mesh.beside([support.at]).section, f"support.{index}.height"
            )
            forces.append(Force(support.at, -statics.reactions[index], float(y[0, 0])))
    return forces


def _stress_terms(points: Points, axial: Floats, origin_moment: Floats) -> list[Product]:
    origin, section, rise = web_at(points, 0), points.section, vertical(points, 1)
    moment = origin_moment - axial * section.neutral_y
    terms = products(origin.z, origin.z, axial) + products(rise, rise, axial)
    terms += products(origin.y, origin.zz, -2 * origin_moment)
    if points.mesh.is_rigid:
        wagner = axial * section.wagner_axial + moment * section.wagner_bending
        return terms + products(origin.yz, origin.yz, wagner)
    web = Web(points, points.mesh.basis.points)
    for factor, weights in _stress_function(points, axial, moment):
        terms += products(web.yz, web.yz, 2 * factor, weights)
        terms += products(web.yy, web.zz, -2 * factor, weights)
    for eta, flange in enumerate((points.web.near, points.web.far)):
        twisting = flange_curvatures(points, eta)[1]
        strain = primary_strain(points, axial, moment, eta * points.reach)
        terms += products(twisting, twisting, flange.bending * strain)
    return terms


def primary_strain(points: Points, axial: Floats, moment: Floats, y: Floats | float) -> Floats:
    """The shortening at the height y."""
    section = points.section
    return axial / section.axial + moment * (y - section.neutral_y) / section.major


def _stress_function(points: Points, axial: Floats, moment: Floats) -> list[tuple[Floats, Floats]]:
    """Φ dy as (factor, weights over the web): Φ(y) is the moment about y of the stresses beyond."""
    plate, basis = points.web, points.mesh.basis
    near, far = (primary_strain(points, axial, moment, y) for y in (0.0, plate.reach))
    in_web, eta = plate.E * plate.thickness * np.abs(plate.reach), basis.points
    return [
        (plate.reach**2 * plate.far.axial * far, basis.weights * (1 - eta)),
        (plate.reach**2 * in_web * near, basis.weights * (1 - eta) ** 3 / 6),
        (plate.reach**2 * in_web * far, basis.weights * (1 - eta) ** 2 * (2 + eta) / 6),
    ]


def _entry_terms(points: Points, axial: float, origin_moment: float) -> list[Product]:
    """The work of longitudinal stresses that end here, through the section's own shortening."""
    origin = web_at(points, 0)
    terms = products(origin.y, origin.z, 2 * origin_moment)
    if not points.mesh.is_rigid:
        web, force = Web(points, points.mesh.basis.points), np.full_like(points.z, axial)
        moment = origin_moment - force * points.section.neutral_y
        for factor, weights in _stress_function(points, force, moment):
            terms += products(web.yy, web.z, 2 * factor, weights)
    return terms


def _drop_terms(points: Points, loads: list[tuple[Floats, Floats]]) -> list[Product]:
    """Each downward load times ∫ w_y² dy, from the origin to its height."""
    basis, reach = points.mesh.basis, points.reach
    shares = np.zeros((*reach.shape, len(basis.load_points) + 2))
    for force, y in loads:
        eta = y / reach
        shares[..., :-2] += force[..., None] * basis.partial_weights(eta.clip(0, 1))
        shares[..., -2] += force * eta.clip(max=0)
        shares[..., -1] += force * (eta - 1).clip(0)
    slopes = Web(points, np.append(basis.load_points, [0, 1])).y[0].across
    return [
        Product((0, 0), shares[..., place] / reach, np.outer(slope, slope))
        for place, slope in enumerate(slopes)
    ]
