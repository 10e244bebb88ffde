"""The result of a beam analysis. Its arrays are read-only."""

from collections.abc import Collection
from dataclasses import asdict, dataclass, field, replace
from typing import Any, Literal

import numpy as np

from critload.arrays import Floats
from critload.model.beam.loads import LOAD_SIZES, BeamLoad, SelfWeight
from critload.model.beam.model import BeamModel
from critload.model.beam.theories import Theory
from critload.model.units import UNIT_NAMES
from critload.results.beam_surface import stiffened_surface
from critload.results.common import AnalysisResult, Cell, Columns, ModeLabel, common_keys, mesh_keys
from critload.results.surface import Modes, Surface, numbered_modes
from critload.text import with_unit

BeamLabel = Literal[
    "lateral-torsional",
    "flexural",
    "distortional",
    "web",
    "flange",
    "stiffener",
    "stiffened panel",
    "diaphragm",
    "system sway",
    "between frames",
]


@dataclass(frozen=True)
class BeamMode:
    """What buckles in a mode, and where."""

    factor: float
    label: BeamLabel
    number: int | None  # Its place among all modes, from 1; None if that is not known.
    at: float  # The z of its largest movement.
    span: tuple[float, float]  # The range of z in which it moves at least a third as far.
    girder: int = 1  # The one that moves most.


@dataclass(frozen=True)
class Reaction:
    """The forces of a support on the beam at a factor of 1: upward, and towards +x."""

    girder: int
    at: float
    vertical: float
    lateral: float


@dataclass(frozen=True)
class Bar:
    """A bar of the bracing, or a cross-girder. Its forces are positive in compression."""

    part: str  # Its key in the result's `model`, such as "cross_frame.0".
    ends: tuple[tuple[float, float, float], tuple[float, float, float]]  # x, y and z.
    force: float  # At a factor of 1.
    euler_load: float | None  # None unless its section or inertia is given.
    # What the imperfection adds at a factor of 1. None without one, or if the factor is below 1.
    imperfection_force: float | None = None


@dataclass(frozen=True)
class Bay:
    """The plates between two stiffeners, diaphragms or forks, checked by themselves as a panel is.

    `factor` is None if they do not buckle, and 0 if the constant loads alone buckle them.
    """

    girder: int
    span: tuple[float, float]
    factor: float | None
    label: BeamLabel | None


@dataclass(frozen=True)
class BeamActions:
    """The greatest of each along the beam as it buckles, constant loads included."""

    sagging_moment: float
    hogging_moment: float  # Negative, or 0.
    shear: float
    axial_force: float  # The greatest in size; compression is positive.


@dataclass(frozen=True, eq=False)
class Diagram:
    """Along the beam, at the lowest factor (or at 1 if nothing buckles). A jump repeats its z.

    Among several girders, it is that of the one which moves most in the lowest mode.
    """

    z: Floats
    moment: Floats
    shear: Floats
    axial_force: Floats
    deflection: Floats  # First-order, and positive downward.
    top: Floats  # The heights of the section's two extremes.
    bottom: Floats


@dataclass(frozen=True, eq=False)
class BeamShapes:
    """Each [mode, place] on the diagram's z. The largest movement anywhere in a mode is 1."""

    top: Floats  # Lateral movements.
    bottom: Floats
    twist: Floats  # Anticlockwise, of the line from bottom to top.
    vertical: Floats


@dataclass(frozen=True, eq=False)
class LateralShape:
    """One more mode, on the points of the result's `surface` and the z of its `shapes`."""

    movement: Floats  # [point, x y z]
    shapes: BeamShapes  # With one row each.


@dataclass(frozen=True, eq=False)
class BeamMesh:
    """The finest mesh that was solved. `nodes` holds the z of the elements' ends."""

    nodes: Floats
    web_degree: int | None  # None for a rigid section.
    estimated_error: float | None  # Relative, of the worst factor. None if any of it was given.


@dataclass(frozen=True, eq=False)
class SecondOrderPath:
    """The greatest values anywhere in the beam, at rising factors. Movements are totals."""

    factors: Floats
    lateral: Floats
    twist: Floats
    stress: Floats | None  # None for a section given by its constants.
    first_yield: float | None  # None without fy, or if the beam buckles first.
    yield_at: float | None  # The z where it does.


