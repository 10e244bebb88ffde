"""The result of a finite strip analysis. Its arrays are read-only."""

from dataclasses import asdict, dataclass, field
from typing import Any

from critload.arrays import Floats, Ints
from critload.model.strip_model import StripModel
from critload.results.common import ModeLabel, common_keys, mesh_keys


@dataclass(frozen=True)
class CriticalActions:
    """What the section carries as it buckles: the constant loads plus the scaled ones."""

    N: float
    Mx: float
    My: float
    stress: float  # The greatest compression.
    tendon_force: float


@dataclass(frozen=True, eq=False)
class CriticalPoint:
    """One point of the curve. `mode` and `actions` belong to its lowest factor."""

    half_wavelength: float
    factors: tuple[float, ...]
    mode: ModeLabel
    actions: CriticalActions
    shapes: Floats = field(repr=False)  # [mode, node, freedom]

    @property
    def factor(self) -> float:
        return self.factors[0]

    def to_dict(self) -> dict[str, Any]:
        return {
            "half_wavelength": self.half_wavelength,
            "factor": self.factor,
            "mode": self.mode,
            "factors": list(self.factors),
            "actions": asdict(self.actions),
        }


@dataclass(frozen=True, eq=False)
class Curve:
    """`shapes` is [length, mode, node, freedom], and zero for a mode that does not exist.

    The freedoms are x, y, z and twist. Along the member, z varies as cos(πz/L) and the others as
    sin(πz/L). The largest movement of each mode is 1.
    """

    half_wavelengths: tuple[float, ...]
    factors: tuple[tuple[float, ...], ...]
    shapes: Floats = field(repr=False)


@dataclass(frozen=True, eq=False)
class StripMesh:
    nodes: Floats  # [node, x or y]. The section's named points come first, in their order.
    strips: Ints  # [strip, edge]
    thickness: Floats
    stress: Floats  # [strip, edge], from the scaled loads at a factor of 1.
    constant_stress: Floats
    estimated_error: float | None  # Relative, of the worst factor. None if any of it was given.


@dataclass(frozen=True, eq=False)
class StripResult:
    model: StripModel = field(repr=False)
    curve: Curve = field(repr=False)
    minima: tuple[CriticalPoint, ...]
    lowest: CriticalPoint | None  # None if nothing buckles.
    mesh: StripMesh = field(repr=False)
    warnings: tuple[str, ...]

    @property
    def format(self) -> int:
        return self.model.format

    @property
    def analysis(self) -> str:
        return self.model.analysis

    @property
    def factors(self) -> tuple[float, ...]:
        """Those at the lowest point of the curve, ascending; empty if nothing buckles."""
        return self.lowest.factors if self.lowest else ()

    def to_dict(self) -> dict[str, Any]:
        """What `critload run --json` prints."""
        counts = {"nodes": len(self.mesh.nodes), "strips": len(self.mesh.strips)}
        return common_keys(self.model, self.analysis, self.factors, self.warnings) | {
            "lowest": self.lowest.to_dict() if self.lowest else None,
            "minima": [point.to_dict() for point in self.minima],
            "mesh": counts | mesh_keys(self.mesh.estimated_error),
            "curve": {
                "half_wavelengths": list(self.curve.half_wavelengths),
                "factors": [list(row) for row in self.curve.factors],
            },
        }
