"""The solver's tuning values. They decide how good a plan or a bound gets, never whether it is valid.

Unless a class says otherwise, its defaults were set by trial on Korea, Germany and France, and checked on
other countries (``benchmarks/countries.py``). Rounding margins are not here, but beside the bounds that they
protect. A new default needs a new ``SOLVER_VERSION``.

A year goes through three models: fewest stations (set cover), most vehicles served (max cover) and least
travel (p-median). ``docs/method.md`` describes them. The comments below use these words:

    work          Effort in elementary operations, as the kernels count them. Unlike time, it is repeatable.
    round         One turn of a search: two tasks, one on each core, each do a fixed amount of work.
    pair          A demand point and a site within reach of it. The size of a year is its number of pairs.
    cover row     A covering constraint: a set of sites of which at least one needs a station.
    count         The number of stations. It is "given" where the user has fixed it.
    target        The number of vehicles that must be served. A "floor" is the same for one region.
    incumbent     The best siting (stations by site) found so far. The "gap" is its distance from the bound.
    fractional solution
                  Stations by site in the linear relaxation, as the volume algorithm estimates them.
    window        A group of neighbouring stations that is annealed while the others stay fixed.
    station load  The vehicles that one station serves. As a unit, see ``CoverParams.load_factors``.
    station travel
                  A unit of cost: the incumbent's total travel divided by its count.
"""

from pydantic import Field, NonNegativeFloat, PositiveFloat, PositiveInt

from hrscore.core.frozen import Frozen
from hrscore.models.coverage.solver.schedule import Schedule
from hrscore.scenario import Share

#: The default work of each core in one round. Longer rounds spend less on setting up, and shorter ones end
#: closer to the time limit.
ROUND_WORK = 35_000_000


class MethodParams(Frozen):
    """Which method solves a year (``strategy``), and the greedy first plan (``construct.greedy``).

    HiGHS proves optima, but is slow on large models, so those go to the heuristic search. The size limits are
    round figures.
    """

    #: A year with at most this number of pairs goes straight to HiGHS.
    highs_at_once: int = 2_000
    #: A larger year with at most this number of pairs is searched first, and then goes to HiGHS. Above it,
    #: HiGHS runs only when exact solving is asked for.
    highs_after_search: int = 12_000
    #: The most rounds of each search (cover, then travel) before HiGHS takes over.
    rounds_before_highs: PositiveInt = 25
    #: Estimated seconds per pair to build a model and solve its root node, which cannot be interrupted. If
    #: less time is left than that takes, the search goes on instead of HiGHS.
    highs_seconds_per_pair: NonNegativeFloat = 1e-4
    #: A year is solved one connected component at a time only if none has more pairs than this. The limit is
    #: low because each component is solved for several counts.
    largest_component: PositiveInt = 600
    #: The most runs of HiGHS on one model, each excluding the sitings of the earlier runs (see
    #: ``mip.exact``). After the last, the plan is left unproven.
    highs_runs: PositiveInt = 12
    #: The greedy heuristic's reward for meeting a cover row that has only one site, in full stations' worth
    #: of vehicles. Raising it favours meeting rows over serving vehicles.
    greedy_row_value: PositiveFloat = 4.0
    #: A row's reward is divided by its number of sites raised to this power. 1 suits meeting all rows, and 0
    #: suits meeting as many as a given count can.
    greedy_row_rarity: NonNegativeFloat = 1.0

    def build_seconds(self, pairs: int) -> float:
        """About how long one model of a year takes before HiGHS can be stopped."""
        return self.highs_seconds_per_pair * pairs

    def is_large(self, pairs: int) -> bool:
        """Whether a year goes to HiGHS only when exact solving is asked for."""
        return pairs > self.highs_after_search


