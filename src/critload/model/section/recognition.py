"""Finding the welded I that a section is, however it was given."""

import numpy as np

from critload.model.section.plates import Section
from critload.model.section.rolled import RolledSection
from critload.model.section.welded_shapes import Flange, ISection, Web


def named_i(section: object) -> ISection | None:
    """The plates of a welded or a rolled I; None for any other section."""
    if isinstance(section, RolledSection):
        return section.plain_i()
    return section if isinstance(section, ISection) else None


def as_i(section: object) -> ISection | None:
    """The same, and those of an upright I that is drawn by its points."""
    if not isinstance(section, Section):
        return named_i(section)
    line = section.midline()
    ends, slack = line.points[line.ends], 1e-6 * line.size
    web = np.ptp(ends.real, axis=1) < slack
    if line.sweep.any() or not web.any() or np.ptp(ends[web].real) > slack:
        return None
    levels = ends[web].imag.max(), ends[web].imag.min()
    groups, plates = [web, *(np.abs(ends.imag - y).max(axis=1) < slack for y in levels)], []
    centres = (complex(ends[web].real.mean(), y) for y in (sum(levels) / 2, *levels))
    for group, centre in zip(groups, centres, strict=True):
        size, thickness = float(np.abs(line.chords[group]).sum()), line.thickness[group]
        if not size or np.ptp(thickness) or abs(2 * abs(ends[group] - centre).max() - size) > slack:
            return None
        plates.append(Flange(width=size, thickness=float(thickness[0])))
    stem = Web(depth=plates[0].width, thickness=plates[0].thickness)
    is_all = np.any(groups, axis=0).all()
    return ISection(web=stem, top_flange=plates[1], bottom_flange=plates[2]) if is_all else None
