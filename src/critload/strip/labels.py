"""Naming a mode by where its strain energy lies, which needs no notion of a fold line."""

from collections.abc import Sequence

from critload.results.common import ModeLabel
from critload.strip.element import (
    IN_PLANE_DISTORTION_ROWS,
    STRETCHING_ROWS,
    TRANSVERSE_BENDING_ROWS,
)


def label_mode(energies: Sequence[float]) -> ModeLabel:
    total = sum(energies)
    stretching, in_plane, transverse = (
        sum(energies[row] for row in rows) / total
        for rows in (STRETCHING_ROWS, IN_PLANE_DISTORTION_ROWS, TRANSVERSE_BENDING_ROWS)
    )
    if in_plane > 0.6:
        return "other"
    if stretching < 0.15:
        # Plates bend between folds that stay straight, unless the section only twists as a whole.
        return "local" if transverse > 0.01 or in_plane > 0.3 else "global"
    return "distortional" if transverse > 0.1 else "global"
