"""Warnings are saved with the data, and none is lost on the way back."""

import json

import numpy as np
import pytest

from hrscore.core.texts import LANGUAGES, message
from hrscore.inputs.storage.folder import load_data, save_folder, unzip_folder, zip_folder
from hrscore.inputs.storage.serial import dataset_from_json, dataset_to_json
from hrscore.output.share.scenario_file import dump_scenario_file, load_scenario_file
from tests.verified import little_korea, solve
from tests.warned import NO_YEAR, WARNINGS, with_warnings


@pytest.fixture(scope="module")
def korea():
    return little_korea()


def reopened(korea, saved):
    content = dataset_to_json(korea.dataset)
    content["sources"]["garages"]["warnings"] = [saved]
    (warning,) = dataset_from_json(content).warnings
    return warning


def test_warnings_return_from_a_folder_its_zip_and_a_scenario_file(korea, tmp_path):
    data = with_warnings(korea.dataset)
    save_folder(data, tmp_path / "data")
    assert load_data(tmp_path / "data").sources == data.sources
    assert unzip_folder("data.zip", zip_folder(data)).warnings == WARNINGS
    assert load_scenario_file(dump_scenario_file(solve(data, korea.scenario))).dataset.warnings == WARNINGS


def test_a_scenario_file_keeps_its_warnings_where_the_app_has_the_same_tables(korea):
    data = with_warnings(korea.dataset)
    file = dump_scenario_file(solve(data, korea.scenario))
    assert load_scenario_file(file, familiar=korea.dataset).dataset.warnings == WARNINGS
    assert load_scenario_file(file, familiar=data).dataset is data
    assert load_scenario_file(dump_scenario_file(korea), familiar=data).dataset is data


def test_data_without_warnings_is_saved_as_it_was_released(korea):
    assert json.dumps(dataset_to_json(korea.dataset)["sources"]) == (
        '{"garages": {"kind": "modelled", "note": {"key": "korea.modelled_garages", "values": {}}, '
        '"networks": ["bus"]}}'
    )


@pytest.mark.parametrize("total", [np.int64(1200), np.float32(0.5), float("nan"), np.float64("inf")])
def test_any_number_is_saved_as_strict_json_and_reads_the_same(korea, total):
    warning = message(NO_YEAR.key, **NO_YEAR.values | {"total": total, "sheet": np.str_("a")})
    text = json.dumps(dataset_to_json(with_warnings(korea.dataset, (warning,))), allow_nan=False)
    (found,) = dataset_from_json(json.loads(text)).warnings
    assert found.render() == warning.render()


def test_a_warning_of_another_version_keeps_its_english_words(korea):
    warning = reopened(korea, {"key": "tables.gone", "values": {}, "text": "Row {3} is odd."})
    assert warning.render() == "Row {3} is odd."
    assert warning.render("ko").startswith("Row {3} is odd.")
    assert dataset_from_json(dataset_to_json(with_warnings(korea.dataset, (warning,)))).warnings == (warning,)


def nested(depth, value):
    for _ in range(depth):
        value = {"key": "importing.mapping_without_kind", "values": {"role": value}}
    return value


@pytest.mark.parametrize(
    "saved",
    [
        None,
        "text",
        [1],
        {},
        {"key": 5, "values": {}, "text": 5},
        {"key": "../../pyproject.project", "values": {}},
        {"key": "nowhere.nothing", "values": {}},
        {"key": NO_YEAR.key, "values": []},
        {"key": NO_YEAR.key, "values": {}},
        {"key": NO_YEAR.key, "values": NO_YEAR.values | {"total": "many"}},
        {"key": NO_YEAR.key, "values": NO_YEAR.values | {"total": None}},
        nested(200, "x"),
        nested(7, "x" * 1000),
    ],
)
def test_a_warning_that_cannot_be_shown_is_still_reported(korea, saved):
    warning = reopened(korea, saved)
    assert warning.key == "saved.unknown_warning"
    assert all(len(warning.render(language)) < 400 for language in LANGUAGES)


def test_a_saved_warning_is_one_line_that_a_terminal_does_not_obey(korea):
    name = "a\n\x1b[2J\ud800"
    for saved in ({"key": "reader.file", "values": {"file": name}}, {"text": name}):
        assert str(reopened(korea, saved)).isprintable()
