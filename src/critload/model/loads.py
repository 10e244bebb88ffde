"""Loads that are the same all along the member. Compression is positive."""

from typing import Annotated, Literal, Self

from pydantic import model_validator

from critload.model.messages import BadKey
from critload.model.part import Flag, Number, Part, Table, choose, choose_by_key, tag

_NO_SHEAR = "the strips carry longitudinal stress only; remove it"


class Actions(Part):
    """About the centroid, bending unrestrained. Mx > 0 compresses the +y side, My > 0 the +x."""

    type: Literal["actions"] = "actions"
    N: Number | None = None
    Mx: Number | None = None
    My: Number | None = None
    constant: Flag = False
    unsupported = dict.fromkeys(("Vx", "Vy", "bimoment"), _NO_SHEAR)

    @model_validator(mode="after")
    def _check_not_empty(self) -> Self:
        if self.N is None and self.Mx is None and self.My is None:
            raise BadKey("N", "give at least one of N, Mx and My")
        return self


class Stress(Part):
    """Longitudinal stress: one number for the whole section, or a value at each named point."""

    type: Literal["stress"] = "stress"
    at: Annotated[
        Annotated[Table[Number], tag("table")] | Annotated[Number, tag("uniform")],
        choose(lambda value: "table" if isinstance(value, dict) else "uniform"),
    ]
    constant: Flag = False
    unsupported = dict.fromkeys(("shear",), _NO_SHEAR)


class Tendon(Part):
    """A straight tendon below the centroid, anchored at the ends: N = P and Mx = −P·e."""

    type: Literal["tendon"] = "tendon"
    force: Number
    eccentricity: Number
    constant: Flag = False


SectionLoad = Annotated[
    Annotated[Actions, tag("actions")]
    | Annotated[Stress, tag("stress")]
    | Annotated[Tendon, tag("tendon")],
    choose_by_key("type", "", '"actions", "stress", "tendon"'),
]
