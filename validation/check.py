"""One comparison with a value that critload had no part in, and those stored as model files."""

import re
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import NamedTuple

import critload as cl


class Check(NamedTuple):
    case: str
    source: str
    reference: float
    tolerance: float  # Relative.
    compute: Callable[[], float]


def stored_cases() -> Iterator[Check]:
    """Each file under cases/ gives its lowest factor, tolerance and source in its first lines."""
    for path in sorted((Path(__file__).parent / "cases").glob("*/*.toml")):
        header = dict(re.findall(r"^# (\w+): (.+)", path.read_text(encoding="utf-8"), re.MULTILINE))
        yield Check(
            f"{path.parent.name}/{path.stem}",
            header["source"],
            float(header["expect"]),
            float(header["tolerance"]),
            lambda path=path: cl.solve(cl.load(path)).factors[0],
        )
