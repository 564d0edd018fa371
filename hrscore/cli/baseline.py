"""``--stay-close-to`` and ``--allowance``"""

from argparse import Namespace
from pathlib import Path

from hrscore.api import stay_close_to
from hrscore.cli.options import OFF
from hrscore.cli.output import print_warnings
from hrscore.cli.saved import read_plans
from hrscore.dataset import Dataset
from hrscore.demand.baseline import applies
from hrscore.demand.build import build_problems
from hrscore.errors import InputError
from hrscore.inputs.reading import Note
from hrscore.presets import PRESETS
from hrscore.scenario import Baseline, Scenario
from hrscore.texts import message


def with_baseline_flags(arguments: Namespace, dataset: Dataset, scenario: Scenario) -> Scenario:
    """A file goes before a preset of the same name."""
    if source := arguments.stay_close_to:
        name = None if Path(source).exists() else source.replace("-", "_")
        if name == OFF or name in PRESETS:
            scenario = scenario.with_networks(stay_close_to=None if name == OFF else Baseline(preset=name))
        else:
            scenario = stay_close_to(scenario, read_plans(Path(source)))
        _check_use(dataset, scenario)
    if arguments.allowance is None:
        return scenario
    baselines = {name: each.stay_close_to for name, each in scenario.networks.items() if each.stay_close_to}
    if not baselines:
        raise InputError(message("steady.needs_baseline"))
    for network, baseline in baselines.items():
        scenario = scenario.with_network(
            network, stay_close_to=baseline.replace(allowance=arguments.allowance)
        )
    return scenario


def _check_use(dataset: Dataset, scenario: Scenario) -> None:
    """A baseline that was asked for is never set aside in silence."""
    for network, problem in build_problems(dataset, scenario).items():
        if not (baseline := scenario.networks[network].stay_close_to):
            continue
        name, sites = message(f"words.{network}"), {site for new in baseline.added.values() for site in new}
        lost = sites - problem.sites.index.keys()
        if sites and lost == sites:
            raise InputError(message("steady.other_data", network=name))
        if not applies(baseline, dataset, problem):
            print_warnings([Note("flagged", message("steady.set_aside", network=name))])
        elif problem.baseline is None:
            print_warnings([Note("flagged", message("steady.is_a_preset", network=name))])
        elif lost:
            print_warnings([Note("flagged", message("steady.lost_sites", network=name, count=len(lost)))])
