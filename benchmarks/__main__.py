"""Run benchmarks by name, or all of them: ``python -m benchmarks [NAME ...]``.

Each prints its figures and keeps them in benchmarks/results/. Nothing else should run meanwhile.
"""

import argparse
import json
import os
import sys
from importlib import import_module
from pathlib import Path

from hrscore.models.coverage.solver.precompile.compiler import COMPILER

NAMES = (
    *("national", "speed", "sliders", "bundled", "optima", "footprint", "beyond", "capacities", "steady"),
    *("studies", "dashboard", "release", "limits", "load", "peers", "roads", "stations"),
    *("invest", "corridors", "proofs"),
)
RESULTS = Path(__file__).with_name("results")


def main() -> None:
    parser = argparse.ArgumentParser(prog="python -m benchmarks", description=__doc__)
    parser.add_argument("names", nargs="*", metavar="NAME", help=", ".join(NAMES))
    names = parser.parse_args().names or NAMES
    if unknown := set(names) - set(NAMES):
        parser.error(f"no such benchmark: {', '.join(sorted(unknown))}")
    if set(names) != {"proofs"} and not os.environ.get("HRSCORE_SHARED"):
        sys.exit("Set HRSCORE_SHARED to the folder that holds benchmarks/korea-general.csv.")
    COMPILER.wait()
    RESULTS.mkdir(exist_ok=True)
    for name in names:
        figures = import_module(f"benchmarks.{name}").run()
        (RESULTS / f"{name}.json").write_text(json.dumps(figures, indent=1))
        for key, value in figures.items():
            print(f"{name}.{key}: {json.dumps(value)}", flush=True)


if __name__ == "__main__":
    main()
