import numpy as np
import pytest

from hrscore.inputs.reading.reader import read_sheets
from hrscore.inputs.reading.records import MOST_LISTED, find_records


def records(text, *required, **options):
    return find_records(read_sheets("t.csv", text.encode())[0], *(required or ["a"]), **options)


@pytest.mark.parametrize(
    ("text", "whole", "expected"),
    [
        ("a,b\n1.234,x\n", False, [1.234]),
        ('a,b\n"1,234",x\n', True, [1234]),
        ('a,b\n"1,234",x\n2.5,x\n', False, [1234, 2.5]),
        ('a,b\n"1,234,567.5",x\n"12,34,567",x\n', False, [1234567.5, 1234567]),
        ("a;b\n1,234;x\n2,5;x\n", False, [1.234, 2.5]),
        ("a;b\n1.234;x\n2,5;x\n", False, [1234, 2.5]),
        ("a;b\n1.234;37,5\n", True, [1234]),
        ("a;b\n1.234;37.5\n", False, [1.234]),
        ("a;b\n0,125;x\n1'234.5;x\n−3;x\n", False, [0.125, 1234.5, -3]),
        ("a,b\n6.9999999999,x\n", True, [7]),
    ],
)
def test_the_rest_of_the_file_settles_a_number(text, whole, expected):
    found = records(text)
    assert found.numbers(0, whole=whole).tolist() == expected
    assert not found.findings.faults


@pytest.mark.parametrize("text", ["a;b\n1.234;x\n", 'a,b\n"1,234",x\n', "a;b\n1,234;x\n2,5;x\n2.5;x\n"])
def test_a_number_that_nothing_settles_is_refused(text):
    found = records(text)
    assert np.isnan(found.numbers(0)[0])
    assert "row 2, column a" in str(found.findings.faults[0])
    assert "decimal or thousands" in str(found.findings.faults[0])


@pytest.mark.parametrize(
    "cell", ["nan", "inf", "1e999", "n/a", "#DIV/0!", "12 cars", "1.2.3", "0x10", "1_0", "-"]
)
def test_what_is_no_finite_number_is_a_problem(cell):
    found = records(f"a,b\n{cell},x\n")
    assert np.isnan(found.numbers(0)).all()
    assert [str(problem) for problem in found.findings.faults] == [
        f"t.csv, row 2, column a: “{cell}” is not a number."
    ]


def test_a_fault_in_every_row_is_counted_not_listed():
    found = records("a,b\n" + "x,y\n" * 1000)
    found.numbers(0)
    assert len(found.findings.faults) == MOST_LISTED + 1
    assert f"{1000 - MOST_LISTED} more rows" in str(found.findings.faults[-1])


def test_two_header_rows_are_joined():
    found = records("Title\n시도,승 용,,화물,\n,관용,계,관용,계\n서울,1,2,3,4\n", "승용계", depth=2)
    assert found.headers == ("시도", "승 용 관용", "승 용 계", "화물 관용", "화물 계")
    assert found.text(found.headed("none", "화물계")[0]) == ["4"]
    assert found.row_numbers.tolist() == [4]


def test_no_header_is_none():
    assert records("x,y\n1,2\n") is None
