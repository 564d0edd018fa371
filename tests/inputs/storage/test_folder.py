import json

import pandas as pd
import pytest

from hrscore.core.dataset import Dataset, Source
from hrscore.core.texts import Message
from hrscore.errors import InputError
from hrscore.inputs.korea.bundled import bundled_dataset
from hrscore.inputs.storage import folder
from hrscore.inputs.storage.folder import INDEX, load_data, save_folder, zip_folder
from hrscore.inputs.storage.serial import dataset_from_json, dataset_to_json
from tests.inputs.files import DEMAND, SITES, TRAVEL, imported


@pytest.fixture(scope="module")
def own():
    dataset = imported(DEMAND, SITES, TRAVEL).dataset
    awkward = pd.DataFrame(
        {
            "text": ["=1+1", "'-x", "", None, 'a\n"b"', " 007 "],
            "real": [0.1 + 0.2, float("nan"), 1e-300, -0.5, 3.0, 1e22],
            "flag": [True, False] * 3,
            "small": pd.array(range(6), dtype="int32"),
        }
    )
    return Dataset({**dataset.tables, "awkward": awkward, "none": awkward.iloc[:0]}, dataset.sources)


def assert_same(found, expected):
    assert (found.fingerprint, found.sources, found.outlines) == (
        expected.fingerprint,
        expected.sources,
        expected.outlines,
    )
    for name, table in expected.tables.items():
        pd.testing.assert_frame_equal(found.tables[name], table, check_exact=True)


def test_any_dataset_comes_back_exactly(own, tmp_path):
    for dataset in (own, bundled_dataset()):
        save_folder(dataset, tmp_path / "data")
        assert_same(load_data(tmp_path / "data"), dataset)
        assert_same(imported(zip_folder(dataset)).dataset, dataset)
        assert_same(
            dataset_from_json(json.loads(json.dumps(dataset_to_json(dataset), sort_keys=True))), dataset
        )


def test_data_of_format_1_stays_readable():
    table = {"columns": {"id": "str", "lat": "float64", "lon": "float64", "demand_2030": "int64"}}
    table["csv"] = '"id","lat","lon","demand_2030"\n"\'=7",1.5,2,3\n'
    dataset = dataset_from_json({"format": 1, "tables": {"demand": table}, "sources": {}, "outlines": None})
    assert dataset.tables["demand"].to_numpy().tolist() == [["=7", 1.5, 2.0, 3]]


def test_the_default_is_the_variable_then_the_committed_folder_then_the_bundled_data(
    own, tmp_path, monkeypatch
):
    monkeypatch.delenv("HRSCORE_DATA", raising=False)
    monkeypatch.setattr(folder, "LOCAL_DATA", tmp_path / "local")
    assert load_data() is bundled_dataset()
    save_folder(own, tmp_path / "local")
    assert_same(load_data(), own)
    monkeypatch.setenv("HRSCORE_DATA", str(tmp_path / "nowhere"))
    with pytest.raises(InputError, match="nowhere is not a data folder"):
        load_data()


def test_a_folder_in_other_use_is_left_alone(own, tmp_path):
    (tmp_path / "demand.csv").write_text("mine")
    for target in (tmp_path, tmp_path / "demand.csv"):
        with pytest.raises(InputError, match="left as it is"):
            save_folder(own, target)
    assert [(path.name, path.read_text()) for path in tmp_path.iterdir()] == [("demand.csv", "mine")]


def test_saving_again_removes_only_the_old_tables(own, tmp_path):
    save_folder(own, tmp_path)
    (tmp_path / "notes.csv").write_text("mine")
    save_folder(imported(DEMAND).dataset, tmp_path)
    assert sorted(path.name.split("-")[0] for path in tmp_path.iterdir()) == [
        "demand",
        "hrscore",
        "notes.csv",
    ]


def test_an_interrupted_save_leaves_the_old_data(own, tmp_path, monkeypatch):
    save_folder(own, tmp_path)
    write = folder.write_atomically

    def fill_the_disk(path, content):
        if path.name == INDEX:
            raise OSError(28, "No space left on device")
        write(path, content)

    monkeypatch.setattr(folder, "write_atomically", fill_the_disk)
    with pytest.raises(InputError, match="No space left"):
        save_folder(imported(DEMAND.replace("120", "121")).dataset, tmp_path)
    assert_same(load_data(tmp_path), own)


def test_a_cut_table_is_noticed_but_other_line_ends_do_no_harm(tmp_path):
    dataset = imported(DEMAND).dataset
    save_folder(dataset, tmp_path)
    (table,) = tmp_path.glob("*.csv")
    table.write_bytes(table.read_bytes().replace(b"\n", b"\r\n"))
    assert_same(load_data(tmp_path), dataset)
    table.write_bytes(table.read_bytes()[:-3])
    with pytest.raises(InputError, match="changed or cut short"):
        load_data(tmp_path)


@pytest.mark.parametrize(
    ("index", "cause"),
    [
        ('{"format": 2}', "newer hrscore"),
        ('{"format": 1, "tab', "damaged"),
        ('{"format": 1, "tables": {"demand": {"file": "../other.csv"}}}', "damaged"),
    ],
)
def test_an_index_that_cannot_be_used_is_refused(tmp_path, index, cause):
    (tmp_path / INDEX).write_text(index)
    with pytest.raises(InputError, match=cause):
        load_data(tmp_path)


@pytest.mark.parametrize(
    ("table", "old", "new"),
    [
        ("demand", '"7"', '"007"'),
        ("demand", ",120,", ",-120,"),
        ("demand", ",120,", ",,"),
        ("demand", "37.5", "137.5"),
        ("demand", '"lat"', '"latitude"'),
        ("sites", ",0,3", ",4,3"),
        ("travel", '"c"', '"d"'),
        ("travel", "4.5", "nan"),
    ],
)
def test_edited_data_that_cannot_be_planned_on_is_refused(own, table, old, new):
    content = dataset_to_json(own)
    content["tables"][table]["csv"] = content["tables"][table]["csv"].replace(old, new)
    with pytest.raises(InputError, match=f"damaged \\({table}"):
        dataset_from_json(content)


def test_korean_data_needs_all_its_tables_and_sound_outlines():
    content = dataset_to_json(bundled_dataset())
    with pytest.raises(InputError, match="outlines"):
        dataset_from_json(content | {"outlines": {"type": "FeatureCollection", "features": [1]}})
    del content["tables"]["routes"]
    with pytest.raises(InputError, match="routes"):
        dataset_from_json(content)


@pytest.mark.parametrize(
    "note", [Message("gone.entry"), Message("reader.gone"), Message("reader.more", {"count": "x"})]
)
def test_a_source_that_this_version_cannot_say_keeps_its_kind(own, note):
    stored = dataset_to_json(Dataset(own.tables, {"demand": Source("modelled", note, ("custom",))}))
    dataset = dataset_from_json(stored)
    assert dataset.is_modelled("custom")
    assert "another version" in str(dataset.sources["demand"].note)
