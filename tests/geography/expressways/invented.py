"""Official files for an invented expressway that runs due north for 200 km."""

from hrscore.inputs.importing import import_files, open_upload
from tests.inputs.korea.invented import CENTRE_LINES, applied

SAMPLES = (
    "rest-areas-2021",
    "stations-2026",
    "expressway-centre-lines-2023",
    "interchanges-2024",
    "tollgate-trips-2022-10-08",
)
FACING = [("가운데(서울)", "상행", 100), ("가운데(부산)", "하행", 100)]


def place(km):
    return f"{35.5 + km / 111.195:.5f},127.5"


def files(rest_areas=FACING, stations=(), lines=CENTRE_LINES):
    """A rest area is its name, its direction and its km. A station is its name and km, and what it serves."""
    texts = [
        "휴게소명,도로노선명,도로노선방향,위도,경도\n"
        + "".join(f"{name},시험선,{way},{place(km)}\n" for name, way, km in rest_areas)
    ]
    if stations:
        rows = (
            f"{name},상업용,{serves[0] if serves else '승용'},{place(km)}\n" for name, km, *serves in stations
        )
        texts.append("충전소명,용도,충전가능차종,위도,경도\n" + "".join(rows))
    return texts + [lines] * bool(lines)


def road(rest_areas=FACING, stations=(), lines=CENTRE_LINES, more=()):
    return applied(*files(rest_areas, stations, lines), *more)[0]


def official(shared, names=SAMPLES):
    return import_files(
        [open_upload(shared / "samples" / f"{name}.csv", f"{name}.csv") for name in names]
    ).dataset