@dataclass(frozen=True, eq=False)
class BeamResult(AnalysisResult):
    """What `solve` returns for a `BeamModel`.

    `factors` are the lowest positive ones, ascending, and empty if nothing buckles. Each multiplies
    the loads that are not constant. `critical_loads` are the model's loads at the lowest factor.
    Read `warnings` before using any number.
    """

    model: BeamModel = field(repr=False)
    factors: tuple[float, ...]
    mode: ModeLabel | None  # These three belong to the lowest factor.
    actions: BeamActions | None
    critical_loads: tuple[BeamLoad, ...] = field(repr=False)
    rigid_factor: float | None  # By rigid theory, beside a distortional result.
    diagram: Diagram = field(repr=False)
    shapes: BeamShapes = field(repr=False)
    surface: Surface = field(repr=False)
    mesh: BeamMesh = field(repr=False)
    second_order: SecondOrderPath | None = field(repr=False)
    warnings: tuple[str, ...]
    # These are empty in a result that was stored without them.
    modes: tuple[BeamMode, ...] = field(default=(), repr=False)  # One for each factor.
    # The lowest mode in which a flange moves sideways, and its shape unless it is one of `modes`.
    lateral: BeamMode | None = field(default=None, repr=False)
    lateral_shape: LateralShape | None = field(default=None, repr=False)
    reactions: tuple[Reaction, ...] = field(default=(), repr=False)
    bays: tuple[Bay, ...] = field(default=(), repr=False)  # In plate theory.
    bars: tuple[Bar, ...] = field(default=(), repr=False)  # In the order of `surface.bars`.
    # Each girder's, where plan bracing can load them unequally.
    diagrams: tuple[Diagram, ...] = field(default=(), repr=False)

    @property
    def lateral_factor(self) -> float | None:
        """The lowest factor of a mode in which a flange moves sideways; None if there is none."""
        return self.lateral.factor if self.lateral else None

    @property
    def theory(self) -> Theory:
        """The theory that the model was solved by."""
        return self.model.theory

    @property
    def ratio_to_rigid(self) -> float | None:
        """The lowest factor over `rigid_factor`; None if either is missing."""
        return self.factors[0] / self.rigid_factor if self.factors and self.rigid_factor else None

    def to_dict(self) -> dict[str, Any]:
        """What `critload run --json` prints."""
        counts = {"elements": len(self.mesh.nodes) - 1, "web_degree": self.mesh.web_degree}
        return common_keys(self, self.factors, self.warnings) | {
            "theory": self.theory,
            "mode": self.mode,
            "modes": [_as_lists(mode) for mode in self.modes],
            "lateral_factor": self.lateral_factor,
            "lateral_case": self.lateral_case and self.lateral_case.name,
            "lateral": self.lateral and _as_lists(self.lateral),
            "bays": [_as_lists(bay) for bay in self.bays],
            "bars": [
                vars(bar) | {"part": self.keyed(bar.part), "ends": list(map(list, bar.ends))}
                for bar in self.bars
            ],
            "reactions": [asdict(reaction) for reaction in self.reactions],
            "actions": asdict(self.actions) if self.actions else None,
            "critical_loads": [
                load.model_dump(mode="json", exclude_none=True) for load in self.critical_loads
            ],
            "rigid_factor": self.rigid_factor,
            "ratio_to_rigid": self.ratio_to_rigid,
            "mesh": counts | mesh_keys(self.mesh.estimated_error),
            "diagram": _as_lists(self.diagram),
            "second_order": _as_lists(self.second_order) if self.second_order else None,
        }

    def named_modes(self, minimum: int | None) -> Modes:
        has_every_plate = self.theory == "plates"
        surface = self.surface
        if self.lateral and self.lateral_shape:
            movements = np.concatenate((surface.modes, self.lateral_shape.movement[None]))
            surface = replace(
                surface, modes=movements, factors=(*surface.factors, self.lateral.factor)
            )
        surface = surface if has_every_plate else stiffened_surface(surface, self.model)
        if not self.modes:
            return numbered_modes(surface, self.mode or "")
        names = [str(mode.number) for mode in self.modes]
        labels = [mode.label for mode in self.modes]
        aliases = {}
        if self.lateral and self.lateral_shape:
            names.append("lateral")
            labels.append(self.lateral.label)
        elif self.lateral:
            aliases["lateral"] = str(self.lateral.number)
        return Modes(surface, tuple(names), tuple(labels), aliases=aliases)

    def csv_columns(self) -> Columns:
        units, diagram, path = UNIT_NAMES[self.model.units], self.diagram, self.second_order
        arrays = {
            with_unit("z", units.length): diagram.z,
            with_unit("moment", units.moment): diagram.moment,
            with_unit("shear", units.force): diagram.shear,
            with_unit("axial_force", units.force): diagram.axial_force,
            with_unit("deflection", units.length): diagram.deflection,
        }
        for mode, factor in enumerate(self.factors):
            arrays[f"factor_{mode + 1}"] = np.full(len(diagram.z), factor)
            arrays |= {f"{name}_{mode + 1}": rows[mode] for name, rows in vars(self.shapes).items()}
        if path is not None:
            arrays["path_factor"] = path.factors
            arrays[with_unit("path_lateral", units.length)] = path.lateral
            arrays["path_twist (rad)"] = path.twist
            if path.stress is not None:
                arrays[with_unit("path_stress", units.stress)] = path.stress
        if self.lateral and self.lateral_shape:
            arrays["factor_lateral"] = np.full(len(diagram.z), self.lateral.factor)
            arrays |= {
                f"{name}_lateral": rows[0] for name, rows in vars(self.lateral_shape.shapes).items()
            }
        return {name: values.tolist() for name, values in arrays.items()}

    @staticmethod
    def sweep_columns(model: BeamModel, varied: Collection[str]) -> tuple[str, ...]:
        return ("rigid_factor",)

    last_sweep_columns = ("lateral_factor",)

    def sweep_cells(self) -> dict[str, Cell]:
        return {"rigid_factor": self.rigid_factor, "lateral_factor": self.lateral_factor}


