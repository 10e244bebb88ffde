"""An I girder as the rules see it: its plates, actions and strength at stations along it."""

import math
from functools import partial
from itertools import pairwise

import numpy as np
from numpy.typing import NDArray

from critload import formulas as f
from critload.arrays import Floats
from critload.comparison.design.ribs import is_rigid
from critload.comparison.panel.stiffened import Rib
from critload.comparison.scope import NotApplicable, Steel
from critload.model.beam.model import BeamModel
from critload.model.beam.restraints import WebStiffener
from critload.model.beam.sections import BeamSection, pieces_of
from critload.model.section.recognition import as_i
from critload.model.section.rolled import RolledSection

_SIZES = "web_depth web_thickness top_width top_thickness bottom_width bottom_thickness root_radius"
_TURNED = [0, 1, 4, 5, 2, 3, 6]  # Those sizes, upside down.


class Girder:
    """The flange `c` is the one that the moment compresses, and `t` is the other."""

    def __init__(self, model: BeamModel, steel: Steel, z: Floats, actions: Floats) -> None:
        """`actions` are N, M and V at each `z`. At a step, both sections take them."""
        self.model, self.steel, columns, slack = model, steel, [], 1e-4 * model.beam.length
        for start, end, first, last, _ in pieces_of(
            model.section, model.segment, model.beam.length
        ):
            inside, before = (z > start - slack) & (z < end + slack), np.array(_sizes(first))
            rise = (_sizes(last) - before) / (end - start)
            sizes = before[:, None] + rise[:, None] * (z[inside] - start)
            slope = np.full(inside.sum(), rise[0])
            columns.append(np.vstack((z[inside], slope, actions[:, inside], sizes)))
        self.z, rise, self.N, self.M, shear = (table := np.hstack(columns))[:5]
        sizes, self.flanges = table[5:], {"top": table[7:9], "bottom": table[9:11]}
        self.has_equal_flanges = bool((table[7:9] == table[9:11]).all())
        self.hogs = np.where(self.M == 0, sizes[4] * sizes[5] < sizes[2] * sizes[3], self.M < 0)
        sizes = np.where(self.hogs, sizes[_TURNED], sizes)
        self.hw, self.tw, self.bc, self.tc, self.bt, self.tt, self.r = sizes
        # The web's shear, where sloping flanges add to it.
        self.V, self.slope = np.maximum(abs(shear), abs(shear - self.M * rise / self.hw)), abs(rise)
        self.web_area, self.pressure = self.hw * self.tw, self.N.clip(0)

        keys = dict(zip(_SIZES.split(), sizes, strict=True))
        strength = partial(
            f.en1993_i_section, **keys, E=steel.E, nu=steel.nu, fy=steel.fy, units=steel.units
        )
        self.gross = gross = strength()
        plastic = (
            self.N / gross.area,
            self.M / gross.plastic_modulus,
            3**0.5 * self.V / self.web_area,
        )
        self.statics = steel.fy / max(np.abs(plastic).max(), 1e-300)
        self.section = section = strength(axial=self.statics * self.pressure)
        if (is_shifted := self.pressure * section.shift > abs(self.M)).any():  # In either sense.
            turned = dict(zip(keys, sizes[_TURNED], strict=True))
            other = strength(axial=self.statics * self.pressure, **turned).modulus
            least = np.minimum(section.modulus, np.where(is_shifted, other, math.inf))
            self.section = section = section._replace(modulus=least)
        # N/NRk and M/MRk, and the elastic stresses by N and by M, at the web's compressed edge.
        moment = (abs(self.M) + self.pressure * section.shift) * np.hypot(1, self.slope)
        self.axial = abs(self.N) / (section.effective_area * steel.fy)
        self.bending = moment / (section.modulus * steel.fy)
        self.usage, self.uniform = self.axial + self.bending, self.pressure / gross.area
        self.edge = abs(self.M) / gross.inertia * self.hw / (1 - gross.psi)
        self.has_shear = bool(self.V.max() > 1e-6 * abs(self.M).max() / model.beam.length)
        self.posts = self._rigid_posts()
        self.spacing = self._spacing()

    def magnify(self, ratio: float) -> None:
        """Raise its moments and shears, for the second-order effect of its axial force."""
        self.V, self.bending, self.edge = ratio * self.V, ratio * self.bending, ratio * self.edge
        self.usage = self.axial + self.bending

    def edge_stresses(self, side: str) -> Floats:
        """Where the web meets that flange, as [each gross or effective section, station]."""
        is_pushed, fy = self.hogs == (side == "bottom"), self.steel.fy
        gross = np.where(is_pushed, 1.0, self.gross.psi) * self.edge
        by_weff = np.maximum(abs(gross), (self.section.section_class == 4) * self.bending * fy)
        shifted = self.pressure * self.section.shift / self.section.modulus  # In either sense.
        bending = np.array(
            [gross - shifted, gross + shifted, np.where(is_pushed, by_weff, -by_weff)]
        )
        areas = self.gross.area, self.section.effective_area
        return np.vstack([bending + self.N / area for area in areas])

    def web_at(self, z: float) -> tuple[float, float, float]:
        """Its greatest depth, and its least and greatest thickness, that act with a stiffener."""
        acting = abs(self.z - z) <= 15 * self.steel.epsilon * self.tw.max()
        hw, tw = ([np.interp(z, self.z, own), *own[acting]] for own in (self.hw, self.tw))
        return float(max(hw)), float(min(tw)), float(max(tw))

    def with_shear(self, resistance: Floats) -> tuple[Floats, Floats]:
        """The web's share w of the section, and the factor at which η1 + w·(2V/VRk − 1)² is 1."""
        section, alone = self.section, resistance / self.V.clip(1e-12 * self.V.max())
        share = 1 - section.flange_modulus / section.plastic_modulus
        share = np.maximum(share, self.N.any() * self.web_area / section.area)
        share[self.uniform + self.gross.psi * self.edge > 0] = 1.0
        half = (4 * share - self.usage * alone) / (8 * share)
        return share, alone * (half + np.sqrt(half**2 + (1 - share) / (4 * share))).clip(0.5, 1)

    def holds(self, z: float, *sides: str) -> bool:
        """Whether these flanges are fixed sideways there. A frame may be soft, so none counts."""
        length, reach, held = self.model.beam.length, self.web_at(z)[0] / 10, set()
        for own in (own for own in self.model.restraint if own.lateral == "fixed"):
            places = own.places(length) if own.is_discrete else [np.clip(z, *own.span(length))]
            held |= {own.on for at in places if abs(at - z) <= reach}
        for seat in (own for own in self.model.support if abs(own.at - z) <= reach):
            if seat.type in ("fork", "fixed") and not seat.gives_way:
                return True
            held |= {seat.height} if seat.lateral == "fixed" else set()
        return held >= set(sides)

    def near(self, z: float, reach: float) -> NDArray[np.bool_]:
        """Which stations are within that reach. The nearest always is."""
        return np.asarray(abs(self.z - z) <= max(reach, abs(self.z - z).min()))

    def acting_rib(self, flat: WebStiffener, web: float) -> Rib:
        """Its flats up to 14ε·t, for the rest would buckle."""
        height = min(flat.height, 14 * self.steel.epsilon * flat.thickness)
        area, arm = flat.area * height / flat.height, (height + web) / 2
        return Rib(0, area, area * arm * (flat.side == "one"), area * (arm**2 + height**2 / 12), 0)

    def _rigid_posts(self) -> list[float]:
        """The places of the supports, and of the stiffeners that 9.3.3(3) takes as rigid."""
        flats = [
            (z, own) for own in self.model.stiffener for z in own.places(self.model.beam.length)
        ]
        places = [support.at for support in self.model.support if support.type != "bearing"]
        lines = np.array([*places, *(z for z, _ in flats)])
        for z, own in flats:
            depth, _, web = self.web_at(z)
            gap = min((gap for gap in abs(lines - z) if gap > depth / 10), default=math.inf)
            if is_rigid(self.acting_rib(own, web), depth, web, gap, self.steel):
                places.append(z)
        return sorted(places)

    def _spacing(self) -> Floats:
        """Of the posts; at one, the longer of its two. A panel with a bare end is endless."""
        lengths = np.zeros(len(self.z))
        for start, end in pairwise((-math.inf, *self.posts, math.inf)):
            if start < self.z.max() and end > self.z.min():  # Not the air beyond a post at the end.
                inside = (self.z >= start) & (self.z <= end)
                lengths[inside] = np.maximum(lengths[inside], end - start)
        return np.where(lengths > 0, lengths, math.inf)


def _sizes(section: BeamSection) -> list[float]:
    if (own := as_i(section)) is None:
        raise NotApplicable("a beam's are for an I. Check the walls of other sections as panels")
    top, bottom, web = own.top_flange, own.bottom_flange, own.web
    clear = web.depth_between(top, bottom) - (top.thickness + bottom.thickness) / 2
    if min(clear, top.width / 2, bottom.width / 2) <= web.thickness:
        raise NotApplicable("a beam's are for an I with a web and two flanges")
    radius = section.dimensions().root_radius if isinstance(section, RolledSection) else 0.0
    return [clear, web.thickness, top.width, top.thickness, bottom.width, bottom.thickness, radius]