class AllocationParams(Frozen):
    """The min-cost flow that assigns vehicles to stations (``construct.allocation``).

    The flow solver takes integer costs, and finer ones are more precise but slower. The defaults follow from
    that solver's limits and timings.
    """

    #: Costs are scaled and rounded to integers of at most this size. If the rounding error could then affect
    #: a proof, the flow is solved again with finer costs.
    cost_steps: PositiveInt = 2**24
    #: Limits those finer costs to ``price_limit / nodes**2``. The flow solver's node prices reach a few times
    #: the largest cost times the nodes squared, and must fit in 63 bits.
    price_limit: PositiveInt = 2**60
    #: Small connected components are solved together, in batches of about this number of pairs. Setting up a
    #: flow network takes about as long as solving one of that size.
    batch_pairs: PositiveInt = 500


class StepParams(Frozen):
    """The step size rule of the volume algorithm, a subgradient method (``kernels.volume``).

    Each step's size is proportional to a step factor, which adapts to progress. A larger factor raises the
    bound faster, but ends further from the optimum.
    """

    #: The initial step factor.
    first: PositiveFloat = 0.01
    #: The upper limit of the step factor.
    most: PositiveFloat = 2.0
    #: Multiplies the factor after a step that improves the bound without overshooting.
    growth: PositiveFloat = 1.1
    #: Multiplies the factor after every ``patience`` consecutive steps that do not improve the bound.
    shrinkage: Share = 0.66
    patience: PositiveInt = 8


class LagrangianParams(Frozen):
    """The subgradient ascent that finds a whole network's Lagrange multipliers (``bounds.lagrangian``).

    The volume algorithm steps along a running average of the subgradients. The same average of the
    subproblem's stations is the fractional solution. A longer ascent gives a stronger bound, but takes time
    from the search.
    """

    #: The step size rule. A factor of 1 is Polyak's step, which aims to close the whole gap.
    step: StepParams = StepParams(first=0.02, growth=1.1, shrinkage=0.72, patience=2)
    #: The lower limit of the step factor. With smaller steps the subproblem's solutions would all be alike,
    #: and their average would not approach the fractional solution.
    least_step: PositiveFloat = 3e-4
    #: The cap on the newest subgradient's weight in the running average: (initial cap, lowest cap). Lower
    #: weights give a steadier but slower ascent.
    weights: tuple[Share, Share] = (0.055, 0.002)
    #: The n-th subgradient weighs at least ``forgetting / (n + forgetting)``, whatever the cap. Raising it
    #: makes the average forget the first steps sooner.
    forgetting: PositiveFloat = 0.5
    #: Steps between two reviews of progress, which apply ``slow_gain`` and ``stall_gain``.
    review_steps: PositiveInt = 60
    #: The cap in ``weights`` is halved if less than this share of the gap was closed since the last review.
    slow_gain: Share = 0.1
    #: Stopping rule: from the third review on, the ascent ends if less than this share of the gap was closed
    #: since the last one.
    stall_gain: Share = 0.003
    #: For the stopping rule, the gap counts as at most this share of the incumbent's objective value, so that
    #: a poor incumbent does not end the ascent early.
    widest_gap: Share = 0.08
    #: Step size of the cover rows' multipliers, relative to those of the demand points.
    row_scale: PositiveFloat = 10.0
    #: Step size of the rounding cuts' multipliers, relative to those of the demand points.
    cut_scale: PositiveFloat = 4.0
    #: Step size of the multiplier of the total served (theta), relative to those of the demand points.
    served_scale: PositiveFloat = 3.0
    #: Relative step size of the ridge move, which shifts theta and the served points' multipliers together
    #: (see ``kernels.relaxation.aim_along_ridge``).
    ridge_scale: PositiveFloat = 5.0
    #: Damps the ridge move. Its step is divided by the weight (vehicles times sites in reach) of the unserved
    #: points plus this share of the weight of all points.
    ridge_mass: Share = 0.02
    #: Steps on the core problem, which has only the most profitable sites, between two evaluations of all
    #: sites. Only those evaluations give a valid bound.
    pricing_steps: PositiveInt = 10
    #: The core has at least ``least_core`` sites, and at least ``core_per_station`` for each new station.
    least_core: PositiveInt = 2000
    core_per_station: PositiveInt = 4
    #: The core is too small if more than this share of the stations chosen among all sites lie outside it.
    core_missed: Share = 0.02
    #: Multiplies the core's size after each evaluation of all sites: (if large enough, if too small).
    core_steps: tuple[PositiveFloat, PositiveFloat] = (0.85, 1.3)


