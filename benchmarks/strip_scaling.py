"""How time and memory grow with the number of strips, at 100 half-wavelengths.

    python -m benchmarks.strip_scaling

Each size runs in a process of its own. Needs Linux or macOS, for the peak memory.
"""

import multiprocessing
import resource
import sys
import tracemalloc

import critload as cl
from benchmarks.timing import describe_machine, median_seconds


def channel(strips: int) -> cl.Channel:
    return cl.Channel(depth=200, width=70, lip=18, thickness=2, strips=strips // 5)


def deck(strips: int) -> cl.Deck:
    count = strips // 20
    troughs = cl.Stiffener(
        shape="trough", count=count, height=250, thickness=6, opening=300, flange_width=150
    )
    return cl.Deck(width=600 * (count + 1), thickness=12, stiffener=[troughs], strips=4)


def measure(section: cl.Channel | cl.Deck) -> tuple[int, float, float, float]:
    """Strips, seconds, and the peak megabytes of the solve and of the whole process."""
    first = 10 * section.thickness
    model = cl.StripModel(
        material=cl.Material(E=210000, nu=0.3),
        section=section,
        load=[cl.Stress(at=100)],
        strip=cl.Strip(half_wavelengths=cl.Range(from_=first, to=500 * first, count=100)),
    )
    (seconds,) = median_seconds([lambda: cl.solve(model)], rounds=5, burst=0.5)
    tracemalloc.start()
    strips = len(cl.solve(model).mesh.strips)
    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss
    process = peak / (1e6 if sys.platform == "darwin" else 1e6 / 1024)
    return strips, seconds, tracemalloc.get_traced_memory()[1] / 1e6, process


def main() -> None:
    print(describe_machine())
    print("| section | strips | time, ms | solve, MB | process, MB | time ratio | memory ratio |")
    print("| --- |" + " ---: |" * 6)
    for name, build in (("channel, finer mesh", channel), ("deck, more troughs", deck)):
        before = None
        for size in (200, 2000, 20000):
            with multiprocessing.get_context("spawn").Pool(1) as pool:
                strips, seconds, own, process = pool.apply(measure, (build(size),))
            ratios = f"{seconds / before[0]:.1f} | {own / before[1]:.1f}" if before else " | "
            row = f"{strips} | {seconds * 1e3:.1f} | {own:.1f} | {process:.0f} | {ratios}"
            print(f"| {name} | {row} |", flush=True)
            before = seconds, own


if __name__ == "__main__":
    main()
