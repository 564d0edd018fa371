"""The solver's tuning values. They decide how good a plan or a bound gets, never whether it is valid.

Unless a class says otherwise, its defaults were set by trial on Korea, Germany and France, and checked on
other countries (``benchmarks/countries.py``). Rounding margins are not here, but beside the bounds that they
protect. Work is in operations as the kernels count them. A new default needs a new ``SOLVER_VERSION``.
"""

from pydantic import Field, NonNegativeFloat, PositiveFloat, PositiveInt

from hrscore.core.frozen import Frozen
from hrscore.models.coverage.solver.schedule import Schedule
from hrscore.scenario import Share

#: Longer rounds spend less on setting up, and shorter ones end closer to the time limit.
ROUND_WORK = 35_000_000


class MethodParams(Frozen):
    """HiGHS proves optima, but is slow on large models. The sizes are round figures, in pairs."""

    #: Up to the first size HiGHS starts at once, and up to the second after so many rounds of search.
    highs_at_once: int = 2_000
    highs_after_search: int = 12_000
    rounds_before_highs: PositiveInt = 25
    #: Building a model and the root node cannot be cut short. With less time than this, the search goes on.
    highs_seconds_per_pair: NonNegativeFloat = 1e-4
    #: A year is solved by component if none is larger than this: each is solved for several counts.
    largest_component: PositiveInt = 600
    #: After so many runs of one model, each without the sitings of those before, the proof is withheld.
    highs_runs: PositiveInt = 12
    #: In a first plan, a cover row with one site is worth so many full stations. More puts rows before load.
    greedy_row_value: PositiveFloat = 4.0
    #: That is divided by its sites to this power. 1 suits meeting all rows, and 0 as many as a count can.
    greedy_row_rarity: NonNegativeFloat = 1.0

    def build_seconds(self, pairs: int) -> float:
        """About how long one model of a year takes before HiGHS can be stopped."""
        return self.highs_seconds_per_pair * pairs

    def is_large(self, pairs: int) -> bool:
        """Whether a year goes to HiGHS only when exact solving is asked for."""
        return pairs > self.highs_after_search


class AllocationParams(Frozen):
    """Precision against speed in the min-cost flow. They are set by the solver's limits and its timings."""

    #: Costs are rounded to so many steps up to the longest, and to finer ones if that leaves a doubt.
    cost_steps: PositiveInt = 2**24
    #: The solver's prices reach a few times the longest cost times its nodes squared, within 63 bits.
    price_limit: PositiveInt = 2**60
    #: Small clusters are solved together, since setting up a network takes as long as so many pairs.
    batch_pairs: PositiveInt = 500


class StepParams(Frozen):
    """The volume algorithm's step factor. A larger one rises faster, and ends further from the optimum."""

    first: PositiveFloat = 0.01
    most: PositiveFloat = 2.0
    #: It grows after a step that gains, and shrinks after ``patience`` steps that do not.
    growth: PositiveFloat = 1.1
    shrinkage: Share = 0.66
    patience: PositiveInt = 8


class LagrangianParams(Frozen):
    """A stronger bound against the time that it takes from the search."""

    step: StepParams = StepParams(first=0.02, growth=1.1, shrinkage=0.72, patience=2)
    #: Below this factor the trials would all be alike, and their mean no fractional solution.
    least_step: PositiveFloat = 3e-4
    #: The most that one subgradient weighs in the mean, at first and in the end. Less is steadier and slower.
    weights: tuple[Share, Share] = (0.055, 0.002)
    #: The n-th subgradient weighs at least this over n + this. More forgets the start sooner.
    forgetting: PositiveFloat = 0.5
    #: Every so many steps: closing less than these shares of the gap halves that weight, or ends the ascent.
    review_steps: PositiveInt = 60
    slow_gain: Share = 0.1
    stall_gain: Share = 0.003
    #: For that end, the gap counts as at most this share of the plan's figure.
    widest_gap: Share = 0.08
    #: How fast the multipliers of cover rows, cuts and the served total move, against those of the points.
    row_scale: PositiveFloat = 10.0
    cut_scale: PositiveFloat = 4.0
    served_scale: PositiveFloat = 3.0
    #: The same for a move along the ridge, which is taken to shift at least this share of the prices.
    ridge_scale: PositiveFloat = 5.0
    ridge_mass: Share = 0.02
    #: All sites are looked at every so many steps. The core has at least so many, and so many a new station.
    pricing_steps: PositiveInt = 10
    least_core: PositiveInt = 2000
    core_per_station: PositiveInt = 4
    #: Its size takes the first factor while it lacks at most this share of the stations, and else the second.
    core_missed: Share = 0.02
    core_steps: tuple[PositiveFloat, PositiveFloat] = (0.85, 1.3)


