import io

import numpy as np
import pytest

from hrscore.core.texts import message
from hrscore.core.travel import Calibrated, RoadTable, TravelTable
from hrscore.models.coverage.solver.engine import first_solution
from hrscore.runs import wire
from hrscore.scenario import SolverOptions
from tests.problems import places, problem


def sent(packet):
    stream = io.BytesIO()
    wire.send(stream, packet)
    return stream.getvalue()


@pytest.mark.parametrize(
    "travel",
    [
        Calibrated(5.0, np.array([1.3, 1.9]), np.array([0, 1]), np.array([0, 1])),
        RoadTable(np.arange(2), np.arange(2), np.ones(2), "min", 30.0, 1),
    ],
)
def test_each_travel_model_and_the_exempt_points_arrive(travel):
    original = problem([0, 9], [1, 2], 5, travel=travel, exempt=(1,))
    copy = wire.receive(io.BytesIO(sent({"problem": original})))["problem"]
    assert (copy.fingerprint, type(copy.travel), copy.exempt) == (original.fingerprint, type(travel), (1,))


@pytest.mark.parametrize("pairs", [0, 2])
def test_a_problem_arrives_with_the_same_content(pairs):
    original = problem(
        places([0, np.nan], regions=("똠", "$")),
        [[1, 2], [3, 4]],
        [5, 6],
        travel=TravelTable(np.arange(pairs), np.arange(pairs), np.full(pairs, 0.1)),
        stations=(None, 2),
        hand_picked=np.array([[1, 2], [0, 3]]).T,
    )
    copy = wire.receive(io.BytesIO(sent({"problem": original})))["problem"]
    assert copy.fingerprint == original.fingerprint
    assert copy.demand.dtype == np.int64 and copy.demand.flags.writeable and copy.years == original.years


def test_solutions_options_and_nested_messages_arrive_equal():
    packet = {
        "hints": (first_solution(problem([0, 60], [150, 10], 100)),),
        "options": SolverOptions(work=0.5),
        "faults": (message("a.b", count=np.int64(3), inner=message("c.d", name="똠")),),
    }
    assert wire.receive(io.BytesIO(sent(packet))) == packet


def test_a_packet_cut_short_means_that_the_sender_has_gone():
    with pytest.raises(EOFError):
        wire.receive(io.BytesIO(sent({"values": np.arange(4)})[:-1]))


def test_other_objects_are_refused_and_not_pickled():
    with pytest.raises(TypeError):
        sent({"value": object()})
