"""Places against the land, figures against their units, and what is told of the rows."""

import pyproj
import pytest

from hrscore.inputs.tables.fields import Given
from tests.inputs.files import DEMAND, SITES, imported, notes_of, table_of
from tests.inputs.korea import invented

HEADER, BODY = DEMAND.split("\n", 1)


def towns(*places, header="lat,lon"):
    return f"id,{header},demand_2030\n" + "".join(f"t{n},{a},{b},5\n" for n, (a, b) in enumerate(places))


@pytest.mark.parametrize(
    ("places", "said"),
    [
        ([(5.1, 52.1), (5.2, 52.3)], "row 2, 3: the place lies in the open sea, but on land if"),
        ([(37.5, -127.1), (37.4, -127.2)], "row 2, 3: the place lies in the open sea. Check"),
        ([(37.5, 127.1), (37.4, 127.2), (36.5, 124.1)], "row 4: the place lies in the open sea"),
    ],
    ids=["swapped", "a minus too many", "one digit"],
)
def test_a_place_in_the_open_sea_is_flagged(places, said):
    assert said in notes_of("flagged", towns(*places))


def test_islands_and_coasts_are_land():
    dokdo, baengnyeong, marado, busan = (
        (37.2417, 131.865),
        (37.96, 124.68),
        (33.117, 126.267),
        (35.05, 129.09),
    )
    assert notes_of("flagged", towns(dokdo, baengnyeong, marado, busan)) == ""
    assert notes_of("flagged", towns((54.18, 7.885), (53.87, 8.7))) == ""


@pytest.mark.parametrize("crs", ["EPSG:5186", "EPSG:5179"])
@pytest.mark.parametrize(
    "city", [(36.35, 127.38), (35.16, 126.85), (37.57, 126.98)], ids=["Daejeon", "Gwangju", "Seoul"]
)
@pytest.mark.parametrize("x_is_north", [False, True])
def test_a_korean_citys_axes_are_told_by_the_land(crs, city, x_is_north):
    to_plane = pyproj.Transformer.from_crs(4326, crs, always_xy=True)
    places = [to_plane.transform(city[1] + step, city[0] - step) for step in (0, 0.02, 0.04)]
    text = towns(*(place[:: -1 if x_is_north else 1] for place in places), header="X,Y")
    result = imported(text, given=Given(crs=crs))
    assert result.dataset.tables["demand"].loc[0, ["lat", "lon"]].tolist() == pytest.approx(city)
    assert len(result.dataset.warnings) == x_is_north


def test_axes_that_fit_the_land_both_ways_are_only_flagged():
    daejeon = towns((316880, 234110), (314670, 235910), header="X,Y")
    (warning,) = imported(daejeon, given=Given(crs="EPSG:5181")).dataset.warnings
    assert "With X and Y exchanged they would lie inside it" in str(warning)


@pytest.mark.parametrize(
    "text", ["업소명,X좌표,Y좌표\n가,36.35,127.34\n", towns((36.35, 127.34), header="X,Y")]
)
def test_x_may_be_the_latitude_in_any_table(text):
    dataset = imported(text).dataset
    table = dataset.tables["demand" if dataset.is_own else "candidates"]
    assert table[["lat", "lon"]].to_numpy().tolist() == [[36.35, 127.34]]
    assert "holds latitudes" in str(dataset.warnings[0])


@pytest.mark.parametrize(
    "units",
    [
        ",,,deg,deg,thousand vehicles,",
        "단위,,,도,도,천 대,천 대",
        ",,,°,°,x1000,x1000",
        "(text),,,WGS84,WGS84,'000,'000",
    ],
)
def test_a_row_of_units_is_a_warning_that_quotes_it(units):
    text = f"{HEADER}\n{units}\n{BODY}"
    assert table_of(text)["demand_2030"].sum() == 135
    assert f"demand_2030: {units.split(',')[5]}" in notes_of("flagged", text)


@pytest.mark.parametrize(
    "text",
    [
        f"Vehicles in thousands\n{DEMAND}",
        f"수소차 전망\n(단위: 천 대)\n{DEMAND}",
        f"{DEMAND}※ 단위: 만대\n",
        f"Note: figures in 1,000s\n{DEMAND}",
        f"(단위: 천대)\n{invented.HYDROGEN}",
        DEMAND.replace("demand_2030,demand_2040", "demand_2030 (thousands),2040년 수요(천대)"),
        "id,lat,lon,단위,2030\na,37.5,127,천대,6\n",
    ],
    ids=range(7),
)
def test_so_is_a_scale_in_a_title_a_footnote_or_a_column(text):
    assert "If they are in thousands or another unit" in notes_of("flagged", text)


@pytest.mark.parametrize(
    "title",
    [
        "(단위: 대)",
        "2040년 수소차 30만 대 보급 계획",
        "인천 대상 지역",
        "Made in 2000",
        "Around Thousand Oaks",
        "For 1 million cars",
    ],
)
def test_an_ordinary_title_is_no_warning(title):
    assert notes_of("flagged", f"{title}\n{DEMAND}") == ""


def stations(closed, open_):
    states = ["폐업"] * closed + ["운영"] * open_
    return "충전소명,주소,운영상태\n" + "".join(
        f"{n}번 수소충전소,대전 서구 둔산동 {n},{state}\n" for n, state in enumerate(states)
    )


@pytest.mark.parametrize(
    ("closed", "open_", "is_large"), [(1, 1, False), (2, 9, False), (2, 8, True), (5, 1, True)]
)
def test_leaving_out_a_fifth_of_a_list_needs_a_yes(closed, open_, is_large):
    result = imported(stations(closed, open_))
    said = f"{closed} of its {closed + open_} rows are left out. The most common cause: Closed or suspended"
    assert [said in str(loss) for loss in result.large_losses] == [True] * is_large
    assert all(loss in result.dataset.warnings for loss in result.large_losses)


def test_so_does_leaving_out_a_whole_file():
    result = imported(stations(0, 3), stations(0, 2))
    assert ["b.csv is not used" in str(loss) for loss in result.large_losses] == [True]
    assert [each.kept for each in result.understood] == [3, 0]


def test_a_warning_stays_until_its_file_is_replaced():
    doubtful = imported(stations(5, 1)).dataset
    assert set(map(str, doubtful.warnings)) < set(
        map(str, imported(invented.GARAGES, base=doubtful).dataset.warnings)
    )
    assert imported(stations(0, 3), base=doubtful).dataset.warnings == ()


def test_what_was_understood_of_own_tables():
    demand, sites = imported(DEMAND.replace("region", "colour") + "Total,,,,,135,36350\n", SITES).understood
    assert (demand.kind, demand.rows, demand.kept) == ("demand", 4, 3)
    assert demand.totals == {"demand_2030": 135, "demand_2040": 36350}
    assert demand.columns[:3] == (("id", "id"), ("name", "name"), ("colour", None))
    assert (sites.file, sites.kind, sites.totals) == ("b.csv", "sites", {"existing": 1})


def test_and_of_official_files():
    (garages,), (people,) = (imported(text).understood for text in (invented.GARAGES, invented.POPULATION))
    assert [field for _, field in garages.columns] == ["name", "address", "bus_types", "bus_types"]
    assert (garages.rows, garages.kept, garages.totals) == (3, 2, {"buses": 80})
    assert (people.rows, people.kept, people.totals) == (6, 4, {"population": 1700})
