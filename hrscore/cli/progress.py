"""Progress bars for a solve and for the steps of routing, on standard error."""

import sys
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager

from tqdm import tqdm

from hrscore.models.protocol import ModelSolution, OnProgress, Progress
from hrscore.output.report.words import stage_name

#: Seconds between redraws when standard error is not a terminal, since a log file keeps every redraw.
_LOG_INTERVAL_S = 5


@contextmanager
def progress_bar() -> Iterator[OnProgress]:
    """A callback that draws a solve's progress. The bar opens at the first report: cached plans show none."""
    with ExitStack() as stack:
        bar: tqdm | None = None

        def report(step: Progress[ModelSolution]) -> None:
            nonlocal bar
            subject = f"{step.network} {step.year}" if step.year else step.network
            label = f"{subject}, {stage_name(step.stage, 'en')}"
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
        mininterval=_redraw_interval_s(),
        bar_format="{desc:<45} {percentage:3.0f}%|{bar}| {elapsed}",
    )


def _redraw_interval_s() -> float:
    return 0.1 if sys.stderr.isatty() else _LOG_INTERVAL_S


@contextmanager
def step_bars() -> Iterator[Callable[[str, int, int | None], None]]:
    """A callback that draws a bar for each step in turn. A step with no known total shows a counter."""
    bars: dict[str, tqdm] = {}
    with ExitStack() as current:

        def report(step: str, done: int, total: int | None) -> None:
            if step not in bars:
                current.close()
                bar = tqdm(desc=step, total=total, unit="", miniters=0, mininterval=_redraw_interval_s())
                bars[step] = current.enter_context(bar)
            bars[step].update(done - bars[step].n)

        yield report
