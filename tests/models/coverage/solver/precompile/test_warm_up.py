from hrscore.models.coverage.solver import kernels
from hrscore.models.coverage.solver.precompile.compiler import COMPILER
from tests.models.coverage.solver.tuning import SEARCH_ONLY
from tests.problems import solved, towns


def test_a_search_needs_no_kernel_beyond_the_one_version_that_was_compiled_for_it():
    COMPILER.wait()
    assert {
        kernel.__name__: len(kernel.signatures) for kernel in kernels.on_disk if not kernel.signatures
    } == {}
    solved(towns(), SEARCH_ONLY, work=4)
    assert {
        kernel.__name__: kernel.signatures for kernel in kernels.on_disk if len(kernel.signatures) > 1
    } == {}
