"""The public functions. Each imports what is heavy only when it is called."""

from os import PathLike
from pathlib import Path

from critload.errors import InputError
from critload.io.model_file import read_model
from critload.model.material import Material
from critload.model.plates import Section
from critload.model.properties import SectionProperties, compute_properties
from critload.model.shape import Shape
from critload.model.strip_model import StripModel
from critload.results.strip import StripResult


def load(path: str | PathLike[str]) -> StripModel:
    """Read a model from a TOML, JSON or CUFSM `.mat` file. Raises `InputError`."""
    return read_model(Path(path))


def solve(model: StripModel) -> StripResult:
    """The buckling factors and modes. Raises `SolveError` where none can be trusted."""
    if not isinstance(model, StripModel):
        raise TypeError(f"solve takes a model, not {type(model).__name__}; use critload.load first")
    from critload.strip.solve import solve_strips

    return solve_strips(model)


def section_properties(source: StripModel | Section | Shape) -> SectionProperties:
    """The constants of a model's section, or of a section by itself if it names no material."""
    if isinstance(source, StripModel):
        midline = source.section.midline()
        return compute_properties(midline, source.materials_of(midline))
    midline = source.midline()
    if len(midline.material_names) > 1:
        raise InputError("section: its plates name materials; pass the model that defines them")
    return compute_properties(midline, [Material(E=1.0, nu=0.0)])


def export(result: StripResult, path: str | PathLike[str], *, minimum: int | None = None) -> None:
    """Write the modes at the curve's lowest point, or at its `minimum` (from 1), as VTU."""
    from critload.io.export import write_surface
    from critload.results.surface import strip_surface

    if result.lowest is None:
        raise InputError(f"{path}: nothing buckles, so there is no mode to export")
    if minimum is not None and not 1 <= minimum <= len(result.minima):
        raise InputError(
            f"minimum: the curve has {len(result.minima)}, so there is no number {minimum}; "
            "leave it out to export the lowest point"
        )
    point = result.lowest if minimum is None else result.minima[minimum - 1]
    write_surface(strip_surface(result.mesh, point), Path(path))


def plot(result: StripResult, path: str | PathLike[str]) -> None:
    """Draw the signature curve, its minima and their deformed sections, as PNG, SVG or PDF."""
    from critload.views.signature import write_plot

    write_plot(result, Path(path))
