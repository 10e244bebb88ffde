"""A prismatic member for the finite strip analysis."""

from collections.abc import Iterator
from typing import Annotated, Any, Literal, Self

from pydantic import Field, model_validator

from critload.model.base_model import SHAPE_NAMES, AnalysisModel, MidLineSection
from critload.model.loads import SectionLoad, Stress
from critload.model.messages import BadKey
from critload.model.midline import MidLine
from critload.model.part import (
    Part,
    Positive,
    Whole,
    choose,
    choose_by_key,
    suggestion,
    tag,
)
from critload.model.plates import MOST_STRIPS, Section
from critload.model.restraints import Constraint, Restraint

MOST_LENGTHS = 10_000

AnySection = Annotated[MidLineSection, choose_by_key("shape", "points", SHAPE_NAMES)]


class Range(Part):
    """Half-wavelengths in equal ratios. Without `count` they are chosen and minima are refined."""

    from_: Positive | None = Field(
        default=None, validation_alias="from", serialization_alias="from"
    )
    to: Positive | None = None
    count: Annotated[Whole, Field(ge=2, le=MOST_LENGTHS)] | None = None

    @model_validator(mode="after")
    def _check_ends(self) -> Self:
        if self.count and not (self.from_ and self.to):
            raise BadKey("count", "needs both `from` and `to`; add them or remove it")
        if self.from_ and self.to and self.from_ >= self.to:
            raise BadKey("to", f"must be greater than `from`, which is {self.from_:g}")
        return self


def _form_of_lengths(value: Any) -> str:
    return "range" if isinstance(value, dict | Range) else "list"


class Strip(Part):
    half_wavelengths: Annotated[
        Annotated[tuple[Positive, ...], Field(min_length=1, max_length=MOST_LENGTHS), tag("list")]
        | Annotated[Range, tag("range")],
        choose(_form_of_lengths),
    ] = Field(default_factory=Range)
    unsupported = dict.fromkeys(
        ("length", "ends"),
        "for a simply supported member, use half_wavelengths = { to = its length }",
    )


class StripModel(AnalysisModel):
    analysis: Literal["strip"] = "strip"
    section: AnySection
    strip: Strip = Field(default_factory=Strip)
    load: Annotated[tuple[SectionLoad, ...], Field(min_length=1)]
    restraint: tuple[Restraint, ...] = ()
    constraint: tuple[Constraint, ...] = ()

    @model_validator(mode="after")
    def _check_parts_agree(self) -> Self:
        midline = self.section.midline()
        if midline.strips.clip(1).sum() > MOST_STRIPS:
            raise BadKey("section", f"has more than {MOST_STRIPS} strips; use fewer")
        self._check_materials(midline, "section")
        for key, name in self._named_points():
            if name not in midline.names:
                raise BadKey(key, f'no point is named "{name}"; {suggestion(name, midline.names)}')
        if all(load.constant for load in self.load):
            raise BadKey("load", "all are constant, so the factor has none to multiply; add one")
        self._check_stresses_are_whole(midline)
        self._check_connected(midline)
        return self

    def _named_points(self) -> Iterator[tuple[str, str]]:
        for index, restraint in enumerate(self.restraint):
            yield f"restraint.{index}.on", restraint.on
        for index, constraint in enumerate(self.constraint):
            yield from ((f"constraint.{index}.tie", name) for name in constraint.tie or ())
            for place, term in enumerate(constraint.terms or ()):
                yield f"constraint.{index}.terms.{place}.on", term.on
        for index, load in enumerate(self.load):
            if isinstance(load, Stress) and isinstance(load.at, dict):
                yield from ((f"load.{index}.at", name) for name in load.at)

    def _check_stresses_are_whole(self, midline: MidLine) -> None:
        is_shape = not isinstance(self.section, Section)
        for index, load in enumerate(self.load):
            if isinstance(load, Stress) and isinstance(load.at, dict):
                missing = [name for name in midline.names if name not in load.at]
                if missing and not (is_shape and len(load.at) == 2):
                    mend = "give every named point" + (", or just two" if is_shape else "")
                    problem = f"has no stress for {', '.join(missing[:8])}; {mend}"
                    raise BadKey(f"load.{index}.at", problem)

    def _check_connected(self, midline: MidLine) -> None:
        links = tuple(
            (midline.names[equation[0][0]], midline.names[name])
            for constraint in self.constraint
            for equation in constraint.equations()
            for name, _, _ in equation[1:]
        )
        parts = midline.parts(links)
        if parts.any():
            first, loose = (list(midline.names)[part] for part in (0, parts.max()))
            raise BadKey(
                "section.plates",
                f'nothing joins "{loose}" to "{first}"; plates join only at a point that both '
                "name, or through a constraint",
            )
