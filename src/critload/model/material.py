"""Linear elastic materials."""

from typing import Self

from pydantic import model_validator

from critload.model.messages import BadKey
from critload.model.part import Number, Part, Positive


class Material(Part):
    """Isotropic, or orthotropic where `E_transverse` is given.

    `E` acts along the member and `E_transverse` across each plate. `nu` is the contraction across
    a plate per unit stretch along the member.
    """

    E: Positive
    nu: Number
    G: Positive | None = None
    E_transverse: Positive | None = None
    fy: Positive | None = None

    @model_validator(mode="after")
    def _check_stable(self) -> Self:
        if self.E_transverse is None:
            if not -1 < self.nu <= 0.5:
                raise BadKey("nu", f"must lie between -1 and 0.5, not {self.nu:g}; steel has 0.3")
        elif self.G is None:
            raise BadKey("G", "is missing; an orthotropic material needs its shear modulus")
        elif self.nu**2 * self.E_transverse >= self.E:
            limit = (self.E / self.E_transverse) ** 0.5
            raise BadKey("nu", f"must be smaller than sqrt(E / E_transverse) = {limit:.4g}")
        return self

    @property
    def shear_modulus(self) -> float:
        return self.G or self.E / (2 * (1 + self.nu))
