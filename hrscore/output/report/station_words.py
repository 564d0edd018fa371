"""The standing network in sentences, the same on the page and on the command line."""

import math

import pandas as pd

from hrscore.analysis.stations.back_test import BackTest, Score
from hrscore.analysis.stations.standing import StandingNetwork
from hrscore.core.cost_settings import DAYS_A_YEAR
from hrscore.core.formatting import number, percent, short_number
from hrscore.core.texts import Message, message
from hrscore.models.coverage.demand.fleet import REPORTED_TONNES


def sales_sentences(network: StandingNetwork, is_korean: bool) -> list[Message]:
    """What all stations sell, what that rests on, and for Korea the nearest year's reported total."""
    sold = network.sold
    observed, total = int((sold["basis"] == "observed").sum()), sold["kg_per_day"].sum()
    sentences = []
    if is_korean and not network.is_example:
        year = min(REPORTED_TONNES, key=lambda each: abs(each - network.year))
        reported = 1000 * REPORTED_TONNES[year] / DAYS_A_YEAR
        difference = f"{total / reported - 1:+.0%}".replace("-", "−")
        values = {"year": year, "tonnes": short_number(reported / 1000, 1), "difference": difference}
        sentences.append(message("stations.reported", **values))
    sentences.append(message("stations.sales_basis" if observed else "stations.all_modelled", count=observed))
    if (turned_away := round(sold["turned_away_kg_per_day"].sum())) > 0:
        sentences.append(message("stations.turned_away", kg=turned_away))
    return sentences


def verdict(test: BackTest) -> Message:
    """Whether the model beats a constant guess, and so whether modelled losses are ranked."""
    if test.stations.empty:
        return message("stations.untested")
    key = "stations.beats" if test.beats_constants else "stations.does_not_beat"
    best = min(score.median_error for score in test.constants.values() if not math.isnan(score.median_error))
    errors = {"model": percent(test.model.median_error, 0), "constant": percent(best, 0)}
    return message(key, count=len(test.stations), closer=test.closer, **errors)


def score_table(test: BackTest, language: str) -> pd.DataFrame:
    """A row for each guess, with its scores as text under their titles."""
    scores: dict[str, Score] = {"model": test.model, **test.constants, "cars": test.cars}
    titles = [message(f"stations.{key}").render(language) for key in ("guess", "median_error", "correlation")]
    rows = [
        (
            message(f"stations.guess_{name}").render(language),
            percent(error, 0),
            "–" if math.isnan(correlation) else number(correlation, 2),
        )
        for name, (error, correlation) in scores.items()
        if not math.isnan(error)
    ]
    return pd.DataFrame(rows, columns=titles)


def assumption_notes(network: StandingNetwork, is_korean: bool) -> list[Message]:
    """What the figures assume, with the number of stations for which the data leaves a blank."""
    assumed = network.sold["assumed"].str.split().explode()
    counts = {
        name: int((assumed == name).sum()) for name in ("size_kg_per_day", "dispensers", "hours", "serves")
    }
    car, bus = (short_number(kg, 2) for kg in network.sales.kg_per_vehicle)
    return [
        message("stations.choice", car=car, bus=bus),
        *[message("stations.korean_vehicles")] * is_korean,
        message("stations.queue"),
        message("stations.assumed_counts", total=len(network.sold), **counts),
    ]
