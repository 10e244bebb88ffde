"""Restraints and constraints that run all along the member, at named points of its section."""

from collections.abc import Iterator
from typing import Annotated, Literal, Self, get_args

from pydantic import Field, model_validator

from critload.model.messages import BadKey
from critload.model.part import Flag, NotNegative, Number, Part, choose, tag

Freedom = Literal["lateral", "vertical", "longitudinal", "twist"]
FREEDOMS: tuple[Freedom, ...] = get_args(Freedom)

Stiffness = Annotated[
    Annotated[Literal["fixed"], tag("word")] | Annotated[NotNegative, tag("number")],
    choose(lambda value: "word" if isinstance(value, str) else "number"),
]


class Restraint(Part):
    """Each freedom is "fixed", or on a spring whose stiffness is per unit length.

    With `per_half_wave`, a stiffness is that of one spring at the crest of every half-wave.
    """

    on: str
    lateral: Stiffness | None = None
    vertical: Stiffness | None = None
    longitudinal: Stiffness | None = None
    twist: Stiffness | None = None
    per_half_wave: Flag = False
    unsupported = dict.fromkeys(("at",), "a strip model's restraints are continuous; remove it")

    @model_validator(mode="after")
    def _check_not_empty(self) -> Self:
        if all(getattr(self, freedom) is None for freedom in FREEDOMS):
            raise BadKey("lateral", f"give at least one of {', '.join(FREEDOMS)}")
        return self


class Term(Part):
    on: str
    freedom: Freedom
    coefficient: Number = 1.0


class Constraint(Part):
    """Either `terms` that sum to zero, or points to `tie` so that their `freedoms` are equal."""

    terms: Annotated[tuple[Term, ...], Field(min_length=1)] | None = None
    tie: Annotated[tuple[str, ...], Field(min_length=2)] | None = None
    freedoms: Annotated[tuple[Freedom, ...], Field(min_length=1)] | None = None

    @model_validator(mode="after")
    def _check_form(self) -> Self:
        if (self.terms is None) == (self.tie is None):
            raise BadKey("terms", "give either `terms` or `tie`")
        if (self.tie is None) != (self.freedoms is None):
            raise BadKey("freedoms", "goes with `tie`; give both or neither")
        if self.tie and len(set(self.tie)) < len(self.tie):
            raise BadKey("tie", "names a point twice; list each point once")
        if self.terms and not any(term.coefficient for term in self.terms):
            raise BadKey("terms", "every coefficient is zero; give one a value")
        if len({term.freedom == "longitudinal" for term in self.terms or ()}) > 1:
            raise BadKey(
                "terms",
                "longitudinal movement peaks where the others are zero, so one equation cannot "
                "join them; write separate constraints",
            )
        return self

    def equations(self) -> Iterator[list[tuple[str, Freedom, float]]]:
        if self.terms:
            yield [(t.on, t.freedom, t.coefficient) for t in self.terms if t.coefficient]
        elif self.tie:
            for name in self.tie[1:]:
                for freedom in self.freedoms or ():
                    yield [(name, freedom, 1.0), (self.tie[0], freedom, -1.0)]
