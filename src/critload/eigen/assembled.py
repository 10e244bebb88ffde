"""One eigenproblem, given as assembled sparse matrices."""

from typing import Any, NamedTuple

import numpy as np
from scipy.sparse import coo_array

from critload.arrays import Floats
from critload.eigen.factor import shift
from critload.eigen.pattern import Cliques, Pattern, add_entries, analyse
from critload.eigen.proven import Eigenpairs, Loading, Outcome, solve_factored, store
from critload.eigen.workspace import carve, lanczos_steps, seed_vector, workspace_size
from critload.errors import MechanismError, SolveError, UnstableError
from critload.jit.compile import kernel
from critload.jit.lanes import pointers

# An assembled K loses all the digits that its pivots cancel: about 1e-4 of a factor at this limit.
_MOST_CANCELLATION = 1e12


class Modes(NamedTuple):
    factors: Floats  # Ascending; empty if nothing buckles.
    vectors: Floats  # [mode, unknown]


def lowest_modes(stiffness: Any, geometric: Any, modes: int, constant: Any = None) -> Modes:
    """The lowest positive λ of (stiffness − constant) x = λ · geometric · x.

    The matrices are symmetric, sparse or dense, in any numbering. Fewer than `modes` come back
    where no more exist.
    """
    given = [stiffness, geometric] + ([] if constant is None else [constant])
    matrices = [coo_array(matrix, dtype=np.float64) for matrix in given]
    size = matrices[0].shape[0]
    if size == 0:
        return Modes(np.empty(0), np.empty((0, 0)))
    links = np.concatenate([np.column_stack(matrix.coords) for matrix in matrices])
    links = links[links[:, 0] != links[:, 1]].astype(np.int64)
    cliques = Cliques(np.arange(0, links.size + 1, 2), links.ravel())
    pattern, number = analyse(np.ones(size, np.int64), cliques)
    values = np.zeros((3, len(pattern.column)))
    for matrix, target in zip(matrices, values, strict=False):
        add_entries(pattern, number[matrix.row], number[matrix.col], matrix.data, target)
    # Unit size keeps the iteration clear of overflow, whatever the reference load.
    load_size = np.abs(values[1]).max() / (np.abs(values[0]).max() or 1.0) or 1.0
    loading = Loading(values[1] / load_size, values[2], constant is not None)

    wanted = min(modes, size)
    out = Eigenpairs(np.empty(wanted), np.empty(wanted * size), np.empty(1, np.int64))
    steps, seed = lanczos_steps(pattern, wanted), seed_vector(pattern, wanted)
    room = np.zeros(workspace_size(pattern, wanted))
    _solve(pattern, values[0], loading, wanted, steps, seed, room, out)
    if out.outcomes[0] == Outcome.MECHANISM:
        raise MechanismError("the structure is a mechanism: add a support or a restraint")
    if out.outcomes[0] == Outcome.UNSTABLE:
        raise UnstableError("the structure buckles under its constant loads alone: reduce them")
    if out.outcomes[0] == Outcome.UNPROVEN:
        raise SolveError("round-off prevents proving the modes: ask for fewer")
    exists = np.isfinite(out.factors)
    vectors = out.vectors.reshape(wanted, size)[exists][:, number]
    return Modes(out.factors[exists] / load_size, vectors / np.sqrt(load_size))


@kernel
def _solve(
    pattern_arrays: Pattern,
    stiffness: Floats,
    loading: Loading,
    wanted: int,
    steps: int,
    seed: Floats,
    room: Floats,
    out: Eigenpairs,
) -> None:
    pattern = pointers(pattern_arrays)
    work = carve(pattern, wanted, steps, pointers(seed), pointers(room))
    zeros = work.shifted
    shift(pattern, zeros, pointers(stiffness), -1.0, work.factor, work.shift_room)
    outcome = solve_factored(pattern, pointers(loading), _MOST_CANCELLATION, work)
    store(pattern.size, work, outcome, 0, 1, pointers(out))
