"""A solve's progress bar, on standard error."""

from collections.abc import Iterator
from contextlib import ExitStack, contextmanager

from tqdm import tqdm

from hrscore.cli.steps import redraw_interval_s
from hrscore.report.words import stage_name
from hrscore.runs.batch import OnProgress
from hrscore.solve.engine import Progress


@contextmanager
def progress_bar() -> Iterator[OnProgress]:
    """The bar appears with the first report, so a cached plan or a refusal shows none."""
    with ExitStack() as stack:
        bar: tqdm | None = None

        def report(step: Progress) -> None:
            nonlocal bar
            label = f"{step.network} {step.year}, {stage_name(step.stage, 'en')}"
            if bar is None:
                bar = stack.enter_context(_open_bar(label))
            bar.set_description_str(label, refresh=False)
            bar.update(max(min(step.fraction, 1) * bar.total - bar.n, 0))

        yield report
        if bar is not None:
            bar.set_description_str("solved", refresh=False)
            bar.update(bar.total - bar.n)


def _open_bar(label: str) -> tqdm:
    return tqdm(
        desc=label,
        total=100,
        miniters=0,
        mininterval=redraw_interval_s(),
        bar_format="{desc:<45} {percentage:3.0f}%|{bar}| {elapsed}",
    )
