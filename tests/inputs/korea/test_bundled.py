from hrscore.inputs.korea.bundled import bundled_dataset
from hrscore.inputs.korea.provinces import region_name

TABLES = bundled_dataset().tables


def test_the_tables_hold_the_published_totals():
    assert (len(TABLES["areas"]), TABLES["areas"]["population"].sum()) == (3493, 51_829_136)
    assert (len(TABLES["provinces"]), TABLES["provinces"]["vehicles"].sum()) == (17, 23_392_621)
    assert TABLES["municipalities"]["vehicle_weight"].sum() == 21_484_785
    assert (len(TABLES["rest_areas"]), len(TABLES["garages"])) == (193, 402)


def test_every_place_has_an_id_names_in_both_languages_and_a_municipality():
    homes = set(TABLES["municipalities"].set_index(["region", "municipality"]).index)
    for name in ("areas", "rest_areas", "garages"):
        table = TABLES[name]
        assert table["id"].is_unique
        assert table["name_en"].str.fullmatch(r"[A-Z][ -~]+").all()
        assert set(table.set_index(["region", "municipality"]).index) <= homes
        assert (table["lat"].between(33, 38.7) & table["lon"].between(124.5, 131)).all()


def test_modelled_places_say_so():
    dataset = bundled_dataset()
    assert [dataset.is_modelled(network) for network in dataset.networks] == [False, True, True]
    for name in ("rest_areas", "garages"):
        assert TABLES[name]["name"].str.contains("모형").all()
        assert TABLES[name]["name_en"].str.contains("model", case=False).all()


def test_region_names():
    assert [region_name("Chungbuk", "ko"), region_name("Chungbuk", "en")] == ["충북", "Chungbuk"]
    assert region_name("Bavaria", "ko") == "Bavaria"
