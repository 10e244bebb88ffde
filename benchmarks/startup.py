"""The whole command on the example: first with an empty compiler cache, then warm.

python -m benchmarks.startup
"""

import os
import statistics
import subprocess
import sys
import tempfile
import time

from benchmarks.timing import describe_machine


def seconds(cache: str) -> float:
    command = [sys.executable, "-m", "critload", "run", "--example", "prestressed-girder"]
    start = time.perf_counter()
    environment = {**os.environ, "NUMBA_CACHE_DIR": cache}
    subprocess.run(command, env=environment, check=True, capture_output=True)
    return time.perf_counter() - start


def main() -> None:
    print(describe_machine())
    with tempfile.TemporaryDirectory() as cache:
        print(f"first run: {seconds(cache):.1f} s")
        print(f"later runs: {statistics.median(seconds(cache) for _ in range(9)):.2f} s")


if __name__ == "__main__":
    main()
