"""``hrscore calibrate``: the calibrated travel model's constants, fitted to a user's own trips."""

from argparse import Namespace
from pathlib import Path
from typing import Any

from hrscore.cli.output import check_outputs, print_warnings, write_output


def register(subparsers: Any) -> None:
    purpose = "Fit the calibrated travel model to your own table of trips."
    parser = subparsers.add_parser("calibrate", help=purpose, description=purpose, allow_abbrev=False)
    add = parser.add_argument
    columns = "from_lat, from_lon, to_lat, to_lon, minutes, and if known region and road_km"
    add("trips", nargs="+", type=Path, metavar="FILE", help=columns)
    add(
        "--cities",
        nargs="*",
        metavar="REGION",
        help="regions at the city pace (default: Korea's seven metropolitan cities)",
    )
    add("--out", type=Path, metavar="FILE", help="write the constants as settings for solve --scenario")
    parser.set_defaults(run=run)


def run(arguments: Namespace) -> None:
    from hrscore.geography.calibration.fit import fit_trips
    from hrscore.geography.calibration.trips import read_trips
    from hrscore.inputs.reading import Findings
    from hrscore.inputs.reading.limits import file_content
    from hrscore.output.report.setting_names import setting_name
    from hrscore.scenario import Calibration, Scenario

    screen, findings = check_outputs(arguments, arguments.out), Findings()
    trips = read_trips([(path.name, file_content(path)) for path in arguments.trips], findings)
    print_warnings(findings.notes)
    fit = fit_trips(
        trips, Calibration() if arguments.cities is None else Calibration(cities=arguments.cities)
    )
    for name, value in fit.calibration:
        print(
            f"  {setting_name([name])}: {', '.join(value) or 'none' if name == 'cities' else value}",
            file=screen,
        )
    print(*fit.report(), sep="\n", file=screen)
    if arguments.out:
        settings = Scenario(travel_model="calibrated", calibration=fit.calibration)
        text = settings.model_dump_json(include={"travel_model", "calibration"}, indent=1)
        write_output(arguments.out, f"{text}\n".encode())
        print(f"Wrote {arguments.out}. Plan with it: hrscore solve --scenario {arguments.out}", file=screen)