def with_lateral_apart(result: BeamResult) -> BeamResult:
    """A solver appends a higher lateral mode to the others; a user gets a shape for each factor."""
    count, surface, rows = len(result.factors), result.surface, vars(result.shapes).values()
    if len(surface.factors) == count:
        return result
    return replace(
        result,
        surface=replace(surface, modes=surface.modes[:count], factors=surface.factors[:count]),
        shapes=BeamShapes(*(own[:count] for own in rows)),
        lateral_shape=LateralShape(surface.modes[-1], BeamShapes(*(own[count:] for own in rows))),
    )


def shapes_of_mode(result: BeamResult, index: int) -> BeamShapes:
    """One row each. The index after the last factor's is the higher lateral mode."""
    if result.lateral_shape and index == len(result.factors):
        return result.lateral_shape.shapes
    return BeamShapes(*(rows[index : index + 1] for rows in vars(result.shapes).values()))


def actions_in(diagram: Diagram) -> BeamActions:
    return BeamActions(
        sagging_moment=float(diagram.moment.max(initial=0)),
        hogging_moment=float(diagram.moment.min(initial=0)),
        shear=float(np.abs(diagram.shear).max()),
        axial_force=float(diagram.axial_force[np.abs(diagram.axial_force).argmax()]),
    )


def loads_at(model: BeamModel, factor: float) -> tuple[BeamLoad, ...]:
    """The model's loads, with those that are not constant multiplied by the factor."""
    loads = []
    for load in model.load:
        sizes = {key: getattr(load, key, None) for key in LOAD_SIZES}
        if isinstance(load, SelfWeight):
            sizes["unit_weight"] = load.weight_in(model.units)
        times = 1.0 if load.constant else factor
        loads.append(load.model_copy(update={k: times * size for k, size in sizes.items() if size}))
    return tuple(loads)


def _as_lists(part: object) -> dict[str, Any]:
    plain = {k: v.tolist() if hasattr(v, "tolist") else v for k, v in vars(part).items()}
    return {k: list(v) if isinstance(v, tuple) else v for k, v in plain.items()}