class DistrictParams(Frozen):
    """The travel bound by decomposition into districts (``bounds.districts``).

    A district is a group of nearby sites whose subproblem is solved with whole stations, by a branch and
    bound tree of its own. Districts are coupled by the prices (Lagrange multipliers) of the "items" that they
    share: demand points and cover rows. The trees grow in batches of a fixed amount of work, and subgradient
    steps update the prices between batches. Larger districts lose less of the bound at their borders, but
    take longer to solve.
    """

    #: The limits on a district's size, tried in turn. The size is a sum over the district's sites in use.
    sizes: tuple[PositiveInt, ...] = (11, 17, 26)
    #: What each site in use adds to its district's size. A site with a fractional value adds 1 more.
    whole_size: PositiveFloat = 0.25
    #: A site is in use if the fractional solution has more than this part of a station there. Its value
    #: counts as fractional if it is further than this from a whole number.
    support: Share = 0.02
    #: In drawing districts, a site's link to a point falls to about a third (1/e) at a reduced cost of this
    #: share of the mean trip. Raising it links sites that are further apart.
    detour: PositiveFloat = 0.12
    #: An item's initial price is its Lagrangian price, raised by this share of the way to the price at which
    #: a second district would also take the item.
    price_rise: Share = 0.65
    #: Where every new station must be full, the multiplier of the total served is raised to ``1 +
    #: served_markup`` times its Lagrangian value.
    served_markup: NonNegativeFloat = 1.0
    #: The multiplier of the count is searched this far either side of its initial value, in station travel.
    count_range: PositiveFloat = 0.6
    #: Prices are updated once at most this share of the trees can still raise their bound.
    unsolved: Share = 0.03
    #: Prices are updated after this number of batches at the latest.
    batches: PositiveInt = 12
    #: A price update's step size, as the share of the gap that it aims to close: (initial value, factor
    #: applied when the bound has not improved, value below which the next of ``sizes`` is tried).
    steps: tuple[Share, Share, Share] = (0.12, 0.88, 0.025)
    #: The share of the previous direction that is added to the subgradient in a price update.
    momentum: Share = 0.65
    #: An item's subgradient counts as 0 while it is smaller than this share of the item's amount (a point's
    #: vehicles, or 1 for a row).
    dead_band: Share = 0.2
    #: Stopping rule: districts are abandoned unless they beat the Lagrangian bound by ``least_gain`` of the
    #: incumbent's travel within ``trial_batches`` batches.
    least_gain: Share = 1e-4
    trial_batches: PositiveInt = 4
    #: Once all trees together have more nodes than this, the next of ``sizes`` is tried. No node is ever
    #: pruned, so this limits the memory.
    most_nodes: PositiveInt = 6_000


