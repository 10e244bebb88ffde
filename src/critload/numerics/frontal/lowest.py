"""The lowest positive λ of K x = λ · Kg · x, each proven to be in its place by an inertia count."""

import functools
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from critload.arrays import Floats
from critload.errors import SolveError
from critload.numerics.frontal.dense import all_modes, first_mode
from critload.numerics.frontal.lanczos import Lanczos, random_vector
from critload.numerics.frontal.modes import Modes, NotPositive, RoundOff
from critload.numerics.frontal.operators import AnyPencil, unit_operator
from critload.numerics.frontal.system import BlockSystem, Factored, Weights, combined
from critload.numerics.memory import require_memory

# Bounds on a factor's relative error, which is really far less. A count proves each factor to five
# times its bound, except a single one that is only scouted.
EXACT, ROUGH, SCOUTED = 1e-7, 2e-5, 2e-4
_MOST_DENSE = 130
# Kg is often singular, and round-off turns its infinite factors into merely huge ones.
_CEILING = 1e8
_BASIS_NUMBERS = 40_000_000
_UNHINTED = 1e-3  # The random share of a start with a hint.
_NEAR = 0.02  # A shift this close below the lowest factor is not worth moving.
# Shares of the way to a wanted shift. Under tension, an early estimate can be far too high.
_BACK_OFF = 1.0, 0.97, 0.8, 0.4, 0.1, 1e-2, 1e-3, 1e-4, 1e-5, 1e-6, 1e-7, 1e-8, 0.0
_MOST_SHIFTS = 200


class Pencil:
    avoids_scipy = False
    proves = True  # A search that only scouts may turn the counts off, and so skip a mode.
    hint: Floats | None = None  # A displacement that holds much of the modes, to start from.

    def __init__(self, system: BlockSystem, stiffness: Weights, geometric: Weights) -> None:
        self.system, self.stiffness, self.geometric = system, stiffness, geometric

    @functools.cached_property
    def factored(self) -> Factored:
        return Factored(self.system)

    @property
    def size(self) -> int:
        return self.system.size

    def stiffness_times(self, x: Floats) -> Floats:
        return self.system.multiply(self.stiffness, x)

    def geometric_times(self, x: Floats) -> Floats:
        return self.system.multiply(self.geometric, x)

    def count_below(self, factor: float, keep: bool = True) -> int:
        """By Sylvester's law of inertia. `keep` leaves K − factor · Kg factorised."""
        return self.factored.count_negative(combined(self.stiffness, -factor, self.geometric), keep)

    def lowest(self, modes: int, guess: float, tolerance: float = EXACT) -> Modes:
        """`guess` is any positive number; one just below the lowest factor saves most work.

        K is only tested where the search needs it, so the caller must know that it is positive.
        """
        try:
            return self._lowest(modes, guess, tolerance)
        except RoundOff:
            if modes == 1:
                raise
        self._lowest(1, guess, min(tolerance, ROUGH))  # Fewer modes are no mend if this fails too.
        raise SolveError(f"modes: round-off prevents proving {modes} of them; ask for fewer")

    def round_off(self, modes: Modes) -> float:
        """About the share by which it moves the lowest factor: ε · Σ Kᵢᵢ xᵢ² / xᵀKx."""
        x = modes.vectors[0]
        scrambled = x * np.sign(random_vector(len(x)))  # The other terms of its energy cancel.
        diagonal = scrambled @ self.system.multiply(self.stiffness, scrambled)
        energy = modes.factors[0] * (x @ self.system.multiply(self.geometric, x))
        return float(np.finfo(float).eps * abs(diagonal / energy))

    def _lowest(self, modes: int, guess: float, tolerance: float) -> Modes:
        size = self.system.size
        if size <= _MOST_DENSE or size <= min(6 * modes, 4000):
            require_memory(8 * 2 * size**2)
            stiffness, geometric = map(self.system.lower_triangle, (self.stiffness, self.geometric))
            is_close = modes == 1 and tolerance < SCOUTED
            found = first_mode(stiffness, geometric, guess, tolerance) if is_close else None
            return found or all_modes(stiffness, geometric, modes, guess * _CEILING)
        count = functools.partial(self.count_below, keep=False)
        return Search(self, count, self.hint, self.proves).lowest(modes, guess, tolerance)


