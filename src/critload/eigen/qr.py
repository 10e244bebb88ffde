"""The factor of K = BᵀB by multifrontal QR of the strain matrix B.

Forming K squares the condition of B, and a long thin member then loses its overall modes to
round-off. Orthogonal transformations of B's rows keep them.
"""

from typing import NamedTuple

import numpy as np

from critload.arrays import Floats, Ints
from critload.eigen.pattern import Pattern
from critload.jit.compile import kernel, routine
from critload.jit.lanes import Pointer, offset, sqrt

TERMS = 4


class StrainBlocks(NamedTuple):
    """The rows of B in dense blocks, one for each element or spring.

    An entry of B is a weighted sum of TERMS coefficients, and each problem of a family brings its
    own weights. A block's columns lie in one clique of the pattern.
    """

    count: int
    rows: Ints
    column_start: Ints  # Block b has the columns column[column_start[b]:column_start[b + 1]].
    column: Ints
    value_start: Ints
    coefficient: Floats  # From value_start[b] on, as [column, row, term].


class FrontPlan(NamedTuple):
    """What each front is made of, as linked lists that end in -1."""

    first_block: Ints
    next_block: Ints
    first_child: Ints
    next_child: Ints
    triangle_start: Ints


def plan_fronts(pattern: Pattern, blocks: StrainBlocks) -> tuple[FrontPlan, int]:
    """The plan, and the room that `factorise` needs."""
    links = np.full((5, max(pattern.fronts + 1, blocks.count)), -1, np.int64)
    plan = FrontPlan(*links)
    return plan, _link_fronts(pattern, blocks, np.empty(pattern.size, np.int64), plan)


@kernel
def _link_fronts(pattern: Pattern, blocks: StrainBlocks, front_of: Ints, plan: FrontPlan) -> int:
    for front in range(pattern.fronts):
        for row in range(pattern.front_start[front], pattern.front_start[front + 1]):
            front_of[row] = front
    room = widest = deepest = 0
    for front in range(pattern.fronts):
        row = pattern.front_start[front]
        pivots = pattern.front_start[front + 1] - row
        size = pattern.start[row + 1] - pattern.start[row]
        if size > pivots:
            parent = front_of[pattern.column[pattern.start[row] + pivots]]
            plan.next_child[front] = plan.first_child[parent]
            plan.first_child[parent] = front
        plan.triangle_start[front] = room
        room += size * size
        widest = size if size > widest else widest
    plan.triangle_start[pattern.fronts] = room
    for block in range(blocks.count):
        front = pattern.fronts
        for place in range(blocks.column_start[block], blocks.column_start[block + 1]):
            if front_of[blocks.column[place]] < front:
                front = front_of[blocks.column[place]]
        if front < pattern.fronts:
            plan.next_block[block] = plan.first_block[front]
            plan.first_block[front] = block
            deepest = blocks.rows[block] if blocks.rows[block] > deepest else deepest
    return room + widest * (widest + deepest)


@routine
def _fold(triangle: Pointer, size: int, panel: Pointer, rows: int) -> None:
    """Reflect the rows of `panel`, stored by columns, into the upper triangle."""
    for j in range(size):
        x, top = offset(panel, j * rows), offset(triangle, j * size)
        old = top[j]
        square = old * old + 1e-300  # A column may be empty until a later block arrives.
        for r in range(rows):
            square += x[r] * x[r]
        new = sqrt(square)
        top[j] = new
        over_product = 1.0 / (new * (new + old))
        over_new, over_sum = over_product * (new + old), over_product * new
        for k in range(j + 1, size):
            y = offset(panel, k * rows)
            total = old * top[k]
            for r in range(rows):
                total += x[r] * y[r]
            total *= over_new
            removed = (top[k] + total) * over_sum
            top[k] = total
            for r in range(rows):
                y[r] -= removed * x[r]


@routine
def _clear(values: Pointer, count: int) -> None:
    for i in range(count):
        values[i] = 0.0


@routine
def factorise(
    pattern: Pattern,
    blocks: StrainBlocks,
    plan: FrontPlan,
    weights: Pointer,
    room: Pointer,
    position: Pointer,
    factor: Pointer,
) -> None:
    start, column = pattern.start, pattern.column
    panel = offset(room, plan.triangle_start[pattern.fronts])
    w0, w1, w2, w3 = weights[0], weights[1], weights[2], weights[3]
    for front in range(pattern.fronts):
        row = pattern.front_start[front]
        size = start[row + 1] - start[row]
        triangle = offset(room, plan.triangle_start[front])
        _clear(triangle, size * size)
        for j in range(size):
            position[column[start[row] + j]] = j

        child = plan.first_child[front]
        while child >= 0:
            child_row = pattern.front_start[child]
            child_size = start[child_row + 1] - start[child_row]
            pivots = pattern.front_start[child + 1] - child_row
            rows = child_size - pivots
            rest = offset(room, plan.triangle_start[child] + pivots * (child_size + 1))
            columns = offset(column, start[child_row] + pivots)
            if child == plan.first_child[front]:
                for r in range(rows):
                    top = offset(triangle, position[columns[r]] * size)
                    for k in range(r, rows):
                        top[position[columns[k]]] = rest[r * child_size + k]
            else:
                _clear(panel, size * rows)
                for k in range(rows):
                    for r in range(k + 1):
                        panel[position[columns[k]] * rows + r] = rest[r * child_size + k]
                _fold(triangle, size, panel, rows)
            child = plan.next_child[child]

        block = plan.first_block[front]
        while block >= 0:
            rows = blocks.rows[block]
            if blocks.column_start[block + 1] - blocks.column_start[block] < size:
                _clear(panel, size * rows)
            c = offset(blocks.coefficient, blocks.value_start[block])
            for place in range(blocks.column_start[block], blocks.column_start[block + 1]):
                x = offset(panel, position[blocks.column[place]] * rows)
                for r in range(rows):
                    x[r] = c[0] * w0 + c[1] * w1 + c[2] * w2 + c[3] * w3
                    c = offset(c, TERMS)
            _fold(triangle, size, panel, rows)
            block = plan.next_block[block]

        for j in range(pattern.front_start[front + 1] - row):
            top, out = offset(triangle, j * size + j), offset(factor, start[row + j])
            inverse = 1.0 / top[0]
            out[0] = top[0] * top[0]
            for k in range(1, size - j):
                out[k] = top[k] * inverse
