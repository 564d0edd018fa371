"""Data with warnings that were given to it by hand."""

from dataclasses import replace

from hrscore.core.texts import message

#: Its names could pass for a formula and for markup, and on the command line it names a flag.
NUMBERED = message(
    "tables.numbered", sheet=message("reader.file", file="=1+1 <b>x</b> [y](z)"), role="demand"
)
NO_YEAR = message("tables.no_year", sheet="towns.csv", total=1200, year=2030)
WARNINGS = (NUMBERED, NO_YEAR)


def with_warnings(dataset, warnings=WARNINGS):
    """Every table gets them, as if all had been read from one file."""
    return replace(
        dataset,
        sources={name: replace(source, warnings=warnings) for name, source in dataset.sources.items()},
    )
