"""Print every comparison as a Markdown table. Exits with 1 if one misses its tolerance."""

import sys

from validation import beams, strips
from validation.check import Check, stored_cases


def all_checks() -> list[Check]:
    return [*strips.checks(), *beams.checks(), *stored_cases()]


def main() -> int:
    print("| case | source | reference | critload | error, % | tolerance, % |")
    print("| --- | --- | ---: | ---: | ---: | ---: |")
    checks, misses = all_checks(), 0
    for check in checks:
        ours = check.compute()
        error = ours / check.reference - 1
        missed = not abs(error) <= check.tolerance
        misses += missed
        figures = f"{check.reference:.6g} | {ours:.6g} | {100 * error:+.3f}{' MISS' * missed}"
        print(f"| {check.case} | {check.source} | {figures} | {100 * check.tolerance:g} |")
    print(f"\n{len(checks) - misses} of {len(checks)} hold")
    return 1 if misses else 0


if __name__ == "__main__":
    sys.exit(main())
