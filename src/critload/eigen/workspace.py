"""The memory that one thread of the eigensolver works in."""

from typing import NamedTuple

import numpy as np

from critload.eigen.factor import ShiftRoom
from critload.eigen.pattern import Pattern
from critload.jit.compile import routine
from critload.jit.lanes import Pointer, offset


class Workspace(NamedTuple):
    wanted: int  # How many modes.
    steps: int  # The most Lanczos steps.
    seed: Pointer  # Fixed random floats, the same in every lane.
    factor: Pointer  # Of the stiffness, with the constant loads once they are applied.
    shifted: Pointer
    shift_room: ShiftRoom
    scale: Pointer  # 1/√Kᵢᵢ
    root_scale: Pointer  # 1/√Dᵢᵢ
    x: Pointer
    y: Pointer
    values: Pointer  # The rest hold one item per mode, or per Lanczos step.
    hints: Pointer
    lower: Pointer
    upper: Pointer
    modes: Pointer
    alpha: Pointer
    beta: Pointer
    pivots: Pointer
    ritz_vectors: Pointer
    basis: Pointer


def lanczos_steps(pattern: Pattern, wanted: int) -> int:
    """Past this many steps, slicing the spectrum is the quicker way."""
    return min(pattern.size, 36 + 4 * wanted)


def workspace_size(pattern: Pattern, wanted: int) -> int:
    """The room that `carve` hands out."""
    steps = lanczos_steps(pattern, wanted)
    vectors = 6 + wanted + steps + 1
    return 3 * len(pattern.column) + vectors * pattern.size + 4 * wanted + (3 + wanted) * steps


def seed_vector(pattern: Pattern, wanted: int) -> Pointer:
    """Start vectors without any symmetry, and the same on every run."""
    counter = np.arange(1.0, pattern.size + wanted + 2)
    return np.sin(counter * counter)


@routine
def carve(pattern: Pattern, wanted: int, steps: int, seed: Pointer, room: Pointer) -> Workspace:
    size, entries = pattern.size, pattern.start[pattern.size]
    vectors = offset(room, 3 * entries)
    per_mode = offset(vectors, 6 * size)
    per_step = offset(per_mode, (4 + size) * wanted)
    return Workspace(
        wanted,
        steps,
        seed,
        room,
        offset(room, entries),
        ShiftRoom(offset(room, 2 * entries), vectors, offset(vectors, size)),
        offset(vectors, 2 * size),
        offset(vectors, 3 * size),
        offset(vectors, 4 * size),
        offset(vectors, 5 * size),
        per_mode,
        offset(per_mode, wanted),
        offset(per_mode, 2 * wanted),
        offset(per_mode, 3 * wanted),
        offset(per_mode, 4 * wanted),
        per_step,
        offset(per_step, steps),
        offset(per_step, 2 * steps),
        offset(per_step, 3 * steps),
        offset(per_step, (3 + wanted) * steps),
    )
