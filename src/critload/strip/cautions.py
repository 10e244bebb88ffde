"""Warnings about a strip model that is valid but may not mean what its author thinks."""

import numpy as np

from critload.arrays import Floats
from critload.model.midline import MidLine
from critload.model.plates import Section
from critload.model.strip_model import StripModel
from critload.results.strip import CriticalPoint
from critload.strip.meshing import TOLERANCE


def joint_warnings(model: StripModel, midline: MidLine) -> list[str]:
    """A free edge that lies on another plate was probably meant to be welded to it."""
    if not isinstance(model.section, Section):
        return []
    tips = np.flatnonzero(np.bincount(midline.ends.ravel()) == 1)
    origins, chords = midline.points[midline.ends[:, 0]], midline.chords
    warnings = []
    for tip in tips.tolist():
        along = (midline.points[tip] - origins) / chords
        # Every tip touches its own wall.
        if np.count_nonzero(np.abs(along - along.real.clip(0, 1)) < 1e-6) > 1:
            name = list(midline.names)[tip]
            tied = (term[0] for c in model.constraint for terms in c.equations() for term in terms)
            if name not in tied:
                warnings.append(
                    f'The free edge "{name}" touches another plate but is not joined to it. '
                    "Plates join only at a point that both name."
                )
    return warnings


def result_warnings(
    model: StripModel, lowest: CriticalPoint | None, errors: Floats | None
) -> list[str]:
    warnings = []
    if errors is not None and errors.max() > TOLERANCE:
        mode = int(np.argmax(errors > TOLERANCE)) + 1
        warnings.append(
            f"The finest mesh allowed does not converge to 0.1 % from mode {mode} on, so those "
            "factors may be too high. Ask for fewer modes or a narrower range of half-wavelengths."
        )
    if lowest is not None and len(lowest.factors) < model.modes:
        warnings.append(f"Only {len(lowest.factors)} of the {model.modes} modes asked for exist.")
    return warnings
