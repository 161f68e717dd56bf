"""Trust is passed on to exactly the results that need it."""

import pytest

from ctdb import Result
from ctdb.invariants.distance.relative import lesser
from ctdb.runtime.result import tighten


@pytest.mark.parametrize(
    ("name", "theirs", "ours", "is_trusted"),
    [
        ("covering-radius", (2, 4), (3, 9), True),
        ("covering-radius", (2, 4), (3, 4), False),
        ("distance", (2, 4), (3, 9), False),  # the witness shows the upper bound
        ("distance", (4, 9), (3, 5), True),
        ("weight-hierarchy", ([3, 4], [7, 8]), ([2, 5], [7, 8]), True),
    ],
)
def test_tightening_is_trusted_if_a_bound_needs_it(name, theirs, ours, is_trusted):
    theirs, ours = Result(*theirs, "theirs", [1], trusted_from="a friend"), Result(*ours, "ours")
    for result in (tighten(name, theirs, ours), tighten(name, ours, theirs)):
        assert result.trusted_from == ("a friend" if is_trusted else None)
        assert result.method.count("(trusted, from a friend)") == is_trusted


def test_the_lesser_of_two_weights_needs_both_lower_bounds():
    least = lesser(Result(3, 3, "ours"), Result(9, 9, "theirs", trusted_from="a friend"))
    assert (least.value, least.method) == (3, "ours (trusted, from a friend)")