class TreeParams(Frozen):
    """Branch and bound within one district (``bounds.districts.tree``).

    The volume algorithm bounds each node. More steps give a stronger bound at each node, but fewer nodes in
    the same time.
    """

    #: The most subgradient steps for a new node.
    steps: PositiveInt = 70
    #: The most subgradient steps for solving a node again after the prices have changed.
    reprice_steps: PositiveInt = 12
    #: The step size rule. Here the factor is the rise in the bound that a step aims at, and ``first`` is in
    #: station travel.
    step: StepParams = StepParams(first=0.003, most=1e300, growth=1.15)
    #: A node's steps end early once its bound is this far above its parent's, in station travel.
    ample_rise: PositiveFloat = 0.4
    #: A node with nothing to branch on is solved again, and is final if its bound then rises by less than
    #: this, in station travel.
    no_rise: PositiveFloat = 0.001
    #: A count of new stations that is still unsolved is solved next if it would set the district's bound
    #: after a change of this size in the multiplier of the count, in station travel.
    near_price: PositiveFloat = 0.02
    #: Step size of a cover row's multiplier relative to a point's, per vehicle of the mean station load.
    row_scale: PositiveFloat = 0.5
    #: Step size of a branching constraint's multiplier, in the same unit as ``row_scale``.
    branch_scale: PositiveFloat = 0.6
    #: A site is branched on only if its fractional value is further than this from a whole number.
    least_fraction: Share = 0.08
    #: The tree that grows next is the one with the highest (bound gained + ``optimism``) / work spent. It is
    #: in station travel. Raising it shares the work more evenly among the trees.
    optimism: PositiveFloat = 0.05
    #: The nodes that the chosen tree refines before a tree is chosen again.
    turn: PositiveInt = 6


class NeighbourhoodParams(Frozen):
    """The moves that simulated annealing tries (``search.candidates`` and ``search.annealer``).

    A move relocates one station to a candidate site: either a neighbour of its own site or, in a "long jump",
    one drawn at random. Shorter lists search faster, but may leave out the best site.
    """

    #: A site is a candidate if the fractional solution has more than this part of a station there.
    least_share: Share = 0.01
    #: At least this number of sites, those with the largest fractional values, are candidates in any case.
    fewest_candidates: PositiveInt = 500
    #: The most neighbours that a site has.
    neighbours: PositiveInt = 32
    #: Neighbours are found through shared demand points: (points sampled for each site, nearest sites taken
    #: for each of those points).
    sample: tuple[PositiveInt, PositiveInt] = (12, 16)
    #: In the draw for a long jump, a candidate weighs 1 + ``jump_weight`` times its fractional value (taken
    #: as at most 1). Raising it follows the fractional solution more closely.
    jump_weight: PositiveInt = 20
    #: In the first two models, a station whose site has more pairs than this is moved proportionally less
    #: often, because its moves take more work.
    cheap_pairs: PositiveInt = 40
    #: Stations drawn from anywhere that are added to each window, so that stations can move into it.
    outside_stations: PositiveInt = 2
    #: Jump targets drawn from anywhere that are added to each window, as a share of its own targets, so that
    #: stations can move out of it.
    outside_sites: Share = 0.2
    #: The share of windows that are centred on a shortfall, such as an unmet cover row, while there is one.
    at_deficit: Share = 0.5


class Window(Frozen):
    """One run of simulated annealing on a group of neighbouring stations (``search.annealer``).

    Larger and hotter windows escape deeper local optima, but take longer.
    """

    #: The most neighbouring stations in the window.
    stations: PositiveInt
    #: The work of the whole run, for each station in the window.
    work_per_station: PositiveInt
    #: Factors on the temperatures. Each run draws one at random.
    heats: tuple[PositiveFloat, ...] = (1.0,)


class Patience(Frozen):
    """A search's stopping rule (``search.levelling``).

    The search has "levelled off" when its latest rounds have closed too little of the gap. Waiting longer may
    find a late improvement, but leaves less time for the steps that follow.
    """

    #: The fewest latest rounds over which progress is measured.
    rounds: PositiveInt
    #: Progress is measured over this share of all rounds so far, if that is more than ``rounds``.
    share: Share = 0.5
    #: The share of the gap that those rounds must close for the search to go on.
    gain: Share = 0.01


