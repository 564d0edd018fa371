"""Korea's 표준노드링크 as links. Its own links are one-way already, from F_NODE to T_NODE."""

import shutil
import tempfile
import zipfile
from collections.abc import Iterator
from itertools import pairwise
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
import pyproj
import shapely

from hrscore.core.texts import message
from hrscore.errors import InputError
from hrscore.geography.roads.files import is_link_table, link_tables
from hrscore.geography.roads.links import Links, OnStep, length_km, to_plane
from hrscore.inputs.reading import Findings, excerpt
from hrscore.inputs.reading.formats.apart import ask_gdal
from hrscore.inputs.reading.formats.parts import keep_ascii, parts_beside
from hrscore.inputs.reading.formats.zipped import ZIP_FAULTS, unpack
from hrscore.inputs.reading.geometry import transformer_to_degrees
from hrscore.inputs.reading.limits import MAX_ROAD_BYTES, MEGABYTE

_FIELDS = ("F_NODE", "T_NODE", "MAX_SPD", "ROAD_RANK", "ROAD_USE", "REST_VEH", "LENGTH")
#: National and urban expressways.
_EXPRESSWAY_RANKS = (101, 102)
#: ROAD_USE of a road that is not in use, and REST_VEH of one that is closed to cars.
_UNUSED = _NO_CARS = 1
#: Assumed by ROAD_RANK, and for any other rank, where MAX_SPD is blank or 0.
_SPEEDS_KMH, _OTHER_KMH = {101: 100, 102: 80, 103: 60, 105: 60, 106: 60}, 40
#: The coordinate system that the ministry publishes in, assumed for a projected file with no .prj.
_USUAL_CRS = "EPSG:5186"
_PARTS = (".shp", ".shx", ".dbf", ".prj")


def read_nodelink(path: Path, name: str, zipped: bool, findings: Findings, report: OnStep) -> Links:
    """Read the links from the zip file as downloaded, or from their .shp file with its parts beside it."""
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as temporary:
        folder = Path(temporary)
        shapefiles = (_unpack if zipped else _copy)(path, name, folder)
        for shapefile in shapefiles:
            _prepare(shapefile, name)
        report("opening", 0, None)
        layers = copy_links(folder, [shapefile.name for shapefile in shapefiles], name)
        try:
            batches = [batch for layer in layers for batch in _batches(folder, layer, name, findings, report)]
        except (pyproj.exceptions.ProjError, shapely.errors.GEOSException) as error:
            raise _broken(name, str(error)) from None
    if not batches:
        raise InputError(message("roads.no_roads", file=name))
    return _links(pd.concat(batches, ignore_index=True), name, findings)


def copy_links(folder: Path, files: list[str], name: str) -> list[dict[str, Any]]:
    """Have GDAL copy the folder's shapefiles or .dbf files into batches, as ``links_child`` describes."""
    request = {"folder": str(folder), "files": files, "fields": _FIELDS}
    crashed = message("roads.broken", file=name, reason=message("roads.unreadable"))
    # A national file may take minutes on a slow computer. The app has a deadline for all of the routing.
    answer = ask_gdal("links_child.py", name, request, crashed, timed=False)
    if "broken" in answer:
        raise _broken(name, answer["broken"])
    return answer["layers"]


def link_fields(batch: Path) -> tuple[pd.DataFrame, list[bytes | None]]:
    """A batch's rows as routing needs them, and their geometry as WKB."""
    with np.load(batch) as arrays:
        table = pd.DataFrame({field: arrays[field] for field in _FIELDS if field in arrays})
        wkb, ends = arrays["wkb"].tobytes(), arrays["wkb_ends"].tolist()
    table = table.mask(table == "").reindex(columns=_FIELDS)
    numbers = table[list(_FIELDS[2:])].apply(pd.to_numeric, errors="coerce")
    rows = {
        "tail": table["F_NODE"].astype("str"),
        "head": table["T_NODE"].astype("str"),
        "km": numbers["LENGTH"].where(numbers["LENGTH"] > 0) / 1000,
        "limit_kmh": numbers["MAX_SPD"].where(numbers["MAX_SPD"] > 0),
        "rank": numbers["ROAD_RANK"],
        "open": (numbers["ROAD_USE"] != _UNUSED) & (numbers["REST_VEH"] != _NO_CARS),
    }
    return pd.DataFrame(rows), [wkb[start:end] or None for start, end in pairwise([0, *ends])]


def _broken(name: str, reason: str) -> InputError:
    return InputError(message("roads.broken", file=name, reason=excerpt(reason, 120)))


