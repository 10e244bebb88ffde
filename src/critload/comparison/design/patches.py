"""The concentrated loads that bear on a girder's bare web, singly and with their neighbours."""

import math
from collections.abc import Iterator
from itertools import pairwise, product
from typing import NamedTuple

import numpy as np

from critload.comparison.design.gate import Check, Steps
from critload.comparison.design.girder import Girder
from critload.comparison.design.webs import Edge, check_patch
from critload.comparison.prismatic import OTHER, SIDES
from critload.model.beam.loads import DistributedLoad, PointLoad

REACH = 2.0  # Depths. No wider group counts as one patch. A longer load is cut into pieces.


class _Patch(NamedTuple):
    start: float
    end: float
    force: float
    height: object
    senses: frozenset[bool]  # Whether it is downward; both, if it changes along the load.
    is_piece: bool = False  # Of a long load.

    def within(self, start: float, end: float) -> float:
        """The force that bears on that stretch."""
        if self.start == self.end:
            return self.force * (start <= self.start <= end)
        overlap = min(end, self.end) - max(start, self.start)
        return self.force * max(overlap, 0.0) / (self.end - self.start)


def patches_of(girder: Girder) -> Iterator[_Patch]:
    model, depth = girder.model, float(girder.hw.max())
    for load in model.load:
        if isinstance(load, PointLoad):
            half = (load.length or 0.0) / 2
            senses = frozenset([load.force > 0])
            yield _Patch(load.at - half, load.at + half, abs(load.force), load.height, senses)
        elif isinstance(load, DistributedLoad):
            start, end = load.span(model.beam.length)
            last = load.intensity if load.end_intensity is None else load.end_intensity
            is_long = end - start > REACH * depth
            edges = [*np.arange(start, end - depth / 100, depth).tolist()] if is_long else [start]
            for a, b in pairwise((*edges, end)):
                ends = np.interp((a, b), (start, end), (load.intensity, last)).tolist()
                senses = frozenset(own > 0 for own in ends if own)
                yield _Patch(a, b, max(map(abs, ends)) * (b - a), load.height, senses, is_long)


def _on_bare_web(patch: _Patch, posts: list[float], depth: float) -> Iterator[_Patch]:
    """A post takes a short patch if it stands under the middle third. Others are cut at posts."""
    start, end = patch[:2]
    is_centred = any(
        abs(z - (start + end) / 2) <= max((end - start) / 6, depth / 50) for z in posts
    )
    if patch.force and not (is_centred and end - start <= depth / 2):
        for a, b in pairwise((start, *(z for z in posts if start < z < end), end)):
            yield patch._replace(start=a, end=b, force=patch.within(a, b))


def check_patches(girder: Girder, others: float, lateral: float) -> Iterator[Check]:
    """Each stretch of a panel from the start of one patch to the end of that or a later one.

    A long load alone is passed on only where it comes below `others`, the other checks' factor.
    """
    reach, posts = REACH * girder.hw.max() * (1 + 1e-9), girder.posts
    patches = [
        part for own in patches_of(girder) for part in _on_bare_web(own, posts, girder.hw.min())
    ]
    for first, last in product(patches, repeat=2):
        start, end = first.start, last.end
        if not (first is last or 0 <= end - start <= reach) or any(start < z < end for z in posts):
            continue
        if group := [own for own in patches if own.within(start, end)]:
            # Loads with a gap between them count from centre to centre, as 6.3(2) asks.
            overhang = (first.end - start + end - last.start) / 2
            bearing = end - start - min(max(last.start - first.end, 0.0), overhang)
            check = _check_group(girder, group, start, end, bearing, lateral)
            if check.factor < others * (1 - 1e-9) or not all(own.is_piece for own in group):
                yield check


def _check_group(
    girder: Girder, group: list[_Patch], start: float, end: float, bearing: float, lateral: float
) -> Check:
    step, posts, least, most = Steps(), girder.posts, girder.hw.min(), girder.hw.max()
    middle = step(
        "z", (start + end) / 2, "the middle of the load, or of the group that governs", "{length}"
    )
    at = int(abs(girder.z - middle).argmin())
    near = girder.near(middle, girder.hw[at] / 10 + (end - start) / 2)
    # The loaded length and the buckle reach this far, so the weakest plates there count.
    first = max([start - most, *(z for z in posts if z <= start)])
    last = min([end + most, *(z for z in posts if z >= end)])
    around = near | (girder.z > first) & (girder.z < last)
    heights = {own.height for own in group}
    sides = [side for side in SIDES if heights != {OTHER[side]}]
    width, thickness = np.min([girder.flanges[side][:, around] for side in sides], axis=(0, 2))
    ends = (
        z for z in (0.0, girder.model.beam.length) if all(abs(z - p) > least / 50 for p in posts)
    )
    beyond = min((abs(z - middle) for z in ends), default=math.inf) - (end - start) / 2
    senses, edges = set().union(*(own.senses for own in group)), []
    for side, is_down in product(sides, senses):
        stresses = girder.edge_stresses(side)[:, near]
        shear, radius = (girder.V / girder.web_area)[near].max(), girder.r[near].min()
        is_pressed = is_down == (side == "top")
        for stress in stresses.min(), stresses.max():
            edges.append(Edge(side, stress, shear, is_pressed, radius))
    return check_patch(
        step,
        sum(own.within(start, end) for own in group),
        girder.usage[near].max(),
        edges,
        girder.steel,
        math.inf if girder.holds(middle, *sides) else lateral,  # 6.1(1) asks for a held flange.
        web_depth=girder.hw[at],
        web_thickness=girder.tw[around].min(),
        flange_width=width,
        flange_thickness=thickness,
        bearing=bearing,
        spacing=girder.spacing[at],
        end_distance=max(beyond, 1e-9 * least),
    )