class DistrictParams(Frozen):
    """Larger districts lose less at their borders, and take longer to solve."""

    #: The sizes that are tried in turn. A site in use counts ``whole_size``, and 1 more if it is fractional.
    sizes: tuple[PositiveInt, ...] = (11, 17, 26)
    whole_size: PositiveFloat = 0.25
    #: A site with so much of a station is in use.
    support: Share = 0.02
    #: A detour of this share of the mean trip weakens the link between two sites to a third.
    detour: PositiveFloat = 0.12
    #: A first price goes this share of the way to where a second district would take the item.
    price_rise: Share = 0.65
    #: Where new stations must be full, the multiplier of the served total rises by so many times itself.
    served_markup: NonNegativeFloat = 1.0
    #: The multiplier of the count is tried this far either way, in a station's mean travel.
    count_range: PositiveFloat = 0.6
    #: Prices change once at most this share of the trees can still gain, or after so many batches.
    unsolved: Share = 0.03
    batches: PositiveInt = 12
    #: A change aims to close this share of the gap: at first, the factor after a failure, and the least.
    steps: tuple[Share, Share, Share] = (0.12, 0.88, 0.025)
    #: How much of its last direction a price keeps, and the violation that counts as none.
    momentum: Share = 0.65
    dead_band: Share = 0.2
    #: They are given up unless they pass the Lagrangian bound by this share within so many batches.
    least_gain: Share = 1e-4
    trial_batches: PositiveInt = 4
    #: Every node is kept, so this limits the memory.
    most_nodes: PositiveInt = 6_000


class TreeParams(Frozen):
    """Better bounds at each node against more nodes. Amounts are shares of a station's mean travel."""

    #: Steps for a new node, and for an old one at new prices. The factor is the gain that one aims at.
    steps: PositiveInt = 70
    reprice_steps: PositiveInt = 12
    step: StepParams = StepParams(first=0.003, most=1e300, growth=1.15)
    #: The rise that ends a node's steps, one that counts as none, and a small change in a station's price.
    ample_rise: PositiveFloat = 0.4
    no_rise: PositiveFloat = 0.001
    near_price: PositiveFloat = 0.02
    #: How fast the multipliers of a cover row and of a branch move, for each vehicle of a station.
    row_scale: PositiveFloat = 0.5
    branch_scale: PositiveFloat = 0.6
    #: The fraction of a station that is worth a branch.
    least_fraction: Share = 0.08
    #: The tree with the most gain for its work, this much added, refines so many nodes in a turn.
    optimism: PositiveFloat = 0.05
    turn: PositiveInt = 6


class NeighbourhoodParams(Frozen):
    """Where moves are tried. Narrower lists search faster, and may leave out the best site."""

    #: A site is a candidate with this share of a station in the fractional solution; so many always are.
    least_share: Share = 0.01
    fewest_candidates: PositiveInt = 500
    #: A site's neighbours, found through so many of its points and so many sites of each.
    neighbours: PositiveInt = 32
    sample: tuple[PositiveInt, PositiveInt] = (12, 16)
    #: Against 1 for any candidate, the weight of a whole fractional station in the draw for a long jump.
    jump_weight: PositiveInt = 20
    #: A site with more pairs than this costs more to try, and is tried less often.
    cheap_pairs: PositiveInt = 40
    #: Stations, and a share of sites, from outside that join a window, so that stations can enter and leave.
    outside_stations: PositiveInt = 2
    outside_sites: Share = 0.2
    #: The share of windows that lie around an unmet row, if there is one.
    at_deficit: Share = 0.5


class Window(Frozen):
    """So many neighbouring stations are annealed together. Larger and hotter goes deeper, more slowly."""

    stations: PositiveInt
    work_per_station: PositiveInt
    #: One of these multiplies the temperatures.
    heats: tuple[PositiveFloat, ...] = (1.0,)


class Patience(Frozen):
    """A search has levelled off when its last rounds closed less than ``gain`` of its gap."""

    #: They are so many, or this share of all its rounds if that is more.
    rounds: PositiveInt
    share: Share = 0.5
    gain: Share = 0.01


