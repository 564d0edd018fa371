"""Fit the defaults of ``Calibration``, and print the errors that docs/travel.md states.

python -m scripts.fit_travel FOLDER, where the folder holds tables of trips as CSV files.
"""

import argparse
from pathlib import Path

import pandas as pd

from hrscore.geography.calibration.fit import Fit, fit_trips, left_out_errors
from hrscore.geography.calibration.trips import read_trips
from hrscore.inputs.reading import Findings
from hrscore.scenario import Calibration


def fit_folder(folder: Path) -> Fit:
    files = [(path.name, path.read_bytes()) for path in sorted(folder.glob("*.csv"))]
    return fit_trips(read_trips(files, Findings()), Calibration())


def main() -> None:
    parser = argparse.ArgumentParser(description="Fit the calibrated travel model's defaults.")
    parser.add_argument("folder", type=Path, help="tables of trips, one a source")
    fit = fit_folder(parser.parse_args().folder)
    print(fit.calibration.model_dump_json(indent=1))
    trips = fit.trips.assign(file_left_out=left_out_errors(fit.trips, fit.trips["file"], fit.calibration))
    trips["length"] = pd.cut(trips["km"], [0, 2, 5, 10, 30], include_lowest=True)
    for by in ("all", "file", "length", "region"):
        groups = trips.assign(all="all").groupby(by)
        errors = 100 * groups[["straight", "left_out", "file_left_out"]].median()
        print("\nMedian error, %", errors.round(1).assign(trips=groups.size()), sep="\n")


if __name__ == "__main__":
    main()
