"""The tables that the command line prints."""

from collections.abc import Iterator, Sequence
from dataclasses import asdict

from rich import box
from rich.console import RenderableType
from rich.table import Table
from rich.text import Text

from critload.model.properties import SectionProperties
from critload.model.units import UNIT_NAMES, Units
from critload.results.strip import CriticalPoint, StripResult
from critload.views.text import number, printable, with_unit

# Engineers who draw in millimetres quote their forces in kN.
_QUOTED = {"N": ("kN", 1e3), "N·mm": ("kN·m", 1e6), "N·m": ("kN·m", 1e3), "Pa": ("MPa", 1e6)}
_LENGTH_POWERS = {"A": 2, "Iw": 6, "I": 4, "J": 4, "W": 3, "Z": 3}


def result_summary(result: StripResult) -> Iterator[RenderableType]:
    model, lengths, error = result.model, result.curve.half_wavelengths, result.mesh.estimated_error
    unit = UNIT_NAMES[model.units].length
    if model.title:
        yield Text(printable(model.title), style="bold")
    mesh = "as given" if error is None else f"chosen, estimated error {100 * error:.2g} %"
    span = " to ".join(dict.fromkeys((number(min(lengths)), number(max(lengths)))))
    yield Text(f"{len(result.mesh.strips)} finite strips ({mesh})")
    yield Text(f"{len(lengths)} half-wavelength{'s' * (len(lengths) > 1)}: {span} {unit}".strip())
    lowest = result.lowest
    if lowest is None:
        yield Text(
            "\nNothing buckles: no positive factor on these loads makes the member unstable."
        )
    else:
        yield _points_table(result, lowest)
        where = f"{number(lowest.half_wavelength)} {unit}".strip()
        yield Text(f"Lowest factor: {number(lowest.factor)} at {where} ({lowest.mode})", "bold")
        if len(lowest.factors) > 1:
            yield Text(f"Higher modes there: {', '.join(map(number, lowest.factors[1:]))}")
        if _falls_at_its_end(result):
            yield Text("The curve is still falling at its end: a longer member may buckle sooner.")
    for note in model.notes:
        yield Text(f"Note: {printable(note)}")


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
        quoted, size = _QUOTED.get(unit, (unit, 1.0))
        values = [getattr(point.actions, key) / size for point in points.values()]
        if any(values) and values != columns.get(with_unit("tendon", quoted)):
            columns[with_unit(label, quoted)] = values
    table = Table(box=box.SIMPLE_HEAD, pad_edge=False, collapse_padding=True)
    table.add_column("")
    table.add_column("mode")
    for heading in columns:
        table.add_column(Text(heading.replace(" (", "\n(")), justify="right")
    for row, (name, point) in enumerate(points.items()):
        table.add_row(name, point.mode, *(number(values[row]) for values in columns.values()))
    return table


def properties_table(properties: SectionProperties, units: Units) -> Table:
    length = UNIT_NAMES[units].length
    table = Table("constant", "value", "unit", box=box.SIMPLE_HEAD, pad_edge=False)
    table.columns[1].justify = "right"
    for name, value in asdict(properties).items():
        power = _LENGTH_POWERS.get(name, _LENGTH_POWERS.get(name[0], 1))
        unit = length and length + "  ²³⁴⁵⁶"[power].strip()
        text = ", ".join(map(number, value)) if isinstance(value, tuple) else number(value)
        table.add_row(name, text, "degrees" if name == "principal_angle" else unit)
    return table
