"""Numbers and a user's own words, as every view shows them."""

import unicodedata


def number(value: float) -> str:
    """Five significant digits."""
    if 1e4 <= abs(value) < 1e6:
        return f"{float(f'{value:.5g}'):.0f}"
    return f"{value:.5g}".replace("e+0", "e").replace("e+", "e").replace("e-0", "e-")


def with_unit(label: str, unit: str) -> str:
    return f"{label} ({unit})" if unit else label


def printable(text: str) -> str:
    """The text without control characters, which could steer a terminal or break an SVG file."""
    return "".join(
        " " if unicodedata.category(letter) in ("Cc", "Cs") else letter for letter in text
    )