class FreeCountParams(Frozen):
    """Simulated annealing that may also add and remove stations (``search.count_annealer``).

    A "pass" cools the whole network once. A "sweep" is the moves tried at one temperature, about one turn for
    each station. Temperatures and penalty weights are in units of the cost of one station. Longer passes cool
    more slowly and tend to end with fewer stations, but give their plan later.
    """

    #: The number of sweeps in each pass. A short first pass gives a good plan soon, and each later one starts
    #: with newer candidates.
    passes: tuple[PositiveInt, ...] = (150, 400, 1000)
    #: The work of one sweep, for each station that may move, the reserve included.
    work_per_station: PositiveInt = 400
    #: The temperatures of a pass: (initial, final).
    temperatures: tuple[PositiveFloat, PositiveFloat] = (0.16, 0.012)
    #: Extra sweeps at temperature 0 that end a pass, as a share of its sweeps.
    cold_share: Share = 0.04
    #: The rise of an unmet cover row's penalty weight in each of those cold sweeps.
    cold_rise: PositiveFloat = 0.3
    #: Unplaced stations that the pass may add, as a share of the new stations at its start. Raising it makes
    #: adding a station a more frequent move.
    reserve: PositiveFloat = 0.15
    #: Sweeps between two reviews, at which penalty weights decay and the value of a vehicle is adjusted.
    review_sweeps: PositiveInt = 5
    #: A cover row's penalty weight: (initial value, rise per sweep while the row is unmet, share that decays
    #: at each review).
    row_weights: tuple[PositiveFloat, PositiveFloat, Share] = (0.3, 0.05, 0.003)
    #: The length of pass, in sweeps, at which that rise and decay apply as given. For other lengths they are
    #: multiplied by ``sqrt(usual_sweeps / sweeps)``.
    usual_sweeps: PositiveInt = 600
    #: The largest relative change in the value of a served vehicle at one review. The value rises while the
    #: target is missed, and falls while it is exceeded.
    value_step: Share = 0.02
    #: The distance from the target, in stations' worth of vehicles, at which the change reaches
    #: ``value_step``. Nearer the target it is proportionally smaller.
    value_range: PositiveFloat = 3.0


class CoverParams(Frozen):
    """Simulated annealing for set cover and max cover (``search.cover`` and ``search.cover_annealer``).

    It maximises the vehicles served less penalties for unmet cover rows and floors. Higher temperatures and
    more long jumps explore more widely, but settle more slowly. Temperatures and row weights are in station
    loads unless a comment says otherwise.
    """

    #: The work of each core in one round.
    round_work: PositiveInt = ROUND_WORK
    #: The size, work and heat of each window.
    window: Window = Window(stations=24, work_per_station=30_000, heats=(0.3, 0.5, 1.0))
    #: A window's temperatures: (initial, final).
    temperatures: tuple[PositiveFloat, PositiveFloat] = (0.25, 0.004)
    #: Replaces ``temperatures`` where a given count leaves cover rows unmet and the backstop comes first. It
    #: is in units of the largest station capacity.
    uncovered_temperatures: tuple[PositiveFloat, PositiveFloat] = (1.5, 0.002)
    #: The cooling schedule: (geometrically falling temperature levels, further levels at temperature 0). With
    #: ``uncovered_temperatures``, all of the levels fall.
    levels: tuple[PositiveInt, PositiveInt] = (60, 6)
    #: The share of random moves that are long jumps rather than moves to a neighbouring site.
    jump_share: Share = 0.15
    #: The most stations searched for one augmenting path, when the flow is repaired after a move. Raising it
    #: values moves more accurately, but more slowly.
    path_length: PositiveInt = 5
    #: The share of moves that are chosen by their estimated gain (``kernels.screen``) rather than at random.
    screened_share: float = Field(0.75, ge=0, le=1)
    #: The passes over the whole network that come before the windows, unless the count is given.
    free_count: FreeCountParams = FreeCountParams()
    #: A cover row's penalty weight: (lowest value at the start of a window, rise per temperature level while
    #: the row is unmet, share carried over to the next window).
    row_weights: tuple[PositiveFloat, PositiveFloat, Share] = (0.3, 0.08, 0.98)
    #: The penalty, in vehicles, for each vehicle short of a floor: (initial value in annealing, value in
    #: choosing a station to add or remove). ``steady.search`` also anneals from the latter.
    floor_weights: tuple[PositiveFloat, PositiveFloat] = (0.2, 2.0)
    #: Sets the unit "station load": (factor on the incumbent's mean vehicles per station, with the result at
    #: most the largest capacity; divisor of the largest capacity, used instead in look-ahead).
    load_factors: tuple[PositiveFloat, PositiveFloat] = (1.4, 3.0)
    #: Factors on the value of a served vehicle while seeking a target that leaves less than one station's
    #: capacity unserved. Each window draws one at random.
    urgent_values: tuple[PositiveFloat, ...] = (1.0, 3.0, 10.0)
    #: The factor on the value of a served vehicle once the target being sought is exceeded by half a
    #: station's capacity. It is small, so that the search turns to the unmet cover rows.
    surplus_value: PositiveFloat = 0.02
    #: Subgradient steps before the fractional solution is trusted to choose the candidates.
    guide_steps: PositiveInt = 150
    #: Rounds between two updates of the candidate list from the fractional solution.
    relist_every: PositiveInt = 8
    #: One round in this number tries to serve more vehicles with the incumbent's count. The others try to
    #: meet the target with one station fewer.
    same_count_every: PositiveInt = 4
    #: A station is nearly saved once the vehicles served exceed the target by this share of what the marginal
    #: station serves. The search may then go into overtime (see ``Schedule``).
    nearly_spare: Share = 0.6
    #: The stopping rule.
    patience: Patience = Patience(rounds=40, gain=0.005)


