"""Names of units. The solvers only need them to be consistent."""

from typing import Literal, NamedTuple

Units = Literal["N-mm", "N-m", "kN-m", "kip-in", "consistent"]


class UnitNames(NamedTuple):
    length: str
    force: str
    moment: str
    stress: str


UNIT_NAMES: dict[Units, UnitNames] = {
    "N-mm": UnitNames("mm", "N", "N·mm", "MPa"),
    "N-m": UnitNames("m", "N", "N·m", "Pa"),
    "kN-m": UnitNames("m", "kN", "kN·m", "kPa"),
    "kip-in": UnitNames("in", "kip", "kip·in", "ksi"),
    "consistent": UnitNames("", "", "", ""),
}
