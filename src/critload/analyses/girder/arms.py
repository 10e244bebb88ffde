"""A load at a height in figures enters as shear, though beyond a flange it must press on it."""

import math
from collections.abc import Iterator

import numpy as np

from critload.analyses.beam_checks.variants import Factors, Variants, listed, with_changes
from critload.analyses.girder.estimate import estimate_factors
from critload.analyses.girder.layout import Layout
from critload.model.beam.loads import DistributedLoad, PointLoad
from critload.tagged import Tagged, factor_of

_ON_FLANGE = 0.02  # In depths: a load this far inside the mid-plane is meant to be on the flange.


def loads_on_arms(layout: Layout) -> dict[int, str]:
    """By its index, the flange that each stands on or hangs from."""
    found = {}
    for index, load in enumerate(layout.model.load):
        if isinstance(load, PointLoad | DistributedLoad) and not isinstance(load.height, str):
            z = load.at if isinstance(load, PointLoad) else sum(load.span(layout.length)) / 2
            levels = "bottom", load.height, "top"
            bottom, own, top = (layout.pieces_at(z)[0].height_at(y, np.array([z])) for y in levels)
            share = float(((own - bottom) / (top - bottom))[0])
            if not _ON_FLANGE < share < 1 - _ON_FLANGE:
                found[index] = "top" if share > 0.5 else "bottom"
    return found


def arm_assumptions(arms: dict[int, str]) -> Iterator[str]:
    if arms:
        yield (
            "A load at a height in figures enters the webs as shear, on an arm that turns with the "
            "whole section. It neither presses on a web nor turns a flange."
        )


def arm_warnings(layout: Layout, arms: dict[int, str], factor: float) -> Iterator[str]:
    model, changes = layout.model, {index: {"height": side} for index, side in arms.items()}
    variants = Variants(model, Factors(factor, math.inf), estimate_factors)
    if arms and (drop := variants.drop(load=with_changes(model.load, changes))):
        yield Tagged(
            f"At its height in figures, {listed([f'load.{index}' for index in arms])} enters the "
            f"webs as shear. On the flange itself, {drop}, and on a stool less. Give `height` as "
            '"top" or "bottom", or use theory = "distortional".',
            "load on an arm",
            factor_of(drop),
        )
