"""The packaged model files."""

from pathlib import Path

from critload.errors import InputError
from critload.model.part import suggestion


def example_paths() -> dict[str, Path]:
    return {path.stem: path for path in sorted(Path(__file__).parent.glob("*.toml"))}


def example_path(name: str) -> Path:
    paths = example_paths()
    if name not in paths:
        raise InputError(f'no example is named "{name}"; {suggestion(name, paths)}')
    return paths[name]