@dataclass
class Search:
    """Lanczos iteration from a shift below the lowest factor, on either eigensolver's matrices."""

    pencil: AnyPencil
    count: Callable[[float], int]  # As `count_below`, but it spoils no factor that is in use.
    hint: Floats | None = None
    proves: bool = True

    def lowest(self, modes: int, guess: float, tolerance: float) -> Modes:
        shift = self._shift_below(0.0, guess)
        for _ in range(_MOST_SHIFTS):
            moved = self._search(modes, shift, guess, tolerance)
            if moved is None:
                return Modes(np.empty(0), np.empty((0, self.pencil.size)))
            if isinstance(moved, Modes):
                return moved
            shift = self._shift_below(shift, moved)
        raise RoundOff

    def _shift_below(self, safe: float, wanted: float) -> float:
        """Factorise at `wanted` if no factor lies below it, or else further back towards `safe`."""
        for share in _BACK_OFF:
            shift = safe + share * (wanted - safe)
            if not self.pencil.count_below(shift):
                return shift
        raise NotPositive

    def _search(
        self, modes: int, shift: float, guess: float, tolerance: float
    ) -> Modes | float | None:
        """The modes, or a better shift to try, or None if nothing buckles."""
        size, factored, apply = self.pencil.size, self.pencil.factored, unit_operator(self.pencil)
        most_steps = max(2 * modes + 40, min(6 * modes + 300, _BASIS_NUMBERS // size))
        factors, locked = np.empty(0), np.empty((0, size))
        wanted, start = min(modes, size), random_vector(size)
        if self.hint is not None:
            hinted = factored.to_unit(self.pencil.geometric_times(self.hint))
            start = hinted + _UNHINTED * np.sqrt((hinted @ hinted) / (start @ start)) * start
        before, in_vain = (0.0, 0), 0
        for attempt in range(1, 30 + 2 * modes):
            lanczos = Lanczos(apply, start, most_steps, locked)
            while True:
                ritz = lanczos.advance(max(2, lanczos.steps // 8) if lanczos.steps else 4)
                values = ritz.values[ritz.values * guess * _CEILING > 1][:wanted]
                errors = ritz.residuals[: len(values)] / values / (1 + shift * values)
                good = int(np.argmin(np.append(errors <= tolerance, False)))
                if good == wanted or lanczos.spent:
                    break
                if lanczos.steps >= 12 and not len(locked):
                    if not len(values):
                        return 30 * max(shift, guess) if shift < _CEILING * guess else None
                    distance = 1 / (1 + shift * values[0])
                    if not good and distance > _NEAR:
                        estimate = shift + 1 / values[0]
                        return float(estimate * (1 - np.clip(errors[0], 1e-3, distance / 2)))
            # The modes are held as Ritz vectors, locked vectors and displacements, twice.
            require_memory(8 * 4 * (len(locked) + good) * size, "keeping the modes")
            factors = np.append(factors, shift + 1 / values[:good])
            locked = np.vstack((locked, lanczos.vectors(ritz.weights[:good])))
            order = np.argsort(factors)[:modes]
            start = random_vector(size + attempt)[attempt:]
            if len(factors) < modes and good < len(values):
                wanted = modes - len(factors)
                start = lanczos.vectors(ritz.weights[good : len(values)].sum(axis=0)[None])[0]
                continue
            vectors = np.array([factored.from_unit(unit) for unit in locked[order]])
            if modes == len(order) and (not self.proves or (tolerance >= SCOUTED and modes == 1)):
                return Modes(factors[order], vectors)
            # With fewer modes than asked for, the count must show that there are no more.
            top = (
                factors[order[-1]] * (1 - 5 * tolerance)
                if len(order) == modes
                else guess * _CEILING
            )
            missing = self.count(top) - int(np.count_nonzero(factors < top))
            if not missing or (missing < 0 and len(order) < modes):
                return Modes(factors[order], vectors.reshape(len(order), size))
            # A restart finds at least one skipped mode, unless round-off only makes it seem so.
            in_vain = in_vain + 1 if (top, missing) == before else 0
            if missing < 0 or in_vain == 2:
                break
            before = top, missing
            wanted = min(missing, modes)
        raise RoundOff
