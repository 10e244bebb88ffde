import pytest

from validation.__main__ import all_checks


@pytest.mark.parametrize("check", all_checks(), ids=lambda check: check.case)
def test_agrees_with_its_source(check):
    assert check.compute() / check.reference == pytest.approx(1, abs=check.tolerance)
