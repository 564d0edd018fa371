"""A baseline as people read it."""

from itertools import accumulate

from hrscore.demand.baseline import preset_baselines
from hrscore.report.words import number
from hrscore.scenario import Baseline
from hrscore.texts import message


def baseline_name(baseline: Baseline, language: str) -> str:
    if baseline.preset is None:
        counts = accumulate(sum(added.values()) for _, added in sorted(baseline.added.items()))
        return message("steady.pinned", counts=" / ".join(map(number, counts))).render(language)
    known = baseline.preset in preset_baselines()
    return message(f"sidebar.preset_{baseline.preset}").render(language) if known else baseline.preset
