"""Small invented files in the layouts of the official ones."""

from pathlib import Path

from hrscore.inputs.korea.bundled import bundled_dataset
from hrscore.inputs.korea.official import OfficialFile, apply_official
from hrscore.inputs.reading import Findings
from hrscore.inputs.reading.reader import read_sheets

REST_AREAS = """휴게소명,도로종류,도로노선명,위도,경도,주유소유무
가람(부산),고속국도,경부선,37.02,127.15,Y
가람(서울),고속국도,경부고속도로,37.03,127.16,Y
나루,고속국도,대전통영선,35.91,127.65,Y
다솜,고속국도,새길선,36.51,128.31,Y
라온,고속국도,경부선,36.31,127.61,N
마루,일반국도,국도7호선,37.11,129.31,Y
"""
SALES = """노선명,휴게소명,소재지,1일 이용객수
경부선,가람휴게소(부산방향),경기 안성시 원곡면 1,3000
경부선,가람(서울),경기 안성시 원곡면 2,1000
중부선,나루,전북 무주군 적상면 3,2000
새길선,다솜,경북 상주시 4,공사중
남해선,바다,경남 사천시 5,700
"""
TRAFFIC = """구분,차종,2023년,2024년
경부선,소형차,500,700
경부선,대형차,100,200
중부선,소형차,200,300
경인선,소형차,,50
,,800,1250
"""
STATIONS = """번호,구축연도,충전소명,주소,용도,비고,위도,경도
1,2019,햇살 수소충전소,충북 충주시 어느로 1,상업용,,36.99,127.93
2,2020,가람(서울)휴게소 수소충전소,경기 안성시 경부고속도로 2,상업용,,,
3,2021,별빛 수소버스충전소,강원특별자치도 춘천시 동내면 3,상업용,,35.15,129.05
4,2024,달빛 수소충전소,대구광역시 군위군 어느로 4,상업용,,,
5,2018,구름 연구소,대전 유성구 어느로 5,연구용,,,
6,2018,바람 수소충전소,울산 남구 어느로 6,상업용,휴지,,
7,2020,안개 수소충전소,어딘가 7,상업용,,,
"""
VEHICLES = """자동차 통계표,,,,,
시도,시군구,승용,,총계,
,,관용,계,관용,계
대구,군위군,1,80,1,100
제주,제주시,1,600,1,700
,서귀포,1,200,1,300
,계,2,800,2,1000
경기,부천시,1,90,1,90
,부천시 원미구,1,50,1,50
,부천시 소사구,1,40,1,40
,수원시,1,900,1,1000
전북특별자치도,새로시,1,5,1,5
합계,,6,1875,6,2195
"""
POPULATION = """행정구역,2025년01월_계_총인구수,2025년02월_계_총인구수
대구광역시 (2700000000),1,"1,700"
대구광역시 군위군 (2772000000),1,"1,700"
대구광역시 군위군 군위읍(2772025000),1,"1,000"
대구광역시 군위군 효령면(2772032000),1,400
대구광역시 군위군 효령면남부출장소(2772032500),1,100
대구광역시 군위군 새빛면(2772039000),1,200
"""
COORDINATES = """행정구역코드,1단계,2단계,3단계,경도(시),위도(시),경도(초/100),위도(초/100)
2772000000,대구광역시,군위군,,128,36,128.57,36.24
2772025000,대구광역시,군위군,군위읍,128,36,128.5712,36.2345
2772032000,대구광역시,군위군,효령면,0,0,0,0
2772099000,대구광역시,군위군,옛면,128,36,128.61,36.21
"""
GARAGES = """차고지명,주소,시내버스,시외버스
동쪽 차고지,서울 강동구 강일동 1,60,
서쪽 차고지,서울 강동구 어느로 2,15,5
합계,,75,5
"""
LPG = """업소명,소재지,관리구분,경도,위도
한빛가스,서울 종로구 어느로 1,자동차충전,126.98,37.58
한빛가스,부산 해운대구 어느로 2,용기+자동차,129.16,35.17
통만가스,부산 해운대구 어느로 3,용기충전,129.17,35.17
"""
HYDROGEN = """시도,시군구,수소차
울산광역시,남구,600
,중구,200
,동구,0
,북구,100
,울주군,100
,소계,1000
"""
OPERATING = """충전소명,도로명주소,충전가능차량,판매가격,월요일시작,월요일종료,경도,위도
충주 햇살수소충전소,충북 충주시 어느로 1,승용/버스,9900,08:00,22:00,127.9302,36.9901
달빛 수소충전소,대구 군위군 어느로 4,승용,11000,09:00,17:30,128.57,36.24
새벽 수소충전소,전북 전주시 완산구 어느로 9,승용,10450,00:00,24:00,127.12,35.81
"""
STATION_SALES = """name,year,days,kg,fills_up_to_6kg,fills_over_6kg
충주시 햇살 수소충전소,2024,366,73200,16000,400
충주시 햇살 수소충전소,2025,365,109500,20000,1500
"""
#: Due north for 200 km, with X as the latitude.
CENTRE_LINES = "도로명,이정,X좌표값,Y좌표값\n" + "".join(
    f"시험선,{km},{35.5 + km / 111.195:.5f},127.5\n" for km in range(0, 201, 10)
)
INTERCHANGES = """IC/JC명,노선명,X좌표값,Y좌표값
가IC,시험선,127.5,35.5
나IC,시험선,127.5,36.04
다IC,시험선,127.5,37.29864
"""
TOLLGATE_TRIPS = """\
집계일자,출발영업소명,도착영업소명,도착지방향1종교통량,도착지방향5종교통량,출발지방향1종교통량
20221008,가,다,300,10,200
20221008,다,가,200,30,300
20221008,가,나,400,0,100
20221008,가,없는데,1000,0,0
"""
ALL = {
    "centre_lines": CENTRE_LINES,
    "interchanges": INTERCHANGES,
    "tollgate_trips": TOLLGATE_TRIPS,
    "station_sales": STATION_SALES,
    "rest_areas": REST_AREAS,
    "sales": SALES,
    "traffic": TRAFFIC,
    "stations": STATIONS,
    "vehicles": VEHICLES,
    "population": POPULATION,
    "coordinates": COORDINATES,
    "garages": GARAGES,
    "candidates": LPG,
    "hydrogen": HYDROGEN,
}


def sheets(text, name="file.csv"):
    return read_sheets(name, text.encode("cp949"))


def applied(*texts, base=None, year=None):
    """The dataset with these files in it, and its notes by the name of their text."""
    files = [OfficialFile(sheets(text, f"file{number}.csv")) for number, text in enumerate(texts)]
    findings = Findings()
    return apply_official(base or bundled_dataset(), files, year, findings), by_key(findings.notes)


def by_key(notes):
    return {note.text.key.partition(".")[2]: note for note in notes}


def read_as(kind, text, file_name="file.csv", **columns):
    """As ``applied``, for one file whose kind or columns the user names."""
    file = OfficialFile(sheets(text, file_name), kind, columns)
    findings = Findings()
    return apply_official(bundled_dataset(), [file], None, findings), by_key(findings.notes)


def case(name):
    return (Path(__file__).with_name("cases") / f"{name}.csv").read_text(encoding="utf-8-sig")


def warnings(notes):
    return {key for key, note in notes.items() if note.kind == "flagged"}


def column(dataset, table, key, value):
    return dict(zip(dataset.tables[table][key], dataset.tables[table][value], strict=True))
