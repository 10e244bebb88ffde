"""Many eigenproblems that share a pattern and a loading, solved eight at a time on all cores."""

import numpy as np

from critload.arrays import Floats, Ints
from critload.eigen.pattern import GROUP, Pattern
from critload.eigen.proven import Eigenpairs, Loading, solve_factored, store
from critload.eigen.qr import LEAST_SHARE, FrontPlan, StrainBlocks, factorise, plan_fronts
from critload.eigen.workspace import Request, carve, make_request
from critload.jit.compile import kernel
from critload.jit.lanes import WIDTH, aligned_empty, offset, pointers
from critload.jit.threads import claim, share_work

_SECONDS_PER_TILE = 1e-6  # For one mode of one batch, roughly.


def solve_family(
    pattern: Pattern, blocks: StrainBlocks, weights: Floats, loading: Loading, modes: int
) -> Eigenpairs:
    """The lowest modes of BᵀB for each row of `weights`; no more modes than there are unknowns."""
    request, room_size = make_request(pattern, modes)
    (problems, terms), size = weights.shape, GROUP * pattern.groups
    batches = -(-problems // WIDTH)
    out = Eigenpairs(
        np.empty((problems, request.wanted)),
        np.empty((problems, request.wanted, size)),
        np.empty(problems, np.int64),
    )
    flat = Eigenpairs(out.factors.ravel(), out.vectors.ravel(), out.outcomes)
    padded = weights.take(np.arange(batches * WIDTH), axis=0, mode="clip")
    lanes = aligned_empty(batches * terms, WIDTH)
    lanes.reshape(batches, terms, WIDTH)[:] = padded.reshape(batches, WIDTH, terms).swapaxes(1, 2)
    plan, front_room = plan_fronts(pattern, blocks)
    # The fronts are done with before the iteration starts, so they borrow its memory.
    room_size = max(room_size, len(loading.scaled) + front_room)
    next_batch = np.zeros(1, np.int64)

    def run() -> None:
        room, position = aligned_empty(room_size, WIDTH), np.empty(pattern.groups, np.int64)
        _solve_batches(
            pattern, blocks, plan, lanes, terms, loading, request, room, position, next_batch, flat
        )

    share_work(run, batches, _SECONDS_PER_TILE * len(pattern.column) * request.wanted * batches)
    return out


@kernel
def _solve_batches(
    pattern_arrays: Pattern,
    blocks: StrainBlocks,
    plan: FrontPlan,
    weights: Floats,
    terms: int,
    loading: Loading,
    request: Request,
    room: Floats,
    position: Ints,
    next_batch: Ints,
    flat: Eigenpairs,
) -> None:
    pattern = pointers(pattern_arrays)
    work = carve(pattern, pointers(request), pointers(room))
    problems = len(flat.outcomes)
    for _ in range(problems):
        first = WIDTH * claim(pointers(next_batch))
        if first >= problems:
            break
        factorise(
            pattern,
            pointers(blocks),
            pointers(plan),
            offset(pointers(weights), first // WIDTH * terms),
            work.shifted,
            pointers(position),
            work.factor,
        )
        outcome = solve_factored(pattern, pointers(loading), LEAST_SHARE, work)
        count = WIDTH if first + WIDTH < problems else problems - first
        store(work, outcome, first, count, pointers(flat))
