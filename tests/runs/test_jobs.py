from hrscore.runs.jobs import Job, Jobs
from hrscore.runs.limits import Limits
from hrscore.scenario import SolverOptions
from tests.problems import problem


def ask(jobs, visitor, key, background=False):
    job = Job(key, problem([0], [1], 1), SolverOptions())
    jobs.hold((visitor, key), job, background)
    return job


def order(jobs):
    return [job.key for job in jobs.queue("search")]


def test_visitors_take_turns_and_background_work_comes_last():
    jobs = Jobs(Limits())
    ask(jobs, "sweeper", "point", background=True)
    for visitor, key in [("a", "a1"), ("a", "a2"), ("a", "a3"), ("b", "b1"), ("b", "b2"), ("c", "c1")]:
        ask(jobs, visitor, key)
    assert order(jobs) == ["a1", "b1", "c1", "a2", "b2", "a3", "point"]


def test_a_visitor_who_had_a_turn_goes_behind_those_waiting_but_not_behind_later_ones():
    jobs = Jobs(Limits())
    served = ask(jobs, "a", "a1")
    ask(jobs, "a", "a2")
    ask(jobs, "b", "b1")
    jobs.note_turn("search", served)
    served.update(state="done")
    ask(jobs, "c", "c1")
    assert order(jobs) == ["b1", "a2", "c1"]


def test_neither_one_visitor_nor_background_work_can_fill_the_queue():
    jobs = Jobs(Limits(queue=6, per_visitor=2))
    ask(jobs, "a", "a1", background=True)
    ask(jobs, "a", "a2", background=True)
    assert not jobs.has_room("a", background=True)
    assert jobs.has_room("b", background=True)
    ask(jobs, "b", "b1", background=True)
    assert not jobs.has_room("c", background=True)
    assert jobs.has_room("a", background=False)


def test_nothing_is_kept_of_visitors_who_have_gone():
    jobs = Jobs(Limits(abandon_s=-1))
    jobs.note_turn("search", ask(jobs, "a", "a1"))
    jobs.drop_abandoned()
    assert vars(jobs) == vars(Jobs(Limits(abandon_s=-1)))
