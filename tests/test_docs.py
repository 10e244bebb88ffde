"""The manual's examples run, and it names everything that is public."""

import re
import tomllib
from pathlib import Path

import pytest

import critload

ROOT = Path(__file__).parents[1]
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]


def blocks(language):
    pattern = re.compile(rf"^```{language}\n(.*?)^```", re.DOTALL | re.MULTILINE)
    return [code for page in PAGES for code in pattern.findall(page.read_text(encoding="utf-8"))]


@pytest.mark.parametrize("code", blocks("python"), ids=lambda code: "")
def test_python_examples_run(code, capsys):
    exec(code, {})
    assert re.search(r"\d\.\d", capsys.readouterr().out)


@pytest.mark.parametrize("code", blocks("toml"), ids=lambda code: "")
def test_toml_examples_parse(code):
    assert tomllib.loads(code)


def test_the_public_api_is_documented():
    usage = (ROOT / "docs" / "usage.md").read_text(encoding="utf-8")
    assert [name for name in critload.__all__ if not re.search(rf"`{name}\b", usage)] == []