class TravelParams(Frozen):
    """The search for least travel, the p-median model (``search.travel`` and ``search.travel_annealer``).

    It runs simulated annealing beside the travel bounds. Larger, hotter windows and more pairs explore more
    widely, but settle more slowly. A "long trip" is a unit of cost: the longest pair within reach, or twice
    the incumbent's longest trip if that is less.
    """

    #: The work of each core in one round.
    round_work: PositiveInt = ROUND_WORK
    #: The usual window, which gains fastest.
    quick: Window = Window(stations=28, work_per_station=120_000, heats=(0.4, 1.0))
    #: A larger and hotter window, for when the search has stagnated.
    deep: Window = Window(stations=40, work_per_station=200_000, heats=(1.0, 2.5, 6.0))
    #: The search has stagnated once a round cuts travel by less than this share.
    stagnant_gain: Share = 4e-4
    #: The share of windows that are deep from then on.
    deep_share: Share = 0.6
    #: A window's temperatures, in station travel: (initial, final).
    temperatures: tuple[PositiveFloat, PositiveFloat] = (0.02, 0.002)
    #: The cooling schedule: (geometrically falling temperature levels, further levels at temperature 0).
    levels: tuple[PositiveInt, PositiveInt] = (16, 4)
    #: The share of moves that are long jumps rather than moves to a neighbouring site.
    jump_share: Share = 0.2
    #: Subgradient steps before annealing starts, so that the fractional solution can choose its candidates.
    guide_steps: PositiveInt = 50
    #: Rounds between two updates of the candidate list from the fractional solution.
    relist_every: PositiveInt = 8
    #: The fewest candidate sites for each new station.
    candidates_per_station: PositiveInt = 4
    #: The search drops long pairs for speed, but keeps each site's nearest points up to this number of loads
    #: of vehicles. A load here is twice the mean station load, and at most the largest capacity.
    near_loads: PositiveFloat = 2.5
    #: It also keeps each point's nearest sites: as many as hold this number of stations on average.
    near_stations: PositiveInt = 2
    #: Replaces ``near_stations`` where one station could hold all vehicles, which makes moves cheap.
    near_stations_uncapacitated: PositiveInt = 16
    #: The multiplier of the total served, in long trips, when the travel bound starts from uniform prices.
    first_price: PositiveFloat = 1.5
    #: Annealing caps a pair's cost at this number of long trips, so that one huge cost does not round the
    #: others to 0.
    longest_trip: PositiveFloat = 64
    #: Other starts for the travel bound, of which the best is taken: the multipliers of the bound on the
    #: count, scaled so that the multiplier of the total served is each of these, in long trips.
    cover_prices: tuple[PositiveFloat, ...] = (1.0, 2.0, 4.0, 8.0)
    #: What is then added to every vehicle's price in those starts, in long trips.
    base_price: PositiveFloat = 0.5
    #: A region where the incumbent serves less than this multiple of the floor has priority in the annealer's
    #: flow, so that moves do not break its floor.
    near_floor: PositiveFloat = 1.03
    #: The stopping rule where a later year can use the time that is saved.
    patience: Patience = Patience(rounds=12, share=0.3)
    #: The stopping rule where no later year can.
    last_patience: Patience = Patience(rounds=40)
    #: How often a station is moved if the fractional solution has a whole station at its site, relative to
    #: one at a site where it has none.
    supported_rate: Share = 0.3
    #: Work per pair between two exact allocations of the annealed siting, which may make it the incumbent.
    offer_work: PositiveInt = 400
    #: The district bound starts in this round, or earlier if the search stagnates, but only once the
    #: Lagrangian bound has stalled.
    district_round: PositiveInt = 24
    #: The district bound runs only while the gap is above this share of the incumbent's travel.
    district_gap: Share = 1e-3
    #: The most pairs for which the district bound is tried.
    district_pairs: PositiveInt = 1_000_000
    #: Favours the stations of overfull districts in the draw of a window's outside stations. Each weighs 1,
    #: and a district that would save one station travel with a station fewer shares out this weight too.
    relocation_weight: NonNegativeFloat = 400


