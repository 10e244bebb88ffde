"""Many eigenproblems that share a pattern and a loading, solved eight at a time on all cores."""

from concurrent.futures import ThreadPoolExecutor

import numpy as np

from critload.arrays import Floats, Ints
from critload.eigen.pattern import Pattern
from critload.eigen.proven import Eigenpairs, Loading, solve_factored, store
from critload.eigen.qr import TERMS, FrontPlan, StrainBlocks, factorise, plan_fronts
from critload.eigen.workspace import carve, lanczos_steps, seed_vector, workspace_size
from critload.jit.compile import kernel, thread_limit
from critload.jit.lanes import WIDTH, aligned_empty, offset, pointers

# QR loses half the digits that the pivots cancel: about 1e-5 of a factor at this limit.
_MOST_CANCELLATION = 1e24
# Entries times modes times batches that repay starting a thread.
_WORK_PER_THREAD = 4000


def solve_family(
    pattern: Pattern, blocks: StrainBlocks, weights: Floats, loading: Loading, modes: int
) -> Eigenpairs:
    """The lowest modes of BᵀB for each row of `weights`; no more modes than there are unknowns."""
    problems, wanted = len(weights), min(modes, pattern.size)
    batches = -(-problems // WIDTH)
    out = Eigenpairs(
        np.empty((problems, wanted)),
        np.empty((problems, wanted, pattern.size)),
        np.zeros(problems, np.int64),
    )
    if wanted == 0:
        return out
    flat = Eigenpairs(out.factors.ravel(), out.vectors.ravel(), out.outcomes)
    padded = weights.take(np.arange(batches * WIDTH), axis=0, mode="clip")
    lanes = aligned_empty(batches * TERMS, WIDTH)
    lanes.reshape(batches, TERMS, WIDTH)[:] = padded.reshape(batches, WIDTH, TERMS).swapaxes(1, 2)
    plan, front_room = plan_fronts(pattern, blocks)
    seed, steps = seed_vector(pattern, wanted), lanczos_steps(pattern, wanted)
    # The fronts are done with before the iteration starts, so they borrow its memory.
    room_size = max(workspace_size(pattern, wanted), len(pattern.column) + front_room)
    work = len(pattern.column) * wanted * batches
    threads = max(1, min(thread_limit(), batches, work // _WORK_PER_THREAD))

    def run(thread: int) -> None:
        room, position = aligned_empty(room_size, WIDTH), np.empty(pattern.size, np.int64)
        _solve_batches(
            pattern, blocks, plan, lanes, loading, wanted, steps, seed, room, position, flat,
            thread, threads,
        )  # fmt: skip

    if threads == 1:
        run(0)
        return out
    # Threads that end with the call, unlike Numba's own, are safe around fork and other threads.
    with ThreadPoolExecutor(threads - 1) as pool:
        others = [pool.submit(run, thread) for thread in range(1, threads)]
        run(0)
        for other in others:
            other.result()
    return out


@kernel
def _solve_batches(
    pattern_arrays: Pattern,
    blocks: StrainBlocks,
    plan: FrontPlan,
    weights: Floats,
    loading: Loading,
    wanted: int,
    steps: int,
    seed: Floats,
    room: Floats,
    position: Ints,
    flat: Eigenpairs,
    first_batch: int,
    stride: int,
) -> None:
    pattern = pointers(pattern_arrays)
    work = carve(pattern, wanted, steps, pointers(seed), pointers(room))
    problems = len(flat.outcomes)
    for first in range(first_batch * WIDTH, problems, stride * WIDTH):
        factorise(
            pattern,
            pointers(blocks),
            pointers(plan),
            offset(pointers(weights), first // WIDTH * TERMS),
            work.shifted,
            pointers(position),
            work.factor,
        )
        outcome = solve_factored(pattern, pointers(loading), _MOST_CANCELLATION, work)
        count = WIDTH if first + WIDTH < problems else problems - first
        store(pattern.size, work, outcome, first, count, pointers(flat))
