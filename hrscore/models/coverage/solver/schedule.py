"""How a solve's time is shared out: among the networks, among any number of years, and within a year."""

from pydantic import PositiveFloat

from hrscore.core.frozen import Frozen
from hrscore.models.runtime.budget import Budget
from hrscore.scenario import Share


class Schedule(Frozen):
    """A share is of the time left, so what one step does not use passes to the next.

    More for a step is less for those after it. The shares of years and models were tuned for the gaps of
    Korea, Germany and France; the others are round figures.
    """

    #: For a network while a larger one waits, and for completing and verifying the plans shown on the way.
    smaller_network: Share = 0.55
    showing: Share = 0.1
    #: Against 1 for a year between. Every year builds on the first, and the last has the most stations.
    first_year_weight: PositiveFloat = 1.55
    last_year_weight: PositiveFloat = 1.45
    #: Of a year, for the first two models: as a rule, and in a later year, whose count is soon settled.
    cover: Share = 0.65
    later_cover: Share = 0.27
    #: They may go on while the station gap is above this, or the next station is nearly saved: up to this
    #: share of their year, and in the first of three years or more up to that share of the whole time.
    overtime_gap: Share = 0.05
    longest_cover: Share = 0.75
    overtime: Share = 0.62
    #: What a year may take from the later ones, if its own time has brought no bound on travel.
    first_travel_bound: Share = 0.2
    #: In HiGHS: for the first of the two models before the p-median.
    highs_count: Share = 0.6
    #: For one attempt to get under a later year's count, while others may follow.
    cap_attempt: Share = 0.6
    #: Look-ahead: for the year-by-year plan, and then for all years in HiGHS or by search.
    year_by_year: Share = 0.45
    look_ahead_highs: Share = 0.6
    look_ahead_search: Share = 0.55
    #: Within that search: for the bounds, and for a year while another is still to be searched.
    look_ahead_bounds: Share = 0.3
    look_ahead_year: Share = 0.85
    #: Polishing a year: for moves to any site and, after look-ahead, for the first two models.
    polish_freely: Share = 0.6
    polish_cover: Share = 0.25
    #: With a baseline: for the free plan's counts, then for the steady plan before its bounds, and of that
    #: for a year's choice of the sites to keep.
    free_plan: Share = 0.6
    keeping: Share = 0.8
    keep_search: Share = 0.55
    #: Seconds or units of work. No search starts with less, since setting one up takes about as long.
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
