import pytest

from benchmarks.load import room

pytestmark = pytest.mark.slow


def test_a_small_room_sees_no_error_and_nobody_sees_anothers_plan():
    figures = room(visitors=7, sliding=2, duration_s=0.1)
    assert (figures["errors"], figures["wrong_plans"]) == ([], [])
    assert (figures["cached_page_s"]["count"], figures["first_plan_s"]["count"]) == (5, 2)
