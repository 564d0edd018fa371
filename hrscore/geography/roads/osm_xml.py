"""Reading OpenStreetMap's XML, as JOSM saves it and Overpass exports it, one chunk at a time.

Osmium is not used here: it does not see JOSM's deletions or Overpass's report that it gave up.
"""

import codecs
from array import array
from collections.abc import Mapping
from pathlib import Path
from xml.parsers import expat

from hrscore.core.texts import message
from hrscore.errors import InputError
from hrscore.geography.roads.files import UTF16_MARKS
from hrscore.geography.roads.links import OnStep
from hrscore.geography.roads.osm_ways import (
    MAX_ID,
    NOWHERE,
    STEPS_A_DEGREE,
    Collector,
    Record,
    Ways,
    id_of_spot,
)
from hrscore.inputs.reading import excerpt

Attributes = Mapping[str, str]

_CHUNK_BYTES = 1_000_000
#: These keep the parser's memory small, and are far above what OpenStreetMap allows.
_MAX_CHUNKS_AN_ELEMENT, _MAX_DEPTH, _MAX_TAGS = 8, 20, 10_000
_REMARK_LENGTH = 1_000


def read_xml(path: Path, name: str, report: OnStep) -> Ways:
    """The file's ways for cars. Raises ValueError if it is damaged."""
    with path.open("rb") as file:
        chunk = file.read(_CHUNK_BYTES)
        # Every tag that matters is ASCII, so any encoding but UTF-16 can be read as Latin-1. The declared one
        # is often wrong once a file has been through a text editor.
        reader = _Reader(name, "UTF-16" if chunk.startswith(UTF16_MARKS) else "ISO-8859-1")
        chunk = chunk.removeprefix(codecs.BOM_UTF8).lstrip()
        try:
            while chunk:
                reader.feed(chunk)
                report("reading", reader.records, None)
                chunk = file.read(_CHUNK_BYTES)
            return reader.finish()
        except expat.ExpatError as error:
            raise ValueError(str(error)) from None


class _Reader:
    def __init__(self, name: str, encoding: str) -> None:
        self.records = 0
        self._name, self._found = name, Collector()
        self._depth = self._chunks_in_element = 0
        # The child of <osm> that is being read.
        self._kind = self._text = ""
        self._attributes: Attributes = {}
        self._tags: dict[str, str] = {}
        self._nodes = array("q")
        self._parser = expat.ParserCreate(encoding)
        self._parser.StartDoctypeDeclHandler = self._refuse_doctype
        self._parser.StartElementHandler = self._start
        self._parser.EndElementHandler = self._end

    def feed(self, chunk: bytes) -> None:
        self._chunks_in_element += 1
        if self._chunks_in_element > _MAX_CHUNKS_AN_ELEMENT:
            raise self._not_osm()
        self._parser.Parse(chunk, False)

    def finish(self) -> Ways:
        self._parser.Parse(b"", True)
        # The parser and its handlers refer to each other, which would keep the records in memory.
        del self._parser
        return self._found.ways()

    def _refuse_doctype(self, *_: object) -> None:
        """Only a DOCTYPE can declare entities, which may name other files or expand without end."""
        raise InputError(message("roads.doctype", file=self._name))

    def _not_osm(self) -> InputError:
        return InputError(
            message("roads.oversized_xml", file=self._name, line=self._parser.CurrentLineNumber)
        )

    def _start(self, element: str, attributes: Attributes) -> None:
        self._depth += 1
        self._chunks_in_element = 0
        if self._depth == 2:
            self._kind, self._attributes, self._tags, self._text = element, attributes, {}, ""
            del self._nodes[:]
            if element in ("remark", "error"):
                self._parser.CharacterDataHandler = self._add_text
        elif self._depth == 3 and element == "nd" and self._kind == "way":
            self._nodes.extend(_way_node(attributes))
        elif self._depth == 3 and element == "tag":
            self._tags[attributes.get("k", "")] = attributes.get("v", "")
        if self._depth > _MAX_DEPTH or len(self._tags) > _MAX_TAGS:
            raise self._not_osm()

    def _add_text(self, text: str) -> None:
        self._text = (self._text + text).lstrip()[:_REMARK_LENGTH]

    def _end(self, element: str) -> None:
        self._depth -= 1
        if self._depth != 1:
            return
        if element == "node":
            self._found.add_node(self._record(), *_spot(self._attributes))
        elif element == "way":
            self._found.add_way(self._record(), self._nodes)
        elif element in ("remark", "error"):
            self._parser.CharacterDataHandler = None
            # A server that gives up says so at the end of what is otherwise a sound file.
            if element == "error" or "error" in self._text.lower():
                raise InputError(
                    message("roads.cut_export", file=self._name, reason=excerpt(self._text, 160))
                )

    def _record(self) -> Record:
        self.records += 1
        given, action = self._attributes.get, self._attributes.get("action")
        return Record(
            id=_id(self._attributes["id"]) if "id" in self._attributes else MAX_ID + self.records,
            tags=self._tags,
            version=int(given("version") or 0),
            deleted=action == "delete" or given("visible") == "false",
            modified=action == "modify",
        )


def _way_node(attributes: Attributes) -> tuple[int, int, int]:
    """An ``nd`` has a node's id, its coordinates, or both. Outside an export's box it may have neither."""
    x, y = _spot(attributes)
    if "ref" in attributes:
        return _id(attributes["ref"]), x, y
    return MAX_ID if y == NOWHERE else id_of_spot(x, y), x, y


def _id(text: str) -> int:
    number = int(text)
    if abs(number) >= MAX_ID:
        raise ValueError(f"id={text}")
    return number


def _spot(attributes: Attributes) -> tuple[int, int]:
    if "lat" not in attributes or "lon" not in attributes:
        return NOWHERE, NOWHERE
    lat, lon = float(attributes["lat"]), float(attributes["lon"])
    if not (abs(lat) <= 90 and abs(lon) <= 180):
        raise ValueError(f"lat={lat}, lon={lon}")
    return round(lon * STEPS_A_DEGREE), round(lat * STEPS_A_DEGREE)
