"""Routines on a factor K = L D Lᵀ. It is stored on the pattern as Lᵀ, with D on the diagonal."""

from typing import NamedTuple

from critload.eigen.pattern import Pattern
from critload.jit.compile import routine
from critload.jit.lanes import Lanes, Pointer, larger, sqrt, where

ROUND_OFF = 2.0**-52


class ShiftRoom(NamedTuple):
    change: Pointer  # One number per entry.
    row: Pointer  # One number per unknown.
    pivot_ratio: Pointer  # One number per unknown.


@routine
def shift(
    pattern: Pattern, base: Pointer, matrix: Pointer, by: Lanes, out: Pointer, room: ShiftRoom
) -> Lanes:
    """Factorise L D Lᵀ − by·matrix into `out`, and count its negative pivots.

    L D Lᵀ is never multiplied out, for that would lose the digits of its softest modes. Only the
    change that the shift makes to each Schur complement is carried, as in the stationary qd
    transform. With a base of zeros, this is the ordinary factorisation of −by·matrix.
    """
    start, column = pattern.start, pattern.column
    change, row, pivot_ratio = room
    negatives = 0.0
    for j in range(pattern.size):
        diagonal = start[j]
        for entry in range(diagonal, start[j + 1]):
            row[column[entry]] = by * matrix[entry]
        for above in range(pattern.above_start[j], pattern.above_start[j + 1]):
            i, link = pattern.above_row[above], pattern.above_entry[above]
            of_change = out[link]
            of_base = pivot_ratio[i] * (change[link] - change[start[i]] * base[link])
            for entry in range(link, start[i + 1]):
                k = column[entry]
                row[k] = row[k] - of_change * change[entry] - of_base * base[entry]
        base_pivot = base[diagonal]
        pivot = base_pivot - row[j]
        pivot = where(pivot == 0.0, -ROUND_OFF * base_pivot, pivot)
        negatives += where(pivot > 0.0, 0.0, 1.0)
        inverse = 1.0 / pivot
        out[diagonal] = pivot
        change[diagonal] = row[j]
        pivot_ratio[j] = base_pivot * inverse
        for entry in range(diagonal + 1, start[j + 1]):
            value = row[column[entry]]
            change[entry] = value
            out[entry] = (base_pivot * base[entry] - value) * inverse
    return negatives


@routine
def forward(pattern: Pattern, factor: Pointer, x: Pointer) -> None:
    """x ← L⁻¹ x"""
    for j in range(pattern.size):
        total = x[j]
        for above in range(pattern.above_start[j], pattern.above_start[j + 1]):
            total -= factor[pattern.above_entry[above]] * x[pattern.above_row[above]]
        x[j] = total


@routine
def backward(pattern: Pattern, factor: Pointer, x: Pointer) -> None:
    """x ← L⁻ᵀ x"""
    for i in range(pattern.size - 1, -1, -1):
        total = x[i]
        # The newest unknown comes last, so that the other terms need not wait for it.
        for entry in range(pattern.start[i + 1] - 1, pattern.start[i], -1):
            total -= factor[entry] * x[pattern.column[entry]]
        x[i] = total


@routine
def multiply(pattern: Pattern, matrix: Pointer, x: Pointer, out: Pointer) -> None:
    """out ← matrix · x"""
    for i in range(pattern.size - 1, -1, -1):
        own = x[i]
        total = matrix[pattern.start[i]] * own
        for entry in range(pattern.start[i] + 1, pattern.start[i + 1]):
            k = pattern.column[entry]
            total += matrix[entry] * x[k]
            out[k] += matrix[entry] * own
        out[i] = total


@routine
def dot(size: int, x: Pointer, y: Pointer) -> Lanes:
    # Four sums hide the latency of the additions.
    first = second = third = fourth = 0.0
    whole = size - size % 4
    for i in range(0, whole, 4):
        first += x[i] * y[i]
        second += x[i + 1] * y[i + 1]
        third += x[i + 2] * y[i + 2]
        fourth += x[i + 3] * y[i + 3]
    for i in range(whole, size):
        first += x[i] * y[i]
    return (first + second) + (third + fourth)


@routine
def subtract(size: int, x: Pointer, times: Lanes, y: Pointer) -> None:
    """x ← x − times · y"""
    for i in range(size):
        x[i] -= times * y[i]


@routine
def equilibrate(pattern: Pattern, factor: Pointer, scale: Pointer) -> Lanes:
    """Set `scale` to 1/√Kᵢᵢ. Returns the most that a diagonal of K exceeds its pivot by."""
    cancellation = 1.0
    for j in range(pattern.size):
        pivot = factor[pattern.start[j]]
        total = pivot
        for above in range(pattern.above_start[j], pattern.above_start[j + 1]):
            entry = factor[pattern.above_entry[above]]
            total += entry * entry * factor[pattern.start[pattern.above_row[above]]]
        scale[j] = 1.0 / sqrt(total)
        cancellation = larger(cancellation, total / pivot)
    return cancellation


@routine
def largest_scaled_entry(pattern: Pattern, matrix: Pointer, scale: Pointer) -> Lanes:
    largest = 0.0
    for i in range(pattern.size):
        in_row = 0.0
        for entry in range(pattern.start[i], pattern.start[i + 1]):
            in_row = larger(in_row, abs(matrix[entry]) * scale[pattern.column[entry]])
        largest = larger(largest, in_row * scale[i])
    return largest
