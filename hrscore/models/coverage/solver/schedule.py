"""How a solve's time is shared out: among the networks, among any number of years, and within a year."""

from pydantic import PositiveFloat

from hrscore.core.frozen import Frozen
from hrscore.models.runtime.budget import Budget
from hrscore.scenario import Share


class Schedule(Frozen):
    """The time budget of each step of a solve, as ``engine`` and ``strategy`` hand it out.

    Each share is a fraction of the time left when the step starts, so what one step does not use passes to
    the next. Raising a share leaves less for the steps after it. With ``--work``, counted work takes the
    place of time. "The first two models" are set cover and max cover, which come before travel.

    The shares of years and models were tuned for the gaps of Korea, Germany and France; the others are round
    figures.
    """

    #: The share for a network while a larger one is still to be solved. The smallest is solved first.
    smaller_network: Share = 0.55
    #: Limits the time spent on completing and verifying interim plans for display, as a share of the time
    #: spent searching between them.
    showing: Share = 0.1
    #: The first year's weight in sharing time among the years, where a middle year weighs 1. It is higher
    #: because every later year builds on the first.
    first_year_weight: PositiveFloat = 1.55
    #: The last year's weight, which is higher because that year has the most stations.
    last_year_weight: PositiveFloat = 1.45
    #: The share of a year's time for the first two models, where no other share applies. Travel gets the
    #: rest.
    cover: Share = 0.65
    #: Replaces ``cover`` in the years after the first, whose count is soon settled.
    later_cover: Share = 0.27
    #: The first two models go on past their share ("overtime") while the gap in the station count is above
    #: this fraction of the count, or one more station is nearly saved.
    overtime_gap: Share = 0.05
    #: The share of the year's time that they may take with overtime. Where ``overtime`` applies, it is a
    #: share of that longer budget.
    longest_cover: Share = 0.75
    #: With three years or more, the share of the time for all years up to which the first may be extended.
    overtime: Share = 0.62
    #: The share of the later years' time that a year may take if its own has brought no bound on travel.
    first_travel_bound: Share = 0.2
    #: With HiGHS, the share of the first two models' time for whichever of them is solved first.
    highs_count: Share = 0.6
    #: The share for one attempt to bring a year within a later year's given count. Other attempts may follow.
    cap_attempt: Share = 0.6
    #: With look-ahead, the share for the year-by-year plan that it starts from.
    year_by_year: Share = 0.45
    #: The share then for optimising all years together: in HiGHS for a small network, or else by search.
    look_ahead_highs: Share = 0.6
    look_ahead_search: Share = 0.55
    #: The share of the look-ahead search for bounding each year's count.
    look_ahead_bounds: Share = 0.3
    #: The share of the look-ahead search for one year, while another is still to be searched.
    look_ahead_year: Share = 0.85
    #: In polishing a year (``multi_period.polish``), the share for moves to any site. The rest is for moves
    #: among the next year's sites, should those first moves harm the later years.
    polish_freely: Share = 0.6
    #: Replaces ``cover`` in polishing a year after look-ahead.
    polish_cover: Share = 0.25
    #: With a baseline, the share for finding the counts of the free plan, which ignores the baseline.
    free_plan: Share = 0.6
    #: The share then for making the steady plan, which keeps the baseline's sites. Its bounds get the rest.
    keeping: Share = 0.8
    #: The share of the time left in ``keeping`` for one year's search for the sites to keep.
    keep_search: Share = 0.55
    #: The smallest budget with which a search starts, in seconds or units of ``--work``. Setting one up takes
    #: about as long.
    least_useful: PositiveFloat = 0.1

    def for_year(self, budget: Budget, position: int, years: int) -> tuple[Budget, Budget | None]:
        """The budget of the year at this position, and any overtime, which ends later."""
        weights = [self.first_year_weight, *[1.0] * (years - 2), self.last_year_weight][:years]
        overtime = budget.share(self.overtime) if position == 0 and years > 2 else None
        return budget.share(weights[position] / sum(weights[position:])), overtime

    def for_polish(self, budget: Budget, position: int, years: int) -> Budget:
        return budget.share(1 / (years - position))

    def for_cover(self, year: Budget, overtime: Budget | None, share: float | None) -> tuple[Budget, Budget]:
        """The part of a year's budget, and of its overtime, that the first two models may take."""
        usual = year.share(share or self.cover)
        return usual, Budget(year.meter, max(usual.end, (overtime or year).share(self.longest_cover).end))

    def for_travel(self, year: Budget, cover: Budget, overtime: Budget | None) -> Budget:
        """The rest of the year's budget. Overtime that the first two models took moves its end back."""
        late = max(year.meter.spent - cover.end, 0)
        return Budget(year.meter, min(year.end + late, overtime.end)) if overtime else year
