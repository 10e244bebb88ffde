"""Renumbering by minimum degree, and the sparsity pattern of the triangular factor.

The unknowns come in groups that are numbered together (the freedoms of one node), and groups are
coupled by cliques (the nodes of one element). An open section of any shape gets no fill at all.
"""

from typing import NamedTuple

import numpy as np

from critload.arrays import Ints
from critload.jit.compile import kernel, routine
from critload.jit.lanes import Pointer, offset, pointers


class Pattern(NamedTuple):
    """The upper triangle of a factor, by rows. The matrices themselves are stored on it too."""

    size: int
    start: Ints  # Row i holds the entries start[i] to start[i + 1], its diagonal first.
    column: Ints
    above_start: Ints  # The same entries by columns, without the diagonal:
    above_row: Ints  # the row of each,
    above_entry: Ints  # and its place in `column`.
    fronts: int
    front_start: Ints  # The rows of one group make a front. They share the first row's columns.


class Cliques(NamedTuple):
    start: Ints  # Clique c couples the groups member[start[c]:start[c + 1]].
    member: Ints


class _Graph(NamedTuple):
    begin: Ints  # Group g's neighbours are pool[begin[g]:begin[g] + degree[g]].
    degree: Ints
    room: Ints
    mark: Ints
    stack: Ints
    rank: Ints
    order: Ints
    pool: Ints


def analyse(group_size: Ints, cliques: Cliques) -> tuple[Pattern, Ints]:
    """The pattern, and the new number of each group's first unknown. Groups may be empty."""
    groups = len(group_size)
    pool_size = 16 * (groups + len(cliques.member))
    while True:
        graph = _Graph(*np.zeros((7, groups), np.int64), np.empty(pool_size, np.int64))  # type: ignore[call-arg]
        entries = _eliminate(group_size, cliques, graph)
        if entries >= 0:
            break
        pool_size *= 4
    size = int(group_size.sum())
    start, above_start = np.zeros((2, size + 2), np.int64)
    column, above_row, above_entry = np.empty((3, entries), np.int64)
    fronts = int(np.count_nonzero(group_size))
    front_start = np.empty(fronts + 1, np.int64)
    pattern = Pattern(size, start, column, above_start, above_row, above_entry, fronts, front_start)
    first = np.empty(groups, np.int64)
    _fill_pattern(group_size, graph, first, pattern)
    return pattern, first


@routine
def _join(graph: _Graph, group: int, others: Pointer, count: int, size: Pointer, free: int) -> int:
    """Link `group` to `others` and unlink it from eliminated groups.

    Returns the pool's first free place. The caller makes sure that the pool has room.
    """
    pool, mark = graph.pool, graph.mark
    old, degree = graph.begin[group], graph.degree[group]
    if degree + count > graph.room[group]:
        graph.begin[group] = free
        graph.room[group] = 2 * (degree + count)
        free += graph.room[group]
    new = graph.begin[group]
    end = new
    mark[group] = 1
    for place in range(degree + count):
        other = pool[old + place] if place < degree else others[place - degree]
        if mark[other] == 0 and graph.rank[other] == 0 and size[other] > 0:
            mark[other] = 1
            pool[end] = other
            end += 1
    for place in range(new, end):
        mark[pool[place]] = 0
    mark[group] = 0
    graph.degree[group] = end - new
    return free


@kernel
def _eliminate(group_size: Ints, cliques: Cliques, arrays: _Graph) -> int:
    """Order the groups, leaving each with the neighbours it had when it was eliminated.

    Returns the number of entries in the factor, or -1 if the pool is too small.
    """
    groups, capacity = len(group_size), len(arrays.pool)
    graph, size, member = pointers(arrays), pointers(group_size), pointers(cliques.member)
    free = np.int64(0)
    for clique in range(len(cliques.start) - 1):
        begin = cliques.start[clique]
        count = cliques.start[clique + 1] - begin
        for place in range(begin, begin + count):
            if free + 2 * (graph.degree[member[place]] + count) > capacity:
                return -1
            if size[member[place]] > 0:
                free = _join(graph, member[place], offset(member, begin), count, size, free)

    done = entries = 0
    while done < groups:
        # Neighbours that fall to the least degree go next, so a chain costs one search in all.
        least = groups
        for group in range(groups):
            if graph.rank[group] == 0 and graph.degree[group] < least:
                least = graph.degree[group]
        waiting = 0
        for group in range(groups - 1, -1, -1):
            if graph.rank[group] == 0 and graph.degree[group] == least:
                graph.stack[waiting] = group
                waiting += 1
        while waiting > 0:
            waiting -= 1
            group = graph.stack[waiting]
            if graph.rank[group] > 0 or graph.degree[group] > least:
                continue
            graph.order[done] = group
            done += 1
            graph.rank[group] = done
            others, count = offset(graph.pool, graph.begin[group]), graph.degree[group]
            entries += size[group] * (size[group] + 1) // 2
            for place in range(count):
                other = others[place]
                entries += size[group] * size[other]
                if free + 2 * (graph.degree[other] + count) > capacity:
                    return -1
                free = _join(graph, other, others, count, size, free)
                if graph.degree[other] <= least and waiting < groups:
                    graph.stack[waiting] = other
                    waiting += 1
    return entries


@kernel
def _fill_pattern(group_size: Ints, graph_arrays: _Graph, first_array: Ints, out: Pattern) -> None:
    graph, size, first = pointers(graph_arrays), pointers(group_size), pointers(first_array)
    pattern = pointers(out)
    row = front = 0
    for rank in range(len(group_size)):
        group = graph.order[rank]
        first[group] = row
        row += size[group]
        if size[group] > 0:
            pattern.front_start[front] = first[group]
            front += 1
    pattern.front_start[front] = row

    entry = 0
    for rank in range(len(group_size)):
        group = graph.order[rank]
        others, count = offset(graph.pool, graph.begin[group]), graph.degree[group]
        for place in range(1, count):
            other, gap = others[place], place
            while gap > 0 and first[others[gap - 1]] > first[other]:
                others[gap] = others[gap - 1]
                gap -= 1
            others[gap] = other
        for row in range(first[group], first[group] + size[group]):
            for place in range(-1, count):
                other = group if place < 0 else others[place]
                for column in range(row if place < 0 else first[other], first[other] + size[other]):
                    pattern.column[entry] = column
                    entry += 1
                    if column > row:
                        pattern.above_start[column + 2] += 1
            pattern.start[row + 1] = entry

    # The counts sit two places on, so that filling leaves each column's start in its own place.
    for column in range(pattern.size):
        pattern.above_start[column + 2] += pattern.above_start[column + 1]
    for row in range(pattern.size):
        for entry in range(pattern.start[row] + 1, pattern.start[row + 1]):
            place = pattern.above_start[pattern.column[entry] + 1]
            pattern.above_start[pattern.column[entry] + 1] += 1
            pattern.above_row[place] = row
            pattern.above_entry[place] = entry


@kernel
def add_entries(pattern: Pattern, rows: Ints, columns: Ints, values: Pointer, out: Pointer) -> None:
    """Add a symmetric matrix, given by its entries in both triangles, to `out` on the pattern."""
    for item in range(len(values)):
        row, column = rows[item], columns[item]
        if column >= row:
            low, high = pattern.start[row], pattern.start[row + 1]
            while high - low > 1:
                middle = (low + high) // 2
                if pattern.column[middle] <= column:
                    low = middle
                else:
                    high = middle
            out[low] += values[item]