def _unpack(path: Path, name: str, folder: Path) -> list[Path]:
    """Unpack the link shapefiles into the folder under plain names, and return their .shp paths."""
    try:
        with zipfile.ZipFile(path) as archive:
            members = {member.filename.lower(): member for member in archive.infolist()}
            stems = [table.lower().removesuffix(".dbf") for table in link_tables(archive)]
            if not stems:
                raise InputError(message("roads.no_link_table", file=name))
            parts = {
                folder / f"links{number}{suffix}": members[stem + suffix]
                for number, stem in enumerate(stems)
                for suffix in _PARTS
                if stem + suffix in members
            }
            if sum(member.file_size for member in parts.values()) > MAX_ROAD_BYTES:
                raise InputError(
                    message("reader.unpacks_too_large", file=name, limit=MAX_ROAD_BYTES // MEGABYTE)
                )
            for target, member in parts.items():
                unpack(archive, member, target)
    except InputError:
        raise
    except ZIP_FAULTS as error:
        raise _broken(name, str(error)) from None
    # A .dbf with no .shp is some other table that names nodes, and is ignored. If there is no .shp at all,
    # _prepare reports it as missing.
    return [target for target in parts if target.suffix == ".shp"] or [folder / "links0.shp"]


def _copy(path: Path, name: str, folder: Path) -> list[Path]:
    try:
        for suffix, part in parts_beside(path).items():
            if suffix in _PARTS:
                shutil.copyfile(part, folder / f"links{suffix}")
    except OSError as error:
        raise InputError(message("reader.cannot_open", file=name, reason=error.strerror)) from None
    return [folder / "links.shp"]


def _prepare(shapefile: Path, name: str) -> None:
    """Check a copy's parts, and make its .prj readable."""
    if missing := [suffix for suffix in _PARTS[:3] if not shapefile.with_suffix(suffix).exists()]:
        raise InputError(message("roads.missing_parts", file=name, parts=", ".join(missing)))
    with shapefile.with_suffix(".dbf").open("rb") as table:
        if not is_link_table(table):
            raise InputError(message("roads.no_link_table", file=name))
    keep_ascii(shapefile.with_suffix(".prj"))


def _batches(
    folder: Path, layer: dict[str, Any], name: str, findings: Findings, report: OnStep
) -> Iterator[pd.DataFrame]:
    if not (crs := layer["crs"]):
        crs = "EPSG:4326" if np.abs(layer["bounds"] or 0).max() <= 180 else _USUAL_CRS
        findings.note("flagged", message("roads.no_crs", file=name, crs=crs))
    to_wgs84 = transformer_to_degrees(crs)

    def project(own: np.ndarray) -> np.ndarray:
        lon, lat = to_wgs84.transform(*own.T)
        if not ((np.abs(lat) <= 90) & (np.abs(lon) <= 180)).all():
            raise InputError(message("roads.wrong_crs", file=name))
        return to_plane(lat, lon)

    done = 0
    for batch in layer["batches"]:
        rows, wkb = link_fields(folder / batch)
        lines = shapely.transform(shapely.from_wkb(wkb, on_invalid="ignore"), project)
        done += len(rows)
        report("reading", done, layer["features"])
        yield rows.assign(line=lines, drawn=(shapely.get_dimensions(lines) == 1) & ~shapely.is_empty(lines))


def _links(table: pd.DataFrame, name: str, findings: Findings) -> Links:
    whole = table["drawn"] & table["tail"].notna() & table["head"].notna()
    usable = whole & table["open"]
    for key, rows in (("roads.blank_links", ~whole), ("roads.closed_links", whole & ~usable)):
        if count := int(rows.sum()):
            findings.note("left_out", message(key, file=name, count=count), count)
    table = table[usable]
    if table.empty:
        raise InputError(message("roads.no_roads", file=name))
    if count := int(table["limit_kmh"].isna().sum()):
        findings.note("flagged", message("roads.assumed_speeds", file=name, count=count), count)
    lines = table["line"].to_numpy()
    km = np.where(table["km"].isna(), length_km(lines), table["km"])
    speeds = table["limit_kmh"].fillna(table["rank"].map(_SPEEDS_KMH)).fillna(_OTHER_KMH).to_numpy(float)
    tail, head = np.split(pd.factorize(pd.concat([table["tail"], table["head"]]))[0], 2)
    expressway = table["rank"].isin(_EXPRESSWAY_RANKS).to_numpy()
    return Links(tail, head, km, 60 * km / speeds, expressway, lines, np.zeros(len(table), bool))
