"""What each beam theory can model, and which one is the default."""

from collections.abc import Iterator
from itertools import pairwise
from typing import Literal, Protocol

from critload.model.beam.restraints import Diaphragm, Support, WebStiffener
from critload.model.beam.sections import BeamSection, Closure, SectionConstants, Segment, pieces_of
from critload.model.messages import BadKey
from critload.model.section.recognition import named_i
from critload.model.section.welded_shapes import ISection, Tub

Theory = Literal["distortional", "rigid", "plates"]
# A distorting web is one polynomial, which can only be carried over a small step in its depth.
MOST_DEPTH_STEP = 0.1
_USE_PLATES = 'use theory = "plates"'


class _Settings(Protocol):
    @property
    def length(self) -> float: ...
    @property
    def elements(self) -> int | None: ...
    @property
    def web_degree(self) -> int | None: ...


class _Girder(Protocol):
    """The parts of a beam model that decide its theory."""

    section: BeamSection
    support: tuple[Support, ...]
    stiffener: tuple[WebStiffener, ...]
    diaphragm: tuple[Diaphragm, ...]
    segment: tuple[Segment, ...]
    closure: tuple[Closure, ...]

    @property
    def beam(self) -> _Settings: ...
    @property
    def theory(self) -> Theory: ...
    def sections(self) -> Iterator[tuple[str, BeamSection]]: ...


def default_theory(model: _Girder) -> Theory:
    sections = [section for _, section in model.sections()]
    is_open_i = not model.closure and all(map(named_i, sections))
    usual: Theory = "distortional" if is_open_i else "rigid"
    wants_plates = any(isinstance(own, Tub) for own in sections) or any(_faults(model, usual))
    return "plates" if wants_plates and not any(_faults(model, "plates")) else usual


def check_theory(model: _Girder) -> None:
    for fault in _faults(model, model.theory):
        raise fault


def plain_i(section: BeamSection) -> ISection | None:
    """The plates of a welded or a rolled I; None for other shapes, and if it has stiffeners."""
    plates = named_i(section)
    return None if plates is None or plates.stiffener else plates


def _faults(model: _Girder, theory: Theory) -> Iterator[BadKey]:
    if theory == "plates":
        yield from _plate_faults(model)
        return
    for index, segment in enumerate(model.segment):
        if not plain_i(segment.section or model.section) or model.closure:
            problem = "beam elements taper only an I without longitudinal stiffeners or closures"
            for key in segment.tapers():
                yield BadKey(f"segment.{index}.{key}", f"{problem}; step it, or {_USE_PLATES}")
    if model.diaphragm:
        yield BadKey("diaphragm", f"{theory} theory has none; remove it, or {_USE_PLATES}")
    for index, support in enumerate(model.support):
        if support.longitudinal == "fixed":
            problem = f"in {theory} theory no support takes force along the beam; {_USE_PLATES}"
            yield BadKey(f"support.{index}.longitudinal", problem)
    if theory == "distortional":
        yield from _distortional_faults(model)
    elif model.beam.web_degree:
        yield BadKey("beam.web_degree", "a rigid section has no web to refine; remove it")
    if model.stiffener and not all(named_i(own) for _, own in model.sections()):
        problem = f"in {theory} theory it needs the web of an I; remove it, or {_USE_PLATES}"
        yield BadKey("stiffener", problem)


def _distortional_faults(model: _Girder) -> Iterator[BadKey]:
    if model.closure:
        yield BadKey("beam.theory", 'distortional theory has no closures; use theory = "rigid"')
    for key, section in model.sections():
        if (plates := named_i(section)) is None:
            problem = f'distortional theory needs shape = "i" or a rolled I, which {key} is not'
            yield BadKey("beam.theory", f'{problem}; use theory = "rigid" or "plates"')
        elif plates.stiffener:
            problem = "distortional theory has no longitudinal stiffeners"
            yield BadKey(f"{key}.stiffener", f'{problem}; {_USE_PLATES}, or "rigid"')
    for before, after in pairwise(pieces_of(model.section, model.segment, model.beam.length)):
        ends = map(named_i, (before.last, after.first))
        depths = [own.web.depth_between(own.top_flange, own.bottom_flange) for own in ends if own]
        if len(depths) == 2 and min(depths) / max(depths) < 1 - MOST_DEPTH_STEP:
            problem = f"the depth jumps from {depths[0]:g} to {depths[1]:g} at {after.start:g}"
            yield BadKey("segment", f"{problem}; taper it with `depths`, or {_USE_PLATES}")


def _plate_faults(model: _Girder) -> Iterator[BadKey]:
    for key, section in model.sections():
        if isinstance(section, SectionConstants):
            yield BadKey(key, 'constants have no plates; draw it, or use theory = "rigid"')
    if model.closure:
        yield BadKey("closure", 'plate theory has no wall that only shears; use theory = "rigid"')
    for key in ("elements", "web_degree"):
        if getattr(model.beam, key):
            yield BadKey(f"beam.{key}", "plate theory always chooses its own mesh; remove it")