class DiveParams(Frozen):
    """The diving heuristic for travel (``search.dive``), and path relinking after it (``search.relink``).

    A dive rounds the fractional solution by fixing a batch of stations, solving the relaxation again and
    repeating. Smaller batches and more steps between them round better, but take longer.
    """

    #: Subgradient steps before any station is fixed.
    first_steps: PositiveInt = 150
    #: Subgradient steps before each batch.
    steps: PositiveInt = 30
    #: In the steps before a batch, the cap on the newest subgradient's weight in the running average.
    weight: Share = 0.1
    #: In the steps before a batch, the rise that the step size aims at, as a share of the current value.
    aim: Share = 0.02
    #: A batch aims to fix this share of the stations that are still to be placed.
    batch_share: Share = 0.3
    #: If more sites than that have a fractional value above this, the batch aims to fix that number instead.
    sure: Share = 0.9
    #: A batch tries only the sites with a fractional value above this, the largest first.
    least_share: Share = 0.1
    #: A batch tries up to ``tries`` sites for each station that it aims to fix, or up to ``least_tries``
    #: sites if that is more.
    tries: PositiveInt = 3
    least_tries: PositiveInt = 8
    #: Stopping rule: the dive ends after this number of batches have fixed less than half of their aim.
    patience: PositiveInt = 3
    #: The most passes of path relinking, which moves the incumbent's stations onto the dive's sites.
    relink_passes: PositiveInt = 8
    #: The work of one pass, for each station that is not yet on one of the dive's sites.
    relink_work: PositiveInt = 20_000
    #: Replaces ``CoverParams.path_length`` during path relinking.
    relink_path_length: PositiveInt = 8


class LookAheadParams(Frozen):
    """Simulated annealing of one year with the later years in view (``multi_period.look_ahead_search``).

    A move repairs the flow of every year, so windows get more work than in ``CoverParams``, which gives the
    other settings.
    """

    #: The work of each core in one round, whether it anneals or raises a bound.
    round_work: PositiveInt = ROUND_WORK
    #: The size, work and heat of each window.
    window: Window = Window(stations=40, work_per_station=200_000)
    #: Rounds between two evaluations of the whole plan. Each rebuilds the later years, which takes time.
    judge_every: PositiveInt = 4


