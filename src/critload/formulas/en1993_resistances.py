"""EN 1993-1-5:2006 on patch loads and on the reduced stress method, before partial factors."""

from typing import NamedTuple

import numpy as np

from critload.formulas.checking import (
    NotNegative,
    Positive,
    Share,
    Signed,
    Unbounded,
    Values,
    formula,
)


class PatchResistance(NamedTuple):
    """A web's resistance to a patch load, and the values on the way to it."""

    k: Values
    critical: Values  # The Fcr that was used.
    m1: Values
    m2: Values
    loaded_length: Values
    slenderness: Values
    chi: Values
    resistance: Values


@formula
def en1993_patch_resistance(
    *,
    web_depth: Positive,
    web_thickness: Positive,
    flange_width: Positive,
    flange_thickness: Positive,
    bearing: NotNegative,
    E: Positive,
    fy: Positive,
    spacing: Unbounded = np.inf,
    end_distance: Unbounded = np.inf,
    critical: Unbounded = np.inf,
    stiffener_distance: NotNegative = 0.0,
    stiffener_inertia: NotNegative = 0.0,
) -> PatchResistance:
    """FRk = χF·ly·tw·fy, with χF = 0.5/λF ≤ 1 and λF = √(ly·tw·fy/Fcr).

    Fcr = 0.9·kF·E·tw³/hw, or a numerical `critical` load if that is lower: the curve was fitted
    with kF = 6 + 2(hw/a)². ly = ss + 2tf(1 + √(m1 + m2)) ≤ a, with m1 = bf/tw, and
    m2 = 0.02(hw/tf)² if λF > 0.5 with that kF. A longitudinal stiffener b1 from the flange adds
    (5.44·b1/a − 0.21)·√γs to kF, if 0.05 ≤ b1/a ≤ 0.3 and b1 ≤ 0.3·hw. Where the `bearing` stops
    `end_distance` short of an unstiffened end, type (c) is used if it gives less.

    Source: EN 1993-1-5:2006, 6.1 to 6.5; not checked against the standard.
    Units: any consistent set.
    Range: one steel, and a load through one flange that is held sideways.
    """
    depth, web, flange = web_depth, web_thickness, flange_thickness
    bearing, m1, near = np.minimum(bearing, depth), flange_width / web, stiffener_distance / spacing
    most = 13 * (spacing / depth) ** 3 + 210 * (0.3 - near)
    gamma = np.minimum(10.9 * stiffener_inertia / (depth * web**3), most)
    helps = (near >= 0.05) & (near <= 0.3) & (stiffener_distance <= 0.3 * depth)
    inner = 6 + 2 * (depth / spacing) ** 2 + np.where(helps, (5.44 * near - 0.21) * gamma**0.5, 0)
    outer = np.minimum(2 + 6 * (bearing + end_distance) / depth, 6)
    reach = np.minimum(outer * E * web**2 / (2 * fy * depth), bearing + end_distance)

    def length(m2: Values, at_end: bool) -> Values:
        if not at_end:
            return np.asarray(np.minimum(bearing + 2 * flange * (1 + np.sqrt(m1 + m2)), spacing))
        spread = np.minimum(m1 / 2 + (reach / flange) ** 2, m1) + m2
        return np.asarray(reach + flange * np.sqrt(spread))

    def resist(k: Values, at_end: bool) -> PatchResistance:
        printed = 0.9 * k * E * web**3 / depth
        force = np.minimum(printed, critical)
        # A lower critical load must not switch m2 on, and so raise the resistance.
        is_slender = length(0.0, at_end) * web * fy > printed / 4
        m2 = np.where(is_slender, 0.02 * (depth / flange) ** 2, 0.0)
        loaded = length(m2, at_end)
        slenderness = np.sqrt(loaded * web * fy / force)
        chi = np.minimum(0.5 / slenderness, 1)
        return PatchResistance(k, force, m1, m2, loaded, slenderness, chi, chi * loaded * web * fy)

    within, at_end = resist(inner, False), resist(outer, True)
    is_end = (end_distance < depth) & (at_end.resistance < within.resistance)
    return PatchResistance(*(np.where(is_end, *pair) for pair in zip(at_end, within, strict=True)))


@formula
def en1993_reduced_stress_factor(
    *,
    fy: Positive,
    longitudinal: Signed = 0.0,
    transverse: Signed = 0.0,
    shear: Signed = 0.0,
    rho_x: Share = 1.0,
    rho_z: Share = 1.0,
    chi_w: Positive = 1.0,
) -> Values:
    """The factor on the stresses at which x² + z² − V·x·z + 3(τ/(χw·fy))² = 1.

    x = σx/(ρx·fy) and z = σz/(ρz·fy). V is ρx·ρz if both are compressions, and otherwise 1. With
    the default reductions, it is αult,k.

    Source: EN 1993-1-5:2006, eqs 10.3 and 10.5. V, which only lowers it, is a later amendment.
    Not checked against the standard.
    Units: any one stress.
    Range: compression is positive, and a tension is not reduced.
    """
    x = longitudinal / np.where(longitudinal > 0, rho_x, 1)
    z = transverse / np.where(transverse > 0, rho_z, 1)
    coupling = np.where((x > 0) & (z > 0), rho_x * rho_z, 1.0)
    return np.asarray(fy / np.sqrt(x**2 + z**2 - coupling * x * z + 3 * (shear / chi_w) ** 2))


@formula
def en1993_generalised_factor(slenderness: NotNegative, *, plateau: Positive = 0.8) -> Values:
    """ρ = 1/(φ + √(φ² − λ)) ≤ 1, with φ = ½[1 + 0.34(λ − λ0) + λ]. It lies below Winter's curve.

    Source: EN 1993-1-5:2006, B.1; not checked against the standard.
    Units: none.
    Range: welded plates. λ0 is 0.7 for a direct stress with ψ ≥ 0, and otherwise 0.8.
    """
    half = (1 + 0.34 * np.maximum(slenderness - plateau, 0) + slenderness) / 2
    return np.asarray(np.minimum(1 / (half + np.sqrt(np.maximum(half**2 - slenderness, 0))), 1))
