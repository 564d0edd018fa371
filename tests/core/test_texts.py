import re
from pathlib import Path
from string import Formatter

import pytest

from hrscore.core import texts
from hrscore.core.travel import measure_of
from hrscore.inputs.tables.travel.costs import NO_UNIT, UNITS

PACKAGE = Path(texts.__file__).parents[2]
CATALOGUES = {path.stem: texts.catalogue(path.stem) for path in Path(texts.__file__).parent.glob("*.toml")}
SOURCE = "\n".join(
    path.read_text(encoding="utf-8") for path in PACKAGE.rglob("*") if path.suffix in (".py", ".html", ".j2")
)
GLOSSARY = (PACKAGE.parent / "docs" / "korean.md").read_text(encoding="utf-8").split("## Glossary")[1]
REJECTED = [
    term.strip()
    for cell in re.findall(r"\| ([가-힣][^|]*) \|$", GLOSSARY, re.MULTILINE)
    for term in cell.split(",")
]
#: A polite-casual ending, a question, a choice of particles, and 기 as the counter of stations.
OUT_OF_REGISTER = r"[세어아해나까네예에]요(?![가-힣])|\?|[은이을와]\([는가를과]\)|\(으\)로|\}기(?!준)"


def fields(text):
    return {field for _, field, _, _ in Formatter().parse(text) if field}


@pytest.mark.parametrize("name", sorted(CATALOGUES))
def test_every_text_is_in_both_languages_with_the_same_fields(name):
    for key, entry in CATALOGUES[name].items():
        assert set(entry) == set(texts.LANGUAGES), key
        assert fields(entry["en"]) == fields(entry["ko"]), key
        if re.search(r"[a-z]{3,} [a-z]{3,}", re.sub(r"\{.*?\}", "", entry["en"])):
            assert re.search("[가-힣]", entry["ko"]), key


def test_the_glossary_is_read():
    assert {"곳", "최소 접근 범위", "최대 허용 거리", "너무 먼 지역", "내려받기"} <= set(REJECTED)


# The titles of exported columns keep the words that programs know them by.
@pytest.mark.parametrize("name", sorted(CATALOGUES.keys() - {"columns"}))
def test_the_korean_keeps_to_the_glossary_and_its_register(name):
    unwanted = re.compile("|".join([*map(re.escape, REJECTED), OUT_OF_REGISTER]))
    found = {key: unwanted.findall(entry["ko"]) for key, entry in CATALOGUES[name].items()}
    assert {key: words for key, words in found.items() if words} == {}


@pytest.mark.parametrize("unit", [NO_UNIT, *UNITS])
def test_every_unit_of_travel_has_its_words(unit):
    assert {f"unit_{unit}", f"travel_{unit}"} <= CATALOGUES["words"].keys()
    assert f"backstop_{measure_of(unit)}" in CATALOGUES["frame"].keys() & CATALOGUES["sidebar"].keys()


def test_every_key_in_the_source_has_a_text():
    used = set(re.findall(rf"[\"']({'|'.join(CATALOGUES)})\.([a-z_0-9]+)[\"']", SOURCE))
    # File names and one table column look like keys.
    not_keys = {"json", "csv", "toml", "xlsx", "html", "zip", "geojson", "npz", "py", "existing"}
    assert len(used) > 100
    assert [(name, key) for name, key in used if key not in CATALOGUES[name] and key not in not_keys] == []


def keys_named(paths):
    source = "\n".join(path.read_text(encoding="utf-8") for path in paths)
    return set(re.findall(r"[\"'](\w+\.\w+)[\"']", source))


def test_no_text_that_the_app_can_show_names_a_flag():
    commands = set((PACKAGE / "cli").rglob("*.py"))
    others = {*PACKAGE.rglob("*.py"), *PACKAGE.rglob("*.html")} - commands
    for_commands_only = keys_named(commands) - keys_named(others)
    with_flags = {
        f"{name}.{key}"
        for name, entries in CATALOGUES.items()
        for key, entry in entries.items()
        if any(re.search(r"--[a-z{]", re.sub("⟦.*?⟧", "", text)) for text in entry.values())
    }
    assert "cli.needs_demand" in with_flags
    assert with_flags - for_commands_only == set()


@pytest.mark.parametrize("name", sorted(CATALOGUES))
def test_a_text_is_whole_without_its_part_for_the_command_line(name):
    for key, entry in CATALOGUES[name].items():
        for text in (text for text in entry.values() if re.search("[⟦⟧]", text)):
            assert not re.search(r"[⟦⟧]|  | [.,;]( |$)|\(\)|^ | $", re.sub("⟦[^⟦⟧]+⟧", "", text)), key


def test_only_the_command_line_gets_the_flags_even_of_a_message_within_another():
    cause = texts.message("tables.no_ids", sheet="⟦a⟧.csv", role="demand")
    text = texts.message("tables.needs_fleet", cause=cause, fleet="2030=5")
    start = (
        "⟦a⟧.csv has neither coordinates nor a column that tells its rows apart. Add a column id, or map one"
    )
    ask = "Give the fleet to share out among the points"
    assert text.render() == f"{start}. {ask}."
    assert str(text) == f"{start} (--map demand.id=HEADER). {ask}, as in --fleet 2030=5."
    assert "--" not in text.render("ko")
