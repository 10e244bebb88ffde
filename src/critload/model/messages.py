"""Turns validation failures into messages that name the key and the mend."""

import reprlib
from collections.abc import Mapping
from typing import Any

from pydantic import ValidationError

from critload.errors import InputError

_MOST_SHOWN = 8
_NEEDS = {
    "float_type": "must be a number",
    "int_type": "must be a whole number",
    "int_from_float": "must be a whole number",
    "finite_number": "must be a finite number",
    "bool_type": "must be true or false",
    "string_type": "must be text in quotes",
    "tuple_type": "must be a list (in TOML, a list of tables is written [[name]])",
    "dict_type": "must be a table",
    "model_type": "must be a table",
    "greater_than": "must be greater than {gt:g}",
    "greater_than_equal": "must be at least {ge:g}",
    "less_than": "must be less than {lt:g}",
    "less_than_equal": "must be at most {le:g}",
    "literal_error": "must be {expected}",
    "too_short": "must hold {min_length} or more items",
    "too_long": "must hold at most {max_length} items",
}


class BadKey(InputError):
    """A fault at a dotted key, which is relative to the part that raises it."""

    def __init__(self, key: str, problem: str) -> None:
        super().__init__(key, problem)
        self.key, self.problem = key, problem

    def __str__(self) -> str:
        return f"{self.key}: {self.problem}"


def describe(error: ValidationError) -> str:
    """One line for each fault."""
    faults = error.errors()
    # Pydantic also calls a list too short when its only items are faulty.
    causes = {fault["loc"][:depth] for fault in faults for depth in range(len(fault["loc"]))}
    lines = [_describe_fault(fault) for fault in faults if fault["loc"] not in causes]
    if len(lines) > _MOST_SHOWN:
        lines[_MOST_SHOWN:] = [f"and {len(lines) - _MOST_SHOWN} more faults"]
    return "\n".join(lines)


def _describe_fault(fault: Mapping[str, Any]) -> str:
    path = [str(step) for step in fault["loc"] if not _is_tag(step)]
    context = fault.get("ctx", {})
    cause = context.get("error")
    if isinstance(cause, BadKey):
        path.append(cause.key)
        problem = cause.problem
    elif cause is not None:
        problem = str(cause)
    elif fault["type"] == "missing":
        problem = "is missing; add it"
    else:
        need = _NEEDS.get(fault["type"])
        problem = need.format(**context) if need else fault["msg"]
        problem += f", not {reprlib.repr(fault['input'])}"
    return f"{'.'.join(path)}: {problem}" if path else problem


def _is_tag(step: object) -> bool:
    return isinstance(step, str) and step.startswith("<") and step.endswith(">")