class FreeCountParams(Frozen):
    """Annealing with a free count. Temperatures and weights are in a station's worth."""

    #: The sweeps of each pass. A short one gives a good plan soon, and each has newer candidates.
    passes: tuple[PositiveInt, ...] = (150, 400, 1000)
    work_per_station: PositiveInt = 400
    temperatures: tuple[PositiveFloat, PositiveFloat] = (0.16, 0.012)
    #: A pass ends with this share more sweeps that accept no loss, in which an unmet row's weight rises so.
    cold_share: Share = 0.04
    cold_rise: PositiveFloat = 0.3
    #: Stations in reserve, as a share of those at the start. More tries to add one more often.
    reserve: PositiveFloat = 0.15
    #: Weights fade and the value of a vehicle changes every so many sweeps.
    review_sweeps: PositiveInt = 5
    #: A cover row's weight: the first, its rise a sweep while it is unmet, and the share that fades.
    row_weights: tuple[PositiveFloat, PositiveFloat, Share] = (0.3, 0.05, 0.003)
    #: Those two rates are for a pass of so many sweeps. They go with one over the root of its length.
    usual_sweeps: PositiveInt = 600
    #: The value changes by this share where the vehicles served are so many stations' worth off the target.
    value_step: Share = 0.02
    value_range: PositiveFloat = 3.0


class CoverParams(Frozen):
    """Exploring against settling in the first two models. Temperatures and weights are in stations' loads."""

    round_work: PositiveInt = ROUND_WORK
    window: Window = Window(stations=24, work_per_station=30_000, heats=(0.3, 0.5, 1.0))
    #: The first and the last, with all cover rows to be met and without; so many fall and so many are zero.
    temperatures: tuple[PositiveFloat, PositiveFloat] = (0.25, 0.004)
    uncovered_temperatures: tuple[PositiveFloat, PositiveFloat] = (1.5, 0.002)
    levels: tuple[PositiveInt, PositiveInt] = (60, 6)
    #: The share of moves that jump anywhere, and the most stations on an augmenting path.
    jump_share: Share = 0.15
    path_length: PositiveInt = 5
    #: The share of moves that are picked by their estimate, and not at random.
    screened_share: float = Field(0.75, ge=0, le=1)
    free_count: FreeCountParams = FreeCountParams()
    #: A cover row's weight: the least, the rise while it is unmet, and the share that the next window keeps.
    row_weights: tuple[PositiveFloat, PositiveFloat, Share] = (0.3, 0.08, 0.98)
    #: The first penalty for a vehicle short of a floor: when annealing, and when the count changes.
    floor_weights: tuple[PositiveFloat, PositiveFloat] = (0.2, 2.0)
    #: A station's load, for these scales: so many times the mean, or in look-ahead capacity over so many.
    load_factors: tuple[PositiveFloat, PositiveFloat] = (1.4, 3.0)
    #: Seeking the target, a vehicle's value where nearly all must be served, and once well past the target.
    urgent_values: tuple[PositiveFloat, ...] = (1.0, 3.0, 10.0)
    surplus_value: PositiveFloat = 0.02
    #: The fractional solution is trusted after so many steps, and gives new candidates every so many rounds.
    guide_steps: PositiveInt = 150
    relist_every: PositiveInt = 8
    #: One round in so many keeps the incumbent's count. The others try a station fewer.
    same_count_every: PositiveInt = 4
    #: With this share of its worth in vehicles to spare, a station is nearly saved.
    nearly_spare: Share = 0.6
    patience: Patience = Patience(rounds=40, gain=0.005)


class TravelParams(Frozen):
    """Exploring against settling in the third model. Temperatures are in a station's mean travel."""

    round_work: PositiveInt = ROUND_WORK
    #: Quick windows gain fastest. After a round that gains less than this, deep ones get a share of turns.
    quick: Window = Window(stations=28, work_per_station=120_000, heats=(0.4, 1.0))
    deep: Window = Window(stations=40, work_per_station=200_000, heats=(1.0, 2.5, 6.0))
    stagnant_gain: Share = 4e-4
    deep_share: Share = 0.6
    #: These five mean what they do in ``CoverParams``.
    temperatures: tuple[PositiveFloat, PositiveFloat] = (0.02, 0.002)
    levels: tuple[PositiveInt, PositiveInt] = (16, 4)
    jump_share: Share = 0.2
    guide_steps: PositiveInt = 50
    relist_every: PositiveInt = 8
    candidates_per_station: PositiveInt = 4
    #: The search keeps a pair that is within so many loads of its site, or so many stations of its point.
    near_loads: PositiveFloat = 2.5
    near_stations: PositiveInt = 2
    near_stations_uncapacitated: PositiveInt = 16
    #: In long trips: the first multiplier of the served total, and the most that the annealing lets one cost.
    first_price: PositiveFloat = 1.5
    longest_trip: PositiveFloat = 64
    #: Or the count's multipliers, scaled so that it is one of these, and with this much added to each price.
    cover_prices: tuple[PositiveFloat, ...] = (1.0, 2.0, 4.0, 8.0)
    base_price: PositiveFloat = 0.5
    #: A region served less than this many times its floor is served first.
    near_floor: PositiveFloat = 1.03
    #: Where a later year can use the time, and where none can.
    patience: Patience = Patience(rounds=12, share=0.3)
    last_patience: Patience = Patience(rounds=40)
    #: Against 1 for any other, how often a station moves that the fractional solution has in full.
    supported_rate: Share = 0.3
    #: The annealed siting is allocated exactly after so much work for each pair.
    offer_work: PositiveInt = 400
    #: Districts start at stagnation or in this round, for a gap above this and up to so many pairs.
    district_round: PositiveInt = 24
    district_gap: Share = 1e-3
    district_pairs: PositiveInt = 1_000_000
    #: Against 1 for any station, the weight of moving one whose district would save a station's mean travel.
    relocation_weight: NonNegativeFloat = 400


