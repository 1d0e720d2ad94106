"""The embedded engine's helper threads."""

import multiprocessing
import threading

import pytest

from catalog.engines.embedded import sharing
from catalog.engines.embedded.sharing import shared


@pytest.fixture(autouse=True)
def two_hands(monkeypatch):
    monkeypatch.setattr(sharing, "hands", lambda: 2)


def meet():
    """Returns only if two tasks run at once."""
    both = threading.Barrier(2)
    return sorted(shared(lambda _: both.wait(30), range(2)))


@pytest.mark.parametrize("tasks", [0, 1, 2, 50])
def test_each_task_is_done_once_and_answered_in_order(tasks):
    done = []
    assert shared(lambda each: done.append(each) or -each, range(tasks)) == [-each for each in range(tasks)]
    assert sorted(done) == list(range(tasks))


def test_tasks_run_side_by_side():
    assert meet() == [0, 1]


def test_a_task_may_share_out_its_own():
    assert shared(lambda each: sum(shared(abs, range(each))), range(20)) == [sum(range(n)) for n in range(20)]


@pytest.mark.parametrize("failing", range(3))
def test_a_failure_reaches_the_caller(failing):
    with pytest.raises(ZeroDivisionError):
        shared(lambda each: 1 / (each - failing), range(3))


@pytest.mark.filterwarnings("ignore:.*fork.*:DeprecationWarning")
def test_a_forked_process_has_helpers_of_its_own():
    meet()
    with multiprocessing.get_context("fork").Pool(1) as pool:
        assert pool.apply(meet) == [0, 1]


def test_one_core_does_everything_itself(monkeypatch):
    monkeypatch.setattr(sharing, "hands", lambda: 1)
    assert set(shared(lambda _: threading.get_ident(), range(9))) == {threading.get_ident()}
