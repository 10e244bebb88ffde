"""What the command line prints for a signature curve."""

from collections.abc import Iterator, Sequence

from rich import box
from rich.console import RenderableType
from rich.table import Table
from rich.text import Text

from critload.model.units import UNIT_NAMES
from critload.results.strip import CriticalPoint, StripResult
from critload.views.text import NOTHING_BUCKLES, describe_mesh, number, quoted, with_unit


def strip_summary(result: StripResult) -> Iterator[RenderableType]:
    model, lengths, error = result.model, result.curve.half_wavelengths, result.mesh.estimated_error
    unit = UNIT_NAMES[model.units].length
    span = " to ".join(dict.fromkeys((number(min(lengths)), number(max(lengths)))))
    yield Text(f"{len(result.mesh.strips)} finite strips ({describe_mesh(error)})")
    yield Text(f"{len(lengths)} half-wavelength{'s' * (len(lengths) > 1)}: {span} {unit}".strip())
    lowest = result.lowest
    if lowest is None:
        yield Text(NOTHING_BUCKLES)
    else:
        yield _points_table(result, lowest)
        where = f"{number(lowest.half_wavelength)} {unit}".strip()
        yield Text(f"Lowest factor: {number(lowest.factor)} at {where} ({lowest.mode})", "bold")
        if len(lowest.factors) > 1:
            yield Text(f"Higher modes there: {', '.join(map(number, lowest.factors[1:]))}")
        if _falls_at_its_end(result):
            yield Text("The curve is still falling at its end: a longer member may buckle sooner.")


def _falls_at_its_end(result: StripResult) -> bool:
    rows = sorted(zip(result.curve.half_wavelengths, result.curve.factors, strict=True))
    return len(rows) > 1 and () < rows[-1][1] < rows[-2][1]


def _points_table(result: StripResult, lowest: CriticalPoint) -> Table:
    units = UNIT_NAMES[result.model.units]
    points = {f"minimum {index}": point for index, point in enumerate(result.minima, 1)}
    if lowest not in result.minima:
        points["lowest"] = lowest
    columns: dict[str, Sequence[float]] = {
        with_unit("half-wave", units.length): [p.half_wavelength for p in points.values()],
        "factor": [point.factor for point in points.values()],
    }
    for key, label, unit in (
        ("tendon_force", "tendon", units.force),
        ("N", "N", units.force),
        ("Mx", "Mx", units.moment),
        ("My", "My", units.moment),
        ("stress", "max σ", units.stress),
    ):
        shown, size = quoted(unit)
        values = [getattr(point.actions, key) / size for point in points.values()]
        if any(values) and values != columns.get(with_unit("tendon", shown)):
            columns[with_unit(label, shown)] = values
    table = Table(box=box.SIMPLE_HEAD, pad_edge=False, collapse_padding=True)
    table.add_column("")
    table.add_column("mode")
    for heading in columns:
        table.add_column(Text(heading.replace(" (", "\n(")), justify="right")
    for row, (name, point) in enumerate(points.items()):
        table.add_row(name, point.mode, *(number(values[row]) for values in columns.values()))
    return table
