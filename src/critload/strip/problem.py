"""One mesh of a model, assembled once and solved at any half-wavelengths."""

import math
from typing import NamedTuple

import numpy as np

from critload.arrays import Floats, Ints
from critload.eigen.family import solve_family
from critload.eigen.pattern import add_entries, zero_matrix
from critload.eigen.proven import Loading, Outcome
from critload.eigen.qr import ROWS, TERMS, StrainBlocks
from critload.errors import SolveError, UnstableError
from critload.model.messages import BadKey
from critload.model.midline import MidLine
from critload.model.restraints import FREEDOMS
from critload.model.stresses import PlaneSection
from critload.model.strip_model import StripModel
from critload.strip import element
from critload.strip.freedoms import Dependents, expand_modes, number_freedoms

MOST_SHAPE_NUMBERS = 100_000_000


class Solution(NamedTuple):
    half_wavelengths: Floats
    factors: Floats  # [length, mode]; infinite where there is no such mode.
    vectors: Floats  # [length, mode, unknown]
    outcomes: Ints


class StripProblem:
    def __init__(self, model: StripModel, mesh: MidLine, dependents: Dependents) -> None:
        self.mesh = mesh
        materials = model.materials_of(mesh)
        self.section = PlaneSection(mesh, materials)
        self.stresses = self.section.stresses(model.load)
        self._pattern, self._freedoms = number_freedoms(mesh, dependents)

        # The solver sees a peak strain of 1, so the size of the reference load cannot matter.
        peak = float(np.abs(self.stresses[0]).max())
        self._load_scale = model.material.E / peak if peak else 1.0
        moduli = [(m.E, m.E_transverse or m.E, m.nu, m.shear_modulus) for m in materials]
        strips = element.Strips(
            mesh.ends.ravel(),
            mesh.points.view(np.float64),
            mesh.thickness,
            mesh.material,
            np.array(moduli).ravel(),
            np.concatenate((self.stresses[0] * self._load_scale, self.stresses[1])).ravel(),
        )
        self._blocks, self._loading = self._assemble(strips, _springs(model, mesh))

    def _assemble(
        self, strips: element.Strips, springs: element.Springs
    ) -> tuple[StrainBlocks, Loading]:
        start = self._freedoms.start
        columns = (start[4::4] - start[:-1:4])[self.mesh.ends].sum(axis=1)
        widest = int(columns.max())
        count = len(columns) + len(springs.freedom)
        most_columns = int(columns.sum()) + widest * len(springs.freedom)
        idle = np.ones(len(start) - 1, np.int64)
        idle[self._freedoms.unknown] = 0
        blocks = StrainBlocks(
            count,
            TERMS,
            np.zeros(count, np.int64),
            np.zeros(count + 1, np.int64),
            np.empty(most_columns, np.int64),
            np.zeros(most_columns * ROWS * TERMS),
            idle,
        )
        most_entries = int(columns @ (columns + 1)) // 2
        places, values = np.empty((2, most_entries), np.int64), np.empty((2, most_entries))
        entries = element.GeometricEntries(places[0], places[1], values[0], values[1])
        room = element.fields_room(widest)
        filled = element.assemble(strips, springs, self._freedoms, room, blocks, entries)

        scaled, constant = zero_matrix(self._pattern), zero_matrix(self._pattern)
        loading = Loading(scaled, constant, bool(self.stresses[1].any()))
        add_entries(self._pattern, entries.rows, entries.columns, values[0, :filled], scaled)
        if loading.has_constant:
            add_entries(self._pattern, entries.rows, entries.columns, values[1, :filled], constant)
        return blocks, loading

    def can_hold(self, lengths: int, modes: int, growth: int = 1) -> bool:
        """Whether the modes fit in memory, on a mesh `growth` times as large as this one."""
        # The iteration's own vectors, eight lengths at a time, weigh as much as 100 lengths.
        size = growth * 4 * len(self.mesh.points)
        return (lengths + 100) * min(modes, size) * size <= MOST_SHAPE_NUMBERS

    def attempt(self, half_wavelengths: Floats, modes: int) -> Solution:
        """Like `solve`, but a length that fails is only marked in the outcomes."""
        if not self.can_hold(len(half_wavelengths), modes):
            raise BadKey(
                "modes",
                f"{modes} at {len(half_wavelengths)} half-wavelengths on {len(self.mesh.ends)} "
                "strips need too much memory; ask for fewer of one of these",
            )
        weights = element.term_weights(half_wavelengths)
        pairs = solve_family(self._pattern, self._blocks, weights, self._loading, modes)
        factors = pairs.factors * self._load_scale
        return Solution(half_wavelengths, factors, pairs.vectors, pairs.outcomes)

    def solve(self, half_wavelengths: Floats, modes: int) -> Solution:
        solution = self.attempt(half_wavelengths, modes)
        raise_failures(solution)
        return solution

    def shapes(self, solution: Solution) -> Floats:
        """[length, mode, node, freedom]"""
        lengths, modes, size = solution.vectors.shape
        shapes = np.empty(solution.vectors.size)
        twist_arm = 0.1 * float(self.section.widths.min())
        expand_modes(self._freedoms, size, solution.vectors.ravel(), twist_arm, shapes)
        return shapes.reshape(lengths, modes, -1, 4)

    def energies(self, solution: Solution, index: int) -> list[float]:
        """The first mode's strain energy at one length, by kind of row."""
        out, length = np.zeros(ROWS), float(solution.half_wavelengths[index])
        vector = solution.vectors[index, 0]
        element.add_energies(self._blocks, len(self.mesh.ends), length, vector, out)
        energies: list[float] = out.tolist()
        return energies


def raise_failures(solution: Solution) -> None:
    if not solution.outcomes.any():
        return
    unstable = solution.half_wavelengths[solution.outcomes == Outcome.UNSTABLE]
    if len(unstable):
        low, high = f"{unstable.min():.5g}", f"{unstable.max():.5g}"
        where = (
            f"a half-wavelength of {low}"
            if low == high
            else f"half-wavelengths from {low} to {high}"
        )
        raise UnstableError(
            f"load: the member is unstable under its constant loads alone, at {where}; reduce "
            "them, add a restraint, or end strip.half_wavelengths at the spacing of the braces"
        )
    # Every freedom strains at a finite length, so strips are never a true mechanism.
    length = solution.half_wavelengths[solution.outcomes != Outcome.SOLVED].min()
    raise SolveError(
        f"strip.half_wavelengths: at {length:.5g}, round-off would decide the factor, as in a "
        "mechanism; check the units, and use shorter half-wavelengths, wider strips or fewer modes"
    )


def _springs(model: StripModel, mesh: MidLine) -> element.Springs:
    freedoms, terms, roots = [], [], []
    for restraint in model.restraint:
        for index, freedom in enumerate(FREEDOMS):
            stiffness = getattr(restraint, freedom)
            if stiffness and stiffness != "fixed":
                freedoms.append(4 * mesh.names[restraint.on] + index)
                # One spring at each crest does the work of 2/L = 2k/π of it per unit length.
                terms.append(3 if restraint.per_half_wave else 0)
                roots.append(math.sqrt(stiffness * (2 / math.pi if restraint.per_half_wave else 1)))
    return element.Springs(np.array(freedoms, np.int64), np.array(terms, np.int64), np.array(roots))
