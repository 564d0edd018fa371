"""The solver's tuning values. docs/invest.md says on which problems they were chosen."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Params:
    #: The shares of the time that is left, for the Lagrangian bound and for HiGHS.
    bound_share: float = 0.35
    exact_share: float = 0.6
    #: Options that the bound prices between two passes over all of them, beside those in use.
    core: int = 500
    #: Steps between two such passes.
    core_steps: int = 20
    #: Options that annealing may add, beside four for each work of the programme.
    pool: int = 150
    #: Annealing's first and last temperature, as shares of the cost of a mean work.
    hot: float = 0.03
    cold: float = 0.003
    #: Money beyond the budget costs this share more than its worth, and money left over earns this less.
    overrun: float = 0.25
    #: The most flows that one run of annealing evaluates, for each option of its pool.
    flows_an_option: int = 12
    #: The search ends early after so many runs in a row that find nothing better.
    idle_runs: int = 6
    #: HiGHS gets a model of up to so many works and pairs of a point and a site.
    exact_works: int = 1500
    exact_pairs: int = 30_000
    #: With up to so many works it goes first, since it proves such a case at once.
    small_works: int = 60


DEFAULT_PARAMS = Params()
