"""Resistances of compressed plates beside their collapse loads, which `collapse.py` found."""

from typing import NamedTuple

import critload as cl
from validation.page import markdown

STEEL = cl.Material(E=210000, nu=0.3, fy=355)


class Plate(NamedTuple):
    length: float
    width: float
    thickness: float
    collapse: float  # The mean stress; the lesser of the two imperfections'.
    flats: int = 0  # An even number, evenly spaced on one side.
    flat: tuple[float, float] = (0, 0)  # Its height and its thickness.

    @property
    def name(self) -> str:
        flats = ", {} flats {:g} × {:g}".format(self.flats, *self.flat) if self.flats else ""
        return f"{self.length:g} × {self.width:g} × {self.thickness:g}{flats}"

    @property
    def pitch(self) -> float:
        return self.width / (self.flats + 1)

    @property
    def places(self) -> list[float]:
        return [self.pitch * (index + 1) for index in range(self.flats)]

    @property
    def half_waves(self) -> int:
        """Of a subpanel: the odd number that is nearest to square ones."""
        return 2 * int(self.length / self.pitch / 2) + 1

    @property
    def area(self) -> float:
        return self.width * self.thickness + self.flats * self.flat[0] * self.flat[1]

    def resistance(self) -> cl.Resistance:
        sizes = {"shape": "flat", "height": self.flat[0], "thickness": self.flat[1]}
        flats = [{"direction": "longitudinal", "at": self.places} | sizes] if self.flats else []
        panel = {"length": self.length, "width": self.width, "thickness": self.thickness}
        load = {"type": "stress", "longitudinal": 100}
        model = cl.PanelModel(material=STEEL, panel=panel, stiffener=flats, load=[load])
        (row,) = cl.compare(cl.solve(model)).resistances
        return row


PLATES = (
    Plate(1000, 1000, 20, 249.8),
    Plate(1000, 1000, 10, 150.8),
    Plate(1200, 2000, 16, 125.2),
    Plate(900, 2000, 16, 132.2),
    Plate(600, 2000, 16, 159.6),
    Plate(600, 2000, 8, 78.1),
    Plate(3000, 3000, 20, 270.6, 4, (200, 20)),
    Plate(4200, 3000, 20, 164.5, 4, (150, 16)),
    Plate(3000, 3000, 12, 214.4, 4, (160, 16)),
    Plate(4200, 1800, 16, 198.4, 2, (110, 12)),
    Plate(4000, 2400, 12, 137.4, 2, (130, 14)),
    Plate(2400, 2400, 10, 219.2, 2, (180, 18)),
)
_METHOD = """## Resistances beside collapse loads

The packages above lack column-like buckling, so section 10 is also set beside nonlinear analyses of
S355 plates in uniform compression. `python -m validation.collapse` repeats them in CalculiX 2.20,
in about 20 minutes. The bricks are C3D20R, two through the plate, and the steel hardly hardens. The
long edges are hinged and free to pull in. A bare plate is bowed by 1/200 of its shorter side. A
stiffened one is bowed by 1/400 of it, and its subpanels by 1/200 of their width, with 0.7 of
either; the lesser load counts. A mesh 1.5 times as fine moved three of them by under 0.5 %.
Each plate runs on over a cross-beam into a bay that is bowed the other way. A single hinged bay,
bowed the weaker way, can collapse sooner.

The Eurocode's curves are no lower bound to such analyses, as the first row shows for a square
plate. So the tests ask only that the design resistance, with γM1 = 1.1, is below the collapse load.
"""


def beside_collapse() -> str:
    rows = [
        ["a × b × t, mm", "ξ", "collapse, MPa", "nominal, MPa", "ratio"],
        ["---", *["---:"] * 4],
    ]
    for plate in PLATES:
        row = plate.resistance()
        xi = next(step.value for step in row.steps if step.symbol == "ξx")
        stresses = f"{plate.collapse:.1f}", f"{row.resistance:.1f}"
        rows.append([plate.name, f"{xi:.2f}", *stresses, f"{row.resistance / plate.collapse:.2f}"])
    return f"{_METHOD}\n{markdown(rows)}\n"
