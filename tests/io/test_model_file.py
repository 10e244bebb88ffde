import json
import re
import tomllib
from pathlib import Path

import pytest

import critload as cl
from critload.examples import example_path

TEXT = example_path("prestressed-girder").read_text()
STORED = sorted((Path(__file__).parents[1] / "formats").glob("*/*"))


def holds(whole, given):
    """Whether every key and value of `given` is in `whole`."""
    if isinstance(given, dict):
        return all(holds(whole[key], value) for key, value in given.items())
    if isinstance(given, list):
        return all(holds(*pair) for pair in zip(whole, given, strict=True))
    return whole == given


@pytest.mark.parametrize("path", STORED, ids=lambda path: f"{path.parent.name}/{path.name}")
def test_stored_models_of_every_format_open_whole(path, tmp_path):
    stored = cl.load(path)
    parse = tomllib.loads if path.suffix == ".toml" else json.loads
    assert holds(stored.model_dump(mode="json"), parse(path.read_text(encoding="utf-8")))
    assert cl.solve(stored).factors
    (tmp_path / "copy.json").write_text(stored.model_dump_json(), encoding="utf-8")
    assert cl.load(tmp_path / "copy.json") == stored


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16"])
def test_files_as_windows_saves_them(tmp_path, encoding):
    path = tmp_path / "GIRDER.TOML"
    path.write_text(TEXT, encoding=encoding, newline="\r\n")
    assert cl.load(path) == cl.load(example_path("prestressed-girder"))


@pytest.mark.parametrize(
    ("name", "content", "message"),
    [
        ("m.toml", TEXT.replace("format = 1", ""), "format: is missing"),
        ("m.toml", TEXT.replace("format = 1", "format = 2"), "format: 2 is newer"),
        ("m.toml", TEXT.replace("format = 1", "format = true"), "format: must be 1"),
        ("m.toml", TEXT.replace('"strip"', '"shell"'), "analysis: "),
        ("m.toml", "format = 1\nE = 2,5", "line 2"),
        ("m.toml", "\n# Träger", "line 2 is not UTF-8"),
        ("m.json", '{"format": 1, "format": 1}', "format: is given twice"),
        ("m.json", "[]", "must hold one object"),
        ("m.json", "[" * 100000, "is not valid JSON"),
        ("m.yaml", "", "must end in .toml, .json or .mat"),
    ],
    ids=lambda value: value[:30],
)
def test_unreadable_files(tmp_path, name, content, message):
    (tmp_path / name).write_text(content, encoding="cp1252")
    with pytest.raises(cl.InputError, match=f"{name}: .*{re.escape(message)}"):
        cl.load(tmp_path / name)
