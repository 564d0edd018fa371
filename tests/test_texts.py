import re
from pathlib import Path
from string import Formatter

import pytest

from hrscore import texts

PACKAGE = Path(texts.__file__).parents[1]
CATALOGUES = {path.stem: texts.catalogue(path.stem) for path in (PACKAGE / "texts").glob("*.toml")}
SOURCE = "\n".join(
    path.read_text(encoding="utf-8") for path in PACKAGE.rglob("*") if path.suffix in (".py", ".html", ".j2")
)


def fields(text):
    return {field for _, field, _, _ in Formatter().parse(text) if field}


@pytest.mark.parametrize("name", sorted(CATALOGUES))
def test_every_text_is_in_both_languages_with_the_same_fields(name):
    for key, entry in CATALOGUES[name].items():
        assert set(entry) == set(texts.LANGUAGES), key
        assert fields(entry["en"]) == fields(entry["ko"]), key
        if re.search(r"[a-z]{3,} [a-z]{3,}", re.sub(r"\{.*?\}", "", entry["en"])):
            assert re.search("[가-힣]", entry["ko"]), key


def test_every_key_in_the_source_has_a_text():
    used = set(re.findall(rf"[\"']({'|'.join(CATALOGUES)})\.([a-z_0-9]+)[\"']", SOURCE))
    # File names and one table column look like keys.
    not_keys = {"json", "csv", "toml", "xlsx", "html", "zip", "geojson", "py", "existing"}
    assert len(used) > 100
    assert [(name, key) for name, key in used if key not in CATALOGUES[name] and key not in not_keys] == []
