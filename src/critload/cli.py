"""The command line. Exit status: 0 solved, 2 the input is wrong, 3 the model cannot be solved."""

import gc
import io
import json
import logging
import sys
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from dataclasses import asdict
from pathlib import Path
from typing import Annotated, Any

import typer

import critload
from critload.errors import CritloadError, InputError, SolveError
from critload.examples import example_path, example_paths
from critload.io.export import EXPORT_SUFFIXES
from critload.io.output import check_target
from critload.views.style import PLOT_SUFFIXES
from critload.views.text import printable

app = typer.Typer(
    help="Elastic critical loads and buckling modes of steel girders and thin-walled members.",
    no_args_is_help=True,
    add_completion=False,
    pretty_exceptions_enable=False,
)

ModelPath = Annotated[
    Path | None, typer.Argument(metavar="MODEL", help="A .toml, .json or CUFSM .mat file.")
]
Example = Annotated[str | None, typer.Option(metavar="NAME", help="Use a packaged example.")]
AsJson = Annotated[bool, typer.Option("--json", help="Print one JSON document, not a table.")]


def _show_version(wanted: bool) -> None:
    if wanted:
        print(f"critload {critload.__version__}")
        raise typer.Exit


@app.callback()
def _options(
    version: Annotated[
        bool, typer.Option("--version", callback=_show_version, help="Print the version.")
    ] = False,
) -> None:
    pass


@app.command()
def run(
    path: ModelPath = None,
    example: Example = None,
    as_json: AsJson = False,
    plot: Annotated[
        Path | None, typer.Option(metavar="FILE", help="Draw the result: .png, .svg or .pdf.")
    ] = None,
    export: Annotated[
        Path | None, typer.Option(metavar="FILE", help="Write the modes for ParaView: .vtu.")
    ] = None,
    minimum: Annotated[
        int | None,
        typer.Option(min=1, metavar="N", help="Export minimum N, not the curve's lowest point."),
    ] = None,
    modes: Annotated[
        int | None, typer.Option(min=1, metavar="N", help="Find N modes, whatever the model says.")
    ] = None,
) -> None:
    """Solve a model and print its critical loads."""
    with _exit_on_error():
        for target, suffixes in ((plot, PLOT_SUFFIXES), (export, EXPORT_SUFFIXES)):
            if target is not None:
                check_target(target, suffixes)
        if minimum is not None and export is None:
            raise InputError("--minimum chooses what to export; add --export FILE.vtu")
        path = _chosen_path(path, example)
        model = critload.load(path)
    with _exit_on_error(f"{path}: "):
        result = critload.solve(
            model if modes is None else model.model_copy(update={"modes": modes})
        )
    # Files first, for a closed pipe would end the run. A failed file must not cost the result.
    try:
        with _exit_on_error():
            _write_files(result, plot, export, minimum)
    finally:
        if as_json:
            _print_json(result.to_dict())
        else:
            from critload.views.tables import result_summary

            _print(result_summary(result))
        for warning in result.warnings:
            _tell(f"Warning: {warning}")


def _write_files(
    result: critload.StripResult | critload.BeamResult,
    plot: Path | None,
    export: Path | None,
    minimum: int | None,
) -> None:
    if plot is not None:
        critload.plot(result, plot)
        _tell(f"Wrote {plot}")
    if export is not None and not result.factors:
        _tell(f"Warning: nothing buckles, so {export} was not written.")
    elif export is not None:
        critload.export(result, export, minimum=minimum)
        _tell(f"Wrote {export}")


@app.command()
def properties(path: ModelPath = None, example: Example = None, as_json: AsJson = False) -> None:
    """Print the constants of a model's section."""
    with _exit_on_error():
        model = critload.load(_chosen_path(path, example))
        constants = critload.section_properties(model)
    if as_json:
        _print_json({"units": model.units, **asdict(constants)})
    else:
        from critload.views.tables import properties_table

        _print([properties_table(constants, model.units)])


@app.command(name="example")
def show_example(name: Annotated[str | None, typer.Argument(metavar="NAME")] = None) -> None:
    """List the packaged examples, or print one to start a model from."""
    if name is None:
        for listed, path in example_paths().items():
            print(f"{listed:26}{critload.load(path).title}")
        return
    with _exit_on_error():
        print(example_path(name).read_text(encoding="utf-8"), end="")


def _chosen_path(path: Path | None, example: str | None) -> Path:
    if path is None and example is not None:
        return example_path(example)
    if path is None or example is not None:
        raise InputError(
            "give either a model file or --example NAME; `critload example` lists them"
        )
    return path


@contextmanager
def _exit_on_error(prefix: str = "") -> Iterator[None]:
    try:
        yield
    except CritloadError as error:
        for line in str(error).splitlines():
            _tell(f"Error: {prefix}{line}")
        raise typer.Exit(3 if isinstance(error, SolveError) else 2) from None


def _tell(message: str) -> None:
    print(printable(message), file=sys.stderr)


def _print_json(document: dict[str, Any]) -> None:
    print(json.dumps(document, allow_nan=False))


def _print(parts: Iterable[Any]) -> None:
    from rich.console import Console

    # Rich would cut digits off to fit a narrow terminal; a wrapped line at least shows them all.
    console = Console(highlight=False, width=200)
    for part in parts:
        console.print(part, soft_wrap=True)


class _SayOnce(logging.Handler):
    def __init__(self) -> None:
        super().__init__()
        self._said: set[str] = set()

    def emit(self, record: logging.LogRecord) -> None:
        if record.getMessage() not in self._said:
            self._said.add(record.getMessage())
            _tell(record.getMessage())


def main() -> None:
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(errors="replace")  # Not every console has σ.
    log = logging.getLogger("critload")
    log.addHandler(_SayOnce())
    log.setLevel(logging.INFO)
    # Imports make many objects and little garbage; collecting costs a fifth of a short run.
    gc.set_threshold(200_000)
    try:
        app(prog_name="critload")
    finally:
        gc.freeze()
