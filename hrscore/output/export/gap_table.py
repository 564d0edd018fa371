"""The stretches between stations as other programs get them: from the API and as gaps.csv."""

import pandas as pd

from hrscore.analysis.corridors.gaps import Gaps, Stretch
from hrscore.geography.expressways.stops import Stop
from hrscore.output.report.gap_words import end_names


def gap_table(gaps: Gaps) -> pd.DataFrame:
    """With the added stations. docs/corridors.md describes the columns."""
    return pd.DataFrame([_row(gaps, stretch) for stretch in gaps.after]).astype({"km_if_to_fails": float})


def _row(gaps: Gaps, stretch: Stretch) -> dict[str, object]:
    expressways = gaps.expressways
    section, direction = (
        expressways.sections[stretch.section],
        expressways.directions[stretch.section][stretch.side],
    )
    start, end = (name.render("ko") for name in end_names(expressways, stretch))
    return {
        "route": section.route.ko,
        "direction": direction.ko,
        "from_name": start,
        "to_name": end,
        "km": stretch.km,
        "section": "–".join(each.ko for each in section.ends),
        "from_km": stretch.from_km,
        "from_kind": _kind(stretch.start),
        "to_kind": _kind(stretch.end),
        "km_if_to_fails": stretch.km_if_end_fails,
        "can_shorten": stretch.can_shorten,
        "distance": "surveyed" if section.is_surveyed else "estimated",
        "modelled": expressways.is_modelled,
        "route_en": section.route.en,
        "direction_en": direction.en,
    }


def _kind(stop: Stop | None) -> str:
    return "end" if stop is None else "existing" if stop.stations else "added"