class SteadyParams(Frozen):
    """Simulated annealing that keeps as many of a baseline plan's sites as it can (``steady.search``).

    It maximises the vehicles served plus a bonus for each site kept. A higher bonus keeps more sites, but may
    serve too few vehicles for the siting to be valid. Bonuses and weights are in station loads, and were set
    on the bundled data.
    """

    #: The least allowance for the first plan shown, which has had no search to take out stations. An
    #: allowance is the share by which a plan may be worse than the free plan, found without the baseline.
    first_allowance: Share = 0.1
    #: The work of each core in one round.
    round_work: PositiveInt = ROUND_WORK
    #: Limits a round's work to this amount for each candidate site, which shortens a small problem's rounds.
    work_per_site: PositiveInt = 100_000
    #: The usual window, which is cool and only settles the siting.
    quick: Window = Window(stations=40, work_per_station=20_000, heats=(0.3,))
    #: A small, hot window that can move a chain of stations whose cover rows depend on each other.
    deep: Window = Window(stations=12, work_per_station=60_000, heats=(0.6, 1.2))
    #: The share of windows that are deep.
    deep_share: Share = 0.3
    #: The initial bonus for a kept site.
    first_bonus: PositiveFloat = 0.3
    #: The limits of the bonus: (lowest, highest).
    bonus_range: tuple[PositiveFloat, PositiveFloat] = (0.005, 2.0)
    #: Multiplies the bonus after each window: (if the siting is invalid, if it is valid).
    bonus_steps: tuple[PositiveFloat, PositiveFloat] = (0.99, 1.002)
    #: Replaces ``bonus_steps`` until a valid siting is found, so that the bonus falls faster. A short search
    #: that finds none has to take the free plan, which keeps few sites.
    opening_step: PositiveFloat = 0.9
    #: The bonus at which that faster fall ends.
    opening_bonus: PositiveFloat = 0.04
    #: Where nearly every vehicle must be served, each window draws its bonus from these instead.
    strict_bonuses: tuple[PositiveFloat, ...] = (0.003, 0.01, 0.03, 0.1)
    #: The bonus for each kept station after a site's first, as a share of the site's bonus.
    further_station: Share = 0.3
    #: Where a given count leaves cover rows unmet, each window draws one of these penalty weights for all
    #: rows.
    row_weights: tuple[PositiveFloat, ...] = (0.1, 0.3, 1.0)
    #: Two annealers run side by side. At this interval, in rounds, one that is behind restarts from the
    #: other's best siting.
    restart_every: PositiveInt = 3
    #: Stopping rule: the search ends after this number of consecutive rounds without an improvement.
    patience: PositiveInt = 8


class SolverParams(Frozen):
    """All tuning values that ``solve_networks`` takes. ``AllocationParams`` go to a ``Siting`` instead."""

    #: How the time is shared out.
    schedule: Schedule = Schedule()
    #: The choice between HiGHS and search, and the greedy first plan.
    method: MethodParams = MethodParams()
    #: The Lagrangian bounds of the first two models.
    lagrangian: LagrangianParams = LagrangianParams()
    #: The Lagrangian bound on travel, and the dive's relaxation.
    travel_lagrangian: LagrangianParams = LagrangianParams(forgetting=2.5)
    #: The district bound on travel.
    districts: DistrictParams = DistrictParams()
    #: Branch and bound within a district.
    tree: TreeParams = TreeParams()
    #: The candidate sites and moves of every annealer.
    neighbourhood: NeighbourhoodParams = NeighbourhoodParams()
    #: The search for the fewest stations and the most vehicles served.
    cover: CoverParams = CoverParams()
    #: The search for least travel.
    travel: TravelParams = TravelParams()
    #: Diving and path relinking, which start the search for least travel.
    dive: DiveParams = DiveParams()
    #: The search that plans a year with the later ones in view.
    look_ahead: LookAheadParams = LookAheadParams()
    #: The search that stays close to a baseline plan.
    steady: SteadyParams = SteadyParams()


DEFAULT_PARAMS, DEFAULT_ALLOCATION = SolverParams(), AllocationParams()