class DiveParams(Frozen):
    """Smaller batches and more steps between them round better, and take longer."""

    #: Volume steps before the first batch and between two, with this weight and this gain as their aim.
    first_steps: PositiveInt = 150
    steps: PositiveInt = 30
    weight: Share = 0.1
    aim: Share = 0.02
    #: A batch is this share of the stations still missing, or all those with more than ``sure`` of one.
    batch_share: Share = 0.3
    sure: Share = 0.9
    #: A batch tries the sites with this share of a station: so many for each that it wants, or at least that.
    least_share: Share = 0.1
    tries: PositiveInt = 3
    least_tries: PositiveInt = 8
    #: So many batches that fix less than half of theirs end the dive.
    patience: PositiveInt = 3
    #: Relinking to the dive's sites: its passes, their work for each station astray, and the longest path.
    relink_passes: PositiveInt = 8
    relink_work: PositiveInt = 20_000
    relink_path_length: PositiveInt = 8


class LookAheadParams(Frozen):
    """A move is repaired in every year, so windows get more work. Judging a plan rebuilds its later years."""

    round_work: PositiveInt = ROUND_WORK
    window: Window = Window(stations=40, work_per_station=200_000)
    judge_every: PositiveInt = 4


class SteadyParams(Frozen):
    """Keeping a baseline's sites. Bonuses are in stations' loads, and were set on the bundled data."""

    #: The first plan has had no search to take out stations, so it may use this allowance for the time being.
    first_allowance: Share = 0.1
    round_work: PositiveInt = ROUND_WORK
    #: A small problem's rounds are shorter: at most this for each site.
    work_per_site: PositiveInt = 100_000
    #: Most windows only settle. The deep ones can move a chain of stations that hold each other's rows.
    quick: Window = Window(stations=40, work_per_station=20_000, heats=(0.3,))
    deep: Window = Window(stations=12, work_per_station=60_000, heats=(0.6, 1.2))
    deep_share: Share = 0.3
    #: For a kept site: at the start, its limits, and its factor after a window that ends invalid or valid.
    first_bonus: PositiveFloat = 0.3
    bonus_range: tuple[PositiveFloat, PositiveFloat] = (0.005, 2.0)
    bonus_steps: tuple[PositiveFloat, PositiveFloat] = (0.99, 1.002)
    #: Until a first valid siting is found the bonus falls faster, by this factor and down to that value.
    #: A short search that never gets there has to take the free plan, which keeps few sites.
    opening_step: PositiveFloat = 0.9
    opening_bonus: PositiveFloat = 0.04
    #: Where nearly every vehicle must be served, each window has one of these.
    strict_bonuses: tuple[PositiveFloat, ...] = (0.003, 0.01, 0.03, 0.1)
    #: The share of the bonus for each further station that the baseline has on the site.
    further_station: Share = 0.3
    #: Where a given count leaves cover rows unmet: each window gives them all one of these weights.
    row_weights: tuple[PositiveFloat, ...] = (0.1, 0.3, 1.0)
    #: Rounds: after which the annealer that trails goes on from the other's best, and without a gain.
    restart_every: PositiveInt = 3
    patience: PositiveInt = 8


class SolverParams(Frozen):
    """What ``solve_networks`` takes. ``AllocationParams`` go to a ``Siting``."""

    schedule: Schedule = Schedule()
    method: MethodParams = MethodParams()
    lagrangian: LagrangianParams = LagrangianParams()
    travel_lagrangian: LagrangianParams = LagrangianParams(forgetting=2.5)
    districts: DistrictParams = DistrictParams()
    tree: TreeParams = TreeParams()
    neighbourhood: NeighbourhoodParams = NeighbourhoodParams()
    cover: CoverParams = CoverParams()
    travel: TravelParams = TravelParams()
    dive: DiveParams = DiveParams()
    look_ahead: LookAheadParams = LookAheadParams()
    steady: SteadyParams = SteadyParams()


DEFAULT_PARAMS, DEFAULT_ALLOCATION = SolverParams(), AllocationParams()
