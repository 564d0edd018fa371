import gc
import weakref

from hrscore.core.system.memory import Tidier


class Cycle:
    def __init__(self):
        self.itself = self


def test_a_tidier_frees_cycles_and_then_rests():
    tidier = Tidier(rest_s=3600)
    gc.disable()
    try:
        first = weakref.ref(Cycle())
        tidier.tidy()
        second = weakref.ref(Cycle())
        tidier.tidy()
        assert first() is None
        assert second() is not None
    finally:
        gc.enable()
        gc.unfreeze()
