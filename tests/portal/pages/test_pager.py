import pytest

from portal.pages.pager import pager


@pytest.mark.parametrize(
    ("page", "total", "numbers", "previous"),
    [
        (1, 0, [], ""),
        (1, 41, [1, 2, 3], ""),
        (5, 200, [1, None, 4, 5, 6, None, 10], "4"),
        (9, 40, [1, 2], "2"),
        (500, 50_000, [1, None, 499, 500], "499"),
        (502, 50_000, [1], ""),
        (3, None, [1, 2, 3], "2"),
    ],
)
def test_only_pages_that_a_number_reaches_are_offered(page, total, numbers, previous):
    offered = pager(page, 20, total, str, "")
    assert [each and each[0] for each in offered.numbers] == numbers
    assert offered.previous_url == previous
